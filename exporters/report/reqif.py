"""The safety goals and the allocated requirements as a ReqIF file, for a requirements tool.

An identifier follows from the model's identity, or else its name, and from its object's name alone,
so a later export updates the same objects. Names that start with `ReqIF.` are those that tools map to their own fields.
"""

import json
import os
import uuid
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime

from ...allocation.report import Report
from ...files.xml_tags import Tag
from ...metamodel.diagnostics import InputError
from ...metamodel.safety import Asil
from . import provenance
from .tables import FailureModeRow, Tables
from .text import clipped
from .verdicts import verdicts

_NAMESPACES = {
    "xmlns": "http://www.omg.org/spec/ReqIF/20110401/reqif.xsd",
    "xmlns:xhtml": "http://www.w3.org/1999/xhtml",
}
_LONGEST_TEXT = 32_000

_STRING, _XHTML, _LEVEL = "STRING", "XHTML", "ENUMERATION"
_NAMED = {"ReqIF.ForeignID": _STRING, "ReqIF.Name": _XHTML, "ReqIF.Text": _XHTML}
_HEADING, _GOAL, _REQUIREMENT = "Heading", "Safety goal", "Safety requirement"
_ATTRIBUTES = {
    _HEADING: {"ReqIF.ChapterName": _STRING, "ReqIF.Text": _XHTML},
    _GOAL: _NAMED | {"ASIL": _LEVEL},
    _REQUIREMENT: _NAMED
    | {"ASIL": _LEVEL, "ASIL origin": _LEVEL}
    | dict.fromkeys(("ASIL notation", "Component", "Reason", "Status"), _STRING),
}
"""For each type of object, its attributes with their data types."""
_LINK, _DOCUMENT = "Derived from", "Allocation"


@dataclass(frozen=True)
class _Entry:
    """One object of the specification."""

    kind: str
    key: str
    """What tells it from the others of its kind, in this and every later export."""
    values: Mapping[str, str | Asil | None]
    children: list["_Entry"] = field(default_factory=list)
    goals: Iterable[str] = ()


def reqif(report: Report) -> bytes:
    chapters = [_chapter("Safety goals", list(_goals(report)))]
    if report.has_levels:
        chapters.append(_chapter("Safety requirements", list(_requirements(report))))
    said = (" ".join((f"{each.headline}.", each.detail, *each.points)) for each in verdicts(report))
    verdict = _chapter("Verdict", [], " ".join((*said, provenance.LIMITS)))
    return _Writer(report).document([verdict, *chapters]).as_file()


def _chapter(title: str, children: list[_Entry], text: str = "") -> _Entry:
    return _Entry(_HEADING, title, {"ReqIF.ChapterName": title, "ReqIF.Text": text}, children)


def _goals(report: Report) -> Iterator[_Entry]:
    for each in report.analysis.hazards:
        values: dict[str, str | Asil | None] = {
            "ReqIF.ForeignID": each.hazard.identifier or each.name,
            "ReqIF.Name": each.name,
            "ReqIF.Text": f"The hazard {each.name} shall be prevented. {each.hazard.description}",
            "ASIL": each.asil,
        }
        yield _Entry(_GOAL, each.name, values)


def _requirements(report: Report) -> Iterator[_Entry]:
    """One for each thing that has a level of its own: a failure mode, or a whole component."""
    rated, tables = report.rated, Tables(report)
    assert rated is not None
    status = report.with_doubts("valid") if report.is_valid else "NOT VALID: see the verdict"
    for item in sorted(rated.problem.items, key=lambda each: each.name):
        rows = [tables.failure_modes[rated.problem.names[event]] for event in item.events]
        highest = max(rows, key=lambda row: row.level or Asil.QM)
        is_known = all(row.level is not None for row in rows)
        notation = rated.joint_notation([row.name for row in rows]) if is_known else None
        wording = _wording(rows, notation)
        if rated.per_component and item.name in rated.higher_parts:
            wording += f" It holds a part at ASIL {rated.higher_parts[item.name]}."
        values: dict[str, str | Asil | None] = {
            "ReqIF.ForeignID": item.name,
            "ReqIF.Name": item.name,
            "ReqIF.Text": wording,
            "ASIL": highest.level if is_known else None,
            "ASIL origin": max(
                (row.origin for row in rows if row.origin is not None), default=None
            ),
            "ASIL notation": notation,
            "Component": highest.component,
            "Reason": tables.reason(highest),
            "Status": status,
        }
        goals = {name for row in rows for name in (*row.alone, *row.in_combination)}
        yield _Entry(_REQUIREMENT, item.name, values, goals=sorted(goals))


def _wording(rows: list[FailureModeRow], notation: str | None) -> str:
    modes = ", ".join(
        f"{row.own_name} ({row.description})" if row.description else row.own_name for row in rows
    )
    level = f"to ASIL {notation}" if notation else "to a level that is not yet allocated"
    subject = rows[0].component or "The system"
    return f"{subject} shall avoid or control the failure mode{'s' * (len(rows) > 1)} {modes}, {level}."


def _time_stamp() -> str:
    """ReqIF demands one on everything. The clock's would make every export differ."""
    seconds = os.environ.get("SOURCE_DATE_EPOCH") or "0"
    try:
        return datetime.fromtimestamp(int(seconds), UTC).isoformat()
    except (ValueError, OverflowError, OSError):
        raise InputError(
            f"SOURCE_DATE_EPOCH is '{seconds}', which is no time in seconds since 1970"
        ) from None


class _Writer:
    def __init__(self, report: Report) -> None:
        self._wording, self._time = provenance.Wording(report.document), _time_stamp()
        self._model = self._wording(report.document.model.name)
        self._identity = report.document.settings.identity or self._model

    def document(self, chapters: list[_Entry]) -> Tag:
        title = f"{self._model}: safety goals and requirements"
        facts = {
            "CREATION-TIME": self._time,
            "REQ-IF-TOOL-ID": provenance.tool(),
            "REQ-IF-VERSION": "1.0",
            "SOURCE-TOOL-ID": provenance.tool(),
            "TITLE": title,
        }
        own = {"IDENTIFIER": self._id("header")}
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
            Tag("SPECIFICATIONS", [self._element("SPECIFICATION", (), outline, title)]),
        ]
        parts = [Tag("THE-HEADER", [header]), Tag("CORE-CONTENT", [Tag("REQ-IF-CONTENT", content)])]
        return Tag("REQ-IF", parts, _NAMESPACES)

    def _data_types(self) -> Iterator[Tag]:
        text = self._named("DATATYPE-DEFINITION-STRING", _STRING)
        text.attributes["MAX-LENGTH"] = str(_LONGEST_TEXT)
        yield text
        yield self._named("DATATYPE-DEFINITION-XHTML", _XHTML)
        levels = []
        for level in Asil:
            value = Tag("EMBEDDED-VALUE", "", {"KEY": str(int(level)), "OTHER-CONTENT": ""})
            levels.append(self._named("ENUM-VALUE", str(level), [Tag("PROPERTIES", [value])]))
        values = Tag("SPECIFIED-VALUES", levels)
        yield self._element("DATATYPE-DEFINITION-ENUMERATION", (_LEVEL,), [values], "ASIL")

    def _types(self) -> Iterator[Tag]:
        for kind, attributes in _ATTRIBUTES.items():
            definitions = (self._definition(kind, *each) for each in attributes.items())
            yield self._named("SPEC-OBJECT-TYPE", kind, [Tag("SPEC-ATTRIBUTES", definitions)])
        yield self._named("SPEC-RELATION-TYPE", _LINK)
        yield self._named("SPECIFICATION-TYPE", _DOCUMENT)

    def _definition(self, kind: str, name: str, data_type: str) -> Tag:
        of_type = self._type(f"DATATYPE-DEFINITION-{data_type}", data_type)
        definition = self._element(
            f"ATTRIBUTE-DEFINITION-{data_type}", (kind, name), [of_type], name
        )
        if data_type == _LEVEL:
            definition.attributes["MULTI-VALUED"] = "false"
        return definition

    def _object(self, entry: _Entry) -> Tag:
        values = (
            self._value(entry.kind, name, value)
            for name, value in entry.values.items()
            if value not in (None, "")
        )
        content = [Tag("VALUES", values), self._type("SPEC-OBJECT-TYPE", entry.kind)]
        return self._element("SPEC-OBJECT", (entry.kind, entry.key), content, entry.key)

    def _value(self, kind: str, name: str, value: object) -> Tag:
        data_type = _ATTRIBUTES[kind][name]
        text = clipped(self._wording(str(value).strip()), _LONGEST_TEXT)
        content = [self._reference("DEFINITION", f"ATTRIBUTE-DEFINITION-{data_type}", kind, name)]
        if data_type == _XHTML:
            content.append(Tag("THE-VALUE", [Tag("xhtml:div", text)]))
        elif data_type == _LEVEL:
            content.append(self._reference("VALUES", "ENUM-VALUE", text))
        own = {"THE-VALUE": text if data_type == _STRING else None}
        return Tag(f"ATTRIBUTE-VALUE-{data_type}", content, own)

    def _link(self, requirement: _Entry, goal: str) -> Tag:
        content = [
            self._reference("SOURCE", "SPEC-OBJECT", requirement.kind, requirement.key),
            self._reference("TARGET", "SPEC-OBJECT", _GOAL, goal),
            self._type("SPEC-RELATION-TYPE", _LINK),
        ]
        return self._element("SPEC-RELATION", (requirement.key, goal), content)

    def _children(self, entries: list[_Entry]) -> Tag | None:
        places = []
        for each in entries:
            shown = self._reference("OBJECT", "SPEC-OBJECT", each.kind, each.key)
            content = [shown, self._children(each.children)]
            places.append(self._element("SPEC-HIERARCHY", (each.kind, each.key), content))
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
