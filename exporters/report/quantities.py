"""What the report says of probabilities: common causes, importance and the likeliest cut sets."""

import functools
import math
from collections.abc import Iterator
from dataclasses import dataclass

from ...allocation.report import Report
from ...analysis.meaning import meaning_of_probabilities
from ...analysis.quantities.importance import Importance
from ...analysis.quantities.likeliest import LikelyCutSet
from ...analysis.results import HazardAnalysis
from ...metamodel.literals import spelling


@dataclass(frozen=True)
class ImportanceRow:
    name: str
    probability: float | None
    measures: Importance

    @property
    def bar(self) -> float:
        """The length of its bar: its criticality in per cent, or 0 if it only prevents the hazard."""
        return 100 * self.measures.criticality if self.measures.criticality > 0 else 0.0


@dataclass(frozen=True)
class HazardQuantities:
    hazard: HazardAnalysis
    importance: list[ImportanceRow]
    likeliest: list[LikelyCutSet]

    @property
    def title(self) -> str:
        return self.hazard.name + " (hardware alone)" * is_hardware_alone(self.hazard)

    @property
    def listed_share(self) -> float:
        return math.fsum(each.share for each in self.likeliest)


@dataclass(frozen=True)
class GroupRow:
    name: str
    model: str
    factors: str
    members: list[str]


def is_hardware_alone(hazard: HazardAnalysis) -> bool:
    """Whether a hazard has a probability only if systematic faults with no data are left out."""
    return hazard.probability is None and hazard.hardware_probability is not None


class Quantities:
    """A report's common causes, importance measures, and `cut_sets` likeliest cut sets per hazard."""

    bars = 15
    """How many events a chart of importance shows."""

    def __init__(self, report: Report, cut_sets: int) -> None:
        self._analysis, self._cut_sets = report.analysis, cut_sets
        self.meaning = meaning_of_probabilities(report.analysis, report.document.settings)
        hazards = report.analysis.hazards
        self.is_any_known = any(each.hardware_probability is not None for each in hazards)
        if any(map(is_hardware_alone, hazards)):
            self.meaning += " A figure of the hardware alone leaves out the systematic faults that have no data, so the hazard can be likelier than that."
        self.joint_events = report.analysis.joint_fmea()
        self.groups = [
            GroupRow(
                group.definition.name,
                spelling(group.definition.model).replace("-", " "),
                ", ".join(f"{each:g}" for each in group.definition.factors),
                [member.name for member in group.members],
            )
            for group in report.analysis.trees.common_causes.groups
        ]

    @functools.cached_property
    def hazards(self) -> list[HazardQuantities]:
        """The figures of each hazard whose importance measures or likeliest cut sets are known."""
        return [each for each in self._of_hazards() if each.importance or each.likeliest]

    def _of_hazards(self) -> Iterator[HazardQuantities]:
        analysis = self._analysis
        probabilities = dict(zip(analysis.event_names, analysis.event_probabilities, strict=True))
        for hazard in analysis.hazards:
            found = (
                hazard.hardware_importance() if is_hardware_alone(hazard) else hazard.importance()
            )
            rows = [
                ImportanceRow(name, probabilities[name], measures)
                for name, measures in (found or {}).items()
            ]
            yield HazardQuantities(hazard, rows, hazard.likeliest_cut_sets(self._cut_sets) or [])
