"""Common cause groups as they stand in one architecture, and the joint events that they add.

In the trees, each member becomes the OR of its own part and of the joint events that it is in. The
own part keeps the member's name and number, and the joint events are numbered after the conditions.
"""

import functools
import itertools
import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from ...metamodel.codes import Code
from ...metamodel.credits import Credit, CreditKind, Doubt
from ...metamodel.diagnostics import InputError
from ...metamodel.instances import Architecture, Instance, by_name, is_condition
from ...metamodel.naming import UniqueNames, differ_by_a_slip
from ...metamodel.notices import NoticeLog, Subject
from ...metamodel.paths import all_components
from ...metamodel.safety import CommonCauseGroup, FailureMode, SafetyModel
from ...reliability.common_causes import shares
from ...reliability.unavailability import mission_time_of, probability
from ..trees.cut_sets import NO_SET, CutSets
from ..trees.failure_logic import FailureLogic
from ..trees.fault_graph import NEVER

Place = tuple[str, ...]
"""The path of a component, and then the name of a failure mode."""


@dataclass(frozen=True, eq=False)
class GroupMember:
    """A member of a group that takes part in the analysis."""

    name: str
    mode: FailureMode
    owner: Instance
    event: int | None
    """Its number in the trees; None where chosen versions replace it."""
    failure_modes: tuple[int, ...]
    """What takes its level: itself, or the versions that replace it."""


@dataclass(frozen=True, eq=False)
class ActiveGroup:
    """A group of which at least two members take part."""

    definition: CommonCauseGroup
    members: list[GroupMember]
    size: int
    """The number of its members, with those that are only in implementations not in use."""
    shares: dict[int, float]

    @property
    def failure_modes(self) -> tuple[int, ...]:
        return _failure_modes(self.members)


@dataclass(frozen=True, eq=False)
class JointEvent:
    """Several members of a group fail together. It has a probability, and takes no level."""

    name: str
    group: ActiveGroup
    members: list[GroupMember]
    share: float

    @property
    def failure_modes(self) -> tuple[int, ...]:
        return _failure_modes(self.members)

    def is_enough_for(self, logic: FailureLogic) -> bool:
        """Whether it is a cut set alone, or with conditions only, of a tree that is not expanded."""
        members = self.failure_modes
        as_one = logic.substituted(lambda event: members[0] if event in members else NEVER)
        return as_one.top != NEVER and bool(as_one.single_points)


class CommonCauses:
    """The groups of an architecture.

    A member is known by its path, so an alternative implementation that has a failure mode of the
    same name stays in the group.
    """

    def __init__(self, architecture: Architecture) -> None:
        self._architecture = architecture
        self.groups: list[ActiveGroup] = []
        self.joint_events: dict[int, JointEvent] = {}
        """The joint events of all groups, by their numbers in the trees."""
        self.lapsed: list[Credit] = []
        """A credit for each member that no implementation in use has, in a group that still has others."""
        if not architecture.model.common_cause_groups:
            return
        self._numbers = {mode: at for at, mode in enumerate(architecture.basic_events.values())}
        self._names = list(architecture.basic_events)
        self._instances = {each.path: each for each in architecture.instances.values()}
        self._free = UniqueNames(*self._names, separator=" ")
        absent = {path for path, each in self._instances.items() if each.is_absent}
        for definition, places in places_of_members(architecture.model).items():
            members = [self._member(definition, each) for each in places]
            self._add(definition, members)
            if any(members):
                missing = (place for place, each in zip(places, members, strict=True) if not each)
                lapsed = (each for each in missing if each[:-1] not in absent)
                self.lapsed += (self._lapse(definition, each) for each in lapsed)

    def divided(
        self, totals: Sequence[float | None], mission_time: float | None
    ) -> list[float | None]:
        """The probability of every event of the trees, from those of the model's basic events.

        A joint event gets its share of its likeliest member. Chosen versions do not lessen it.
        """
        divided, of_member = list(totals), self._totals(totals, mission_time)
        for group in self.groups:
            for member in group.members:
                if member.event is not None and (total := of_member[member]) is not None:
                    divided[member.event] = group.shares[1] * total
        for joint in self.joint_events.values():
            known = [total for each in joint.members if (total := of_member[each]) is not None]
            divided.append(joint.share * max(known) if len(known) == len(joint.members) else None)
        return divided

    def share_of(self, event: int) -> float:
        """The share of its failure mode's probability, or its likeliest member's, that an event has."""
        joint = self.joint_events.get(event)
        return joint.share if joint else self._own_shares.get(event, 1.0)

    @functools.cached_property
    def _own_shares(self) -> dict[int | None, float]:
        return {each.event: group.shares[1] for group in self.groups for each in group.members}

    def without_probability(
        self, unknown: Iterable[int], of_event: Sequence[float | None]
    ) -> dict[str, FailureMode]:
        """The model's events, by name, whose data is what these events of the trees lack."""
        events = list(self._architecture.basic_events.items())
        lacking: dict[str, FailureMode] = {}
        for event in sorted(unknown):
            if event not in self.joint_events:
                lacking.update([events[event]])
                continue
            members = self.joint_events[event].members
            causes = [
                each
                for each in members
                if each.mode.unavailability is None
                or (each.event is not None and of_event[each.event] is None)
            ]
            lacking |= {each.name: each.mode for each in causes or members}
        return lacking

    def left_out_of(self, family: CutSets) -> CutSets:
        """The cut sets with no joint event, which are those of the tree before it was expanded."""
        if family.events.isdisjoint(self.joint_events):
            return family
        rest = family.substituted(lambda event: NO_SET if event in self.joint_events else ~event)
        return replace(rest, conditions=family.conditions & rest.events)

    def note_unequal_members(
        self, totals: Sequence[float | None], mission_time: float | None, log: NoticeLog
    ) -> None:
        of_member, unequal = self._totals(totals, mission_time), []
        for group in self.groups:
            known = [total for each in group.members if (total := of_member[each]) is not None]
            if known and not math.isclose(min(known), max(known)):
                unequal.append(Subject(group.definition.name, group.definition.location))
        if unequal:
            lead = "the members of a common cause group differ in probability, so each joint event gets its share of the highest probability"
            log.add_all(Code.WIDER_READING, lead, unequal)

    def _totals(
        self, totals: Sequence[float | None], mission_time: float | None
    ) -> dict[GroupMember, float | None]:
        def of_replaced(mode: FailureMode) -> float | None:
            time = mission_time_of(self._architecture, mode, mission_time)
            return probability(mode.unavailability, time)

        return {
            member: of_replaced(member.mode) if member.event is None else totals[member.event]
            for group in self.groups
            for member in group.members
        }

    def _member(self, group: CommonCauseGroup, place: Place) -> GroupMember | None:
        owner = self._instances.get(place[:-1])
        modes = owner.implementation.failure_modes if owner and not owner.is_absent else []
        mode = next((each for each in modes if each.name == place[-1]), None)
        if owner is None or mode is None:
            return None
        name = ".".join(place)
        if is_condition(mode):
            raise InputError(
                f"the member '{name}' of common cause group '{group.name}' is a condition, not a failure mode",
                group.location,
            )
        if (event := self._numbers.get(mode)) is not None:
            return GroupMember(self._names[event], mode, owner, event, (event,))
        versions = tuple(self._numbers[each] for each in self._architecture.replaced[name])
        return GroupMember(name, mode, owner, None, versions)

    def _lapse(self, group: CommonCauseGroup, place: Place) -> Credit:
        owner = self._instances.get(place[:-1])
        alike = [
            each for each in (owner.events if owner else ()) if differ_by_a_slip(each, place[-1])
        ]
        doubt = Doubt(
            Code.COMMON_CAUSE_LAPSED,
            "a member of a common cause group is in no implementation that is in use",
            f"of {group.name}{f'; the one in use has {alike[0]!r}' if alike else ''}",
        )
        subjects = (".".join(place),)
        return Credit(CreditKind.SHARED_LEVEL, doubt.code, subjects, None, group.location, doubt)

    def _add(self, definition: CommonCauseGroup, places: list[GroupMember | None]) -> None:
        size = len(places)
        group = ActiveGroup(definition, list(filter(None, places)), size, shares(definition, size))
        if len(group.members) < 2:
            return
        self.groups.append(group)
        for count, share in group.shares.items():
            for together in itertools.combinations(places, count) if count > 1 else ():
                if members := list(filter(None, together)):
                    who = "all" if count == size else "+".join(each.name for each in members)
                    name = self._free.take(f"{definition.name}[{who}]")
                    number = len(self._names) + len(self.joint_events)
                    self.joint_events[number] = JointEvent(name, group, members, share)


def places_of_members(model: SafetyModel) -> dict[CommonCauseGroup, list[Place]]:
    """The distinct places of each group's members. None may be in two groups."""
    place_of = {
        mode: (*path, mode.name)
        for path, component in all_components(model)
        for implementation in component.implementations
        for mode in implementation.failure_modes
    }
    group_at: dict[Place, CommonCauseGroup] = {}
    places: dict[CommonCauseGroup, list[Place]] = defaultdict(list)
    for group in by_name(model.common_cause_groups, "common cause group").values():
        for mode in group.members:
            if mode not in place_of:
                raise InputError(
                    f"the member '{mode.name}' of common cause group '{group.name}' is not a failure mode of the model's components",
                    group.location,
                    hint="For a chosen version, name the failure mode that it replaces.",
                )
            if (first := group_at.get(place := place_of[mode])) is None:
                group_at[place] = group
                places[group].append(place)
            elif first is not group:
                raise InputError(
                    f"'{'.'.join(place)}' is in the common cause groups '{first.name}' and '{group.name}', but can be in only one",
                    group.location,
                    hint="Model the other cause as a failure mode, in an OR with those that it affects.",
                )
    return {group: places[group] for group in model.common_cause_groups}


def _failure_modes(members: list[GroupMember]) -> tuple[int, ...]:
    return tuple(sorted(event for member in members for event in member.failure_modes))
