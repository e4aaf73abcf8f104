"""Rewrite fault trees into equal ones whose independent parts are gates of their own."""

import itertools
from collections import Counter, defaultdict
from collections.abc import Collection

from ...metamodel.expressions import Operator
from .fault_graph import JUNCTIONS, FaultGraph

_Gates = dict[int, tuple[Operator, Collection[int], int]]
"""The operator, operands and threshold of gates by their numbers, each after its operands."""


def simplify(graph: FaultGraph, tops: list[int]) -> tuple[FaultGraph, list[int]]:
    """An equal graph over the same basic events, and the same tops in it.

    Gates of one kind are merged. Nodes that only ever occur side by side, under ORs or under ANDs,
    then get a gate of their own.
    """
    gates = _coalesced(graph, tops)
    groups_by_first_user = _inseparable(gates, tops)
    result = FaultGraph(graph.event_count)
    copies: dict[int, int] = {}
    for gate, (operator, operands, threshold) in gates.items():
        for group in groups_by_first_user.get(gate, ()):
            node = result.add(operator, map(copies.get, group, group))
            copies.update(dict.fromkeys(group, node))
        copies[gate] = result.add(operator, map(copies.get, operands, operands), threshold)
    return result, [copies.get(top, top) for top in tops]


def use_counts(graph: FaultGraph, tops: list[int]) -> Counter[int]:
    """How often each node is an operand or a top."""
    operands = [graph.gates[gate].operands for gate in graph.gates_below(tops)]
    return Counter(itertools.chain(tops, *operands))


def _coalesced(graph: FaultGraph, tops: list[int]) -> _Gates:
    """Merge an AND into the AND that alone uses it, and an OR into an OR."""
    gates, shared = graph.gates, _shared_gates(graph, tops)
    kept: _Gates = {}
    pending = [top for top in tops if top in gates]
    while pending:
        if (gate := pending.pop()) in kept:
            continue
        operator, operands, threshold = gates[gate]
        mergeable = operator if operator in JUNCTIONS else None
        flat, inner = [], list(reversed(operands))
        while inner:
            operand = inner.pop()
            if operand not in gates:
                flat.append(operand)
            elif gates[operand].operator is mergeable and operand not in shared:
                inner += reversed(gates[operand].operands)
            else:
                flat.append(operand)
                pending.append(operand)
        kept[gate] = operator, dict.fromkeys(flat) if mergeable else flat, threshold
    return {gate: kept[gate] for gate in sorted(kept)}


def _shared_gates(graph: FaultGraph, tops: list[int]) -> set[int]:
    """The gates that are an operand or a top more than once."""
    gates, seen, shared, pending = graph.gates, set(), set(), list(tops)
    for node in filter(gates.__contains__, pending):
        if node in seen:
            shared.add(node)
        else:
            seen.add(node)
            pending += gates[node].operands
    return shared


def _inseparable(gates: _Gates, tops: list[int]) -> dict[int, list[list[int]]]:
    """The groups of nodes that only occur side by side, by the first gate that uses each."""
    users_of: dict[int, list[int]] = defaultdict(list)
    for gate, (_, operands, _) in gates.items():
        for operand in operands:
            users_of[operand].append(gate)
    for top in tops:
        users_of.pop(top, None)

    # A gate that shares something below it would keep the group from being a module.
    sharing: set[int] = set()
    private = {node for node, users in users_of.items() if len(users) == 1}
    for gate, (_, operands, _) in gates.items():
        if not private.issuperset(operands):
            sharing.add(gate)
            private.discard(gate)
    side_by_side: dict[tuple[int, ...], list[int]] = defaultdict(list)
    for node, own in users_of.items():
        if node not in sharing:
            side_by_side[tuple(own)].append(node)

    groups = defaultdict(list)
    for users, group in side_by_side.items():
        if len(group) > 1:
            operators = {gates[user][0] for user in users}
            if len(operators) == 1 and operators.pop() in JUNCTIONS:
                groups[users[0]].append(group)
    return groups
