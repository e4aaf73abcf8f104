"""Connect a layer by its functional exchanges, its physical links and, if asked, its component exchanges."""

import itertools
from collections import defaultdict
from typing import NamedTuple

from ...documents.description import DescribedPort, End, LooseConnector
from ...files.xml import XmlElement, children
from ...metamodel.codes import Code
from ...metamodel.safety import Direction
from .layer import COMPONENTS, FUNCTIONS, Layer
from .vocabulary.project import id_of, kind


class _Terminal(NamedTuple):
    """Where an exchange or a link ends."""

    id: str
    """The id of the part, function or component."""
    port: XmlElement | None


class Exchanges:
    """Adds the connectors to a layer's root."""

    def __init__(self, layer: Layer) -> None:
        self._layer, self._project = layer, layer.project
        self._guests: dict[str, list[str]] = defaultdict(list)
        for hosting in layer.hostings:
            self._guests[hosting.host[-1]].append(hosting.guest[-1])
        self._delegated: dict[XmlElement | None, list[_Terminal]] = defaultdict(list)
        """For each port of a component, the ports of its parts to which it is delegated."""
        self._inside: dict[str, list[str]] = defaultdict(list)
        """For the id of each part or component, the ids of all that its instances may be or contain."""
        for part in layer.parts.values():
            if part.type:
                self._inside[part.id].append(part.type.id)
                self._inside[part.type.id].append(part.id)
        for each in layer.types.values():
            self._inside[each.id] += (inner.id for inner in (*each.parts, *each.bases))
            for base in each.bases:
                self._inside[base.id].append(each.id)

    def connect(self, follows_all: bool) -> None:
        for link in self._layer.all("FunctionalExchange", "PhysicalLink"):
            self._add(link, list(map(self._end, self._terminals(link))))
        exchanges = self._layer.all("ComponentExchange")
        for exchange in [each for each in exchanges if not self._delegates(each)]:
            if self._is_covered(exchange):
                continue
            if follows_all:
                self._follow(exchange)
            else:
                lead = "a component exchange is not followed, and no functional exchange shows its path"
                self._layer.pass_over(exchange, Code.EXCHANGE_NOT_FOLLOWED, lead)

    def _add(self, element: XmlElement, ends: list[End | None]) -> None:
        owner, is_link = self._layer.owner(element, COMPONENTS), kind(element) == "PhysicalLink"
        self._layer.root.loose_connectors.append(
            LooseConnector(
                **self._project.identity(element),
                ends=ends,
                is_directed=not is_link,
                is_physical=is_link,
                scope="" if owner is None else id_of(owner),
            )
        )

    def _terminals(self, link: XmlElement) -> list[_Terminal | None]:
        if kind(link) == "PhysicalLink":
            return list(map(self._terminal, self._project.find(link, "linkEnds")))
        return [self._terminal(self._project.one(link, role)) for role in ("source", "target")]

    def _terminal(self, end: XmlElement | None) -> _Terminal | None:
        """Resolve an end: a port, a whole part or function, or an element that names a port and a part."""
        part = None
        if end is not None and kind(end) in ("ComponentExchangeEnd", "PhysicalLinkEnd"):
            part = self._project.one(end, "part")
            end = self._project.one(end, "port") if end.get("port") else part
        port = end if end is not None and kind(end).endswith("Port") else None
        holder = end if port is None else self._layer.owner(port, (*FUNCTIONS, *COMPONENTS))
        found = self._layer.described(part) or self._layer.described(holder)
        return _Terminal(found.id, port) if found else None

    def _end(self, terminal: _Terminal | None) -> End | None:
        """The connector end for a terminal, whose port is created on first use.

        A component gets only the ports that links use, since the others would count as loose ends.
        """
        if terminal is None or terminal.port is None:
            return terminal and End((terminal.id,))
        ports, owner = self._layer.ports, self._layer.owner(terminal.port, COMPONENTS)
        if terminal.port not in ports:
            ports[terminal.port] = DescribedPort(**self._project.identity(terminal.port))
            if owner is not None:
                self._layer.types[owner].ports.append(ports[terminal.port])
        return End((terminal.id,), ports[terminal.port])

    def _is_covered(self, exchange: XmlElement) -> bool:
        """Whether functional exchanges show all the paths of a component exchange.

        They do not if one is only relayed, as by a gateway, or if none concerns a component at its ends.
        """
        allocations = children(exchange, "ownedComponentExchangeFunctionalExchangeAllocations")
        targets = (self._project.one(each, "targetElement") for each in allocations)
        carried = [
            {end.id for end in self._terminals(each) if end} for each in targets if each is not None
        ]
        for terminal in self._terminals(exchange):
            components = self._behind(terminal) if terminal else []
            guests = [set(self._with_guests([each])) for each in components]
            if not (carried and _each_meets(carried, guests) and _each_meets(guests, carried)):
                return False
        return True

    def _delegates(self, exchange: XmlElement) -> bool:
        """Whether an exchange only delegates a port of a component with no functions to a part.

        If so, the delegation is recorded.
        """
        for outer, inner in itertools.permutations(self._terminals(exchange)):
            if outer and inner and outer.port is not None and inner.port is not None:
                _, *around = list(self._project.around(inner.port))
                owner = next(self._project.around(outer.port))
                if owner in around and not (self._guests[outer.id] or self._guests[id_of(owner)]):
                    self._delegated[outer.port].append(inner)
                    return True
        return False

    def _follow(self, exchange: XmlElement) -> None:
        """Add the connectors for a component exchange.

        The sending function is not known, so any that runs on the sending component may send.
        """
        first, second = self._terminals(exchange)
        if not (first and second):
            self._add(exchange, [each and End((each.id,)) for each in (first, second)])
            return
        for number, (start, goal) in enumerate([(first, second), (second, first)]):
            if (_orientation(start), _orientation(goal)) == ("IN", "OUT"):
                continue
            port = DescribedPort(**self._project.identity(exchange), direction=Direction.IN)
            port.id += f"/{number}"
            senders = self._with_guests(self._behind(start))
            for sender, receiver in itertools.product(senders, self._behind(goal)):
                self._add(exchange, [End((sender,)), End((receiver,), port)])

    def _behind(self, terminal: _Terminal) -> list[str]:
        """The components at which an end's delegations stop."""
        found = [terminal]
        for each in found:
            found += (inner for inner in self._delegated[each.port] if inner not in found)
        return list(dict.fromkeys(each.id for each in found if not self._delegated[each.port]))

    def _with_guests(self, hosts: list[str]) -> list[str]:
        """These components, and all that runs on them or on their parts."""
        found, seen, guests = list(hosts), set(hosts), list[str]()
        for each in found:
            guests += self._guests[each]
            found += (new := {*self._guests[each], *self._inside[each]} - seen)
            seen |= new
        return sorted({*hosts, *guests})


def _orientation(terminal: _Terminal) -> str | None:
    return None if terminal.port is None else terminal.port.get("orientation")


def _each_meets(sets: list[set[str]], others: list[set[str]]) -> bool:
    return all(any(each & other for other in others) for each in sets)
