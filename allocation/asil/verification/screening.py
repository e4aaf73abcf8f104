"""A quick test on the tree that clears most hazards, so that only the others need a SAT solver.

From the leaves up, each gate gets the ways in which it can occur for less than the required level.
A failure mode at level k holds the first k units of its dependent group, and a way is the units that
it takes, so their number is its sum. Valid levels leave few ways, and none at the top.
"""

import functools
from collections.abc import Sequence
from dataclasses import dataclass

from ....analysis.trees.fault_graph import ALWAYS, NEVER, FaultGraph
from ....metamodel.expressions import Operator
from ....metamodel.safety import Asil

_Listed = frozenset[frozenset[int]]


@dataclass(eq=False, slots=True)
class _Union:
    """The ways of an OR gate, which are listed only when an AND needs them.

    To list them for each gate of a long chain would take quadratic time and memory.
    """

    parts: "list[_Ways]"


_Ways = _Listed | _Union

_NO_WAY: _Listed = frozenset()
_FOR_NOTHING: _Listed = frozenset([frozenset()])
"""The one way that takes no units: the gate can occur at no level at all.

It is also the safe answer for a negation, and for a gate whose ways are too many to follow.
"""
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
    ways: dict[int, _Ways] = {ALWAYS: _FOR_NOTHING, NEVER: _NO_WAY}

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
            ways[gate] = functools.reduce(both, sorted(inputs, key=_rough_size))
        elif operator is Operator.ATLEAST:
            reached: list[_Ways] = [_FOR_NOTHING, *[_NO_WAY] * threshold]
            for each in filter(None, inputs):
                for count in range(threshold, 0, -1):
                    reached[count] = _either(reached[count], both(reached[count - 1], each))
            ways[gate] = reached[threshold]
        else:
            ways[gate] = _FOR_NOTHING
    return {top for top in tops if ways_of(top)}


def _either(*inputs: _Ways) -> _Ways:
    if _FOR_NOTHING in inputs:
        return _FOR_NOTHING
    parts = list(filter(None, inputs))
    return _Union(parts) if len(parts) > 1 else next(iter(parts), _NO_WAY)


def _both(required: int, first: _Ways, second: _Ways) -> _Ways:
    if not first or not second:
        return _NO_WAY
    of_first, of_second = _listed(first), _listed(second)
    if _FOR_NOTHING in (of_first, of_second):
        return first if of_second == _FOR_NOTHING else second
    some = _promising(required, of_first, of_second)
    others = _promising(required, of_second, of_first)
    if len(some) * len(others) > _MOST_WAYS:
        return first if len(of_first) <= len(of_second) else second  # It takes at least that.
    return frozenset(way for a in some for b in others if len(way := a | b) < required)


def _rough_size(ways: _Ways) -> int:
    return len(ways.parts if isinstance(ways, _Union) else ways)


def _listed(ways: _Ways) -> _Listed:
    if not isinstance(ways, _Union):
        return ways
    found: set[frozenset[int]] = set()
    pending, seen = [ways], {ways}
    while pending:
        for part in pending.pop().parts:
            if not isinstance(part, _Union):
                found |= part
            elif part not in seen:
                seen.add(part)
                pending.append(part)
        if len(found) > _MOST_WAYS:
            return _FOR_NOTHING
    return frozenset(found)


def _promising(required: int, ways: _Listed, partners: _Listed) -> list[frozenset[int]]:
    """The ways that might stay below `required` together with some partner."""
    shared, room = frozenset[int]().union(*partners), required - min(map(len, partners))
    return [way for way in ways if len(way - shared) < room]
