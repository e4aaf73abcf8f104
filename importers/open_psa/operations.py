"""The operations of Open-PSA expressions on plain numbers. A random deviate gives its mean."""

import functools
import itertools
import math
import operator
import statistics
from collections.abc import Callable

Function = Callable[..., float]


def _chained(step: Callable[[float, float], float]) -> Function:
    return lambda *numbers: functools.reduce(step, numbers)


def _lognormal(first: float, second: float, confidence: float | None = None) -> float:
    """A lognormal's mean, from (mean, error factor, confidence level) or from (mu, sigma)."""
    return math.exp(first + second**2 / 2) if confidence is None else first


def _histogram(lowest: float, *bins: float) -> float:
    """A histogram's mean as in SCRAM: each bin is an upper bound and the weight of its interval."""
    bounds, weights = _bounds(lowest, bins), bins[1::2]
    if any(weight < 0 for weight in weights):
        raise ValueError
    return statistics.fmean([(lower + upper) / 2 for lower, upper in bounds], weights)


def histogram_of_values(lowest: float, *bins: float) -> float:
    """A histogram's mean as specified: each bin is an upper bound and a value, weighted by width."""
    return statistics.fmean(bins[1::2], [upper - lower for lower, upper in _bounds(lowest, bins)])


def _bounds(lowest: float, bins: tuple[float, ...]) -> list[tuple[float, float]]:
    bounds = list(itertools.pairwise((lowest, *bins[::2])))
    if any(upper < lower for lower, upper in bounds):
        raise ValueError
    return bounds


_OF_MATH = "acos asin atan cos cosh exp log10 sin sinh tan tanh sqrt ceil floor pow"
OF_ALIKE: dict[str, Function] = {
    "neg": operator.neg,
    "abs": abs,
    "mod": math.fmod,
    "add": _chained(operator.add),
    "sub": _chained(operator.sub),
    "min": _chained(min),
    "max": _chained(max),
    "mean": lambda *numbers: statistics.fmean(numbers),
    "uniform-deviate": lambda lowest, highest: (lowest + highest) / 2,
}
"""The operations whose result has the unit of their arguments."""
COMPARISONS: dict[str, Function] = {
    "eq": operator.eq,
    "df": operator.ne,
    "lt": operator.lt,
    "gt": operator.gt,
    "leq": operator.le,
    "geq": operator.ge,
}
PRODUCTS: dict[str, Function] = {"mul": _chained(operator.mul), "div": _chained(operator.truediv)}
DEVIATES: dict[str, Function] = {
    "uniform-deviate": OF_ALIKE["uniform-deviate"],
    "normal-deviate": lambda mean, _: mean,
    "lognormal-deviate": _lognormal,
    "gamma-deviate": operator.mul,
    "beta-deviate": lambda alpha, beta: alpha / (alpha + beta),
    "histogram": _histogram,
}
OPERATIONS: dict[str, Function] = {
    **{name: getattr(math, name) for name in _OF_MATH.split()},
    "log": lambda number: math.log(number),
    "pi": lambda: math.pi,
    "not": operator.not_,
    "and": lambda *numbers: all(numbers),
    "or": lambda *numbers: any(numbers),
    **OF_ALIKE,
    **COMPARISONS,
    **PRODUCTS,
    **DEVIATES,
}
