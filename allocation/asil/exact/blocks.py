"""Merge failure modes that only ever occur together, under OR or under AND, into one choice.

Such a block matters to the hazards only through the level that it delivers: the lowest of its
members' under OR, and their sum under AND. So it is solved once for each level that it may have to
deliver, and that table of prices takes its place.
"""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from ....metamodel.expressions import Operator
from ..problem.decomposition import combined

LEVELS = range(5)

Price = int | float
"""Cost and preference in one whole number, cost first; infinite for a level that is not allowed."""

_PAIRS = list(itertools.product(LEVELS, repeat=2))
_SPLITS = {
    Operator.OR: [[pair for pair in _PAIRS if min(pair) == level] for level in LEVELS],
    Operator.AND: [
        [pair for pair in _PAIRS if min(combined(pair), LEVELS[-1]) == level] for level in LEVELS
    ],
}


@dataclass(frozen=True, eq=False, slots=True)
class Block:
    """One variable of the problem, or two blocks under a gate."""

    prices: list[Price]
    """The least price at which the block delivers exactly each level."""
    variable: int = -1
    operator: Operator | None = None
    parts: tuple["Block", ...] = ()

    def joined(self, operator: Operator, other: "Block") -> "Block":
        mine, theirs = self.prices, other.prices
        prices = [min([mine[a] + theirs[b] for a, b in splits]) for splits in _SPLITS[operator]]
        return Block(prices, operator=operator, parts=(self, other))


def allowed_levels(prices: list[Price]) -> list[int]:
    return [level for level in LEVELS if prices[level] != math.inf]


def expansions(
    blocks: Sequence[Block], levels: Sequence[int], precision: int = 1
) -> Iterator[dict[int, int]]:
    """Every cheapest way to deliver these levels, as a level for each variable.

    Prices count as equal if they are the same when divided by `precision`.
    """
    wanted: Any = None  # A linked list of (block, level), which the branches share.
    for block, level in zip(blocks, levels, strict=True):
        wanted = (block, level, wanted)
    chosen: dict[int, int] = {}
    branches = [wanted]
    while branches:
        wanted = branches.pop()
        if wanted is None:
            yield dict(chosen)
            continue
        block, level, rest = wanted
        if block.operator is None:
            chosen[block.variable] = level
            branches.append(rest)
            continue
        first, second = block.parts
        for a, b in _SPLITS[block.operator][level]:
            price = first.prices[a] + second.prices[b]
            if price != math.inf and price // precision == block.prices[level] // precision:
                branches.append((first, a, (second, b, rest)))
