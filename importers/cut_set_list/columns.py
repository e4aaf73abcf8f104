"""The columns of a table of cut sets: hazards, levels, members, and the number and order of each set."""

import re

from ...files.table import Table, TableKind
from ...files.table_cells import Cell, is_figure
from ...files.table_columns import TableColumn
from ...metamodel.codes import Code
from ...metamodel.patterns import as_tuple
from .cells import is_filled
from .settings import ColumnSettings
from .vocabulary.headings import CUT_SET, MOST_SETS

MEMBERS = ("cut_set", "events", "further_members")

_NO_HEADING = "(?!)"
_NUMBER = "(?:(?:cut_set|cs|mcs|set)_)?(?:no|nr|number|id)|rank|index"
_ORDER = "(?:(?:cut_set|set)_)?(?:order|size)|cardinality|(?:number|no)_of_(?:events|members)"


def names_members(named: ColumnSettings) -> bool:
    """Whether the settings say where the members are."""
    return bool(named.cut_set or named.events)


def table_kind(named: ColumnSettings, *, needs_hazards: bool = False) -> TableKind:
    """A table whose members are in the columns that the settings name, or in the usual ones."""

    def column(name: str, usual: str = "", *, repeats: bool = False) -> TableColumn:
        return TableColumn(name, usual, as_tuple(getattr(named, name) or ()), repeats)

    def is_header(found: set[str]) -> bool:
        has_hazards = not found.isdisjoint(("hazard", "asil"))
        return not found.isdisjoint(("cut_set", "events")) and (has_hazards or not needs_hazards)

    return TableKind(
        noun="a list of cut sets",
        columns=[
            column("hazard"),
            column("asil"),
            column("cut_set", "(?:minimal_)?cut_?set(?:_minimal)?"),
            column("events", r"event_?\d+", repeats=True),
            column("conditions"),
            column("group_by", _NO_HEADING),
            TableColumn("further_members", r"member_?\d*", repeats=True),
            TableColumn("number", _NUMBER, repeats=True),
            TableColumn("order", _ORDER, repeats=True),
        ],
        is_header=is_header,
        is_data=lambda texts: not texts.keys().isdisjoint(MEMBERS),
        is_like_data=lambda cell: (
            re.fullmatch(r"[\w-]+(?:\.[^\W\d][\w-]+)+", str(cell)) is not None
        ),
        is_harmless=_is_no_name,
        mistaken=lambda table: _mistaken(table, named),
        ignored=Code.ELEMENT_IGNORED,
        is_ragged=True,
        most_rows=MOST_SETS,
        header_missing=f"there is no header row with a column '{CUT_SET}' or 'event 1'",
        example="Name other columns under [cut-sets.columns] in asilkit.toml.",
        surplus_hint="Give every column a heading, and put a cell with several members in quotes.",
    )


def is_level(text: str) -> bool:
    """Whether a cell has a level in letters, since a digit could be anything."""
    return re.fullmatch(r"(?:ASIL[ _-]*)?(?:QM|[A-D])", text, re.IGNORECASE) is not None


def _is_no_name(cell: Cell) -> bool:
    return is_figure(cell) or not is_filled(str(cell))


def _mistaken(table: Table, named: ColumnSettings) -> set[str]:
    def cells(column: str) -> list[Cell]:
        return [row.cell(table.position(column)) for row in table.rows]

    mistaken = set()
    if names_members(named):
        mistaken |= {each for each in MEMBERS if not getattr(named, each, None)}
    elif "events" in table.columns:  # Beside these, a column `cut set` numbers the sets.
        mistaken |= {"cut_set", "further_members"}
    elif "" in cells("cut_set") or "" not in cells("further_members"):
        # Unless each set starts in `cut set`, and some end there, that column may hold their labels.
        mistaken.add("further_members")
    if "order" in table.columns and not any(map(is_figure, cells("order"))):
        mistaken.add("order")
    return mistaken
