"""Build the software modules, with their versions and the rules between them."""

from collections.abc import Iterable, Mapping
from typing import TypeVar

from ...metamodel.diagnostics import InputError, suggestion
from ...metamodel.instances import is_condition
from ...metamodel.paths import ModelPaths
from ...metamodel.safety import (
    Alternative,
    BoughtVersion,
    BuiltVersion,
    CompatibilityRule,
    Function,
    Module,
    SafetyModel,
    Scheme,
    Version,
)
from .mistakes import Mistakes
from .vocabulary.keys import FUNCTION, MODULE, OF_BOUGHT, OF_BUILT, PLACE, SCHEME, VERSION
from .vocabulary.shapes import Fields, Placed

T = TypeVar("T")

_NEEDED_TO_BUILD = ("development-time", "unit-cost", "test-failure-probability")


def add_modules(model: SafetyModel, fields: Fields, paths: ModelPaths, mistakes: Mistakes) -> None:
    for name, each in fields.get("modules", {}).items():
        module = Module(name=name, scheme=scheme_of(each), **each.features(MODULE))
        module.alternatives = _alternatives(each, mistakes)
        place_module(module, each, paths, mistakes)
        model.modules.append(module)
    modules = {each.name: each for each in model.modules}
    model.functions = [
        Function(
            name=name,
            modules=all_named(each.get("modules", ()), modules, "module", mistakes),
            **each.features(FUNCTION),
        )
        for name, each in fields.get("functions", {}).items()
    ]
    known = {
        f"{module.name}.{each.name}": each
        for module in model.modules
        for each in module.alternatives
    }
    for rule in fields.get("compatibility", ()):
        using, requires, excludes = (
            all_named(names, known, "alternative", mistakes)
            for names in (
                filter(None, [rule.get("using")]),
                rule.get("requires", ()),
                rule.get("excludes", ()),
            )
        )
        model.compatibility_rules.extend(
            [
                CompatibilityRule(
                    source=rule.location, alternative=each, requires=requires, excludes=excludes
                )
                for each in using
            ]
        )


def scheme_of(module: Fields) -> Scheme:
    return Scheme(**module["scheme"].features(SCHEME)) if "scheme" in module else Scheme()


def place_module(module: Module, fields: Fields, paths: ModelPaths, mistakes: Mistakes) -> None:
    """Set a module's component and failure mode. If a component is given, the mode needs no path."""
    if component := fields.get("component"):
        with mistakes.at(component.location):
            module.component = paths.components.find(component.text)
    if mode := fields.get("failure-mode"):
        with mistakes.at(mode.location):
            is_whole = not component or paths.events.matches(mode.text)
            found = paths.events.find(
                mode.text if is_whole else f"{fields['component'].text}.{mode.text}"
            )
            if module.component not in (None, owner := found.eContainer().eContainer()):
                raise InputError(f"'{mode.text}' is not a failure mode of the module's component")
            if is_condition(found):
                raise InputError(f"'{mode.text}' is a condition, which no versions can replace")
            module.component, module.failure_mode = owner, found


def all_named(
    names: Iterable[Placed], known: Mapping[str, T], kind: str, mistakes: Mistakes
) -> list[T]:
    found = []
    for name, location in names:
        if name in known:
            found.append(known[name])
        else:
            mistakes.add(f"there is no {kind} '{name}'", location, suggestion(name, known))
    return list(dict.fromkeys(found))


def _alternatives(module: Fields, mistakes: Mistakes) -> list[Alternative]:
    places: dict[str, Alternative] = {}
    for name, fields in module.get("versions", {}).items():
        key = fields.get("alternative") or name
        place = places.setdefault(key, Alternative(name=key, source=fields.location))
        if fields.is_whole:
            with mistakes.at(fields.location):
                place.versions.append(_version(name, fields))
    for name, fields in module.get("alternatives", {}).items():
        for place in all_named([Placed(name, fields.location)], places, "alternative", mistakes):
            place.description = fields.features(PLACE).get("description", "")
    return list(places.values())


def _version(name: str, fields: Fields) -> Version:
    built_by = next(filter(fields.__contains__, OF_BUILT), None)
    certainty = "failure-probability" if "failure-probability" in fields else "reliability"
    for key in OF_BOUGHT if built_by else {"reliability"} - {certainty}:
        if key in fields:
            raise InputError(
                f"the version '{name}' cannot have both '{key}' and '{built_by or certainty}'"
            )
    for key in _NEEDED_TO_BUILD if built_by else (certainty, "cost"):
        if key not in fields:
            raise InputError(f"the version '{name}' has no '{key}'")
    return (BuiltVersion if built_by else BoughtVersion)(name=name, **fields.features(VERSION))
