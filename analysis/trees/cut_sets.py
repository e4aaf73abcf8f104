"""Families of minimal cut sets, held as diagrams so that billions of them fit in memory."""

import functools
import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from ...metamodel.expressions import Operator
from .fault_graph import ALWAYS, NEVER, FaultGraph
from .masks import set_bits

T = TypeVar("T")

NO_SET = 0
"""The family with no cut set."""
EMPTY_SET = 1
"""The family whose only cut set is empty."""
FIRST_NODE = 2

Node = tuple[int, int, int]
Events = tuple[int, ...]


@dataclass(frozen=True, eq=False)
class CutSets:
    """The minimal cut sets of one top event.

    This is a zero-suppressed diagram whose variables may themselves be families. A node
    `(factor, high, low)` holds each set of `factor` joined with each set of `high`, and the sets of
    `low`. The factor is `~event` for a basic event, or else the node of an independent module. No set
    arises twice, and `factor` and `high` share no event. Nodes are numbered from FIRST_NODE, each
    after those that it refers to, and all of them are reachable from the root.
    """

    nodes: list[Node]
    root: int
    conditions: frozenset[int] = frozenset()
    """The events that are no failures. They are in the sets, but add nothing to their order."""

    @classmethod
    def reachable(cls, nodes: list[Node], root: int) -> "CutSets":
        """The family at `root`, without the nodes that it does not use."""
        used = {root}
        for node in range(root, FIRST_NODE - 1, -1):
            if node in used:
                used.update(nodes[node - FIRST_NODE])
        numbers = {NO_SET: NO_SET, EMPTY_SET: EMPTY_SET}
        kept: list[Node] = []
        for node, (factor, high, low) in enumerate(nodes, FIRST_NODE):
            if node in used:
                numbers[node] = FIRST_NODE + len(kept)
                kept.append(
                    (factor if factor < 0 else numbers[factor], numbers[high], numbers[low])
                )
        return cls(kept, numbers[root])

    def fold(
        self, no_set: T, empty_set: T, event: Callable[[int], T], node: Callable[[T, T, T], T]
    ) -> list[T]:
        """A value for every node, from the values of its factor, high and low."""
        values = [no_set, empty_set]
        for factor, high, low in self.nodes:
            values.append(
                node(event(~factor) if factor < 0 else values[factor], values[high], values[low])
            )
        return values

    @functools.cached_property
    def count(self) -> int:
        return self.fold(0, 1, lambda _: 1, lambda factor, high, low: factor * high + low)[
            self.root
        ]

    @functools.cached_property
    def count_by_order(self) -> dict[int, int]:
        # The counts of a node are the digits of one integer, from its lowest order up, so that
        # integer multiplication does the work of combining two modules.
        width = self.count.bit_length()

        def combine(
            factor: tuple[int, int], high: tuple[int, int], low: tuple[int, int]
        ) -> tuple[int, int]:
            order, digits = factor[0] + high[0], factor[1] * high[1]
            if not low[1]:
                return order, digits
            if order < low[0]:
                return order, digits + (low[1] << (low[0] - order) * width)
            return low[0], low[1] + (digits << (order - low[0]) * width)

        order, digits = self.fold(
            (0, 0), (0, 1), lambda event: (self._order_of(event), 1), combine
        )[self.root]
        counts = {}
        while digits:
            digits, count = digits >> width, digits & ((1 << width) - 1)
            if count:
                counts[order] = count
            order += 1
        return counts

    @functools.cached_property
    def events(self) -> frozenset[int]:
        """The basic events that are in some cut set."""
        return frozenset(~factor for factor, _, _ in self.nodes if factor < 0)

    @functools.cached_property
    def single_points(self) -> frozenset[int]:
        """The failure modes that are a cut set alone, or with conditions only."""
        if not self.conditions:
            return frozenset(event for (event,) in self.of_order(1))
        # Such sets can be too many to list, so follow only the ways through the diagram.
        found, wanted, orders = set[int](), {self.root}, self._orders
        for node in range(self.root, FIRST_NODE - 1, -1):
            if node in wanted:
                factor, high, low = self.nodes[node - FIRST_NODE]
                wanted.add(low)
                if ~factor in self.conditions or (factor >= 0 and orders[factor] & 1):
                    wanted.add(high)
                if orders[high] & 1 and factor >= 0:
                    wanted.add(factor)
                elif orders[high] & 1:
                    found.add(~factor)
        return frozenset(found - self.conditions)

    def __iter__(self) -> Iterator[tuple[int, ...]]:
        """The cut sets, shortest first, each with its events in ascending order."""
        for order in set_bits(self._orders[self.root]):
            yield from self.of_order(order)

    def listed(self) -> list[Events]:
        """All the cut sets, in no order. For a small family this is quicker than iterating."""

        def combine(factor: list[Events], high: list[Events], low: list[Events]) -> list[Events]:
            return [*(first + rest for first in factor for rest in high), *low]

        only_empty: list[Events] = [()]
        found = self.fold([], only_empty, lambda event: [(event,)], combine)[self.root]
        return [tuple(sorted(events)) for events in found]

    def of_order(self, order: int) -> Iterator[tuple[int, ...]]:
        orders = self._orders
        # Each state is the events so far, and a linked list of (node, order) still to draw from.
        states: list[tuple[tuple[int, ...], Any]] = []
        if orders[self.root] >> order & 1:
            states.append(((), (self.root, order, None)))
        while states:
            events, wanted = states.pop()
            if wanted is None:
                yield tuple(sorted(events))
                continue
            node, size, rest = wanted
            if node == EMPTY_SET:
                states.append((events, rest))
                continue
            factor, high, low = self.nodes[node - FIRST_NODE]
            if orders[low] >> size & 1:
                states.append((events, (low, size, rest)))
            for share in (self._order_of(~factor),) if factor < 0 else set_bits(orders[factor]):
                if share <= size and orders[high] >> (size - share) & 1:
                    after = (high, size - share, rest)
                    states.append(
                        ((*events, ~factor), after)
                        if factor < 0
                        else (events, (factor, share, after))
                    )

    @property
    def highest_order(self) -> int:
        return max(self._orders[self.root].bit_length() - 1, 0)

    @property
    def has_order_zero(self) -> bool:
        """Whether some cut set holds no failure."""
        return bool(self._orders[self.root] & 1) if self.conditions else self.root == EMPTY_SET

    def size_up_to_order(self, most: int) -> int:
        """The most nodes that `up_to_order` makes on its way."""
        counts = [(orders % (2 << most)).bit_count() for orders in self._orders]
        return sum(
            counts[high] * (1 if factor < 0 else counts[factor]) for factor, high, _ in self.nodes
        )

    def up_to_order(self, most: int) -> "CutSets":
        """The family without its longer cut sets."""
        nodes: list[Node] = []

        def add(sets: dict[int, int], order: int, factor: int, high: int) -> None:
            nodes.append((factor, high, sets.get(order, NO_SET)))
            sets[order] = FIRST_NODE + len(nodes) - 1

        def by_order(
            factor: dict[int, int], high: dict[int, int], low: dict[int, int]
        ) -> dict[int, int]:
            sets = dict(low)
            for (first, head), (second, tail) in itertools.product(factor.items(), high.items()):
                if first + second <= most:
                    add(sets, first + second, head, tail)
            return sets

        if self.highest_order <= most:
            return self
        union: dict[int, int] = {}
        parts = self.fold(
            {}, {0: EMPTY_SET}, lambda event: {self._order_of(event): ~event}, by_order
        )
        for part in parts[self.root].values():
            add(union, 0, part, EMPTY_SET)
        return replace(CutSets.reachable(nodes, union.get(0, NO_SET)), conditions=self.conditions)

    def as_gates(self, graph: FaultGraph, event: Callable[[int], int]) -> int:
        """Add the coherent tree with just these cut sets to a graph, and return its top."""

        def node(factor: int, high: int, low: int) -> int:
            return graph.add(Operator.OR, (graph.add(Operator.AND, (factor, high)), low))

        return self.fold(NEVER, ALWAYS, event, node)[self.root]

    def failures_as_gates(self, graph: FaultGraph) -> int:
        """Like `as_gates`, for only the sets that hold a failure, with their conditions taken as given."""

        # Each value is the gate for a node's sets with a failure, and whether it has one with none.
        def event(number: int) -> tuple[int, bool]:
            return (NEVER, True) if number in self.conditions else (number, False)

        def node(
            factor: tuple[int, bool], high: tuple[int, bool], low: tuple[int, bool]
        ) -> tuple[int, bool]:
            ways = [graph.add(Operator.AND, (factor[0], high[0])), low[0]]
            ways += (own[0] for own, other in ((factor, high), (high, factor)) if other[1])
            return graph.add(Operator.OR, ways), (factor[1] and high[1]) or low[1]

        return self.fold((NEVER, False), (NEVER, True), event, node)[self.root][0]

    def substituted(self, event: Callable[[int], int]) -> "CutSets":
        """The family with each event kept (`~event`), struck out (EMPTY_SET) or ruled out (NO_SET).

        Strike out only events that always come with one that is kept, so that the sets stay minimal.
        """
        nodes: list[Node] = []

        def node(factor: int, high: int, low: int) -> int:
            if NO_SET in (factor, high):
                return low
            if factor == EMPTY_SET:
                factor, high = high, factor
            if factor >= 0 and (high, low) == (EMPTY_SET, NO_SET):
                return factor
            nodes.append((factor, high, low))
            return FIRST_NODE + len(nodes) - 1

        return CutSets.reachable(nodes, self.fold(NO_SET, EMPTY_SET, event, node)[self.root])

    def renumbered(self, event: Callable[[int], int]) -> "CutSets":
        """The same family, with another number for each event."""
        nodes = [(~event(~own) if own < 0 else own, high, low) for own, high, low in self.nodes]
        return CutSets(nodes, self.root, frozenset(map(event, self.conditions)))

    def companions(self, mask: Callable[[int], int]) -> tuple[list[int], dict[int, int]]:
        """What can share a cut set with the sets of each node, and with each event.

        Both are given as the OR of the `mask` of those other events.
        """
        within = self.fold(0, 0, mask, lambda factor, high, low: factor | high | low)
        around, of_event = [0] * len(within), dict.fromkeys(self.events, 0)
        for node in range(self.root, FIRST_NODE - 1, -1):
            factor, high, low = self.nodes[node - FIRST_NODE]
            around[low] |= around[node]
            around[high] |= around[node] | (mask(~factor) if factor < 0 else within[factor])
            if factor < 0:
                of_event[~factor] |= around[node] | within[high]
            else:
                around[factor] |= around[node] | within[high]
        return around, of_event

    @functools.cached_property
    def _orders(self) -> list[int]:
        """For each node, a bit for every order that its sets have."""

        def combine(factor: int, high: int, low: int) -> int:
            for share in set_bits(factor):
                low |= high << share
            return low

        return self.fold(0, 1, lambda event: 1 << self._order_of(event), combine)

    def _order_of(self, event: int) -> int:
        return 0 if event in self.conditions else 1
