"""The exact probability of a top event."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from .bounds import BoundedTree, Interval
from .cut_sets import Node


@dataclass(frozen=True, eq=False)
class TopEventDiagram:
    """The binary decision diagram of a top event, numbered like a CutSets diagram.

    A node `(condition, high, low)` is `high` if the condition holds, and else `low`.
    """

    table: Sequence[int]
    """The three numbers of each node in turn. There can be millions."""
    root: int | None
    """None where the diagram is out of reach, or a limit on order has left it unbuilt."""
    bounded: BoundedTree | None = None
    """What stands in for it where the cut sets were found without it."""

    @property
    def nodes(self) -> Iterator[Node]:
        numbers = iter(self.table)
        return zip(numbers, numbers, numbers, strict=True)

    def bounds(self, of_event: Sequence[float | None]) -> Interval | None:
        """What is known in place of a `probability` that is out of reach."""
        return self.bounded.bounds(of_event) if self.bounded else None

    def highest_probability(self, of_event: Sequence[float | None]) -> float | None:
        """The probability, or else its upper bound."""
        return bounds.highest if (bounds := self.bounds(of_event)) else self.probability(of_event)

    def probability(self, of_event: Sequence[float | None]) -> float | None:
        """For independent events; None if it depends on one whose probability is unknown."""
        if self.root is None:
            return None
        values = [0.0, 1.0]
        for condition, high, low in self.nodes:
            chance = of_event[~condition] if condition < 0 else values[condition]
            if chance is None:
                chance = math.nan
            values.append(chance * values[high] + (1 - chance) * values[low])
        return None if math.isnan(values[self.root]) else values[self.root]
