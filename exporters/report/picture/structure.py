"""The parts of an architecture, and the connections and hosts that join them."""

import functools
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from ....analysis.synthesis.reach import Reach
from ....metamodel.instances import Architecture, Instance
from ....metamodel.safety import Refinement
from ....metamodel.wiring import PortSide


class PartLink(NamedTuple):
    """A way from one part to another: a chain of connections, or from a host to its guest."""

    sender: Instance
    receiver: Instance
    is_hosting: bool
    words: str
    hazards: int
    """A bit for each hazard that failures reach along it."""


class PartGraph:
    """The links between the parts of an architecture.

    The ports of a composite only pass failures on, so links run from part to part through them.
    """

    def __init__(self, architecture: Architecture) -> None:
        self.architecture = architecture
        self.guests: dict[Instance, list[Instance]] = defaultdict(list)
        for part in architecture.instances.values():
            for host in self.hosts(part):
                self.guests[host].append(part)

    @functools.cached_property
    def reach(self) -> Reach:
        return Reach(self.architecture)

    def links(self, part: Instance) -> Iterator[PartLink]:
        """The links that start or finish at a part."""
        wiring = self.architecture.wiring
        for port in part.ports.values():
            for side in (PortSide(port, outgoing=True), PortSide(port, outgoing=False)):
                if side.outgoing and self._is_end(side):
                    finishes = filter(self._is_finish, wiring.downstream(side)[1:])
                    yield from (self._connection(side, each) for each in finishes)
                elif self._is_finish(side):
                    starts = (each for each in wiring.upstream(side)[1:] if each.outgoing)
                    yield from (
                        self._connection(each, side) for each in filter(self._is_end, starts)
                    )
        for host in self.hosts(part):
            hazards = self.reach.of_hosting(host, part)
            yield PartLink(host, part, True, f"{part.name} runs on {host.name}", hazards)

    def hosts(self, part: Instance) -> list[Instance]:
        """The hosts that a part itself names. Its parts run on them too, unless they name their own."""
        instances = self.architecture.instances
        return [instances[each] for each in part.component.allocated_to if each in instances]

    def _is_finish(self, side: PortSide) -> bool:
        return not side.outgoing and self._is_end(side)

    def _is_end(self, side: PortSide) -> bool:
        owner = self.architecture.owner_of(side)
        if not owner.children:
            return True
        if not has_box(owner):
            return False
        deviations = owner.implementation.output_deviations
        return not side.outgoing or any(each.port is side.port for each in deviations)

    def _connection(self, start: PortSide, finish: PortSide) -> PartLink:
        owner, name = self.architecture.owner_of, self.architecture.name_of
        hazards = self.reach.of_connection(start, finish)
        return PartLink(
            owner(start), owner(finish), False, f"{name(start)} → {name(finish)}", hazards
        )


def has_box(part: Instance) -> bool:
    """Whether a part is drawn with a box of its own.

    A composite is a frame, and has a box in it only for failures or logic of its own.
    """
    implementation = part.implementation
    has_logic = implementation.refinement is not Refinement.SUBSYSTEM and any(
        each.logic is not None for each in implementation.output_deviations
    )
    return not part.children or bool(part.failure_modes) or has_logic
