"""Valid levels without a search: a start, and what to show if time runs out."""

import math
from collections.abc import Iterator

from ..decomposition import achieved
from .blocks import LEVELS
from .parts import Part
from .programme import Row


def cheapest_from(part: Part, floors: int | list[int]) -> list[int]:
    """For each block, the cheapest allowed level from its floor up, or else the highest allowed."""
    levels = []
    floors = [floors] * len(part.prices) if isinstance(floors, int) else floors
    for prices, floor in zip(part.prices, floors, strict=True):
        allowed = [level for level in LEVELS if prices[level] != math.inf]
        high_enough = (level for level in allowed if level >= floor)
        levels.append(min(high_enough, key=prices.__getitem__, default=allowed[-1]))
    return levels


def raise_to_meet(part: Part, rows: list[Row], levels: list[int]) -> None:
    """Raise the member that is cheapest to raise, until each of these cut sets adds up."""
    for required, cut_set in rows:
        while (
            achieved(cut_set, part.group_of, lambda event: levels[part.block_of[event]]) < required
        ):
            _, block, level = min(_rises(part, cut_set, levels))
            levels[block] = level


def _rises(
    part: Part, cut_set: tuple[int, ...], levels: list[int]
) -> Iterator[tuple[float, int, int]]:
    """The ways to raise a member: the price per level, the block and its new level."""
    for block in (part.block_of[event] for event in cut_set):
        prices, now = part.prices[block], levels[block]
        for level in LEVELS[now + 1 :]:
            if prices[level] != math.inf:
                yield (prices[level] - prices[now]) / (level - now), block, level
