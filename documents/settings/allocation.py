"""The `[allocation]` table: what the engineer knows that the solver does not."""

from dataclasses import dataclass
from typing import Literal

from .section import Costs, Level, Section

Granularity = Literal["failure-mode", "component"]


@dataclass(frozen=True, kw_only=True)
class LevelRule(Section):
    """Bounds on the levels of the failure modes that the patterns match."""

    match: str | tuple[str, ...]
    fixed: Level | None = None
    lowest: Level | None = None
    highest: Level | None = None
    reason: str = ""


@dataclass(frozen=True, kw_only=True)
class CostRule(Section):
    """Other costs for the failure modes that the patterns match."""

    match: str | tuple[str, ...]
    weight: float | None = None
    cost: Costs | None = None


@dataclass(frozen=True, kw_only=True)
class GroupRule(Section):
    """Failure modes that belong together."""

    match: str | tuple[str, ...]
    reason: str = ""


@dataclass(frozen=True, kw_only=True)
class AllocationSettings(Section):
    """Costs, and the constraints that the levels must meet."""

    binding = ("level", "equal", "dependent", "dependent_by", "no_decomposition")

    cost: Costs | None = None
    per: Granularity | None = None
    level: tuple[LevelRule, ...] = ()
    price: tuple[CostRule, ...] = ()
    equal: tuple[GroupRule, ...] = ()
    dependent: tuple[GroupRule, ...] = ()
    dependent_by: tuple[Literal["same-component", "same-hardware"], ...] = ()
    no_decomposition: tuple[str, ...] = ()
    """Patterns for hazards whose level every failure mode in their cut sets inherits."""
