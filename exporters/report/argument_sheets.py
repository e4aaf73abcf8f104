"""The workbook's sheets of decomposition points and of claims."""

from collections.abc import Iterator

from ...allocation.asil.argument.point_sheet import PointTask
from ...allocation.asil.argument.sharing import CouplingClass
from ...allocation.asil.argument.what_if import Outcome
from ...allocation.asil.argument.worksheet import ComponentPair
from ...allocation.asil.results import Levels
from ...allocation.report import Report
from ...documents.settings.evidence import ANALYSIS_SHEET
from ...metamodel.diagnostics import abridged
from .argument import PairRow, pair_rows
from .spreadsheet import Cell, Column, Worksheet
from .tables import Tables

MOST_PAIRS = 10_000
MOST_POINTS = 2000
_MOST_NAMES = 40
_FAILURE_MODE, _ASIL = Column("Failure mode", 44), Column("ASIL", 10)


def argument_sheets(report: Report, rated: Levels, tables: Tables) -> Iterator[Worksheet]:
    yield _decomposition(rated)
    yield _analysis(rated)
    yield _worksheet(report)
    yield _independence(tables)
    if tables.interference_claims:
        yield _interference(tables)


def outcome_cell(outcome: Outcome) -> Cell:
    """The cell for an outcome: its cost as a number if that is proven, or else its text."""
    return outcome.cost if outcome.is_proven and outcome.cost is not None else str(outcome)


def _decomposition(rated: Levels) -> Worksheet:
    """The sheet of decomposition points.

    Each branch has a row, so that a filter on its name finds all that is required of it.
    """
    columns = [Column("Point", 9, "0"), Column("Gate", 40), Column("Steps", 26)]
    columns += [Column("Branch", 44), Column("Develop to at least", 22), Column("And up to", 13)]
    columns += [Column("Share at this point", 22)]
    columns += [Column("In several branches", 70), Column("Dependent", 30), Column("Hazards", 44)]
    rows: list[list[Cell]] = []
    for point in rated.decomposition.points:
        steps = "\n".join(filter(None, (*point.steps, point.vote)))
        shared = ", ".join(f"{name} ({level})" for name, level in point.shared.items())
        remarks = [shared, ", ".join(point.dependent), ", ".join(point.hazards)]
        for at, branch in enumerate(point.branches):
            lowest, highest, *_ = *rated.develop_to(branch), None, None
            share: list[Cell] = [branch.name, lowest, highest, str(branch.required)]
            rows.append(
                [point.number, point.gate, None if at else steps, *share, *remarks * (not at)]
            )
    unexplained = "its inputs do not add up one by one"
    rows += ([None, name, unexplained] for name in rated.decomposition.unexplained)
    return Worksheet("Decomposition", columns, rows)


def _analysis(rated: Levels) -> Worksheet:
    """The sheet for the dependent failure analysis, with a row for each task.

    With its Result and Reference filled in, it can be read back as evidence.
    """
    columns = [Column("Point", 9, "0"), Column("Branches", 46), Column("Between", 18)]
    columns += [Column("And", 18), Column("Must show", 15), Column("Status", 14)]
    columns += [Column("Result", 12, choices=("shown", "refuted", "open")), Column("Reference", 18)]
    columns += [Column("Findings", 30), *(Column(each.capitalize(), 28) for each in CouplingClass)]
    columns += [Column("Components", 50), Column("Hazards", 26)]
    by_point = rated.worksheet_by_point
    rows = list(map(_point_task, by_point.tasks(MOST_POINTS)))
    rows += (_pair_task(rated, each) for each in by_point.other_pairs[:MOST_PAIRS])
    return Worksheet(ANALYSIS_SHEET, columns, rows, naming_columns=4)


def _point_task(task: PointTask) -> list[Cell]:
    cells: list[Cell] = [task.point.number, "\n".join(task.branches), None, None, "independence"]
    cells += _outcome(task.is_open, task.references)
    cells += (abridged(task.coupling[each], _MOST_NAMES) for each in CouplingClass)
    parts = (
        f"{at}: {abridged(each, _MOST_NAMES)}" for at, each in enumerate(task.parts, 1) if each
    )
    return [*cells, "\n".join(f"Branch {each}" for each in parts), ", ".join(task.point.hazards)]


def _pair_task(rated: Levels, pair: ComponentPair) -> list[Cell]:
    """The row for a pair of components.

    Only evidence for exactly this pair is filled in, since the row would widen any other.
    """
    needs = min(pair.claims, key=lambda each: each != "independence")
    own = {
        each.reference
        for each in rated.evidence
        if each.reference in pair.references and each.shows in ("independence", needs)
        if sorted(each.between) == [pair.first, pair.second]
    }
    cells: list[Cell] = [None, None, pair.first, pair.second, needs.replace("-", " ")]
    cells += _outcome(bool(pair.open_claims), sorted(own))
    coupling = rated.worksheet.shared_by(pair).by_class()
    cells += (", ".join(coupling.get(each, ())) for each in CouplingClass)
    return [*cells, None, ", ".join(sorted(pair.hazards))]


def _outcome(is_open: bool, references: list[str]) -> list[Cell]:
    """The status, the result, the reference, and room for findings."""
    status = "open" if is_open else "closed" if references else "closed by other evidence"
    return [status, "shown" if references else None, ", ".join(references), None]


def _worksheet(report: Report) -> Worksheet:
    columns = [Column("Between", 30), Column("And", 30), Column("Must show", 26)]
    columns += [Column("Evidence", 20), Column("Claims", 10, "#,##0")]
    if report.prices is not None:
        columns += [Column("Extra cost if dependent", 25), Column("Extra cost if interfering", 26)]
    columns += [Column("Points", 16), Column("Hazards", 60), Column("Inputs and supplies", 44)]
    columns += (Column(each, 30) for each in ("Hardware", "Design", "Within", "Connection"))
    return Worksheet(
        "Dependent failures", columns, list(map(_cells, pair_rows(report, MOST_PAIRS)))
    )


def _cells(row: PairRow) -> list[Cell]:
    pair, shared, price = row.pair, row.shared, row.price
    cells: list[Cell] = [pair.first, pair.second, pair.needs_in_words, pair.evidence]
    cells.append(sum(pair.claims.values()))
    if price:
        cells += map(outcome_cell, (price.if_dependent, price.if_interfering))
    lists = [list(map(str, row.points)), sorted(pair.hazards), shared.inputs, shared.hardware]
    lists += [shared.designs, shared.component, shared.connections]
    return [*cells, *map(", ".join, lists)]


def _independence(tables: Tables) -> Worksheet:
    columns = [_FAILURE_MODE, _ASIL, Column("Independent of", 44), Column("Its ASIL", 12)]
    columns += [Column("Same component", 19), Column("For hazards", 70)]
    modes = tables.failure_modes
    rows: list[list[Cell]] = [
        [
            claim.first,
            modes[claim.first].level,
            claim.second,
            modes[claim.second].level,
            claim.same_component,
            ", ".join(claim.hazards),
        ]
        for claim in tables.claims
    ]
    return Worksheet("Independence claims", columns, rows)


def _interference(tables: Tables) -> Worksheet:
    columns = [_FAILURE_MODE, _ASIL, Column("Must not disturb", 44), Column("Its ASIL", 12)]
    rows: list[list[Cell]] = [
        [lower.name, lower.level, higher.name, higher.level]
        for lower, higher in tables.interference_claims
    ]
    return Worksheet("Interference claims", columns, rows)
