"""The values in an Excel workbook, as a person sees them.

openpyxl finds the sheets and their styles. The cells are read here, since openpyxl takes a formula
with no value for an empty cell, pads each row to its last styled cell, and garbles escaped texts.
"""

import functools
import io
import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from lxml import etree
from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.numbers import is_date_format
from openpyxl.styles.stylesheet import apply_stylesheet
from openpyxl.utils import column_index_from_string, range_boundaries
from openpyxl.utils.datetime import from_excel
from openpyxl.xml.constants import SHARED_STRINGS

from .table_cells import Cell, Unreadable

Span = tuple[range, range]
"""The rows of a merged cell, counted from 1, and its columns, counted from 0."""

_MERGED = re.compile(rb"""mergeCell\s+ref\s*=\s*["']([A-Z]+\d+:[A-Z]+\d+)""")
_ESCAPE = re.compile(r"_x(?![dD][89a-fA-F])([0-9a-fA-F]{4})_")
_NO_VALUE = Unreadable(
    "the formula has no stored value; open the file in a spreadsheet and save it"
)


class StoredWorkbook:
    """An .xlsx file, whose sheets are parsed as far as they are asked for."""

    def __init__(self, data: bytes) -> None:
        reader: Any = ExcelReader(io.BytesIO(data), keep_links=False)
        reader.read_manifest()
        reader.read_workbook()
        apply_stylesheet(reader.archive, reader.wb)
        self._archive, self._styled = reader.archive, reader.wb.create_sheet()
        self.sheets: dict[str, str] = {
            sheet.name: link.target
            for sheet, link in reader.parser.find_sheets()
            if "chartsheet" not in link.Type
        }
        """The archive member of each sheet, by the sheet's name."""
        shared = reader.package.find(SHARED_STRINGS)
        self._texts = list(map(_text, self._elements(shared.PartName[1:], "si"))) if shared else []
        # Programs that cannot calculate may store 0 for each formula, and ask for a calculation.
        book = self._archive.read(reader.parser.workbook_part_name)
        self._is_uncalculated = re.search(rb'fullCalcOnLoad="(?:1|true)"', book) is not None
        self._format = functools.cache(self._format_of)

    def merged(self, sheet: str) -> list[Span]:
        ranges = _MERGED.findall(self._archive.read(self.sheets[sheet]).replace(b"\0", b""))
        corners: Iterator[Any] = (range_boundaries(each.decode()) for each in ranges)
        return [
            (range(top, bottom + 1), range(left - 1, right)) for left, top, right, bottom in corners
        ]

    def rows(self, sheet: str) -> Iterator[tuple[int, dict[int, Cell]]]:
        """The number of each row, and its cells that are not empty, by their columns."""
        number = 0
        for row in self._elements(self.sheets[sheet], "row"):
            number, column, cells = int(float(row.get("r", number + 1))), 0, {}
            for cell in row.iterchildren("{*}c"):
                letters = cell.get("r", "").rstrip("0123456789")
                column = column_index_from_string(letters) if letters else column + 1
                if len(cell) and (value := self._value(cell)) != "":
                    cells[column - 1] = value
            yield number, cells

    def _elements(self, member: str, name: str) -> Iterator[Any]:
        with self._archive.open(member) as file:
            for _, element in etree.iterparse(file, tag=f"{{*}}{name}", resolve_entities=False):
                yield element
                element.clear()

    def _value(self, cell: Any) -> Cell:
        kind, stored = cell.get("t", "n"), cell.findtext("{*}v")
        if kind == "inlineStr":
            return _text(cell)
        is_empty_text = kind == "str" and stored == ""
        is_lacking = (not stored and not is_empty_text) or (stored == "0" and self._is_uncalculated)
        if is_lacking and cell.find("{*}f") is not None:
            return _NO_VALUE
        if not stored:
            return ""
        if kind == "n":
            return self._as_shown(float(stored), cell.get("s", "0"))
        if kind == "b":
            return str(stored != "0")
        return self._texts[int(stored)] if kind == "s" else _unescaped(stored)

    def _as_shown(self, number: float, style: str) -> Cell:
        """A number as its style shows it: a date, a percentage or the plain number.

        A percentage keeps its sign, since a heading such as `Reliability (%)` must not scale it
        again.
        """
        is_date, is_percentage = self._format(style)
        if is_date:
            return str(from_excel(number)) if 0 <= number < 1e6 else "#VALUE!"
        return f"{Decimal(repr(number)).scaleb(2):e}%" if is_percentage else number

    def _format_of(self, style: str) -> tuple[bool, bool]:
        shown = ReadOnlyCell(self._styled, 1, 1, None, style_id=int(style)).number_format or ""
        return is_date_format(shown), "%" in shown


def _text(element: Any) -> str:
    """The text of a string, in one piece or in styled runs, without its phonetic guide."""
    pieces = (each for each in element.iter("{*}t") if not each.getparent().tag.endswith("rPh"))
    return _unescaped("".join(each.text or "" for each in pieces))


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)
