"""The probability that a failure mode is present, from its failure data."""

import math

from ..metamodel.diagnostics import InputError, Location
from ..metamodel.instances import Architecture
from ..metamodel.safety import (
    ConstantRate,
    DormantFailure,
    FailureMode,
    FixedProbability,
    PeriodicTest,
    Unavailability,
    Weibull,
)

_SAME_MOMENT = 1e-12
"""The relative tolerance within which a time counts as that of a periodic test.

Rounding must not put the end of a mission just after a test, where nothing has failed yet.
"""


def constant_rate(failure: float, repair: float, source: Location | None = None) -> ConstantRate:
    """Failure data from a format in which a repair rate of 0 is a blank, and not "never repaired"."""
    data = ConstantRate(failure_rate=failure, source=source)
    if repair:
        data.repair_rate = repair
    return data


def probability(data: Unavailability | None, mission_time: float | None) -> float | None:
    """The unavailability at the end of the mission, or None where it is not known."""
    match data:
        case FixedProbability():
            return _checked(data, "probability", highest=1)
        case ConstantRate() if mission_time is not None:
            failure, repair = _checked(data, "failure_rate"), _checked(data, "repair_rate")
            initial = _checked(data, "initial_probability", highest=1)
            if not failure + repair:
                return initial
            settled = -math.expm1(-(failure + repair) * mission_time)
            return failure / (failure + repair) * settled + initial * (1 - settled)
        case DormantFailure():
            rate = _checked(data, "failure_rate")
            exposure = rate * _checked(data, "inspection_interval")
            under_repair = rate * _checked(data, "repair_time") * -math.expm1(-exposure)
            return (_hidden(exposure) + under_repair) / (exposure + under_repair) if exposure else 0
        case Weibull() if mission_time is not None:
            return _worn_out(data, mission_time)
        case PeriodicTest() if mission_time is not None:
            return _between_tests(data, mission_time)
    return None


def extremes(
    data: Unavailability | None, start: float, end: float | None
) -> tuple[float, float] | None:
    """Bounds on the unavailability from `start` to `end`, or None where it is not known."""
    if (last := probability(data, end)) is None:
        return None
    if isinstance(data, DormantFailure):
        # Its probability is a mean. An inspection can lie anywhere, with a peak just before it.
        longest = data.inspection_interval + data.repair_time
        return 0.0, max(last, -math.expm1(-data.failure_rate * longest))
    values = [last, probability(data, start) or 0.0]
    if isinstance(data, PeriodicTest) and end is not None and end > data.first_test:
        # It peaks at the tests. The peaks near a limit, from one side or from both in turn.
        first = max(math.ceil((start - data.first_test) / data.test_interval), 0)
        final = math.floor((end - data.first_test) / data.test_interval)
        tests = (each for each in (first, first + 1, final) if first <= each <= final)
        values += (_between_tests(data, data.first_test + n * data.test_interval) for n in tests)
        return 0.0, max(values)
    return min(values), max(values)


def is_never_repaired(data: Unavailability | None) -> bool:
    """Whether a constant rate comes with a repair rate that is stated as 0, and not just left out."""
    return isinstance(data, ConstantRate) and vars(data).get("repair_rate") == 0


def states_rate(data: Unavailability | None) -> bool:
    """Whether it is the data of something that breaks at random, at a constant rate or not."""
    return isinstance(data, ConstantRate | DormantFailure | PeriodicTest | Weibull)


def depends_on_time(data: Unavailability | None) -> bool:
    return isinstance(data, ConstantRate | Weibull | PeriodicTest)


def mission_time_of(
    architecture: Architecture, mode: FailureMode, default: float | None
) -> float | None:
    """The time at risk of a failure mode: that of the nearest component that has one, or the model's."""
    owner = architecture.instances[mode.eContainer().eContainer()]
    of_components = [each.component.mission_time for each in owner.with_ancestors()]
    for time in (*of_components, architecture.model.mission_time, default):
        if time is not None and time < 0:
            raise InputError(
                f"the mission time is {time:g}, but must be zero or more", owner.component.location
            )
        if time is not None:
            return time
    return None


def _worn_out(data: Weibull, time: float) -> float:
    scale, shape = _positive(data, "scale"), _positive(data, "shape")
    age = max(time - _checked(data, "shift"), 0.0)
    try:
        return -math.expm1(-math.pow(age / scale, shape))
    except OverflowError:
        return 1.0


def _between_tests(data: PeriodicTest, time: float) -> float:
    """The unavailability of a periodically tested part at a given time.

    A test finds every failure, and repair then starts. At its very moment it has not yet run.
    """
    rate, interval = _checked(data, "failure_rate"), _positive(data, "test_interval")
    first = _checked(data, "first_test")
    repair = None if data.repair_rate is None else _checked(data, "repair_rate")

    def failed(duration: float) -> float:
        return -math.expm1(-rate * duration)

    if time <= first or not rate:
        return failed(time)
    periods, since_test = divmod(time - first, interval)
    if since_test <= (time - first) * _SAME_MOMENT and periods:
        periods, since_test = periods - 1, interval
    if repair is None:
        return failed(since_test)

    def restored(duration: float) -> float:
        """The chance that what went into repair that long ago works now."""
        gap = abs(repair - rate)
        spread = -math.expm1(-gap * duration) / gap if gap else duration
        return repair * math.exp(-min(rate, repair) * duration) * spread

    # The chance of being down at a test nears its limit in a geometric series.
    step = failed(interval) + restored(interval)
    settled = -math.expm1(periods * math.log1p(-step)) if step < 1 else 1 - (1 - step) ** periods
    down = failed(first) * (1 - settled) + (failed(interval) / step * settled if step else 0)
    return (1 - down) * failed(since_test) + down * (1 - restored(since_test))


def _hidden(x: float) -> float:
    """x - (1 - exp(-x)), by its series where the difference would cancel."""
    return x + math.expm1(-x) if x > 1e-4 else x * x / 2 * (1 - x / 3 + x * x / 12)


def _positive(data: Unavailability, parameter: str) -> float:
    if not (value := _checked(data, parameter)):
        raise InputError(
            f"the {parameter.replace('_', ' ')} is 0, but must be more than zero", data.location
        )
    return value


def _checked(data: Unavailability, parameter: str, highest: float = math.inf) -> float:
    value: float = getattr(data, parameter)
    if not 0 <= value <= highest:
        allowed = "between 0 and 1" if highest == 1 else "zero or more"
        raise InputError(
            f"the {parameter.replace('_', ' ')} is {value:g}, but must be {allowed}", data.location
        )
    return value
