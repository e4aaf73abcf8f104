"""Which claims the evidence closes."""

import functools
import itertools
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from ....analysis.results import Analysis
from ....analysis.trees.masks import mask_of
from ....documents.settings.evidence import Claimed, EvidenceEntry
from ..problem.definition import AllocationProblem
from .coverage import EvidenceSides


class Evidence:
    """The evidence entries, resolved to failure modes. They name no level, so outlast any allocation."""

    def __init__(
        self,
        entries: Sequence[EvidenceEntry],
        analysis: Analysis,
        problem: AllocationProblem,
        levels: Sequence[int],
    ) -> None:
        self.sides = EvidenceSides(analysis)
        self.of_gate: dict[int, set[str]] = {}
        """The references of the evidence for points, by node of the fault trees."""
        self._of_event: dict[int, list[tuple[EvidenceEntry, int]]] = defaultdict(list)
        for entry in entries:
            if entry.point:
                for gate in self.sides.gates(entry):
                    self.of_gate.setdefault(gate, set()).add(entry.reference)
                continue
            sides = self.sides.of(entry)
            for at, events in enumerate(sides):
                others = mask_of(itertools.chain(*sides[:at], *sides[at + 1 :]))
                for event in events:
                    self._of_event[event].append((entry, others))
        if self.of_gate:  # Most runs need no points.
            from .point_claims import PointClaims
            from .points import Decomposition

            decomposition = Decomposition(analysis, problem, levels)
            self._point_claims = PointClaims(analysis, problem, levels, decomposition)
        self._through_points = functools.cache(self._closed_by_points)

    def about(self, event: int, claimed: Claimed) -> Iterator[tuple[str, int]]:
        """The evidence for a failure mode's claims: each reference, with a mask of the partners covered."""
        yield from self.of_pairs(event, claimed)
        if self.of_gate and claimed == "independence":
            yield from self._through_points(event)

    def of_pairs(self, event: int, claimed: Claimed) -> Iterator[tuple[str, int]]:
        """Like `about`, but without the evidence for decomposition points."""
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

    def _closed_by_points(self, event: int) -> list[tuple[str, int]]:
        closed = self._point_claims.closed(event, self.of_gate)
        return [(each, others) for gate, others in closed for each in self.of_gate[gate]]
