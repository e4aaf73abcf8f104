"""Read a table of allocated levels, such as the one that is kept beside a list of cut sets."""

from typing import Any
from unicodedata import normalize

from ...documents.document import Document
from ...files.sheets import TableRow
from ...files.source import SourceFile
from ...files.table import Table, TableKind
from ...files.table_columns import TableColumn, column_key
from ...files.table_numbers import Numbers
from ...files.table_parsing import has_header, parse_table
from ...metamodel.asil import parse_decomposed
from ...metamodel.diagnostics import InputError, Location, located
from ...metamodel.safety import AsilAllocation
from .listing import Listing
from .vocabulary.headings import ALLOCATED_ASIL, FAILURE_MODE, MOST_SETS, RECORD
from .vocabulary.names import unquoted

_KEYS = (column_key(FAILURE_MODE), column_key(ALLOCATED_ASIL))
_LEVELS = TableKind(
    noun="a table of levels",
    columns=[TableColumn(key) for key in _KEYS],
    is_header=lambda found: found.issuperset(_KEYS),
    is_data=lambda texts: len(texts) == len(_KEYS),
    ignored=None,  # The engineer's own rows and columns. A level that is not read fails the check.
    header_missing=f"there is no header row with the columns '{FAILURE_MODE}' and '{ALLOCATED_ASIL}'",
    example=f"A table of levels starts like this: {FAILURE_MODE},{ALLOCATED_ASIL}",
    sheet_hint="Keep the levels on one sheet.",
    surplus_hint="Put a name with a comma in quotes.",
    most_rows=MOST_SETS,
)


def holds_levels(source: SourceFile) -> bool:
    return has_header(source, _LEVELS)


def read_levels(sources: list[SourceFile]) -> Document:
    """Read a table of levels as a model with only failure modes. An empty cell means no level."""
    (source,) = sources
    listing = Listing(sources)
    table = parse_table(source, _LEVELS, listing.log)
    for row in (each for each in table.rows if _comment(each) is None):
        name, level = (table.text(row, key) for key in _KEYS)
        with located(place := table.at(row)):
            if not name:
                raise InputError(f"row {row.number} names no failure mode")
            mode = listing.basic_event(normalize("NFC", unquoted(name)), place)
            if mode.location != place:
                raise InputError(f"'{name}' is there twice (the first is at {mode.location})")
            if level:
                mode.asil, mode.asil_origin = parse_decomposed(level)
    listing.model.asil_allocation = _record(table)
    error = InputError(
        "this is a table of levels, and has no cut sets",
        Location(str(source.path)),
        hint="Give the list of cut sets that it stands beside, or name it with --levels-from.",
    )
    return Document(listing.model, warnings=listing.log.notices(), why_no_hazards=error)


def _comment(row: TableRow) -> str | None:
    """What follows the `#` in a row that has nothing else."""
    first, *others = (str(each) for each in row.cells if each != "")
    return first[1:] if first.startswith("#") and not others else None


def _record(table: Table) -> AsilAllocation | None:
    values: dict[str, Any] = {}
    for row in (*table.title, *table.rows):
        key, _, text = (_comment(row) or "").partition(":")
        if feature := RECORD.get(key.strip().lower()):
            with located(table.at(row)):
                values[feature] = _value(feature, text.strip())
            values.setdefault("source", table.at(row))
    return AsilAllocation(**values) if values else None


def _value(feature: str, text: str) -> object:
    if feature == "cost":
        return Numbers([], is_comma_separated=True).read(text)
    return text.lower() == "yes" if feature in ("proven_optimal", "per_component") else text
