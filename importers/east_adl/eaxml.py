"""Read EAXML, of any version: elements by local name, references by path."""

import functools
from collections import defaultdict
from collections.abc import Container, Iterator

from ...documents.document import Document
from ...documents.settings import Settings
from ...files.pending import files_in
from ...files.xml import XmlElement, XmlFile, child, children, read_xml, tag, text
from ...metamodel.codes import Code
from ...metamodel.diagnostics import InputError, Location, abridged
from ...metamodel.notices import NoticeLog
from .eaxml_unread import note_unread_elements
from .mapping import to_document
from .vocabulary.concepts import ANALYSED, MISSING, Concept, ConceptLog, Reference
from .vocabulary.eaxml_names import (
    EXACT_NAME,
    REFERENCE_TAG,
    is_context,
    kind_of,
    normal_path,
    role_of,
)

_Index = dict[str, list[Concept]]


def read_eaxml(named: list[XmlFile], settings: Settings) -> Document:
    log = ConceptLog()
    files, concepts = read_concepts(named, ANALYSED, log)
    note_unread_elements(files, concepts, log)
    return to_document(files, concepts, settings, log, defaults={})


def read_concepts(
    named: list[XmlFile], kinds: Container[str], log: ConceptLog
) -> tuple[list[XmlFile], list[Concept]]:
    """The model's files, and their elements as concepts.

    Elements of the `kinds` are read even if they have no name, and the files that they refer to are
    read too.
    """
    files = list(named)
    concepts = [each for file in files for each in _concepts(file, kinds)]
    siblings = _Siblings(files, kinds)
    while True:
        index = _index(concepts)
        wanted = {
            normal_path(path)
            for concept in concepts
            if concept.kind in kinds and concept.element is not None
            for path in _paths_in(concept.element)
        }
        if (found := siblings.defining(wanted - index.keys(), index, log)) is None:
            break
        files.append(found[0])
        concepts += found[1]
    for concept in concepts:
        _read_features(concept, index, log)
    return files, concepts


def _concepts(file: XmlFile, kinds: Container[str]) -> list[Concept]:
    """A file's named elements as concepts. Wrappers and unnamed ones add no segment to a path."""
    concepts: list[Concept] = []
    pending: list[tuple[XmlElement, Concept | None]] = [(file.root, None)]
    while pending:
        element, owner = pending.pop()
        short_name = child(element, "SHORT-NAME")
        if short_name is not None or kind_of(tag(element)) in kinds:
            owner = Concept(
                kind_of(tag(element)),
                _name(element),
                owner,
                "\n".join(map(text, children(element, "OWNED-COMMENTS", "*", "BODY"))),
                file=file,
                element=element,
                key=f"{owner.key if owner else ''}/{_segment(short_name)}",
            )
            concepts.append(owner)
        pending += ((each, owner) for each in reversed(element) if len(each))
    return concepts


def _name(element: XmlElement) -> str:
    exact = text(element, "NAME") if text(element, "CATEGORY") == EXACT_NAME else ""
    return exact or text(element, "SHORT-NAME")


def _segment(short_name: XmlElement | None) -> str:
    """A short name as a segment of a path.

    References repeat a blank at the end of a name, but not the line breaks and indentation around
    one.
    """
    written = "" if short_name is None else short_name.text or ""
    return written.strip() if len(written.splitlines()) > 1 else written


def _index(concepts: list[Concept]) -> _Index:
    index: _Index = defaultdict(list)
    for concept in concepts:
        index[normal_path(concept.key)].append(concept)
    return dict(index)


def _paths_in(element: XmlElement) -> Iterator[str]:
    for feature in element:
        if REFERENCE_TAG.fullmatch(tag(feature)):
            yield from filter(None, map(text, feature.iter()))


def _read_features(concept: Concept, index: _Index, log: ConceptLog) -> None:
    assert concept.file
    assert concept.element is not None

    def resolve(element: XmlElement) -> Reference:
        found = index.get(normal_path(text(element))) or [Concept(MISSING, text(element))]
        found = [each for each in found if each.kind == kind_of(element.get("TYPE", ""))] or found
        if len(found) > 1 and concept.kind in ANALYSED:
            log.about(
                Code.BROKEN_REFERENCE,
                "several elements have one path, so a reference to it is taken to mean the nearest",
                concept,
                text(element),
            )
        return Reference(_nearest(found, concept), is_guess=len(found) > 1)

    for feature in concept.element:
        role = role_of(tag(feature))
        if match := REFERENCE_TAG.fullmatch(tag(feature)):
            for each in feature if match[3] else [feature]:
                if match[2] == "IREF":
                    # Versions differ in whether the target or its context comes first.
                    ends = sorted(filter(text, each), key=lambda end: not is_context(end, each))
                    if ends and not is_context(ends[-1], each):
                        *context, last = steps = list(map(resolve, ends))
                        path = tuple(step.target for step in context)
                        is_guess = any(step.is_guess for step in steps)
                        concept.refer(role, Reference(last.target, path, is_guess))
                elif text(each):
                    concept.refer(role, resolve(each))
        elif role in ("faultFailureValue", "value") and len(feature):
            literals = filter(text, children(feature, "*", "VALUE-REFS", "*"))
            concept.refer("value", *map(resolve, literals))
            concept.values["value"] = text(feature[0], "VALUE")
        elif value := text(feature):
            first = concept.values.setdefault(role, value)
            if first != value and concept.kind in ANALYSED:
                raise InputError(
                    f"'{concept}' has more than one <{tag(feature)}>", concept.file.at(feature)
                )


def _nearest(candidates: list[Concept], referrer: Concept) -> Concept:
    """The first of the candidates that share the most owners with the referrer."""
    if len(candidates) == 1:
        return candidates[0]

    def owners(concept: Concept | None) -> set[Concept]:
        found = set()
        while concept := concept and concept.owner:
            found.add(concept)
        return found

    around = owners(referrer)
    return max(candidates, key=lambda each: len(owners(each) & around))


class _Siblings:
    """The other .eaxml files of the model's folder, which are opened only if a reference dangles."""

    def __init__(self, named: list[XmlFile], kinds: Container[str]) -> None:
        self._named, self._kinds = named[:], kinds

    @functools.cached_property
    def _unused(self) -> list[tuple[XmlFile, list[Concept], NoticeLog]]:
        known = {file.source.path.resolve() for file in self._named}
        found = []
        for path in files_in(self._named[0].source.path.parent, "*.[eE][aA][xX][mM][lL]"):
            if path.resolve() not in known:
                log = NoticeLog()
                try:
                    file = read_xml(path, log)
                except InputError:
                    continue  # The reference is reported as dangling.
                found.append((file, _concepts(file, self._kinds), log))
        return found

    def defining(
        self, paths: set[str], known: _Index, log: NoticeLog
    ) -> tuple[XmlFile, list[Concept]] | None:
        """A file in the folder that defines one of `paths`, with its concepts; None if there is none.

        A file that repeats a known element is another model, and is skipped.
        """
        offers = []
        for sibling in self._unused if paths else ():
            defined = {normal_path(each.key): each.kind for each in sibling[1]}
            if paths & defined.keys() and not any(
                kind in self._kinds and path in known for path, kind in defined.items()
            ):
                offers.append((sibling, sorted(paths & defined.keys())))
        if not offers:
            return None
        (file, concepts, its_log), (path, *_) = offers[0]
        if len(rivals := [each[0].source.path.name for each, held in offers if path in held]) > 1:
            raise InputError(
                f"'/{path}' is not in the model, and several files beside it have one: {abridged(rivals)}",
                Location(self._named[0].name),
                hint="Name every file of the model on the command line.",
            )
        self._unused.remove(offers[0][0])
        message = f"this file is read too, since the model refers to /{path}"
        log.say(Code.FILE_ADDED, message, Location(file.name))
        log.repeat(its_log.notices())
        return file, concepts
