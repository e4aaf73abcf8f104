"""The error model type of one component, while it is being made."""

from ...importers.east_adl.vocabulary.concepts import (
    DEFAULT_CLASS,
    FAULTS,
    INPUT,
    ONLY_A_NAME,
    OUTPUT,
    PART,
    Concept,
    Reference,
)
from ...metamodel.expression_syntax import format_operand
from ...metamodel.expressions import Constant, Deviation, Expression
from ...metamodel.instances import Instance
from ...metamodel.naming import UniqueNames
from ...metamodel.safety import Direction, Gate, OutputDeviation, Port
from ..notation import unmistakable


class Draft:
    def __init__(self, instance: Instance, concept: Concept, datatype: Concept) -> None:
        self.concept, self._datatype = concept, datatype
        self.equations: dict[Deviation, Expression] = {}
        self.linked: set[Concept] = set()
        self._names = UniqueNames(*instance.ports, *instance.events, *instance.children)
        self._events, self._own_ports = instance.events, instance.ports
        self._ports: dict[object, Concept] = {}

    def has(self, key: object) -> bool:
        return key in self._ports

    def port(self, port: Port, outgoing: bool) -> Concept:
        """The input or output for a port, made on first use. A two-way port gets one of each."""
        if not self.has((port, outgoing)):
            name = port.name
            if outgoing == (port.direction is Direction.IN):
                name = self._names.take(f"{name}_out" if outgoing else f"{name}_in")
            kind = OUTPUT if outgoing else INPUT
            self._ports[port, outgoing] = self.concept.add(kind, name, type=self._datatype)
        return self._ports[port, outgoing]

    def extra_output(self, key: object, wanted: str) -> Concept:
        if not self.has(key):
            keeps_name = isinstance(key, Gate) and wanted not in self._own_ports
            name = wanted if keeps_name else self._names.take(wanted)
            comment = ONLY_A_NAME if isinstance(key, Gate | OutputDeviation) else ""
            self._ports[key] = self.concept.add(OUTPUT, name, comment, type=self._datatype)
        return self._ports[key]

    def link(self, source: Reference, sink: Reference) -> None:
        ends = (
            "_".join(each.name for each in (*end.context, end.target)) for end in (source, sink)
        )
        self.concept.add(
            "FaultFailurePropagationLink",
            self._names.take("_to_".join(ends)),
            immediatePropagation="true",
            fromPort=source,
            toPort=sink,
        )
        self.linked.add(sink.target)

    def add_behaviour(self) -> None:
        if not self.concept.members_of_kind(OUTPUT):  # The schema wants one.
            self.extra_output(None, "unused")
        if not self.equations and not self.concept.members_of_kind(PART):
            # With no logic at all, anything would propagate.
            never = Deviation(DEFAULT_CLASS, self.concept.members_of_kind(OUTPUT)[0].name)
            self.equations[never] = Constant(False)
        equations = (
            f"{format_operand(deviation)} = {unmistakable(logic, self._events)};"
            for deviation, logic in self.equations.items()
        )
        behaviour = self.concept.add(
            "ErrorBehavior",
            self._names.take("behaviour"),
            failureLogic=" ".join(equations),
            type="HIP_HOPS",
        )
        roles = ("internalFault", "processFault", "externalFault", "externalFailure")
        for role, kind in zip(roles, (*FAULTS, INPUT, OUTPUT), strict=True):
            behaviour.refer(role, *self.concept.members_of_kind(kind))
