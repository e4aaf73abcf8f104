"""Solve one part: add the cut sets that the answer violates, and solve again until there are none."""

import functools
import math
from collections.abc import Callable, Iterator

import numpy as np

from ....analysis.engine import Engine
from ....analysis.limits import Limits
from ....metamodel.diagnostics import SolverError
from .blocks import LEVELS
from .parts import Part
from .programme import Outcome, Programme, Row
from .separation import first_rows, rows_short_of_sum, violated_rows

_TOLERANCE = 1e-6


class PartSearch:
    """The best valid levels of a part so far, and a bound on their cost, in cost units."""

    def __init__(
        self, part: Part, limits: Limits, engine: Engine, on_progress: Callable[[], None]
    ) -> None:
        self.part = part
        self._limits, self._engine, self._on_progress = limits, engine, on_progress
        self._cost_is_settled = False
        enough = max((demand.level for demand in part.demands), default=0)
        self.best = [self._cheapest_from(block, enough) for block in range(len(part.prices))]
        self.bound = part.cost([self._cheapest_from(block, 0) for block in range(len(part.prices))])
        if len(part.block_of) == 1:  # A single point of failure, for which `best` is the answer.
            self.bound = part.cost(self.best)

    @property
    def is_optimal(self) -> bool:
        return self.bound >= self.part.cost(self.best)

    def minimise_cost(self) -> None:
        if self.is_optimal or not self._limits.seconds_left:
            return
        programme = self._programme
        while self._limits.seconds_left:
            outcome = programme.solve(integral=False)
            self._raise_bound(outcome.bound)
            if not outcome.finished or outcome.thresholds is None:
                break
            if not programme.require(rows_short_of_sum(self.part, outcome.thresholds)):
                self._repair(_levels(outcome))
                break
        while self._limits.seconds_left and not self.is_optimal:
            outcome, known = programme.solve(integral=True, start=self.best), programme.row_count
            self._raise_bound(outcome.bound)
            if outcome.thresholds is not None:
                self._repair(_levels(outcome))
            if programme.row_count == known:
                break

    def settle_ties(self) -> bool:
        """Move to the preferred one among the cheapest levels. False if time ran out first."""
        unit = self.part.price_of_cost_unit
        preferences = [
            {each % unit for each in prices if each != math.inf} for prices in self.part.prices
        ]
        if len(self.part.block_of) < 2 or self.part.price(self.best) % unit == sum(
            map(min, preferences)
        ):
            return True
        self._settle_cost()
        self._programme.minimise(lambda price: price % unit)
        levels, finished = self._next_valid(start=self.best)
        self.best = levels or self.best
        return finished

    def optima(self, most: int) -> tuple[list[list[int]], bool]:
        """Up to `most` levels as cheap as the best, and whether time sufficed to look for them."""
        found = [self.best]
        if len(self.part.block_of) < 2:
            return self._optima_of_one_block(), True
        self._settle_cost()
        self._programme.minimise(lambda _: 0)
        while len(found) < most:
            self._programme.exclude(found[-1])
            levels, finished = self._next_valid()
            if levels is None:
                return found, finished
            found.append(levels)
        return found, True

    @functools.cached_property
    def _programme(self) -> Programme:
        programme = Programme(self.part, self._limits, self._raise_bound)
        programme.minimise(self._cost)
        programme.require(first_rows(self.part))
        return programme

    def _cost(self, price: int) -> int:
        return price // self.part.price_of_cost_unit

    def _settle_cost(self) -> None:
        if not self._cost_is_settled:
            self._programme.limit(self._cost, self.part.cost(self.best))
            self._cost_is_settled = True

    def _next_valid(self, start: list[int] | None = None) -> tuple[list[int] | None, bool]:
        while self._limits.seconds_left:
            outcome = self._programme.solve(integral=True, start=start)
            if outcome.thresholds is None or not outcome.finished:
                return None, outcome.finished
            levels = _levels(outcome)
            if rows := violated_rows(self.part, levels, self._engine):
                if not self._programme.require(rows):
                    raise SolverError("HiGHS returned levels that break one of its own rows")
            elif self.part.cost(levels) > self.part.cost(self.best):  # Let in by a tolerance.
                self._programme.exclude(levels)
            else:
                return levels, True
        return None, False

    def _optima_of_one_block(self) -> list[list[int]]:
        (prices,), (best,) = self.part.prices, self.best
        needed = max((demand.level for demand in self.part.demands), default=0)
        others = [level for level in LEVELS[needed:] if level != best and prices[level] != math.inf]
        return [
            self.best,
            *([level] for level in others if self.part.cost([level]) == self.part.cost(self.best)),
        ]

    def _raise_bound(self, bound: float) -> None:
        if math.isfinite(bound) and not self._cost_is_settled:
            self.bound = max(self.bound, math.ceil(bound - _TOLERANCE * max(1, abs(bound) / 1000)))
            self._on_progress()

    def _repair(self, levels: list[int]) -> None:
        """Raise levels until they are valid, and keep them if they are the best."""
        levels = [
            self._cheapest_from(block, level)
            if self.part.prices[block][level] == math.inf
            else level
            for block, level in enumerate(levels)
        ]
        while rows := violated_rows(self.part, levels, self._engine):
            self._programme.require(rows)
            if not self._limits.seconds_left:
                return
            for row in rows:
                while self._falls_short(row, levels):
                    _, block, level = min(self._rises(row, levels))
                    levels[block] = level
        if self.part.cost(levels) < self.part.cost(self.best):
            self.best = levels
            self._on_progress()

    def _falls_short(self, row: Row, levels: list[int]) -> bool:
        required, cut_set = row
        highest: dict[int, int] = {}
        for event in cut_set:
            group = self.part.group_of[event]
            highest[group] = max(highest.get(group, 0), levels[self.part.block_of[event]])
        return sum(highest.values()) < required

    def _rises(self, row: Row, levels: list[int]) -> Iterator[tuple[float, int, int]]:
        """The ways to raise a member of a cut set: the price per level, the block and its new level."""
        for block in (self.part.block_of[event] for event in row[1]):
            prices, now = self.part.prices[block], levels[block]
            for level in LEVELS[now + 1 :]:
                if prices[level] != math.inf:
                    yield (prices[level] - prices[now]) / (level - now), block, level

    def _cheapest_from(self, block: int, lowest: int) -> int:
        """The cheapest allowed level that is at least `lowest`, or else the highest allowed."""
        prices = self.part.prices[block]
        allowed = [level for level in LEVELS if prices[level] != math.inf]
        return min(
            (level for level in allowed if level >= lowest),
            key=prices.__getitem__,
            default=allowed[-1],
        )


def _levels(outcome: Outcome) -> list[int]:
    assert outcome.thresholds is not None
    levels: list[int] = np.sum(outcome.thresholds >= 0.5 - _TOLERANCE, axis=1).tolist()
    return levels
