"""Build the components, with the ports that their outputs, logic and connections name."""

from collections.abc import Collection
from dataclasses import dataclass, field

from ...metamodel.diagnostics import InputError, Location, suggestion
from ...metamodel.expression_syntax import parse_expression, read_operand
from ...metamodel.expressions import AnyFailure, Constant, Deviation, Event, Expression, leaves
from ...metamodel.safety import (
    Component,
    Connection,
    Direction,
    FailureMode,
    Gate,
    Implementation,
    NarrowingKind,
    OutputDeviation,
    Port,
)
from ..architecture.causes import Tolerance
from .basic_events import basic_event
from .mistakes import Mistakes
from .narrowings import design_of_type, read_tolerance, record
from .templates import Types, implementations_of, refuse_replacements
from .vocabulary.keys import ALTERNATIVE, COMPONENT, GATE, OUTPUT, PORT
from .vocabulary.names import End, read_connection
from .vocabulary.shapes import Fields, Placed

_EVENT_KEYS = ("failure-modes", "conditions", "gates")
_CAUSE_KEYS = ("cause", "assumed-cause")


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

    return parse_expression(text, operand, events, takes_any=True)


@dataclass
class _Boundary:
    """The ports of a component. One that is not declared goes whichever ways it is used."""

    component: Component
    ports: dict[str, Port] = field(default_factory=dict)
    declared: set[str] = field(default_factory=set)
    overruled: dict[str, None] = field(default_factory=dict)
    """The declared ports that are also used against their direction."""

    def use(self, name: str, direction: Direction, location: Location) -> Port:
        if name not in self.ports:
            self.ports[name] = Port(name=name, direction=direction, source=location)
            self.component.ports.append(self.ports[name])
        port = self.ports[name]
        if port.direction is not direction and name not in self.declared:
            port.direction = Direction.INOUT
        elif port.direction not in (direction, Direction.INOUT):
            self.overruled[name] = None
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

    def __init__(
        self, written_types: dict[str, Fields], types: Types, mistakes: Mistakes, is_overlay: bool
    ) -> None:
        self._written_types, self._types, self._mistakes = written_types, types, mistakes
        self._is_overlay = is_overlay
        self._tolerant: dict[Implementation, Fields] = {}
        self.tolerances: dict[Implementation, Tolerance] = {}
        self.has_any = False
        """Whether some logic has an `ANY`, which is still to be written out."""
        self._boundaries: dict[Component, _Boundary] = {}
        self.hosts: dict[Component, tuple[Placed, ...]] = {}
        self.goal_coverages: dict[FailureMode, Fields] = {}
        self.open: dict[Implementation, tuple[Placed, ...]] = {}
        self.lines_of_logic: dict[Location | None, Location] = {}
        """Where the `cause` stands, by the place of its hazard, gate or output."""
        self.damaged: set[Implementation] = set()
        """The implementations with a mistake, which may therefore lack something that logic refers to."""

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
        for each in fields.get("narrowed", ()):
            if each.is_whole:
                subjects, reason = each.get("subjects", ()), each.get("reason", "")
                record(component, each["kind"], subjects, each.location, reason)
        shared = "design" in fields.places and design_of_type(
            fields, self._written_types, self._types
        )
        if shared and shared != component.design:
            record(
                component, NarrowingKind.DESIGN, [component.design, shared], fields.places["design"]
            )
        for each in (fields, *fields.get("ports", {}).values()):
            self._refuse_outside_overlay("new", each)
        return component

    def finish(self) -> None:
        """Read and record what depends on all the ports, which connections around a part can add."""
        for implementation, fields in self._tolerant.items():
            self._refuse_outside_overlay("redundant", fields)
            self.tolerances[implementation] = read_tolerance(implementation, fields, self._mistakes)
        for implementation, entries in self.open.items():
            for text, location in entries:
                record(implementation.eContainer(), NarrowingKind.OPEN, [text], location)
        for component, boundary in self._boundaries.items():
            for port in map(boundary.ports.__getitem__, boundary.overruled):
                assert port.location
                record(component, NarrowingKind.DIRECTION, [port.name], port.location)

    def _refuse_outside_overlay(self, key: str, fields: Fields) -> None:
        if key in fields and not self._is_overlay:
            message = f"'{key}' is for an overlay, and this model has no `architecture`"
            self._mistakes.add(message, fields.places[key])

    def logic(
        self, owner: Fields, events: Collection[str], parts: Collection[str], key: str = "cause"
    ) -> Expression:
        """The `cause` of a hazard, a gate or an output; false after a mistake."""
        if (cause := owner.get(key)) is None:
            return Constant(False)
        self.lines_of_logic[owner.location] = cause.location
        with self._mistakes.at(cause.location):
            try:
                logic = read_logic(cause.text, events, parts)
                self.has_any |= "ANY" in cause.text.upper()
                return logic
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

        def logic(owner: Fields, key: str = "cause") -> Expression:
            expression = self.logic(owner, events, parts, key)
            for operand in leaves(expression):
                match operand:
                    case Deviation(_, port, ()):
                        boundary.use(port, Direction.IN, owner.location)
                    case AnyFailure((port,)) if port not in parts:
                        boundary.use(port, Direction.IN, owner.location)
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
                for cause in [one for one in _CAUSE_KEYS if one in each] or ["cause"]:
                    output = OutputDeviation(
                        failure_class=deviation.failure_class,
                        port=port,
                        logic=logic(each, cause) if cause in each or each.unread else None,
                        **each.features(OUTPUT),
                    )
                    if cause != "cause":
                        output.is_assumed = True
                    implementation.output_deviations.append(output)
            is_whole &= bool(deviation)
        for line in fields.get("connections", ()):
            is_whole &= self._connect(line, implementation, boundary, parts)
        if "open" in fields:
            self.open[implementation] = fields["open"]
        if "redundant" in fields or "ignores" in fields:
            self._tolerant[implementation] = fields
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
        """Add the connections in one line, and return whether it could be read."""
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
        """The output of a part that a connection starts at, or None after a mistake.

        Unlike an input, an output is not made by a connection: it would have nothing to send.
        """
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
