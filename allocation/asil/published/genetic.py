"""A genetic algorithm with a growing penalty for violated cut sets (Parker et al. 2013).

As published, a parent's rank is the square of a number drawn between 1 and the square root of the
population size.

asilkit's own choices: the first population is valid, and is drawn as for tabu search. Crossover is
uniform, and a child that the population already has is dropped. The penalty starts at 0, and is paid
for each level that a cut set lacks. Patience does not run out while the fittest individual is invalid.
The answer is the cheapest valid individual ever seen.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from deap import base, tools

from ...solving.options import SolverOptions
from ...solving.parameters import parameter
from ...solving.seeding import seeded_for_deap
from ..problem.definition import AllocationProblem
from ..problem.solver import Solution
from .search import Search, SearchParameters
from .search_point import SearchPoint

_BATCH = 100


@dataclass(frozen=True, kw_only=True)
class GeneticParameters(SearchParameters):
    starts: int = parameter(4, published=1, lowest=1)
    patience: int = parameter(20, published=10_000, lowest=1)
    iterations: int = parameter(10_000, published=10_000)
    population: int = parameter(80, published=500, lowest=2, highest=100_000)
    children: int = parameter(40, lowest=1, highest=100_000)
    """How many children are bred in a generation."""
    crossover: float = parameter(0.9, published=0.9, highest=1)
    """The chance that two parents are crossed, and not just copied."""
    mutation: float = parameter(0.05, published=0.05, highest=1)
    """The chance that each level of a child is drawn anew."""
    penalty_growth: float = parameter(0.012)
    """What a generation adds to the penalty, as a share of the cost of a typical step in level."""


class _Fitness(base.Fitness):  # type: ignore[misc]
    weights = (-1.0,)


@dataclass
class Individual:
    levels: tuple[int, ...]
    price: int
    shortfall: int
    """The levels that its cut sets lack, in all."""
    fitness: _Fitness


class GeneticSearch(Search[GeneticParameters]):
    name = "genetic"

    def start(self) -> None:
        space = self.space
        self._bounds = space.lowest.tolist(), space.highest.tolist()
        # The root mean square leans to the dear steps, which the penalty has to overtake.
        steps = np.diff(space.prices).astype(float)
        typical = np.sqrt((steps**2).mean(axis=1))
        self._typical_step = float(typical.mean()) if typical.any() else 1.0
        founders: list[list[int]] = []
        while not founders or (len(founders) < self.parameters.population and self.has_time()):
            founders.append(SearchPoint.draw(space, self.rng).levels.tolist())
        self.population: list[Individual] = []
        self.admit(founders)

    @property
    def penalty(self) -> float:
        """What each level that a cut set lacks adds to an individual's cost."""
        return self._typical_step * self.parameters.penalty_growth * self.iteration

    def iterate(self) -> None:
        self.admit(self._breed())
        if self.population[0].shortfall:
            self.last_progress = self.iteration  # Wait for the penalty to overtake the saving.
        valid = sum(not each.shortfall for each in self.population)
        self.trace(
            f"penalty {self.space.cost(1) * self.penalty:.4g} a level, {valid} of {len(self.population)} valid"
        )

    def pick_parent(self) -> Individual:
        """Pick a parent at random by rank, with a bias to the best."""
        rank = int(self.rng.uniform(1, math.sqrt(len(self.population))) ** 2)
        return self.population[rank - 1]

    def admit(self, children: Iterable[list[int]]) -> None:
        """Add the new children to the population, and drop the worst under the current penalty."""
        known = {each.levels for each in self.population}
        new = [each for each in dict.fromkeys(map(tuple, children)) if each not in known]
        for first in range(0, len(new), _BATCH):
            self.population += self._evaluate(new[first : first + _BATCH])
        penalty = self.penalty
        for each in self.population:
            each.fitness.values = (each.price + penalty * each.shortfall,)
        self.population = tools.selBest(self.population, self.parameters.population)

    def _breed(self) -> list[list[int]]:
        parameters = self.parameters
        children: list[list[int]] = []
        with seeded_for_deap(self.rng.getrandbits(64)):
            while len(children) < parameters.children:
                pair = [list(self.pick_parent().levels) for _ in range(2)]
                if self.rng.random() < parameters.crossover:
                    tools.cxUniform(*pair, indpb=0.5)
                for child in pair:
                    children += tools.mutUniformInt(child, *self._bounds, parameters.mutation)
        return children[: parameters.children]

    def _evaluate(self, batch: list[tuple[int, ...]]) -> list[Individual]:
        space, stack = self.space, np.array(batch, np.int64)
        prices = space.prices[space.positions, stack].sum(axis=1).tolist()
        shortfalls = (-np.minimum(space.slack(stack), 0).sum(axis=1)).astype(int).tolist()
        for levels, price, shortfall in zip(stack, prices, shortfalls, strict=True):
            if not shortfall:
                self.offer(levels, price)
        return [
            Individual(*each, _Fitness()) for each in zip(batch, prices, shortfalls, strict=True)
        ]


def solve(problem: AllocationProblem, options: SolverOptions) -> Solution:
    return GeneticSearch.solve(GeneticParameters, problem, options)
