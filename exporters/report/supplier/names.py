"""Find a supplier's component by its name, and take others' names out of what an engineer wrote."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable

from ....metamodel.diagnostics import InputError, abridged, suggestion
from ....metamodel.instances import Architecture, Instance

WITHHELD = "[withheld]"
_WORD = re.compile(r"\w+")
_NO_ORDINARY_WORD = re.compile(r"[a-z][A-Z]|[^\W\d_][\d_]")


def component_named(architecture: Architecture, name: str) -> Instance:
    """The component with this path. The system as a whole is nobody's part."""
    known = {each.name: each for each in architecture.instances.values() if each.parent}
    if name in known:
        return known[name]
    hint = suggestion(name, known) or "The model has no components."
    if inner := [path for path, each in known.items() if each.path[-1] == name]:
        hint = f"Give its whole path: {abridged(inner)}."
    raise InputError(f"there is no component '{name}'", hint=hint)


class Withholding:
    """Replaces paths such as `pump.Seized` and names such as `OverTemp` or `mcu2`, if others' alone.

    A name that could be an ordinary word stays, or no requirement could speak of a battery.
    """

    def __init__(self, architecture: Architecture, own: Collection[Instance]) -> None:
        others = _names(each for each in architecture.instances.values() if each not in own)
        known = _names(own) | {end for each in own for end in _endings(each.path[:-1])}
        known |= {".".join(each.path[:at]) for each in own for at in range(len(each.path))}
        self._by_last_word: dict[str, list[str]] = defaultdict(list)
        for name in others - known:
            if ("." in name or _NO_ORDINARY_WORD.search(name)) and (words := _WORD.findall(name)):
                self._by_last_word[words[-1]].append(name)

    def __call__(self, text: str) -> str:
        words = set(_WORD.findall(text))
        names = {
            name for word in words for name in self._by_last_word.get(word, ()) if name in text
        }
        for name in sorted(names, key=lambda each: (-len(each), each)):
            text = re.sub(rf"(?<!\w){re.escape(name)}(?!\w)", WITHHELD, text)
        return text


def _names(instances: Iterable[Instance]) -> set[str]:
    """Each way to name these components, their ports and their events: every ending of a path."""
    return {
        name
        for each in instances
        for member in ((), *((name,) for name in (*each.ports, *each.events)))
        for name in _endings((*each.path, *member))
    }


def _endings(path: tuple[str, ...]) -> Iterable[str]:
    return (".".join(path[at:]) for at in range(len(path)))
