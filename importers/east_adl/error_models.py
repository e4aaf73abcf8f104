"""Error model types, with their names, links and logic resolved once for all their instances."""

from dataclasses import dataclass, field

from ...metamodel.expressions import (
    Deviation,
    Event,
    Expression,
    FromAllocation,
    any_of,
    leaves,
    substitute,
)
from .concepts import (
    ANALYSED,
    DEFAULT_CLASS,
    FAULTS,
    INPUT,
    OUTPUT,
    PART,
    Concept,
    Reference,
    Remarks,
    UniqueNames,
)
from .links import Link, read_links
from .logic import LogicReader


@dataclass
class Equation:
    logic: Expression
    behaviour: Concept


@dataclass(eq=False)
class ErrorModel:
    """One type. Its expressions use the names in `names`."""

    concept: Concept
    names: dict[Concept, str]
    """A name for each port, fault and part that no other of its sort has."""
    links: list[Link]
    equations: dict[tuple[str, Concept], Equation] = field(default_factory=dict)
    """By failure class and output."""
    gates: dict[str, Expression] = field(default_factory=dict)
    internal_failures: set[Concept] = field(default_factory=set)
    """The outputs that its other outputs depend on."""
    supplied_fault: str | None = None


def read_error_models(
    types: list[Concept], supply_faults: bool, remarks: Remarks
) -> dict[Concept, ErrorModel]:
    models = {
        each: ErrorModel(each, _names(each, remarks), read_links(each, remarks)) for each in types
    }
    for model in models.values():
        _read_equations(model, remarks)
    if supply_faults:
        classes = failure_classes(list(models.values()))
        for model in models.values():
            _supply_fault(model, classes, remarks)
    names = {member: name for model in models.values() for member, name in model.names.items()}
    for model in models.values():
        _make_gates(model, names, remarks)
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


def unique_names(siblings: list[Concept], remarks: Remarks) -> dict[Concept, str]:
    wanted = [each.name or "unnamed" for each in siblings]
    names = dict(zip(siblings, UniqueNames().take_all(wanted), strict=True))
    for sibling, name in names.items():
        if name != sibling.name:
            remarks.add(
                "an element with no name, or with its sibling's, is kept apart under another",
                sibling,
                f"'{sibling}' as {name}",
            )
    return names


def _names(model: Concept, remarks: Remarks) -> dict[Concept, str]:
    for member in model.members:
        if member.kind not in ANALYSED:
            remarks.add(f"a {member.kind} in an error model type is ignored", member)
    names: dict[Concept, str] = {}
    for kinds in ((INPUT, OUTPUT), FAULTS, (PART,)):
        names |= unique_names(model.members_of_kind(*kinds), remarks)
    return names


def _read_equations(model: ErrorModel, remarks: Remarks) -> None:
    reader = LogicReader(model.names, remarks)
    linked = {link.sink.target for link in model.links if not link.sink.context}
    has_parts = bool(model.concept.members_of_kind(PART))
    inputs = {model.names[each] for each in model.concept.members_of_kind(INPUT)}
    for behaviour in model.concept.members_of_kind("ErrorBehavior"):
        for failure_class, output, logic in reader.equations(behaviour):
            if has_parts and output in linked:
                if all(
                    each.port in inputs
                    if isinstance(each, Deviation)
                    else not isinstance(each, Event | FromAllocation)
                    for each in leaves(logic)
                ):
                    remarks.add(
                        "logic that only sums up a type's parts is ignored, and the parts are used",
                        behaviour,
                        str(output),
                    )
                    continue
                remarks.add(
                    "an output has causes in its own type and links from parts, and either makes it fail",
                    behaviour,
                    str(output),
                )
            if earlier := model.equations.get((failure_class, output)):
                remarks.add(
                    "a deviation has several equations, and any of them causes it",
                    behaviour,
                    f"{failure_class}-{output}",
                )
                logic = any_of((earlier.logic, logic))
            model.equations[failure_class, output] = Equation(logic, behaviour)


def _supply_fault(model: ErrorModel, classes: list[str], remarks: Remarks) -> None:
    """The fault causes each deviation that has an equation, and all at an output that has none."""
    outputs = model.concept.members_of_kind(OUTPUT)
    if not outputs or model.concept.members_of_kind(PART, *FAULTS):
        return
    model.supplied_fault = "fault"
    fault = Event(model.supplied_fault)
    for equation in model.equations.values():
        equation.logic = any_of((fault, equation.logic))
    described = {output for _, output in model.equations}
    for output in outputs:
        if output not in described:
            model.equations |= {(each, output): Equation(fault, model.concept) for each in classes}
    remarks.add("one fault is supplied, which makes every output fail, for", model.concept)


def _make_gates(model: ErrorModel, names: dict[Concept, str], remarks: Remarks) -> None:
    """Logic may name an output of its own type. In the metamodel only a gate can be named so."""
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
            remarks.add(
                "a deviation at an output that has no logic for it is taken never to occur",
                output,
                f"{failure_class}-{output}",
            )
