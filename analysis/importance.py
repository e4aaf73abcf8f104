"""How much each event matters to a hazard's probability."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from .probability import TopEventDiagram

_MOSTLY_CANCELLED = 1e-6
"""A difference this much smaller than its terms has lost too many digits to be used."""


@dataclass(frozen=True)
class Importance:
    """With P the hazard's probability, P1 that with the event certain, and P0 that without it.

    A ratio is infinite where only its divisor is 0, and NaN where both its terms are.
    """

    birnbaum: float
    """P1 - P0."""
    criticality: float
    """1 - P0 / P, the share of the probability that goes with the event. Also Fussell-Vesely."""
    raw: float
    """P1 / P, the risk achievement worth."""
    rrw: float
    """P / P0, the risk reduction worth."""


def importances(
    diagram: TopEventDiagram, of_event: Sequence[float | None]
) -> dict[int, Importance] | None:
    """For each event that the hazard depends on, the most critical first; None if its probability is unknown.

    The probability is linear in each event's, so all four measures follow from its slope.
    """
    if (total := diagram.probability(of_event)) is None:
        return None

    def given(event: int, state: float, estimate: float) -> float:
        # Only an event that nearly every failure needs, or rules out, takes a pass of its own.
        if estimate > total * _MOSTLY_CANCELLED or not total:
            return max(estimate, 0.0)
        return diagram.probability([*of_event[:event], state, *of_event[event + 1 :]]) or 0.0

    found = {}
    for event, slope in sorted(diagram.slopes(of_event).items()):
        chance = of_event[event] or 0.0
        certain = given(event, 1.0, total + (1 - chance) * slope)
        impossible = given(event, 0.0, total - chance * slope)
        found[event] = Importance(
            slope, _ratio(chance * slope, total), _ratio(certain, total), _ratio(total, impossible)
        )
    # Events that differ only by rounding keep the order of their names.
    rank = {
        event: float(f"{each.birnbaum * (of_event[event] or 0):.10g}")
        for event, each in found.items()
    }
    return dict(sorted(found.items(), key=lambda each: -rank[each[0]]))


def _ratio(dividend: float, divisor: float) -> float:
    if divisor:
        return dividend / divisor
    return math.copysign(math.inf, dividend) if dividend else math.nan
