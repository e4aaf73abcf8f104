"""The exact probability of a top event."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from .cut_sets import Node


@dataclass(frozen=True, eq=False)
class TopEventDiagram:
    """The binary decision diagram of a top event, numbered like a CutSets diagram.

    A node `(condition, high, low)` is `high` if the condition holds, and else `low`.
    """

    nodes: list[Node]
    root: int

    def probability(self, of_event: Sequence[float | None]) -> float | None:
        """For independent events; None if it depends on one whose probability is unknown."""
        values = [0.0, 1.0]
        for condition, high, low in self.nodes:
            chance = of_event[~condition] if condition < 0 else values[condition]
            if chance is None:
                chance = math.nan
            values.append(chance * values[high] + (1 - chance) * values[low])
        return None if math.isnan(values[self.root]) else values[self.root]
