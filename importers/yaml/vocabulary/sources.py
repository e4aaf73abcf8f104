"""Find the deviations that logic waits for in vain.

The reader refuses each of them unless it is declared `open`, and the writer declares them.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from ....metamodel.connections import ways_of
from ....metamodel.expressions import Deviation, Event, leaves
from ....metamodel.instances import all_components, current_implementation
from ....metamodel.safety import (
    Component,
    Direction,
    Gate,
    Hazard,
    Implementation,
    OutputDeviation,
    Port,
    Refinement,
    SafetyModel,
)

Side = tuple[Port, bool]
"""A port, and whether it is the way out through it. A two-way port has both."""


class Wait(NamedTuple):
    """An operand of the logic of `owner`, which is read from within `scope`."""

    operand: Event | Deviation
    owner: Hazard | Gate | OutputDeviation
    scope: Implementation


def event_names(implementation: Implementation) -> set[str]:
    """What its logic can name with no path."""
    return {each.name for each in (*implementation.failure_modes, *implementation.gates)}


def owners_of_logic(implementation: Implementation) -> list[Gate | OutputDeviation]:
    """Its gates and outputs, but no outputs that it has switched off."""
    is_off = implementation.refinement is Refinement.SUBSYSTEM
    return [*implementation.gates, *(() if is_off else implementation.output_deviations)]


def waits(model: SafetyModel) -> Iterator[Wait]:
    """The events and deviations that logic names, in whichever alternative it is."""
    owners: list[tuple[Hazard | Gate | OutputDeviation, Implementation]] = [
        (hazard, current_implementation(model.system)) for hazard in model.hazards
    ]
    for _, component in all_components(model):
        for each in component.implementations:
            owners += ((owner, each) for owner in owners_of_logic(each))
    for owner, scope in owners:
        for operand in leaves(owner.logic) if owner.logic else ():
            if isinstance(operand, Event | Deviation):
                yield Wait(operand, owner, scope)


class Sources:
    """Which classes of failure can come to each port, with any choice of alternatives."""

    def __init__(self, model: SafetyModel) -> None:
        self._senders: dict[Side, list[Side]] = defaultdict(list)
        self._sent: dict[Side, set[str | None]] = defaultdict(set)
        self._parts: dict[Implementation, dict[str, Component]] = {}
        for _, component in all_components(model):
            for each in component.implementations:
                self._add(component, each)

    def _add(self, component: Component, implementation: Implementation) -> None:
        self._parts[implementation] = {part.name: part for part in implementation.components}
        for output in implementation.output_deviations:
            if output.logic is not None:
                self._sent[output.port, True].add(output.failure_class)
        for each in implementation.connections:
            for sender, receiver in ways_of(each):
                start = sender, sender.eContainer() is not component
                self._senders[receiver, receiver.eContainer() is component].append(start)

    def reached(self, scope: Implementation, path: tuple[str, ...]) -> list[Implementation]:
        """The implementations of the component that a path leads to."""
        found = [scope]
        for name in path:
            parts = filter(None, [self._parts[each].get(name) for each in found])
            found = [each for part in parts for each in part.implementations]
        return found

    def sides(self, scope: Implementation, operand: Deviation, of_hazard: bool) -> list[Side]:
        """Where a deviation is awaited. From outside, that is the way out, except at an input."""
        owners = dict.fromkeys(each.eContainer() for each in self.reached(scope, operand.path))
        is_outside = of_hazard or bool(operand.path)
        return [
            (port, is_outside and port.direction is not Direction.IN)
            for owner in owners
            for port in owner.ports
            if port.name == operand.port
        ]

    def open(self, side: Side, failure_class: str | None) -> None:
        """Count a class as sent from there; with None, any class."""
        self._sent[side].add(failure_class)

    def upstream(self, sides: list[Side]) -> list[Side]:
        """These, and all that connections lead to them from."""
        found, seen = list(sides), set(sides)
        for side in found:
            new = [each for each in self._senders.get(side, ()) if each not in seen]
            seen.update(new)
            found += new
        return found

    def classes(self, sides: list[Side]) -> set[str | None]:
        return {each for side in self.upstream(sides) for each in self._sent.get(side, ())}

    def is_in_vain(self, sides: list[Side], failure_class: str) -> bool:
        return self.classes(sides).isdisjoint((failure_class, None))
