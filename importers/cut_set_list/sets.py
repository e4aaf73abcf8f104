"""Find the rows and the members of each set in a table, and check them against its stated order."""

import itertools
import re
from collections.abc import Iterator

from ...files.sheets import TableRow
from ...files.table import Table
from ...files.table_accounting import note_row
from ...files.table_cells import is_figure
from ...metamodel.codes import Code
from ...metamodel.diagnostics import InputError
from ...metamodel.safety import Nature
from .cells import Cells, is_event, is_filled
from .columns import names_members
from .listing import ListedHazard, Listing
from .settings import CutSetSettings
from .vocabulary.headings import CUT_SET
from .vocabulary.names import NEVER

_RARE_SEPARATORS = (".", " ", "&", "\u00b7")
"""Unusual separators, used only if they give every cut set its stated order."""


class SetReader:
    """Reads the sets of one table."""

    def __init__(self, table: Table, listing: Listing, settings: CutSetSettings) -> None:
        self._table, self._listing = table, listing
        self._first_rows: dict[tuple[str, str], TableRow] = {}
        orders = [self._order(row) for row in table.rows]
        self._order_may_be_rank = len(orders) > 2 and orders == list(range(1, len(orders) + 1))
        self._is_separator_stated = settings.separator is not None
        self.cells = Cells(
            listing, settings.separator, allows_numbers=names_members(settings.columns)
        )
        if not self._is_separator_stated and None not in orders and not self._may_span_rows():
            self._take_separator_from_orders()

    def read(self, hazard: ListedHazard, rows: list[TableRow]) -> int:
        """Add the sets in these rows to a hazard, and count them."""
        sets = list(
            self._grouped(hazard.name, rows)
            if "group_by" in self._table.columns
            else self._continued(rows)
        )
        for each in sets:
            self._read_set(hazard, each)
        return len(sets)

    def runs(self, rows: list[TableRow], column: str) -> list[tuple[str, list[TableRow]]]:
        """Group consecutive rows by their value in a column. An empty cell continues the group above."""
        table, heading = self._table, self._table.heading(column)
        runs: list[tuple[str, list[TableRow]]] = []
        for row in rows:
            if (value := table.text(row, column)) and not (runs and runs[-1][0] == value):
                runs.append((value, []))
            elif not runs:
                raise InputError(
                    f"{table.name_of(row)}: the cell '{heading}' is empty", table.at(row)
                )
            runs[-1][1].append(row)
        later = [row for _, run in runs for row in run[1:]]
        # Where other rows repeat the value, an empty cell is more likely a slip than a habit.
        is_irregular = any(table.text(row, column) for row in later)
        code = Code.MEMBERS_ASSUMED if is_irregular else Code.TABLE_ASSUMED
        for row in (each for each in later if not table.text(each, column)):
            self._note(code, f"rows with no '{heading}' take that of the row above", row)
        return runs

    def _grouped(self, hazard: str, rows: list[TableRow]) -> Iterator[list[TableRow]]:
        """Yield the rows of each cut set, by the `group-by` column.

        A number that comes back after other rows is an error, since it could be another set.
        """
        for number, group in self.runs(rows, "group_by"):
            if (first := self._first_rows.setdefault((hazard, number), group[0])) is not group[0]:
                raise InputError(
                    f"the set '{number}' of hazard '{hazard}' has rows here and at row {first.number}, with others between them",
                    self._table.at(group[0]),
                    hint="Sort the table by hazard and set, and give each set a number of its own.",
                )
            yield group

    def _continued(self, rows: list[TableRow]) -> Iterator[list[TableRow]]:
        """Yield the rows of each cut set. Unnumbered rows continue a set if the table bears that out."""
        runs: list[list[TableRow]] = []
        for row in rows:
            if runs and self._lacks_own_number(row, runs[-1][0]):
                runs[-1].append(row)
            else:
                runs.append([row])
        for run in runs:
            if len(run) == 1 or self._is_one_set(run):
                yield run
                continue
            lead = "rows with no number of their own are read as sets of their own; if they continue the set above, name that column as group-by under [cut-sets.columns]"
            for row in run[1:]:
                self._note(Code.MEMBERS_ASSUMED, lead, row)
            yield from ([row] for row in run)

    def _lacks_own_number(self, row: TableRow, first: TableRow) -> bool:
        """Whether a row has no set number of its own.

        That includes a row that repeats the number and all other figures, as under merged cells.
        """
        column = "number" if "number" in self._table.columns else "order"
        own, above = self._table.text(row, column), self._table.text(first, column)
        if column == "number" and own == above and own.isdecimal():
            return list(filter(is_figure, row.cells)) == list(filter(is_figure, first.cells))
        return bool(above) and not own

    def _is_one_set(self, rows: list[TableRow]) -> bool:
        """Whether several rows make one cut set.

        They do if its stated order says so, the first row is only a heading, or each row but the last
        ends in a separator.
        """
        members = [self._members(row) for row in rows]
        if (order := self._order(rows[0])) is not None:
            return order == sum(map(len, members)) and all(
                self._order(row) in (None, order) for row in rows
            )
        ends = (self._table.text(row, "cut_set") for row in rows[:-1])
        return not members[0] or all(re.search(r"(?:[,*]|\sAND)$", each) for each in ends)

    def _read_set(self, hazard: ListedHazard, rows: list[TableRow]) -> None:
        table, order = self._table, self._order(rows[0])
        events, members, conditions = [], [], []
        for row in rows:
            own = self._one_name(row) if order == 1 and len(rows) == 1 else self._members(row)
            given = self.cells.parts(table.text(row, "conditions"), place := table.at(row))
            members += own
            conditions += given
            with table.within(row):
                for parts, nature in ((own, Nature.RANDOM), (given, Nature.CONDITION)):
                    names = self.cells.names(parts, place)
                    events += [self._listing.event(name, place, nature) for name in names]
        if not (members or conditions):
            raise InputError(
                f"{table.name_of(rows[0])}: the cut set is empty",
                table.at(rows[0]),
                hint=f"Fill it in, or delete the row. A hazard that has no cut set has {NEVER} there.",
            )
        if order is not None and not (
            _has_order(members, order) or _has_order(members + conditions, order)
        ):
            code = Code.TABLE_DOUBTFUL if self._order_may_be_rank else Code.STATEMENTS_DISAGREE
            self._note(
                code,
                f"the number of members differs from the column '{table.heading('order')}'",
                rows[0],
            )
        if [each.upper().strip("<>") for each in members + conditions] != [NEVER]:
            hazard.add(events)

    def _members(self, row: TableRow) -> list[str]:
        table = self._table
        members = self.cells.parts(table.text(row, "cut_set"), table.at(row))
        members += filter(
            is_filled, table.texts(row, "events") + table.texts(row, "further_members")
        )
        if any(each.lower() == CUT_SET for each in members):
            raise InputError(
                f"{table.name_of(row)}: this looks like the header, but row {table.header.number} was taken for that",
                table.at(row),
                hint="Reword or delete that row.",
            )
        return members

    def _one_name(self, row: TableRow) -> list[str]:
        """The members of a cut set of order 1, in which a comma belongs to the name."""
        cell = self._table.text(row, "cut_set")
        parts = self.cells.split(cell)
        is_whole = len(list(filter(is_event, parts))) > 1 and cell.startswith(parts[0])
        if not is_whole or self._order_may_be_rank or self._is_separator_stated:
            return self._members(row)
        self._note(Code.TABLE_ASSUMED, "the cell of a set of order 1 is read as one name", row)
        return [cell, *self._members(row)[len(parts) :]]

    def _order(self, row: TableRow) -> int | None:
        text = self._table.text(row, "order")
        if not is_filled(text):
            return None
        if not (match := re.fullmatch(r"(\d{1,9})(?:[.,]0*)?(?:[eE]\+?0+)?", text)):
            with self._table.within(row, "order"):
                raise InputError(f"'{text[:40]}' is not a number of members")
        return int(match[1])

    def _may_span_rows(self) -> bool:
        pairs = itertools.pairwise(self._table.rows)
        return "group_by" in self._table.columns or any(
            self._lacks_own_number(row, above) for above, row in pairs
        )

    def _take_separator_from_orders(self) -> None:
        table = self._table
        for separator in (None, *_RARE_SEPARATORS):
            cells = self.cells.with_separator(separator)
            if all(
                _has_order(cells.split(table.text(row, "cut_set")), self._order(row))
                for row in table.rows
            ):
                if separator:
                    message = (
                        f"members are split at '{separator}', which gives each set its stated order"
                    )
                    self._listing.log.say(Code.TABLE_ASSUMED, message, table.at(table.header))
                self.cells = cells
                return

    def _note(self, code: Code, lead: str, row: TableRow) -> None:
        note_row(self._table, row, code, lead, self._listing.log)


def _has_order(members: list[str], order: int | None) -> bool:
    """Whether members fit the stated order, with or without successes and constants: tools differ."""
    return order in (len(members), sum(map(is_event, members)))
