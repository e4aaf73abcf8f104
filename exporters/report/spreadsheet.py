"""Tables as an .xlsx file, in which text stays text, and which is the same on every run."""

import datetime
import functools
import io
import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from xlsxwriter import Workbook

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
_NO_DATE = datetime.datetime(1980, 1, 1)
"""In place of the time of writing, which would differ from run to run."""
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
    choices: tuple[str, ...] = ()
    """What a list offers to whoever fills the column in."""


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
    file = io.BytesIO()
    with Workbook(file, {"in_memory": True, "nan_inf_to_errors": True}) as book:
        book.set_properties({"author": "asilkit", "created": _NO_DATE})
        formats = functools.cache(lambda style: book.add_format(_properties(style)))
        for table in tables:
            _fill(book.add_worksheet(table.name), table, wording, formats)
    return file.getvalue()


def _fill(
    sheet: Any, table: Worksheet, wording: Callable[[str], str], formats: Callable[["_Style"], Any]
) -> None:
    for at, column in enumerate(table.columns):
        sheet.set_column(at, at, column.width)
        if column.choices and table.rows:
            offer = {"validate": "list", "source": list(column.choices)}
            sheet.data_validation(1, at, len(table.rows), at, offer)
    sheet.freeze_panes(1, 0)
    sheet.repeat_rows(0)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    if table.has_filter:
        sheet.autofilter(0, 0, len(table.rows), len(table.columns) - 1)
    headers = [column.header for column in table.columns]
    for at, values in enumerate([headers, *table.rows]):
        row = [wording(each) if isinstance(each, str) else each for each in values]
        tone = table.tones.get(at - 1)
        colours = _TONES[tone] if tone else None if at else _HEADER
        if (height := _height(row, table.columns)) > _LINE_HEIGHT and (at or not table.has_filter):
            sheet.set_row(at, height)
        for position, (value, column) in enumerate(zip(row, table.columns, strict=False)):
            shown, style = _shown(value, column, colours)
            if isinstance(shown, CellFormula):
                sheet.write_formula(at, position, f"={shown.text}", formats(style), shown.value)
            elif shown not in (None, ""):
                write = sheet.write_string if isinstance(shown, str) else sheet.write_number
                write(at, position, shown, formats(style))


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


def _shown(value: Cell, column: Column, colours: Colours | None) -> tuple[Cell, _Style]:
    """What a cell holds for a value, and how it looks."""
    alignment = "left" if isinstance(value, str) or column.width > _WIDEST_FOR_NUMBERS else "right"
    if isinstance(value, CellFormula):
        alignment = "center" if isinstance(value.value, str) else "right"
    elif isinstance(value, Asil):
        alignment, colours, value = "center", COLOURS[value], str(value)
    elif isinstance(value, bool):
        alignment, value = "center", "yes" if value else "no"
    elif isinstance(value, int) and value > sys.float_info.max:
        value = number(value)
    elif isinstance(value, str):
        value = clipped(value, _LONGEST_TEXT)
    is_like_formula = isinstance(value, str) and value.startswith(tuple("=+-@"))
    return value, _Style(column.number_format, alignment, colours, is_like_formula)


def _properties(style: _Style) -> dict[str, object]:
    properties: dict[str, object] = {
        "num_format": style.number_format,
        "quote_prefix": style.is_like_formula,  # So that it stays text when someone edits the cell.
        "align": style.alignment,
        "valign": "top",
        "text_wrap": True,
        "indent": int(style.alignment == "right"),
    }
    if colours := style.colours:
        properties |= {"bg_color": colours.fill, "font_color": colours.text, "bold": True}
    return properties
