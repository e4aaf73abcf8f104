"""Part a cell into the members of a cut set.

Whatever is wrongly taken for a member becomes a partner that shares the level. So a number, a
placeholder or a success is never one, and a separator that could belong to a name is noted.
"""

import re
from collections.abc import Iterator
from unicodedata import normalize

from ...metamodel.codes import Code
from ...metamodel.diagnostics import InputError, Location
from .listing import Listing
from .vocabulary.names import ALWAYS, NEVER, PLACEHOLDERS, QUOTED, is_quoted, unquoted

_USUAL = (",", ";", "*", "AND")
_ANY_SEPARATOR = r"[,;*\uff0c\uff1b\uff0a\u3001]|(?<!\S)(?:(?i:and)|&)(?!\S)|[\r\n]"
"""With the forms that Chinese and Japanese keyboards type."""
_BRACKETED = r"\([^()]*\)|\[[^\[\]]*\]|\{[^{}]*\}"
_SUCCESS = re.compile(r"[/~!¬]\s*(.+)", re.DOTALL)
_LOGIC = re.compile(r"\s(?:OR|[+|])\s|(?<!\S)NOT\s|\A(?:(?i:not)\s*\(|[-\\^\u2212])")
"""With the spellings of a success that could also begin a name."""
_NUMBER = re.compile(r"[-+<]?[\d.,]*\d\.?(?:e[-+]?\d+)?\s?%?", re.IGNORECASE)
_RATE = re.compile(rf"{_NUMBER.pattern}\s*(?:fits?|(?:1?\s*/|per\s)\s*[a-z]+)", re.IGNORECASE)
_SPREADSHEET_ERROR = re.compile(r"#(?:N/A|[A-Z/0]+[!?])")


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

    def parts(self, cell: str, place: Location) -> list[str]:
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
                separator = normalize("NFKC", token[0]).strip() or "a line break"
                self._separators.setdefault(separator, place)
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
            lead = "cells are parted at marks that could belong to names; if so, set separator under [cut-sets]"
            for separator, place in used.items():
                self._listing.log.add(Code.MEMBERS_ASSUMED, lead, f"'{separator}'", place)

    def _name(self, text: str, place: Location) -> str | None:
        if success := _SUCCESS.fullmatch(text):
            self._listing.note_success(unquoted(success[1]), place)
        if success or text.upper() in (ALWAYS, NEVER):
            return None
        if not is_quoted(text):
            self._refuse_what_is_no_name(text)
        return unquoted(text)

    def _refuse_what_is_no_name(self, text: str) -> None:
        if is_number(text) and not (self._allows_numbers and re.fullmatch(r"0*[1-9]\d*", text)):
            raise InputError(
                f"'{text}' is a number, and could be a rank or a probability and no event",
                hint="Name the columns under [cut-sets.columns]. Events can then have whole numbers as names, and any others in quotes.",
            )
        if _RATE.fullmatch(text[:100]):
            raise InputError(f"'{text}' is a rate, and no event")
        if _SPREADSHEET_ERROR.fullmatch(text):
            raise InputError(f"'{text}' is the error of a formula, and no event")
        if re.fullmatch(_BRACKETED, text) and text[0] == "{":
            raise InputError(
                f"'{text[:60]}' looks like a cut set of its own, and no event",
                hint="Give each cut set a row of its own.",
            )
        if _LOGIC.search(text):
            raise InputError(
                f"'{text[:60]}' is logic, and no event",
                hint="Give each cut set a row of its own, and write a success as /name. Put a name with such a word or sign in quotes.",
            )


def is_number(text: str) -> bool:
    return len(text) < 100 and _NUMBER.fullmatch(text) is not None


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
    """Whether the bracket at its start is closed by that at its end, unlike in `(a), (b)`."""
    depth = 0
    for mark in re.sub(QUOTED, "", cell)[:-1]:
        depth += (mark == cell[0]) - (mark == cell[-1])
        if not depth:
            return False
    return True
