"""Why a problem has no solution: the fewest constraints, and the cut set, that cannot all hold."""

import itertools
import math
from dataclasses import dataclass, replace

from ....metamodel.safety import Asil
from ..problem.definition import AllocationProblem, Constraint, Requirement
from .validity import Violation, shortfall

_MOST_SUBSETS = 2000


@dataclass(frozen=True)
class Conflict:
    """Constraints and a cut set that cannot all hold. Without any one of them, the others could."""

    constraints: list[Constraint]
    cut_sets: list[Violation]
    """The cut set involved, if any, with the most that it can achieve under the constraints."""
    proven_smallest: bool
    """Whether no smaller conflict exists. False if there were too many constraints to try."""


def is_feasible(problem: AllocationProblem) -> bool:
    return _obstacle(problem) is None


def find_conflict(problem: AllocationProblem) -> Conflict | None:
    """The smallest conflict that can be found; None if the problem has a solution."""
    if is_feasible(problem):
        return None

    def conflicts(constraints: list[Constraint]) -> bool:
        return _obstacle(replace(problem, constraints=constraints)) is not None

    # Drop whatever the conflict does not need, in chunks that halve down to single constraints.
    needed, chunk = list(problem.constraints), len(problem.constraints)
    while chunk:
        start = 0
        while start < len(needed):
            if conflicts(rest := needed[:start] + needed[start + chunk :]):
                needed = rest
            else:
                start += chunk
        chunk //= 2

    proven, tried = True, 0
    for size in range(1, len(needed)):
        tried += math.comb(len(problem.constraints), size)
        if not (proven := tried <= _MOST_SUBSETS):
            break
        if smaller := next(
            filter(conflicts, map(list, itertools.combinations(problem.constraints, size))), None
        ):
            needed = smaller
            break
    return Conflict(needed, _obstacle(replace(problem, constraints=needed)) or [], proven)


def _obstacle(problem: AllocationProblem) -> list[Violation] | None:
    """What makes a problem infeasible: a violated cut set, or [] for crossed bounds. None if feasible.

    A higher level never breaks a cut set, so there is a solution if the highest levels are one.
    """
    if any(variable.lowest > variable.highest for variable in problem.variables):
        return []
    highest = problem.per_failure_mode([variable.highest for variable in problem.variables])

    def is_at_risk(requirement: Requirement) -> bool:
        events = requirement.members
        return not events or min(map(highest.__getitem__, events)) < requirement.level

    shortest = []
    for requirement in filter(is_at_risk, problem.requirements):
        if short := shortfall(requirement, highest, problem.group_of, most=1):
            shortest.append((short.cut_sets[0], requirement))
    if not shortest:
        return None
    cut_set, requirement = min(shortest, key=lambda each: (len(each[0]), -each[1].level))
    names = tuple(problem.names[event] for event in cut_set)
    return [
        Violation(
            requirement.hazard, names, requirement.level, Asil(problem.achieved(cut_set, highest))
        )
    ]
