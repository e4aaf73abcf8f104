"""The members of a type, with those that it inherits, under names that tell them apart."""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Container, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from ...documents.description import (
    Described,
    DescribedConnector,
    DescribedPart,
    DescribedPort,
    DescribedType,
)
from ...metamodel.codes import Code
from ...metamodel.naming import UniqueNames
from ...metamodel.notices import NoticeLog
from ...metamodel.safety import Direction

D = TypeVar("D", bound=Described)


@dataclass
class Member(Generic[D]):
    """A part or port as the instances of a type get it."""

    name: str
    elements: list[D]
    """The described elements behind it: its own first, then those it redefines or is merged with."""
    is_merged: bool = False
    """Whether it is an input and an output of one name."""


class Members:
    """The parts, ports and connectors of a type, inherited ones included.

    A member that another redefines is folded into that one.
    """

    def __init__(self, owner: DescribedType, log: NoticeLog) -> None:
        self.lineage = owner.lineage
        parts = _in_force([part for each in self.lineage for part in each.parts])
        ports = _in_force([port for each in self.lineage for port in each.ports])
        connectors = _in_force([link for each in self.lineage for link in each.connectors])
        in_force: list[Member[Any]] = [*parts, *ports, *connectors]
        for each in (*self.lineage, *(one.elements[0] for one in in_force)):
            note_caveats(each, log)
        self.elements = [*self.lineage, *(each for one in in_force for each in one.elements)]
        """The type and its bases, with all their members."""
        self.parts = with_stable_names(parts, (), log)
        self.ports = with_stable_names(_merged(ports), (), log)
        self.connectors: list[DescribedConnector] = [each.elements[0] for each in connectors]


def note_caveats(element: Described, log: NoticeLog) -> None:
    for code, lead in element.caveats:
        log.add(code, lead, element.name or element.id, element.location)


def type_of(part: Member[DescribedPart]) -> DescribedType | None:
    return next((each.type for each in part.elements if each.type), None)


def direction_of(port: Member[DescribedPort]) -> Direction | None:
    if port.is_merged:
        return Direction.INOUT
    return next((each.direction for each in port.elements if each.direction is not None), None)


def with_stable_names(
    members: Sequence[Member[D]], taken: Container[str], log: NoticeLog
) -> list[Member[D]]:
    """Give unnamed members, and all that share a name, a unique name with a suffix from their id.

    A running number would pass to another member when one is added.
    """
    uses, named = Counter(each.name for each in members), []
    unique = UniqueNames(*(name for name, count in uses.items() if count == 1))
    for member in members:
        if not member.name or uses[member.name] > 1 or member.name in taken:
            element = member.elements[0]
            kind = getattr(element, "type", None)
            stem = member.name or (kind and kind.name) or "unnamed"
            member = Member(unique.take(f"{stem}_{short_id(element)}"), member.elements)
            lead = "elements with no name, or with the same name as a sibling, are named after their ids"
            log.add(Code.NAME_CHANGED, lead, member.name, element.location)
        named.append(member)
    return named


def short_id(element: Described) -> str:
    return hashlib.sha256(element.id.encode()).hexdigest()[:4]


def _in_force(elements: list[D]) -> list[Member[D]]:
    """Group each element with those that it redefines. In a cycle of redefinitions, the first stays."""
    by_id = {each.id: each for each in elements}
    redefined = {old for each in elements for old in each.redefines}
    members, covered = [], set()
    for element in sorted(elements, key=lambda each: each.id in redefined):
        if element not in covered:
            chain = [element]
            for each in chain:
                earlier = filter(None, map(by_id.get, each.redefines))
                chain += (old for old in earlier if old not in chain)
            covered.update(chain)
            members.append(Member(next((each.name for each in chain if each.name), ""), chain))
    return members


def _merged(ports: list[Member[DescribedPort]]) -> list[Member[DescribedPort]]:
    """Merge each input and output of the same name into one two-way port."""
    namesakes = defaultdict(list)
    for port in ports:
        namesakes[port.name].append(port)
    merged = []
    for name, alike in namesakes.items():
        if name and {Direction.IN, Direction.OUT} <= set(map(direction_of, alike)):
            elements = [each for port in alike for each in port.elements]
            alike = [Member(name, elements, is_merged=True)]
        merged += alike
    return merged
