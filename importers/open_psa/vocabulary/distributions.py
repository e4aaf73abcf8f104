"""The Open-PSA forms of the metamodel's failure data and common cause models."""

from typing import NamedTuple

from ....metamodel.safety import (
    CommonCauseModel,
    ConstantRate,
    PeriodicTest,
    Unavailability,
    Weibull,
)


class Distribution(NamedTuple):
    tag: str
    kind: type[Unavailability]
    parameters: tuple[str, ...]
    """The features that its arguments give, before the last one, which is the time."""


DISTRIBUTIONS = (
    Distribution("exponential", ConstantRate, ("failure_rate",)),
    Distribution("GLM", ConstantRate, ("initial_probability", "failure_rate", "repair_rate")),
    Distribution("Weibull", Weibull, ("scale", "shape", "shift")),
    Distribution("periodic-test", PeriodicTest, ("failure_rate", "test_interval", "first_test")),
    Distribution(
        "periodic-test",
        PeriodicTest,
        ("failure_rate", "repair_rate", "test_interval", "first_test"),
    ),
)
"""The supported distributions, with the shorter form of each kind first."""
POWER_OF_TIME = {
    **dict.fromkeys(("failure_rate", "repair_rate"), -1),
    **dict.fromkeys(("scale", "shift", "test_interval", "first_test"), 1),
}

COMMON_CAUSE_MODELS = {
    CommonCauseModel.BETA_FACTOR: "beta-factor",
    CommonCauseModel.MULTIPLE_GREEK_LETTER: "MGL",
    CommonCauseModel.ALPHA_FACTOR: "alpha-factor",
    CommonCauseModel.PHI_FACTOR: "phi-factor",
}
