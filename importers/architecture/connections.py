"""Turn connectors into directed connections between neighbours. In doubt, failures travel.

Only a connector between an output and an input, or a flow that no port contradicts, goes one way.
"""

import itertools
from collections import defaultdict
from collections.abc import Iterable

from ...documents.description import DescribedConnector, End
from ...metamodel.codes import Code
from ...metamodel.diagnostics import Location
from ...metamodel.naming import UniqueNames
from ...metamodel.notices import NoticeLog
from ...metamodel.safety import Direction
from .expansion import MOST_EXPANDED, PartInstance, PortInstance, too_large

IN, OUT, INOUT = Direction
_Way = tuple[PortInstance, PortInstance]


class Connections:
    """Fills in the `links` of every instance, with whatever ports they need on their way."""

    def __init__(self, root: PartInstance, log: NoticeLog) -> None:
        self._root, self._log = root, log
        self._relays: dict[PortInstance, PortInstance] = {}
        self._bare: dict[tuple[PartInstance, str], PortInstance] = {}
        self._link_count = 0
        for owner in root.with_parts():
            for connector in owner.connectors:
                self._read(connector, owner)

    def add(
        self, sender: PortInstance, receiver: PortInstance, owner: PartInstance, location: Location
    ) -> bool:
        """Add a connection that an engineer states, if the stated directions allow it."""
        return self._link_if_allowed([(sender, receiver)], owner, location)

    def finish(self) -> list[PartInstance]:
        """Wire the ports that the file leaves open, and return the parts added for the root's inputs."""
        for owner in self._root.with_parts():
            if owner.type and owner.parts:
                for port in [each for each in owner.ports.values() if not each.is_wired_inside]:
                    self._join_to_all_parts(port)
                self._share_own_ports(owner)
        return self._add_environment()

    def _read(self, connector: DescribedConnector, owner: PartInstance) -> None:
        parts = [end and _part_at(end, owner) for end in connector.ends]
        location, found = connector.location, [each for each in parts if each]
        called = connector.name or " - ".join(each.name for each in found) or "unnamed"
        called = f"{called} in {owner.dotted()}"
        if len(found) < max(len(parts), 2):
            lead = "a connector has an end that cannot be found, so a path is missing"
            self._log.add(Code.END_UNRESOLVED, lead, called, location)
        ends = [
            (end, part) for end, part in zip(connector.ends, parts, strict=True) if end and part
        ]
        for (first, at_first), (second, at_second) in itertools.combinations(ends, 2):
            is_flow = connector.is_directed and first is connector.ends[0]
            if connector.is_directed and not is_flow and parts[0]:
                continue
            for one, other in itertools.product(
                self._ports_at(first, at_first, at_second, owner, location),
                self._ports_at(second, at_second, at_first, owner, location),
            ):
                for each in (one, other):
                    each.is_wired_inside |= each.owner is owner
                ways = _ways(one, other, owner, is_flow, connector.is_physical)
                if ways and not self._link_if_allowed(ways, owner, location):
                    lead = "a connector carries nothing, since the stated directions of its ports allow neither way"
                    self._log.add(Code.LINK_IGNORED, lead, called, location)

    def _ports_at(
        self,
        end: End,
        part: PartInstance,
        partner: PartInstance,
        owner: PartInstance,
        location: Location | None,
    ) -> list[PortInstance]:
        """The ports at a connector's end. An end with none gets one named after the part opposite."""
        if port := end.port:
            if port.id not in part.ports_by_id:
                direction = INOUT if port.direction is None else port.direction
                namesake = part.ports.get(port.name)
                if namesake and namesake.direction is not direction:
                    namesake.direction = INOUT
                part.ports_by_id[port.id] = namesake or part.add_port(
                    port.name or "port", port.location, direction
                )
            return [part.ports_by_id[port.id]]
        parts = (
            [part] if part is not owner else [each for each in _own(owner) if each is not partner]
        )
        for each in parts:
            if (each, partner.name) not in self._bare:
                self._bare[each, partner.name] = each.add_port(partner.name, location)
        return [self._bare[each, partner.name] for each in parts]

    def _link_if_allowed(
        self, ways: Iterable[_Way], owner: PartInstance, location: Location | None
    ) -> bool:
        allowed = [
            (sender, receiver)
            for sender, receiver in ways
            if _seen_within(_stated(sender), sender, owner) is not IN
            and _seen_within(_stated(receiver), receiver, owner) is not OUT
        ]
        for sender, receiver in allowed:
            self._link(sender, receiver, owner, location)
        return bool(allowed)

    def _link(
        self,
        sender: PortInstance,
        receiver: PortInstance,
        owner: PartInstance,
        location: Location | None,
    ) -> None:
        """Link two ports within `owner`, relaying a nested end through a port of each enclosing part."""
        while owner not in (sender.owner, sender.owner.parent):
            inner, sender = sender, self._relay(sender)
            self._link(inner, sender, sender.owner, location)
        while owner not in (receiver.owner, receiver.owner.parent):
            inner, receiver = receiver, self._relay(receiver)
            self._link(receiver, inner, receiver.owner, location)
        for port, is_sender in ((sender, True), (receiver, False)):
            if is_sender == (port.owner is owner):
                port.receives = True
            else:
                port.sends = True
        owner.links.setdefault((sender, receiver), location)
        self._link_count += 1
        if self._link_count > MOST_EXPANDED:
            raise too_large(location)

    def _relay(self, port: PortInstance) -> PortInstance:
        if port not in self._relays:
            assert port.owner.parent
            relay = port.owner.parent.add_port(f"{port.owner.name}_{port.name}", port.location)
            relay.is_wired_inside, self._relays[port] = True, relay
        return self._relays[port]

    def _share_own_ports(self, owner: PartInstance) -> None:
        """Link to each other the parts that are wired to the same two-way port of their composite."""
        senders, receivers = defaultdict(list), defaultdict(list)
        for sender, receiver in owner.links:
            senders[receiver].append(sender)
            receivers[sender].append(receiver)
        for port in owner.ports.values():
            both_ways = (each for each in senders[port] if (port, each) in owner.links)
            if hub := next((each for each in both_ways if each.owner is not owner), None):
                ways = [(each, hub) for each in senders[port] if each is not hub]
                ways += [(hub, each) for each in receivers[port] if each is not hub]
                self._link_if_allowed(ways, owner, port.location)

    def _join_to_all_parts(self, port: PortInstance) -> None:
        owner = port.owner
        direction = _stated(port) if _stated(port) is not None else port.direction_in_use
        is_fed = port.receives or owner is self._root
        inwards = direction is INOUT or (direction is IN and is_fed)
        outwards = direction is not IN
        if not (inwards or outwards):
            return
        if port.direction is not None:
            lead = "a composite's port is not wired inside, so it is joined to all its parts"
            self._log.add(Code.WIDER_READING, lead, owner.dotted(port.name), port.location)
        for part in _own(owner):
            inner = part.add_port(port.name, port.location)
            ways = [(port, inner)] * inwards + [(inner, port)] * outwards
            self._link_if_allowed(ways, owner, port.location)

    def _add_environment(self) -> list[PartInstance]:
        """Replace each input of the root with a source part of that name, and return those parts."""
        root, sources = self._root, dict[PortInstance, PortInstance]()
        names, links, root.links = UniqueNames(*root.parts), root.links, {}
        for (sender, receiver), location in links.items():
            if sender.owner is root:
                if sender not in sources:
                    part = root.add_part(names.take(sender.name), sender.location)
                    sources[sender] = part.add_port(sender.name, sender.location, OUT)
                sender = sources[sender]
            root.links[sender, receiver] = location
        for port in sources:
            if port.sends:
                port.direction, port.receives, port.is_input = OUT, False, False
            else:
                del root.ports[port.name]
        return [each.owner for each in sources.values()]


def _own(owner: PartInstance) -> list[PartInstance]:
    return [each for each in owner.parts.values() if each.described and not each.is_beside]


def _part_at(end: End, owner: PartInstance) -> PartInstance | None:
    part: PartInstance | None = owner
    for step in end.parts:
        part = part and part.parts_by_id.get(step)
    return part


def _stated(port: PortInstance) -> Direction | None:
    return port.owner.stated_directions.get(port.name)


def _seen_within(direction: Direction | None, port: PortInstance, owner: PartInstance) -> Direction:
    """A port's direction as seen inside `owner`, whose own inputs send and own outputs receive."""
    if direction is None or direction is INOUT:
        return INOUT
    return OUT if (direction is OUT) != (port.owner is owner) else IN


def _ways(
    one: PortInstance, other: PortInstance, owner: PartInstance, is_flow: bool, is_physical: bool
) -> list[_Way]:
    first, second = (
        _seen_within(each.direction if _stated(each) is None else _stated(each), each, owner)
        for each in (one, other)
    )
    if one is other:
        return []
    if one.is_merged and first is INOUT and second is not INOUT:
        first = IN if second is OUT else OUT
    elif other.is_merged and second is INOUT and first is not INOUT:
        second = IN if first is OUT else OUT
    if not is_physical:
        if (first, second) == (OUT, IN) or (is_flow and first is not IN and second is not OUT):
            return [(one, other)]
        if (first, second) == (IN, OUT) and not is_flow:
            return [(other, one)]
    return [(one, other), (other, one)]
