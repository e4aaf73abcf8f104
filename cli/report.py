"""`asilkit report`."""

import sys
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

import typer

from ..allocation import report as reporting
from ..allocation.asil.check import CheckResult
from ..exporters.report.saving import WHOLE_REPORTS, report_format, save_report
from ..exporters.report.verdicts import Tone, cost_verdict, verdicts
from . import options, terminal
from .justification import PriceClaims
from .run import Run, command

_STYLES = {Tone.BAD: "bold red", Tone.CAUTION: "yellow"}
_NO_IDENTITY = """The identifiers follow from the model's name, so another model of that name shares them. Before the first import, set identity = "any unique text" at the top of asilkit.toml."""


@command
def report(
    run: Run,
    models: options.Models,
    output: Annotated[
        Path,
        typer.Option(
            "--output",
            "-o",
            metavar="FILE",
            help="Write this file: .html or .xlsx for the report, .reqif for the requirements, .svg or .dot for one fault tree.",
        ),
    ],
    hazard: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help="Draw the fault tree of this hazard. With --architecture, show what reaches it.",
        ),
    ] = None,
    architecture: Annotated[
        bool,
        typer.Option("--architecture", help="Draw the architecture in the .svg file, not a tree."),
    ] = False,
    cut_sets: Annotated[
        str | None,
        typer.Option(
            metavar="N|all",
            help="List this many cut sets for each hazard. The default is 20 in HTML and 1,000 in Excel.",
        ),
    ] = None,
    compare_by: Annotated[
        list[str] | None,
        typer.Option(
            metavar="hazards|weight|asil-cost",
            help="Add an objective to the Pareto front, as in select. Repeatable.",
        ),
    ] = None,
    price_claims: PriceClaims = False,
    levels_from: options.LevelsFrom = None,
    cost: options.Cost = None,
    per: options.Per = None,
    fix: options.Fix = None,
    time_limit: options.TimeLimit = None,
) -> None:
    """Write a report for an assessor, export the requirements, or draw a tree or the architecture.

    It shows the ASILs stored in the model, with the result of checking them. If there are none, it
    computes some and says so. A failed check is reported too, and exits with 1. The model is never
    written.
    """
    wanted = None if cut_sets is None else options.number_or_all(cut_sets, "--cut-sets")
    document = run.load(models, levels_from=levels_from, other_tools_levels=True)
    kind = report_format(document, output, hazard, architecture=architecture)
    with run.limits(time_limit) as limits:
        result = reporting.report(
            document,
            cost=cost,
            per=per,
            fix=options.assignments(fix, "--fix", "NAME=ASIL"),
            front=kind in WHOLE_REPORTS,
            what_if=kind in WHOLE_REPORTS,
            price_claims=price_claims and kind in WHOLE_REPORTS,
            compare_by=options.listed(compare_by),
            strict=run.strict,
            limits=limits,
        )
        run.note(result.notices)
        limits.report("writing the report")
        save_report(
            result,
            output,
            hazard=hazard,
            architecture=architecture,
            cut_sets=sys.maxsize if wanted == "all" else wanted,
        )
    run.wrote(output, kind)
    caveats = [_NO_IDENTITY] if kind == "ReqIF" and not document.settings.identity else []
    run.finish(
        lambda: _as_json(result) | {"caveats": caveats},
        lambda: _show(result, caveats),
        ok=result.ok,
    )


def _as_json(result: reporting.Report) -> dict[str, Any]:
    rated = result.rated
    source = "stored" if isinstance(rated, CheckResult) else "computed"
    return {
        "ok": result.ok,
        "complete": result.complete,
        "levels": None if rated is None else source,
        "cost": None if rated is None else rated.cost,
        "proven_optimal": result.proven_optimal,
        "open_claims": None if rated is None or not result.complete else len(rated.worksheet.open),
        "verdicts": [asdict(each) for each in verdicts(result)],
    }


def _show(result: reporting.Report, caveats: list[str]) -> None:
    for verdict in verdicts(result):
        terminal.say(f"{verdict.headline}. {verdict.detail}", _STYLES.get(verdict.tone, ""))
        for point in verdict.points:
            terminal.say(f"  - {point}")
    for line in filter(None, [cost_verdict(result), *caveats]):
        terminal.say(line)
