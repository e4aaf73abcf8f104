"""Describe the classes of a UML model, with their parts, ports and connectors."""

import re
from collections import defaultdict
from typing import Any

from ...documents.description import (
    Described,
    DescribedConnector,
    DescribedPart,
    DescribedPort,
    DescribedType,
    End,
)
from ...files.uml import is_multiple, is_optional
from ...files.xml import XmlElement, children
from ...metamodel.codes import Code
from ...metamodel.safety import ComponentKind
from ..architecture.designs import share_designs
from .directions import direction_of
from .elements import UmlElements, is_set

_HARDWARE = ("Node", "Device")
_STRUCTURED = (
    *_HARDWARE,
    *("Class", "Component", "ExecutionEnvironment", "Collaboration", "AssociationClass"),
    *("Actor", "Artifact", "Activity", "StateMachine", "OpaqueBehavior", "FunctionBehavior"),
)
"""The metaclasses that a part can have for its type."""
_VALUES = {"FlowProperty", "ValueProperty", "ConstraintParameter"}
_LIBRARY = re.compile(
    r"Primitive_?Types|SysML[\w -]*(Library|Profile)|Standard_Profile|omg\.org/spec/", re.IGNORECASE
)
"""A reference to a standard library, whose types are those of values."""


class UmlStructure:
    """The types of a model. Each of `described` is a type, part, port or connector, by its element."""

    def __init__(self, elements: UmlElements) -> None:
        self._elements = elements
        self.types = {each: self._type(each) for each in elements.of_kind(*_STRUCTURED)}
        self.described: dict[XmlElement, Described] = dict(self.types.items())
        self.owners: dict[Described, DescribedType] = {}
        """The type that declares each part, port and connector."""
        self.loose_ends: list[tuple[DescribedConnector, int]] = []
        """Each end that names a port, but no part, by its connector and its number there."""
        paths = {
            connector: [self._path(end) for end in children(connector, "end")]
            for owner in self.types
            for connector in elements.members(owner, "Connector")
        }
        self._in_use = self._joined_by(paths)
        for element, described in self.types.items():
            self._add_bases(element, described)
        for member in elements.of_kind("Port", "Property"):
            if (owner := self._owner_of(member)) is not None:
                self._add_member(member, owner)
        for connector, ends in paths.items():
            self._add_connector(connector, ends)
        self._note_references()
        used = {part.type for each in self.types.values() for part in each.parts}
        share_designs([each for each in self.types.values() if each in used])

    def add_part(self, owner: DescribedType, part: DescribedPart) -> None:
        owner.parts.append(part)
        self.owners[part] = owner

    def around(self, element: XmlElement) -> DescribedType | None:
        """The type that an element is nested in."""
        parent = element.getparent()
        return None if parent is None else self.types.get(parent)

    def _type(self, element: XmlElement) -> DescribedType:
        is_hardware = self._elements.metaclasses[element] in _HARDWARE
        kind = ComponentKind.HARDWARE if is_hardware else ComponentKind.UNSPECIFIED
        is_abstract = is_set(element, "isAbstract")
        return DescribedType(**self._elements.identity(element), kind=kind, is_abstract=is_abstract)

    def _add_bases(self, element: XmlElement, described: DescribedType) -> None:
        for base in self._elements.bases(element):
            if not isinstance(base, str):
                described.bases += filter(None, [self.types.get(base)])
            elif not _LIBRARY.search(base):
                lead = f"what a type inherits is unknown, since its base is {_missing(base)}"
                described.caveats.append((Code.TYPE_UNRESOLVED, lead))

    def _path(self, end: XmlElement) -> list[XmlElement | str]:
        """The properties that lead to the end of a connector, outermost first, and then its role."""
        find = self._elements.find
        nested = self._elements.stereotypes.get(end, {}).get("NestedConnectorEnd")
        path = [] if nested is None else find(nested, "propertyPath")
        for step in (*find(end, "partWithPort"), *(find(end, "role") or [""])):
            if path[-1:] != [step]:
                path.append(step)
        return path

    def _joined_by(self, paths: dict[XmlElement, list[list[XmlElement | str]]]) -> set[XmlElement]:
        """The properties that a connector or a flow touches, with those that redefine them."""
        elements = self._elements
        steps = [
            step
            for ends in paths.values()
            if not self._is_parametric(ends)
            for path in ends
            for step in path
        ]
        for flow in elements.of_kind("InformationFlow"):
            steps += [
                *elements.find(flow, "informationSource"),
                *elements.find(flow, "informationTarget"),
            ]
        pending = [each for each in steps if not isinstance(each, str)]
        pending += filter(self._is_composite_part, elements.of_kind("Property"))
        related: dict[XmlElement, list[XmlElement]] = defaultdict(list)
        for each in elements.of_kind("Property"):
            for redefined in elements.resolved(each, "redefinedProperty"):
                related[each].append(redefined)
                related[redefined].append(each)
        found = set(pending)
        for each in pending:
            pending += (new := [other for other in related.get(each, ()) if other not in found])
            found.update(new)
        return found

    def _is_composite_part(self, member: XmlElement) -> bool:
        return _is_owned(member) and not self.is_passive(member)

    def is_passive(self, member: XmlElement) -> bool:
        """Whether a property is a value or a constraint, and so no part."""
        return self.is_value(member) or self._is_constraint(member)

    def is_value(self, member: XmlElement) -> bool:
        kind = self._elements.type_of(member)
        if not _VALUES.isdisjoint(self._elements.stereotypes.get(member, ())):
            return True
        if isinstance(kind, str):
            return bool(_LIBRARY.search(kind))
        # A property that has an interface for its type stands for whatever part provides it.
        is_interface = kind is not None and self._elements.metaclasses.get(kind) == "Interface"
        return not (kind is None or kind in self.types or is_interface)

    def _is_constraint(self, member: XmlElement) -> bool:
        kind, stereotypes = self._elements.type_of(member), self._elements.stereotypes
        of_type = () if kind is None or isinstance(kind, str) else stereotypes.get(kind, ())
        return "ConstraintBlock" in of_type or "ConstraintProperty" in stereotypes.get(member, ())

    def _is_parametric(self, ends: list[list[XmlElement | str]]) -> bool:
        """Whether a connector binds a value to an equation, as on a parametric diagram."""
        steps = (step for path in ends for step in path if not isinstance(step, str))
        return any(map(self._is_constraint, steps))

    def _owner_of(self, member: XmlElement) -> DescribedType | None:
        """The type that has a member. An end that an association owns belongs to the type opposite."""
        if member.tag != "ownedEnd":
            return self.around(member)
        parent = member.getparent()
        assert parent is not None
        others = (
            each for each in self._elements.resolved(parent, "memberEnd") if each is not member
        )
        kinds = (kind for each in others for kind in self._elements.resolved(each, "type"))
        return next((self.types[kind] for kind in kinds if kind in self.types), None)

    def _add_member(self, member: XmlElement, owner: DescribedType) -> None:
        elements = self._elements
        is_port = elements.metaclasses[member] == "Port"
        if not is_port and member not in self._in_use:
            return
        fields = elements.identity(member) | self._redefined(member, "Property", "Port")
        described: DescribedPort | DescribedPart
        if is_port or self.is_value(member):  # A value that is bound to another acts as a port.
            described = DescribedPort(**fields, direction=direction_of(member, elements))
            owner.ports.append(described)
            self.owners[described] = owner
        else:
            described = DescribedPart(
                **fields, is_multiple=is_multiple(member), is_optional=is_optional(member)
            )
            self.add_part(owner, described)
            if isinstance(kind := elements.type_of(member), str):
                lead = f"the inside of a part is unknown, since its type is {_missing(kind)}"
                described.caveats.append((Code.TYPE_UNRESOLVED, lead))
            elif kind is not None:
                described.type = self.types.get(kind)
        self.described[member] = described

    def _redefined(self, member: XmlElement, *kinds: str) -> dict[str, Any]:
        elements = self._elements
        found = (each for kind in kinds for each in elements.resolved(member, f"redefined{kind}"))
        return {"redefines": tuple(dict.fromkeys(map(elements.id_of, found)))}

    def _add_connector(self, element: XmlElement, paths: list[list[XmlElement | str]]) -> None:
        owner = self.around(element)
        assert owner
        if self._is_parametric(paths):
            return
        fields = self._elements.identity(element) | self._redefined(element, "Connector")
        connector = DescribedConnector(**fields, ends=list(map(self._end, paths)))
        connector.ends += [None] * (2 - len(connector.ends))
        owner.connectors.append(connector)
        self.described[element], self.owners[connector] = connector, owner
        self.loose_ends += [
            (connector, number)
            for number, end in enumerate(connector.ends)
            if end and end.port and not end.parts
        ]

    def _end(self, path: list[XmlElement | str]) -> End | None:
        """The connector end for a path. Nested ports, and the parts of a port, count as the outer port."""
        parts: list[str] = []
        for step in path:
            match None if isinstance(step, str) else self.described.get(step):
                case DescribedPort() as port:
                    return End(tuple(parts), port)
                case DescribedPart(id=identifier):
                    parts.append(identifier)
                case _:
                    return None
        return End(tuple(parts))

    def _note_references(self) -> None:
        """Warn of reference properties, which stand for a part owned elsewhere but do not say which."""
        parts = {
            part: element.get("aggregation") == "composite"
            for element, part in self.described.items()
            if isinstance(part, DescribedPart) and part.type
        }
        owned = {part.type for part, is_composite in parts.items() if is_composite}
        for part, is_composite in parts.items():
            if part.type in owned and not is_composite and not part.redefines:
                lead = "a reference is taken for a part of its own, so join it to the part that it stands for under 'connections'"
                part.caveats.append((Code.ELEMENT_IGNORED, lead))


def _is_owned(member: XmlElement) -> bool:
    return member.get("aggregation") in ("composite", "shared")


def _missing(reference: str) -> str:
    file = reference.rpartition("#")[0]
    return f"in '{file}', and was not found" if file else "not in the file"
