"""What safety constraints are about, and the lowest levels that those on faults set."""

from collections.abc import Iterator
from dataclasses import dataclass

from ...metamodel.codes import Code
from ...metamodel.safety import Asil, FailureMode
from .hazard_analysis import stated_level
from .occurrences import Occurrence, Occurrences
from .vocabulary.concepts import FAULTS, INPUT, OUTPUT, Concept, ConceptLog, Reference


@dataclass(frozen=True)
class AnomalyInstance:
    """One instance of a port or fault, and the values of it that are meant: all, if there are none."""

    occurrence: Occurrence
    anomaly: Reference
    values: tuple[str, ...] = ()

    @property
    def failure_modes(self) -> list[FailureMode]:
        modes = self.occurrence.failure_modes.get(self.anomaly.target, [])
        named = [each for each in modes if each.name in self.values]
        return named if self.values and len(named) == len(set(self.values)) else modes

    @property
    def is_propagated(self) -> bool:
        """Whether it has causes in the model: an output, or an input that is not an outermost one."""
        kind = self.anomaly.target.kind
        return kind == OUTPUT or (kind == INPUT and bool(self.occurrence.prototypes))


def subjects(about: Reference, occurrences: Occurrences) -> list[AnomalyInstance]:
    """The instances that a constraint, a FaultFailure or a reference to an anomaly stands for."""
    concept = about.target
    if concept.kind in (INPUT, OUTPUT, *FAULTS):
        return [AnomalyInstance(each, about) for each in occurrences.of(about)]
    return [
        AnomalyInstance(occurrence, anomaly, _values(each))
        for each in (concept, *concept.targets("constrainedFaultFailure"))
        for anomaly in each.referred("anomaly")
        for occurrence in occurrences.of(anomaly)
    ]


def _values(fault_failure: Concept) -> tuple[str, ...]:
    literals = (each.name.rpartition("/")[2] for each in fault_failure.targets("value"))
    return tuple(literals) or tuple(filter(None, [fault_failure.values.get("value")]))


def apply_lowest_levels(concepts: list[Concept], occurrences: Occurrences, log: ConceptLog) -> None:
    for constraint in (each for each in concepts if each.kind == "SafetyConstraint"):
        for subject in constrained(constraint, occurrences, log):
            if (level := stated_level(constraint)) is None:
                log.about(
                    Code.CONSTRAINT_IGNORED, "a constraint with no level is ignored", constraint
                )
                continue
            for mode in subject.failure_modes:
                mode.required_asil = max(level, mode.required_asil or Asil.QM)


def constrained(
    constraint: Concept, occurrences: Occurrences, log: ConceptLog
) -> Iterator[AnomalyInstance]:
    """A constraint's subjects that are basic events.

    A safety constraint makes top events of its other subjects.
    """
    is_on_level = constraint.kind == "SafetyConstraint"
    code = Code.CONSTRAINT_IGNORED if is_on_level else Code.RATE_NOT_CHECKED
    for fault_failure in constraint.referred("constrainedFaultFailure") or [Reference(constraint)]:
        found = subjects(fault_failure, occurrences)
        if not found:
            lead = "a constraint on something that is in no error model is ignored"
            log.about(code, lead, constraint)
        for subject in found:
            kind, names = subject.anomaly.target.kind, {each.name for each in subject.failure_modes}
            if kind == INPUT and names and not names.issuperset(subject.values):
                lead = "a constrained value is not a failure class of its input, so every class there is taken"
                log.about(Code.WIDER_READING, lead, constraint, detail="/".join(subject.values))
            if names:
                yield subject
            elif not subject.is_propagated:
                log.about(
                    code, "a constraint on an input that no logic uses is ignored", constraint
                )
            elif not is_on_level:
                log.about(
                    code, "a failure rate that is demanded of a port is not checked", constraint
                )
