"""Which failure classes arise at a port of an error model, and which are waited for."""

import contextlib

from ...metamodel.diagnostics import InputError
from ...metamodel.expressions import Expression, leaves
from ...metamodel.instances import Architecture, Instance
from ...metamodel.operands import referents
from ...metamodel.safety import Port, SafetyModel
from ...metamodel.wiring import PortSide
from ..architecture.flow import ClassFlow


class Flow:
    """The flow of classes through a model whose ports each go one way."""

    def __init__(self, model: SafetyModel) -> None:
        self.architecture = Architecture(model)
        self.classes = ClassFlow(self.architecture.wiring)
        for instance in self.architecture.instances.values():
            implementation = instance.implementation
            for gate in implementation.gates:
                self.note(gate.logic, instance)
            for deviation in implementation.output_deviations:
                if deviation.logic:
                    self.define(deviation.port, deviation.failure_class)
                    self.note(deviation.logic, instance)

    def note(self, logic: Expression, scope: Instance) -> None:
        """Count the deviations that some logic names as waited for."""
        for operand in leaves(logic):
            with contextlib.suppress(InputError):  # The analysis reports it, with its place.
                for _, member, failure_class in referents(operand, scope, self.architecture):
                    if isinstance(member, Port):
                        self.classes.wait_for(PortSide.seen_from_outside(member), failure_class)

    def define(self, port: Port, failure_class: str) -> None:
        """Count a deviation as arising at a port."""
        self.classes.send(PortSide.seen_from_outside(port), failure_class)

    def upstream(self, port: Port) -> set[Port]:
        """The port, and all whose failures reach it."""
        sides = self.classes.wiring.upstream(PortSide.seen_from_outside(port))
        return {each.port for each in sides}

    def arising(self, port: Port) -> list[str]:
        return self.classes.arising(PortSide.seen_from_outside(port))

    def awaited(self, port: Port) -> list[str]:
        return self.classes.awaited(PortSide.seen_from_outside(port))

    def is_consumed(self, port: Port) -> bool:
        side = PortSide.seen_from_outside(port)
        return bool(self.classes.wiring.receivers(side) or self.classes.awaited(side))
