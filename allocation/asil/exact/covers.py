"""Stronger rows for cut sets of three or more members.

Share out one less than the required level among the members. Whatever the shares, some member must be
above its own, which is a covering row. These leave the relaxation far less room than the plain sum,
but they are too many to state, so only those that a relaxation violates are found.

They matter most under the cost table `experimental-2`, whose relaxation is the weakest.
"""

import functools
import itertools
from collections import defaultdict

import numpy as np
from numpy.typing import NDArray

_LEAST_VIOLATION = 0.05
_MOST_MEMBERS = 12
"""The longest cut set that gets covers. Longer ones have too many ways to share out the level."""
_TRIAL_ROUNDS = 2
_LEAST_RISE = 0.01


class Covers:
    """The long cut sets of one programme, each given by the first column of each of its terms."""

    def __init__(self) -> None:
        self._by_shape: dict[tuple[int, int], list[list[int]]] = defaultdict(list)
        self._trials_left, self._have_paid = _TRIAL_ROUNDS, False
        self._value = 0.0
        self._were_added = False

    def add(self, level: int, terms: list[int]) -> None:
        if len(terms) <= _MOST_MEMBERS:
            self._by_shape[level, len(terms)].append(terms)

    def are_worth_a_round(self, value: float) -> bool:
        """Whether to look for violated covers again, given the latest relaxation's value.

        Under some cost tables covers only slow the search. So they are given up unless one of their
        first rounds raises that value.
        """
        if self._were_added:
            self._have_paid |= value > self._value + _LEAST_RISE
            self._trials_left -= 1
        self._value, self._were_added = value, False
        return bool(self._by_shape) and (self._have_paid or self._trials_left > 0)

    def violated(self, columns: NDArray[np.float64]) -> list[list[int]]:
        """The columns of each cut set's most violated cover, where it has one."""
        covers = []
        for (level, length), cut_sets in self._by_shape.items():
            firsts, shares = np.array(cut_sets), _shares(level - 1, length)
            sums = np.zeros((len(firsts), len(shares)))
            for member in range(length):
                sums += columns[firsts[:, [member]] + shares[:, member]]
            short = sums.min(axis=1) < 1 - _LEAST_VIOLATION
            covers += (firsts[short] + shares[sums[short].argmin(axis=1)]).tolist()
        self._were_added = bool(covers)
        return covers


@functools.cache
def _shares(total: int, members: int) -> NDArray[np.intp]:
    """A row for each way to share out a total."""
    ways = itertools.combinations_with_replacement(range(members), total)
    return np.array([[way.count(member) for member in range(members)] for way in ways])
