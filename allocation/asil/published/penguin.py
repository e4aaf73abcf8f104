"""Penguin search: groups that each hunt in a share of the failure modes (Gheraibia et al. 2015).

asilkit's own choices: all default values, how the failure modes are dealt to the groups (`shares`), and
what a penguin's neighbours are (`cheapest_neighbour`). A neighbour of equal cost is taken, but uses
oxygen. If no group has gained, all groups attract penguins alike.
"""

from dataclasses import dataclass

import numpy as np

from ...solving.options import SolverOptions
from ...solving.parameters import parameter
from ..problem.definition import AllocationProblem
from ..problem.solver import Solution
from .search import Search, SearchParameters
from .search_point import SearchPoint
from .space import Mask


@dataclass(frozen=True, kw_only=True)
class PenguinParameters(SearchParameters):
    lacks_published_values = True

    starts: int = parameter(2, published=1, lowest=1)
    patience: int = parameter(5, lowest=1)
    penguins: int = parameter(12, lowest=1, highest=10_000)
    groups: int = parameter(3, lowest=1, highest=10_000)
    oxygen: int = parameter(4, lowest=1)
    """The oxygen that a dive starts with. A gain adds one, and a failure uses one."""


class PenguinSearch(Search[PenguinParameters]):
    name = "penguin"

    def start(self) -> None:
        penguins: list[SearchPoint] = []
        while not penguins or (len(penguins) < self.parameters.penguins and self.has_time()):
            penguins.append(SearchPoint.draw(self.space, self.rng))
            self.offer(penguins[-1].levels, penguins[-1].price)
        count = min(self.parameters.groups, len(penguins), self.space.size)
        self.groups = [penguins[first::count] for first in range(count)]

    def iterate(self) -> None:
        gains = []
        for group, share in zip(self.groups, self.shares(), strict=True):
            before = sum(penguin.price for penguin in group)
            group[:] = [self.dive(penguin, share) for penguin in group]
            gains.append(before - sum(penguin.price for penguin in group))
        sizes = [len(group) for group in self.groups]
        self.migrate(gains)
        self.trace(f"groups of {sizes} gained {list(map(self.space.cost, gains))}")

    def shares(self) -> list[Mask]:
        """Deal the positions out to the groups, from the one in most cut sets down."""
        rows_with = self.space.rows_with
        order = sorted(
            range(self.space.size), key=lambda each: (-len(rows_with[each]), self.rng.random())
        )
        count = len(self.groups)
        return [np.isin(self.space.positions, order[first::count]) for first in range(count)]

    def dive(self, penguin: SearchPoint, share: Mask) -> SearchPoint:
        oxygen = self.parameters.oxygen
        while oxygen and self.has_time():
            neighbour = self.cheapest_neighbour(penguin, share)
            oxygen += 1 if neighbour.price < penguin.price else -1
            if neighbour.price <= penguin.price:
                penguin = neighbour
                self.offer(penguin.levels, penguin.price)
        return penguin

    def migrate(self, gains: list[int]) -> None:
        """Each penguin joins a group with a chance in proportion to its gain. Empty groups end."""
        weights = gains if any(gains) else None
        groups: list[list[SearchPoint]] = [[] for _ in self.groups]
        for penguin in (penguin for group in self.groups for penguin in group):
            self.rng.choices(groups, weights)[0].append(penguin)
        self.groups = [group for group in groups if group]

    def cheapest_neighbour(self, penguin: SearchPoint, share: Mask) -> SearchPoint:
        """The cheapest valid neighbour in which one random position of the share has another level."""
        position = self.rng.choice(share.nonzero()[0].tolist())
        followers = share & (self.space.positions != position)
        neighbours = [
            neighbour
            for level in range(self.space.lowest[position], self.space.highest[position] + 1)
            if level != penguin.levels[position]
            and (neighbour := self._neighbour(penguin, position, level, followers))
        ]
        return min(neighbours, key=lambda each: each.price, default=penguin)

    def _neighbour(
        self, penguin: SearchPoint, position: int, level: int, followers: Mask
    ) -> SearchPoint | None:
        """The neighbour with one position moved to a level, or None if it cannot be made valid.

        The rest of the share rises where a cut set needs it, and then falls where it can.
        """
        neighbour = penguin.copy()
        neighbour.move(position, level)
        while (violated := neighbour.slack < 0).any():
            members = self.space.occurs[violated] & followers & neighbour.may_rise()
            if not members.any(axis=1).all():
                return None
            helps = members.sum(axis=0)
            chosen = self.least(neighbour.step_prices(1) / np.maximum(helps, 1), helps > 0)
            neighbour.move(chosen, neighbour.levels[chosen] + 1)
        while (spare := neighbour.may_fall() & followers).any():
            chosen = self.least(neighbour.step_prices(-1), spare)
            neighbour.move(chosen, neighbour.lowest_valid(chosen))
        return neighbour


def solve(problem: AllocationProblem, options: SolverOptions) -> Solution:
    return PenguinSearch.solve(PenguinParameters, problem, options)
