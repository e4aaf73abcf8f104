"""Split a reduced problem into parts that share no block, and so can be solved apart."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator
from typing import NamedTuple

import networkx as nx

from ....analysis.trees.cut_sets import EMPTY_SET, FIRST_NODE, NO_SET, CutSets, Node
from ....analysis.trees.fault_graph import NEVER
from .blocks import Price, allowed_levels
from .reduction import Demand, Reduced, TreeDemand
from .tree_parts import extracted_trees, joined_branches


class Part(NamedTuple):
    """An independent subproblem. Its events and blocks are numbered from zero."""

    prices: list[list[Price]]
    price_of_cost_unit: int
    demands: list[Demand]
    trees: list[TreeDemand]
    block_of: list[int]
    """The block of each event. Several events have one block where their levels must be equal."""
    group_of: list[int]
    events: list[int]
    """The number that each event has in the whole."""

    @property
    def highest_demand(self) -> int:
        return max([each.level for each in self.demands] + [each.level for each in self.trees])

    def shape(self) -> Hashable:
        """A key that is equal for parts that are the same problem, such as instances of one subsystem."""
        demands = tuple((demand.level, *demand.cut_sets.nodes) for demand in self.demands)
        trees = tuple(
            (
                tree.level,
                tree.logic.top,
                tree.logic.graph.event_count,
                *tree.logic.graph.gates.values(),
            )
            for tree in self.trees
        )
        prices = tuple(map(tuple, self.prices))
        blocks, groups = tuple(self.block_of), tuple(self.group_of)
        return prices, self.price_of_cost_unit, demands, trees, blocks, groups

    def price(self, levels: list[int]) -> int:
        return int(sum(prices[level] for prices, level in zip(self.prices, levels, strict=True)))

    def cost(self, levels: list[int]) -> int:
        return self.price(levels) // self.price_of_cost_unit


def split(reduced: Reduced) -> list[tuple[list[int], Part]]:
    """The parts, each with the numbers that its blocks have in the whole."""
    prices, families, trees = _without_single_points(reduced)
    joined: nx.utils.UnionFind[int] = nx.utils.UnionFind()
    products = [_joined_products(family, reduced, joined) for family in families]
    branches = [joined_branches(tree, reduced.block_of, joined) for tree in trees]

    blocks_of: dict[int, list[int]] = defaultdict(list)
    for block in range(len(reduced.blocks)):
        blocks_of[joined[block]].append(block)
    terms_of: dict[int, dict[int, list[tuple[int, int]]]] = defaultdict(lambda: defaultdict(list))
    for number, terms in enumerate(products):
        for block, factor, high in terms:
            terms_of[joined[block]][number].append((factor, high))
    branches_of: dict[int, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
    for number, own in enumerate(branches):
        for block, branch in own:
            branches_of[joined[block]][number].append(branch)

    parts = []
    for leader, blocks in blocks_of.items():
        events: dict[int, int] = {}
        demands = [
            Demand(int(reduced.demands[number].level), _extracted(families[number], terms, events))
            for number, terms in terms_of[leader].items()
        ]
        own_trees = extracted_trees(
            [(trees[number], own) for number, own in branches_of[leader].items()], events
        )
        blocks = list(dict.fromkeys(reduced.block_of[event] for event in events)) or blocks
        local = {block: number for number, block in enumerate(blocks)}
        groups: dict[int, int] = {}
        part = Part(
            [prices[block] for block in blocks],
            reduced.price_of_cost_unit,
            demands,
            own_trees,
            [local[reduced.block_of[event]] for event in events],
            [
                groups.setdefault(reduced.group_of.get(event, ~event), len(groups))
                for event in events
            ],
            list(events),
        )
        parts.append((blocks, part))
    return parts


def single_points(reduced: Reduced) -> Iterator[tuple[int, int]]:
    """The single points of failure, as pairs of the demanded level and the event."""
    for demand in reduced.demands:
        products = _products(demand.cut_sets)
        yield from ((demand.level, ~factor) for factor, high in products if high == EMPTY_SET)
    for tree in reduced.trees:
        yield from ((tree.level, event) for event in tree.logic.single_points)


def _without_single_points(
    reduced: Reduced,
) -> tuple[list[list[Price]], list[CutSets], list[TreeDemand]]:
    """Make each single point of failure a lowest level, and drop the cut sets that those meet."""
    lowest = [allowed_levels(block.prices)[0] for block in reduced.blocks]
    for level, event in single_points(reduced):
        block = reduced.block_of[event]
        lowest[block] = max(lowest[block], level)

    def unmet_in(tree: TreeDemand) -> TreeDemand:
        logic = tree.logic.substituted(
            lambda event: event if lowest[reduced.block_of[event]] < tree.level else NEVER
        )
        return TreeDemand(tree.level, logic)

    def unmet(demand: Demand) -> CutSets:
        return demand.cut_sets.substituted(
            lambda event: ~event if lowest[reduced.block_of[event]] < demand.level else NO_SET
        )

    prices = [
        [math.inf] * floor + block.prices[floor:]
        for block, floor in zip(reduced.blocks, lowest, strict=True)
    ]
    return prices, list(map(unmet, reduced.demands)), list(map(unmet_in, reduced.trees))


def _products(family: CutSets) -> Iterator[tuple[int, int]]:
    """The family as a union of products of a factor and a node."""
    unions = [family.root]
    while unions:
        if (node := unions.pop()) >= FIRST_NODE:
            factor, high, low = family.nodes[node - FIRST_NODE]
            unions.append(low)
            if high == EMPTY_SET and factor >= FIRST_NODE:
                unions.append(factor)
            else:
                yield factor, high


def _joined_products(
    family: CutSets, reduced: Reduced, joined: "nx.utils.UnionFind[int]"
) -> list[tuple[int, int, int]]:
    """Join the blocks of each product, and return the products, each with one of its blocks."""
    products = []
    block_below: dict[int, int] = {}
    for factor, high in _products(family):
        blocks, entered, pending = set(), [], [factor, high]
        while pending:
            inner = pending.pop()
            if inner < 0:
                blocks.add(reduced.block_of[~inner])
            elif inner in block_below:
                blocks.add(block_below[inner])
            elif inner >= FIRST_NODE:
                block_below[inner] = -1
                entered.append(inner)
                pending += family.nodes[inner - FIRST_NODE]
        blocks.discard(-1)
        joined.union(*blocks)
        block_below.update(dict.fromkeys(entered, min(blocks)))
        products.append((min(blocks), factor, high))
    return products


def _extracted(family: CutSets, products: list[tuple[int, int]], events: dict[int, int]) -> CutSets:
    """The union of some products of a family, over events that `events` numbers as they turn up."""
    used: set[int] = set()
    pending = [node for product in products for node in product]
    while pending:
        if (node := pending.pop()) >= FIRST_NODE and node not in used:
            used.add(node)
            pending += family.nodes[node - FIRST_NODE]
    numbers = {node: number for number, node in enumerate([NO_SET, EMPTY_SET, *sorted(used)])}

    def renumbered(node: int) -> int:
        return ~events.setdefault(~node, len(events)) if node < 0 else numbers[node]

    nodes: list[Node] = []
    for node in sorted(used):
        factor, high, low = family.nodes[node - FIRST_NODE]
        nodes.append((renumbered(factor), numbers[high], numbers[low]))
    root = NO_SET
    for factor, high in products:
        nodes.append((renumbered(factor), numbers[high], root))
        root = FIRST_NODE + len(nodes) - 1
    return CutSets(nodes, root)
