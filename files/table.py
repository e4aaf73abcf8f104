"""Read a table as a spreadsheet saves it: CSV with any delimiter, or an Excel workbook."""

import csv
import io
import itertools
import re
import warnings as python_warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any

from ..metamodel.diagnostics import InputError, Location, abridged, suggestion
from ..metamodel.notices import Notice
from .source import SourceFile, read_bytes, read_source

MOST_ROWS = 20_000
MOST_COLUMNS = 1_000
MOST_TABLE_BYTES = 32 << 20
"""For a text, and for what a workbook unpacks to."""
MOST_TITLE_ROWS = 100


Cell = str | float
"""A workbook's numbers stay numbers, so that no decimal mark has to be guessed for them."""

_DELIMITERS = ",;\t|"
_WORKBOOK = "xl/workbook.xml"
_OTHER_SPREADSHEETS = {
    b"\xd0\xcf\x11\xe0": "an .xls workbook, or one with a password",
    b"mimetypeapplication/vnd.oasis.opendocument": "an OpenDocument file",
}


@dataclass(frozen=True)
class TableRow:
    number: int
    cells: Sequence[Cell]
    """Without the empty ones at its end."""
    width: int
    """With them."""


@dataclass(frozen=True)
class Table:
    """A header, and the rows below it that are not blank."""

    source: SourceFile
    header: TableRow
    rows: list[TableRow]
    delimiter: str | None
    """None in a workbook."""

    @property
    def is_workbook(self) -> bool:
        return self.delimiter is None

    def at(self, row: TableRow) -> Location:
        return Location(str(self.source.path), row.number)


@dataclass(frozen=True)
class TableKind:
    """What a reader looks for in a file, with the words for when it finds none or several."""

    noun: str
    is_header: Callable[[set[str]], bool]
    """Of a row's cells, as `column_key` spells them."""
    header_missing: str
    example: str
    sheet_hint: str


def column_key(heading: Cell) -> str:
    """`effort_factor` for `Effort factor`, `EffortFactor` or `effort-factor (EAF)`."""
    words = re.sub(r"[(\[].*[)\]]\s*$", "", str(heading)[:200])
    words = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", words)
    return re.sub(r"[\W_]+", "_", words).strip("_").lower()


def read_any(path: Path, warnings: list[Notice]) -> SourceFile:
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
    return read_source(path, warnings)


def is_workbook(source: SourceFile) -> bool:
    return source.archive_member == _WORKBOOK


def parse_table(source: SourceFile, kind: TableKind, sheet: str | None = None) -> Table:
    """The table of that kind. What stands above its header is a title."""
    location = Location(str(source.path))
    if is_workbook(source):
        tables = _workbook_tables(source, kind, sheet)
        if len(tables) > 1:
            raise InputError(
                f"several sheets hold {kind.noun}: {abridged(list(tables))}",
                location,
                hint=kind.sheet_hint,
            )
        table = next(iter(tables.values()), None)
    else:
        _limit_size(len(source.text), location)
        attempts = (_table_in(source, kind, _text_rows(source, each), each) for each in _DELIMITERS)
        table = next(filter(None, attempts), None)
    if table is None:
        raise InputError(
            kind.header_missing,
            location,
            hint=kind.example,
        )
    if not table.rows:
        raise InputError("the table has no rows below its header", table.at(table.header))
    return table


def _table_in(
    source: SourceFile, kind: TableKind, rows: Iterator[TableRow], delimiter: str | None = None
) -> Table | None:
    first_rows = itertools.islice(rows, MOST_TITLE_ROWS)
    header = next(
        (row for row in first_rows if kind.is_header(set(map(column_key, row.cells)))), None
    )
    if header is None:
        return None
    table = Table(source, header, [], delimiter)
    for row in rows:
        if row.cells and row.cells != header.cells:
            table.rows.append(row)
        if len(table.rows) > MOST_ROWS:
            raise InputError(
                f"the table has more than the limit of {MOST_ROWS:,} rows", table.at(row)
            )
    return table


def _text_rows(source: SourceFile, delimiter: str) -> Iterator[TableRow]:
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


def _workbook_tables(source: SourceFile, kind: TableKind, wanted: str | None) -> dict[str, Table]:
    import openpyxl

    location, tables = Location(str(source.path)), {}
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
            for sheet in book.worksheets:
                sheet.reset_dimensions()
                values = itertools.islice(sheet.iter_rows(), 1 << 20)
                rows = (
                    _row(map(_as_shown, cells), Location(location.file, number))
                    for number, cells in enumerate(values, 1)
                )
                if wanted in (None, sheet.title) and (table := _table_in(source, kind, rows)):
                    tables[sheet.title] = table
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its parsers raise.
        raise InputError(f"the workbook is damaged or cut off: {error}", location) from error
    return tables


def _as_shown(cell: Any) -> object:
    """A percentage keeps its sign, since a heading such as `Reliability (%)` must not scale it again."""
    if isinstance(_cell(cell.value), float) and "%" in cell.number_format:
        return f"{Decimal(repr(cell.value)).scaleb(2):e}%"
    return cell.value


def _inspect_archive(data: bytes, location: Location) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = [each for each in archive.infolist() if "/media/" not in each.filename]
        _limit_size(sum(member.file_size for member in members), location)
        if any(b"<!ENTITY" in archive.read(member).replace(b"\0", b"") for member in members):
            raise InputError("the workbook declares an entity, and asilkit expands none", location)


def _limit_size(size: int, location: Location) -> None:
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
