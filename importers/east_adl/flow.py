"""Which failure classes arise at a port, and which are waited for, by following the connections."""

import contextlib
from collections import defaultdict

from ...metamodel.diagnostics import InputError
from ...metamodel.expressions import Expression, leaves
from ...metamodel.instances import Architecture, Instance
from ...metamodel.operands import referents
from ...metamodel.safety import Port, SafetyModel
from ...metamodel.wiring import PortSide


class Flow:
    """The connections of a model, with the classes that logic defines and names at each port."""

    def __init__(self, model: SafetyModel) -> None:
        self.architecture = Architecture(model)
        self._wiring = self.architecture.wiring
        self._defined: dict[Port, set[str]] = defaultdict(set)
        self._named: dict[Port, set[str]] = defaultdict(set)
        for instance in self.architecture.instances.values():
            implementation = instance.implementation
            for gate in implementation.gates:
                self.note(gate.logic, instance)
            for deviation in implementation.output_deviations:
                if deviation.logic:
                    self._defined[deviation.port].add(deviation.failure_class)
                    self.note(deviation.logic, instance)

    def note(self, logic: Expression, scope: Instance) -> None:
        """Count the deviations that some logic names as waited for."""
        for operand in leaves(logic):
            with contextlib.suppress(InputError):  # The analysis reports it, with its place.
                for _, member, failure_class in referents(operand, scope, self.architecture):
                    if isinstance(member, Port):
                        self._named[member].add(failure_class)

    def define(self, port: Port, failure_class: str) -> None:
        """Count a deviation as arising at a port."""
        self._defined[port].add(failure_class)

    def upstream(self, port: Port) -> set[Port]:
        """The port, and all whose failures reach it."""
        return {each.port for each in self._wiring.upstream(PortSide.seen_from_outside(port))}

    def arising(self, port: Port) -> list[str]:
        return sorted(
            {name for each in self.upstream(port) for name in self._defined.get(each, ())}
        )

    def awaited(self, port: Port) -> list[str]:
        ports = (each.port for each in self._wiring.downstream(PortSide.seen_from_outside(port)))
        return sorted({name for each in ports for name in self._named.get(each, ())})

    def is_consumed(self, port: Port) -> bool:
        return bool(self._wiring.receivers(PortSide.seen_from_outside(port))) or port in self._named
