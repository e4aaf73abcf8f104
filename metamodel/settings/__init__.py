"""What `asilkit.toml` can say: one frozen dataclass per table, one module per subject."""

from dataclasses import dataclass, field

from .allocation import AllocationSettings
from .check import CheckSettings
from .east_adl import EastAdlSettings
from .section import Level, Section
from .selection import SelectionSettings


@dataclass(frozen=True, kw_only=True)
class Settings(Section):
    asil: Level | None = None
    """The level of top events that have none."""
    mission_time: float | None = None
    """The time at risk, where the model gives none."""
    allocation: AllocationSettings = field(default_factory=AllocationSettings)
    check: CheckSettings = field(default_factory=CheckSettings)
    east_adl: EastAdlSettings = field(default_factory=EastAdlSettings)
    selection: SelectionSettings = field(default_factory=SelectionSettings)
