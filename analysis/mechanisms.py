"""What the safety goals ask of each safety mechanism: a level, and that it acts in time."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace

from ..metamodel.concept import Protection
from ..metamodel.instances import Instance
from ..metamodel.safety import Asil, SafetyMechanism
from .goals import GoalAnalysis, goals_of
from .results import Analysis, HazardAnalysis

_AGAINST_LATENT_FAULTS = {Asil.D: Asil.B, Asil.C: Asil.A, Asil.B: Asil.A}
"""The level of a mechanism that only finds latent faults, by that of the goal (ISO 26262-4)."""


@dataclass(frozen=True)
class MechanismDuty:
    """One fault against which a mechanism protects one goal."""

    goal: GoalAnalysis = field(repr=False)
    fault: str
    event: int = field(repr=False)
    protection: Protection = field(repr=False)
    asil: Asil
    """The level that this asks of the mechanism. QM where the allocation decides."""
    partners: frozenset[int] = field(repr=False)
    """The failure modes of the provider that share a cut set with the fault."""

    @property
    def is_sole_defence(self) -> bool:
        """Whether the mechanism keeps the fault from a goal above QM, and the trees do not show how."""
        return self.protection.controls and self.asil is not Asil.QM

    @property
    def is_timed(self) -> bool:
        """Whether the goal has an interval within which the mechanism must act."""
        return self.protection.controls and self.goal.ftti is not None

    @property
    def in_time(self) -> bool | None:
        return self.protection.is_in_time(self.goal.definition) if self.is_timed else None


@dataclass(frozen=True, eq=False, kw_only=True)
class MechanismAnalysis:
    """A safety mechanism, with what the goals ask of it."""

    definition: SafetyMechanism = field(repr=False)
    name: str
    by: str | None
    """The component that provides it. None if the model names none that is in use."""
    events: tuple[int, ...] = field(repr=False)
    """The failure modes of that component and its parts."""
    duties: list[MechanismDuty] = field(repr=False)
    asil: Asil | None = None
    """The level that it is developed to, in a result that has levels."""

    @property
    def required_asil(self) -> Asil:
        """The lowest level of its provider: the highest that any goal asks."""
        return max((each.asil for each in self.duties), default=Asil.QM)

    @property
    def goals(self) -> list[GoalAnalysis]:
        """The goals that it protects."""
        return list(dict.fromkeys(each.goal for each in self.duties))

    @property
    def in_time(self) -> bool | None:
        """Whether it acts within the fault tolerant time interval of every goal that it protects.

        None if a time is missing, or no such goal has an interval.
        """
        outcomes = {each.in_time for each in self.duties if each.is_timed}
        return False if False in outcomes else True if outcomes == {True} else None


def mechanisms_of(analysis: Analysis) -> list[MechanismAnalysis]:
    """The mechanisms of a model, in its order."""
    architecture = analysis.architecture
    if not architecture.model.mechanisms:
        return []
    numbers = {mode: event for event, mode in enumerate(architecture.failure_modes.values())}

    def events_of(provider: Instance | None) -> tuple[int, ...]:
        parts = provider.with_parts() if provider else ()
        return tuple(sorted(numbers[mode] for part in parts for mode in part.failure_modes))

    found = {}
    for each in architecture.model.mechanisms:
        provider = (
            architecture.instances[each.provider]
            if each.provider and architecture.has(each.provider)
            else None
        )
        found[each] = MechanismAnalysis(
            definition=each,
            name=each.name,
            by=provider.name if provider else None,
            events=events_of(provider),
            duties=[],
        )
    for goal in goals_of(analysis):
        for hazard in goal.hazards:
            for duty in _duties(goal, hazard, found):
                found[duty.protection.mechanism].duties.append(duty)
    return list(found.values())


def _duties(
    goal: GoalAnalysis, hazard: HazardAnalysis, mechanisms: dict[SafetyMechanism, MechanismAnalysis]
) -> Iterator[MechanismDuty]:
    """A duty for each mechanism that protects against a fault of this hazard.

    Without the cut sets, nothing shows that a provider fails together with a fault.
    """
    level, companions = goal.asil or Asil.QM, dict[int, int]()
    of_providers = {event for each in mechanisms.values() for event in each.events}
    if hazard.failure_sets is not None and hazard.complete:
        _, companions = hazard.failure_sets.companions(lambda at: (at in of_providers) << at)
    for event in sorted(hazard.failure_modes):
        name = hazard.event_names[event]
        for each in hazard.protections.get(hazard.architecture.failure_modes[name], ()):
            if not each.is_present:
                continue
            own = mechanisms[each.mechanism].events
            partners = frozenset(at for at in own if companions.get(event, 0) >> at & 1)
            if not each.controls:
                asked = _AGAINST_LATENT_FAULTS.get(level, Asil.QM)
            else:
                asked = Asil.QM if partners else level
            yield MechanismDuty(goal, name, event, each, asked, partners)


def joint_mechanisms(of_variants: Iterable[MechanismAnalysis]) -> list[MechanismAnalysis]:
    """The mechanisms of a product line, each with the duties that it has in any variant."""
    by_name: dict[str, list[MechanismAnalysis]] = defaultdict(list)
    for each in of_variants:
        by_name[each.name].append(each)
    found = []
    for alike in by_name.values():
        provided = [each for each in alike if each.by is not None] or alike
        levels = (each.asil for each in provided if each.asil is not None)
        duties = [duty for each in alike for duty in each.duties]
        found.append(replace(provided[0], duties=duties, asil=min(levels, default=None)))
    return found
