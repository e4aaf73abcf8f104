"""Tables as an .xlsx file, in which text stays text, and which is the same on every run."""

import copy
import html
import io
import re
import sys
import zipfile
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

from ...metamodel.safety import Asil
from .palette import COLOURS, Colours
from .text import clipped, number
from .verdicts import Tone


@dataclass(frozen=True)
class CellFormula:
    """A live formula, with its result stored for the programs that do not calculate.

    Its text is written as it is, so it must hold nothing that comes from a model.
    """

    text: str
    value: str | float


Cell = str | float | bool | Asil | CellFormula | None

_LONGEST_TEXT = 32_767
_LINE_HEIGHT, _TALLEST_ROW, _WIDEST_FOR_NUMBERS = 15, 409, 40
_LIKE_AN_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")
_DATES = re.compile(rb"<dcterms:(created|modified)\b.*?</dcterms:\1>")
_UNCALCULATED = re.compile(rb'<c r="([A-Z]+\d+)"([^>]*)>(<f>[^<]*</f>)(?:<v ?/>|<v></v>)')
_HEADER = Colours("#1f3550", "#ffffff")
_TONES = {
    Tone.BAD: Colours("#b3261e", "#ffffff"),
    Tone.CAUTION: Colours("#fff3d1", "#8a5a00"),
    Tone.GOOD: Colours("#eaf6ee", "#1c6b3a"),
    Tone.NOTE: Colours("#f5f7f9", "#1f3550"),
}


@dataclass(frozen=True)
class Column:
    header: str
    width: int
    number_format: str = "General"


@dataclass(frozen=True)
class Worksheet:
    name: str
    columns: list[Column]
    rows: Sequence[Sequence[Cell]]
    tones: Mapping[int, Tone] = field(default_factory=dict)
    """The rows to be coloured, by index."""
    has_filter: bool = True
    """A sheet whose formulas name other rows must not offer to sort them."""


def spreadsheet(tables: list[Worksheet], wording: Callable[[str], str]) -> bytes:
    """A sheet for each table, with a filter on its frozen header."""
    book = Workbook(write_only=True)
    book.properties.creator = "asilkit"
    for table in tables:
        sheet: Any = book.create_sheet(table.name)
        for at, column in enumerate(table.columns, 1):
            sheet.column_dimensions[get_column_letter(at)].width = column.width
        sheet.freeze_panes, sheet.print_title_rows = "A2", "1:1"
        if table.has_filter:
            last = f"{get_column_letter(len(table.columns))}{len(table.rows) + 1}"
            sheet.auto_filter.ref = f"A1:{last}"
        sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
        sheet.sheet_properties.pageSetUpPr.fitToPage = True
        cells = _Cells(sheet)
        if not table.has_filter:  # Its columns are narrow, and their headers wrap.
            headers = [column.header for column in table.columns]
            sheet.row_dimensions[1].height = _height(headers, table.columns)
        sheet.append(
            [cells.make(wording(column.header), column, _HEADER) for column in table.columns]
        )
        for at, values in enumerate(table.rows):
            row = [wording(each) if isinstance(each, str) else each for each in values]
            colours = _TONES[table.tones[at]] if at in table.tones else None
            if (height := _height(row, table.columns)) > _LINE_HEIGHT:
                sheet.row_dimensions[at + 2].height = height
            pairs = zip(row, table.columns, strict=False)
            sheet.append([cells.make(value, column, colours) for value, column in pairs])
    file = io.BytesIO()
    book.save(file)
    return _finished(file, tables)


def _height(row: Sequence[Cell], columns: list[Column]) -> int:
    """In points. Not every program fits a row to its wrapped text when it opens a file."""
    lines = (
        sum(int(len(line) * 1.1 / column.width) + 1 for line in value.splitlines())
        for value, column in zip(row, columns, strict=False)
        if isinstance(value, str)
    )
    return min(max(lines, default=1) * _LINE_HEIGHT, _TALLEST_ROW)


class _Style(NamedTuple):
    number_format: str
    alignment: str
    colours: Colours | None
    is_like_formula: bool


class _Cells:
    def __init__(self, sheet: Any) -> None:
        self._sheet = sheet
        self._styles: dict[_Style, object] = {}

    def make(self, value: Cell, column: Column, colours: Colours | None) -> object:
        if isinstance(value, CellFormula):
            alignment = "center" if isinstance(value.value, str) else "right"
            formula = WriteOnlyCell(self._sheet, f"={value.text}")
            return self._with_style(
                formula, _Style(column.number_format, alignment, colours, False)
            )
        alignment = (
            "left" if isinstance(value, str) or column.width > _WIDEST_FOR_NUMBERS else "right"
        )
        if isinstance(value, Asil):
            alignment, colours, value = "center", COLOURS[value], str(value)
        elif isinstance(value, bool):
            alignment, value = "center", "yes" if value else "no"
        elif isinstance(value, int) and value > sys.float_info.max:
            value = number(value)
        if value is None or value == "":
            return None
        cell: Any = WriteOnlyCell(self._sheet)
        if isinstance(value, str):
            text = _LIKE_AN_ESCAPE.sub("_x005F_", value)
            cell.value = clipped(text, _LONGEST_TEXT)
            cell.data_type = "s"  # Or else `=1+1` would be a formula, and `#N/A` an error.
        else:
            cell.value = value
        is_like_formula = isinstance(value, str) and value[0] in "=+-@"
        style = _Style(column.number_format, alignment, colours, is_like_formula)
        return self._with_style(cell, style)

    def _with_style(self, cell: Any, style: _Style) -> object:
        # Styling a cell takes far longer than copying the style of one like it.
        if style not in self._styles:
            self._styles[style] = _styled(cell, style)._style
        cell._style = copy.copy(self._styles[style])
        return cell


def _styled(cell: Any, style: _Style) -> Any:
    cell.number_format = style.number_format
    cell.quotePrefix = style.is_like_formula  # So that it stays text when someone edits the cell.
    cell.alignment = Alignment(
        style.alignment, "top", wrap_text=True, indent=int(style.alignment == "right")
    )
    if colours := style.colours:
        cell.fill = PatternFill("solid", fgColor=f"FF{colours.fill[1:]}")
        cell.font = Font(name="Calibri", size=11, bold=True, color=f"FF{colours.text[1:]}")
    return cell


def _with_results(xml: bytes, table: Worksheet) -> bytes:
    """openpyxl writes a formula or a value, but never both."""
    results = {
        f"{get_column_letter(column)}{row}".encode(): cell.value
        for row, cells in enumerate(table.rows, 2)
        for column, cell in enumerate(cells, 1)
        if isinstance(cell, CellFormula)
    }

    def calculated(match: re.Match[bytes]) -> bytes:
        place, attributes, formula = match.groups()
        result = results[place]
        attributes = re.sub(rb' t="\w*"', b"", attributes) + b' t="str"' * isinstance(result, str)
        stored = html.escape(str(result)).encode()
        return b'<c r="%s"%s>%s<v>%s</v>' % (place, attributes, formula, stored)

    return _UNCALCULATED.sub(calculated, xml) if results else xml


def _finished(file: io.BytesIO, tables: list[Worksheet]) -> bytes:
    """The workbook with the results of its formulas, and with no dates."""
    sheets = {f"xl/worksheets/sheet{at}.xml": table for at, table in enumerate(tables, 1)}
    result = io.BytesIO()
    with zipfile.ZipFile(file) as old, zipfile.ZipFile(result, "w") as new:
        for name in old.namelist():
            data = _with_results(old.read(name), sheets[name]) if name in sheets else old.read(name)
            entry = zipfile.ZipInfo(name)
            entry.create_system = 0
            undated = _DATES.sub(b"", data) if name == "docProps/core.xml" else data
            new.writestr(entry, undated, zipfile.ZIP_DEFLATED)
    return result.getvalue()
