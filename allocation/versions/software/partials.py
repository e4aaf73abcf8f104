"""Designs of some of the modules, and which of them are worth carrying on with."""

import itertools
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ....reliability.schemes import Floats
from ..front.dominance import odds, strictly_undominated, undominated

Indices = NDArray[np.intp]


@dataclass(frozen=True)
class Partials:
    """Designs of the modules so far, a row for each."""

    sums: Floats
    success: Floats
    """The chance of success so far, times its frequency, for each set of modules still needed."""
    failure: Floats
    at_risk: NDArray[np.bool_]
    """A column for each rule: whether the modules so far have done their part to break it."""

    def __len__(self) -> int:
        return len(self.sums)

    def __getitem__(self, rows: Indices) -> "Partials":
        return Partials(self.sums[rows], self.success[rows], self.failure[rows], self.at_risk[rows])

    def at_corners(self, ranges: list[set[tuple[float, float]]]) -> "Partials":
        """The partial designs scored at the extremes of what is still to come.

        There is a column for each way to finish every set of modules at its best or at its worst.
        """
        rest = np.array(list(itertools.product(*ranges))).T
        failure = self.failure.sum(axis=1, keepdims=True) + self.success @ rest[1]
        return Partials(self.sums, self.success @ rest[0], failure, self.at_risk)

    def front(self, with_tolerance: bool) -> Indices:
        scores = np.hstack([self.sums, odds(self.failure, self.success)])
        keep = undominated if with_tolerance else strictly_undominated
        if not self.at_risk.shape[1] or not len(self):
            return keep(scores)
        keys = np.packbits(self.at_risk, axis=1)
        order = np.lexsort(keys.T)
        starts = np.flatnonzero((keys[order[1:]] != keys[order[:-1]]).any(axis=1)) + 1
        return np.concatenate([rows[keep(scores[rows])] for rows in np.split(order, starts)])

    def thinned(self, cells: int) -> Indices:
        """A spread of the partial designs, for a rough front.

        It has the most reliable in each cell of a grid over the sums, and the least of each sum.
        Those may all go on to break a rule, so the same are kept of those that risk the fewest.
        """
        if len(self) <= cells:
            return np.arange(len(self))
        steps = round(cells ** (1 / self.sums.shape[1]))
        scaled = (self.sums - self.sums.min(axis=0)) / np.maximum(np.ptp(self.sums, axis=0), 1e-300)
        places = np.minimum(scaled * steps, steps - 1).astype(np.intp)
        cell = np.ravel_multi_index(tuple(places.T), [steps] * places.shape[1])
        by_reliability = np.argsort(
            odds(self.failure.sum(axis=1), self.success.sum(axis=1)), kind="stable"
        )
        risks = self.at_risk.sum(axis=1)
        by_risks = by_reliability[np.argsort(risks[by_reliability], kind="stable")]
        kept = [
            order[np.unique(cell[order], return_index=True)[1]]
            for order in (by_reliability, by_risks)
        ]
        kept += [
            rows[self.sums[rows].argmin(axis=0)]
            for rows in (by_reliability, by_risks[: np.count_nonzero(risks == risks.min())])
        ]
        return np.unique(np.concatenate(kept))
