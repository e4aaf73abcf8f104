"""The three figures of a safety goal, their targets, and what would meet a missed one."""

import bisect
import enum
import functools
import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from ...documents.settings.hardware import Targets
from ...metamodel.diagnostics import Location, abridged
from ...metamodel.safety import Asil
from ...reliability.units import FIT
from .faults import tidy
from .fmeda import FmedaRow

PMHF_METHOD = "a first-order estimate: single-point and residual faults, pairs of faults over the lifetime, and a bound for longer cut sets"
_STEPS = 10_000
"""A coverage that would meet a target is rounded up to a hundredth of a per cent."""


class Metric(enum.StrEnum):
    """The single-point fault metric, the latent fault metric, and the probabilistic metric."""

    SPFM = "SPFM"
    LFM = "LFM"
    PMHF = "PMHF"


@dataclass(frozen=True)
class MetricValue:
    """One figure beside its target: a share for SPFM and LFM, and a rate in FIT for PMHF."""

    metric: Metric
    value: float | None
    target: float | None

    @property
    def met(self) -> bool | None:
        """Whether the target is met; None if the value is unknown, or there is no target."""
        return None if self.value is None or self.target is None else self._meets(self.value)

    @property
    def value_text(self) -> str:
        """The value with its unit, rounded but never to the other side of the target."""
        if self.value is None:
            return "unknown"
        scale, form = (1, "g") if self.metric is Metric.PMHF else (100, "f")
        for digits in range(6 if self.metric is Metric.PMHF else 2, 13):
            text = f"{self.value * scale:.{digits}{form}}"
            if self.met is None or self._meets(tidy(float(text) / scale)) == self.met:
                break
        return f"{text} {'FIT' if self.metric is Metric.PMHF else '%'}"

    @property
    def target_text(self) -> str:
        if self.target is None:
            return "none"
        if self.metric is Metric.PMHF:
            return f"below {self.target:.10g} FIT"
        return f"at least {percent(self.target)}"

    @property
    def verdict(self) -> str:
        if self.target is None:
            return ""
        return {True: "met", False: "MISSED", None: "UNKNOWN"}[self.met]

    def _meets(self, value: float) -> bool:
        assert self.target is not None
        return value < self.target if self.metric is Metric.PMHF else value >= self.target


@dataclass(frozen=True)
class Remedy:
    """A change to one failure mode that would meet a missed target."""

    metric: Metric
    failure_mode: str
    setting: str
    """`coverage` or `latent-coverage`."""
    value: float

    def __str__(self) -> str:
        return f"{self.metric} would be met with a {self.setting.replace('-', ' ')} of {percent(self.value)} on {self.failure_mode}"


@dataclass(frozen=True, eq=False, kw_only=True)
class GoalMetrics:
    """The hardware metrics of one safety goal. A figure that is unknown is None; rates are in FIT."""

    hazard: str
    """The goal's name: that of its hazard, or its identifier if it has several."""
    hazards: tuple[str, ...] = ()
    asil: Asil | None
    location: Location | None = field(repr=False)
    targets: Targets
    rows: list[FmedaRow] = field(repr=False)
    lifetime: float | None = None
    """The lifetime over which faults can accumulate, in hours."""
    long_sets_fit: float = field(default=0.0, repr=False)
    why_unknown: str = ""
    """Why no figure is known, if none is."""

    @property
    def title(self) -> str:
        """Its name, with its hazards if it has several."""
        return f"{self.hazard}: {abridged(self.hazards)}" if len(self.hazards) > 1 else self.hazard

    @property
    def total_fit(self) -> float | None:
        """The rate of all random failure modes of the safety-related components."""
        return None if self.why_unknown else self._sums.total

    @property
    def residual_fit(self) -> float | None:
        """The rate of the single-point and residual faults."""
        return None if self.why_unknown else self._sums.residual

    @property
    def latent_fit(self) -> float | None:
        return None if self.why_unknown else self._sums.latent

    @property
    def dual_point_fit(self) -> float | None:
        return None if self.why_unknown or self.lacks_lifetime else self._sums.dual_point

    @property
    def higher_order_fit(self) -> float | None:
        """A bound on what the cut sets of three or more faults add to the PMHF."""
        return None if self.why_unknown or self.lacks_lifetime else self._sums.higher_order

    @property
    def spfm(self) -> float | None:
        return self.figure(Metric.SPFM).value

    @property
    def lfm(self) -> float | None:
        return self.figure(Metric.LFM).value

    @property
    def pmhf_fit(self) -> float | None:
        return self.figure(Metric.PMHF).value

    @functools.cached_property
    def lacks_lifetime(self) -> bool:
        paired = (row for row in self.rows if row.partner_fit)
        return self.lifetime is None and (
            self.long_sets_fit > 0
            or any(row.latent_fit or row.fault.time_to_repair == math.inf for row in paired)
        )

    def figure(self, metric: Metric) -> MetricValue:
        is_known = not (self.why_unknown or (metric is Metric.PMHF and self.lacks_lifetime))
        target = getattr(self.targets, metric.lower())
        if target is not None and metric is Metric.PMHF:
            target = tidy(target / FIT)
        return MetricValue(metric, self._sums.value(metric) if is_known else None, target)

    @property
    def figures(self) -> list[MetricValue]:
        return [self.figure(metric) for metric in Metric]

    @property
    def is_recommendation(self) -> bool:
        """Whether the standard only recommends its targets. They are checked all the same."""
        return self.asil is Asil.B

    @property
    def is_bound(self) -> bool:
        """Whether it has a target, or might have once it has a level."""
        return self.asil is None or any(each.target is not None for each in self.figures)

    @property
    def met(self) -> bool | None:
        """Whether all targets are met.

        False if one is missed; otherwise None if one is unknown, or there is none.
        """
        outcomes = {each.met for each in self.figures if each.target is not None}
        return False if False in outcomes else True if outcomes == {True} else None

    @property
    def obstacle(self) -> str:
        """Why a figure or its target is unknown; empty if all are known."""
        reasons = [self.why_unknown]
        if self.lacks_lifetime and not self.why_unknown:
            reasons.append("the PMHF needs a mission time")
        if self.asil is None:
            reasons.append("the goal has no ASIL, and so no targets")
        return "; ".join(filter(None, reasons))

    def rates_of(self, row: FmedaRow) -> tuple[float | None, ...]:
        """A row's whole, residual, latent and dual-point rate, each None where it is unknown."""
        if row.fault.fit is None:
            return None, None, None, None
        is_open = row.partners and self.dual_point_fit is None
        dual_point = None if is_open else tidy(row.dual_point_fit)
        return row.fit, tidy(row.residual_fit), tidy(row.latent_fit), dual_point

    def advice(self, most: int) -> list[str]:
        """Sentences on what is unknown, on long cut sets that matter, and on `most` remedies for each missed target."""
        sentences = [f"Unknown: {self.obstacle}."] if self.obstacle else []
        if (longer := self.higher_order_fit) and longer >= (self.pmhf_fit or 0.0) / 100:
            sentences.append(f"Cut sets of three or more faults add at most {longer:.4g} FIT.")
        for figure in self.figures:
            if figure.met is False:
                found = [f"{each}." for each in self.remedies(figure.metric)[:most]]
                sentences += found or [
                    f"Raising the coverage of a single failure mode cannot meet the {figure.metric} target."
                ]
        return sentences

    def costliest(self, most: int | None = None) -> list[FmedaRow]:
        """The rows that add most to the residual and to the latent rate, as shares of those."""
        sums = self._sums

        def cost(row: FmedaRow) -> tuple[float, float]:
            residual = row.residual_fit / sums.residual if sums.residual else 0.0
            latent = row.latent_fit / sums.latent if sums.latent else 0.0
            return max(residual, latent), row.pmhf_fit + row.higher_order_fit

        costly = (row for row in self.rows if any(cost(row)))
        return sorted(costly, key=cost, reverse=True)[:most]

    def gravest(self, most: int) -> list[FmedaRow]:
        """At most `most` rows, in their usual order. Those with no rate and the costliest are kept."""
        unrated = [row for row in self.rows if row.fault.fit is None]
        ranked = dict.fromkeys(row.event for row in (*unrated, *self.costliest(), *self.rows))
        kept = set(itertools.islice(ranked, most))
        return [row for row in self.rows if row.event in kept]

    def remedies(self, metric: Metric) -> list[Remedy]:
        """Each single change that would meet the target, if it is missed; the lowest coverage first."""
        figure = self.figure(metric)
        if figure.met is not False:
            return []
        found = (each for row in self.rows for each in self._remedies(figure, row))
        return sorted(found, key=lambda each: each.value)

    def _remedies(self, figure: MetricValue, row: FmedaRow) -> Iterator[Remedy]:
        # Less coverage leaves less to be latent, and that is no remedy, so only more is tried.
        def is_met(setting: str, step: int) -> bool:
            share = step / _STEPS
            if setting == "coverage":
                better = replace(row, coverage=share)
            else:
                better = replace(row, fault=replace(row.fault, latent_coverage=share))
            value = self._sums.with_row(row, better).value(figure.metric)
            return bool(replace(figure, value=value).met)

        if row.coverage is None or (row.order == 1 and row.fault.is_joint):
            return
        for setting, now in (
            ("coverage", row.coverage),
            ("latent-coverage", row.fault.latent_coverage),
        ):
            if is_met(setting, _STEPS):
                steps = range(math.ceil(now * _STEPS), _STEPS + 1)
                at = bisect.bisect_left(steps, True, key=functools.partial(is_met, setting))
                yield Remedy(figure.metric, row.fault.name, setting, steps[at] / _STEPS)

    @functools.cached_property
    def _sums(self) -> "_Sums":
        return _Sums(
            tidy(math.fsum(row.fault.hardware_fit for row in self.rows)),
            tidy(math.fsum(row.residual_fit for row in self.rows)),
            tidy(math.fsum(row.latent_fit for row in self.rows)),
            tidy(math.fsum(row.dual_point_fit for row in self.rows)),
            tidy(self.long_sets_fit),
        )


@dataclass(frozen=True)
class _Sums:
    total: float
    residual: float
    latent: float
    dual_point: float
    higher_order: float

    def value(self, metric: Metric) -> float:
        if metric is Metric.PMHF:
            return tidy(self.residual + self.dual_point + self.higher_order)
        if metric is Metric.SPFM:
            return _rest(self.residual, self.total)
        return _rest(self.latent, self.total - self.residual)

    def with_row(self, old: FmedaRow, new: FmedaRow) -> "_Sums":
        """The sums with one row replaced.

        A row's covered rate also counts in the dual-point rates of its partners.
        """
        as_second = (new.covered_fit - old.covered_fit) * old.partner_presence
        return _Sums(
            self.total,
            self.residual + new.residual_fit - old.residual_fit,
            self.latent + new.latent_fit - old.latent_fit,
            self.dual_point + new.dual_point_fit - old.dual_point_fit + as_second,
            self.higher_order + new.higher_order_fit - old.higher_order_fit,
        )


def _rest(part: float, whole: float) -> float:
    """1 - part / whole, from 0 to 1. With no part it is 1, even of no whole."""
    if part <= 0:
        return 1.0
    return round(1 - part / whole, 12) if whole > part else 0.0


def percent(share: float) -> str:
    return f"{share * 100:.10g} %"
