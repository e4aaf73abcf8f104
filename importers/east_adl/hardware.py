"""Which components are functions or hardware, and which hardware hosts which function."""

from collections import defaultdict

from ...metamodel.codes import Code
from ...metamodel.naming import UniqueNames
from ...metamodel.safety import Component, ComponentKind
from .occurrences import Occurrence, Occurrences, new_component
from .vocabulary.concepts import MISSING, Concept, ConceptLog, Reference

_FUNCTIONS = ("DesignFunctionPrototype", "AnalysisFunctionPrototype")
_HARDWARE = "HardwareComponentPrototype"


def allocate_to_hardware(
    occurrences: Occurrences, concepts: list[Concept], log: ConceptLog
) -> None:
    """Mark each component as software or hardware, and set the hardware that hosts it.

    The way leads from an error model to its function, over an allocation, to the hardware's error
    model.
    """
    allocations = _Allocations(occurrences, concepts, log)
    for occurrence in occurrences.all:
        component, model = occurrence.component, occurrence.model.concept
        functions, hardware = _targets(occurrence.prototypes[-1:])
        if hardware or (model.referred("hwTarget") and not functions):
            component.kind = ComponentKind.HARDWARE
        elif functions or model.referred("target"):
            component.kind = ComponentKind.SOFTWARE
        component.allocated_to = [
            each for each in allocations.hosts(occurrence) if each is not component
        ]


def _targets(prototypes: tuple[Concept, ...]) -> tuple[list[Reference], list[Reference]]:
    """The functions and hardware that error model prototypes stand for. `target` is a last resort."""
    functions: list[Reference] = []
    hardware: list[Reference] = []
    for prototype in prototypes:
        functions += prototype.referred("functionTarget")
        hardware += prototype.referred("hwTarget")
        if not prototype.referred("functionTarget") and not prototype.referred("hwTarget"):
            functions += [
                each for each in prototype.referred("target") if each.target.kind in _FUNCTIONS
            ]
            hardware += [
                each for each in prototype.referred("target") if each.target.kind == _HARDWARE
            ]
    return functions, hardware


def _around(references: list[Reference]) -> set[Concept]:
    return {each for reference in references for each in (*reference.context, reference.target)}


def _fits(prototypes: tuple[Concept, ...], known: set[Concept]) -> bool:
    """Whether a context agrees with the `known` prototypes.

    Either side may leave context out. They disagree where they take different parts of one type.
    """
    owners = {each.owner for each in known}
    return all(each in known or each.owner not in owners for each in prototypes)


class _Allocations:
    def __init__(self, occurrences: Occurrences, concepts: list[Concept], log: ConceptLog) -> None:
        self._system, self._log = occurrences.system.implementations[0], log
        self._names = UniqueNames(*(each.name for each in self._system.components))
        self._allocated: dict[Concept, list[tuple[Reference, Reference]]] = defaultdict(list)
        self._uses: dict[Concept | None, list[Concept]] = defaultdict(list)
        self._error_models: dict[Concept | None, list[Occurrence]] = defaultdict(list)
        self._without_error_model: dict[Reference, Component] = {}
        for concept in concepts:
            if concept.kind in _FUNCTIONS and (function_type := concept.target("type")):
                self._uses[function_type].append(concept)
            elif concept.kind == "FunctionAllocation":
                for function in concept.referred("allocatedElement"):
                    self._allocated[function.target] += [
                        (function, each)
                        for each in concept.referred("target")
                        if each.target.kind != MISSING
                    ]
        for occurrence in occurrences.all:
            own = _targets(occurrence.prototypes[-1:])[1]
            for hardware in own or occurrence.model.concept.referred("hwTarget"):
                self._error_models[hardware.target].append(occurrence)

    def hosts(self, occurrence: Occurrence) -> list[Component]:
        """The hosts of an occurrence's function, or else of the nearest function around that."""
        hosts: list[Component] = []
        for function in _targets(occurrence.prototypes[-1:])[0]:
            known = _around([*_targets(occurrence.prototypes[:-1])[0], function])
            level, seen = [function.target], {function.target}
            while level:
                found = [
                    hardware
                    for each in level
                    for allocated, hardware in self._allocated.get(each, ())
                    if _fits(allocated.context, known)
                ]
                hosts += [each for hardware in found for each in self._components(hardware)]
                outer = (use for each in level for use in self._uses.get(each.owner, ()))
                level = [
                    each
                    for each in dict.fromkeys(outer)
                    if not found and each not in seen and _fits((each,), known)
                ]
                seen.update(level)
        return list(dict.fromkeys(hosts))

    def _components(self, hardware: Reference) -> list[Component]:
        described = self._error_models.get(hardware.target) or self._error_models.get(
            hardware.target.target("type"), []
        )
        if components := [
            each.component
            for each in described
            if _fits(hardware.context, _around(_targets(each.prototypes)[1]))
        ]:
            return components
        # It still joins the functions that run on it.
        inside = tuple(
            each for each in hardware.context if each.owner and "Level" not in each.owner.kind
        )
        key = Reference(hardware.target, inside)
        if key not in self._without_error_model:
            component = new_component(
                self._names.take(hardware.target.name or "unnamed"), hardware.target
            )
            component.kind = ComponentKind.HARDWARE
            self._system.components.append(component)
            self._without_error_model[key] = component
            self._log.about(
                Code.TAKEN_NEVER_TO_OCCUR,
                "hardware with no error model is taken never to fail",
                hardware.target,
            )
        return [self._without_error_model[key]]
