"""Build failure modes and conditions, with their failure data."""

from ...metamodel.diagnostics import InputError
from ...metamodel.safety import FailureMode, Nature, Unavailability, Weibull
from .mistakes import Mistakes
from .vocabulary.failure_data import DATA_KEYS, FORMS
from .vocabulary.keys import FAILURE_MODE, WEIBULL
from .vocabulary.shapes import Fields


def basic_event(name: str, fields: Fields, is_condition: bool, mistakes: Mistakes) -> FailureMode:
    event = FailureMode(name=name, **fields.features(FAILURE_MODE))
    if is_condition:
        event.nature = Nature.CONDITION
    if fields.is_whole and not DATA_KEYS.isdisjoint(fields):
        with mistakes.at(fields.location):
            event.unavailability = _failure_data(name, fields)
    return event


def _failure_data(name: str, fields: Fields) -> Unavailability | None:
    given = [key for key in fields if key in DATA_KEYS]
    if given == ["weibull"]:
        weibull = fields["weibull"]
        return Weibull(**weibull.features(WEIBULL)) if weibull.is_whole else None
    fitting = [form for form in FORMS if set(given) <= form.features.keys()]
    if not fitting:
        raise InputError(
            f"the failure data of '{name}' does not go together: {', '.join(given)}",
            hint="Give a probability, a rate or a Weibull distribution, and at most one kind of repair.",
        )
    form = fitting[0]
    if missing := [key for key in form.required if key not in fields]:
        raise InputError(f"'{name}' has '{given[-1]}', and so needs '{missing[0]}' too")
    values = form.defaults(fields) | {key: fields[key] for key in given}
    return form.kind(
        source=fields.location, **{form.features[key]: each for key, each in values.items()}
    )
