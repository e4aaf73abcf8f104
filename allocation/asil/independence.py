"""The independence that a decomposition rests on: the input to a dependent failure analysis."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

from ...analysis.cut_sets import set_bits
from ...metamodel.codes import Code
from ...metamodel.instances import Architecture
from ...metamodel.notices import Notice
from ...metamodel.safety import Asil
from .problem import AllocationProblem, Requirement

K = TypeVar("K", bound=Hashable)


@dataclass(frozen=True)
class IndependenceClaim:
    """Two failure modes that must not cause each other or share a cause.

    They meet in a cut set of each of these hazards, where at least one has less than the hazard's
    level and at least one has more than QM.
    """

    first: str
    second: str
    hazards: tuple[str, ...]
    same_component: bool


def independence_claims(
    problem: AllocationProblem, levels: Sequence[int], component_of: Sequence[str | None]
) -> Iterator[IndependenceClaim]:
    """Every claim, in the order of the names. There can be as many as pairs of failure modes."""
    hazards_of: dict[int, list[tuple[str, list[int], int]]] = defaultdict(list)
    for requirement in problem.requirements:
        events = sorted(requirement.members)
        for event, partners in _partners(problem, requirement, events, levels):
            hazards_of[event].append((requirement.hazard, events, partners))
    for first in sorted(hazards_of):
        hazards: dict[int, list[str]] = defaultdict(list)
        for hazard, events, partners in hazards_of[first]:
            for position in set_bits(partners):
                hazards[events[position]].append(hazard)
        for second in sorted(each for each in hazards if each > first):
            same = component_of[first] is not None and component_of[first] == component_of[second]
            yield IndependenceClaim(
                problem.names[first], problem.names[second], tuple(hazards[second]), same
            )


def caveats_of_levels(
    problem: AllocationProblem, levels: Mapping[str, Asil], architecture: Architecture
) -> Iterator[Notice]:
    """The independence that these levels rest on, where the architecture gives cause to doubt it."""
    of_event = [int(levels.get(name, Asil.QM)) for name in problem.names]
    component_of = list(component_names(architecture).values())
    components: set[str] = set()
    for requirement in problem.requirements:
        events = sorted(requirement.members)
        members = _masks(component_of[event] for event in events)
        if any(mask.bit_count() > 1 for component, mask in members.items() if component):
            components.update(
                component
                for event, partners in _partners(problem, requirement, events, of_event)
                if (component := component_of[event]) and partners & members[component]
            )
    if components:
        lead = 'a level is decomposed within one component, whose failure modes must be shown to be independent (or set dependent-by = ["same-component"])'
        yield Notice.about(Code.DECOMPOSED_WITHIN_COMPONENT, lead, sorted(components))


def component_names(architecture: Architecture) -> dict[str, str | None]:
    """The component of each failure mode; None for those of the system as a whole."""
    owners = {name: architecture.owners[mode] for name, mode in architecture.failure_modes.items()}
    return {name: owner.name if owner.parent else None for name, owner in owners.items()}


def _partners(
    problem: AllocationProblem, requirement: Requirement, events: list[int], levels: Sequence[int]
) -> Iterator[tuple[int, int]]:
    """Each of a hazard's events, with a bit for each position in `events` that it must be independent of."""
    below = _masks(levels[event] < requirement.level for event in events)[True]
    if not below:
        return
    rated = _masks(levels[event] > 0 for event in events)[True]
    groups = _masks(problem.group_of[event] for event in events)
    positions = {event: position for position, event in enumerate(events)}
    companions = requirement.companions(lambda event: 1 << positions[event])
    for event, partners in companions.items():
        if levels[event] >= requirement.level:
            partners &= below
        if not levels[event]:
            partners &= rated
        if partners := partners & ~groups[problem.group_of[event]]:
            yield event, partners


def _masks(keys: Iterable[K]) -> dict[K, int]:
    """For each key, a bit for every position that has it."""
    masks: dict[K, int] = defaultdict(int)
    for position, key in enumerate(keys):
        masks[key] |= 1 << position
    return masks
