"""The path that identifies each object of a model, whichever file or format it came from.

Messages, saving and comparisons all name objects by these paths. A path depends on names alone, so
two loads of one file give the same ones.
"""

import functools
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from .diagnostics import InputError, abridged, suggestion
from .ecore import ModelObject, containments, features, members
from .expression_syntax import quote, unquote
from .safety import (
    Choice,
    Component,
    Connection,
    FailureMode,
    Implementation,
    NamedElement,
    OutputDeviation,
    SafetyModel,
)

T = TypeVar("T", bound=ModelObject)

_SEPARATOR = re.compile(r'[.,"\[\]<>]')
_QUOTED = re.compile(r'"(?:[^"]|"")*"')


@dataclass(frozen=True, slots=True)
class ElementPath:
    """Where an object is in its model. No two objects of one model have equal paths."""

    kind: type[ModelObject]
    exact: str = ""
    """The path with the alternatives that it lies in: `controller[Dual].primary.Fault`."""
    plain: str = field(default="", compare=False)
    """The path as results show it: `controller.primary.Fault`."""
    is_in_use: bool = field(default=True, compare=False)
    """Whether the object is in use: false within an implementation that is not the current one."""

    def to(self, member: NamedElement) -> "ElementPath":
        """The path of a named member of this object."""
        plain, exact = (f"{each}." if each else "" for each in (self.plain, self.exact))
        name = member.name or ""
        return ElementPath(type(member), exact + spell_name(name), plain + name, self.is_in_use)


class ModelPaths:
    """The paths of a model's objects as it is now, each worked out when it is first asked for."""

    def __init__(self, model: SafetyModel, *, with_versions: bool = False) -> None:
        """`with_versions` makes the indexes those of the design in use, with its chosen versions."""
        self._model, self._with_versions = model, with_versions
        self._paths: dict[ModelObject, ElementPath] = {
            model: ElementPath(SafetyModel),
            model.system: ElementPath(Component),
        }

    def of(self, element: ModelObject) -> ElementPath:
        if element not in self._paths:
            owner: ModelObject | None = element.eContainer()
            if owner is None:  # It was removed, but something still refers to it.
                name = getattr(element, "name", "")
                return ElementPath(type(element), f"<removed>{spell_name(name)}", name, False)
            for feature in containments(type(owner)):
                if element in (siblings := members(owner, feature)):
                    self._add(siblings, owner, feature.name)
        return self._paths[element]

    def name(self, element: ModelObject) -> str:
        """What a message calls an object."""
        return self.of(element).plain or self._model.name

    @functools.cached_property
    def components(self) -> "PathIndex[Component]":
        return PathIndex("component", self._among(self._components()), self._with_versions)

    @functools.cached_property
    def events(self) -> "PathIndex[FailureMode]":
        implementations = (each for part in self.components.paths for each in part.implementations)
        modes = [mode for each in implementations for mode in each.failure_modes]
        return PathIndex("failure mode", self._among(modes), self._with_versions)

    def _among(self, elements: list[T]) -> dict[T, ElementPath]:
        return {each: self.of(each) for each in elements}

    def _components(self) -> list[Component]:
        found = [component for _, component in all_components(self._model)]
        for module in self._model.modules if self._with_versions else ():
            found += module.choice.parts if module.choice and module.failure_mode else ()
        return found

    def _add(self, siblings: list[ModelObject], owner: ModelObject, feature: str) -> None:
        """Record the paths of siblings. Those that read alike, as parallel connections do, are numbered."""
        seen: Counter[str] = Counter()
        for each in siblings:
            path = self._unnumbered(each, owner, feature)
            seen[path.exact] += 1
            if (number := seen[path.exact]) > 1:
                path = ElementPath(path.kind, f"{path.exact}<{number}>", path.plain, path.is_in_use)
            self._paths[each] = path

    def _unnumbered(self, element: ModelObject, owner: ModelObject, feature: str) -> ElementPath:
        if isinstance(owner, Choice) and isinstance(element, Component):
            # A chosen version is a part of the component whose failure mode it replaces.
            replaced = owner.eContainer().failure_mode
            owner = replaced.eContainer() if replaced else owner
        around = self.of(owner)
        exact, plain, is_in_use = around.exact, around.plain, around.is_in_use
        if isinstance(element, Implementation):
            assert isinstance(owner, Component)
            if len(owner.implementations) > 1:
                exact += f"[{spell_name(element.name or '')}]"
                is_in_use &= element is (owner.current or owner.implementations[0])
        elif isinstance(element, NamedElement):
            return around.to(element)
        else:
            ends = [self.of(each) for each in _subjects(element)]
            keys = [each.exact for each in ends]
            if isinstance(element, OutputDeviation):
                keys.append(spell_name(element.failure_class))
                plain = f"{element.failure_class}-{''.join(each.plain for each in ends)}"
            elif isinstance(element, Connection):
                plain = " -> ".join(each.plain for each in ends)
            exact += f"<{','.join([feature, *keys])}>"
        return ElementPath(type(element), exact, plain, is_in_use)


def _subjects(element: ModelObject) -> list[ModelObject]:
    """What an object with no name is about, and is known by: the objects that it must refer to."""
    return [
        target
        for feature in features(type(element)).values()
        if feature.is_reference and feature.lowerBound and not feature.containment
        for target in members(element, feature)
    ]


class PathIndex(Generic[T]):
    """Objects of one kind by their paths. The plain path will do where only one object has it."""

    def __init__(self, kind: str, paths: dict[T, ElementPath], prefers_in_use: bool = False):
        self.kind, self.paths = kind, paths
        self._exact = {path.exact or ".": each for each, path in paths.items()}
        self.by_plain_path: dict[str, list[T]] = defaultdict(list)
        for each, path in paths.items():
            if path.is_in_use or not prefers_in_use:
                self.by_plain_path[path.plain].append(each)

    def matches(self, text: str) -> list[T]:
        if text in self._exact:
            return [self._exact[text]]
        if text in self.by_plain_path:
            return self.by_plain_path[text]
        respelt = _QUOTED.sub(lambda name: spell_name(unquote(name[0])), text)
        return [self._exact[respelt]] if respelt in self._exact else []

    def find(self, text: str) -> T:
        match self.matches(text):
            case [only]:
                return only
            case []:
                hint = suggestion(text, self.by_plain_path)
                raise InputError(f"there is no {self.kind} '{text}'", hint=hint)
            case several:
                exact = abridged([self.paths[each].exact for each in several])
                raise InputError(
                    f"'{text}' could be more than one {self.kind}", hint=f"Say which: {exact}."
                )

    def spell(self, element: T) -> str:
        """The shortest path that `find` takes for this object."""
        path = self.paths[element]
        return (path.plain if self.matches(path.plain) == [element] else path.exact) or "."


def spell_name(name: str) -> str:
    """A name as one step of an exact path: in double quotes if it holds what parts the steps."""
    is_plain = name and name == name.strip() and not _SEPARATOR.search(name)
    return name if is_plain else '"' + name.replace('"', '""') + '"'


def all_components(model: SafetyModel) -> Iterator[tuple[tuple[str, ...], Component]]:
    """Every component with its path, also those in implementations that are not in use."""
    pending: list[tuple[tuple[str, ...], Component]] = [((), model.system)]
    while pending:
        path, component = pending.pop()
        yield path, component
        inner = [part for each in component.implementations for part in each.components]
        pending += (((*path, part.name), part) for part in reversed(inner))


def plain_paths(paths: list[tuple[str, ...]]) -> list[str]:
    """The plain path for each list of names, with quotes where dots in names make two read alike."""
    names = [".".join(path) for path in paths]
    for quotes_all_clashes in (False, True):
        uses = Counter(names)
        names = [
            ".".join(quote(part) if quotes_all_clashes or "." in part else part for part in path)
            if uses[name] > 1
            else name
            for name, path in zip(names, paths, strict=True)
        ]
    return names
