"""What a choice of implementations and versions does to the hazards and to the ASILs."""

import functools
import math
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ....analysis.hardware.metrics import metrics_of
from ....analysis.hazards import analyse_architecture
from ....analysis.resources.limits import Limits
from ....analysis.synthesis.common_causes import CommonCauses
from ....documents.document import Document
from ....metamodel.instances import Architecture
from ....metamodel.notices import Notice
from ..front.problem import Genes
from ..software.catalogue import Software
from ..software.modules import ModuleSpace
from .fault_trees import (
    Configuration,
    FaultTreeCache,
    Structure,
    for_one_design,
    without_acceptances,
)
from .implementations import ImplementationSpace
from .pricing import AsilPricing, Price


@dataclass(frozen=True, slots=True)
class Assessment:
    """The figures of one design: its cost, weight, hazard probabilities and ASIL cost."""

    cost: float
    weight: float
    probabilities: dict[str, float | None]
    price: Price | None
    structure: Structure


class TargetVerdict(NamedTuple):
    """Whether a design's hardware metrics meet their targets."""

    is_met: bool
    obstacle: str
    """Why a figure or a target is unknown, if one is."""
    warnings: list[Notice]


class Assessor:
    """Works out the figures of designs, and remembers them. It never changes the model.

    A design's genes are those of the modules, and then those of the implementations.
    """

    def __init__(
        self,
        document: Document,
        software: Software,
        alternatives: ImplementationSpace,
        pricing: AsilPricing | None,
        limits: Limits,
    ) -> None:
        self._software, self._alternatives, self._pricing = software, alternatives, pricing
        self._mission_time = document.settings.mission_time
        self._trees = FaultTreeCache(document, limits)
        self._document, self._limits = without_acceptances(document), limits
        self.target_verdicts: dict[bytes, TargetVerdict] = {}
        self._assessments: dict[bytes, Assessment] = {}
        self.prices: dict[Hashable, Price] = {}
        self._configuration = functools.lru_cache(maxsize=64)(self._make_configuration)
        self._failure = functools.cache(_failure_of_module)

    @property
    def analyses(self) -> int:
        """How often fault trees have been synthesised, or ASILs allocated."""
        return max(len(self._trees), len(self.prices), len(self.target_verdicts))

    def assess(self, design: Genes) -> Assessment:
        if (key := design.tobytes()) not in self._assessments:
            self._assessments[key] = self._assess(design)
        return self._assessments[key]

    def against_targets(self, design: Genes) -> TargetVerdict:
        """Whether a design's hardware metrics meet their targets.

        The metrics rest on every rate and coverage, so each design is analysed by itself.
        """
        if (key := design.tobytes()) not in self.target_verdicts:
            limits = for_one_design(self._limits)
            analysis = analyse_architecture(self._document, self._architecture(design), limits)
            found = metrics_of(self._document, analysis)
            obstacle = next((each.obstacle for each in found.undecided), "")
            is_met = not (found.missed or found.undecided)
            self.target_verdicts[key] = TargetVerdict(is_met, obstacle, found.notices)
        return self.target_verdicts[key]

    def missing_data(self, design: Genes, hazard: str) -> Iterator[tuple[str, bool]]:
        """The failure modes that leave a probability unknown, and whether each has a rate."""
        configuration = self._configuration(self._decisions(design))
        probabilities = self._probabilities(configuration, design)
        implementations = self._alternatives.implementations(self._decisions(design))
        architecture = self._trees.architecture(implementations)
        unknown = [event for event, each in enumerate(probabilities) if each is None]
        relevant = set(configuration.structure.events[hazard]).intersection(unknown) or unknown
        lacking = CommonCauses(architecture).without_probability(relevant, probabilities)
        for name, mode in lacking.items():
            owner = architecture.instances[mode.eContainer().eContainer()]
            if len(owner.component.implementations) > 1:
                name = f"{name} ({owner.implementation.name})"
            yield name, mode.unavailability is not None

    def _assess(self, design: Genes) -> Assessment:
        configuration = self._configuration(self._decisions(design))
        versions = [
            each for space, genes in self._software.split(design) for each in space.chosen(genes)
        ]
        probabilities = self._probabilities(configuration, design)
        return Assessment(
            cost=math.fsum([configuration.cost, *(each.cost for each in versions)]),
            weight=configuration.weight,
            probabilities={
                hazard: diagram.highest_probability(probabilities)
                for hazard, diagram in configuration.structure.diagrams.items()
            },
            price=self._price(configuration.structure, design),
            structure=configuration.structure,
        )

    def _probabilities(self, configuration: Configuration, design: Genes) -> list[float | None]:
        """The probability of each basic event in a design.

        A failure mode that versions replace takes the failure probability of their scheme.
        """
        of_modules = {
            space.module.failure_mode: self._failure(space, tuple(genes.tolist()))
            for space, genes in self._software.split(design)
            if genes.any()
        }
        totals = list(configuration.probabilities.values())
        divided = configuration.structure.common_causes.divided(totals, self._mission_time)
        own = [
            of_modules.get(*pair)
            for pair in zip(configuration.probabilities, divided, strict=False)
        ]
        return own + divided[len(own) :]

    def _price(self, structure: Structure, design: Genes) -> Price | None:
        if self._pricing is None:
            return None
        lineups = [space.chosen(genes) for space, genes in self._software.split(design)]
        key: Hashable = structure, *map(len, lineups)
        if self._pricing.goes_by_names:
            key = structure, *(tuple(each.name for each in lineup) for lineup in lineups)
        if key not in self.prices:
            self.prices[key] = self._pricing.price(self._architecture(design))
        return self.prices[key]

    def _architecture(self, design: Genes) -> Architecture:
        model = self._software.model
        choices = {
            space.module: space.choice(model, genes)
            for space, genes in self._software.split(design)
        }
        implementations = self._alternatives.implementations(self._decisions(design))
        return Architecture(model, implementations, choices)

    def _decisions(self, design: Genes) -> tuple[int, ...]:
        return tuple(design[len(self._software.sizes) :].tolist())

    def _make_configuration(self, decisions: tuple[int, ...]) -> Configuration:
        return self._trees.configuration(self._alternatives.implementations(decisions))


def _failure_of_module(space: ModuleSpace, genes: tuple[int, ...]) -> float:
    return float(space.figures(np.array([genes], np.int32)).conditional.failure[0])
