"""Read the error model types, each once for all its instances."""

from ...metamodel.codes import Code
from ...metamodel.expressions import (
    Constant,
    Deviation,
    Event,
    Expression,
    FromAllocation,
    any_of,
    leaves,
    substitute,
)
from ...metamodel.naming import UniqueNames
from .error_model_type import Equation, ErrorModel
from .links import read_links
from .logic import EquationReader
from .summaries import settle_summaries
from .vocabulary.concepts import (
    ANALYSED,
    DEFAULT_CLASS,
    FAULTS,
    INPUT,
    INTERNAL_FAULT,
    OUTPUT,
    PART,
    Concept,
    ConceptLog,
    Reference,
)

SUPPLIED_FAULT = "fault"


def read_error_models(
    types: list[Concept], supply_faults: bool, log: ConceptLog
) -> dict[Concept, ErrorModel]:
    models = {each: ErrorModel(each, _names(each, log), read_links(each, log)) for each in types}
    for model in models.values():
        _read_equations(model, log)
        _find_undescribed(model, log)
        if supply_faults:
            _supply_fault(model, log)
    for model in models.values():
        settle_summaries(model, models, log)
    names = {member: name for model in models.values() for member, name in model.names.items()}
    for model in models.values():
        _make_gates(model, names, log)
    return models


def failure_classes(models: list[ErrorModel]) -> list[str]:
    """Every class that the logic names."""
    classes = set()
    for model in models:
        for (failure_class, _), equation in model.equations.items():
            operands = (
                each.operand if isinstance(each, FromAllocation) else each
                for each in leaves(equation.logic)
            )
            classes |= {each.failure_class for each in operands if isinstance(each, Deviation)}
            classes.add(failure_class)
    return sorted(classes) or [DEFAULT_CLASS]


def unique_names(siblings: list[Concept], log: ConceptLog) -> dict[Concept, str]:
    wanted = [each.name or "unnamed" for each in siblings]
    names = dict(zip(siblings, UniqueNames().take_all(wanted), strict=True))
    for sibling, name in names.items():
        if name != sibling.name:
            log.about(
                Code.NAME_CHANGED,
                "an element with no name, or with the same name as a sibling, is given another name",
                sibling,
                f"'{sibling}' as {name}",
            )
    return names


def _names(model: Concept, log: ConceptLog) -> dict[Concept, str]:
    for member in model.members:
        if member.kind not in ANALYSED:
            log.about(
                Code.ELEMENT_IGNORED, f"a {member.kind} in an error model type is ignored", member
            )
    names: dict[Concept, str] = {}
    for kinds in ((INPUT, OUTPUT), FAULTS, (PART,)):
        names |= unique_names(model.members_of_kind(*kinds), log)
    return names


def _read_equations(model: ErrorModel, log: ConceptLog) -> None:
    reader = EquationReader(model.names, log)
    has_parts = bool(model.concept.members_of_kind(PART))
    fed = {link.sink.target for link in model.links if has_parts and not link.sink.context}
    inputs = {model.names[each] for each in model.concept.members_of_kind(INPUT)}

    def is_input(operand: Expression) -> bool:
        return (
            operand.port in inputs if isinstance(operand, Deviation) else operand == Constant(False)
        )

    for behaviour in model.concept.members_of_kind("ErrorBehavior"):
        for failure_class, output, logic in reader.equations(behaviour):
            equation = Equation(logic, behaviour)
            if output in fed and all(map(is_input, leaves(logic))):
                model.summaries.append((failure_class, output, equation))
                continue
            if output in fed:
                lead = "an output has causes in its own type and links from parts, and either makes it fail"
                log.about(Code.WIDER_READING, lead, behaviour, str(output))
            model.add_equation(failure_class, output, equation, log)


def _find_undescribed(model: ErrorModel, log: ConceptLog) -> None:
    """Record the outputs whose propagation nothing defines, with their possible causes.

    With no parts and no logic, any propagation may occur (ErrorModelType, EAST-ADL 2.2).
    A behaviour with no logic narrows that to the faults, inputs and outputs that it lists.
    """
    concept = model.concept
    if concept.members_of_kind(PART):
        return
    behaviours = concept.members_of_kind("ErrorBehavior")
    silent = [each for each in behaviours if not each.values.get("failureLogic")]
    has_logic = len(silent) < len(behaviours)
    everything = concept.members_of_kind(INTERNAL_FAULT, INPUT)

    def causes(behaviour: Concept) -> list[Concept]:
        listed = [*behaviour.targets("internalFault"), *behaviour.targets("externalFault")]
        is_whole = listed and set(listed) <= {*everything, *concept.members_of_kind(*FAULTS)}
        return listed if is_whole else everything

    for output in concept.members_of_kind(OUTPUT):
        own = [each for each in silent if output in each.targets("externalFailure")]
        if has_logic and not own:
            continue
        found = [cause for each in own for cause in causes(each)] if own else everything
        if found:
            model.undescribed[output] = list(dict.fromkeys(found))
            lead = "a type has neither parts nor failure logic, so each of its faults, and any failure at its inputs, is taken to make its outputs fail"
            log.about(Code.NO_FAILURE_LOGIC, lead, concept)


def _supply_fault(model: ErrorModel, log: ConceptLog) -> None:
    concept = model.concept
    if concept.members_of_kind(OUTPUT) and not concept.members_of_kind(PART, *FAULTS):
        model.supplied_fault = SUPPLIED_FAULT
        lead = "one fault is supplied, which makes every output fail, for"
        log.about(Code.FAILURE_MODE_ADDED, lead, concept)


def _make_gates(model: ErrorModel, names: dict[Concept, str], log: ConceptLog) -> None:
    """Make a gate for each deviation at a type's own outputs that its logic names.

    In the metamodel, logic can name a gate of its own component, but not an output.
    """
    outputs = {names[each]: each for each in model.concept.members_of_kind(OUTPUT)}
    faults = [names[each] for each in model.concept.members_of_kind(*FAULTS)]
    free = UniqueNames(*faults, model.supplied_fault or "")
    gates: dict[tuple[str, Concept], str] = {}

    def with_gates(logic: Expression, defined: Concept) -> Expression:
        def gate(operand: Expression) -> Expression:
            if not isinstance(operand, Deviation) or operand.port not in outputs:
                return operand
            key = (operand.failure_class, outputs[operand.port])
            if key not in gates:
                prefix = "" if key[0] == DEFAULT_CLASS else f"{key[0]}-"
                gates[key] = free.take(prefix + operand.port)
            model.internal_failures |= {key[1]} - {defined}
            return Event(gates[key])

        return substitute(logic, gate)

    for (_, output), equation in model.equations.items():
        equation.logic = with_gates(equation.logic, output)
    sources: dict[Reference, list[Reference]] = {}
    for link in model.links:
        sources.setdefault(link.sink, []).append(link.source)
    for (failure_class, output), name in gates.items():
        causes: list[Expression] = [
            Deviation(
                failure_class, names[each.target], tuple(map(names.__getitem__, each.context))
            )
            for each in sources.get(Reference(output), ())
        ]
        if own := model.equations.get((failure_class, output)):
            causes.append(own.logic)
            own.logic = Event(name)
        model.gates[name] = any_of(causes)
        if not causes:
            log.about(
                Code.DANGLING_DEVIATION,
                "a deviation at an output that has no logic for it is taken never to occur",
                output,
                f"{failure_class}-{output}",
            )
