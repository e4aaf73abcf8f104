"""The propagation graph and the fault trees as networkx graphs with names for nodes, for users."""

from collections import Counter
from collections.abc import Iterable, Sequence

import networkx as nx

from ...metamodel.expressions import Operator
from ...metamodel.instances import Architecture
from ...metamodel.naming import UniqueNames
from ..trees.fault_graph import ALWAYS
from .fault_trees import FaultTrees
from .propagation import Propagation, Signal


def propagation_graph(architecture: Architecture) -> "nx.DiGraph[str]":
    propagation = Propagation(architecture, compact=False)
    named = _NamedGraph(architecture, range(len(architecture.basic_events)))
    hazards = [named.add_hazard(each.name) for each in architecture.model.hazards]
    deviations = {node for each, node in propagation.nodes.items() if isinstance(each, Signal)}
    for node, effect in propagation.effects.items():
        kind = "deviation" if node in deviations else "gate"
        named.add_gate(node, effect.label, effect.operator, effect.threshold, kind)
    for node, effect in propagation.effects.items():
        named.connect(effect.causes, named.names[node])
    for hazard, top in zip(hazards, propagation.tops, strict=True):
        named.connect([top], hazard)
    return named.graph


def fault_tree(
    architecture: Architecture, trees: FaultTrees, hazard: str, top: int
) -> "nx.DiGraph[str]":
    gates = {gate: trees.graph.gates[gate] for gate in trees.graph.gates_below([top])}
    used = {top, *(operand for gate in gates.values() for operand in gate.operands)}
    joints = [each.name for each in trees.common_causes.joint_events.values()]
    events = sorted(each for each in used - gates.keys() if each >= 0)
    named = _NamedGraph(architecture, events, joints)
    named.graph.graph["top"] = root = named.add_hazard(hazard)
    if top < 0:
        named.add_gate(top, "", Operator.AND if top == ALWAYS else Operator.OR, 0)
    for node, (operator, operands, threshold) in gates.items():
        named.add_gate(node, trees.labels.get(node, ""), operator, threshold)
        named.connect(operands, named.names[node])
    named.connect([top], root)
    return named.graph


class _NamedGraph:
    """A graph in the making. Basic events keep their names, and a later namesake gets a number."""

    def __init__(
        self, architecture: Architecture, events: Iterable[int], joints: Sequence[str] = ()
    ) -> None:
        all_names = [*architecture.basic_events, *joints]
        self._free = UniqueNames(*all_names, separator=" ")
        self.graph: nx.DiGraph[str] = nx.DiGraph()
        self.names = {event: all_names[event] for event in events}
        for name in self.names.values():
            kind = "condition" if name in architecture.conditions else "failure mode"
            self.graph.add_node(name, kind="joint event" if name in joints else kind)

    def add_hazard(self, wanted: str) -> str:
        name = self._free.take(wanted)
        self.graph.add_node(name, kind="hazard", operator=str(Operator.OR))
        return name

    def add_gate(
        self, node: int, label: str, operator: Operator, threshold: int, kind: str = "gate"
    ) -> None:
        name = self.names[node] = self._free.take(label or str(operator))
        vote = {"threshold": threshold} if operator is Operator.ATLEAST else {}
        self.graph.add_node(name, kind=kind, operator=str(operator), **vote)

    def connect(self, causes: Iterable[int], effect: str) -> None:
        for cause, count in Counter(causes).items():
            self.graph.add_edge(self.names[cause], effect, count=count)
