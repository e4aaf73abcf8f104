"""The propagation that EAST-ADL implies where no equation states it (see ErrorModelType).

A process fault leads to every failure of its type, and nothing masks it. In a type with neither
parts nor logic, any fault or input may lead to any output. "Every failure" means each class that
arises at the output or is waited for after it, so this is settled for each instance, and last.
"""

from ...metamodel.expressions import Expression, any_of, disjuncts
from ...metamodel.safety import OutputDeviation, Port
from .flow import Flow
from .occurrences import Occurrence, Occurrences
from .vocabulary.concepts import DEFAULT_CLASS, INPUT, OUTPUT, Concept


def open_outputs(occurrences: Occurrences) -> list[tuple[Occurrence, Concept]]:
    """The outputs that can fail in any way, whatever their equations say."""
    return [
        (occurrence, output)
        for occurrence in occurrences.all
        for output in occurrence.model.concept.members_of_kind(OUTPUT)
        if occurrence.model.unmaskable or output in occurrence.model.undescribed
    ]


def complete_outputs(occurrences: Occurrences, flow: Flow) -> None:
    """Add the implied causes. `flow` must know what the hazards wait for."""
    classes: dict[tuple[Occurrence, Concept], list[str]] = {}
    for occurrence, output in open_outputs(occurrences):
        port = occurrence.ports[output]
        known = sorted({*flow.arising(port), *flow.awaited(port)})
        classes[occurrence, output] = known or [DEFAULT_CLASS]
    for (occurrence, output), own in classes.items():
        for failure_class in own:
            flow.define(occurrence.ports[output], failure_class)
    for (occurrence, output), own in classes.items():
        causes = _implied_causes(occurrence, output, own, flow)
        flow.note(any_of(causes), flow.architecture.instances[occurrence.component])
        for failure_class in own:
            _add_causes(occurrence, output, failure_class, causes)


def _implied_causes(
    occurrence: Occurrence, output: Concept, classes: list[str], flow: Flow
) -> list[Expression]:
    model = occurrence.model
    suspects: list[str | Port] = [
        occurrence.ports[member] if member.kind == INPUT else model.names[member]
        for member in model.undescribed.get(output, ())
    ]
    return flow.classes.worst_case([*model.unmaskable, *suspects], if_silent=classes)


def _add_causes(
    occurrence: Occurrence, output: Concept, failure_class: str, causes: list[Expression]
) -> None:
    deviations, port = occurrence.implementation.output_deviations, occurrence.ports[output]
    for deviation in deviations:
        if (deviation.port, deviation.failure_class) == (port, failure_class):
            assert deviation.logic is not None
            stated = disjuncts(deviation.logic)
            deviation.logic = any_of(dict.fromkeys([*stated, *causes]))
            return
    deviations.append(
        OutputDeviation(
            failure_class=failure_class, port=port, source=output.location, logic=any_of(causes)
        )
    )
