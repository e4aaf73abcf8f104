"""The propagation graph: which failures and deviations cause which, all through an architecture.

Its edges run from cause to effect. The wiring says where a failure of any class can travel, and
the graph has a node for a class at a port wherever some logic waits for it there.
"""

import enum
from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

import networkx as nx

from ..metamodel.diagnostics import InputError, Location, located
from ..metamodel.expression_syntax import format_operand
from ..metamodel.expressions import Constant, Expression, FromAllocation, Operation, Operator, fold
from ..metamodel.instances import Architecture, Instance
from ..metamodel.operands import Referent, referents
from ..metamodel.safety import (
    Connection,
    Direction,
    FailureMode,
    Gate,
    Hazard,
    OutputDeviation,
    Port,
    Refinement,
)
from .fault_graph import FaultGraph


class PortSide(NamedTuple):
    """The way into a component through a port, or the way out. A two-way port has both."""

    instance: Instance
    port: Port
    outgoing: bool

    def __str__(self) -> str:
        return f"{self.instance.name}.{self.port.name}" if self.instance.parent else self.port.name


class Signal(NamedTuple):
    """A class of failure at one side of a port."""

    side: PortSide
    failure_class: str

    def __str__(self) -> str:
        return f"{self.failure_class}-{self.side}"


class Dangling(enum.StrEnum):
    """Why nothing can cause a deviation."""

    UNCONNECTED = "no connection leads to the port"
    UNDEFINED = "the component has no logic for it"
    UNALLOCATED = "the component is allocated to no hardware"


@dataclass(frozen=True, slots=True)
class DanglingDeviation:
    """A deviation that logic waits for, and that nothing causes."""

    name: str
    cause: Dangling
    location: Location | None
    signal: Signal | None = None


@dataclass(slots=True)
class Effect:
    """What a node of the propagation graph does with its causes."""

    operator: Operator = Operator.OR
    causes: list[int] = field(default_factory=list)
    """In order, and with repeats, which matter in a vote and which edges cannot hold."""
    threshold: int = 0
    label: str = ""
    location: Location | None = None

    def add_to(self, graph: FaultGraph, nodes: dict[int, int]) -> int:
        """Add it as a gate, given the node that each of its causes has in that graph."""
        return graph.add(self.operator, map(nodes.__getitem__, self.causes), self.threshold)


class Propagation:
    """Builds the propagation graph of an architecture.

    Nodes are numbers: first the basic events, in the architecture's order, and then the `effects`.
    """

    def __init__(self, architecture: Architecture) -> None:
        self.architecture = architecture
        self.wiring: nx.DiGraph[PortSide] = nx.DiGraph()
        """The connections, from sender to receiver."""
        self.equations: dict[Signal, list[OutputDeviation]] = defaultdict(list)
        self.effects: dict[int, Effect] = {}
        self.nodes: dict[Signal | FailureMode | Gate, int] = {
            event: node for node, event in enumerate(architecture.basic_events.values())
        }
        self.dangling: dict[int, DanglingDeviation] = {}
        self.taken_from: dict[tuple[Instance, Instance], set[int]] = defaultdict(set)
        """The nodes that a component's logic names across an allocation, by it and their owner."""
        self._event_count = len(self.nodes)
        self._undefined: list[tuple[Signal | Gate, Instance]] = []

        for instance in architecture.instances.values():
            self._index(instance)
        self.tops = [self._logic(each, architecture.root) for each in architecture.model.hazards]
        """The node of each hazard's logic."""
        self._define_all()
        # Logic that no hazard leads to comes last, so that it has no say in the trees' order.
        for signal in self.equations:
            self._node(signal, signal.side.instance)
        for instance in architecture.instances.values():
            for gate in instance.implementation.gates:
                self._node(gate, instance)
        self._define_all()

        self.graph: nx.DiGraph[int] = nx.DiGraph()
        self.graph.add_nodes_from(range(self._event_count + len(self.effects)))
        self.graph.add_edges_from(
            (cause, node) for node, effect in self.effects.items() for cause in effect.causes
        )

    def traced(self) -> set[int]:
        """The nodes that some hazard depends on."""
        layers = nx.bfs_layers(self.graph.reverse(copy=False), self.tops)
        return {node for layer in layers for node in layer}

    def _index(self, instance: Instance) -> None:
        implementation = instance.implementation
        if implementation.refinement is not Refinement.SUBSYSTEM:
            for each in implementation.output_deviations:
                if each.logic is not None:
                    side = PortSide(instance, each.port, outgoing=True)
                    self.equations[Signal(side, each.failure_class)].append(each)
        if implementation.refinement is not Refinement.OWN_LOGIC:
            for connection in implementation.connections:
                sender = self._owner(connection, connection.sender, instance)
                receiver = self._owner(connection, connection.receiver, instance)
                self.wiring.add_edge(
                    PortSide(sender, connection.sender, outgoing=sender is not instance),
                    PortSide(receiver, connection.receiver, outgoing=receiver is instance),
                )

    def _owner(self, connection: Connection, port: Port, system: Instance) -> Instance:
        owner = self.architecture.instances.get(port.eContainer())
        if owner is None or system not in (owner, owner.parent):
            raise InputError(
                f"a connection in '{system.name}' ends at the port '{port.name}', which is outside it",
                connection.location,
            )
        return owner

    def _define_all(self) -> None:
        while self._undefined:
            named, instance = self._undefined.pop()
            self.effects[self.nodes[named]].causes = (
                [self._logic(named, instance)] if isinstance(named, Gate) else self._causes(named)
            )

    def _causes(self, signal: Signal) -> list[int]:
        """The same class at each sender, and the component's own logic for it."""
        side = signal.side
        senders = self.wiring.predecessors(side) if side in self.wiring else ()
        causes = [self._node(Signal(each, signal.failure_class), each.instance) for each in senders]
        causes += [self._logic(each, side.instance) for each in self.equations.get(signal, ())]
        if not causes:
            cause = Dangling.UNDEFINED if side.outgoing else Dangling.UNCONNECTED
            self.dangling[self.nodes[signal]] = DanglingDeviation(
                str(signal), cause, side.port.location, signal
            )
        return causes

    def _logic(self, owner: Hazard | Gate | OutputDeviation, scope: Instance) -> int:
        location = owner.location

        def leaf(operand: Expression) -> int:
            if isinstance(operand, Constant):
                return self._add(Effect(Operator.AND if operand.value else Operator.OR))
            is_across = isinstance(operand, FromAllocation)
            sees_outside, nodes = is_across or isinstance(owner, Hazard), []
            for each in referents(operand, scope, self.architecture):
                nodes.append(self._node_of(each, sees_outside or each.owner is not scope))
                if is_across:
                    self.taken_from[scope, each.owner].add(nodes[-1])
            node = nodes[0] if len(nodes) == 1 else self._add(Effect(causes=nodes))
            if not nodes:
                name = f"{format_operand(operand)} of {scope.name}"
                self.dangling[node] = DanglingDeviation(name, Dangling.UNALLOCATED, location)
            return node

        def gate(operation: Operation, causes: list[int]) -> int:
            return self._add(Effect(operation.operator, causes, operation.threshold, "", location))

        assert owner.logic is not None
        try:
            return fold(owner.logic, leaf, gate)
        except InputError:
            with located(location, _describe(owner, scope)):
                raise

    def _node_of(self, named: Referent, from_outside: bool) -> int:
        """Seen from outside, a port gives what leaves by it, unless it is an input."""
        owner, member, failure_class = named
        if not isinstance(member, Port):
            return self._node(member, owner)
        side = PortSide(owner, member, from_outside and member.direction is not Direction.IN)
        return self._node(Signal(side, failure_class), owner)

    def _node(self, named: Signal | FailureMode | Gate, owner: Instance) -> int:
        if named not in self.nodes:
            assert not isinstance(named, FailureMode)
            if isinstance(named, Gate):
                effect = Effect(label=".".join((*owner.path, named.name)), location=named.location)
            else:
                effect = Effect(label=str(named))
            self.nodes[named] = self._add(effect)
            self._undefined.append((named, owner))
        return self.nodes[named]

    def _add(self, effect: Effect) -> int:
        node = self._event_count + len(self.effects)
        self.effects[node] = effect
        return node


def _describe(owner: Hazard | Gate | OutputDeviation, scope: Instance) -> str:
    if isinstance(owner, OutputDeviation):
        signal = Signal(PortSide(scope, owner.port, outgoing=True), owner.failure_class)
        return f"output deviation '{signal}'"
    return f"{'hazard' if isinstance(owner, Hazard) else 'gate'} '{owner.name}'"
