"""What a fault tree can tell of its cut sets when those are too many, or too hard, to compute.

The highest level is 4, so a cut set that falls short of a level has at most three members above QM.
A SAT solver finds such a set, or shows that there is none, from the gates alone.
"""

import functools
import itertools
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace

from ...metamodel.expressions import Operator
from ..resources.limits import Limits
from .cut_sets import Events
from .fault_graph import NEVER, FaultGraph
from .normal_form import negation_normal_form
from .satisfiability import Clause, Satisfier


@dataclass(frozen=True, eq=False)
class FailureLogic:
    """A tree, read as the minimal sets of failure modes that cause it under some conditions."""

    graph: FaultGraph
    top: int
    failure_count: int
    """The graph's events below this number are failure modes, and the others are conditions."""
    limits: Limits

    @functools.cached_property
    def events(self) -> frozenset[int]:
        """The failure modes that can help to cause it: those in its cut sets, and perhaps more."""
        graph, top = self._normal_form
        nodes = {top}.union(*(graph.gates[gate].operands for gate in self._positive_gates))
        return frozenset(node for node in nodes if 0 <= node < self.failure_count)

    @functools.cached_property
    def single_points(self) -> frozenset[int]:
        """The failure modes that are a cut set alone, or with conditions only."""
        return frozenset(itertools.chain(*self.cut_sets_below(2, lambda _: 1, lambda each: each)))

    @functools.cached_property
    def can_occur(self) -> bool:
        if self.graph.is_coherent(self.top):
            return self.top != NEVER
        return Satisfier(0, self._clauses[0], self.limits).any_model() is not None

    def substituted(self, event: Callable[[int], int]) -> "FailureLogic":
        """The tree with another event, ALWAYS or NEVER in the place of each failure mode."""
        graph, count = FaultGraph(self.graph.event_count), self.failure_count
        (top,) = self.graph.copy_to(
            graph, [self.top], lambda each: event(each) if each < count else each
        )
        return replace(self, graph=graph, top=top)

    def companions(self, mask: Callable[[int], int]) -> dict[int, int]:
        """For each event, the OR of the `mask` of those that may share a cut set with it.

        These are the events that it meets at a gate which needs several inputs, so none is missed.
        """
        graph, _ = self._normal_form
        within = defaultdict(int, {event: mask(event) for event in self.events})
        around: dict[int, int] = defaultdict(int)
        for gate in self._positive_gates:
            for operand in graph.gates[gate].operands:
                within[gate] |= within[operand]
        for gate in reversed(self._positive_gates):
            operator, operands, _ = graph.gates[gate]
            for in_turn in (operands, reversed(operands)):
                beside = around[gate]
                for operand in in_turn:
                    around[operand] |= beside
                    if operator is not Operator.OR:
                        beside |= within[operand]
        return {event: around[event] for event in sorted(self.events)}

    def listed(self) -> list[Events]:
        """All the cut sets, in no order. Each takes a search, so this is for tiny trees."""
        return list(self.cut_sets_below(1, lambda _: 0, lambda each: each))

    def cut_sets_below(
        self,
        required: int,
        level_of: Callable[[int], int],
        group_of: Callable[[int], int],
        most_uses: int | None = None,
    ) -> Iterator[Events]:
        """The minimal cut sets that add up to less than `required`, where a group counts once.

        With `most_uses`, only a selection in which no event occurs more often, which spreads it over
        the tree. That is empty only if there is no such cut set at all.
        """
        events, (clauses, last) = sorted(self.events), self._clauses
        groups = defaultdict(list)
        for variable, event in enumerate(events, 1):
            if level := level_of(event):
                groups[group_of(event)].append((variable, level))
        counter = _sum_below(required, groups.values(), last)
        satisfier = Satisfier(len(events), itertools.chain(counter, clauses), self.limits)
        uses: Counter[int] = Counter()
        for model in satisfier.minimal_models():
            yield tuple(events[variable - 1] for variable in model)
            uses.update(model)
            for variable in model:
                if uses[variable] == most_uses:
                    satisfier.require([-variable])

    @functools.cached_property
    def _normal_form(self) -> tuple[FaultGraph, int]:
        return negation_normal_form(self.graph, self.top)

    @functools.cached_property
    def _positive_gates(self) -> list[int]:
        graph, top = self._normal_form
        gates = graph.gates_below([top])
        return [gate for gate in gates if graph.gates[gate].operator is not Operator.NOT]

    @functools.cached_property
    def _clauses(self) -> tuple[list[Clause], int]:
        """The clauses that say that the top holds, and their last variable. The `events` come first."""
        graph, top = self._normal_form
        if top < 0:
            return [[1], [-1]] if top == NEVER else [[1]], 1
        fresh = itertools.count(1)
        literals: dict[int, int] = defaultdict(fresh.__next__)
        literals |= {event: next(fresh) for event in sorted(self.events)}
        clauses: list[Clause] = []
        for gate in graph.gates_below([top]):
            operator, operands, _ = graph.gates[gate]
            inputs = [literals[each] for each in operands]
            if operator is Operator.NOT:
                literals[gate] = -inputs[0]
            elif operator is Operator.OR:
                clauses.append([-literals[gate], *inputs])
            else:
                clauses += ([-literals[gate], each] for each in inputs)
        return [[literals[top]], *clauses], next(fresh) - 1


def _sum_below(
    required: int, groups: Iterable[list[tuple[int, int]]], last: int
) -> Iterator[Clause]:
    """Clauses that say that the highest true level of each group adds up to less than `required`.

    A group is a list of variables with their levels. Each group gets new variables, numbered on from
    `last`, for "the sum so far has reached 1, 2 or 3". Its members all add to the sum before the group,
    so only the highest has an effect.
    """
    before: dict[int, Clause] = {0: []}  # For each sum, the literals that deny it.
    for members in groups:
        yield from ([-variable] for variable, level in members if level >= required)
        if not (light := [(variable, level) for variable, level in members if level < required]):
            continue
        after = {total: last + total for total in range(1, required)}
        last += len(after)
        for total, unless in before.items():
            if total:
                yield [*unless, after[total]]
            for variable, level in light:
                yield [
                    *unless,
                    -variable,
                    *([after[total + level]] if total + level in after else []),
                ]
        before = {0: []} | {total: [-variable] for total, variable in after.items()}
