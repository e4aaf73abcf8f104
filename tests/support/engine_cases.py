"""Random trees as the cut set engine takes them, each with the answers of its truth table."""

import functools

from asilkit.analysis.trees.cut_sets import FIRST_NODE, CutSets
from asilkit.analysis.trees.fault_graph import FaultGraph
from asilkit.metamodel.expressions import Operator
from tests.support.random_trees import EVENTS, RandomTree


def as_graph(tree):
    graph, nodes = FaultGraph(EVENTS), list(range(EVENTS))
    for kind, operands, threshold in tree.gates:
        nodes.append(graph.add(Operator(kind), [nodes[each] for each in operands], threshold))
    return graph, nodes[-1]


@functools.cache
def case(seed, negation):
    tree = RandomTree.draw(seed, negation=negation)
    return *as_graph(tree), tree.cut_sets(), tree.probabilities, tree.probability()


def assert_well_formed(family):
    assert CutSets.reachable(family.nodes, family.root).nodes == family.nodes
    assert all(max(node) < number for number, node in enumerate(family.nodes, FIRST_NODE))
    assert all(len(set(each)) == len(each) for each in family)
