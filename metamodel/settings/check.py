"""The `[check]` table: what a pipeline demands beyond valid levels."""

from dataclasses import dataclass, field

from .section import Level, Section


@dataclass(frozen=True, kw_only=True)
class CheckSettings(Section):
    require_optimal: bool = False
    no_single_point: tuple[Level, ...] = ()
    max_probability: dict[str, float] = field(default_factory=dict)
