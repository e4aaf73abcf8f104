"""The likeliest cut sets of a family, found without listing the others."""

import heapq
import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from ..trees.cut_sets import FIRST_NODE, NO_SET, CutSets, Events

_IMPOSSIBLE = 750.0
"""The weight of a probability of 0: more than that of any other float, and yet finite."""
_ROUNDING = 1e-12


@dataclass(frozen=True)
class LikelyCutSet:
    events: tuple[str, ...]
    probability: float
    """The probability that all of its events are present."""
    share: float
    """Its share of the sum of the probabilities of all the hazard's cut sets."""


def likeliest(
    family: CutSets, of_event: Sequence[float | None], names: Sequence[str], cut_off: float = 0.0
) -> Iterator[LikelyCutSet] | None:
    """The cut sets down to a probability of `cut_off`; None if an event has no probability."""
    chances = {event: each for event in family.events if (each := of_event[event]) is not None}
    if len(chances) < len(family.events):
        return None
    sums = family.fold(0.0, 1.0, chances.__getitem__, lambda factor, high, low: factor * high + low)

    def described(events: Events) -> LikelyCutSet:
        probability = math.prod((chances[event] for event in events), start=1.0)
        in_order = sorted(events, key=lambda event: (event in family.conditions, event))
        share = probability / sums[family.root] if probability else 0.0
        return LikelyCutSet(tuple(names[event] for event in in_order), probability, share)

    weights = {event: -math.log(each) if each else _IMPOSSIBLE for event, each in chances.items()}
    found = map(described, _lightest_first(family, weights))
    return itertools.takewhile(lambda each: each.probability >= cut_off * (1 - _ROUNDING), found)


def _lightest_first(family: CutSets, weights: dict[int, float]) -> Iterator[Events]:
    """Yield the cut sets by ascending weight.

    It follows the lightest way to a whole cut set, and queues each turn that it did not take.

    Every entry of the queue yields a set, so ties between billions of them cost nothing.
    """
    least = family.fold(
        math.inf, 0.0, weights.__getitem__, lambda factor, high, low: min(factor + high, low)
    )
    ties = itertools.count()
    # An entry has its weight when completed, the events so far, and a linked list of what is to come.
    queue: list[tuple[float, int, Events, Any]] = []
    if family.root != NO_SET:
        queue.append((least[family.root], next(ties), (), (family.root, None)))
    while queue:
        weight, _, events, pending = heapq.heappop(queue)
        while pending:
            node, pending = pending
            if node < 0:
                events = (*events, ~node)
            elif node >= FIRST_NODE:
                factor, high, low = family.nodes[node - FIRST_NODE]
                taken = (weights[~factor] if factor < 0 else least[factor]) + least[high]
                pending, other = (factor, (high, pending)), (low, pending)
                if least[low] < taken:
                    pending, other = other, pending
                if (detour := abs(least[low] - taken)) < math.inf:
                    heapq.heappush(queue, (weight + detour, next(ties), events, other))
        yield events
