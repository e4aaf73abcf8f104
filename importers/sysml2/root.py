"""Describe one root, with a type of its own for each part, since each may refine its definition."""

from ...documents.description import (
    DescribedConnector,
    DescribedPart,
    DescribedPort,
    DescribedType,
    End,
    Hosting,
    Root,
)
from ...metamodel.codes import Code
from ...metamodel.diagnostics import abridged
from ...metamodel.naming import UniqueNames
from .elements import SysmlElement
from .instances import Feature
from .part_tree import PartTree
from .relations import EndPair, TreeRelations
from .vocabulary import Declaration

Designs = dict[SysmlElement, DescribedType]


class RootDescriber:
    """Describes a part tree as a root with its types, ports, connectors and hostings.

    A part's id is the root's qualified name and the path from there, as in `Brake::car.left`.
    """

    def __init__(self, tree: PartTree, relations: TreeRelations, designs: Designs) -> None:
        self._tree, self._designs, top = tree, designs, tree.top
        self._ids = UniqueNames()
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

    def _id(self, feature: Feature, suffix: str = "") -> str:
        root = self._tree.top.usages[0].qualified_name or self._tree.top.name
        return self._ids.take(".".join(filter(None, (root, feature.dotted))) + suffix)

    def _type(self, part: Feature) -> DescribedType:
        """A part's own type. Parts are copies if they share a definition or, lacking one, a usage."""
        own = [each for each in part.lineage if each.owner and each.kind.startswith("Part")]
        definitions = [each for each in own if each.kind == "PartDefinition"]
        inherited = {general for each in definitions for general in each.lineage[1:]}
        nearest = definitions[:1] + [each for each in definitions[1:] if each not in inherited]
        design, *others = (
            self._design(each, part) for each in nearest or (own or part.usages)[-1:]
        )
        for other in others:  # A part of several definitions is a copy of the parts of each.
            if (first := design.original) is not (second := other.original):
                second.copy_of = first
        identity = self._id(part, "#type" if part.parent else "")
        name = design.name if part.parent else part.name
        return DescribedType(identity, name, part.location, copy_of=design)

    def _design(self, original: SysmlElement, part: Feature) -> DescribedType:
        if original not in self._designs:
            name = original.name or part.name
            self._designs[original] = DescribedType(f"{original.qualified_name}#design", name)
        return self._designs[original]

    def _part(self, part: Feature) -> DescribedPart:
        return DescribedPart(
            self._id(part),
            part.name,
            part.location,
            native=_declaration(part),
            type=self._types[part],
            is_multiple=any("multiple" in each.flags for each in part.usages),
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
        """Record a notice on an empty base of the root, so that it is raised only if this root is chosen."""
        name = feature.dotted or self._tree.top.name
        carrier = DescribedType(self._id(feature, "#notice"), name, feature.location)
        carrier.caveats.append((code, lead))
        self.root.type.bases.append(carrier)


def _declaration(part: Feature) -> Declaration:
    usage = part.usages[0]
    variants = tuple(each.names for each in part.chosen)
    return Declaration(usage.names, usage.kind, variants, "private" in usage.flags)
