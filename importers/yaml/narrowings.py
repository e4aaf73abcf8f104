"""Read the statements that make a model more favourable than the worst case, and record each."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from ...metamodel.diagnostics import InputError, Location, suggestion
from ...metamodel.expression_syntax import read_operand
from ...metamodel.expressions import Deviation
from ...metamodel.safety import Component, Direction, Implementation, Narrowing, NarrowingKind
from ..architecture.causes import IgnoredInput, RedundantInputs, Tolerance, has_parts
from .mistakes import Mistakes
from .templates import Types
from .vocabulary.shapes import Fields, Placed


def record(
    component: Component,
    kind: NarrowingKind,
    subjects: Iterable[str],
    location: Location,
    reason: str = "",
) -> None:
    """Record a narrowing on a component, only once even if several alternatives state it."""
    new = (kind, list(subjects), reason)
    if all((each.kind, list(each.subjects), each.reason) != new for each in component.narrowings):
        component.narrowings.append(
            Narrowing(kind=kind, subjects=new[1], reason=reason, source=location)
        )


def design_of_type(fields: Fields, written: Mapping[str, Fields], types: Types) -> str:
    """The design that a component would share with others if nobody had stated one."""
    chain: list[Placed] = []
    wanted = fields.get("type")
    while wanted and wanted.text in written and wanted not in chain:
        chain.append(wanted)
        wanted = written[wanted.text].get("type")
    if not chain:
        return ""
    outermost = Fields(fields.location)
    outermost["type"] = chain[-1]
    return str(types.applied(outermost).get("design", ""))


def read_tolerance(implementation: Implementation, fields: Fields, mistakes: Mistakes) -> Tolerance:
    """Read the keys `redundant` and `ignores`, once the component has all its ports."""
    component, tolerance = implementation.eContainer(), Tolerance()
    for group in fields.get("redundant", ()):
        with mistakes.at(group.location):
            if group.is_whole:
                tolerance.redundant.append(_redundant(group, implementation))
    for key, each in fields.get("ignores", {}).items():
        with mistakes.at(each.location):
            if each.is_whole:
                tolerance.ignored.append(_ignored(key, each, implementation))
                spared = ", ".join(tolerance.ignored[-1].outputs)
                reason = f"{each['reason']} (only for {spared})" if spared else each["reason"]
                record(component, NarrowingKind.IGNORES, [key], each.location, reason)
    for inputs in tolerance.redundant:
        with mistakes.at(inputs.location):
            _refuse_ignored_cover(inputs, tolerance.ignored)
    return tolerance


def _refuse_ignored_cover(group: RedundantInputs, ignored: list[IgnoredInput]) -> None:
    """Reject an input that is both redundant and ignored, unless its whole group is ignored alike.

    What is ignored at all inputs of a group needs no redundancy, and so is no contradiction.
    """
    for each in ignored:
        is_tolerated = not group.classes or each.failure_class in (None, *group.classes)
        is_alike = all(replace(each, port=port) in ignored for port in group.ports)
        if each.port in group.ports and is_tolerated and not is_alike:
            raise InputError(
                f"the input '{each.port}' is both redundant and ignored, but an ignored input cannot back up another",
                hint="Take it out of one of the two, or narrow `redundant` with `classes`.",
            )


def _redundant(group: Fields, implementation: Implementation) -> RedundantInputs:
    component, needs = implementation.eContainer(), group.get("needs", 1)
    names = tuple(_input(each.text, implementation) for each in group["inputs"])
    if len(set(names)) < max(len(names), 2):
        raise InputError("redundancy takes two or more different inputs")
    if not 0 < needs < len(names):
        raise InputError(f"'needs' counts the inputs that must work, from 1 to {len(names) - 1}")
    classes, spare = tuple(each.text for each in group.get("classes", ())), len(names) - needs
    which = "one of the inputs" if spare == 1 else f"up to {spare} of the inputs"
    reason = (
        f"{' or '.join(classes)} at {which} is tolerated"
        if classes
        else f"Any failure of {which} is tolerated, a wrong value too"
    )
    record(component, NarrowingKind.REDUNDANT, names, group.location, reason)
    return RedundantInputs(names, needs, classes, group.location)


def _ignored(key: str, fields: Fields, implementation: Implementation) -> IgnoredInput:
    component, name, failure_class = implementation.eContainer(), key, None
    if not fields["reason"].strip():
        raise InputError(f"'{key}' is ignored with no reason", hint="Say why it does no harm.")
    if "-" in key and all(port.name != key for port in component.ports):
        operand = read_operand(key)
        if isinstance(operand, Deviation) and not operand.path:
            name, failure_class = operand.port, operand.failure_class
    outputs = (_port(each.text, component, Direction.IN) for each in fields.get("outputs", ()))
    return IgnoredInput(_input(name, implementation), failure_class, tuple(outputs))


def _input(name: str, implementation: Implementation) -> str:
    component = implementation.eContainer()
    takers = [
        f"{link.receiver.eContainer().name}.{link.receiver.name}"
        for link in (implementation.connections if has_parts(implementation) else ())
        if link.sender.eContainer() is component and link.sender.name == name
    ]
    if takers:
        raise InputError(
            f"'{component.name}' passes the input '{name}' on to its parts",
            hint=f"State this for the part that uses it, such as {takers[0]}.",
        )
    return _port(name, component, Direction.OUT)


def _port(name: str, component: Component, unfit: Direction) -> str:
    known = [each.name for each in component.ports if each.direction is not unfit]
    if name not in known:
        noun = "input" if unfit is Direction.OUT else "output"
        raise InputError(f"'{component.name}' has no {noun} '{name}'", hint=suggestion(name, known))
    return name
