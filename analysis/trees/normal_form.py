"""Rewrite a fault tree with AND and OR alone, over events and negated events."""

import functools

from ...metamodel.expressions import Operator
from .fault_graph import ALWAYS, NEVER, FaultGraph, open_counts

_Both = tuple[int, int]
"""A node, and its negation."""


def negation_normal_form(graph: FaultGraph, top: int) -> tuple[FaultGraph, int]:
    """An equal tree over the same events, in a graph of its own."""
    result = FaultGraph(graph.event_count)
    gates = graph.gates_below([top])
    is_coherent = graph.is_coherent(top)
    copies: dict[int, _Both] = {}

    def both(node: int) -> _Both:
        if node in graph.gates:
            return copies[node]
        # Nothing in a coherent tree asks for a negation, and constants make no gates.
        return node, NEVER if is_coherent else result.add(Operator.NOT, [node])

    def either(first: _Both, second: _Both) -> int:
        return result.add(Operator.OR, [result.add(Operator.AND, each) for each in (first, second)])

    def parity(a: _Both, b: _Both) -> _Both:
        return either((a[0], b[1]), (a[1], b[0])), either((a[0], b[0]), (a[1], b[1]))

    for gate in gates:
        operator, operands, threshold = graph.gates[gate]
        inputs = [both(each) for each in operands]
        if operator is Operator.NOT:
            copies[gate] = inputs[0][1], inputs[0][0]
        elif operator is Operator.XOR:
            copies[gate] = functools.reduce(parity, inputs)
        else:
            needed = {Operator.OR: 1, Operator.AND: len(inputs)}.get(operator, threshold)
            holding, failing = zip(*inputs, strict=True)
            copies[gate] = (
                _at_least(result, needed, holding),
                _at_least(result, len(inputs) + 1 - needed, failing),
            )
    return result, both(top)[0]


def _at_least(graph: FaultGraph, needed: int, inputs: tuple[int, ...]) -> int:
    if needed in (1, len(inputs)):
        return graph.add(Operator.OR if needed == 1 else Operator.AND, inputs)
    reached = [ALWAYS] + [NEVER] * needed
    for done, node in enumerate(inputs, 1):
        for count in open_counts(needed, done, len(inputs)):
            one_more = graph.add(Operator.AND, (reached[count - 1], node))
            reached[count] = graph.add(Operator.OR, (reached[count], one_more))
    return reached[needed]
