"""The settings that probabilities rest on: the mission time, and the `[[common-cause]]` entries."""

from typing import Annotated

from ...metamodel.literals import parse_literal
from ...metamodel.safety import CommonCauseModel
from ...reliability.units import read_share, read_time, unit_of
from .section import ReadBy, Section, settings_table


class StatedHours(float):
    """A time that was written with a unit. A bare number might be meant in that of the rates."""


def _time(value: str | float) -> float:
    if isinstance(value, int | float) and value < 0:
        return value  # The reader has its own words for this.
    hours = read_time(value)
    return StatedHours(hours) if unit_of(str(value)) else hours


def _factors(values: str | float | list[str | float]) -> tuple[float, ...]:
    return tuple(map(read_share, values if isinstance(values, list) else [values]))


MissionTime = Annotated[float, ReadBy(_time)]
_Model = Annotated[CommonCauseModel, ReadBy(lambda name: parse_literal(CommonCauseModel, name))]


@settings_table
class CommonCauseSettings(Section):
    """A common cause group, for a model of any format."""

    name: str
    members: str | tuple[str, ...]
    """Patterns for failure modes."""
    model: _Model = CommonCauseModel.BETA_FACTOR
    factors: Annotated[tuple[float, ...], ReadBy(_factors)]
