"""Fault tree synthesis: from local failure logic to one tree per hazard."""

from collections.abc import Iterator
from dataclasses import dataclass

import networkx as nx

from ..metamodel.diagnostics import Notice, abridged, counted
from ..metamodel.instances import Architecture
from ..metamodel.safety import Refinement
from .fault_graph import FaultGraph
from .loops import unroll
from .propagation import Dangling, DanglingDeviation, Propagation


@dataclass(frozen=True)
class FaultTrees:
    """The trees of a model's hazards. Basic event i is the architecture's i-th failure mode."""

    graph: FaultGraph
    tops: list[int]
    """The top node of each hazard, in the model's order."""
    labels: dict[int, str]
    """For a gate that stands for a deviation or a named gate, the first such name."""
    dangling: list[DanglingDeviation]
    warnings: list[Notice]


def synthesise(architecture: Architecture) -> FaultTrees:
    """Build the fault trees. A dangling deviation never occurs; a loop is its least fixed point."""
    propagation = Propagation(architecture)
    effects, causes = propagation.effects, propagation.graph()
    graph = FaultGraph(len(architecture.failure_modes))
    nodes = {event: event for event in range(graph.event_count)}
    labels: dict[int, str] = {}

    stages = nx.condensation(causes)
    for stage in nx.topological_sort(stages):
        first, *others = members = sorted(stages.nodes[stage]["members"])
        if others or causes.has_edge(first, first):
            unroll(causes.subgraph(members), effects, nodes, graph)
        else:
            effect = effects[first]
            operands = [nodes[cause] for cause in effect.causes]
            nodes[first] = graph.add(effect.operator, operands, effect.threshold)
        for member in members:
            if effects[member].label and nodes[member] in graph.gates:
                labels.setdefault(nodes[member], effects[member].label)

    dangling = sorted(propagation.dangling, key=lambda deviation: deviation.name)
    warnings = [*_dangling_by_cause(dangling), *_ignored_halves(architecture)]
    return FaultTrees(graph, [nodes[top] for top in propagation.tops], labels, dangling, warnings)


def _dangling_by_cause(dangling: list[DanglingDeviation]) -> Iterator[Notice]:
    for cause in Dangling:
        if group := [deviation for deviation in dangling if deviation.cause is cause]:
            names = abridged([deviation.name for deviation in group])
            yield Notice(
                f"{counted(len(group), 'dangling deviation')} taken never to occur, since {cause}: {names}",
                group[0].location,
            )


def _ignored_halves(architecture: Architecture) -> Iterator[Notice]:
    """Failure data that a component's refinement switches off."""
    unrefined, refined = [], []
    for instance in architecture.instances.values():
        implementation = instance.implementation
        if implementation.refinement is Refinement.OWN_LOGIC and any(
            inner.output_deviations or inner.components
            for component in implementation.components
            for inner in component.implementations
        ):
            unrefined.append(instance.name)
        if implementation.refinement is Refinement.SUBSYSTEM and implementation.output_deviations:
            refined.append(instance.name)
    if unrefined:
        yield Notice(
            f"the subsystem is ignored, and own logic used, where a component is not refined: {abridged(sorted(unrefined))}"
        )
    if refined:
        yield Notice(
            f"own logic is ignored, and the subsystem used, where a component is refined: {abridged(sorted(refined))}"
        )
