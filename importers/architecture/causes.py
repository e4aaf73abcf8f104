"""List a component's worst-case causes of failure, without those that it is said to tolerate."""

import functools
from collections.abc import Collection, Hashable, Iterable, Mapping
from dataclasses import dataclass, field

from ...metamodel.diagnostics import Location
from ...metamodel.expressions import (
    Deviation,
    Event,
    Expression,
    FromAllocation,
    Operation,
    Operator,
    all_of,
    any_of,
    leaves,
)
from ...metamodel.instances import is_condition
from ...metamodel.naming import UniqueNames
from ...metamodel.paths import all_components
from ...metamodel.safety import Component, Gate, Implementation, Port, Refinement, SafetyModel
from .flow import ClassFlow

Enclosures = dict[Component, tuple[Component, ...]]
"""By guest, the hosts that only enclose its real ones. Their other parts do not fail the guest."""


@dataclass(frozen=True)
class RedundantInputs:
    """A group of redundant inputs, of which only `needs` must work."""

    ports: tuple[str, ...]
    needs: int
    classes: tuple[str, ...]
    """The failure classes that the redundancy tolerates. If empty, it tolerates all."""
    location: Location

    def covers(self, cause: Expression) -> bool:
        return (
            isinstance(cause, Deviation)
            and cause.port in self.ports
            and (not self.classes or cause.failure_class in self.classes)
        )

    def vote(self, causes: Iterable[Expression]) -> Expression:
        """The condition that too many of the inputs fail."""
        covered = [each for each in causes if isinstance(each, Deviation) and self.covers(each)]
        failed = [any_of(each for each in covered if each.port == port) for port in self.ports]
        if self.needs == 1:
            return all_of(failed)
        return Operation(Operator.ATLEAST, tuple(failed), len(failed) - self.needs + 1)


@dataclass(frozen=True)
class IgnoredInput:
    """An input, or one class of failure at it, that does no harm."""

    port: str
    failure_class: str | None
    outputs: tuple[str, ...]
    """The outputs that the input cannot affect. If empty, it affects no part of the component."""

    def covers(self, cause: Expression, output: str | None) -> bool:
        return (
            isinstance(cause, Deviation)
            and cause.port == self.port
            and self.failure_class in (None, cause.failure_class)
            and (not self.outputs or output in self.outputs)
        )


@dataclass
class Tolerance:
    """A component's redundant and ignored inputs, which narrow its worst-case logic."""

    redundant: list[RedundantInputs] = field(default_factory=list)
    ignored: list[IgnoredInput] = field(default_factory=list)


class Causes:
    """Lists the causes of failure of components. Those of a part or host are gathered in a gate."""

    def __init__(
        self,
        model: SafetyModel,
        flow: ClassFlow,
        tolerances: Mapping[Implementation, Tolerance],
        enclosures: Enclosures,
    ) -> None:
        self._flow, self._tolerances, self._enclosures = flow, tolerances, enclosures
        self.unwired = functools.cache(_unwired_ports)
        self.implementations = [
            each for _, component in all_components(model) for each in component.implementations
        ]
        events = (each for one in self.implementations for each in (*one.failure_modes, *one.gates))
        self._names = UniqueNames(*(each.name for each in events))
        self._any_failure = self._names.take("AnyFailure")
        self._of_hosts: dict[Hashable, str] = {}
        self._without_parts: set[tuple[Component, str]] = set()
        self._gates: dict[tuple[Component, str], Collection[Expression]] = {}
        """The gates that logic refers to and `add_gates` creates, each with the causes that it omits."""

    def of(
        self,
        implementation: Implementation,
        output: str | None = None,
        named: Collection[Expression] = (),
    ) -> list[Expression]:
        """An implementation's causes of failure, except those in `named`.

        They are its failure modes, the failures at its inputs, and the failures of its hosts.
        """
        component = implementation.eContainer()
        modes = [each.name for each in implementation.failure_modes if not is_condition(each)]
        is_whole = not has_parts(implementation)
        inputs = component.ports if is_whole else self.unwired(implementation)
        everything = self._flow.worst_case([*modes, *inputs])
        causes = [each for each in everything if each not in named]
        if tolerance := self._tolerances.get(implementation):
            for ignored in tolerance.ignored:
                causes = [each for each in causes if not ignored.covers(each, output)]
            groups = [each for each in tolerance.redundant if any(map(each.covers, causes))]
            causes = [each for each in causes if not any(group.covers(each) for group in groups)]
            causes += (group.vote(everything) for group in groups)
        if hosts := hosts_of(component) if is_whole else tuple(component.allocated_to):
            guest = next(each for each in with_ancestors(component) if each.allocated_to)
            causes.append(self._from_hosts(hosts, self._enclosures.get(guest, ()), named))
        return causes

    def of_part(self, part: Component, path: tuple[str, ...]) -> Expression:
        """An operand for any failure in or reaching a part, as seen from logic that finds it by `path`."""
        self._gates.setdefault((part, self._any_failure), ())
        return Event(self._any_failure, path)

    def add_gates(self) -> None:
        """Create the gates referred to so far. All failure classes must have been propagated by now."""
        done = 0
        while pending := list(self._gates.items())[done:]:
            done += len(pending)
            for (component, name), left_out in pending:
                for each in component.implementations:
                    with_parts = has_parts(each) and (component, name) not in self._without_parts
                    parts = each.components if with_parts else ()
                    causes = [cause for cause in self.of(each) if cause not in left_out]
                    causes += (self.of_part(part, (part.name,)) for part in parts)
                    each.gates.append(Gate(name=name, logic=any_of(causes), source=each.location))

    def _from_hosts(
        self,
        hosts: tuple[Component, ...],
        enclosures: tuple[Component, ...],
        named: Collection[Expression],
    ) -> Expression:
        """An operand for a failure of any of the hosts.

        Each set of hosts gets its own gate name, since FromAllocation also looks among the guests.
        """
        left_out = frozenset(
            each.operand
            for each in named
            if isinstance(each, FromAllocation) and isinstance(each.operand, Event)
        )
        if (key := (hosts, enclosures, left_out)) not in self._of_hosts:
            self._of_hosts[key] = name = self._names.take(f"{hosts[0].name}_fails")
            self._gates |= {(host, name): left_out for host in hosts}
            self._without_parts.update((each, name) for each in enclosures)
        return FromAllocation(Event(self._of_hosts[key]))


def _unwired_ports(composite: Implementation) -> list[Port]:
    """The ports of a composite that no connection inside it leads to or from."""
    wired = {port for each in composite.connections for port in (each.sender, each.receiver)}
    return [each for each in composite.eContainer().ports if each not in wired]


def has_parts(implementation: Implementation) -> bool:
    """Whether an implementation's behaviour comes from its parts rather than from its own logic."""
    return bool(implementation.components) and implementation.refinement is not Refinement.OWN_LOGIC


def with_ancestors(component: Component) -> list[Component]:
    found = [component]
    while isinstance(around := found[-1].eContainer(), Implementation):
        found.append(around.eContainer())
    return found


def hosts_of(component: Component) -> tuple[Component, ...]:
    """The hosts of a component, or else those of the nearest enclosing component that has any."""
    return tuple(next(filter(None, (each.allocated_to for each in with_ancestors(component))), ()))


def operands_of_outputs(implementation: Implementation) -> set[Expression]:
    """The operands in the stated logic of an implementation's outputs, also through its own gates."""
    gates = {Event(each.name): each.logic for each in implementation.gates}
    pending = [each.logic for each in implementation.output_deviations if each.logic]
    found: set[Expression] = set()
    for logic in pending:
        new = set(leaves(logic)) - found
        found |= new
        pending += (gates[each] for each in new if isinstance(each, Event) and each in gates)
    return found
