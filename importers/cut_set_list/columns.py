"""Find which columns of a table hold the hazards, their levels and the members of the sets."""

import difflib
import re
from dataclasses import dataclass

from ...files.table import Table, TableKind, column_key
from ...metamodel.codes import Code
from ...metamodel.diagnostics import InputError, suggestion
from ...metamodel.notices import NoticeLog
from ...metamodel.patterns import as_tuple
from .cells import is_number
from .settings import ColumnSettings
from .vocabulary.headings import ASIL, CONDITIONS, CUT_SET, HAZARD, MOST_SETS

_NUMBERED_EVENT = re.compile(r"event_?\d+")
_USUAL = [column_key(each) for each in (HAZARD, ASIL, CUT_SET, CONDITIONS, "event 1")]


@dataclass(frozen=True)
class Columns:
    """The positions of a table's columns, by what they hold."""

    hazard: int | None
    asil: int | None
    cut_set: int | None
    events: list[int]
    conditions: int | None
    group_by: int | None
    are_named: bool
    """Whether the settings say where the members are."""

    @property
    def of_members(self) -> list[int]:
        return [each for each in (self.cut_set, *self.events) if each is not None]


def table_kind(named: ColumnSettings, *, needs_hazards: bool = False) -> TableKind:
    """A table whose members are in the columns that the settings name, or in the usual ones."""

    def has_members(keys: set[str]) -> bool:
        return not keys.isdisjoint(_member_keys(named)) or any(map(_is_usual_member, keys))

    def has_hazards(keys: set[str]) -> bool:
        return not keys.isdisjoint(map(column_key, (named.hazard or HAZARD, named.asil or ASIL)))

    return TableKind(
        noun="a list of cut sets",
        is_header=lambda keys: has_members(keys) and (has_hazards(keys) or not needs_hazards),
        header_missing=f"there is no header row with a column '{CUT_SET}' or 'event 1'",
        example="Name other columns under [cut-sets.columns] in asilkit.toml.",
        sheet_hint="",
        is_data=has_members,
        most_rows=MOST_SETS,
    )


def find_columns(table: Table, named: ColumnSettings, log: NoticeLog) -> Columns:
    keys = list(map(column_key, table.header.cells))

    def all_called(heading: str) -> list[int]:
        if found := [at for at, key in enumerate(keys) if key == column_key(heading)]:
            return found
        raise InputError(
            f"the table has no column '{heading}', which the settings name",
            table.at(table.header),
            hint=suggestion(heading, filter(None, map(str, table.header.cells))),
        )

    def one(heading: str | None, usual: str | None = None) -> int | None:
        if heading is None and (usual is None or column_key(usual) not in keys):
            return None
        first, *others = all_called(heading or str(usual))
        if others:
            raise InputError(
                f"the column '{heading or usual}' is there twice", table.at(table.header)
            )
        return first

    are_named = bool(_member_keys(named))
    if are_named:
        events = [at for heading in as_tuple(named.events) for at in all_called(heading)]
    else:
        events = [at for at, key in enumerate(keys) if _NUMBERED_EVENT.fullmatch(key)]
    columns = Columns(
        hazard=one(named.hazard, HAZARD),
        asil=one(named.asil, ASIL),
        # Beside columns of events, one with this heading numbers the sets.
        cut_set=one(named.cut_set, None if events else CUT_SET),
        events=events,
        conditions=one(named.conditions, CONDITIONS),
        group_by=one(named.group_by),
        are_named=are_named,
    )
    _note_ignored(table, columns, log)
    return columns


def is_level(text: str) -> bool:
    """Whether a cell has a level in letters, since a digit could be anything."""
    return re.fullmatch(r"(?:ASIL[ _-]*)?(?:QM|[A-D])", text, re.IGNORECASE) is not None


def _member_keys(named: ColumnSettings) -> list[str]:
    return [column_key(each) for each in (named.cut_set, *as_tuple(named.events)) if each]


def _is_usual_member(key: str) -> bool:
    return key == column_key(CUT_SET) or _NUMBERED_EVENT.fullmatch(key) is not None


def _note_ignored(table: Table, columns: Columns, log: NoticeLog) -> None:
    used = {columns.hazard, columns.asil, columns.conditions, columns.group_by, *columns.of_members}
    place, width = table.at(table.header), max((len(row.cells) for row in table.rows), default=0)
    for at in (each for each in range(width) if each not in used):
        heading = table.header.text(at)
        texts = {row.text(at) for row in table.rows} - {""}
        name = heading or f"column {at + 1}"
        if _could_matter(column_key(heading), texts, columns):
            lead = "columns are ignored that could hold events or levels"
            log.add(Code.ELEMENT_IGNORED, lead, name, place)
        elif texts:
            log.add(Code.TABLE_ASSUMED, "unknown columns are ignored", name, place)


def _could_matter(key: str, texts: set[str], columns: Columns) -> bool:
    """Whether a column has words, under no heading or nearly a usual one, or has levels."""
    if all(map(is_number, texts)):
        return False
    if columns.asil is None and all(map(is_level, texts)):
        return True
    return not key or bool(difflib.get_close_matches(key, [*_USUAL, "event"], n=1, cutoff=0.7))
