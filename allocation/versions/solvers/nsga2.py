"""NSGA-II (Deb, Pratap, Agarwal and Meyarivan, 2002), for problems too large to be exact."""

import random
from dataclasses import dataclass
from typing import Any

import numpy as np
from deap import base, tools

from ....analysis.resources.limits import Limits
from ....metamodel.codes import Code
from ....metamodel.notices import NoticeLog
from ...solving.options import SolverOptions
from ...solving.parameters import Parameters, parameter, read_parameters
from ...solving.seeding import seeded_for_deap
from ..front.problem import Genes, Problem
from .found_front import FoundFront, front_of

MOST_POPULATION = 10_000

_RETRIES = 10
_WORST_SCORE = 1e100


@dataclass(frozen=True, kw_only=True)
class Nsga2Parameters(Parameters):
    """The settings of NSGA-II. By default, generations and mutation follow the number of genes."""

    population: int = parameter(100, published=100, lowest=4, highest=MOST_POPULATION)
    generations: int = parameter(50, published=25_000)
    crossover: float = parameter(0.9, published=0.8, highest=1)
    mutation: float = parameter(0.5, published=0.05, highest=1)
    published_operators: bool = parameter(False, published=True)
    """Whether to use one-point crossover and allow repeats, not uniform crossover with no repeats."""


class _Individual(list[int]):
    fitness: Any


def solve(problem: Problem, options: SolverOptions, head_start: Genes | None = None) -> FoundFront:
    """The designs that no other beats, of the head start and all that the search has met."""
    genes, log = len(problem.sizes), NoticeLog()
    parameters = read_parameters(
        Nsga2Parameters,
        "nsga2",
        options.parameters,
        log,
        generations=min(max(6 * genes, 50), 1000),
        mutation=1 / max(genes, 2),
    )
    with seeded_for_deap(options.seed):
        designs = _Evolution(problem, parameters, options.seed).run(options.limits, head_start)
    if not options.limits.seconds_left:
        message = f"NSGA-II was stopped short of its {parameters.generations:,} generations"
        log.say(Code.NOT_PROVEN, message)
    return FoundFront(front_of(problem, designs), "nsga2", False, log.notices())


class _Evolution:
    def __init__(self, problem: Problem, parameters: Nsga2Parameters, seed: int) -> None:
        self._problem, self._parameters = problem, parameters
        self._random = random.Random(seed)
        weights = (-1.0,) * len(problem.objectives)
        self._fitness = type("Fitness", (base.Fitness,), {"weights": weights})
        self._seen: set[int] = set()
        self._archive = np.zeros((0, len(problem.sizes)), np.int32)
        self._newcomers: list[Genes] = []

    def run(self, limits: Limits, head_start: Genes | None) -> Genes:
        size, generations = self._parameters.population, self._parameters.generations
        founders = [self._founder() for _ in range(size)]
        if head_start is not None:
            founders += map(_Individual, head_start.tolist())
        population = self._survivors(self._rated(founders))
        for generation in range(generations):
            if not limits.seconds_left:
                break
            limits.report(f"NSGA-II, generation {generation + 1:,} of {generations:,}")
            population = self._survivors(population + self._rated(self._children(population)))
            if len(self._newcomers) >= 100:
                self._file_newcomers()
        self._file_newcomers()
        return self._archive

    def _founder(self) -> _Individual:
        if self._parameters.published_operators:
            return self._finished(_Individual(map(self._random.randrange, self._problem.sizes)))
        # Founders of every density, from the cheapest designs to the fullest, span the front at once.
        density, founder = self._random.random(), _Individual([0] * len(self._problem.sizes))
        for gene in range(len(founder)):
            if self._random.random() < density:
                self._change(founder, gene)
        return self._finished(founder)

    def _children(self, population: list[_Individual]) -> list[_Individual]:
        children: list[_Individual] = []
        while len(children) < len(population):
            pair = [_Individual(self._tournament(population)) for _ in range(2)]
            if len(pair[0]) > 1 and self._random.random() < self._parameters.crossover:
                if self._parameters.published_operators:
                    tools.cxOnePoint(*pair)
                else:
                    tools.cxUniform(*pair, indpb=0.5)
            children += (self._finished(self._mutated(child)) for child in pair)
        return children[: len(population)]

    def _tournament(self, population: list[_Individual]) -> _Individual:
        first, second = self._random.sample(population, 2)
        if first.fitness.dominates(second.fitness):
            return first
        if second.fitness.dominates(first.fitness):
            return second
        return max(first, second, key=lambda each: each.fitness.crowding_dist)

    def _mutated(self, child: _Individual) -> _Individual:
        for gene in range(len(child)):
            if self._random.random() < self._parameters.mutation:
                self._change(child, gene)
        return child

    def _change(self, child: _Individual, gene: int) -> None:
        """Change a gene to another value at random, which for two values is the flip of a bit."""
        if (size := self._problem.sizes[gene]) > 1:
            child[gene] = (child[gene] + self._random.randrange(1, size)) % size

    def _finished(self, child: _Individual) -> _Individual:
        self._problem.repair(child, self._random)
        if not self._parameters.published_operators:
            for _ in range(_RETRIES):
                if hash(tuple(child)) not in self._seen:
                    break
                self._change(child, self._random.randrange(len(child)))
                self._problem.repair(child, self._random)
            self._seen.add(hash(tuple(child)))
        return child

    def _rated(self, individuals: list[_Individual]) -> list[_Individual]:
        designs = np.array(individuals, np.int32)
        evaluation = self._problem.evaluate(designs)
        self._newcomers.append(designs[evaluation.front()])
        is_risk = [objective.is_risk for objective in self._problem.objectives]
        scores = np.where(is_risk, np.log(np.maximum(evaluation.scores, 1e-300)), evaluation.scores)
        # Any valid design beats any other, and of the others, the one that breaks fewer rules wins.
        broken = evaluation.violations[:, None]
        scores = np.where(broken, broken * _WORST_SCORE, scores)
        for individual, row in zip(individuals, scores.tolist(), strict=True):
            individual.fitness = self._fitness(row)
        return individuals

    def _survivors(self, individuals: list[_Individual]) -> list[_Individual]:
        sorting = "log" if len(self._problem.objectives) > 1 else "standard"
        return list(tools.selNSGA2(individuals, self._parameters.population, nd=sorting))

    def _file_newcomers(self) -> None:
        designs = np.concatenate([self._archive, *self._newcomers])
        self._archive, self._newcomers = designs[self._problem.evaluate(designs).front()], []
