"""The propagation graph: which failures and deviations cause which, all through an architecture.

Its edges run from cause to effect. The wiring says where a failure of any class can travel, and
the graph has a node for a class at a port wherever some logic waits for it there.
"""

import enum
from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

import networkx as nx

from ...metamodel.diagnostics import InputError, Location, located
from ...metamodel.expression_syntax import format_operand
from ...metamodel.expressions import (
    Constant,
    Deviation,
    Event,
    Expression,
    Operation,
    Operator,
    fold,
)
from ...metamodel.instances import Architecture, Instance
from ...metamodel.operands import Referent, referent, referents
from ...metamodel.safety import (
    FailureMode,
    Gate,
    Hazard,
    NarrowingKind,
    OutputDeviation,
    Port,
    Refinement,
)
from ...metamodel.wiring import PortSide
from ..trees.fault_graph import FaultGraph


class Signal(NamedTuple):
    """A class of failure at one side of a port."""

    side: PortSide
    failure_class: str

    def name_in(self, architecture: Architecture) -> str:
        return f"{self.failure_class}-{architecture.name_of(self.side)}"

    @property
    def is_ignored(self) -> bool:
        """Whether the receiver declares it harmless. That statement is a credit of its own."""
        port = self.side.port.name
        return any(
            subject in (port, f"{self.failure_class}-{port}")
            for each in self.side.component.narrowings
            if each.kind is NarrowingKind.IGNORES
            for subject in each.subjects
        )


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
    """Its causes in order, and with repeats, which matter in a vote and which edges cannot hold."""
    threshold: int = 0
    label: str = ""
    location: Location | None = None

    def add_to(self, graph: FaultGraph, nodes: dict[int, int]) -> int:
        """Add it as a gate, given the node that each of its causes has in that graph."""
        return graph.add(self.operator, map(nodes.__getitem__, self.causes), self.threshold)


class Propagation:
    """Builds the propagation graph of an architecture.

    Nodes are numbers: first the basic events, in the architecture's order, and then the `effects`.
    A `compact` graph has half as many: a deviation at an input shares the node of its only sender,
    and one at an output shares that of its logic's top gate.
    """

    def __init__(self, architecture: Architecture, *, compact: bool = True) -> None:
        self.architecture = architecture
        self.wiring = architecture.wiring
        self.equations: dict[Signal, list[OutputDeviation]] = defaultdict(list)
        self.effects: dict[int, Effect] = {}
        self.nodes: dict[Signal | FailureMode | Gate, int] = {
            event: node for node, event in enumerate(architecture.basic_events.values())
        }
        self.dangling: dict[int, DanglingDeviation] = {}
        self.taken_from: dict[tuple[Instance, Instance], set[int]] = defaultdict(set)
        """The nodes that a component's logic names across an allocation, by it and their owner."""
        self.absent: dict[Instance | FailureMode, int] = {}
        """For the parts that a variant lacks, the nodes of their basic events and of their absence."""
        self._event_count = len(self.nodes)
        self._is_compact = compact
        self._classes: dict[PortSide, set[str]] = defaultdict(set)
        self._undefined: list[tuple[Signal | Gate, Instance]] = []

        for instance in architecture.instances.values():
            self._index(instance)
        self.tops = [self._logic(each, architecture.root) for each in architecture.model.hazards]
        """The node of each hazard's logic."""
        self._define_all()
        # Logic that no hazard leads to comes last, so that it has no say in the trees' order.
        for signal in self.equations:
            self._node(signal)
        for instance in architecture.instances.values():
            for gate in instance.implementation.gates:
                self._event(gate, instance)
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

    def reaching(self, part: Instance) -> dict[str, set[int]]:
        """The nodes of all that could disturb a part, whatever its logic says, by input or host.

        They are the failure modes of its hosts, and what is sent to it or to them and not ignored.
        """
        found = {
            self.architecture.name_of(side): self._sent_to(side) for side in self._inputs_of(part)
        }
        for host in sorted(self.architecture.hosts_below(part), key=lambda each: each.name):
            parts = list(host.with_parts())
            modes = {self.nodes[mode] for each in parts for mode in each.failure_modes}
            sent = (self._sent_to(side) for each in parts for side in self._inputs_of(each))
            found[host.name] = modes.union(*sent)
        return found

    def _inputs_of(self, part: Instance) -> list[PortSide]:
        """The inputs that it does not pass on to parts of its own."""
        sides = (PortSide(port, outgoing=False) for port in part.component.ports)
        return [each for each in sides if not self.wiring.receivers(each)]

    def _sent_to(self, side: PortSide) -> set[int]:
        return {
            self.nodes[Signal(sender, failure_class)]
            for sender in self.wiring.upstream(side)
            for failure_class in self._classes.get(sender, ())
            if not Signal(side, failure_class).is_ignored
        }

    def location_of(self, signal: Signal) -> Location | None:
        """Where the first logic for a deviation stands. Stated logic comes before assumed logic."""
        return self.equations[signal][0].location

    def _index(self, instance: Instance) -> None:
        implementation = instance.implementation
        if implementation.refinement is not Refinement.SUBSYSTEM:
            for each in implementation.output_deviations:
                if each.logic is not None:
                    side = PortSide(each.port, outgoing=True)
                    self.equations[Signal(side, each.failure_class)].append(each)
                    self._classes[side].add(each.failure_class)

    def _define_all(self) -> None:
        while self._undefined:
            named, instance = self._undefined.pop()
            if isinstance(named, Gate):
                causes = [self._logic(named, instance), *self._absence(instance)]
                self.effects[self.nodes[named]].causes = causes
            else:
                self._define(named, instance, self.nodes[named])

    def _define(self, signal: Signal, instance: Instance, node: int) -> None:
        """Set a deviation's causes: the same class at each sender, and the component's own logic for it."""
        side, failure_class = signal
        senders, equations = self.wiring.senders(side), self.equations.get(signal, ())
        causes = [self._node(Signal(each, failure_class)) for each in senders]
        causes += self._absence(instance) if side.outgoing else ()
        shared = node if self._is_compact and not causes and len(equations) == 1 else None
        causes += [self._logic(each, instance, shared) for each in equations]
        if not causes:
            cause = Dangling.UNDEFINED if side.outgoing else Dangling.UNCONNECTED
            name = signal.name_in(self.architecture)
            self.dangling[node] = DanglingDeviation(name, cause, side.port.location, signal)
        if causes != [node]:  # Or else the top gate of its logic has taken the node over.
            self.effects[node].causes = causes

    def _absence(self, instance: Instance) -> list[int]:
        """The node that fails all outputs of an absent part, or nothing if the part is there."""
        if not instance.is_absent:
            return []
        *_, whole = (each for each in instance.with_ancestors() if each.is_absent)
        if whole not in self.absent:
            self.absent[whole] = self._add(Effect(label=f"{whole.name} is absent"))
        return [self.absent[whole]]

    def _logic(
        self, owner: Hazard | Gate | OutputDeviation, scope: Instance, top: int | None = None
    ) -> int:
        """The node of some logic. Its top gate, if it has one, takes over the node `top`."""
        logic, location, is_hazard = owner.logic, owner.location, isinstance(owner, Hazard)

        def leaf(operand: Expression) -> int:
            if isinstance(operand, (Event, Deviation)):
                named = referent(operand, scope)
                return self._node_of(named, is_hazard or named.owner is not scope)
            if isinstance(operand, Constant):
                return self._add(Effect(Operator.AND if operand.value else Operator.OR))
            return self._across_allocation(operand, scope, location)

        def gate(operation: Operation, causes: list[int]) -> int:
            effect = Effect(operation.operator, causes, operation.threshold, "", location)
            if top is None or operation is not logic:
                return self._add(effect)
            effect.label, self.effects[top] = self.effects[top].label, effect
            return top

        assert logic is not None
        try:
            return fold(logic, leaf, gate)
        except InputError:
            with located(location, _describe(owner, self.architecture)):
                raise

    def _across_allocation(
        self, operand: Expression, scope: Instance, location: Location | None
    ) -> int:
        nodes = []
        for each in referents(operand, scope, self.architecture):
            nodes.append(self._node_of(each, from_outside=True))
            self.taken_from[scope, each.owner].add(nodes[-1])
        node = nodes[0] if len(nodes) == 1 else self._add(Effect(causes=nodes))
        if not nodes:
            name = f"{format_operand(operand)} of {scope.name}"
            self.dangling[node] = DanglingDeviation(name, Dangling.UNALLOCATED, location)
        return node

    def _node_of(self, named: Referent, from_outside: bool) -> int:
        owner, member, failure_class = named
        if not isinstance(member, Port):
            return self._event(member, owner)
        side = (
            PortSide.seen_from_outside(member) if from_outside else PortSide(member, outgoing=False)
        )
        return self._node(Signal(side, failure_class))

    def _event(self, event: FailureMode | Gate, owner: Instance) -> int:
        if event not in self.nodes:
            label = ".".join((*owner.path, event.name))
            self.nodes[event] = self._add(Effect(label=label, location=event.location))
            if isinstance(event, Gate):
                self._undefined.append((event, owner))
            else:
                self.absent[event] = self.nodes[event]
        return self.nodes[event]

    def _node(self, signal: Signal) -> int:
        if (node := self.nodes.get(signal)) is not None:
            return node
        if (origin := self._origin(signal.side)) is not signal.side:
            return self.nodes.setdefault(signal, self._node(Signal(origin, signal.failure_class)))
        node = self.nodes[signal] = self._add(Effect(label=signal.name_in(self.architecture)))
        self._undefined.append((signal, self.architecture.owner_of(signal.side)))
        return node

    def _origin(self, side: PortSide) -> PortSide:
        """Follow an input back while it has one sender. That leads outwards, and so ends."""
        while (
            self._is_compact
            and not side.outgoing
            and len(senders := self.wiring.senders(side)) == 1
        ):
            (side,) = senders
        return side

    def _add(self, effect: Effect) -> int:
        node = self._event_count + len(self.effects)
        self.effects[node] = effect
        return node


def _describe(owner: Hazard | Gate | OutputDeviation, architecture: Architecture) -> str:
    if isinstance(owner, OutputDeviation):
        signal = Signal(PortSide(owner.port, outgoing=True), owner.failure_class)
        return f"output deviation '{signal.name_in(architecture)}'"
    return f"{'hazard' if isinstance(owner, Hazard) else 'gate'} '{owner.name}'"
