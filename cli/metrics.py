"""`asilkit metrics`."""

from dataclasses import asdict
from typing import Annotated, Any

import typer

from ..analysis.hardware import metrics as hardware
from ..analysis.hardware.fmeda import FmedaRow
from ..analysis.hardware.goals import PMHF_METHOD, GoalMetrics, Metric, percent
from ..analysis.hardware.metrics import HardwareMetrics
from . import options, terminal
from .run import Run, command
from .variants_view import json_of_each, show_each

_MOST_REMEDIES = 3
_RATES = ("FIT", "Residual FIT", "Latent FIT", "Dual-point FIT")


@command
def metrics(
    run: Run,
    models: options.Models,
    failure_modes: Annotated[
        str,
        typer.Option(
            metavar="N|all",
            help="List this many failure modes for each goal, the worst first. 'all' gives the whole FMEDA.",
        ),
    ] = "5",
    time_limit: options.TimeLimit = None,
) -> None:
    """Compute SPFM, LFM and PMHF for each safety goal, and compare them with their targets.

    A missed target does not fail this command: 'asilkit check --hardware-metrics' is the gate.
    """
    wanted = options.number_or_all(failure_modes, "--failure-modes")
    document = run.load(models)
    with run.limits(time_limit) as limits:
        result = hardware.metrics(document, limits=limits)
    run.note(result.notices)
    most = None if wanted == "all" else wanted
    ok = result.ok and not (run.strict and run.warnings)

    def show() -> None:
        if result.variants:
            terminal.say(f"Metrics: {result.verdict}\n")
        show_each(result.variants, result, lambda own: _show(own, most))

    verdict = {"ok": ok, "verdict": result.verdict}
    run.finish(lambda: verdict | json_of_each(result.variants, result, _as_json), show)


def _as_json(result: HardwareMetrics) -> dict[str, Any]:
    return {
        "pmhf_method": PMHF_METHOD,
        "goals": [_goal_as_json(goal) for goal in result.goals],
    }


def _goal_as_json(goal: GoalMetrics) -> dict[str, Any]:
    spfm, lfm, pmhf = goal.figures
    return {
        "hazard": goal.hazard,
        "hazards": list(goal.hazards),
        "asil": None if goal.asil is None else str(goal.asil),
        "total_fit": goal.total_fit,
        "spfm": goal.spfm,
        "lfm": goal.lfm,
        "pmhf_fit": goal.pmhf_fit,
        "met": goal.met,
        "targets": {"spfm": spfm.target, "lfm": lfm.target, "pmhf_fit": pmhf.target},
        "residual_fit": goal.residual_fit,
        "latent_fit": goal.latent_fit,
        "dual_point_fit": goal.dual_point_fit,
        "higher_order_fit": goal.higher_order_fit,
        "lifetime_hours": goal.lifetime,
        "unknown": goal.obstacle or None,
        "remedies": [asdict(each) for metric in Metric for each in goal.remedies(metric)],
        "failure_modes": [_row_as_json(goal, row) for row in goal.rows],
    }


def _row_as_json(goal: GoalMetrics, row: FmedaRow) -> dict[str, Any]:
    keys = ("fit", "residual_fit", "latent_fit", "dual_point_fit")
    return {
        "name": row.fault.name,
        "component": row.fault.component,
        "class": row.role,
        "coverage": row.coverage,
        "coverage_assumed": row.fault.assumed and row.fault.assumed.value,
        "latent_coverage": row.fault.latent_coverage,
        "mechanism": row.fault.mechanism or None,
        **dict(zip(keys, goal.rates_of(row), strict=True)),
    }


def _show(result: HardwareMetrics, most: int | None) -> None:
    terminal.say(f"Metrics: {result.verdict}\n")
    for goal in sorted(result.goals, key=lambda goal: goal.met is not False):
        level = "no ASIL" if goal.asil is None else goal.asil
        total = f": {goal.total_fit:.6g} FIT in safety-related hardware" if goal.total_fit else ""
        terminal.say(f"{goal.title} ({level}){total}", "bold")
        terminal.table(
            ["Metric", "Value", "Recommended" if goal.is_recommendation else "Target", "Result"],
            [
                [each.metric, each.value_text, each.target_text, each.verdict]
                for each in goal.figures
            ],
            right={"Value"},
        )
        _show_rows(goal, goal.rows if most is None else goal.costliest(most))
        if advice := goal.advice(_MOST_REMEDIES):
            terminal.say("\n".join(advice) + "\n")
    terminal.facts(("PMHF", PMHF_METHOD))


def _show_rows(goal: GoalMetrics, rows: list[FmedaRow]) -> None:
    if not rows:
        return
    cells = [
        [
            row.fault.name,
            row.role,
            "" if row.coverage is None else percent(row.coverage) + "*" * bool(row.fault.assumed),
            *("unknown" if rate is None else f"{rate:.4g}" for rate in goal.rates_of(row)),
        ]
        for row in rows
    ]
    terminal.table(
        ["Failure mode", "Class", "Coverage", *_RATES], cells, right={"Coverage", *_RATES}
    )
    if assumed := dict.fromkeys(row.fault.assumed for row in rows if row.fault.assumed):
        terminal.say("".join(f"* A coverage of {each}.\n" for each in assumed))
