"""Fault tree synthesis: from the propagation graph to one tree per hazard.

networkx traces the graph back from the hazards, finds its loops, and orders it so that causes come
before their effects. In that order each effect becomes a gate of the compact `FaultGraph`.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import networkx as nx

from ...metamodel.codes import Code
from ...metamodel.credits import Credit, note_doubts
from ...metamodel.expressions import Operator
from ...metamodel.instances import Architecture
from ...metamodel.notices import Notice, NoticeLog
from ...metamodel.safety import Hazard
from ..trees.fault_graph import FaultGraph
from .common_causes import CommonCauses
from .held_back import held_back
from .loops import unroll
from .loose_ends import LooseEnds
from .propagation import DanglingDeviation, Propagation


class FaultTrees(NamedTuple):
    """The trees of a model's hazards. Node i is the architecture's i-th basic event.

    The joint events of common cause groups follow those. Levels are found on the `tops`, and cut
    sets and probabilities on the `expanded_tops`.
    """

    graph: FaultGraph
    tops: list[int]
    """The top node of each hazard, in the model's order."""
    labels: dict[int, str]
    """For a gate that stands for a deviation or a named gate, the first such name."""
    dangling: list[DanglingDeviation]
    notices: list[Notice]
    common_causes: CommonCauses
    expanded_tops: list[int]
    """The same trees, with each member of a group as the OR of itself and its joint events."""
    credits: list[Credit]
    """Where a chain of causes breaks off, or a common cause lapses."""
    traced_events: frozenset[int]
    """The basic events from which a path leads to a hazard."""
    named: dict[str, int]
    """The node of each deviation and named gate, below the `tops`. Several may have one node."""
    propagation: Propagation | None
    """The graph that they were made from. It is large, so it is kept only where mechanisms need it."""
    absent: range = range(0)
    """The events of the parts that a variant lacks. They come last, and `analysis.absence` strikes them."""
    bereft: Mapping[Hazard, frozenset[int]] = {}
    """Once those are struck, the events in each hazard's cut sets that have lost one."""


def synthesise(architecture: Architecture) -> FaultTrees:
    """Build the fault trees. A dangling deviation never occurs; a loop is its least fixed point."""
    propagation, causes = Propagation(architecture), CommonCauses(architecture)
    traced = propagation.traced()
    stages = [stage for stage in causes_first(propagation.graph) if stage[0] in traced]
    present = len(architecture.basic_events) + len(causes.joint_events)
    graph = FaultGraph(present + len(propagation.absent))
    labels: dict[int, str] = {}
    tops, named = _add_trees(propagation, stages, {}, graph, labels)
    joints_of: dict[int, list[int]] = defaultdict(list)
    for event, joint in causes.joint_events.items():
        for member in joint.members:
            if (node := propagation.nodes[member.owner.events[member.mode.name]]) in traced:
                joints_of[node].append(event)
    expanded = _add_trees(propagation, stages, joints_of, graph, labels)[0] if joints_of else tops

    dangling = [each for node, each in propagation.dangling.items() if node in traced]
    dangling.sort(key=lambda deviation: deviation.name)
    credits = [*LooseEnds(propagation, traced, dangling).credits(), *causes.lapsed]
    credits += held_back(propagation)
    log = NoticeLog()
    note_doubts(credits, log)
    for connection, ends in propagation.wiring.turned.items():
        name = " to ".join(map(architecture.name_of, ends))
        lead = "a connection that is drawn against the direction of both its ports is turned round"
        log.add(Code.LINK_TURNED, lead, name, connection.location)
    events = frozenset(filter(traced.__contains__, range(len(architecture.basic_events))))
    return FaultTrees(
        graph,
        tops,
        labels,
        dangling,
        log.notices(),
        causes,
        expanded,
        credits,
        events,
        named,
        propagation if architecture.model.mechanisms else None,
        range(present, graph.event_count),
    )


def _add_trees(
    propagation: Propagation,
    stages: list[list[int]],
    joints_of: Mapping[int, list[int]],
    graph: FaultGraph,
    labels: dict[int, str],
) -> tuple[list[int], dict[str, int]]:
    """Add each hazard's tree, with these joint events beside these nodes. Return tops and names."""
    effects, names = propagation.effects, list(propagation.architecture.basic_events)
    nodes = {event: event for event in range(len(names))}
    absent = propagation.absent.values()
    nodes |= zip(absent, range(graph.event_count - len(absent), graph.event_count), strict=True)
    for stage in stages:
        node = stage[0]
        effect = effects.get(node)
        if len(stage) > 1 or (effect and node in effect.causes):
            unroll(propagation.graph.subgraph(stage), effects, nodes, graph)
        elif effect and node not in nodes:
            nodes[node] = effect.add_to(graph, nodes)
        if node in joints_of:
            nodes[node] = graph.add(Operator.OR, (nodes[node], *joints_of[node]))

    for node, gate in nodes.items():
        if gate in graph.gates and (
            label := effects[node].label if node in effects else f"{names[node]}, by any cause"
        ):
            labels.setdefault(gate, label)
    labelled = (each for each in nodes if each in effects and effects[each].label)
    named = {effects[each].label: nodes[each] for each in labelled}
    return [nodes[top] for top in propagation.tops], named


def causes_first(graph: "nx.DiGraph[int]") -> Iterator[list[int]]:
    """Each loop, and each node that is in none, after all that can cause it."""
    try:
        order = list(nx.topological_sort(graph))
    except nx.NetworkXUnfeasible:
        stages = nx.condensation(graph)
        return (sorted(stages.nodes[each]["members"]) for each in nx.topological_sort(stages))
    return ([node] for node in order)
