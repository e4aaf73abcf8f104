"""Build a component hierarchy for formats that give only the dotted names of events."""

from ..files.xml import MOST_NESTING
from ..metamodel.diagnostics import InputError
from ..metamodel.safety import Component, Implementation


class ComponentTree:
    """A component hierarchy in which each component is created when its path is first asked for."""

    def __init__(self, outermost: Implementation) -> None:
        self._implementations: dict[tuple[str, ...], Implementation] = {(): outermost}

    def at(self, path: tuple[str, ...]) -> Implementation:
        if len(path) > MOST_NESTING:
            raise InputError(f"components nest deeper than the limit of {MOST_NESTING}")
        if path not in self._implementations:
            own = self._implementations[path] = Implementation(name="Implementation1")
            self.at(path[:-1]).components.append(Component(name=path[-1], implementations=[own]))
        return self._implementations[path]
