"""Basic events for what enters an outermost error model from its environment."""

from ...metamodel.codes import Code
from ...metamodel.expressions import Deviation, Event, Expression, substitute
from ...metamodel.naming import UniqueNames
from ...metamodel.safety import (
    Component,
    Direction,
    FailureMode,
    FailureModeKind,
    Hazard,
    OutputDeviation,
)
from .flow import Flow
from .occurrences import Occurrence, Occurrences, new_component
from .vocabulary.concepts import INPUT, Concept, ConceptLog, Reference
from .vocabulary.origin import Anchor


def add_environment(
    occurrences: Occurrences, hazards: list[Hazard], flow: Flow, log: ConceptLog
) -> None:
    """Turn each input that logic depends on into a part, with a failure mode for each class."""
    for outermost in occurrences.outermost:
        implementation = outermost.implementation
        names = UniqueNames(*(each.name for each in implementation.components))
        parts: dict[str, str] = {}
        for concept in outermost.model.concept.members_of_kind(INPUT):
            port = outermost.ports[concept]
            if classes := flow.awaited(port):
                parts[port.name] = names.take(port.name)
                implementation.components.append(
                    _source(parts[port.name], classes, concept, outermost)
                )
                for mode in outermost.failure_modes[concept]:
                    occurrences.anchors[mode] = Anchor(Reference(concept), mode.name)
                    log.about(
                        Code.FAILURE_MODE_ADDED,
                        "a failure at an input of the outermost error model is a basic event from the environment",
                        concept,
                        ".".join((*outermost.path, parts[port.name], mode.name)),
                    )
        _redirect(outermost, hazards, parts)


def _source(name: str, classes: list[str], concept: Concept, outermost: Occurrence) -> Component:
    """A new part with a failure mode for each class at an input.

    The input's port moves to the part, and takes its connections along.
    """
    component, port = new_component(name, concept), outermost.ports[concept]
    outermost.component.ports.remove(port)
    component.ports.append(port)
    port.direction = Direction.OUT
    outermost.failure_modes[concept] = component.implementations[0].failure_modes = [
        FailureMode(name=each, source=concept.location, kind=FailureModeKind.ENVIRONMENT)
        for each in classes
    ]
    component.implementations[0].output_deviations = [
        OutputDeviation(failure_class=each, port=port, logic=Event(each)) for each in classes
    ]
    return component


def _redirect(outermost: Occurrence, hazards: list[Hazard], parts: dict[str, str]) -> None:
    """Make logic that names one of those inputs name the failure mode of its part."""

    def redirected(logic: Expression, path: tuple[str, ...] = ()) -> Expression:
        def from_part(operand: Expression) -> Expression:
            if isinstance(operand, Deviation) and operand.path == path and operand.port in parts:
                return Event(operand.failure_class, (*path, parts[operand.port]))
            return operand

        return substitute(logic, from_part)

    for hazard in hazards:
        hazard.logic = redirected(hazard.logic, outermost.path)
    for gate in outermost.implementation.gates:
        gate.logic = redirected(gate.logic)
    for deviation in outermost.implementation.output_deviations:
        deviation.logic = deviation.logic and redirected(deviation.logic)
