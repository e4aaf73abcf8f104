"""The overview of a product line, as a page or a workbook. Each variant has a report of its own."""

from collections.abc import Mapping
from pathlib import Path

from ...allocation.report import Report
from ..product_line import forced_by
from . import provenance, workbook
from .spreadsheet import Cell, Column, FileLink, Worksheet, spreadsheet
from .tables import MISSING
from .templating import render
from .title_block import TitleBlock
from .verdicts import Tone, cost_verdict, outcome, verdicts

_LEADS = {
    "Variants": "All variants share one allocation. Each has its cost under that, and the least that it would cost alone.",
    "Levels": "A level is forced by the variants that would be invalid with it one lower.",
}


def overview_page(report: Report, files: Mapping[str, Path]) -> bytes:
    """`files` are the reports of the variants, which lie beside it."""
    return render(
        "overview.html",
        provenance.Wording(report.document),
        title=TitleBlock.of(report),
        model=report.document.model,
        inputs=provenance.inputs(report.document),
        verdicts=verdicts(report),
        cost_verdict=cost_verdict(report),
        limits=provenance.LIMITS,
        tables=[(each, _LEADS.get(each.name, "")) for each in _sheets(report, files)],
    )


def overview_workbook(report: Report, files: Mapping[str, Path]) -> bytes:
    rows, tones = workbook.opening_rows(report)
    rows += [["Cost", cost_verdict(report)], *map(list[Cell], _LEADS.items())]
    summary = Worksheet("Summary", workbook.SUMMARY_COLUMNS, rows, tones)
    wording, title = provenance.Wording(report.document), TitleBlock.of(report)
    return spreadsheet([summary, *_sheets(report, files)], wording, str(title))


def _sheets(report: Report, files: Mapping[str, Path]) -> list[Worksheet]:
    sheets = [_variants(report, files), *workbook.review_sheets(report), _levels(report)]
    return [each for each in (*sheets, workbook.made_from(report)) if each.rows]


def _variants(report: Report, files: Mapping[str, Path]) -> Worksheet:
    rows: list[list[Cell]] = []
    for name, each in report.products.items():
        costs = (
            (each.result.cost, each.result.cost_alone) if each.result is not None else (None, None)
        )
        rows.append([name, outcome(each), *costs, FileLink(files[name].name)])
    products = enumerate(report.products.values())
    tones = {at: Tone.BAD for at, each in products if not each.ok or each.blocking}
    columns = [Column("Variant", 24), Column("Result", 60), Column("Cost", 10), Column("Alone", 10)]
    return Worksheet("Variants", [*columns, Column("Report", 36)], rows, tones)


def _levels(report: Report) -> Worksheet:
    rows: list[list[Cell]] = []
    if (rated := report.rated) is not None:
        on_absence = set(rated.resting_on_absence)
        for name, level in sorted(rated.levels.items()):
            having = [variant for variant, each in rated.variants.items() if name in each.levels]
            is_missing = name in report.missing
            rows.append(
                [
                    name,
                    MISSING if is_missing else level,
                    "" if is_missing else rated.notation(name),
                    "all" if len(having) == len(rated.variants) else ", ".join(having),
                    forced_by(rated, [name]),
                    "makes up for an absent partner" if name in on_absence else "",
                ]
            )
    columns = [Column("Failure mode", 44), Column("ASIL", 10), Column("Notation", 12)]
    columns += (Column(each, 32) for each in ("In variants", "Forced by", "Remark"))
    return Worksheet("Levels", columns, rows)
