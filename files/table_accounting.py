"""The one rule for all tables: every cell is accounted for.

A cell is read, or serves as a cross-check, or is plainly prose, or is named in a gap. The reader of
each kind answers for the columns that it declares. Everything else is accounted for here.
"""

import difflib
import re
from collections import Counter, defaultdict

from ..metamodel.codes import Code
from ..metamodel.diagnostics import InputError, Location
from ..metamodel.notices import NoticeLog
from .sheets import DELIMITERS, TableRow
from .table import Table, TableKind
from .table_cells import is_absent, is_figure, is_nothing
from .table_columns import column_key

_LABELS = re.compile(
    r"id|no|nr|n|row|index|item|pos|ref|references?|rev|revision|date|(?:part|item)_(?:no|number)"
)
"""The headings of what only tells rows apart, and may well be a number."""
_PROSE = re.compile(
    r"""(?:(?:event|cut_set|hazard|failure|failure_mode|part|mode)_)?(?:descriptions?|effects?)
    | comments?|notes?|remarks?|sources?|label|rationale|justification|owner|author|status
    | supplier|vendor|manufacturer|read_?me|cover|legend|info|(?:revision_)?history
    | beschreibung|bemerkung|kommentar""",
    re.VERBOSE,
)


def account_for_cells(table: Table, kind: TableKind, log: NoticeLog) -> None:
    """Refuse rows that were cut at a delimiter, and name the cells that are not read, or not surely."""
    if kind.surplus_hint is not None:
        _refuse_surplus_cells(table, kind.surplus_hint)
    _note_swallowed_rows(table, log)
    if kind.ignored is None or kind.is_positional:
        return
    _note_other_columns(table, kind, kind.ignored, log)
    _note_merged_columns(table, log)
    if not kind.is_ragged:
        _note_uneven_rows(table, log)
        _note_data_in_title(table, kind, log)


def account_for_sheet(name: str, location: Location, kind: TableKind, log: NoticeLog) -> None:
    """Name a sheet that has no table of this kind, since its header may only be misspelt."""
    if kind.ignored is not None and not _PROSE.fullmatch(column_key(name)):
        lead = f"sheets with no header of {kind.noun} are ignored"
        log.add(Code.ELEMENT_IGNORED, lead, name, location)


def texts_by_column(table: Table, row: TableRow) -> dict[str, str]:
    """What a row has in the declared columns, where it has anything."""
    texts = ((name, row.text(at)) for name, each in table.columns.items() for at in each)
    return {name: text for name, text in texts if not is_nothing(text)}


def note_row(table: Table, row: TableRow, code: Code, lead: str, log: NoticeLog) -> None:
    log.add(code, lead, table.name_of(row), table.at(row))


def _refuse_surplus_cells(table: Table, hint: str) -> None:
    for row in table.rows if table.delimiter else ():
        if len(row.cells) > table.header.width:
            raise InputError(
                f"row {row.number} has {len(row.cells)} cells, and the header has {table.header.width}",
                table.at(row),
                hint=hint,
            )


def _note_swallowed_rows(table: Table, log: NoticeLog) -> None:
    """Report cells that seem to hold whole rows.

    Two stray quotes make one cell of all between them, also in a workbook that was once a text.
    """
    for row in (*table.title, table.header, *table.rows, *table.results):
        if row.as_written and any(
            _holds_rows(table, row, each) for each in table.delimiter or DELIMITERS
        ):
            lead = (
                "a cell spans lines that look like rows, so a stray quote may have swallowed them"
            )
            note_row(table, row, Code.TABLE_DOUBTFUL, lead, log)


def _holds_rows(table: Table, row: TableRow, delimiter: str) -> bool:
    """Whether a row would be several rows if its quotes meant nothing."""
    read = {at for each in table.columns.values() for at in each}
    needed, mark = max({1, *read}), re.escape(delimiter)

    def is_wrapped_list(cell: str) -> bool:
        return not re.search(rf"{mark}\S|[^{mark}\s] *[\r\n]", cell.strip())

    def is_like_row(line: str) -> bool:
        unlike_prose = len(re.findall(f"{mark}(?! )", line))
        return unlike_prose >= needed or line.count(delimiter) == table.header.width - 1

    spanning = (
        cell
        for at, cell in enumerate(row.as_written)
        if re.search(r"[\r\n]", cell) and not (at in read and is_wrapped_list(cell))
    )
    lines = delimiter.join(row.as_written).splitlines()
    has_room = any(each.count(delimiter) >= needed for each in spanning)
    return has_room and sum(map(is_like_row, lines)) > 1


def _note_other_columns(table: Table, kind: TableKind, gap: Code, log: NoticeLog) -> None:
    read = {at for each in table.columns.values() for at in each}
    filled: dict[int, list[TableRow]] = defaultdict(list)
    for row in table.rows:
        for at, cell in enumerate(row.cells):
            if at not in read and cell != "" and at not in row.merged:
                filled[at].append(row)
    place, missing = table.at(table.header), {each.name for each in kind.columns} - {*table.columns}
    for at in sorted({*filled, *range(len(table.header.cells))} - read):
        heading, rows = table.header.text(at), filled[at]
        key, name = column_key(heading), heading or f"column {at + 1}"
        if _PROSE.fullmatch(key) and any(_may_have_slipped(row, at, read, kind) for row in rows):
            lead = "columns of free text are ignored, though they have cells that look like data"
            log.add(gap, lead, name, place)
        if _PROSE.fullmatch(key) or _LABELS.fullmatch(key):
            continue
        nearest = difflib.get_close_matches(key, missing - {key}, n=1, cutoff=0.8)
        detail = f"is it {nearest[0]}?" if nearest else ""
        if not all(kind.is_harmless(row.cell(at)) for row in rows):
            lead = "unknown columns are ignored, though they could matter"
            log.add(gap, lead, name, place, detail)
        elif rows or nearest:
            log.add(Code.TABLE_ASSUMED, "unknown columns are ignored", name, place, detail)


def _may_have_slipped(row: TableRow, at: int, read: set[int], kind: TableKind) -> bool:
    """Whether a cell in a column of prose looks like data from a column that is read.

    A dash counts too, where a figure is missing.
    """
    cell = row.cell(at)
    if is_absent(cell):
        return not kind.is_ragged and any(row.cell(each) == "" for each in read)
    return kind.is_like_data(cell)


def _note_merged_columns(table: Table, log: NoticeLog) -> None:
    names = {at: name for name, each in table.columns.items() for at in each}
    for row in table.rows:
        filled = (at for at in row.merged if at in names and not is_nothing(row.cell(at)))
        if any(names[at] != names.get(at - 1) for at in filled):
            lead = "a cell that is merged over different columns counts in each of them"
            note_row(table, row, Code.TABLE_DOUBTFUL, lead, log)


def _note_uneven_rows(table: Table, log: NoticeLog) -> None:
    """Report the rows of a text that have an unusual number of cells.

    A row that has lost or gained a delimiter has cells under the wrong headings.
    """
    widths = Counter(row.width for row in table.rows if row.width >= len(table.header.cells))
    if table.delimiter and widths:
        usual = (
            table.header.width
            if table.header.width in widths
            else max(widths, key=widths.__getitem__)
        )
        for row in (each for each in table.rows if each.width not in (1, usual)):
            lead = "rows have more or fewer cells than the others, so their cells may be in the wrong columns"
            note_row(table, row, Code.TABLE_DOUBTFUL, lead, log)


def _note_data_in_title(table: Table, kind: TableKind, log: NoticeLog) -> None:
    """Report rows above the header that look like data.

    Sorting a sheet can move its header down, which makes a title of the rows before it.
    """
    for row in table.title:
        texts = texts_by_column(table, row)
        is_filled = len(texts) >= min(3, len(table.columns))
        if is_filled and kind.is_data(texts) and any(map(is_figure, texts.values())):
            lead = "rows above the header are ignored, though they look like data"
            note_row(table, row, Code.ELEMENT_IGNORED, lead, log)
