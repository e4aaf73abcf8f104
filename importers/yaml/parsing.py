"""Turn YAML text, or Python data, into nodes.

Only the events of ruamel.yaml's parser are used. So every scalar stays text, no tag is acted on,
and what aliases expand to is counted before anything walks it.
"""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any

from ruamel.yaml import YAML, events
from ruamel.yaml.error import MarkedYAMLError
from ruamel.yaml.reader import ReaderError

from ...files.source import SourceFile
from ...files.xml import MOST_NESTING
from ...metamodel.diagnostics import InputError, Location, suggestion
from .comments import comment_spans
from .mistakes import Mistakes
from .vocabulary.origin import Span, YamlNode, YamlSource

MOST_DEPTH = 2 * MOST_NESTING + 10
"""The deepest nesting of lists and mappings. Each component within another takes two levels."""
MOST_REPEATED = 500_000
"""The number of values that aliases may stand for. A long text counts as several."""

_LINE_END = re.compile(r"\r\n|\r|\n")
_LINE = re.compile(r"[^\r\n]+")
_PASTED_BLANK = re.compile("(?<=[-:,])\u00a0")
"""A no-break space where YAML needs a blank, as in text from a web page or a word processor."""
_COLON = re.compile(r"(?:\s|#[^\r\n]*)*+:")
_SURROGATE = re.compile("[\ud800-\udfff]")
_NULLS = ("~", "null", "Null", "NULL")
_FALSE_BLANKS = {"\t": "a tab", "\u00a0": "a no-break space"}
_HINTS = {
    "mapping values are not allowed": "Check the indentation, and put text that holds ': ' in single quotes.",
    "expected <block end>": "Check the indentation, and put logic that begins with a quoted name in single quotes.",
    "could not find expected ':'": "A key needs a colon and a blank after it.",
    "found character '`'": "Remove the ``` lines that were copied with the model.",
    "expected ',' or": "A bracket is not closed.",
}


def parse_text(source: SourceFile, mistakes: Mistakes, repeated: int = 0) -> YamlSource:
    """Parse one file. `repeated` is the number of values that aliases stand for in other files."""
    file, text = str(source.path), _with_blanks_for_tabs(source.text)
    _refuse_indentation("\u00a0", text, file)
    text = _PASTED_BLANK.sub(" ", text)
    try:
        return _Composer(file, text, mistakes, repeated).compose()
    except MarkedYAMLError as error:
        problem, mark = str(error.problem), error.problem_mark
        if r"'\t'" in problem:
            _refuse_indentation("\t", text, file, mark.line)
        if error.context_mark and re.search("flow|quoted|simple key", str(error.context)):
            # Where it was opened says more than where the parser gave up.
            mark = error.context_mark
        hint = next((hint for words, hint in _HINTS.items() if words in problem), "")
        location = Location(file, mark.line + 1)
        raise InputError(f"the YAML is broken: {problem}", location, hint=hint) from None
    except ReaderError as error:
        line = len(_LINE_END.findall(text, 0, error.position)) + 1
        message = f"the text has the control character U+{error.character:04X}"
        raise InputError(message, Location(file, line)) from None
    except (AssertionError, ValueError, OverflowError) as error:  # Of a directive or an escape.
        raise InputError(f"the YAML is broken: {error}", Location(file)) from None


def _with_blanks_for_tabs(text: str) -> str:
    """Replace the tabs that are not indentation with blanks: YAML allows them, but the parser does not."""

    def cleared(line: re.Match[str]) -> str:
        content = line[0].lstrip(" \t")
        start = len(line[0]) - len(content) if content and not content.startswith("#") else 0
        return line[0][:start] + line[0][start:].replace("\t", " ")

    return _LINE.sub(cleared, text) if "\t" in text else text


def _refuse_indentation(blank: str, text: str, file: str, start: int = 0) -> None:
    for number, line in enumerate(_LINE_END.split(text)[start:], start + 1):
        if line.lstrip(" ").startswith(blank):
            raise InputError(
                f"the line is indented with {_FALSE_BLANKS[blank]}, which YAML does not allow",
                Location(file, number),
                hint="Indent with spaces: an editor can replace all tabs and no-break spaces at once.",
            )


@dataclass(slots=True)
class _Measured:
    """A node, with the size and the depth that it has once its aliases are expanded."""

    node: YamlNode
    size: int = 1
    depth: int = 0
    anchor: str | None = None
    key: YamlNode | None = None
    """In a mapping that is being read, the key whose value comes next."""
    merge: YamlNode | None = None
    """In a mapping, the value of `<<`."""


class _Composer:
    def __init__(self, file: str, text: str, mistakes: Mistakes, repeated: int) -> None:
        self._file, self._text, self._mistakes = file, text, mistakes
        self._scalars: list[Span] = []
        self._open: list[_Measured] = []
        self._anchors: dict[str, _Measured] = {}
        self._repeated: list[int] = []
        self._expansion = repeated

    def compose(self) -> YamlSource:
        root, end = None, 0
        for event in YAML(typ="base", pure=True).parse(self._text):
            if isinstance(event, events.DocumentStartEvent) and root is not None:
                raise InputError(
                    "a model is one YAML document, and a second begins here", self._at(event)
                )
            if (finished := self._take(event)) is None:
                continue
            if finished.anchor:
                self._anchors[finished.anchor] = finished
            if self._open:
                self._add(finished)
            else:
                root, end = finished.node, event.start_mark.index
        if root is None:
            raise InputError(
                "the file holds no model",
                Location(self._file, 1),
                hint="`asilkit init` writes one to start from.",
            )
        comments = comment_spans(self._text, self._scalars)
        return YamlSource(
            root, end, tuple(self._repeated), tuple(self._scalars), tuple(comments), self._expansion
        )

    def _take(self, event: Any) -> _Measured | None:
        """The node that an event completes, if any."""
        if isinstance(event, events.CollectionEndEvent):
            return self._close(event)
        if not isinstance(event, events.NodeEvent):
            return None
        node = YamlNode("", self._at(event), event.start_mark.index, event.end_mark.index)
        if isinstance(event, events.AliasEvent):
            return self._alias(event.anchor, node)
        if tag := getattr(event, "tag", None):
            self._mistakes.add(
                f"'{tag.replace('tag:yaml.org,2002:', '!!')}' is a YAML tag, and a model has none",
                node.location,
                "Write NOT for a negation, or put the text in single quotes.",
            )
        if isinstance(event, events.ScalarEvent):
            return self._scalar(event, node)
        node.value = {} if isinstance(event, events.MappingStartEvent) else []
        node.is_in_brackets = bool(getattr(event, "flow_style", False))
        self._open.append(_Measured(node, anchor=event.anchor))
        _refuse_depth(len(self._open), node.location)
        return None

    def _scalar(self, event: Any, node: YamlNode) -> _Measured:
        node.value, node.is_quoted = _composed(event.value), bool(event.style)
        if _SURROGATE.search(node.value):
            self._mistakes.add(
                "the text has an escape for only half of a surrogate pair", node.location
            )
        if event.style in ("|", ">") and not node.value.endswith("\n\n"):
            node.end = node.start + len(self._text[node.start : node.end].rstrip())
        if node.value or node.is_quoted:
            self._scalars.append((node.start, node.end))
        return _Measured(node, 1 + len(event.value) // 50, anchor=event.anchor)

    def _alias(self, name: str, place: YamlNode) -> _Measured:
        if (target := self._anchors.get(name)) is None:
            raise InputError(
                f"there is no anchor '{name}' that is complete before this alias",
                place.location,
                hint=suggestion(name, self._anchors),
            )
        self._expansion += target.size
        if self._expansion > MOST_REPEATED:
            raise InputError(
                f"the aliases expand to more than the limit of {MOST_REPEATED:,} values",
                place.location,
            )
        _refuse_depth(len(self._open) + target.depth, place.location)
        self._repeated.append(target.node.start)
        node = replace(
            target.node, location=place.location, start=place.start, end=place.end, is_alias=True
        )
        return _Measured(node, target.size, target.depth)

    def _add(self, inner: _Measured) -> None:
        outer, node = self._open[-1], inner.node
        outer.size, outer.depth = outer.size + inner.size, max(outer.depth, inner.depth + 1)
        members, key = outer.node.value, outer.key
        if isinstance(members, list):
            members.append(node)
        elif key is None:
            outer.key = node
            return
        elif not isinstance(key.value, str):
            self._mistakes.add("a key must be a name, and this is in brackets", key.location)
        elif isinstance(members, dict):
            if node.is_empty and not node.is_alias:
                self._place_empty_value(key, node, inner.anchor)
            elif node.value in _NULLS and not node.is_quoted:
                node.value = ""
            node.location, node.key_start, node.key_end = key.location, key.start, key.end
            if key.value == "<<" and not key.is_quoted:
                first = outer.merge = outer.merge or node
            else:
                first = members.setdefault(key.value, node)
            if first is not node:
                self._mistakes.add(
                    f"the key '{key.value}' is there twice (the first is on line {first.location.line})",
                    key.location,
                )
        outer.key, outer.node.end = None, node.end

    def _place_empty_value(self, key: YamlNode, node: YamlNode, anchor: str | None) -> None:
        """Correct the position of an empty value, and strip a stray colon from its key.

        The parser puts the value at the next token, and takes the colon in `{a:, b:}` for part of the
        key.
        """
        assert isinstance(key.value, str)
        if key.value.endswith(":") and not (key.is_quoted or _COLON.match(self._text, key.end)):
            key.value, key.end = key.value[:-1].rstrip(), key.end - 1
        if not anchor:
            colon = _COLON.match(self._text, key.end)
            node.start = node.end = colon.end() if colon else key.end

    def _close(self, event: Any) -> _Measured:
        finished = self._open.pop()
        node = finished.node
        if node.is_in_brackets:
            node.end = event.end_mark.index
        if isinstance(node.value, dict) and finished.merge:
            node.value = self._merged(finished.merge) | node.value
        return finished

    def _merged(self, merge: YamlNode) -> dict[str, YamlNode]:
        """The entries that a `<<` key merges in. Of several sources, an earlier one wins."""
        taken: dict[str, YamlNode] = {}
        for source in merge.value if isinstance(merge.value, list) else [merge]:
            if not isinstance(source.value, dict):
                self._mistakes.add("'<<' takes a mapping, as in `<<: *name`", merge.location)
                continue
            for key, node in source.value.items():
                taken.setdefault(key, replace(node, is_merged=True))
        return taken

    def _at(self, event: Any) -> Location:
        return Location(self._file, event.start_mark.line + 1)


def parse_data(data: object, path: str = "model", depth: int = 0) -> YamlNode:
    """Turn dicts, lists and scalars into nodes, whose locations are paths such as `model['hazards']`."""
    location = Location(path)
    _refuse_depth(depth, Location("model"))
    if isinstance(data, Mapping):
        entries = {
            str(key): parse_data(each, f"{path}[{key!r}]", depth + 1) for key, each in data.items()
        }
        return YamlNode(entries, location)
    if isinstance(data, list | tuple):
        items = [parse_data(each, f"{path}[{at}]", depth + 1) for at, each in enumerate(data)]
        return YamlNode(items, location)
    if not isinstance(data, str | Real | None):
        raise InputError(f"a {type(data).__name__} is not a dict, list, text or number", location)
    return YamlNode("" if data is None else str(data), location, is_quoted=data is not None)


def _composed(text: str) -> str:
    """Normalise text to NFC, and join surrogate pairs.

    An accented letter may be typed as one character or two, and JSON escapes a rare character as a pair
    of surrogates, which the parser leaves apart.
    """
    if _SURROGATE.search(text):
        text = text.encode("utf-16", "surrogatepass").decode("utf-16", "surrogatepass")
    return unicodedata.normalize("NFC", text)


def _refuse_depth(depth: int, location: Location) -> None:
    if depth > MOST_DEPTH:
        raise InputError(f"keys nest deeper than the limit of {MOST_DEPTH}", location)
