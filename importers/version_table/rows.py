"""Read modules and their candidate versions from a table with a row for each version."""

import unicodedata
from dataclasses import dataclass, field
from typing import Any

from ...files.sheets import TableRow
from ...files.table import Table, TableKind
from ...files.table_columns import TableColumn
from ...files.table_numbers import Numbers
from ...metamodel.codes import Code
from ...metamodel.diagnostics import InputError, Location, abridged
from ...metamodel.literals import parse_literal
from ...metamodel.notices import NoticeLog
from ...metamodel.safety import Alternative, BoughtVersion, BuiltVersion, SchemeKind, Version
from ...reliability.versions import checked
from .vocabulary import KEY_COLUMNS

_OF_MODULE = ("component", "failure_mode", "scheme")
_OF_ANY_VERSION = ("kloc", "effort_factor", "error")
_OF_BOUGHT = ("reliability", "failure_probability", "cost", "delivery_time")
_NEEDED_TO_BUILD = ("test_failure_probability", "development_time", "unit_cost")
_OF_BUILT = (*_NEEDED_TO_BUILD, "test_duration", "tests")
_FIGURES = (*_OF_ANY_VERSION, *_OF_BOUGHT, *_OF_BUILT)
_IN_ANY_UNIT = (
    "kloc",
    "effort_factor",
    "error",
    "cost",
    "delivery_time",
    "development_time",
    "unit_cost",
    "test_duration",
)
VERSIONS = TableKind(
    noun="a table of versions",
    columns=[
        TableColumn(name, has_any_unit=name in _IN_ANY_UNIT)
        for name in (*KEY_COLUMNS, "alternative", *_OF_MODULE, *_FIGURES)
    ],
    is_header=lambda found: found.issuperset(KEY_COLUMNS),
    is_data=lambda texts: texts.keys() >= set(KEY_COLUMNS),
    header_missing="there is no header row with the columns 'module' and 'version', nor that of a list of cut sets",
    example="A table of versions starts like this: module,version,reliability,cost. A list of cut sets starts with hazard,asil,cut set, unless [cut-sets.columns] in asilkit.toml names its columns.",
    sheet_hint="Name one with `sheet` under [selection] in asilkit.toml.",
    surplus_hint="Give every column a heading. With decimal commas, separate the cells by semicolons.",
)


@dataclass(frozen=True)
class Given:
    """A text, with the place to name if it turns out to be wrong."""

    text: str
    location: Location | None
    place: str


@dataclass
class TabledModule:
    name: Given
    alternatives: dict[str, Alternative] = field(default_factory=dict)
    columns: dict[str, Given] = field(default_factory=dict)
    """What its rows say of the module as a whole."""


def read_modules(table: Table, log: NoticeLog) -> list[TabledModule]:
    return _RowReader(table, log).read()


class _RowReader:
    def __init__(self, table: Table, log: NoticeLog) -> None:
        self._table, self._log = table, log
        self._numbers = Numbers(
            (
                self._table.cell(row, key)
                for row in table.rows
                for key in _FIGURES
                if key != "tests"
            ),
            is_comma_separated=table.delimiter == ",",
        )
        self._rows_of_versions: dict[tuple[str, str], int] = {}
        # Modified dual programming trades error against reliability, and needs no costs.
        self._is_about_errors_alone = (
            "error" in self._table.columns and "cost" not in self._table.columns
        )
        if self._is_about_errors_alone:
            self._warn("there is no column 'cost', so bought versions cost nothing", table.header)

    def read(self) -> list[TabledModule]:
        modules: dict[str, TabledModule] = {}
        module, continued = None, []
        for row in self._table.rows:
            if self._table.cell(row, "module") == "" and module:  # As under a merged cell.
                continued.append(row)
            else:
                name = self._given(row, "module")
                module = modules.setdefault(_folded(name.text), TabledModule(name))
                if module.name.text != name.text:
                    raise InputError(
                        f"{name.place}: '{name.text}' is spelt '{module.name.text}' in {module.name.place}",
                        name.location,
                        hint="Spell one module alike in all its rows, and give two modules names that differ more.",
                    )
            self._read_row(row, module)
        if continued:
            rows = abridged([str(row.number) for row in continued])
            self._warn(f"rows with no module belong to the module above: {rows}", continued[0])
        return list(modules.values())

    def _read_row(self, row: TableRow, module: TabledModule) -> None:
        name = self._given(row, "version").text
        first = self._rows_of_versions.setdefault((module.name.text, name), row.number)
        if first != row.number:
            with self._table.within(row, "version"):
                raise InputError(
                    f"module '{module.name.text}' has the version '{name}' twice (the first is in row {first})"
                )
        for key in filter(lambda key: self._table.cell(row, key) != "", _OF_MODULE):
            given = self._given(row, key)
            earlier = module.columns.setdefault(key, given)
            with self._table.within(row, key):
                if key == "scheme":
                    parse_literal(SchemeKind, given.text)
                if earlier.text != given.text:
                    raise InputError(
                        f"'{given.text}' contradicts '{earlier.text}' in {earlier.place}"
                    )
        place = (
            self._given(row, "alternative").text
            if self._table.cell(row, "alternative") != ""
            else name
        )
        if place not in module.alternatives:
            module.alternatives[place] = Alternative(name=place, source=self._table.at(row))
        module.alternatives[place].versions.append(self._version(row, name))

    def _version(self, row: TableRow, name: str) -> Version:
        figures = {
            key: self._figure(row, key) for key in _FIGURES if self._table.cell(row, key) != ""
        }
        built_by = next(filter(figures.__contains__, _OF_BUILT), None)
        certainty = "failure_probability" if "failure_probability" in figures else "reliability"
        needed: tuple[str, ...] = _NEEDED_TO_BUILD if built_by else (certainty, "cost")
        if self._is_about_errors_alone and not built_by:
            needed, figures["cost"] = (certainty,), 0.0
        excluded = _OF_BOUGHT if built_by else {"reliability"} - {certainty}
        for key in filter(figures.__contains__, excluded):
            source = f"'{built_by or certainty}'"
            if built_by:
                source += " and the other figures of a version that is built"
            with self._table.within(row, key):
                raise InputError(f"it must be empty, since it follows from {source}")
        for key in needed:
            self._given(row, key)
        kind = BuiltVersion if built_by else BoughtVersion
        return kind(name=name, source=self._table.at(row), **figures)

    def _figure(self, row: TableRow, key: str) -> Any:
        cell, heading = self._table.cell(row, key), self._table.heading(key)
        with self._table.within(row, key):
            if key == "tests":
                return [checked("number of tests", n) for n in self._numbers.read_counts(cell)]
            figure = checked(key, self._numbers.read(cell, in_percent="%" in heading))
            if (
                key == "reliability"
                and "%" in heading
                and "%" not in str(cell)
                and 0 < figure < 0.01
            ):
                raise InputError(
                    f"'{cell}' is ambiguous: under this heading it is less than 1%",
                    hint="Write the cell with its percent sign, or take the sign out of the heading.",
                )
            return figure

    def _given(self, row: TableRow, key: str) -> Given:
        if not (text := self._table.text(row, key)):
            with self._table.within(row, key):
                has_column = key in self._table.columns
                raise InputError("the cell is empty" if has_column else "there is no such column")
        return Given(text, self._table.at(row), self._table.name_of(row, key))

    def _warn(self, message: str, row: TableRow) -> None:
        self._log.say(Code.TABLE_ASSUMED, message, self._table.at(row))


def _folded(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())
