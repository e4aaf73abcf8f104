"""A whole model as a new YAML file."""

from typing import Any

from ...allocation.asil.credits.copies import copies_of_one_text
from ...importers.yaml.vocabulary.keys import BEHAVIOUR, COMMON_CAUSE, HAZARD, MODEL, SELECTION
from ...importers.yaml.vocabulary.scalars import VERSION
from ...metamodel.instances import Architecture, current_implementation
from ...metamodel.paths import ModelPaths
from ...metamodel.safety import SafetyModel
from .answers import allocation, choices
from .components import ComponentWriter
from .concept import goals, mechanisms, variants
from .layout import block
from .logic import LogicScope
from .modules import software
from .records import each_named, record
from .templates import alias_copies, extract_types


def model_text(model: SafetyModel) -> str:
    lines: list[str] = []
    for key, value in _as_data(model).items():
        lines += [""] if isinstance(value, dict | list) or key == "deadline" else []
        lines += block({key: value})
    return "\n".join(lines) + "\n"


def _as_data(model: SafetyModel) -> dict[str, Any]:
    paths = ModelPaths(model)
    system = ComponentWriter(model, paths).component(model.system)
    if system.get("description") == model.description:
        del system["description"]
    if system.get("implementation") == model.name:
        del system["implementation"]
    types = extract_types(system)
    copies = copies_of_one_text(Architecture(model)).values()
    alias_copies([*types.values(), system], {each.component.name for own in copies for each in own})
    scope = LogicScope(current_implementation(model.system))
    keys = {
        "asilkit": VERSION,
        "name": model.name,
        "goals": goals(model),
        "hazards": {
            name: record(
                HAZARD,
                each,
                {"cause": scope.text(each.logic), "severity-figure": each.severity or None},
            )
            for name, each in each_named(model.hazards, "hazard")
        },
        "types": types,
        **{key: system.pop(key, None) for key in BEHAVIOUR},
        "system": system,
        "mechanisms": mechanisms(model, paths),
        "common-causes": {
            name: record(
                COMMON_CAUSE, each, {"members": list(map(paths.events.spell, each.members))}
            )
            for name, each in each_named(model.common_cause_groups, "common cause group")
        },
        "variants": variants(model, paths),
        **software(model, paths),
        "selection": record(
            SELECTION,
            None,
            {"modules": choices(model, paths, {each.name for each in model.modules})},
        ),
        "allocation": allocation(model),
    }
    return record(MODEL, model, keys)
