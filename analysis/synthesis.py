"""Fault tree synthesis: from local failure logic to one tree per hazard."""

import contextlib
import graphlib
from collections.abc import Iterator
from dataclasses import dataclass

from ..metamodel.diagnostics import Notice, abridged, counted
from ..metamodel.instances import Architecture
from ..metamodel.safety import Refinement
from .fault_graph import FaultGraph
from .propagation import Dangling, DanglingDeviation, Effect, Propagation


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
    effects = propagation.effects
    graph = FaultGraph(len(architecture.failure_modes))
    nodes = {event: event for event in range(graph.event_count)}
    for node in _before_any_loop(effects):
        nodes[node] = effects[node].add_to(graph, nodes)
    if len(nodes) < graph.event_count + len(effects):
        # Only now, since networkx takes longer to import than most models take to analyse.
        from .loops import add_remaining

        add_remaining(effects, nodes, graph)

    labels: dict[int, str] = {}
    for node, gate in nodes.items():
        if gate in graph.gates and effects[node].label:
            labels.setdefault(gate, effects[node].label)
    dangling = sorted(propagation.dangling, key=lambda deviation: deviation.name)
    warnings = [*_dangling_by_cause(dangling), *_ignored_halves(architecture)]
    return FaultTrees(graph, [nodes[top] for top in propagation.tops], labels, dangling, warnings)


def _before_any_loop(effects: dict[int, Effect]) -> Iterator[int]:
    """The effects that no loop leads to, each after its causes."""
    sorter: graphlib.TopologicalSorter[int] = graphlib.TopologicalSorter()
    for node, effect in effects.items():
        sorter.add(node, *filter(effects.__contains__, effect.causes))
    with contextlib.suppress(graphlib.CycleError):
        sorter.prepare()
    while ready := sorter.get_ready():
        yield from ready
        sorter.done(*ready)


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
