"""`asilkit analyse`."""

from dataclasses import asdict
from typing import Annotated, Any

import typer

from ..analysis import hazards
from ..analysis.results import Analysis, HazardAnalysis
from ..metamodel.diagnostics import LimitError, abridged, counted
from . import options, terminal
from .run import Run, command

MOST_LISTED = 1_000_000


@command
def analyse(
    run: Run,
    models: options.Models,
    cut_sets: Annotated[
        str,
        typer.Option(
            metavar="N|all", help="How many cut sets to list for each hazard, shortest first."
        ),
    ] = "10",
    fmea: Annotated[bool, typer.Option("--fmea", help="Show each failure mode's hazards.")] = False,
    dangling: Annotated[
        bool, typer.Option("--dangling", help="Show every dangling deviation.")
    ] = False,
    time_limit: options.TimeLimit = None,
) -> None:
    """Synthesise the fault trees, and find each hazard's minimal cut sets and exact probability."""
    wanted = options.number_or_all(cut_sets, "--cut-sets")
    document = run.load(models)
    with run.limits(time_limit) as limits:
        analysis = hazards.analyse(document, limits=limits)
    run.note(analysis.notices)
    most = None if wanted == "all" else wanted
    for hazard in analysis.hazards:
        if (hazard.cut_set_count or 0) > MOST_LISTED and (most is None or most > MOST_LISTED):
            raise LimitError(
                f"hazard '{hazard.name}' has {hazard.cut_set_count:,} cut sets, and at most {MOST_LISTED:,} can be listed",
                hint="Ask for the shortest ones with --cut-sets N.",
            )
    run.finish(lambda: _as_json(analysis, most), lambda: _show(analysis, most, fmea, dangling))


def _as_json(analysis: Analysis, most: int | None) -> dict[str, Any]:
    return {
        "hazards": [
            {
                "name": hazard.name,
                "asil": None if hazard.asil is None else str(hazard.asil),
                "cut_set_count": hazard.cut_set_count,
                "cut_sets_by_order": hazard.cut_sets_by_order,
                "probability": hazard.probability,
                "probability_bounds": hazard.probability_bounds,
                "conservative": hazard.conservative,
                "complete": hazard.complete,
                "cut_sets": hazard.cut_sets(most),
            }
            for hazard in analysis.hazards
        ],
        "fmea": [asdict(row) for row in analysis.fmea()],
        "dangling": [each.name for each in analysis.trees.dangling],
    }


def _show(analysis: Analysis, most: int | None, fmea: bool, dangling: bool) -> None:
    terminal.table(
        ["Hazard", "ASIL", "Cut sets", "Probability", "By order"],
        [
            [
                hazard.name,
                "none" if hazard.asil is None else hazard.asil,
                f"{hazard.cut_set_count:,}",
                hazard.probability_bounds.text()
                if hazard.probability_bounds
                else probability_text(hazard.probability),
                abridged(
                    [
                        f"{order}: {count:,}"
                        for order, count in (hazard.cut_sets_by_order or {}).items()
                    ],
                    8,
                ),
            ]
            for hazard in analysis.hazards
        ],
        right={"Cut sets", "Probability"},
    )
    for hazard in analysis.hazards:
        _show_cut_sets(hazard, most)
    if fmea:
        rows = [
            [
                row.failure_mode,
                probability_text(row.probability),
                ", ".join(row.alone),
                ", ".join(row.in_combination),
            ]
            for row in analysis.fmea()
        ]
        terminal.table(
            ["Failure mode", "Probability", "Causes alone", "Causes in combination"],
            rows,
            right={"Probability"},
        )
    if dangling:
        terminal.table(
            ["Dangling deviation", "Cause", "Port at"],
            [[each.name, each.cause, each.location or ""] for each in analysis.trees.dangling],
        )


def _show_cut_sets(hazard: HazardAnalysis, most: int | None) -> None:
    if not (listed := hazard.cut_sets(most)):
        return
    share = counted(len(listed), "minimal cut set")
    if len(listed) < (hazard.cut_set_count or 0):
        share = f"the shortest {len(listed):,} of {hazard.cut_set_count:,} minimal cut sets"
    if hazard.conservative:
        share += " (conservative)"
    if not hazard.complete:
        share += " (incomplete)"
    terminal.say(f"{hazard.name}: {share}", "bold")
    for cut_set in listed:
        terminal.say(f"  {{{', '.join(cut_set)}}}")
    terminal.say()


def probability_text(probability: float | None) -> str:
    return "unknown" if probability is None else f"{probability:.6g}"
