"""The blocks that hold asilkit's answers, as plain data."""

from collections.abc import Container
from typing import Any

from ...importers.yaml.vocabulary.keys import ALLOCATION_RECORD, CHOICE, CHOSEN_VERSION, RECORD_KEY
from ...importers.yaml.vocabulary.names import spell_level_key
from ...importers.yaml.vocabulary.scalars import STORED_LEVEL
from ...metamodel.instances import is_condition
from ...metamodel.paths import ModelPaths
from ...metamodel.safety import SafetyModel
from .modules import place_and_scheme
from .records import each_named, record, short_record


def allocation(model: SafetyModel, of_others: Container[object] = ()) -> dict[str, Any]:
    events = ModelPaths(model, with_versions=True).events
    levels = {
        spell_level_key(events.spell(mode)): STORED_LEVEL.write((mode.asil, mode.asil_origin))
        for mode in events.paths
        if mode.asil is not None and not is_condition(mode) and mode not in of_others
    }
    block = dict(sorted(levels.items()))
    if model.asil_allocation:
        block[RECORD_KEY] = record(ALLOCATION_RECORD, model.asil_allocation)
    return block


def choices(model: SafetyModel, paths: ModelPaths, declared: Container[str]) -> dict[str, Any]:
    """The modules' chosen versions, as plain data.

    A module that is not `declared` in the file comes from a table, and is kept here even with no
    choice.
    """
    written = {}
    for name, module in each_named(model.modules, "module"):
        choice = module.choice
        if choice or name not in declared:
            keys = place_and_scheme(module, (choice or module).scheme, paths)
            chosen = each_named(choice.versions if choice else (), "version")
            keys["versions"] = {key: short_record(CHOSEN_VERSION, each) for key, each in chosen}
            written[name] = record(CHOICE, None, keys)
    return written
