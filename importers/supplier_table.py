"""Read a supplier's table of failure data: a part's rate, and the share and coverage of each mode."""

import math
import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager
from dataclasses import dataclass

from ..documents.settings.hardware import FailureModeData, HardwareSettings, SupplierColumns
from ..files.sheets import Cell, TableRow
from ..files.source import SourceFile
from ..files.table import Table, TableKind, column_key, parse_table
from ..files.table_margins import is_nothing
from ..files.table_numbers import Numbers
from ..metamodel.codes import Code
from ..metamodel.diagnostics import InputError, Location, located, suggestion
from ..metamodel.notices import NoticeLog
from ..metamodel.safety import FailureMode
from ..reliability.units import read_rate, read_time

ModeFinder = Callable[[str, str, Location], Iterable[FailureMode]]
"""From a part's name and a mode's. It raises an error at that place if the model has neither."""

_OF_WHOLE_PART = ("part_rate", "part_fit", "part_failure_rate", "component_rate", "total_fit")
_HEADINGS = {
    "part": ("part", "component", "element", "part_name", "component_name"),
    "failure_mode": ("failure_mode", "mode"),
    "rate": ("rate", "failure_rate", "fit", "fit_rate", "lambda", "λ", *_OF_WHOLE_PART),
    "share": ("share", "mode_share", "distribution", "failure_mode_distribution", "fmd"),
    "coverage": ("coverage", "diagnostic_coverage", "dc"),
    "latent_coverage": ("latent_coverage", "latent_fault_coverage", "latent_dc", "dc_latent"),
    "mechanism": ("mechanism", "safety_mechanism"),
    "time_to_repair": ("time_to_repair", "repair_time", "mttr"),
}
_PROSE = {"id", "no", "description", "effect", "comment", "comments", "note", "notes", "source"}
_FIGURES = ("rate", "share", "coverage", "latent_coverage", "time_to_repair")
_ROUNDING = 0.002
"""By which the shares of a part may miss 100 %, as three times 33.3 % do."""
_UNIT_IN_HEADING = re.compile(r"[(\[]\s*(?:in\s+)?(.+?)\s*[)\]]\s*$|(?<![a-z])(fits?)(?![a-z])|(%)")
_UNIT_IN_CELL = re.compile(r"(.*\d)\s*((?:/|[a-df-z])[a-z/ ^1-]*)", re.IGNORECASE)


@dataclass(frozen=True)
class SupplierRow:
    """A row's values, with the mode's own rate, and the failure modes that it is about."""

    modes: list[FailureMode]
    data: FailureModeData
    disclaimed: list[str]
    """The coverages whose cell has a dash or `n/a`, which unlike an empty one says that there is none."""
    violates_alone: bool = False


def read_supplier_table(
    source: SourceFile, settings: HardwareSettings, find: ModeFinder, log: NoticeLog
) -> list[SupplierRow]:
    meanings = _meanings(settings.columns)

    def columns_in(keys: set[str]) -> set[str]:
        return {meanings[key] for key in keys if key in meanings}

    kind = TableKind(
        noun="a table of failure data",
        is_header=lambda keys: "failure_mode" in columns_in(keys) and len(columns_in(keys)) > 1,
        header_missing="there is no header row with the column 'failure mode' and another known one",
        example="Start the table with part,failure mode,rate (FIT),share,coverage, or name its headings under [hardware.columns] in asilkit.toml.",
        sheet_hint="Name one with `sheet` under [hardware] in asilkit.toml.",
        is_data=lambda filled: columns_in(filled) >= {"part", "failure_mode"},
    )
    table = parse_table(source, kind, log, settings.sheet)
    return _SupplierReader(table, _find_columns(table, settings.columns, log)).read(find)


def _meanings(named: SupplierColumns) -> dict[str, str]:
    """The column that each heading stands for. One that the settings name has no other heading."""
    usual = {
        spelling: column
        for column, headings in _HEADINGS.items()
        if not getattr(named, column)
        for heading in headings
        for spelling in (heading, *([f"{heading}_fit", f"{heading}_in_fit"] * (column == "rate")))
    }
    return usual | {column_key(own): each for each in _HEADINGS if (own := getattr(named, each))}


def _find_columns(table: Table, named: SupplierColumns, log: NoticeLog) -> dict[str, int]:
    header, meanings, place = table.header, _meanings(named), table.at(table.header)
    columns, ignored = dict[str, int](), []
    for index, heading in enumerate(header.cells):
        column = meanings.get(key := column_key(heading))
        if column is not None and _is_namesake(str(heading), getattr(named, column), header):
            column = None
        if column is None:
            if key not in _PROSE and any(row.cell(index) != "" for row in table.rows):
                ignored.append(str(heading) or f"column {index + 1}")
        elif columns.setdefault(column, index) != index:
            raise InputError(
                f"the columns '{header.cell(columns[column])}' and '{heading}' could both be the {column.replace('_', ' ')}",
                place,
                hint="Name the right one under [hardware.columns] in asilkit.toml.",
            )
    for column in _HEADINGS:
        if (own := getattr(named, column)) and column not in columns:
            hint = suggestion(own, map(str, header.cells))
            raise InputError(f"there is no column '{own}'", place, hint=hint)
    if any(len(row.cells) > len(header.cells) for row in table.rows):
        ignored.append("those with no heading")
    if ignored:
        lead = "columns are ignored, unless [hardware.columns] names them"
        log.add_all(Code.COLUMN_IGNORED, lead, ignored, place)
    return columns


def _is_namesake(heading: str, named: str | None, header: TableRow) -> bool:
    """Whether the settings mean another column, which differs only by what it has in brackets."""
    return named is not None and named != heading and named in header.cells


class _SupplierReader:
    def __init__(self, table: Table, columns: dict[str, int]) -> None:
        self._table, self._columns = table, columns
        figures = (self._split(row, column)[0] for row in table.rows for column in _FIGURES)
        self._numbers = Numbers(figures, is_comma_separated=table.delimiter == ",")
        self._in_percent: dict[str, bool] = {}

    def read(self, find: ModeFinder) -> list[SupplierRow]:
        parts: dict[str, list[TableRow]] = defaultdict(list)
        part, modes = "", {}
        for row in self._table.rows:
            hint = "With decimal commas, separate the cells by semicolons."
            self._table.refuse_surplus_cells(row, hint)
            # A part is named once where its cells are merged.
            part = row.text(self._columns.get("part")) or part
            if self._cell(row, "failure_mode") != "":
                # Names come first, since a misspelt one also upsets the sum of the shares.
                name = row.text(self._columns["failure_mode"])
                modes[row.number] = list(find(part, name, self._table.at(row)))
                parts[part].append(row)
            elif any(self._cell(row, each) != "" for each in _FIGURES):
                with self._at(row, "failure_mode"):
                    raise InputError("the row has figures, but names no failure mode")
        return [
            SupplierRow(modes[row.number], self._data(row, rate), self._disclaimed(row))
            for part, rows in parts.items()
            for row, rate in zip(rows, self._rates(part, rows), strict=True)
        ]

    def _data(self, row: TableRow, rate: float | None) -> FailureModeData:
        return FailureModeData(
            location=self._table.at(row),
            match=row.text(self._columns["failure_mode"]),
            rate=rate,
            coverage=self._share(row, "coverage"),
            latent_coverage=self._share(row, "latent_coverage"),
            mechanism=str(self._cell(row, "mechanism")) or None,
            time_to_repair=self._quantity(row, "time_to_repair", read_time, "h"),
        )

    def _disclaimed(self, row: TableRow) -> list[str]:
        return [
            column
            for column in ("coverage", "latent_coverage")
            if self._cell(row, column) == "" and row.cell(self._columns.get(column)) != ""
        ]

    def _rates(self, part: str, rows: list[TableRow]) -> list[float | None]:
        """With shares, the rate is the whole part's. Without them, it is each mode's own."""
        rates = [self._quantity(row, "rate", read_rate, "FIT") for row in rows]
        place, whose = self._table.at(rows[0]), f"'{part}'" if part else "the table"
        if "share" not in self._columns:
            if len(rows) > 1 and column_key(self._heading("rate")).startswith(_OF_WHOLE_PART):
                raise InputError(f"{whose} has one rate, and no column 'share' divides it", place)
            return rates
        given = [rate for rate in rates if rate is not None]
        if not given:
            raise InputError(f"{whose} has shares, but no rate to divide", place)
        for row, rate in zip(rows, rates, strict=True):
            if rate is not None and not math.isclose(rate, given[0]):
                raise InputError(
                    f"{whose} has two different rates",
                    self._table.at(row),
                    hint="Beside a column of shares, the rate is that of the whole part.",
                )
        shares = []
        for row in rows:
            if (share := self._share(row, "share")) is None:
                with self._at(row, "share"):
                    raise InputError("the share is missing")
            shares.append(share)
        if abs((total := math.fsum(shares)) - 1) > _ROUNDING:
            raise InputError(
                f"the shares of {whose} add up to {total * 100:.6g} %, not 100 %",
                place,
                hint="List every failure mode of the part, the harmless ones too.",
            )
        return [given[0] * share / total for share in shares]

    def _share(self, row: TableRow, column: str) -> float | None:
        if (cell := self._cell(row, column)) == "":
            return None
        if column not in self._in_percent:
            self._in_percent[column] = self._unit(column) in ("%", "percent") or any(
                (self._bare(each, column) or 0) > 1 for each in self._table.rows
            )
        in_percent, bare = self._in_percent[column], self._bare(row, column)
        with self._at(row, column):
            # Shares must add up, which shows a wrong reading. Nothing shows that of a coverage.
            if in_percent and column != "share" and bare and 0 < bare <= 1:
                raise InputError(
                    f"{bare:g} in a column of percentages could be {bare:g} % or {bare * 100:g} %",
                    hint="Write it with a per cent sign.",
                )
            share = self._numbers.read(cell, in_percent)
            if not 0 <= share <= 1:
                raise InputError(f"'{cell}' is not between 0 and 100 %")
        return share

    def _bare(self, row: TableRow, column: str) -> float | None:
        """A cell's number, unless it has a per cent sign."""
        cell = self._cell(row, column)
        if cell == "" or "%" in unicodedata.normalize("NFKC", str(cell)):
            return None
        with self._at(row, column):
            return self._numbers.read(cell)

    def _quantity(
        self, row: TableRow, column: str, read: Callable[[str], float], usual: str
    ) -> float | None:
        cell, unit = self._split(row, column)
        if cell == "":
            return None
        with self._at(row, column):
            if "%" in str(cell):
                raise InputError(f"'{cell}' is a share, which does not belong here")
            number = self._numbers.read(cell)
            if not (unit := unit or self._unit(column)):
                raise InputError(
                    f"{number:g} has no unit",
                    hint=f"Put it in the heading, as in '{self._heading(column)} ({usual})'.",
                )
            if number < 0:
                raise InputError(f"{number:g} is negative")
            # A heading may give a multiple, as in 1e-9/h.
            return number * read(unit) if unit[0].isdigit() else read(f"{number!r} {unit}")

    def _split(self, row: TableRow, column: str) -> tuple[Cell, str]:
        """A cell's number, and the unit that follows it."""
        cell = self._cell(row, column)
        match = _UNIT_IN_CELL.fullmatch(cell[:100]) if isinstance(cell, str) else None
        return (match[1], match[2]) if match else (cell, "")

    def _cell(self, row: TableRow, column: str) -> Cell:
        cell = row.cell(self._columns.get(column))
        is_absent = is_nothing(cell) or (column in _FIGURES and str(cell).lower() in ("n/a", "na"))
        return "" if is_absent else cell

    def _heading(self, column: str) -> str:
        return self._table.header.text(self._columns.get(column))

    def _unit(self, column: str) -> str:
        matches = _UNIT_IN_HEADING.finditer(self._heading(column)[:200].lower())
        return next((match[match.lastindex or 0] for match in reversed(list(matches))), "")

    def _at(self, row: TableRow, column: str) -> AbstractContextManager[None]:
        place = f"{self._table.name_of(row)}, column '{self._heading(column)}'"
        return located(self._table.at(row), place)
