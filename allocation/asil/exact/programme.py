"""The integer programme of one part, on HiGHS.

Each block has four binaries, for level >= 1, 2, 3 and 4, which make any table of prices linear.
"""

import itertools
import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np
from numpy.typing import NDArray

from ....analysis.limits import Limits
from ....metamodel.diagnostics import SolverError
from .blocks import LEVELS
from .parts import Part

Row = tuple[int, tuple[int, ...]]
"""A required level, and the events of a cut set."""

_STEPS = LEVELS[-1]
_OPTIONS = {
    "output_flag": False,
    # The default gap would call a dearer answer optimal where costs span several magnitudes.
    "mip_rel_gap": 0.0,
    "mip_heuristic_run_feasibility_jump": False,
}
_STOPPED = (highspy.HighsModelStatus.kTimeLimit, highspy.HighsModelStatus.kInterrupt)


@dataclass(frozen=True)
class Outcome:
    thresholds: NDArray[np.float64] | None
    """A row of four for each block; None if no solution was found."""
    bound: float
    """No solution is better than this. Infinite if there is none."""
    finished: bool


class Programme:
    def __init__(self, part: Part, limits: Limits, on_bound: Callable[[float], None]) -> None:
        self._part, self._limits = part, limits
        self._highs = highspy.Highs()
        for option, value in _OPTIONS.items():
            self._highs.setOptionValue(option, value)
        self._columns = np.arange(_STEPS * len(part.prices), dtype=np.int32)
        self._pending: list[tuple[dict[int, float], float, float]] = []
        self._known: set[Row] = set()
        self._highest_of: dict[tuple[int, ...], int] = {}

        lower, upper = np.zeros(len(self._columns)), np.ones(len(self._columns))
        for first, prices in zip(range(0, len(lower), _STEPS), part.prices, strict=True):
            allowed = [level for level in LEVELS if prices[level] != math.inf]
            lower[first : first + allowed[0]] = 1
            upper[first + allowed[-1] : first + _STEPS] = 0
            for level in range(allowed[0] + 1, allowed[-1]):
                column = first + level
                self._pending.append(
                    ({column - 1: 1, column: -1}, 0, math.inf if level in allowed else 0)
                )
        self._highs.addVars(len(lower), lower, upper)

        def poll(event: Any) -> None:
            on_bound(event.data_out.mip_dual_bound)
            if limits.interrupted.is_set():
                event.interrupt()

        self._highs.cbMipInterrupt.subscribe(poll)

    @property
    def row_count(self) -> int:
        """How many cut sets are required so far."""
        return len(self._known)

    def minimise(self, value: Callable[[int], int]) -> None:
        """Make the objective the sum of this value of each block's price."""
        steps, offset = self._linear(value)
        self._highs.changeColsCost(len(self._columns), self._columns, steps)
        self._highs.changeObjectiveOffset(offset)

    def limit(self, value: Callable[[int], int], most: int) -> None:
        steps, offset = self._linear(value)
        self._pending.append((dict(enumerate(steps)), -math.inf, most - offset + 0.5))

    def exclude(self, levels: Sequence[int]) -> None:
        """Rule out exactly these levels: one of them must fall or rise."""
        falls = {_STEPS * block + level - 1: -1.0 for block, level in enumerate(levels) if level}
        rises = {
            _STEPS * block + level: 1.0 for block, level in enumerate(levels) if level < _STEPS
        }
        self._pending.append((falls | rises, 1 - len(falls), math.inf))

    def require(self, rows: Iterable[Row]) -> int:
        """Add the rows that are new, and say how many those are."""
        before = len(self._known)
        for row in rows:
            if row in self._known:
                continue
            self._known.add(row)
            level, cut_set = row
            terms = self._terms(cut_set)
            if len(terms) == 1:
                sums = [[terms[0] + level - 1]]
            elif len(terms) == 2:
                # If one is at most k, the other must be above level - 1 - k. The sum of these is the
                # plain row, and they leave the relaxation far less room.
                sums = [[terms[0] + k, terms[1] + level - 1 - k] for k in range(level)]
            else:
                sums = [[term + k for term in terms for k in range(level)]]
            least = 1 if len(terms) < 3 else level
            self._pending += [(dict(Counter(columns)), least, math.inf) for columns in sums]
        return len(self._known) - before

    def solve(self, *, integral: bool, start: Sequence[int] | None = None) -> Outcome:
        highs = self._highs
        self._flush()
        kinds = np.full(len(self._columns), integral, dtype=np.uint8)
        highs.changeColsIntegrality(len(self._columns), self._columns, kinds)
        if start is not None:
            values = (np.array(start)[:, None] > np.arange(_STEPS)).astype(float)
            highs.setSolution(len(self._columns), self._columns, values.ravel())
        # HiGHS's clock runs on over relaxations, and starts anew for each integer solve.
        highs.setOptionValue(
            "time_limit", self._limits.seconds_left + (0 if integral else highs.getRunTime())
        )
        highs.run()

        status, info = highs.getModelStatus(), highs.getInfo()
        if status == highspy.HighsModelStatus.kInfeasible:
            return Outcome(None, math.inf, finished=True)
        finished = status == highspy.HighsModelStatus.kOptimal
        if not finished and status not in _STOPPED:
            raise SolverError(f"HiGHS ended with the status '{highs.modelStatusToString(status)}'")
        thresholds = None
        if info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible:
            thresholds = np.array(highs.getSolution().col_value[: len(self._columns)]).reshape(
                -1, _STEPS
            )
        if integral:
            return Outcome(thresholds, info.mip_dual_bound, finished)
        return Outcome(
            thresholds, info.objective_function_value if finished else -math.inf, finished
        )

    def _terms(self, cut_set: tuple[int, ...]) -> list[int]:
        """The first of four columns for each independent member of a cut set."""
        groups: dict[int, set[int]] = defaultdict(set)
        for event in cut_set:
            groups[self._part.group_of[event]].add(_STEPS * self._part.block_of[event])
        return [self._highest(tuple(sorted(members))) for members in groups.values()]

    def _highest(self, members: tuple[int, ...]) -> int:
        """Columns that can reach a level only if one of the members does."""
        if len(members) == 1:
            return members[0]
        if members not in self._highest_of:
            first = self._highest_of[members] = self._highs.getNumCol()
            self._highs.addVars(_STEPS, np.zeros(_STEPS), np.ones(_STEPS))
            for step in range(_STEPS):
                self._pending.append(
                    ({first + step: -1} | {each + step: 1 for each in members}, 0, math.inf)
                )
        return self._highest_of[members]

    def _linear(self, value: Callable[[int], int]) -> tuple[NDArray[np.float64], float]:
        # A level that is not allowed is never chosen, so any value will do for it.
        table = np.array(
            [
                [0 if each == math.inf else value(int(each)) for each in prices]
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
