"""The columns that a kind of table declares, and which headings of a row stand for them.

A heading is matched as a whole. Only a unit is left out, so `coverage (%)` is a coverage, and
`coverage (latent)` is not.
"""

import functools
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from .sheets import TableRow
from .table_cells import Cell, is_unit

_BRACKET = re.compile(r"[(\[]([^()\[\]]*)[)\]]")


@dataclass(frozen=True)
class TableColumn:
    """A column that is read, or that serves as a cross-check."""

    name: str
    headings: str = ""
    """A regular expression for its usual headings, as `column_key` spells them; by default its name."""
    named: Sequence[str] = ()
    """The headings that the settings give it in their place."""
    repeats: bool = False
    """Whether a table may have it several times."""
    has_any_unit: bool = False
    """Whether anything in brackets is its unit, as for a cost."""

    def is_usual(self, heading: Cell) -> bool:
        """Whether a heading is one of the column's usual ones.

        Brackets may also repeat the heading in other words, as in `Diagnostic coverage (DC)`.
        """
        pattern = self.headings or self.name
        if re.fullmatch(pattern, column_key(heading)):
            return True
        stem, asides = _apart(heading)
        return bool(asides and re.fullmatch(pattern, stem)) and (
            self.has_any_unit or all(re.fullmatch(pattern, each) for each in asides)
        )

    def called(self, name: str, header: TableRow) -> list[int]:
        """The positions of a heading that the settings name. One that is spelt just so comes first."""
        exact = [at for at, each in enumerate(header.cells) if each == name]
        if exact and not self.repeats:
            return exact
        key = column_key(name)
        return [
            at
            for at, each in enumerate(header.cells)
            if column_key(each) == key or (self.repeats and _is_numbered(each, key))
        ]


@functools.lru_cache(4096)
def column_key(heading: Cell) -> str:
    """A heading in normal form: `unit_cost` for `Unit cost`, `UnitCost` or `unit-cost (EUR)`."""
    text = unicodedata.normalize("NFKC", str(heading)[:200]).replace("#", " no ")
    words = _BRACKET.sub(lambda match: " " if is_unit(match[1].strip()) else match[0], text)
    words = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", words)
    return re.sub(r"[\W_]+", "_", words).strip("_").lower()


def columns_in(row: TableRow, columns: Sequence[TableColumn]) -> set[str]:
    """The names of the columns whose heading, usual or named, is in a row."""
    cells = set(row.cells)
    return {
        column.name
        for column in columns
        if any(map(column.is_usual, cells)) or any(column.called(own, row) for own in column.named)
    }


def positions_in(header: TableRow, columns: Sequence[TableColumn]) -> dict[str, list[int]]:
    """Where the columns are. A heading that the settings name has no other meaning."""
    found = {
        column.name: [at for own in column.named for at in column.called(own, header)]
        for column in columns
    }
    taken = {at for each in found.values() for at in each}
    for column in (each for each in columns if not each.named):
        headings = (each for each in enumerate(header.cells) if each[0] not in taken)
        found[column.name] = [at for at, heading in headings if column.is_usual(heading)]
    return {name: each for name, each in found.items() if each}


@functools.lru_cache(4096)
def _apart(heading: Cell) -> tuple[str, list[str]]:
    """The key of what stands outside brackets, and of each bracket that holds no unit."""
    text = unicodedata.normalize("NFKC", str(heading)[:200])
    asides = (column_key(match[0]) for match in _BRACKET.finditer(text))
    return column_key(_BRACKET.sub(" ", text)), list(filter(None, asides))


def _is_numbered(heading: Cell, key: str) -> bool:
    stem, asides = _apart(heading)
    return stem == key and all(map(str.isdecimal, asides))
