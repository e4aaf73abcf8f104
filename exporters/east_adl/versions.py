"""Chosen versions as generic constraints, which every version of EAST-ADL has."""

import json
from collections.abc import Mapping

from ...importers.east_adl.concepts import Concept, UniqueNames
from ...importers.east_adl.occurrences import Anchor
from ...importers.east_adl.versions import Record, records
from ...metamodel.safety import FailureMode, Module, SafetyModel


def add_versions(
    package: Concept, model: SafetyModel, anchors: Mapping[FailureMode, Anchor]
) -> None:
    if not (found := list(records(model))):
        return
    datatypes = package.add("Dependability", "Datatypes")
    text, number = datatypes.add("EAString", "Text"), datatypes.add("EANumerical", "Number")
    constraints, names = package.add("GenericConstraintSet", "Versions"), UniqueNames()
    for record in found:
        note, value = record.note, record.value
        words = (note["module"], note.get("version"), note["figure"])
        constraint = constraints.add(
            "GenericConstraint",
            names.take("_".join(filter(None, words))),
            text=json.dumps(note, ensure_ascii=False),
            value=value if isinstance(value, str) else repr(value).upper(),
            type=text if isinstance(value, str) else number,
        )
        constraint.values["kind"] = _kind(record)
        constraint.refer("target", *_targets(record.module, anchors))


def _kind(record: Record) -> str:
    if record.note["figure"] != "cost":
        return "other"
    return "developmentCost" if "tests" in record.note else "pieceCost"


def _targets(module: Module, anchors: Mapping[FailureMode, Anchor]) -> list[Concept]:
    """The fault that the versions replace, with the parts that lead to it; or else the component."""
    if module.failure_mode and module.failure_mode in anchors:
        anomaly = anchors[module.failure_mode].anomaly
        return [anomaly.target, *anomaly.context]
    modes = module.component.implementations[0].failure_modes if module.component else []
    contexts = (anchors[mode].anomaly.context for mode in modes if mode in anchors)
    return list(next(contexts, ())[-1:])
