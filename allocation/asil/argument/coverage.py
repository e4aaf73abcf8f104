"""Which failure modes a piece of evidence is about, whatever its form and whatever the levels."""

import functools

from ....analysis.results import Analysis
from ....analysis.trees.masks import set_bits
from ....documents.settings.evidence import EvidenceEntry, PairEvidence
from ....metamodel.diagnostics import InputError
from ..problem.selector import Selector
from .branch_names import BranchNames


class EvidenceSides:
    """Resolves evidence to its sides: the sets of failure modes that it shows to be separate.

    It covers each pair of failure modes from two different sides.
    """

    def __init__(self, analysis: Analysis) -> None:
        self._analysis, self._selector = analysis, Selector(analysis.architecture)

    def of(self, entry: EvidenceEntry) -> list[tuple[int, ...]]:
        """The event numbers of each side. Sides may overlap."""
        if entry.point:
            branching = self.names.branching
            gates = self.gates(entry)
            inputs = branching.inputs(gates[0])[0] if gates else ()
            return [tuple(set_bits(branching.failure_modes(each))) for each in inputs]
        if len(entry.between) < 2:
            raise InputError(
                "evidence must be between at least two names",
                entry.location,
                hint='For the failure modes of one component, name it twice: ["Pedal", "Pedal"]. For a decomposition point, list its branches as `point`.',
            )
        sides = [self._selector.events(each, entry.location) for each in entry.between]
        return self._as_in_worksheet(entry, sides) if isinstance(entry, PairEvidence) else sides

    def gates(self, entry: EvidenceEntry) -> list[int]:
        """The gates that evidence for a point is about."""
        if entry.between or entry.shows != "independence" or len(entry.point) < 2:
            raise InputError(
                'evidence for a point must list at least two branches, have shows = "independence", and have no `between`',
                entry.location,
            )
        try:
            return self.names.gates_joining(entry.point, entry.location)
        except InputError:
            if not self._analysis.architecture.names_elsewhere:
                raise
            return []  # The point is another variant's. Here the evidence closes nothing.

    @functools.cached_property
    def names(self) -> BranchNames:
        return BranchNames(self._analysis)

    def _as_in_worksheet(
        self, entry: PairEvidence, sides: list[tuple[int, ...]]
    ) -> list[tuple[int, ...]]:
        """Narrow the sides of a pair to what the worksheet means by their names.

        Paired with itself or with its part, a component stands for its own failure modes alone.
        """
        return [
            tuple(each for each in own if self._owners[each] == name)
            if set(other) <= set(own) and name in self._component_names
            else own
            for name, own, other in zip(entry.between, sides, reversed(sides), strict=True)
        ]

    @functools.cached_property
    def _owners(self) -> list[str]:
        architecture = self._analysis.architecture
        return [architecture.owners[mode].name for mode in architecture.failure_modes.values()]

    @functools.cached_property
    def _component_names(self) -> set[str]:
        return {each.name for each in self._analysis.architecture.instances.values() if each.parent}
