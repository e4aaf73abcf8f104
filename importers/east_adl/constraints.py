"""What safety constraints are about, and what those on faults say: lowest levels and rates."""

from collections.abc import Iterator
from dataclasses import dataclass

from ...metamodel.diagnostics import InputError
from ...metamodel.safety import Asil, ConstantRate, FailureMode
from ..xml import parse_number
from .concepts import FAULTS, INPUT, OUTPUT, Concept, Reference, Remarks
from .hazard_analysis import stated_level
from .occurrences import Occurrence, Occurrences


@dataclass(frozen=True)
class Subject:
    """One instance of a port or fault, and the values of it that are meant: all, if there are none."""

    occurrence: Occurrence
    anomaly: Reference
    values: tuple[str, ...] = ()

    @property
    def failure_modes(self) -> list[FailureMode]:
        modes = self.occurrence.failure_modes.get(self.anomaly.target, [])
        return [each for each in modes if each.name in self.values] or modes


def subjects(about: Reference, occurrences: Occurrences) -> list[Subject]:
    """The instances that a constraint, a FaultFailure or a reference to an anomaly stands for."""
    concept = about.target
    if concept.kind in (INPUT, OUTPUT, *FAULTS):
        return [Subject(each, about) for each in occurrences.of(about)]
    return [
        Subject(occurrence, anomaly, _values(each))
        for each in (concept, *concept.targets("constrainedFaultFailure"))
        for anomaly in each.referred("anomaly")
        for occurrence in occurrences.of(anomaly)
    ]


def _values(fault_failure: Concept) -> tuple[str, ...]:
    literals = (each.name.rpartition("/")[2] for each in fault_failure.targets("value"))
    return tuple(literals) or tuple(filter(None, [fault_failure.values.get("value")]))


def apply_to_faults(concepts: list[Concept], occurrences: Occurrences, remarks: Remarks) -> None:
    rates: dict[FailureMode, list[tuple[int, float, float, Concept]]] = {}
    for constraint in concepts:
        if constraint.kind == "SafetyConstraint":
            for mode, _ in _constrained(constraint, occurrences, remarks):
                level = stated_level(constraint, remarks)
                mode.required_asil = max(level, mode.required_asil or Asil.QM)
        elif constraint.kind == "QuantitativeSafetyConstraint":
            if "failureRate" not in constraint.values:
                remarks.add("a quantitative constraint with no failure rate is ignored", constraint)
                continue
            failure, repair = _rate(constraint, "failure"), _rate(constraint, "repair")
            for mode, depth in _constrained(constraint, occurrences, remarks):
                rates.setdefault(mode, []).append((depth, failure, -repair, constraint))
    for mode, given in rates.items():
        # A rate for one instance takes the place of the rate for its type.
        depth, failure, repair, constraint = max(given, key=lambda each: each[:3])
        if any(each[0] == depth and each[1:3] != (failure, repair) for each in given):
            remarks.add("a fault has several rates, and the worst is used, that of", constraint)
        mode.unavailability = ConstantRate(
            failure_rate=failure, repair_rate=abs(repair), source=constraint.location
        )


def _constrained(
    constraint: Concept, occurrences: Occurrences, remarks: Remarks
) -> Iterator[tuple[FailureMode, int]]:
    """The failure modes, each with the length of the context that picked it."""
    for fault_failure in constraint.referred("constrainedFaultFailure") or [Reference(constraint)]:
        found = subjects(fault_failure, occurrences)
        if not found:
            remarks.add(
                "a constraint on something that is in no error model is ignored", constraint
            )
        for subject in found:
            if subject.failure_modes:
                yield from ((each, len(subject.anomaly.context)) for each in subject.failure_modes)
            elif subject.anomaly.target.kind != OUTPUT:
                remarks.add(
                    "a constraint on an input that is no basic event is ignored; put it on the output that feeds it",
                    constraint,
                )
            elif constraint.kind != "SafetyConstraint":
                remarks.add(
                    "a failure rate that is demanded of an output is not checked", constraint
                )


def _rate(constraint: Concept, name: str) -> float:
    what = f"the {name} rate of '{constraint}'"
    rate = parse_number(constraint.values.get(f"{name}Rate", "0"), what, constraint.location)
    if rate < 0:
        raise InputError(f"{what} is {rate:g}, but must be zero or more", constraint.location)
    return rate
