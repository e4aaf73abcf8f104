"""What a summary is read from: a model with its finished levels."""

import functools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Protocol

from ....analysis.hardware.metrics import HardwareMetrics, metrics_if_meant
from ....analysis.results import Analysis
from ....documents.document import Document
from ....metamodel.asil import CostTable
from ....metamodel.instances import Architecture, Instance
from ....metamodel.notices import Notice
from ....metamodel.safety import Asil
from ..argument.worksheet import ClaimSheet
from ..problem.definition import AllocationProblem
from .summary import Names, Value

Facts = Iterator[tuple[str | Names, Value]]


class FinishedLevels(Protocol):
    """What a summary needs of an allocation or a check."""

    # fmt: off
    @property
    def analysis(self) -> Analysis: ...
    @property
    def problem(self) -> AllocationProblem: ...
    @property
    def levels(self) -> dict[str, Asil]: ...
    @property
    def origins(self) -> dict[str, Asil | None]: ...
    @property
    def cost(self) -> float | None: ...
    @property
    def cost_table(self) -> CostTable: ...
    @property
    def per_component(self) -> bool: ...
    @property
    def worksheet(self) -> ClaimSheet: ...
    @property
    def notices(self) -> list[Notice]: ...
    # fmt: on


@dataclass(frozen=True)
class FinishedConcept:
    """What a summary is read from."""

    document: Document
    result: FinishedLevels
    findings: Mapping[Names, str] = field(default_factory=dict)
    """For each rule and subject of the check that fails, its first message."""

    @property
    def analysis(self) -> Analysis:
        return self.result.analysis

    @property
    def architecture(self) -> Architecture:
        return self.analysis.architecture

    @functools.cached_property
    def parts(self) -> list[Instance]:
        return [
            each
            for each in self.architecture.instances.values()
            if each.parent and not each.is_absent
        ]

    @functools.cached_property
    def metrics(self) -> HardwareMetrics:
        """The hardware metrics. They have no goals if the model is not meant to have metrics."""
        found = metrics_if_meant(self.document, self.analysis)
        return HardwareMetrics([], []) if found is None else found
