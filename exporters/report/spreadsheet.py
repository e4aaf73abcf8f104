"""Tables as an .xlsx file, in which text stays text, and which is the same on every run."""

import datetime
import functools
import io
import math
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


class FileLink(str):
    """The name of a file beside this one, which a page links to."""

    __slots__ = ()


Cell = str | float | bool | Asil | CellFormula | None

_LONGEST_TEXT, _LONGEST_FOOTER = 32_767, 100
_LINE_HEIGHT, _TALLEST_ROW, _WIDEST_FOR_NUMBERS = 15, 409, 40
_WIDEST_PAGE = 250
"""The characters across a printed page, at which the type is about 6 points."""
_A4 = 9
"""The number for A4 paper in the .xlsx format."""
_NO_DATE = datetime.datetime(1980, 1, 1)
"""A fixed creation date, since the time of writing would differ from run to run."""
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
    """The values that a drop-down list offers in the column's cells."""


@dataclass(frozen=True)
class Worksheet:
    name: str
    columns: list[Column]
    rows: Sequence[Sequence[Cell]]
    tones: Mapping[int, Tone] = field(default_factory=dict)
    """The rows to be coloured, by index."""
    has_filter: bool = True
    """Whether the header has a filter. A sheet whose formulas name other rows must not be sorted."""
    naming_columns: int = 1
    """How many of the first columns name a row. They recur if it is printed across several pages."""


def spreadsheet(tables: list[Worksheet], wording: Callable[[str], str], footer: str = "") -> bytes:
    """An .xlsx file with a sheet for each table, its header frozen, and `footer` on printed pages."""
    file = io.BytesIO()
    footer = clipped(wording(footer), _LONGEST_FOOTER).replace("&", "&&")  # One & starts a code.
    with Workbook(file, {"in_memory": True, "nan_inf_to_errors": True}) as book:
        book.set_properties({"author": "asilkit", "created": _NO_DATE})
        formats = functools.cache(lambda style: book.add_format(_properties(style)))
        for table in tables:
            sheet = book.add_worksheet(table.name)
            sheet.set_footer(f"&L{footer}&C&A&RPage &P of &N")
            _fill(sheet, table, wording, formats)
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
    sheet.set_paper(_A4)
    sheet.hide_gridlines(0)  # So that they are printed too.
    sheet.set_margins(left=0.4, right=0.4)
    sheet.fit_to_pages(pages := _pages_across(table), 0)
    if pages > 1:
        sheet.repeat_columns(0, table.naming_columns - 1)
    if table.has_filter:
        sheet.autofilter(0, 0, len(table.rows), len(table.columns) - 1)

    @functools.lru_cache(maxsize=None, typed=True)  # Most values of a long table recur.
    def prepared(value: Cell, position: int, colours: Colours | None) -> tuple[Cell, Any, int]:
        """What a cell holds, its format and its height."""
        column, worded = (
            table.columns[position],
            wording(value) if isinstance(value, str) else value,
        )
        shown, style = _shown(worded, column, colours)
        return shown, formats(style), _height(worded, column)

    headers = [column.header for column in table.columns]
    for at, values in enumerate([headers, *table.rows]):
        tone, tallest = table.tones.get(at - 1), _LINE_HEIGHT
        colours = _TONES[tone] if tone else None if at else _HEADER
        for position, value in enumerate(values[: len(headers)]):
            if value is None or value == "":
                continue
            shown, look, height = prepared(value, position, colours)
            tallest = max(tallest, height)
            if isinstance(shown, str):
                sheet.write_string(at, position, shown, look)
            elif isinstance(shown, CellFormula):
                sheet.write_formula(at, position, f"={shown.text}", look, shown.value)
            else:
                sheet.write_number(at, position, shown, look)
        if tallest > _LINE_HEIGHT and (at or not table.has_filter):
            sheet.set_row(at, tallest)


def _pages_across(table: Worksheet) -> int:
    """How many printed pages side by side a table needs to stay legible."""
    widths = [column.width for column in table.columns]
    room = _WIDEST_PAGE - sum(widths[: table.naming_columns])
    return math.ceil(sum(widths[table.naming_columns :]) / room)


def _height(value: Cell, column: Column) -> int:
    """The height that a cell's wrapped text needs, in points.

    Not every program fits a row to its text when it opens a file.
    """
    lines = value.splitlines() if isinstance(value, str) else ()
    count = sum(int(len(line) * 1.1 / column.width) + 1 for line in lines)
    return min(count * _LINE_HEIGHT, _TALLEST_ROW)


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
