"""The values of Open-PSA expressions, with their parameters and distributions."""

import math
from collections.abc import Mapping, Sequence

from ...documents.settings.quantities import StatedHours
from ...files.xml import XmlElement, parse_number, tag
from ...metamodel.diagnostics import InputError
from ...metamodel.safety import Unavailability
from ...reliability.unavailability import probability
from ...reliability.units import HOURS_PER_YEAR
from .formulas import truth_value
from .operations import COMPARISONS, DEVIATES, OF_ALIKE, OPERATIONS, PRODUCTS, Function
from .quantities import (
    BARE,
    HOURS,
    PER_YEAR,
    UNCLEAR,
    UNITS,
    YEARS,
    Quantity,
    Unit,
    Unsettled,
    alike,
    multiplied,
    unitless,
)
from .vocabulary.definitions import Definition, Definitions
from .vocabulary.distributions import DISTRIBUTIONS, POWER_OF_TIME, Distribution

ASSUMED_MISSION_TIME = float(HOURS_PER_YEAR)
"""The mission time in hours if none is set: SCRAM's default, as the format leaves it to the tool."""

Value = Quantity | str
"""A quantity, or why it is unknown."""
_Key = tuple[XmlElement, str]
"""An element in a scope. A file can be included in several, each with its own parameters."""
_DISTRIBUTION_TAGS = {each.tag for each in DISTRIBUTIONS}
_CHOICES = {"ite", "switch"}
_WITH_ARGUMENTS = {*OPERATIONS, *_DISTRIBUTION_TAGS, *_CHOICES}
UNCLEAR_UNITS = "a unit is unknown, does not fit its place, or may have been converted by the file's own arithmetic"
_YEARS_AND_BARE = "a value in years or per year meets a rate or time that has no unit, which may be meant in either years or hours"


class Evaluator:
    """Evaluates Open-PSA expressions, and caches their values."""

    def __init__(
        self,
        definitions: Definitions,
        system_mission_time: float | None,
        operations: Mapping[str, Function],
    ) -> None:
        self._definitions, self._operations = definitions, operations
        self._system_mission_time = system_mission_time
        self._values: dict[_Key, Value] = {}
        self._distributions: dict[_Key, tuple[Distribution, list[float]]] = {}
        self.has_histogram = False
        """Whether any expression evaluated so far has a histogram."""

    def value(self, expression: XmlElement, owner: Definition) -> Value:
        pending = [(expression, owner)]
        entered: set[_Key] = set()
        while pending:
            element, owner = pending[-1]
            arguments = self._arguments(element, owner)
            if missing := [each for each in arguments if _key(*each) not in self._values]:
                if _key(element, owner) in entered:
                    raise InputError(f"{owner} is defined in terms of itself", owner.location)
                entered.add(_key(element, owner))
                pending += missing
                continue
            pending.pop()
            values = [self._values[_key(*each)] for each in arguments]
            known = [each for each in values if not isinstance(each, str)]
            unknown = (each for each in values if isinstance(each, str))
            value = next(unknown, "") or self._apply(element, known, owner)
            if not isinstance(value, str):
                value = value.declared_as(_unit(element))._replace(
                    is_mean=tag(element) in DEVIATES or any(each.is_mean for each in known),
                    assumes_time=any(each.assumes_time for each in (value, *known)),
                )
            self._values[_key(element, owner)] = value
        return self._values[_key(expression, owner)]

    def distribution(
        self, expression: XmlElement, owner: Definition
    ) -> tuple[Unavailability, float] | None:
        """The failure data and its time, if an expression that has been evaluated is a distribution."""
        is_one = _key(expression, owner) in self._distributions
        return self._distribution(expression, owner) if is_one else None

    def _arguments(
        self, element: XmlElement, owner: Definition
    ) -> list[tuple[XmlElement, Definition]]:
        if tag(element) == "parameter":
            parameter = self._definitions.resolve(element, owner)
            if (body := parameter.body()) is None:
                raise InputError(f"{parameter} has no value", parameter.location)
            return [(body, parameter)]
        if tag(element) not in _WITH_ARGUMENTS:
            return []
        pairs = (list(each) if tag(each) in ("bin", "case") else [each] for each in element)
        return [(each, owner) for pair in pairs for each in pair]

    def _apply(self, element: XmlElement, arguments: list[Quantity], owner: Definition) -> Value:
        name, location = tag(element), owner.file.at(element)
        match name:
            case "float" | "int":
                text = element.get("value", "")
                return Quantity(parse_number(text, f"a value of {owner}", location))
            case "bool":
                return Quantity(float(truth_value(owner.file, element)))
            case "parameter":
                parameter = self._definitions.resolve(element, owner)
                body = parameter.body()
                if body is not None and (form := self._distributions.get(_key(body, parameter))):
                    self._distributions[_key(element, owner)] = form
                return arguments[0].declared_as(_unit(parameter.element))
            case "system-mission-time" | "mission-time":
                return self._mission(_unit(element))
            case _ if name in _DISTRIBUTION_TAGS:
                return self._probability(element, arguments, owner)
            case "include":
                raise InputError("only whole definitions can be included", location)
            case _ if name not in _WITH_ARGUMENTS:
                return f"<{name}> is not supported"
        try:
            result = _chosen(arguments) if name in _CHOICES else self._computed(name, arguments)
            if math.isfinite(result.number):
                return result
        except (ArithmeticError, TypeError, ValueError):
            pass
        numbers = ", ".join(f"{each.number:g}" for each in arguments)
        raise InputError(f"in {owner}, <{name}> has no value for ({numbers})", location)

    def _computed(self, name: str, arguments: list[Quantity]) -> Quantity:
        self.has_histogram |= name == "histogram"
        return _computed(name, self._operations[name], arguments)

    def _mission(self, unit: Unit | Unsettled) -> Value:
        """The mission time, in years where the reference asks for that."""
        given = self._system_mission_time
        hours = ASSUMED_MISSION_TIME if given is None else float(given)
        is_bare = given is not None and not isinstance(given, StatedHours)
        if unit == YEARS:
            in_years = Quantity(hours / HOURS_PER_YEAR, YEARS, assumes_time=given is None)
            return _YEARS_AND_BARE if is_bare else in_years
        return Quantity(hours, BARE if is_bare else HOURS, assumes_time=given is None)

    def _probability(
        self, element: XmlElement, arguments: list[Quantity], owner: Definition
    ) -> Value:
        name, count = tag(element), len(arguments)
        forms = {len(each.parameters) + 1: each for each in DISTRIBUTIONS if each.tag == name}
        if count not in forms and name in ("exponential", "GLM"):
            raise InputError(
                f"<{name}> takes {min(forms)} arguments, but has {count}", owner.file.at(element)
            )
        if count not in forms:
            return f"<{name}> with {count} arguments is not supported"
        if doubt := _doubt_of_units(forms[count], arguments):
            return doubt
        self._distributions[_key(element, owner)] = (
            forms[count],
            [each.in_hours for each in arguments],
        )
        return Quantity(probability(*self._distribution(element, owner)) or 0.0)

    def _distribution(self, element: XmlElement, owner: Definition) -> tuple[Unavailability, float]:
        form, (*numbers, time) = self._distributions[_key(element, owner)]
        location = owner.file.at(element)
        if time < 0:
            raise InputError(f"the time in {owner} is {time:g}, but must be zero or more", location)
        return form.kind(source=location, **dict(zip(form.parameters, numbers, strict=True))), time


def _key(element: XmlElement, owner: Definition) -> _Key:
    return element, owner.scope


def _unit(element: XmlElement) -> Unit | Unsettled:
    return UNITS.get(element.get("unit", "").strip().lower(), UNCLEAR)


def _computed(name: str, operation: Function, arguments: list[Quantity]) -> Quantity:
    if name in OF_ALIKE or name in COMPARISONS:
        numbers, unit = alike(arguments)
    elif name in PRODUCTS:
        numbers, unit = multiplied(arguments, divides=name == "div")
    else:
        numbers, unit = unitless(arguments)
    if name in COMPARISONS and unit is not UNCLEAR:
        unit = BARE
    result = float(operation(*numbers))
    is_given_mean = (name, len(numbers)) in (("normal-deviate", 2), ("lognormal-deviate", 3))
    return Quantity(result, arguments[0].unit if is_given_mean else unit)


def _chosen(arguments: list[Quantity]) -> Quantity:
    """The value after the first condition that holds, or else the last argument."""
    *cases, otherwise = arguments
    pairs = list(zip(cases[::2], cases[1::2], strict=True))
    chosen = next((value for condition, value in pairs if condition.number), otherwise)
    is_in_doubt = any(condition.unit is UNCLEAR for condition, _ in pairs)
    return chosen._replace(unit=UNCLEAR) if is_in_doubt else chosen


def _doubt_of_units(form: Distribution, arguments: Sequence[Quantity]) -> str:
    """Why the arguments cannot be brought into hours; empty if they can."""
    powers = [*(POWER_OF_TIME.get(name, 0) for name in form.parameters), 1]
    timed = []
    for power, each in zip(powers, arguments, strict=True):
        if each.unit is UNCLEAR or (isinstance(each.unit, Unit) and each.unit.power != power):
            return UNCLEAR_UNITS
        if power and each.number:
            timed.append(each.unit)
    # With a lone bare rate, hours are the reading that gives the higher probability.
    is_upper_bound = form.tag == "exponential" and timed == [BARE, YEARS]
    is_mixed = BARE in timed and (YEARS in timed or PER_YEAR in timed)
    return _YEARS_AND_BARE if is_mixed and not is_upper_bound else ""
