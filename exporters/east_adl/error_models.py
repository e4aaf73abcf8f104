"""Components as error model types.

EAST-ADL's logic names only the ports and faults of its own type. So a gate becomes an output that
the other equations name, and what logic needs from inside a part is led to an output by a link.
"""

from dataclasses import replace

from ...importers.east_adl.vocabulary.concepts import (
    DEFAULT_CLASS,
    INTERNAL_FAULT,
    OF_DESIGN,
    OUTPUT,
    PART,
    PROCESS_FAULT,
    Concept,
    Reference,
)
from ...importers.east_adl.vocabulary.origin import Anchor
from ...metamodel.codes import Code
from ...metamodel.diagnostics import InputError, Location, OutputError, located
from ...metamodel.expression_syntax import format_operand
from ...metamodel.expressions import (
    Deviation,
    Event,
    Expression,
    FromAllocation,
    any_of,
    disjuncts,
    substitute,
)
from ...metamodel.instances import Architecture, Instance
from ...metamodel.naming import UniqueNames
from ...metamodel.operands import Referent, referent, referents
from ...metamodel.safety import (
    Direction,
    FailureMode,
    FailureModeKind,
    Gate,
    Hazard,
    Port,
    Refinement,
)
from ...metamodel.wiring import PortSide, ways_of
from ..exporter import Export
from ..notation import note_additions
from .draft import Draft
from .own_package import string_type


class ErrorModels:
    """Makes an error model type of each component, and outputs for the hazards on request."""

    def __init__(self, architecture: Architecture, dependability: Concept, export: Export) -> None:
        self.parts: dict[Instance, Concept] = {}
        self.anchors: dict[FailureMode, Anchor] = {}
        self._architecture, self._export = architecture, export
        self._types: dict[Instance, Draft] = {}
        names = UniqueNames()
        for instance in architecture.instances.values():
            concept = dependability.add("ErrorModelType", names.take(instance.name or "Model"))
            self._add_members(instance, concept, string_type(dependability))
        for instance in self._types:
            self._add_links(instance)
        for instance in self._types:
            self._add_equations(instance)

    def output_for(self, hazard: Hazard) -> Concept:
        root = self._architecture.root
        output = self._types[root].extra_output(hazard, hazard.name)
        logic = self._logic(hazard.logic, root, hazard.location, from_outside=True)
        self._types[root].equations[Deviation(DEFAULT_CLASS, output.name)] = logic
        return output

    def finish(self) -> None:
        for instance, draft in self._types.items():
            for mode in instance.failure_modes:
                if mode.kind is FailureModeKind.PROCESS and not self._fails_all(mode, instance):
                    self.anchors[mode].anomaly.target.kind = INTERNAL_FAULT
                    lead = "a process fault that causes only some failures becomes an internal fault, since EAST-ADL would let it cause all"
                    name = ".".join((*instance.path, mode.name))
                    self._export.log.add(Code.WRITTEN_DIFFERENTLY, lead, name)
            draft.add_behaviour()

    def _fails_all(self, mode: FailureMode, instance: Instance) -> bool:
        """Whether a failure mode alone causes every failure that its type has, or is asked for."""
        draft = self._types[instance]
        described = {deviation.port for deviation in draft.equations}
        dangling = (each.signal for each in self._export.trees.dangling if each.signal)
        return (
            all(each.name in described for each in draft.concept.members_of_kind(OUTPUT))
            and all(Event(mode.name) in disjuncts(each) for each in draft.equations.values())
            and draft.linked.isdisjoint(draft.concept.members)
            and not any(
                side.outgoing and side.component is instance.component for side, _ in dangling
            )
        )

    def hosts(self, instance: Instance) -> list[Instance]:
        for host in instance.hosts():
            if self._architecture.instances.get(host) not in self.parts:
                raise InputError(
                    f"the hardware '{host.name}' of '{instance.name}' is no part of the architecture",
                    instance.component.location,
                )
        return [self._architecture.instances[host] for host in instance.hosts()]

    def _add_members(self, instance: Instance, concept: Concept, datatype: Concept) -> None:
        own = self._types[instance] = Draft(instance, concept, datatype)
        description = instance.component.description
        if instance.parent:
            concept.comment = f"{OF_DESIGN} {instance.component.design}".rstrip()
            owner = self._types[instance.parent].concept
            self.parts[instance] = owner.add(PART, instance.path[-1], description, type=concept)
        else:
            concept.values["text"] = self._architecture.model.description or description
        for port in instance.ports.values():
            own.port(port, port.direction is not Direction.IN)
            if port.direction is not Direction.OUT and not instance.parent:
                self._export.log.add(
                    Code.WRITTEN_DIFFERENTLY,
                    "on reading, a failure at an input of the outermost component will be a basic event",
                    port.name,
                )
        context = self._parts_between(self._architecture.root, instance)
        for mode in instance.failure_modes:
            kind = PROCESS_FAULT if mode.kind is FailureModeKind.PROCESS else INTERNAL_FAULT
            fault = concept.add(kind, mode.name, mode.description, type=datatype)
            self.anchors[mode] = Anchor(Reference(fault, context))
            if mode.kind is FailureModeKind.ENVIRONMENT:
                self._export.log.add(
                    Code.SAFETY_DATA_LOST,
                    "a basic event from the environment becomes an internal fault",
                    ".".join((*instance.path, mode.name)),
                )

    def _add_links(self, instance: Instance) -> None:
        if instance.implementation.refinement is Refinement.OWN_LOGIC:
            return
        for connection in instance.implementation.connections:
            for start, finish in ways_of(connection):
                self._types[instance].link(self._end(start, instance), self._end(finish, instance))

    def _end(self, side: PortSide, system: Instance) -> Reference:
        owner = self._architecture.owner_of(side)
        return Reference(self._types[owner].port(*side), self._parts_between(system, owner))

    def _add_equations(self, instance: Instance) -> None:
        own, implementation = self._types[instance], instance.implementation
        for gate in (each for each in instance.events.values() if isinstance(each, Gate)):
            deviation = Deviation(DEFAULT_CLASS, own.extra_output(gate, gate.name).name)
            own.equations[deviation] = self._logic(gate.logic, instance, gate.location)
        if implementation.refinement is Refinement.SUBSYSTEM:
            return
        for each in implementation.output_deviations:
            if each.logic is None:
                continue
            output = own.port(each.port, True)
            logic = self._logic(each.logic, instance, each.location)
            if output in own.linked:  # Logic over inputs alone would be read as a mere summary.
                inner = Deviation(
                    each.failure_class, own.extra_output(each, f"{output.name}_own").name
                )
                own.equations[inner], logic = logic, inner
            deviation = Deviation(each.failure_class, output.name)
            earlier = own.equations.get(deviation)
            own.equations[deviation] = any_of((earlier, logic)) if earlier else logic

    def _logic(
        self,
        logic: Expression,
        scope: Instance,
        location: Location | None,
        from_outside: bool = False,
    ) -> Expression:
        def local(operand: Expression) -> Expression:
            if isinstance(operand, Event | Deviation):
                with located(location):
                    return self._local(referent(operand, scope), scope, from_outside)
            if isinstance(operand, FromAllocation):
                return self._from_hardware(operand, scope, location)
            return operand

        note_additions(logic, scope.name, self._export)
        return substitute(logic, local)

    def _from_hardware(
        self, operand: FromAllocation, scope: Instance, location: Location | None
    ) -> Expression:
        with located(location):
            named = referents(operand, scope, self._architecture)
        hosts = self.hosts(scope)
        by_host = {
            host: [each for each in named if host in each.owner.with_ancestors()] for host in hosts
        }
        if len({each for own in by_host.values() for each in own}) < len(named):
            raise OutputError(
                f"{format_operand(operand)} of '{scope.name}' comes from what runs on it, which EAST-ADL cannot say",
                location,
                hint="Connect the two by a line.",
            )
        spellings = {
            tuple(self._at_output(each, host) for each in own) for host, own in by_host.items()
        }
        if len(spellings) > 1:
            raise OutputError(
                f"{format_operand(operand)} means different ports on the hardware of '{scope.name}'",
                location,
                hint="Give that hardware the same ports.",
            )
        unhosted = [replace(operand.operand, path=())]
        return any_of(map(FromAllocation, spellings.pop() if spellings else unhosted))

    def _local(self, named: Referent, scope: Instance, from_outside: bool) -> Event | Deviation:
        """What an operand names, as the logic of `scope` can name it."""
        owner, member, failure_class = named
        if owner is scope and isinstance(member, FailureMode):
            return Event(member.name)
        if owner is scope and isinstance(member, Port):
            outgoing = from_outside and member.direction is not Direction.IN
            return Deviation(failure_class, self._types[scope].port(member, outgoing).name)
        return self._at_output(named, scope)

    def _at_output(self, named: Referent, scope: Instance) -> Deviation:
        """What an operand names, seen from outside, as a deviation at an output of `scope`."""
        owner, member, failure_class = named
        inner, outer = self._types[owner], self._types[scope]
        is_new = not inner.has(member)
        if isinstance(member, Gate):
            output = inner.extra_output(member, member.name)
        elif isinstance(member, FailureMode):
            output = inner.extra_output(member, f"{member.name}_out")
            inner.equations[Deviation(DEFAULT_CLASS, output.name)] = Event(member.name)
        elif member.direction is not Direction.IN:
            output = inner.port(member, True)
        else:
            output = inner.extra_output(member, f"{member.name}_seen")
            if is_new:
                inner.link(Reference(inner.port(member, False)), Reference(output))
        if owner is not scope:
            source = Reference(output, self._parts_between(scope, owner))
            is_new = not outer.has(output)
            output = outer.extra_output(
                output, "_".join((*owner.path[len(scope.path) :], output.name))
            )
            if is_new:
                outer.link(source, Reference(output))
        return Deviation(failure_class or DEFAULT_CLASS, output.name)

    def _parts_between(self, outer: Instance, inner: Instance) -> tuple[Concept, ...]:
        parts = []
        while inner is not outer and inner.parent:
            parts.append(self.parts[inner])
            inner = inner.parent
        return tuple(reversed(parts))
