"""Describe the relationships that UML keeps outside its classes: flows and allocations."""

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
        for connector, number in structure.loose_ends:
            self._give_part(connector, number)
        for flow in flows:
            self._add_flow(flow)
        for flow in elements.of_kind("InformationFlow"):
            self._widen_connectors(flow)
        for each in elements.of_kind("Abstraction", "Dependency", "Usage", "Deployment"):
            self._add_dependency(each)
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
                for owner, *ends in self._places.between(source, target):
                    identifier = f"{template.id}#{owner.id}#{len(owner.connectors)}"
                    owner.connectors.append(replace(template, id=identifier, ends=list(ends)))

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
        self.hostings += [
            Hosting(
                side(guest, "sourcePropertyPath"),
                side(host, "targetPropertyPath"),
                location,
                dependency,
            )
            for guest in guests
            for host in hosts
            if not isinstance(guest, DescribedConnector)
            and not isinstance(host, DescribedConnector)
        ]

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


def _only_receives(end: End) -> bool:
    """Whether nothing can enter a connector at an end. The owner's own ports face the other way."""
    inwards = Direction.IN if end.parts else Direction.OUT
    return end.port is not None and end.port.direction is inwards
