"""Find the independent modules of a fault tree, in linear time (Dutuit and Rauzy 1996)."""

from collections.abc import Container
from typing import NamedTuple

from ...metamodel.expressions import Operator
from .fault_graph import NEGATIONS, FaultGraph, GateNode


class IndependentModule(NamedTuple):
    """One module's logic alone: equal for modules that differ only in their events.

    Its variables are numbered from zero in depth-first order, and then its gates, each after its
    operands. The last gate is the top.
    """

    variable_count: int
    gates: tuple[GateNode, ...]

    @property
    def top(self) -> int:
        return self.variable_count + len(self.gates) - 1

    @property
    def edge_count(self) -> int:
        return sum(len(gate.operands) for gate in self.gates)

    @property
    def is_coherent(self) -> bool:
        return all(gate.operator not in NEGATIONS for gate in self.gates)


def extract(
    graph: FaultGraph, top: int, inner_modules: Container[int]
) -> tuple[IndependentModule, list[int]]:
    """The module at a gate, and the event or inner module that each of its variables stands for."""
    gates: set[int] = set()
    numbers: dict[int, int] = {}
    pending = [top]
    while pending:
        if (gate := pending.pop()) in gates:
            continue
        gates.add(gate)
        below = []
        for operand in graph.gates[gate].operands:
            if operand >= graph.event_count and operand not in inner_modules:
                below.append(operand)
            else:
                numbers.setdefault(operand, len(numbers))
        pending += reversed(below)
    variables, renumbered = list(numbers), []
    for gate in sorted(gates):
        operator, operands, threshold = graph.gates[gate]
        renumbered.append(GateNode(operator, tuple(map(numbers.__getitem__, operands)), threshold))
        numbers[gate] = len(numbers)
    return IndependentModule(len(variables), tuple(renumbered)), variables


def independent_modules(graph: FaultGraph, top: int) -> list[int]:
    """The gates that share nothing with the rest of the tree, innermost first and `top` last.

    A gate that is true when nothing has failed is left out, since the cut sets around it would have
    to say what makes it false.
    """
    first: dict[int, int] = {}
    last: dict[int, int] = {}
    finished: dict[int, int] = {}
    pending = [top]
    clock = 0
    while pending:
        node = pending.pop()
        clock += 1
        if node < 0:
            finished[~node] = clock
            continue
        last[node] = clock
        if node not in first:
            first[node] = clock
            if node in graph.gates:
                pending += [~node, *graph.gates[node].operands]

    modules = []
    at_rest: set[int] = set()
    has_negation = not graph.is_coherent(top)
    earliest, latest = dict(first), dict(last)
    for gate in sorted(finished):
        operator, operands, threshold = graph.gates[gate]
        below_from = min(map(earliest.__getitem__, operands))
        below_until = max(map(latest.__getitem__, operands))
        earliest[gate], latest[gate] = min(below_from, first[gate]), max(below_until, last[gate])
        if has_negation and _holds(
            operator, sum(each in at_rest for each in operands), len(operands), threshold
        ):
            at_rest.add(gate)
        elif first[gate] < below_from and below_until < finished[gate] and gate != top:
            modules.append(gate)
    return [*modules, top]


def _holds(operator: Operator, true_operands: int, operands: int, threshold: int) -> bool:
    match operator:
        case Operator.AND:
            return true_operands == operands
        case Operator.OR:
            return true_operands > 0
        case Operator.NOT:
            return true_operands == 0
        case Operator.XOR:
            return true_operands % 2 == 1
        case Operator.ATLEAST:
            return true_operands >= threshold
