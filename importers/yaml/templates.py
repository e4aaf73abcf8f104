"""Expand types: a component is its type, with its own keys laid over that."""

import functools
import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator
from typing import Any

from ...files.xml import MOST_NESTING
from ...metamodel.diagnostics import InputError, Location, suggestion
from .mistakes import Mistakes
from .vocabulary.keys import IMPLEMENTATION
from .vocabulary.shapes import Fields, Placed

MOST_EXPANDED = {"elements": 1_000_000, "ports, links and terms": 20_000_000}
"""What types may expand to. The second limit stops only what would need some 30 GB to be read."""
MOST_INHERITED = 10_000

_ADDING_UP = ("connections", "open")
_ELEMENTS, _DETAILS = MOST_EXPANDED
_COUNTED = ("failure-modes", "conditions", "gates", "outputs", "connections")
_WORDS_PER_PORT = 30
"""The number of words of logic that take as much memory as one port."""
_WORD = re.compile(r"[^\s(),*+&|]+")


def overlaid(base: Fields, own: Fields) -> Fields:
    """Merge `own` over `base`, key by key at any depth, so that a new rate keeps a `required-asil`."""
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
    """A component's fields for these keys only, with any mistakes that may have hidden one of them."""
    part = Fields(fields.location)
    part.unread = fields.unread & {*keys, "", "type", "alternatives"}
    for key in filter(fields.__contains__, keys):
        part.put(key, fields[key], fields.places[key])
    return part


def implementations_of(component: Fields, name: str) -> dict[str, Fields]:
    """The fields of each implementation, by name. Each alternative includes the component's own keys."""
    common = only(component, IMPLEMENTATION.keys)
    alternatives = component.get("alternatives", {})
    return {key: overlaid(common, each) for key, each in alternatives.items()} or {
        component.get("implementation") or name: common
    }


def refuse_replacements(component: Fields, mistakes: Mistakes) -> None:
    """Reject an alternative that replaces a value of its component, which would be lost silently."""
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
        self._sizes: dict[tuple[int, bool], tuple[Fields, Counter[str]]] = {}
        self._whole = functools.cache(self._with_inherited)
        self._design = functools.cache(self._design_called)
        self._words = functools.cache(lambda logic: len(_WORD.findall(logic)))
        checked: set[str] = set()
        for each in types.values():
            checked.update(self._chain(each.get("type"), until=checked)[0])

    def applied(self, component: Fields) -> Fields:
        """A component with the keys of its type, and of that type's own types, merged in.

        The last type in the chain names the design, whose faults they all share.
        """
        last = ""
        if wanted := component.get("type"):
            if wanted.text not in self._types:
                self._chain(wanted)
            inherited, last = self._whole(wanted.text)
            component = overlaid(inherited, component)
        if design := component.get("design") or last:
            component["design"] = self._design(design)
        return component

    def _chain(self, wanted: Placed | None, until: Collection[str] = ()) -> tuple[list[str], bool]:
        """A type and those that it inherits from, and whether a mistake has cut them short."""
        chain: dict[str, None] = {}
        while wanted and wanted.text not in until:
            name, location = wanted
            if name in chain:
                self._mistakes.add(f"the type '{name}' is its own type", location)
                break
            if name not in self._types:
                hint = suggestion(name, self._types) or "Define it under `types`."
                self._mistakes.add(f"there is no type '{name}'", location, hint)
                break
            if len(chain) == MOST_INHERITED:
                raise InputError(
                    f"types inherit from each other deeper than the limit of {MOST_INHERITED:,}",
                    self._types[next(iter(chain))].location,
                )
            chain[name], wanted = None, self._types[name].get("type")
        return list(chain), bool(wanted)

    def _with_inherited(self, name: str) -> tuple[Fields, str]:
        """All the keys of a type, and the name of the last type in its chain."""
        whole = Fields(Location(""))
        if name not in self._types:
            whole.unread.add("type")
            return whole, ""
        chain, is_cut_short = self._chain(Placed(name, self._types[name].location))
        for each in reversed(chain):
            whole = overlaid(whole, self._types[each])
        if is_cut_short:
            whole.unread.add("type")
        return whole, chain[-1]

    def _design_called(self, name: str) -> str:
        """Resolve a design's name: the name of a type means the design of that type's instances."""
        turns: dict[str, int] = {}
        while name in self._types and name not in turns:
            turns[name] = len(turns)
            own = self._types[name]
            name = own.get("design") or (own["type"].text if own.get("type") else name)
        return min(list(turns)[turns[name] :]) if name in turns else name

    def refuse_excess(self, system: Fields) -> None:
        """Reject a model that would expand beyond the limits, before anything is built.

        A few lines of types can stand for an endless model.
        """
        self._size(system, 0, is_from_type=False)

    def _size(self, component: Fields, depth: int, *, is_from_type: bool) -> Counter[str]:
        """What types add to a component, in the units of MOST_EXPANDED.

        What is written out does not count, since the size of the file bounds it.
        """
        if depth > MOST_NESTING:
            raise InputError(
                f"components nest deeper than the limit of {MOST_NESTING}",
                component.location,
                hint="Does a type have a part of its own type?",
            )
        is_from_type |= "type" in component
        if (key := (id(component), is_from_type)) not in self._sizes:
            size, whole = Counter[str](), self.applied(component)
            for each in self._sizes_within(whole, depth, is_from_type=is_from_type):
                size.update(each)
                for unit, most in MOST_EXPANDED.items():
                    if size[unit] > most:
                        message = f"the types expand to more than the limit of {most:,} {unit}"
                        raise InputError(message, component.location)
            self._sizes[key] = component, size  # Kept, so that its id stays its own.
        return self._sizes[key][1]

    def _sizes_within(
        self, whole: Fields, depth: int, *, is_from_type: bool
    ) -> Iterator[Counter[str]]:
        if is_from_type:
            yield Counter({_DETAILS: _count(whole, "ports", "runs-on", "narrowed")})
        for each in implementations_of(whole, "").values():
            if is_from_type:
                yield _own_size(each, self._words)
            for part in each.get("components", {}).values():
                yield self._size(part, depth + 1, is_from_type=is_from_type)


def _own_size(implementation: Fields, words: Callable[[str], int]) -> Counter[str]:
    """An implementation's size without its parts. It counts as five elements itself."""

    def entries(*keys: str) -> list[Fields]:
        return [each for key in keys for each in implementation.get(key, {}).values()]

    causes = (each["cause"].text for each in entries("gates", "outputs") if each.get("cause"))
    sides = (each.text.partition("->") for each in implementation.get("connections", ()))
    details = (
        sum(_count(each, "goal-coverages") for each in entries("failure-modes", "conditions"))
        + sum(map(words, causes)) // _WORDS_PER_PORT
        + sum((left.count(",") + 1) * (right.count(",") + 1) for left, _, right in sides)
        + _count(implementation, "open", "ignores", "redundant")
    )
    return Counter({_ELEMENTS: 5 + _count(implementation, *_COUNTED), _DETAILS: details})


def _count(fields: Fields, *keys: str) -> int:
    return sum(len(fields.get(key, ())) for key in keys)
