"""Expand error model types into components: a type that is used twice gives two."""

import itertools
from collections import defaultdict
from dataclasses import dataclass, field

from ...metamodel.naming import UniqueNames
from ...metamodel.safety import (
    Component,
    Connection,
    Direction,
    FailureMode,
    FailureModeKind,
    Gate,
    Implementation,
    OutputDeviation,
    Port,
)
from .error_model_type import ErrorModel
from .error_models import unique_names
from .vocabulary.concepts import (
    DEFAULT_CLASS,
    FAULTS,
    INPUT,
    OF_DESIGN,
    OUTPUT,
    PART,
    PROCESS_FAULT,
    Concept,
    ConceptLog,
    Reference,
)
from .vocabulary.origin import Anchor


@dataclass(eq=False)
class Occurrence:
    """An error model type in one place, with the objects that stand for its members there."""

    model: ErrorModel
    prototypes: tuple[Concept, ...]
    path: tuple[str, ...]
    component: Component
    ports: dict[Concept, Port] = field(default_factory=dict)
    failure_modes: dict[Concept, list[FailureMode]] = field(default_factory=dict)
    """Failure modes by member: one for a fault, one per class at an input from the environment."""
    parts: dict[Concept, "Occurrence"] = field(default_factory=dict)

    @property
    def implementation(self) -> Implementation:
        return self.component.implementations[0]


class Occurrences:
    """The expanded error model. Several outermost types become the parts of one system."""

    def __init__(
        self,
        name: str,
        outermost: list[Concept],
        models: dict[Concept, ErrorModel],
        log: ConceptLog,
    ) -> None:
        self.anchors: dict[FailureMode, Anchor] = {}
        self._models = models
        self._passages: dict[Port, Port] = {}
        self._port_names: dict[Occurrence, UniqueNames] = {}
        self._by_context: dict[tuple[Concept | None, ...], list[Occurrence]] = defaultdict(list)
        self.outermost = [
            self._occurrence(each, (), (label,) if len(outermost) > 1 else (), label)
            for each, label in unique_names(outermost, log).items()
        ]
        self.all = list(self.outermost)
        for occurrence in self.all:
            self.all += self._expand(occurrence)
        for occurrence in self.all:
            self._connect(occurrence)
        if len(self.outermost) == 1:
            self.system = self.outermost[0].component
        else:
            self.system = new_component(name, None)
            self.system.implementations[0].components = [each.component for each in self.outermost]

    def of(self, anomaly: Reference) -> list[Occurrence]:
        """The occurrences that a reference to a port or fault means: all that fit its context."""
        owner, context = anomaly.target.owner, anomaly.context
        return self._by_context.get((*context, owner)) or self._by_context.get(
            (*context[::-1], owner), []
        )

    def _occurrence(
        self, concept: Concept, prototypes: tuple[Concept, ...], path: tuple[str, ...], name: str
    ) -> Occurrence:
        model = self._models[concept]
        component = new_component(name, prototypes[-1] if prototypes else concept)
        component.design = _design(concept) if prototypes else ""
        occurrence = Occurrence(model, prototypes, path, component)
        for start in range(len(prototypes) + 1):
            self._by_context[*prototypes[start:], concept].append(occurrence)
        implementation = occurrence.implementation
        implementation.name, implementation.source = concept.name or name, concept.location
        for port in concept.members_of_kind(INPUT, OUTPUT):
            direction = Direction.IN if port.kind == INPUT else Direction.OUT
            occurrence.ports[port] = Port(
                name=model.names[port], source=port.location, direction=direction
            )
        component.ports = list(occurrence.ports.values())
        self._add_failure_modes(occurrence)
        implementation.gates = [
            Gate(name=gate, source=concept.location, logic=logic)
            for gate, logic in model.gates.items()
        ]
        implementation.output_deviations = [
            OutputDeviation(
                failure_class=failure_class,
                port=occurrence.ports[output],
                source=equation.behaviour.location,
                logic=equation.logic,
            )
            for (failure_class, output), equation in model.equations.items()
        ]
        return occurrence

    def _add_failure_modes(self, occurrence: Occurrence) -> None:
        model, modes = occurrence.model, occurrence.implementation.failure_modes
        for fault in model.concept.members_of_kind(*FAULTS):
            is_process = fault.kind == PROCESS_FAULT
            mode = FailureMode(
                name=model.names[fault],
                description=fault.description,
                source=fault.location,
                kind=FailureModeKind.PROCESS if is_process else FailureModeKind.INTERNAL,
            )
            modes.append(mode)
            occurrence.failure_modes[fault] = [mode]
            self.anchors[mode] = Anchor(Reference(fault, occurrence.prototypes))
        if model.supplied_fault:
            mode = FailureMode(name=model.supplied_fault, source=occurrence.component.source)
            modes.append(mode)
            first_output = model.concept.members_of_kind(OUTPUT)[0]
            failure_class, output = next(iter(model.equations), (DEFAULT_CLASS, first_output))
            self.anchors[mode] = Anchor(Reference(output, occurrence.prototypes), failure_class)

    def _expand(self, parent: Occurrence) -> list[Occurrence]:
        for part in parent.model.concept.members_of_kind(PART):
            if model := part.target("type"):
                name = parent.model.names[part]
                parent.parts[part] = self._occurrence(
                    model, (*parent.prototypes, part), (*parent.path, name), name
                )
        parent.implementation.components = [each.component for each in parent.parts.values()]
        return list(parent.parts.values())

    def _connect(self, occurrence: Occurrence) -> None:
        for link in occurrence.model.links:
            sender, receiver = (self._port(occurrence, end) for end in (link.source, link.sink))
            occurrence.implementation.connections.append(
                Connection(sender=sender, receiver=receiver, source=link.concept.location)
            )

    def _port(self, owner: Occurrence, end: Reference) -> Port:
        """The port by which a connection reaches the end of a link.

        A link may end deep inside a part. A connection may not, so added ports lead it through.
        """
        chain = [owner]
        for part in end.context:
            chain.append(chain[-1].parts[part])
        port = chain[-1].ports[end.target]
        inside_out = reversed(chain[1:])
        for inner, outer in itertools.pairwise(inside_out):
            if port not in self._passages:
                if outer not in self._port_names:
                    self._port_names[outer] = UniqueNames(*outer.model.names.values())
                name = self._port_names[outer].take(f"{inner.component.name}_{port.name}")
                passage = self._passages[port] = Port(name=name, direction=port.direction)
                outer.component.ports.append(passage)
                sender, receiver = (port, passage) if end.target.kind == OUTPUT else (passage, port)
                outer.implementation.connections.append(
                    Connection(sender=sender, receiver=receiver)
                )
            port = self._passages[port]
        return port


def new_component(name: str, concept: Concept | None) -> Component:
    return Component(
        name=name,
        description=concept.description if concept else "",
        source=concept.location if concept else None,
        implementations=[Implementation(name=name)],
    )


def _design(error_model_type: Concept) -> str:
    _, is_converted, design = error_model_type.comment.partition(OF_DESIGN)
    return design.strip().partition("\n")[0] if is_converted else error_model_type.name
