"""Solve one part: search the levels, and add a cut set only once some levels have violated it."""

import contextlib
import itertools
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from ....analysis.engine import Engine
from ....analysis.resources.limits import Limits
from ....analysis.trees.satisfiability import UnsettledError
from ....metamodel.diagnostics import SolverError
from .branching import by_branching, by_highs
from .parts import Part
from .programme import Measure, Programme, Row, levels_of, whole_bound
from .repair import cheapest_from, lowered, raise_to_meet
from .separation import (
    first_rows,
    has_few_cut_sets,
    rows_from_trees,
    rows_short_of_sum,
    violated_rows,
)

_MOST_BLOCKS_TO_BRANCH_ON = 150
_MOST_ROUNDS_OF_POLISH = 30


@dataclass
class _Goal:
    cutoff: int
    raise_bound: Callable[[int], None] = lambda _: None


class PartSearch:
    """The best valid levels of a part so far, and a bound on their cost, in cost units."""

    def __init__(
        self, part: Part, limits: Limits, engine: Engine, on_progress: Callable[[], None]
    ) -> None:
        self.part = part
        self._limits, self._engine, self._on_progress = limits, engine, on_progress
        self.rows: dict[Row, None] = {}
        """The cut sets that the bound rests on."""
        self._is_small = len(part.prices) <= _MOST_BLOCKS_TO_BRANCH_ON
        self._has_all_rows = has_few_cut_sets(part)
        self.best = cheapest_from(part, part.highest_demand)
        self.bound = part.cost(cheapest_from(part, 0))
        self._goal = _Goal(part.cost(self.best), self._raise_bound)

    @property
    def cost(self) -> int:
        return self._goal.cutoff

    def minimise_cost(self) -> None:
        if self.bound == self.cost or not self._limits.seconds_left:
            return
        programme = self._programme(self._cost_of)
        # A large part goes to HiGHS's own search, for which the relaxation only gathers rows.
        if self._is_small or not self._has_all_rows:
            self._start_from_relaxation(programme)
        if self.bound < self.cost:
            for levels in self._valid_levels(programme, self._cost_of, self._goal):
                self._keep(levels)
            if programme.has_time:
                self._raise_bound(self.cost)

    def settle_ties(self) -> bool:
        """Move to the preferred one among the cheapest levels. False if time ran out first."""
        preferences = [
            {self._preference_of(int(each)) for each in prices if each != math.inf}
            for prices in self.part.prices
        ]
        goal = _Goal(self._preference_of(self.part.price(self.best)))
        if goal.cutoff == sum(map(min, preferences)):
            return True
        programme = self._programme(self._preference_of)
        programme.limit(self._cost_of, self.cost)
        for levels in self._valid_levels(programme, self._preference_of, goal):
            if self.part.cost(levels) > self.cost:  # Let in by a tolerance.
                programme.exclude(levels)
            else:
                self.best, goal.cutoff = levels, self._preference_of(self.part.price(levels))
        return programme.has_time

    def optima(self, most: int) -> tuple[list[list[int]], bool]:
        """Up to `most` levels as cheap as the best, and whether time sufficed to look for them."""
        found = [self.best]
        programme = self._programme(self._cost_of)
        programme.exclude(self.best)
        for levels in itertools.islice(
            self._valid_levels(programme, self._cost_of, _Goal(self.cost + 1)), most - 1
        ):
            programme.exclude(levels)
            found.append(levels)
        return found, programme.has_time

    def _cost_of(self, price: int) -> int:
        return price // self.part.price_of_cost_unit

    def _preference_of(self, price: int) -> int:
        return price % self.part.price_of_cost_unit

    def _programme(self, measure: Measure) -> Programme:
        """A new programme, with the cut sets that the last one turned out to need."""
        programme = Programme(self.part, measure, self._limits)
        programme.require(self.rows or first_rows(self.part))
        self.rows = programme.rows
        return programme

    def _valid_levels(
        self, programme: Programme, measure: Measure, goal: _Goal
    ) -> Iterator[list[int]]:
        """Valid levels below the goal's cutoff. The caller lowers the cutoff, or excludes them."""
        for levels in (by_branching if self._is_small else by_highs)(programme, goal):
            rows = [] if self._has_all_rows else self._violated_rows(levels)
            if rows is None:
                return
            if rows:
                if not programme.require(rows):
                    raise SolverError("HiGHS returned levels that break one of its own rows")
                if goal is self._goal:
                    self._repair(levels, programme)
            elif measure(self.part.price(levels)) < goal.cutoff:
                yield levels
            else:  # Let in by a tolerance.
                programme.exclude(levels)

    def _start_from_relaxation(self, programme: Programme) -> None:
        """Add rows until the relaxation violates none, and round it to valid levels."""
        while programme.has_time:
            relaxed = programme.relax(programme.lower, programme.upper, self.cost)
            self._raise_bound(whole_bound(relaxed.value))
            if not math.isfinite(relaxed.value):
                return
            rounded = cheapest_from(self.part, levels_of(relaxed.columns))
            if self._has_all_rows:
                raise_to_meet(self.part, list(programme.rows), rounded)
                self._keep(lowered(self.part, programme.rows, rounded))
                return
            if self.bound < self.cost and programme.tighten():
                continue
            rows = rows_short_of_sum(self.part, relaxed.columns)
            with contextlib.suppress(UnsettledError):
                rows += rows_from_trees(self.part, rounded)
            if not programme.require(rows):
                self._repair(rounded, programme)
                if not self._is_small:  # Branching soon dives to better levels by itself.
                    self._polish(programme)
                return

    def _repair(self, levels: list[int], programme: Programme) -> None:
        while rows := self._violated_rows(levels):
            programme.require(rows)
            raise_to_meet(self.part, rows, levels)
            if not programme.has_time:
                return
        if rows is not None:
            self._keep(levels)

    def _polish(self, programme: Programme) -> None:
        """Lower the best levels as far as the known rows allow, repair them, and go on from there."""
        levels = self.best
        for _ in range(_MOST_ROUNDS_OF_POLISH):
            if self.bound == self.cost or not programme.has_time:
                return
            levels = lowered(self.part, programme.rows, levels)
            if self.part.cost(levels) >= self.cost:
                return
            self._repair(levels, programme)

    def _violated_rows(self, levels: list[int]) -> list[Row] | None:
        """Some cut sets that the levels violate; None if time ran out before their validity was known."""
        self._limits.spend(1)
        try:
            return violated_rows(self.part, levels, self._engine)
        except UnsettledError:
            return None

    def _keep(self, levels: list[int]) -> None:
        if (cost := self.part.cost(levels)) < self.cost:
            self.best, self._goal.cutoff = levels, cost
            self._on_progress()

    def _raise_bound(self, bound: int) -> None:
        self.bound = min(max(self.bound, bound), self.cost)
        self._on_progress()
