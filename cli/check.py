"""`asilkit check`."""

from collections import Counter
from pathlib import Path
from typing import Annotated, Any

import typer

from ..allocation.asil import check as checking
from ..allocation.asil.check import CheckResult
from ..allocation.asil.findings import Rule
from ..exporters import check_reports
from ..exporters.changes import changes_json
from ..exporters.destination import refuse_input
from ..exporters.proof.saving import proof_changes
from ..files.atomic import FileChange
from ..metamodel.diagnostics import InputError, abridged
from . import options, terminal
from .credits_view import credits_json, show_credits
from .justification import Decompositions, Justification, PriceClaims, WithWorksheet
from .levels_view import (
    INCOMPLETE,
    coverage_json,
    coverage_text,
    pricing_json,
    pricing_text,
    show_concept,
    show_variants,
    variants_json,
    violation_json,
)
from .run import Run, command

_MOST_SHOWN = 10
_RULES_BESIDE_LEVELS = (
    Rule.SINGLE_POINT,
    Rule.PROBABILITY,
    Rule.HARDWARE_METRIC,
    Rule.MECHANISM_TIME,
)


@command
def check(
    run: Run,
    models: options.Models,
    levels_from: options.LevelsFrom = None,
    cost: options.Cost = None,
    per: options.Per = None,
    fix: options.Fix = None,
    require_optimal: options.RequireOptimal = False,
    require_evidence: options.RequireEvidence = False,
    no_single_point: options.NoSinglePoint = None,
    max_probability: options.MaxProbability = None,
    hardware_metrics: options.HardwareMetricsFlag = False,
    credits: Annotated[
        bool,
        typer.Option(
            "--credits",
            help="List each way in which the result is better than the worst case, with its reason.",
        ),
    ] = False,
    why: options.Why = None,
    claims: options.Claims = False,
    decompositions: Decompositions = False,
    worksheet: WithWorksheet = False,
    price_claims: PriceClaims = False,
    time_limit: options.TimeLimit = None,
    junit: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the findings as JUnit XML.")
    ] = None,
    sarif: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write the findings as SARIF, with files and lines."),
    ] = None,
    proof: Annotated[
        Path | None,
        typer.Option(
            metavar="FOLDER",
            help="Write files with which outside SAT and MILP solvers confirm the result.",
        ),
    ] = None,
) -> None:
    """Verify the ASILs stored in a model against today's architecture and constraints.

    The model is never written. Where its format has no place for levels, they come from the file beside it.
    """
    document = run.load(models, levels_from=levels_from, other_tools_levels=True)
    for path in filter(None, (junit, sarif)):
        refuse_input(document, path)
    if junit and sarif and junit.absolute() == sarif.absolute():
        raise InputError("--junit and --sarif name the same file")
    bounds = options.probabilities(max_probability)
    with run.limits(time_limit) as limits:
        result = checking.check(
            document,
            cost=cost,
            per=per,
            fix=options.assignments(fix, "--fix", "NAME=ASIL"),
            require_optimal=require_optimal,
            require_evidence=require_evidence,
            no_single_point=options.listed(no_single_point),
            max_probability=bounds,
            hardware_metrics=hardware_metrics,
            proof=proof is not None,
            strict=run.strict,
            limits=limits,
        )
    run.note(result.notices)
    justification = Justification(
        result,
        why or [],
        limits,
        claims=claims,
        decompositions=decompositions,
        worksheet=worksheet,
        price_claims=price_claims,
    )
    run.write_files(
        {
            "JUnit": [FileChange(junit, check_reports.junit(result))] if junit else [],
            "SARIF": [FileChange(sarif, check_reports.sarif(result))] if sarif else [],
            "proof": proof_changes(result, proof) if proof else [],
        }
    )
    run.finish(
        lambda: (
            _as_json(result)
            | variants_json(
                result, lambda name: {"ok": result.variants[name].ok} | justification.json_of(name)
            )
            | justification.as_json()
            | ({"credits": credits_json(result.credits)} if credits else {})
        ),
        lambda: _show(result, justification, with_credits=credits),
        ok=result.ok,
    )


def _as_json(result: CheckResult) -> dict[str, Any]:
    since = result.since_approval
    return {
        "ok": result.ok,
        **coverage_json(result),
        "violations": [violation_json(each) for each in result.violations],
        "violation_count": result.violation_count,
        "findings": [
            {
                "rule": each.rule,
                "subject": each.subject,
                "message": each.message,
                "file": each.location and each.location.file,
                "line": each.location and each.location.line,
                "variants": each.variants,
            }
            for each in result.findings
        ],
        "cost": result.cost,
        "proven_optimal": result.proven_optimal,
        "optimum": result.optimum,
        "excess_cost": result.excess_cost,
        **pricing_json(result),
        "baseline": since and str(since.file),
        "changes": changes_json(since.changes) if since else [],
    }


def _show(result: CheckResult, justification: Justification, *, with_credits: bool) -> None:
    if not result.had_allocation and result.findings:
        for finding in (each for each in result.findings if each.rule in _RULES_BESIDE_LEVELS):
            terminal.say(str(finding))
        terminal.say(
            "Failed: the model holds no ASILs. Run 'asilkit allocate --write', or name a file that has them with --levels-from.",
            "bold red",
        )
        return
    since = result.since_approval
    coverage, records = (
        coverage_text(result),
        (each.model.asil_allocation for each in result.analysis.products),
    )
    files = dict.fromkeys(
        each.location.file if each and each.location else "the model" for each in records
    )
    terminal.facts(
        ("Check", result.verdict),
        ("Checked", coverage if result.complete else f"{coverage}; {INCOMPLETE}"),
        ("Levels from", abridged(list(files))),
        ("Total cost", _cost_text(result)),
        ("Cost table", pricing_text(result)),
        *([("Baseline", f"{since.source}; {since.verdict}")] if since else []),
    )
    terminal.say()
    seen: Counter[tuple[Rule, str]] = Counter()
    for finding in result.findings:
        seen[finding.rule, finding.subject] += 1
        if seen[finding.rule, finding.subject] <= _MOST_SHOWN:
            terminal.say(str(finding))
    if result.findings:
        terminal.say(
            "... and more, which --json lists.\n" if max(seen.values()) > _MOST_SHOWN else ""
        )
    if since and since.worse:
        terminal.say("Undo what is worse, or review it and run 'asilkit approve'.\n")
    show_variants(result)
    show_concept(result)
    justification.show()
    if with_credits:
        show_credits(result.credits)


def _cost_text(result: CheckResult) -> str:
    return str(result.cost) if result.excess_cost is None else f"{result.cost}, {result.optimality}"
