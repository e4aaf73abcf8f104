"""The faults whose effect is lost in a misspelt failure class, and that therefore only look safe."""

import networkx as nx

from ...metamodel.codes import Code
from ...metamodel.naming import differ_by_a_slip
from ..results import Analysis
from ..synthesis.propagation import Propagation, Signal

_LOOSE_ENDS = (Code.UNCONNECTED_OUTPUT, Code.UNHANDLED_DEVIATION)


def behind_misspelt_classes(analysis: Analysis) -> set[int]:
    """The events that cause a deviation which is an open loose end, and is spelt almost as another."""
    notices = (each for each in analysis.warnings if each.code in _LOOSE_ENDS)
    if not (loose := {subject.name for each in notices for subject in each.subjects}):
        return set()
    architecture = analysis.architecture
    propagation = Propagation(architecture, compact=False)
    signals = [each for each in propagation.nodes if isinstance(each, Signal)]
    classes = {each.failure_class for each in signals}
    lost = [
        propagation.nodes[signal]
        for signal in signals
        if signal.name_in(architecture) in loose
        if any(differ_by_a_slip(signal.failure_class, other) for other in classes)
    ]
    layers = nx.bfs_layers(propagation.graph.reverse(copy=False), lost)
    return {node for layer in layers for node in layer if node < len(architecture.failure_modes)}
