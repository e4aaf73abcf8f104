"""Times, rates and shares as engineers write them, read into hours, per hour and fractions."""

import math
import re
from fractions import Fraction

from ..metamodel.diagnostics import InputError

HOURS_PER_YEAR = 8760
SECONDS_PER_HOUR = 3600
FIT = 1e-9
"""One failure in time, per hour."""

_HOURS: dict[str, Fraction | int] = {
    **dict.fromkeys(("ms", "millisecond", "milliseconds"), Fraction(1, 3_600_000)),
    **dict.fromkeys(("s", "sec", "second", "seconds"), Fraction(1, SECONDS_PER_HOUR)),
    **dict.fromkeys(("min", "minute", "minutes"), Fraction(1, 60)),
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), 1),
    **dict.fromkeys(("d", "day", "days"), 24),
    **dict.fromkeys(("week", "weeks"), 7 * 24),
    **dict.fromkeys(("month", "months"), HOURS_PER_YEAR // 12),
    **dict.fromkeys(("y", "yr", "yrs", "year", "years"), HOURS_PER_YEAR),
}
_SECONDS: dict[str, Fraction | int] = {
    **dict.fromkeys(("us", "microsecond", "microseconds"), Fraction(1, 10**6)),
    **{unit: hours * SECONDS_PER_HOUR for unit, hours in _HOURS.items()},
}
_PER_HOUR: dict[str, Fraction | int] = {
    **dict.fromkeys(("fit", "fits"), Fraction(1, 10**9)),
    **{
        form.format(unit): 1 / Fraction(hours)
        for unit, hours in _HOURS.items()
        for form in ("/{}", "per{}", "{}-1", "{}^-1")
    },
}
_SHARES: dict[str, Fraction | int] = {"%": Fraction(1, 100)}
_QUANTITY = re.compile(
    r"([+-]?(?:\d{1,40}\.?\d{0,40}|\.\d{1,40})(?:e[+-]?\d{1,3})?)\s*([a-z/%].*)?", re.ASCII
)


def read_time(value: str | float) -> float:
    """A time such as `10000 h` or `15 years`, in hours. A bare number is in hours already."""
    hint = "Write it as in 10000 h or 15 years. The units are ms, s, min, h, days, weeks, months and years."
    return _read(value, "time", _HOURS, hint)


def read_seconds(value: str | float) -> float:
    """A short time such as `20 ms`, in seconds. It needs its unit, since a bare 20 could be either."""
    hint = "Write it as in 20 ms or 2 min. The units are us, ms, s, min, h and days."
    seconds = _read(value, "time", _SECONDS, hint)
    if seconds and not unit_of(str(value)):
        raise InputError(f"'{value}' has no unit", hint=hint)
    return seconds


def read_rate(value: str | float) -> float:
    """A rate such as `40 FIT` or `0.1 /year`, per hour. A bare number is per hour already."""
    return _read(value, "rate", _PER_HOUR, "Write it as in 40 FIT, 1e-6 /h or 0.1 /year.")


def read_share(value: str | float) -> float:
    """A share or probability such as `99 %` or `0.99`, from 0 to 1."""
    hint = "Write it as in 0.99 or 99 %."
    share = _read(value, "share or probability", _SHARES, hint)
    if share > 1:
        raise InputError(f"'{value}' is more than 100 %", hint=hint)
    return share


def unit_of(text: str) -> str | None:
    """What follows the number, in lower case: empty for a bare number, and None with no number."""
    parts = _split(text)
    return parts[1] if parts else None


def _split(text: str) -> tuple[Fraction, str] | None:
    match = _QUANTITY.fullmatch(text.strip().lower().replace("\u00a0", " ").replace("\u202f", " "))
    return (Fraction(match[1]), "".join((match[2] or "").split())) if match else None


def _read(value: str | float, what: str, units: dict[str, Fraction | int], hint: str) -> float:
    """Read a number with one of these `units`, and convert it.

    The product is exact before it is rounded, so that `40 FIT` equals `4e-8`.
    """
    shown = str(value).strip()[:40]
    parts = _split(str(value))
    if parts is None and re.search(r"\d[, ']\d", shown):
        hint = "Use a point for decimals, and nothing between thousands."
    if parts is None or (parts[1] and parts[1] not in units):
        raise InputError(f"'{shown}' is not a {what}", hint=hint)
    number, unit = parts
    if number < 0:
        raise InputError(f"'{shown}' is negative, which a {what} cannot be")
    try:
        converted = float(number * units.get(unit, 1))
    except OverflowError:
        converted = math.inf
    if converted == math.inf or (number and not converted):
        raise InputError(f"'{shown}' is out of range for a {what}", hint=hint)
    return converted
