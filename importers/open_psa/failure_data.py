"""The probabilities of Open-PSA basic events, from their expressions and parameters."""

import functools
import math
import operator
import statistics
from collections.abc import Callable

from ...files.xml import XmlElement, parse_number, tag
from ...metamodel.codes import Code
from ...metamodel.diagnostics import InputError
from ...metamodel.notices import NoticeLog
from ...metamodel.safety import ConstantRate, FixedProbability, Unavailability
from ...reliability.unavailability import probability
from .formulas import truth_value
from .vocabulary.definitions import Definition, Definitions

ASSUMED_MISSION_TIME = 8760.0
"""A year in hours. The format leaves the time to the tool, and this is SCRAM's default."""


def _chained(step: Callable[[float, float], float]) -> Callable[..., float]:
    return lambda *numbers: functools.reduce(step, numbers)


_FUNCTIONS = "acos asin atan cos cosh exp log10 sin sinh tan tanh sqrt ceil floor pow"
_ARITHMETIC: dict[str, Callable[..., float]] = {
    **{name: getattr(math, name) for name in _FUNCTIONS.split()},
    "log": lambda number: math.log(number),
    "pi": lambda: math.pi,
    "neg": operator.neg,
    "abs": abs,
    "mod": math.fmod,
    "add": _chained(operator.add),
    "sub": _chained(operator.sub),
    "mul": _chained(operator.mul),
    "div": _chained(operator.truediv),
    "min": _chained(min),
    "max": _chained(max),
    "mean": lambda *numbers: statistics.fmean(numbers),
}
_RATE_ARGUMENTS = {
    "exponential": ("failure_rate", "time"),
    "GLM": ("initial_probability", "failure_rate", "repair_rate", "time"),
}
_UNITS_NOT_IN_HOURS = {"years", "years-1", "fit"}


class FailureData:
    """Evaluates expressions. A value is a number, or the name of what keeps it unknown."""

    def __init__(
        self, definitions: Definitions, log: NoticeLog, system_mission_time: float | None
    ) -> None:
        self._definitions, self._log = definitions, log
        self._system_mission_time = system_mission_time
        self._values: dict[XmlElement, float | str] = {}
        self.mission_time: float | None = None
        """That of the first rate. A rate with another time is kept as its probability."""

    def of(self, event: Definition) -> Unavailability | None:
        if (expression := event.body()) is None:
            return None
        value = self._evaluate(expression, event)
        if isinstance(value, str):
            self._log.add(
                Code.FAILURE_DATA_ASSUMED,
                f"<{value}> is not supported, so the probability is unknown",
                event.name,
                event.location,
            )
            return None
        if tag(expression) in _RATE_ARGUMENTS:
            rate, time = self._rate(expression, event)
            if self.mission_time in (None, time):
                self.mission_time = time
                return rate
        if not 0 <= value <= 1:
            raise InputError(
                f"the probability of {event} is {value:g}, but must be between 0 and 1",
                event.file.at(expression),
            )
        return FixedProbability(probability=value)

    def _evaluate(self, expression: XmlElement, owner: Definition) -> float | str:
        pending = [(expression, owner)]
        entered: set[XmlElement] = set()
        while pending:
            element, owner = pending[-1]
            arguments = self._arguments(element, owner)
            if missing := [each for each in arguments if each[0] not in self._values]:
                if element in entered:
                    raise InputError(f"{owner} is defined in terms of itself", owner.location)
                entered.add(element)
                pending += missing
                continue
            pending.pop()
            values = [self._values[each] for each, _ in arguments]
            numbers = [each for each in values if not isinstance(each, str)]
            unknown = (each for each in values if isinstance(each, str))
            self._values[element] = next(unknown, "") or self._apply(element, numbers, owner)
        return self._values[expression]

    def _arguments(
        self, element: XmlElement, owner: Definition
    ) -> list[tuple[XmlElement, Definition]]:
        name = tag(element)
        if name != "parameter":
            is_supported = name in _ARITHMETIC or name in _RATE_ARGUMENTS
            return [(each, owner) for each in element] if is_supported else []
        parameter = self._definitions.resolve(element, owner)
        if (body := parameter.body()) is None:
            raise InputError(f"{parameter} has no value", parameter.location)
        self._note_unit(parameter.element, parameter)
        return [(body, parameter)]

    def _apply(self, element: XmlElement, numbers: list[float], owner: Definition) -> float | str:
        name, location = tag(element), owner.file.at(element)
        self._note_unit(element, owner)
        match name:
            case "float" | "int":
                return parse_number(element.get("value", ""), f"a value of {owner}", location)
            case "bool":
                return float(truth_value(owner.file, element))
            case "parameter":
                return numbers[0]
            case "system-mission-time" if self._system_mission_time is None:
                self._log.add(
                    Code.FAILURE_DATA_ASSUMED,
                    f"the mission time is taken as {ASSUMED_MISSION_TIME:g} hours, since asilkit.toml sets no mission-time",
                    owner.name,
                    location,
                )
                return ASSUMED_MISSION_TIME
            case "system-mission-time":
                return self._system_mission_time or 0.0
            case "exponential" | "GLM":
                return probability(*self._rate(element, owner)) or 0.0
        if name not in _ARITHMETIC:
            return name
        try:
            if math.isfinite(result := float(_ARITHMETIC[name](*numbers))):
                return result
        except (ArithmeticError, TypeError, ValueError):
            pass
        arguments = ", ".join(f"{each:g}" for each in numbers)
        raise InputError(f"in {owner}, <{name}> has no value for ({arguments})", location)

    def _rate(self, element: XmlElement, owner: Definition) -> tuple[ConstantRate, float]:
        names, location = _RATE_ARGUMENTS[tag(element)], owner.file.at(element)
        if len(element) != len(names):
            raise InputError(
                f"<{tag(element)}> takes {len(names)} arguments, but has {len(element)}", location
            )
        *numbers, time = (float(self._values[each]) for each in element)
        if time < 0:
            raise InputError(f"the time in {owner} is {time:g}, but must be zero or more", location)
        return ConstantRate(source=location, **dict(zip(names, numbers, strict=False))), time

    def _note_unit(self, element: XmlElement, owner: Definition) -> None:
        if element.get("unit", "").strip() in _UNITS_NOT_IN_HOURS:
            self._log.add(
                Code.FAILURE_DATA_ASSUMED,
                "values in years or FIT are not converted, so check that each rate and its time agree",
                owner.name,
                owner.location,
            )
