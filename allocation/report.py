"""Gather what a report shows: the analysis, and the levels with what is known of them."""

import functools
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace

from ..analysis.goals import GoalAnalysis, all_goals_of
from ..analysis.hardware.metrics import HardwareMetrics, metrics_if_meant
from ..analysis.hazards import CutSetNeed, analyse_as_needed
from ..analysis.mechanisms import MechanismAnalysis, mechanisms_of
from ..analysis.resources.limits import Limits
from ..analysis.results import Analysis
from ..analysis.synthesis.fault_trees import synthesise
from ..documents.document import Document, expect_document
from ..documents.settings.acceptance import reviewed
from ..documents.settings.allocation import Granularity
from ..documents.variants import joint_notices
from ..metamodel.codes import Code
from ..metamodel.concept import goals_by_hazard
from ..metamodel.credits import Credit
from ..metamodel.diagnostics import abridged, counted
from ..metamodel.instances import Architecture
from ..metamodel.notices import Notice, NoticeLog, WithNotices
from ..metamodel.safety import Asil
from .asil.allocate import allocate, pricing
from .asil.argument.ties import Ties
from .asil.argument.what_if import ClaimPrice, Outcome
from .asil.argument.worksheet import ComponentPair
from .asil.baseline_check import SinceApproval
from .asil.changes.baseline import is_approved
from .asil.check import CheckResult, check
from .asil.credits.ledger import Ledger
from .asil.results import Allocation, Status
from .asil.verification.conflict import Conflict, find_conflict
from .versions.designs import Designs, find_designs
from .versions.formulation import has_choices

_MOST_TO_SOLVE_AGAIN = 2000
"""The failure modes up to which the cautious cost and the ties are sought with no time limit given."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Report(WithNotices):
    """Everything that the page, the workbook and the drawings are made from."""

    document: Document = field(repr=False)
    analysis: Analysis = field(repr=False)
    result: CheckResult | Allocation | None
    """The check of the stored levels, or else an allocation; None if a hazard has no ASIL."""
    conflict: Conflict | None
    """Why no allocation is valid, if none is."""
    designs: Designs | None
    """The Pareto front of designs; None if there are no versions or implementations to choose."""
    hardware: HardwareMetrics | None = None
    """The hardware metrics; None if the model has no coverage and its settings do not ask for them."""
    prices: dict[ComponentPair, ClaimPrice] | None = field(default=None, repr=False)
    """What losing each claim would cost, if that was asked for."""
    limits: Limits = field(repr=False)
    notices: list[Notice]
    strict: bool = False
    """Whether an open notice of any kind fails the report."""
    cautious_cost: Outcome | None = None
    """The least cost under the cautious rules. None with no components, or no complete levels."""
    ties: Ties | None = None
    """The levels that another optimum would change. None unless the levels are an optimum."""
    products: "dict[str, Report]" = field(default_factory=dict, repr=False)
    """For a product line, how each variant by itself fares under the shared levels."""
    variant: str = ""
    line: "Report | None" = field(default=None, repr=False)
    """For one of a product line's `variants`, the report of the whole line."""

    @functools.cached_property
    def variants(self) -> "dict[str, Report]":
        """For a product line, the report of each variant. None is `ok` unless the whole line is."""
        return {
            name: replace(each, variant=name, line=self) for name, each in self.products.items()
        }

    @property
    def ok(self) -> bool:
        """False if the stored levels fail their check, no allocation is valid, or `strict` fails it."""
        if (self.strict and self.warnings) or (self.line is not None and not self.line.ok):
            return False
        return self.result.ok if isinstance(self.result, CheckResult) else self.levels_hold

    @property
    def is_valid(self) -> bool:
        """Whether the levels can be relied on. Computed ones can be `ok` under a blocking notice."""
        if self.line is not None and not self.line.is_valid:
            return False
        return self.has_levels and self.ok and self.complete and not self.blocking

    @property
    def levels_hold(self) -> bool:
        """Whether the levels meet all that was analysed, whatever the notices say of that."""
        if isinstance(self.result, CheckResult):
            return not self.result.findings
        return self.result is None or self.result.status is not Status.INFEASIBLE

    @property
    def complete(self) -> bool:
        """Whether all cut sets were found, with none left out by a limit on their order."""
        return self.analysis.complete

    @property
    def proven_optimal(self) -> bool:
        """Whether the levels hold, and no valid ones are cheaper."""
        return self.result is not None and self.levels_hold and self.result.proven_optimal

    @property
    def has_levels(self) -> bool:
        return self.result is not None and self.result.cost is not None

    @property
    def rated(self) -> CheckResult | Allocation | None:
        """The result, if it has levels to show. A failed check is false, so test `has_levels`."""
        return self.result if self.has_levels else None

    @functools.cached_property
    def goals(self) -> list[GoalAnalysis]:
        """Every safety goal, with its events and hazards. A hazard with no identifier is one by itself."""
        in_other_variants = set(goals_by_hazard(self.document.model).values())
        found = all_goals_of(self.analysis)
        return [each for each in found if each.hazards or each.definition not in in_other_variants]

    @functools.cached_property
    def mechanisms(self) -> list[MechanismAnalysis]:
        """The safety mechanisms, with their levels if the report has any."""
        return mechanisms_of(self.analysis) if self.rated is None else self.rated.mechanisms

    @property
    def assumed_levels(self) -> dict[str, Asil]:
        """The levels that somebody outside the item guarantees, by failure mode."""
        return self.analysis.assumed_levels

    @property
    def since_approval(self) -> SinceApproval | None:
        """The changes since the baseline was approved, if the model has one and holds levels."""
        return self.result.since_approval if isinstance(self.result, CheckResult) else None

    @functools.cached_property
    def credits(self) -> list[Credit]:
        """Each way in which the levels and the metrics are better than the worst case."""
        parts = (each.credits for each in (self.rated, self.hardware) if each is not None)
        return Ledger(self.analysis, self.notices).credits(*parts)

    @functools.cached_property
    def missing(self) -> frozenset[str]:
        """The failure modes that are in a cut set, but have no level in a stored allocation."""
        if self.products or not isinstance(self.result, CheckResult):
            return frozenset().union(*(each.missing for each in self.products.values()))
        problem = self.result.problem
        return frozenset(
            name
            for name, level, origin in zip(
                problem.names, problem.previous, problem.origins, strict=True
            )
            if level is None and origin is not None
        )


def report(
    document: Document,
    *,
    cost: str | Sequence[float] | None = None,
    per: Granularity | None = None,
    fix: Mapping[str, Asil | str] | None = None,
    front: bool = True,
    compare_by: Collection[str] = (),
    price_claims: bool = False,
    what_if: bool = True,
    strict: bool = False,
    limits: Limits | None = None,
) -> Report:
    """Check the levels that a model holds or, if it has none and no baseline, allocate some for the report.

    The model is not changed. `cost`, `per` and `fix` are as for `check` and `allocate`. Where a hazard
    has no ASIL, the report has no levels. Unless `front` is false, it has the Pareto front of any
    versions and implementations, to whose objectives `compare_by` adds "hazards", "weight" or
    "asil-cost". With `price_claims`, the worksheet says what losing each claim would cost. With
    `strict`, any open notice fails the report, which then says so. Unless `what_if` is false, it
    solves again for the cautious cost and the tied levels. The report of a product line has
    that of each variant in `variants`.
    """
    expect_document(document)
    limits = limits or Limits()
    pricing(document, cost, per)  # A mistake in these is an error even where they go unused.
    analysis = _analysis(document, limits)
    # A model was approved with its levels, so computed ones must not stand in for them.
    is_stored = holds_levels(analysis) or any(map(is_approved, document.models))
    result: CheckResult | Allocation | None = None
    conflict, log = None, NoticeLog(analysis.notices)
    if unrated := list(dict.fromkeys(each.name for each in analysis.hazards if each.asil is None)):
        lack = "the stored levels are not checked or shown" if is_stored else "nothing is allocated"
        message = f"{lack}, since there is no ASIL for {counted(len(unrated), 'hazard')}: {abridged(unrated)}"
        log.say(Code.DEMANDS_NOT_CHECKED, message)
    elif analysis.hazards and is_stored:
        result = check(
            document, cost=cost, per=per, fix=fix, strict=strict, limits=limits, analysis=analysis
        )
        conflict = find_conflict(result.problem) if result.findings else None
    elif analysis.hazards:
        result = allocate(
            document, cost=cost, per=per, fix=fix, limits=limits, analysis=analysis, store=False
        )
        conflict = result.conflict
    demands = document.settings.check
    if any(demands.rules()) and not isinstance(result, CheckResult):
        message = "the demands under [check] are not checked, since they apply to stored levels"
        log.say(Code.DEMANDS_NOT_CHECKED, message, demands.location)
    designs = None
    if front and not document.is_product_line:
        designs = find_designs(document, compare_by, cost, limits)
    elif front and (compare_by or any(has_choices(each.model) for each in document.models)):
        log.say(Code.SELECTION_ASSUMED, "there is no Pareto front: the model has variants")

    def gathered(
        document: Document,
        analysis: Analysis,
        result: CheckResult | Allocation | None,
        conflict: Conflict | None,
        log: NoticeLog,
        products: dict[str, Report],
    ) -> Report:
        hardware = (
            _joint_metrics(document, products) if products else metrics_if_meant(document, analysis)
        )
        for part in (result, designs, hardware):
            log.repeat(() if part is None else part.notices)
        prices = None
        if price_claims and not products and result is not None and result.levels:
            prices = result.claim_prices(limits) if result.complete else {}
        return Report(
            document=document,
            analysis=analysis,
            result=result,
            conflict=conflict,
            designs=designs,
            hardware=hardware,
            prices=prices,
            limits=limits,
            notices=reviewed(log.notices(), document.settings.accept),
            strict=strict,
            products=products,
        )

    products = {}
    for name, variant in document.variants.items():
        own, levels = analysis.variants[name], None if result is None else result.variants[name]
        clash = levels.conflict if isinstance(levels, Allocation) else None
        products[name] = gathered(variant, own, levels, clash, NoticeLog(own.notices), {})
    found = gathered(document, analysis, result, conflict, log, products)
    return _with_what_if(found) if what_if and not products else found


def _joint_metrics(document: Document, products: dict[str, Report]) -> HardwareMetrics | None:
    own = {name: each.hardware for name, each in products.items() if each.hardware is not None}
    goals = [goal for each in own.values() for goal in each.goals]
    return HardwareMetrics(goals, joint_notices(document, own), variants=own) if own else None


def _with_what_if(report: Report) -> Report:
    if (rated := report.rated) is None or not report.complete:
        return report
    limits = report.limits
    if len(rated.levels) > _MOST_TO_SOLVE_AGAIN and limits.seconds is None:
        limits = Limits(seconds=0)
    ties = rated.ties(limits) if report.proven_optimal else None
    return replace(report, cautious_cost=rated.cautious_cost(limits), ties=ties)


def _analysis(document: Document, limits: Limits) -> Analysis:
    """Analyse the model for a report. A table of versions has only a front, and needs no hazards."""
    if document.model.hazards or not document.model.modules:
        return analyse_as_needed(document, limits, CutSetNeed.WANTED)
    architecture = Architecture(document.model)
    names, trees = list(architecture.failure_modes), synthesise(architecture)
    return Analysis([], document.notices, architecture, trees, names, [None] * len(names))


def holds_levels(analysis: Analysis) -> bool:
    """Whether the model holds an allocation to check.

    The engineer's own levels count as one only if every failure mode in a cut set has one. Otherwise
    they are only bounds.
    """
    if analysis.variants:
        return any(map(holds_levels, analysis.products))
    modes = list(analysis.architecture.failure_modes.values())
    needed = [
        modes[event] for hazard in analysis.hazards for event in hazard.failure_modes - hazard.given
    ]
    return any(mode.asil is not None for mode in modes) or (
        bool(needed) and all(mode.required_asil is not None for mode in needed)
    )
