"""What `asilkit.toml` can say: one frozen dataclass per table, one module per subject."""

from dataclasses import field
from typing import Annotated, TypeVar

from ...files.source import parse_encoding
from .acceptance import Acceptance
from .allocation import AllocationSettings
from .baseline import BaselineEntry
from .check import CheckSettings
from .concept import GoalSettings, HazardAnalysisSettings, MechanismSettings, RequirementSettings
from .evidence import EvidenceEntry
from .hardware import HardwareSettings
from .quantities import CommonCauseSettings, MissionTime
from .report import ReportSettings
from .section import FormatSettings, HazardAsil, Level, ReadBy, Section, settings_table
from .selection import SelectionSettings

F = TypeVar("F", bound=FormatSettings)


@settings_table
class Settings(Section):
    """All the settings of `asilkit.toml`."""

    binding = ("conditions", "common_cause", "goals", "mechanisms", "assumed_asil", "baseline")

    asil: HazardAsil | None = None
    """The level of top events that have none."""
    mission_time: MissionTime | None = None
    """The time at risk, where the model gives none."""
    identity: str = ""
    """What tells the model from every other, in the identifiers that other tools keep."""
    encoding: Annotated[str, ReadBy(parse_encoding)] | None = None
    """The encoding of tables and other texts that are not UTF-8, and do not declare their own."""
    conditions: tuple[str, ...] = ()
    """Patterns for the events that are no failures, and so take no level."""
    systematic: tuple[str, ...] = ()
    """Patterns for the failure modes that are systematic faults."""
    common_cause: tuple[CommonCauseSettings, ...] = ()
    goals: dict[str, GoalSettings] = field(default_factory=dict)
    hazard_analysis: HazardAnalysisSettings = field(default_factory=HazardAnalysisSettings)
    mechanisms: dict[str, MechanismSettings] = field(default_factory=dict)
    assumed_asil: dict[str, Level] = field(default_factory=dict)
    """The levels that somebody outside the item guarantees, by patterns for failure modes or components."""
    requirements: dict[str, RequirementSettings] = field(default_factory=dict)
    accept: tuple[Acceptance, ...] = ()
    baseline: tuple[BaselineEntry, ...] = ()
    evidence: tuple[EvidenceEntry, ...] = ()
    evidence_table: str | tuple[str, ...] = ()
    """Sheets of a dependent failure analysis. Loading adds their rows to `evidence`."""
    allocation: AllocationSettings = field(default_factory=AllocationSettings)
    check: CheckSettings = field(default_factory=CheckSettings)
    hardware: HardwareSettings = field(default_factory=HardwareSettings)
    report: ReportSettings = field(default_factory=ReportSettings)
    selection: SelectionSettings = field(default_factory=SelectionSettings)

    def of(self, kind: type[F]) -> F:
        """A format's own table. The reader adds a field for that of each installed format."""
        return getattr(self, field_name(kind.table), None) or kind()


def field_name(key: str) -> str:
    return key.replace("-", "_")
