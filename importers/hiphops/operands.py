"""Resolve the names in HiP-HOPS logic, which may hold blanks, dots and hyphens without quotes."""

import functools
from collections.abc import Iterator
from typing import NamedTuple

from ...metamodel.diagnostics import InputError, suggestion
from ...metamodel.expression_syntax import parse_expression, read_operand
from ...metamodel.expressions import Deviation, Event, Expression
from ...metamodel.instances import current_implementation
from ...metamodel.safety import Component, Implementation, Port

_Split = tuple[tuple[str, ...], str, Component, Implementation]


class Names:
    """Resolves names within a component. A name with two possible meanings is an error."""

    def __init__(self) -> None:
        self._ports_of = functools.cache(_ports)
        self._parts_of, self._scope_of = functools.cache(_parts), functools.cache(_scope)
        # With no path in it, a text means the same in every instance of a library component.
        self._logic: dict[tuple[str, _Scope], Expression] = {}
        self._operands: dict[tuple[str, _Scope], Expression] = {}

    def logic(
        self, text: str, component: Component, implementation: Implementation, perspective: str
    ) -> Expression:
        """Parse failure logic, in which the name of the only `perspective` may stand or not."""

        def operand(name: str) -> Expression:
            if '"' not in name:
                name = name.replace(f"{perspective}::", "") if perspective else name
                name = name.replace("::", ".")
            return self.operand(name, component, implementation)

        scope = self._scope_of(component, implementation)
        if _has_path(text):
            return parse_expression(text, operand, scope.events)
        if (logic := self._logic.get((text, scope))) is None:
            logic = self._logic[text, scope] = parse_expression(text, operand, scope.events)
        return logic

    def operand(
        self, text: str, component: Component, implementation: Implementation
    ) -> Expression:
        """The meaning of an operand. One that names nothing is left for the analysis to report."""
        if _has_path(text):
            return self._meaning(text, component, implementation)
        key = text, self._scope_of(component, implementation)
        if (meaning := self._operands.get(key)) is None:
            meaning = self._operands[key] = self._meaning(text, component, implementation)
        return meaning

    def output(
        self, name: str, component: Component, implementation: Implementation
    ) -> tuple[str, Port]:
        """The failure class and the port that the name of an output deviation gives."""
        deviation, ports = self.operand(name, component, implementation), self._ports_of(component)
        if not isinstance(deviation, Deviation):
            raise InputError("the name must be a failure class and a port, as in Omission-Out1")
        if deviation.path or deviation.port not in ports:
            port = ".".join((*deviation.path, deviation.port))
            raise InputError(f"the component has no port '{port}'", hint=suggestion(port, ports))
        return deviation.failure_class, ports[deviation.port]

    def _meaning(
        self, text: str, component: Component, implementation: Implementation
    ) -> Expression:
        """Resolve an operand to an event or a deviation, with an error if it has several meanings.

        Exported propagations have their own namespace, so one named like a deviation does not hide it.
        """
        if '"' in text:
            return read_operand(text)
        scope = self._scope_of(component, implementation)
        is_event = text in scope.events
        if is_event and text not in scope.exports:
            return Event(text)
        meanings: list[Expression] = [*self._deviations(text, component, implementation)]
        if not (is_event and meanings):
            meanings += (
                Event(name, path)
                for path, name, owner, inner in self._splits(text, component, implementation)
                if name in self._scope_of(owner, inner).events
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
            (path, port)
            for path, name, owner, _ in self._splits(text, component, implementation)
            if (port := self._ports_of(owner).get(name))
        ]

    def _splits(
        self, text: str, component: Component, implementation: Implementation
    ) -> list[_Split]:
        """Every way to read the text as a path of subcomponents and a last name."""
        splits: list[_Split] = [((), text, component, implementation)]
        for path, rest, _, inner in splits:
            for name, after in _cuts(rest, ".") if "." in rest else ():
                if part := self._parts_of(inner).get(name):
                    splits.append(((*path, name), after, *part))
        return splits


class _Scope(NamedTuple):
    """The names that a text with no path in it can mean."""

    ports: tuple[str, ...]
    events: frozenset[str]
    exports: frozenset[str]


def _scope(component: Component, implementation: Implementation) -> _Scope:
    exports = frozenset(each.name for each in implementation.gates)
    events = exports.union(each.name for each in implementation.failure_modes)
    return _Scope(tuple(port.name for port in component.ports), events, exports)


def _ports(component: Component) -> dict[str, Port]:
    return {port.name: port for port in component.ports}


def _parts(implementation: Implementation) -> dict[str, tuple[Component, Implementation]]:
    return {part.name: (part, current_implementation(part)) for part in implementation.components}


def _has_path(text: str) -> bool:
    return "." in text or "::" in text


def _cuts(text: str, separator: str) -> list[tuple[str, str]]:
    cuts, at = [], 0
    while (at := text.find(separator, at + 1)) > 0:
        cuts.append((text[:at].rstrip(), text[at + 1 :].lstrip()))
    return cuts
