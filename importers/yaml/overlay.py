"""Lay an overlay's statements over its architecture, as if both had been written in one file."""

from collections import defaultdict
from collections.abc import Iterator

from networkx.utils import UnionFind

from ...metamodel.diagnostics import InputError, Location, suggestion
from ...metamodel.expression_syntax import split_names
from ...metamodel.notices import NoticeLog
from ...metamodel.safety import Direction, NarrowingKind
from ..architecture.connections import Connections
from ..architecture.expansion import PartInstance, PortInstance
from ..architecture.members import short_id
from ..architecture.names import PartNames, find_port, no_such_port, spelt
from .joining import is_in_two_files, note_second_definition
from .mistakes import Mistakes
from .narrowings import design_of_type
from .templates import Types, overlaid
from .vocabulary.names import End, read_connection, spell_end
from .vocabulary.shapes import Fields, Placed


def fields_at(location: Location, values: dict[str, object]) -> Fields:
    fields = Fields(location)
    for key, value in values.items():
        fields.put(key, value, location)
    return fields


class Overlay:
    """The instances of an architecture, each with what the overlay says of it."""

    def __init__(
        self,
        root: PartInstance,
        outermost: Fields,
        written_types: dict[str, Fields],
        types: Types,
        mistakes: Mistakes,
    ) -> None:
        self.root, self.names = root, PartNames(root)
        self.environment: list[PartInstance] = []
        """The parts that stand for what enters by the root's inputs."""
        self._written_types, self._types, self._mistakes = written_types, types, mistakes
        self._fallback = outermost.location
        self._in_types = {one.location for each in written_types.values() for one in _within(each)}
        self._stated: dict[PartInstance, Fields] = {root: outermost}
        self._of_environment: dict[str, Fields] = {}
        self._designs: dict[PartInstance, str] = {}

    def joined(self, log: NoticeLog) -> Fields:
        """The keys of the outermost component, with all its parts, ports and connections."""
        pending = [self.root]
        for part in pending:
            self._take_statements(part)
            pending += part.parts.values()
        self._refuse_unused_types(pending)
        connections = Connections(self.root, log)
        for part in pending:
            for line in (
                self._stated[part].pop("connections", ()) if self._is_described(part) else ()
            ):
                with self._mistakes.at(line.location):
                    self._connect(line, part, connections)
        self.environment = connections.finish()
        for part in self.environment:
            self.names.add(part)
            stated = self._of_environment.pop(part.name, None) or Fields(self._at(part))
            self._stated[part] = self._types.applied(stated)
        for name, stated in self._of_environment.items():
            self._mistakes.add(f"nothing enters by the root's port '{name}'", stated.location)
        self._name_designs(pending[1:])
        return self._fields(self.root)

    def _is_described(self, part: PartInstance) -> bool:
        return part is self.root or part.described is not None

    def _at(self, element: PartInstance | PortInstance) -> Location:
        return element.location or self._fallback

    def _take_statements(self, part: PartInstance) -> None:
        """Apply the overlay's types and ports to a part, and pass on what it says of the parts within.

        An entry of `types` with the name of the part's own type applies by itself.
        """
        stated = self._stated.get(part) or Fields(self._at(part))
        own_type = part.type.name if part.type else None
        if own_type in self._written_types and "type" not in stated:
            stated = overlaid(
                fields_at(stated.location, {"type": Placed(own_type, stated.location)}), stated
            )
        stated = self._stated[part] = overlaid(Fields(stated.location), self._types.applied(stated))
        ports = Fields(stated.location)
        for key, each in stated.get("ports", {}).items():
            port = part.ports.get(key) or part.ports_by_id.get(key)
            ports.put(name := port.name if port else key, each, each.location)
            if each.get("new") and port:
                self._mistakes.add(f"'{part.dotted()}' has the port '{key}' already", each.location)
            elif each.get("new") or not self._is_described(part):
                part.add_port(key, each.location, each.get("direction"))
            if "direction" in each:
                part.stated_directions[name] = each["direction"]
        stated["ports"] = ports
        if self._is_described(part):
            seen: dict[PartInstance, str] = {}
            for key, each in stated.pop("components", {}).items():
                with self._mistakes.at(each.location):
                    self._hand_down(key, each, part, seen)

    def _hand_down(
        self, key: str, stated: Fields, scope: PartInstance, seen: dict[PartInstance, str]
    ) -> None:
        *outer, name = path = split_names(key)
        if stated.get("new"):
            owner = self.names.find(spell_end(tuple(outer)), scope) if outer else scope
            if name in owner.parts:
                raise InputError(f"'{key}' is marked as new, and the architecture has it already")
            if owner is not self.root and not any(each.described for each in owner.parts.values()):
                raise InputError(
                    f"'{owner.dotted()}' has no parts in the architecture, so it cannot take a new one",
                    hint="Add the new component beside it, and connect the two.",
                )
            self.names.add(part := owner.add_part(name, stated.location))
        elif scope is self.root and key in scope.ports and not self.names.look_up(path, scope):
            self._of_environment[key] = stated
            return
        else:
            try:
                part = self.names.find(key, scope)
            except InputError as error:
                if not error.hint.startswith(("Say", "Several")):
                    error.hint += " To add a component, give it `new: true`."
                raise
        if seen.setdefault(part, key) != key:
            raise InputError(f"'{key}' and '{seen[part]}' are one component", hint="Join the two.")
        earlier = self._stated.get(part)
        if earlier and self._are_rivals(earlier.location, stated.location):
            note_second_definition(part.dotted(), earlier.location, stated.location, self._mistakes)
        self._stated[part] = overlaid(stated, earlier) if earlier else stated

    def _are_rivals(self, first: Location, second: Location) -> bool:
        """Whether two statements about one part are in different files, and neither comes from a type."""
        return is_in_two_files(first, second) and self._in_types.isdisjoint((first, second))

    def _refuse_unused_types(self, parts: list[PartInstance]) -> None:
        """Reject unused types, since a rename in the architecture would silently drop what they say."""
        used = {name for each in self._stated.values() for name in _types_named_in(each)}
        used.update(name for each in self._written_types.values() for name in _types_named_in(each))
        used.update(part.type.name for part in parts if part.type)
        for name, each in self._written_types.items():
            if name not in used and not any(
                name in _types_named_in(one) for one in self._of_environment.values()
            ):
                hint = suggestion(name, (part.type.name for part in parts if part.type))
                self._mistakes.add(f"no component has the type '{name}'", each.location, hint)

    def _connect(self, line: Placed, scope: PartInstance, connections: Connections) -> None:
        senders, receivers = (
            [self._port(end, scope, line.location) for end in ends]
            for ends in read_connection(line.text, may_be_deep=True)
        )
        for sender, receiver in ((one, other) for one in senders for other in receivers):
            if not connections.add(sender, receiver, scope, line.location):
                raise InputError(f"'{line.text}' runs against the stated direction of a port")

    def _port(self, end: End, scope: PartInstance, location: Location) -> PortInstance:
        part = self.names.find(spell_end(end[:-1]), scope) if end[1:] else scope
        if not self._is_described(part) and end[-1] not in part.ports:
            return part.add_port(end[-1], location)
        return find_port(part, end[-1])

    def _name_designs(self, parts: list[PartInstance]) -> None:
        """Give each part its design. Parts that share an architecture type or overlay type are copies."""
        originals = {part: part.type.original for part in parts if part.type}
        namesakes = defaultdict(set)
        for each in originals.values():
            namesakes[each.name].add(each)
        own = {
            part: each.name
            if each.name and len(namesakes[each.name]) == 1
            else f"{each.name}_{short_id(each)}"
            for part, each in originals.items()
        }
        designs: UnionFind[str] = UnionFind()
        for part in parts:
            stated = self._stated[part]
            if "design" in stated and "design" not in stated.places and part in own:
                designs.union(own[part], stated["design"])
        names = {name: min(group) for group in designs.to_sets() for name in group}
        for part in parts:
            stated = self._stated[part]
            if design := stated.get("design") or own.get(part):
                self._designs[part] = names.get(design, design)
            if part in own and self._designs[part] != names.get(own[part], own[part]):
                _add_narrowing(
                    stated,
                    NarrowingKind.DESIGN,
                    stated.places["design"],
                    self._designs[part],
                    own[part],
                )

    def _fields(self, part: PartInstance) -> Fields:
        stated, location = self._stated[part], self._at(part)
        fields = overlaid(Fields(location), stated)
        fields.location = location
        if written := fields.pop("type", None):
            shared = design_of_type(stated, self._written_types, self._types)
            if shared and "design" in stated.places and stated["design"] != shared:
                _add_narrowing(
                    fields, NarrowingKind.DESIGN, written.location, stated["design"], shared
                )
        if part.described and part.described.is_multiple:
            _add_narrowing(fields, NarrowingKind.MULTIPLICITY, location)
        if part.described and part.described.is_optional:
            _add_narrowing(fields, NarrowingKind.OPTIONAL, location)
        if part in self._designs:
            fields["design"] = self._designs[part]
        if part.type and part.parent:
            fields.setdefault("kind", part.type.kind)
        if self._is_described(part) or "components" not in fields:
            fields["ports"] = self._ports(part, fields)
        if hosts := self._hosts(part):
            fields["runs-on"] = hosts
        if self._is_described(part):
            parts = {name: self._fields(each) for name, each in part.parts.items()}
            fields.put("components", fields_at(location, dict(parts)), location)
            fields.put("connections", tuple(self._lines(part)), location)
        return fields

    def _ports(self, part: PartInstance, fields: Fields) -> Fields:
        ports, stated = Fields(fields.location), fields.get("ports", {})
        for name, port in part.ports.items():
            ports[name] = fields_at(self._at(port), {"direction": port.direction_in_use})
        for name, each in stated.items():
            if name in ports:
                ports[name] = overlaid(ports[name], each)
            elif not any(name in each.ports for each in self.environment if part is self.root):
                error = no_such_port(part, name)
                self._mistakes.add(error.message, each.location, error.hint)
            is_own = self._is_described(part) and not each.get("new")
            if is_own and each.get("direction", Direction.INOUT) is not Direction.INOUT:
                _add_narrowing(fields, NarrowingKind.DIRECTION, each.location, name)
        return ports

    def _hosts(self, part: PartInstance) -> tuple[Placed, ...]:
        """A part's hosts: those from the architecture, and those that the overlay states.

        The overlay only adds hosts, so a part keeps those that it has from the parts around it.
        """
        stated = self._stated[part].get("runs-on", ())
        around = (each.hosts for each in reversed(part.lineage))
        hosts = dict(next(filter(None, around), {}) if stated else part.hosts)
        unknown = []
        for text, location in stated:
            with self._mistakes.at(location):
                path, scope, host = split_names(text.removeprefix(".")), part.parent, None
                while scope and not host:
                    host = (
                        None
                        if text.startswith(".") and scope.parent
                        else self.names.look_up(path, scope)
                    )
                    scope = scope.parent
                if host:
                    hosts[host] = location
                else:
                    unknown.append(Placed(text, location))
        known = (Placed(f".{spelt(each)}", at or self._fallback) for each, at in hosts.items())
        return (*known, *unknown)

    def _lines(self, owner: PartInstance) -> Iterator[Placed]:
        def end(port: PortInstance) -> str:
            return spell_end((port.name,) if port.owner is owner else (port.owner.name, port.name))

        for (sender, receiver), location in owner.links.items():
            yield Placed(f"{end(sender)} -> {end(receiver)}", location or self._fallback)


def _types_named_in(component: Fields) -> Iterator[str]:
    return (each["type"].text for each in _within(component) if "type" in each)


def _within(component: Fields) -> Iterator[Fields]:
    pending = [component]
    for each in pending:
        yield each
        pending += (*each.get("components", {}).values(), *each.get("alternatives", {}).values())


def _add_narrowing(fields: Fields, kind: NarrowingKind, location: Location, *subjects: str) -> None:
    narrowing = fields_at(location, {"kind": kind, "subjects": subjects})
    fields["narrowed"] = (*fields.get("narrowed", ()), narrowing)
