"""Change some keys of a YAML file, and leave every other byte.

The editor works on a mask of the text, in which comments are blank and scalars are runs of `x`, so
that whatever punctuation it finds there is YAML's own. A comment within text that is replaced or
removed stays at that place.
"""

import bisect
import json
import re
from collections.abc import Iterable
from typing import Any

from ...files.source import SourceFile
from ...importers.yaml.vocabulary.origin import Span, YamlNode, YamlSource
from ...metamodel.diagnostics import OutputError
from .layout import block, in_brackets, scalar

_LINE_END = re.compile(r"\r\n|\r|\n")
_BLANKS = re.compile(r"[ \t]*")
_COMMA = re.compile(r"\s*,")


class YamlEditor:
    """Gathers edits by their place in the text, and makes them all at the end."""

    def __init__(self, source: SourceFile, origin: YamlSource) -> None:
        self._source, self._text, self._origin = source, source.text, origin
        self._mask = _masked(source.text, origin)
        self._anchors = sorted(origin.anchors)
        self._edits: list[tuple[int, int, int, str]] = []
        """Each edit's start, end, order and new text. Of mappings that end together, the inner is first."""
        self._removed_commas: set[int] = set()
        newline = _LINE_END.search(self._text)
        self._newline = newline[0] if newline else "\n"
        root = origin.root
        inner = (each for each in _own(root) if _is_block(each))
        columns = (self._column(each) - self._column(root) for each in inner)
        self._step = " " * next((each for each in columns if each > 0), 2)

    def within(self, *keys: str) -> YamlNode:
        """The mapping at these keys, if a change there would change nothing else."""
        node = self._origin.root
        for key in keys:
            node = _entries(node)[key]
            if node.is_alias or node.is_merged or self._has_anchor(node.start, node.start + 1):
                raise _shared(node)
        return node

    def update(
        self, mapping: YamlNode, wanted: dict[str, Any], unwanted: Iterable[str] = ()
    ) -> None:
        """Give a mapping these values. A line that has its value already is not touched."""
        present = _entries(mapping)
        if not isinstance(mapping.value, dict):  # A key with nothing after it.
            if wanted:
                self._set_value(mapping, self._in_brackets(wanted))
            return
        removed = set(filter(None, map(present.get, unwanted)))
        for each in sorted(removed, key=lambda each: each.key_start):
            self._remove(each, mapping)
        new: dict[str, Any] = {}
        for key, value in wanted.items():
            node = present.get(key)
            if node and not node.is_merged:
                if new and not mapping.is_in_brackets:
                    self._insert_before(node, mapping, new)
                    new = {}
                self._replace(key, node, value, mapping)
            elif not (node and _has(node, value)):
                new[key] = value
        if new and mapping.is_in_brackets:
            self._add_in_brackets(mapping, new, [e for e in _own(mapping) if e not in removed])
        elif new:
            self._append(mapping, new)

    def result(self) -> bytes:
        pieces, position, source = [], 0, self._source
        for start, end, _, text in sorted(self._edits, key=lambda edit: edit[:3]):
            pieces += [self._text[position:start], text]
            position = max(position, end)
        edited = _joined([*pieces, self._text[position:]])
        try:
            if source.byte_order_mark + self._text.encode(source.encoding) == source.data:
                return source.byte_order_mark + edited.encode(source.encoding)
        except UnicodeEncodeError:
            pass
        raise OutputError(
            f"the changes cannot be written in {source.encoding}, with all else kept byte for byte",
            hint="Save the file as UTF-8.",
        )

    def _replace(self, key: str, node: YamlNode, value: Any, owner: YamlNode) -> None:
        if _has(node, value):
            return
        has_comments = bool(self._comments(node.start, self._end(node)))
        is_block_scalar = self._text.startswith(("|", ">"), node.start)
        if isinstance(value, dict) and self._can_keep(node, value, has_comments):
            self.update(node, value, [each for each in _entries(node) if each not in value])
        elif (
            has_comments
            or is_block_scalar
            or node.start == node.end
            or _is_block(node)
            or (isinstance(value, dict) and not owner.is_in_brackets)
        ):
            self._replace_entry(key, node, value, owner)
        else:
            self._set_value(node, self._in_brackets(value))

    def _can_keep(self, node: YamlNode, value: dict[str, Any], has_comments: bool) -> bool:
        """Whether to change the mapping entry by entry, which keeps each comment beside its entry."""
        is_shared = node.is_alias or self._has_anchor(node.start, node.start + 1)
        is_own = not is_shared and len(_own(node)) == len(_entries(node))
        is_set_out = _is_block(node) or (node.is_in_brackets and has_comments)
        return isinstance(node.value, dict) and is_own and is_set_out and bool(value)

    def _set_value(self, node: YamlNode, text: str) -> None:
        lead = "" if node.start < node.end else ": " if node.start == node.key_end else " "
        self._edit(node, node.start, self._end(node), lead + text)

    def _replace_entry(self, key: str, node: YamlNode, value: Any, owner: YamlNode) -> None:
        start, end = self._entry_start(node), self._end(node)
        indent = " " * self._column_at(start)
        if owner.is_in_brackets:
            lines = [*self._comments(start, end), self._in_brackets({key: value})[1:-1]]
            self._edit(node, start, end, self._lines(lines, indent))
            return
        end = self._line_end(end)
        comments = self._comments(start, end)
        lines = [each.removeprefix(indent) for each in block({key: value}, indent, self._step)]
        is_folded = len(lines) > 1 and not isinstance(value, dict)
        if self._comments(start, first_end := self._line_end(start)) and not is_folded:
            before = self._text[start : first_end - len(comments[0])]
            lines[0] += (before[len(before.rstrip()) :] or " ") + comments.pop(0)
        self._edit(node, start, end, self._lines([*lines, *comments], indent))

    def _insert_before(self, node: YamlNode, mapping: YamlNode, new: dict[str, Any]) -> None:
        at = self._entry_start(node)
        indent = " " * self._column_at(at)
        text = self._newline.join([*self._block(mapping, new, indent, is_last=False), indent])
        self._edits.append((at, at, 0, text.removeprefix(indent)))

    def _append(self, mapping: YamlNode, new: dict[str, Any]) -> None:
        column, is_top = self._column(mapping), mapping is self._origin.root
        text = self._newline.join(self._block(mapping, new, " " * column, is_last=True))
        at = self._origin.end if is_top else self._next_line(self._end(mapping))
        text = self._newline + text if self._column_at(at) else text + self._newline
        self._edits.append((at, at, -column - 1, text))

    def _block(
        self, mapping: YamlNode, new: dict[str, Any], indent: str, *, is_last: bool
    ) -> Iterable[str]:
        """The lines of new entries. At the top level, a blank line sets each apart."""
        gap = [""] if mapping is self._origin.root else []
        for key, value in new.items():
            lines = block({key: value}, indent, self._step)
            yield from [*gap, *lines] if is_last else [*lines, *gap]

    def _add_in_brackets(
        self, mapping: YamlNode, new: dict[str, Any], kept: list[YamlNode]
    ) -> None:
        pairs = self._in_brackets(new)[1:-1]
        if not kept:
            at = self._mask.index("{", mapping.start) + 1
            has_merged = len(_own(mapping)) < len(_entries(mapping))
            self._edits.append((at, at, 0, f"{pairs}, " if has_merged else pairs))
        elif self._comments(end := self._end(kept[-1]), min(self._line_end(end), mapping.end)):
            at = self._entry_start(kept[-1])  # The comment is about that entry, and stays with it.
            self._edits.append((at, at, 0, f"{pairs},{self._newline}{' ' * self._column_at(at)}"))
        else:
            self._edits.append((end, end, 1, f", {pairs}"))

    def _remove(self, node: YamlNode, owner: YamlNode) -> None:
        if node.is_merged:
            raise _shared(node)
        start, end = self._entry_start(node), self._end(node)
        if owner.is_in_brackets:
            self._remove_comma(start, end)
        comments, column = self._comments(start, end), self._column_at(start)
        is_line_empty = not self._text[start - column : start].strip()
        if comments:
            text = self._lines([*comments, ""], " " * column)
            self._edit(node, start, end, text)
        elif is_line_empty and not self._text[end : self._line_end(end)].strip():
            self._edit(node, start - column, self._next_line(end), "")
        else:
            self._edit(node, start, self._after_blanks(end) if is_line_empty else end, "")

    def _remove_comma(self, start: int, end: int) -> None:
        """Remove the comma before an entry, or the one after if that is absent or already removed."""
        before = self._previous_mark(start)
        if self._mask[before] == "," and before not in self._removed_commas:
            comma, stop = before, start if self._text[before + 1 : start] == " " else before + 1
        elif after := _COMMA.match(self._mask, end):
            comma, stop = after.end() - 1, self._after_blanks(after.end())
        else:
            return
        self._removed_commas.add(comma)
        self._edits.append((comma, stop, 0, ""))

    def _edit(self, node: YamlNode, start: int, end: int, text: str) -> None:
        if self._has_anchor(start, end):
            raise _shared(node)
        self._edits.append((start, end, 0, text))

    def _lines(self, lines: list[str], indent: str) -> str:
        """Lines joined into a text that starts within a line, so the first is not indented."""
        return (self._newline + indent).join(lines)

    def _in_brackets(self, value: Any) -> str:
        """A value in flow style. In a file that is all in braces it is JSON, as the file may be."""
        return (
            json.dumps(value, ensure_ascii=False)
            if self._origin.root.is_in_brackets
            else in_brackets(value)
        )

    def _has_anchor(self, start: int, end: int) -> bool:
        """Whether a node that an alias repeats begins in this range."""
        return bisect.bisect_left(self._anchors, start) < bisect.bisect_left(self._anchors, end)

    def _comments(self, start: int, end: int) -> list[str]:
        spans = self._origin.comments
        first, last = (bisect.bisect_left(spans, (each,)) for each in (start, end))
        return [self._text[slice(*each)] for each in spans[first:last]]

    def _entry_start(self, node: YamlNode) -> int:
        """Where an entry starts: at its key, or at the `?` before an explicit key."""
        before = self._previous_mark(node.key_start)
        return before if before >= 0 and self._mask[before] == "?" else node.key_start

    def _previous_mark(self, position: int) -> int:
        """Where the last character before a position is, apart from blanks and comments."""
        position -= 1
        while position >= 0 and self._mask[position].isspace():
            position -= 1
        return position

    def _column(self, mapping: YamlNode) -> int:
        if own := _own(mapping):
            return self._column_at(self._entry_start(own[0]))
        return self._column_at(max(self._text.find("<<", mapping.start), 0))

    def _column_at(self, position: int) -> int:
        after_line_feed = self._text.rfind("\n", 0, position) + 1
        line_start = max(after_line_feed, self._text.rfind("\r", after_line_feed, position) + 1)
        return position - line_start

    def _end(self, node: YamlNode) -> int:
        """Where a node ends, without the blank lines that a block scalar takes in."""
        return max(node.start, self._previous_mark(node.end) + 1)

    def _after_blanks(self, position: int) -> int:
        blanks = _BLANKS.match(self._text, position)
        return blanks.end() if blanks else position

    def _line_end(self, position: int) -> int:
        end = _LINE_END.search(self._text, position)
        return end.start() if end else len(self._text)

    def _next_line(self, position: int) -> int:
        end = _LINE_END.search(self._text, position)
        return end.end() if end else len(self._text)


def _joined(pieces: Iterable[str]) -> str:
    """Join pieces of text, and restore the blank before a comment where an edit has removed it."""
    kept = [""]
    for piece in filter(None, pieces):
        needs_blank = piece.startswith("#") and kept[-1][-1:].strip()
        kept.append(f" {piece}" if needs_blank else piece)
    return "".join(kept)


def _masked(text: str, origin: YamlSource) -> str:
    def covered(text: str, spans: Iterable[Span], cover: str) -> str:
        pieces, position = [], 0
        for start, end in spans:
            pieces += [text[position:start], cover * (end - start)]
            position = end
        return "".join([*pieces, text[position:]])

    return covered(covered(text, origin.scalars, "x"), origin.comments, " ")


def _entries(node: YamlNode) -> dict[str, YamlNode]:
    return node.value if isinstance(node.value, dict) else {}


def _own(mapping: YamlNode) -> list[YamlNode]:
    """A mapping's own entries, without merged ones, in the order of the text."""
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
