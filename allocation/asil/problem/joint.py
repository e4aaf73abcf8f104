"""One allocation problem for all variants of a product line.

A part is developed once, so failure modes of one name have one level, and are paid for once. Each
variant adds its requirements and constraints, and those that are the same in several are stated once.

Dependence is not shared: two parts may have one host in one variant, and two in another. So a failure
mode has an event for each dependent group that it is in, and those events must have equal levels.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import replace
from fractions import Fraction

import networkx as nx

from ....analysis.results import Analysis, HazardAnalysis
from ....analysis.trees.failure_logic import FailureLogic
from ....analysis.trees.fault_graph import FaultGraph
from ....documents.variants import Variants, holders, named_in
from ....metamodel.safety import Asil
from .definition import AllocationProblem, Constraint, EqualLevels, Item, Requirement

_Group = frozenset[tuple[str, ...]]
"""Failure modes that depend on each other, as the names in each of their items."""


class JointProblem:
    """The problem of a product line, and which of its parts each variant demands."""

    def __init__(self, analysis: Analysis, problems: Mapping[str, AllocationProblem]) -> None:
        self._problems = problems
        keys = {name: _event_keys(each) for name, each in problems.items()}
        distinct = dict.fromkeys(key for own in keys.values() for key in own)
        numbers = {key: at for at, key in enumerate(sorted(distinct, key=lambda key: key[0]))}
        names = [name for name, _ in numbers]
        variants = analysis.variants
        conditions = sorted(
            {name for each in variants.values() for name in each.architecture.conditions}
        )
        self.event_names = [*names, *conditions]
        of_condition = {name: at for at, name in enumerate(conditions, len(names))}
        self.events = {
            name: [
                *(numbers[key] for key in own),
                *(of_condition[each] for each in variants[name].architecture.conditions),
            ]
            for name, own in keys.items()
        }
        """For each variant, the number that each of its basic events has here."""
        self._graph = FaultGraph(len(self.event_names))
        self._failure_count = len(names)
        self.hazards: dict[Requirement, dict[str, HazardAnalysis]] = {}
        """Each requirement, with its hazard in each variant that has it."""
        self.logic: dict[Requirement, FailureLogic] = {}
        self._add_requirements(variants)
        self.constraints: dict[Constraint, Variants] = dict(self._constraints())
        """Each constraint of the engineer, with the variants that have it."""
        items, ties = self._items(names)
        self.problem = AllocationProblem(
            names=names,
            graph=self._graph,
            requirements=list(self.hazards),
            items=items,
            constraints=[*self.constraints, *ties],
            previous=self._previous(),
        )

    def _add_requirements(self, variants: Mapping[str, Analysis]) -> None:
        first: dict[Hashable, tuple[Requirement, FailureLogic]] = {}
        hazards: dict[Hashable, dict[str, HazardAnalysis]] = defaultdict(dict)
        for name, problem in self._problems.items():
            event, own = self.events[name].__getitem__, variants[name].hazards
            tops = [each.top for each in problem.requirements if each.top is not None]
            copies = problem.graph.copies_in(
                self._graph, [*tops, *(each.logic.top for each in own)], event
            )
            for each, hazard in zip(problem.requirements, own, strict=True):
                top, events = copies[hazard.logic.top], frozenset(map(event, each.events))
                key: Hashable = each.hazard, each.level, top, events
                hazards[key][name] = hazard
                if key in first:
                    continue
                logic = replace(
                    hazard.logic, graph=self._graph, top=top, failure_count=self._failure_count
                )
                requirement = replace(
                    each,
                    cut_sets=each.cut_sets and each.cut_sets.renumbered(event),
                    top=None if each.top is None else copies[each.top],
                    events=events,
                    logic=each.logic and logic,
                )
                first[key] = requirement, logic
        for key, (each, logic) in first.items():
            each = replace(each, hazard=named_in(each.hazard, hazards[key], variants))
            self.hazards[each], self.logic[each] = hazards[key], logic

    def _constraints(self) -> Iterator[tuple[Constraint, Variants]]:
        renumbered = {
            name: [
                replace(each, events=self._numbers(name, each.events)) for each in own.constraints
            ]
            for name, own in self._problems.items()
        }
        for each, names in holders(renumbered).items():
            yield replace(each, description=named_in(each.description, names, renumbered)), names

    def _items(self, names: list[str]) -> tuple[list[Item], list[Constraint]]:
        """The items, and the constraints that make those with a failure mode in common one part.

        The first of such items carries the cost, which is the highest that any variant gives it.
        """
        items: dict[tuple[int, ...], list[Item]] = defaultdict(list)
        for name, problem in self._problems.items():
            for each in problem.items:
                items[self._numbers(name, each.events)].append(each)
        joined: nx.utils.UnionFind[str] = nx.utils.UnionFind()
        for events in items:
            joined.union(*(names[each] for each in events))
        parts: dict[str, list[tuple[int, ...]]] = defaultdict(list)
        for events in sorted(items):
            parts[joined[names[events[0]]]].append(events)
        found, ties, free = list[Item](), list[Constraint](), (Fraction(),) * len(Asil)
        for first, *copies in parts.values():
            name, costs = items[first][0].name, items[first][0].costs
            for other in (each.costs for events in (first, *copies) for each in items[events]):
                costs = costs if other is costs or other == costs else tuple(map(max, costs, other))
            found += [Item(name, first, costs), *(Item(name, each, free) for each in copies)]
            if copies:
                events = tuple(each[0] for each in (first, *copies))
                ties.append(EqualLevels(f"{name} is one part in all variants", None, events))
        return found, ties

    def _previous(self) -> list[Asil | None]:
        previous: list[Asil | None] = [None] * self._failure_count
        for name, problem in self._problems.items():
            for event, level in zip(self.events[name], problem.previous, strict=False):
                if level is not None:
                    previous[event] = max(level, previous[event] or Asil.QM)
        return previous

    def _numbers(self, variant: str, events: tuple[int, ...]) -> tuple[int, ...]:
        return tuple(map(self.events[variant].__getitem__, events))


def _event_keys(problem: AllocationProblem) -> list[tuple[str, _Group]]:
    """What tells each event of a variant from those of others: its name and its dependent group."""
    members: dict[int, list[tuple[str, ...]]] = defaultdict(list)
    for item in problem.items:
        members[problem.group_of[item.events[0]]].append(
            tuple(problem.names[each] for each in item.events)
        )
    groups = {number: frozenset(each) for number, each in members.items()}
    return [
        (name, groups[number]) for name, number in zip(problem.names, problem.group_of, strict=True)
    ]
