"""The dependent failure analysis as a list of tasks: one for each point, and one for each other pair."""

import functools
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass

from ....analysis.results import Analysis
from ....analysis.trees.masks import set_bits, union
from .coupling import BranchCoupling
from .evidence import Evidence
from .point_claims import PointClaims
from .points import DecompositionPoint
from .sharing import CouplingClass
from .worksheet import ClaimSheet, ComponentPair


@dataclass(frozen=True)
class PointTask:
    """What has to be shown for one point: that its branches are independent."""

    point: DecompositionPoint
    branches: list[str]
    """The names of the branches, as evidence gives them."""
    parts: list[list[str]]
    """For each branch, the components of the failure modes that no other branch has."""
    coupling: dict[CouplingClass, list[str]]
    pairs: list[ComponentPair]
    """The pairs of components that it rests on. Other points may rest on them too."""
    references: list[str]
    """The references of the evidence for the point itself."""
    is_open: bool
    """Whether it needs a claim for which neither it nor the pair has evidence."""

    @property
    def evidence(self) -> str:
        """The evidence in words: its references, "open", or why the point needs none of its own."""
        if self.is_open:
            return "open"
        return (
            ", ".join(self.references)
            or "none needed, since its pairs of components have their own"
        )


class PointSheet:
    """The claims of a worksheet, grouped by the points that need them."""

    def __init__(
        self, analysis: Analysis, sheet: ClaimSheet, claims: PointClaims, evidence: Evidence
    ) -> None:
        self._sheet, self._claims, self._evidence = sheet, claims, evidence
        self._coupling = BranchCoupling(analysis)
        self.points_of: Callable[[ComponentPair], list[DecompositionPoint]] = functools.cache(
            lambda pair: claims.between(*(each.events for each in pair.sides))
        )

    def tasks(self, most: int | None = None) -> list[PointTask]:
        """The tasks for the first `most` points."""
        pairs = defaultdict(list)
        for pair in self._sheet.pairs:
            for point in self.points_of(pair):
                pairs[point.number].append(pair)
        return [self._task(each, pairs[each.number]) for each in self._claims.points[:most]]

    @functools.cached_property
    def other_pairs(self) -> list[ComponentPair]:
        """The pairs with claims that evidence for points cannot close. They count only those claims."""
        return self._sheet.narrowed(self._claims.beside_points).pairs

    def _task(self, point: DecompositionPoint, pairs: list[ComponentPair]) -> PointTask:
        evidence = self._evidence
        references = sorted(evidence.of_gate.get(point.node, ()))
        is_open = not references and any(
            self._claims.needed_by(point, event)
            & ~union(others for _, others in evidence.of_pairs(event, "independence"))
            for event in set_bits(point.events)
        )
        return PointTask(
            point,
            [evidence.sides.names.of(each.node) for each in point.branches],
            self._coupling.parts(point),
            self._coupling.of(point),
            pairs,
            references,
            is_open,
        )
