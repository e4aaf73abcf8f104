"""Join a model, a table of versions and the `[selection]` settings."""

from ...documents.choices import complete_choice
from ...documents.document import Document
from ...documents.settings.selection import ModuleSettings, SchemeSettings, SelectionSettings
from ...files.source import SourceFile
from ...files.table_parsing import has_header, parse_table
from ...metamodel.codes import Code
from ...metamodel.diagnostics import InputError, Location, located
from ...metamodel.instances import by_name
from ...metamodel.literals import parse_literal
from ...metamodel.notices import NoticeLog
from ...metamodel.safety import (
    Alternative,
    CompatibilityRule,
    FailureMode,
    Function,
    Module,
    SafetyModel,
    Scheme,
    SchemeKind,
)
from ...reliability.versions import PARAMETERS, candidates, checked
from ..foreign_files import refuse_foreign_file
from .places import Places, named
from .rows import VERSIONS, Given, TabledModule, read_modules


def add_modules(document: Document, sources: list[SourceFile], log: NoticeLog) -> None:
    """Add the modules of the version tables and the `[selection]` settings to a model.

    A table's versions replace those that the model has for the same module. The stored choice stays.
    """
    model, settings = document.model, document.settings.selection
    for source in (each for each in sources if not has_header(each, VERSIONS)):
        refuse_foreign_file(source)
    tables = [parse_table(each, VERSIONS, log, settings.sheet) for each in sources]
    tabled: dict[str, TabledModule] = {}
    for each in (each for table in tables for each in read_modules(table, log)):
        if (first := tabled.setdefault(each.name.text, each)) is not each:
            raise InputError(
                f"{each.name.place}: module '{each.name.text}' is in two tables (the first is at {first.name.location})",
                each.name.location,
            )
    _take_versions(model, tabled)
    modules = by_name(model.modules, "module")
    for name, own in settings.module.items():
        named(name, modules, "module", own.location)
    has_architecture = model.hazards or model.system.implementations[0].components
    places = Places(model) if has_architecture else None
    for name, module in modules.items():
        own = settings.module.get(name, ModuleSettings())
        columns = tabled[name].columns if name in tabled else {}
        _set_scheme(module, settings, columns.get("scheme"), own)
        given = columns | _given_by(own, name)
        if places and name in tabled and "component" not in given and module.component is None:
            given["component"] = tabled[name].name
        if places:
            places.attach(module, given)
    _take_system_settings(model, settings, modules)
    _refuse_shared_failure_modes(model)
    for module in model.modules:
        if module.choice is not None:
            complete_choice(model, module, module.choice)
    _note_doubts(model, log)


def _take_versions(model: SafetyModel, tabled: dict[str, TabledModule]) -> None:
    known = by_name(model.modules, "module")
    for name, each in tabled.items():
        if name not in known:
            known[name] = Module(name=name, source=each.name.location, scheme=Scheme())
            model.modules.append(known[name])

    def successor(old: Alternative) -> Alternative:
        if (module := tabled.get(old.eContainer().name)) is None:
            return old
        if old.name not in module.alternatives:
            raise InputError(
                f"a rule in the model names the alternative '{old.name}' of module '{module.name.text}', which the table does not have",
                module.name.location,
            )
        return module.alternatives[old.name]

    for rule in model.compatibility_rules:
        rule.alternative = successor(rule.alternative)
        rule.requires = list(map(successor, rule.requires))
        rule.excludes = list(map(successor, rule.excludes))
    for name, each in tabled.items():
        known[name].alternatives = list(each.alternatives.values())


def _set_scheme(
    module: Module, common: SchemeSettings, column: Given | None, own: SchemeSettings
) -> None:
    """Set a module's scheme from the common settings, the table and its own settings. Later ones win."""
    in_table = SchemeSettings(scheme=parse_literal(SchemeKind, column.text) if column else None)
    for settings in (common, in_table, own):
        values = {name: getattr(settings, name) for name in SchemeSettings.__annotations__}
        values["kind"] = values.pop("scheme")
        for name, value in values.items():
            if isinstance(value, float):
                with located(settings.location):
                    checked(name, value)
            if value is not None:
                setattr(module.scheme, name, value)


def _given_by(own: ModuleSettings, module: str) -> dict[str, Given]:
    texts = {"component": own.component, "failure_mode": own.failure_mode}
    return {
        key: Given(text, own.location, f"the settings of module '{module}'")
        for key, text in texts.items()
        if text is not None
    }


def _take_system_settings(
    model: SafetyModel, settings: SelectionSettings, modules: dict[str, Module]
) -> None:
    if settings.deadline is not None:
        with located(settings.location):
            model.deadline = checked("deadline", settings.deadline)
    if settings.function:
        model.functions = [
            Function(
                name=function.name,
                source=function.location,
                frequency=function.frequency,
                modules=[
                    named(name, modules, "module", function.location)
                    for name in dict.fromkeys(function.modules)
                ],
            )
            for function in settings.function
        ]
    alternatives = {
        f"{module.name}.{each.name}": each
        for module in model.modules
        for each in module.alternatives
    }

    def find(names: str | tuple[str, ...], location: Location | None) -> list[Alternative]:
        listed = (names,) if isinstance(names, str) else dict.fromkeys(names)
        return [named(name, alternatives, "alternative", location) for name in listed]

    if settings.rule and alternatives:
        model.compatibility_rules = [
            CompatibilityRule(
                source=rule.location,
                alternative=find(rule.using, rule.location)[0],
                requires=find(rule.requires, rule.location),
                excludes=find(rule.excludes, rule.location),
            )
            for rule in settings.rule
        ]


def _refuse_shared_failure_modes(model: SafetyModel) -> None:
    first: dict[FailureMode, Module] = {}
    for module in model.modules:
        mode = module.failure_mode
        if mode is not None and first.setdefault(mode, module) is not module:
            raise InputError(
                f"the modules '{first[mode].name}' and '{module.name}' both stand for the failure mode '{mode.name}'",
                module.location,
            )


def _note_doubts(model: SafetyModel, log: NoticeLog) -> None:
    if apart := [each for each in model.modules if each.component and not each.failure_mode]:
        log.add_all(
            Code.VERSIONS_OUTSIDE_TREES,
            "versions stay out of the fault trees until a 'failure_mode' column or a 'failure-mode' setting names what they replace, for the modules",
            [each.name for each in apart],
            apart[0].location,
        )
    if stale := [module for module in model.modules if _is_stale(module)]:
        log.add_all(
            Code.CHOICE_OUTDATED,
            "the stored choice rests on a scheme, versions or figures that have changed since (select again), for the modules",
            [each.name for each in stale],
            stale[0].location,
        )


def _is_stale(module: Module) -> bool:
    if module.choice is None:
        return False
    then, now = module.choice.scheme, module.scheme
    if any(getattr(then, name) != getattr(now, name) for name in ("kind", *PARAMETERS[then.kind])):
        return True
    if not module.alternatives:
        return False
    offered = {
        (each.name, f"{each.failure_probability:.12g}", each.cost, each.error)
        for alternative in module.alternatives
        for version in alternative.versions
        for each in candidates(version)
    }
    return any(
        (each.name, f"{each.failure_probability:.12g}", each.cost, each.error) not in offered
        for each in module.choice.versions
    )
