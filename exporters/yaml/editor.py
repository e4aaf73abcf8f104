"""Change some keys of a YAML file, and leave every other byte."""

import json
import re
from collections.abc import Iterable
from typing import Any

from ...files.source import SourceFile
from ...importers.yaml.vocabulary.origin import YamlNode, YamlSource
from ...metamodel.diagnostics import OutputError
from .layout import block, entry, in_brackets, scalar

_LINE_END = re.compile(r"\r\n|\r|\n")


class YamlEditor:
    """Gathers edits by their place in the text, and makes them all at the end."""

    def __init__(self, source: SourceFile, origin: YamlSource) -> None:
        self._source, self._text, self._origin = source, source.text, origin
        self._edits: list[tuple[int, int, str]] = []
        newline = _LINE_END.search(self._text)
        self._newline = newline[0] if newline else "\n"
        root = origin.root
        inner = (each for each in _entries(root).values() if _is_block(each))
        columns = (self._column(each) - self._column(root) for each in inner)
        self._step = " " * next((each for each in columns if each > 0), 2)

    def within(self, *keys: str) -> YamlNode:
        """The mapping at these keys, if a change there would change nothing else."""
        node = self._origin.root
        for key in keys:
            node = _entries(node)[key]
            if node.is_alias or node.is_merged or node.start in self._origin.anchors:
                raise _shared(node)
        return node

    def update(
        self, mapping: YamlNode, wanted: dict[str, Any], unwanted: Iterable[str] = ()
    ) -> None:
        """Give a mapping these values. A line that has its value already is not touched."""
        present = _entries(mapping)
        for each in filter(None, map(present.get, unwanted)):
            self._remove(each, mapping)
        new: dict[str, Any] = {}
        for key, value in wanted.items():
            node = present.get(key)
            if node and not node.is_merged:
                self._insert(mapping, new, before=node)
                self._replace(node, value, mapping)
                new = {}
            elif not (node and _has(node, value)):
                new[key] = value
        self._insert(mapping, new, before=None)

    def result(self) -> bytes:
        pieces, position, source = [], 0, self._source
        for start, end, text in sorted(self._edits, key=lambda edit: edit[:2]):
            pieces += [self._text[position:start], text]
            position = max(position, end)
        edited = "".join([*pieces, self._text[position:]])
        try:
            if source.byte_order_mark + self._text.encode(source.encoding) == source.data:
                return source.byte_order_mark + edited.encode(source.encoding)
        except UnicodeEncodeError:
            pass
        raise OutputError(
            f"the changes cannot be written in {source.encoding}, with all else kept byte for byte",
            hint="Save the file as UTF-8.",
        )

    def _replace(self, node: YamlNode, value: Any, owner: YamlNode) -> None:
        if _has(node, value):
            return
        if isinstance(value, dict) and self._can_keep(node, value):
            self.update(node, value, [key for key in _entries(node) if key not in value])
        elif owner.is_in_brackets or not (isinstance(value, dict) or _is_block(node)):
            blank = " " if node.start == node.end else ""
            self._edit(node, node.start, self._end(node), blank + self._in_brackets(value))
        else:
            indent = " " * self._column(owner) + self._step
            comment = re.match(r": *#[^\r\n]*", self._text[node.key_end : self._end(node)])
            lines = list(entry(":", value, indent, self._step))
            lines[0] += comment[0][1:] if comment else ""
            self._edit(node, node.key_end, self._end(node), self._newline.join(lines))

    def _can_keep(self, node: YamlNode, value: dict[str, Any]) -> bool:
        """Whether the mapping can be changed line by line, which keeps the comments in it."""
        is_own = node.start not in self._origin.anchors and not any(
            each.is_merged for each in _entries(node).values()
        )
        return _is_block(node) and is_own and bool(value)

    def _insert(self, mapping: YamlNode, new: dict[str, Any], before: YamlNode | None) -> None:
        if not new:
            return
        if not isinstance(mapping.value, dict):  # A key with nothing after it.
            self._edit(mapping, mapping.start, mapping.end, f" {self._in_brackets(new)}")
            return
        if mapping.is_in_brackets:
            pairs, own = self._in_brackets(new)[1:-1], _own(mapping)
            at = self._end(own[-1]) if own else self._text.index("{", mapping.start) + 1
            self._edits.append((at, at, f", {pairs}" if own else f"{pairs}, "))
            return
        indent, is_top = " " * self._column(mapping), mapping is self._origin.root
        lines: list[str] = []
        for key, value in new.items():
            own_lines = list(block({key: value}, indent, self._step))
            lines += own_lines if not is_top else [*own_lines, ""] if before else ["", *own_lines]
        if before:
            at = self._line_start(before.key_start)
        else:
            at = self._origin.end if is_top else self._next_line(self._end(mapping))
        text = self._newline.join(lines)
        is_at_line_start = at == self._line_start(at)
        self._edits.append(
            (at, at, text + self._newline if is_at_line_start else self._newline + text)
        )

    def _remove(self, node: YamlNode, owner: YamlNode) -> None:
        if node.is_merged:
            raise _shared(node)
        if owner.is_in_brackets:
            comma = re.compile(r"\s*,? *").match(self._text, node.end)
            self._edit(node, node.key_start, comma.end() if comma else node.end, "")
        else:
            self._edit(node, self._line_start(node.key_start), self._next_line(self._end(node)), "")

    def _edit(self, node: YamlNode, start: int, end: int, text: str) -> None:
        if any(start <= anchor < end for anchor in self._origin.anchors):
            raise _shared(node)
        self._edits.append((start, end, text))

    def _in_brackets(self, value: Any) -> str:
        """A file that is all in braces may be JSON, and stays so."""
        return (
            json.dumps(value, ensure_ascii=False)
            if self._origin.root.is_in_brackets
            else in_brackets(value)
        )

    def _column(self, mapping: YamlNode) -> int:
        own = _own(mapping)
        start = own[0].key_start if own else max(self._text.find("<<", mapping.start), 0)
        return start - self._line_start(start)

    def _end(self, node: YamlNode) -> int:
        """Without the blank lines that a block scalar takes in."""
        end = node.end
        while end > node.start and self._text[end - 1].isspace():
            end -= 1
        return end

    def _line_start(self, position: int) -> int:
        after_line_feed = self._text.rfind("\n", 0, position) + 1
        return max(after_line_feed, self._text.rfind("\r", after_line_feed, position) + 1)

    def _next_line(self, position: int) -> int:
        end = _LINE_END.search(self._text, position)
        return end.end() if end else len(self._text)


def _entries(node: YamlNode) -> dict[str, YamlNode]:
    return node.value if isinstance(node.value, dict) else {}


def _own(mapping: YamlNode) -> list[YamlNode]:
    """The entries that are written in it, in the order of the text."""
    return sorted(
        (each for each in _entries(mapping).values() if not each.is_merged),
        key=lambda each: each.key_start,
    )


def _is_block(node: YamlNode) -> bool:
    return isinstance(node.value, dict) and not (node.is_in_brackets or node.is_alias)


def _has(node: YamlNode, value: Any) -> bool:
    if not isinstance(value, dict):
        return node.value == (value if isinstance(value, str) else scalar(value))
    entries = _entries(node)
    return entries.keys() == value.keys() and all(_has(entries[key], value[key]) for key in value)


def _shared(node: YamlNode) -> OutputError:
    return OutputError(
        "nothing was written, since what must change here is shared with another place by an anchor",
        node.location,
        hint="Write it out in both places, or change it by hand.",
    )
