"""The `[hardware]` table: failure data for a model of any format, and the targets of the metrics."""

import dataclasses
import enum
from dataclasses import field
from typing import Annotated, ClassVar

from ...metamodel.diagnostics import InputError
from ...metamodel.safety import Asil
from ...reliability.units import read_rate, read_share, read_time, unit_of
from .section import ONE_SHEET, Level, ReadBy, Section, settings_table


def _rate(value: str | float) -> float:
    if unit_of(str(value)) == "":
        raise InputError(
            f"{value} has no unit", hint=f'Write "{value} FIT" or "{value} /h", with the quotes.'
        )
    return read_rate(value)


def _order(value: object) -> int:
    if not isinstance(value, int) or value < 2:
        raise InputError("it must be a whole number of 2 or more")
    return value


_Rate = Annotated[float, ReadBy(_rate)]
_Share = Annotated[float, ReadBy(read_share)]


class PartSheet(enum.StrEnum):
    """The sheets of a supplier's part of a report. The last comes back as a table of failure data."""

    SUMMARY = "Summary"
    GOALS = "Safety goals"
    LEVELS = "Levels"
    REQUIREMENTS = "Safety requirements"
    MECHANISMS = "Safety mechanisms"
    INPUTS = "Inputs"
    OUTPUTS = "Outputs"
    ASSUMPTIONS = "Assumptions"
    DUTIES = "Independence"
    FAILURE_DATA = "Failure data to fill in"


@settings_table
class Targets(Section):
    """What the goals of one level must reach. None is no target."""

    spfm: _Share | None = None
    lfm: _Share | None = None
    pmhf: _Rate | None = None
    """The target for the PMHF, per hour."""
    reason: str = ""
    """Why they may be looser than the standard's."""


_STANDARD_TARGETS = {
    Asil.B: Targets(spfm=0.90, lfm=0.60, pmhf=1e-7),
    Asil.C: Targets(spfm=0.97, lfm=0.80, pmhf=1e-7),
    Asil.D: Targets(spfm=0.99, lfm=0.90, pmhf=1e-8),
}


@settings_table
class FailureModeData(Section):
    """Values for the failure modes that the patterns match. What is left out stays as it is."""

    match: str | tuple[str, ...]
    rate: _Rate | None = None
    """The failure rate of each failure mode, per hour."""
    coverage: _Share | None = None
    goal: str | tuple[str, ...] = ()
    """Patterns for the hazards that the coverage is for; by default, all."""
    latent_coverage: _Share | None = None
    mechanism: str | None = None
    time_to_repair: Annotated[float, ReadBy(read_time)] | None = None


@settings_table
class SupplierColumns(Section):
    """The headings of a supplier's table, where they are none of the usual ones."""

    part: str | None = None
    failure_mode: str | None = None
    rate: str | None = None
    share: str | None = None
    coverage: str | None = None
    latent_coverage: str | None = None
    mechanism: str | None = None
    time_to_repair: str | None = None
    violates_alone: str | None = None


@settings_table
class HardwareSettings(Section):
    """What the hardware metrics rest on, beyond the model."""

    narrowing: ClassVar = {"sheet": ONE_SHEET}

    table: str | tuple[str, ...] = ()
    """Suppliers' tables, relative to the settings file."""
    sheet: str | None = None
    columns: SupplierColumns = field(default_factory=SupplierColumns)
    failure_modes: tuple[FailureModeData, ...] = ()
    latent_order: Annotated[int, ReadBy(_order)] | None = None
    """The highest order at which a fault counts as latent, in place of 2."""
    targets: dict[Level, Targets] = field(default_factory=dict)

    def targets_at(self, level: Asil | None) -> Targets:
        """The standard's targets, with those that the settings change."""
        if level is None:
            return Targets()
        changed = vars(self.targets.get(level, Targets()))
        given = {name: value for name, value in changed.items() if value is not None}
        return dataclasses.replace(_STANDARD_TARGETS.get(level, Targets()), **given)

    def loosened_at(self, level: Asil) -> list[str]:
        """The keys of the targets that demand less than the standard's."""
        own, standard = self.targets_at(level), _STANDARD_TARGETS.get(level)
        return [
            key
            for key, stricter in (("spfm", 1), ("lfm", 1), ("pmhf", -1))
            if standard and stricter * (getattr(own, key) / getattr(standard, key) - 1) < -1e-12
        ]
