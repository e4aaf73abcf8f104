"""The `[allocation]` table: costs, and the engineer's constraints on the levels."""

from typing import Literal

from .section import Costs, Level, Section, settings_table

Granularity = Literal["failure-mode", "component"]
Neighbourhood = Literal["same-component", "same-hardware"]


@settings_table
class LevelRule(Section):
    """Bounds on the levels of the failure modes that the patterns match."""

    match: str | tuple[str, ...]
    fixed: Level | None = None
    lowest: Level | None = None
    highest: Level | None = None
    reason: str = ""


@settings_table
class CostRule(Section):
    """Other costs for the failure modes that the patterns match."""

    match: str | tuple[str, ...]
    weight: float | None = None
    cost: Costs | None = None


@settings_table
class GroupRule(Section):
    """Failure modes, or components, that belong together."""

    match: str | tuple[str, ...]
    reason: str = ""


@settings_table
class AllocationSettings(Section):
    """Costs, and the constraints that the levels must meet."""

    binding = (
        "level",
        "equal",
        "dependent",
        "dependent_by",
        "interfering",
        "interfering_by",
        "same_design",
        "same_design_by",
        "no_decomposition",
    )

    cost: Costs | None = None
    per: Granularity | None = None
    level: tuple[LevelRule, ...] = ()
    price: tuple[CostRule, ...] = ()
    equal: tuple[GroupRule, ...] = ()
    dependent: tuple[GroupRule, ...] = ()
    """Failure modes that may have a common cause: they count once, as their highest."""
    dependent_by: tuple[Neighbourhood, ...] = ()
    interfering: tuple[GroupRule, ...] = ()
    """Failure modes of which one may disturb another: they have one level, and count once."""
    interfering_by: tuple[Neighbourhood, ...] = ()
    same_design: tuple[GroupRule, ...] = ()
    """Components whose corresponding failure modes have one level, and count once."""
    same_design_by: tuple[Literal["same-type"], ...] = ()
    no_decomposition: tuple[str, ...] = ()
    """Patterns for hazards whose level every failure mode in their cut sets inherits."""
