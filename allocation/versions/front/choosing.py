"""Pick one design from a front."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ....documents.settings.selection import Bounds
from ....metamodel.diagnostics import InputError, counted, located, suggestion
from ....reliability.schemes import Floats
from ....reliability.versions import checked, complement
from . import measures
from .dominance import TOLERANCE, rounded
from .measures import Measure
from .results import Front

_UPPER_BOUNDS = {
    "budget": measures.COST,
    "max_time": measures.TIME,
    "max_mean_error": measures.MEAN_ERROR,
    "max_weight": measures.WEIGHT,
    "max_asil_cost": measures.ASIL_COST,
    "max_total_cost": measures.TOTAL_COST,
}


@dataclass(frozen=True)
class Bound:
    """The worst value that the chosen design may have in one measure."""

    measure: Measure
    most: float
    words: str
    slack: float = 0.0

    def excess(self, front: Front) -> Floats:
        """By what share each design misses the bound; 0 where it meets it."""
        values = front.values[self.measure]
        is_over = values > self.most * (1 + TOLERANCE) + self.slack
        return np.where(is_over, (values - self.most) / (self.most or values.max() or 1), 0.0)


@dataclass(frozen=True)
class Pick:
    """Which design of a front was chosen and why, or which came nearest if none was."""

    reason: str
    chosen: int | None = None
    nearest: int | None = None


def read_bounds(bounds: Bounds, objectives: list[Measure]) -> list[Bound]:
    """The bounds that the user has set, each on its measure.

    Only an objective can be bounded, since the front may lack the best design for any other.
    """
    with located(bounds.location):
        return list(_bounds(bounds, objectives))


def _bounds(bounds: Bounds, objectives: list[Measure]) -> Iterator[Bound]:
    bounded = list(objectives)
    if measures.ASIL_COST in objectives:
        bounded.append(measures.TOTAL_COST)
    for name, measure in _UPPER_BOUNDS.items():
        if (most := getattr(bounds, name)) is not None:
            subject = measure.title if measure is measures.ASIL_COST else measure.title.lower()
            if measure not in bounded:
                raise InputError(f"the {subject} cannot be bounded, since these designs have none")
            yield Bound(measure, checked(name, most), f"{subject} at most {most:,.15g}")
    risks = [each for each in objectives if each.is_risk]
    if not risks and (bounds.min_reliability is not None or bounds.max_probability):
        raise InputError("no probability can be bounded, since none is known")
    if (least := bounds.min_reliability) is not None:
        most = complement(checked("min_reliability", least))
        # The slack lets a reliability be given back as it was printed, to 15 digits.
        for risk in risks:
            yield Bound(risk, most, f"reliability at least {least:.15g}", slack=6e-16)
    hazards = {each.hazard: each for each in risks if each.hazard is not None}
    for name, most in bounds.max_probability.items():
        if name not in (*hazards, "*"):
            raise InputError(
                f"the designs have no probability for a hazard '{name}'",
                hint=suggestion(name, hazards),
            )
        for risk in [hazards[name]] if name in hazards else risks:
            subject = risk.title if risk.hazard else risk.title.lower()
            yield Bound(risk, checked("probability", most), f"{subject} at most {most:.15g}")


def choose(
    front: Front, objectives: list[Measure], bounds: list[Bound], number: int | None, is_exact: bool
) -> Pick:
    """Pick a design: by its number, or else the cheapest that is safe enough, the safest within
    the bounds, or the knee.

    If no design meets the bounds, the nearest is the one whose relative misses have the least sum.
    """
    excess = sum((bound.excess(front) for bound in bounds), np.zeros(len(front)))
    demands = " and ".join(dict.fromkeys(bound.words for bound in bounds))
    if number is not None:
        if not 1 <= number <= len(front):
            raise InputError(
                f"there is no design {number}: the front has {counted(len(front), 'design')}"
            )
        if excess[number - 1]:
            return Pick(f"design {number} does not have {demands}", nearest=int(excess.argmin()))
        return Pick("asked for by its number", number - 1)
    if not bounds:
        return Pick("the knee of the front", knee(front, objectives))
    if excess.all():
        none = "no design has" if is_exact else "the search found no design with"
        return Pick(f"{none} {demands}", nearest=int(excess.argmin()))
    cost = rounded(front.values.get(measures.TOTAL_COST, front.values[measures.COST]))
    risks = [each for each in objectives if each.is_risk]
    if not risks or any(bound.measure.is_risk for bound in bounds):
        order = np.lexsort((front.risk, cost, excess))
        best = "lowest total cost" if measures.TOTAL_COST in front.values else "cheapest"
    else:
        order = np.lexsort((cost, front.risk, excess))
        best = "most reliable" if risks[0].hazard is None else "least likely to cause a hazard"
    found = "" if is_exact else " that was found"
    return Pick(f"the {best}{found} with {demands}", int(order[0]))


def knee(front: Front, objectives: list[Measure]) -> int:
    """The design nearest to the ideal, with each objective scaled from 0 to 1 over the front.

    Probabilities count by their logarithm. Of designs that are as near, the cheapest is taken.
    """
    distance = np.zeros(len(front))
    for objective in objectives:
        values = front.values[objective]
        if objective.is_risk and values.any():
            values = np.log(np.maximum(values, values[values > 0].min() / 10))
        if spread := np.ptp(values):
            distance += ((values - values.min()) / spread) ** 2
    return int(distance.round(12).argmin())
