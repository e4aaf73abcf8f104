"""Where failures can travel: a graph of the connections between ports, and of who hosts whom.

There is one rule for direction. A connection carries failures the way that it is drawn. One that is
drawn against the direction of both its ports carries them the other way too.
"""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import networkx as nx

from .graphs import closure
from .paths import all_components
from .safety import Component, Connection, Direction, Implementation, Port, SafetyModel


class PortSide(NamedTuple):
    """The way into a component through a port, or the way out. A two-way port has both."""

    port: Port
    outgoing: bool

    @classmethod
    def seen_from_outside(cls, port: Port) -> "PortSide":
        """The side that logic outside a component means: the way out, except at an input."""
        return cls(port, port.direction is not Direction.IN)

    @property
    def component(self) -> Component:
        component: Component = self.port.eContainer()
        return component


def ways_of(connection: Connection) -> list[tuple[PortSide, PortSide]]:
    """Each start and finish that failures pass between along a connection, the drawn one first."""
    system = connection.eContainer().eContainer()

    def side(port: Port, *, sends: bool) -> PortSide:
        # Within a system, failures come out of its parts, and in by its own ports.
        return PortSide(port, sends != (port.eContainer() is system))

    sender, receiver = connection.sender, connection.receiver
    drawn = side(sender, sends=True), side(receiver, sends=False)
    if all(map(_is_against_its_port, drawn)):
        return [drawn, (side(receiver, sends=True), side(sender, sends=False))]
    return [drawn]


def _is_against_its_port(side: PortSide) -> bool:
    return side.port.direction is (Direction.IN if side.outgoing else Direction.OUT)


class Wiring:
    """The graph of some implementations. Edges run from sender to receiver, and host to guest."""

    def __init__(
        self,
        implementations: Iterable[Implementation],
        hosts: Mapping[Component, Iterable[Component]] | None = None,
    ) -> None:
        self.graph: nx.DiGraph[Any] = nx.DiGraph()
        """Its nodes are the sides of ports, and components."""
        self.turned: dict[Connection, tuple[PortSide, PortSide]] = {}
        """The connections that are drawn backwards, with their ends as drawn."""
        for implementation in implementations:
            for connection in implementation.connections:
                drawn, *turned = ways = ways_of(connection)
                self.graph.add_edges_from(ways)
                if turned:
                    self.turned[connection] = drawn
        for guest, own in (hosts or {}).items():
            self.graph.add_edges_from((host, guest) for host in own)

    @classmethod
    def of_all_alternatives(cls, model: SafetyModel) -> "Wiring":
        """The connections that any choice of implementations could have."""
        components = (component for _, component in all_components(model))
        return cls(each for component in components for each in component.implementations)

    def senders(self, side: PortSide) -> list[PortSide]:
        return list(self.graph.predecessors(side)) if side in self.graph else []

    def receivers(self, side: PortSide) -> list[PortSide]:
        return list(self.graph.successors(side)) if side in self.graph else []

    def guests(self, host: Component) -> list[Component]:
        return list(self.graph.successors(host)) if host in self.graph else []

    def upstream(self, *sides: PortSide) -> list[PortSide]:
        """These sides, and all from which connections lead to them, the nearest first."""
        return closure(sides, self.senders)

    def downstream(self, *sides: PortSide) -> list[PortSide]:
        """These sides, and all to which connections lead from them, the nearest first."""
        return closure(sides, self.receivers)
