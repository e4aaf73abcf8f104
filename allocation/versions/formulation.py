"""State the problem that a model poses: one of versions alone, or one of hazards."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...analysis.resources.limits import Limits
from ...documents.document import Document
from ...metamodel.diagnostics import InputError, Location, abridged, counted
from ...metamodel.instances import current_implementation
from ...metamodel.safety import SafetyModel
from .architectures.implementations import ImplementationSpace
from .front.problem import Problem
from .software.catalogue import Software
from .software.problem import RedundancyProblem


@dataclass(frozen=True, kw_only=True)
class Objectives:
    """The objectives that the user has asked for, beyond cost and the chance of failing."""

    time: bool
    hazards: bool
    weight: bool
    asil_cost: bool
    cost_table: str | Sequence[float] | None
    hardware_metrics: bool = False
    """Whether every design must meet the targets of the hardware metrics. A bound, not an objective."""


def has_choices(model: SafetyModel) -> bool:
    """Whether a model has candidate versions, or implementations that are open to choice."""
    return any(each.alternatives for each in model.modules) or bool(
        ImplementationSpace(model).decisions
    )


def formulate(
    document: Document, software: Software, objectives: Objectives, limits: Limits
) -> Problem:
    alternatives = ImplementationSpace(document.model)
    if not (software.spaces or alternatives.decisions):
        raise _nothing_to_choose(document, alternatives)
    if not (
        alternatives.decisions
        or objectives.hazards
        or objectives.weight
        or objectives.asil_cost
        or objectives.hardware_metrics
    ):
        return RedundancyProblem(software, with_time=objectives.time)

    from .architectures.pricing import AsilPricing
    from .architectures.problem import ArchitectureProblem

    pricing = AsilPricing(document, objectives.cost_table, limits) if objectives.asil_cost else None
    return ArchitectureProblem(
        document,
        software,
        alternatives,
        with_weight=objectives.weight,
        pricing=pricing,
        must_meet_targets=objectives.hardware_metrics,
        limits=limits,
    )


def _nothing_to_choose(document: Document, alternatives: ImplementationSpace) -> InputError:
    location = Location(str(document.sources[0].path)) if document.sources else None
    if not (components := alternatives.not_included):
        held = (
            "holds only the versions that were chosen"
            if document.model.modules
            else "has no candidate versions and no alternative implementations to choose from"
        )
        return InputError(
            f"the model {held}",
            location,
            hint="Give a table of versions after the model, or as `table` under [selection] in asilkit.toml.",
        )
    missing = [
        f"no component with alternatives is included in optimisation ({abridged(list(components), 3)})"
    ]
    if unrated := [
        f"{name}.{mode.name} ({implementation.name})"
        for name, component in components.items()
        for implementation in component.implementations
        for mode in implementation.failure_modes
        if mode.unavailability is None
    ]:
        missing.append(
            f"there is no failure rate for {counted(len(unrated), 'failure mode')} of theirs ({abridged(unrated, 3)})"
        )
    others = (
        each
        for component in components.values()
        for each in component.implementations
        if each is not current_implementation(component)
    )
    if not any(each.cost for each in others):
        missing.append("no alternative has a cost")
    return InputError(
        f"there is nothing to compare: {'; '.join(missing)}",
        location,
        hint="Set IncludeInOptimisation on the components to vary, and give each implementation a cost and failure rates.",
    )
