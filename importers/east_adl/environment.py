"""Basic events for what enters an outermost error model from its environment."""

from ...metamodel.expressions import Deviation, Event, Expression, substitute
from ...metamodel.safety import Component, Direction, FailureMode, FailureModeKind, OutputDeviation
from .concepts import INPUT, Concept, Reference, Remarks, UniqueNames
from .flow import Flow
from .occurrences import Anchor, Occurrence, Occurrences, new_component


def add_environment(occurrences: Occurrences, flow: Flow, remarks: Remarks) -> None:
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
                    remarks.add(
                        "a failure at an input of the outermost error model is a basic event from the environment",
                        concept,
                        ".".join((*outermost.path, parts[port.name], mode.name)),
                    )
        _redirect(outermost, parts)


def _source(name: str, classes: list[str], concept: Concept, outermost: Occurrence) -> Component:
    """The port moves to the new part, and takes its connections along."""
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


def _redirect(outermost: Occurrence, parts: dict[str, str]) -> None:
    def from_part(operand: Expression) -> Expression:
        if isinstance(operand, Deviation) and not operand.path and operand.port in parts:
            return Event(operand.failure_class, (parts[operand.port],))
        return operand

    for gate in outermost.implementation.gates:
        gate.logic = substitute(gate.logic, from_part)
    for deviation in outermost.implementation.output_deviations:
        deviation.logic = deviation.logic and substitute(deviation.logic, from_part)
