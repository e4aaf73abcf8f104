"""Find what a Papyrus file has that is not read, and might hold a cause or a requirement."""

from collections.abc import Callable, Container, Mapping

from ...files.uml import string, uml_roots, xmi_attribute
from ...files.xml import XmlElement, XmlFile, attributes, children, namespace, tag, text
from ...metamodel.codes import Code
from .unread import (
    REFERENCES_OF,
    SAFETY_ROLES,
    SAFETY_VALUES,
    VALUES_OF,
    holds_level,
    is_level,
    looks_analysed,
    note_stray,
    note_unread,
)
from .vocabulary.concepts import ANALYSED, LEVEL_ROLES, Concept, ConceptLog
from .vocabulary.uml import PROFILE

_MEMBERS = ("ownedAttribute", "ownedConnector", "generalization", "ownedBehavior")
_DEPENDENCIES = (":Dependency", ":Abstraction", ":Realization", ":Usage")


def note_unread_applications(
    file: XmlFile,
    read: Mapping[XmlElement, Concept],
    broken: Container[XmlElement],
    log: ConceptLog,
) -> None:
    """Report the stereotype applications, and their properties, that are not read.

    `broken` are the applications whose UML element is missing, which have a notice already.
    """
    models = uml_roots(file.root)
    misplaced = (
        each for model in models for each in model.iter() if namespace(each).startswith(PROFILE)
    )
    for application in (*(each for each in file.root if each not in models), *misplaced):
        kind, concept = tag(application), read.get(application)
        if concept and concept.kind == kind and kind in ANALYSED:
            _note_unknown_features(application, concept, log)
        elif looks_analysed(kind) or not SAFETY_ROLES.isdisjoint(_features(application)):
            name = concept.name if concept else xmi_attribute(application, "id")
            subject = Concept("", f"{kind} {name}".strip(), file=file, element=application)
            # An absent level is the profile's default, which is above QM.
            has_default = kind in LEVEL_ROLES and LEVEL_ROLES[kind] not in _features(application)
            has_level = holds_level(application) or (
                has_default and namespace(application).startswith(PROFILE)
            )
            if has_level or application not in broken:
                lead = "a stereotype that is unknown, or applied to no element of the model, is ignored"
                note_unread(lead, subject, log, has_level=has_level)


def _features(application: XmlElement) -> dict[str, str]:
    found = attributes(application) | {tag(each): text(each) for each in application}
    return {name: value for name, value in found.items() if not name.startswith(("base_", "{"))}


def _note_unknown_features(application: XmlElement, concept: Concept, log: ConceptLog) -> None:
    for name, value in _features(application).items():
        is_reference = name.removesuffix("_path") in REFERENCES_OF[concept.kind]
        if not is_reference and name not in VALUES_OF[concept.kind]:
            subject = Concept("", f"{name} in {concept}", file=concept.file, element=application)
            lead = "a property that its stereotype does not have is ignored"
            note_unread(lead, subject, log, has_level=is_level(value))


def note_stray_content(file: XmlFile, log: ConceptLog) -> None:
    """Report stray text, a stereotype's value on a UML element, and a value that another hides."""
    for element in file.root.iter():
        name = tag(element)
        is_object = len(element) or namespace(element) or xmi_attribute(element, "id")
        if is_object and name not in SAFETY_VALUES and name != "body" and text(element):
            note_stray(file, element, "", text(element), log)
        nested = ((tag(each), text(each)) for each in element)
        for role, value in (*attributes(element).items(), *nested):
            if role in SAFETY_VALUES:
                read = string(element, role) if namespace(element) else ""
                if value.strip() not in ("", read):
                    note_stray(file, element, role, value, log)


def note_plain_members(model: Concept, read: Container[XmlElement], log: ConceptLog) -> None:
    assert model.element is not None
    for inner in model.element:
        is_member = tag(inner) in _MEMBERS or xmi_attribute(inner, "type").endswith("Behavior")
        if is_member and inner not in read:
            name = f"{model}.{inner.get('name') or tag(inner)}"
            log.about(
                Code.ELEMENT_IGNORED,
                "a member of an error model type that has no EAST-ADL stereotype is ignored",
                Concept("", name, file=model.file, element=inner),
            )


def note_body(behaviour: Concept, log: ConceptLog) -> None:
    """Report a behaviour's UML body if it differs from `failureLogic`.

    The body of an OpaqueBehavior is where UML itself would have the logic.
    """
    assert behaviour.element is not None
    bodies = (behaviour.element.get("body", ""), *map(text, children(behaviour.element, "body")))
    logic = behaviour.values.get("failureLogic", "").split()
    if any(each.split() not in ([], logic) for each in bodies):
        lead = "the UML body of a behaviour is ignored, and only its failureLogic is read"
        log.about(Code.ELEMENT_IGNORED, lead, behaviour)


def note_plain_dependencies(
    file: XmlFile,
    read: Container[XmlElement],
    targets: Callable[[XmlElement, str], list[Concept]],
    log: ConceptLog,
) -> None:
    """Report dependencies with no stereotype that look like an allocation, refinement or derivation."""
    for element in file.root.iterfind(".//*[@client]"):
        if element not in read and xmi_attribute(element, "type").endswith(_DEPENDENCIES):
            ends = (targets(element, each) for each in ("client", "supplier"))
            if all(any(map(_can_be_related, each)) for each in ends):
                name = element.get("name") or xmi_attribute(element, "id")
                log.about(
                    Code.ELEMENT_IGNORED,
                    "a dependency that has no EAST-ADL stereotype is ignored",
                    Concept("", name, file=file, element=element),
                )


def _can_be_related(concept: Concept) -> bool:
    return concept.kind in ANALYSED or concept.kind.endswith(("Requirement", "Prototype"))
