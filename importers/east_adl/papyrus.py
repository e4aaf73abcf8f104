"""Read a Papyrus model of either profile generation, with no need for the profile itself."""

from collections.abc import Iterator

from ...documents.document import Document
from ...documents.settings import Settings
from ...files.xml import XmlElement, XmlFile, attributes, child, children, tag, text
from ...metamodel.codes import Code
from ...metamodel.notices import Notice
from .mapping import to_document
from .resources import Resources
from .vocabulary.concepts import ANALYSED, MISSING, Concept, ConceptLog, Reference
from .vocabulary.uml import applications, uml_roots, xmi

_REFERENCES = {
    *("target", "functionTarget", "hwTarget", "allocatedElement", "fromPort", "toPort"),
    *("anomaly", "constrainedFaultFailure", "owner", "errorBehaviorDescription"),
    *("hazard", "derivedFrom", "requirement", "refinedBy", "refinedRequirement", "derived"),
    *("internalFault", "externalFault", "externalFailure"),
}
_CONTEXTS = ("errorModelPrototype", "_context")
_DEPENDENCY_ENDS = {
    "FunctionAllocation": ("allocatedElement", "target"),
    "Refine": ("refinedBy", "refinedRequirement"),
    "DeriveRequirement": ("derived", "derivedFrom"),
}
_DEFAULTS = {
    "asilValue": "ASIL_A",
    "hazardClassification": "ASIL_A",
    "severity": "S0",
    "exposure": "E1",
    "controllability": "C1",
}
"""Papyrus leaves out a value that equals its default. In EAXML an absent value was never set."""


class PapyrusReader:
    def __init__(self, named: list[XmlFile]) -> None:
        self._warnings: list[Notice] = []
        self._resources = Resources(named, self._warnings)
        self._files = self._resources.files
        self._log = ConceptLog()
        self._concepts: dict[XmlElement, Concept] = {}
        """By UML element and by stereotype application."""
        self._applications: dict[Concept, XmlElement] = {}

    def read(self, settings: Settings) -> Document:
        applied: dict[XmlElement, list[XmlElement]] = {}
        for file in self._files:
            for application in applications(file):
                if (base := self._base(application, file)) is not None:
                    applied.setdefault(base, []).append(application)
        concepts = [each for file in self._files for each in self._concepts_of(file, applied)]
        for concept, application in self._applications.items():
            self._read_application(concept, application)
        for concept in concepts:
            self._read_element(concept)
        return to_document(
            self._files,
            concepts,
            settings,
            self._log,
            self._warnings,
            defaults=_DEFAULTS,
        )

    def _base(self, application: XmlElement, file: XmlFile) -> XmlElement | None:
        roles = {*attributes(application), *map(tag, application)}
        found = [
            each
            for role in sorted(roles)
            if role.startswith("base_")
            for each in self._resources.find(application, role)
        ]
        base = next((each for each in found if not isinstance(each, str)), None)
        if base is None and found and tag(application) in ANALYSED:
            self._log.add(
                Code.BROKEN_REFERENCE,
                "a stereotype is ignored, since the element that it is applied to cannot be found",
                Concept(
                    tag(application),
                    f"{tag(application)} on {found[0]}",
                    file=file,
                    element=application,
                ),
            )
        return base

    def _targets(self, element: XmlElement, role: str) -> list[Concept]:
        return [
            Concept(MISSING, each)
            if isinstance(each, str)
            else self._concepts.get(each) or Concept(tag(each), each.get("name", ""))
            for each in self._resources.find(element, role)
        ]

    def _concepts_of(
        self, file: XmlFile, applied: dict[XmlElement, list[XmlElement]]
    ) -> Iterator[Concept]:
        """One for each package and each stereotype application, owned as their UML elements are."""
        pending: list[tuple[XmlElement, Concept | None]]
        pending = [(root, None) for root in reversed(uml_roots(file.root))]
        while pending:
            element, owner = pending.pop()
            stereotypes = sorted(
                applied.get(element, ()), key=lambda each: tag(each) not in ANALYSED
            )
            is_package = xmi(element, "type").endswith(":Package") and not stereotypes
            for each in [element] if is_package else stereotypes:
                concept = self._concepts[each] = Concept(
                    "EAPackage" if is_package else tag(each),
                    element.get("name", "").strip(),
                    owner,
                    "\n".join(_string(note, "body") for note in children(element, "ownedComment")),
                    file=file,
                    element=element,
                    key=xmi(each, "id"),
                )
                self._concepts.setdefault(element, concept)
                if not is_package:
                    self._applications[concept] = each
                yield concept
            pending += ((each, self._concepts.get(element, owner)) for each in reversed(element))

    def _read_application(self, concept: Concept, application: XmlElement) -> None:
        renamed = {"note": "text", "faultFailureValue": "value", "genericConstraintValue": "value"}
        for role in dict.fromkeys([*attributes(application), *map(tag, application)]):
            if role in _REFERENCES:
                targets, path = (
                    self._targets(application, each) for each in (role, f"{role}_path")
                )
                context = tuple(each for each in path if each not in targets)
                concept.refer(role, *(Reference(each, context) for each in targets))
                for nested in children(application, role):
                    concept.refer(role, *self._instance_references(nested))
            elif not role.startswith(("base_", "{")) and (value := _string(application, role)):
                concept.values[renamed.get(role, role)] = value
        if concept.kind == "EAEnumerationValue":
            concept.refer("value", *self._targets(application, "value"))

    def _instance_references(self, nested: XmlElement) -> list[Reference]:
        roles = dict.fromkeys([*attributes(nested), *map(tag, nested)])
        found = {
            role: self._targets(nested, role) for role in roles if role[0] != "{" and role != "href"
        }
        context = tuple(each for role in found if role.endswith(_CONTEXTS) for each in found[role])
        return [
            Reference(each, context)
            for role in found
            if not role.endswith(_CONTEXTS)
            for each in found[role]
        ]

    def _read_element(self, concept: Concept) -> None:
        """Add what UML itself says, where the stereotype does not."""
        element = concept.element
        assert element is not None
        if tag(element) == "ownedAttribute":
            concept.refer("type", *self._targets(element, "type"))
        if concept.kind == "FaultFailurePropagationLink":
            for role, end in zip(("fromPort", "toPort"), children(element, "end"), strict=False):
                context = tuple(self._targets(end, "partWithPort"))
                if not concept.referred(role):
                    concept.refer(
                        role, *(Reference(each, context) for each in self._targets(end, "role"))
                    )
        elif concept.kind in _DEPENDENCY_ENDS:
            self._read_dependency(concept, element)
        elif concept.kind in ("FaultFailure", "GenericConstraint"):
            self._read_value(concept, element)
        elif concept.kind == "ErrorBehavior":
            for model in concept.targets("owner"):
                _adopt(model, concept)
        elif concept.kind == "ErrorModelType":
            for behaviour in concept.targets("errorBehaviorDescription"):
                _adopt(concept, behaviour)
            self._remark_on_plain_uml(concept, element)

    def _read_dependency(self, concept: Concept, element: XmlElement) -> None:
        application = self._applications[concept]
        for role, end in zip(_DEPENDENCY_ENDS[concept.kind], ("client", "supplier"), strict=True):
            if not concept.referred(role):
                targets = self._targets(element, end)
                path = self._targets(application, f"{role}_path")
                context = tuple(each for each in path if each not in targets)
                concept.refer(role, *(Reference(each, context) for each in targets))

    def _read_value(self, concept: Concept, element: XmlElement) -> None:
        """In the newer profile the value is a value specification somewhere in the class."""
        for inner in element.iterdescendants():
            stereotype = self._concepts.get(inner)
            if stereotype and stereotype.kind == "EAEnumerationValue":
                concept.refer("value", *stereotype.referred("value"))
            elif xmi(inner, "type").endswith(":InstanceValue"):
                concept.refer("value", *self._targets(inner, "instance"))
            elif stereotype and "value" in stereotype.values:
                concept.values.setdefault("value", stereotype.values["value"])
            elif xmi(inner, "type").endswith(":LiteralString") and _string(inner, "value"):
                concept.values.setdefault("value", _string(inner, "value"))

    def _remark_on_plain_uml(self, model: Concept, element: XmlElement) -> None:
        for inner in element:
            is_plain = inner not in self._concepts
            if is_plain and tag(inner) in ("ownedAttribute", "ownedConnector", "generalization"):
                self._log.add(
                    Code.ELEMENT_IGNORED,
                    "a member of an error model type that has no EAST-ADL stereotype is ignored",
                    Concept(
                        "",
                        f"{model}.{inner.get('name') or tag(inner)}",
                        file=model.file,
                        element=inner,
                    ),
                )


def _adopt(model: Concept, behaviour: Concept) -> None:
    """The older profile joins a behaviour to its type by reference, wherever UML keeps it."""
    if behaviour.kind == "ErrorBehavior" and behaviour not in model.members:
        model.members.append(behaviour)
        behaviour.owner = model


def _string(element: XmlElement, name: str) -> str:
    """EMF writes a string as an attribute, or as a child where it may be unset."""
    return (
        text(element, name) if child(element, name) is not None else element.get(name, "").strip()
    )
