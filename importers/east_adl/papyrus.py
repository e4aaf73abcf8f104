"""Read a Papyrus model of either profile generation, with no need for the profile itself."""

from collections.abc import Iterator

from ...documents.document import Document
from ...documents.settings import Settings
from ...files.uml import UmlResources, string, uml_roots, xmi_attribute
from ...files.xml import XmlElement, XmlFile, attributes, children, tag
from ...metamodel.codes import Code
from .mapping import to_document
from .papyrus_unread import (
    note_body,
    note_plain_dependencies,
    note_plain_members,
    note_stray_content,
    note_unread_applications,
)
from .uml_side import UmlSide
from .vocabulary.concepts import ANALYSED, MISSING, Concept, ConceptLog, Reference
from .vocabulary.uml import applications

_REFERENCES = {
    *("target", "functionTarget", "hwTarget", "allocatedElement", "fromPort", "toPort"),
    *("anomaly", "constrainedFaultFailure", "owner", "errorBehaviorDescription"),
    *("hazard", "derivedFrom", "requirement", "refinedBy", "refinedRequirement", "derived"),
    *("internalFault", "externalFault", "externalFailure"),
}
_CONTEXTS = ("errorModelPrototype", "_context")
DEFAULTS = {
    "asilValue": "ASIL_A",
    "hazardClassification": "ASIL_A",
    "severity": "S0",
    "exposure": "E1",
    "controllability": "C1",
}
"""The profile's defaults, which Papyrus leaves out. In EAXML an absent value was never set."""


class PapyrusReader:
    def __init__(self, named: list[XmlFile]) -> None:
        self._log = ConceptLog()
        self._resources = UmlResources(named, self._log)
        self._files = self._resources.files
        self._concepts: dict[XmlElement, Concept] = {}
        """The concept of each UML element and of each stereotype application."""
        self._plain: dict[XmlElement, Concept] = {}
        """The concepts of elements with no stereotype, so that two references to one are equal."""
        self._applications: dict[Concept, XmlElement] = {}
        self._broken: set[XmlElement] = set()
        """The applications that are reported to have lost their UML element."""

    def read(self, settings: Settings) -> Document:
        concepts = self._read_concepts()
        self._note_unread([each for each in concepts if each in self._applications])
        return to_document(self._files, concepts, settings, self._log, defaults=DEFAULTS)

    def _read_concepts(self) -> list[Concept]:
        applied: dict[XmlElement, list[XmlElement]] = {}
        for file in self._files:
            for application in applications(file):
                if (base := self._base(application, file)) is not None:
                    applied.setdefault(base, []).append(application)
        concepts = [each for file in self._files for each in self._concepts_of(file, applied)]
        for concept, application in self._applications.items():
            self._read_application(concept, application)
        uml = UmlSide(self._concepts, self._targets, self._log)
        for concept in concepts:
            if concept in self._applications:
                uml.read(concept, self._applications[concept])
                _adopt_behaviours(concept)
        return [*concepts, *uml.second_readings]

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
            self._broken.add(application)
            self._log.about(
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
            else self._concepts.get(each)
            or self._plain.setdefault(each, Concept(tag(each), each.get("name", "")))
            for each in self._resources.find(element, role)
        ]

    def _concepts_of(
        self, file: XmlFile, applied: dict[XmlElement, list[XmlElement]]
    ) -> Iterator[Concept]:
        """A concept for each package and stereotype application, owned as its UML element is."""
        pending: list[tuple[XmlElement, Concept | None]]
        pending = [(root, None) for root in reversed(uml_roots(file.root))]
        while pending:
            element, owner = pending.pop()
            stereotypes = sorted(
                applied.get(element, ()), key=lambda each: tag(each) not in ANALYSED
            )
            plain_kind = "" if stereotypes else self._kind_with_no_stereotype(element, owner)
            for each in [element] if plain_kind else stereotypes:
                concept = self._concepts[each] = Concept(
                    plain_kind or tag(each),
                    element.get("name", "").strip(),
                    owner,
                    "\n".join(string(note, "body") for note in children(element, "ownedComment")),
                    file=file,
                    element=element,
                    key=xmi_attribute(each, "id"),
                )
                self._concepts.setdefault(element, concept)
                if not plain_kind:
                    self._applications[concept] = each
                yield concept
            pending += ((each, self._concepts.get(element, owner)) for each in reversed(element))

    def _kind_with_no_stereotype(self, element: XmlElement, owner: Concept | None) -> str:
        """The kind of concept for an element with no stereotype; empty if it is not a concept."""
        return "EAPackage" if xmi_attribute(element, "type").endswith(":Package") else ""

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
            elif not role.startswith(("base_", "{")) and (value := string(application, role)):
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

    def _note_unread(self, concepts: list[Concept]) -> None:
        for file in self._files:
            note_unread_applications(file, self._concepts, self._broken, self._log)
            note_stray_content(file, self._log)
            note_plain_dependencies(file, self._concepts, self._targets, self._log)
        for concept in concepts:
            if concept.kind == "ErrorModelType":
                note_plain_members(concept, self._concepts, self._log)
            elif concept.kind == "ErrorBehavior":
                note_body(concept, self._log)


def _adopt_behaviours(concept: Concept) -> None:
    """Make behaviours members of their error model type.

    The older profile joins the two by reference, wherever UML keeps the behaviour.
    """
    if concept.kind == "ErrorBehavior":
        for model in concept.targets("owner"):
            _adopt(model, concept)
    elif concept.kind == "ErrorModelType":
        for behaviour in concept.targets("errorBehaviorDescription"):
            _adopt(concept, behaviour)


def _adopt(model: Concept, behaviour: Concept) -> None:
    if behaviour.kind == "ErrorBehavior" and behaviour not in model.members:
        model.members.append(behaviour)
        behaviour.owner = model
