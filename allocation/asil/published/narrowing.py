"""The levels that the ants choose among. What is dropped never holds the only optimum."""

import itertools
from collections import defaultdict

from .search_point import SearchPoint
from .space import SearchSpace

_TOTALS = range(5)


def possible_levels(space: SearchSpace) -> list[list[int]]:
    """The levels worth trying for each position, in ascending order."""
    possible = _from_cut_sets(space)
    inseparable: dict[bytes, list[int]] = defaultdict(list)
    for position, rows in enumerate(space.rows_with):
        if not space.terms_with[position] and (space.counts_in_rows[position] == 1).all():
            inseparable[rows.tobytes()].append(position)
    for positions in inseparable.values():
        tables = [
            {level: space.prices.item(each, level) for level in possible[each]}
            for each in positions
        ]
        for position, levels in zip(positions, _in_cheapest_decompositions(tables), strict=True):
            possible[position] = levels
    return possible


def _from_cut_sets(space: SearchSpace) -> list[list[int]]:
    """Each position's range of levels, as the cut sets bound it.

    It goes from what is needed with all others at their highest, to the highest level of its hazards.
    """
    top = SearchPoint(space, space.highest)
    possible = []
    for position, rows in enumerate(space.rows_with):
        lowest = top.lowest_valid(position)
        highest = min(int(space.required[rows].max(initial=lowest)), space.highest[position])
        possible.append(list(range(lowest, highest + 1)))
    return possible


def _in_cheapest_decompositions(tables: list[dict[int, int]]) -> list[list[int]]:
    """For positions that only ever occur together, the levels in a cheapest way to some total."""
    nothing = [0, *[float("inf")] * 4]
    before = list(itertools.accumulate(tables, _with_one_more, initial=nothing))
    after = list(itertools.accumulate(reversed(tables), _with_one_more, initial=nothing))[::-1]
    cheapest = before[-1]
    return [
        [
            level
            for level, price in table.items()
            if any(
                left[part] + price + right[max(total - level - part, 0)]
                == cheapest[total]
                < float("inf")
                for total in _TOTALS
                for part in range(total + 1)
            )
        ]
        for table, left, right in zip(tables, before[:-1], after[1:], strict=True)
    ]


def _with_one_more(cheapest: list[float], table: dict[int, int]) -> list[float]:
    """The least price of reaching each total, once another position helps."""
    return [
        min(price + cheapest[max(total - level, 0)] for level, price in table.items())
        for total in _TOTALS
    ]
