"""Read cut sets from CSV, TSV and Excel tables."""

import re
from dataclasses import replace

from ...documents.document import Document
from ...files.sheets import TableRow
from ...files.source import SourceFile
from ...files.table import Table
from ...files.table_accounting import note_row, texts_by_column
from ...files.table_cells import are_results, is_figure, is_result_label
from ...files.table_parsing import has_header, parse_tables
from ...files.text_or_workbook import is_workbook
from ...metamodel.asil import parse_asil, parse_hazard_asil
from ...metamodel.codes import Code
from ...metamodel.diagnostics import InputError, Location
from .cells import is_filled
from .columns import MEMBERS, is_level, names_members, table_kind
from .levels import holds_levels
from .listing import ListedHazard, Listing
from .saphire import SAPHIRE, read_saphire
from .sets import SetReader
from .settings import ColumnSettings, CutSetSettings
from .statements import Statement, check_statements, refuse_statement, statement_in
from .vocabulary.names import unquoted

_UNNAMED_SHEET = re.compile(r"(?:Sheet|Tabelle|Feuil|Hoja|Foglio)\s?\d*", re.IGNORECASE)


def is_list(source: SourceFile, columns: ColumnSettings) -> bool:
    is_named_so = is_workbook(source) or source.path.suffix.lower() in (".csv", ".tsv", ".txt")
    # In a file of any other name, a lone key such as `Event1:` makes no header.
    kind = table_kind(columns, needs_hazards=not is_named_so)
    return (has_header(source, kind) and not holds_levels(source)) or has_header(source, SAPHIRE)


def read_tables(sources: list[SourceFile], settings: CutSetSettings) -> Document:
    listing, kind = Listing(sources), table_kind(settings.columns)
    for source in sources:
        is_described = names_members(settings.columns) and has_header(source, kind)
        if not is_described and has_header(source, SAPHIRE):
            for table in parse_tables(source, SAPHIRE, listing.log, settings.sheet):
                read_saphire(table, listing)
            continue
        tables = parse_tables(source, kind, listing.log, settings.sheet)
        for table in tables:
            sheet = table.sheet
            if sheet is None or (len(tables) == 1 and _UNNAMED_SHEET.fullmatch(sheet)):
                sheet = source.path.stem
            _read_table(table, sheet, listing, settings)
    listing.note_odd_partners()
    return listing.document(settings)


def _read_table(
    table: Table, default_hazard: str, listing: Listing, settings: CutSetSettings
) -> None:
    table, statements = _without_statements(table, listing)
    sets = SetReader(table, listing, settings)
    runs: list[tuple[str, Location, list[TableRow]]]
    if "hazard" not in table.columns:
        runs = [(default_hazard, table.at(table.header), table.rows)]
    elif not table.rows:
        raise InputError("the table has no rows below its header", table.at(table.header))
    else:
        runs = [
            (unquoted(name), table.at(rows[0]), rows)
            for name, rows in sets.runs(table.rows, "hazard")
        ]
    hazards, count = [], 0
    for name, place, rows in runs:
        hazards.append(hazard := listing.hazard(name, place))
        for row in rows:
            if is_filled(text := table.text(row, "asil")):
                with table.within(row):
                    hazard.rate(parse_hazard_asil(text))
        _note_displaced_levels(table, rows, hazard, listing)
        count += sets.read(hazard, rows)
    sets.cells.note_doubtful_separators()
    check_statements(table, statements, count, hazards, listing)
    _note_sets_above_header(table, listing)


def _without_statements(table: Table, listing: Listing) -> tuple[Table, list[Statement]]:
    """The table with only its sets, and what its other rows say of it."""
    statements = [statement_in(row, anywhere=True) for row in (*table.title, *table.results)]
    rows = []
    for row in table.rows:
        if statement := statement_in(row):
            statements.append(statement)
        elif _is_total(table, row):
            lead = "rows that look like totals are skipped"
            note_row(table, row, Code.ELEMENT_IGNORED, lead, listing.log)
        else:
            with table.within(row):
                refuse_statement(table.text(row, "cut_set") or table.text(row, "events"))
            rows.append(row)
    return replace(table, rows=rows), list(filter(None, statements))


def _is_total(table: Table, row: TableRow) -> bool:
    """Whether a row is a total, with only labels or figures as members. `Total loss` is an event."""
    if not (are_results(row.cells) and any(map(is_figure, row.cells))):
        return False
    if row.text(table.position("number")).isdecimal():
        return False
    members = (text for column, text in texts_by_column(table, row).items() if column in MEMBERS)
    return all(is_figure(each) or is_result_label(each) for each in members)


def _note_displaced_levels(
    table: Table, rows: list[TableRow], hazard: ListedHazard, listing: Listing
) -> None:
    """Warn of rows whose level seems to have slipped sideways, where it would become a member."""
    if (at := table.position("asil")) is None:
        return
    for row in (each for each in rows if not each.text(at)):
        beside = filter(is_level, map(row.text, (max(at - 1, 0), at + 1)))
        if any(hazard.asil in (None, parse_asil(each)) for each in beside if not each.islower()):
            lead = "rows have no level, but a cell beside it that looks like one"
            note_row(table, row, Code.TABLE_DOUBTFUL, lead, listing.log)


def _note_sets_above_header(table: Table, listing: Listing) -> None:
    """Warn of rows above the header that look like cut sets, as sorting a sheet can leave them."""
    positions = [at for column in MEMBERS for at in table.columns.get(column, ())]
    for row in table.title:
        names = map(str.strip, re.split(r"[,;*]|\sAND\s", ",".join(map(row.text, positions))))
        is_numbered = row.text(table.position("number")).isdecimal()
        if (
            is_numbered
            or is_level(row.text(table.position("asil")))
            or any(map(listing.has_event, names))
        ):
            lead = "rows above the header are ignored, though they look like cut sets"
            note_row(table, row, Code.ELEMENT_IGNORED, lead, listing.log)
