"""XML to be written, with names and prefixes exactly as given, so that it can go into any file."""

import functools
import re
from collections.abc import Iterable, Iterator, Mapping

from ..metamodel.diagnostics import OutputError

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_IN_TEXT = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;"})
_IN_ATTRIBUTE = _IN_TEXT | str.maketrans({'"': "&quot;", "\n": "&#10;", "\t": "&#9;"})


class Tag:
    """An element with either text or children. Children and attributes that are None are left out."""

    __slots__ = ("attributes", "children", "name", "text")

    def __init__(
        self,
        name: str,
        content: "str | Iterable[Tag | None]" = "",
        attributes: Mapping[str, str | None] | None = None,
    ) -> None:
        self.name = name
        self.text = content if isinstance(content, str) else ""
        self.children = [] if isinstance(content, str) else [each for each in content if each]
        self.attributes: dict[str, str] = {}
        if attributes:
            self.attributes = {key: value for key, value in attributes.items() if value is not None}

    def lines(self, indent: str, step: str) -> Iterator[str]:
        leaf = functools.cache(Tag._as_leaf)  # One tag may stand in thousands of places.
        enclosing: list[tuple[Iterator[Tag], str, str]] = []
        siblings = iter([self])
        while True:
            for tag in siblings:
                if tag.children:
                    yield f"{indent}<{tag._opening()}>"
                    enclosing.append((siblings, indent, tag.name))
                    siblings, indent = iter(tag.children), indent + step
                    break
                yield indent + leaf(tag)
            else:
                if not enclosing:
                    return
                siblings, indent, name = enclosing.pop()
                yield f"{indent}</{name}>"

    def as_file(self, encoding: str = "UTF-8", step: str = "  ") -> bytes:
        lines = [f'<?xml version="1.0" encoding="{encoding}"?>', *self.lines("", step), ""]
        return "\n".join(lines).encode(encoding, "xmlcharrefreplace")

    def _opening(self) -> str:
        opening = self.name
        for key, value in self.attributes.items():
            opening += f" {key}={quoted(value)}"
        return opening

    def _as_leaf(self) -> str:
        if not self.text:
            return f"<{self._opening()}/>"
        return f"<{self._opening()}>{_checked(self.text).translate(_IN_TEXT)}</{self.name}>"


def values(**texts: object) -> list[Tag]:
    """One element for each keyword whose value is not None."""
    return [
        Tag(name, str(value).lower() if isinstance(value, bool) else str(value))
        for name, value in texts.items()
        if value is not None
    ]


@functools.lru_cache(maxsize=1 << 16)
def quoted(value: str) -> str:
    return f'"{_checked(value).translate(_IN_ATTRIBUTE)}"'


def _checked(text: str) -> str:
    if match := _NOT_XML.search(text):
        raise OutputError(
            f"{text[:80]!r} holds the character U+{ord(match[0]):04X}, which XML does not allow",
            hint="Nothing was written.",
        )
    return text
