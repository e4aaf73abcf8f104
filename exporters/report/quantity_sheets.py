"""The workbook's sheets of common causes, importance and the likeliest cut sets."""

import math
from collections.abc import Iterator
from dataclasses import astuple

from .quantities import Quantities
from .spreadsheet import Cell, Column, Worksheet

MOST_IMPORTANCE_ROWS = 100_000
_HAZARD, _PROBABILITY = (
    Column("Hazard", 32),
    Column("Unavailability at mission time", 32, "0.00E+00"),
)


def quantity_sheets(quantities: Quantities) -> Iterator[Worksheet]:
    if quantities.groups:
        yield _common_causes(quantities)
    if any(each.importance for each in quantities.hazards):
        yield _importance(quantities)
    if any(each.likeliest for each in quantities.hazards):
        yield _likeliest(quantities)


def _common_causes(quantities: Quantities) -> Worksheet:
    groups = {group.name: group for group in quantities.groups}
    columns = [
        Column("Group", 24),
        Column("Model", 22),
        Column("Factors", 20),
        Column("Members", 50),
    ]
    columns += [Column("Joint event", 44), _PROBABILITY]
    columns += [Column("Causes alone", 40), Column("Causes in combination", 40)]
    rows: list[list[Cell]] = [
        [
            group.name,
            group.model,
            group.factors,
            ", ".join(group.members),
            row.failure_mode,
            row.probability,
            ", ".join(row.alone),
            ", ".join(row.in_combination),
        ]
        for row in quantities.joint_events
        for group in [groups[row.component]]
    ]
    return Worksheet("Common causes", columns, rows)


def _importance(quantities: Quantities) -> Worksheet:
    columns = [_HAZARD, Column("Event", 44), _PROBABILITY, Column("Birnbaum", 14, "0.00E+00")]
    columns += [Column("Criticality", 14, "0.00%"), Column("RAW", 12, "0.00E+00")]
    columns.append(Column("RRW", 12, "0.000"))
    most, rows = max(MOST_IMPORTANCE_ROWS // len(quantities.hazards), 1), list[list[Cell]]()
    for each in quantities.hazards:
        rows += (
            [each.title, row.name, row.probability, *map(_measure, astuple(row.measures))]
            for row in each.importance[:most]
        )
        if unlisted := each.importance[most:]:
            rows.append([each.title, f"{len(unlisted):,} less critical events are not shown"])
    return Worksheet("Importance", columns, rows)


def _likeliest(quantities: Quantities) -> Worksheet:
    columns = [_HAZARD, Column("Rank", 10, "0"), Column("Events", 80), _PROBABILITY]
    rows: list[list[Cell]] = [
        [each.hazard.name, rank, ", ".join(cut_set.events), cut_set.probability, cut_set.share]
        for each in quantities.hazards
        for rank, cut_set in enumerate(each.likeliest, 1)
    ]
    return Worksheet("Likeliest cut sets", [*columns, Column("Share", 12, "0.00%")], rows)


def _measure(value: float) -> Cell:
    return value if math.isfinite(value) else "undefined" if math.isnan(value) else "infinite"
