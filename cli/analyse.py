"""`asilkit analyse`."""

import math
from collections.abc import Iterator
from dataclasses import asdict
from typing import Annotated, Any, NamedTuple

import typer

from ..analysis import hazards
from ..analysis.meaning import meaning_of_probabilities
from ..analysis.quantities.likeliest import LikelyCutSet
from ..analysis.results import Analysis, HazardAnalysis
from ..metamodel.diagnostics import InputError, LimitError, abridged, counted
from ..reliability.units import read_share
from . import options, terminal
from .quantities_view import (
    importance_as_json,
    show_hardware_probabilities,
    show_importance,
    show_likeliest,
)
from .run import Run, command
from .variants_view import json_of_each, show_each

MOST_LISTED = 1_000_000


class _Listing(NamedTuple):
    cut_sets: list[tuple[str, ...]]
    likeliest: list[LikelyCutSet] | None
    """The listed cut sets with their probabilities, if they were chosen by probability."""


class _View(NamedTuple):
    """What to show of an analysis."""

    listings: dict[HazardAnalysis, _Listing]
    cut_off: float | None
    """The lowest probability of a listed cut set; None unless the likeliest were asked for."""
    importance: bool
    meaning: str


@command
def analyse(
    run: Run,
    models: options.Models,
    cut_sets: Annotated[
        str | None,
        typer.Option(
            metavar="N|all",
            help="List this many cut sets for each hazard, shortest first. The default is 10, or all with --cut-off.",
        ),
    ] = None,
    likeliest: Annotated[
        bool, typer.Option("--likeliest", help="List the likeliest cut sets, with their shares.")
    ] = False,
    cut_off: Annotated[
        str | None,
        typer.Option(metavar="P", help="List the likeliest cut sets down to this probability."),
    ] = None,
    importance: Annotated[
        bool, typer.Option("--importance", help="Show the importance measures of each event.")
    ] = False,
    fmea: Annotated[
        bool, typer.Option("--fmea", help="Show the hazards that each failure mode causes.")
    ] = False,
    dangling: Annotated[
        bool,
        typer.Option(
            "--dangling",
            help="List the deviations that failure logic uses, but that nothing causes.",
        ),
    ] = False,
    time_limit: options.TimeLimit = None,
) -> None:
    """Synthesise the fault trees, and find each hazard's minimal cut sets and exact probability."""
    default = "10" if cut_off is None else "all"
    wanted = options.number_or_all(default if cut_sets is None else cut_sets, "--cut-sets")
    lowest = _cut_off(cut_off or "0") if likeliest or cut_off is not None else None
    document = run.load(models)
    with run.limits(time_limit) as limits:
        analysis = hazards.analyse(document, limits=limits)
    run.note(analysis.notices)
    most = None if wanted == "all" else wanted
    listings = {each: _listing(each, most, lowest) for each in analysis.hazards}

    def view(own: Analysis) -> _View:
        return _View(listings, lowest, importance, meaning_of_probabilities(own, own.settings))

    run.finish(
        lambda: json_of_each(analysis.variants, analysis, lambda own: _as_json(own, view(own))),
        lambda: show_each(
            analysis.variants, analysis, lambda own: _show(own, view(own), fmea, dangling)
        ),
    )


def _cut_off(text: str) -> float:
    try:
        return read_share(text)
    except InputError:
        raise InputError(f"--cut-off takes a probability from 0 to 1, not '{text}'") from None


def _listing(hazard: HazardAnalysis, most: int | None, cut_off: float | None) -> _Listing:
    """The likeliest cut sets if there is a cut-off and they are known, and else the shortest."""
    count = min(hazard.cut_set_count or 0, math.inf if most is None else most)
    if cut_off is not None and (cut_off or count <= MOST_LISTED):
        likeliest = hazard.likeliest_cut_sets(int(min(count, MOST_LISTED + 1)), cut_off)
        if likeliest is not None and len(likeliest) <= MOST_LISTED:
            return _Listing([each.events for each in likeliest], likeliest)
    if count > MOST_LISTED:
        raise LimitError(
            f"hazard '{hazard.name}' has {hazard.cut_set_count:,} cut sets, and at most {MOST_LISTED:,} can be listed",
            hint="Ask for the shortest ones with --cut-sets N."
            if cut_off is None
            else "Ask for fewer with --cut-sets N, or raise --cut-off.",
        )
    return _Listing(hazard.cut_sets(most), None)


def _as_json(analysis: Analysis, view: _View) -> dict[str, Any]:
    return {
        "hazards": [
            {
                "name": hazard.name,
                "asil": None if hazard.asil is None else str(hazard.asil),
                "cut_set_count": hazard.cut_set_count,
                "cut_sets_by_order": hazard.cut_sets_by_order,
                "probability": hazard.probability,
                "hardware_probability": hazard.hardware_probability,
                "probability_bounds": hazard.probability_bounds,
                "conservative": hazard.conservative,
                "complete": hazard.complete,
                "cut_sets": view.listings[hazard].cut_sets,
                **dict(_quantities_as_json(hazard, view)),
            }
            for hazard in analysis.hazards
        ],
        "fmea": [asdict(row) for row in analysis.fmea()],
        "joint_events": [asdict(row) for row in analysis.joint_fmea()],
        "dangling": [each.name for each in analysis.trees.dangling],
        "assumed_logic": analysis.assumed_logic,
    }


def _quantities_as_json(hazard: HazardAnalysis, view: _View) -> Iterator[tuple[str, object]]:
    if view.cut_off is not None:
        likeliest = view.listings[hazard].likeliest
        yield "likeliest_cut_sets", likeliest and [asdict(each) for each in likeliest]
    if view.importance:
        yield "importance", importance_as_json(hazard.importance())
        yield "hardware_importance", importance_as_json(hazard.hardware_importance())


def _show(analysis: Analysis, view: _View, fmea: bool, dangling: bool) -> None:
    terminal.table(
        ["Hazard", "ASIL", "Cut sets", "Probability", "By order"],
        [
            [
                hazard.name,
                "none" if hazard.asil is None else hazard.asil,
                f"{'' if hazard.complete else 'at least '}{hazard.cut_set_count:,}",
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
    show_hardware_probabilities(analysis.hazards)
    if assumed := analysis.assumed_logic:
        terminal.say(
            f"The worst case is assumed for {counted(len(assumed), 'component')}: {abridged(assumed)}.\n"
        )
    if any(each is not None for each in analysis.event_probabilities):
        terminal.say(view.meaning)
        terminal.say()
    for hazard in analysis.hazards:
        _show_cut_sets(hazard, view.listings[hazard], view.cut_off)
        if view.importance:
            show_importance(hazard)
    if fmea:
        rows = [
            [
                row.failure_mode,
                probability_text(row.probability),
                ", ".join(row.alone),
                ", ".join(row.in_combination),
            ]
            for row in (*analysis.fmea(), *analysis.joint_fmea())
        ]
        terminal.table(
            ["Failure mode", "Probability", "Causes alone", "Causes in combination"],
            rows,
            right={"Probability"},
        )
        if not analysis.complete:
            terminal.say(
                "Incomplete: a hazard that a failure mode causes only in longer cut sets is missing."
            )
    if dangling:
        terminal.table(
            ["Dangling deviation", "Cause", "Port at"],
            [[each.name, each.cause, each.location or ""] for each in analysis.trees.dangling],
        )


def _show_cut_sets(hazard: HazardAnalysis, listing: _Listing, cut_off: float | None) -> None:
    listed, likeliest = listing
    if not (listed or (cut_off and hazard.cut_set_count)):
        return
    share = counted(len(listed), "minimal cut set")
    if len(listed) < (hazard.cut_set_count or 0):
        which = "shortest" if likeliest is None else "likeliest"
        share = f"the {which} {len(listed):,} of {hazard.cut_set_count:,} minimal cut sets"
    if cut_off is not None and likeliest is None:
        share += " (their probabilities are unknown)"
    elif cut_off:
        share += f" (cut off at {cut_off:g})"
    if hazard.conservative:
        share += " (conservative)"
    if not hazard.complete:
        share += " (incomplete)"
    if likeliest is not None:
        show_likeliest(hazard, likeliest, share)
        return
    terminal.say(f"{hazard.name}: {share}", "bold")
    for cut_set in listed:
        terminal.say(f"  {{{', '.join(cut_set)}}}")
    terminal.say()


def probability_text(probability: float | None) -> str:
    return "unknown" if probability is None else f"{probability:.6g}"
