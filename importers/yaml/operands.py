"""Reject logic that names something unknown, or a deviation that can never occur.

Ports are not declared, so a misspelt one is simply another port. It shows here, as an input that
nothing feeds.
"""

import difflib
import functools
from collections.abc import Callable

from ...metamodel.diagnostics import InputError, suggestion
from ...metamodel.expression_syntax import format_operand, read_operand, unquote
from ...metamodel.expressions import Deviation, Event, Expression, FromAllocation, leaves
from ...metamodel.instances import Architecture
from ...metamodel.operands import referents
from ...metamodel.safety import Component, Element, Hazard, Implementation, Port, SafetyModel
from ...metamodel.wiring import PortSide
from .components import ComponentBuilder
from .mistakes import Mistakes
from .vocabulary.scalars import nearest_name
from .vocabulary.shapes import Placed
from .vocabulary.sources import Sources, Wait, event_names, owners_of_logic, waits


def check_operands(model: SafetyModel, built: ComponentBuilder, mistakes: Mistakes) -> None:
    def note(error: InputError, owner: Element, operand: Expression) -> None:
        location = built.lines_of_logic.get(owner.location, owner.location)
        mistakes.add(error.message, location, error.hint, about=operand)

    operands = _Operands(model, built.damaged)
    for scope, entries in built.open.items():
        for entry in entries:
            with mistakes.at(entry.location):
                operands.declare_open(entry, scope)
    for wait in waits(model):
        try:
            if wait.owner.location in built.lines_of_logic:  # Or else asilkit has made the logic.
                operands.check(wait)
        except InputError as error:
            note(error, wait.owner, wait.operand)
    if built.hosts and not built.damaged:
        with mistakes.at(None):
            _check_allocations(Architecture(model), note)


def _check_allocations(
    architecture: Architecture, note: Callable[[InputError, Element, Expression], None]
) -> None:
    for instance in architecture.instances.values():
        for owner in owners_of_logic(instance.implementation):
            for operand in leaves(owner.logic) if owner.logic else ():
                try:
                    if isinstance(operand, FromAllocation):
                        referents(operand, instance, architecture)
                except InputError as error:
                    note(error, owner, operand)


class _Operands:
    def __init__(self, model: SafetyModel, damaged: set[Implementation]) -> None:
        self._system, self._damaged, self._sources = model.system, damaged, Sources(model)
        self._events_of = functools.cache(event_names)

    def declare_open(self, entry: Placed, scope: Implementation) -> None:
        """Apply an entry of `open`: a port, for any failure class, or a deviation as the logic spells it."""
        ports = [port.name for port in scope.eContainer().ports]
        operand = Event(entry.text) if entry.text in ports else read_operand(entry.text)
        failure_class = operand.failure_class if isinstance(operand, Deviation) else None
        if isinstance(operand, Event):
            operand = Deviation("", unquote(operand.name), operand.path)
        assert isinstance(operand, Deviation)
        sides = self._sides(operand, scope, of_hazard=False)
        if scope.eContainer() is self._system:
            sides += self._sides(operand, scope, of_hazard=True)
        for side in sides:
            self._sources.open(side, failure_class)

    def check(self, wait: Wait) -> None:
        operand, owner, scope = wait
        if isinstance(operand, Event):
            self._check_event(operand, scope)
            return
        sides = self._sides(operand, scope, isinstance(owner, Hazard))
        if sides and self._sources.is_in_vain(sides, operand.failure_class):
            upstream = self._sources.upstream(sides)
            if not any(self._may_have_lost_a_source(side) for side in upstream):
                raise self._in_vain(operand, scope, upstream)

    def _check_event(self, event: Event, scope: Implementation) -> None:
        owners = self._reached(event.path, scope)
        is_known = any(event.name in self._events_of(each) for each in owners)
        if owners and not is_known and self._damaged.isdisjoint(owners):
            names = (name for each in owners for name in self._events_of(each))
            hint = "Is an operator missing? " if " " in event.name else ""
            raise InputError(
                f"{self._called(owners[0].eContainer())} has no failure mode, condition or gate '{event.name}'",
                hint=hint + suggestion(event.name, names),
            )

    def _reached(self, path: tuple[str, ...], scope: Implementation) -> list[Implementation]:
        """The implementations that a path leads to. Empty if an earlier mistake may have broken the path."""
        found = [scope]
        for length, name in enumerate(path, 1):
            outer, found = found, self._sources.reached(scope, path[:length])
            if not found and self._damaged.isdisjoint(outer):
                raise InputError(
                    f"{self._called(outer[0].eContainer())} has no component '{name}'",
                    hint=suggestion(
                        name, (part.name for each in outer for part in each.components)
                    ),
                )
            if not found:
                break
        return found

    def _sides(
        self, deviation: Deviation, scope: Implementation, of_hazard: bool
    ) -> list[PortSide]:
        owners = self._reached(deviation.path, scope)
        sides = self._sources.sides(scope, deviation, of_hazard)
        if owners and not sides and self._damaged.isdisjoint(owners):
            component = owners[0].eContainer()
            hint = suggestion(deviation.port, (port.name for port in component.ports))
            if of_hazard and not deviation.path:
                hint = f"Name the component too, as in Omission-brake.force. {hint}".strip()
            raise InputError(f"{self._called(component)} has no port '{deviation.port}'", hint=hint)
        return sides

    def _may_have_lost_a_source(self, side: PortSide) -> bool:
        port, is_outgoing = side
        component = port.eContainer()
        return not self._damaged.isdisjoint(
            component.implementations if is_outgoing else [component.eContainer()]
        )

    def _in_vain(
        self, deviation: Deviation, scope: Implementation, upstream: list[PortSide]
    ) -> InputError:
        text, (port, is_outgoing) = format_operand(deviation), upstream[-1]
        lead, component = f"'{text}' never occurs", port.eContainer()
        to_open = f"give {self._called(scope.eContainer())} `open: [{text}]`."
        if classes := [each for each in self._sources.classes(upstream) if each]:
            sender = f"'{component.name}.{port.name}'" if is_outgoing else "its source"
            return InputError(
                f"{lead}, since {sender} has no failure class '{deviation.failure_class}'",
                hint=f"{suggestion(deviation.failure_class, classes)} If it has none, {to_open}",
            )
        if is_outgoing:
            return InputError(
                f"{lead}, since the output '{component.name}.{port.name}' has no cause",
                hint=f"If it has none, {to_open}",
            )
        nearest = self._connected_alike(port) or nearest_name(
            text, (each for each in self._events_of(scope) if "-" in each)
        )
        return InputError(
            f"{lead}, since no connection leads to the input '{port.name}' of {self._called(component)}",
            hint=f"{nearest or 'Connect it.'} If it has no source, {to_open}",
        )

    def _connected_alike(self, port: Port) -> str:
        """A hint naming a connected port with a similar name, in case the typo is in the connection."""
        component = port.eContainer()
        links = getattr(component.eContainer(), "connections", ())
        fed = {
            each.receiver.name: each.location
            for each in links
            if each.receiver.eContainer() is component
        }
        alike = difflib.get_close_matches(port.name, fed, n=1)
        return f"{fed[alike[0]]} connects '{alike[0]}': is that a typo?" if alike else ""

    def _called(self, component: Component) -> str:
        return "the model" if component is self._system else f"'{component.name}'"
