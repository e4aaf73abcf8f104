"""Follow the connectors and allocations of one root to the instances that they join."""

import itertools
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from ...metamodel.codes import Code
from .elements import Chain, SysmlElement
from .instances import Feature, chains_of
from .part_tree import Found, PartTree

_CONNECTOR_KINDS = ("Connection", "Interface", "Allocation", "Flow")


class EndPair(NamedTuple):
    """Two ends of one connector."""

    connector: Feature
    ends: tuple[Feature | None, Feature | None]


class TreeRelations:
    """The connectors and allocations of a part tree. Parts that they lead to are added to the tree."""

    def __init__(self, tree: PartTree, connectors: list[SysmlElement]) -> None:
        """`connectors` are those of the whole model."""
        self._tree = tree
        self.links: list[EndPair] = []
        self.allocations: list[tuple[Feature, Feature, Feature]] = []
        """The allocations, each with its guest and its host."""
        self.doubts: list[tuple[Code, str, Feature]] = []
        self.followed: list[Feature] = []
        """The connectors that have been read, whether or not they give a link."""
        self._performers: dict[SysmlElement, list[Feature]] = defaultdict(list)
        root = tree.top.usages[0]
        waiting = [
            Feature([each], tree.top, tree.choose)
            for each in connectors
            if each.owner is not root and _is_outside_parts(each, root)
        ]
        done = 0
        while parts := list(tree.parts)[done:]:
            done += len(parts)
            for part in parts:
                for action in (each for each in part.members if each.has("behaviour")):
                    for chain in action.refers_to:
                        self._performers[chain[-1] or action.usages[0]].append(part)
            for part in parts:
                self._read_members(part)
            waiting = [each for each in waiting if not self._read_from_outside(each)]
        self._note_flows_between_actions(connectors)
        self._note_those_around(connectors, root)

    def _doubt(self, code: Code, lead: str, feature: Feature) -> None:
        self.doubts.append((code, lead, feature))

    def _read_members(self, owner: Feature) -> None:
        for member in () if owner.is_endless else owner.members:
            was_part = owner in self._tree.parts and any(map(_is_plain_part, member.usages[1:]))
            if was_part and not member.is_part:
                lead = "a part is redefined as something that is no part, so it has no failures"
                self._doubt(Code.ELEMENT_IGNORED, lead, member)
            if member.is_connector:
                self._read(member, [self._tree.targets(each) for each in member.ends])
            elif member.is_port and member.refers_to and not member.has("end"):
                is_computed = member.refers_to == [(None,)] and not member.usages[0].unresolved
                if owner in self._tree.parts and not is_computed:
                    self._join(member, [[member], self._tree.targets(member)])
            elif member.is_part and member.is_alias and not member.has("end"):
                self._read_alias(member)
            elif not member.is_part and any(each.members for each in member.usages):
                self._read_members(member)

    def _read_alias(self, alias: Feature) -> None:
        if None in self._tree.targets(alias):
            self._doubt(Code.END_UNRESOLVED, "the value of a part cannot be found", alias)

    def _read_from_outside(self, connector: Feature) -> bool:
        """Read a connector that no part owns, if it concerns the tree, and say whether it does."""
        tree, ends = self._tree, connector.ends
        near = [tree.targets(each, brings_in=False) for each in ends]
        touched = [tree.part_of(each) for several in near for each in several if each]
        if connector.is_allocation:
            is_concerned = bool(ends and (any(near[0]) or self._performers_of(ends[0])))
        else:  # What only reaches the root's own ports is its environment.
            is_concerned = any(each is not tree.top for each in touched)
        if is_concerned:
            pairs = zip(near, ends, strict=True)
            self._read(connector, [one if all(one) else tree.targets(end) for one, end in pairs])
        elif len(near) > 1 and all(map(any, near)):
            lead = "a connector outside the root joins the root to itself, and is not followed"
            self._doubt(Code.ELEMENT_IGNORED, lead, connector)
        return is_concerned

    def _read(self, connector: Feature, found: list[Found]) -> None:
        ends = connector.ends
        self.followed += (connector, *ends)
        if not any(map(chains_of, ends)):
            if "abstract" not in connector.usages[0].flags and not connector.is_stand_in:
                self._doubt(Code.ELEMENT_IGNORED, "a connector names no ends", connector)
            return
        for index, end in enumerate(ends):
            if _is_no_structure(end):
                performers = self._performers_of(end) if connector.is_allocation else []
                own = (each for each in found[index] if each and each.has("behaviour"))
                found[index] = [*performers, *own]
        if connector.is_allocation and len(found) == 2:
            self._allocate(connector, *found)
        else:
            self._join(connector, found if len(found) > 1 else [*found, [None]])
        self._read_members(connector)

    def _join(self, connector: Feature, found: list[Found]) -> None:
        for each in filter(None, itertools.chain(*found)):
            is_thing = each.is_part or each.usages[0].kind == "Usage"
            if is_thing and each not in self._tree.parts:
                lead = (
                    "a connector ends on a reference that names no part, which is taken for a port"
                )
                self._doubt(Code.ELEMENT_IGNORED, lead, each)
        for one, other in itertools.combinations(found, 2):
            self.links += (EndPair(connector, pair) for pair in itertools.product(one, other))

    def _allocate(self, allocation: Feature, guests: Found, hosts: Found) -> None:
        for guest, host in itertools.product(guests, hosts):
            if guest is None or host is None:
                lead = "an allocation has an end that cannot be found, so a host is missing"
                self._doubt(Code.END_UNRESOLVED, lead, allocation)
            elif not host.is_structure or any(
                each.is_connector or each.is_part for each in {guest, host} - {*self._tree.parts}
            ):
                lead = "the allocation of a connector or a reference, or to what is no part, is not followed"
                self._doubt(Code.ELEMENT_IGNORED, lead, allocation)
            else:
                part_of = self._tree.part_of
                self.allocations.append((allocation, part_of(guest), part_of(host)))

    def _performers_of(self, end: Feature) -> list[Feature]:
        steps = (step for chain in chains_of(end) for step in chain if step)
        return [each for step in steps for each in self._performers.get(step, ())]

    def _note_those_around(self, connectors: list[SysmlElement], root: SysmlElement) -> None:
        """Warn where a whole that has the root as a part allocates it, or reaches past its ports."""
        read = {each for connector in self.followed for each in connector.usages}
        for element in connectors:
            if element not in read and any(root in each.makings for each in _owners(element)):
                connector = Feature([element], self._tree.top, self._tree.choose)
                for number, end in enumerate(connector.ends):
                    is_guest = connector.is_allocation and number == 0
                    if any(_leads_into(root, each, is_guest) for each in chains_of(end)):
                        lead = "a connector or an allocation around the root concerns its parts, and is not followed"
                        self._doubt(Code.ELEMENT_IGNORED, lead, connector)

    def _note_flows_between_actions(self, connectors: list[SysmlElement]) -> None:
        """Warn of flows between actions of two parts that no connector joins.

        Behaviour is not read, but it can show that a connector is missing.
        """
        if not self._performers:
            return
        joined = {_branches(one, other) for _, (one, other) in self.links if one and other}
        for element in connectors:
            flow = Feature([element], self._tree.top, self._tree.choose)
            if flow.is_flow and len(flow.ends) == 2:
                pairs = itertools.product(*map(self._performers_of, flow.ends))
                if any(
                    len(each) == 2 and each not in joined
                    for each in itertools.starmap(_branches, pairs)
                ):
                    lead = "a flow joins actions of two parts that no connector joins, and is not followed"
                    self._doubt(Code.ELEMENT_IGNORED, lead, flow)


def _leads_into(root: SysmlElement, chain: Chain, is_guest: bool) -> bool:
    """Whether an end names a part within a use of the root, or is a guest that holds one."""
    parts = [each for each in chain if each and each.kind == "PartUsage"]
    if any(root in each.lineage for each in parts[:-1]):
        return True
    return is_guest and any(root in each.makings for each in parts[-1:])


def _is_plain_part(usage: SysmlElement) -> bool:
    return usage.kind == "PartUsage" and "composite" in usage.flags and not usage.direction


def _branches(one: Feature, other: Feature) -> frozenset[Feature]:
    """The two sibling ancestors of two features, or nothing if one lies within the other."""
    pairs = zip(reversed(one.ancestors), reversed(other.ancestors), strict=False)
    return next((frozenset(each) for each in pairs if each[0] is not each[1]), frozenset())


def _is_no_structure(end: Feature) -> bool:
    """Whether an end names a requirement, or a behaviour without a part that has it."""
    steps = [step for chain in chains_of(end) for step in chain]
    if not steps or not all(steps):
        return False
    flags = [each.flags for each in steps if each]
    return "requirement" in flags[-1] or not flags[0].isdisjoint(("behaviour", "requirement"))


def _is_outside_parts(connector: SysmlElement, root: SysmlElement) -> bool:
    """Whether a connector is declared in a package or a scenario rather than in a part.

    A scenario may declare it within a part that specialises the root.
    """
    around = list(_owners(connector))
    if any("connector" in each.flags or each.kind.startswith(_CONNECTOR_KINDS) for each in around):
        return False
    parts = [each for each in around if each.kind in ("PartUsage", "PartDefinition")]
    if not parts:
        return True
    is_in_scenario = parts == around[:1] and not parts[0].is_packaged
    return is_in_scenario and root in parts[0].lineage


def _owners(element: SysmlElement) -> Iterator[SysmlElement]:
    while element.owner:
        yield (element := element.owner)
