"""The integer programme of one part, on HiGHS.

Each block has four binaries, for level >= 1, 2, 3 and 4, which make any table of prices linear.
"""

import itertools
import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import highspy
import numpy as np
from numpy.typing import NDArray

from ....analysis.resources import address_space
from ....analysis.resources.limits import Limits
from ....metamodel.diagnostics import SolverError
from ..problem.decomposition import independent_terms
from .blocks import LEVELS, allowed_levels
from .covers import Covers
from .parts import Part

Vector = NDArray[np.float64]
Row = tuple[int, tuple[int, ...]]
"""A required level, and the events of a cut set."""
Measure = Callable[[int], int]
"""The share of a price that is being counted: its cost, or its preference."""

STEPS = LEVELS[-1]
_FAR = 2**62
_Status = highspy.HighsModelStatus
_FINISHED = (_Status.kOptimal, _Status.kInfeasible, _Status.kObjectiveBound)
_STOPPED = (_Status.kTimeLimit, _Status.kInterrupt, _Status.kSolutionLimit)
_MOST_NODES, _ITERATIONS_PER_NODE = 2**31 - 1, 10
_OPTIONS = {
    "output_flag": False,
    # The default gap would call a dearer answer optimal where costs span several magnitudes.
    "mip_rel_gap": 0.0,
    "mip_heuristic_run_feasibility_jump": False,
}


class Relaxation(NamedTuple):
    value: float
    """The objective value; infinite if no solution is below the cutoff, and -inf if time ran out."""
    columns: Vector
    reduced_costs: Vector


def whole_bound(value: float) -> int:
    """The least whole number that a value can stand for, given HiGHS's tolerances."""
    value = min(max(value, -_FAR), _FAR)
    return math.ceil(value - 1e-4 - 1e-9 * abs(value))


def levels_of(columns: Vector) -> list[int]:
    levels: list[int] = np.sum(columns.reshape(-1, STEPS) > 0.499, axis=1).tolist()
    return levels


def columns_of(levels: Sequence[int]) -> Vector:
    return (np.array(levels)[:, None] > np.arange(STEPS)).astype(float).ravel()


def _counted(columns: list[int]) -> dict[int, float]:
    """How often each column is listed. Only blocks whose levels are tied come twice."""
    once = dict.fromkeys(columns, 1.0)
    return once if len(once) == len(columns) else dict(Counter(columns))


class Programme:
    """Minimise a measure of the blocks' prices, subject to the cut sets that are required so far."""

    def __init__(self, part: Part, measure: Measure, limits: Limits) -> None:
        self._part, self._limits = part, limits
        self._highs = highs = highspy.Highs()
        for option, value in _OPTIONS.items():
            highs.setOptionValue(option, value)
        highs.setOptionValue("threads", address_space.solver_threads)
        self._columns = np.arange(STEPS * len(part.prices), dtype=np.int32)
        self._pending: list[tuple[dict[int, float], float, float]] = []
        self._highest_of: dict[tuple[int, ...], int] = {}
        self._alternatives: dict[int, set[int]] = defaultdict(set)
        self._covers = Covers()
        self._was_stopped = False
        self.rows: dict[Row, None] = {}

        self.lower, self.upper = np.zeros(len(self._columns)), np.ones(len(self._columns))
        for first, prices in zip(self._columns[::STEPS].tolist(), part.prices, strict=True):
            allowed = allowed_levels(prices)
            self.lower[first : first + allowed[0]] = 1
            self.upper[first + allowed[-1] : first + STEPS] = 0
            for level in range(allowed[0] + 1, allowed[-1]):
                order = {first + level - 1: 1.0, first + level: -1.0}
                self._pending.append((order, 0, math.inf if level in allowed else 0))
        self._always_on = set(np.flatnonzero(self.lower).tolist())
        highs.addVars(len(self._columns), self.lower, self.upper)
        steps, offset = self._linear(measure)
        highs.changeColsCost(len(self._columns), self._columns, steps)
        highs.changeObjectiveOffset(offset)

    @property
    def has_time(self) -> bool:
        """Whether time is left. False once HiGHS has stopped early, since its clock can be ahead."""
        return not self._was_stopped and self._limits.seconds_left > 0

    def limit(self, measure: Measure, most: int) -> None:
        steps, offset = self._linear(measure)
        self._pending.append((dict(enumerate(steps)), -math.inf, most - offset + 0.5))

    def exclude(self, levels: Sequence[int]) -> None:
        """Rule out exactly these levels: one of them must fall or rise."""
        falls = {STEPS * block + level - 1: -1.0 for block, level in enumerate(levels) if level}
        rises = {STEPS * block + level: 1.0 for block, level in enumerate(levels) if level < STEPS}
        self._pending.append((falls | rises, 1 - len(falls), math.inf))

    def require(self, rows: Iterable[Row]) -> int:
        """Add the rows that are new, and say how many those are."""
        new = dict.fromkeys(row for row in rows if row not in self.rows)
        self.rows |= new
        for level, cut_set in new:
            terms = self._terms(cut_set)
            if len(terms) == 1:
                sums = [[terms[0] + level - 1]]
            elif len(terms) == 2:
                # If one is at most k, the other must be above level - 1 - k. The sum of these is the
                # plain row, and they leave the relaxation far less room.
                sums = [[terms[0] + k, terms[1] + level - 1 - k] for k in range(level)]
                if level % 2:
                    self._close_triangle(*sums[level // 2])
            else:
                sums = [[term + k for term in terms for k in range(level)]]
                self._covers.add(level, terms)
            least = 1 if len(terms) < 3 else level
            for columns in sums:
                # Lowest levels often meet most rows, and each row slows every relaxation.
                if len(self._always_on.intersection(columns)) < least:
                    self._pending.append((_counted(columns), least, math.inf))
        return len(new)

    def tighten(self) -> int:
        """Add covers that the last relaxation violates, and say how many. Call it right after `relax`."""
        highs = self._highs
        if not self._covers.are_worth_a_round(highs.getObjectiveValue()):
            return 0
        covers = self._covers.violated(np.array(highs.getSolution().col_value))
        self._pending += [(dict.fromkeys(cover, 1.0), 1, math.inf) for cover in covers]
        return len(covers)

    def relax(self, lower: Vector, upper: Vector, cutoff: int) -> Relaxation:
        """Solve the linear relaxation, starting from where the last one ended."""
        highs, size = self._highs, len(self._columns)
        highs.changeColsBounds(size, self._columns, lower, upper)
        highs.setOptionValue("presolve", "off")
        # HiGHS's clock runs on from one relaxation to the next.
        status = self._run(cutoff, self._limits.seconds_left + highs.getRunTime())
        if status != _Status.kOptimal:
            return Relaxation(-math.inf if status == _Status.kTimeLimit else math.inf, lower, lower)
        solution = highs.getSolution()
        return Relaxation(
            highs.getObjectiveValue(),
            np.array(solution.col_value[:size]),
            np.array(solution.col_dual[:size]),
        )

    def solve_whole(
        self, cutoff: int, on_bound: Callable[[int], None]
    ) -> tuple[list[int] | None, int]:
        """The best whole levels below the cutoff, if any are found in time, and a bound on them."""
        highs, size = self._highs, len(self._columns)

        def poll(event: Any) -> None:
            on_bound(whole_bound(event.data_out.mip_dual_bound))
            if self._limits.interrupted.is_set():
                event.interrupt()

        highs.changeColsIntegrality(size, self._columns, np.ones(size, dtype=np.uint8))
        highs.setOptionValue("presolve", "on")
        highs.cbMipInterrupt.subscribe(poll)
        highs.setOptionValue("mip_max_nodes", int(min(self._limits.nodes_left, _MOST_NODES)))
        status = self._run(cutoff, self._limits.seconds_left)
        self._limits.spend(max(highs.getInfo().mip_node_count, 0))
        highs.cbMipInterrupt.unsubscribe(poll)
        if status in (_Status.kInfeasible, _Status.kObjectiveBound):
            return None, cutoff
        info = highs.getInfo()
        on_bound(bound := whole_bound(info.mip_dual_bound))
        if info.primal_solution_status != highspy.SolutionStatus.kSolutionStatusFeasible:
            return None, bound
        return levels_of(np.array(highs.getSolution().col_value[:size])), bound

    def _run(self, cutoff: int, time_limit: float) -> highspy.HighsModelStatus:
        highs = self._highs
        self._flush()
        highs.setOptionValue("objective_bound", cutoff - 0.5)
        highs.setOptionValue("time_limit", time_limit)
        for _ in range(2):
            highs.run()
            if (status := highs.getModelStatus()) in _FINISHED + _STOPPED:
                self._was_stopped |= status in _STOPPED
                iterations = max(highs.getInfo().simplex_iteration_count, 0)
                self._limits.spend(1 + iterations // _ITERATIONS_PER_NODE)
                return status
            highs.clearSolver()  # An old basis can leave it undecided where a new start does not.
        raise SolverError(f"HiGHS ended with the status '{highs.modelStatusToString(status)}'")

    def _close_triangle(self, first: int, second: int) -> None:
        """Note that one of two columns is on. If that holds for each pair of three, two are on.

        So it is in a two-out-of-three vote at an odd level, where the relaxation would set all three
        to a half. The search would then double its tree for each such vote.
        """
        if first == second or not self._always_on.isdisjoint((first, second)):
            return
        if thirds := self._alternatives[first] & self._alternatives[second]:
            self._pending.append((dict.fromkeys((first, second, min(thirds)), 1.0), 2, math.inf))
        self._alternatives[first].add(second)
        self._alternatives[second].add(first)

    def _terms(self, cut_set: tuple[int, ...]) -> list[int]:
        """The first of four columns for each independent member of a cut set."""
        block_of = self._part.block_of
        return [
            self._highest(tuple(sorted({STEPS * block_of[event] for event in term})))
            for term in independent_terms(cut_set, self._part.group_of)
        ]

    def _highest(self, members: tuple[int, ...]) -> int:
        """Columns that can reach a level only if one of the members does."""
        if len(members) == 1:
            return members[0]
        if members not in self._highest_of:
            first = self._highest_of[members] = self._highs.getNumCol()
            self._highs.addVars(STEPS, np.zeros(STEPS), np.ones(STEPS))
            for step in range(STEPS):
                reach = {first + step: -1.0} | {each + step: 1.0 for each in members}
                self._pending.append((reach, 0, math.inf))
        return self._highest_of[members]

    def _linear(self, measure: Measure) -> tuple[Vector, float]:
        # A level that is not allowed is never chosen, so any value will do for it.
        table = np.array(
            [
                [0 if each == math.inf else measure(int(each)) for each in prices]
                for prices in self._part.prices
            ],
            float,
        )
        return np.diff(table).ravel(), table[:, 0].sum()

    def _flush(self) -> None:
        if not self._pending:
            return
        entries, lower, upper = zip(*self._pending, strict=True)
        starts = np.cumsum([0, *map(len, entries)], dtype=np.int32)
        columns = np.fromiter(itertools.chain(*entries), np.int32)
        values = np.fromiter(itertools.chain(*(each.values() for each in entries)), float)
        status = self._highs.addRows(
            len(entries),
            np.array(lower, float),
            np.array(upper, float),
            len(columns),
            starts[:-1],
            columns,
            values,
        )
        if status == highspy.HighsStatus.kError:
            raise SolverError("HiGHS refused the rows of the allocation problem")
        self._pending = []
