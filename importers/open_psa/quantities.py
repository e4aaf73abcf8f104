"""The values of Open-PSA expressions, with their units.

A value stays as it was written until a distribution takes it. A file may convert units in its own
arithmetic, and converting those again would make a probability too low by orders of magnitude.
"""

import enum
from collections.abc import Sequence
from typing import NamedTuple

from ...reliability.units import FIT, HOURS_PER_YEAR


class Unit(NamedTuple):
    power: int
    """The exponent of time: 1 for a time, and -1 for a rate."""
    scale: float
    """The factor that gives hours, or per hour."""


class Unsettled(enum.Enum):
    BARE = enum.auto()
    """A pure number, or one in hours or per hour that does not say so."""
    UNCLEAR = enum.auto()
    """Computed from years or FIT with bare numbers, which may or may not have converted them."""


BARE, UNCLEAR = Unsettled
HOURS, YEARS = Unit(1, 1), Unit(1, HOURS_PER_YEAR)
PER_YEAR = Unit(-1, 1 / HOURS_PER_YEAR)
UNITS: dict[str, Unit | Unsettled] = {
    "hours": HOURS,
    "hours-1": Unit(-1, 1),
    "years": YEARS,
    "years-1": PER_YEAR,
    "fit": Unit(-1, FIT),
    **dict.fromkeys(("", "bool", "int", "float", "demands"), BARE),
}


class Quantity(NamedTuple):
    number: float
    unit: Unit | Unsettled = BARE
    is_mean: bool = False
    """Whether it rests on the mean of a random deviate."""
    assumes_time: bool = False
    """Whether it rests on a mission time that nobody gave."""

    @property
    def in_hours(self) -> float:
        return self.number * self.unit.scale if isinstance(self.unit, Unit) else self.number

    @property
    def is_in_hours(self) -> bool:
        return self.unit is BARE or (isinstance(self.unit, Unit) and self.unit.scale == 1)

    def declared_as(self, unit: Unit | Unsettled) -> "Quantity":
        """The quantity with a declared unit. If it has a different unit already, its unit is unclear."""
        if unit is BARE or unit == self.unit:
            return self
        return self._replace(unit=UNCLEAR if isinstance(self.unit, Unit) else unit)


def alike(terms: Sequence[Quantity]) -> tuple[list[float], Unit | Unsettled]:
    """The numbers of values that are added or compared, in one unit."""
    units = {each.unit for each in terms if each.number} or {each.unit for each in terms[:1]}
    if len(units) == 1:
        return [each.number for each in terms], units.pop()
    powers = {unit.power if isinstance(unit, Unit) else None for unit in units}
    if len(powers) == 1 and (power := powers.pop()) is not None:
        return [each.in_hours for each in terms], Unit(power, 1)
    return unitless(terms)


def multiplied(
    factors: Sequence[Quantity], *, divides: bool
) -> tuple[list[float], Unit | Unsettled]:
    """The numbers to multiply or divide, and the unit of the result."""
    powers = [each.unit.power for each in factors if isinstance(each.unit, Unit)]
    if not powers:
        return unitless(factors)
    if len(powers) == len(factors):
        power = powers[0] - sum(powers[1:]) if divides else sum(powers)
        return [each.in_hours for each in factors], Unit(power, 1) if power else BARE
    return unitless(factors)


def unitless(arguments: Sequence[Quantity]) -> tuple[list[float], Unit | Unsettled]:
    """The numbers for a function that knows no units, and whether its result is bare or unclear."""
    is_clear = all(each.is_in_hours for each in arguments)
    return [each.number for each in arguments], BARE if is_clear else UNCLEAR
