"""The tables that give goals and mechanisms to a model of any format. Their keys are those of YAML."""

import re
from dataclasses import field
from functools import partial
from typing import Annotated, ClassVar

from ...metamodel.concept import WORST_CLASSES
from ...metamodel.diagnostics import InputError
from ...reliability.units import read_seconds, read_share
from .section import ONE_SHEET, HazardAsil, ReadBy, Section, settings_table


def read_class(name: str, value: object) -> int:
    """A severity, exposure or controllability as teams write it: `3`, `S3` or `S3 - Life-threatening`."""
    letter, highest = name[0].upper(), WORST_CLASSES[name]
    match = re.fullmatch(
        rf"{letter}?\s?([0-{highest}])(?:[\s:(\u2013\u2014-]+(?=[^\W\d])(?!.*\b{letter}\d\b|(?:or|to)\s*\d).*)?",
        str(value).strip(),
        re.IGNORECASE | re.DOTALL,
    )
    if match is None:
        raise InputError(
            f"'{str(value)[:60]}' is not one class from {letter}0 to {letter}{highest}"
        )
    return int(match[1])


_Seconds = Annotated[float, ReadBy(read_seconds)]
_Share = Annotated[float, ReadBy(read_share)]


@settings_table
class EventSettings(Section):
    """A hazardous event."""

    description: str = ""
    situation: str = ""
    severity: Annotated[int, ReadBy(partial(read_class, "severity"))] | None = None
    exposure: Annotated[int, ReadBy(partial(read_class, "exposure"))] | None = None
    controllability: Annotated[int, ReadBy(partial(read_class, "controllability"))] | None = None
    asil: HazardAsil | None = None


@settings_table
class GoalSettings(Section):
    """A safety goal, or more about one that the model has."""

    text: str = ""
    asil: HazardAsil | None = None
    safe_state: str = ""
    ftti: _Seconds | None = None
    emergency_operation: _Seconds | None = None
    hazards: str | tuple[str, ...] = ()
    """Patterns for the hazards that belong to it, where they do not name it themselves."""
    events: dict[str, EventSettings] = field(default_factory=dict)


@settings_table
class MechanismSettings(Section):
    """A safety mechanism. Its coverages go by patterns for failure modes."""

    description: str = ""
    by: str | None = None
    covers: dict[str, _Share] = field(default_factory=dict)
    covers_latent: dict[str, _Share] = field(default_factory=dict)
    detection_time: _Seconds | None = None
    reaction_time: _Seconds | None = None
    requirement: str = ""
    requirement_text: str = ""


@settings_table
class RequirementSettings(Section):
    """The engineer's own requirement on some failure modes."""

    match: str | tuple[str, ...]
    text: str = ""


@settings_table
class HazardAnalysisColumns(Section):
    """The headings of a hazard analysis, where they are none of the usual ones."""

    id: str | None = None
    event: str | None = None
    situation: str | None = None
    severity: str | None = None
    exposure: str | None = None
    controllability: str | None = None
    asil: str | None = None
    goal_id: str | None = None
    goal: str | None = None
    safe_state: str | None = None
    ftti: str | None = None


@settings_table
class HazardAnalysisSettings(Section):
    """A table with a row for each hazardous event."""

    binding = ("table",)
    narrowing: ClassVar = {"sheet": ONE_SHEET}

    table: str | None = None
    """The table's path, relative to the settings file."""
    sheet: str | None = None
    columns: HazardAnalysisColumns = field(default_factory=HazardAnalysisColumns)
