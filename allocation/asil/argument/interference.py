"""Where a failure mode of a lower level must be shown not to disturb one of a higher level.

That is so within a dependent group, which counts as its highest member, and between components that
run on the same hardware.
"""

import functools
from collections import defaultdict
from collections.abc import Iterator, Sequence

from ....analysis.trees.masks import mask_of, set_bits, union
from ....metamodel.instances import Architecture, Instance
from ..problem.definition import AllocationProblem
from ..problem.structural_rules import events_by_component, hardware_of


class Interference:
    """The interference claims of some levels. Sets of failure modes have a bit for each."""

    def __init__(
        self, problem: AllocationProblem, levels: Sequence[int], architecture: Architecture
    ) -> None:
        self._problem, self._levels, self._architecture = problem, levels, architecture

    def claims(self) -> Iterator[tuple[int, int]]:
        """Every claim, as the lower and the higher failure mode, in the order of their names."""
        return ((lower, each) for lower, mask in self.higher.items() for each in set_bits(mask))

    @functools.cached_property
    def higher(self) -> dict[int, int]:
        """For each failure mode that makes a claim, those that it must not disturb."""
        in_groups, on_hardware = self.in_groups, self.on_hardware
        return {
            event: in_groups.get(event, 0) | on_hardware.get(event, 0)
            for event in sorted(in_groups.keys() | on_hardware.keys())
        }

    @functools.cached_property
    def in_groups(self) -> dict[int, int]:
        """The part of `higher` that comes from dependent groups."""
        members = defaultdict(list)
        for event, group in enumerate(self._problem.group_of):
            members[group].append(event)
        return {
            event: above
            for events in members.values()
            if len(events) > 1
            for event, above in self._above_among(events)
        }

    @functools.cached_property
    def on_hardware(self) -> dict[int, int]:
        """The part of `higher` that comes from other components on the same hardware."""
        architecture = self._architecture
        if not any(each.allocated_to for each in architecture.instances):
            return {}
        guests: dict[Instance, list[int]] = defaultdict(list)
        siblings: dict[int, tuple[int, ...]] = {}
        for owner, events in events_by_component(architecture).items():
            siblings |= dict.fromkeys(events, events)
            for host in hardware_of(owner, architecture):
                guests[host] += events
        higher = defaultdict(list)
        for hosted in guests.values():
            for event, above in self._above_among(hosted):
                if beside := above & ~mask_of(siblings[event]):
                    higher[event].append(beside)
        return {event: union(masks) for event, masks in higher.items()}

    def _above_among(self, events: list[int]) -> Iterator[tuple[int, int]]:
        levels = self._levels
        above = {
            level: mask_of(each for each in events if levels[each] > level)
            for level in {levels[each] for each in events}
        }
        return ((each, above[levels[each]]) for each in events if above[levels[each]])
