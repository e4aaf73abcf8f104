"""Solve a part of a few blocks by trying every choice, which is quicker than stating a programme."""

import math

import numpy as np

from ..problem.decomposition import combined, independent_terms
from .blocks import allowed_levels
from .parts import Part
from .programme import Row

_MOST_EVENTS = 5


def can_exhaust(part: Part) -> bool:
    return len(part.block_of) <= _MOST_EVENTS


class Exhaustion:
    """Finds every optimum of a part, the preferred one first. The constructor does the work."""

    def __init__(self, part: Part) -> None:
        self.part = part
        allowed = list(map(allowed_levels, part.prices))
        listed = [(demand.level, demand.cut_sets.listed()) for demand in part.demands]
        listed += [(tree.level, tree.logic.listed()) for tree in part.trees]
        self.rows = [(level, cut_set) for level, cut_sets in listed for cut_set in cut_sets]
        choices = (
            _cheapest_valid(part, self.rows, allowed)
            if part.block_of
            else [[level] for level in allowed[0]]
        )
        self.cost = self.bound = min(map(part.cost, choices))
        self._optima = sorted(
            (each for each in choices if part.cost(each) == self.cost), key=part.price
        )
        self.best = self._optima[0]

    def minimise_cost(self) -> None:
        pass

    def settle_ties(self) -> bool:
        return True

    def optima(self, most: int) -> tuple[list[list[int]], bool]:
        return self._optima[:most], True


def _cheapest_valid(part: Part, rows: list[Row], allowed: list[list[int]]) -> list[list[int]]:
    """The cheapest choices among those that meet every demand."""
    choices = np.stack(np.meshgrid(*allowed, indexing="ij")).reshape(len(allowed), -1)
    for level, cut_set in rows:
        terms = independent_terms(cut_set, part.group_of)
        sums = combined(
            choices[[part.block_of[each] for each in term]].max(axis=0) for term in terms
        )
        choices = choices[:, sums >= level]
    costs = np.array(
        [
            [0 if each == math.inf else each // part.price_of_cost_unit for each in prices]
            for prices in part.prices
        ]
    )
    totals = np.take_along_axis(costs, choices, axis=1).sum(axis=0)
    cheapest: list[list[int]] = choices[:, totals == totals.min()].T.tolist()
    return cheapest
