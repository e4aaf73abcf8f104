"""Find the failure modes that the patterns of a rule stand for."""

import functools
from collections import defaultdict

from ...metamodel.diagnostics import InputError, Location
from ...metamodel.instances import Architecture
from ...metamodel.patterns import as_tuple, matching


class Selector:
    """Finds failure modes by their own name, or by that of a component around them."""

    def __init__(self, architecture: Architecture) -> None:
        self._architecture = architecture
        self.event_count = len(architecture.failure_modes)

    def events(
        self, patterns: str | tuple[str, ...], location: Location | None = None
    ) -> tuple[int, ...]:
        if not patterns:
            raise InputError("a rule must match at least one name", location)
        found = {
            event
            for pattern in as_tuple(patterns)
            for name in matching(
                pattern,
                self._events_by_name,
                "failure mode, or component with failure modes,",
                location,
            )
            for event in self._events_by_name[name]
        }
        return tuple(sorted(found))

    @functools.cached_property
    def _events_by_name(self) -> dict[str, list[int]]:
        events, numbers = defaultdict(list), {}
        for event, (name, mode) in enumerate(self._architecture.failure_modes.items()):
            numbers[mode] = event
            events[name].append(event)
            owner = self._architecture.owners[mode]
            while owner.parent:
                events[owner.name].append(event)
                owner = owner.parent
        # A rule on a failure mode that chosen versions have replaced holds for each of them.
        for replaced, modes in self._architecture.replaced.items():
            events[replaced] += [numbers[mode] for mode in modes]
        return events
