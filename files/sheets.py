"""The rows of cells in a CSV text, or in each sheet of an Excel workbook."""

import contextlib
import csv
import io
import itertools
import re
import warnings as python_warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

from ..metamodel.diagnostics import InputError, Location, suggestion
from ..metamodel.notices import NoticeLog
from .source import SourceFile, as_source, read_bytes

MOST_COLUMNS = 1_000
MOST_TABLE_BYTES = 32 << 20
"""For a text, and for what a workbook unpacks to."""

Cell = str | float
"""A workbook's numbers stay numbers, so that no decimal mark has to be guessed for them."""

_WORKBOOK = "xl/workbook.xml"
_OTHER_SPREADSHEETS = {
    b"\xd0\xcf\x11\xe0": "an .xls workbook, or one with a password",
    b"mimetypeapplication/vnd.oasis.opendocument": "an OpenDocument file",
}


@dataclass(frozen=True)
class TableRow:
    """The cells of one row, with its number in the file or sheet."""

    number: int
    cells: Sequence[Cell]
    """Without the empty ones at its end."""
    width: int
    """With them."""

    def cell(self, column: int | None) -> Cell:
        """Empty for a column that the row or the table does not have."""
        return self.cells[column] if column is not None and column < len(self.cells) else ""

    def text(self, column: int | None) -> str:
        """A cell that holds a name, which a workbook may have taken for a number."""
        cell = self.cell(column)
        return cell if isinstance(cell, str) else f"{cell:.15g}"


class SheetRows(NamedTuple):
    name: str | None
    delimiter: str | None
    rows: Iterator[TableRow]


def read_any(path: Path, log: NoticeLog, encoding: str | None = None) -> SourceFile:
    """A text file as `read_source` gives it, or a workbook with no text."""
    data = read_bytes(path)
    for signature, kind in _OTHER_SPREADSHEETS.items():
        if signature in data[:100]:
            raise InputError(
                f"this is {kind}, which asilkit does not read",
                Location(str(path)),
                hint="Save it as .xlsx or CSV.",
            )
    if data.startswith(b"PK\x03\x04") and _WORKBOOK.encode() in data:
        return SourceFile(path, data, archive_member=_WORKBOOK)
    return as_source(path, data, log, encoding)


def is_workbook(source: SourceFile) -> bool:
    return source.archive_member == _WORKBOOK


def text_rows(source: SourceFile, delimiter: str) -> Iterator[TableRow]:
    """Rows are numbered by the line on which they start."""
    text = io.StringIO(source.text, newline="")
    reader = csv.reader(text, delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            location = Location(str(source.path), line)
            # A quote that is never closed swallows the rows below it.
            if any("\n" in cell for cell in cells[-1:]) and source.text.endswith(cells[-1]):
                raise InputError(f"row {line} opens a quote that is never closed", location)
            yield _row(cells, location)
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"the CSV is broken: {error}", Location(str(source.path), line)) from None


@contextlib.contextmanager
def workbook_sheets(source: SourceFile, wanted: str | None) -> Iterator[list[SheetRows]]:
    """The rows are parsed as the block asks for them, so its errors are those of the workbook."""
    import openpyxl

    location = Location(str(source.path))
    try:
        _inspect_archive(source.data, location)
        with python_warnings.catch_warnings(action="ignore"):  # Of styles and extensions.
            book = openpyxl.load_workbook(io.BytesIO(source.data), read_only=True, data_only=True)
            if wanted is not None and wanted not in book.sheetnames:
                raise InputError(
                    f"there is no sheet '{wanted}'",
                    location,
                    hint=suggestion(wanted, book.sheetnames),
                )
            yield [
                SheetRows(sheet.title, None, _sheet_rows(sheet, location.file))
                for sheet in book.worksheets
                if wanted in (None, sheet.title)
            ]
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its parsers raise.
        raise InputError(f"the workbook is damaged or cut off: {error}", location) from error


def _sheet_rows(sheet: Any, file: str) -> Iterator[TableRow]:
    sheet.reset_dimensions()
    for number, cells in enumerate(itertools.islice(sheet.iter_rows(), 1 << 20), 1):
        yield _row(map(_as_shown, cells), Location(file, number))


def _as_shown(cell: Any) -> object:
    """A percentage keeps its sign, since a heading such as `Reliability (%)` must not scale it again."""
    if isinstance(_cell(cell.value), float) and "%" in cell.number_format:
        return f"{Decimal(repr(cell.value)).scaleb(2):e}%"
    return cell.value


def _inspect_archive(data: bytes, location: Location) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = [each for each in archive.infolist() if "/media/" not in each.filename]
        limit_size(sum(member.file_size for member in members), location)
        if any(b"<!ENTITY" in archive.read(member).replace(b"\0", b"") for member in members):
            raise InputError("the workbook declares an entity, and asilkit expands none", location)


def limit_size(size: int, location: Location) -> None:
    if size > MOST_TABLE_BYTES:
        raise InputError(
            f"the table holds more than the limit of {MOST_TABLE_BYTES >> 20} MB", location
        )


def _row(values: Iterable[object], location: Location) -> TableRow:
    cells = [_cell(value) for value in itertools.islice(values, 20 * MOST_COLUMNS)]
    width = len(cells)
    while cells and cells[-1] == "":
        cells.pop()
    if len(cells) > MOST_COLUMNS:
        raise InputError(f"the table has more than the limit of {MOST_COLUMNS:,} columns", location)
    return TableRow(location.line or 0, cells, width)


def _cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else re.sub("[\0\u200b\ufeff]", "", str(value)).strip()
