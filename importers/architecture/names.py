"""Find the instance that a name in an overlay means: a path, a unique tail of one, or an id."""

import re
from collections import defaultdict

from ...metamodel.diagnostics import InputError, abridged, suggestion
from ...metamodel.expression_syntax import split_names
from ...metamodel.paths import spell_name
from .expansion import PartInstance, PortInstance


class PartNames:
    """The instances under a root, by their last names and by their ids."""

    def __init__(self, root: PartInstance) -> None:
        self._by_last: dict[str, list[PartInstance]] = defaultdict(list)
        for part in root.with_parts()[1:]:
            self.add(part)

    def add(self, part: PartInstance) -> None:
        for key in _keys(part):
            self._by_last[key].append(part)

    def look_up(self, path: tuple[str, ...], scope: PartInstance) -> PartInstance | None:
        """The part within `scope` whose path is this, or else ends so. Several are an error."""
        whole: PartInstance | None = scope
        for name in path:
            whole = whole and whole.parts.get(name)
        if whole:
            return whole
        found = [each for each in self._by_last.get(path[-1], ()) if _ends(each, path, scope)]
        if len(found) > 1:
            raise InputError(
                f"'{'.'.join(path)}' could be more than one component",
                hint=f"Say which: {abridged([spelt(each) for each in found])}.",
            )
        return found[0] if found else None

    def find(self, text: str, scope: PartInstance) -> PartInstance:
        """The part that a name means, or an error. Dots in a name need no quotes if nothing else fits."""
        path = split_names(text)
        if found := self.look_up(path, scope) or self.look_up((text,), scope):
            return found
        raise InputError(
            f"the architecture has no component '{text}'", hint=self.nearest(path, scope)
        )

    def nearest(self, path: tuple[str, ...], scope: PartInstance) -> str:
        """A hint for a path that matches no part."""
        parts = scope.with_parts()[1:]
        suffixed = re.compile(rf"{re.escape(path[-1])}_[0-9a-f]{{4}}")
        if namesakes := [spelt(each) for each in parts if suffixed.fullmatch(each.name)]:
            return f"Several have that name. Say which: {abridged(namesakes)}."
        return suggestion(".".join(path), (".".join(each.path[-len(path) :]) for each in parts))


def find_port(part: PartInstance, name: str) -> PortInstance:
    if port := part.ports.get(name) or part.ports_by_id.get(name):
        return port
    raise no_such_port(part, name)


def no_such_port(part: PartInstance, name: str) -> InputError:
    how_to_add = f"To add one, give it `ports: {{{name}: {{direction: in, new: true}}}}`."
    return InputError(
        f"'{part.dotted()}' has no port '{name}' in the architecture",
        hint=f"{suggestion(name, part.ports)} {how_to_add}".strip(),
    )


def spelt(part: PartInstance) -> str:
    """A part's full dotted path, with quotes where a name needs them."""
    return ".".join(map(spell_name, part.path))


def _keys(part: PartInstance) -> set[str]:
    return {part.name, part.described.id} if part.described else {part.name}


def _ends(part: PartInstance, path: tuple[str, ...], scope: PartInstance) -> bool:
    lineage = part.lineage
    inner = lineage[len(scope.lineage) :]
    is_within = len(inner) >= len(path) and inner[0].parent is scope
    steps = zip(inner[-len(path) :], path, strict=False)
    return is_within and all(name in _keys(each) for each, name in steps)
