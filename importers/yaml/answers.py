"""Read what asilkit has written back: the blocks `selection` and `allocation`.

The engineer goes on editing the model above them. So a level for something that is gone gives only a
notice: an error would keep `allocate` from replacing it.
"""

from ...documents.choices import complete_choice
from ...metamodel.codes import Code
from ...metamodel.diagnostics import InputError
from ...metamodel.instances import is_condition
from ...metamodel.notices import NoticeLog
from ...metamodel.paths import ModelPaths
from ...metamodel.safety import AsilAllocation, Choice, ChosenVersion, Module, SafetyModel
from .components import alternative_of
from .mistakes import Mistakes
from .modules import place_module, scheme_of
from .vocabulary.keys import ALLOCATION_RECORD, CHOSEN_VERSION, RECORD_KEY
from .vocabulary.shapes import Fields


def add_selection(
    model: SafetyModel, selection: Fields, paths: ModelPaths, mistakes: Mistakes
) -> None:
    """Apply the stored choices of alternatives and versions to the model.

    A choice that cannot be followed is an error, since another design would be analysed.
    """
    for path, chosen in selection.get("alternatives", {}).items():
        with mistakes.at(chosen.location):
            try:
                component = paths.components.find(path)
                component.current = alternative_of(component, chosen.text)
            except InputError as error:
                error.hint = (
                    f"{error.hint} Correct this line, or delete it and select again.".strip()
                )
                raise
    modules = {each.name: each for each in model.modules}
    choices: dict[str, Fields] = selection.get("modules", {})
    for name, fields in choices.items():
        if name not in modules:  # Its versions are in a table.
            modules[name] = Module(name=name, source=fields.location, scheme=scheme_of(fields))
            model.modules.append(modules[name])
        if modules[name].failure_mode is None:
            place_module(modules[name], fields, paths, mistakes)
    for name, fields in choices.items():
        if fields.get("versions") and not mistakes:
            with mistakes.at(fields.location):
                modules[name].choice = choice = _choice(fields)
                complete_choice(model, modules[name], choice)


def _choice(fields: Fields) -> Choice:
    versions = [
        ChosenVersion(name=name, **each.features(CHOSEN_VERSION))
        for name, each in fields["versions"].items()
    ]
    return Choice(source=fields.location, scheme=scheme_of(fields), versions=versions)


def add_allocation(model: SafetyModel, block: Fields, log: NoticeLog) -> None:
    events = ModelPaths(model, with_versions=True).events
    for name, value in block.items():
        if name == RECORD_KEY:
            model.asil_allocation = AsilAllocation(**value.features(ALLOCATION_RECORD))
            continue
        match events.matches(name):
            case [mode] if not is_condition(mode):
                mode.asil, mode.asil_origin = value
            case _:
                lead = "levels are ignored for failure modes that the model does not have"
                log.add(Code.STORED_ANSWER_IGNORED, lead, name, block.places[name])
