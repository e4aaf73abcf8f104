"""What the operands of failure logic name in an architecture."""

from typing import NamedTuple

from .diagnostics import InputError, suggestion
from .expression_syntax import format_operand
from .expressions import Deviation, Event, Expression, FromAllocation
from .instances import Architecture, Instance
from .safety import FailureMode, Gate, Port, Refinement


class Referent(NamedTuple):
    """A basic event, a gate or a port of a component, as an operand names it."""

    owner: Instance
    member: FailureMode | Gate | Port
    failure_class: str = ""
    """The failure class of a deviation, where the member is a port."""


def referents(operand: Expression, scope: Instance, architecture: Architecture) -> list[Referent]:
    """What an operand names in the logic of `scope`. It is an error if there is no such thing.

    A constant names nothing. `FromAllocation` names something in each component that it reaches,
    and so nothing in one that is not allocated.
    """
    if isinstance(operand, FromAllocation):
        return _across_allocation(operand.operand, scope, architecture)
    return [referent(operand, scope)] if isinstance(operand, Event | Deviation) else []


def referent(operand: Event | Deviation, scope: Instance) -> Referent:
    """What an event or deviation names, within the component `scope` and its parts."""
    owner = scope
    for name in operand.path:
        if name not in owner.children:
            raise _unknown("component", name, owner, operand, list(owner.children))
        owner = owner.children[name]
    if isinstance(operand, Event):
        if operand.name not in owner.events:
            raise _unknown("failure mode", operand.name, owner, operand, list(owner.events))
        return Referent(owner, owner.events[operand.name])
    if operand.port not in owner.ports:
        raise _unknown("port", operand.port, owner, operand, list(owner.ports))
    return Referent(owner, owner.ports[operand.port], operand.failure_class)


def _across_allocation(
    operand: Event | Deviation, scope: Instance, architecture: Architecture
) -> list[Referent]:
    """What a `FromAllocation` operand names, both in the hardware and in what runs on `scope`.

    What a component exports is a gate, whose name may read like a deviation.
    """
    name = operand.name if isinstance(operand, Event) else f"{operand.failure_class}-{operand.port}"

    def exported_by(owner: Instance) -> list[Referent]:
        gate = None if operand.path else owner.events.get(name)
        return [Referent(owner, gate)] if isinstance(gate, Gate) else []

    from_guests = [each for guest in architecture.guests(scope) for each in exported_by(guest)]
    found = list(from_guests)
    for component in scope.hosts():
        if (host := architecture.instances.get(component)) is None:
            raise InputError(f"its hardware '{component.name}' takes no part in the analysis")
        found += (exported := exported_by(host))
        try:
            found.append(referent(operand, host))
        except InputError:
            if not (exported or from_guests):
                raise
    return list(dict.fromkeys(found))


def _unknown(
    kind: str, name: str, scope: Instance, operand: Expression, known: list[str]
) -> InputError:
    hint = suggestion(name, known)
    if scope.implementation.refinement is Refinement.OWN_LOGIC and kind == "component":
        hint = f"'{scope.name}' is not refined, so its subsystem takes no part."
    elif " " in name:
        hint = f"Is an operator missing? {hint}"
    return InputError(
        f"'{scope.name}' has no {kind} '{name}' (in {format_operand(operand)})", hint=hint
    )
