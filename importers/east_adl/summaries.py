"""Check logic that summarises a type's parts against what those parts really propagate."""

from collections.abc import Iterator

from ...metamodel.codes import Code
from ...metamodel.expression_syntax import format_operand
from ...metamodel.expressions import Deviation, leaves
from .error_model_type import ErrorModel
from .vocabulary.concepts import INPUT, OUTPUT, Concept, ConceptLog, Reference


def settle_summaries(model: ErrorModel, models: dict[Concept, ErrorModel], log: ConceptLog) -> None:
    """Drop each summary that agrees with the type's parts, and keep one with a cause they lack."""
    for failure_class, output, equation in model.summaries:
        carried = _carried_to(output, failure_class, model, models)
        lost = [
            format_operand(each)
            for each in leaves(equation.logic)
            if isinstance(each, Deviation)
            and carried.isdisjoint({(each.port, each.failure_class), (each.port, None)})
        ]
        if lost:
            lead = "a type's logic names an input that its parts do not carry to that output, so both count"
            log.about(
                Code.SUMMARY_DISAGREES, lead, equation.behaviour, str(output), ", ".join(lost)
            )
            model.add_equation(failure_class, output, equation, log)
        else:
            lead = "logic that only sums up a type's parts is ignored, and the parts are used"
            log.about(Code.SUMMARY_IGNORED, lead, equation.behaviour, str(output))


def _carried_to(
    output: Concept, failure_class: str, model: ErrorModel, models: dict[Concept, ErrorModel]
) -> set[tuple[str, str | None]]:
    """The inputs and classes from which a type's parts lead to a deviation. None is any class."""
    found: list[tuple[Reference, str | None]] = [(Reference(output), failure_class)]
    seen = set(found)
    for end, wanted in found:
        types = [model, *(models[each.targets("type")[0]] for each in end.context)]
        causes: list[tuple[Reference, str | None]] = [
            (Reference(link.source.target, (*end.context[:depth], *link.source.context)), wanted)
            for depth, owner in enumerate(types)
            for link in owner.links
            if link.sink == Reference(end.target, end.context[depth:])
        ]
        if end.context:
            named = _ports_behind(end.target, wanted, types[-1])
            causes += ((Reference(port, end.context), each) for port, each in named)
        found += (each for each in dict.fromkeys(causes) if each not in seen)
        seen.update(causes)
    return {(model.names[end.target], wanted) for end, wanted in found if not end.context}


def _ports_behind(
    output: Concept, wanted: str | None, model: ErrorModel
) -> Iterator[tuple[Concept, str | None]]:
    """The ports and classes that a type's own logic names for one of its outputs."""
    ports = {model.names[each]: each for each in model.concept.members_of_kind(INPUT, OUTPUT)}
    yield from ((each, None) for each in model.undescribed.get(output, ()) if each.kind == INPUT)
    for (failure_class, port), equation in model.equations.items():
        if port is output and wanted in (None, failure_class):
            named = (each for each in leaves(equation.logic) if isinstance(each, Deviation))
            yield from ((ports[each.port], each.failure_class) for each in named)
