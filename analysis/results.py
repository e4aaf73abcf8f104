"""What an analysis found, by name."""

import itertools
from dataclasses import dataclass, field

from ..metamodel.diagnostics import Notice
from ..metamodel.instances import Architecture
from ..metamodel.safety import Asil, Hazard
from .cut_sets import EMPTY_SET, CutSets
from .probability import TopEventDiagram
from .synthesis import FaultTrees


@dataclass(frozen=True, eq=False)
class HazardAnalysis:
    """One hazard's minimal cut sets and probability."""

    name: str
    asil: Asil | None
    probability: float | None
    """Exact for independent failure modes; None if one that matters has no failure data."""
    conservative: bool
    """Whether the logic has NOT or XOR, so that the cut sets leave out negated events."""
    hazard: Hazard = field(repr=False)
    top: int = field(repr=False)
    family: CutSets = field(repr=False)
    diagram: TopEventDiagram = field(repr=False)
    event_names: list[str] = field(repr=False)
    complete: bool = True
    """False if a limit on their order has left cut sets out."""

    @property
    def cut_set_count(self) -> int:
        return self.family.count

    @property
    def cut_sets_by_order(self) -> dict[int, int]:
        return self.family.count_by_order

    @property
    def has_exact_cut_sets(self) -> bool:
        """Whether the hazard occurs exactly when one of its cut sets does."""
        return self.complete and not self.conservative

    @property
    def needs_no_failure(self) -> bool:
        """Whether its one cut set is empty."""
        return self.family.root == EMPTY_SET

    def cut_sets(self, most: int | None = None) -> list[tuple[str, ...]]:
        """The `most` shortest cut sets. Look at `cut_set_count` before asking for all."""
        found = sorted(
            itertools.islice(self.family, most), key=lambda events: (len(events), events)
        )
        return [tuple(self.event_names[event] for event in events) for events in found]


@dataclass(frozen=True)
class FmeaRow:
    """The hazards that one failure mode leads to."""

    failure_mode: str
    component: str
    probability: float | None
    alone: list[str]
    in_combination: list[str]


@dataclass(frozen=True, eq=False)
class Analysis:
    """The hazards of a model, with the fault trees behind them."""

    hazards: list[HazardAnalysis]
    warnings: list[Notice]
    architecture: Architecture = field(repr=False)
    trees: FaultTrees = field(repr=False)
    event_names: list[str] = field(repr=False)
    """The name of each basic event of the trees."""
    event_probabilities: list[float | None] = field(repr=False)

    def fmea(self) -> list[FmeaRow]:
        """A row for every failure mode, in the order of their names."""
        modes = self.architecture.failure_modes.items()
        rows = [
            FmeaRow(name, self.architecture.owners[mode].name, probability, [], [])
            for (name, mode), probability in zip(modes, self.event_probabilities, strict=True)
        ]
        for hazard in self.hazards:
            for event in hazard.family.events:
                row = rows[event]
                (row.alone if event in hazard.family.single_points else row.in_combination).append(
                    hazard.name
                )
        return rows
