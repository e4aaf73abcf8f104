"""Read a hazard analysis as teams keep it: a table with a row for each hazardous event."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import TypeVar

from ..documents.settings.concept import (
    EventSettings,
    GoalSettings,
    HazardAnalysisColumns,
    HazardAnalysisSettings,
    read_class,
)
from ..files.sheets import TableRow
from ..files.source import SourceFile
from ..files.table import Table, TableKind
from ..files.table_cells import is_absent
from ..files.table_columns import TableColumn
from ..files.table_parsing import parse_table
from ..metamodel.asil import parse_hazard_asil
from ..metamodel.codes import Code
from ..metamodel.concept import WORST_CLASSES
from ..metamodel.diagnostics import InputError, Location
from ..metamodel.notices import NoticeLog
from ..metamodel.patterns import as_tuple
from ..reliability.units import read_seconds, unit_of

T = TypeVar("T")

_HEADINGS = {
    "id": "(?:(?:hazard|hazardous_event|event|he|hz)_)?(?:id|no)",
    "event": "hazard(?:ous_event)?(?:_description)?",
    "situation": "(?:(?:operating|operational|driving)_)?(?:situation|scenario)",
    "severity": "severity(?:_class)?|s",
    "exposure": "(?:probability_of_)?exposure(?:_class)?|e",
    "controllability": "controllability(?:_class)?|c",
    "asil": "(?:resulting_)?asil",
    "goal_id": "(?:safety_goal|goal|sg)_(?:id|no)",
    "goal": "(?:safety_)?goals?(?:_text|_description)?|sg",
    "safe_state": "safe_states?",
    "ftti": "ftti|fault_tolerant_time(?:_interval)?",
}
_TELLING = {*WORST_CLASSES, "event", "goal", "goal_id", "asil"}
_LEADING_ID = re.compile(
    r"(SG[-_ ]?\d[\w.-]*?)(?:(?:\s*[:\u2013\u2014]|\s+-)\s*|\s+|$)(.*)", re.DOTALL
)


def hazard_analysis_kind(named: HazardAnalysisColumns) -> TableKind:
    return TableKind(
        noun="a hazard analysis",
        columns=[
            TableColumn(
                name,
                usual,
                as_tuple(getattr(named, name) or ()),
                has_any_unit=name in WORST_CLASSES,
            )
            for name, usual in _HEADINGS.items()
        ],
        is_header=lambda found: len(found & _TELLING) > 2,
        is_data=lambda texts: not {*WORST_CLASSES, "asil"}.isdisjoint(texts),
        header_missing="there is no header row with three of the columns 'hazardous event', 'severity', 'exposure', 'controllability', 'ASIL' and 'safety goal'",
        example="Start the table with ID,hazardous event,severity,exposure,controllability,goal ID,safety goal.",
        naming_hint="Name the columns under [hazard-analysis.columns] in asilkit.toml.",
        sheet_hint="Name one with `sheet` under [hazard-analysis] in asilkit.toml.",
        surplus_hint="Put text that holds the delimiter in double quotes.",
    )


def read_goal_table(
    source: SourceFile, settings: HazardAnalysisSettings, log: NoticeLog
) -> Iterator[tuple[str, GoalSettings]]:
    """Yield for each row the name and settings of a goal with that row's hazardous event.

    A row that names no goal becomes a goal under its own identifier.
    """
    table = parse_table(source, hazard_analysis_kind(settings.columns), log, settings.sheet)
    if not table.rows:
        raise InputError("the hazard analysis has no rows", table.at(table.header))
    for row in table.rows:
        text, name = partial(_value, table, row, str), None
        event = text("id") or text("event") or table.name_of(row)
        wording = text("goal") or ""
        if match := _LEADING_ID.fullmatch(wording):
            name, wording = match[1], match[2]
        name = text("goal_id") or name or event
        _note_further_goals(name, text("goal") or "", table.at(row), log)
        yield (
            name,
            GoalSettings(
                location=table.at(row),
                text=wording,
                safe_state=text("safe_state") or "",
                ftti=_value(table, row, partial(_seconds, table.heading("ftti")), "ftti"),
                events={event: _event(table, row)},
            ),
        )


def _note_further_goals(name: str, wording: str, place: Location, log: NoticeLog) -> None:
    """Identifiers are told apart by their numbers, since `1` and `SG-01` may name one goal."""

    def numbers(identifier: str) -> list[str]:
        return [each.lstrip("0") for each in re.findall(r"\d+", identifier)]

    for other in re.findall(r"\bSG[-_ ]?\d+(?:[._-]\d+)*", wording):
        if numbers(other) != numbers(name):
            lead = "a row of the hazard analysis names a further goal, for which it does not count (give each goal a row)"
            log.add(Code.TABLE_DOUBTFUL, lead, other, place, f"it counts for {name}")


def _event(table: Table, row: TableRow) -> EventSettings:
    severity, exposure, controllability = (
        _value(table, row, partial(read_class, name), name) for name in WORST_CLASSES
    )
    return EventSettings(
        location=table.at(row),
        description=_value(table, row, str, "event") or "",
        situation=_value(table, row, str, "situation") or "",
        severity=severity,
        exposure=exposure,
        controllability=controllability,
        asil=_value(table, row, parse_hazard_asil, "asil"),
    )


def _value(table: Table, row: TableRow, read: Callable[[str], T], column: str) -> T | None:
    if is_absent(text := table.text(row, column)):
        return None
    with table.within(row, column):
        return read(text)


def _seconds(heading: str, text: str) -> float:
    """Read a time in seconds. Its unit may be in the heading, as in `FTTI (ms)`."""
    unit = re.search(r"[(\[]\s*(?:in\s+)?(\w+)\s*[)\]]", heading)
    return read_seconds(f"{text} {unit[1]}" if unit and unit_of(text) == "" else text)
