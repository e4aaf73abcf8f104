"""The compact form of fault trees that the algorithms run on."""

from collections import Counter
from collections.abc import Callable, Iterable
from typing import NamedTuple

from ...metamodel.expressions import Operator

NEVER = -1
ALWAYS = -2

JUNCTIONS = {Operator.OR: (NEVER, ALWAYS), Operator.AND: (ALWAYS, NEVER)}
"""For AND and OR, the constant operand that changes nothing, and the one that decides the gate."""
NEGATIONS = frozenset([Operator.NOT, Operator.XOR])


class GateNode(NamedTuple):
    operator: Operator
    operands: tuple[int, ...]
    threshold: int = 0


class FaultGraph:
    """Fault trees that share their subtrees, with integers for nodes.

    The nodes below `event_count` are basic events, and a gate's number is above its operands'.
    Equal gates are one node. Constants are folded as gates are added, so NEVER and ALWAYS can be
    the top of a tree but never an operand.
    """

    def __init__(self, event_count: int) -> None:
        self.event_count = event_count
        self.gates: dict[int, GateNode] = {}
        self._numbers: dict[GateNode, int] = {}
        self._negating: set[int] = set()
        """The gates that are a NOT or XOR, or have one below them."""

    def add(self, operator: Operator, operands: Iterable[int], threshold: int = 0) -> int:
        """The node for a gate, which is one of its operands or a constant if that is the same."""
        if operator in JUNCTIONS:
            return self._junction(operator, operands)
        if operator is Operator.NOT:
            return self._negation(*operands)
        if operator is Operator.XOR:
            return self._parity(operands)
        return self._vote(list(operands), threshold)

    def gates_below(self, tops: Iterable[int]) -> list[int]:
        """The gates of these trees, each after its operands."""
        pending = [top for top in tops if top in self.gates]
        seen = set(pending)
        while pending:
            for operand in self.gates[pending.pop()].operands:
                if operand >= self.event_count and operand not in seen:
                    seen.add(operand)
                    pending.append(operand)
        return sorted(seen)

    def events_below(self, tops: list[int]) -> list[int]:
        """The basic events of these trees, in ascending order."""
        nodes = set(tops).union(*(self.gates[gate].operands for gate in self.gates_below(tops)))
        return sorted(node for node in nodes if 0 <= node < self.event_count)

    def is_coherent(self, top: int) -> bool:
        """Whether a tree is free of NOT and XOR."""
        return top not in self._negating

    def copy(self) -> "FaultGraph":
        """A graph with the same nodes, to which more can be added."""
        other = FaultGraph(self.event_count)
        other.gates, other._numbers = dict(self.gates), dict(self._numbers)
        other._negating = set(self._negating)
        return other

    def copy_to(
        self, other: "FaultGraph", tops: list[int], event: Callable[[int], int]
    ) -> list[int]:
        """Add these trees to another graph, with a node of that graph for each basic event."""
        copies = self.copies_in(other, tops, event)
        return [copies[top] for top in tops]

    def copies_in(
        self, other: "FaultGraph", tops: list[int], event: Callable[[int], int]
    ) -> dict[int, int]:
        """Like `copy_to`, but returns the copy of each gate and of each top."""
        copies = {NEVER: NEVER, ALWAYS: ALWAYS}

        def copy(node: int) -> int:
            return event(node) if 0 <= node < self.event_count else copies[node]

        for gate in self.gates_below(tops):
            operator, operands, threshold = self.gates[gate]
            copies[gate] = other.add(operator, map(copy, operands), threshold)
        return copies | {top: copy(top) for top in tops}

    def _junction(self, operator: Operator, operands: Iterable[int]) -> int:
        neutral, decisive = JUNCTIONS[operator]
        distinct = dict.fromkeys(operands)
        if decisive in distinct:
            return decisive
        distinct.pop(neutral, None)
        if len(distinct) < 2:
            return next(iter(distinct), neutral)
        return self._number(GateNode(operator, tuple(distinct)))

    def _negation(self, operand: int) -> int:
        if operand in (NEVER, ALWAYS):
            return ALWAYS if operand == NEVER else NEVER
        if operand in self.gates and self.gates[operand].operator is Operator.NOT:
            return self.gates[operand].operands[0]
        return self._number(GateNode(Operator.NOT, (operand,)))

    def _parity(self, operands: Iterable[int]) -> int:
        odd = [operand for operand, times in Counter(operands).items() if times % 2]
        varying = tuple(operand for operand in odd if operand >= 0)
        if len(varying) < 2:
            node = varying[0] if varying else NEVER
        else:
            node = self._number(GateNode(Operator.XOR, varying))
        return self._negation(node) if ALWAYS in odd else node

    def _vote(self, operands: list[int], threshold: int) -> int:
        threshold -= operands.count(ALWAYS)
        varying = tuple(operand for operand in operands if operand >= 0)
        if not 0 < threshold <= len(varying):
            return ALWAYS if threshold <= 0 else NEVER
        if threshold in (1, len(varying)):
            return self.add(Operator.OR if threshold == 1 else Operator.AND, varying)
        return self._number(GateNode(Operator.ATLEAST, varying, threshold))

    def _number(self, gate: GateNode) -> int:
        node = self._numbers.setdefault(gate, self.event_count + len(self.gates))
        self.gates[node] = gate
        if gate.operator in NEGATIONS or not self._negating.isdisjoint(gate.operands):
            self._negating.add(node)
        return node


def open_counts(threshold: int, done: int, operands: int) -> range:
    """The counts of true operands that can still decide a vote once `done` are in, highest first."""
    return range(min(threshold, done), max(threshold - (operands - done), 1) - 1, -1)
