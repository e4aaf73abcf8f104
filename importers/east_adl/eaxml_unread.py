"""Find the elements of an EAXML file that are not read, and might hold a cause or a requirement."""

from collections.abc import Iterator

from ...files.xml import XmlElement, XmlFile, elements_in, is_blank, tag, text
from .unread import (
    REFERENCES_OF,
    SAFETY_ROLES,
    SAFETY_VALUES,
    VALUES_OF,
    holds_level,
    looks_analysed,
    note_stray,
    note_unread,
)
from .vocabulary.concepts import ANALYSED, Concept, ConceptLog
from .vocabulary.eaxml_names import REFERENCE_TAG, is_context, kind_of, role_of, unknown_attributes

_Concepts = dict[XmlElement | None, Concept]
_PROSE = ("TEXT", "BODY", "NAME")


def note_unread_elements(files: list[XmlFile], concepts: list[Concept], log: ConceptLog) -> None:
    by_element = {each.element: each for each in concepts}
    for file in files:
        for element, owner in _unread(file.root, by_element):
            concept = by_element.get(element)
            place = f" {concept.name}" if concept else f" in {owner}" if owner else ""
            subject = Concept("", f"<{tag(element)}>{place}", file=file, element=element)
            lead = "an element that is unknown or incomplete in its place is ignored"
            note_unread(lead, subject, log, has_level=holds_level(element, by_element))
        _note_strays(file, log)


def _note_strays(file: XmlFile, log: ConceptLog) -> None:
    """Report unknown attributes, and text where only elements belong. Prose may have any markup."""
    elements = [file.root]
    for element in elements:
        for name, value in unknown_attributes(element).items():
            note_stray(file, element, name, value, log)
        if (name := tag(element)) in _PROSE:
            continue
        elements += elements_in(element)
        holds_elements = len(element) or kind_of(name.removesuffix("S")) in ANALYSED
        if holds_elements and role_of(name) not in SAFETY_VALUES and text(element):
            note_stray(file, element, "", text(element), log)


def _unread(root: XmlElement, concepts: _Concepts) -> Iterator[tuple[XmlElement, Concept | None]]:
    """The elements that are not read, each with the named element around it."""
    pending: list[tuple[XmlElement, Concept | None]] = [(root, None)]
    while pending:
        element, owner = pending.pop()
        concept = concepts.get(element)
        if concept and concept.kind in ANALYSED:
            for feature in (each for each in element if each not in concepts):
                if not _is_read(feature, concept.kind, concepts):
                    yield feature, concept
                elif role_of(tag(feature)) in SAFETY_ROLES & VALUES_OF[concept.kind]:
                    # Of a value, only its own text is read.
                    yield from ((each, concept) for each in feature if not is_blank(each))
        elif (
            concept
            and owner
            and owner.kind == "ErrorModelType"
            and not holds_level(element, concepts)
        ):
            pass  # Every strange member of a type is reported when the type is read.
        elif concept and concept.members and (features := _safety_features(element)):
            yield from ((each, concept) for each in features)  # Its members are read.
        elif _passes_for_analysed(element, concept):
            yield element, owner
        else:
            pending += ((each, concept or owner) for each in reversed(element) if len(each))
            continue
        members = (each.element for each in reversed(concept.members)) if concept else ()
        pending += ((each, concept) for each in members if each is not None)


def _safety_features(element: XmlElement) -> list[XmlElement]:
    return [each for each in element if role_of(tag(each)) in SAFETY_ROLES and not is_blank(each)]


def _passes_for_analysed(element: XmlElement, concept: Concept | None) -> bool:
    """Whether an element looks like an analysed one by its features, its tag or the list it is in."""
    if _safety_features(element):
        return True
    parent = element.getparent()
    if concept is None or parent is None:
        return False
    return looks_analysed(concept.kind) or kind_of(tag(parent).removesuffix("S")) in ANALYSED


def _is_read(feature: XmlElement, kind: str, concepts: _Concepts) -> bool:
    role = role_of(tag(feature))
    if match := REFERENCE_TAG.fullmatch(tag(feature)):
        items = list(feature) if match[3] else [feature]
        is_whole = is_instance_reference if match[2] == "IREF" else _is_plain
        is_well_formed = not (match[3] and text(feature)) and all(map(is_whole, items))
        return (role in REFERENCES_OF[kind] and is_well_formed) or is_blank(feature)
    if role not in VALUES_OF[kind]:  # Named elements are read under any wrapper.
        return not text(feature) and all(each in concepts or is_blank(each) for each in feature)
    return role != "faultFailureValue" or len(feature) < 2


def _is_plain(element: XmlElement) -> bool:
    return all(map(is_blank, element))


def is_instance_reference(element: XmlElement) -> bool:
    """Whether an element names one target after its context, or nothing."""
    targets = [each for each in element if text(each) and not is_context(each, element)]
    return (len(targets) == 1 and not text(element)) or is_blank(element)
