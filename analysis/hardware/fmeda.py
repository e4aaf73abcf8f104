"""The rows of an FMEDA: each fault's rate, divided by what it can do to one safety goal."""

import functools
import math
from dataclasses import dataclass, replace

from ...reliability.units import FIT
from ..trees.masks import set_bits
from .classification import Classification
from .faults import HardwareFault
from .higher_orders import NO_SETS, Presence


@dataclass(frozen=True, kw_only=True)
class FmedaRow:
    """One fault under one goal. Rates are in FIT, and are 0 where the fault's own is unknown."""

    event: int
    fault: HardwareFault
    order: int | None
    """The order of its shortest cut set; None if it is in none."""
    coverage: float | None
    """Its diagnostic coverage, stated or assumed; None if no part of its rate can violate the goal."""
    can_be_latent: bool
    lifetime: float
    partners: int = 0
    """A bit for the event of each row that makes a cut set with it."""
    partner_fit: float = 0.0
    """The sum of its partners' covered rates."""
    partner_presence: float = 0.0
    """The probability that one of its partners is present."""
    rest_of_long_sets: Presence = NO_SETS
    """The presence of the other faults in its cut sets of three or more."""

    @property
    def fit(self) -> float:
        return self.fault.fit or 0.0

    @property
    def residual_fit(self) -> float:
        """The single-point or residual part, which violates the goal by itself."""
        return 0.0 if self.coverage is None else self.fit * (1 - self.coverage)

    @property
    def covered_fit(self) -> float:
        """The part that violates the goal only together with another fault."""
        return self.fit * (self.coverage or 0.0) if self.can_be_latent else 0.0

    @property
    def latent_fit(self) -> float:
        return self.covered_fit * (1 - self.fault.latent_coverage)

    @property
    def exposure(self) -> float:
        """How many hours a covered fault is present, on average, for a second one to join it."""
        return self._stay(self.lifetime / 2)

    @property
    def final_presence(self) -> Presence:
        """Its part in a cut set of three or more faults, at the end of the lifetime."""
        rate = self.fit * (self.coverage or 0.0) * FIT
        chance = min(rate * self._stay(self.lifetime), 1.0)
        return Presence(chance, max(rate - chance / self.lifetime, 0.0))

    @property
    def higher_order_fit(self) -> float:
        """The rate of all cut sets of three or more faults that it is in."""
        if not any(self.rest_of_long_sets):
            return 0.0
        return self.final_presence.joined(self.rest_of_long_sets).rate(self.lifetime) / FIT

    @property
    def assumptions(self) -> list[str]:
        """What its figures take for granted where the model says nothing, and why."""
        fault, is_paired = self.fault, self.partners or any(self.rest_of_long_sets)
        found = [f"A coverage of {fault.assumed}."] if fault.assumed else []
        if is_paired and fault.latent_coverage and fault.time_to_repair is None:
            found.append("Once found, it is taken as repaired at once, since no time is stated.")
        return found

    @property
    def presence(self) -> float:
        """The chance that a covered fault is present, to first order."""
        return self.covered_fit * FIT * self.exposure

    @property
    def dual_point_fit(self) -> float:
        """The rate at which a second fault joins this one and violates the goal."""
        return self.presence * self.partner_fit

    @property
    def pmhf_fit(self) -> float:
        return self.residual_fit + self.dual_point_fit

    @property
    def role(self) -> str:
        """Its fault class in the standard's words, such as `residual` or `dual-point`."""
        if self.order == 1:
            return "residual" if self.coverage else "single-point"
        return {None: "safe", 2: "dual-point"}.get(self.order, "multiple-point")

    def _stay(self, if_latent: float) -> float:
        """The mean hours that a covered fault is present, if a latent one stays for `if_latent`.

        A fault that is found stays until its repair, but never longer than one that is not.
        """
        found = self.fault.latent_coverage
        if_found = self.fault.time_to_detection + (self.fault.time_to_repair or 0.0)
        return (1 - found) * if_latent + found * min(if_found, if_latent)


def fmeda_rows(
    faults: dict[int, HardwareFault], classes: Classification, lifetime: float, latent_order: int
) -> list[FmedaRow]:
    """A row for each fault, in the order of components and names."""
    rows, counted = {}, sum(1 << event for event in faults)
    for event, fault in faults.items():
        order = classes.orders.get(event)
        rows[event] = FmedaRow(
            event=event,
            fault=fault,
            order=order,
            coverage=fault.coverage,
            can_be_latent=order is not None and order <= latent_order,
            lifetime=lifetime,
            partners=classes.partners.get(event, 0) & counted,
        )
    covered = {event: row.covered_fit for event, row in rows.items()}
    present = {event: row.presence for event, row in rows.items()}

    @functools.cache  # The faults of one channel mostly have the same partners.
    def sums(partners: int) -> tuple[float, float]:
        events = list(set_bits(partners))
        return math.fsum(covered[at] for at in events), math.fsum(present[at] for at in events)

    joined = (
        replace(row, partner_fit=sums(row.partners)[0], partner_presence=sums(row.partners)[1])
        if row.partners
        else row
        for row in rows.values()
    )
    return sorted(joined, key=lambda row: (row.fault.component, row.fault.name))
