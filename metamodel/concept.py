"""What a model's goals, mechanisms and assumed levels mean, as far as no fault tree is needed to tell."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from .asil import classify
from .instances import Architecture, by_name, is_condition
from .naming import UniqueNames
from .safety import (
    Asil,
    FailureMode,
    Hazard,
    HazardousEvent,
    Implementation,
    Nature,
    Refinement,
    SafetyGoal,
    SafetyMechanism,
    SafetyModel,
    Variant,
)

WORST_CLASSES = {"severity": 3, "exposure": 4, "controllability": 3}
_SUPPLIED_FAULT = "Fault"


def classes_of(event: HazardousEvent) -> list[int | None]:
    """Its severity, exposure and controllability."""
    return [event.severity_class, event.exposure_class, event.controllability_class]


def level_of_event(event: HazardousEvent) -> Asil:
    """A hazardous event's level: the higher of what it states and what its S, E and C give.

    If a class is missing, the stated level counts. With no stated level, that class is taken at its
    worst.
    """
    classes = classes_of(event)
    if None in classes and event.asil is not None:
        return event.asil
    pairs = zip(classes, WORST_CLASSES.values(), strict=True)
    expected = classify(*(worst if own is None else own for own, worst in pairs))
    return max(expected, event.asil or Asil.QM)


def level_of_goal(goal: SafetyGoal) -> Asil | None:
    """The highest of its stated level and those of its events."""
    return highest(goal.asil, *map(level_of_event, goal.events))


def highest(*levels: Asil | None) -> Asil | None:
    return max((each for each in levels if each is not None), default=None)


def goals_by_hazard(model: SafetyModel) -> dict[Hazard, SafetyGoal]:
    """The goal of each hazard: the one that its identifier names or, if it has none, its name."""
    goals = by_name(model.goals, "goal")
    return {
        each: goal for each in model.hazards if (goal := goals.get(each.identifier or each.name))
    }


def hazard_levels(
    model: SafetyModel, default: Asil | None = None, variant: Variant | None = None
) -> dict[Hazard, Asil | None]:
    """For each hazard, its level in the variant, the higher of its own and its goal's, or the default."""
    of_goals = {hazard: level_of_goal(goal) for hazard, goal in goals_by_hazard(model).items()}
    in_variant = {each.hazard: each.asil for each in variant.hazard_levels} if variant else {}
    found = {
        each: in_variant.get(each, highest(each.asil, of_goals.get(each))) for each in model.hazards
    }
    return {each: default if level is None else level for each, level in found.items()}


def assumed_levels(architecture: Architecture) -> dict[FailureMode, Asil]:
    """The levels that somebody outside guarantees: of a failure mode, or else of the nearest component."""
    levels: dict[FailureMode, Asil] = {}
    for component, whole in architecture.instances.items():  # Each comes before its parts.
        if (level := component.assumed_asil) is not None:
            levels |= {mode: level for part in whole.with_parts() for mode in part.failure_modes}
    modes = architecture.failure_modes.values()
    return levels | {each: each.assumed_asil for each in modes if each.assumed_asil is not None}


@dataclass(frozen=True)
class Protection:
    """What one mechanism does for one failure mode."""

    mechanism: SafetyMechanism
    coverage: float | None
    latent_coverage: float | None
    is_present: bool
    """Whether the mechanism is there: false if its provider is absent, or in an alternative not in use."""
    controls: bool
    """Whether it acts on the fault as it occurs, and does not only find it while it is latent."""

    def is_in_time(self, goal: SafetyGoal | None) -> bool | None:
        """Whether detection and reaction fit in the goal's interval. None if that cannot be told."""
        if goal is None or goal.ftti is None:
            return None
        times = (self.mechanism.detection_time, self.mechanism.reaction_time)
        if sum(filter(None, times)) > goal.ftti * (1 + 1e-12):
            return False
        return None if None in times else True


def protections(architecture: Architecture) -> dict[FailureMode, list[Protection]]:
    """The mechanisms of each failure mode: those that cover it, and the one that it names itself."""
    mechanisms = by_name(architecture.model.mechanisms, "mechanism")
    found: dict[FailureMode, list[Protection]] = defaultdict(list)

    def add(
        mode: FailureMode, by: SafetyMechanism, coverage: float | None, latent: float | None
    ) -> None:
        is_present = by.provider is None or architecture.has(by.provider)
        controls = bool(coverage) or not latent
        found[mode].append(Protection(by, coverage, latent, is_present, controls))

    for mechanism in mechanisms.values():
        for each in mechanism.coverages:
            add(each.failure_mode, mechanism, each.coverage, each.latent_coverage)
    for mode in architecture.failure_modes.values() if mechanisms else ():
        if named := mechanisms.get(mode.mechanism):
            shares = (mode.coverage, *(each.coverage for each in mode.goal_coverages))
            coverage = max((each for each in shares if each is not None), default=None)
            add(mode, named, coverage, mode.latent_coverage)
    return dict(found)


def coverage_for(
    hazard: Hazard, goal: SafetyGoal | None, mode: FailureMode, given: Iterable[Protection]
) -> float | None:
    """The coverage of a failure mode under a hazard: the lower of its own and its best mechanism's.

    Mechanisms may find the same faults, so theirs do not add up. One that is late or absent gives 0.
    """
    for_hazard = (each.coverage for each in mode.goal_coverages if each.hazard is hazard)
    shares = (
        each.coverage if each.is_present and each.is_in_time(goal) is not False else 0.0
        for each in given
        if each.coverage is not None
    )
    return lowest([min(for_hazard, default=mode.coverage), max(shares, default=None)])


def latent_coverage_of(mode: FailureMode, given: Iterable[Protection]) -> float | None:
    """The latent coverage of a failure mode: the lower of its own and its best mechanism's.

    No goal's time interval applies to it.
    """
    shares = (
        each.latent_coverage * each.is_present for each in given if each.latent_coverage is not None
    )
    return lowest([mode.latent_coverage, max(shares, default=None)])


def lowest(shares: Iterable[float | None]) -> float | None:
    return min((each for each in shares if each is not None), default=None)


def faults_to_supply(model: SafetyModel) -> dict[Implementation, FailureMode]:
    """A systematic failure mode for each provider of a mechanism that has none to hold its level."""
    supplied = {}
    for provider in filter(None, (each.provider for each in model.mechanisms)):
        for each in provider.implementations:
            if not _is_sure_to_have_fault(each):
                names = UniqueNames(*(event.name for event in (*each.failure_modes, *each.gates)))
                supplied[each] = FailureMode(
                    name=names.take(_SUPPLIED_FAULT),
                    nature=Nature.SYSTEMATIC,
                    is_assumed=True,
                    source=provider.location,
                )
    return supplied


def _is_sure_to_have_fault(implementation: Implementation) -> bool:
    """Whether it or a part has a failure mode, whichever alternatives are chosen within it."""
    pending = [implementation]
    for each in pending:
        if not all(map(is_condition, each.failure_modes)):
            return True
        if each.refinement is not Refinement.OWN_LOGIC:
            parts = (part.implementations for part in each.components)
            pending += (only for only, *others in parts if not others)
    return False


def duration_text(seconds: float) -> str:
    """A short time as people write it: `20 ms`, `1.5 s` or `2 min`."""
    if seconds >= 60 and not seconds % 60:
        return f"{seconds / 60:.12g} min"
    return f"{seconds:.12g} s" if seconds >= 1 else f"{seconds * 1000:.12g} ms"
