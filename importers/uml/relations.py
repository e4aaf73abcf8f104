"""Describe the relationships that UML keeps outside its classes: flows, allocations and the rest."""

from collections import defaultdict
from dataclasses import replace
from typing import cast

from ...documents.description import (
    Described,
    DescribedConnector,
    DescribedPart,
    DescribedPort,
    DescribedType,
    End,
    Hosting,
)
from ...files.xml import XmlElement, children
from ...metamodel.codes import Code
from ...metamodel.safety import Direction
from .elements import UmlElements
from .flows import FlowPlaces
from .structure import UmlStructure

_NOT_FOLLOWED = "an association, dependency or flow is not taken to carry failures, since no connector can stand for it"
_UNREAD_ALLOCATION = (
    "an allocation is not followed, since one end is not a part, so name the host under 'runs-on'"
)


class Relations:
    """Adds the flows to the types as connectors, and gathers the `hostings`."""

    def __init__(self, elements: UmlElements, structure: UmlStructure) -> None:
        self._elements, self._structure = elements, structure
        self.hostings: list[Hosting] = []
        flows = [
            each
            for each in elements.of_kind("InformationFlow")
            if not elements.resolved(each, "realizingConnector")
        ]
        self._adopt_nested_types(flows)
        self._places = FlowPlaces(structure)
        self._providers: dict[XmlElement, list[Described]] = defaultdict(list)
        for realisation in elements.of_kind("InterfaceRealization"):
            for interface in elements.resolved(realisation, "supplier"):
                self._providers[interface] += self._described(realisation, "client")
        for connector, number in structure.loose_ends:
            self._give_part(connector, number)
        for flow in flows:
            self._add_flow(flow)
        for flow in elements.of_kind("InformationFlow"):
            self._widen_connectors(flow)
        for each in elements.of_kind("Abstraction", "Dependency", "Usage", "Deployment"):
            self._add_dependency(each)
        self._note_associations()
        self.wholes = [each for each in structure.types.values() if not self._places.is_used(each)]
        """The types that no part has. A host outside the root lies in one, with its supply."""

    def _described(self, element: XmlElement, role: str) -> list[Described]:
        found = map(self._structure.described.get, self._elements.resolved(element, role))
        return list(filter(None, found))

    def _adopt_nested_types(self, flows: list[XmlElement]) -> None:
        """Make a part of each nested class that a flow needs: some models nest classes in place of parts."""
        structure = self._structure
        used = {part.type for each in structure.types.values() for part in each.parts}
        roles = ("informationSource", "informationTarget")
        for end in (
            each for flow in flows for role in roles for each in self._described(flow, role)
        ):
            kind = end if isinstance(end, DescribedType) else structure.owners[end]
            while kind not in used and (owner := structure.around(cast(XmlElement, kind.native))):
                structure.add_part(
                    owner, DescribedPart(f"{kind.id}#part", kind.name, kind.location, type=kind)
                )
                used.add(kind)
                kind = owner

    def _give_part(self, connector: DescribedConnector, number: int) -> None:
        """Resolve a connector end that names only a port, not the owner's, to each part with that port."""
        owner, end = self._structure.owners[connector], connector.ends[number]
        assert end
        assert end.port
        if owner not in self._places.with_heirs(self._structure.owners[end.port]):
            ends = [each.end for each in self._places.of(end.port).get(owner, ())]
            connector.ends[number] = ends[0] if ends else None
            connector.ends += ends[1:]

    def _add_flow(self, flow: XmlElement) -> None:
        sources = self._described(flow, "informationSource")
        targets = self._described(flow, "informationTarget")
        self._note_dangling(flow, "informationSource", targets, "the source of a flow to it")
        self._note_dangling(flow, "informationTarget", sources, "the target of a flow from it")
        template = DescribedConnector(**self._elements.identity(flow), is_directed=True)
        for source in sources:
            for target in targets:
                places = list(self._places.between(source, target))
                for owner, *ends in places:
                    identifier = f"{template.id}#{owner.id}#{len(owner.connectors)}"
                    owner.connectors.append(replace(template, id=identifier, ends=list(ends)))
                if not places:
                    self._holder(target).caveats.append((Code.ELEMENT_IGNORED, _NOT_FOLLOWED))

    def _widen_connectors(self, flow: XmlElement) -> None:
        """Let a connector carry failures both ways if it realises a flow against its ports."""
        for connector in self._described(flow, "realizingConnector"):
            if isinstance(connector, DescribedConnector):
                for source in self._described(flow, "informationSource"):
                    ends = [each for each in connector.ends if each and self._is_at(each, source)]
                    connector.is_physical |= bool(ends) and all(map(_only_receives, ends))

    def _is_at(self, end: End, element: Described) -> bool:
        """Whether a connector ends at a port, or on a part or a type."""
        at_port = end.port is not None and element in (end.port, self._holder(end.port))
        return at_port or element.id in end.parts

    def _add_dependency(self, dependency: XmlElement) -> None:
        elements = self._elements
        clients, suppliers = (self._described(dependency, each) for each in ("client", "supplier"))
        stereotypes = elements.stereotypes.get(dependency, {})
        if elements.metaclasses[dependency] == "Deployment":
            for artifact in elements.resolved(dependency, "supplier"):
                for manifestation in children(artifact, "manifestation"):
                    suppliers += self._described(manifestation, "supplier")
            nodes = clients or list(filter(None, [self._structure.around(dependency)]))
            self._add_hostings(dependency, suppliers, nodes)
        elif "Allocate" in stereotypes:
            self._note_dangling(dependency, "supplier", clients, "what it is allocated to")
            self._note_dangling(dependency, "client", suppliers, "what is allocated to it")
            self._add_hostings(dependency, clients, suppliers)
            self._note_unread_allocation(dependency, clients, suppliers)
        elif not stereotypes:
            for interface in elements.resolved(dependency, "supplier"):
                suppliers += self._providers.get(interface, ())
            self._note_unfollowed(clients, suppliers)

    def _add_hostings(
        self, dependency: XmlElement, guests: list[Described], hosts: list[Described]
    ) -> None:
        elements = self._elements
        allocation = elements.stereotypes.get(dependency, {}).get("Allocate")

        def side(element: Described, role: str) -> tuple[str, ...]:
            path = [] if allocation is None else self._described(allocation, role)
            holder = self._holder(element)
            return (*(each.id for each in path if each is not holder), holder.id)

        location = elements.identity(dependency)["location"]
        for guest in guests:
            if isinstance(guest, DescribedConnector):
                lead = "the allocation of a connector is not followed, so join its carrier to the receiver under 'connections'"
                guest.caveats.append((Code.ELEMENT_IGNORED, lead))
                continue
            self.hostings += [
                Hosting(
                    side(guest, "sourcePropertyPath"), side(host, "targetPropertyPath"), location
                )
                for host in hosts
                if not isinstance(host, DescribedConnector)
            ]

    def _note_unread_allocation(
        self, allocation: XmlElement, guests: list[Described], hosts: list[Described]
    ) -> None:
        """Warn where a type's behaviour is allocated outside it, or a guest to what is no part."""
        structure, lead = self._structure, _UNREAD_ALLOCATION
        if len(hosts) < len(self._elements.resolved(allocation, "supplier")):
            for guest in guests:
                self._holder(guest).caveats.append((Code.ELEMENT_IGNORED, lead))
        for client in self._elements.resolved(allocation, "client"):
            read = structure.described.get(client)
            if read is None or (isinstance(read, DescribedType) and not self._places.is_used(read)):
                for owner in filter(None, map(structure.types.get, client.iterancestors())):
                    inside = {owner, *owner.parts, *(each.type for each in owner.parts)}
                    if not inside.issuperset(map(self._holder, hosts)):
                        owner.caveats.append((Code.ELEMENT_IGNORED, lead))

    def _holder(self, element: Described) -> Described:
        """The type that owns an element if that is a port, and else the element itself."""
        return self._structure.owners[element] if isinstance(element, DescribedPort) else element

    def _note_dangling(
        self, relation: XmlElement, role: str, others: list[Described], what: str
    ) -> None:
        if any(isinstance(each, str) for each in self._elements.find(relation, role)):
            lead = f"the paths of a part's failures are unknown, since {what} was not found"
            for each in others:
                self._holder(each).caveats.append((Code.END_UNRESOLVED, lead))

    def _note_associations(self) -> None:
        """Warn of associations between the types of parts, except compositions and those with connectors."""
        elements, types = self._elements, self._structure.types
        drawn = {
            each
            for link in elements.of_kind("Connector")
            for each in elements.resolved(link, "type")
        }
        for association in elements.of_kind("Association", "CommunicationPath"):
            ends = elements.resolved(association, "memberEnd")
            if association not in drawn and self._structure.described.keys().isdisjoint(ends):
                kinds = [kind for each in ends for kind in elements.resolved(each, "type")]
                joined: list[Described] = [types[each] for each in kinds if each in types]
                self._note_unfollowed(joined[:1], joined[1:])

    def _note_unfollowed(self, clients: list[Described], suppliers: list[Described]) -> None:
        holders = map(self._holder, suppliers)
        if any(
            not isinstance(each, DescribedType) or self._places.is_used(each) for each in holders
        ):
            for each in clients:
                self._holder(each).caveats.append((Code.ELEMENT_IGNORED, _NOT_FOLLOWED))


def _only_receives(end: End) -> bool:
    """Whether nothing can enter a connector at an end. The owner's own ports face the other way."""
    inwards = Direction.IN if end.parts else Direction.OUT
    return end.port is not None and end.port.direction is inwards
