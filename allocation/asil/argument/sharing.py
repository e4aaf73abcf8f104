"""What two components have in common in the model: where a dependent failure analysis starts."""

import enum
import functools
from collections.abc import Iterable
from dataclasses import dataclass

from ....metamodel.diagnostics import abridged
from ....metamodel.instances import Architecture, Instance
from ....metamodel.safety import Port
from ....metamodel.wiring import PortSide
from ..problem.structural_rules import hardware_of

_Source = Instance | Port
"""A component, or a port by which the system's environment feeds it."""


class CouplingClass(enum.StrEnum):
    """The usual headings of a dependent failure analysis."""

    RESOURCE = "shared resource"
    INPUT = "shared input"
    ENVIRONMENT = "environment"
    SYSTEMATIC = "systematic coupling"
    TYPE = "identical type"
    COMMUNICATION = "communication"
    INTERFACE = "unintended interface"


@dataclass(frozen=True)
class CouplingFactors:
    """What could make two components fail together."""

    inputs: tuple[str, ...] = ()
    """The nearest components that feed both, with signals or as a supply."""
    connections: tuple[str, ...] = ()
    """Words for each of the two that feeds the other, unless only through what feeds both."""
    hardware: tuple[str, ...] = ()
    designs: tuple[str, ...] = ()
    """The types that both are instances of, or have parts of."""
    component: tuple[str, ...] = ()
    """The component that both lie in, if that is not the whole system."""

    def by_kind(self) -> dict[str, tuple[str, ...]]:
        """The factors that are present, under the headings of the worksheet."""
        kinds = {
            "design": self.designs,
            "hardware": self.hardware,
            "within": self.component,
            "connection": self.connections,
            "inputs and supplies": self.inputs,
        }
        return {kind: names for kind, names in kinds.items() if names}

    def by_class(self) -> dict[CouplingClass, tuple[str, ...]]:
        """The factors by coupling class, for the classes that the model can fill in for a pair."""
        return {
            CouplingClass.RESOURCE: self.hardware,
            CouplingClass.INPUT: self.inputs,
            CouplingClass.TYPE: self.designs,
            CouplingClass.COMMUNICATION: self.connections,
            CouplingClass.INTERFACE: tuple(f"within {each}" for each in self.component),
        }

    def __str__(self) -> str:
        return "; ".join(f"{kind}: {abridged(names, 8)}" for kind, names in self.by_kind().items())


class Sharing:
    """Finds the coupling factors of pairs of components."""

    def __init__(self, architecture: Architecture) -> None:
        self._architecture = architecture
        self.feeders = functools.cache(self._direct_feeders)

    def between(self, first: Instance, second: Instance) -> CouplingFactors:
        around = next(each for each in first.with_ancestors() if _lies_in(second, each))
        within = (around.name,) if around.parent and first is not second else ()
        if around in (first, second):
            return CouplingFactors(component=within)
        upstream = [self._upstream(first, second), self._upstream(second, first)]
        common = upstream[0] & upstream[1]
        fed_by_one = {first, second} | (upstream[0] ^ upstream[1])
        nearest = {each for fed in fed_by_one for each in self.feeders(fed)} & common
        connections = (
            f"{sender.name} feeds {receiver.name}"
            for sender, receiver, ways in (
                (second, first, upstream[0]),
                (first, second, upstream[1]),
            )
            if any(
                _lies_in(each, sender)
                for fed in {receiver, *ways - common}
                for each in self.feeders(fed)
            )
        )
        return CouplingFactors(
            inputs=_names(nearest),
            connections=tuple(connections),
            hardware=_names(self._hardware(first) & self._hardware(second)),
            designs=tuple(sorted(_designs(first) & _designs(second))),
            component=within,
        )

    def _hardware(self, whole: Instance) -> set[Instance]:
        """The hardware that a component and its parts run on, and they themselves, which may be hosts."""
        parts = whole.with_parts()
        return {*parts, *(host for each in parts for host in hardware_of(each, self._architecture))}

    def _upstream(self, fed: Instance, other: Instance) -> set[_Source]:
        """All that feeds a component, directly or not, without passing through the other."""
        found: set[_Source] = set()
        pending: list[_Source] = [fed]
        while pending:
            for each in self.feeders(pending.pop()) - found:
                if not _lies_in(each, fed) and not _lies_in(each, other):
                    found.add(each)
                    pending.append(each)
        return found

    def _direct_feeders(self, fed: _Source) -> set[_Source]:
        """The sources that feed a component directly, following connections through subsystems."""
        if isinstance(fed, Port):
            return set()
        feeders: set[_Source] = set()
        wiring = self._architecture.wiring
        pending = [PortSide(port, outgoing=False) for port in fed.ports.values()]
        seen = set(pending)
        while pending:
            for side in wiring.senders(pending.pop()):
                owner, port = self._architecture.owner_of(side), side.port
                if side in seen or _lies_in(owner, fed):
                    continue
                seen.add(side)
                has_logic = any(
                    each.port is port for each in owner.implementation.output_deviations
                )
                if has_logic or not (owner.children and wiring.senders(side)):
                    feeders.add(port if _lies_in(fed, owner) else owner)
                if owner.children:
                    pending.append(side)
        return feeders


def _lies_in(part: _Source, whole: Instance) -> bool:
    return isinstance(part, Instance) and part.path[: len(whole.path)] == whole.path


def _designs(whole: Instance) -> set[str]:
    return {each.component.design for each in whole.with_parts()} - {""}


def _names(sources: Iterable[_Source]) -> tuple[str, ...]:
    return tuple(sorted(each.name for each in sources))
