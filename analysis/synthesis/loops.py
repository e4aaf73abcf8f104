"""Turn a propagation loop into gates that give its least fixed point."""

import networkx as nx

from ...metamodel.diagnostics import InputError, LimitError, abridged
from ...metamodel.expressions import Operator
from ..trees.fault_graph import NEGATIONS, NEVER, FaultGraph
from .propagation import Effect

MOST_UNROLLED_GATES = 2_000_000


def unroll(
    loop: "nx.DiGraph[int]", effects: dict[int, Effect], nodes: dict[int, int], graph: FaultGraph
) -> None:
    """Add the effects of one strongly connected `loop` to `graph`, and to `nodes` their numbers.

    Every effect starts as NEVER, since a failure does not cause itself, and the loop is evaluated
    in rounds. Only a cause that is read before it is evaluated carries anything into the next round,
    and for any one set of failures each such cause turns true at most once. So one round more than
    there are of them is enough.
    """
    refuse_negation(loop, effects)
    leader, merged = _merge_or_cycles(loop, effects)
    needs: nx.DiGraph[int] = nx.DiGraph(
        (node, cause)
        for node, effect in merged.items()
        for cause in effect.causes
        if cause in merged
    )
    needs.add_nodes_from(merged)
    order = list(nx.dfs_postorder_nodes(needs))
    position = {node: index for index, node in enumerate(order)}
    fed_back = {cause for node, cause in needs.edges if position[cause] >= position[node]}
    if len(order) * (len(fed_back) + 1) > MOST_UNROLLED_GATES:
        raise LimitError(
            f"the propagation loop through {_members(loop, effects)} is too large to unroll",
            hint="Give a two-way bus one port per direction, or model it as one component.",
        )

    nodes.update(dict.fromkeys(order, NEVER))
    for _ in range(len(fed_back) + 1):
        for node in order:
            nodes[node] = merged[node].add_to(graph, nodes)
    nodes.update({member: nodes[leader[member]] for member in loop})


def _merge_or_cycles(
    loop: "nx.DiGraph[int]", effects: dict[int, Effect]
) -> tuple[dict[int, int], dict[int, Effect]]:
    """Make one effect of ORs that all cause each other, as on a bus: they occur together."""
    ors: nx.DiGraph[int] = nx.DiGraph(
        edge for edge in loop.edges if all(effects[end].operator is Operator.OR for end in edge)
    )
    leader = {node: node for node in loop}
    for cycle in nx.strongly_connected_components(ors):
        leader.update(dict.fromkeys(cycle, min(cycle)))
    merged: dict[int, Effect] = {}
    for node in sorted(loop):
        effect = effects[node]
        causes = [leader.get(cause, cause) for cause in effect.causes]
        if effect.operator is Operator.OR:
            causes = [cause for cause in causes if cause != leader[node]]
        merged.setdefault(
            leader[node], Effect(effect.operator, [], effect.threshold)
        ).causes += causes
    return leader, merged


def refuse_negation(loop: "nx.DiGraph[int]", effects: dict[int, Effect]) -> None:
    for node in sorted(loop):
        if effects[node].operator in NEGATIONS:
            raise InputError(
                f"the propagation loop through {_members(loop, effects)} passes through {effects[node].operator}, so it has no least fixed point",
                effects[node].location,
                hint="Take the negation out of the loop, or break the loop.",
            )


def _members(loop: "nx.DiGraph[int]", effects: dict[int, Effect]) -> str:
    return abridged([effects[node].label for node in sorted(loop) if effects[node].label])
