"""Split a table cell into the members of a cut set.

Anything wrongly taken for a member would get a share of the ASIL. So a number, a placeholder or a
success (a negated event) is never a member, and a separator that could belong to a name is noted.
"""

import re
from collections.abc import Callable, Iterator
from unicodedata import normalize

from ...metamodel.codes import Code
from ...metamodel.diagnostics import Location
from .listing import Listing
from .non_names import refuse_logic, refuse_non_name
from .vocabulary.names import (
    ALWAYS,
    NEVER,
    PLACEHOLDERS,
    QUOTED,
    is_quoted,
    refuse_long_name,
    unquoted,
)

_USUAL = (",", ";", "*", "AND")
_ANY_SEPARATOR = r"[,;*\uff0c\uff1b\uff0a\u3001]|(?<!\S)(?:(?i:and)|&)(?!\S)|[\r\n]"
"""Any usual separator of members, including the forms that Chinese and Japanese keyboards type."""
_BRACKETED = r"\([^()]*\)|\[[^\[\]]*\]|\{[^{}]*\}"
_SUCCESS = re.compile(r"[/~!¬]\s*(.+)", re.DOTALL)
_CONSTANTS = {ALWAYS, NEVER, "<TRUE>", "<FALSE>", "<PASS>", "<INIT>", "<IGNORE>"}
"""The constants that a cut set may list, which are left out: that can only raise the levels.

Those in angle brackets are SAPHIRE's.
"""


class Cells:
    """Reads the members in the cells of one table."""

    def __init__(self, listing: Listing, separator: str | None, *, allows_numbers: bool) -> None:
        self._listing, self._allows_numbers = listing, allows_numbers
        self._is_stated = separator is not None
        self._separators: dict[str, Location] = {}
        self._names: dict[str, str | None] = {}
        parting = _ANY_SEPARATOR if separator is None else _pattern_of(separator)
        self._token = re.compile(
            rf"(?<!\w)(?:{QUOTED})|{_BRACKETED}|(?P<separator>{parting})", re.DOTALL
        )

    def with_separator(self, separator: str | None) -> "Cells":
        return Cells(self._listing, separator, allows_numbers=self._allows_numbers)

    def parts(self, cell: str, place: Location) -> list[str]:
        """Split a cell, and record which separators it uses."""
        return self.split(cell, lambda mark: self._separators.setdefault(mark, place))

    def split(self, cell: str, found: Callable[[str], object] = bool) -> list[str]:
        """The texts between the separators that stand outside quotes and brackets."""
        if not cell:
            return []
        if cell[:1] + cell[-1:] in ("{}", "()", "[]") and _is_one_bracket(cell):
            cell = cell[1:-1].strip() or (ALWAYS if cell[0] == "{" else "")
        if "\n" in cell:  # After a separator, a line break only wraps the text.
            cell = re.sub(r"([,;*]|\bAND)[ \t]*[\r\n]+", r"\1 ", cell)
        parts, start = [], 0
        for token in self._token.finditer(cell):
            if token["separator"]:
                found(normalize("NFKC", token[0]).strip() or "a line break")
                parts.append(cell[start : token.start()].strip())
                start = token.end()
        return list(filter(is_filled, [*parts, cell[start:].strip()]))

    def names(self, parts: list[str], place: Location) -> Iterator[str]:
        """The names among these members, without successes and constants."""
        for text in parts:
            if text not in self._names:
                self._names[text] = self._name(text, place)
            if (name := self._names[text]) is not None:
                yield name

    def note_doubtful_separators(self) -> None:
        used = self._separators
        if not self._is_stated and (len(used) > 1 or any(each not in _USUAL for each in used)):
            lead = "cells are split at characters that could belong to names; if so, set separator under [cut-sets]"
            for separator, place in used.items():
                self._listing.log.add(Code.MEMBERS_ASSUMED, lead, f"'{separator}'", place)

    def _name(self, text: str, place: Location) -> str | None:
        if text.upper() in _CONSTANTS:
            return None
        success = _SUCCESS.fullmatch(text)
        name = success[1] if success else text
        refuse_long_name(unquoted(name))
        if not is_quoted(name):
            if not success:
                refuse_non_name(name, allows_numbers=self._allows_numbers)
            refuse_logic(name, is_separator_stated=self._is_stated)
        if success:
            self._listing.note_success(unquoted(name), place)
        return None if success else unquoted(name)


def is_event(member: str) -> bool:
    """Whether a member is neither a success nor a constant."""
    return member.upper() not in _CONSTANTS and not _SUCCESS.fullmatch(member)


def is_filled(text: str) -> bool:
    """Whether a text is more than a placeholder, such as `-`, `?`, `N.A.` or `(empty)`."""
    word = text.strip("()[]<>.?_- \u2013\u2014\u2026").lower()
    return bool(word) and PLACEHOLDERS.isdisjoint((word, text.lower()))


def _pattern_of(separator: str) -> str:
    if separator.isspace():
        return r"\s" if separator == " " else re.escape(separator)
    mark = re.escape(separator.strip())
    return rf"(?<!\S){mark}(?!\S)" if separator.strip().isalpha() else mark


def _is_one_bracket(cell: str) -> bool:
    """Whether one pair of brackets encloses the whole cell, unlike in `(a), (b)`."""
    depth = 0
    for mark in re.sub(QUOTED, "", cell)[:-1]:
        depth += (mark == cell[0]) - (mark == cell[-1])
        if not depth:
            return False
    return True
