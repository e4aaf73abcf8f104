"""The probability that a failure mode is present, from its failure data."""

import math

from ..metamodel.diagnostics import InputError
from ..metamodel.safety import ConstantRate, DormantFailure, FixedProbability, Unavailability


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
    return None


def _hidden(x: float) -> float:
    """x - (1 - exp(-x)), by its series where the difference would cancel."""
    return x + math.expm1(-x) if x > 1e-4 else x * x / 2 * (1 - x / 3 + x * x / 12)


def _checked(data: Unavailability, parameter: str, highest: float = math.inf) -> float:
    value: float = getattr(data, parameter)
    if not 0 <= value <= highest:
        allowed = "between 0 and 1" if highest == 1 else "zero or more"
        raise InputError(
            f"the {parameter.replace('_', ' ')} is {value:g}, but must be {allowed}", data.location
        )
    return value
