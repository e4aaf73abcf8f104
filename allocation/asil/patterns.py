"""Names with wildcards, as constraints use them."""

import functools
import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection

from ...metamodel.diagnostics import InputError, Location, suggestion
from ...metamodel.instances import Architecture


def matching(
    pattern: str, names: Collection[str], kind: str, location: Location | None
) -> list[str]:
    """The name itself, or else those that fit with `*` for any text and `?` for any character."""
    if pattern in names:
        return [pattern]
    # Not fnmatch, whose brackets would change the meaning of names such as `Cell[1]`.
    escaped = re.escape(re.sub(r"\*+", "*", _composed(pattern)))
    fits = re.compile(escaped.replace(r"\*", ".*").replace(r"\?", "."), re.DOTALL).fullmatch
    if found := [name for name in names if fits(_composed(name))]:
        return found
    raise InputError(f"no {kind} matches '{pattern}'", location, hint=suggestion(pattern, names))


def _composed(name: str) -> str:
    """Editors differ in whether an accent is a character of its own."""
    return unicodedata.normalize("NFC", name)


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
            for pattern in ((patterns,) if isinstance(patterns, str) else patterns)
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
