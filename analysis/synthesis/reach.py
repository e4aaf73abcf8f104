"""Which components, connections and hosts can pass a failure on to each hazard.

A set of hazards is a number with a bit for each, in the model's order, but for those that a variant lacks.
"""

from collections import defaultdict

from ...metamodel.instances import Architecture, Instance
from ...metamodel.wiring import PortSide
from .fault_trees import causes_first
from .propagation import Propagation, Signal


class Reach:
    """The hazards that each component, connection and host can pass a failure on to.

    It follows the failure logic, so a connection whose failures nobody takes up reaches nothing.
    """

    def __init__(self, architecture: Architecture) -> None:
        propagation = Propagation(architecture, compact=False)
        self._taken_from = propagation.taken_from
        self._of_node = _hazards_by_node(propagation)
        self._of_side: dict[PortSide, dict[str, int]] = defaultdict(dict)
        self._of_component: dict[Instance, int] = defaultdict(int)
        owners = {
            event: each
            for each in architecture.instances.values()
            for event in each.events.values()
        }
        for named, node in propagation.nodes.items():
            if not (hazards := self._of_node.get(node)):
                continue
            if not isinstance(named, Signal):
                self._of_component[owners[named]] |= hazards
                continue
            self._of_side[named.side][named.failure_class] = hazards
            self._of_component[architecture.owner_of(named.side)] |= hazards

    def of_component(self, instance: Instance) -> int:
        """The hazards that its own failures reach, and those that pass through it."""
        return self._of_component.get(instance, 0)

    def of_connection(self, start: PortSide, finish: PortSide) -> int:
        sent, hazards = self._of_side.get(start, {}), 0
        for failure_class, reached in self._of_side.get(finish, {}).items():
            hazards |= reached & sent.get(failure_class, 0)
        return hazards

    def of_hosting(self, host: Instance, guest: Instance) -> int:
        """The hazards that both the guest and what it takes from the host reach."""
        hazards = 0
        for node in self._taken_from.get((guest, host), ()):
            hazards |= self._of_node.get(node, 0)
        return hazards & self.of_component(guest)


def _hazards_by_node(propagation: Propagation) -> dict[int, int]:
    """For each node that a basic event can cause, the hazards that it leads to."""
    graph, stages = propagation.graph, list(causes_first(propagation.graph))
    caused = set(range(len(propagation.architecture.basic_events)))
    for stage in stages:
        if any(cause in caused for node in stage for cause in graph.predecessors(node)):
            caused.update(stage)
    hazards: dict[int, int] = defaultdict(int)
    tops = dict(zip(propagation.architecture.model.hazards, propagation.tops, strict=True))
    for at, top in enumerate(map(tops.__getitem__, propagation.architecture.hazards)):
        hazards[top] |= 1 << at
    for stage in reversed(stages):
        reached = 0
        for node in stage:
            reached |= hazards[node]
            for effect in graph.successors(node):
                reached |= hazards[effect]
        hazards |= dict.fromkeys(stage, reached)
    return {node: hazards[node] for node in caused}
