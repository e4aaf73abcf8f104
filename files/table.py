"""Find a table in a text or workbook as a spreadsheet saves it: its delimiter, header and rows."""

import contextlib
import itertools
import math
import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace

from ..metamodel.codes import Code
from ..metamodel.diagnostics import InputError, Location, abridged
from ..metamodel.notices import NoticeLog
from .sheets import Cell, SheetRows, TableRow, is_workbook, limit_size, text_rows, workbook_sheets
from .source import SourceFile
from .table_margins import are_totals, are_units, is_nothing, with_unit

MOST_ROWS = 20_000
MOST_TITLE_ROWS = 100


_DELIMITERS = ",;\t|"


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


def parse_table(
    source: SourceFile, kind: TableKind, log: NoticeLog, sheet: str | None = None
) -> Table:
    """The one table of that kind. What stands above its header is a title."""
    table, *others = tables = parse_tables(source, kind, log, sheet)[0]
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
    source: SourceFile, kind: TableKind, log: NoticeLog, sheet: str | None = None
) -> tuple[list[Table], list[str]]:
    """The tables of that kind, one for a sheet, and the names of the sheets that hold anything else."""
    tables, others = [], []
    with _sheets(source, kind, sheet) as sheets:
        for name, delimiter, rows in sheets:
            title, header = _find_header(rows, kind)
            if header:
                table = Table(source, header, [], delimiter, name, title)
                tables.append(_without_margins(_with_rows(table, rows, kind), kind, log))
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


def _sheets(
    source: SourceFile, kind: TableKind, wanted: str | None
) -> AbstractContextManager[list[SheetRows]]:
    """Those of a workbook, or the one that a text is."""
    if is_workbook(source):
        return workbook_sheets(source, wanted)
    limit_size(len(source.text), Location(str(source.path)))
    delimiter = min(_DELIMITERS, key=lambda each: _header_line(source, kind, each))
    return contextlib.nullcontext([SheetRows(None, delimiter, text_rows(source, delimiter))])


def _header_line(source: SourceFile, kind: TableKind, delimiter: str) -> float:
    """The right delimiter gives the first header: a wrong one may find one within the cells below."""
    with contextlib.suppress(InputError):
        if header := _find_header(text_rows(source, delimiter), kind)[1]:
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


def _without_margins(table: Table, kind: TableKind, log: NoticeLog) -> Table:
    header, rows = table.header, table.rows

    def skips(row: TableRow, message: str) -> bool:
        cells = zip(table.header.cells, row.cells, strict=False)
        if kind.is_data({column_key(heading) for heading, cell in cells if not is_nothing(cell)}):
            return False
        log.say(Code.TABLE_ASSUMED, f"{table.name_of(row)} {message}", table.at(row))
        return True

    if rows and are_units(rows[0].cells) and skips(rows[0], "is read as the units of the columns"):
        headings = [with_unit(each, rows[0].cell(at)) for at, each in enumerate(header.cells)]
        header, rows = replace(header, cells=headings), rows[1:]
    rows = [
        row for row in rows if not (are_totals(row.cells) and skips(row, "is skipped as a total"))
    ]
    return replace(table, header=header, rows=rows)
