"""Find what an engineer has put into asilkit's package, which replacing it would delete.

Whatever asilkit does not write is taken to be the engineer's. A changed level is not: it is a stored
answer, whoever gave it.
"""

import re
from collections.abc import Collection, Iterator
from xml.parsers import expat

from ...files.uml import xmi_attribute
from ...files.xml import (
    XmlElement,
    XmlFile,
    attributes,
    is_blank,
    tag,
    text,
    without_declaration,
)
from ...importers.east_adl.vocabulary.concepts import Concept
from ...importers.east_adl.vocabulary.eaxml_names import EXACT_NAME, unknown_attributes
from ...importers.east_adl.vocabulary.own_package import HEADING, is_only_notes, level_notes
from ...metamodel.asil import parse_asil
from ...metamodel.instances import Architecture
from .eaxml_tags import FEATURES, is_short_name_of, uuid_of
from .edited_names import edited_parts

_NAMES = {
    "EAPackage": (),
    "Dependability": ("Allocation", "Datatypes"),
    "GenericConstraintSet": ("Versions",),
    "EAString": ("FailureClass", "Text"),
    "EANumerical": ("Number",),
}
_RECORD = re.compile(
    r"solver: ?[^\s;]*; proven optimal: (yes|no); cost: ?[^\s;]*; cost table: ?([\w-]*|[\d.,e+ -]*); per: (component|failure-mode)(; rules:( [a-z][a-z0-9._-]*)+)?(; digest: [0-9a-f]+)?"
)
_PACKAGE = re.compile(r"asilkit(_\d+)?")
_FIGURE = re.compile(r"(.*_)?(scheme|version|cost|reliability)(_\d+)?", re.DOTALL)

_HEAD = ("SHORT-NAME", "NAME", "OWNED-COMMENTS")
_INNER_TAGS = re.compile(r".*-T?REFS?|COMMENT|BODY|VALUE|EA-(STRING|NUMERICAL|ENUMERATION)-VALUE")
_UML_ATTRIBUTES = (
    "name",
    "value",
    "source",
    "href",
    "body",
    "visibility",
    "annotatedElement",
    "clientDependency",
)
"""What is written on UML elements, and what Papyrus adds by itself."""
_PROPERTIES = {
    "Dependability": "faultFailure safetyConstraint",
    "GenericConstraintSet": "genericConstraint",
    "FaultFailure": "anomaly faultFailureValue",
    "SafetyConstraint": "note asilValue constrainedFaultFailure",
    "GenericConstraint": "note kind target designConstraintType genericConstraintValue",
    "EAStringValue": "value type",
    "EANumericalValue": "value type",
}
"""What is written on each stereotype, in either profile."""


def foreign_concepts(package: Concept, architecture: Architecture) -> Iterator[Concept]:
    """Elements, comments and texts, which both serialisations have."""
    contents = list(package.with_contents())
    used = {each for concept in contents for each in concept.targets("constrainedFaultFailure")}
    seen: set[object] = set()
    for concept in contents:
        marks = _marks(concept)
        if not _has_written_name(concept, package, used, architecture):
            yield concept
        elif not seen.isdisjoint(marks):
            yield _part("a second statement", concept)
        seen |= marks
        if not _is_written_comment(concept, package):
            yield _part("a comment", concept)
        if concept.kind == "SafetyConstraint":
            if not _is_written_text(concept, architecture):
                yield _part("the text", concept)
            yield from (_part(*each) for each in edited_parts(concept, architecture.failure_modes))


def _marks(concept: Concept) -> set[object]:
    """What asilkit writes only once."""
    if concept.kind == "SafetyConstraint":
        return {*concept.targets("constrainedFaultFailure"), *dict(level_notes(concept))}
    if concept.kind == "GenericConstraint":
        return {(concept.kind, concept.values.get("text"))}
    return set()


def _has_written_name(
    concept: Concept, package: Concept, used: set[Concept], architecture: Architecture
) -> bool:
    if concept is package:
        return _PACKAGE.fullmatch(concept.name) is not None
    if concept.kind == "FaultFailure" and concept not in used:
        # It may be what is left of a level that someone has deleted.
        names = {*architecture.failure_modes, *map(str, concept.targets("anomaly"))}
        return not names.isdisjoint((concept.name, concept.name.rpartition(" ")[0]))
    if concept.kind == "GenericConstraint":
        return _FIGURE.fullmatch(concept.name) is not None
    return concept.name in _NAMES.get(concept.kind, [concept.name])


def _is_written_comment(concept: Concept, package: Concept) -> bool:
    comment = " ".join(concept.comment.split())
    if concept is package:
        return comment == HEADING
    return not comment or (concept.kind == "Dependability" and bool(_RECORD.fullmatch(comment)))


def _is_written_text(constraint: Concept, architecture: Architecture) -> bool:
    """A text above the value may only be outdated, and can go once the new level is as high."""
    value, modes = parse_asil(constraint.values.get("asilValue", "QM")), architecture.failure_modes
    return is_only_notes(constraint) and not any(
        name in modes and level > max(modes[name].asil or 0, value)
        for name, (level, _) in level_notes(constraint)
    )


def foreign_eaxml(package: Concept) -> Iterator[Concept]:
    """Features that asilkit does not write. EATOP adds empty ones when it saves."""
    contents = {each.element: each for each in package.with_contents()}
    for element, concept in contents.items():
        assert element is not None
        if tag(element) not in FEATURES:
            continue  # The element itself is reported.
        is_exact = text(element, "CATEGORY") == EXACT_NAME
        written = {*_HEAD, *FEATURES[tag(element)].split(), *["CATEGORY"] * is_exact}
        if not is_exact and text(element, "NAME") != text(element, "SHORT-NAME"):
            written.remove("NAME")
        if text(element):
            yield _part("a text", concept)
        # The UUID vouches for a short name that a search and replace of the exact one has missed.
        short_name, is_as_written = (
            text(element, "SHORT-NAME"),
            element.get("UUID") == uuid_of(concept.key),
        )
        if is_exact and not is_as_written and not is_short_name_of(short_name, concept.name):
            yield _part(f"the short name {short_name}", concept)
        pending = [(each, tag(each) in written) for each in element]
        for inner, is_written in pending:
            if inner in contents or is_blank(inner):
                continue
            if not is_written or (len(inner) and text(inner)):
                yield _part(f"<{tag(inner)}>", concept, inner)
            else:
                pending += ((each, bool(_INNER_TAGS.fullmatch(tag(each)))) for each in inner)
    assert package.element is not None
    for element in package.element.iter():
        for name in unknown_attributes(element):
            yield _part(f"the attribute {name}", contents.get(element, package), element)
    yield from _xml_comments(package, [package.element])


def foreign_uml(package: Concept, applications: list[XmlElement]) -> Iterator[Concept]:
    """Plain UML, and of the `applications` in the package, other stereotypes and properties."""
    assert package.element is not None
    contents = {each.element: each for each in package.with_contents()}
    pending = [(package.element, package)]
    for element, owner in pending:
        for inner in element:
            if inner in contents or _holds_value(inner, contents):
                pending.append((inner, contents.get(inner, owner)))
            elif tag(inner) == "packagedElement":
                yield Concept("", inner.get("name", "unnamed"), file=package.file, element=inner)
            elif tag(inner) != "profileApplication" and not (
                tag(inner) == "ownedComment" and element in contents
            ):
                yield _part(f"<{tag(inner)}>", owner, inner)
    for element in package.element.iter():
        for name in attributes(element):
            if name not in _UML_ATTRIBUTES and not name.startswith("{"):
                yield _part(f"the attribute {name}", contents.get(element, package), element)
    for element in (each for outer in (package.element, *applications) for each in outer.iter()):
        if text(element) and (len(element) or xmi_attribute(element, "id")):
            yield _part("a text", contents.get(element, package), element)
    by_key = {each.key: each for each in package.with_contents()}
    for application in applications:
        if (concept := by_key.get(xmi_attribute(application, "id"))) is None:
            yield _part(f"the stereotype {tag(application)}", package, application)
            continue
        written = _PROPERTIES.get(concept.kind, "").split()
        for name in (*attributes(application), *map(tag, application)):
            if name not in written and not name.startswith(("base_", "{")):
                yield _part(f"the property {name}", concept, application)
    yield from _xml_comments(package, [package.element, *applications])


def _holds_value(element: XmlElement, contents: Collection[XmlElement | None]) -> bool:
    return tag(element) == "ownedAttribute" and any(each in contents for each in element)


def _xml_comments(package: Concept, outermost: list[XmlElement]) -> Iterator[Concept]:
    assert package.file
    if commented := _commented(package.file):
        for element in (each for outer in outermost for each in outer.iter() if each in commented):
            yield _part("an XML comment", package, element)


def _commented(file: XmlFile) -> set[XmlElement]:
    """The elements that hold a comment or a processing instruction, which parsing has dropped."""
    source = without_declaration(file.source.text)
    if "<!--" not in source and "<?" not in source:
        return set()
    elements, around, found = file.root.iter(), list[XmlElement](), set[XmlElement]()
    parser = expat.ParserCreate("utf-8")
    parser.StartElementHandler = lambda *_: around.append(next(elements))
    parser.EndElementHandler = lambda _: around.pop()
    parser.CommentHandler = lambda _: found.update(around[-1:])
    parser.ProcessingInstructionHandler = lambda *_: found.update(around[-1:])
    parser.Parse(source.encode(), True)
    return found


def _part(what: str, concept: Concept, element: XmlElement | None = None) -> Concept:
    place = concept.element if element is None else element
    return Concept("", f"{what} in '{concept}'", file=concept.file, element=place)
