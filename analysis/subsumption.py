"""Minimal cut sets of logic with negation, which oxidd has no operation for (Rauzy 1993)."""

import sys
from array import array

from .budget import Budget
from .cut_sets import EMPTY_SET, FIRST_NODE, NO_SET, CutSets, Node
from .decision_diagrams import Diagram, DiagramLevel

_BELOW_ALL = sys.maxsize
_NODES_BETWEEN_CHECKS = 1024


def minimal_models(function: Diagram, budget: Budget) -> Diagram:
    """The least sets of variables that make a function true when all others are false.

    A set needs the top variable only if it contains none of the sets that do without it.
    """
    families = _Families(budget)
    sets = [NO_SET, EMPTY_SET, *[NO_SET] * function.size]
    for level in function.levels:
        for node, high, low in level.triples():
            needing = families.without_supersets(sets[high], sets[low])
            sets[node] = families.node(level.variable, needing, sets[low])
    return families.diagram(sets[function.root])


class _Families:
    """A zero-suppressed diagram of families in which no set contains another."""

    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._nodes: list[Node] = [(_BELOW_ALL, NO_SET, NO_SET)] * FIRST_NODE
        self._numbers: dict[Node, int] = {}
        self._results: dict[int, int] = {}
        self._until_check = _NODES_BETWEEN_CHECKS

    def node(self, variable: int, high: int, low: int) -> int:
        self._until_check -= 1
        if not self._until_check:
            self._check_budget()
        if high == NO_SET:
            return low
        number = self._numbers.setdefault(node := (variable, high, low), len(self._nodes))
        if number == len(self._nodes):
            self._nodes.append(node)
        return number

    def without_supersets(self, family: int, subsets: int) -> int:
        """The sets of `family` that contain none of `subsets`."""
        nodes, results = self._nodes, self._results
        pending: list[tuple[int, int]] = []

        def known(family: int, subsets: int) -> int | None:
            """The result, or else None once it is on the stack."""
            if subsets == EMPTY_SET:
                return NO_SET
            if family < FIRST_NODE:
                return family
            variable = nodes[family][0]
            while nodes[subsets][0] < variable:
                subsets = nodes[subsets][2]
            if subsets == NO_SET:
                return family
            if subsets == family:
                return NO_SET
            if (result := results.get(family << 32 | subsets)) is None:
                pending.append((family, subsets))
            return result

        if (result := known(family, subsets)) is not None:
            return result
        while pending:
            family, subsets = pending[-1]
            variable, high, low = nodes[family]
            rest, with_variable = subsets, NO_SET
            if nodes[subsets][0] == variable:
                _, with_variable, rest = nodes[subsets]
            if (
                (kept := known(high, with_variable)) is not None
                and (kept := known(kept, rest)) is not None
                and (kept_low := known(low, rest)) is not None
            ):
                result = results[family << 32 | subsets] = self.node(variable, kept, kept_low)
                pending.pop()
        assert result is not None
        return result

    def diagram(self, root: int) -> Diagram:
        self._results.clear()
        self._numbers.clear()
        as_factors = [(~variable, high, low) for variable, high, low in self._nodes[FIRST_NODE:]]
        used = CutSets.reachable(as_factors, root)
        levels: dict[int, tuple[array[int], array[int]]] = {}
        for node, (factor, high, low) in enumerate(used.nodes, FIRST_NODE):
            numbers, children = levels.setdefault(~factor, (array("i"), array("i")))
            numbers.append(node)
            children.extend((high, low))
        bottom_up = [DiagramLevel(variable, *levels[variable]) for variable in sorted(levels)[::-1]]
        return Diagram(bottom_up, used.root, FIRST_NODE + len(used.nodes))

    def _check_budget(self) -> None:
        self._until_check = _NODES_BETWEEN_CHECKS
        self._budget.check_time()
        if 3 * len(self._nodes) + len(self._results) > self._budget.table_entries:
            raise self._budget.out_of_memory()
