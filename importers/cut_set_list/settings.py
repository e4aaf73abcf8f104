"""The `[cut-sets]` table: what a list of cut sets leaves unsaid."""

from dataclasses import field
from typing import Annotated, ClassVar

from ...documents.settings.section import (
    ONE_SHEET,
    FormatSettings,
    Level,
    ReadBy,
    Section,
    settings_table,
)
from ...metamodel.diagnostics import InputError


def _separator(text: object) -> str:
    if not isinstance(text, str) or not text:
        raise InputError("it must be a text such as ';' or 'AND'")
    return text


@settings_table
class ColumnSettings(Section):
    """The headings of a table that does not have the usual ones."""

    binding = ("hazard", "asil", "cut_set", "events", "conditions", "group_by")

    hazard: str | None = None
    asil: str | None = None
    cut_set: str | None = None
    """The column with all the members of a set in one cell."""
    events: str | tuple[str, ...] = ()
    """The columns with one member in each cell."""
    conditions: str | None = None
    group_by: str | None = None
    """For sets that span several rows: the column with their numbers."""


@settings_table
class CutSetSettings(FormatSettings):
    """How to read the lists, which levels their hazards have, and whether they lack any set."""

    table = "cut-sets"
    binding = ("asil", "separator")
    narrowing: ClassVar = {
        "complete": "The settings state that the list has every cut set.",
        "sheet": ONE_SHEET,
    }

    complete: bool = False
    """Whether the export is complete: truncated neither by order nor by probability."""
    asil: dict[str, Level] = field(default_factory=dict)
    """The ASIL of each hazard, by name or pattern. Of several for one hazard, the highest holds."""
    columns: ColumnSettings = field(default_factory=ColumnSettings)
    separator: Annotated[str, ReadBy(_separator)] | None = None
    """The only separator between the members in a cell."""
    sheet: str | None = None
    """The one sheet of a workbook to read."""
