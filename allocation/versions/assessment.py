"""What a choice of implementations and versions does to the hazards and to the ASILs."""

import contextlib
import functools
import math
from collections.abc import Hashable, Iterator
from dataclasses import dataclass

import numpy as np

from ...analysis.limits import Limits
from ...metamodel.document import Document
from ...metamodel.instances import Architecture
from .alternatives import Alternatives
from .fault_trees import FaultTreeCache, Structure, Variant
from .modules import ModuleSpace
from .pricing import AsilPricing, Price
from .problem import Genes
from .software import Software


@dataclass(frozen=True, slots=True)
class Assessment:
    cost: float
    weight: float
    probabilities: dict[str, float | None]
    price: Price | None
    structure: Structure


class Assessor:
    """A design's genes are those of the modules, and then those of the implementations."""

    def __init__(
        self,
        document: Document,
        software: Software,
        alternatives: Alternatives,
        pricing: AsilPricing | None,
        limits: Limits,
    ) -> None:
        self._software, self._alternatives, self._pricing = software, alternatives, pricing
        self._trees = FaultTreeCache(document, limits)
        self._assessments: dict[bytes, Assessment] = {}
        self.prices: dict[Hashable, Price] = {}
        self._variant = functools.lru_cache(maxsize=64)(self._make_variant)
        self._failure = functools.cache(_failure_of_module)

    @property
    def analyses(self) -> int:
        """How often fault trees have been synthesised, or ASILs allocated."""
        return max(len(self._trees), len(self.prices))

    def assess(self, design: Genes) -> Assessment:
        if (key := design.tobytes()) not in self._assessments:
            self._assessments[key] = self._assess(design)
        return self._assessments[key]

    def missing_data(self, design: Genes, hazard: str) -> Iterator[tuple[str, bool]]:
        """The failure modes that leave a probability unknown, and whether each has a rate."""
        variant = self._variant(self._decisions(design))
        probabilities = self._probabilities(variant, design)
        with self._without_choices():
            implementations = self._alternatives.implementations(self._decisions(design))
            architecture = Architecture(self._software.model, implementations)
        modes = list(architecture.failure_modes.items())
        unknown = [event for event, each in enumerate(probabilities) if each is None]
        relevant = set(variant.structure.events[hazard]).intersection(unknown) or unknown
        for name, mode in (modes[event] for event in sorted(relevant)):
            owner = architecture.owners[mode]
            if len(owner.component.implementations) > 1:
                name = f"{name} ({owner.implementation.name})"
            yield name, mode.unavailability is not None

    def _assess(self, design: Genes) -> Assessment:
        variant = self._variant(self._decisions(design))
        versions = [
            each for space, genes in self._software.split(design) for each in space.chosen(genes)
        ]
        probabilities = self._probabilities(variant, design)
        return Assessment(
            cost=math.fsum([variant.cost, *(each.cost for each in versions)]),
            weight=variant.weight,
            probabilities={
                hazard: diagram.probability(probabilities)
                for hazard, diagram in variant.structure.diagrams.items()
            },
            price=self._price(variant.structure, design),
            structure=variant.structure,
        )

    def _probabilities(self, variant: Variant, design: Genes) -> list[float | None]:
        """A module's logic has the probability of its scheme, so the replaced event can take that."""
        of_modules = {
            space.module.failure_mode: self._failure(space, tuple(genes.tolist()))
            for space, genes in self._software.split(design)
            if genes.any()
        }
        return [of_modules.get(mode, own) for mode, own in variant.probabilities.items()]

    def _price(self, structure: Structure, design: Genes) -> Price | None:
        if self._pricing is None:
            return None
        lineups = [space.chosen(genes) for space, genes in self._software.split(design)]
        key: Hashable = structure, *map(len, lineups)
        if self._pricing.goes_by_names:
            key = structure, *(tuple(each.name for each in lineup) for lineup in lineups)
        if key not in self.prices:
            with self._without_choices():
                for space, genes in self._software.split(design):
                    space.store(self._software.model, genes)
                implementations = self._alternatives.implementations(self._decisions(design))
                self.prices[key] = self._pricing.price(implementations)
        return self.prices[key]

    def _decisions(self, design: Genes) -> tuple[int, ...]:
        return tuple(design[len(self._software.sizes) :].tolist())

    def _make_variant(self, decisions: tuple[int, ...]) -> Variant:
        with self._without_choices():
            return self._trees.variant(self._alternatives.implementations(decisions))

    @contextlib.contextmanager
    def _without_choices(self) -> Iterator[None]:
        choices = {space.module: space.module.choice for space in self._software.spaces}
        try:
            for module in choices:
                module.choice = None
            yield
        finally:
            for module, choice in choices.items():
                module.choice = choice


def _failure_of_module(space: ModuleSpace, genes: tuple[int, ...]) -> float:
    return float(space.figures(np.array([genes], np.int32)).conditional.failure[0])
