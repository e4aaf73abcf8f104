"""Describe the functions, hardware and allocations of an EAST-ADL model, for an overlay."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from ...documents.description import (
    DescribedConnector,
    DescribedPart,
    DescribedPort,
    DescribedType,
    Description,
    End,
    Hosting,
    Root,
)
from ...files.uml import is_multiple, is_optional, xmi_attribute
from ...files.xml import XmlFile
from ...metamodel.codes import Code
from ...metamodel.safety import ComponentKind, Direction, SafetyGoal
from ..architecture.designs import share_designs
from .goals import read_goal
from .hazard_analysis import fill_in_defaults, hazard_levels
from .vocabulary.annotations import is_annotations, read_annotations
from .vocabulary.concepts import ANALYSED, MISSING, Concept, ConceptLog, Reference
from .vocabulary.origin import EastAdlSource
from .vocabulary.own_package import is_own_package

FUNCTIONS = {
    *("AnalysisFunctionType", "DesignFunctionType", "FunctionalDevice", "LocalDeviceManager"),
    *("BasicSoftwareFunctionType", "HardwareFunctionType"),
}
HARDWARE = {
    *("HardwareComponentType", "Node", "Sensor", "Actuator", "ElectricalComponent", "PowerSupply")
}
PARTS = {"AnalysisFunctionPrototype", "DesignFunctionPrototype", "HardwareComponentPrototype"}
PORTS = {
    *("FunctionFlowPort", "FunctionPowerPort", "FunctionClientServerPort", "HardwarePort"),
    *("HardwarePin", "IoHardwarePin", "IOHardwarePin", "PowerHardwarePin"),
    "CommunicationHardwarePin",
}
_WIRES = {"HardwareConnector", "HardwarePortConnector"}
CONNECTORS = {"FunctionConnector", "ClampConnector", *_WIRES}
_DIRECTIONS = {"IN": Direction.IN, "OUT": Direction.OUT}
_CLIENT_OR_SERVER = ("kind", "clientServerKind", "clientServerType")
"""The names that the versions of EAST-ADL have for that attribute of a port."""
LEVEL_ARCHITECTURES = (
    "functionalAnalysisArchitecture",
    "functionalDesignArchitecture",
    "hardwareDesignArchitecture",
)
"""The roles by which a level refers to its root, where it does not own it."""
DESCRIBED = frozenset({*ANALYSED, *PARTS, *PORTS, *CONNECTORS})
"""The kinds that are read even if they have no name, and whose references must resolve."""


def describe_concepts(
    files: list[XmlFile], concepts: list[Concept], defaults: Mapping[str, str], log: ConceptLog
) -> Description:
    packages = [each for each in concepts if is_annotations(each) or is_own_package(each)]
    answers = {each for package in packages for each in package.with_contents()}
    concepts = [each for each in concepts if each not in answers]
    for concept in concepts:
        fill_in_defaults(concept, defaults, log)
    own = [each for each in packages if is_annotations(each)]
    others = [each for each in packages if each not in own]
    description = Description(
        [file.source for file in files],
        goals=_goals(concepts, log),
        native=EastAdlSource(files, [*concepts, *others], {}, own, [], {}),
    )
    for package in own:
        read_annotations(package, description)
    _Describer(concepts, log).fill(description)
    for concept in concepts:
        if concept.kind == "SafetyConstraint":
            lead = "an overlay reads no safety constraints, so state them there as `required-asil`"
            log.about(Code.CONSTRAINT_IGNORED, lead, concept)
        elif concept.kind == "ErrorModelType" and concept.members:
            lead = "an overlay reads the architecture alone, and not the error model"
            log.about(Code.ELEMENT_IGNORED, lead, concept)
    return description


def _goals(concepts: list[Concept], log: ConceptLog) -> list[SafetyGoal]:
    """The safety goals, and the hazardous events that none is derived from."""
    levels = hazard_levels(concepts, log)
    goals = [each for each in concepts if each.kind == "SafetyGoal"]
    covered = {event for goal in goals for event in goal.targets("derivedFrom")}
    goals += (each for each in concepts if each.kind == "HazardousEvent" and each not in covered)
    return [read_goal(each, levels) for each in goals]


class _Describer:
    def __init__(self, concepts: list[Concept], log: ConceptLog) -> None:
        self._concepts, self._log = concepts, log
        self._ids = _ids(concepts)
        self._namesakes: dict[str, list[Concept]] = defaultdict(list)
        """By path, the ports and parts that a reference to it could mean."""
        self._types: dict[Concept, DescribedType] = {}
        self._parts: dict[Concept, DescribedPart] = {}
        self._ports: dict[Concept, DescribedPort] = {}
        for each in concepts:
            named = self._ids[each], each.name.strip(), each.location
            if each.kind in FUNCTIONS or each.kind in HARDWARE:
                is_hardware = each.kind in HARDWARE
                kind = ComponentKind.HARDWARE if is_hardware else ComponentKind.SOFTWARE
                self._types[each] = DescribedType(*named, native=each, kind=kind)
                self._types[each].is_abstract = each.values.get("isAbstract") == "true"
            elif each.kind in PARTS:
                self._parts[each] = DescribedPart(*named, native=each)
                if each.element is not None:
                    self._parts[each].is_multiple = is_multiple(each.element)
                    self._parts[each].is_optional = is_optional(each.element)
                self._namesakes[each.key].append(each)
            elif each.kind in PORTS:
                direction = each.values.get("direction", "").upper()
                is_flow = each.kind == "FunctionFlowPort"  # A pin's direction is the current's.
                self._ports[each] = DescribedPort(
                    *named, native=each, direction=_DIRECTIONS.get(direction) if is_flow else None
                )
                if each.kind == "FunctionClientServerPort":
                    roles = (each.values.get(key, "").lower() for key in _CLIENT_OR_SERVER)
                    self._ports[each].needs_source = "server" not in roles
                self._namesakes[each.key].append(each)

    def fill(self, description: Description) -> None:
        for concept, part in self._parts.items():
            part.type = next(filter(None, map(self._types.get, concept.targets("type"))), None)
            if any(each.kind == MISSING for each in concept.targets("type")):
                lead = "the type of a part cannot be found, so whatever it has inside is missing"
                part.caveats.append((Code.END_UNRESOLVED, lead))
            if any(each.is_guess for each in concept.referred("type")):
                lead = "several types have the path that a part names, and the nearest is taken"
                part.caveats.append((Code.BROKEN_REFERENCE, lead))
        for concept, owner in self._types.items():
            members = list(concept.with_contents())[1:]
            members = [each for each in members if self._type_around(each) is concept]
            owner.parts = [self._parts[each] for each in members if each in self._parts]
            owner.ports = [self._ports[each] for each in members if each in self._ports]
            owner.bases = [
                self._types[each] for each in concept.targets("general") if each in self._types
            ]
            owner.connectors = [
                self._connector(each) for each in members if each.kind in CONNECTORS
            ]
            owner.connectors += (
                self._pin_in_port(port, pin)
                for port in members
                if port.kind == "HardwarePort"
                for pin in (*port.members, *port.targets("referencedPin"))
                if pin in self._ports
            )
        description.types = list(self._types.values())
        share_designs([each.type for each in self._parts.values() if each.type])
        used = {each.type for owner in description.types for each in owner.parts}
        outermost = [each for each in description.types if each.parts and each not in used]
        description.hardware = [each for each in outermost if each.kind is ComponentKind.HARDWARE]
        description.roots = self._declared_roots()
        declared = {each.type for each in description.roots}
        description.roots += (
            Root(each.id, each.name, each.location, type=each)
            for each in outermost
            if each not in declared
        )
        allocations = (each for each in self._concepts if each.kind == "FunctionAllocation")
        description.hostings = [each for one in allocations for each in self._hostings(one)]

    def _type_around(self, concept: Concept) -> Concept | None:
        owner = concept.owner
        while owner and owner not in self._types:
            owner = owner.owner
        return owner

    def _declared_roots(self) -> list[Root]:
        """A root for the functions of each abstraction level, with its hardware and environment."""
        roots: dict[DescribedType, Root] = {}
        for level in (each for each in self._concepts if each.kind.endswith("Level")):
            referred = (each for role in LEVEL_ARCHITECTURES for each in level.targets(role))
            parts = dict.fromkeys(filter(None, map(self._parts.get, (*level.members, *referred))))
            types = [(each, each.type) for each in parts if each.type]
            hardware = [each for _, each in types if each.kind is ComponentKind.HARDWARE]
            for part, each in types:
                if each not in hardware:
                    root = Root(each.id, each.name, each.location, type=each, is_declared=True)
                    root = roots.setdefault(each, root)
                    root.uses.append(part)
                    root.beside += (one for owner in hardware for one in owner.parts)
                    root.connectors += (one for owner in hardware for one in owner.connectors)
                    self._add_environment(root, part)
        return list(roots.values())

    def _add_environment(self, root: Root, system: DescribedPart) -> None:
        for clamp in (each for each in self._concepts if each.kind == "ClampConnector"):
            connector = self._connector(clamp)
            starts = [end.parts[0] for end in connector.ends if end and end.parts]
            if system.id in starts:
                others = (each for each in self._parts.values() if each.id in starts)
                root.beside += (each for each in others if each not in (system, *root.beside))
                connector.ends = [
                    End(end.parts[1:], end.port) if end and end.parts[:1] == (system.id,) else end
                    for end in connector.ends
                ]
                root.connectors.append(connector)

    def _connector(self, concept: Concept) -> DescribedConnector:
        ends = concept.referred("port") or concept.referred("connector")
        return DescribedConnector(
            self._ids[concept],
            concept.name,
            concept.location,
            native=concept,
            ends=[each for reference in ends for each in self._ends(reference)],
            is_physical=concept.kind in _WIRES,
        )

    def _ends(self, reference: Reference) -> list[End | None]:
        """The connector ends that a reference means. A path that ports or parts share means them all."""
        target, context = reference.target, list(reference.context)
        if target in self._parts:
            context.append(target)
        if not all(each in self._parts for each in context) or not (
            target in self._parts or target in self._ports
        ):
            return [None]
        ordered = self._outermost_first(context)
        outer = tuple(self._ids[each] for each in ordered[:-1])
        last = self._namesakes[ordered[-1].key] if ordered else []
        ways = [(*outer, self._ids[each]) for each in last] or [outer]
        ports = [self._ports[each] for each in self._namesakes[target.key] if each in self._ports]
        if {Direction.IN, Direction.OUT} <= {each.direction for each in ports}:
            ports = ports[:1]  # They become one two-way port.
        return [End(way, port) for way in ways for port in ports] or [End(way) for way in ways]

    def _outermost_first(self, context: Iterable[Concept]) -> list[Concept]:
        """The parts of a context, outermost first. Files have either order, and some repeat a part."""
        pending, ordered = list(dict.fromkeys(context)), []
        while pending:
            types = {each.target("type") for each in pending}
            ordered.append(next((each for each in pending if each.owner not in types), pending[0]))
            pending.remove(ordered[-1])
        return ordered

    def _pin_in_port(self, port: Concept, pin: Concept) -> DescribedConnector:
        """A connector from a hardware port to a pin, since what is wired to the port reaches its pins."""
        ends: list[End | None] = [End((), self._ports[each]) for each in (port, pin)]
        name = f"{self._ids[port]} {self._ids[pin]}"
        return DescribedConnector(name, pin.name, pin.location, ends=ends, is_physical=True)

    def _hostings(self, allocation: Concept) -> list[Hosting]:
        """The function and host pairs of an allocation.

        If a connector is allocated, the functions at its ends depend on that hardware too.
        """
        guests = [
            (part, each.target.kind in CONNECTORS)
            for each in allocation.referred("allocatedElement")
            for part in self._parts_at(each)
        ]
        if not guests or any(each.target not in self._ids for each, _ in guests):
            lead = "an allocation names a function that cannot be found, so a host is missing"
            self._log.about(Code.END_UNRESOLVED, lead, allocation, allocation.name or "unnamed")
        targets = (part for each in allocation.referred("target") for part in self._parts_at(each))
        hosts = list(map(self._selection, targets)) or [()]
        return [
            Hosting(self._selection(guest), host, allocation.location, allocation, is_signal)
            for guest, is_signal in guests
            for host in hosts
        ]

    def _parts_at(self, end: Reference) -> list[Reference]:
        """What an allocation's end means: the parts that a connector joins, a port's owner, or itself."""
        if end.target.kind == "HardwarePort" and (owner := self._type_around(end.target)):
            return [Reference(owner, end.context)]
        ends = end.target.referred("port") if end.target.kind in CONNECTORS else []
        parts = [self._outermost_first(each.context)[-1] for each in ends if each.context]
        return [Reference(part, end.context) for part in parts] or [end]

    def _selection(self, reference: Reference) -> tuple[str, ...]:
        steps = (*reference.context, reference.target)
        return tuple(self._ids.get(each, each.name) for each in steps)


def _ids(concepts: list[Concept]) -> dict[Concept, str]:
    """A unique id for each concept: its UUID or xmi:id, or else its path.

    Some tools leave the UUID or xmi:id empty, or copy it.
    """
    ids: dict[Concept, str] = {}
    taken: set[str] = set()
    for concept in concepts:
        element = concept.element
        own = "" if element is None else element.get("UUID") or xmi_attribute(element, "id")
        wanted = next((each for each in (own, concept.key) if each and each not in taken), "")
        ids[concept] = wanted or f"{concept.key}#{len(taken)}"
        taken.add(ids[concept])
    return ids
