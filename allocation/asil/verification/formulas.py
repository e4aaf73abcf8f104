"""Check levels against the unreduced fault tree, with no help from the cut set engine or a solver.

`ShortfallFormula` is satisfiable exactly if the levels are invalid. It is also what a proof file
holds.
"""

import functools
import itertools
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

from ....analysis.trees.failure_logic import FailureLogic
from ....analysis.trees.fault_graph import ALWAYS, NEVER
from ....analysis.trees.satisfiability import Clause, Satisfier
from ....metamodel.expressions import Operator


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
