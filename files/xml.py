"""Parse XML safely, and read its elements by local name with their place in the file."""

import itertools
import math
import operator
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from xml.parsers import expat

from lxml import etree

from ..metamodel.diagnostics import InputError, Location
from ..metamodel.notices import NoticeLog
from .source import SourceFile, read_source

XmlElement = etree._Element

XSI = "http://www.w3.org/2001/XMLSchema-instance"

MOST_NESTING = 100
"""How deep components may nest. Real models stay below ten."""

_LAST_LINE = 65_535
"""The last line number that libxml2 keeps, in 16 bits. From here on it guesses from nearby text."""
_WITHOUT_ELEMENTS = re.compile(rb"<(?:!--.*?-->|!\[CDATA\[.*?\]\]>|\?.*?\?>|!)", re.DOTALL)
_UNCOUNTED_BYTES = bytes(set(range(256)) - set(b"<\n"))

_BOOLEANS = {
    "true": True,
    "1": True,
    "yes": True,
    "false": False,
    "0": False,
    "no": False,
    "": False,
}


@dataclass(frozen=True)
class XmlFile:
    """A parsed file, without its comments and processing instructions."""

    source: SourceFile
    root: XmlElement
    name: str
    """The path, as messages show it."""
    lines: dict[XmlElement, int] = field(repr=False, compare=False)
    """The line of each element, if the file is too long for libxml2 to keep them."""

    def at(self, element: XmlElement) -> Location:
        return Location(self.name, self.lines.get(element) or element.sourceline)  # type: ignore[arg-type]

    def required_text(self, parent: XmlElement, name: str) -> str:
        if value := text(parent, name):
            return value
        raise InputError(f"<{tag(parent)}> has no <{name}>", self.at(parent))

    def number(self, parent: XmlElement, name: str) -> float | None:
        """The number in a child element; None if that is absent or empty."""
        element = child(parent, name)
        if element is None or not (value := text(element)):
            return None
        return parse_number(value, f"<{name}>", self.at(element))

    def flag(self, parent: XmlElement, name: str) -> bool:
        value = text(parent, name)
        if value.lower() not in _BOOLEANS:
            raise InputError(f"<{name}> is '{value}', but must be true or false", self.at(parent))
        return _BOOLEANS[value.lower()]


def read_xml(path: Path, log: NoticeLog) -> XmlFile:
    return parse_xml(read_source(path, log))


def looks_like_xml(source: SourceFile) -> bool:
    return re.match(r"\s*<", source.text) is not None


def parse_xml(source: SourceFile) -> XmlFile:
    """Parse with no entity expanded and nothing fetched."""
    name = str(source.path)
    content = source.text.lstrip()
    blank_lines = source.text.count("\n", 0, len(source.text) - len(content))
    if not content:
        raise InputError("the file is empty", Location(name, 1))
    if not content.startswith("<"):
        raise InputError(
            f"the file is not XML: it begins with {content[:20]!r}", Location(name, blank_lines + 1)
        )
    has_doctype = "<!DOCTYPE" in content
    if has_doctype and (entity := re.search(r"<!ENTITY\s", source.text)):
        raise InputError(
            "the file declares an XML entity, and asilkit does not expand entities",
            Location(name, source.text.count("\n", 0, entity.start()) + 1),
            hint="Write the text out, and remove the DOCTYPE.",
        )
    parser = etree.XMLParser(
        encoding="utf-8",
        resolve_entities=False,
        no_network=True,
        remove_blank_text=True,
        remove_comments=True,
        remove_pis=True,
        collect_ids=False,
        huge_tree=True,
    )
    xml = without_declaration(source.text).encode()
    try:
        root = etree.fromstring(xml, parser)
    except etree.XMLSyntaxError as error:
        cause = re.sub(r", line \d+, column \d+$", "", error.msg).strip()
        cause = re.sub(r",? (use|try) XML_PARSE_HUGE.*", "", cause)  # Users cannot set that option.
        raise InputError(
            f"the XML is broken or cut off: {cause}", Location(name, error.lineno)
        ) from None
    is_long = xml.count(b"\n") + 1 >= _LAST_LINE
    lines = zip(root.iter(), _lines_of_start_tags(xml), strict=False) if is_long else ()
    file = XmlFile(source, root, name, dict(lines))
    if has_doctype and (reference := next(root.iter(etree.Entity), None)) is not None:
        raise InputError(
            f"the file uses the entity {reference.text}, and asilkit does not expand entities",
            file.at(reference),
        )
    return file


def without_declaration(xml: str) -> str:
    """The text with blanks for its declaration, which is of no use once it is decoded."""
    return re.sub(
        r"\A\s*<\?xml\s.*?\?>",
        lambda match: re.sub(r"\S", " ", match[0]),
        xml,
        count=1,
        flags=re.DOTALL,
    )


def _lines_of_start_tags(xml: bytes) -> Iterator[int]:
    """The line of each element, in document order."""
    tags = _WITHOUT_ELEMENTS.sub(lambda match: b"\n" * match[0].count(b"\n"), xml)
    starts_and_line_ends = tags.replace(b"</", b"  ").translate(None, _UNCOUNTED_BYTES)
    return itertools.accumulate(map(len, (b"\n" + starts_and_line_ends).split(b"<")))


elements_in: Callable[[Any], list[XmlElement]] = operator.itemgetter(slice(None))
"""The children of an element. lxml's iterators and searches take longer to set up than this takes."""


def tag(element: XmlElement) -> str:
    """The local name."""
    return element.tag.rpartition("}")[2]


def namespace(element: XmlElement) -> str:
    return element.tag.rpartition("}")[0].removeprefix("{")


def attributes(element: XmlElement) -> dict[str, str]:
    return dict(element.items())  # type: ignore[arg-type]


def child(parent: XmlElement, name: str) -> XmlElement | None:
    for element in elements_in(parent):
        if element.tag.rpartition("}")[2] == name:
            return element
    return None


def children(parent: XmlElement, *path: str) -> Iterator[XmlElement]:
    """The elements at the end of a path of local names, in which `*` is any name."""
    found = [parent]
    for name in path:
        found = [
            each
            for outer in found
            for each in elements_in(outer)
            if each.tag.rpartition("}")[2] == name or name == "*"
        ]
    return iter(found)


def text(parent: XmlElement, name: str | None = None) -> str:
    """The text of an element or of its child, without padding; empty if there is none."""
    element = parent if name is None else child(parent, name)
    if element is None:
        return ""
    own = element.text or ""
    if len(element):  # What follows a stray element such as <br/> is still part of the text.
        own = " ".join([own, *(inner.tail for inner in element if inner.tail)])
    return own.strip()


def is_blank(element: XmlElement) -> bool:
    """Whether there is no text anywhere in it."""
    elements = [element]
    for each in elements:
        if (each.text or "").strip() or (each is not element and (each.tail or "").strip()):
            return False
        elements += elements_in(each)
    return True


def parse_number(value: str, what: str, location: Location | None) -> float:
    try:
        number = float(value)
    except ValueError:
        number = math.nan
    if not math.isfinite(number) or "_" in value:
        hint = "Write a decimal point, and no separator of thousands." if "," in value else ""
        raise InputError(f"{what} is '{value}', which is not a number", location, hint=hint)
    return number


def commented_elements(file: XmlFile) -> set[XmlElement]:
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
