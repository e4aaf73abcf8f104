"""Rewrite fault trees into equal ones whose independent parts are gates of their own."""

from collections import Counter, defaultdict

from ..metamodel.expressions import Operator
from .fault_graph import FaultGraph

_JUNCTIONS = (Operator.AND, Operator.OR)


def simplify(graph: FaultGraph, tops: list[int]) -> tuple[FaultGraph, list[int]]:
    """An equal graph over the same basic events, and the same tops in it."""
    return _group_inseparable(*_coalesce(graph, tops))


def use_counts(graph: FaultGraph, tops: list[int]) -> Counter[int]:
    """How often each node is an operand or a top."""
    uses = Counter(tops)
    for gate in graph.gates_below(tops):
        uses.update(graph.gates[gate].operands)
    return uses


def _coalesce(graph: FaultGraph, tops: list[int]) -> tuple[FaultGraph, list[int]]:
    """Merge an AND into the AND that alone uses it, and an OR into an OR."""
    gates, uses = graph.gates_below(tops), use_counts(graph, tops)
    absorbed = {
        operand
        for gate in gates
        if graph.gates[gate].operator in _JUNCTIONS
        for operand in graph.gates[gate].operands
        if uses[operand] == 1
        and operand in graph.gates
        and graph.gates[operand].operator is graph.gates[gate].operator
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
    parents: dict[int, list[int]] = defaultdict(list)
    for gate in gates:
        for operand in graph.gates[gate].operands:
            parents[operand].append(gate)
    for top in tops:
        parents.pop(top, None)

    # A gate that shares something below it would keep the group from being a module.
    self_contained = {node for node in parents if node < graph.event_count}
    for gate in gates:
        operands = graph.gates[gate].operands
        if all(each in self_contained and len(parents.get(each, ())) == 1 for each in operands):
            self_contained.add(gate)
    groups: dict[tuple[int, ...], list[int]] = defaultdict(list)
    for node, users in parents.items():
        operators = {graph.gates[user].operator for user in users}
        if node in self_contained and len(operators) == 1 and operators.pop() in _JUNCTIONS:
            groups[tuple(users)].append(node)
    group_of = {node: group for group in groups.values() for node in group}

    result = FaultGraph(graph.event_count)
    copies: dict[int, int] = {}
    grouped: dict[int, int] = {}
    for gate in gates:
        operator, operands, threshold = graph.gates[gate]
        for operand in operands:
            if operand in group_of and operand not in grouped:
                group = group_of[operand]
                node = result.add(operator, [copies.get(each, each) for each in group])
                grouped.update(dict.fromkeys(group, node))
        copied = [grouped.get(each, copies.get(each, each)) for each in operands]
        copies[gate] = result.add(operator, copied, threshold)
    return result, [copies.get(top, top) for top in tops]
