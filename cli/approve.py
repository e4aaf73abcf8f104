"""`asilkit approve`."""

from collections import Counter
from typing import Annotated

import typer

from ..allocation.approval import Approval, approval_of
from ..allocation.asil.check import check
from ..exporters.changes import changes_json
from ..importers.settings import SETTINGS_FILE
from ..metamodel.diagnostics import abridged, counted
from . import options, terminal
from .changes_view import show_changes
from .run import Run, command

_MOST_SHOWN = 10


@command
def approve(
    run: Run,
    models: options.Models,
    by: Annotated[
        str, typer.Option(metavar="NAME", help="Record who approves the safety concept.")
    ] = "",
    renew: Annotated[
        list[str] | None,
        typer.Option(
            metavar="REFERENCE", help="Confirm that this stale evidence still holds. Repeatable."
        ),
    ] = None,
    levels_from: options.LevelsFrom = None,
    cost: options.Cost = None,
    per: options.Per = None,
    fix: options.Fix = None,
    require_optimal: options.RequireOptimal = False,
    require_evidence: options.RequireEvidence = False,
    no_single_point: options.NoSinglePoint = None,
    max_probability: options.MaxProbability = None,
    hardware_metrics: options.HardwareMetricsFlag = False,
    time_limit: options.TimeLimit = None,
) -> None:
    """Store the safety concept as the baseline, beside the model. `check` then fails on what is worse.

    A model that fails its check for any other reason is refused. Give the options that the pipeline's check has.
    """
    document = run.load(models, levels_from=levels_from, other_tools_levels=True)
    with run.limits(time_limit) as limits:
        result = check(
            document,
            cost=cost,
            per=per,
            fix=options.assignments(fix, "--fix", "NAME=ASIL"),
            require_optimal=require_optimal,
            require_evidence=require_evidence,
            no_single_point=options.listed(no_single_point),
            max_probability=options.probabilities(max_probability),
            hardware_metrics=hardware_metrics,
            strict=run.strict,
            baseline=False,
            optimum=False,
            limits=limits,
        )
    run.note(result.notices)
    settings = document.sources[0].path.with_name(SETTINGS_FILE)
    approval = approval_of(document, result, settings, by.strip(), renew or ())
    run.write_files(approval.files)
    run.finish(
        lambda: {
            "ok": approval.ok,
            "changes": changes_json(approval.since.changes) if approval.since else [],
            "refused": _obstacles(approval),
        },
        lambda: _show(approval) if approval.ok else _show_refusal(approval),
        ok=approval.ok,
    )


def _obstacles(approval: Approval) -> list[str]:
    result = approval.result
    notices = result.warnings if result.strict else result.blocking
    return [str(each) for each in (*result.findings, *approval.stale, *notices)]


def _show_refusal(approval: Approval) -> None:
    if not approval.result.had_allocation:
        why = "the model holds no ASILs. Run 'asilkit allocate --write' first."
    elif not approval.result.ok:
        why = f"the check {approval.result.verdict}."
    else:
        why = "evidence is stale. Give it a new reference, or confirm it with --renew REFERENCE."
    terminal.say(f"Not approved: {why}\n", "bold red")
    reasons = [*approval.result.findings, *approval.stale]
    for each in reasons[:_MOST_SHOWN]:
        terminal.say(str(each))
    if len(reasons) > _MOST_SHOWN:
        terminal.say("... and more, which --json lists.")


def _show(approval: Approval) -> None:
    if approval.since:
        terminal.say(f"Approved: {approval.since.verdict}\n")
        show_changes(approval.since)
        return
    facts = approval.summary.facts

    def listed(words: list[str]) -> str:
        return abridged(sorted(set(words)), _MOST_SHOWN) or "none"

    accepted = Counter(code for code, *_ in {names[:2] for names in facts["acceptance"]})
    claims = list(facts["claim"].values())
    terminal.facts(
        (
            "Approved",
            f"{counted(len(facts['level']), 'level')}, at a cost of {approval.result.cost}",
        ),
        ("Hazards", listed([f"{names[0]} ({each})" for names, each in facts["hazard"].items()])),
        ("Single points", listed([names[0] for names in facts["single-point"]])),
        ("Claims", f"{counted(len(claims), 'pair')}, {claims.count('closed'):,} with evidence"),
        ("Accepted", listed([f"{code} ({count:,})" for code, count in accepted.items()])),
    )
