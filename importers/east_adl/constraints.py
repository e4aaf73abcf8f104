"""What safety constraints are about, and the lowest levels that those on faults set."""

from collections.abc import Iterator
from dataclasses import dataclass

from ...metamodel.safety import Asil, FailureMode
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


def apply_lowest_levels(
    concepts: list[Concept], occurrences: Occurrences, remarks: Remarks
) -> None:
    for constraint in (each for each in concepts if each.kind == "SafetyConstraint"):
        for subject in constrained(constraint, occurrences, remarks):
            level = stated_level(constraint, remarks)
            for mode in subject.failure_modes:
                mode.required_asil = max(level, mode.required_asil or Asil.QM)


def constrained(
    constraint: Concept, occurrences: Occurrences, remarks: Remarks
) -> Iterator[Subject]:
    """Its subjects that are basic events."""
    for fault_failure in constraint.referred("constrainedFaultFailure") or [Reference(constraint)]:
        found = subjects(fault_failure, occurrences)
        if not found:
            remarks.add(
                "a constraint on something that is in no error model is ignored", constraint
            )
        for subject in found:
            kind, names = subject.anomaly.target.kind, {each.name for each in subject.failure_modes}
            if names:
                if kind == INPUT and subject.values and names.isdisjoint(subject.values):
                    remarks.add(
                        "a constrained value is no failure class of its input, so every class there is taken",
                        constraint,
                        f"{'/'.join(subject.values)} in {constraint}",
                    )
                yield subject
            elif kind != OUTPUT:
                remarks.add(
                    "a constraint on an input that is no basic event is ignored; put it on the output that feeds it",
                    constraint,
                )
            elif constraint.kind != "SafetyConstraint":
                remarks.add(
                    "a failure rate that is demanded of an output is not checked", constraint
                )
