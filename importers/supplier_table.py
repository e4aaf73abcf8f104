"""Read a supplier's table of failure data: a part's rate, and the share and coverage of each mode."""

import bisect
import itertools
import math
import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from ..documents.settings.hardware import FailureModeData, HardwareSettings, PartSheet
from ..files.sheets import TableRow, workbook_sheets
from ..files.source import SourceFile
from ..files.table import Table
from ..files.table_accounting import note_row, texts_by_column
from ..files.table_cells import Cell, is_absent, is_figure, is_nothing, is_total
from ..files.table_columns import column_key
from ..files.table_numbers import Numbers
from ..files.table_parsing import parse_table
from ..files.text_or_workbook import is_workbook
from ..metamodel.codes import Code
from ..metamodel.diagnostics import InputError, Location
from ..metamodel.notices import NoticeLog
from ..metamodel.safety import FailureMode
from ..reliability.units import read_rate, read_time
from .supplier_columns import OF_WHOLE_PART, supplier_kind

ModeFinder = Callable[[str, str, Location], Iterable[FailureMode]]
"""Finds failure modes by part name and mode name, or raises an error at the given location."""

_FIGURES = ("rate", "share", "coverage", "latent_coverage", "time_to_repair")
_ROUNDING = 0.002
"""How far the shares of a part may be from 100 %, as three times 33.3 % are."""
_ROUNDING_OF_TOTALS = 0.005
_MARKS = dict.fromkeys(
    ("x", "yes", "y", "ja", "true", "1", "\u2713", "\u2714", "alone", "spf", "rf"), True
)
_MARKS |= dict.fromkeys(("", "no", "n", "nein", "false", "0", "with another", "mpf", "safe"), False)
_NO_MECHANISM = re.compile(
    r"\W*(?:(?:none|no|not|nil|tbd|kein\w*|ohne|aucun\w*)(?![\w-])(?!\.?\s?\d).*|n\.a\.?|0|\?)\W*",
    re.IGNORECASE,
)
_UNIT_IN_HEADING = re.compile(r"[(\[]\s*(?:in\s+)?(.+?)\s*[)\]]\s*$|(?<![a-z])(fits?)(?![a-z])|(%)")
_UNIT_IN_CELL = re.compile(r"(.*\d)\s*((?:/|[a-df-z])[a-z/ ^1-]*)", re.IGNORECASE)


@dataclass(frozen=True)
class SupplierRow:
    """A row's values, with the mode's own rate, and the failure modes that it is about."""

    modes: list[FailureMode]
    data: FailureModeData
    disclaimed: list[str]
    """The coverage columns in which the row says that there is no coverage.

    A dash or `n/a` says so. An empty cell does only if the mechanism is given as none.
    """
    violates_alone: bool = False
    """Whether the table marks the mode as one that violates a goal with no second fault."""


def read_supplier_table(
    source: SourceFile, settings: HardwareSettings, find: ModeFinder, log: NoticeLog
) -> list[SupplierRow]:
    kind = supplier_kind(settings.columns)
    table = parse_table(source, kind, log, _sheet_to_read(source, settings.sheet, log))
    return _SupplierReader(table, log).read(find)


def _sheet_to_read(source: SourceFile, wanted: str | None, log: NoticeLog) -> str | None:
    """The sheet that the settings name or, in a supplier's part that lacks it, the one to fill in."""
    if not is_workbook(source):
        return wanted
    with workbook_sheets(source, None) as sheets:
        names = [str(each.name) for each in sheets]
    if wanted in names or PartSheet.FAILURE_DATA not in names:
        return wanted
    for added in (name for name in names if name not in list(PartSheet)):
        lead = "sheets that were added to a supplier's part are ignored"
        log.add(Code.ELEMENT_IGNORED, lead, added, Location(str(source.path)))
    return PartSheet.FAILURE_DATA.value


class _SupplierReader:
    def __init__(self, table: Table, log: NoticeLog) -> None:
        self._table, self._log = table, log
        figures = (self._split(row, column)[0] for row in table.rows for column in _FIGURES)
        self._numbers = Numbers(figures, is_comma_separated=table.delimiter == ",")
        self._in_percent: dict[str, bool] = {}

    def read(self, find: ModeFinder) -> list[SupplierRow]:
        table = self._table
        parts: dict[str, list[TableRow]] = defaultdict(list)
        part, modes = "", {}
        for row in table.rows:
            part = table.text(row, "part") or part  # It may be named once, for the rows below.
            if self._cell(row, "failure_mode") == "":
                self._skip(row)
                continue
            # Names come first, since a misspelt one also upsets the sum of the shares.
            modes[row.number] = list(find(part, table.text(row, "failure_mode"), table.at(row)))
            parts[part].append(row)
        rated = {
            part: list(zip(rows, self._rates(part, rows), strict=True))
            for part, rows in parts.items()
        }
        for row, rate in itertools.chain(*rated.values()):
            if rate is None and table.sheet == PartSheet.FAILURE_DATA:
                lead = "rows of a supplier's part have no rate, so any that the model has is kept"
                note_row(table, row, Code.TABLE_ASSUMED, lead, self._log)
        self._check_totals([[(row, rate or 0) for row, rate in each] for each in rated.values()])
        return [
            SupplierRow(
                modes[row.number],
                self._data(row, rate),
                self._disclaimed(row),
                self._is_marked(row),
            )
            for each in rated.values()
            for row, rate in each
        ]

    def _skip(self, row: TableRow) -> None:
        """Skip a row with no failure mode, objecting unless it is only a part's name or a caption."""
        if any(self._cell(row, each) != "" for each in _FIGURES):
            with self._table.within(row, "failure_mode"):
                raise InputError("the row has figures, but names no failure mode")
        texts = texts_by_column(self._table, row)
        caption = texts.pop("part", "")
        if texts or is_figure(caption) or (caption and is_absent(caption)):
            lead = "rows that name no failure mode are ignored, though they may be the rest of the row above"
            note_row(self._table, row, Code.TABLE_DOUBTFUL, lead, self._log)

    def _check_totals(self, parts: list[list[tuple[TableRow, float]]]) -> None:
        """Warn of each stated total that matches no sum of the rates.

        A total may cover the table, a part, all rows above it, or all rows since the previous total.
        """
        rates = sorted((row.number, rate) for each in parts for row, rate in each)
        running = [0.0, *itertools.accumulate(rate for _, rate in rates)]
        of_part = {
            row.number: total
            for each in parts
            for total in [sum(rate for _, rate in each)]
            for row, _ in each
        }
        earlier, position = 0.0, self._table.position("rate")
        for row in self._table.results:
            if not (any(map(is_total, row.cells)) and is_figure(row.cell(position))):
                continue
            if (
                "%" in row.text(position)
                or (stated := self._quantity(row, "rate", read_rate, "FIT")) is None
            ):
                continue
            above = bisect.bisect(rates, (row.number,))
            beside = (of_part[number] for number, _ in rates[max(above - 1, 0) : above + 1])
            sums = (running[-1], running[above], running[above] - earlier, *beside)
            if not any(math.isclose(stated, each, rel_tol=_ROUNDING_OF_TOTALS) for each in sums):
                lead = "a total differs from the sum of the rates, so a row may be missing or wrong"
                note_row(self._table, row, Code.TABLE_DOUBTFUL, lead, self._log)
            earlier = running[above]

    def _is_marked(self, row: TableRow) -> bool:
        text = self._table.text(row, "violates_alone")
        if (mark := _MARKS.get("" if is_absent(text) else text.lower())) is None:
            with self._table.within(row, "violates_alone"):
                raise InputError(
                    f"'{text[:40]}' is neither yes nor no",
                    hint="Write X or yes, or leave the cell empty.",
                )
        return mark

    def _data(self, row: TableRow, rate: float | None) -> FailureModeData:
        return FailureModeData(
            location=self._table.at(row),
            match=self._table.text(row, "failure_mode"),
            rate=rate,
            coverage=self._share(row, "coverage"),
            latent_coverage=self._share(row, "latent_coverage"),
            mechanism=str(self._cell(row, "mechanism")) or None,
            time_to_repair=self._quantity(row, "time_to_repair", read_time, "h"),
        )

    def _disclaimed(self, row: TableRow) -> list[str]:
        mechanism = self._table.text(row, "mechanism")
        has_none = bool(mechanism) and (
            is_absent(mechanism) or bool(_NO_MECHANISM.fullmatch(mechanism))
        )
        if has_none and self._share(row, "coverage"):
            lead = "rows have a coverage, though they say that there is no mechanism"
            note_row(self._table, row, Code.TABLE_DOUBTFUL, lead, self._log)
        return [
            column
            for column in ("coverage", "latent_coverage")
            if self._cell(row, column) == "" and (has_none or self._table.cell(row, column) != "")
        ]

    def _rates(self, part: str, rows: list[TableRow]) -> list[float | None]:
        """The failure rate of each mode of one part.

        With a column of shares, the table's rate is the whole part's and is split by them. Without one,
        it is each mode's own.
        """
        rates = [self._quantity(row, "rate", read_rate, "FIT") for row in rows]
        place, whose = self._table.at(rows[0]), f"'{part}'" if part else "the table"
        if "share" not in self._table.columns:
            if len(rows) > 1 and column_key(self._table.heading("rate")).startswith(OF_WHOLE_PART):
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
                with self._table.within(row, "share"):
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
            self._in_percent[column] = self._unit(column).endswith(("%", "percent")) or any(
                (self._bare(each, column) or 0) > 1 for each in self._table.rows
            )
        in_percent, bare = self._in_percent[column], self._bare(row, column)
        with self._table.within(row, column):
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
        with self._table.within(row, column):
            return self._numbers.read(cell)

    def _quantity(
        self, row: TableRow, column: str, read: Callable[[str], float], usual: str
    ) -> float | None:
        cell, unit = self._split(row, column)
        if cell == "":
            return None
        with self._table.within(row, column):
            if "%" in str(cell):
                raise InputError(f"'{cell}' is a share, which does not belong here")
            number = self._numbers.read(cell)
            if not (unit := unit or self._unit(column)):
                raise InputError(
                    f"{number:g} has no unit",
                    hint=f"Put it in the heading, as in '{self._table.heading(column)} ({usual})'.",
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
        cell = self._table.cell(row, column)
        return "" if (is_absent(cell) if column in _FIGURES else is_nothing(cell)) else cell

    def _unit(self, column: str) -> str:
        matches = _UNIT_IN_HEADING.finditer(self._table.heading(column)[:200].lower())
        return next((match[match.lastindex or 0] for match in reversed(list(matches))), "")
