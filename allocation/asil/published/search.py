"""What the four searches share: the best so far, when to stop, and starting again."""

import abc
import math
import random
import time
from dataclasses import dataclass
from typing import ClassVar, Generic, TypeVar

from numpy import number
from numpy.typing import NDArray

from ....metamodel.codes import Code
from ....metamodel.notices import NoticeLog
from ...solving.options import SolverOptions
from ...solving.parameters import Parameters, parameter, read_parameters
from ..problem.definition import AllocationProblem
from ..problem.solver import Improvement, Solution
from .space import Integers, Mask, SearchSpace


@dataclass(frozen=True, kw_only=True)
class MergeParameters(Parameters):
    """The parameters that every published method has."""

    merge: bool = parameter(True, published=False)
    """Whether interchangeable failure modes are treated as one."""


@dataclass(frozen=True, kw_only=True)
class SearchParameters(MergeParameters):
    starts: int = parameter(1, published=1, lowest=1)
    """How often the search is run from scratch. The best of all its results is kept."""
    patience: int = parameter(100, lowest=1)
    """A start ends after this many iterations with no improvement."""
    iterations: int = parameter(1_000_000)
    """A start ends after this many iterations in any case."""


P = TypeVar("P", bound=SearchParameters)


class SearchRun:
    """What lasts from one start of a search to the next."""

    def __init__(self, problem: AllocationProblem, options: SolverOptions, *, merge: bool) -> None:
        self._started = time.perf_counter()
        self.space = SearchSpace(problem, merge=merge)
        self.options = options
        self.rng = random.Random(options.seed)
        self.iteration = 0
        self.best, self._best_price = self.space.highest, math.inf
        self.improvements: list[Improvement] = []

    def offer(self, levels: Integers, price: int) -> None:
        if price < self._best_price:
            self.best, self._best_price = levels.copy(), price
            cost, seconds = self.space.cost(price), time.perf_counter() - self._started
            self.improvements.append(Improvement(self.iteration, seconds, cost))
            self.options.limits.report("searching", cost)


class Search(abc.ABC, Generic[P]):
    """One start of a method. It knows nothing of the starts before it."""

    name: ClassVar[str]

    def __init__(self, run: SearchRun, parameters: P) -> None:
        self.run, self.parameters = run, parameters
        self.space, self.rng = run.space, run.rng
        self.iteration = self.last_progress = 0
        self.best_price = math.inf
        self.start()

    @classmethod
    def solve(cls, kind: type[P], problem: AllocationProblem, options: SolverOptions) -> Solution:
        log = NoticeLog()
        note_stored_levels_ignored(problem, cls.name, log)
        if options.alternatives > 1:
            log.say(
                Code.SOLVER_REMARK,
                f"the solver '{cls.name}' lists no alternatives; --solver exact lists the optimal allocations",
            )
        parameters = read_parameters(kind, cls.name, options.parameters, log)
        run = SearchRun(problem, options, merge=parameters.merge)
        for _ in range(parameters.starts):
            search = cls(run, parameters)
            while not search.is_finished():
                search.advance()
            if not search.has_time():
                break
        return Solution(
            levels=run.space.per_variable(run.best),
            improvements=run.improvements,
            warnings=log.notices(),
        )

    @abc.abstractmethod
    def start(self) -> None:
        """Set the search up, and offer at least one allocation, however little time there is."""

    @abc.abstractmethod
    def iterate(self) -> None:
        """Do one iteration."""

    def advance(self) -> None:
        self.iteration += 1
        self.run.iteration += 1
        self.iterate()

    def is_finished(self) -> bool:
        return (
            not (self.space.size and self.has_time())
            or self.iteration >= self.parameters.iterations
            or self.iteration - self.last_progress >= self.parameters.patience
        )

    def has_time(self) -> bool:
        return self.run.options.limits.seconds_left > 0

    def offer(self, levels: Integers, price: int) -> None:
        """Keep a valid allocation if it is the cheapest yet."""
        if price < self.best_price:
            self.best_price, self.last_progress = price, self.iteration
            self.run.offer(levels, price)

    def least(self, values: NDArray[number], among: Mask) -> int:
        """The position with the least value. Ties are broken at random."""
        ties = (among & (values == values[among].min())).nonzero()[0]
        return int(ties[self.rng.randrange(len(ties))])

    def trace(self, text: str) -> None:
        if show := self.run.options.trace:
            show(f"{self.run.iteration}: {text}; best {self.space.cost(int(self.best_price))}")


def note_stored_levels_ignored(problem: AllocationProblem, solver: str, log: NoticeLog) -> None:
    if any(level is not None for level in problem.previous):
        message = f"the solver '{solver}' does not try to keep the stored allocation; --solver exact changes as few levels as it can"
        log.say(Code.SOLVER_REMARK, message)
