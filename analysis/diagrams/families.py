"""An algebra of families of sets, on a zero-suppressed diagram (Rauzy 1993).

oxidd has such diagrams, but neither the product of two families nor the removal of supersets.
"""

import contextlib
import itertools
import math
import sys
import threading
from array import array
from collections import defaultdict
from collections.abc import Iterator

from ..trees.cut_sets import EMPTY_SET, FIRST_NODE, NO_SET, CutSets, Node
from .budget import Budget
from .decision_diagrams import Diagram

_BELOW_ALL = sys.maxsize
_STEPS_BETWEEN_CHECKS = 1024
_RECURSION_LIMIT_LOCK = threading.Lock()


class Families:
    """Families in which no set contains another. Each is a number, and equal ones have the same.

    The members of the sets are literals: `2 * v` says that variable `v` is true, and `2 * v + 1` that
    it is false. A family stands for the OR of its sets, and a set for the AND of its literals.
    """

    def __init__(self, budget: Budget, most_steps: float = math.inf) -> None:
        self._budget, self._most_steps = budget, most_steps
        self._nodes: list[Node] = [(_BELOW_ALL, NO_SET, NO_SET)] * FIRST_NODE
        self._numbers: dict[Node, int] = {}
        self._unions: dict[int, int] = {}
        self._products: dict[int, int] = {}
        self._remainders: dict[int, int] = {}
        self._steps = 0

    def node(self, literal: int, high: int, low: int) -> int:
        """The sets of `high`, each with the literal added, and those of `low`."""
        self._steps += 1
        if not self._steps % _STEPS_BETWEEN_CHECKS:
            self._check_budget()
        if high == NO_SET:
            return low
        number = self._numbers.setdefault(node := (literal, high, low), len(self._nodes))
        if number == len(self._nodes):
            self._nodes.append(node)
        return number

    def minimal_node(self, literal: int, high: int, low: int) -> int:
        """Like `node`, but without the sets that contain a set of `low`."""
        return self.node(literal, self.without_supersets(high, low), low)

    def first_literal(self, family: int) -> int:
        return self._nodes[family][0]

    def without_supersets(self, family: int, subsets: int) -> int:
        """The sets of `family` that contain none of `subsets`."""
        if subsets == EMPTY_SET:
            return NO_SET
        if family < FIRST_NODE or subsets == NO_SET:
            return family
        nodes = self._nodes
        literal, high, low = nodes[family]
        other, other_high, other_low = nodes[subsets]
        while other < literal:
            subsets = other_low
            other, other_high, other_low = nodes[subsets]
        if subsets == NO_SET:
            return family
        if subsets == family:
            return NO_SET
        if (result := self._remainders.get(key := family << 32 | subsets)) is None:
            if other == literal:
                high, subsets = self.without_supersets(high, other_high), other_low
            result = self._remainders[key] = self.node(
                literal, self.without_supersets(high, subsets), self.without_supersets(low, subsets)
            )
        return result

    def union(self, first: int, second: int) -> int:
        """The minimal sets of the OR of two families."""
        if first > second:
            first, second = second, first
        if first in (NO_SET, second):
            return second
        if first == EMPTY_SET:
            return first
        if (result := self._unions.get(key := first << 32 | second)) is None:
            literal, high, low, other_high, other_low = self._split(first, second)
            high, low = self.union(high, other_high), self.union(low, other_low)
            result = self._unions[key] = self.minimal_node(literal, high, low)
        return result

    def product(self, first: int, second: int) -> int:
        """The minimal sets of the AND of two families, without those that contradict themselves.

        A set that contains one of the other family is in the result as it is. Redundant channels
        share most of their sets, so multiplying only the rest saves most of the work.
        """
        own, others = self.without_supersets(first, second), self.without_supersets(second, first)
        common = self.union(
            self.without_supersets(first, own), self.without_supersets(second, others)
        )
        return self.union(common, self._multiplied(own, others))

    def _multiplied(self, first: int, second: int) -> int:
        if first > second:
            first, second = second, first
        if first in (EMPTY_SET, second):
            return second
        if first == NO_SET:
            return first
        if (result := self._products.get(key := first << 32 | second)) is None:
            literal, high, low, other_high, other_low = self._split(first, second)
            neither = self._multiplied(low, other_low)
            some = self.union(
                self._multiplied(high, self.union(other_high, other_low)),
                self._multiplied(low, other_high),
            )
            following, _, consistent = self._nodes[some]
            if following == literal ^ 1:
                some = consistent
            result = self._products[key] = self.minimal_node(literal, some, neither)
        return result

    def minimal_models(self, function: Diagram) -> Diagram:
        """From a BDD, the least sets of variables that make it true when all others are false.

        A set needs the top variable only if it contains none of the sets that do without it.
        """
        sets = [NO_SET, EMPTY_SET, *[NO_SET] * function.size]
        for node, variable, high, low in function.nodes():
            sets[node] = self.minimal_node(2 * variable, sets[high], sets[low])
        return _over_variables(self.diagram(sets[function.root]))

    def without_negations(self, literals: Diagram) -> Diagram:
        """From the diagram of a family, its minimal sets once negated variables are dropped."""
        if not any(literal % 2 for literal in literals.variables):
            return _over_variables(literals)
        sets = [NO_SET, EMPTY_SET, *[NO_SET] * literals.size]
        for node, literal, high, low in literals.nodes():
            sets[node] = (
                self.union(sets[high], sets[low])
                if literal % 2
                else self.minimal_node(literal, sets[high], sets[low])
            )
        return _over_variables(self.diagram(sets[literals.root]))

    def diagram(self, root: int) -> Diagram:
        """Extract one family as a diagram, with a level for each literal. Caches are cleared for room."""
        for results in (self._unions, self._products, self._remainders):
            results.clear()
        as_factors = [(~literal, high, low) for literal, high, low in self._nodes[FIRST_NODE:]]
        used = CutSets.reachable(as_factors, root)
        levels: dict[int, array[int]] = defaultdict(lambda: array("i"))
        for node, (factor, high, low) in enumerate(used.nodes, FIRST_NODE):
            levels[~factor].extend((node, ~factor, high, low))
        bottom_up = (levels[literal] for literal in sorted(levels, reverse=True))
        return Diagram(array("i", itertools.chain.from_iterable(bottom_up)), used.root)

    def _split(self, first: int, second: int) -> tuple[int, int, int, int, int]:
        """The first literal of two families, and the sets of each with it and without it."""
        literal, high, low = self._nodes[first]
        other, other_high, other_low = self._nodes[second]
        if literal < other:
            return literal, high, low, NO_SET, second
        if other < literal:
            return other, other_high, other_low, NO_SET, first
        return literal, high, low, other_high, other_low

    def _check_budget(self) -> None:
        self._budget.check_time()
        results = len(self._unions) + len(self._products) + len(self._remainders)
        if (
            self._steps > self._most_steps
            or 3 * len(self._nodes) + results > self._budget.table_entries
        ):
            raise self._budget.out_of_memory()


def _over_variables(literals: Diagram) -> Diagram:
    """A family with no negation, with a level for each variable in place of its literal."""
    table = array("i", literals.table)
    table[1::4] = array("i", (literal // 2 for literal in table[1::4]))
    return Diagram(table, literals.root)


@contextlib.contextmanager
def families_over(
    variables: int, budget: Budget, most_steps: float = math.inf
) -> Iterator[Families]:
    """An empty table of families. While it is in use, Python may recurse once for each literal.

    Calls from Python to Python take no room on the thread's stack, so this is safe at any depth.
    """
    _raise_recursion_limit(2 * variables)
    try:
        yield Families(budget, most_steps)
    finally:
        _raise_recursion_limit(-2 * variables)


def _raise_recursion_limit(frames: int) -> None:
    with _RECURSION_LIMIT_LOCK:
        sys.setrecursionlimit(sys.getrecursionlimit() + frames)
