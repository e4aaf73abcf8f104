"""Which way failures travel along a connection."""

from .safety import Component, Connection, Direction, Port

_FROM_WITHIN = {
    Direction.IN: Direction.OUT,
    Direction.OUT: Direction.IN,
    Direction.INOUT: Direction.INOUT,
}


def flow_of(connection: Connection) -> tuple[Port, Port]:
    """The sending and the receiving port, swapped if it is drawn against the direction of both."""
    sender, receiver = connection.sender, connection.receiver
    system = connection.eContainer().eContainer()
    if _role_in(system, sender) is Direction.IN and _role_in(system, receiver) is Direction.OUT:
        return receiver, sender
    return sender, receiver


def ways_of(connection: Connection) -> list[tuple[Port, Port]]:
    """Each sender and receiver that failures may pass between: as drawn, and turned if backwards."""
    drawn, flow = (connection.sender, connection.receiver), flow_of(connection)
    return [drawn] if flow == drawn else [drawn, flow]


def _role_in(system: Component, port: Port) -> Direction:
    """Seen from within, a system's own inputs send, and its outputs receive."""
    return _FROM_WITHIN[port.direction] if port.eContainer() is system else port.direction
