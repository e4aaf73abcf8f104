"""The rows of cells in a CSV text, or in each sheet of an Excel workbook."""

import contextlib
import csv
import io
import re
import warnings as python_warnings
import zipfile
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from ..metamodel.diagnostics import InputError, Location, suggestion
from .source import SourceFile
from .table_cells import Cell, Unreadable

if TYPE_CHECKING:
    from .workbook import Span, StoredWorkbook

DELIMITERS = ",;\t|"
MOST_COLUMNS = 1_000
MOST_CELLS = 10_000_000
"""The most cells in a sheet, counting the empty ones before the last value of each row."""
MOST_TABLE_BYTES = 32 << 20
"""The size limit for a text table, and for what a workbook unpacks to."""

_HIDDEN = Unreadable("the merged cell hides another value")


@dataclass(frozen=True)
class TableRow:
    """The cells of one row, with its number in the file or sheet."""

    number: int
    cells: Sequence[Cell]
    """The cells, without the empty ones at the row's end."""
    width: int
    """The number of cells, with the empty ones at the row's end."""
    merged: Collection[int] = ()
    """The columns that are filled from a merged cell on their left."""
    as_written: Sequence[str] = ()
    """The cells with all their blanks, if one of them spans lines."""

    def cell(self, column: int | None) -> Cell:
        """The cell in a column; empty for a column that the row or the table does not have."""
        return self.cells[column] if column is not None and column < len(self.cells) else ""

    def text(self, column: int | None) -> str:
        """The text of a cell that holds a name, which a workbook may have taken for a number."""
        cell = self.cell(column)
        return cell if isinstance(cell, str) else f"{cell:.15g}"


class SheetRows(NamedTuple):
    name: str | None
    delimiter: str | None
    rows: Iterator[TableRow]


def text_rows(source: SourceFile, delimiter: str) -> Iterator[TableRow]:
    """The rows of a CSV text, each numbered by the line on which it starts."""
    text = io.StringIO(source.text, newline="")
    reader = csv.reader(text, delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            location = Location(str(source.path), line)
            # A quote that is never closed swallows the rows below it.
            if any("\n" in cell for cell in cells[-1:]) and source.text.endswith(cells[-1]):
                raise InputError(f"row {line} opens a quote that is never closed", location)
            as_written = cells if reader.line_num > line else ()
            yield _row(list(map(_clean, cells)), location, as_written=as_written)
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"the CSV is broken: {error}", Location(str(source.path), line)) from None


@contextlib.contextmanager
def workbook_sheets(source: SourceFile, wanted: str | None) -> Iterator[list[SheetRows]]:
    """Open a workbook, and give the rows of all its sheets, or of the `wanted` one.

    Rows are parsed as the block asks for them, so the block's errors count as the workbook's.
    """
    from .workbook import StoredWorkbook

    location = Location(str(source.path))
    try:
        _inspect_archive(source.data, location)
        with python_warnings.catch_warnings(action="ignore"):  # Of styles and extensions.
            book = StoredWorkbook(source.data)
        if wanted is not None and wanted not in book.sheets:
            hint = suggestion(wanted, book.sheets)
            raise InputError(f"there is no sheet '{wanted}'", location, hint=hint)
        yield [
            SheetRows(name, None, _sheet_rows(book, name, location.file))
            for name in book.sheets
            if wanted in (None, name)
        ]
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its parsers raise.
        raise InputError(f"the workbook is damaged or cut off: {error}", location) from error


def _sheet_rows(book: "StoredWorkbook", sheet: str, file: str) -> Iterator[TableRow]:
    """The rows that have a value of their own. Merged cells fill their range."""
    spans = defaultdict(list)
    for span in book.merged(sheet):
        spans[span[0].start].append(span)
    reaching: list[tuple[Span, Cell]] = []
    size = 0
    for number, stored in book.rows(sheet):
        if not (own := {at: cell for at, each in stored.items() if (cell := _clean(each)) != ""}):
            continue
        reaching = [(span, value) for span, value in reaching if number in span[0]]
        reaching += [
            (span, own[span[1].start]) for span in spans.pop(number, ()) if span[1].start in own
        ]
        cells, merged = _filled(own, reaching)
        size += max(cells) + len(merged) + len(reaching)
        if size > MOST_CELLS:
            raise InputError(
                f"the sheet has more than the limit of {MOST_CELLS:,} cells", Location(file, number)
            )
        columns, as_written = range(max(cells) + 1), []
        if any(isinstance(each, str) and "\n" in each for each in stored.values()):
            as_written = [str(stored.get(at, "")) for at in columns]
        yield _row(
            [cells.get(at, "") for at in columns], Location(file, number), merged, as_written
        )


def _filled(
    own: dict[int, Cell], reaching: list[tuple["Span", Cell]]
) -> tuple[dict[int, Cell], Collection[int]]:
    """A row with its merged cells. A title that is merged across the sheet stays one cell."""
    cells, merged = dict(own), set[int]()
    for (_, columns), value in reaching:
        is_title = len(reaching) == 1 and own.keys() == {columns.start}
        for at in columns[: 1 if is_title else MOST_COLUMNS]:
            cells[at] = value if cells.get(at, value) == value else _HIDDEN
            if at != columns.start:
                merged.add(at)
    return cells, merged or ()


def _inspect_archive(data: bytes, location: Location) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = [each for each in archive.infolist() if "/media/" not in each.filename]
        limit_size(sum(member.file_size for member in members), location)
        if any(b"<!ENTITY" in archive.read(member).replace(b"\0", b"") for member in members):
            raise InputError(
                "the workbook declares an XML entity, and asilkit does not expand entities",
                location,
            )


def limit_size(size: int, location: Location) -> None:
    if size > MOST_TABLE_BYTES:
        raise InputError(
            f"the table holds more than the limit of {MOST_TABLE_BYTES >> 20} MB", location
        )


def _row(
    cells: list[Cell],
    location: Location,
    merged: Collection[int] = (),
    as_written: Sequence[str] = (),
) -> TableRow:
    width = len(cells)
    while cells and cells[-1] == "":
        cells.pop()
    if len(cells) > MOST_COLUMNS:
        raise InputError(f"the table has more than the limit of {MOST_COLUMNS:,} columns", location)
    return TableRow(location.line or 0, cells, width, merged, as_written)


def _clean(cell: Cell) -> Cell:
    if isinstance(cell, float | Unreadable) or not cell:
        return cell
    return re.sub("[\0\u200b\ufeff]", "", cell).strip()
