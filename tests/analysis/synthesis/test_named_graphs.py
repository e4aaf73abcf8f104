"""The networkx graphs that an analysis offers, evaluated here by code of their own."""

import itertools

import networkx as nx
import pytest

import asilkit
from tests.support.random_models import RandomModel


def occurs(graph, node, failed):
    """The least fixed point, by evaluating every node until nothing changes. Loops need no NOT."""
    true = set(failed)
    order = (
        list(nx.topological_sort(graph))
        if nx.is_directed_acyclic_graph(graph)
        else list(graph) * len(graph)
    )
    for name in (each for each in order if "operator" in graph.nodes[each]):
        counts = {cause: count for cause, _, count in graph.in_edges(name, data="count")}
        on = sum(count for cause, count in counts.items() if cause in true)
        holds = {
            "OR": on > 0,
            "AND": on == sum(counts.values()),
            "NOT": on == 0,
            "XOR": on % 2 == 1,
            "ATLEAST": on >= graph.nodes[name].get("threshold", 0),
        }
        if holds[graph.nodes[name]["operator"]]:
            true.add(name)
    return node in true


@pytest.mark.parametrize("seed", range(12))
def test_both_graphs_fail_exactly_where_a_cut_set_does(load, seed):
    analysis = asilkit.analyse(load(RandomModel.draw(seed, most_events=5).text()))
    propagation, names = analysis.propagation_graph(), analysis.event_names
    for hazard in analysis.hazards:
        tree = hazard.fault_tree()
        assert nx.is_directed_acyclic_graph(tree)
        for size in range(len(names) + 1):
            for failed in map(set, itertools.combinations(names, size)):
                expected = any(failed.issuperset(each) for each in hazard.cut_sets())
                assert occurs(tree, tree.graph["top"], failed) == expected
                assert occurs(propagation, hazard.name, failed) == expected
