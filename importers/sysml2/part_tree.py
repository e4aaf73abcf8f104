"""The parts under one root, and the instances that a reference from among them leads to."""

from collections import defaultdict
from collections.abc import Sequence

from ...files.xml import MOST_NESTING
from ...metamodel.diagnostics import InputError
from .elements import Chain, SysmlElement
from .instances import Chooser, Feature, chains_of

MOST_PARTS = 100_000

Found = list[Feature | None]
"""The features that a reference resolves to, with None for one that cannot be found."""


class PartTree:
    """A root with its parts. A part of a package that they lead to is brought in beside them."""

    def __init__(self, root: SysmlElement, choose: Chooser) -> None:
        self.choose = choose
        self.top = Feature([root], None, choose)
        self.parts: dict[Feature, list[Feature]] = {}
        """The direct subparts of every part, outermost first."""
        self.beside: list[Feature] = []
        self.endless: set[Feature] = set()
        """The parts that would contain themselves, and so are taken as a whole."""
        self._by_usage: dict[SysmlElement, list[Feature]] = defaultdict(list)
        self._following: list[Feature] = []
        """The names that are being followed, which may lead back to themselves."""
        self._add(self.top)

    def targets(self, name: Feature, *, brings_in: bool = True) -> Found:
        """What an end of a connector, or another usage with a value, stands for."""
        if name in self._following:
            return []
        if len(self._following) > MOST_NESTING:
            return [None]
        self._following.append(name)
        found = [each for chain in chains_of(name) for each in self._find(chain, name, brings_in)]
        self._following.pop()
        return list(dict.fromkeys(found)) or [None]

    def part_of(self, feature: Feature) -> Feature:
        """The feature itself if it is a part, and else the part that contains it."""
        return next(each for each in feature.ancestors if each in self.parts)

    def _add(self, outermost: Feature) -> None:
        pending = [outermost]
        for part in pending:
            if part.depth > MOST_NESTING or len(self.parts) > MOST_PARTS:
                message = f"'{self.top.name}' has more than {MOST_PARTS:,} parts, or they nest deeper than {MOST_NESTING}"
                raise InputError(message, self.top.usages[0].location)
            for each in part.usages:
                self._by_usage[each].append(part)
            if part.is_endless:
                self.endless.add(part)
            self.parts[part] = [] if part in self.endless else list(filter(_is_owned, part.members))
            pending += self.parts[part]

    def _find(self, chain: Chain, name: Feature, brings_in: bool) -> Found:
        first: Found = [*self._first(chain[0], name.parent or name, brings_in)] if chain[0] else []
        found = self._behind(first or [None], brings_in)
        for step in chain[1:]:
            reached: Found = []
            for each in found:
                members = self._step(each, step) if each and step else []
                reached += members or [None]
            found = self._behind(reached, brings_in)
        return found

    def _first(self, usage: SysmlElement, scope: Feature, brings_in: bool) -> list[Feature]:
        """The instances that a name means within a scope."""
        for each in scope.ancestors:
            if not usage.is_packaged and (found := each.members_for(usage)):
                return found
            is_self = usage.owner is None and usage.name == "self" and each in self.parts
            if is_self or usage in (each.lineage if each is self.top else each.usages):
                return [each]
        if usage in self._by_usage:
            return self._by_usage[usage]
        if usage.kind == "PartUsage" and not brings_in:
            # What a package says of a usage is taken to hold for the parts that are like it.
            is_like_root = self.top.usages[0] in usage.lineage
            return [self.top] if is_like_root else [e for e in self.parts if usage in e.lineage]
        if usage.owner and not usage.is_packaged:  # As in `car::engine`, or `Sensor::value`.
            owners = [each for each in self.parts if usage.owner in each.lineage]
            if not owners and usage.owner.kind == "PartUsage":
                owners = self._first(usage.owner, scope, brings_in)
            return [one for each in owners for one in each.members_for(usage)]
        part = Feature([usage], self.top, self.choose)
        if not (brings_in and part.is_part):
            return []
        if not part.refers_to:
            self.beside.append(part)
            self._add(part)
        return [part]

    def _step(self, owner: Feature, usage: SysmlElement) -> list[Feature]:
        """Follow one step of a reference. Within a port or an unexpanded part, it stays at the owner."""
        is_whole = owner in self.endless or not (owner in self.parts or owner.is_connector)
        found = [] if is_whole else owner.members_for(usage)
        return found or [owner] * (is_whole or usage.kind not in ("PartUsage", "PortUsage"))

    def _behind(self, found: Sequence[Feature | None], brings_in: bool) -> Found:
        """Replace aliases and connector ends with the features that they refer to."""
        behind: Found = []
        for each in found:
            if each is None or each in self.parts:
                behind.append(each)
            elif each.has("end") or each.is_alias:
                behind += self.targets(each, brings_in=brings_in)
            elif not each.is_stand_in:  # Those that it stands for have been found with it.
                behind.append(each)
        return list(dict.fromkeys(behind))


def _is_owned(member: Feature) -> bool:
    """Whether it is a part in its own right, and not a name for others."""
    return member.is_part and member.is_composite and not (member.is_alias or member.is_stand_in)
