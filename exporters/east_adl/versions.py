"""Chosen versions as generic constraints, which every version of EAST-ADL has."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from ...importers.east_adl.vocabulary.concepts import Concept
from ...importers.east_adl.vocabulary.origin import Anchor
from ...metamodel.instances import Architecture
from ...metamodel.literals import spelling
from ...metamodel.naming import UniqueNames
from ...metamodel.safety import FailureMode, Module, SafetyModel
from ...reliability.versions import parameters


@dataclass(frozen=True)
class Record:
    """What one generic constraint says."""

    module: Module
    note: dict[str, Any]
    value: str | float


def records(model: SafetyModel) -> Iterator[Record]:
    if not (modules := [module for module in model.modules if module.choice]):
        return
    architecture = Architecture(model, with_versions=False)
    names = {mode: name for name, mode in architecture.failure_modes.items()}
    for module in modules:
        assert module.choice is not None
        instance = architecture.instances.get(module.component) if module.component else None
        place = {
            "component": instance and instance.name,
            "failure mode": module.failure_mode and names.get(module.failure_mode),
        }
        scheme = module.choice.scheme
        figures: list[tuple[str, str | float, Mapping[str, Any]]]
        figures = [("scheme", spelling(scheme.kind), parameters(scheme) | place)]
        for each in module.choice.versions:
            own = {"version": each.name}
            figures += [
                ("version", each.name, own | {"tests": each.tests, "error": each.error}),
                ("cost", float(each.cost), own | {"tests": each.tests}),
                (
                    "reliability",
                    float(each.reliability),
                    own | {"failure probability": each.failure_probability},
                ),
            ]
        for figure, value, more in figures:
            known = {key: each for key, each in more.items() if each is not None}
            yield Record(module, {"figure": figure, "module": module.name} | known, value)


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
