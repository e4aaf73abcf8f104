"""The levels that a tie-break decided: those that another optimum of the same cost would change.

Optima can be too many to list. But among equal costs the solver keeps as many stored levels as it
can. So it is told that every failure mode not yet seen at some level is stored at that level. If its
answer gives that level to none of them, no optimum does.
"""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ....analysis.resources.limits import Limits
from ....metamodel.codes import Code
from ....metamodel.safety import Asil
from ..problem.definition import AllocationProblem
from .what_if import solved

NODES_FOR_TIES = 10_000


@dataclass(frozen=True)
class Ties:
    """What the optima of one problem differ in."""

    other_levels: dict[str, tuple[Asil, ...]]
    """The other levels that a failure mode has in other optima, if it has any."""
    complete: bool
    """Whether all ties were found before a limit was reached."""


def find_ties(problem: AllocationProblem, levels: Sequence[int], limits: Limits) -> Ties | None:
    """Find the levels that another optimum would change. None if these turn out to be no optimum."""
    cost, seen = problem.cost(levels), [{level} for level in levels]
    unsettled = deque(Asil)
    while unsettled:
        wanted = [None if unsettled[0] in each else unsettled[0] for each in seen]
        if unsettled[0] not in wanted:
            unsettled.popleft()
            continue
        solution = solved(replace(problem, previous=wanted), limits)
        if solution.levels is None or not solution.proven_optimal:
            break
        found = problem.per_failure_mode(solution.levels)
        if problem.cost(found) != cost:
            return None
        for known, new in zip(seen, found, strict=True):
            known.add(new)
        if any(each.code is Code.NOT_PROVEN for each in solution.warnings):
            break  # An optimum, but perhaps not the one that keeps most.
        if any(new == own for new, own in zip(found, wanted, strict=True)):
            unsettled.rotate(-1)
        else:
            unsettled.popleft()
    others = {
        name: tuple(map(Asil, sorted(known - {own})))
        for name, known, own in zip(problem.names, seen, levels, strict=True)
        if len(known) > 1
    }
    return Ties(others, complete=not unsettled)
