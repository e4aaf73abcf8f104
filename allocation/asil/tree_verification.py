"""Check levels against the unreduced fault tree, with no help from the cut set engine or a solver.

`ShortfallFormula` is satisfiable exactly if the levels are invalid. It is also what a proof file
holds. `undecided` first settles the plain cases, which are most, in one pass over the gates.
"""

import functools
import itertools
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

from ...analysis.failure_logic import FailureLogic
from ...analysis.fault_graph import ALWAYS, NEVER, FaultGraph
from ...analysis.satisfiability import Clause, Satisfier
from ...metamodel.expressions import Operator


class ShortfallFormula:
    """Clauses that say: the hazard occurs, and the levels of what has failed add up to too little.

    The first variables are the tree's `events`. Every other is defined as an AND of earlier literals.
    """

    def __init__(
        self, logic: FailureLogic, required: int, levels: Sequence[int], group_of: Sequence[int]
    ) -> None:
        graph, gates = logic.graph, logic.graph.gates_below([logic.top])
        self.events = graph.events_below([logic.top])
        self.variable_count = len(self.events)
        self.clauses: list[Clause] = []
        self._logic = logic
        self._failures = [event for event in self.events if event < logic.failure_count]
        self._true = self._all_of([])

        literals = {ALWAYS: self._true, NEVER: -self._true}
        literals |= {event: variable for variable, event in enumerate(self.events, 1)}
        for gate in gates:
            operator, operands, threshold = graph.gates[gate]
            literals[gate] = self._gate(operator, [literals[each] for each in operands], threshold)
        self.clauses.append([literals[logic.top]])

        # A group adds one to the sum for each level that one of its failed members reaches.
        reaching = defaultdict(list)
        for event in self._failures:
            if levels[event] >= required:
                self.clauses.append([-literals[event]])
            else:
                for level in range(levels[event]):
                    reaching[group_of[event], level].append(literals[event])
        units = [self._any_of(members) for members in reaching.values()]
        self.clauses.append([-self._at_least(required, units)])

    def cut_sets(self) -> Iterator[tuple[int, ...]]:
        """The minimal cut sets that fall short, in no order."""
        satisfier = Satisfier(len(self._failures), self.clauses, self._logic.limits)
        for model in satisfier.minimal_models():
            yield tuple(self._failures[variable - 1] for variable in model)

    def falls_short(self, cut_set: Collection[int]) -> bool:
        """Whether just these failure modes can cause the hazard, and add up to too little."""
        state = (at if event in cut_set else -at for at, event in enumerate(self._failures, 1))
        return self._satisfier.any_model(state) is not None

    @functools.cached_property
    def _satisfier(self) -> Satisfier:
        return Satisfier(0, self.clauses, self._logic.limits)

    def _gate(self, operator: Operator, inputs: list[int], threshold: int) -> int:
        match operator:
            case Operator.AND:
                return self._all_of(inputs)
            case Operator.OR:
                return self._any_of(inputs)
            case Operator.NOT:
                return -inputs[0]
            case Operator.XOR:
                return functools.reduce(self._one_of_two, inputs)
            case Operator.ATLEAST:
                return self._at_least(threshold, inputs)

    def _all_of(self, inputs: list[int]) -> int:
        if len(inputs) == 1:
            return inputs[0]
        self.variable_count += 1
        output = self.variable_count
        self.clauses += ([-output, each] for each in inputs)
        self.clauses.append([output, *(-each for each in inputs)])
        return output

    def _any_of(self, inputs: list[int]) -> int:
        return -self._all_of([-each for each in inputs])

    def _one_of_two(self, first: int, second: int) -> int:
        return self._all_of([self._any_of([first, second]), -self._all_of([first, second])])

    def _at_least(self, threshold: int, inputs: list[int]) -> int:
        reached = [self._true] + [-self._true] * threshold
        for each in inputs:
            reached[1:] = [
                self._any_of([already, self._all_of([one_fewer, each])])
                for one_fewer, already in itertools.pairwise(reached)
            ]
        return reached[threshold]


def undecided(
    graph: FaultGraph,
    tops: list[int],
    required: int,
    levels: Sequence[int],
    group_of: Sequence[int],
) -> set[int]:
    """The tops for which a simple lower bound does not show that every cut set reaches `required`.

    A gate that needs k inputs gets the sum of its k lowest if no two inputs rest on the same group,
    and otherwise the k-th lowest. A negation, like a condition, gets nothing.
    """
    least, rests_on = {ALWAYS: 0, NEVER: required}, defaultdict[int, int](int)
    bits: dict[int, int] = {}

    def least_of(node: int) -> int:
        if node not in least:
            least[node] = levels[node] if node < len(levels) else 0
            if 0 < least[node] < required:
                rests_on[node] = bits.setdefault(group_of[node], 1 << len(bits))
        return least[node]

    for gate in graph.gates_below(tops):
        operator, operands, threshold = graph.gates[gate]
        if operator in (Operator.NOT, Operator.XOR):
            least[gate] = 0
            continue
        needed = {Operator.OR: 1, Operator.AND: len(operands)}.get(operator, threshold)
        short = [each for each in operands if least_of(each) < required]
        if len(short) < needed:
            least[gate] = required
            continue
        groups = shared = 0
        for each in short:
            shared |= groups & rests_on[each]
            groups |= rests_on[each]
        lowest = sorted(least[each] for each in short)[:needed]
        least[gate] = lowest[-1] if shared else sum(lowest)
        if least[gate] < required:
            rests_on[gate] = groups
    return {top for top in tops if least_of(top) < required}
