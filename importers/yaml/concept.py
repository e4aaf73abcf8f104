"""Build the safety goals with their hazardous events, and the safety mechanisms."""

from collections.abc import Callable

from ...metamodel.concept import faults_to_supply
from ...metamodel.diagnostics import InputError
from ...metamodel.instances import is_condition
from ...metamodel.paths import ModelPaths
from ...metamodel.safety import (
    FailureMode,
    HazardousEvent,
    MechanismCoverage,
    SafetyGoal,
    SafetyMechanism,
    SafetyModel,
)
from .mistakes import Mistakes
from .vocabulary.keys import COVERAGES, GOAL, HAZARDOUS_EVENT, MECHANISM
from .vocabulary.shapes import Fields

WholePath = Callable[[str, int], str]
"""Expands a name to its full path, given how many of its last steps name no component."""


def read_goals(written: dict[str, Fields]) -> list[SafetyGoal]:
    return [
        SafetyGoal(
            name=name,
            events=[
                HazardousEvent(name=key, **each.features(HAZARDOUS_EVENT))
                for key, each in fields.get("events", {}).items()
            ],
            **fields.features(GOAL),
        )
        for name, fields in written.items()
    ]


def add_mechanisms(
    model: SafetyModel, written: dict[str, Fields], whole: WholePath, mistakes: Mistakes
) -> None:
    """Add the safety mechanisms. A provider with no failure mode gets one to hold its allocated ASIL."""
    paths = ModelPaths(model)
    for name, fields in written.items():
        mechanism = SafetyMechanism(name=name, **fields.features(MECHANISM))
        if by := fields.get("by"):
            with mistakes.at(by.location):
                mechanism.provider = paths.components.find(whole(by.text, 0))
                if mechanism.provider is model.system:
                    raise InputError("the whole system cannot provide a mechanism")
        mechanism.coverages = _coverages(fields, paths, whole, mistakes)
        model.mechanisms.append(mechanism)
    for implementation, fault in faults_to_supply(model).items():
        implementation.failure_modes.append(fault)


def _coverages(
    fields: Fields, paths: ModelPaths, whole: WholePath, mistakes: Mistakes
) -> list[MechanismCoverage]:
    """A mechanism's coverages. A plain path means its failure mode in every alternative that has it."""
    found: dict[FailureMode, MechanismCoverage] = {}
    for key, feature in COVERAGES.items():
        for text, share in fields.get(key, {}).items():
            with mistakes.at(location := fields[key].places[text]):
                path = whole(text, 1)
                for mode in paths.events.matches(path) or [paths.events.find(path)]:
                    if is_condition(mode):
                        raise InputError(
                            f"'{text}' is a condition, not a fault that a mechanism can cover"
                        )
                    own = found.setdefault(
                        mode, MechanismCoverage(failure_mode=mode, source=location)
                    )
                    if getattr(own, feature) is not None:
                        raise InputError(f"'{text}' is under '{key}' twice")
                    setattr(own, feature, share)
    return list(found.values())
