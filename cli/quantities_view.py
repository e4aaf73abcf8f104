"""Importance and the likeliest cut sets, for the terminal and as JSON."""

import math
from dataclasses import asdict, astuple

from ..analysis.quantities.importance import Importance
from ..analysis.quantities.likeliest import LikelyCutSet
from ..analysis.results import HazardAnalysis
from . import terminal


def importance_as_json(
    importance: dict[str, Importance] | None,
) -> dict[str, dict[str, float | None]] | None:
    """The importance measures as JSON, with null for infinity and 0 / 0, which JSON lacks."""
    if importance is None:
        return None
    return {
        name: {key: value if math.isfinite(value) else None for key, value in asdict(each).items()}
        for name, each in importance.items()
    }


def show_hardware_probabilities(hazards: list[HazardAnalysis]) -> None:
    """Print the hardware-only probability of hazards that lack data only for systematic faults."""
    if rows := [
        [each.name, f"{each.hardware_probability:.6g}"]
        for each in hazards
        if each.probability is None and each.hardware_probability is not None
    ]:
        terminal.say("For the hardware alone, without the systematic faults that have no data:")
        terminal.table(["Hazard", "Probability"], rows, right={"Probability"})


def show_importance(hazard: HazardAnalysis) -> None:
    importance, scope = hazard.importance(), ""
    if importance is None:
        importance, scope = hazard.hardware_importance() or None, " for the hardware alone"
    if importance is None:
        terminal.say(
            f"{hazard.name}: importance is unknown, since the exact probability is unknown", "bold"
        )
        terminal.say()
    elif importance:
        terminal.say(f"{hazard.name}: importance{scope}, the most critical event first", "bold")
        measures = ["Birnbaum", "Criticality", "RAW", "RRW"]
        rows = [[name, *map(_measure, astuple(each))] for name, each in importance.items()]
        terminal.table(["Event", *measures], rows, right=measures)


def show_likeliest(hazard: HazardAnalysis, cut_sets: list[LikelyCutSet], heading: str) -> None:
    share = math.fsum(each.share for each in cut_sets)
    whole = "all" if hazard.complete else "those found"
    terminal.say(f"{hazard.name}: {heading}, with {share:.2%} of the sum over {whole}", "bold")
    rows = [
        [f"{each.probability:.6g}", f"{each.share:.2%}", f"{{{', '.join(each.events)}}}"]
        for each in cut_sets
    ]
    if rows:
        terminal.table(["Probability", "Share", "Cut set"], rows, right={"Probability", "Share"})
    else:
        terminal.say()


def _measure(value: float) -> str:
    return "undefined" if math.isnan(value) else "infinite" if math.isinf(value) else f"{value:.6g}"
