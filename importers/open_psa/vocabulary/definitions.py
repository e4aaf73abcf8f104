"""What the files of an Open-PSA model define, and which definition a name refers to."""

import enum
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

from ....files.xml import MOST_NESTING, XmlElement, XmlFile, children, tag
from ....metamodel.codes import Code
from ....metamodel.diagnostics import InputError, Location, suggestion
from ....metamodel.notices import NoticeLog


class DefinitionKind(enum.StrEnum):
    """The kinds of Open-PSA definition, each spelt as the tag that refers to one."""

    GATE = "gate"
    BASIC_EVENT = "basic-event"
    HOUSE_EVENT = "house-event"
    PARAMETER = "parameter"
    GROUP = "CCF-group"
    SUBSTITUTION = "substitution"


Follow = Callable[[XmlElement, tuple[XmlFile, ...], str], tuple[XmlFile, list[XmlElement]]]
"""Resolves an `<include>`, given the files that led to it and its scope, to a file and elements."""
DECORATIONS = {"label", "attributes"}
_KINDS = {f"define-{kind}": kind for kind in DefinitionKind}
_CONTAINERS = {"define-fault-tree", "define-component"}
_IGNORED = {
    "define-event-tree": "event trees",
    "define-initiating-event": "initiating events",
    "define-initiating-event-group": "initiating events",
    "define-consequence": "consequences",
    "define-consequence-group": "consequences",
    "define-rule": "rules",
    "define-alignment": "mission phases",
    "define-extern-library": "external libraries",
    "define-extern-function": "external functions",
}


@dataclass(frozen=True, eq=False)
class Definition:
    kind: DefinitionKind
    name: str
    """Its own name if it is public, and its full path if it is private."""
    scope: str
    """The path of the fault tree or component around it."""
    file: XmlFile
    element: XmlElement
    """The defining element. For an undefined basic event, its first use or its entry in a group."""
    containers: tuple[tuple[XmlFile, XmlElement], ...] = ()
    """The fault tree and components that it is declared in, the outermost first."""

    @property
    def location(self) -> Location:
        return self.file.at(self.element)

    @property
    def is_implied(self) -> bool:
        return tag(self.element) not in _KINDS

    @property
    def is_undefined(self) -> bool:
        """Whether the event is used but never defined. A common cause group defines its members."""
        parent = self.element.getparent()
        return self.is_implied and (parent is None or tag(parent) != "members")

    def body(self) -> XmlElement | None:
        """The formula or expression, if there is one."""
        found = [each for each in self.element if tag(each) not in DECORATIONS]
        if len(found) > 1:
            raise InputError(f"{self} has more than one definition in it", self.file.at(found[1]))
        return found[0] if found else None

    def parts(self, *allowed: str, repeated: str = "") -> dict[str, XmlElement]:
        """The elements in it by name, of which only `repeated` may occur more than once."""
        parts: dict[str, XmlElement] = {}
        for element in self.element:
            name, location = tag(element), self.file.at(element)
            if name not in allowed and name not in DECORATIONS:
                hint = suggestion(name, allowed)
                raise InputError(f"<{name}> has no place in {self}", location, hint=hint)
            if parts.setdefault(name, element) is not element and name != repeated:
                raise InputError(f"{self} has more than one <{name}>", location)
        return parts

    def __str__(self) -> str:
        return f"{self.kind.replace('-', ' ')} '{self.name}'"


@dataclass(frozen=True)
class _Place:
    """Where definitions stand."""

    chain: tuple[XmlFile, ...]
    """The chain of includes, from a named file down to the one with the definitions."""
    path: tuple[str, ...] = ()
    role: str = "public"
    is_outermost: bool = True
    containers: tuple[tuple[XmlFile, XmlElement], ...] = ()


class Definitions:
    """All definitions in a model's files. Events share one namespace, and parameters have their own."""

    def __init__(self, files: list[XmlFile], log: NoticeLog, follow: Follow) -> None:
        self.events: dict[str, Definition] = {}
        self.groups: dict[Definition, list[Definition]] = {}
        """Each common cause group, with its members."""
        self.substitutions: list[Definition] = []
        self.ignored: set[str] = set()
        """Words for the kinds of definition that were passed over, such as "event trees"."""
        self._parameters: dict[str, Definition] = {}
        self._by_path: dict[tuple[bool, str], Definition] = {}
        self._private: dict[tuple[bool, str], Definition] = {}
        self._roles: dict[Definition, str] = {}
        self._groups: dict[tuple[str, XmlElement], Definition] = {}
        self._log, self._follow = log, follow
        for file in files:
            self._collect(file.root, _Place((file,)))
        for group, role in self._roles.items():
            listed = children(group.element, "members", "*")
            self.groups[group] = [self._member(each, group, role) for each in listed]

    def of_kind(self, kind: DefinitionKind) -> list[Definition]:
        return [each for each in self.events.values() if each.kind is kind]

    def resolve(self, reference: XmlElement, user: Definition) -> Definition:
        """What an element such as `<gate name="…"/>` means inside a definition."""
        name = name_of(reference, user.file)
        wanted = (
            reference.get("type", "event").strip() if tag(reference) == "event" else tag(reference)
        )
        is_parameter = wanted == DefinitionKind.PARAMETER
        named = self._parameters if is_parameter else self.events
        found = self._find(name, user.scope, is_parameter=is_parameter)
        if found is None and (private := self._private.get((is_parameter, name))):
            raise InputError(
                f"{user} uses '{name}', which is private to '{private.scope}'",
                user.file.at(reference),
                hint=f"Write '{private.name}', or define another '{name}'.",
            )
        if found is None and wanted in ("event", DefinitionKind.BASIC_EVENT) and "." not in name:
            found = self.events[name] = Definition(
                DefinitionKind.BASIC_EVENT, name, "", user.file, reference
            )
            self._log.add(
                Code.TAKEN_AS_BASIC_EVENT,
                "what is used but not defined is taken as a basic event; if another file defines it, give that file too",
                name,
                found.location,
            )
        if found is None:
            raise InputError(
                f"{user} uses the {wanted.replace('-', ' ')} '{name}', which is not defined",
                user.file.at(reference),
                hint=f"If another file defines it, give that file too. {suggestion(name, named)}",
            )
        if wanted not in ("event", found.kind):
            raise InputError(
                f"{user} uses the {found} (at {found.location}) as a {wanted.replace('-', ' ')}",
                user.file.at(reference),
            )
        return found

    def _collect(self, elements: Iterable[XmlElement], place: _Place) -> None:
        file, scope = place.chain[-1], ".".join(place.path)
        for element in elements:
            name = tag(element)
            if len(place.path) + len(place.chain) - 1 > MOST_NESTING:
                raise InputError(
                    f"components and includes nest deeper than the limit of {MOST_NESTING}",
                    file.at(element),
                )
            kind = _KINDS.get(name)
            if kind is DefinitionKind.SUBSTITUTION:
                own = element.get("name", "").strip() or str(len(self.substitutions) + 1)
                self.substitutions.append(Definition(kind, own, scope, file, element))
            elif kind is DefinitionKind.GROUP:
                role, own = _role(element, file) or place.role, name_of(element, file)
                own = f"{scope}.{own}" if scope and role == "private" else own
                group = Definition(kind, own, scope, file, element, place.containers)
                self._roles[self._groups.setdefault((own, element), group)] = role
            elif kind:
                role = _role(element, file) or place.role
                self._define(
                    Definition(
                        kind, name_of(element, file), scope, file, element, place.containers
                    ),
                    role,
                )
            elif name in _CONTAINERS:
                path, role = (*place.path, name_of(element, file)), _role(element, file)
                around = (*place.containers, (file, element))
                self._collect(element, _Place(place.chain, path, role or place.role, False, around))
            elif name == "model-data" and place.is_outermost:
                self._collect(element, replace(place, is_outermost=False))
            elif name == "include":
                included, content = self._follow(element, place.chain, scope)
                self._collect(content, replace(place, chain=(*place.chain, included)))
            elif name not in DECORATIONS:
                self._skip(file, element)

    def _member(self, reference: XmlElement, group: Definition, role: str) -> Definition:
        """The definition of a group's member: the group's own, unless a tool has written a separate one."""
        file, kind = group.file, DefinitionKind.BASIC_EVENT
        if tag(reference) not in (kind, "event"):
            raise InputError(f"a member of {group} is not a <basic-event>", file.at(reference))
        name = name_of(reference, file)
        found = self._find(name, group.scope, is_parameter=False)
        # A private group defines its own, even where a public event has the same name.
        if found is None or (role == "private" and found.scope != group.scope and "." not in name):
            return self._define(replace(group, kind=kind, name=name, element=reference), role)
        if found.kind is not kind:
            raise InputError(f"{group} has the {found} as a member", file.at(reference))
        return found

    def _find(self, name: str, scope: str, *, is_parameter: bool) -> Definition | None:
        found = (
            self._by_path.get((is_parameter, f"{scope}.{name}"))
            or (self._parameters if is_parameter else self.events).get(name)
            or self._by_path.get((is_parameter, name))
        )
        # A component within a container is inside it too, and so sees what is private to it.
        while found is None and (scope := scope.rpartition(".")[0]):
            found = self._by_path.get((is_parameter, f"{scope}.{name}"))
        return found

    def _define(self, definition: Definition, role: str) -> Definition:
        """Register a definition, and rename it to its full path if it is private."""
        name, is_parameter = definition.name, definition.kind is DefinitionKind.PARAMETER
        path = f"{definition.scope}.{name}" if definition.scope else name
        named = self._parameters if is_parameter else self.events
        if role == "private":
            definition = replace(definition, name=path)
            self._private.setdefault((is_parameter, name), definition)
        elif (known := named.get(name)) and known.element is definition.element:
            # What is public is one thing, in whichever scopes its file is included.
            definition = known if known.scope != definition.scope else definition
        for first in (
            named.setdefault(definition.name, definition),
            self._by_path.setdefault((is_parameter, path), definition),
        ):
            if first is not definition:
                raise InputError(
                    f"the name '{name}' is defined twice (the first is at {first.location})",
                    definition.location,
                    hint="Rename or remove one of them.",
                )
        return definition

    def _skip(self, file: XmlFile, element: XmlElement) -> None:
        name = tag(element)
        if name not in _IGNORED:
            raise InputError(
                f"<{name}> is no Open-PSA definition",
                file.at(element),
                hint=suggestion(name, [*_KINDS, *_CONTAINERS, "model-data"]),
            )
        if (setter := next(element.iter("{*}set-house-event"), None)) is not None:
            raise InputError(
                f"<{name}>: {_IGNORED[name]} are not supported, and this one sets a house event, which changes the cut sets",
                file.at(setter),
                hint="Analyse each configuration as a model of its own, with constant house events.",
            )
        self.ignored.add(_IGNORED[name])
        self._log.add(
            Code.ELEMENT_IGNORED,
            f"{_IGNORED[name]} are not supported and are ignored, so each fault tree stands alone",
            element.get("name", name),
            file.at(element),
        )


def name_of(element: XmlElement, file: XmlFile) -> str:
    if name := element.get("name", "").strip():
        return name
    raise InputError(f"<{tag(element)}> has no name", file.at(element))


def only_element(parent: XmlElement, file: XmlFile) -> XmlElement:
    if len(parent) != 1:
        raise InputError(
            f"<{tag(parent)}> must have one element in it, but has {len(parent)}", file.at(parent)
        )
    return parent[0]


def _role(element: XmlElement, file: XmlFile) -> str:
    role = element.get("role", "").strip()
    if role not in ("", "public", "private"):
        raise InputError(f"the role is '{role}', but must be public or private", file.at(element))
    return role
