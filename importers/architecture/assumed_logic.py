"""Complete a model's logic with the worst case, and write out every `ANY`.

An output with no stated logic fails in every class by every cause. One with stated logic does so by
each cause that the component's logic does not name. "Every class" is each that logic further on
waits for, and one more that stands for all the rest.
"""

import functools
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ...metamodel.expressions import (
    AnyFailure,
    Deviation,
    Expression,
    FromAllocation,
    any_of,
    leaves,
    substitute,
)
from ...metamodel.instances import current_implementation, is_condition
from ...metamodel.naming import UniqueNames
from ...metamodel.paths import all_components
from ...metamodel.safety import (
    Component,
    ComponentKind,
    Direction,
    FailureMode,
    Gate,
    Hazard,
    Implementation,
    Nature,
    OutputDeviation,
    Port,
    SafetyModel,
)
from ...metamodel.wiring import PortSide, Wiring
from .causes import (
    Causes,
    Enclosures,
    Tolerance,
    has_parts,
    hosts_of,
    operands_of_outputs,
    with_ancestors,
)
from .flow import DEFAULT_CLASS, SUPPLIED_FAULT, ClassFlow


class StatedLogic(NamedTuple):
    """A hazard, gate or output deviation, with the implementation in which its names are resolved."""

    owner: Hazard | Gate | OutputDeviation
    scope: Implementation


def stated_logic(model: SafetyModel) -> Iterator[StatedLogic]:
    for hazard in model.hazards:
        yield StatedLogic(hazard, current_implementation(model.system))
    for _, component in all_components(model):
        for scope in component.implementations:
            owners: list[Gate | OutputDeviation] = [*scope.gates, *scope.output_deviations]
            yield from (StatedLogic(each, scope) for each in owners if each.logic)


def supply_faults(model: SafetyModel) -> None:
    """Give one failure mode to each part that has none, unless its parts account for it.

    Software accounts for none of the hardware that holds it.
    """
    for _, component in all_components(model):
        kinds = (outer.kind for outer in with_ancestors(component))
        kind = next((one for one in kinds if one is not ComponentKind.UNSPECIFIED), None)
        for each in component.implementations:
            is_leaf = all(
                kind is ComponentKind.HARDWARE and part.kind is ComponentKind.SOFTWARE
                for part in each.components
            )
            if is_leaf and all(map(is_condition, each.failure_modes)):
                names = UniqueNames(*(event.name for event in (*each.failure_modes, *each.gates)))
                fault = FailureMode(
                    name=names.take(SUPPLIED_FAULT), is_assumed=True, source=component.location
                )
                if kind is ComponentKind.SOFTWARE:
                    fault.nature = Nature.SYSTEMATIC
                each.failure_modes.append(fault)


def add_enclosures(model: SafetyModel) -> Enclosures:
    """Make each component around a host a host too, if it has failure modes of its own."""
    added: Enclosures = {}
    for _, guest in all_components(model):
        known = {*guest.allocated_to, *with_ancestors(guest)}
        around = (each for host in guest.allocated_to for each in with_ancestors(host))
        for outer in dict.fromkeys(each for each in around if each not in known):
            modes = (mode for each in outer.implementations for mode in each.failure_modes)
            if not all(map(is_condition, modes)):
                guest.allocated_to.append(outer)
                added[guest] = (*added.get(guest, ()), outer)
    return added


class LogicCompletion:
    """Completes the failure logic of every implementation in a model.

    Call `assume_outputs` if worst-case logic is wanted, and then `finish`.
    """

    def __init__(
        self,
        model: SafetyModel,
        tolerances: Mapping[Implementation, Tolerance],
        enclosures: Enclosures,
    ) -> None:
        self.flow = ClassFlow(Wiring.of_all_alternatives(model))
        self._causes = Causes(model, self.flow, tolerances, enclosures)
        self._stated = list(stated_logic(model))
        self._parts = {
            each: {part.name: part for part in each.components}
            for each in self._causes.implementations
        }
        self._watched: set[PortSide] = set()
        """The port sides that the stated logic refers to."""
        for each in self._stated:
            self._note(each)
        for implementation, tolerance in tolerances.items():
            ports = {each.name: each for each in implementation.eContainer().ports}
            for group in tolerance.redundant:
                for name, failure_class in ((p, c) for p in group.ports for c in group.classes):
                    self.flow.wait_for(PortSide(ports[name], outgoing=False), failure_class)

    def assume_outputs(self) -> None:
        """Give each output worst-case logic for the causes that its stated logic leaves out.

        A failure at one output may be a cause for the next, so all outputs that can fail are found
        first.
        """
        silent = [
            (each, port)
            for each in self._causes.implementations
            for port in each.eContainer().ports
            if port.direction is not Direction.IN
        ]
        sending: list[tuple[Implementation, Port]] = []
        while found := [each for each in silent if self._sends(*each)]:
            sending += found
            known = set(found)
            silent = [each for each in silent if each not in known]
        assumed = [(each, port, any_of(self._assumed_causes(each, port))) for each, port in sending]
        for implementation, port, logic in assumed:
            implementation.output_deviations.extend(
                [
                    OutputDeviation(
                        failure_class=each,
                        port=port,
                        logic=logic,
                        is_assumed=True,
                        source=port.location,
                    )
                    for each in self._every_class(port)
                ]
            )

    def finish(self) -> None:
        """Expand every `ANY`, and add the gates that the completed logic refers to.

        An `ANY` that matches nothing becomes a deviation, which is later reported as unknown.
        """
        for stated in self._stated:
            logic = stated.owner.logic
            if logic and any(isinstance(each, AnyFailure) for each in leaves(logic)):
                stated.owner.logic = substitute(logic, functools.partial(self._written_out, stated))
        self._causes.add_gates()

    def _note(self, stated: StatedLogic) -> None:
        owner, scope = stated
        if isinstance(owner, OutputDeviation):
            self.flow.send(PortSide(owner.port, outgoing=True), owner.failure_class)
        for operand in leaves(owner.logic) if owner.logic else ():
            if isinstance(operand, AnyFailure):
                self._watched.update(self._sides(operand.path, stated))
            sides = []
            if isinstance(operand, Deviation):
                sides = self._sides((*operand.path, operand.port), stated)
            elif isinstance(operand, FromAllocation) and isinstance(operand.operand, Deviation):
                operand, hosts = operand.operand, hosts_of(scope.eContainer())
                ports = self._ports((*operand.path, operand.port), list(hosts))
                sides = list(map(PortSide.seen_from_outside, ports))
            for side in sides:
                assert isinstance(operand, Deviation)
                self._watched.add(side)
                self.flow.wait_for(side, operand.failure_class)

    def _every_class(self, port: Port) -> list[str]:
        return sorted({*self.flow.awaited(PortSide(port, outgoing=True)), DEFAULT_CLASS})

    def _sends(self, implementation: Implementation, port: Port) -> bool:
        has_own_cause = not implementation.output_deviations and not all(
            map(is_condition, implementation.failure_modes)
        )
        if not (has_own_cause or self._assumed_causes(implementation, port)):
            return False
        for failure_class in self._every_class(port):
            self.flow.send(PortSide(port, outgoing=True), failure_class)
        return True

    def _assumed_causes(self, implementation: Implementation, port: Port) -> list[Expression]:
        named: set[Expression] = set()
        if any(each.port is port and each.logic for each in implementation.output_deviations):
            named = operands_of_outputs(implementation)
            ports = implementation.eContainer().ports
            named.update(self.flow.worst_case(p for p in ports if AnyFailure((p.name,)) in named))
        causes = self._causes.of(implementation, port.name, named)
        if has_parts(implementation) and not named and port in self._causes.unwired(implementation):
            parts = implementation.components if port.direction is Direction.OUT else ()
            causes += (self._causes.of_part(each, (each.name,)) for each in parts)
        if self._is_junction(port):
            causes = list(dict.fromkeys([*causes, *self.flow.worst_case([port])]))
        return causes

    def _is_junction(self, port: Port) -> bool:
        """Whether a two-way port joins other ports, which then share failures whatever its owner does."""
        if port.direction is not Direction.INOUT:
            return False
        way_in, way_out = PortSide(port, outgoing=False), PortSide(port, outgoing=True)
        neighbours = (*self.flow.wiring.senders(way_in), *self.flow.wiring.receivers(way_out))
        return len({each.port for each in neighbours}) > 1 or way_out in self._watched

    def _written_out(self, stated: StatedLogic, operand: Expression) -> Expression:
        if not isinstance(operand, AnyFailure):
            return operand
        *outer, last = path = operand.path
        classes = {name for side in self._sides(path, stated) for name in self.flow.arising(side)}
        causes: list[Expression] = [Deviation(each, last, tuple(outer)) for each in sorted(classes)]
        causes += (self._causes.of_part(each, path) for each in self._reached(path, [stated.scope]))
        return any_of(dict.fromkeys(causes or [Deviation(DEFAULT_CLASS, last, tuple(outer))]))

    def _sides(self, path: tuple[str, ...], stated: StatedLogic) -> list[PortSide]:
        """The port sides that a path in logic refers to.

        For a port of the logic's own component, that is the incoming side.
        """
        owner, scope = stated
        if path[1:]:
            ports = self._ports(path[-1:], self._reached(path[:-1], [scope]))
        else:
            ports = self._ports(path, [scope.eContainer()])
        if path[1:] or isinstance(owner, Hazard):
            return list(map(PortSide.seen_from_outside, ports))
        return [PortSide(each, outgoing=False) for each in ports]

    def _ports(self, path: tuple[str, ...], starts: list[Component]) -> list[Port]:
        scopes = [each for start in starts for each in start.implementations]
        owners = self._reached(path[:-1], scopes) if path[1:] else starts
        return [port for owner in owners for port in owner.ports if port.name == path[-1]]

    def _reached(self, path: tuple[str, ...], scopes: list[Implementation]) -> list[Component]:
        parts: list[Component] = []
        for name in path:
            parts = [self._parts[each][name] for each in scopes if name in self._parts[each]]
            scopes = [each for part in parts for each in part.implementations]
        return parts
