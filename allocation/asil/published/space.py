"""The problem as the published methods see it: a vector of levels, and a matrix of cut sets."""

import functools
import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....analysis.trees.cut_sets import NO_SET
from ....metamodel.asil import plain_number
from ....metamodel.diagnostics import LimitError, counted
from ..problem.decomposition import independent_terms
from ..problem.definition import AllocationProblem, Requirement
from .merging import interchangeable

Integers = NDArray[np.int64]
Mask = NDArray[np.bool_]
Sums = NDArray[np.float32]
"""Small whole numbers, in the type that numpy multiplies fastest."""

Term = tuple[int, ...]
"""Positions that add their highest level to a cut set: one alone, or several that are dependent."""

MOST_CUT_SETS = 100_000
MOST_CELLS = 25_000_000


class CutSetSum(NamedTuple):
    requirement: Requirement
    cut_set: tuple[int, ...]
    terms: tuple[Term, ...]


class SearchSpace:
    """The problem as arrays over positions. A position is a variable, or several that were merged.

    `matrix` has a row for each distinct cut set, and says how often each term counts in it. Its
    columns are the positions, and then the `dependent` terms.
    """

    def __init__(
        self, problem: AllocationProblem, *, merge: bool, exact_sums: bool = False
    ) -> None:
        self.problem, self._merge = problem, merge
        self.members = (
            interchangeable(problem, exact_sums=exact_sums)
            if merge
            else [[variable] for variable in range(len(problem.variables))]
        )
        self.size = len(self.members)
        self.positions = np.arange(self.size)
        self._position_of = {
            variable: position for position, each in enumerate(self.members) for variable in each
        }
        leaders = [problem.variables[each[0]] for each in self.members]
        self.lowest = np.array([variable.lowest for variable in leaders], np.int64)
        self.highest = np.array([variable.highest for variable in leaders], np.int64)
        self.prices, self._cost_unit = self._whole_prices()

        self.rows = self._list_rows({event for variable in leaders for event in variable.events})
        self.required = np.array([row.requirement.level for row in self.rows], np.float32)
        self.dependent = sorted({term for row in self.rows for term in row.terms if len(term) > 1})
        self._dependent_members = np.array([each for term in self.dependent for each in term])
        self._dependent_starts = np.cumsum([0, *map(len, self.dependent[:-1])])
        self.matrix = self._fill_matrix()

    def price(self, levels: Integers) -> int:
        """The cost in whole units, which keep ties exact."""
        return int(self.prices[self.positions, levels].sum())

    def cost(self, price: int) -> float:
        return plain_number(price * self._cost_unit)

    def slack(self, levels: Integers) -> Sums:
        """By how much each cut set exceeds its hazard's level, for one allocation or a stack."""
        if self.dependent:
            members = levels[..., self._dependent_members]
            highest = np.maximum.reduceat(members, self._dependent_starts, axis=-1)
            levels = np.concatenate((levels, highest), axis=-1)
        return levels.astype(np.float32) @ self.matrix.T - self.required

    def per_variable(self, levels: Integers) -> list[int]:
        return [int(levels[self._position_of[each]]) for each in range(len(self._position_of))]

    def name(self, position: int) -> str:
        events = [
            event
            for each in self.members[position]
            for event in self.problem.variables[each].events
        ]
        first = self.problem.names[events[0]]
        return f"{first} and {len(events) - 1:,} more" if len(events) > 1 else first

    @functools.cached_property
    def terms_with(self) -> list[list[tuple[int, list[int]]]]:
        """For each position, the column and the other members of each dependent term that it is in."""
        found: list[list[tuple[int, list[int]]]] = [[] for _ in self.members]
        for column, term in enumerate(self.dependent, self.size):
            for position in term:
                found[position].append((column, [each for each in term if each != position]))
        return found

    @functools.cached_property
    def occurs(self) -> Mask:
        """Whether each cut set holds each position, in any term."""
        occurs = self.matrix[:, : self.size] > 0
        for column, term in enumerate(self.dependent, self.size):
            occurs[:, term] |= self.matrix[:, [column]] > 0
        return occurs

    @functools.cached_property
    def rows_with(self) -> list[NDArray[np.intp]]:
        return [np.flatnonzero(column) for column in self.occurs.T]

    @functools.cached_property
    def row_bits(self) -> NDArray[np.uint8]:
        """For each position, a bit for every cut set that holds it."""
        return np.ascontiguousarray(np.packbits(self.occurs.T, axis=1))

    @functools.cached_property
    def counts_in_rows(self) -> list[Sums]:
        """For each position, how often it counts by itself in each of its `rows_with`."""
        return [self.matrix[rows, position] for position, rows in enumerate(self.rows_with)]

    @functools.cached_property
    def most_repeats(self) -> int:
        """A bound on how often a position counts in one cut set. Only equal levels make it over 1."""
        variables = self.problem.variables
        groups = ({self.problem.group_of[event] for event in each.events} for each in variables)
        return max(map(len, groups), default=1)

    def _whole_prices(self) -> tuple[Integers, Fraction]:
        variables = self.problem.variables
        costs = [
            [
                sum((variables[each].costs[level] for each in members), Fraction())
                for level in range(5)
            ]
            for members in self.members
        ]
        unit = Fraction(1, math.lcm(*(cost.denominator for table in costs for cost in table)))
        # Costs with more digits than a sum can hold are rounded.
        unit *= max(math.ceil(sum(table[-1] for table in costs) / unit / 2**62), 1)
        prices = [[round(cost / unit) for cost in table] for table in costs]
        return np.array(prices, np.int64).reshape(-1, 5), unit

    def _list_rows(self, kept: set[int]) -> list[CutSetSum]:
        families = [
            (each, each.family.substituted(lambda event: ~event if event in kept else NO_SET))
            for each in self.problem.requirements
            if each.level
        ]
        self._refuse_too_many(sum(family.count for _, family in families), self.size)
        rows: dict[tuple[int, tuple[Term, ...]], CutSetSum] = {}
        for requirement, family in families:
            for cut_set in family:
                terms = self._terms(cut_set)
                rows.setdefault((requirement.level, terms), CutSetSum(requirement, cut_set, terms))
        return list(rows.values())

    def _terms(self, cut_set: tuple[int, ...]) -> tuple[Term, ...]:
        problem = self.problem
        positions = (
            {self._position_of[problem.variable_of[event]] for event in term}
            for term in independent_terms(cut_set, problem.group_of)
        )
        return tuple(sorted(tuple(sorted(each)) for each in positions))

    def _fill_matrix(self) -> Sums:
        terms = [*((position,) for position in range(self.size)), *self.dependent]
        self._refuse_too_many(len(self.rows), len(terms))
        column_of = {term: column for column, term in enumerate(terms)}
        matrix = np.zeros((len(self.rows), len(terms)), np.float32)
        for counts, row in zip(matrix, self.rows, strict=True):
            for term in row.terms:
                counts[column_of[term]] += 1
        return matrix

    def _refuse_too_many(self, count: int, columns: int) -> None:
        if count > (most := min(MOST_CUT_SETS, MOST_CELLS // max(columns, 1))):
            merged = " even with interchangeable failure modes merged" if self._merge else ""
            raise LimitError(
                f"the published methods list every cut set, and this model has too many: {counted(count, 'cut set')}{merged}, where they can take {most:,}",
                hint="Use --solver exact, which does not list them.",
            )
