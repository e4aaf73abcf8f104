"""Split the tree of a hazard without cut sets, as `parts` splits the cut sets of the others."""

import itertools
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace

import networkx as nx

from ....analysis.trees.fault_graph import FaultGraph
from ....metamodel.expressions import Operator
from .reduction import TreeDemand


def joined_branches(
    tree: TreeDemand, block_of: Mapping[int, int], joined: "nx.utils.UnionFind[int]"
) -> list[tuple[int, int]]:
    """Join the blocks under each input of the top OR. Return those inputs, each after one of its blocks.

    An input with no block is left out: it cannot occur, or the problem would have no solution.
    """
    graph, branches = tree.logic.graph, list(_branches(tree.logic.graph, tree.logic.top))
    block_below: dict[int, int | None] = {}

    def a_block(node: int) -> int | None:
        return block_below[node] if node in graph.gates else block_of.get(node)

    for gate in graph.gates_below(branches):
        blocks = [each for each in map(a_block, graph.gates[gate].operands) if each is not None]
        joined.union(*blocks)
        block_below[gate] = min(blocks, default=None)
    return [(block, each) for each in branches if (block := a_block(each)) is not None]


def extracted_trees(
    branches_of: list[tuple[TreeDemand, list[int]]], events: dict[int, int]
) -> list[TreeDemand]:
    """The OR of some branches of each tree, over failure modes that `events` numbers as they turn up."""
    leaves = [tree.logic.graph.events_below(branches) for tree, branches in branches_of]
    for (tree, _), own in zip(branches_of, leaves, strict=True):
        for event in own:
            if event < tree.logic.failure_count:
                events.setdefault(event, len(events))
    extracted = []
    for (tree, branches), own in zip(branches_of, leaves, strict=True):
        # What `events` does not have is a condition, and comes after them.
        numbers = defaultdict(itertools.count(len(events)).__next__, events)
        graph = FaultGraph(len(events) + sum(event not in events for event in own))
        top = graph.add(Operator.OR, tree.logic.graph.copy_to(graph, branches, numbers.__getitem__))
        logic = replace(tree.logic, graph=graph, top=top, failure_count=len(events))
        extracted.append(TreeDemand(tree.level, logic))
    return extracted


def _branches(graph: FaultGraph, top: int) -> Iterator[int]:
    pending, seen = [top], {top}
    while pending:
        gate = graph.gates.get(node := pending.pop())
        if gate is None or gate.operator is not Operator.OR:
            yield node
        else:
            pending += (each for each in gate.operands if each not in seen)
            seen.update(gate.operands)
