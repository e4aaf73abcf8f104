"""What a UML element says beside its stereotype: the ends of a link or dependency, or a value.

Papyrus does not keep the two in step, so moving the end of a line changes UML alone. Either fills in
what the other leaves out. Where they differ, both count, and the notice is blocking: an allocation
takes the place of an outer one, so even both together may demand less than the one that is meant.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace

from ...files.uml import string, xmi_attribute
from ...files.xml import XmlElement, children, tag
from ...metamodel.codes import Code
from .vocabulary.concepts import (
    DEPENDENCY_ENDS,
    FAULTS,
    INPUT,
    MISSING,
    OUTPUT,
    PART,
    Concept,
    ConceptLog,
    Reference,
)
from .vocabulary.own_package import is_own_package

_Ends = list[list[Reference]]


class UmlSide:
    """Adds what the UML elements say to concepts whose stereotypes have all been read."""

    def __init__(
        self,
        concepts: Mapping[XmlElement, Concept],
        targets: Callable[[XmlElement, str], list[Concept]],
        log: ConceptLog,
    ) -> None:
        self._concepts, self._targets, self._log = concepts, targets, log
        self.second_readings: list[Concept] = []
        """Links and dependencies as UML has them, where their stereotypes say otherwise."""

    def read(self, concept: Concept, application: XmlElement) -> None:
        element = concept.element
        assert element is not None
        if tag(element) == "ownedAttribute":
            self._read_type(concept, element, application)
        if concept.kind == "FaultFailurePropagationLink":
            self._read_connector(concept, element, application)
        elif concept.kind in DEPENDENCY_ENDS:
            self._read_dependency(concept, element, application)
        elif concept.kind in ("FaultFailure", "GenericConstraint"):
            self._read_value(concept, element)
        elif concept.kind.endswith("SafetyConstraint"):
            self._read_constrained(concept, element)

    def _read_type(self, concept: Concept, element: XmlElement, application: XmlElement) -> None:
        drawn = self._targets(element, "type")
        concept.refer("type", *drawn)
        stated = self._targets(application, "type") if concept.kind == PART else []
        if drawn and not all(_is_among(each, drawn) for each in stated):
            self._disagree(concept, stated, drawn)

    def _read_connector(self, link: Concept, element: XmlElement, application: XmlElement) -> None:
        roles = ("fromPort", "toPort")
        drawn = [
            [
                Reference(each, tuple(self._targets(end, "partWithPort")))
                for each in self._targets(end, "role")
            ]
            for end in children(element, "end")
        ]
        if any(drawn[2:]):
            self._log.about(Code.LINK_IGNORED, "the ends after a link's second are ignored", link)
        drawn = [*drawn, [], []][:2]
        # The older profile states only the parts on the way to each port.
        parts = [part for end in drawn for each in end for part in each.context]
        for role in roles:
            way = [each for each in self._targets(application, f"{role}_path") if each.kind == PART]
            if way and parts and not any(_is_among(each, way) for each in parts):
                self._disagree(link, way, parts)
        self._reconcile(link, roles, drawn, is_directed=False)

    def _read_dependency(
        self, concept: Concept, element: XmlElement, application: XmlElement
    ) -> None:
        roles, drawn = DEPENDENCY_ENDS[concept.kind], _Ends()
        for role, end in zip(roles, ("client", "supplier"), strict=True):
            targets = self._targets(element, end)
            path = self._targets(application, f"{role}_path")
            context = tuple(each for each in path if each not in targets)
            drawn.append([Reference(each, context) for each in targets])
        self._reconcile(concept, roles, drawn, is_directed=concept.kind != "FunctionAllocation")

    def _reconcile(
        self, concept: Concept, roles: tuple[str, str], drawn: _Ends, *, is_directed: bool
    ) -> None:
        """Fill in a relationship's ends from UML, and report where UML and the stereotype disagree.

        Unless it `is_directed`, the kinds of its ends give the direction, so the line may be drawn
        either way.
        """
        stated = [concept.referred(role) for role in roles]
        orders = [drawn] if is_directed else [drawn, drawn[::-1]]
        fitting = next((each for each in orders if all(map(_fits, each, stated))), None)
        for role, own, end in zip(roles, stated, fitting or drawn, strict=True):
            if not own:
                concept.refer(role, *end)
        if fitting is None:
            self._disagree(concept, *(_spelt(each) for each in (stated, drawn)))
            references = {
                role: end or concept.referred(role) for role, end in zip(roles, drawn, strict=True)
            }
            self.second_readings.append(replace(concept, references=references, members=[]))

    def _read_constrained(self, constraint: Concept, element: XmlElement) -> None:
        """Read a UML constraint's own list of constrained elements, if the stereotype is on one."""
        stated = constraint.targets("constrainedFaultFailure")
        known = [*stated, *(anomaly for each in stated for anomaly in each.targets("anomaly"))]
        drawn = [
            each
            for each in self._targets(element, "constrainedElement")
            if each.kind in ("FaultFailure", INPUT, OUTPUT, *FAULTS) and not _is_among(each, known)
        ]
        if stated and drawn:
            self._disagree(constraint, stated, drawn)
        constraint.refer(
            "constrainedFaultFailure", *(each for each in drawn if each.kind == "FaultFailure")
        )

    def _read_value(self, concept: Concept, element: XmlElement) -> None:
        """Read a value from a value specification anywhere in the class, as the newer profile has it."""
        stated = [Concept("", each) for each in [concept.values.get("value")] if each]
        drawn: list[Concept] = []
        for inner in element.iterdescendants():
            stereotype, metaclass = self._concepts.get(inner), xmi_attribute(inner, "type")
            if stereotype and stereotype.kind == "EAEnumerationValue":
                stated += stereotype.targets("value")
            elif stereotype and "value" in stereotype.values:
                stated.append(Concept("", stereotype.values["value"]))
            if metaclass.endswith(":InstanceValue"):
                drawn += self._targets(inner, "instance")
            elif metaclass.endswith(":LiteralString") and string(inner, "value"):
                drawn.append(Concept("", string(inner, "value")))
        names = {each.name for each in stated}
        further = [each for each in drawn if each.name not in names]
        if stated and further and (concept.kind == "FaultFailure" or _is_stored(concept)):
            self._disagree(concept, stated, further)
        values = [*stated, *further]
        if strings := [each.name for each in values if not each.kind]:
            concept.values.setdefault("value", strings[0])
        if len(values) > 1 or not strings:
            concept.refer("value", *{each.name: each for each in values}.values())

    def _disagree(
        self, concept: Concept, stated: list[Concept] | list[str], drawn: list[Concept] | list[str]
    ) -> None:
        first, second = (" and ".join(map(str, each)) for each in (stated, drawn))
        lead = "a UML element and its stereotype disagree"
        detail = f"UML has {second}, the stereotype {first}"
        self._log.about(Code.STATEMENTS_DISAGREE, lead, concept, detail=detail)


def _is_stored(constraint: Concept) -> bool:
    """Whether a generic constraint is one of asilkit's. No other is read."""
    package = constraint.owner and constraint.owner.owner
    return package is not None and is_own_package(package)


def _is_among(concept: Concept, others: list[Concept] | tuple[Concept, ...]) -> bool:
    """Whether a concept stands for the same UML element as one of the others.

    An element has a concept for each of its stereotypes, or a single one if it has none.
    """
    if concept.kind == MISSING:
        return any(each.kind == MISSING and each.name == concept.name for each in others)
    if concept.element is None:
        return concept in others
    return any(each.element is concept.element for each in others)


def _fits(drawn: list[Reference], stated: list[Reference]) -> bool:
    """Whether the stereotype says nothing, or all that UML does. UML has no room for a whole path."""
    return not stated or all(
        any(
            _is_among(end.target, [each.target])
            and (not each.context or all(_is_among(part, each.context) for part in end.context))
            for each in stated
        )
        for end in drawn
    )


def _spelt(ends: _Ends) -> list[str]:
    references = (each for end in ends for each in end)
    return [".".join(step.name for step in (*each.context, each.target)) for each in references]
