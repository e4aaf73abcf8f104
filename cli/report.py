"""`asilkit report`."""

import sys
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

import typer

from ..allocation import report as reporting
from ..allocation.asil.check import CheckResult
from ..documents.variants import variant_named
from ..exporters.destination import refuse_input
from ..exporters.report.saving import WHOLE_REPORTS, report_format, save_report, variant_files
from ..exporters.report.supplier_names import WITHHELD
from ..exporters.report.supplier_part import SupplierPart
from ..exporters.report.verdicts import Tone, Verdict, cost_verdict, outcome, verdicts
from ..files.atomic import write_atomically
from . import options, terminal
from .justification import PriceClaims
from .run import Run, command

_STYLES = {Tone.BAD: "bold red", Tone.CAUTION: "yellow"}
_NO_IDENTITY = """The identifiers follow from the model's name, so another model of that name shares them. Before the first import, set identity = "any unique text" at the top of asilkit.toml."""
_NAMES_WITHHELD = (
    f"Some of your texts name what belongs to other components, and have {WITHHELD} there."
)
_BEFORE_SENDING = "Read your own texts in it before you send it. Notices are left out here: 'asilkit check' lists them."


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
    component: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Write only what this component's supplier may see."),
    ] = None,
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
    # One variant has the levels of the whole line, so all of that is loaded and judged.
    variant, run.variant = run.variant, None
    line = run.load(models, levels_from=levels_from, other_tools_levels=True)
    document = line if variant is None else variant_named(line, variant)
    refuse_input(line, output)
    kind = report_format(
        document, output, hazard, architecture=architecture, component=component, cut_sets=wanted
    )
    is_whole = kind in WHOLE_REPORTS and component is None
    with run.limits(time_limit) as limits:
        result = reporting.report(
            line,
            cost=cost,
            per=per,
            fix=options.assignments(fix, "--fix", "NAME=ASIL"),
            front=is_whole,
            what_if=is_whole,
            price_claims=price_claims and is_whole,
            compare_by=options.listed(compare_by),
            strict=run.strict,
            limits=limits,
        )
        run.note(result.notices)
        result = result if variant is None else result.variants[variant]
        limits.report("writing the report")
        part = None if component is None else _save_part(result, component, output, kind)
        if part is None:
            listed = sys.maxsize if wanted == "all" else wanted
            save_report(result, output, hazard=hazard, architecture=architecture, cut_sets=listed)
    for path in (output, *(variant_files(document, output).values() if is_whole else ())):
        run.wrote(path, kind)
    caveats = [_NO_IDENTITY] if kind == "ReqIF" and not document.settings.identity else []
    if part is not None:
        shown = part.as_json()
        caveats += [_NAMES_WITHHELD] * (WITHHELD in str(shown))
        run.finish(
            lambda: {"ok": result.ok, **shown, "caveats": caveats},
            lambda: _show(part.verdicts, [*caveats, _BEFORE_SENDING]),
            ok=result.ok,
            is_confidential=True,
        )
    run.finish(
        lambda: _as_json(result) | {"caveats": caveats},
        lambda: _show(verdicts(result), [cost_verdict(result), *caveats]),
        ok=result.ok,
    )


def _save_part(result: reporting.Report, component: str, output: Path, kind: str) -> SupplierPart:
    from ..exporters.report.supplier_forms import FORMS
    from ..exporters.report.supplier_gathering import supplier_part

    part = supplier_part(result, component)
    write_atomically(output, FORMS[kind](part))
    return part


def _as_json(result: reporting.Report) -> dict[str, Any]:
    rated = result.rated
    source = "stored" if isinstance(rated, CheckResult) else "computed"
    products = [] if rated is None or not result.complete else rated.products
    pairs = {str(pair) for each in products for pair in each.worksheet.open}
    return {
        "ok": result.ok,
        "complete": result.complete,
        "levels": None if rated is None else source,
        "cost": None if rated is None else rated.cost,
        "proven_optimal": result.proven_optimal,
        "open_claims": None if rated is None or not result.complete else len(pairs),
        "verdicts": [asdict(each) for each in verdicts(result)],
        "variants": [
            {
                "name": name,
                "ok": each.ok,
                "verdict": outcome(each),
                "cost": None if each.result is None else each.result.cost,
                "cost_alone": None if each.result is None else each.result.cost_alone,
            }
            for name, each in result.products.items()
        ],
    }


def _show(found: list[Verdict], remarks: list[str]) -> None:
    for verdict in found:
        terminal.say(f"{verdict.headline}. {verdict.detail}", _STYLES.get(verdict.tone, ""))
        for point in verdict.points:
            terminal.say(f"  - {point}")
    for line in filter(None, remarks):
        terminal.say(line)
