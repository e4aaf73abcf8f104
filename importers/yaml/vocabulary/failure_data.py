"""Which keys of a failure mode make which kind of failure data."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from ....metamodel.safety import (
    ConstantRate,
    DormantFailure,
    FixedProbability,
    PeriodicTest,
    Unavailability,
)


class DataForm(NamedTuple):
    kind: type[Unavailability]
    required: tuple[str, ...]
    optional: tuple[str, ...] = ()
    defaults: Callable[[Mapping[str, Any]], dict[str, float]] = lambda _: {}
    """Computes defaults from the other keys, for optional keys that have none in the metamodel."""

    @property
    def features(self) -> dict[str, str]:
        """The feature of the metamodel for each key."""
        keys = (*self.required, *self.optional)
        return {key: "failure_rate" if key == "rate" else key.replace("-", "_") for key in keys}


FORMS = (
    DataForm(FixedProbability, ("probability",)),
    DataForm(ConstantRate, ("rate",), ("repair-rate", "initial-probability")),
    DataForm(
        DormantFailure,
        ("rate", "inspection-interval"),
        ("repair-time",),
        lambda _: {"repair-time": 0.0},
    ),
    DataForm(
        PeriodicTest,
        ("rate", "test-interval"),
        ("first-test", "repair-rate"),
        lambda given: {"first-test": given["test-interval"]},
    ),
)
DATA_KEYS = {"weibull", *(key for form in FORMS for key in form.features)}
