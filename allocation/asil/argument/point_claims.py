"""Which claims of independence each decomposition point needs, and which ones evidence for points closes.

A point needs a claim that one of its hazards makes between failure modes of two of its branches, if
either branch has a share above QM. Sets of failure modes have a bit for each.
"""

import functools
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

from ....analysis.results import Analysis
from ....analysis.trees.fault_graph import NEGATIONS
from ....analysis.trees.masks import mask_of, set_bits, union
from ..problem.definition import AllocationProblem
from .independence import Partners
from .interference import Interference
from .points import Decomposition, DecompositionPoint


class PointClaims:
    """The claims of some levels, by the points that need them."""

    def __init__(
        self,
        analysis: Analysis,
        problem: AllocationProblem,
        levels: Sequence[int],
        decomposition: Decomposition,
    ) -> None:
        self._analysis, self._decomposition = analysis, decomposition
        self._interference = Interference(problem, levels, analysis.architecture)
        self.points = decomposition.points
        partners = Partners(problem, levels, range(len(levels)))
        self._partners: dict[int, dict[str, int]] = defaultdict(dict)
        """For each failure mode and hazard, those that it must be independent of."""
        for requirement in problem.requirements:
            for event, others in partners.of(requirement):
                self._partners[event][requirement.hazard] = others
        self._points_with: dict[int, int] = defaultdict(int)
        for at, point in enumerate(self.points):
            for event in set_bits(point.events):
                self._points_with[event] |= 1 << at
        self._points_in = functools.cache(self._points_with_any)

    def needed_by(self, point: DecompositionPoint, event: int) -> int:
        """What a failure mode must be independent of, for the sake of this point."""
        by_hazard = self._partners.get(event, {})
        return point.across(event) & union(by_hazard.get(each, 0) for each in point.hazards)

    def between(self, first: int, second: int) -> list[DecompositionPoint]:
        """The points that rest on a claim of either kind between two sets of failure modes."""
        candidates = set_bits(self._points_in(first) & self._points_in(second))
        higher = self._interference.higher
        return [
            point
            for point in map(self.points.__getitem__, candidates)
            if any(
                (self.needed_by(point, event) | point.across(event) & higher.get(event, 0)) & other
                for own, other in ((first, second), (second, first))
                for event in set_bits(own & point.events)
            )
        ]

    def closed(self, event: int, shown: Collection[int]) -> Iterator[tuple[int, int]]:
        """For each gate `shown` independent, the claims of a failure mode that this closes.

        A claim stays open while anything else needs it.
        """
        points = self._points_of(event)
        needs = {each.node: self.needed_by(each, event) for each in points}
        left = self.beside_points(event) | union(needs[each] for each in needs if each not in shown)
        return ((each, needs[each] & ~left) for each in needs if each in shown)

    def beside_points(self, event: int) -> int:
        """The claims of a failure mode that some hazard makes at a place which is no point."""
        across: dict[str, int] = defaultdict(int)
        for point in self._points_of(event):
            others = point.across(event)
            for hazard in point.hazards:
                across[hazard] |= others
        unexplained, hidden = self._outside_argument
        obscure = -1 if hidden >> event & 1 else hidden
        obscure |= union(each for each in unexplained if each >> event & 1)
        return union(
            others & (obscure | ~across[hazard])
            for hazard, others in self._partners.get(event, {}).items()
        )

    def _points_of(self, event: int) -> list[DecompositionPoint]:
        return [self.points[at] for at in set_bits(self._points_with.get(event, 0))]

    def _points_with_any(self, events: int) -> int:
        return union(self._points_with.get(each, 0) for each in set_bits(events))

    @functools.cached_property
    def _outside_argument(self) -> tuple[list[int], int]:
        """The failure modes below each unexplained gate, and those below a double negation.

        They may share a level at gates that the points do not show.
        """
        graph = self._analysis.trees.graph
        twice_negated = [
            gate
            for gate in graph.gates_below(each.top for each in self._analysis.hazards)
            if graph.gates[gate].operator in NEGATIONS
            and not all(map(graph.is_coherent, graph.gates[gate].operands))
        ]
        gates = self._decomposition.unexplained_nodes
        unexplained = [mask_of(graph.events_below([each])) for each in gates]
        return unexplained, mask_of(graph.events_below(twice_negated))
