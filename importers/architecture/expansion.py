"""Make an instance of every part under the root, and say which of them hosts which."""

import functools
import itertools
import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from ...documents.description import (
    DescribedConnector,
    DescribedPart,
    DescribedType,
    Description,
    End,
    Hosting,
    LooseConnector,
    Reading,
    Root,
)
from ...files.xml import MOST_NESTING
from ...metamodel.codes import Code
from ...metamodel.diagnostics import InputError, Location
from ...metamodel.notices import NoticeLog
from ...metamodel.safety import Direction
from .accounting import account_for_elements
from .members import Member, Members, direction_of, note_caveats, type_of, with_stable_names
from .surroundings import ids_around, note_connectors_from_around

MOST_EXPANDED = 1_000_000
"""The most parts, ports and connectors, in total, that an architecture may expand to."""


@dataclass(eq=False, slots=True)
class PortInstance:
    """A port of one instance."""

    owner: "PartInstance"
    name: str
    location: Location | None
    direction: Direction | None
    """The direction that the file gives. None for a port that was made to carry a connector."""
    is_input: bool = False
    """Whether the file has an input of this name, so that something ought to feed it."""
    is_merged: bool = False
    """Whether the file has both an input and an output of this name.

    A connector then means whichever fits its other end.
    """
    receives: bool = False
    sends: bool = False
    is_wired_inside: bool = False

    @property
    def direction_in_use(self) -> Direction:
        """The port's direction, widened to two-way if a connection uses it the other way."""
        receives = self.receives or self.direction in (Direction.IN, Direction.INOUT)
        sends = self.sends or self.direction in (Direction.OUT, Direction.INOUT)
        return Direction.INOUT if receives == sends else Direction.OUT if sends else Direction.IN


@dataclass(eq=False, slots=True)
class PartInstance:
    """A part in its place under the root, or the root itself."""

    name: str
    parent: "PartInstance | None"
    location: Location | None
    described: DescribedPart | None = None
    """The part as the file describes it. None for the root, and for a part that the file lacks."""
    type: DescribedType | None = None
    is_beside: bool = False
    """Whether it only stands beside the root's own parts, as hardware does."""
    parts: dict[str, "PartInstance"] = field(default_factory=dict)
    ports: dict[str, PortInstance] = field(default_factory=dict)
    parts_by_id: dict[str, "PartInstance"] = field(default_factory=dict)
    ports_by_id: dict[str, PortInstance] = field(default_factory=dict)
    connectors: list[DescribedConnector] = field(default_factory=list)
    links: dict[tuple[PortInstance, PortInstance], Location | None] = field(default_factory=dict)
    """The connections within it, each from a sender to a receiver."""
    hosts: dict["PartInstance", Location | None] = field(default_factory=dict)
    buses: set["PartInstance"] = field(default_factory=set)
    """Those of its hosts that only carry its signals."""
    stated_directions: dict[str, Direction] = field(default_factory=dict)
    """The directions that an engineer has given its ports, by name. No connector widens them."""

    @property
    def lineage(self) -> list["PartInstance"]:
        """The parts that lead to it from the root, itself last."""
        found, part = [], self
        while part.parent:
            found.append(part)
            part = part.parent
        return found[::-1]

    @property
    def path(self) -> tuple[str, ...]:
        return tuple(each.name for each in self.lineage)

    def dotted(self, *more: str) -> str:
        return ".".join((*self.path, *more)) or self.name

    def with_parts(self) -> list["PartInstance"]:
        """This part and all parts within it, outermost first."""
        found = [self]
        for each in found:
            found += each.parts.values()
        return found

    def keep_inherited_hosts(self) -> None:
        """Make the hosts of the nearest part around it its own, so that a further one does not replace them."""
        part = self
        while part.parent and not part.hosts:
            part = part.parent
        self.hosts, self.buses = dict(part.hosts), set(part.buses)

    def add_part(self, name: str, location: Location | None) -> "PartInstance":
        self.parts[name] = part = PartInstance(name, self, location)
        return part

    def add_port(
        self, name: str, location: Location | None, direction: Direction | None = None
    ) -> PortInstance:
        """Add a port, with a number after its name if that is taken."""
        wanted, number = name, 1
        while name in self.ports:
            name = f"{wanted}_{(number := number + 1)}"
        self.ports[name] = port = PortInstance(self, name, location, direction)
        return port


def too_large(location: Location | None) -> InputError:
    return InputError(
        f"the architecture expands to more than the limit of {MOST_EXPANDED:,} parts, ports and connectors",
        location,
        hint="Choose a smaller root.",
    )


class Expansion:
    """Expands the types of an architecture description into a tree of part instances."""

    def __init__(self, description: Description, log: NoticeLog) -> None:
        self._description, self._log = description, log
        self._members = functools.cache(lambda owner: Members(owner, log))
        self._sizes: dict[DescribedType, tuple[int, int, int]] = {}
        self._endless: set[tuple[DescribedType, str]] = set()
        """The parts, by owner and name, through which a type would contain itself."""
        self._elements = 0
        self._instances: dict[str, list[PartInstance]] = defaultdict(list)
        """The instances, by the ids of their part, the parts that it redefines, their type and its bases."""
        self._in_use: set[Reading] = set()

    def part_count(self, root: DescribedType) -> int:
        """The number of instances under a type, without making any."""
        return self._size(root, [])[0]

    def expand(self, root: Root) -> PartInstance:
        top = PartInstance(root.type.name or root.name, None, root.location, type=root.type)
        self._fill(top)
        self._add_beside(top, root.beside, root.connectors)
        around = ids_around(root, self._description)
        for hosting in sorted(self._description.hostings, key=lambda each: each.carries_signal):
            is_whole = not around.isdisjoint(hosting.guest[-1:])
            if guests := self._matching(hosting.guest) + [top] * is_whole:
                self._host(top, guests, hosting)
                self._in_use.add(hosting)
        note_connectors_from_around(root, self._description, self._log)
        for each in root.unused:
            note_caveats(each, self._log)
        for connector in root.loose_connectors:
            self._place(top, connector)
        self._in_use.update([root], root.unused, root.loose_connectors)
        account_for_elements(self._description.inventory, self._in_use, self._log)
        return top

    def _size(self, owner: DescribedType, around: list[DescribedType]) -> tuple[int, int, int]:
        """A type's size: its parts at any depth, its parts, ports and connectors in all, and its depth."""
        if owner not in self._sizes and len(around) <= MOST_NESTING:
            members, around = self._members(owner), [*around, owner]
            parts, elements, depth = 0, 1 + len(members.ports) + len(members.connectors), 0
            for part in members.parts:
                inner, size = type_of(part), (0, 1, 0)
                if inner in around:
                    self._endless.add((owner, part.name))
                elif inner:
                    size = self._size(inner, around)
                parts, elements = parts + 1 + size[0], elements + size[1]
                depth = max(depth, 1 + size[2])
            self._sizes[owner] = parts, elements, depth
        if owner not in self._sizes or self._sizes[owner][2] > MOST_NESTING:
            raise InputError(f"parts nest deeper than the limit of {MOST_NESTING}", owner.location)
        return self._sizes[owner]

    def _fill(self, outermost: PartInstance) -> None:
        self._elements += self._size(outermost.type, [])[1] if outermost.type else 1
        if self._elements > MOST_EXPANDED:
            raise too_large(outermost.location)
        pending = [(outermost, False)]
        for instance, is_endless in pending:
            if (owner := instance.type) is None:
                continue
            members = self._members(owner)
            self._in_use.update(members.elements)
            for each in members.lineage:
                self._instances[each.id].append(instance)
            for member in members.ports:
                direction = direction_of(member)
                port = instance.add_port(
                    member.name,
                    member.elements[0].location,
                    Direction.INOUT if direction is None else direction,
                )
                port.is_merged = member.is_merged
                port.is_input = member.is_merged or direction is Direction.IN
                port.is_input |= member.elements[0].needs_source
                instance.ports_by_id.update((each.id, port) for each in member.elements)
            if is_endless:
                lead = "a type contains itself, so this part is taken as a whole, with no parts"
                self._log.add(Code.WIDER_READING, lead, instance.dotted(), instance.location)
                continue
            instance.connectors = list(members.connectors)
            pending += (
                (self._add(instance, part), (owner, part.name) in self._endless)
                for part in members.parts
            )

    def _add(self, owner: PartInstance, member: Member[DescribedPart]) -> PartInstance:
        part = owner.add_part(member.name, member.elements[0].location)
        part.described, part.type = member.elements[0], type_of(member)
        for each in member.elements:
            owner.parts_by_id[each.id] = part
            self._instances[each.id].append(part)
        if part.described.is_multiple:
            lead = "a part with a multiplicity is modelled as one instance, and does not count as redundant"
            self._log.add(Code.WIDER_READING, lead, part.dotted(), part.location)
        return part

    def _add_beside(
        self, top: PartInstance, parts: list[DescribedPart], connectors: list[DescribedConnector]
    ) -> None:
        members = [Member(each.name, [each]) for each in parts if each.id not in top.parts_by_id]
        for member in with_stable_names(members, set(top.parts), self._log):
            part = self._add(top, member)
            part.is_beside = True
            self._fill(part)
        top.connectors += connectors
        self._in_use.update(parts, connectors)
        for each in (*parts, *connectors):
            note_caveats(each, self._log)

    def _place(self, top: PartInstance, connector: LooseConnector) -> None:
        """Add a connector to the innermost instance around its ends, for each choice of their instances."""
        scopes = set(self._instances.get(connector.scope, ()))
        choices = [
            [each.lineage for each in dict.fromkeys(self._matching(end.parts))] if end else []
            for end in connector.ends
        ]
        self._elements += math.prod(len(each) or 1 for each in choices)
        if self._elements > MOST_EXPANDED:
            raise too_large(connector.location)
        for ways in itertools.product(*(each or [[]] for each in choices)):
            around = [scopes.intersection(way) for way in ways]
            if not all(around) or set.intersection(scopes, *around):
                shared = _around_all(ways, connector.is_directed)
                ends = [
                    End(_part_ids(way[len(shared) :]), end.port) if end and way else None
                    for end, way in zip(connector.ends, ways, strict=True)
                ]
                (shared[-1] if shared else top).connectors.append(replace(connector, ends=ends))

    def _matching(self, ids: tuple[str, ...]) -> list[PartInstance]:
        """The instances of the last id that lie within instances of the ids before it.

        An outer id that is not under the root, or that fits no instance, restricts nothing.
        """
        found = self._instances.get(ids[-1], []) if ids else []
        for outer in ids[:-1]:
            around = set(self._instances.get(outer, ()))
            found = [each for each in found if not around.isdisjoint(each.lineage)] or found
        return found

    def _host(self, top: PartInstance, guests: list[PartInstance], hosting: Hosting) -> None:
        if hosting.host and not self._matching(hosting.host):
            self._bring_in(top, hosting.host[-1])
        if not (hosts := self._matching(hosting.host)):
            lead = (
                "a part runs on a host that cannot be found, whose failures are therefore missing"
            )
            self._log.add(Code.END_UNRESOLVED, lead, guests[0].dotted(), hosting.location)
        for guest in guests:
            if hosting.carries_signal:
                guest.keep_inherited_hosts()
                guest.buses.update(each for each in hosts if each not in guest.hosts)
            guest.hosts |= {each: hosting.location for each in hosts if each is not guest}

    def _bring_in(self, top: PartInstance, wanted: str) -> None:
        """Add a host from outside the root, with any hardware that it is wired to."""
        for hardware in self._description.hardware:
            if any(part.id == wanted for each in hardware.with_contents() for part in each.parts):
                # The root itself needs a second instance only to carry the wires that end on it.
                ends = (end for each in hardware.connectors for end in each.ends if end)
                wired = {step for end in ends for step in end.parts[:1]}
                needed = [e for e in hardware.parts if e.type is not top.type or e.id in wired]
                self._in_use.update(hardware.parts)
                return self._add_beside(top, needed, hardware.connectors)
        for owner in self._description.types:
            whole = DescribedPart(owner.id, owner.name, owner.location, type=owner)
            if part := next((each for each in (whole, *owner.parts) if each.id == wanted), None):
                if part is whole and any(
                    owner in each.with_contents()[1:] for each in self._description.hardware
                ):
                    lead = "a host is named by its type, so its connections outside the root are left out"
                    self._log.add(Code.ELEMENT_IGNORED, lead, owner.name, owner.location)
                return self._add_beside(top, [part], [])
        return None


def _around_all(ways: Sequence[list[PartInstance]], is_flow: bool) -> list[PartInstance]:
    """The parts within which a connector lies, outermost first.

    A link from a part to one within it lies in that part, as a delegation. A flow lies outside it, or it
    would count as the wiring inside, and the port would no longer be joined to all the parts.
    """
    is_delegation = not is_flow and len(set(map(len, ways))) > 1
    steps = zip(*(way if is_delegation else way[:-1] for way in ways), strict=False)
    return [each[0] for each in steps if len(set(each)) == 1]


def _part_ids(way: list[PartInstance]) -> tuple[str, ...]:
    return tuple(each.described.id for each in way if each.described)
