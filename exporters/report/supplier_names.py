"""Find a supplier's component by its name, and take others' names out of what an engineer wrote."""

import re
from collections import defaultdict
from collections.abc import Iterable

from ...documents.document import Document
from ...metamodel.diagnostics import InputError, abridged, suggestion
from ...metamodel.paths import all_components

WITHHELD = "[withheld]"
_WORD = re.compile(r"\w+")
_NO_ORDINARY_WORD = re.compile(r"[a-z][A-Z]|[^\W\d_][\d_]")


def component_path(document: Document, name: str) -> tuple[str, ...]:
    """The path of a component that is in use, in any variant. The whole system is nobody's part."""
    known = {
        each.name: each.path
        for product in document.variants.values() or [document]
        for each in product.architecture().instances.values()
        if each.parent and not each.is_absent
    }
    if name in known:
        return known[name]
    hint = suggestion(name, known) or "The model has no components."
    if inner := [each for each, path in known.items() if path[-1] == name]:
        hint = f"Give its whole path: {abridged(inner)}."
    raise InputError(f"there is no component '{name}'", hint=hint)


class Withholding:
    """Replaces paths such as `pump.Seized` and names such as `OverTemp` or `mcu2`, if others' alone.

    A name that could be an ordinary word stays, or no requirement could speak of a battery.
    """

    def __init__(self, document: Document, own: tuple[str, ...]) -> None:
        known = {name for at in range(len(own)) for name in _endings(own[: at + 1])}
        others = set[str]()
        for path, component in (
            pair for each in document.models for pair in all_components(each.model)
        ):
            members = [each.name for each in component.ports]
            for each in component.implementations:
                members += (event.name for event in (*each.failure_modes, *each.gates))
            names = known if path[: len(own)] == own else others
            names.update(_endings(path), *(_endings((*path, name)) for name in members))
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


def _endings(path: tuple[str, ...]) -> Iterable[str]:
    """Each way to name something: its path, from any step on."""
    return (".".join(path[at:]) for at in range(len(path)))
