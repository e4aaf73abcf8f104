"""What the cut sets of three or more faults add to the PMHF, found without listing them.

A fault with the covered rate m is present at the end of the lifetime T with a chance of at most u.
A cut set then violates the goal at a mean rate of at most

    Π u / T + Σ over its faults of (m - u / T) · Π u of the others

The first term is for faults that stay, and is exact if all do. The second is for a fault that is
mended, and so can complete the set again and again.
"""

import itertools
from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from ..trees.cut_sets import FIRST_NODE, CutSets

_LONG = 3


class Presence(NamedTuple):
    """The two sums of the formula, for one fault or for several sets of faults."""

    chance: float = 0.0
    """The probability that all faults of a set are present: Π u."""
    renewal: float = 0.0
    """The rate per hour at which a fault that was mended completes a set again."""

    def joined(self, other: "Presence") -> "Presence":
        renewal = self.renewal * other.chance + self.chance * other.renewal
        return Presence(self.chance * other.chance, renewal)

    def beside(self, other: "Presence") -> "Presence":
        return Presence(self.chance + other.chance, self.renewal + other.renewal)

    def rate(self, lifetime: float) -> float:
        """The mean rate of violations, per hour."""
        return self.chance / lifetime + self.renewal


NO_SETS, _CERTAIN = Presence(), Presence(1.0)
_ByOrder = dict[int, Presence]
"""The sums over some sets, for each order. All long sets count as one order."""


def long_cut_sets(
    families: Iterable[CutSets], faults: Mapping[int, Presence]
) -> tuple[Presence, dict[int, Presence]]:
    """The sums over all long cut sets, and for each fault those over the rest of its long sets.

    A set with an event that is no condition and none of the `faults` adds nothing.
    """
    total, rests = NO_SETS, defaultdict[int, Presence](Presence)
    for family in families:
        if family.highest_order >= _LONG:
            whole, around = _sums(family, faults)
            total = total.beside(whole.get(_LONG, NO_SETS))
            for event, order in itertools.product(family.events, (_LONG - 1, _LONG)):
                rests[event] = rests[event].beside(around[~event].get(order, NO_SETS))
    return total, rests


def _sums(family: CutSets, faults: Mapping[int, Presence]) -> tuple[_ByOrder, dict[int, _ByOrder]]:
    """One pass up the diagram for the whole, and one down for what stands around each event."""

    def of_event(event: int) -> _ByOrder:
        if event in family.conditions:
            return {0: _CERTAIN}
        return {1: faults[event]} if event in faults else {}

    within = family.fold({}, {0: _CERTAIN}, of_event, _with_products)
    around: dict[int, _ByOrder] = defaultdict(dict, {family.root: {0: _CERTAIN}})
    for node in range(family.root, FIRST_NODE - 1, -1):
        factor, high, low = family.nodes[node - FIRST_NODE]
        here, own = around.pop(node, {}), of_event(~factor) if factor < 0 else within[factor]
        for part, rest in ((low, {0: _CERTAIN}), (high, own), (factor, within[high])):
            if not 0 <= part < FIRST_NODE:
                around[part] = _with_products(here, rest, around[part])
    return within[family.root], around


def _with_products(first: _ByOrder, second: _ByOrder, others: _ByOrder) -> _ByOrder:
    """The `others`, and each set of `first` joined with each of `second`."""
    sums = dict(others)
    for (left, head), (right, tail) in itertools.product(first.items(), second.items()):
        order = min(left + right, _LONG)
        sums[order] = sums.get(order, NO_SETS).beside(head.joined(tail))
    return sums
