"""The `[east-adl]` table: what an EAST-ADL model leaves unsaid."""

from typing import ClassVar

from ...documents.settings.section import FormatSettings, Level, Section, settings_table


@settings_table
class TopEvent(Section):
    """Joins a hazard to the error model."""

    name: str
    """A safety goal, hazardous event or hazard of the model, or a name of its own."""
    output: str
    """`Class-part.port`, `part.port` for every class, or failure logic over those."""
    asil: Level | None = None
    """The top event's level. By default, the one that the model gives to the name."""


@settings_table
class EastAdlSettings(FormatSettings):
    """Which error models to analyse, and for which top events."""

    table = "east-adl"
    binding = ("top_event",)
    narrowing: ClassVar = {
        "outermost": "The settings name the error models to analyse, and leave out the others."
    }

    supply_faults: bool = False
    """Give one fault to each component that has none."""
    outermost: tuple[str, ...] = ()
    """The error model types to analyse. By default, those that are no part of another."""
    top_event: tuple[TopEvent, ...] = ()
