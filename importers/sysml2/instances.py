"""Instantiate SysML v2 usages, working out inheritance, redefinition and variation.

In SysML v2 any usage may refine its definition, or be another name for a part elsewhere, and a
reference resolves to a feature that all instances share. So only an instance can say what it has.
"""

import functools
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator

from ...metamodel.safety import Direction
from .elements import Chain, SysmlElement

_PARTS = {"PartUsage", "PartDefinition"}
_OPPOSITE = {"in": "out", "out": "in", "inout": "inout"}

Chooser = Callable[["Feature", SysmlElement], SysmlElement | None]
"""Gives the variant that is chosen for a variation in one place, if any is."""


class Feature:
    """An instance of a part, port, connector or other usage. Its members are made on first use."""

    def __init__(
        self, usages: list[SysmlElement], parent: "Feature | None", choose: Chooser
    ) -> None:
        self.usages, self.parent, self._choose = usages, parent, choose
        """The usage that declares this feature, followed by those that it redefines."""
        self.name = next((each.name for each in usages if each.name), "")
        self.location = usages[0].location
        self.depth: int = parent.depth + 1 if parent else 0
        self.lineage = list(dict.fromkeys(each for one in usages for each in one.lineage))
        self.refers_to = next((each.refers_to for each in usages if each.refers_to), [])
        self.chosen: list[SysmlElement] = []
        self.undecided: list[SysmlElement] = []
        """Its variations for which neither the model nor the overlay chooses."""
        self._settle_variations()
        kinds = {each.kind for each in self.lineage}
        self.is_connector = self.has("connector")
        self.is_port = "PortUsage" in kinds or any(each.direction for each in usages)
        is_other = self.is_connector or self.is_port or self.has("behaviour")
        self.is_part = not is_other and not kinds.isdisjoint(_PARTS)
        self.is_structure = self.is_part or self.is_port or self.is_connector
        self.is_allocation = "AllocationUsage" in kinds
        self.is_flow = not kinds.isdisjoint(("FlowUsage", "SuccessionFlowUsage"))
        self.is_composite = any("composite" in each.flags or each.is_packaged for each in usages)
        is_reference = self.is_part or (usages[0].kind == "ReferenceUsage" and not is_other)
        self.is_alias = bool(self.refers_to) and is_reference
        """Whether it is another name for what it refers to."""

    def _settle_variations(self) -> None:
        named = [each[-1] for each in self.refers_to if each[-1] and "variant" in each[-1].flags]
        if len(named) == len(self.refers_to) == 1:
            self.refers_to = []
            self._take(named[0])
        for each in self.lineage:
            variants = [one for one in each.members if "variant" in one.flags]
            if variants and each.kind != "EnumerationDefinition":
                if any(one in self.lineage for one in variants):
                    continue
                if variant := self._choose(self, each):
                    self.chosen.append(variant)
                    self._take(variant)
                else:
                    self.undecided.append(each)

    def _take(self, variant: SysmlElement) -> None:
        """Adopt a variant: as a copy if it names a usage in a package, and else as an alias of its usage."""
        self.lineage += [each for each in variant.lineage if each not in self.lineage]
        shared = [each for each in variant.refers_to if not (each[0] and each[0].is_packaged)]
        self.refers_to = self.refers_to or shared

    def has(self, flag: str) -> bool:
        return any(flag in each.flags for each in self.lineage)

    @property
    def ancestors(self) -> list["Feature"]:
        """Itself and those around it, innermost first."""
        found = [self]
        while found[-1].parent:
            found.append(found[-1].parent)
        return found

    @property
    def dotted(self) -> str:
        return ".".join(each.name or "unnamed" for each in reversed(self.ancestors[:-1]))

    @property
    def is_endless(self) -> bool:
        """Whether it lies within another instance of itself."""
        return any(each.usages == self.usages for each in self.ancestors[1:])

    @property
    def ends(self) -> list["Feature"]:
        """The ends of a connector, in the order in which they were first declared."""

        def position(end: Feature) -> int:
            oldest = end.usages[-1]
            return oldest.owner.members.index(oldest) if oldest.owner else 0

        return sorted((each for each in self.members if each.has("end")), key=position)

    @functools.cached_property
    def members(self) -> list["Feature"]:
        """The nested features. Each absorbs the usages that it redefines, and inherited ones of its name."""
        usages = [
            member
            for each in self.lineage
            for member in each.members
            if member.kind.endswith(("Usage", "FlowEnd")) and "variant" not in member.flags
        ]
        redefined = {
            old for each in usages for old in each.replaced[1:] if each not in old.replaced
        }
        groups: dict[object, list[SysmlElement]] = defaultdict(list)
        for each in usages:
            if each not in redefined:
                is_twin = any(one.owner is each.owner for one in groups.get(each.name, ())[:1])
                groups[each.name if each.name and not is_twin else each] += each.replaced
        return [Feature(list(dict.fromkeys(each)), self, self._choose) for each in groups.values()]

    @functools.cached_property
    def _members_by_usage(self) -> dict[SysmlElement, list["Feature"]]:
        found = defaultdict(list)
        for member in self.members:
            for each in member.lineage:
                found[each].append(member)
        return found

    def members_for(self, usage: SysmlElement) -> list["Feature"]:
        """The members that a reference to a usage means: it, and those that redefine or subset it."""
        for each in usage.replaced:
            if found := self._members_by_usage.get(each):
                return found
        return []

    @property
    def is_stand_in(self) -> bool:
        """Whether it is only a name for the siblings that subset it, and no instance beside them."""
        first = self.usages[0]
        is_hollow = "abstract" in first.flags or not self.is_composite
        is_subset = self.parent and len(self.parent.members_for(first)) > 1
        return bool(is_hollow and is_subset and (self.is_part or self.is_connector))

    @property
    def direction(self) -> Direction | None:
        """The direction of a port, if it, all its features and what is sent or accepted there agree."""
        found = set(_directions(self.lineage, self.usages))
        found.update(each for each in ("in", "out") if found and self.has(each))
        return Direction[found.pop().upper()] if len(found) == 1 else None


def _directions(lineage: list[SysmlElement], usages: list[SysmlElement]) -> Iterator[str]:
    """Yield the directions of a port and of its nested features.

    A port with a direction of its own is not one-way if its features point the other way.
    """
    if own := next((each.direction for each in usages if each.direction), None):
        yield own
    if not any(each.kind == "PortUsage" for each in lineage):
        return
    starts: Iterable[SysmlElement] = (
        *usages,
        *(each for each in lineage if "variant" in each.flags),
    )
    pending = [(each, False) for each in starts]
    for element, is_swapped in pending:
        following = [
            (each, is_swapped != (each in element.conjugates)) for each in element.generals
        ]
        for member in element.members:
            if member.direction:
                yield _OPPOSITE[member.direction] if is_swapped else member.direction
            elif member.kind == "PortUsage":
                following.append((member, is_swapped))
                if not own and not any(each.members for each in member.lineage):
                    yield "inout"  # A nested port that says nothing.
        if element.lacks_general and not own:
            yield "inout"
        pending += (each for each in following if each not in pending)


def chains_of(end: Feature) -> list[Chain]:
    """What an end of a connector names. A flow keeps its last step in a feature of the end."""
    if end.usages[0].kind != "FlowEnd":
        return end.refers_to
    last = tuple(each.redefines[0] if each.redefines else None for each in end.usages[0].members)
    return [chain + last[:1] for chain in end.refers_to or [()]]
