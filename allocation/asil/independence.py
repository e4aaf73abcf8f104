"""The independence that a decomposition rests on: the input to a dependent failure analysis."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ...analysis.cut_sets import set_bits
from ...metamodel.diagnostics import Notice, abridged
from .problem import AllocationProblem, Requirement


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
    partners = [
        (each.hazard, dict(_partners(problem, each, levels))) for each in problem.requirements
    ]
    for first, name in enumerate(problem.names):
        hazards: dict[int, list[str]] = defaultdict(list)
        for hazard, masks in partners:
            for second in set_bits(masks.get(first, 0) >> first << first):
                hazards[second].append(hazard)
        for second in sorted(hazards):
            same = component_of[first] is not None and component_of[first] == component_of[second]
            yield IndependenceClaim(name, problem.names[second], tuple(hazards[second]), same)


def decomposition_within_components(
    problem: AllocationProblem, levels: Sequence[int], component_of: Sequence[str | None]
) -> list[Notice]:
    members: dict[str | None, int] = defaultdict(int)
    for event, component in enumerate(component_of):
        if component is not None:
            members[component] |= 1 << event
    if all(mask.bit_count() < 2 for mask in members.values()):
        return []
    components = {
        str(component_of[event])
        for requirement in problem.requirements
        for event, partners in _partners(problem, requirement, levels)
        if partners & members[component_of[event]]
    }
    message = f'a level is decomposed within one component, whose failure modes must be shown to be independent (or set dependent-by = ["same-component"]): {abridged(sorted(components), 20)}'
    return [Notice(message)] if components else []


def _partners(
    problem: AllocationProblem, requirement: Requirement, levels: Sequence[int]
) -> Iterator[tuple[int, int]]:
    """Each failure mode of a hazard, with a bit for each one that it must be independent of."""
    events = requirement.cut_sets.events
    below = sum(1 << event for event in events if levels[event] < requirement.level)
    if not below:
        return
    rated = sum(1 << event for event in events if levels[event])
    groups: dict[int, int] = defaultdict(int)
    for event in events:
        groups[problem.group_of[event]] |= 1 << event
    for event, partners in requirement.cut_sets.companions(lambda event: 1 << event)[1].items():
        if levels[event] >= requirement.level:
            partners &= below
        if not levels[event]:
            partners &= rated
        yield event, partners & ~groups[problem.group_of[event]]
