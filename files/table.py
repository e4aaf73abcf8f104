"""A table that has been found in a file, and what a kind of table declares about itself.

`table_parsing` finds the table, and `table_accounting` sees to it that no cell is lost in silence.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from ..metamodel.codes import Code
from ..metamodel.diagnostics import InputError, Location, located
from .sheets import TableRow
from .source import SourceFile
from .table_cells import Cell, Unreadable, is_error, is_figure
from .table_columns import TableColumn


@dataclass(frozen=True)
class Table:
    """A header, and the rows below it that are not blank, units or results.

    A row of units is joined to the headings, as in `Reliability (%)`.
    """

    source: SourceFile
    header: TableRow
    rows: list[TableRow]
    delimiter: str | None
    """The character between cells; None in a workbook."""
    sheet: str | None = None
    title: Sequence[TableRow] = ()
    """The rows above the header."""
    results: Sequence[TableRow] = ()
    """The rows with totals and the like, wherever they stand below the header."""
    columns: Mapping[str, list[int]] = field(default_factory=dict)
    """The positions of the declared columns that it has, by their names."""

    def position(self, column: str) -> int | None:
        return self.columns[column][0] if column in self.columns else None

    def heading(self, column: str) -> str:
        return self.header.text(self.position(column))

    def cell(self, row: TableRow, column: str) -> Cell:
        """A row's cell in a column; empty if there is no such column. A formula with no value is refused."""
        return row.cell(self._readable(row, self.position(column)))

    def text(self, row: TableRow, column: str) -> str:
        positions = self.columns.get(column)
        return row.text(self._readable(row, positions[0])) if positions else ""

    def texts(self, row: TableRow, column: str) -> list[str]:
        """The texts of a row in a column that the table may have several times."""
        return [row.text(self._readable(row, at)) for at in self.columns.get(column, ())]

    def at(self, row: TableRow) -> Location:
        return Location(str(self.source.path), row.number)

    def name_of(self, row: TableRow, column: str | None = None) -> str:
        name = f"row {row.number}" + (f" of sheet '{self.sheet}'" if self.sheet else "")
        return f"{name}, column '{self.heading(column) or column}'" if column else name

    def within(self, row: TableRow, column: str | None = None) -> located:
        """Give errors the place of a row or a cell."""
        return located(self.at(row), self.name_of(row, column))

    def _readable(self, row: TableRow, position: int | None) -> int | None:
        cell = row.cell(position)
        if isinstance(cell, Unreadable):
            cause = str(cell)
        elif cell and isinstance(cell, str) and is_error(cell):
            cause = f"'{cell}' is a spreadsheet formula's error value"
        else:
            return position
        place = f"{self.name_of(row)}, column '{self.header.text(position)}'"
        raise InputError(f"{place}: {cause}", self.at(row))


@dataclass(frozen=True, kw_only=True)
class TableKind:
    """What a reader looks for in a file, with the words for what it finds instead."""

    noun: str
    columns: Sequence[TableColumn]
    is_header: Callable[[set[str]], bool]
    """Whether a row is the header, given the names of the columns whose headings it has."""
    is_data: Callable[[dict[str, str]], bool] = bool
    """Whether a row must be read though it looks like units or results, given its texts by column."""
    is_like_data: Callable[[Cell], bool] = is_figure
    """Whether a cell in a column of prose may have slipped there from one that is read."""
    is_harmless: Callable[[Cell], bool] = lambda _: False
    """Whether a cell in an unknown column cannot be what is read."""
    mistaken: Callable[[Table], set[str]] = lambda _: set()
    """The columns whose cells show that they are not what their heading usually means."""
    ignored: Code | None = Code.COLUMN_IGNORED
    """The notice code for cells that are not read. With None, all else in the file counts as prose."""
    is_positional: bool = False
    """Whether every cell is read by its position, and the header only marks the kind."""
    is_ragged: bool = False
    """Whether rows differ in length by their nature."""
    most_rows: int | None = None
    """The limit on rows, in place of the usual one."""
    header_missing: str = ""
    example: str = ""
    naming_hint: str = ""
    """How to say which column is which."""
    sheet_hint: str = ""
    surplus_hint: str | None = None
    """The hint for refusing a text row that is longer than the header. With None, such rows are allowed."""
