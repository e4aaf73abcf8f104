"""An architecture as its own tool's file has it: types, parts, ports and connectors, with no logic.

A reader only describes. It expands no instances, guesses no direction and mends no name, since
`importers/architecture` does that in one way for all formats. Every `id` is the tool's own, and is
unique within a description. A reader also takes an `Inventory` of the file, so that whatever it has
not described can be named in a gap.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ..files.source import SourceFile
from ..metamodel.codes import Code
from ..metamodel.diagnostics import Location
from ..metamodel.graphs import closure
from ..metamodel.safety import Asil, ComponentKind, Direction, SafetyGoal


@dataclass(eq=False)
class Described:
    """An element of the file. Its name may be empty, or the same as a sibling's."""

    id: str
    name: str = ""
    location: Location | None = None
    redefines: tuple[str, ...] = ()
    """The ids of the inherited members that it replaces. An end that names one means this."""
    native: object = field(default=None, repr=False)
    """Whatever the format's annotator needs to find the element again."""
    caveats: list[tuple[Code, str]] = field(default_factory=list, repr=False)
    """The code and lead of each notice that is due if a type, part or connector is under the root."""


@dataclass(eq=False)
class DescribedPort(Described):
    """A port. Ports that are nested in it count as this one."""

    direction: Direction | None = None
    """Its direction. With None it has that of the port that it redefines, or else is two-way."""
    needs_source: bool = False
    """Whether something ought to feed it though it is two-way, as a server feeds a client's port."""


@dataclass(eq=False)
class DescribedPart(Described):
    """One use of a type within another."""

    type: "DescribedType | None" = None
    """Its type. With None it has that of the part that it redefines, or else no inside."""
    is_multiple: bool = False
    """Whether its multiplicity may be above one."""
    is_optional: bool = False
    """Whether its multiplicity may be zero."""


class End(NamedTuple):
    """Where a connector ends, seen from the type that owns it."""

    parts: tuple[str, ...] = ()
    """The ids of the parts that lead there, outermost first. With none, it is the owner itself."""
    port: DescribedPort | None = None
    """The port, or None to end on the part itself. One that the part's type lacks is added to the part."""


@dataclass(eq=False)
class DescribedConnector(Described):
    """A connector, wire, flow or exchange, with any number of ends."""

    ends: list[End | None] = field(default_factory=list)
    """Its ends. None is one that does not resolve, which is blocking if the connector is in use."""
    is_directed: bool = False
    """Whether the format defines the first end as the sender, as for a flow. Else order means nothing."""
    is_physical: bool = False
    """Whether it is a wire or a link, which carries failures both ways whatever its ports say."""


@dataclass(eq=False)
class LooseConnector(DescribedConnector):
    """A connector that no type owns. Each end has one id, of a part or a type, and means its instances."""

    scope: str = ""
    """The id of a type. Ends that lie in different instances of it are not joined."""


@dataclass(eq=False)
class DescribedType(Described):
    """What parts are instances of. A format with no types gives each part one of its own."""

    kind: ComponentKind = ComponentKind.UNSPECIFIED
    ports: list[DescribedPort] = field(default_factory=list)
    parts: list[DescribedPart] = field(default_factory=list)
    connectors: list[DescribedConnector] = field(default_factory=list)
    bases: list["DescribedType"] = field(default_factory=list)
    """The types whose members it inherits."""
    copy_of: "DescribedType | None" = None
    """The type whose design it shares, as a replica does, or a usage that refines its definition."""
    is_abstract: bool = False

    @property
    def lineage(self) -> list["DescribedType"]:
        """The type, and then all that it inherits from."""
        return closure([self], lambda each: each.bases)

    def with_contents(self) -> list["DescribedType"]:
        """The type, and all that it is made of or inherits from."""
        return closure(
            [self], lambda each: filter(None, (*each.bases, *(part.type for part in each.parts)))
        )

    @property
    def original(self) -> "DescribedType":
        """The type that it is a copy of in the end, or else itself."""
        chain = [self]
        while (original := chain[-1].copy_of) and original not in chain:
            chain.append(original)
        return chain[-1]


@dataclass(eq=False)
class Hosting:
    """The allocation of one part, the guest, to another that it runs on, the host.

    Each side lists ids. The last is that of a part or a type, and means its instances. The others, in
    any order, are those of parts that such an instance must lie within.
    """

    guest: tuple[str, ...]
    host: tuple[str, ...]
    location: Location | None = None
    native: object = field(default=None, repr=False)
    """The element of the file that states it."""
    carries_signal: bool = False
    """Whether the host only carries a signal of the guest, which still needs a place to run."""


@dataclass(eq=False)
class Root(Described):
    """A type that can be taken as the whole system, such as one level or layer of a model."""

    type: DescribedType = field(kw_only=True)
    beside: list[DescribedPart] = field(default_factory=list)
    """Parts that count as the root's though its type lacks them, such as the hardware."""
    connectors: list[DescribedConnector] = field(default_factory=list)
    """Further connectors, whose ends start at the type's parts or at those beside them."""
    loose_connectors: list[LooseConnector] = field(default_factory=list)
    unused: list[Described] = field(default_factory=list)
    """Elements that are not read, for the sake of their caveats."""
    uses: list[DescribedPart] = field(default_factory=list)
    """The parts of its type that no type owns, such as that by which a level names its functions."""
    is_declared: bool = False
    """Whether the file says that it is a root. If just one is, the user need not choose."""


Reading = Described | Hosting
"""What a reader can make of an element of its file."""


@dataclass(eq=False, slots=True, repr=False)
class FileElement:
    """Any element of the file, whether or not its reader knows its kind."""

    kind: str
    name: str
    location: Location | None
    owner: "FileElement | None"
    read_as: list[Reading] | None = None
    """What was made of it, or None if it is not read. The list is empty for a mere container, and
    for a detail of its owner, such as the end of a connector."""
    references: list[tuple[str, "FileElement"]] = field(default_factory=list)
    """Each element that it refers to, after the name of the role in which it does."""


class Harmless(NamedTuple):
    """Kinds of element and roles of reference that can neither carry a failure nor be a part."""

    reason: str
    kinds: str = ""
    """The kinds, with blanks between them. Whatever such an element holds is harmless with it."""
    roles: str = ""
    unless_relating: bool = False
    """Whether the kinds are harmless only while they relate nothing in use to anything else."""


@dataclass
class Inventory:
    """Every element of an architecture's files, and what the reader knows of their kinds."""

    elements: Sequence[FileElement] = ()
    """The elements, each after its owner."""
    harmless: Sequence[Harmless] = ()
    followed: Mapping[str, str] = field(default_factory=dict)
    """By kind, the roles of the references that the reader follows, with blanks between them."""
    structural: str = ""
    """The kinds that are not harmless even within a harmless element, such as a connector."""


@dataclass
class Description:
    """All that a reader found in the files of one architecture."""

    sources: list[SourceFile]
    """Every file that was read, those that the user named first."""
    types: list[DescribedType] = field(default_factory=list)
    """The types. Any can be named as the root; those with parts that no other uses are offered."""
    roots: list[Root] = field(default_factory=list)
    """The candidates for the root. If there are any, they are offered in place of the unused types."""
    hostings: list[Hosting] = field(default_factory=list)
    """The allocations of parts to hosts.

    One whose guest is neither under the root nor around it is passed over. A host that is not under
    the root is added beside it.
    """
    hardware: list[DescribedType] = field(default_factory=list)
    """Whole hardware architectures. A host brings the one that it lies in along, for its wires."""
    inventory: Inventory = field(default_factory=Inventory, repr=False)
    goals: list[SafetyGoal] = field(default_factory=list)
    """The file's safety goals, each with the highest level that it has. Names may repeat."""
    annotations: dict[str, str] = field(default_factory=dict)
    """The level that an earlier write-back gave each path, as `Annotation.level` has it.

    Those of failure modes may stand under `PATH.MODE`, and are then checked too.
    """
    annotated_versions: dict[str, str] = field(default_factory=dict)
    """The versions that an earlier write-back gave each path, as `Annotation.versions`, unless empty."""
    holders: set[str] | None = None
    """The ids of the types that can show answers, if the format has no place for them on instances.

    Each shows the highest level of its instances, and the annotations above are by these ids.
    """
    format: str = ""
    """The name under which the reader is registered. It is set after reading."""
    native: object = field(default=None, repr=False)
    """What the reader leaves for the annotator of the same name."""

    def readings(self) -> dict[Any, list[Reading]]:
        """The types, members and hostings, by their `native` elements."""
        beside = [part for each in self.roots for part in each.beside]
        starts = [*self.types, *(each.type for each in beside if each.type)]
        found: list[Reading] = [*beside, *self.hostings]
        for each in closure(starts, lambda one: filter(None, (part.type for part in one.parts))):
            found += (each, *each.parts, *each.ports, *each.connectors)
        for root in self.roots:
            found += (*root.connectors, *root.loose_connectors, *root.unused)
        by_native = defaultdict(list)
        for reading in found:
            by_native[reading.native].append(reading)
        return dict(by_native)


@dataclass(frozen=True)
class Overlaid:
    """The architecture that a document's overlay stands on."""

    description: Description
    root: Root
    parts: dict[tuple[str, ...], tuple[DescribedPart, ...]]
    """By the path of each component that it has, the parts that lead there from the root."""
    annotate: bool
    """Whether a write-back is to put the answers on its elements."""


@dataclass(frozen=True)
class Annotation:
    """The level and chosen versions of one instance, which an annotator puts on its element."""

    path: str
    """Its name in results, such as `brake.controller`."""
    parts: tuple[DescribedPart, ...]
    """The parts that lead to it from the root, outermost first. The last is its own."""
    asil: Asil | None
    """The highest level of its failure modes and of its parts. None if none is allocated."""
    level: str
    """That level as people write it, such as `B(D)`, or empty."""
    failure_modes: dict[str, str] = field(default_factory=dict)
    """The level of each of its own failure modes, by name, in the notation of `level`."""
    versions: str = ""
    """The chosen software versions, in one line, or empty."""
