"""Read a table as a spreadsheet saves it: CSV with any delimiter, or an Excel workbook."""

import contextlib
import csv
import io
import itertools
import math
import re
import unicodedata
import warnings as python_warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

from ..metamodel.codes import Code
from ..metamodel.diagnostics import InputError, Location, abridged, suggestion
from ..metamodel.notices import Notice
from .source import SourceFile, read_bytes, read_source
from .table_margins import are_totals, are_units, is_nothing, with_unit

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

    def cell(self, column: int | None) -> Cell:
        """Empty for a column that the row or the table does not have."""
        return self.cells[column] if column is not None and column < len(self.cells) else ""

    def text(self, column: int | None) -> str:
        """A cell that holds a name, which a workbook may have taken for a number."""
        cell = self.cell(column)
        return cell if isinstance(cell, str) else f"{cell:.15g}"


@dataclass(frozen=True)
class Table:
    """A header, and the rows below it that are not blank, units or totals.

    A row of units is joined to the headings, as in `Reliability (%)`.
    """

    source: SourceFile
    header: TableRow
    rows: list[TableRow]
    delimiter: str | None
    """None in a workbook."""
    sheet: str | None = None
    title: Sequence[TableRow] = ()
    """The rows above the header."""

    @property
    def is_workbook(self) -> bool:
        return self.delimiter is None

    def at(self, row: TableRow) -> Location:
        return Location(str(self.source.path), row.number)

    def name_of(self, row: TableRow) -> str:
        return f"row {row.number}" + (f" of sheet '{self.sheet}'" if self.sheet else "")

    def refuse_surplus_cells(self, row: TableRow, hint: str) -> None:
        """In a text, they show that a cell was cut in two at a delimiter."""
        if len(row.cells) > self.header.width and not self.is_workbook:
            raise InputError(
                f"row {row.number} has {len(row.cells)} cells, and the header has {self.header.width}",
                self.at(row),
                hint=hint,
            )


@dataclass(frozen=True)
class TableKind:
    """What a reader looks for in a file, with the words for when it finds none or several."""

    noun: str
    is_header: Callable[[set[str]], bool]
    """Of a row's cells, as `column_key` spells them."""
    header_missing: str
    example: str
    sheet_hint: str
    is_data: Callable[[set[str]], bool] = lambda _: False
    """Of the columns that a row fills: whether it must be read, though it looks like units or a total."""
    most_rows: int | None = None
    """In place of MOST_ROWS."""


def column_key(heading: Cell) -> str:
    """`effort_factor` for `Effort factor`, `EffortFactor` or `effort-factor (EAF)`."""
    words = re.sub(r"[(\[].*[)\]]\s*$", "", unicodedata.normalize("NFKC", str(heading)[:200]))
    words = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", words)
    return re.sub(r"[\W_]+", "_", words).strip("_").lower()


def read_any(path: Path, warnings: list[Notice], encoding: str | None = None) -> SourceFile:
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
    return read_source(path, warnings, encoding)


def is_workbook(source: SourceFile) -> bool:
    return source.archive_member == _WORKBOOK


def parse_table(
    source: SourceFile, kind: TableKind, warnings: list[Notice], sheet: str | None = None
) -> Table:
    """The one table of that kind. What stands above its header is a title."""
    table, *others = tables = parse_tables(source, kind, warnings, sheet)[0]
    if others:
        raise InputError(
            f"several sheets hold {kind.noun}: {abridged([str(each.sheet) for each in tables])}",
            Location(str(source.path)),
            hint=kind.sheet_hint,
        )
    if not table.rows:
        raise InputError("the table has no rows below its header", table.at(table.header))
    return table


def parse_tables(
    source: SourceFile, kind: TableKind, warnings: list[Notice], sheet: str | None = None
) -> tuple[list[Table], list[str]]:
    """The tables of that kind, one for a sheet, and the names of the sheets that hold anything else."""
    tables, others = [], []
    with _sheets(source, kind, sheet) as sheets:
        for name, delimiter, rows in sheets:
            title, header = _find_header(rows, kind)
            if header:
                table = Table(source, header, [], delimiter, name, title)
                tables.append(_without_margins(_with_rows(table, rows, kind), kind, warnings))
            elif name and title:
                others.append(name)
    if not (is_workbook(source) or source.text.strip()):
        raise InputError("the file is empty", Location(str(source.path), 1))
    if not tables:
        raise InputError(kind.header_missing, Location(str(source.path)), hint=kind.example)
    return tables, others


def has_header(source: SourceFile, kind: TableKind) -> bool:
    """Whether a file holds a table of that kind. What else is wrong with it shows when it is parsed."""
    with contextlib.suppress(InputError), _sheets(source, kind, None) as sheets:
        return any(_find_header(rows, kind)[1] for _, _, rows in sheets)
    return False


class _Sheet(NamedTuple):
    name: str | None
    delimiter: str | None
    rows: Iterator[TableRow]


def _sheets(
    source: SourceFile, kind: TableKind, wanted: str | None
) -> AbstractContextManager[list[_Sheet]]:
    """Those of a workbook, or the one that a text is."""
    if is_workbook(source):
        return _workbook_sheets(source, wanted)
    _limit_size(len(source.text), Location(str(source.path)))
    delimiter = min(_DELIMITERS, key=lambda each: _header_line(source, kind, each))
    return contextlib.nullcontext([_Sheet(None, delimiter, _text_rows(source, delimiter))])


def _header_line(source: SourceFile, kind: TableKind, delimiter: str) -> float:
    """The right delimiter gives the first header: a wrong one may find one within the cells below."""
    with contextlib.suppress(InputError):
        if header := _find_header(_text_rows(source, delimiter), kind)[1]:
            return header.number
    return math.inf


def _find_header(
    rows: Iterator[TableRow], kind: TableKind
) -> tuple[list[TableRow], TableRow | None]:
    """The rows above the header that are not blank, and the header."""
    title: list[TableRow] = []
    for row in itertools.islice(rows, MOST_TITLE_ROWS):
        if kind.is_header(set(map(column_key, row.cells))):
            return title, row
        if row.cells:
            title.append(row)
    return title, None


def _with_rows(table: Table, rows: Iterator[TableRow], kind: TableKind) -> Table:
    most = kind.most_rows or MOST_ROWS
    filled = (row for row in rows if row.cells and row.cells != table.header.cells)
    kept = list(itertools.islice(filled, most + 1))
    if len(kept) > most:
        raise InputError(f"the table has more than the limit of {most:,} rows", table.at(kept[-1]))
    return replace(table, rows=kept)


def _without_margins(table: Table, kind: TableKind, warnings: list[Notice]) -> Table:
    header, rows = table.header, table.rows

    def skips(row: TableRow, message: str) -> bool:
        cells = zip(table.header.cells, row.cells, strict=False)
        if kind.is_data({column_key(heading) for heading, cell in cells if not is_nothing(cell)}):
            return False
        warnings.append(
            Notice(f"{table.name_of(row)} {message}", table.at(row), Code.TABLE_ASSUMED)
        )
        return True

    if rows and are_units(rows[0].cells) and skips(rows[0], "is read as the units of the columns"):
        headings = [with_unit(each, rows[0].cell(at)) for at, each in enumerate(header.cells)]
        header, rows = replace(header, cells=headings), rows[1:]
    rows = [
        row for row in rows if not (are_totals(row.cells) and skips(row, "is skipped as a total"))
    ]
    return replace(table, header=header, rows=rows)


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


@contextlib.contextmanager
def _workbook_sheets(source: SourceFile, wanted: str | None) -> Iterator[list[_Sheet]]:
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
                _Sheet(sheet.title, None, _sheet_rows(sheet, location.file))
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
