"""What ties two failure modes to each other in the architecture, so that their independence is in doubt.

Each failure mode is in some circles, such as the guests of one host. A tie says that a level which it
shares with a member of one circle needs a reason. A new kind of dependence is a new circle and a tie.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from typing import NamedTuple

import networkx as nx

from ....metamodel.codes import Code
from ....metamodel.credits import Doubt
from ....metamodel.instances import Architecture, Instance
from ....metamodel.notices import NoticeLog
from ..problem.definition import AllocationProblem, SameDesign
from ..problem.same_design import Counterparts, instances_by_type
from ..problem.structural_rules import events_by_component, hardware_of
from .copies import copies_of_one_text

WITHIN_COMPONENT = Doubt(
    Code.DECOMPOSED_WITHIN_COMPONENT,
    'a level is decomposed within one component, whose failure modes must be shown to be independent (or set interfering-by = ["same-component"])',
)
BETWEEN_INSTANCES = Doubt(
    Code.DECOMPOSED_BETWEEN_COPIES,
    'a level is decomposed between instances of one type, which share its systematic faults (set same-design-by = ["same-type"])',
)
BETWEEN_COPIES_OF_TEXT = Doubt(
    Code.DECOMPOSED_BETWEEN_COPIES,
    "a level is decomposed between components that are copied from one definition, which no rule treats as one design (give them one type, or each its own design)",
)
WITH_PART = Doubt(
    Code.DECOMPOSED_WITH_PART,
    "a level is decomposed between a component and its own part, which must be shown to be independent",
)
WITH_GUEST = Doubt(
    Code.DECOMPOSED_ON_ONE_HOST,
    'a level is decomposed between a host and what runs on it, which must be shown to be independent (or set interfering-by = ["same-hardware"])',
)
BETWEEN_GUESTS = Doubt(
    Code.DECOMPOSED_ON_ONE_HOST,
    'a level is decomposed between components on one host, which must be shown to be independent (or set interfering-by = ["same-hardware"])',
)


class Tie(NamedTuple):
    """A cause for doubt: sharing a level with a member of `circle` that is not in `apart_from` too."""

    doubt: Doubt
    subject: str
    circle: Hashable
    apart_from: Hashable = None


class StructuralTies:
    """The circles and the ties of each failure mode, by its event number."""

    def __init__(self, problem: AllocationProblem, architecture: Architecture) -> None:
        self._problem, self._architecture = problem, architecture
        self.circles: dict[int, list[Hashable]] = defaultdict(list)
        self.of: dict[int, list[Tie]] = defaultdict(list)
        self._events = events_by_component(architecture)
        self._designs = self._joined_by_rules()
        self._add_components()
        self._add_copies(BETWEEN_INSTANCES, instances_by_type(architecture))
        self._add_copies(BETWEEN_COPIES_OF_TEXT, copies_of_one_text(architecture))
        if any(each.allocated_to for each in architecture.instances):
            self._add_hosts()

    def _add(self, events: Iterable[int], circles: list[Hashable], ties: list[Tie]) -> None:
        for event in events:
            self.circles[event] += circles
            self.of[event] += ties

    def _joined_by_rules(self) -> "nx.utils.UnionFind[Instance]":
        """The components, with the copies that a rule makes one design joined as one."""
        designs: nx.utils.UnionFind[Instance] = nx.utils.UnionFind()
        owners = {event: owner for owner, events in self._events.items() for event in events}
        for each in self._problem.constraints:
            if isinstance(each, SameDesign):
                designs.union(*(owners[event] for event in each.events))
        return designs

    def _add_components(self) -> None:
        for owner, events in self._events.items():
            wholes = [each for each in owner.with_ancestors() if each in self._events][1:]
            design = "component", self._designs[owner]
            ties = [Tie(WITHIN_COMPONENT, owner.name, design)]
            if owner.children:
                ties.append(Tie(WITH_PART, owner.name, ("parts", owner)))
            self._add(events, [design, *(("parts", each) for each in wholes)], ties)

    def _add_copies(self, doubt: Doubt, copies_by_name: dict[str, list[Instance]]) -> None:
        if not copies_by_name:
            return
        counterparts, group_of = Counterparts(self._architecture), self._problem.group_of
        for name, copies in copies_by_name.items():
            groups = counterparts.among(copies, None, NoticeLog()).values()
            if groups and all(len({group_of[each] for each in own}) == 1 for own in groups):
                continue  # A rule makes them one design.
            for copy in copies:
                events = (event for _, event in counterparts.within(copy))
                tie = Tie(doubt, name, (doubt.lead, name), ("copy", copy))
                self._add(events, [tie.circle, tie.apart_from], [tie])

    def _add_hosts(self) -> None:
        architecture = self._architecture
        for owner, events in self._events.items():
            design, hosts = ("component", self._designs[owner]), hardware_of(owner, architecture)
            # A part of a host is hardware under its guests too.
            around = (each for each in owner.with_ancestors() if architecture.is_host(each))
            ties = [
                Tie(doubt, host.name, ("guests", host), design)
                for doubt, own in (
                    (WITH_GUEST, dict.fromkeys((owner, *around))),
                    (BETWEEN_GUESTS, hosts),
                )
                for host in own
            ]
            self._add(events, [("guests", each) for each in hosts], ties)
