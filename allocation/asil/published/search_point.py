"""An allocation under change, which keeps the slack of every cut set up to date."""

import copy
import random

import numpy as np

from .space import Integers, Mask, SearchSpace, Sums


class SearchPoint:
    """Levels with their price and slack. A move updates only the cut sets that hold the position."""

    def __init__(self, space: SearchSpace, levels: Integers) -> None:
        self.space = space
        self.levels = levels.copy()
        self.slack = space.slack(levels)
        self.price = space.price(levels)

    @classmethod
    def draw(cls, space: SearchSpace, rng: random.Random) -> "SearchPoint":
        """A random valid point: draw levels, then raise random members of violated cut sets."""
        levels = list(map(rng.randint, space.lowest.tolist(), space.highest.tolist()))
        candidate = cls(space, np.array(levels, np.int64))
        while len(violated := np.flatnonzero(candidate.slack < 0)):
            members = space.occurs[violated[rng.randrange(len(violated))]]
            position = rng.choice(np.flatnonzero(members & candidate.may_rise()).tolist())
            candidate.move(position, candidate.levels[position] + 1)
        return candidate

    def copy(self) -> "SearchPoint":
        twin = copy.copy(self)
        twin.levels, twin.slack = self.levels.copy(), self.slack.copy()
        return twin

    def move(self, position: int, level: int) -> None:
        prices = self.space.prices[position]
        self.slack[self.space.rows_with[position]] += self._gain(position, level)
        self.price += int(prices[level] - prices[self.levels[position]])
        self.levels[position] = level

    def step_prices(self, step: int) -> Integers:
        """What it adds to the price to move each position by one step, where it can go that far."""
        space = self.space
        stepped = space.prices[space.positions, (self.levels + step) % 5]
        return stepped - space.prices[space.positions, self.levels]

    def may_rise(self) -> Mask:
        return self.levels < self.space.highest

    def may_fall(self) -> Mask:
        """Which positions of a valid allocation can each be one level lower, and keep it valid."""
        space = self.space
        tight = self.slack < space.most_repeats
        above_lowest = self.levels > space.lowest
        if space.most_repeats == 1 and not space.dependent:
            return above_lowest & ~(space.row_bits & np.packbits(tight)).any(axis=1)
        counts = space.matrix[tight]
        loss = counts[:, : space.size]
        for column, term in enumerate(space.dependent, space.size):
            *_, second, first = sorted(term, key=self.levels.item)
            if self.levels[first] > self.levels[second]:
                loss[:, first] += counts[:, column]
        return above_lowest & ~(loss > self.slack[tight, None]).any(axis=0)

    def lowest_valid(self, position: int) -> int:
        """How far one position of a valid allocation can fall, with the others as they are."""
        space, level = self.space, int(self.levels[position])
        slack, lowest = self.slack[space.rows_with[position]], int(space.lowest[position])
        if space.most_repeats == 1 and not space.terms_with[position]:
            return max(level - int(slack.min(initial=level)), lowest)
        while level > lowest and (slack + self._gain(position, level - 1) >= 0).all():
            level -= 1
        return level

    def _gain(self, position: int, level: int) -> Sums:
        """What a move adds to each cut set that holds the position."""
        space, old = self.space, self.levels[position]
        rows = space.rows_with[position]
        gain: Sums = space.counts_in_rows[position] * int(level - old)
        for column, others in space.terms_with[position]:
            rest = max(map(self.levels.item, others))
            gain += space.matrix[rows, column] * int(max(level, rest) - max(old, rest))
        return gain
