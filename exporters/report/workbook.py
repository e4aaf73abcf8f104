"""The report's tables as an Excel workbook."""

import dataclasses
from collections import defaultdict
from collections.abc import Iterator

from ...allocation.asil.baseline_check import SinceApproval
from ...allocation.report import Report
from ...allocation.versions.designs import Designs
from ...allocation.versions.front.results import Selection, parts_of
from ...metamodel.diagnostics import counted
from ...metamodel.notices import gravest_first
from ..credits import TITLES, reason_words, subjects_text
from . import provenance
from .argument_sheets import MOST_PAIRS, MOST_POINTS, argument_sheets, outcome_cell
from .fmeda_sheets import fmeda_sheets
from .goal_sheets import goal_sheets
from .goals import GoalAccounts
from .quantities import Quantities
from .quantity_sheets import quantity_sheets
from .spreadsheet import Cell, Column, Worksheet, spreadsheet
from .tables import MOST_CLAIMS, Tables
from .text import number
from .title_block import TitleBlock
from .verdicts import Tone, cost_verdict, verdicts

CUT_SETS = 1000
"""The default number of cut sets that are listed for each hazard."""
MOST_CUT_SETS = 10_000
"""The default limit on the cut sets that are listed for all hazards together."""
MOST_DESIGNS = 5000
MOST_CREDITS = 20_000

SUMMARY_COLUMNS = [Column("Subject", 52), Column("Result", 90)]
_HAZARD, _FAILURE_MODE = Column("Hazard", 32), Column("Failure mode", 44)
_NOTICE_COLUMNS = [
    Column("Warning", 100),
    Column("Place", 30),
    Column("Kind", 12),
    Column("Code", 30),
]
_ASIL, _PROBABILITY = Column("ASIL", 10), Column("Probability", 14, "0.00E+00")


def workbook(report: Report, cut_sets: int | None) -> bytes:
    if cut_sets is None:
        cut_sets = min(CUT_SETS, max(MOST_CUT_SETS // (len(report.analysis.hazards) or 1), 1))
    tables = Tables(report)
    sheets = [_summary(report, tables, cut_sets), *review_sheets(report)]
    goals = GoalAccounts(report)
    sheets += goal_sheets(goals)
    if report.analysis.hazards:
        sheets.append(_hazards(report, cut_sets))
        if report.rated is not None:
            sheets += [*argument_sheets(report, report.rated, tables), _allocation(tables)]
        sheets += [_orders(report), _cut_sets(report, tables, cut_sets), _fmea(tables)]
        sheets += quantity_sheets(Quantities(report, cut_sets))
    if report.credits:
        sheets.append(_credits(report, goals))
    if report.hardware is not None:
        sheets += fmeda_sheets(report.hardware)
    if tables.choices:
        sheets.append(_choices(tables))
    if report.designs and report.designs.selection:
        sheets.append(_front(report.designs, report.designs.selection))
    sheets.append(made_from(report))
    return spreadsheet(sheets, provenance.Wording(report.document), str(TitleBlock.of(report)))


def review_sheets(report: Report) -> Iterator[Worksheet]:
    """The sheets of findings, changes and notices."""
    if (tables := Tables(report)).findings:
        yield _findings(tables)
    if report.since_approval and report.since_approval.changes:
        yield _changes(report.since_approval)
    yield _warnings(report)
    if report.accepted:
        yield _accepted(report)


def opening_rows(report: Report) -> tuple[list[list[Cell]], dict[int, Tone]]:
    """The summary's title block and verdicts, with the tones of their rows."""
    title = TitleBlock.of(report)
    rows: list[list[Cell]] = [
        ["Item", title.item],
        ["Document", title.document],
        ["Revision", title.revision],
    ]
    rows += ([role, f"Name: {name}\nDate and signature:"] for role, name in title.signers.items())
    tones = {}
    for verdict in verdicts(report):
        tones[len(rows)] = verdict.tone
        rows.append([verdict.headline, "\n".join((verdict.detail, *verdict.points))])
    if since := report.since_approval:
        rows.append(["Since the approval", f"{since.verdict}, compared with {since.source}"])
    return [*rows, ["Limits", provenance.LIMITS]], tones


def _summary(report: Report, tables: Tables, cut_sets: int) -> Worksheet:
    rows, tones = opening_rows(report)
    rows += [
        ["Warnings", len(report.warnings)],
        ["Hazards", len(report.analysis.hazards)],
        ["Failure modes", len(tables.failure_modes)],
        ["Single points of failure", tables.single_point_count],
        *_claims_and_costs(report, tables),
        ["Probabilities", Quantities(report, cut_sets).meaning],
    ]
    if report.designs and report.designs.selection:
        rows += (
            ["The designs' figures assume", each] for each in report.designs.selection.assumptions
        )
    rows += (["Not shown", each] for each in _omissions(report, tables, cut_sets))
    return Worksheet("Summary", SUMMARY_COLUMNS, rows, tones)


def _claims_and_costs(report: Report, tables: Tables) -> Iterator[list[Cell]]:
    if (rated := report.rated) is None:
        return
    sheet = rated.worksheet
    for claim, pairs in (("an open claim", sheet.open), ("a claim", sheet.pairs)):
        least = f"at least {len(pairs):,}" if pairs else "unknown"
        yield [f"Pairs of components with {claim}", len(pairs) if sheet.complete else least]
    yield ["Independence claims listed", len(tables.claims)]
    yield ["Total cost", rated.cost]
    yield ["Proven optimal", report.with_doubts("yes") if report.proven_optimal else "no"]
    if not report.proven_optimal:
        yield ["On the cost", cost_verdict(report)]
    if report.complete:
        yield ["Cost with everything at its hazard's level", rated.undecomposed_cost]
        yield ["Saving from decomposition", tables.saving]
    if report.cautious_cost:
        yield ["Cost under the cautious rules", outcome_cell(report.cautious_cost)]
        yield ["The cautious rules", tables.cautious_rules]
    if tables.ties:
        yield ["Ties", tables.ties]


def _omissions(report: Report, tables: Tables, cut_sets: int) -> Iterator[str]:
    if not report.complete:
        yield "The longer cut sets, with the claims that they need and the effects that they add to the FMEA."
    counts = (each.cut_set_count or 0 for each in report.analysis.hazards)
    if unlisted := sum(max(count - cut_sets, 0) for count in counts):
        yield f"{number(unlisted)} of the minimal cut sets: the shortest {cut_sets:,} of each hazard are listed."
    selection = report.designs and report.designs.selection
    if selection and len(selection.front) > MOST_DESIGNS:
        yield f"Some of the {len(selection.front):,} designs of the Pareto front: those listed are spread over it."
    if report.rated is not None and len(report.rated.worksheet.pairs) > MOST_PAIRS:
        yield f"The pairs of components after the first {MOST_PAIRS:,}."
    if report.rated is not None and len(report.rated.decomposition.points) > MOST_POINTS:
        yield f"In the dependent failure analysis, the points after the first {MOST_POINTS:,}."
    if len(report.credits) > MOST_CREDITS:
        yield f"The credits after the first {MOST_CREDITS:,}, of which those with no reason come first."
    if len(tables.interference_claims) == MOST_CLAIMS:
        yield f"Any interference claims after the first {MOST_CLAIMS:,}."
    if tables.has_more_claims:
        yield f"The independence claims after the first {len(tables.claims):,}."
    if unlisted := tables.finding_count - len(tables.findings):
        yield f"The findings for {counted(unlisted, 'more violated cut set')}."


def _findings(tables: Tables) -> Worksheet:
    columns = [
        Column("Rule", 16),
        Column("Subject", 32),
        Column("Finding", 90),
        Column("Place", 30),
    ]
    rows: list[list[Cell]] = [
        [each.rule, each.subject, each.message, str(each.location or "")]
        for each in tables.findings
    ]
    return Worksheet("Findings", columns, rows)


def _changes(since: SinceApproval) -> Worksheet:
    columns = [Column("Trend", 12), Column("Subject", 32), Column("Change", 70)]
    rows: list[list[Cell]] = [
        [
            str(each.trend),
            each.subject,
            each.message,
            "\n".join(each.causes),
            str(each.location or ""),
        ]
        for each in since.changes
    ]
    tones = {at: Tone.CAUTION for at, each in enumerate(since.changes) if each.worse}
    return Worksheet("Changes", [*columns, Column("Because", 60), Column("Place", 30)], rows, tones)


def _hazards(report: Report, cut_sets: int) -> Worksheet:
    counts = ("Minimal cut sets", "Cut sets not shown", "Single points")
    columns = [_HAZARD, _ASIL, *(Column(each, 21, "#,##0") for each in counts), _PROBABILITY]
    columns += [Column("Complete", 12), Column("Conservative", 16), Column("Description", 60)]
    columns += [Column(f"Probability {end}", 22, "0.00000E+00") for end in ("at least", "at most")]
    columns += [Column("Of the hardware alone", 24, "0.00E+00"), Column("Goal", 16)]
    rows: list[list[Cell]] = [
        [
            each.name,
            "none" if each.asil is None else each.asil,
            "unknown" if each.cut_set_count is None else each.cut_set_count,
            "all" if each.cut_set_count is None else max(each.cut_set_count - cut_sets, 0),
            len(each.single_points | each.joint_single_points),
            each.probability,
            each.complete,
            each.conservative,
            each.hazard.description,
            *(each.probability_bounds or (None, None)),
            each.hardware_probability,
            each.goal.name if each.goal else each.hazard.identifier,
        ]
        for each in report.analysis.hazards
    ]
    return Worksheet("Hazards", columns, rows)


def _allocation(tables: Tables) -> Worksheet:
    columns = [Column("Component", 32), _FAILURE_MODE, _ASIL, Column("Hazard's ASIL", 16)]
    columns += [Column("Notation", 12), Column("Cost", 10), Column("Reason", 100)]
    columns += [Column("In other optima", 18), Column("Requirement", 30)]
    rows: list[list[Cell]] = [
        [
            row.component,
            row.name,
            row.notation if row.level is None else row.level,
            row.origin,
            row.notation,
            tables.costs.get(row.name),
            tables.reason(row),
            ", ".join(map(str, tables.other_levels(row))),
            row.requirement,
        ]
        for row in sorted(tables.failure_modes.values(), key=lambda row: row.component)
    ]
    return Worksheet("Allocation", columns, rows)


def _orders(report: Report) -> Worksheet:
    rows: list[list[Cell]] = [
        [hazard.name, order, count]
        for hazard in report.analysis.hazards
        for order, count in (hazard.cut_sets_by_order or {}).items()
    ]
    columns = [_HAZARD, Column("Order", 10, "0"), Column("Minimal cut sets", 21, "#,##0")]
    return Worksheet("Cut sets by order", columns, rows)


def _cut_sets(report: Report, tables: Tables, most: int) -> Worksheet:
    columns = [_HAZARD, _ASIL, Column("Order", 10, "0"), Column("Failure modes", 100)]
    columns += [Column("Levels", 32), Column("Together", 12), Column("Met", 10)]
    if has_conditions := bool(report.analysis.architecture.conditions):
        columns.append(Column("Conditions", 40))
    rows: list[list[Cell]] = [
        [
            hazard.name,
            hazard.asil,
            row.order,
            ", ".join([*(each.name for each in row.members), *row.joint_events]),
            " + ".join(each.notation for each in row.members if each.notation),
            row.achieved,
            None if row.achieved is None else not row.falls_short,
            *([", ".join(row.conditions)] if has_conditions else []),
        ]
        for hazard in report.analysis.hazards
        for row in tables.cut_sets(hazard, most)
    ]
    return Worksheet("Cut sets", columns, rows)


def _fmea(tables: Tables) -> Worksheet:
    columns = [
        Column("Component", 32),
        _FAILURE_MODE,
        _ASIL,
        _PROBABILITY,
        Column("Single point", 15),
    ]
    columns += [
        Column(each, 50) for each in ("Causes alone", "Causes in combination", "Description")
    ]
    rows: list[list[Cell]] = [
        [
            row.component,
            row.name,
            row.notation if row.level is None else row.level,
            row.probability,
            bool(row.alone),
            ", ".join(row.alone),
            ", ".join(row.in_combination),
            row.description,
        ]
        for row in tables.failure_modes.values()
    ]
    return Worksheet("FMEA", columns, rows)


def _choices(tables: Tables) -> Worksheet:
    columns = [Column("Module", 32), Column("Scheme", 40), Column("Versions", 50)]
    rows = [dataclasses.astuple(choice) for choice in tables.choices]
    return Worksheet(
        "Chosen versions", [*columns, Column("Cost", 12), Column("Reliability", 18)], rows
    )


def _front(designs: Designs, selection: Selection) -> Worksheet:
    listed, measures = designs.listed(MOST_DESIGNS), selection.measures
    parts = parts_of(listed)
    columns = [Column("Design", 10), Column("Role", 24)]
    columns += (
        Column(each.title, 22, "0.000E+00" if each.is_risk else "General") for each in measures
    )
    rows: list[list[Cell]] = [
        [each.number, designs.role(each), *map(each.value, measures), *map(each.listed, parts)]
        for each in listed
    ]
    return Worksheet("Pareto front", [*columns, *(Column(part, 28) for part in parts)], rows)


def _warnings(report: Report) -> Worksheet:
    rows: list[list[Cell]] = [
        [each.message, str(each.location or ""), str(each.kind), str(each.code), each.code.remedy]
        for each in gravest_first(report.warnings)
    ]
    return Worksheet("Warnings", [*_NOTICE_COLUMNS, Column("Remedy", 60)], rows)


def _accepted(report: Report) -> Worksheet:
    rows: list[list[Cell]] = [
        [each.message, str(each.location or ""), str(each.kind), str(each.code), each.accepted]
        for each in report.accepted
    ]
    return Worksheet("Accepted notices", [*_NOTICE_COLUMNS, Column("Reason", 60)], rows)


def _credits(report: Report, goals: GoalAccounts) -> Worksheet:
    listed = sorted(report.credits, key=lambda each: each.reason is not None)[:MOST_CREDITS]
    takers = defaultdict(list)
    for account in goals.all:
        for credit in account.credits:
            takers[credit].append(account.title)
    rows: list[list[Cell]] = [
        [
            TITLES[each.kind],
            subjects_text(each),
            reason_words(each),
            str(each.location or ""),
            ", ".join(takers[each]) or "any",
        ]
        for each in listed
    ]
    columns = [Column("Credit", 44), Column("For", 60), Column("Reason", 90), Column("Place", 30)]
    return Worksheet("Credits", [*columns, Column("Goals", 30)], rows)


def made_from(report: Report) -> Worksheet:
    rows: list[list[Cell]] = [
        ["Input", each.name, each.size, each.sha256] for each in provenance.inputs(report.document)
    ]
    rows += ([label, value] for label, value in provenance.facts(report))
    rows += (["Setting", each] for each in provenance.settings(report.document))
    rows += (["Constraint", each] for each in provenance.constraints(report))
    columns = [Column("Subject", 18), Column("Value", 70), Column("Bytes", 14, "#,##0")]
    return Worksheet("Made from", [*columns, Column("SHA-256", 70)], rows)
