"""What the files of an Open-PSA model define, and which definition a name refers to."""

import enum
from dataclasses import dataclass

from ....files.xml import MOST_NESTING, XmlElement, XmlFile, tag
from ....metamodel.codes import Code
from ....metamodel.diagnostics import InputError, Location, suggestion
from ....metamodel.notices import NoticeLog


class DefinitionKind(enum.StrEnum):
    """As the element that refers to one is called."""

    GATE = "gate"
    BASIC_EVENT = "basic-event"
    HOUSE_EVENT = "house-event"
    PARAMETER = "parameter"


DECORATIONS = {"label", "attributes"}
_KINDS = {f"define-{kind}": kind for kind in DefinitionKind}
_CONTAINERS = {"define-fault-tree", "define-component"}
_IGNORED = {
    "define-event-tree": "event trees",
    "define-initiating-event": "initiating events",
    "define-rule": "rules",
    "define-alignment": "mission phases",
    "define-extern-library": "external libraries",
    "define-extern-function": "external functions",
}
_REFUSED = {
    "define-CCF-group": (
        "common cause groups are not supported, and leaving this one out would lose cut sets",
        "Model the common cause as a basic event, in an OR with each member.",
    ),
    "define-substitution": (
        "substitutions are not supported, and leaving this one out would change the cut sets",
        "State the rule in the gates, or remove it.",
    ),
    "include": (
        "included files are not read, and leaving this one out could lose cut sets",
        "Remove the element, and give all the model's files as arguments.",
    ),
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
    """For a basic event that is used and never defined, its first use."""

    @property
    def location(self) -> Location:
        return self.file.at(self.element)

    @property
    def is_implied(self) -> bool:
        return tag(self.element) not in _KINDS

    def body(self) -> XmlElement | None:
        """The formula or expression, if there is one."""
        found = [each for each in self.element if tag(each) not in DECORATIONS]
        if len(found) > 1:
            raise InputError(f"{self} has more than one definition in it", self.file.at(found[1]))
        return found[0] if found else None

    def __str__(self) -> str:
        return f"{self.kind.replace('-', ' ')} '{self.name}'"


class Definitions:
    """Events share one set of names, and parameters have their own."""

    def __init__(self, files: list[XmlFile], log: NoticeLog) -> None:
        self.events: dict[str, Definition] = {}
        self._parameters: dict[str, Definition] = {}
        self._by_path: dict[tuple[bool, str], Definition] = {}
        self._log = log
        for file in files:
            self._collect(file, file.root, (), "public")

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
        found = (
            self._by_path.get((is_parameter, f"{user.scope}.{name}"))
            or named.get(name)
            or self._by_path.get((is_parameter, name))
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

    def _collect(self, file: XmlFile, parent: XmlElement, path: tuple[str, ...], role: str) -> None:
        if len(path) > MOST_NESTING:
            raise InputError(
                f"components nest deeper than the limit of {MOST_NESTING}", file.at(parent)
            )
        for element in parent:
            name = tag(element)
            if name in _KINDS:
                self._define(file, element, ".".join(path), _role(element, file) or role)
            elif name in _CONTAINERS:
                inner = (*path, name_of(element, file))
                self._collect(file, element, inner, _role(element, file) or role)
            elif name == "model-data" and parent is file.root:
                self._collect(file, element, path, role)
            elif name not in DECORATIONS:
                self._skip(file, element)

    def _define(self, file: XmlFile, element: XmlElement, scope: str, role: str) -> None:
        kind, name = _KINDS[tag(element)], name_of(element, file)
        path = f"{scope}.{name}" if scope else name
        definition = Definition(kind, path if role == "private" else name, scope, file, element)
        named = self._parameters if kind is DefinitionKind.PARAMETER else self.events
        for first in (
            named.setdefault(definition.name, definition),
            self._by_path.setdefault((kind is DefinitionKind.PARAMETER, path), definition),
        ):
            if first is not definition:
                raise InputError(
                    f"the name '{name}' is defined twice (the first is at {first.location})",
                    definition.location,
                    hint="Rename or remove one of them.",
                )

    def _skip(self, file: XmlFile, element: XmlElement) -> None:
        name = tag(element)
        if name in _REFUSED:
            message, hint = _REFUSED[name]
            raise InputError(f"<{name}>: {message}", file.at(element), hint=hint)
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


def _role(element: XmlElement, file: XmlFile) -> str:
    role = element.get("role", "").strip()
    if role not in ("", "public", "private"):
        raise InputError(f"the role is '{role}', but must be public or private", file.at(element))
    return role
