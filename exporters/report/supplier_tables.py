"""A supplier's part as tables, which its page and its workbook share."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...documents.settings.hardware import PartSheet
from ...metamodel.safety import Asil
from .spreadsheet import Cell, Column, Worksheet
from .supplier_part import PartDuty, PartGoal, PartStatement, SupplierPart
from .verdicts import Tone

_PART, _ASIL, _GOALS = Column("Component", 24), Column("ASIL", 12), Column("Goals", 22)
_LEADS = {
    PartSheet.GOALS: "The goals of the item that this part bears on, each with its fault tolerant time interval (FTTI).",
    PartSheet.LEVELS: "Develop against each failure mode to its level. B(D) is ASIL B as a share of a goal of ASIL D, its origin.",
    PartSheet.REQUIREMENTS: "The identifiers are those of the whole item's requirements.",
    PartSheet.MECHANISMS: "The mechanisms that this part must provide.",
    PartSheet.INPUTS: "What may arrive, and what it may lead to. The levels of the failure modes and outputs say how surely any other effect must be prevented.",
    PartSheet.OUTPUTS: "What may leave. A deviation's level is the least that its own causes add up to. It does not replace their levels, which can be higher.",
    PartSheet.ASSUMPTIONS: "What else the analysis takes to be true of this part. Tell the sender if any of it is not.",
    PartSheet.DUTIES: "The levels hold only if these duties are met. Independent failures have no common cause, and do not cause each other. Agree with the sender on the evidence.",
    PartSheet.FAILURE_DATA: "Fill this in, in the workbook, and send that back. Give each failure mode its own rate. Leave empty what you do not know, and put a dash where there is no coverage. Report any failure mode that is missing.",
}


class PartTable(NamedTuple):
    sheet: Worksheet
    lead: str
    """How to read it."""


def part_tables(part: SupplierPart) -> list[PartTable]:
    """The tables that have rows."""
    return [PartTable(each, _LEADS[PartSheet(each.name)]) for each in _sheets(part) if each.rows]


def duty_text(duty: PartDuty) -> str:
    if duty.partner == duty.component:
        return f"Each failure mode of {duty.component} {duty.kind} its others."
    modes = f" ({', '.join(duty.failure_modes)})" if duty.failure_modes else ""
    return f"{duty.component}{modes} {duty.kind} {duty.partner or 'components outside this part'}."


def _sheets(part: SupplierPart) -> Iterator[Worksheet]:
    yield Worksheet(
        PartSheet.GOALS,
        [
            Column("Goal", 22),
            _ASIL,
            Column("Text", 50),
            Column("Safe state", 40),
            Column("FTTI", 12),
        ],
        [
            [each.id, _level(each.asil), each.text, each.safe_state, each.ftti]
            for each in part.goals
        ],
    )
    columns = [
        _PART,
        Column("Failure mode", 28),
        _ASIL,
        Column("Origin", 12),
        Column("Notation", 14),
    ]
    rows: list[list[Cell]] = [
        [
            each.component,
            each.failure_mode,
            _level(each.asil),
            each.origin,
            each.notation,
            each.description,
        ]
        for each in part.levels
    ]
    yield Worksheet(PartSheet.LEVELS, [*columns, Column("Description", 50)], rows)
    columns = [Column("ID", 32), _ASIL, Column("Requirement", 80), _GOALS]
    rows = [[each.id, _level(each.asil), each.text, _ids(each.goals)] for each in part.requirements]
    yield Worksheet(PartSheet.REQUIREMENTS, columns, rows)
    yield _mechanisms(part)
    yield _statements(PartSheet.INPUTS, "Deviation", "This part", part.inputs)
    yield _statements(PartSheet.OUTPUTS, "Deviation", "This part", part.outputs)
    yield _statements(PartSheet.ASSUMPTIONS, "Subject", "Assumption", part.assumptions)
    rows = [
        [duty_text(each), _ids(each.goals), "open" if each.is_open else "on record"]
        for each in part.duties
    ]
    yield Worksheet(PartSheet.DUTIES, [Column("Duty", 100), _GOALS, Column("Evidence", 14)], rows)
    yield _failure_data(part)


def _mechanisms(part: SupplierPart) -> Worksheet:
    columns = [Column("ID", 16), _ASIL, Column("Requirement", 70)]
    columns += [Column("Detection", 14), Column("Reaction", 14), _GOALS]
    rows: list[list[Cell]] = [
        [
            each.id,
            _level(each.asil),
            each.text + "\nThese times are TOO SLOW for a goal." * each.is_too_slow,
            each.detection_time,
            each.reaction_time,
            _ids(each.goals),
        ]
        for each in part.mechanisms
    ]
    tones = {at: Tone.BAD for at, each in enumerate(part.mechanisms) if each.is_too_slow}
    return Worksheet(PartSheet.MECHANISMS, columns, rows, tones)


def _statements(name: str, subject: str, kind: str, listed: list[PartStatement]) -> Worksheet:
    columns = [Column(subject, 34), Column(kind, 22), Column("Meaning", 80)]
    rows: list[list[Cell]] = [[each.subject, each.kind, each.text] for each in listed]
    if any(each.asil is not None for each in listed):
        columns += [_ASIL, Column("Notation", 14)]
        rows = [[*row, each.asil, each.notation] for row, each in zip(rows, listed, strict=True)]
    return Worksheet(name, columns, rows)


def _failure_data(part: SupplierPart) -> Worksheet:
    """The form, with the headings that `[hardware] table` reads.

    It is blank, since the figures that the model has now may be those of a competitor.
    """
    figures = (
        "Rate (FIT)",
        "Coverage (%)",
        "Latent coverage (%)",
        "Mechanism",
        "Time to repair (h)",
    )
    columns = [_PART, Column("Failure mode", 28), *(Column(each, 22) for each in figures)]
    rows = [[each.component, each.failure_mode] for each in part.levels if each.takes_rate]
    return Worksheet(PartSheet.FAILURE_DATA, [*columns, Column("Comment", 30)], rows)


def _level(level: Asil | None) -> Cell:
    return "none yet" if level is None else level


def _ids(goals: Iterable[PartGoal]) -> str:
    return ", ".join(each.id for each in goals)
