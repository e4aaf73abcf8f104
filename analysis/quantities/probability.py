"""The exact probability of a top event."""

import functools
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from ..diagrams.assembly import Assembly
from ..trees.cut_sets import FIRST_NODE, Node
from .bounds import BoundedTree, Interval, ModuleDiagram

_Chances = Sequence[float | None] | Mapping[int, float | None]


@dataclass(frozen=True, eq=False)
class TopEventDiagram:
    """The binary decision diagram of a top event, numbered like a CutSets diagram.

    A node `(condition, high, low)` is `high` if the condition holds, and else `low`.
    """

    modules: list[ModuleDiagram]
    """The diagrams of its modules, innermost first, which are joined on first use.

    Empty if the tree was not solved whole.
    """

    @functools.cached_property
    def is_exact(self) -> bool:
        """Whether it gives the exact probability.

        False where the BDD is out of reach, or a limit on order has left it unbuilt.
        """
        return bool(self.modules) and all(each.is_bdd for each in self.modules)

    @functools.cached_property
    def bounded(self) -> BoundedTree | None:
        """The diagrams that bound the probability where the cut sets were found with no BDD, or None."""
        return BoundedTree(self.modules) if self.modules and not self.is_exact else None

    @property
    def table(self) -> Sequence[int]:
        """The three numbers of each node in turn. There can be millions."""
        return self._assembly.table

    @property
    def root(self) -> int | None:
        """The root node, or None unless the diagram is exact."""
        return self._assembly.roots[self.modules[-1].gate] if self.is_exact else None

    @property
    def nodes(self) -> Iterator[Node]:
        numbers = iter(self.table)
        return zip(numbers, numbers, numbers, strict=True)

    def bounds(self, of_event: Sequence[float | None]) -> Interval | None:
        """Bounds on the probability, where the exact `probability` is out of reach; otherwise None."""
        return self.bounded.bounds(of_event) if self.bounded else None

    def highest_probability(self, of_event: Sequence[float | None]) -> float | None:
        """The probability, or else its upper bound."""
        return bounds.highest if (bounds := self.bounds(of_event)) else self.probability(of_event)

    def probability(self, of_event: _Chances) -> float | None:
        """The exact probability, for independent events; None if one that it depends on is unknown."""
        if self.root is None:
            return None
        value = self._chances(of_event)[0][self.root]
        return None if math.isnan(value) else value

    def slopes(self, of_event: Sequence[float | None]) -> dict[int, float]:
        """The derivative of a known probability by that of each event, in one pass from the top."""
        holds, fails = self._chances(of_event)
        # By node, and by `~event`. What the root does not lead to gets no entry.
        slopes: dict[int, float] = defaultdict(float, {self.root: 1.0} if self.root else {})
        table = self.table
        for node in reversed(range(FIRST_NODE, len(holds))):
            if (slope := slopes.pop(node, None)) is None:
                continue
            at = 3 * (node - FIRST_NODE)
            condition, high, low = table[at : at + 3]
            if condition < 0:
                chance = of_event[~condition] or 0.0
                otherwise = 1 - chance
            else:
                chance, otherwise = holds[condition], fails[condition]
            slopes[high] += slope * chance
            slopes[low] += slope * otherwise
            is_likely = holds[low] > 0.5
            slopes[condition] += slope * (
                fails[low] - fails[high] if is_likely else holds[high] - holds[low]
            )
        return {~key: slope for key, slope in slopes.items() if key < 0}

    def needed(self, events: Sequence[int]) -> set[int]:
        """Those of `events` without which the top event cannot occur. With negation, some may be missed."""
        bits = {event: 1 << position for position, event in enumerate(events)}
        masks = [-1, 0]
        for condition, high, low in self.nodes:
            own = bits.get(~condition, 0) if condition < 0 else masks[condition]
            masks.append((own | masks[high]) & masks[low])
        needed = masks[self.root] if self.root else 0
        return {event for event in events if needed & bits[event]}

    @functools.cached_property
    def _assembly(self) -> Assembly:
        assembly = Assembly(skips_never=False)
        for each in self.modules if self.is_exact else ():
            assembly.add(each.gate, each.diagram, each.variables)
        return assembly

    def _chances(self, of_event: _Chances) -> tuple[list[float], list[float]]:
        """The chance that each node holds, and that it does not; NaN where that is unknown.

        Both are sums of products, since one minus a module that is almost certain would cancel.
        """
        holds, fails = [0.0, 1.0], [1.0, 0.0]
        for condition, high, low in self.nodes:
            if condition >= 0:
                chance, otherwise = holds[condition], fails[condition]
            elif (given := of_event[~condition]) is None:
                chance = otherwise = math.nan
            else:
                chance, otherwise = given, 1 - given
            holds.append(chance * holds[high] + otherwise * holds[low])
            fails.append(chance * fails[high] + otherwise * fails[low])
        return holds, fails
