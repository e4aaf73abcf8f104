"""Resolve the names in HiP-HOPS logic, which may hold blanks, dots and hyphens without quotes."""

from collections.abc import Hashable, Iterator

from ...metamodel.diagnostics import InputError
from ...metamodel.expression_syntax import parse_expression, read_operand
from ...metamodel.expressions import Deviation, Event, Expression
from ...metamodel.instances import current_implementation
from ...metamodel.safety import Component, Implementation, Port

_Split = tuple[tuple[str, ...], str, Component, Implementation]


class Names:
    """What a text can mean inside a component. A text that can mean two things is an error."""

    def __init__(self) -> None:
        self._children: dict[Implementation, dict[str, Component]] = {}
        self._ports: dict[Component, dict[str, Port]] = {}
        self._events: dict[Implementation, frozenset[str]] = {}
        self._exports: dict[Implementation, frozenset[str]] = {}
        self._logic: dict[Hashable, Expression] = {}

    def logic(
        self, text: str, component: Component, implementation: Implementation, perspective: str
    ) -> Expression:
        """Parse failure logic, in which the name of the only `perspective` may stand or not."""

        def operand(name: str) -> Expression:
            if '"' not in name:
                name = name.replace(f"{perspective}::", "") if perspective else name
                name = name.replace("::", ".")
            return self.operand(name, component, implementation)

        events = self._events_of(implementation)
        if "." in text or "::" in text:
            return parse_expression(text, operand, events)
        # With no path in it, a text means the same in every instance of a library component.
        key = text, tuple(self._ports_of(component)), events, self._exports_of(implementation)
        if key not in self._logic:
            self._logic[key] = parse_expression(text, operand, events)
        return self._logic[key]

    def operand(
        self, text: str, component: Component, implementation: Implementation
    ) -> Expression:
        """The meaning of an operand. One that names nothing is left for the analysis to report.

        Exports have names of their own, so one that reads like a deviation does not hide that.
        """
        if '"' in text:
            return read_operand(text)
        is_event = text in self._events_of(implementation)
        if is_event and text not in self._exports_of(implementation):
            return Event(text)
        meanings: list[Expression] = [*self._deviations(text, component, implementation)]
        if not (is_event and meanings):
            meanings += (
                Event(name, path)
                for path, name, _, inner in self._splits(text, component, implementation)
                if name in self._events_of(inner)
            )
        if len(meanings) > 1:
            raise InputError(
                f"'{text}' can be read in more than one way",
                hint="Put the names that hold dots or hyphens in double quotes.",
            )
        return meanings[0] if meanings else read_operand(text)

    def _deviations(
        self, text: str, component: Component, implementation: Implementation
    ) -> Iterator[Deviation]:
        for failure_class, rest in _cuts(text, "-"):
            found = self.ports(rest, component, implementation)
            if not found and rest.startswith(f"{component.name}."):
                found = self.ports(
                    rest.removeprefix(f"{component.name}."), component, implementation
                )
            yield from (Deviation(failure_class, port.name, path) for path, port in found)

    def ports(
        self, text: str, component: Component, implementation: Implementation
    ) -> list[tuple[tuple[str, ...], Port]]:
        """Every port that `Port` or `Part.Port` can mean, with the path to its component."""
        if '"' in text and isinstance(quoted := read_operand(text), Event):
            wanted = (quoted.path, quoted.name)
            plain = ".".join((*quoted.path, quoted.name))
            return [
                each
                for each in self._ports_named(plain, component, implementation)
                if (each[0], each[1].name) == wanted
            ]
        return self._ports_named(text, component, implementation)

    def _ports_named(
        self, text: str, component: Component, implementation: Implementation
    ) -> list[tuple[tuple[str, ...], Port]]:
        return [
            (path, self._ports_of(owner)[name])
            for path, name, owner, _ in self._splits(text, component, implementation)
            if name in self._ports_of(owner)
        ]

    def _splits(
        self, text: str, component: Component, implementation: Implementation
    ) -> list[_Split]:
        """Every way to read the text as a path of subcomponents and a last name."""
        splits: list[_Split] = [((), text, component, implementation)]
        for path, rest, _, inner in splits:
            for name, after in _cuts(rest, "."):
                if part := self._children_of(inner).get(name):
                    splits.append(((*path, name), after, part, current_implementation(part)))
        return splits

    def _children_of(self, implementation: Implementation) -> dict[str, Component]:
        if implementation not in self._children:
            self._children[implementation] = {part.name: part for part in implementation.components}
        return self._children[implementation]

    def _ports_of(self, component: Component) -> dict[str, Port]:
        if component not in self._ports:
            self._ports[component] = {port.name: port for port in component.ports}
        return self._ports[component]

    def _events_of(self, implementation: Implementation) -> frozenset[str]:
        if implementation not in self._events:
            self._events[implementation] = frozenset(
                each.name for each in (*implementation.failure_modes, *implementation.gates)
            )
        return self._events[implementation]

    def _exports_of(self, implementation: Implementation) -> frozenset[str]:
        if implementation not in self._exports:
            self._exports[implementation] = frozenset(each.name for each in implementation.gates)
        return self._exports[implementation]


def _cuts(text: str, separator: str) -> list[tuple[str, str]]:
    cuts, at = [], 0
    while (at := text.find(separator, at + 1)) > 0:
        cuts.append((text[:at].rstrip(), text[at + 1 :].lstrip()))
    return cuts
