"""Which claims the `[[evidence]]` entries of the settings close."""

import itertools
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from ....documents.settings.evidence import Claimed, EvidenceEntry
from ....metamodel.diagnostics import InputError
from ....metamodel.instances import Architecture
from ..problem.selector import Selector
from .independence import mask_of


class Evidence:
    """The entries, resolved to failure modes. They name no level, and so outlast any allocation."""

    def __init__(self, entries: Sequence[EvidenceEntry], architecture: Architecture) -> None:
        selector = Selector(architecture)
        self._of_event: dict[int, list[tuple[EvidenceEntry, int]]] = defaultdict(list)
        for entry in entries:
            if len(entry.between) < 2:
                raise InputError(
                    "evidence must be between at least two names",
                    entry.location,
                    hint='For the failure modes of one component, name it twice: ["Pedal", "Pedal"].',
                )
            sides = [selector.events(each, entry.location) for each in entry.between]
            for at, events in enumerate(sides):
                others = mask_of(itertools.chain(*sides[:at], *sides[at + 1 :]))
                for event in events:
                    self._of_event[event].append((entry, others))

    def about(self, event: int, claimed: Claimed) -> Iterator[tuple[str, int]]:
        """Each reference that shows this of a failure mode, with a bit for each other that it covers."""
        for entry, others in self._of_event.get(event, ()):
            if entry.shows in ("independence", claimed):
                yield entry.reference, others

    def closing(self, pairs: Iterable[tuple[int, int]], claimed: Claimed) -> list[str]:
        """The references that close all of these claims between them; none if any stays open."""
        references = set()
        for first, second in pairs:
            own = {each for each, others in self.about(first, claimed) if others >> second & 1}
            if not own:
                return []
            references |= own
        return sorted(references)
