"""Two integer searches of a programme: HiGHS's own, and a branch and bound. Both have one protocol.

Each yields levels that meet the programme's rows and may be below the caller's cutoff. The caller then
adds a row that rules them out, or lowers the cutoff to their value. Unless time has run out, the end
of the search proves that nothing below the cutoff is left.
"""

import heapq
import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from .programme import STEPS, Programme, Relaxation, Vector, levels_of, whole_bound

Indices = NDArray[np.intp]

_INTEGRALITY = 1e-6
_MOST_TRIALS = 8
_FRACTIONS_PER_TRIAL = 12


class Goal(Protocol):
    @property
    def cutoff(self) -> int:
        """The value that levels must be below to be wanted."""

    def raise_bound(self, bound: int) -> None:
        """Report a new lower bound on the value of whatever is still to be found."""


def by_highs(programme: Programme, goal: Goal) -> Iterator[list[int]]:
    """HiGHS's own integer search, begun anew for each answer. Its presolve suits large, sparse parts."""
    while True:
        levels, bound = programme.solve_whole(goal.cutoff, goal.raise_bound)
        if levels is None:
            return
        yield levels
        if bound >= goal.cutoff:
            return


@dataclass(order=True)
class _Node:
    value: float
    number: int
    lower: Vector = field(compare=False)
    upper: Vector = field(compare=False)
    branch: tuple[int, int, float] | None = field(default=None, compare=False)
    """The column that was set to make this node, its new value, and how far it moved."""


def by_branching(programme: Programme, goal: Goal) -> Iterator[list[int]]:
    """Branch and bound on HiGHS's relaxations, which keeps its tree when rows are added.

    On small, dense parts this is several times faster than HiGHS's integer search, which spends its
    time on cuts and restarts at the root. It dives from the open node with the lowest bound.
    """
    gains = _Gains(programme)
    numbers = itertools.count(1)
    waiting = [_Node(-math.inf, 0, programme.lower, programme.upper)]
    diving: _Node | None = None
    while (diving or waiting) and programme.has_time:
        node, diving = diving or heapq.heappop(waiting), None
        if whole_bound(node.value) >= goal.cutoff:
            continue
        goal.raise_bound(whole_bound(min([node, *waiting[:1]]).value))
        relaxed = programme.relax(node.lower, node.upper, goal.cutoff)
        if node.branch:
            gains.record(*node.branch, min(relaxed.value, goal.cutoff) - node.value)
        if whole_bound(relaxed.value) >= goal.cutoff or not programme.has_time:
            continue

        if programme.tighten():
            diving = _Node(relaxed.value, node.number, node.lower, node.upper)
            continue

        node = _Node(
            relaxed.value, node.number, *_fixed_by_reduced_cost(node, relaxed, goal.cutoff)
        )
        fractional = np.flatnonzero(
            np.abs(relaxed.columns - relaxed.columns.round()) > _INTEGRALITY
        )
        if not len(fractional):
            yield levels_of(relaxed.columns)
            diving = node
            continue
        column = gains.best_column(node, relaxed, fractional, goal.cutoff)
        nearer = round(relaxed.columns[column])
        diving, other = (
            _Node(
                node.value,
                next(numbers),
                *_with(node, column, to),
                (column, to, abs(to - relaxed.columns[column])),
            )
            for to in (nearer, 1 - nearer)
        )
        heapq.heappush(waiting, other)


class _Gains:
    """How much the bound has risen, per unit, when each column was set to 0 and to 1."""

    def __init__(self, programme: Programme) -> None:
        self._programme = programme
        self._totals = np.zeros((2, len(programme.lower)))
        self._counts = np.zeros_like(self._totals)

    def record(self, column: int, to: int, distance: float, gain: float) -> None:
        self._totals[to, column] += max(gain, 0) / distance
        self._counts[to, column] += 1

    def best_column(
        self, node: _Node, relaxed: Relaxation, fractional: Indices, cutoff: int
    ) -> int:
        """The column that should raise both branches most. A few unknown ones are tried first."""
        promising = fractional[np.argsort(-self._scores(relaxed, fractional), kind="stable")]
        unknown = promising[self._counts[:, promising].min(axis=0) == 0]
        # Trials pay only where the tree can grow large.
        trials = min(len(fractional) // _FRACTIONS_PER_TRIAL, _MOST_TRIALS)
        for column, to in itertools.product(unknown[:trials], (0, 1)):
            value = self._programme.relax(*_with(node, column, to), cutoff).value
            self.record(
                column, to, abs(to - relaxed.columns[column]), min(value, cutoff) - node.value
            )
        return int(fractional[self._scores(relaxed, fractional).argmax()])

    def _scores(self, relaxed: Relaxation, columns: Indices) -> Vector:
        typical = (self._totals.sum(axis=1, keepdims=True) + 1) / (
            self._counts.sum(axis=1, keepdims=True) + 1
        )
        counts = self._counts[:, columns]
        down, up = np.where(counts, self._totals[:, columns] / np.maximum(counts, 1), typical)
        values = relaxed.columns[columns]
        scores: Vector = np.maximum(down * values, 1e-3) * np.maximum(up * (1 - values), 1e-3)
        return scores


def _with(node: _Node, column: int, to: int) -> tuple[Vector, Vector]:
    """A node's bounds with one column set, and with it those of its block that follow."""
    lower, upper, first = node.lower.copy(), node.upper.copy(), column - column % STEPS
    if to:
        lower[first : column + 1] = 1
    else:
        upper[column : first + STEPS] = 0
    return lower, upper


def _fixed_by_reduced_cost(node: _Node, relaxed: Relaxation, cutoff: int) -> tuple[Vector, Vector]:
    """Reduced-cost fixing: a node's bounds, with each column fixed whose move would reach the cutoff."""
    stays = np.abs(relaxed.reduced_costs) > cutoff - 0.5 - relaxed.value
    return (
        np.where(
            stays & (relaxed.columns > 0.5) & (relaxed.reduced_costs < 0), node.upper, node.lower
        ),
        np.where(
            stays & (relaxed.columns < 0.5) & (relaxed.reduced_costs > 0), node.lower, node.upper
        ),
    )
