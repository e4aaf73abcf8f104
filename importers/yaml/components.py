"""Build the components, with the ports that their outputs, logic and connections name."""

from collections.abc import Collection
from dataclasses import dataclass, field

from ...metamodel.diagnostics import InputError, Location, suggestion
from ...metamodel.expression_syntax import parse_expression, read_operand
from ...metamodel.expressions import Constant, Deviation, Event, Expression, leaves
from ...metamodel.safety import (
    Component,
    Connection,
    Direction,
    FailureMode,
    Gate,
    Implementation,
    OutputDeviation,
    Port,
)
from .basic_events import basic_event
from .mistakes import Mistakes
from .templates import Types, implementations_of, refuse_replacements
from .vocabulary.keys import ALTERNATIVE, COMPONENT, GATE, OUTPUT, PORT
from .vocabulary.names import End, read_connection
from .vocabulary.shapes import Fields, Placed

_EVENT_KEYS = ("failure-modes", "conditions", "gates")


def read_logic(text: str, events: Collection[str], parts: Collection[str]) -> Expression:
    """Parse logic, in which the name of an event or a part in scope may hold a hyphen unquoted."""

    def operand(text: str) -> Expression:
        first, *rest = text.split(".")
        is_path = rest and first in parts and '"' not in text
        if is_path and text in events:
            raise InputError(
                f"'{text}' can be an event of that name, or one of the component '{first}'",
                hint=f'Write "{text}" or "{first}".{".".join(rest)}.',
            )
        if is_path:
            return Event(rest[-1], (first, *rest[:-1]))
        return Event(text) if text in events else read_operand(text)

    return parse_expression(text, operand, events)


@dataclass
class _Boundary:
    """The ports of a component. One that is not declared goes whichever ways it is used."""

    component: Component
    ports: dict[str, Port] = field(default_factory=dict)
    declared: set[str] = field(default_factory=set)

    def use(self, name: str, direction: Direction, location: Location) -> Port:
        if name not in self.ports:
            self.ports[name] = Port(name=name, direction=direction, source=location)
            self.component.ports.append(self.ports[name])
        port = self.ports[name]
        if port.direction is not direction and name not in self.declared:
            port.direction = Direction.INOUT
        return port

    def outputs(self) -> list[str]:
        ports = self.ports.items()
        return [
            name
            for name, port in ports
            if port.direction is not Direction.IN or name in self.declared
        ]


class ComponentBuilder:
    """Builds components from the inside out, and keeps what can only be looked up afterwards."""

    def __init__(self, types: Types, mistakes: Mistakes) -> None:
        self._types, self._mistakes = types, mistakes
        self._boundaries: dict[Component, _Boundary] = {}
        self.hosts: dict[Component, tuple[Placed, ...]] = {}
        self.goal_coverages: dict[FailureMode, Fields] = {}
        self.open: dict[Implementation, tuple[Placed, ...]] = {}
        self.lines_of_logic: dict[Location | None, Location] = {}
        """Where the `cause` stands, by the place of its hazard, gate or output."""
        self.damaged: set[Implementation] = set()
        """Those with a mistake, which may lack the very thing that logic is looking for."""

    def component(self, name: str, written: Fields) -> Component:
        fields = self._types.applied(written)
        refuse_replacements(fields, self._mistakes)
        features = {
            key: each for key, each in fields.features(COMPONENT).items() if hasattr(Component, key)
        }
        component = Component(name=name, **features)
        boundary = self._boundaries[component] = _Boundary(component)
        for key, each in fields.get("ports", {}).items():
            boundary.ports[key] = Port(name=key, **each.features(PORT))
            boundary.declared.add(key)
        component.ports = list(boundary.ports.values())
        for key, each in implementations_of(fields, component.design or name).items():
            component.implementations.append(self._implementation(key, each, boundary))
        component.included_in_optimisation = fields.get(
            "optimise", len(component.implementations) > 1
        )
        if current := fields.get("current"):
            with self._mistakes.at(current.location):
                component.current = alternative_of(component, current.text)
        if "runs-on" in fields:
            self.hosts[component] = fields["runs-on"]
        return component

    def logic(self, owner: Fields, events: Collection[str], parts: Collection[str]) -> Expression:
        """The `cause` of a hazard, a gate or an output; false after a mistake."""
        if (cause := owner.get("cause")) is None:
            return Constant(False)
        self.lines_of_logic[owner.location] = cause.location
        with self._mistakes.at(cause.location):
            try:
                return read_logic(cause.text, events, parts)
            except InputError as error:
                if "ATLEAST" in cause.text.upper() and "," not in cause.text:
                    error.hint = "Between { and }, logic that holds commas needs single quotes."
                raise
        return Constant(False)

    def _implementation(self, name: str, fields: Fields, boundary: _Boundary) -> Implementation:
        parts = {}
        for key, each in fields.get("components", {}).items():
            parts[key] = self.component(key, each)
        events = self._event_names(fields)

        def logic(owner: Fields) -> Expression:
            expression = self.logic(owner, events, parts)
            for operand in leaves(expression):
                if isinstance(operand, Deviation) and not operand.path:
                    boundary.use(operand.port, Direction.IN, owner.location)
            return expression

        implementation = Implementation(
            name=name,
            failure_modes=self._basic_events(fields),
            gates=[
                Gate(name=key, logic=logic(each), **each.features(GATE))
                for key, each in fields.get("gates", {}).items()
            ],
            components=list(parts.values()),
            **fields.features(ALTERNATIVE),
        )
        has_namesakes = len(events) < len(implementation.failure_modes) + len(implementation.gates)
        is_whole = fields.is_whole and not has_namesakes
        for key, each in fields.get("outputs", {}).items():
            if deviation := self._output(key, each.location):
                port = boundary.use(deviation.port, Direction.OUT, each.location)
                implementation.output_deviations.append(
                    OutputDeviation(
                        failure_class=deviation.failure_class,
                        port=port,
                        logic=logic(each) if "cause" in each or each.unread else None,
                        **each.features(OUTPUT),
                    )
                )
            is_whole &= bool(deviation)
        for line in fields.get("connections", ()):
            is_whole &= self._connect(line, implementation, boundary, parts)
        if "open" in fields:
            self.open[implementation] = fields["open"]
        if not is_whole:
            self.damaged.add(implementation)
        return implementation

    def _event_names(self, fields: Fields) -> dict[str, str]:
        names: dict[str, str] = {}
        for kind in _EVENT_KEYS:
            for name, each in fields.get(kind, {}).items():
                if (first := names.setdefault(name, kind)) != kind:
                    message = f"'{name}' is under both '{first}' and '{kind}'"
                    self._mistakes.add(message, each.location, "Rename one of them.")
        return names

    def _basic_events(self, fields: Fields) -> list[FailureMode]:
        events = []
        for kind in ("failure-modes", "conditions"):
            for name, each in fields.get(kind, {}).items():
                events.append(basic_event(name, each, kind == "conditions", self._mistakes))
                if "goal-coverages" in each:
                    self.goal_coverages[events[-1]] = each["goal-coverages"]
        return events

    def _output(self, key: str, location: Location) -> Deviation | None:
        with self._mistakes.at(location):
            if isinstance(operand := read_operand(key), Deviation) and not operand.path:
                return operand
            raise InputError(
                f"the output '{key}' is not a class of failure at a port of its own",
                hint="Write it as Class-port, such as Omission-out.",
            )
        return None

    def _connect(
        self, line: Placed, owner: Implementation, boundary: _Boundary, parts: dict[str, Component]
    ) -> bool:
        """Whether the line could be read."""
        with self._mistakes.at(line.location):
            senders, receivers = (
                [self._end(end, sends, line.location, boundary, parts) for end in ends]
                for sends, ends in zip((True, False), read_connection(line.text), strict=True)
            )
            owner.connections.extend(
                [
                    Connection(sender=sender, receiver=receiver, source=line.location)
                    for sender in filter(None, senders)
                    for receiver in filter(None, receivers)
                ]
            )
            return all((*senders, *receivers))
        return False

    def _end(
        self, end: End, sends: bool, location: Location, own: _Boundary, parts: dict[str, Component]
    ) -> Port | None:
        *path, port = end
        if not path and port in parts and port not in own.ports:
            message = f"'{port}' is a component, and a connection joins ports"
            self._mistakes.add(
                message, location, f"Name one, as in {port}.{'out' if sends else 'in'}."
            )
        elif not path:
            return own.use(port, Direction.IN if sends else Direction.OUT, location)
        elif path[0] not in parts:
            self._mistakes.add(
                f"there is no component '{path[0]}'", location, suggestion(path[0], parts)
            )
        elif not sends:
            return self._boundaries[parts[path[0]]].use(port, Direction.IN, location)
        else:
            return self._sender(self._boundaries[parts[path[0]]], port, location)
        return None

    def _sender(self, part: _Boundary, name: str, location: Location) -> Port | None:
        """Unlike an input, an output is not made by a connection: it would have nothing to send."""
        if name in (outputs := part.outputs()):
            return part.ports[name]
        if self.damaged.isdisjoint(part.component.implementations):
            hint = (
                "It is an input: swap the ends."
                if name in part.ports
                else suggestion(name, outputs)
            )
            self._mistakes.add(f"'{part.component.name}' has no output '{name}'", location, hint)
        return None


def alternative_of(component: Component, name: str) -> Implementation:
    known = {each.name: each for each in component.implementations}
    if name not in known:
        raise InputError(
            f"'{component.name}' has no alternative '{name}'", hint=suggestion(name, known)
        )
    return known[name]
