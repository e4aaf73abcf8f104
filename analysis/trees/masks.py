"""Sets of small numbers, such as basic events, held as the bits of one integer."""

import functools
import operator
from collections.abc import Iterable, Iterator


def mask_of(positions: Iterable[int]) -> int:
    """A bit for each of these positions."""
    return sum(1 << each for each in set(positions))


def set_bits(mask: int) -> Iterator[int]:
    """The positions of the bits that are set, lowest first."""
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def union(masks: Iterable[int]) -> int:
    return functools.reduce(operator.or_, masks, 0)


def overlap(masks: Iterable[int]) -> int:
    """The bits that are in more than one of the masks."""
    return in_at_least(2, masks)


def in_at_least(count: int, masks: Iterable[int]) -> int:
    """The bits that are in at least so many of the masks, and in one if `count` is zero."""
    tiers = [0] * max(count, 1)
    for mask in filter(None, masks):
        for at, tier in enumerate(tiers):
            tiers[at], mask = tier | mask, tier & mask
    return tiers[-1]


def at_least(threshold: int, masks: list[int]) -> int:
    """The bits that are set in so many of the masks, or more."""
    if threshold == 1:
        return union(masks)
    reached = [-1] + [0] * threshold
    for mask in masks:
        for count in range(threshold, 0, -1):
            reached[count] |= reached[count - 1] & mask
    return reached[threshold]
