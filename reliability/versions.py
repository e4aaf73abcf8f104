"""The figures of a software version: its reliability, its cost and the time that it takes."""

import math
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from ..metamodel.diagnostics import InputError, located
from ..metamodel.ecore import Enumeration, ModelObject, features, members
from ..metamodel.literals import spelling
from ..metamodel.safety import (
    BoughtVersion,
    BuiltVersion,
    ChosenVersion,
    Scheme,
    SchemeKind,
    Version,
)

LARGEST_FIGURE = 1e18
"""The limit on any figure: far above real costs and times, yet no sum or power overflows."""

_ACCEPTANCE_TEST = ("recovery_failure", "false_rejection", "false_acceptance")
PARAMETERS: dict[SchemeKind, tuple[str, ...]] = {
    SchemeKind.N_VERSION: ("voting",),
    SchemeKind.RECOVERY_BLOCK: _ACCEPTANCE_TEST,
    SchemeKind.CONSENSUS_RECOVERY_BLOCK: ("formula", *_ACCEPTANCE_TEST),
    SchemeKind.DUAL: ("criterion",),
    SchemeKind.MODIFIED_DUAL: (),
}
"""The features of a Scheme that each kind reads."""

PROBABILITIES = {
    "reliability",
    "min_reliability",
    "failure_probability",
    "test_failure_probability",
    "probability",
    "criterion",
    "crossover",
    "mutation",
    *_ACCEPTANCE_TEST,
}


@dataclass(frozen=True)
class Candidate:
    """A version with nothing left to decide: one that is built has its number of tests."""

    name: str
    reliability: float
    failure_probability: float
    cost: float
    development_time: float | None
    """The development time by COCOMO, in months."""
    lead_time: float | None
    """The time until it is delivered or built."""
    tests: int | None
    error: float | None

    def as_chosen(self) -> ChosenVersion:
        return ChosenVersion(
            name=self.name,
            cost=self.cost,
            reliability=self.reliability,
            failure_probability=self.failure_probability,
            tests=self.tests,
            error=self.error,
        )


def candidates(version: Version) -> list[Candidate]:
    check_figures(version, f"version '{version.name}'")
    months = None if version.kloc is None else cocomo_months(version.kloc, version.effort_factor)
    if isinstance(version, BuiltVersion):
        return [_built(version, tests, months) for tests in sorted(set(version.tests)) or [0]]
    assert isinstance(version, BoughtVersion)
    match version.reliability, version.failure_probability:
        case (float() | int() as right, None):
            wrong = complement(right)
        case (None, float() | int() as wrong):
            right = complement(wrong)
        case _:
            raise InputError(
                f"version '{version.name}' needs a reliability or a failure probability, and not both",
                version.location,
            )
    lead_time = months if version.delivery_time is None else version.delivery_time
    return [
        Candidate(version.name, right, wrong, version.cost, months, lead_time, None, version.error)
    ]


def _built(version: BuiltVersion, tests: int, months: float | None) -> Candidate:
    passes = complement(version.test_failure_probability)
    undetected = version.test_failure_probability * passes ** (passes * tests)
    time = version.development_time + version.test_duration * tests
    return Candidate(
        name=version.name,
        reliability=passes / (passes + undetected),
        failure_probability=undetected / (passes + undetected),
        cost=round(version.unit_cost * time, 10),
        development_time=months,
        lead_time=round(time, 10),
        tests=tests,
        error=version.error,
    )


def cocomo_months(kloc: float, effort_factor: float) -> float:
    """The development time of embedded software, by intermediate COCOMO."""
    return 2.5 * math.pow(2.8 * math.pow(kloc, 1.2) * effort_factor, 0.32)


def complement(probability: float) -> float:
    """One minus a probability as it was written: 1e-12 for 0.999999999999, to the last digit."""
    return float(1 - Decimal(repr(probability)))


def checked(figure: str, value: float) -> float:
    """A figure that is in its range. `figure` is its name in the metamodel or the settings."""
    subject = f"the {figure.replace('_', ' ')} is {value:.15g}"
    if figure in PROBABILITIES and not 0 <= value <= 1:
        hint = f"For {value:.15g}%, write {value / 100:.14g}." if 1 < value <= 100 else ""
        raise InputError(f"{subject}, but must be between 0 and 1", hint=hint)
    if not value >= 0:
        raise InputError(f"{subject}, but must be zero or more")
    if value > LARGEST_FIGURE:
        raise InputError(f"{subject}, which is above the limit of {LARGEST_FIGURE:g}")
    return value


def check_figures(owner: ModelObject, description: str) -> None:
    with located(owner.location, description):
        for name, feature in features(type(owner)).items():
            for value in members(owner, feature):
                if type(value) in (int, float):
                    checked(name, value)


def copy_of(scheme: Scheme, **changes: Any) -> Scheme:
    """A scheme with other values for the features that `changes` gives as anything but None."""
    values = {name: getattr(scheme, name) for name in features(Scheme)}
    return Scheme(**values | {name: new for name, new in changes.items() if new is not None})


def parameters(scheme: Scheme) -> dict[str, str]:
    """The parameters that the scheme has and reads, as settings spell them."""
    values = {name.replace("_", "-"): getattr(scheme, name) for name in PARAMETERS[scheme.kind]}
    return {
        name: spelling(value) if isinstance(value, Enumeration) else repr(value)
        for name, value in values.items()
        if value is not None
    }


def describe(scheme: Scheme) -> str:
    """A scheme with its parameters as text, such as `n-version (voting majority)`."""
    details = ", ".join(map(" ".join, parameters(scheme).items()))
    return f"{spelling(scheme.kind)} ({details})" if details else spelling(scheme.kind)
