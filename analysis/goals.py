"""Safety goals: the hazards that count together, in the hardware metrics and under a limit."""

from collections import defaultdict
from dataclasses import dataclass

from ..metamodel.diagnostics import Location
from ..metamodel.safety import Asil
from .results import Analysis, HazardAnalysis


@dataclass(frozen=True, eq=False)
class GoalAnalysis:
    """The hazards that have one identifier, or a hazard that has none."""

    hazards: list[HazardAnalysis]

    @property
    def identifier(self) -> str:
        return self.hazards[0].hazard.identifier

    @property
    def name(self) -> str:
        """That of its hazard, or its identifier if it has several."""
        return self.identifier if len(self.hazards) > 1 else self.hazards[0].name

    @property
    def asil(self) -> Asil | None:
        """The highest level of its hazards."""
        return max((each.asil for each in self.hazards if each.asil is not None), default=None)

    @property
    def location(self) -> Location | None:
        return self.hazards[0].hazard.location


def goals_of(analysis: Analysis) -> list[GoalAnalysis]:
    """The goals of a model, in the order of their first hazards."""
    grouped: dict[object, list[HazardAnalysis]] = defaultdict(list)
    for hazard in analysis.hazards:
        grouped[hazard.hazard.identifier or hazard].append(hazard)
    return [GoalAnalysis(hazards) for hazards in grouped.values()]
