"""Which failure classes arise at a port, and which are waited for, by following the connections."""

from collections import defaultdict

import networkx as nx

from ...metamodel.expressions import Deviation, Expression, FromAllocation, leaves
from ...metamodel.instances import Architecture, Instance
from ...metamodel.safety import Port, SafetyModel


class Flow:
    def __init__(self, model: SafetyModel) -> None:
        self.architecture = Architecture(model)
        self._graph: nx.DiGraph[Port] = nx.DiGraph()
        self._defined: dict[Port, set[str]] = defaultdict(set)
        self._named: dict[Port, set[str]] = defaultdict(set)
        for instance in self.architecture.instances.values():
            implementation = instance.implementation
            self._graph.add_nodes_from(instance.ports.values())
            self._graph.add_edges_from(
                (each.sender, each.receiver) for each in implementation.connections
            )
            for gate in implementation.gates:
                self.note(gate.logic, instance)
            for deviation in implementation.output_deviations:
                if deviation.logic:
                    self._defined[deviation.port].add(deviation.failure_class)
                    self.note(deviation.logic, instance)

    def note(self, logic: Expression, scope: Instance) -> None:
        """Count the deviations that some logic names as waited for."""
        for operand in leaves(logic):
            owners = [scope]
            if isinstance(operand, FromAllocation):
                owners = [self.architecture.instances[each] for each in scope.hosts()]
                operand = operand.operand
            if isinstance(operand, Deviation):
                for owner in owners:
                    for name in operand.path:
                        owner = owner.children[name]
                    if operand.port in owner.ports:
                        self._named[owner.ports[operand.port]].add(operand.failure_class)

    def arising(self, port: Port) -> list[str]:
        ports = {port, *nx.ancestors(self._graph, port)}
        return sorted({name for each in ports for name in self._defined.get(each, ())})

    def awaited(self, port: Port) -> list[str]:
        ports = {port, *nx.descendants(self._graph, port)}
        return sorted({name for each in ports for name in self._named.get(each, ())})

    def is_consumed(self, port: Port) -> bool:
        return bool(self._graph.out_degree(port)) or port in self._named
