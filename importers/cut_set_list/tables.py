"""Read cut sets from CSV, TSV and Excel tables."""

import re
from collections.abc import Iterator

from ...documents.document import Document
from ...files.sheets import TableRow, is_workbook
from ...files.source import SourceFile
from ...files.table import Table, has_header, parse_tables
from ...files.table_margins import are_totals
from ...metamodel.asil import parse_asil
from ...metamodel.codes import Code
from ...metamodel.diagnostics import InputError, Location, located
from ...metamodel.safety import Nature
from .cells import Cells, is_filled
from .columns import find_columns, is_level, table_kind
from .levels import holds_levels
from .listing import ListedHazard, Listing
from .settings import ColumnSettings, CutSetSettings
from .vocabulary.headings import CUT_SET
from .vocabulary.names import NEVER, unquoted

_UNNAMED_SHEET = re.compile(r"(?:Sheet|Tabelle|Feuil|Hoja|Foglio)\s?\d*", re.IGNORECASE)


class _TableReader:
    """Adds the sets of one table to a listing."""

    def __init__(self, table: Table, listing: Listing, settings: CutSetSettings) -> None:
        self._table, self._listing = table, listing
        self._columns = find_columns(table, settings.columns, listing.log)
        self._cells = Cells(listing, settings.separator, allows_numbers=self._columns.are_named)
        self._first_rows: dict[tuple[str, str], TableRow] = {}

    def read(self, default_hazard: str) -> None:
        table, rows = self._table, list(self._rows_of_sets())
        if self._columns.hazard is None:
            self._read_hazard(default_hazard, table.at(table.header), rows)
        elif not rows:
            raise InputError("the table has no rows below its header", table.at(table.header))
        else:
            for name, run in self._runs(rows, self._columns.hazard):
                self._read_hazard(unquoted(name), table.at(run[0]), run)
        self._cells.note_doubtful_separators()
        self._note_sets_above_header()

    def _rows_of_sets(self) -> Iterator[TableRow]:
        hint = "Give every column a heading, and put a cell with several members in quotes."
        for row in self._table.rows:
            self._table.refuse_surplus_cells(row, hint)
            if are_totals(row.cells):
                self._note(Code.ELEMENT_IGNORED, "rows that look like totals are skipped", row)
            else:
                yield row

    def _read_hazard(self, name: str, place: Location, rows: list[TableRow]) -> None:
        hazard = self._listing.hazard(name, place)
        for row in rows:
            if is_filled(level := row.text(self._columns.asil)):
                with located(self._table.at(row), self._table.name_of(row)):
                    hazard.rate(parse_asil(level))
        for group in self._sets(name, rows):
            self._read_set(hazard, group)

    def _sets(self, hazard: str, rows: list[TableRow]) -> Iterator[list[TableRow]]:
        """The rows of each set. Two runs with one number could be two sets, so they are not joined."""
        if self._columns.group_by is None:
            yield from ([row] for row in rows)
            return
        for number, group in self._runs(rows, self._columns.group_by):
            if (first := self._first_rows.setdefault((hazard, number), group[0])) is not group[0]:
                raise InputError(
                    f"the set '{number}' of hazard '{hazard}' has rows here and at row {first.number}, with others between them",
                    self._table.at(group[0]),
                    hint="Sort the table by hazard and set, and give each set a number of its own.",
                )
            yield group

    def _runs(self, rows: list[TableRow], column: int) -> list[tuple[str, list[TableRow]]]:
        """The rows that follow each other with one value in a column, or with none, as under a merged cell."""
        heading = self._table.header.text(column)
        runs: list[tuple[str, list[TableRow]]] = []
        for row in rows:
            if (value := row.text(column)) and not (runs and runs[-1][0] == value):
                runs.append((value, []))
            elif not runs:
                raise InputError(
                    f"{self._table.name_of(row)}: the cell '{heading}' is empty",
                    self._table.at(row),
                )
            runs[-1][1].append(row)
        later = [row for _, run in runs for row in run[1:]]
        # Where other rows repeat the value, an empty cell is more likely a slip than a merged one.
        is_irregular = any(row.text(column) for row in later)
        code = Code.MEMBERS_ASSUMED if is_irregular else Code.TABLE_ASSUMED
        for row in (each for each in later if not each.text(column)):
            self._note(code, f"rows with no '{heading}' take that of the row above", row)
        return runs

    def _read_set(self, hazard: ListedHazard, rows: list[TableRow]) -> None:
        events, written = [], []
        for row in rows:
            with located(place := self._table.at(row), self._table.name_of(row)):
                members = self._members(row)
                conditions = self._cells.parts(row.text(self._columns.conditions), place)
                written += members + conditions
                for parts, nature in ((members, Nature.RANDOM), (conditions, Nature.CONDITION)):
                    names = self._cells.names(parts, place)
                    events += [self._listing.event(name, place, nature) for name in names]
        if not written:
            raise InputError(
                f"{self._table.name_of(rows[0])}: the cut set is empty",
                self._table.at(rows[0]),
                hint=f"Fill it in, or delete the row. A hazard that has no cut set has {NEVER} there.",
            )
        if [each.upper() for each in written] != [NEVER]:
            hazard.add(events)

    def _members(self, row: TableRow) -> list[str]:
        members = self._cells.parts(row.text(self._columns.cut_set), self._table.at(row))
        members += filter(is_filled, map(row.text, self._columns.events))
        if any(each.lower() == CUT_SET for each in members):
            raise InputError(
                f"this looks like the header, but row {self._table.header.number} was taken for that",
                hint="Reword or delete that row.",
            )
        return members

    def _note_sets_above_header(self) -> None:
        """Sorting a sheet can move its header down, which makes a title of the rows before it."""
        for row in self._table.title:
            cells = ",".join(map(row.text, self._columns.of_members))
            names = map(str.strip, re.split(r"[,;*]|\sAND\s", cells))
            if is_level(row.text(self._columns.asil)) or any(map(self._listing.has_event, names)):
                lead = "rows above the header are ignored, though they look like cut sets"
                self._note(Code.ELEMENT_IGNORED, lead, row)

    def _note(self, code: Code, lead: str, row: TableRow) -> None:
        self._listing.log.add(code, lead, self._table.name_of(row), self._table.at(row))


def is_list(source: SourceFile, columns: ColumnSettings) -> bool:
    is_named_so = is_workbook(source) or source.path.suffix.lower() in (".csv", ".tsv", ".txt")
    # In a file of any other name, a lone key such as `Event1:` makes no header.
    kind = table_kind(columns, needs_hazards=not is_named_so)
    return has_header(source, kind) and not holds_levels(source)


def read_tables(sources: list[SourceFile], settings: CutSetSettings) -> Document:
    listing, kind = Listing(sources), table_kind(settings.columns)
    for source in sources:
        tables, other_sheets = parse_tables(source, kind, listing.log, settings.sheet)
        for name in other_sheets:
            lead = "sheets with no header of a list of cut sets are ignored"
            listing.log.add(Code.ELEMENT_IGNORED, lead, name, Location(str(source.path)))
        for table in tables:
            sheet = table.sheet
            if sheet is None or (len(tables) == 1 and _UNNAMED_SHEET.fullmatch(sheet)):
                sheet = source.path.stem
            _TableReader(table, listing, settings).read(default_hazard=sheet)
    return listing.document(settings)
