"""Write a supplier's part as a page, a workbook or ReqIF. Nothing here can reach the model."""

import dataclasses
from collections.abc import Iterable

from ...documents.settings.hardware import PartSheet
from ...metamodel.diagnostics import printable
from ...metamodel.safety import Asil
from .provenance import LIMITS, tool
from .reqif import ReqifWriter
from .requirements import (
    GOAL,
    MECHANISM,
    REQUIREMENT,
    TOO_SLOW,
    SpecObject,
    Values,
    chapter,
    verdict_text,
)
from .spreadsheet import Cell, Column, Worksheet, spreadsheet
from .supplier_part import PartGoal, PartRequirement, PartStatement, SupplierPart
from .supplier_tables import duty_text, part_tables
from .templating import render


def _page(part: SupplierPart) -> bytes:
    return render(
        "supplier.html",
        printable,
        part=part,
        title=part.title,
        verdicts=part.verdicts,
        tables=part_tables(part),
        limits=LIMITS,
    )


def _workbook(part: SupplierPart) -> bytes:
    title, tables = part.title, part_tables(part)
    rows: list[list[Cell]] = [[each.headline, each.detail] for each in part.verdicts]
    rows += [["Supplier's part", part.component], ["Item", title.item]]
    rows += [["Document", title.document], ["Revision", title.revision]]
    rows += ([f'The sheet "{sheet.name}"', lead] for sheet, lead in tables)
    rows += [["Limits", LIMITS], ["Made by", tool()]]
    tones = {at: each.tone for at, each in enumerate(part.verdicts)}
    columns = [Column("Subject", 52), Column("Result", 90)]
    sheets = [Worksheet(PartSheet.SUMMARY, columns, rows, tones), *(each.sheet for each in tables)]
    return spreadsheet(sheets, printable, f"{part.component} · {title}")


def _reqif(part: SupplierPart) -> bytes:
    statements = {
        PartSheet.INPUTS: part.inputs,
        PartSheet.OUTPUTS: part.outputs,
        PartSheet.ASSUMPTIONS: part.assumptions,
    }
    contents = {
        PartSheet.GOALS: list(map(_goal, part.goals)),
        PartSheet.MECHANISMS: [_requirement(MECHANISM, each, part) for each in part.mechanisms],
        PartSheet.REQUIREMENTS: [
            _requirement(REQUIREMENT, each, part) for each in part.requirements
        ],
        **{name: _statements(name, listed, part) for name, listed in statements.items()},
        PartSheet.DUTIES: _duties(part),
    }
    chapters = [chapter("Verdict", [], verdict_text(part.verdicts))]
    chapters += (chapter(name.value, objects) for name, objects in contents.items() if objects)
    # The headings are the excerpt's own, so that importing it overwrites no other's verdict.
    chapters = [dataclasses.replace(each, key=f"{each.key}: {part.component}") for each in chapters]
    title = printable(f"{part.title.item}: requirements for {part.component}")
    return ReqifWriter(part.identity, printable, part.component).file(title, chapters)


def _goal(goal: PartGoal) -> SpecObject:
    values = _named(goal.id, goal.id, goal.text, goal.asil)
    return SpecObject(GOAL, goal.key, values | {"Safe state": goal.safe_state, "FTTI": goal.ftti})


def _requirement(kind: str, stated: PartRequirement, part: SupplierPart) -> SpecObject:
    values = _named(stated.id, stated.name, stated.text, stated.asil) | {
        "ASIL origin": stated.origin,
        "ASIL notation": stated.notation,
        "Requirement ID": stated.own_id,
        "Component": stated.component,
        "Detection time": stated.detection_time,
        "Reaction time": stated.reaction_time,
        "Status": TOO_SLOW if stated.is_too_slow else part.status,
    }
    return SpecObject(kind, stated.name, values, goals=[each.key for each in stated.goals])


def _statements(title: str, listed: list[PartStatement], part: SupplierPart) -> list[SpecObject]:
    """An object for each statement. Those of one kind on one subject are joined."""
    groups: dict[str, list[PartStatement]] = {}
    for each in listed:
        groups.setdefault(f"{each.subject}: {each.kind}", []).append(each)
    return [
        _further(
            f"{part.component}/{title}/{name}",
            name,
            "\n".join(f"{name}. {each.text}" for each in group),
            group[0].asil,
            {
                "ASIL notation": group[0].notation,
                "Component": part.component,
                "Status": part.status,
            },
        )
        for name, group in groups.items()
    ]


def _duties(part: SupplierPart) -> list[SpecObject]:
    objects = []
    for duty in part.duties:
        name = f"{duty.component} {duty.kind} {duty.partner or 'the outside'}"
        text = duty_text(duty) + " The evidence is still open." * duty.is_open
        values: Values = {"Component": duty.component, "Status": part.status}
        key = f"{part.component}/{PartSheet.DUTIES}/{name}"
        objects.append(_further(key, name, text, None, values, duty.goals))
    return objects


def _further(
    key: str,
    name: str,
    text: str,
    asil: Asil | None,
    values: Values,
    goals: Iterable[PartGoal] = (),
) -> SpecObject:
    """A requirement that only the supplier's part has."""
    keys = [each.key for each in goals]
    return SpecObject(REQUIREMENT, key, _named(key, name, text, asil) | values, goals=keys)


def _named(identifier: str, name: str, text: str, asil: Asil | None) -> Values:
    return {"ReqIF.ForeignID": identifier, "ReqIF.Name": name, "ReqIF.Text": text, "ASIL": asil}


FORMS = {"HTML": _page, "Excel": _workbook, "ReqIF": _reqif}
"""The writer for each form of report that a supplier's part can take."""
