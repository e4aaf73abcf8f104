"""Ant colony optimisation over narrowed levels (Gheraibia, Djafri and Krimou 2018).

asilkit's own choices: all default values. The cost table narrows only the levels of failure modes that
always occur together, since a decomposition that is dearer in one cut set can pay off in another. An
ant walks in random order, and picks only levels that the failure modes still to come can make up for.
Cheapness falls from 1 at QM to 0.2 at D. The best ant of an iteration has its spare levels lowered, and
then lays as much pheromone as the `evaporation`. Pheromone starts at 1, and has a floor.
"""

from dataclasses import dataclass

import numpy as np

from ...solving.options import SolverOptions
from ...solving.parameters import parameter
from ..problem.definition import AllocationProblem
from ..problem.solver import Solution
from .narrowing import possible_levels
from .search import Search, SearchParameters
from .search_point import SearchPoint


@dataclass(frozen=True, kw_only=True)
class AntColonyParameters(SearchParameters):
    lacks_published_values = True

    starts: int = parameter(3, published=1, lowest=1)
    patience: int = parameter(50, lowest=1)
    ants: int = parameter(10, lowest=1, highest=100_000)
    alpha: float = parameter(1.0, highest=10)
    """The exponent of the pheromone in an ant's choice."""
    beta: float = parameter(1.0, highest=10)
    """The exponent of a level's cheapness in an ant's choice."""
    evaporation: float = parameter(0.05, highest=1)
    """The share of the pheromone that is lost in an iteration."""


LEAST_PHEROMONE = 0.02
"""The floor of the pheromone, which keeps a level within reach however long no ant has chosen it."""


class AntColony(Search[AntColonyParameters]):
    name = "ant-colony"

    def start(self) -> None:
        space = self.space
        self.possible = possible_levels(space)
        self.pheromone = np.ones(space.prices.shape)
        extra = space.prices - space.prices[:, :1]
        self._cheapness = 1 / (1 + 4 * extra / np.maximum(extra[:, -1:], 1))
        self._top = SearchPoint(space, np.array([each[-1] for each in self.possible], np.int64))
        self._open = [position for position, each in enumerate(self.possible) if len(each) > 1]
        self.offer(self._top.levels, self._top.price)

    def iterate(self) -> None:
        appeal = self.appeal()
        walks = (self.walk(appeal) for _ in range(self.parameters.ants) if self.has_time())
        leader = min(walks, key=lambda each: each.price, default=self._top.copy())
        for position in self._open:
            leader.move(position, leader.lowest_valid(position))
        self.offer(leader.levels, leader.price)
        self.lay_pheromone(leader)
        self.trace(f"the leading ant's cost is {self.space.cost(leader.price)}")

    def appeal(self) -> list[list[float]]:
        """The weight of each level of each position in an ant's choice."""
        weights = self.pheromone**self.parameters.alpha * self._cheapness**self.parameters.beta
        return list(weights.tolist())

    def walk(self, appeal: list[list[float]]) -> SearchPoint:
        """Pick a level for each position, among those that the positions to come can make up for."""
        ant = self._top.copy()
        order = self.rng.sample(self._open, len(self._open))
        for position in order:
            lowest = ant.lowest_valid(position)
            levels = [level for level in self.possible[position] if level >= lowest]
            if len(levels) > 1:
                weights = [appeal[position][level] for level in levels]
                ant.move(position, self.rng.choices(levels, weights)[0])
        return ant

    def lay_pheromone(self, leader: SearchPoint) -> None:
        """Evaporate some of the pheromone, and let the iteration's best ant lay as much anew."""
        evaporation = self.parameters.evaporation
        self.pheromone *= 1 - evaporation
        self.pheromone[self.space.positions, leader.levels] += evaporation
        np.maximum(self.pheromone, LEAST_PHEROMONE, out=self.pheromone)


def solve(problem: AllocationProblem, options: SolverOptions) -> Solution:
    return AntColony.solve(AntColonyParameters, problem, options)
