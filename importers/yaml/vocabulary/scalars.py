"""The single values of the format: how each is read, how it is written, and its JSON Schema."""

import math
import re
from collections.abc import Callable, Iterable
from decimal import Decimal
from typing import Any

from ....metamodel.asil import notation, parse_asil, parse_decomposed, plain_number
from ....metamodel.concept import duration_text
from ....metamodel.diagnostics import InputError, suggestion
from ....metamodel.ecore import Enumeration
from ....metamodel.literals import spelling
from ....metamodel.safety import Asil
from ....reliability.units import (
    HOURS_PER_YEAR,
    read_rate,
    read_seconds,
    read_share,
    read_time,
    unit_of,
)
from ....reliability.versions import LARGEST_FIGURE
from .shapes import Scalar

VERSION = 1

_NUMBER = r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
_SWITCHES = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}


def nearest_name(name: str, known: Iterable[str]) -> str:
    """A hint only if some known name is near, for a message that has a better one than their list."""
    hint = suggestion(name, known)
    return hint if hint.endswith("?") else ""


def _pattern(pattern: str, *examples: str) -> dict[str, Any]:
    return {"type": "string", "pattern": f"^(?:{pattern})$", "examples": list(examples)}


def _any_case(words: Iterable[str]) -> str:
    """A pattern for any of the words in any case, since JSON Schema has no flag for that."""
    spelt = (
        re.sub("[a-zA-Z]", lambda each: f"[{each[0].lower()}{each[0].upper()}]", word)
        for word in words
    )
    return "|".join(word.replace("-", "[ _-]") for word in spelt)


def _one_of(words: list[str], *others: dict[str, Any]) -> dict[str, Any]:
    """An editor offers the words, and accepts the other spellings."""
    return {
        "anyOf": [
            {"enum": words},
            {"type": "string", "pattern": f"^(?:{_any_case(words)})$"},
            *others,
        ]
    }


def _number(text: str, lowest: float = -math.inf) -> float:
    if not re.fullmatch(_NUMBER, text.strip()):
        hint = (
            "Use a point for decimals, and nothing between thousands."
            if re.match(r"\d", text)
            else ""
        )
        raise InputError(f"'{text}' is not a number", hint=hint)
    if (number := float(text)) < lowest:
        raise InputError(f"'{text}' must be {'more than zero' if lowest else 'zero or more'}")
    if abs(number) > LARGEST_FIGURE:
        raise InputError(f"'{text}' is above the limit of {LARGEST_FIGURE:g}")
    return number


def _count(text: str) -> int:
    if not (number := _number(text, 0)).is_integer():
        raise InputError(f"'{text}' is not a whole number")
    return int(number)


def _switch(text: str) -> bool:
    if text.lower() not in _SWITCHES:
        raise InputError(f"'{text}' is not valid: it must be true or false")
    return _SWITCHES[text.lower()]


def _version(text: str) -> int:
    if text != str(VERSION):
        is_later = text.isdecimal() and text.strip("0")
        raise InputError(
            f"the file has format version '{text}', and this asilkit reads version {VERSION}",
            hint="Upgrade asilkit to open it." if is_later else f"Write `asilkit: {VERSION}`.",
        )
    return VERSION


def _with_unit(read: Callable[[str], float], *units: str) -> Callable[[str], float]:
    def read_with_unit(text: str) -> float:
        value = read(text)
        if value and not unit_of(text):
            spellings = " or ".join(f"{text} {unit}" for unit in units)
            raise InputError(f"'{text}' has no unit", hint=f"Write {spellings}.")
        return value

    return read_with_unit


def _scaled(value: float, power: int) -> str:
    """The digits of the value with the point moved, which a multiplication would spoil."""
    return f"{Decimal(repr(value)).scaleb(power).normalize():f}"


def _rate_as_text(rate: float) -> str:
    return f"{_scaled(rate, 9)} FIT" if 1e-12 <= rate < 1e-5 else f"{plain(rate)} /h"


def _time_as_text(hours: float) -> str:
    years, rest = divmod(hours, HOURS_PER_YEAR)
    return f"{plain(years)} years" if 1 < years < 1e6 and not rest else f"{plain(hours)} h"


def plain(number: float) -> int | float:
    return plain_number(number) if abs(number) < 1e15 else float(number)


def _level(text: str) -> Asil:
    """Parse a plain ASIL. `B(D)` is rejected: for a hazard or a demand, either level could be meant."""
    if "(" in text:
        raise InputError(
            f"'{text}' is a decomposed level, which only an allocation has",
            hint="Write QM, A, B, C or D.",
        )
    return parse_asil(text)


def _key_of_failure_data(text: str) -> str:
    if text.lower() in ("random", "systematic"):
        return "nature"
    if (unit := unit_of(text)) == "":
        raise InputError(
            f"'{text}' could be a rate or a probability",
            hint=f"Write `{text} /h` (or FIT, or /year) for a rate, and `{{probability: {text}}}` for a probability.",
        )
    if unit == "%":
        raise InputError(
            f"'{text}' could be a probability or a coverage",
            hint=f"Write `{{probability: {text}}}` for a probability.",
        )
    if unit is None and not re.match(r"\W?\d", text):
        nearest = nearest_name(text, ["random", "systematic"])
        hint = (
            nearest
            or "Write a rate such as 40 FIT, `systematic`, keys such as `{probability: 0.01}`, or nothing."
        )
        raise InputError(f"'{text}' is not failure data", hint=hint)
    return "rate"


def literal(enumeration: type[Enumeration], *members: Enumeration) -> Scalar:
    """A scalar that takes one of the given members of an enumeration, or any if none is given."""
    known = {spelling(each): each for each in members or enumeration}

    def read(text: str) -> Enumeration:
        if (key := re.sub(r"[\s_-]+", "-", text.strip().lower())) not in known:
            raise InputError(
                f"'{text}' is none of {', '.join(known)}",
                hint=nearest_name(key, known),
            )
        return known[key]

    return Scalar(f"one of {', '.join(known)}", read, spelling, _one_of(list(known)))


def hazard_class(letter: str, highest: int) -> Scalar:
    """A class of ISO 26262-3, such as S3."""
    digits, noun = (
        [str(each) for each in range(highest + 1)],
        f"a class from {letter}0 to {letter}{highest}",
    )

    def read(text: str) -> int:
        if (digit := text.upper().removeprefix(letter)) not in digits:
            raise InputError(f"'{text}' is not {noun}")
        return int(digit)

    schema = _one_of(
        [letter + each for each in digits], {"type": "integer", "minimum": 0, "maximum": highest}
    )
    return Scalar(noun, read, lambda number: f"{letter}{number}", schema)


def short_for(key: str, scalar: Scalar) -> Scalar:
    """The short form of a record, in which a scalar is the value of that key."""
    return Scalar(scalar.noun, lambda _: key, lambda written: written.get(key), scalar.schema)


def _number_schema(**bounds: float) -> dict[str, Any]:
    """The schema of a number, also written as a string, since many YAML libraries take 1e-6 for text."""
    return {"anyOf": [{"type": "number", **bounds}, {"type": "string", "pattern": f"^{_NUMBER}$"}]}


def _quantity(unit: str, *examples: str) -> dict[str, Any]:
    return {"anyOf": [_pattern(rf"{_NUMBER}\s*(?:{unit})", *examples), {"const": 0}]}


_ANY_TEXT = {"type": ["string", "number", "boolean"]}
_TIME_UNIT = f"(?:{_any_case(['ms', 'millisecond', 's', 'sec', 'second', 'min', 'minute', 'h', 'hr', 'hour', 'd', 'day', 'week', 'month', 'y', 'yr', 'year'])})[sS]?"
_RATE = _quantity(
    rf"{_any_case(['fit', 'fits'])}|(?:/|per)\s*{_TIME_UNIT}|{_TIME_UNIT}\^?-1",
    "40 FIT",
    "1e-6 /h",
    "0.1 /year",
)
_SHARE = {
    "anyOf": [*_number_schema(minimum=0, maximum=1)["anyOf"], _pattern(rf"{_NUMBER}\s*%", "99%")]
}
_LEVELS = [str(each) for each in Asil]
_LEVEL = rf"(?:{_any_case(['asil'])}[ _-]*)?(?:{_any_case(_LEVELS)}|[0-4])"
_LEVEL_AS_NUMBER = {"type": "integer", "minimum": 0, "maximum": 4}

FORMAT_VERSION = Scalar(f"the number {VERSION}", _version, int, {"const": VERSION})
TEXT = Scalar("text", str, str, {"type": [*_ANY_TEXT["type"], "null"]})
REFERENCE = Scalar("a name", str, str, _ANY_TEXT, is_placed=True)
LOGIC = Scalar("failure logic", str, str, _ANY_TEXT, is_placed=True)
CONNECTION = Scalar(
    "a line such as `a.out -> b.in`", str, str, {"type": "string", "pattern": "->"}, is_placed=True
)
SWITCH = Scalar(
    "true or false", _switch, bool, {"anyOf": [{"type": "boolean"}, _pattern(_any_case(_SWITCHES))]}
)
NUMBER = Scalar("a number", _number, plain, _number_schema())
FIGURE = Scalar("a number", lambda text: _number(text, 0), plain, _number_schema(minimum=0))
POSITIVE = Scalar(
    "a number", lambda text: _number(text, math.ulp(0)), plain, _number_schema(exclusiveMinimum=0)
)
COUNT = Scalar("a whole number", _count, int, {"type": "integer", "minimum": 0})
PROBABILITY = Scalar("a probability", read_share, plain, _SHARE)
SHARE = Scalar(
    "a share, such as 99%",
    read_share,
    lambda share: f"{_scaled(share, 2)}%" if share > 1e-9 else plain(share),
    _SHARE,
)
RATE = Scalar("a rate, such as 40 FIT", _with_unit(read_rate, "/h", "FIT"), _rate_as_text, _RATE)
TIME = Scalar(
    "a time, such as 10000 h",
    _with_unit(read_time, "h", "years"),
    _time_as_text,
    _quantity(_TIME_UNIT, "10000 h", "15 years"),
)
DURATION = Scalar(
    "a short time, such as 20 ms",
    read_seconds,
    duration_text,
    _quantity(f"{_TIME_UNIT}|{_any_case(['us', 'microsecond', 'microseconds'])}", "20 ms", "2 min"),
)
LEVEL = Scalar(
    "an ASIL", _level, str, {"anyOf": [{"enum": _LEVELS}, _pattern(_LEVEL), _LEVEL_AS_NUMBER]}
)
STORED_LEVEL = Scalar(
    "an ASIL, such as B(D)",
    parse_decomposed,
    lambda levels: notation(*levels),
    {"anyOf": [_pattern(rf"{_LEVEL}\s*(?:\(\s*{_LEVEL}\s*\))?", "D", "B(D)"), _LEVEL_AS_NUMBER]},
)
FAILURE_DATA = Scalar(
    "failure data",
    _key_of_failure_data,
    lambda written: written.get("rate") or written.get("nature"),
    _one_of(["random", "systematic"], _RATE["anyOf"][0]),
)
