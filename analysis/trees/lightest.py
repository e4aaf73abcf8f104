"""The lightest cut set through each event: a shortest path, forward and backward, in the diagram."""

import math
from collections.abc import Callable

from .cut_sets import FIRST_NODE, CutSets


class LightestCutSets:
    """The lightest cut set through each event, where a set weighs the sum of its events.

    Weights must be zero or more.
    """

    def __init__(self, cut_sets: CutSets, weight: Callable[[int], float]) -> None:
        self._nodes = nodes = cut_sets.nodes
        weights = {event: weight(event) for event in cut_sets.events}
        below = [math.inf, 0.0]
        for factor, high, low in nodes:
            taken, skipped = (
                (weights[~factor] if factor < 0 else below[factor]) + below[high],
                below[low],
            )
            below.append(taken if taken < skipped else skipped)
        self._below = below

        # For each node, and each event as `~event`: the lightest way to reach it, and from where.
        above = dict.fromkeys([*range(len(below)), *(~event for event in weights)], math.inf)
        above[cut_sets.root] = 0.0
        self._came_from: dict[int, tuple[int, int | None]] = {}
        for node in range(cut_sets.root, FIRST_NODE - 1, -1):
            factor, high, low = nodes[node - FIRST_NODE]
            here = above[node]
            if here < above[low]:
                above[low], self._came_from[low] = here, (node, None)
            if (way := here + (weights[~factor] if factor < 0 else below[factor])) < above[high]:
                above[high], self._came_from[high] = way, (node, factor)
            if (way := here + below[high]) < above[factor]:
                above[factor], self._came_from[factor] = way, (node, high)

        self.weight_through = {event: above[~event] + weights[event] for event in sorted(weights)}
        """For each event, the weight of the lightest cut set that has it."""

    def through(self, event: int) -> tuple[int, ...]:
        """The lightest cut set that has an event, whose `weight_through` must be finite."""
        parts, node = [~event], ~event
        while node in self._came_from:
            node, sibling = self._came_from[node]
            if sibling is not None:
                parts.append(sibling)
        events = []
        while parts:
            part = parts.pop()
            if part < 0:
                events.append(~part)
            elif part >= FIRST_NODE:
                factor, high, low = self._nodes[part - FIRST_NODE]
                parts += [low] if self._below[low] == self._below[part] else [factor, high]
        return tuple(sorted(events))
