"""What the four searches share: the best so far, when to stop, and being a solver."""

import abc
import math
import random
import time
from dataclasses import dataclass
from typing import ClassVar, Generic, TypeVar

import numpy as np

from ....metamodel.diagnostics import Notice
from ..problem import AllocationProblem
from ..solver import Improvement, Solution, SolverOptions
from .parameters import Parameters, parameter, read_parameters
from .space import Integers, Mask, SearchSpace


@dataclass(frozen=True, kw_only=True)
class SearchParameters(Parameters):
    patience: int = parameter(100, lowest=1)
    """Stop after this many iterations with no improvement."""
    iterations: int = parameter(1_000_000)
    """Stop after this many in any case."""


P = TypeVar("P", bound=SearchParameters)


class Search(abc.ABC, Generic[P]):
    """One seeded run of a method."""

    name: ClassVar[str]

    def __init__(self, problem: AllocationProblem, parameters: P, options: SolverOptions) -> None:
        self._started = time.perf_counter()
        self.space = SearchSpace(problem, merge=parameters.merge)
        self.parameters, self.options = parameters, options
        self.rng = random.Random(options.seed)
        self.iteration = self.last_progress = 0
        self.best = self.space.highest
        self.best_price = math.inf
        self.improvements: list[Improvement] = []
        self.start()

    @classmethod
    def solve(cls, kind: type[P], problem: AllocationProblem, options: SolverOptions) -> Solution:
        warnings = stored_allocation_ignored(problem, cls.name)
        if options.alternatives > 1:
            warnings.append(
                Notice(
                    f"the solver '{cls.name}' lists no alternatives; --solver exact lists the optimal allocations"
                )
            )
        search = cls(
            problem, read_parameters(kind, cls.name, options.parameters, warnings), options
        )
        while not search.is_finished():
            search.advance()
        return Solution(
            levels=search.space.per_variable(search.best),
            improvements=search.improvements,
            warnings=warnings,
        )

    @abc.abstractmethod
    def start(self) -> None:
        """Set the search up, and offer at least one allocation, however little time there is."""

    @abc.abstractmethod
    def iterate(self) -> None:
        """Do one iteration."""

    def advance(self) -> None:
        self.iteration += 1
        self.iterate()

    def is_finished(self) -> bool:
        return (
            not (self.space.size and self.has_time())
            or self.iteration >= self.parameters.iterations
            or self.iteration - self.last_progress >= self.parameters.patience
        )

    def has_time(self) -> bool:
        return self.options.limits.seconds_left > 0

    def offer(self, levels: Integers, price: int) -> None:
        """Keep a valid allocation if it is the cheapest yet."""
        if price < self.best_price:
            self.best, self.best_price = levels.copy(), price
            self.last_progress = self.iteration
            cost, seconds = self.space.cost(price), time.perf_counter() - self._started
            self.improvements.append(Improvement(self.iteration, seconds, cost))
            self.options.limits.report(self.name, cost)

    def least(self, values: np.typing.NDArray[np.number], among: Mask) -> int:
        """The position with the least value. Ties are broken at random."""
        ties = (among & (values == values[among].min())).nonzero()[0]
        return int(ties[self.rng.randrange(len(ties))])

    def trace(self, text: str) -> None:
        if self.options.trace:
            self.options.trace(f"{self.iteration}: {text}; best {self.improvements[-1].cost}")


def stored_allocation_ignored(problem: AllocationProblem, solver: str) -> list[Notice]:
    message = f"the solver '{solver}' does not try to keep the stored allocation; --solver exact changes as few levels as it can"
    return [Notice(message)] if any(level is not None for level in problem.previous) else []
