"""The independence that a decomposition rests on: the input to a dependent failure analysis."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeVar

from ....analysis.results import HazardAnalysis
from ....analysis.trees.masks import set_bits
from ....metamodel.instances import Architecture
from ....metamodel.safety import Asil
from ..problem.definition import AllocationProblem, Requirement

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
        for event, partners in Partners(problem, levels, events).of(requirement):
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


def strong_halves(
    problem: AllocationProblem, levels: Sequence[int], hazards: Sequence[HazardAnalysis]
) -> set[int]:
    """The failure modes that keep their origin's whole level in a decomposition: the D of D + QM.

    A single point of failure at that level is no half, whatever else it meets in a cut set.
    """
    whole = {event for event, origin in enumerate(problem.origins) if levels[event] == origin}
    halves = set()
    for requirement in problem.requirements:
        level = requirement.level
        if own := {each for each in whole & requirement.members if levels[each] == level}:
            is_lower = {each: int(levels[each] < level) for each in requirement.members}
            meets_lower = requirement.companions(is_lower.__getitem__)
            halves |= {each for each in own if meets_lower[each]}
    for hazard in hazards:
        if own := {each for each in halves & hazard.failure_modes if levels[each] == hazard.asil}:
            halves -= own & hazard.single_points
    return halves


def component_names(architecture: Architecture) -> dict[str, str | None]:
    """The component of each failure mode; None for those of the system as a whole."""
    owners = {name: architecture.owners[mode] for name, mode in architecture.failure_modes.items()}
    return {name: owner.name if owner.parent else None for name, owner in owners.items()}


class Partners:
    """Finds what failure modes must be independent of, as a bit for each position in `events`."""

    def __init__(
        self, problem: AllocationProblem, levels: Sequence[int], events: Sequence[int]
    ) -> None:
        self._group_of, self._levels = problem.group_of, levels
        self._positions = {event: position for position, event in enumerate(events)}
        self._by_level = masks_by(levels[event] for event in events)
        self._groups = masks_by(problem.group_of[event] for event in events)

    def of(self, requirement: Requirement) -> Iterator[tuple[int, int]]:
        """Each of a hazard's failure modes that must be independent of others, with a mask of those."""
        levels, positions = self._levels, self._positions
        below = sum(self._by_level[level] for level in range(requirement.level))
        if not below:
            return
        rated = ~self._by_level[Asil.QM]
        for event, partners in requirement.companions(lambda each: 1 << positions[each]).items():
            if levels[event] >= requirement.level:
                partners &= below
            if not levels[event]:
                partners &= rated
            if partners := partners & ~self._groups[self._group_of[event]]:
                yield event, partners


def masks_by(keys: Iterable[K]) -> dict[K, int]:
    """For each key, a bit for every position that has it."""
    masks: dict[K, int] = defaultdict(int)
    for position, key in enumerate(keys):
        masks[key] |= 1 << position
    return masks
