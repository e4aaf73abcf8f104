"""Put types in place: a component is its type, with its own keys laid over that."""

from collections.abc import Collection, Iterator
from typing import Any

from ...files.xml import MOST_NESTING
from ...metamodel.diagnostics import InputError, Location, suggestion
from .mistakes import Mistakes
from .vocabulary.keys import IMPLEMENTATION
from .vocabulary.shapes import Fields, Placed

MOST_ELEMENTS = 1_000_000
"""The components, events, outputs and connections that types may expand to."""

_ADDING_UP = ("connections", "open")
_COUNTED = ("failure-modes", "conditions", "gates", "outputs", "connections")


def overlaid(base: Fields, own: Fields) -> Fields:
    """Mappings are joined key by key, so that a new rate does not drop a `required-asil`."""
    joined = Fields(own.location)
    joined.update(base)
    joined.places, joined.unread = base.places | own.places, base.unread | own.unread
    for key, value in own.items():
        old: Any = base.get(key)
        if isinstance(old, Fields):
            value = overlaid(old, value)
        elif _adds_up(key, old):
            value = old + value
        joined[key] = value
    return joined


def only(fields: Fields, keys: Collection[str]) -> Fields:
    """Some keys of a component, with the mistakes that may have cost it one of them."""
    part = Fields(fields.location)
    part.unread = fields.unread & {*keys, "", "type", "alternatives"}
    for key in filter(fields.__contains__, keys):
        part.put(key, fields[key], fields.places[key])
    return part


def implementations_of(component: Fields, name: str) -> dict[str, Fields]:
    """Each alternative has what the component has itself."""
    common = only(component, IMPLEMENTATION.keys)
    alternatives = component.get("alternatives", {})
    return {key: overlaid(common, each) for key, each in alternatives.items()} or {
        component.get("implementation") or name: common
    }


def refuse_replacements(component: Fields, mistakes: Mistakes) -> None:
    """An alternative only adds. To let it replace a cause or a rate would lose that in silence."""
    common = only(component, IMPLEMENTATION.keys)
    for name, alternative in component.get("alternatives", {}).items():
        for key, first, second in _conflicts(common, alternative):
            mistakes.add(
                f"the alternative '{name}' has another '{key}' than its component has at {first}",
                second,
                "State it in the component alone, or in each alternative alone.",
            )


def _conflicts(first: Fields, second: Fields) -> Iterator[tuple[str, Location, Location]]:
    """The dotted keys to which two mappings give different values, with both places."""
    for key in filter(first.__contains__, second):
        old, new = first[key], second[key]
        if isinstance(old, Fields):
            yield from ((f"{key}.{inner}", a, b) for inner, a, b in _conflicts(old, new))
        elif not _adds_up(key, old) and _unplaced(old) != _unplaced(new):
            yield (
                key,
                first.places.get(key, first.location),
                second.places.get(key, second.location),
            )


def _adds_up(key: str, value: object) -> bool:
    return key in _ADDING_UP and type(value) is tuple


def _unplaced(value: object) -> object:
    if isinstance(value, Placed):
        return value.text
    return tuple(map(_unplaced, value)) if isinstance(value, tuple) else value


class Types:
    """The entries of `types`."""

    def __init__(self, types: dict[str, Fields], mistakes: Mistakes) -> None:
        self._types, self._mistakes = types, mistakes
        self._sizes: dict[int, tuple[Fields, int]] = {}
        for each in types.values():
            self.applied(each)

    def applied(self, component: Fields) -> Fields:
        """A type may have a type. The last of those names the design, whose faults they all share."""
        chain: list[str] = []
        wanted: Placed | None = component.get("type")
        while wanted:
            name, location = wanted
            if name not in self._types or name in chain:
                if name in chain:
                    self._mistakes.add(f"the type '{name}' is its own type", location)
                else:
                    hint = suggestion(name, self._types) or "Define it under `types`."
                    self._mistakes.add(f"there is no type '{name}'", location, hint)
                component = overlaid(Fields(component.location), component)
                component.unread.add("type")
                break
            chain.append(name)
            component, wanted = (
                overlaid(self._types[name], component),
                self._types[name].get("type"),
            )
        if design := component.get("design") or (chain and chain[-1]):
            component["design"] = self._design_called(design)
        return component

    def _design_called(self, name: str) -> str:
        """A design that has the name of a type is the design of that type's instances."""
        seen: list[str] = []
        while name in self._types and name not in seen:
            seen.append(name)
            own = self._types[name]
            name = own.get("design") or (own["type"].text if own.get("type") else name)
        return min(seen[seen.index(name) :]) if name in seen else name

    def refuse_excess(self, system: Fields) -> None:
        """Before anything is built: a few lines of types can stand for a model without end."""
        self._size(system, 0)

    def _size(self, component: Fields, depth: int) -> int:
        if depth > MOST_NESTING:
            raise InputError(
                f"components nest deeper than the limit of {MOST_NESTING}",
                component.location,
                hint="Does a type have a part of its own type?",
            )
        if id(component) not in self._sizes:
            size = 0
            for each in implementations_of(self.applied(component), "").values():
                size += 5 + sum(len(each.get(key, ())) for key in _COUNTED)
                for part in each.get("components", {}).values():
                    size += self._size(part, depth + 1)
            if size > MOST_ELEMENTS:
                raise InputError(
                    f"the types expand to more than the limit of {MOST_ELEMENTS:,} elements",
                    component.location,
                )
            self._sizes[id(component)] = component, size  # Kept, so that its id stays its own.
        return self._sizes[id(component)][1]
