"""Every allocation whose cut sets add up to exactly their hazards' levels (Dhouibi et al. 2014).

asilkit's own choices: a hazard at QM gives no equation, and a failure mode that is in no equation stays
at its lowest level.
"""

import math
from collections import Counter
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from ....analysis.resources.limits import Limits
from ....metamodel.codes import Code
from ....metamodel.diagnostics import LimitError, abridged, counted
from ....metamodel.notices import NoticeLog
from ...solving.options import SolverOptions
from ...solving.parameters import read_parameters
from ..problem.definition import AllocationProblem
from ..problem.solver import Solution, UnsupportedProblemError
from .search import MergeParameters, note_stored_levels_ignored
from .space import CutSetSum, SearchSpace

MOST_LEVELS_HELD = 20_000_000
_NAME = "linear-equations"
_USE_EXACT = "Use --solver exact, which finds the cheapest valid allocation."

_CONSTANT = -1
Equation = dict[int, Fraction]
"""The coefficients, none of them zero, of positions and _CONSTANT in a sum that comes to zero."""


def solve(problem: AllocationProblem, options: SolverOptions) -> Solution:
    log = NoticeLog()
    note_stored_levels_ignored(problem, _NAME, log)
    parameters = read_parameters(MergeParameters, _NAME, options.parameters, log)
    space = SearchSpace(problem, merge=parameters.merge, exact_sums=True)
    _refuse_dependence(space)

    by_pivot: dict[int, Equation] = {}
    for row in space.rows:
        _check_time(options.limits)
        if not _reduce_into(by_pivot, row):
            return _no_solution(f"{_describe(problem, row)} contradicts other cut sets")
    found = _whole_solutions(space, list(by_pivot.values()), options.limits)
    if not len(found):
        return _no_solution("none is in whole levels from QM to D that the constraints allow")

    prices = sum(
        (table[levels] for table, levels in zip(space.prices, found.T, strict=True)),
        np.zeros(len(found), np.int64),
    )
    order = np.argsort(prices, kind="stable")[: max(options.alternatives, 1)]
    listed = [space.per_variable(found[each].astype(np.int64)) for each in order]
    if len(listed) < len(found):
        least, most = (space.cost(int(each)) for each in (prices.min(), prices.max()))
        log.say(
            Code.SOLVER_REMARK,
            f"the linear equations have {counted(len(found), 'solution')}, at costs from {least} to {most}; allocate --alternatives lists them, cheapest first",
        )
    return Solution(
        levels=listed[0],
        alternatives=listed[: options.alternatives],
        alternatives_complete=options.alternatives >= len(found),
        warnings=log.notices(),
    )


def _reduce_into(by_pivot: dict[int, Equation], row: CutSetSum) -> bool:
    """Add a cut set to equations in reduced row echelon form. False if it contradicts them."""
    counts = Counter(position for (position,) in row.terms)
    equation = {position: Fraction(count) for position, count in counts.items()}
    equation[_CONSTANT] = Fraction(-row.requirement.level)
    for position in counts.keys() & by_pivot.keys():
        _eliminate(position, equation, by_pivot[position])
    pivot = max(equation, default=_CONSTANT)
    if pivot == _CONSTANT:
        return not equation
    for other in by_pivot.values():
        if pivot in other:
            _eliminate(pivot, other, equation)
    by_pivot[pivot] = equation
    return True


def _eliminate(position: int, equation: Equation, using: Equation) -> None:
    factor = equation[position] / using[position]
    for key, coefficient in using.items():
        equation[key] = equation.get(key, 0) - factor * coefficient
        if not equation[key]:
            del equation[key]


def _whole_solutions(
    space: SearchSpace, equations: list[Equation], limits: Limits
) -> NDArray[np.int8]:
    """Give one position after another each of its levels, and drop what can no longer work out.

    A position that is in no equation stays at its lowest.
    """
    found = space.lowest[None].astype(np.int8)
    is_open = np.ones(space.size, bool)
    order = dict.fromkeys(key for each in sorted(equations, key=len) for key in sorted(each))
    for position in (key for key in order if key != _CONSTANT):
        _check_time(limits)
        levels = np.arange(space.lowest[position], space.highest[position] + 1)
        if found.size > MOST_LEVELS_HELD:
            raise LimitError(
                f"the linear equations leave too many allocations to list: {len(found):,} with {counted(int(is_open.sum()), 'level')} still to choose",
                hint=_USE_EXACT,
            )
        found = found.repeat(len(levels), axis=0)
        found[:, position] = np.resize(levels, len(found))
        is_open[position] = False
        for equation in equations:
            if position in equation:
                found = found[_may_hold(space, equation, found, is_open)]
    return found


def _may_hold(
    space: SearchSpace, equation: Equation, found: NDArray[np.int8], is_open: NDArray[np.bool_]
) -> NDArray[np.bool_]:
    """Whether the open positions, which are at their lowest, can still bring the sum to zero."""
    scale = math.lcm(*(each.denominator for each in equation.values()))
    whole = {key: int(coefficient * scale) for key, coefficient in equation.items()}
    kind = np.int64 if sum(map(abs, whole.values())) < 2**60 else object
    total = np.full(len(found), whole.pop(_CONSTANT, 0), kind)
    reach = []
    for position, coefficient in whole.items():
        total += found[:, position].astype(kind) * coefficient
        if is_open[position]:
            reach.append(coefficient * int(space.highest[position] - space.lowest[position]))
    down, up = sum(min(each, 0) for each in reach), sum(max(each, 0) for each in reach)
    return np.asarray((total + down <= 0) & (total + up >= 0))


def _refuse_dependence(space: SearchSpace) -> None:
    for row in space.rows:
        if any(len(term) > 1 for term in row.terms):
            raise UnsupportedProblemError(
                f"linear equations cannot express that dependent failure modes count as their highest, and some meet in {_describe(space.problem, row)}",
                hint=_USE_EXACT,
            )


def _describe(problem: AllocationProblem, row: CutSetSum) -> str:
    names = abridged([problem.names[event] for event in row.cut_set])
    return f"the cut set {{{names}}} of {row.requirement.hazard} ({row.requirement.level})"


def _no_solution(cause: str) -> Solution:
    message = f"the linear equations have no solution, so no allocation gives every cut set exactly its hazard's level: {cause}. The model is feasible all the same, with some cut set above that level"
    log = NoticeLog()
    log.say(Code.SOLVER_REMARK, message)
    return Solution(levels=None, warnings=log.notices())


def _check_time(limits: Limits) -> None:
    if not limits.seconds_left:
        raise LimitError("the linear equations were not solved in the time given", hint=_USE_EXACT)
