"""How much each event matters to a hazard's probability."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from .probability import TopEventDiagram

_MOSTLY_CANCELLED = 1e-6
"""A difference this much smaller than its terms has lost too many digits to be used."""


@dataclass(frozen=True)
class Importance:
    """The importance measures of one event for one hazard.

    P is the hazard's probability, P1 that with the event certain, and P0 that without it.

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
    """The importance of each event that a hazard depends on, the most critical first.

    None if the hazard's probability is unknown.

    The probability is linear in each event's, so all four measures follow from its slope.
    """
    if (total := diagram.probability(of_event)) is None:
        return None

    slopes = diagram.slopes(of_event)
    chances = {event: of_event[event] or 0.0 for event in sorted(slopes)}
    dominant = [
        event
        for event, chance in chances.items()
        if total - chance * slopes[event] < total * _MOSTLY_CANCELLED
    ]
    needed = diagram.needed(dominant) if dominant else set()

    def given(event: int, state: float) -> float:
        estimate = total + (state - chances[event]) * slopes[event]
        if estimate >= total * _MOSTLY_CANCELLED or not total:
            return max(estimate, 0.0)
        if not state and event in needed:
            return 0.0
        # What is left is rare, such as an event that almost every failure needs, but not all.
        return diagram.probability([*of_event[:event], state, *of_event[event + 1 :]]) or 0.0

    found = {}
    for event, chance in chances.items():
        slope, certain, impossible = slopes[event], given(event, 1.0), given(event, 0.0)
        found[event] = Importance(
            slope, _ratio(chance * slope, total), _ratio(certain, total), _ratio(total, impossible)
        )
    # Events that differ only by rounding keep the order of their names.
    rank = {event: float(f"{chance * slopes[event]:.10g}") for event, chance in chances.items()}
    return dict(sorted(found.items(), key=lambda each: -rank[each[0]]))


def _ratio(dividend: float, divisor: float) -> float:
    if divisor:
        return dividend / divisor
    return math.copysign(math.inf, dividend) if dividend else math.nan
