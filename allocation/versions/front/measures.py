"""The figures by which designs are compared."""

from dataclasses import dataclass

from ....reliability.schemes import Floats


@dataclass(frozen=True)
class Measure:
    """One figure of a design. Less is better, except for a reliability."""

    key: str
    """Its name in JSON, and as an attribute of a Design."""
    title: str
    hazard: str | None = None

    @property
    def is_reliability(self) -> bool:
        return self.key.endswith("reliability")

    @property
    def is_risk(self) -> bool:
        """Whether it is the probability of a failure, which matters by its order of magnitude."""
        return self.key.endswith("probability")

    def number_format(self, values: Floats) -> str:
        """One format for a column of values, with the digits that tell them apart."""
        if self.is_risk:
            return ".3e"
        if self.is_reliability:
            digits = f"{min(values.max(initial=0), 1 - 1e-10):.15f}"[2:]
            return f".{len(digits) - len(digits.lstrip('9')) + 5}f"
        tolerance = 1e-4 * values.max(initial=0)
        enough = (
            places
            for places in range(15)
            if abs(values - values.round(places)).max(initial=0) <= min(tolerance, 0.005)
        )
        return f",.{next(enough, 15)}f"


RELIABILITY = Measure("reliability", "Reliability")
CONDITIONAL_RELIABILITY = Measure("conditional_reliability", "Conditional reliability")
FAILURE_PROBABILITY = Measure("failure_probability", "Failure probability")
COST = Measure("cost", "Cost")
TIME = Measure("time", "Time")
LEAD_TIME = Measure("lead_time", "Lead time")
MEAN_ERROR = Measure("mean_error", "Mean error")
WEIGHT = Measure("weight", "Weight")
ASIL_COST = Measure("asil_cost", "ASIL cost")
TOTAL_COST = Measure("total_cost", "Total cost")


def hazard_probability(hazard: str) -> Measure:
    return Measure("hazard_probability", f"P({hazard})", hazard)
