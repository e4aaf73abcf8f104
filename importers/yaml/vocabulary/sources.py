"""Find the deviations that logic refers to but that nothing sends.

The reader refuses each of them unless it is declared `open`, and the writer declares them.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from ....metamodel.expressions import Deviation, Event, leaves
from ....metamodel.instances import current_implementation
from ....metamodel.paths import all_components
from ....metamodel.safety import (
    Component,
    Gate,
    Hazard,
    Implementation,
    OutputDeviation,
    Refinement,
    SafetyModel,
)
from ....metamodel.wiring import PortSide, Wiring


class Wait(NamedTuple):
    """An operand of the logic of `owner`, which is read from within `scope`."""

    operand: Event | Deviation
    owner: Hazard | Gate | OutputDeviation
    scope: Implementation


def event_names(implementation: Implementation) -> set[str]:
    """The names of an implementation's failure modes and gates, which its logic can use with no path."""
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
        self._wiring = Wiring.of_all_alternatives(model)
        self._sent: dict[PortSide, set[str | None]] = defaultdict(set)
        self._parts: dict[Implementation, dict[str, Component]] = {}
        for _, component in all_components(model):
            for each in component.implementations:
                self._add(each)

    def _add(self, implementation: Implementation) -> None:
        self._parts[implementation] = {part.name: part for part in implementation.components}
        for output in implementation.output_deviations:
            if output.logic is not None:
                self._sent[PortSide(output.port, outgoing=True)].add(output.failure_class)

    def reached(self, scope: Implementation, path: tuple[str, ...]) -> list[Implementation]:
        """The implementations of the component that a path leads to."""
        found = [scope]
        for name in path:
            parts = filter(None, [self._parts[each].get(name) for each in found])
            found = [each for part in parts for each in part.implementations]
        return found

    def sides(self, scope: Implementation, operand: Deviation, of_hazard: bool) -> list[PortSide]:
        """The port sides that a deviation refers to: outgoing if seen from outside, except at an input."""
        owners = dict.fromkeys(each.eContainer() for each in self.reached(scope, operand.path))
        is_outside = of_hazard or bool(operand.path)
        return [
            PortSide.seen_from_outside(port) if is_outside else PortSide(port, outgoing=False)
            for owner in owners
            for port in owner.ports
            if port.name == operand.port
        ]

    def open(self, side: PortSide, failure_class: str | None) -> None:
        """Count a failure class as sent from a port side, or every class if it is None."""
        self._sent[side].add(failure_class)

    def upstream(self, sides: list[PortSide]) -> list[PortSide]:
        """These port sides, and all that are upstream of them."""
        return self._wiring.upstream(*sides)

    def classes(self, sides: list[PortSide]) -> set[str | None]:
        return {each for side in self.upstream(sides) for each in self._sent.get(side, ())}

    def is_in_vain(self, sides: list[PortSide], failure_class: str) -> bool:
        return self.classes(sides).isdisjoint((failure_class, None))
