"""HiP-HOPS unavailability formulas."""

import math

from ...files.xml import XmlElement, XmlFile, is_blank, tag
from ...metamodel.diagnostics import InputError
from ...metamodel.safety import DormantFailure, FixedProbability, Unavailability
from ...reliability.unavailability import constant_rate

_RATE_PARAMETERS = {
    "Constant": ("FailureRate", "RepairRate"),
    "MTTR": ("FailureRate", "MTTR"),
    "MTTF": ("MTTF", "RepairRate"),
    "MTTFMTTR": ("MTTF", "MTTR"),
}
KNOWN_FORMULAS = {"None", "Fixed", "Dormant", *_RATE_PARAMETERS}


def read_formula(file: XmlFile, formula: XmlElement) -> Unavailability | None:
    """The failure data in one child of `UnavailabilityFormula`; None where there is none."""
    kind = tag(formula)

    def value(name: str, highest: float = math.inf) -> float:
        number = file.number(formula, name)
        if number is None and name != "RepairRate":
            raise InputError(f"<{kind}> has no <{name}>", file.at(formula))
        if not 0 <= (number := number or 0.0) <= highest:
            allowed = "between 0 and 1" if highest == 1 else "zero or more"
            raise InputError(f"<{name}> is {number:g}, but must be {allowed}", file.at(formula))
        return number

    def rate(name: str) -> float:
        if name.endswith("Rate"):
            return value(name)
        if not value(name):
            raise InputError(
                f"<{name}> is 0, but a mean time must be more than zero", file.at(formula)
            )
        return 1 / value(name)

    if kind not in KNOWN_FORMULAS or is_blank(formula):
        return None
    if kind in _RATE_PARAMETERS:
        failure, repair = _RATE_PARAMETERS[kind]
        return constant_rate(rate(failure), rate(repair))
    if kind == "Fixed":
        return FixedProbability(probability=value("Unavailability", highest=1))
    if kind == "Dormant":
        return DormantFailure(
            failure_rate=value("FailureRate"),
            repair_time=value("MTTR"),
            inspection_interval=value("T"),
        )
    return None
