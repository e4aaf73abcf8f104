"""Failure modes and conditions, with their failure data."""

from typing import Any

from ...importers.yaml.vocabulary.failure_data import FORMS
from ...importers.yaml.vocabulary.keys import CONDITION, FAILURE_MODE, WEIBULL
from ...importers.yaml.vocabulary.scalars import SHARE
from ...metamodel.ecore import values_of
from ...metamodel.instances import is_condition
from ...metamodel.safety import FailureMode, Unavailability, Weibull
from .layout import OneLine
from .records import short_record


def basic_event(event: FailureMode) -> Any:
    others = _failure_data(event.unavailability) if event.unavailability else {}
    others["goal-coverages"] = OneLine(
        {each.hazard.name: SHARE.write(each.coverage) for each in event.goal_coverages}
    )
    return short_record(CONDITION if is_condition(event) else FAILURE_MODE, event, others)


def _failure_data(data: Unavailability) -> dict[str, Any]:
    if isinstance(data, Weibull):
        return {"weibull": short_record(WEIBULL, data)}
    form, values = next(each for each in FORMS if isinstance(data, each.kind)), values_of(data)
    given = {key: values[feature] for key, feature in form.features.items() if feature in values}
    defaults = form.defaults(given)
    return {key: value for key, value in given.items() if value != defaults.get(key)}
