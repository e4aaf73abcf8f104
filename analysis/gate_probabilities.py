"""The exact probability of the gates within the fault trees, for drawings."""

from collections.abc import Sequence

from .engine import Engine
from .resources.limits import Limits
from .results import Analysis, HazardAnalysis

_MOST_WORK = 200_000
"""The limit on work, counted in gates and diagram nodes so that a model always gets the same figures."""


def gate_probabilities(analysis: Analysis, hazards: Sequence[HazardAnalysis]) -> dict[int, float]:
    """The probability of each gate of the hazards' trees, by node.

    Each gate takes a diagram of its own, so in a large tree only the smaller gates get one.
    """
    graph, of_event = analysis.trees.graph, analysis.event_probabilities
    found = {each.expanded_top: each.probability for each in hazards}
    if any(each is not None for each in of_event):
        sizes: dict[int, int] = {}
        for gate in graph.gates_below(list(found)):
            sizes[gate] = sum(sizes.get(each, 1) for each in graph.gates[gate].operands)
        engine, work = Engine(Limits()), 0
        for gate in sorted(sizes.keys() - found.keys(), key=lambda each: (sizes[each], each)):
            if work > _MOST_WORK or not (solved := engine.solve_hazard_if_cheap(graph, gate, "")):
                break
            found[gate] = solved.diagram.probability(of_event)
            work += len(graph.gates_below([gate])) + len(solved.diagram.table) // 3
    return {gate: each for gate, each in found.items() if each is not None}
