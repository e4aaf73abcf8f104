"""Fault tree synthesis: from the propagation graph to one tree per hazard.

networkx traces the graph back from the hazards, finds its loops, and orders it so that causes come
before their effects. In that order each effect becomes a gate of the compact `FaultGraph`.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import networkx as nx

from ..metamodel.instances import Architecture
from ..metamodel.notices import Notice
from .fault_graph import FaultGraph
from .loops import unroll
from .loose_ends import loose_ends
from .propagation import DanglingDeviation, Propagation


@dataclass(frozen=True)
class FaultTrees:
    """The trees of a model's hazards. Node i is the architecture's i-th basic event."""

    graph: FaultGraph
    tops: list[int]
    """The top node of each hazard, in the model's order."""
    labels: dict[int, str]
    """For a gate that stands for a deviation or a named gate, the first such name."""
    dangling: list[DanglingDeviation]
    notices: list[Notice]


def synthesise(architecture: Architecture) -> FaultTrees:
    """Build the fault trees. A dangling deviation never occurs; a loop is its least fixed point."""
    propagation = Propagation(architecture)
    effects, traced = propagation.effects, propagation.traced()
    graph = FaultGraph(len(architecture.basic_events))
    nodes = {event: event for event in range(graph.event_count)}
    for stage in _causes_first(propagation.graph):
        node = stage[0]
        if node in nodes or node not in traced:
            continue
        if len(stage) > 1 or node in effects[node].causes:
            unroll(propagation.graph.subgraph(stage), effects, nodes, graph)
        else:
            nodes[node] = effects[node].add_to(graph, nodes)

    labels: dict[int, str] = {}
    for node, gate in nodes.items():
        if gate in graph.gates and effects[node].label:
            labels.setdefault(gate, effects[node].label)
    dangling = [each for node, each in propagation.dangling.items() if node in traced]
    dangling.sort(key=lambda deviation: deviation.name)
    tops = [nodes[top] for top in propagation.tops]
    return FaultTrees(graph, tops, labels, dangling, loose_ends(propagation, dangling))


def _causes_first(graph: "nx.DiGraph[int]") -> Iterator[list[int]]:
    """Each loop, and each node that is in none, after all that can cause it."""
    try:
        order = list(nx.topological_sort(graph))
    except nx.NetworkXUnfeasible:
        stages = nx.condensation(graph)
        return (sorted(stages.nodes[each]["members"]) for each in nx.topological_sort(stages))
    return ([node] for node in order)
