"""One hazard's fault tree, or the architecture, as an SVG file."""

from collections.abc import Sequence

from ...allocation.report import Report
from ...analysis.meaning import meaning_of_probabilities
from ...analysis.results import HazardAnalysis
from ...metamodel.diagnostics import counted
from ..lettering import width
from .drawing import draw
from .picture.pictures import pictures
from .provenance import Wording
from .sheets import Paper, Sheets
from .tables import Tables
from .templating import render
from .title_block import TitleBlock
from .verdicts import Tone, Verdict, verdicts

_POSTER = Paper(columns=24, rows=16)
_MARGIN, _HEADING_LINE, _SHEET_HEADING, _LARGEST_FONT = 16, 20, 44, 16
_LEGEND_WIDTH, _LEGEND_HEIGHT = 860, 48


def svg(report: Report, hazard: HazardAnalysis) -> bytes:
    """A hazard's whole tree as SVG. One too large for a poster is split into stacked sheets."""
    sheets, tables = Sheets(report.analysis, [hazard], _POSTER), Tables(report)
    drawn = set(sheets.sheets)
    notes = []
    if any(each is not None for each in report.analysis.event_probabilities):
        notes.append(meaning_of_probabilities(report.analysis, report.document.settings))
    drawings = [draw(sheet, sheets, drawn, tables) for sheet in sheets.sheets]
    sized = [(each, each.width, each.height) for each in drawings]
    return _poster("tree.svg", report, _named(hazard), notes, sized)


def architecture_svg(report: Report, hazard: HazardAnalysis | None) -> bytes:
    """The architecture as SVG: every sheet, or those that reach a hazard, with all else faded."""
    chosen = None if hazard is None else report.analysis.hazards.index(hazard)
    found = pictures(report.analysis, Tables(report).part_levels, hazard=chosen)
    notes = [
        f"Sheet A{each.number} is too crowded for {counted(each.undrawn_arrows, 'more arrow')}"
        for each in found.sheets
        if each.undrawn_arrows
    ]
    if found.undrawn:
        notes.append(f"Left out: {counted(found.undrawn, 'sheet')} on which nothing reaches it")
    return _poster(
        "architecture.svg",
        report,
        "architecture" if hazard is None else f"what reaches {_named(hazard)}",
        notes,
        [(each, each.placement.width, each.placement.height) for each in found.sheets],
        legend=(
            _LEGEND_WIDTH,
            _LEGEND_HEIGHT + _SHEET_HEADING * (len(found.sheets) == 1 and bool(found.undrawn)),
        ),
        pictures=found,
        chosen=chosen,
    )


def _named(hazard: HazardAnalysis) -> str:
    return hazard.name if hazard.asil is None else f"{hazard.name} (ASIL {hazard.asil})"


def _poster(
    template: str,
    report: Report,
    subject: str,
    notes: list[str],
    sheets: Sequence[tuple[object, int, int]],
    legend: tuple[int, int] = (0, 0),
    **values: object,
) -> bytes:
    """An SVG poster: the title and the verdicts, room for a legend, and then the sheets.

    Each of `sheets` comes with its width and height.
    """
    title = f"{TitleBlock.of(report)}: {subject}"
    banners = [*verdicts(report), *(Verdict(Tone.NOTE, each, "") for each in notes)]
    headings = [title, *(each.headline for each in banners)]
    legend_top = _MARGIN + len(headings) * _HEADING_LINE
    placed, bottom = [], legend_top + legend[1]
    for sheet, _, height in sheets:
        top = bottom + (_SHEET_HEADING if len(sheets) > 1 else _MARGIN)
        placed.append((sheet, top))
        bottom = top + height
    widths = [legend[0], *(across for _, across, _ in sheets)]
    widths += [round(width(each) * _LARGEST_FONT) for each in headings]
    return render(
        template,
        Wording(report.document),
        title=title,
        verdicts=banners,
        placed=placed,
        margin=_MARGIN,
        line=_HEADING_LINE,
        legend_top=legend_top + _MARGIN // 2,
        width=max(widths) + 2 * _MARGIN,
        height=bottom + _MARGIN,
        **values,
    )
