"""Valid levels without a search: a start, and what to show if time runs out."""

import math
from collections.abc import Iterable, Iterator

from ..problem.decomposition import achieved
from .blocks import LEVELS, allowed_levels
from .parts import Part
from .programme import Row


def cheapest_from(part: Part, floors: int | list[int]) -> list[int]:
    """For each block, the cheapest allowed level from its floor up, or else the highest allowed."""
    levels = []
    floors = [floors] * len(part.prices) if isinstance(floors, int) else floors
    for prices, floor in zip(part.prices, floors, strict=True):
        allowed = allowed_levels(prices)
        high_enough = (level for level in allowed if level >= floor)
        levels.append(min(high_enough, key=prices.__getitem__, default=allowed[-1]))
    return levels


def raise_to_meet(part: Part, rows: list[Row], levels: list[int]) -> None:
    """Raise the member that is cheapest to raise, until each of these cut sets adds up."""
    for row in rows:
        while not _is_met(part, row, levels):
            _, block, level = min(_rises(part, row[1], levels))
            levels[block] = level


def lowered(part: Part, rows: Iterable[Row], levels: list[int]) -> list[int]:
    """Levels in which no block can be cheaper alone without leaving one of these cut sets short."""
    levels = levels.copy()
    rows_with: list[list[Row]] = [[] for _ in levels]
    for row in rows:
        for event in row[1]:
            rows_with[part.block_of[event]].append(row)

    def price_per_row(block: int) -> float:
        return part.prices[block][levels[block]] / (len(rows_with[block]) + 1)

    for block in sorted(range(len(levels)), key=price_per_row, reverse=True):
        prices, now = part.prices[block], levels[block]
        for level in sorted(LEVELS[: now + 1], key=prices.__getitem__):
            levels[block] = level
            if level == now or all(_is_met(part, row, levels) for row in rows_with[block]):
                break
    return levels


def _is_met(part: Part, row: Row, levels: list[int]) -> bool:
    required, cut_set = row
    return achieved(cut_set, part.group_of, lambda event: levels[part.block_of[event]]) >= required


def _rises(
    part: Part, cut_set: tuple[int, ...], levels: list[int]
) -> Iterator[tuple[float, int, int]]:
    """The ways to raise a member: the price per level, the block and its new level."""
    for block in (part.block_of[event] for event in cut_set):
        prices, now = part.prices[block], levels[block]
        for level in LEVELS[now + 1 :]:
            if prices[level] != math.inf:
                yield (prices[level] - prices[now]) / (level - now), block, level
