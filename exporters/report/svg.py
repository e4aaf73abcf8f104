"""One hazard's fault tree as an SVG picture."""

from ...allocation.report import Report
from ...analysis.meaning import meaning_of_probabilities
from ...analysis.results import HazardAnalysis
from .drawing import draw
from .sheets import Paper, Sheets
from .tables import Tables
from .templating import render
from .text import width
from .verdicts import Tone, Verdict, verdicts

_POSTER = Paper(columns=24, rows=16)
_MARGIN, _HEADING_LINE, _SHEET_HEADING, _LARGEST_FONT = 16, 20, 44, 16


def svg(report: Report, hazard: HazardAnalysis) -> bytes:
    """The whole tree. One that is too large for a poster goes on in sheets, one below the other."""
    sheets, tables = Sheets(report.analysis, [hazard], _POSTER), Tables(report)
    drawn = set(sheets.sheets)
    title = f"{report.document.model.name}: {hazard.name}"
    if hazard.asil is not None:
        title += f" (ASIL {hazard.asil})"
    notes = verdicts(report)
    if any(each is not None for each in report.analysis.event_probabilities):
        meaning = meaning_of_probabilities(report.analysis, report.document.settings)
        notes = [*notes, Verdict(Tone.NOTE, meaning, "")]
    headings = [title, *(each.headline for each in notes)]
    placed, bottom = [], _MARGIN + len(headings) * _HEADING_LINE
    for sheet in sheets.sheets:
        drawing = draw(sheet, sheets, drawn, tables)
        top = bottom + (_SHEET_HEADING if len(drawn) > 1 else _MARGIN)
        placed.append((drawing, top))
        bottom = top + drawing.height
    widths = [each.width for each, _ in placed]
    widths += [round(width(each) * _LARGEST_FONT) for each in headings]
    return render(
        "tree.svg",
        report.document,
        title=title,
        verdicts=notes,
        placed=placed,
        margin=_MARGIN,
        line=_HEADING_LINE,
        width=max(widths) + 2 * _MARGIN,
        height=bottom + _MARGIN,
    )
