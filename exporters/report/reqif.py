"""The safety goals, mechanisms and allocated requirements as a ReqIF file, for a requirements tool.

An identifier follows from the model's identity, or else its name, and from its object's name alone,
so a later export updates the same objects. Names that start with `ReqIF.` are those that tools map to their own fields.
"""

import json
import os
import uuid
from collections.abc import Callable, Iterable, Iterator
from datetime import UTC, datetime

from ...allocation.report import Report
from ...files.xml_tags import Tag
from ...metamodel.diagnostics import InputError
from ...metamodel.safety import Asil
from . import provenance
from .requirements import (
    ATTRIBUTES,
    GOAL,
    LEVEL,
    REQUIREMENT,
    STRING,
    XHTML,
    SpecObject,
    chapters_of,
)
from .text import clipped

_NAMESPACES = {
    "xmlns": "http://www.omg.org/spec/ReqIF/20110401/reqif.xsd",
    "xmlns:xhtml": "http://www.w3.org/1999/xhtml",
}
_LONGEST_TEXT = 32_000

_LINK, _DOCUMENT = "Derived from", "Allocation"


def reqif(report: Report) -> bytes:
    wording = provenance.Wording(report.document)
    title = f"{wording(report.document.model.name)}: safety goals and requirements"
    return ReqifWriter(identity_of(report), wording).file(title, chapters_of(report))


def identity_of(report: Report) -> str:
    """What sets the identifiers of a model's objects, or a product line's, apart from any other's."""
    document = (report.line or report).document
    return document.settings.identity or provenance.Wording(document)(document.model.name)


def _xhtml(text: str) -> Tag:
    """A text as XHTML, with an element for each line, since XHTML reads a line break as a blank."""
    lines = text.splitlines()
    if len(lines) < 2:
        return Tag("xhtml:div", text)
    return Tag("xhtml:div", (Tag("xhtml:div", each or [Tag("xhtml:br")]) for each in lines))


def _time_stamp() -> str:
    """The time stamp that ReqIF demands on everything: SOURCE_DATE_EPOCH, or else 1970.

    The current time would make every export differ.
    """
    seconds = os.environ.get("SOURCE_DATE_EPOCH") or "0"
    try:
        return datetime.fromtimestamp(int(seconds), UTC).isoformat()
    except (ValueError, OverflowError, OSError):
        raise InputError(
            f"SOURCE_DATE_EPOCH is '{seconds}', which is not a time in seconds since 1970"
        ) from None


class ReqifWriter:
    """Writes chapters of objects. An excerpt is a specification of its own, with the same objects."""

    def __init__(
        self, identity: str, wording: Callable[[str], str], excerpt: str | None = None
    ) -> None:
        self._identity, self._wording, self._time = identity, wording, _time_stamp()
        self._scope = () if excerpt is None else (excerpt,)

    def file(self, title: str, chapters: list[SpecObject]) -> bytes:
        facts = {
            "CREATION-TIME": self._time,
            "REQ-IF-TOOL-ID": provenance.tool(),
            "REQ-IF-VERSION": "1.0",
            "SOURCE-TOOL-ID": provenance.tool(),
            "TITLE": title,
        }
        own = {"IDENTIFIER": self._id("header", *self._scope)}
        header = Tag("REQ-IF-HEADER", (Tag(*each) for each in facts.items()), own)
        entries = [each for chapter in chapters for each in (chapter, *chapter.children)]
        outline = [self._type("SPECIFICATION-TYPE", _DOCUMENT), self._children(chapters)]
        content = [
            Tag("DATATYPES", self._data_types()),
            Tag("SPEC-TYPES", self._types()),
            Tag("SPEC-OBJECTS", map(self._object, entries)),
            Tag(
                "SPEC-RELATIONS",
                (self._link(each, goal) for each in entries for goal in each.goals),
            ),
            Tag("SPECIFICATIONS", [self._element("SPECIFICATION", self._scope, outline, title)]),
        ]
        parts = [Tag("THE-HEADER", [header]), Tag("CORE-CONTENT", [Tag("REQ-IF-CONTENT", content)])]
        return Tag("REQ-IF", parts, _NAMESPACES).as_file()

    def _data_types(self) -> Iterator[Tag]:
        text = self._named("DATATYPE-DEFINITION-STRING", STRING)
        text.attributes["MAX-LENGTH"] = str(_LONGEST_TEXT)
        yield text
        yield self._named("DATATYPE-DEFINITION-XHTML", XHTML)
        levels = []
        for level in Asil:
            value = Tag("EMBEDDED-VALUE", "", {"KEY": str(int(level)), "OTHER-CONTENT": ""})
            levels.append(self._named("ENUM-VALUE", str(level), [Tag("PROPERTIES", [value])]))
        values = Tag("SPECIFIED-VALUES", levels)
        yield self._element("DATATYPE-DEFINITION-ENUMERATION", (LEVEL,), [values], "ASIL")

    def _types(self) -> Iterator[Tag]:
        for kind, attributes in ATTRIBUTES.items():
            definitions = (self._definition(kind, *each) for each in attributes.items())
            yield self._named("SPEC-OBJECT-TYPE", kind, [Tag("SPEC-ATTRIBUTES", definitions)])
        yield self._named("SPEC-RELATION-TYPE", _LINK)
        yield self._named("SPECIFICATION-TYPE", _DOCUMENT)

    def _definition(self, kind: str, name: str, data_type: str) -> Tag:
        of_type = self._type(f"DATATYPE-DEFINITION-{data_type}", data_type)
        definition = self._element(
            f"ATTRIBUTE-DEFINITION-{data_type}", (kind, name), [of_type], name
        )
        if data_type == LEVEL:
            definition.attributes["MULTI-VALUED"] = "false"
        return definition

    def _object(self, entry: SpecObject) -> Tag:
        values = (
            self._value(entry.kind, name, value)
            for name, value in entry.values.items()
            if value not in (None, "")
        )
        content = [Tag("VALUES", values), self._type("SPEC-OBJECT-TYPE", entry.kind)]
        return self._element("SPEC-OBJECT", (entry.kind, entry.key), content, entry.name)

    def _value(self, kind: str, name: str, value: object) -> Tag:
        data_type = ATTRIBUTES[kind][name]
        text = clipped(self._wording(str(value).strip()), _LONGEST_TEXT)
        content = [self._reference("DEFINITION", f"ATTRIBUTE-DEFINITION-{data_type}", kind, name)]
        if data_type == XHTML:
            content.append(Tag("THE-VALUE", [_xhtml(text)]))
        elif data_type == LEVEL:
            content.append(self._reference("VALUES", "ENUM-VALUE", text))
        own = {"THE-VALUE": text if data_type == STRING else None}
        return Tag(f"ATTRIBUTE-VALUE-{data_type}", content, own)

    def _link(self, requirement: SpecObject, goal: str) -> Tag:
        kind = () if requirement.kind == REQUIREMENT else (requirement.kind,)
        content = [
            self._reference("SOURCE", "SPEC-OBJECT", requirement.kind, requirement.key),
            self._reference("TARGET", "SPEC-OBJECT", GOAL, goal),
            self._type("SPEC-RELATION-TYPE", _LINK),
        ]
        return self._element("SPEC-RELATION", (*kind, requirement.key, goal), content)

    def _children(self, entries: list[SpecObject]) -> Tag | None:
        places = []
        for each in entries:
            shown = self._reference("OBJECT", "SPEC-OBJECT", each.kind, each.key)
            content = [shown, self._children(each.children)]
            places.append(
                self._element("SPEC-HIERARCHY", (*self._scope, each.kind, each.key), content)
            )
        return Tag("CHILDREN", places) if places else None

    def _element(
        self, tag: str, key: tuple[str, ...], content: Iterable[Tag | None], name: str | None = None
    ) -> Tag:
        own = {"IDENTIFIER": self._id(tag, *key), "LAST-CHANGE": self._time}
        return Tag(tag, content, own | {"LONG-NAME": name and self._wording(name)})

    def _named(self, tag: str, name: str, content: Iterable[Tag] = ()) -> Tag:
        return self._element(tag, (name,), content, name)

    def _type(self, tag: str, name: str) -> Tag:
        return self._reference("TYPE", tag, name)

    def _reference(self, role: str, tag: str, *key: str) -> Tag:
        return Tag(role, [Tag(f"{tag}-REF", self._id(tag, *key))])

    def _id(self, *key: str) -> str:
        return (
            f"_{uuid.uuid5(uuid.NAMESPACE_URL, json.dumps(['urn:asilkit', self._identity, *key]))}"
        )
