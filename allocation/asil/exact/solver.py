"""The `exact` solver."""

import itertools
import time
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from ....analysis.engine import Engine
from ....analysis.resources.limits import Limits
from ....metamodel.codes import Code
from ....metamodel.diagnostics import InputError
from ....metamodel.notices import NoticeLog
from ...solving.options import SolverOptions
from ..problem.definition import AllocationProblem
from ..problem.solver import Solution
from .blocks import expansions
from .exhaustion import Exhaustion, can_exhaust
from .parts import single_points, split
from .programme import Row
from .reduction import reduce_problem
from .search import PartSearch

_SECONDS_BETWEEN_REPORTS = 0.1
_Searches = dict[Hashable, PartSearch | Exhaustion]


def solve(problem: AllocationProblem, options: SolverOptions) -> Solution:
    """The cheapest valid levels, with a proof; among those, the ones that change the fewest."""
    if options.parameters:
        raise InputError(f"the exact solver has no parameter '{min(options.parameters)}'")
    run = _Run(problem, options.limits)
    proven = run.minimise_cost()
    log = NoticeLog()
    if proven and not all(search.settle_ties() for search in run.searches):
        log.say(
            Code.NOT_PROVEN,
            "the cost is optimal, but the search stopped before it found the optimum that changes the fewest levels",
        )
    levels = next(run.expand([search.best for _, search in run.parts]))
    alternatives, complete = (
        run.optima(levels, options.alternatives) if proven and options.alternatives else ([], False)
    )
    return Solution(
        levels=levels,
        proven_optimal=proven,
        lower_bound=run.bound(),
        alternatives=alternatives,
        alternatives_complete=complete,
        warnings=log.notices(),
    )


def least_costs(problems: Iterable[AllocationProblem], limits: Limits) -> Iterator[Fraction | None]:
    """The least cost of each feasible problem, or None where it was not proven in time.

    Parts that several problems have are solved once, which makes this quick for variants.
    """
    searches: _Searches = {}
    for each in problems:
        if not limits.seconds_left:
            yield None
            continue
        run = _Run(replace(each, previous=[None] * len(each.names)), limits, searches=searches)
        yield run.bound() if run.minimise_cost() else None


def forcing_rows(problem: AllocationProblem, limits: Limits) -> tuple[Fraction, list[Row]] | None:
    """The optimum, and cut sets of the unreduced failure modes that no cheaper levels can meet.

    This is a search of its own, without blocks. None if time runs out.
    """
    run = _Run(problem, limits, merge=False)
    return (run.bound(), list(run.rows())) if run.minimise_cost() else None


class _Run:
    """The parts of one problem. Parts that are the same problem share one search."""

    def __init__(
        self,
        problem: AllocationProblem,
        limits: Limits,
        *,
        merge: bool = True,
        searches: _Searches | None = None,
    ) -> None:
        """`searches` are those of earlier runs, to which this one's are added."""
        self._limits = limits
        self._variable_count = len(problem.variables)
        self._reduced = reduce_problem(problem, limits, merge=merge)
        self._next_report = 0.0
        engine = Engine(limits)
        by_shape: _Searches = {} if searches is None else searches
        self.parts: list[tuple[list[int], PartSearch | Exhaustion]] = []
        self._events: list[list[int]] = []
        for blocks, part in split(self._reduced):
            self._events.append(part.events)
            if (shape := part.shape()) not in by_shape:
                by_shape[shape] = (
                    Exhaustion(part)
                    if can_exhaust(part)
                    else PartSearch(part, limits, engine, self._report)
                )
            self.parts.append((blocks, by_shape[shape]))
        # Small parts first, so that a time limit falls on as few of them as it can.
        own = dict.fromkeys(search for _, search in self.parts)
        self.searches = sorted(own, key=lambda search: len(search.part.prices))

    def minimise_cost(self) -> bool:
        """Minimise the cost of every part, and return whether the optimum was proven."""
        for search in self.searches:
            search.minimise_cost()
        return all(search.bound == search.cost for search in self.searches)

    def rows(self) -> Iterator[Row]:
        """The cut sets that the bound rests on, with their events numbered as in the whole."""
        yield from ((level, (event,)) for level, event in single_points(self._reduced))
        for events, (_, search) in zip(self._events, self.parts, strict=True):
            for level, cut_set in search.rows:
                yield level, tuple(sorted(events[each] for each in cut_set))

    def bound(self) -> Fraction:
        units = sum(search.bound for _, search in self.parts)
        return units * self._reduced.cost_unit

    def expand(self, of_part: Sequence[list[int]], precision: int = 1) -> Iterator[list[int]]:
        """The levels of the variables, from the levels of each part's blocks."""
        blocks = [self._reduced.blocks[block] for numbers, _ in self.parts for block in numbers]
        for chosen in expansions(blocks, list(itertools.chain(*of_part)), precision):
            yield [chosen[variable] for variable in range(self._variable_count)]

    def optima(self, chosen: list[int], most: int) -> tuple[list[list[int]], bool]:
        """Up to `most` optima, the chosen one first, and whether those are all."""
        optima, combinations, had_time = {}, 1, True
        uses = Counter(search for _, search in self.parts)
        for search in self.searches:
            # One more than is wanted tells whether the list is complete.
            optima[search], finished = search.optima(most // combinations + 1)
            combinations = min(
                combinations * len(optima[search]) ** min(uses[search], 64), most + 1
            )
            had_time &= finished
        others = (
            levels
            for of_part in itertools.product(*(optima[search] for _, search in self.parts))
            for levels in self.expand(of_part, self._reduced.price_of_cost_unit)
            if levels != chosen
        )
        found = [chosen, *itertools.islice(others, most)]
        return found[:most], had_time and len(found) <= most

    def _report(self) -> None:
        if self._limits.on_progress and time.monotonic() >= self._next_report:
            best = sum(search.cost for _, search in self.parts)
            self._limits.report(
                "allocating", float(best * self._reduced.cost_unit), float(self.bound())
            )
            self._next_report = time.monotonic() + _SECONDS_BETWEEN_REPORTS
