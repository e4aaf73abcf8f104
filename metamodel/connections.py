"""Which way failures travel along a connection."""

from .safety import Component, Connection, Direction, Port

_FROM_WITHIN = {
    Direction.IN: Direction.OUT,
    Direction.OUT: Direction.IN,
    Direction.INOUT: Direction.INOUT,
}


def ways_of(connection: Connection) -> list[tuple[Port, Port]]:
    """The sending and the receiving port, and the two swapped if it is drawn against both.

    Such a connection would carry nothing as it is drawn, so its ends were most likely swapped.
    """
    drawn = sender, receiver = connection.sender, connection.receiver
    system = connection.eContainer().eContainer()
    if _role_in(system, sender) is Direction.IN and _role_in(system, receiver) is Direction.OUT:
        return [drawn, (receiver, sender)]
    return [drawn]


def _role_in(system: Component, port: Port) -> Direction:
    """Seen from within, a system's own inputs send, and its outputs receive."""
    return _FROM_WITHIN[port.direction] if port.eContainer() is system else port.direction
