"""The workbook's sheets of goals, hazardous events, mechanisms and assumptions."""

from ...metamodel.diagnostics import abridged
from .goals import GoalAccounts, time_text
from .spreadsheet import Cell, Column, Worksheet
from .verdicts import Tone

_GOAL, _ASIL = Column("Goal", 18), Column("ASIL", 10)
_MOST_NAMED = 200


def goal_sheets(accounts: GoalAccounts) -> list[Worksheet]:
    """The sheets of goals, hazardous events, mechanisms and assumptions, without any empty one."""
    sheets = (each(accounts) for each in (_goals, _events, _mechanisms, _assumptions))
    return [each for each in sheets if each.rows]


def _goals(accounts: GoalAccounts) -> Worksheet:
    columns = [_GOAL, _ASIL, Column("Text", 42), Column("Safe state", 32), Column("FTTI", 10)]
    columns += [Column("Emergency operation", 24), Column("Hazards", 22)]
    columns += [Column("Credits", 12, "#,##0"), Column("With no reason", 18, "#,##0")]
    rows: list[list[Cell]] = [
        [
            each.title,
            "none" if each.goal.asil is None else each.goal.asil,
            each.goal.text,
            each.goal.safe_state,
            time_text(each.goal.ftti),
            time_text(each.goal.emergency_operation),
            ", ".join(hazard.name for hazard in each.goal.hazards) or "NONE: not analysed",
            len(each.credits),
            sum(credit.reason is None for credit in each.credits),
        ]
        for each in accounts.all
    ]
    return Worksheet("Goals", columns, rows)


def _events(accounts: GoalAccounts) -> Worksheet:
    columns = [_GOAL, Column("Hazardous event", 28), Column("Situation", 50)]
    columns += (Column(each, 17) for each in ("Severity", "Exposure", "Controllability"))
    rows: list[list[Cell]] = [
        [each.title, event.name, event.situation, *event.classes, event.asil]
        for each in accounts.all
        for event in each.events
    ]
    return Worksheet("Hazardous events", [*columns, _ASIL], rows)


def _mechanisms(accounts: GoalAccounts) -> Worksheet:
    columns = [_GOAL, Column("Mechanism", 26), Column("Requirement", 16), Column("By", 20), _ASIL]
    columns.append(Column("Covers", 46))
    columns += (Column(each, 13) for each in ("Detection", "Reaction", "FTTI", "Timing"))
    listed = [(each.title, each.goal.ftti, row) for each in accounts.all for row in each.mechanisms]
    listed += (("none", None, row) for row in accounts.idle_mechanisms)
    rows: list[list[Cell]] = [
        [
            goal,
            row.mechanism.name,
            row.mechanism.definition.requirement,
            row.mechanism.by,
            row.mechanism.asil,
            "\n".join(row.covers),
            *row.times,
            time_text(ftti),
            row.timing,
        ]
        for goal, ftti, row in listed
    ]
    tones = {at: Tone.BAD for at, (_, _, row) in enumerate(listed) if row.is_late}
    return Worksheet("Mechanisms", columns, rows, tones)


def _assumptions(accounts: GoalAccounts) -> Worksheet:
    rows: list[list[Cell]] = []
    for each in accounts.all:
        levels = each.assumed_levels.items()
        rows += ([each.title, "Guaranteed from outside the item", *pair] for pair in levels)
        rows += (
            [each.title, "A condition, which takes no level", name] for name in each.conditions
        )
        if each.assumed_logic:
            rows.append([each.title, "Assumed logic", abridged(each.assumed_logic, _MOST_NAMED)])
    return Worksheet(
        "Assumptions", [_GOAL, Column("Assumption", 36), Column("For", 80), _ASIL], rows
    )
