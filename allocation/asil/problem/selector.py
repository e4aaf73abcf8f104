"""Find the failure modes or components that the patterns of a rule stand for."""

import functools
from collections import defaultdict
from collections.abc import Collection

from ....metamodel.diagnostics import InputError, Location
from ....metamodel.instances import Architecture, Instance
from ....metamodel.patterns import as_tuple, matching


class Selector:
    """Finds failure modes by their own name, or by that of a component around them."""

    def __init__(self, architecture: Architecture) -> None:
        self._architecture = architecture
        self.event_count = len(architecture.failure_modes)

    def events(
        self, patterns: str | tuple[str, ...], location: Location | None = None
    ) -> tuple[int, ...]:
        kind = "failure mode, or component with failure modes,"
        names = self._matched(patterns, self._events_by_name, kind, location)
        return tuple(sorted({event for name in names for event in self._events_by_name[name]}))

    def components(
        self, patterns: str | tuple[str, ...], location: Location | None = None
    ) -> list[Instance]:
        """The outermost components that match, since `Wheel*` also fits the parts of each wheel."""
        parts = (each for each in self._architecture.instances.values() if each.parent)
        by_name = {each.name: each for each in parts if not each.is_absent}
        found = {by_name[name] for name in self._matched(patterns, by_name, "component", location)}
        outermost = (each for each in found if len(found.intersection(each.with_ancestors())) == 1)
        return sorted(outermost, key=lambda each: each.name)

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

    def _matched(
        self,
        patterns: str | tuple[str, ...],
        names: Collection[str],
        kind: str,
        at: Location | None,
    ) -> list[str]:
        if not patterns:
            raise InputError("a rule must match at least one name", at)
        elsewhere = self._architecture.names_elsewhere
        return [
            name
            for each in as_tuple(patterns)
            for name in matching(each, names, kind, at, elsewhere)
        ]
