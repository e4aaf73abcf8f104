"""Rewrite fault trees into equal ones whose independent parts are gates of their own."""

import itertools
from collections import Counter, defaultdict

from .fault_graph import JUNCTIONS, FaultGraph


def simplify(graph: FaultGraph, tops: list[int]) -> tuple[FaultGraph, list[int]]:
    """An equal graph over the same basic events, and the same tops in it."""
    return _group_inseparable(*_coalesce(graph, tops))


def use_counts(graph: FaultGraph, tops: list[int]) -> Counter[int]:
    """How often each node is an operand or a top."""
    operands = [graph.gates[gate].operands for gate in graph.gates_below(tops)]
    return Counter(itertools.chain(tops, *operands))


def _coalesce(graph: FaultGraph, tops: list[int]) -> tuple[FaultGraph, list[int]]:
    """Merge an AND into the AND that alone uses it, and an OR into an OR."""
    uses = use_counts(graph, tops)
    gates = sorted(filter(graph.gates.__contains__, uses))
    used_once = {gate: graph.gates[gate].operator for gate in gates if uses[gate] == 1}
    absorbed = {
        operand
        for operator, operands, _ in map(graph.gates.__getitem__, gates)
        if operator in JUNCTIONS
        for operand in operands
        if used_once.get(operand) is operator
    }
    result = FaultGraph(graph.event_count)
    copies: dict[int, int] = {}
    for gate in gates:
        if gate in absorbed:
            continue
        operator, operands, threshold = graph.gates[gate]
        flat, pending = [], list(reversed(operands))
        while pending:
            operand = pending.pop()
            if operand in absorbed:
                pending += reversed(graph.gates[operand].operands)
            else:
                flat.append(copies.get(operand, operand))
        copies[gate] = result.add(operator, flat, threshold)
    return result, [copies.get(top, top) for top in tops]


def _group_inseparable(graph: FaultGraph, tops: list[int]) -> tuple[FaultGraph, list[int]]:
    """Give one gate to nodes that only ever occur side by side, under ORs or under ANDs."""
    gates = graph.gates_below(tops)
    groups_by_first_user = _inseparable(graph, gates, tops)
    result = FaultGraph(graph.event_count)
    copies: dict[int, int] = {}
    for gate in gates:
        operator, operands, threshold = graph.gates[gate]
        for group in groups_by_first_user.get(gate, ()):
            node = result.add(operator, map(copies.get, group, group))
            copies.update(dict.fromkeys(group, node))
        copies[gate] = result.add(operator, map(copies.get, operands, operands), threshold)
    return result, [copies.get(top, top) for top in tops]


def _inseparable(
    graph: FaultGraph, gates: list[int], tops: list[int]
) -> dict[int, list[list[int]]]:
    """The groups of such nodes, by the first gate that uses each."""
    users_of: dict[int, list[int]] = defaultdict(list)
    for gate in gates:
        for operand in graph.gates[gate].operands:
            users_of[operand].append(gate)
    for top in tops:
        users_of.pop(top, None)

    # A gate that shares something below it would keep the group from being a module.
    sharing: set[int] = set()
    private = {node for node, users in users_of.items() if len(users) == 1}
    for gate in gates:
        if not private.issuperset(graph.gates[gate].operands):
            sharing.add(gate)
            private.discard(gate)
    side_by_side: dict[tuple[int, ...], list[int]] = defaultdict(list)
    for node, own in users_of.items():
        if node not in sharing:
            side_by_side[tuple(own)].append(node)

    groups = defaultdict(list)
    for users, group in side_by_side.items():
        if len(group) > 1:
            operators = {graph.gates[user].operator for user in users}
            if len(operators) == 1 and operators.pop() in JUNCTIONS:
                groups[users[0]].append(group)
    return groups
