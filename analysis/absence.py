"""The fault trees of a variant that lacks some parts.

A part that is absent protects nothing, and causes nothing. It is given a failure that fails all its
outputs. Its events are then struck from the minimal cut sets, and a set that is left with no failure
is discarded. So `a AND b` and `a OR b` both become `a`. Taking the part as one that never fails would
instead give the only channel that is left no level at all.
"""

import itertools
from collections import defaultdict
from collections.abc import Callable, Collection, Sequence

from ..metamodel.expressions import Operator
from ..metamodel.safety import Hazard
from .engine import Engine
from .resources.limits import Limits
from .synthesis.fault_trees import FaultTrees
from .trees.cut_sets import CutSets
from .trees.failure_logic import FailureLogic
from .trees.fault_graph import ALWAYS, NEVER, FaultGraph

_HAS_ABSENT, _HAS_FAILURE = 1, 2


def without_absent_parts(
    trees: FaultTrees, hazards: Sequence[Hazard], conditions: Collection[int], engine: Engine
) -> FaultTrees:
    """The trees with the events of absent parts struck out. They keep their gates where they can."""
    if not trees.absent:
        return trees
    striking = _Striking(trees, conditions, engine)
    struck = {
        top: striking.struck(top) for top in dict.fromkeys([*trees.tops, *trees.expanded_tops])
    }
    labels, named = dict[int, str](), dict[str, int]()
    for copies in reversed(striking.copies):
        labels |= {copies[at]: name for at, name in reversed(trees.labels.items()) if at in copies}
        named |= {name: copies[at] for name, at in trees.named.items() if at in copies}
    return trees._replace(
        graph=striking.graph,
        tops=[struck[each] for each in trees.tops],
        expanded_tops=[struck[each] for each in trees.expanded_tops],
        labels={at: name for at, name in labels.items() if at in striking.graph.gates},
        named={name: at for name, at in trees.named.items() if at < trees.absent.start} | named,
        absent=range(0),
        bereft={each: striking.bereft[top] for each, top in zip(hazards, trees.tops, strict=True)},
    )


class _Striking:
    """Copies trees to a graph that has no events of absent parts."""

    def __init__(self, trees: FaultTrees, conditions: Collection[int], engine: Engine) -> None:
        self._whole, self._absent = trees.graph, trees.absent
        self._conditions, self._engine = conditions, engine
        self.graph = FaultGraph(trees.absent.start)
        self.copies: list[dict[int, int]] = []
        """What each copying made of the gates. In the first, no absent event occurs."""
        self._copy([*trees.tops, *trees.expanded_tops], lambda _: NEVER)
        self.bereft: dict[int, frozenset[int]] = defaultdict(frozenset)
        """For each top, the events that may share a cut set with an absent one."""
        self._touched = set(trees.absent)
        for gate, (_, operands, _) in self._whole.gates.items():
            if not self._touched.isdisjoint(operands):
                self._touched.add(gate)

    def struck(self, top: int) -> int:
        """The top of a tree whose minimal cut sets are those of `top` without the absent events."""
        intact = self.copies[0][top]
        if top not in self._touched:
            return intact
        if self._whole.is_coherent(top):
            emptied = self._sets_without_failure(top)
            alone = {event for (event,) in emptied.of_order(1) if event in self._absent}
            if emptied.count == len(alone):  # Any other absent event needs a failure beside it.
                struck = self._copy([top], lambda event: NEVER if event in alone else ALWAYS)[top]
                if struck != intact:
                    self.bereft[top] = self._partners(top, set(self._absent) - alone)
                return struck
        shortened = self._shortened(self._engine.solve(self._whole, top)[0])
        self.bereft[top] = frozenset(self.graph.events_below([shortened]))
        return self.graph.add(Operator.OR, (intact, shortened))

    def _partners(self, top: int, events: Collection[int]) -> frozenset[int]:
        """The events that share a cut set with any of these, within the branches that hold them."""
        graph, reached, branches = self._whole, {top}, []
        for gate in reversed(graph.gates_below([top])):
            if gate in reached and gate in self._touched:
                if graph.gates[gate].operator is Operator.OR:
                    reached.update(graph.gates[gate].operands)
                else:
                    branches.append(gate)
        top = graph.add(Operator.OR, branches)
        if solved := self._engine.solve_hazard_if_cheap(graph, top, "a variant"):
            companions = solved.cut_sets.companions(events.__contains__)[1]
        else:
            companions = FailureLogic(graph, top, graph.event_count, Limits()).companions(
                events.__contains__
            )
        return frozenset(each for each, meets in companions.items() if meets)

    def _copy(self, tops: list[int], absent: Callable[[int], int]) -> dict[int, int]:
        self.copies.append(
            self._whole.copies_in(
                self.graph, tops, lambda event: absent(event) if event in self._absent else event
            )
        )
        return self.copies[-1]

    def _sets_without_failure(self, top: int) -> CutSets:
        """The minimal cut sets that hold only absent events and conditions."""
        graph = FaultGraph(self._whole.event_count)
        (rest,) = self._whole.copy_to(
            graph, [top], lambda at: at if at in self._absent or at in self._conditions else NEVER
        )
        return self._engine.solve(graph, rest)[0]

    def _shortened(self, family: CutSets) -> int:
        """A tree of the sets that hold both an absent event and a failure, without the absent ones."""
        add = self.graph.add

        # Each value sorts a node's sets by what they hold, and has a gate for each sort.
        def event(number: int) -> dict[int, int]:
            if number in self._absent:
                return {_HAS_ABSENT: ALWAYS}
            return {0 if number in self._conditions else _HAS_FAILURE: number}

        def node(
            factor: dict[int, int], high: dict[int, int], low: dict[int, int]
        ) -> dict[int, int]:
            gates = dict(low)
            for first, second in itertools.product(factor, high):
                both = add(Operator.AND, (factor[first], high[second]))
                gates[first | second] = add(Operator.OR, (both, gates.get(first | second, NEVER)))
            return gates

        sorts = family.fold({}, {0: ALWAYS}, event, node)[family.root]
        return sorts.get(_HAS_ABSENT | _HAS_FAILURE, NEVER)
