"""The failure rates that quantitative safety constraints give to faults."""

from collections import defaultdict
from dataclasses import dataclass, replace

from ...files.xml import parse_number
from ...metamodel.codes import Code
from ...metamodel.diagnostics import InputError
from ...metamodel.safety import FailureMode
from ...reliability.unavailability import constant_rate
from .constraints import constrained
from .occurrences import Occurrences
from .vocabulary.concepts import FAULTS, Concept, ConceptLog

_Values = frozenset[str]
_WHOLE_FAULT: _Values = frozenset()


@dataclass(frozen=True)
class _Rate:
    failure: float
    repair: float
    depth: int
    """The length of the context that picks the instance: 0 for every instance of the type."""
    constraint: Concept


def apply_rates(concepts: list[Concept], occurrences: Occurrences, log: ConceptLog) -> None:
    given: dict[FailureMode, dict[_Values, list[_Rate]]] = defaultdict(lambda: defaultdict(list))
    for constraint in concepts:
        if constraint.kind != "QuantitativeSafetyConstraint":
            continue
        if "failureRate" not in constraint.values:
            log.about(
                Code.RATE_NOT_CHECKED,
                "a quantitative constraint with no failure rate is ignored",
                constraint,
            )
            continue
        failure, repair = _number(constraint, "failure"), _number(constraint, "repair")
        for subject in constrained(constraint, occurrences, log):
            rate = _Rate(failure, repair, len(subject.anomaly.context), constraint)
            # Each value of an input is a failure mode already.
            is_fault = subject.anomaly.target.kind in FAULTS
            values = frozenset(subject.values) if is_fault else _WHOLE_FAULT
            for mode in subject.failure_modes:
                given[mode][values].append(rate)
    for mode, by_values in given.items():
        rates = by_values.pop(_WHOLE_FAULT, [])
        if by_values:
            rates.append(_sum([_prevailing(each, log) for each in by_values.values()], log))
        rate = _prevailing(rates, log)
        mode.unavailability = constant_rate(rate.failure, rate.repair, rate.constraint.location)


def _prevailing(rates: list[_Rate], log: ConceptLog) -> _Rate:
    """The rate to use of several: an instance's before its type's, and among equals the worst."""
    depth = max(each.depth for each in rates)
    rivals = [each for each in rates if each.depth == depth]
    worst = max(rivals, key=lambda each: (each.failure, -each.repair))
    if len({(each.failure, each.repair) for each in rivals}) > 1:
        log.about(
            Code.FAILURE_DATA_ASSUMED,
            "a fault has several rates, and the worst is used, which comes from the constraint",
            worst.constraint,
        )
    return worst


def _sum(of_values: list[_Rate], log: ConceptLog) -> _Rate:
    """The sum of the rates for a fault's values.

    Logic names a fault whatever its value, so the fault occurs when any of them does.
    """
    if len(of_values) > 1:
        for each in of_values:
            log.about(
                Code.FAILURE_DATA_ASSUMED,
                "rates for different values of one fault are added up",
                each.constraint,
            )
    return replace(
        max(of_values, key=lambda each: each.depth),
        failure=sum(each.failure for each in of_values),
        repair=min(each.repair for each in of_values),
    )


def _number(constraint: Concept, name: str) -> float:
    what = f"the {name} rate of '{constraint}'"
    rate = parse_number(constraint.values.get(f"{name}Rate", "0"), what, constraint.location)
    if rate < 0:
        raise InputError(f"{what} is {rate:g}, but must be zero or more", constraint.location)
    return rate
