"""Tabu search: steepest descent, mildest ascent (Azevedo et al. 2013; Souza 2024).

asilkit's own choices: ties are broken at random, p and q start at 0, and a move takes the tenure of
its own iteration. If every move is forbidden, the iteration passes without one.
"""

from dataclasses import dataclass

import numpy as np

from ....metamodel.safety import Asil
from ...solving.options import SolverOptions
from ...solving.parameters import parameter
from ..problem.definition import AllocationProblem
from ..problem.solver import Solution
from .search import Search, SearchParameters
from .search_point import SearchPoint
from .space import Integers, Mask

DOWN, UP = -1, 1


@dataclass(frozen=True, kw_only=True)
class TabuParameters(SearchParameters):
    starts: int = parameter(30, published=1, lowest=1)
    patience: int = parameter(150, published=5000, lowest=1)
    p_limit: int = parameter(20, published=2)
    """The highest p: after a rise, a failure mode may not be lowered for p iterations."""
    q_limit: int = parameter(20, published=1)
    """The highest q: after a descent, a failure mode may not be raised for q iterations."""
    p_period: int = parameter(3, lowest=1)
    q_period: int = parameter(4, lowest=1)


class TabuSearch(Search[TabuParameters]):
    name = "tabu"

    def start(self) -> None:
        self.seen: set[bytes] = set()
        """The allocations visited that cost as little as the best, which aspiration asks about."""
        self.current = SearchPoint.draw(self.space, self.rng)
        self.forbidden_until = {step: np.zeros(self.space.size, np.int64) for step in (DOWN, UP)}
        self._visit()
        self.trace(f"start from random levels, cost {self.space.cost(self.current.price)}")

    @property
    def p(self) -> int:
        return self.iteration // self.parameters.p_period % (self.parameters.p_limit + 1)

    @property
    def q(self) -> int:
        return self.iteration // self.parameters.q_period % (self.parameters.q_limit + 1)

    def iterate(self) -> None:
        current = self.current
        if not (self._move(DOWN, current.may_fall()) or self._move(UP, current.may_rise())):
            self.trace("no move is allowed")

    def _move(self, step: int, possible: Mask) -> bool:
        """Make the cheapest allowed move in one direction, if there is any."""
        if not possible.any():
            return False
        current = self.current
        prices = current.price + current.step_prices(step)
        free = self.forbidden_until[step] < self.iteration
        allowed = possible & free
        for forbidden in (possible & ~free & (prices <= self.best_price)).nonzero()[0].tolist():
            allowed[forbidden] = self._aspires(forbidden, step, prices)
        if not allowed.any():
            return False
        position = self.least(prices, allowed)
        old = current.levels.item(position)
        current.move(position, old + step)
        self.forbidden_until[-step][position] = self.iteration + (self.p if step == UP else self.q)
        self._visit()
        if self.run.options.trace:
            verb = "raise" if step == UP else "lower"
            aspiration = "" if free[position] else " by aspiration"
            self.trace(
                f"{verb} {self.space.name(position)} from {Asil(old)} to {Asil(old + step)}{aspiration}, cost {self.space.cost(current.price)}, p {self.p}, q {self.q}"
            )
        return True

    def _aspires(self, position: int, step: int, prices: Integers) -> bool:
        """Whether a move beats the best cost, or equals it with an allocation not seen before."""
        levels = self.current.levels.copy()
        levels[position] += step
        return prices[position] < self.best_price or _key(levels) not in self.seen

    def _visit(self) -> None:
        if self.current.price < self.best_price:
            self.seen.clear()
        self.offer(self.current.levels, self.current.price)
        if self.current.price == self.best_price:
            self.seen.add(_key(self.current.levels))


def _key(levels: Integers) -> bytes:
    return levels.astype(np.int8).tobytes()


def solve(problem: AllocationProblem, options: SolverOptions) -> Solution:
    return TabuSearch.solve(TabuParameters, problem, options)
