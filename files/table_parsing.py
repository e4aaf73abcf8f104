"""Find a table in a text or workbook as a spreadsheet saves it: its delimiter, header and rows."""

import contextlib
import itertools
import math
from collections.abc import Iterator
from contextlib import AbstractContextManager
from dataclasses import replace

from ..metamodel.codes import Code
from ..metamodel.diagnostics import InputError, Location, abridged, suggestion
from ..metamodel.notices import NoticeLog
from .sheets import (
    DELIMITERS,
    SheetRows,
    TableRow,
    limit_size,
    text_rows,
    workbook_sheets,
)
from .source import SourceFile
from .table import Table, TableKind
from .table_accounting import account_for_cells, account_for_sheet, texts_by_column
from .table_cells import are_results, are_units, is_bracketed, is_unit
from .table_columns import columns_in, positions_in
from .text_or_workbook import is_workbook

MOST_ROWS = 20_000
MOST_TITLE_ROWS = 100


def parse_table(
    source: SourceFile, kind: TableKind, log: NoticeLog, sheet: str | None = None
) -> Table:
    """The one table of that kind. What stands above its header is a title."""
    table, *others = tables = parse_tables(source, kind, log, sheet)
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
) -> list[Table]:
    """The tables of that kind, one for a sheet. The log gets whatever they leave unread."""
    tables, location = [], Location(str(source.path))
    with _sheets(source, kind, sheet) as sheets:
        for name, delimiter, rows in sheets:
            title, header = _find_header(rows, kind)
            if header:
                tables.append(
                    _with_rows(Table(source, header, [], delimiter, name, title), rows, kind)
                )
            elif name and title:
                account_for_sheet(name, location, kind, log)
    if not (is_workbook(source) or source.text.strip()):
        raise InputError("the file is empty", Location(str(source.path), 1))
    if not tables:
        raise InputError(kind.header_missing, location, hint=kind.example)
    return [_laid_out(table, kind, log) for table in tables]


def has_header(source: SourceFile, kind: TableKind) -> bool:
    """Whether a file holds a table of that kind. What else is wrong with it shows when it is parsed."""
    with contextlib.suppress(InputError), _sheets(source, kind, None) as sheets:
        return any(_find_header(rows, kind)[1] for _, _, rows in sheets)
    return False


def _sheets(
    source: SourceFile, kind: TableKind, wanted: str | None
) -> AbstractContextManager[list[SheetRows]]:
    """The sheets of a workbook, or a text as one sheet."""
    if is_workbook(source):
        return workbook_sheets(source, wanted)
    limit_size(len(source.text), Location(str(source.path)))
    delimiter = min(DELIMITERS, key=lambda each: _header_line(source, kind, each))
    return contextlib.nullcontext([SheetRows(None, delimiter, text_rows(source, delimiter))])


def _header_line(source: SourceFile, kind: TableKind, delimiter: str) -> float:
    """The line on which the header is found with this delimiter; infinite if it is not.

    The right delimiter gives the first header: a wrong one may find one within the cells below.
    """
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
        if kind.is_header(columns_in(row, kind.columns)):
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


def _laid_out(table: Table, kind: TableKind, log: NoticeLog) -> Table:
    table = replace(table, columns=positions_in(table.header, kind.columns))
    table = _without_results(_without_units(table, kind, log), kind, log)
    mistaken = kind.mistaken(table)
    table = replace(table, columns={k: at for k, at in table.columns.items() if k not in mistaken})
    _refuse_unclear_columns(table, kind)
    account_for_cells(table, kind, log)
    return table


def _without_units(table: Table, kind: TableKind, log: NoticeLog) -> Table:
    if not table.rows:
        return table
    header, first = table.header, table.rows[0]
    # A heading may be merged with the cell below it.
    units = ["" if cell == header.cell(at) else cell for at, cell in enumerate(first.cells)]
    first = replace(first, cells=units)
    if not are_units(units) or kind.is_data(texts_by_column(table, first)):
        return table
    message = f"{table.name_of(first)} is read as the units of the columns"
    log.say(Code.TABLE_ASSUMED, message, table.at(first))
    joined = {
        at: first.text(at).strip("()[]")
        for at, each in enumerate(units)
        if is_unit(each) or is_bracketed(each)
    }
    header = replace(
        header,
        cells=[
            f"{each} ({joined[at]})" if at in joined else each
            for at, each in enumerate(header.cells)
        ],
    )
    # What is no unit belongs to the heading, as in `coverage (latent)`.
    columns = (
        table.columns if all(map(is_unit, joined.values())) else positions_in(header, kind.columns)
    )
    return replace(table, header=header, rows=table.rows[1:], columns=columns)


def _without_results(table: Table, kind: TableKind, log: NoticeLog) -> Table:
    rows, results = [], []
    for row in table.rows:
        if are_results(row.cells) and not kind.is_data(texts_by_column(table, row)):
            results.append(row)
            message = f"{table.name_of(row)} is skipped as a total"
            log.say(Code.TABLE_ASSUMED, message, table.at(row))
        else:
            rows.append(row)
    return replace(table, rows=rows, results=results)


def _refuse_unclear_columns(table: Table, kind: TableKind) -> None:
    """Raise InputError if a column that the settings name is missing, or a column is there twice.

    Columns that are alike in every cell, as merged ones are, count as one.
    """
    header, place = table.header, table.at(table.header)
    for column in kind.columns:
        for own in (each for each in column.named if not column.called(each, header)):
            hint = suggestion(own, filter(None, map(str, header.cells)))
            raise InputError(
                f"the table has no column '{own}', which the settings name", place, hint=hint
            )
        first, *others = [None] if column.repeats else table.columns.get(column.name, [None])
        for other in others:
            if any(row.cell(first) != row.cell(other) for row in (header, *table.rows)):
                name = column.name.replace("_", " ")
                raise InputError(
                    f"the column '{name}' is there twice: '{header.cell(first)}' and '{header.cell(other)}' could both be the {name}",
                    place,
                    hint=kind.naming_hint,
                )
