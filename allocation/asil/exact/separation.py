"""Find cut sets that some levels leave short, without listing the others."""

import itertools
import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from ....analysis.engine import Engine
from ....analysis.trees.cut_sets import CutSets
from ....analysis.trees.fault_graph import NEVER, FaultGraph
from ....analysis.trees.lightest import LightestCutSets
from ....metamodel.expressions import Operator
from .blocks import LEVELS
from .parts import Part
from .programme import STEPS, Row, Vector, columns_of
from .reduction import Demand

_TOLERANCE = 1e-6
_FEW_CUT_SETS = 500
_MOST_SHORT_CUT_SETS = 50_000
_MOST_GROUP_ROWS = 25
_MOST_ROWS_PER_EVENT = 3


def has_few_cut_sets(part: Part) -> bool:
    """Whether `first_rows` are all the rows that it takes."""
    return not part.trees and all(each.cut_sets.count <= _FEW_CUT_SETS for each in part.demands)


def first_rows(part: Part) -> list[Row]:
    """Every cut set of a small family and the pairs of a large one, but none that another implies."""
    required: dict[tuple[int, ...], int] = {}
    for demand in sorted(part.demands, key=lambda demand: demand.level):
        family = demand.cut_sets
        short = family.listed() if family.count <= _FEW_CUT_SETS else family.of_order(2)
        required |= dict.fromkeys(itertools.islice(short, _MOST_SHORT_CUT_SETS), demand.level)

    def is_implied(cut_set: tuple[int, ...], level: int) -> bool:
        pairs = itertools.combinations(cut_set, 2) if len(cut_set) > 2 else ()
        return any(required.get(pair, 0) >= level for pair in pairs)

    return [
        (level, cut_set) for cut_set, level in required.items() if not is_implied(cut_set, level)
    ]


def rows_short_of_sum(part: Part, columns: Vector) -> list[Row]:
    """For each event, its lightest cut set if that falls short, as though all were independent."""
    rows: list[Row] = []
    thresholds = np.maximum(columns, 0).reshape(-1, STEPS)
    # A hazard of level r can use only the first r of a member's thresholds.
    weights = {level: thresholds[part.block_of, :level].sum(axis=1).tolist() for level in LEVELS}
    for demand in part.demands:
        rows += [
            (demand.level, each)
            for each in _lighter_than(
                demand.level, demand.cut_sets, weights[demand.level].__getitem__
            )
        ]
    return rows


def rows_from_trees(part: Part, levels: Sequence[int]) -> list[Row]:
    """Some cut sets that whole levels leave short, spread over the trees that have no diagram."""
    of_event = [levels[block] for block in part.block_of]
    rows: list[Row] = []
    for tree in part.trees:
        for cut_set in tree.logic.cut_sets_below(
            tree.level, of_event.__getitem__, part.group_of.__getitem__, _MOST_ROWS_PER_EVENT
        ):
            rows.append((tree.level, cut_set))
            if not tree.logic.limits.seconds_left:
                break
    return rows


def violated_rows(part: Part, levels: Sequence[int], engine: Engine) -> list[Row]:
    """Some cut sets that whole levels leave short. There are none only if the levels are valid."""
    rows = rows_short_of_sum(part, columns_of(levels)) + rows_from_trees(part, levels)
    if rows or len(set(part.group_of)) == len(part.group_of):
        return rows
    of_event = [levels[block] for block in part.block_of]
    return [
        row
        for demand in part.demands
        for row in _short_by_dependence(demand, of_event, part.group_of, engine)
    ]


def _lighter_than(
    level: int, family: CutSets, weight: Callable[[int], float]
) -> list[tuple[int, ...]]:
    lightest = LightestCutSets(family, weight)
    light = (
        event for event, total in lightest.weight_through.items() if total < level - _TOLERANCE
    )
    return list(dict.fromkeys(map(lightest.through, light)))


def _short_by_dependence(
    demand: Demand, levels: list[int], group_of: list[int], engine: Engine
) -> Iterator[Row]:
    """Cut sets that fall short only because a dependent group counts as its highest member.

    That maximum is turned into a sum, so that a shortest path finds it. Each group gets one token per
    level, and an event at level k needs its group's first k tokens. The tokens of a cut set then number
    exactly what it adds up to.
    """
    family = demand.cut_sets
    members = Counter(
        group_of[event] for event in family.events if 0 < levels[event] < demand.level
    )
    if max(members.values(), default=0) < 2:
        return
    graph = FaultGraph(demand.level * len(group_of))

    def tokens(event: int) -> range:
        first = demand.level * group_of[event]
        return range(first, first + levels[event])

    top = family.as_gates(
        graph,
        lambda event: (
            graph.add(Operator.AND, tokens(event)) if levels[event] < demand.level else NEVER
        ),
    )
    token_sets, _ = engine.solve(graph, top)
    for held in map(set, itertools.islice(token_sets, _MOST_GROUP_ROWS)):
        if len(held) >= demand.level:
            return
        affordable = {
            event
            for event in family.events
            if levels[event] < demand.level and held.issuperset(tokens(event))
        }
        weights = [0.0 if event in affordable else math.inf for event in range(len(levels))]
        yield from ((demand.level, each) for each in _lighter_than(1, family, weights.__getitem__))
