"""Describe one root, with a type of its own for each part, since each may refine its definition."""

from collections.abc import Iterator

from ...documents.description import (
    Described,
    DescribedConnector,
    DescribedPart,
    DescribedPort,
    DescribedType,
    End,
    Hosting,
    Reading,
    Root,
)
from ...metamodel.codes import Code
from ...metamodel.diagnostics import abridged
from ...metamodel.naming import UniqueNames
from .designs import PartDesigns
from .elements import SysmlElement
from .instances import Feature
from .part_tree import PartTree
from .relations import EndPair, TreeRelations
from .vocabulary import Declaration


class RootDescriber:
    """Describes a part tree as a root with its types, ports, connectors and hostings.

    A part's id is the root's qualified name and the path from there, as in `Brake::car.left`.
    """

    def __init__(self, tree: PartTree, relations: TreeRelations, designs: PartDesigns) -> None:
        self._tree, self._designs, top = tree, designs, tree.top
        self._relations, self._ids = relations, UniqueNames()
        self._types = {part: self._type(part) for part in tree.parts}
        self._parts = {part: self._part(part) for part in tree.parts if part is not top}
        self._ports: dict[Feature, DescribedPort] = {}
        whole = self._types[top]
        self.root = Root(whole.id, whole.name, whole.location, type=whole, native=_declaration(top))
        self.root.beside = [self._parts[each] for each in tree.beside]
        for part, inner in tree.parts.items():
            self._types[part].parts = [self._parts[each] for each in inner]
            self._types[part].ports = [self._port(each) for each in part.members if each.is_port]
            self._note_doubts(part)
        for link in relations.links:
            self._connect(link)
        for code, lead, feature in relations.doubts:
            self._note(code, lead, feature)
        self.hostings = [
            Hosting((self._types[guest].id,), (self._types[host].id,), each.location)
            for each, guest, host in relations.allocations
        ]

    def readings(self) -> Iterator[tuple[SysmlElement, Reading]]:
        """Each element that is read for this root, with a part's type or else the root itself."""
        for part, kind in self._types.items():
            yield from ((each, kind) for each in part.lineage)
        members = (each for part in self._types for each in part.members if each not in self._types)
        others = [each for each in members if each.is_port or each.is_alias or each.is_stand_in]
        doubted = (feature for _, _, feature in self._relations.doubts)
        for feature in (*others, *self._ports, *self._relations.followed, *doubted):
            own = feature.usages if feature.is_part else feature.lineage
            yield from ((each, self.root) for each in own)

    def _id(self, feature: Feature, suffix: str = "") -> str:
        root = self._tree.top.usages[0].qualified_name or self._tree.top.name
        return self._ids.take(".".join(filter(None, (root, feature.dotted))) + suffix)

    def _type(self, part: Feature) -> DescribedType:
        design = self._designs.of(part)
        identity = self._id(part, "#type" if part.parent else "")
        name = design.name if part.parent else part.name
        return DescribedType(identity, name, part.location, copy_of=design)

    def _part(self, part: Feature) -> DescribedPart:
        flags = {flag for each in part.usages for flag in each.flags}
        return DescribedPart(
            self._id(part),
            part.name,
            part.location,
            native=_declaration(part),
            type=self._types[part],
            is_multiple="multiple" in flags,
            is_optional="optional" in flags and "required" not in flags,
        )

    def _port(self, feature: Feature) -> DescribedPort:
        """The port for a feature. An attribute or item that a connector ends on acts as a port too."""
        if feature not in self._ports:
            direction = feature.direction if feature.is_port else None
            identity = self._id(feature), feature.name, feature.location
            self._ports[feature] = DescribedPort(*identity, direction=direction)
        return self._ports[feature]

    def _connect(self, link: EndPair) -> None:
        """Add a link to the innermost part that encloses its declaration and both its ends."""
        tree, connector = self._tree, link.connector
        parts = [tree.part_of(each) for each in link.ends if each]
        owner = next(
            each
            for each in tree.part_of(connector).ancestors
            if all(each in part.ancestors for part in parts)
        )
        ends = [self._end(each, owner) if each else None for each in link.ends]
        outermost = (each for part in parts for each in part.ancestors[-2:-1])
        is_beside = owner is tree.top and any(each in tree.beside for each in outermost)
        pairs = [ends]
        if is_beside:  # From outside, a port of the root would pass for one that is wired inside.
            pairs = [[End() if each and not each.parts else each for each in ends]]
        elif all(each and not each.parts for each in ends):
            if not tree.parts[owner]:
                return  # A part with no parts passes everything on anyway.
            if not all(each and each.is_port for each in link.ends):
                # Any of its parts may have a hand in its own attributes and actions.
                pairs = [[each, End()] for each in ends if each and each.port]
        holder = self.root if is_beside else self._types[owner]
        for pair in pairs:
            identity = self._id(connector, "#link"), connector.name, connector.location
            is_directed = connector.is_flow and pair == ends
            holder.connectors.append(
                DescribedConnector(*identity, ends=pair, is_directed=is_directed)
            )

    def _end(self, feature: Feature, owner: Feature) -> End:
        part = self._tree.part_of(feature)
        between = part.ancestors[: part.depth - owner.depth]
        path = tuple(self._parts[each].id for each in reversed(between))
        member = feature.ancestors[feature.depth - part.depth - 1]
        is_whole = feature is part or member.has("behaviour")
        return End(path, None if is_whole else self._port(member))

    def _note_doubts(self, part: Feature) -> None:
        if part in self._tree.endless:
            lead = "a definition contains itself, so this part is taken as a whole, with no parts"
            self._note(Code.WIDER_READING, lead, part)
        others = (each for each in part.members if each not in self._tree.parts)
        for feature in (part, *(each for each in others if each.is_structure)):
            if any(each.lacks_general for each in feature.lineage):
                lead = "what a part, port or connector inherits cannot be found, so paths may be missing"
                self._note(Code.TYPE_UNRESOLVED, lead, feature)
            for variation in feature.undecided:
                variants = [each.name for each in variation.members if "variant" in each.flags]
                lead = f"no variant is chosen, out of {abridged(variants)} (name one with `variations` under `architecture`)"
                self._note(Code.VARIATION_OPEN, lead, feature)

    def _note(self, code: Code, lead: str, feature: Feature) -> None:
        """Record a notice that is raised only if this root is chosen."""
        name = feature.dotted or self._tree.top.name
        self.root.unused.append(Described(name, name, feature.location, caveats=[(code, lead)]))


def _declaration(part: Feature) -> Declaration:
    usage = part.usages[0]
    variants = tuple(each.names for each in part.chosen)
    return Declaration(usage.names, usage.kind, variants, "private" in usage.flags)
