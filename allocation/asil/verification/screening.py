"""A quick test on the tree that clears most hazards, so that only the others need a SAT solver.

From the leaves up, each gate gets the ways in which it can occur for less than the required level.
A failure mode at level k holds the first k units of its dependent group, and a way is the units that
it takes, so their number is its sum. Valid levels leave few ways, and none at the top.
"""

import functools
from collections.abc import Sequence

from ....analysis.trees.fault_graph import ALWAYS, NEVER, FaultGraph
from ....metamodel.expressions import Operator
from ....metamodel.safety import Asil

_Ways = frozenset[frozenset[int]]

_NO_WAY: _Ways = frozenset()
_FOR_NOTHING: _Ways = frozenset([frozenset()])
"""This is also the safe answer for a negation, and for a gate whose ways are too many to follow."""
_MOST_WAYS = 20_000
_UNITS_PER_GROUP = len(Asil)


def undecided(
    graph: FaultGraph,
    tops: list[int],
    required: int,
    levels: Sequence[int],
    group_of: Sequence[int],
) -> set[int]:
    """The tops that may have a cut set whose levels add up to less than `required`."""
    ways = {ALWAYS: _FOR_NOTHING, NEVER: _NO_WAY}

    def ways_of(node: int) -> _Ways:
        if node in ways:
            return ways[node]
        if node >= len(levels):  # A condition.
            return _FOR_NOTHING
        if levels[node] >= required:
            return _NO_WAY
        first = _UNITS_PER_GROUP * group_of[node]
        units = frozenset(range(first, first + levels[node]))
        return frozenset([units])

    both = functools.partial(_both, required)
    for gate in graph.gates_below(tops):
        operator, operands, threshold = graph.gates[gate]
        inputs = list(map(ways_of, operands))
        if operator is Operator.OR:
            ways[gate] = _either(*inputs)
        elif operator is Operator.AND:
            ways[gate] = functools.reduce(both, sorted(inputs, key=len))
        elif operator is Operator.ATLEAST:
            reached = [_FOR_NOTHING] + [_NO_WAY] * threshold
            for each in filter(None, inputs):
                for count in range(threshold, 0, -1):
                    reached[count] = _either(reached[count], both(reached[count - 1], each))
            ways[gate] = reached[threshold]
        else:
            ways[gate] = _FOR_NOTHING
    return {top for top in tops if ways_of(top)}


def _either(*inputs: _Ways) -> _Ways:
    if _FOR_NOTHING in inputs or sum(map(len, inputs)) > _MOST_WAYS:
        return _FOR_NOTHING
    return _NO_WAY.union(*inputs)


def _both(required: int, first: _Ways, second: _Ways) -> _Ways:
    if not first or not second:
        return _NO_WAY
    if _FOR_NOTHING in (first, second):
        return first if second == _FOR_NOTHING else second
    some, others = _promising(required, first, second), _promising(required, second, first)
    if len(some) * len(others) > _MOST_WAYS:
        return min(first, second, key=len)  # It takes at least that.
    return frozenset(way for a in some for b in others if len(way := a | b) < required)


def _promising(required: int, ways: _Ways, partners: _Ways) -> list[frozenset[int]]:
    """Those that might stay below `required` with some partner."""
    shared, room = frozenset[int]().union(*partners), required - min(map(len, partners))
    return [way for way in ways if len(way - shared) < room]
