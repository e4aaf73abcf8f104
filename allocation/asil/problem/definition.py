"""The allocation problem, in integers: what every solver is given."""

import functools
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

import networkx as nx

from ....analysis.trees.cut_sets import CutSets
from ....analysis.trees.failure_logic import FailureLogic
from ....analysis.trees.fault_graph import FaultGraph
from ....metamodel.asil import plain_number
from ....metamodel.diagnostics import LimitError, Location
from ....metamodel.safety import Asil
from .decomposition import achieved


@dataclass(frozen=True)
class Requirement:
    """The levels in each of a hazard's cut sets must add up to the hazard's level."""

    hazard: str
    level: Asil
    cut_sets: CutSets | None
    """The hazard's cut sets; None if not computed, in which case only the exact solver is used."""
    top: int | None
    """A node of the problem's graph with no negation and exactly these cut sets, if it has one."""
    events: frozenset[int]
    """The failure modes that contribute to it: those in `cut_sets`, and any that matter only where a
    condition does not hold. Without all its cut sets, all that might."""
    logic: FailureLogic | None
    """The tree itself. None if a limit on order has left cut sets out, so that it demands more."""

    @property
    def family(self) -> CutSets:
        """The cut sets, for a method that cannot do without them."""
        if self.cut_sets is None:
            raise LimitError(
                f"the cut sets of hazard '{self.hazard}' were not computed, and this method needs them",
                hint="Use the exact solver, which does not.",
            )
        return self.cut_sets

    @property
    def members(self) -> frozenset[int]:
        """The failure modes in its cut sets; without those, all that might be."""
        return self.events if self.cut_sets is None else self.cut_sets.events

    def companions(self, mask: Callable[[int], int]) -> dict[int, int]:
        """For each member, the OR of the `mask` of those that share a cut set with it.

        Without the cut sets, of all that might, and that can include the member itself.
        """
        if self.cut_sets is None and self.logic:
            # A tree with negation still has the events that are taken as given. They are no members.
            found = self.logic.companions(lambda each: mask(each) if each in self.events else 0)
            return {event: masks for event, masks in found.items() if event in self.events}
        return self.family.companions(mask)[1]


@dataclass(frozen=True)
class Constraint:
    """Something that the engineer has said about these failure modes."""

    description: str
    location: Location | None
    events: tuple[int, ...]

    def __str__(self) -> str:
        return f"{self.description} ({self.location})" if self.location else self.description


@dataclass(frozen=True)
class LevelBound(Constraint):
    lowest: Asil = Asil.QM
    highest: Asil = Asil.D


class EqualLevels(Constraint):
    """Failure modes that must have one level. Each still counts in a cut set, and is paid for."""


class DependentGroup(Constraint):
    """Failure modes that are not independent: in a cut set they count as their highest, not their sum."""


class SameDesign(DependentGroup):
    """Failure modes that are dependent because they are the same fault in copies of one design."""


@dataclass(frozen=True)
class Item:
    """What is developed to one level and paid for once: a failure mode, or a whole component."""

    name: str
    events: tuple[int, ...]
    costs: tuple[Fraction, ...]


@dataclass(frozen=True)
class Variable:
    """One free choice of level: an item, or several that must be equal."""

    events: tuple[int, ...]
    costs: tuple[Fraction, ...]
    lowest: int
    highest: int


@dataclass(frozen=True, eq=False)
class AllocationProblem:
    """Give each failure mode a level, so that the requirements and constraints hold, at least cost.

    Failure modes are known by their event numbers. Costs never fall as the level rises.
    """

    names: list[str]
    graph: FaultGraph
    requirements: list[Requirement]
    items: list[Item]
    constraints: list[Constraint]
    previous: list[Asil | None]
    """The levels that the model already holds. Among equal costs, fewer changes are better."""

    @functools.cached_property
    def variables(self) -> list[Variable]:
        lowest, highest = [int(Asil.QM)] * len(self.names), [int(Asil.D)] * len(self.names)
        for bound in self.constraints:
            if isinstance(bound, LevelBound):
                for event in bound.events:
                    lowest[event] = max(lowest[event], int(bound.lowest))
                    highest[event] = min(highest[event], int(bound.highest))
        items_of: dict[int, list[Item]] = {}
        for item in self.items:
            items_of.setdefault(self.variable_of[item.events[0]], []).append(item)
        variables = []
        for _, (first, *others) in sorted(items_of.items()):
            events, costs = first.events, first.costs
            for item in others:
                events += item.events
                costs = tuple(map(Fraction.__add__, costs, item.costs))
            bounds = max(map(lowest.__getitem__, events)), min(map(highest.__getitem__, events))
            variables.append(Variable(events, costs, *bounds))
        return variables

    @functools.cached_property
    def variable_of(self) -> list[int]:
        """For each failure mode, its index in `variables`."""
        return self._classes(EqualLevels)

    @functools.cached_property
    def group_of(self) -> list[int]:
        """For each failure mode, a number that it shares with those it is not independent of.

        Groups that overlap are one group, and so are the failure modes of one item.
        """
        return self._classes(DependentGroup)

    @functools.cached_property
    def origins(self) -> list[Asil | None]:
        """For each failure mode, the highest level among the hazards in whose cut sets it is."""
        origins: list[Asil | None] = [None] * len(self.names)
        for requirement in sorted(self.requirements, key=lambda each: each.level):
            for event in requirement.events:
                origins[event] = requirement.level
        return origins

    def per_failure_mode(self, of_variable: Sequence[int]) -> list[int]:
        return [int(of_variable[variable]) for variable in self.variable_of]

    def cost(self, levels: Sequence[int]) -> Fraction:
        """The cost of a level for each failure mode. An item is paid for at its highest."""
        numerators: dict[int, int] = defaultdict(int)  # Adding fractions one by one is slow.
        for item in self.items:
            price = item.costs[max(map(levels.__getitem__, item.events))]
            numerators[price.denominator] += price.numerator
        return sum((Fraction(total, over) for over, total in numerators.items()), Fraction())

    def cost_by_name(self, levels: Mapping[str, Asil]) -> float:
        return plain_number(self.cost([levels[name] for name in self.names]))

    def achieved(self, cut_set: Iterable[int], levels: Sequence[int]) -> int:
        """What the levels in a cut set add up to."""
        return achieved(cut_set, self.group_of, levels.__getitem__)

    def _classes(self, kind: type[Constraint]) -> list[int]:
        joined: nx.utils.UnionFind[int] = nx.utils.UnionFind()
        ties = [each.events for each in self.constraints if isinstance(each, kind)]
        for events in (*ties, *(item.events for item in self.items)):
            if len(events) > 1:
                joined.union(*events)
        numbers: dict[int, int] = {}
        return [numbers.setdefault(joined[event], len(numbers)) for event in range(len(self.names))]
