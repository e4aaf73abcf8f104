"""The report as one HTML page, which stays small however large the model is."""

import base64
import itertools
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from ...allocation.asil.argument.independence import IndependenceClaim
from ...allocation.report import Report
from ...allocation.versions.designs import Designs
from ...allocation.versions.front.measures import Measure
from ...allocation.versions.front.results import Design
from ...analysis.results import HazardAnalysis
from ...metamodel.safety import Asil
from ..changes import selected
from ..check_reports import in_turns
from ..credits import credit_groups, headline, subjects_text
from . import provenance
from .argument import pair_rows, point_rows
from .drawing import Drawing, draw
from .goals import GoalAccounts
from .picture.pictures import Pictures, pictures
from .picture.placing import NoGraphvizError
from .quantities import Quantities
from .sheets import Paper, Sheet, Sheets
from .tables import CutSetRow, FailureModeRow, Tables
from .templating import render
from .title_block import TitleBlock
from .verdicts import cost_verdict, verdicts

CUT_SETS = 20
"""The default number of cut sets that are listed for each hazard."""
MOST_CUT_SETS = 2000
"""The default limit on the cut sets that are listed for all hazards together."""
MOST_FINDINGS = 200
MOST_ROWS = 4000
MOST_CLAIMS = 2000
MOST_POINTS = 300
MOST_PAIRS = 500
MOST_REASONS, MOST_CREDITS_OF_A_REASON = 100, 20
MOST_DESIGNS = 200
MOST_SYMBOLS = 5000
MOST_GOALS, MOST_OF_A_GOAL = 500, 50
MOST_PARTS = 1000
_MOST_FIGURES = 6
_OPEN_SYMBOLS = 40
_A4 = Paper(columns=7, rows=8, own_sheet_from=12)


@dataclass(frozen=True)
class HazardSection:
    hazard: HazardAnalysis
    cut_sets: list[CutSetRow]
    drawings: list[Drawing]
    unfolded: int
    """How many of the drawings show when the page opens."""
    undrawn: int
    borrowed: list[int]
    """The numbers of the sheets of earlier hazards that these drawings lead to."""


@dataclass(frozen=True)
class ClaimGroup:
    """Claims that differ only in their second failure mode."""

    first: FailureModeRow
    others: list[FailureModeRow]
    hazards: tuple[str, ...]
    same_component: bool


@dataclass(frozen=True)
class FrontSection:
    plot: str
    """The plot of the front as an SVG file, in Base64."""
    designs: list[Design]
    formats: dict[Measure, str]


def page(report: Report, cut_sets: int | None) -> bytes:
    tables = Tables(report)
    claims = sorted(tables.claims, key=lambda claim: not claim.same_component)[:MOST_CLAIMS]
    sections = list(_sections(report, tables, cut_sets))
    drawings = [drawing for section in sections for drawing in section.drawings]
    return render(
        "report.html",
        provenance.Wording(report.document),
        report=report,
        tables=tables,
        title=TitleBlock.of(report),
        verdicts=verdicts(report),
        cost_verdict=cost_verdict(report),
        goals=GoalAccounts(report),
        most_goals=MOST_GOALS,
        most_of_a_goal=MOST_OF_A_GOAL,
        hazard_numbers={each.name: at for at, each in enumerate(report.analysis.hazards, 1)},
        pictures=_pictures(report, tables),
        inputs=provenance.inputs(report.document),
        facts=provenance.facts(report),
        constraints=provenance.constraints(report),
        limits=provenance.LIMITS,
        levels=[*reversed(Asil), None],
        findings=in_turns(tables.findings)[:MOST_FINDINGS],
        rows=_gravest(tables),
        sections=sections,
        quantities=Quantities(report, _listed(report, cut_sets)),
        drawn={drawing.sheet.number for drawing in drawings},
        symbols={figure.symbol for drawing in drawings for figure in drawing.figures},
        front=_front(report.designs) if report.designs else None,
        claims=_grouped(claims, tables),
        claims_shown=len(claims),
        interference=tables.interference_claims[:MOST_CLAIMS],
        points=point_rows(report, MOST_POINTS),
        pairs=pair_rows(report, MOST_PAIRS),
        since_approval=report.since_approval,
        changes=selected(report.since_approval.changes, MOST_FINDINGS)
        if report.since_approval
        else [],
        credit_groups=credit_groups(report.credits),
        credits_headline=headline(report.credits),
        subjects_text=subjects_text,
        most_credits=MOST_REASONS,
        most_subjects=MOST_CREDITS_OF_A_REASON,
    )


def _pictures(report: Report, tables: Tables) -> Pictures | str | None:
    """The architecture, if the model has one, or why it could not be drawn."""
    if not report.analysis.architecture.root.children:
        return None
    try:
        return pictures(report.analysis, tables.part_levels, most_boxes=MOST_PARTS)
    except NoGraphvizError as error:
        return f"There is no picture: {error.message}. {error.hint}"


def _gravest(tables: Tables) -> list[FailureModeRow]:
    """The failure modes, sorted by component. If there are too many, the least grave are left out."""

    def gravity(row: FailureModeRow) -> tuple[bool, bool, int, bool, bool]:
        return (
            row.level is None,
            row.name in tables.in_violations,
            row.level or 0,
            bool(row.alone),
            bool(row.in_combination),
        )

    kept = sorted(tables.failure_modes.values(), key=gravity, reverse=True)[:MOST_ROWS]
    return sorted(kept, key=lambda row: (row.component, row.name))


def _listed(report: Report, cut_sets: int | None) -> int:
    default = min(CUT_SETS, max(MOST_CUT_SETS // (len(report.analysis.hazards) or 1), 1))
    return default if cut_sets is None else cut_sets


def _sections(report: Report, tables: Tables, cut_sets: int | None) -> Iterator[HazardSection]:
    hazards, cut_sets = report.analysis.hazards, _listed(report, cut_sets)
    sheets = Sheets(report.analysis, hazards, _A4)
    nearest = sorted(sheets.sheets, key=lambda sheet: sheet.depth)
    drawn = set(nearest[: max(_fitting(nearest, MOST_SYMBOLS), len(hazards))])
    for hazard, group in itertools.groupby(sheets.sheets, key=lambda sheet: sheet.hazard):
        own = list(group)
        shown = [sheet for sheet in own if sheet in drawn]
        reached = {
            sheets.sheet_of[node.target]
            for sheet in shown
            for node, _, _ in sheet.top.placed()
            if node.target
        }
        yield HazardSection(
            hazard=hazard,
            cut_sets=tables.cut_sets(hazard, cut_sets),
            drawings=[draw(sheet, sheets, drawn, tables) for sheet in shown],
            unfolded=max(_fitting(shown, _OPEN_SYMBOLS), 1),
            undrawn=len(own) - len(shown),
            borrowed=sorted(sheet.number for sheet in reached if sheet.hazard is not hazard),
        )


def _fitting(sheets: list[Sheet], most_symbols: int) -> int:
    """How many of the first sheets together have at most `most_symbols` symbols."""
    totals = itertools.accumulate(sheet.top.size for sheet in sheets)
    return sum(total <= most_symbols for total in totals)


def _front(designs: Designs) -> FrontSection | None:
    if not (selection := designs.selection) or not selection.front:
        return None
    from ..front import draw_front
    from ..plotting import plot

    label = "In the model" if selection.stored else "Proposed"
    image = plot(lambda figure: draw_front(figure, selection, designs.marked, label), "svg")
    return FrontSection(
        base64.b64encode(image).decode(),
        designs.listed(MOST_DESIGNS),
        {
            measure: measure.number_format(selection.front.values[measure])
            for measure in selection.measures[:_MOST_FIGURES]
        },
    )


def _grouped(claims: list[IndependenceClaim], tables: Tables) -> list[ClaimGroup]:
    rows = tables.failure_modes
    others = defaultdict(list)
    for claim in claims:
        others[claim.first, claim.hazards, claim.same_component].append(rows[claim.second])
    return [
        ClaimGroup(rows[first], seconds, hazards, same_component)
        for (first, hazards, same_component), seconds in others.items()
    ]
