"""The propagation graph: what can cause each deviation, traced back from the hazards."""

import enum
from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from ..metamodel.diagnostics import InputError, Location, located, suggestion
from ..metamodel.expression_syntax import format_operand
from ..metamodel.expressions import (
    Constant,
    Deviation,
    Event,
    Expression,
    FromAllocation,
    Operation,
    Operator,
    fold,
    leaves,
)
from ..metamodel.instances import Architecture, Instance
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


class Dangling(enum.StrEnum):
    """Why nothing can cause a deviation."""

    UNCONNECTED = "no connection leads to the port"
    UNDEFINED = "the component has no logic for it"
    UNALLOCATED = "the component is allocated to no hardware"


@dataclass(frozen=True, slots=True)
class DanglingDeviation:
    name: str
    cause: Dangling
    location: Location | None


@dataclass(slots=True)
class Effect:
    """A node of the propagation graph: a gate over the nodes of its causes."""

    operator: Operator = Operator.OR
    causes: list[int] = field(default_factory=list)
    threshold: int = 0
    label: str = ""
    location: Location | None = None

    def add_to(self, graph: FaultGraph, nodes: dict[int, int]) -> int:
        """Add it as a gate, given the node that each of its causes has in that graph."""
        return graph.add(self.operator, map(nodes.__getitem__, self.causes), self.threshold)


class _Signal(NamedTuple):
    """A class of failure on its way into a component through a port, or out of it."""

    instance: Instance
    port: Port
    failure_class: str
    outgoing: bool

    def __str__(self) -> str:
        owner = f"{self.instance.name}." if self.instance.parent else ""
        return f"{self.failure_class}-{owner}{self.port.name}"


_Cause = _Signal | FailureMode | Gate


class Propagation:
    """The effects that the hazards depend on.

    The first nodes are the failure modes, in the architecture's order; `effects` has the others.
    """

    def __init__(self, architecture: Architecture) -> None:
        self.effects: dict[int, Effect] = {}
        self.dangling: list[DanglingDeviation] = []
        self._instances = architecture.instances
        self._event_count = len(architecture.failure_modes)
        self._nodes: dict[_Cause, int] = {
            mode: node for node, mode in enumerate(architecture.failure_modes.values())
        }
        self._untraced: list[tuple[_Signal | Gate, Instance]] = []
        self._logic: dict[tuple[Port, str], list[OutputDeviation]] = defaultdict(list)
        self._senders: dict[tuple[Port, bool], list[tuple[Instance, Port, bool]]] = defaultdict(
            list
        )
        for instance in self._instances.values():
            self._index(instance)

        self.tops = [
            self._trace_logic(each, architecture.root) for each in architecture.model.hazards
        ]
        while self._untraced:
            cause, instance = self._untraced.pop()
            causes = (
                [self._trace_logic(cause, instance)]
                if isinstance(cause, Gate)
                else self._trace(cause)
            )
            self.effects[self._nodes[cause]].causes = causes

    def _index(self, instance: Instance) -> None:
        """Note a component's logic and lines, and check the names even where no hazard leads."""
        implementation = instance.implementation
        owners: list[Gate | OutputDeviation] = [*implementation.gates]
        if implementation.refinement is not Refinement.SUBSYSTEM:
            owners += implementation.output_deviations
        for owner in owners:
            if owner.logic is None:
                continue
            if isinstance(owner, OutputDeviation):
                self._logic[owner.port, owner.failure_class].append(owner)
            with located(owner.location, _describe(owner, instance)):
                for operand in leaves(owner.logic):
                    self._resolve(operand, instance)
        if implementation.refinement is not Refinement.OWN_LOGIC:
            for connection in implementation.connections:
                sender = self._end(connection, connection.sender, instance)
                receiver = self._end(connection, connection.receiver, instance)
                self._senders[connection.receiver, receiver is instance].append(
                    (sender, connection.sender, sender is not instance)
                )

    def _end(self, connection: Connection, port: Port, system: Instance) -> Instance:
        owner = self._instances.get(port.eContainer())
        if owner is None or system not in (owner, owner.parent):
            raise InputError(
                f"a connection in '{system.name}' ends at the port '{port.name}', which is outside it",
                connection.location,
            )
        return owner

    def _trace(self, signal: _Signal) -> list[int]:
        failure_class = signal.failure_class
        causes = [
            self._node(_Signal(sender, port, failure_class, outgoing), sender)
            for sender, port, outgoing in self._senders.get((signal.port, signal.outgoing), ())
        ]
        if signal.outgoing:
            deviations = self._logic.get((signal.port, failure_class), ())
            causes += [self._trace_logic(deviation, signal.instance) for deviation in deviations]
        if not causes:
            cause = Dangling.UNDEFINED if signal.outgoing else Dangling.UNCONNECTED
            self.dangling.append(DanglingDeviation(str(signal), cause, signal.port.location))
        return causes

    def _trace_logic(self, owner: Hazard | Gate | OutputDeviation, instance: Instance) -> int:
        location = owner.location

        def leaf(operand: Expression) -> int:
            if isinstance(operand, Constant):
                return self._add(Effect(Operator.AND if operand.value else Operator.OR))
            found = self._resolve(operand, instance, isinstance(owner, Hazard))
            if not found:
                name = f"{format_operand(operand)} of {instance.name}"
                self.dangling.append(DanglingDeviation(name, Dangling.UNALLOCATED, location))
            nodes = [self._node(cause, scope) for cause, scope in found]
            return nodes[0] if len(nodes) == 1 else self._add(Effect(causes=nodes))

        def gate(operation: Operation, causes: list[int]) -> int:
            return self._add(Effect(operation.operator, causes, operation.threshold, "", location))

        assert owner.logic is not None
        with located(location, _describe(owner, instance)):
            return fold(owner.logic, leaf, gate)

    def _resolve(
        self, operand: Expression, instance: Instance, from_outside: bool = False
    ) -> list[tuple[_Cause, Instance]]:
        """What an operand names: one cause, or one for each host of an allocated component."""
        if isinstance(operand, FromAllocation):
            hosts = self._hosts(instance)
            return [each for host in hosts for each in self._resolve(operand.operand, host, True)]
        if not isinstance(operand, Event | Deviation):
            return []
        for name in operand.path:
            if name not in instance.children:
                raise _unknown("component", name, instance, operand, list(instance.children))
            instance = instance.children[name]
        if isinstance(operand, Event):
            if operand.name not in instance.events:
                raise _unknown(
                    "failure mode", operand.name, instance, operand, list(instance.events)
                )
            return [(instance.events[operand.name], instance)]
        if operand.port not in instance.ports:
            raise _unknown("port", operand.port, instance, operand, list(instance.ports))
        port = instance.ports[operand.port]
        outgoing = (from_outside or bool(operand.path)) and port.direction is not Direction.IN
        return [(_Signal(instance, port, operand.failure_class, outgoing), instance)]

    def _hosts(self, instance: Instance) -> list[Instance]:
        for host in instance.hosts():
            if host not in self._instances:
                raise InputError(f"its hardware '{host.name}' takes no part in the analysis")
        return [self._instances[host] for host in instance.hosts()]

    def _node(self, cause: _Cause, instance: Instance) -> int:
        if cause not in self._nodes:
            assert not isinstance(cause, FailureMode)
            if isinstance(cause, Gate):
                effect = Effect(
                    label=".".join((*instance.path, cause.name)), location=cause.location
                )
            else:
                effect = Effect(label=str(cause))
            self._nodes[cause] = self._add(effect)
            self._untraced.append((cause, instance))
        return self._nodes[cause]

    def _add(self, effect: Effect) -> int:
        node = self._event_count + len(self.effects)
        self.effects[node] = effect
        return node


def _describe(owner: Hazard | Gate | OutputDeviation, instance: Instance) -> str:
    if isinstance(owner, OutputDeviation):
        return f"output deviation '{_Signal(instance, owner.port, owner.failure_class, True)}'"
    return f"{'hazard' if isinstance(owner, Hazard) else 'gate'} '{owner.name}'"


def _unknown(
    kind: str, name: str, scope: Instance, operand: Expression, known: list[str]
) -> InputError:
    hint = suggestion(name, known)
    if scope.implementation.refinement is Refinement.OWN_LOGIC and kind == "component":
        hint = f"'{scope.name}' is not refined, so its subsystem takes no part."
    elif " " in name:
        hint = f"Is an operator missing? {hint}"
    return InputError(
        f"'{scope.name}' has no {kind} '{name}' (in {format_operand(operand)})", hint=hint
    )
