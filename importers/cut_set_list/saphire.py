"""Read the table of cut sets that SAPHIRE exports.

Its header stands one cell to the right of the rows. A summary names each fault tree and counts its
sets. Then each set has its number, its probability, its share, and its members up to the row's end.
"""

from dataclasses import replace

from ...files.sheets import TableRow
from ...files.table import Table, TableKind
from ...files.table_cells import is_figure
from ...files.table_columns import TableColumn
from ...metamodel.codes import Code
from ...metamodel.diagnostics import InputError
from .cells import Cells, is_filled
from .listing import Listing
from .statements import Statement, check_statements, statement_in
from .vocabulary.headings import MOST_SETS

_FIRST_MEMBER = 3
_EXAMPLE = "After a summary such as 'TREE, 3E-4, 100%, Displaying 2 of 2 cut sets', each row is like '1, 2E-4, 67%, PUMP, VALVE'."
SAPHIRE = TableKind(
    noun="SAPHIRE's export",
    columns=[TableColumn("tree", r"\w+_cs_no"), TableColumn("prob_freq"), TableColumn("cut_sets")],
    is_header=lambda found: len(found) == 3,
    is_data=lambda _: True,
    ignored=Code.ELEMENT_IGNORED,
    is_positional=True,
    most_rows=MOST_SETS,
)


def read_saphire(table: Table, listing: Listing) -> None:
    cells = Cells(listing, None, allows_numbers=False)
    for summary, rows in _trees(table):
        hazard = listing.hazard(summary.row.text(0), table.at(summary.row))
        for row in rows:
            members = [
                each
                for at in range(_FIRST_MEMBER, len(row.cells))
                if is_filled(each := row.text(at))
            ]
            with table.within(row):
                if not (members and all(map(is_figure, row.cells[:_FIRST_MEMBER]))):
                    raise InputError("this is neither a summary nor a cut set", hint=_EXAMPLE)
                place = table.at(row)
                hazard.add(listing.event(name, place) for name in cells.names(members, place))
        titles = filter(None, (statement_in(row, anywhere=True) for row in table.title))
        check_statements(table, [summary, *titles], len(rows), [hazard], listing)


def _trees(table: Table) -> list[tuple[Statement, list[TableRow]]]:
    trees: list[tuple[Statement, list[TableRow]]] = []
    for row in table.rows:
        summary = statement_in(replace(row, cells=row.cells[_FIRST_MEMBER:]))
        if summary and summary.listed is not None:
            trees.append((summary._replace(row=row), []))
        elif trees:
            trees[-1][1].append(row)
        else:
            break
    if not trees:
        place = table.at(table.rows[0] if table.rows else table.header)
        raise InputError(
            "SAPHIRE's export lacks its summary, which names the fault tree", place, hint=_EXAMPLE
        )
    return trees
