"""Change an XML file by splicing text into it, so that every other byte stays as it was."""

import io
import re
import zipfile
from collections.abc import Iterable
from dataclasses import dataclass
from xml.parsers import expat

from ..metamodel.diagnostics import OutputError
from .xml import XmlElement, XmlFile, child, without_declaration
from .xml_tags import Tag, quoted

_ATTRIBUTE = re.compile(rb"""\s+([^\s=/>]+)\s*=\s*("[^"]*"|'[^']*')""")
_START_TAG = re.compile(rb"<([^\s/>]+)((?:" + _ATTRIBUTE.pattern + rb")*)\s*(/?)>")
_COMMENT = re.compile(r"<!\[CDATA\[.*?\]\]>|<\?.*?\?>|(<!--.*?-->)", re.DOTALL)


def xml_comments(text: str) -> list[str]:
    """The comments in a well-formed text, with their marks."""
    return list(filter(None, _COMMENT.findall(text)))


def with_comments_of(old: str, new: bytes) -> bytes:
    """A new file in UTF-8, with the comments of the text that it replaces at its top."""
    declaration, newline, rest = new.partition(b"\n")
    comments = (each.encode() + newline for each in xml_comments(old))
    return b"".join([declaration, newline, *comments, rest])


@dataclass(slots=True)
class _Span:
    """Byte offsets of one element in the text as UTF-8."""

    start: int
    name_end: int
    attributes_end: int
    content_start: int
    is_empty_tag: bool
    end: int = 0


class XmlEditor:
    """Collects edits, in terms of the parsed elements, and applies them in `result`.

    New elements take the file's indentation and line ends. Removing an element that was inserted
    gives back the bytes from before, except that `<X/>` has to be opened to take a child.
    """

    def __init__(self, file: XmlFile) -> None:
        self._source = file.source
        self._text = file.source.text.encode()
        self._spans = dict(zip(file.root.iter(), self._find_spans(), strict=True))
        self._edits: list[tuple[int, int, bytes]] = []
        self._opened: dict[XmlElement, list[Tag]] = {}
        newline = re.search(rb"\r\n|\n|\r", self._text)
        self._newline = newline[0].decode() if newline else "\n"
        indents = (self._indent(each) for each in file.root.iterdescendants())
        self._step = next(filter(None, indents), "").removeprefix(self._indent(file.root) or "")

    def insert_after(self, element: XmlElement, tags: Iterable[Tag]) -> None:
        end = self._spans[element].end
        self._edit(end, end, self._render(tags, self._indent(element)))

    def insert_before(self, element: XmlElement, tags: Iterable[Tag]) -> None:
        start = self._line_start(element)
        self._edit(start, start, self._render(tags, self._indent(element)))

    def append(self, parent: XmlElement, tags: Iterable[Tag]) -> None:
        """Add elements after the last child of `parent`."""
        if len(parent):
            self.insert_after(parent[-1], tags)
        else:
            self._opened.setdefault(parent, []).extend(tags)

    def replace(self, element: XmlElement, tags: Iterable[Tag]) -> None:
        """Put elements in the place of one, and keep its comments. With none, its line goes too."""
        span, indent = self._spans[element], self._indent(element)
        lead = "" if indent is None else self._newline + indent
        comments = xml_comments(self._text[span.start : span.end].decode())
        text = "".join(lead + each for each in comments) + self._render(tags, indent)
        self._edit(self._line_start(element), span.end, text)

    def set_child(
        self, parent: XmlElement, name: str, text: str | None, before: XmlElement | None = None
    ) -> None:
        """Give an element a child with this text, in place of the one that it has. None removes it."""
        old, prefix = child(parent, name), f"{parent.prefix}:" if parent.prefix else ""
        tags = [] if text is None else [Tag(prefix + name, text)]
        if old is not None:
            self.replace(old, tags)
        elif before is not None:
            self.insert_before(before, tags)
        else:
            self.append(parent, tags)

    def set_attribute(self, element: XmlElement, name: str, value: str | None) -> None:
        """Set an attribute, by its name as the file spells it. None removes it."""
        span = self._spans[element]
        match = self._attribute(element, name)
        if match and value is None:
            self._edit(match.start(), match.end(), "")
        elif match and value is not None:
            self._edit(match.start(2), match.end(), quoted(value))
        elif value is not None:
            self._edit(span.attributes_end, span.attributes_end, f" {name}={quoted(value)}")

    def extend_attribute(self, element: XmlElement, name: str, items: str) -> None:
        """Add to an attribute that is a list, and keep its quotes and line breaks."""
        if match := self._attribute(element, name):
            escaped = quoted(items)[1:-1].replace("'", "&apos;")
            self._edit(match.end() - 1, match.end() - 1, f" {escaped}")
        else:
            self.set_attribute(element, name, items)

    def rename(self, element: XmlElement, local_name: str) -> None:
        span = self._spans[element]
        name = self._name(span)
        renamed = name[: name.find(":") + 1] + local_name
        self._edit(span.start + 1, span.name_end, renamed)
        if not span.is_empty_tag:
            self._edit(self._text.rindex(b"</", 0, span.end), span.end, f"</{renamed}>")

    def swap(self, first: XmlElement, second: XmlElement) -> None:
        """Exchange two elements. The edits made inside them so far go with them."""
        spans = self._spans[first], self._spans[second]
        texts = []
        for span in spans:
            inside = [each for each in self._edits if span.start <= each[0] < span.end]
            self._edits = [each for each in self._edits if not span.start <= each[0] < span.end]
            texts.append(self._spliced(inside, span.start, span.end))
        for span, text in zip(spans, reversed(texts), strict=True):
            self._edits.append((span.start, span.end, text))

    def result(self) -> bytes:
        """The edited file, in its own encoding, and in its archive if it has one."""
        edits = [
            *self._edits,
            *(self._first_children(*each) for each in self._opened.items() if each[1]),
        ]
        edited, source = self._spliced(edits, 0, len(self._text)).decode(), self._source
        if edited == source.text:
            return source.data
        content = source.byte_order_mark + edited.encode(source.encoding, "xmlcharrefreplace")
        if source.archive_member is not None:
            return _with_member(source.data, source.archive_member, content)
        if source.byte_order_mark + source.text.encode(source.encoding) != source.data:
            raise OutputError(
                f"text in {source.encoding} cannot be rewritten byte for byte",
                hint="Save the file as UTF-8.",
            )
        return content

    def _spliced(self, edits: list[tuple[int, int, bytes]], position: int, stop: int) -> bytes:
        pieces = []
        for start, end, text in sorted(edits, key=lambda edit: edit[:2]):
            assert start >= position, "edits overlap"
            pieces += [self._text[position:start], text]
            position = end
        return b"".join([*pieces, self._text[position:stop]])

    def _edit(self, start: int, end: int, text: str) -> None:
        self._edits.append((start, end, text.encode()))

    def _first_children(self, parent: XmlElement, tags: list[Tag]) -> tuple[int, int, bytes]:
        span, indent = self._spans[parent], self._indent(parent)
        content = self._render(tags, None if indent is None else indent + self._step)
        if not span.is_empty_tag:
            return span.content_start, span.content_start, content.encode()
        closing = "" if indent is None else self._newline + indent
        return span.attributes_end, span.end, f">{content}{closing}</{self._name(span)}>".encode()

    def _render(self, tags: Iterable[Tag], indent: str | None) -> str:
        """The text of some tags, each line after a line end; all on one line if `indent` is None."""
        if indent is None:
            return "".join(line for tag in tags for line in tag.lines("", ""))
        lines = (line for tag in tags for line in tag.lines(indent, self._step))
        return "".join(f"\n{line}" for line in lines).replace("\n", self._newline)

    def _attribute(self, element: XmlElement, name: str) -> re.Match[bytes] | None:
        span = self._spans[element]
        matches = _ATTRIBUTE.finditer(self._text, span.name_end, span.attributes_end)
        return next((each for each in matches if each[1] == name.encode()), None)

    def _name(self, span: _Span) -> str:
        return self._text[span.start + 1 : span.name_end].decode()

    def _indent(self, element: XmlElement) -> str | None:
        """An element's indentation; None if something else is on the line before it."""
        start, line_start = self._spans[element].start, self._line_start(element)
        return (
            self._text[line_start:start].lstrip(b"\r\n").decode()
            if line_start < start or not start
            else None
        )

    def _line_start(self, element: XmlElement) -> int:
        """The offset of the line end before an element that starts a line, or else of the element."""
        start = position = self._spans[element].start
        while position and self._text[position - 1] in b" \t":
            position -= 1
        for newline in (b"\r\n", b"\n", b"\r"):
            if self._text.endswith(newline, 0, position):
                return position - len(newline)
        return start

    def _find_spans(self) -> list[_Span]:
        parser = expat.ParserCreate("utf-8")
        spans: list[_Span] = []
        open_spans: list[_Span] = []

        def start(*_: object) -> None:
            match = _START_TAG.match(self._text, parser.CurrentByteIndex)
            assert match
            spans.append(
                _Span(match.start(), match.end(1), match.end(2), match.end(), bool(match[5]))
            )
            open_spans.append(spans[-1])

        def end(_: str) -> None:
            span = open_spans.pop()
            span.end = (
                span.content_start
                if span.is_empty_tag
                else self._text.index(b">", parser.CurrentByteIndex) + 1
            )

        parser.StartElementHandler, parser.EndElementHandler = start, end
        try:
            parser.Parse(without_declaration(self._source.text).encode(), True)
        except expat.ExpatError as error:
            raise OutputError(f"the file cannot be edited in place: {error}") from error
        return spans


def _with_member(archive: bytes, name: str, content: bytes) -> bytes:
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(archive)) as old, zipfile.ZipFile(result, "w") as new:
        for member in old.infolist():
            new.writestr(member, content if member.filename == name else old.read(member))
    return result.getvalue()
