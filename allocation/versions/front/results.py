"""A Pareto front, and the design that was chosen from it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import overload

import numpy as np

from ....metamodel.notices import Notice, WithNotices
from ....reliability.schemes import Floats
from .measures import Measure
from .problem import Genes, Problem


@dataclass(frozen=True, kw_only=True)
class Design:
    """One choice of versions or implementations. A figure that does not apply is None."""

    number: int | None
    """Its place on the front, from 1 for the cheapest; None if it is not on the front."""
    versions: dict[str, tuple[str, ...]]
    """The versions of each module, and the implementation of each component that has a choice."""
    tests: dict[str, dict[str, int]]
    """By module, how many tests each version that is built gets."""
    cost: float
    reliability: float | None = None
    conditional_reliability: float | None = None
    failure_probability: float | None = None
    time: float | None = None
    lead_time: float | None = None
    """The time until the last version is delivered or built, if `time` is the development time."""
    mean_error: float | None = None
    precise_alone: dict[str, dict[str, float]] = field(default_factory=dict)
    """The `failure_probability` and `error` of each modified dual pair's precise version alone."""
    weight: float | None = None
    asil_cost: float | None = None
    total_cost: float | None = None
    hazard_probability: dict[str, float] = field(default_factory=dict)

    def value(self, measure: Measure) -> float:
        if measure.hazard is not None:
            return self.hazard_probability[measure.hazard]
        value: float = getattr(self, measure.key)
        return value

    def listed(self, module: str) -> str:
        """The choice for one module or component as text, such as `bought, own (100 tests)`."""
        tests = self.tests.get(module, {})
        return ", ".join(
            f"{name} ({tests[name]} tests)" if name in tests else name
            for name in self.versions.get(module, ())
        )


def parts_of(designs: Iterable[Design]) -> list[str]:
    """The modules and components that any of the designs has a choice for."""
    return list(dict.fromkeys(name for design in designs for name in design.versions))


class Front(Sequence[Design]):
    """Designs from the cheapest up. There can be very many, so each is made when it is asked for."""

    def __init__(self, problem: Problem, genes: Genes, values: dict[Measure, Floats]) -> None:
        self.problem, self.genes, self.values = problem, genes, values

    def __len__(self) -> int:
        return len(self.genes)

    @overload
    def __getitem__(self, index: int) -> Design: ...
    @overload
    def __getitem__(self, index: slice) -> list[Design]: ...
    def __getitem__(self, index: int | slice) -> Design | list[Design]:
        rows = range(len(self))[index]
        if isinstance(rows, range):
            return [self[row] for row in rows]
        contents = self.problem.contents(self.genes[rows])
        figures = {measure: _tidy(measure, column[rows]) for measure, column in self.values.items()}
        return Design(
            number=rows + 1,
            versions=contents.versions,
            tests=contents.tests,
            precise_alone=contents.precise_alone,
            hazard_probability={
                measure.hazard: value for measure, value in figures.items() if measure.hazard
            },
            **{measure.key: value for measure, value in figures.items() if not measure.hazard},
        )

    def __repr__(self) -> str:
        return f"<Front of {len(self):,} designs>"

    def spread(self, most: int, *including: Design | None) -> list[Design]:
        """At most `most` designs, evenly from end to end, and those given that are on the front."""
        count = min(len(self), most)
        rows = {step * (len(self) - 1) // max(count - 1, 1) for step in range(count)}
        rows |= {design.number - 1 for design in including if design and design.number}
        return [self[row] for row in sorted(rows)]

    @property
    def risk(self) -> Floats:
        """The probability of failure, or the sum of the hazards' probabilities."""
        risks = [column for measure, column in self.values.items() if measure.is_risk]
        return np.sum(risks, axis=0) if risks else np.zeros(len(self))


def _tidy(measure: Measure, value: float) -> float:
    """A figure without the noise of floating point: 0.3 for 0.1 + 0.2, and 108 for 108.0."""
    value = float(f"{value:.15g}")
    is_probability = measure.is_risk or measure.is_reliability
    return int(value) if value.is_integer() and not is_probability else value


@dataclass(frozen=True, eq=False, kw_only=True)
class Selection(WithNotices):
    """What `select` found."""

    front: Front
    """The Pareto front. Of designs that are equal in every objective, it has one."""
    objectives: list[Measure]
    exact: bool
    """Whether the front is proven to be the whole Pareto front."""
    solver: str
    solve_seconds: float
    chosen: Design | None
    """The chosen design; None if no design meets the bounds and rules."""
    reason: str
    """Why that design, or why none."""
    nearest: Design | None = None
    """With no chosen design, the one that misses the bounds by least."""
    stored: Design | None = None
    """The design that the model held, with its figures as they are now."""
    assumptions: list[str]
    notices: list[Notice]

    @property
    def measures(self) -> list[Measure]:
        """The figures that each design has, objectives or not."""
        return list(self.front.values)
