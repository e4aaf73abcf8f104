"""The hardware metrics of every safety goal of a model."""

import functools
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from ...documents.document import Document, expect_document
from ...documents.settings import Settings
from ...documents.settings.acceptance import reviewed
from ...documents.settings.hardware import HardwareSettings
from ...documents.variants import each_variant, joint_notices
from ...metamodel.codes import Code, Stage
from ...metamodel.credits import Credit, CreditKind, Doubt, note_doubts
from ...metamodel.diagnostics import abridged, counted
from ...metamodel.notices import Notice, NoticeLog, WithNotices
from ...metamodel.safety import Asil
from ...reliability.units import FIT
from ..goals import GoalAnalysis, goals_of
from ..hazards import CutSetNeed, analyse_as_needed
from ..mechanisms import mechanisms_of
from ..resources.limits import Limits
from ..results import Analysis
from ..trees.cut_sets import EMPTY_SET
from ..uncounted import further_instances, missing_hosts
from .absorbed import absorbed_partners
from .classification import classify, possible_cut_sets, together
from .credits import credits_of
from .faults import FaultInventory
from .fmeda import fmeda_rows
from .goals import GoalMetrics, Metric
from .higher_orders import long_cut_sets

_NEEDS_CUT_SETS = "its cut sets are out of reach, and this tree cannot be classified without them"
_ANY_LIFETIME = 1e12
"""The hours that stand in for an unknown lifetime: so many that no time to repair is cut short."""


@dataclass(frozen=True, eq=False)
class HardwareMetrics(WithNotices):
    """SPFM, LFM and PMHF for each safety goal, in the order of the model's hazards."""

    goals: list[GoalMetrics]
    notices: list[Notice]
    of_model: list[Credit] = field(default_factory=list, repr=False)
    """The credits that belong to no one goal."""
    variants: "dict[str, HardwareMetrics]" = field(default_factory=dict, repr=False)
    """For a product line, the metrics of each variant. `goals` has all theirs."""

    @functools.cached_property
    def credits(self) -> list[Credit]:
        """Each way in which the figures or their targets are better than the worst case."""
        return [*self.of_model, *(each for goal in self.goals for each in credits_of(goal))]

    @property
    def missed(self) -> list[GoalMetrics]:
        return [goal for goal in self.goals if goal.met is False]

    @property
    def undecided(self) -> list[GoalMetrics]:
        """The goals that miss no target, but for which a figure or a target is unknown."""
        return [goal for goal in self.goals if goal.met is None and goal.is_bound]

    @property
    def ok(self) -> bool:
        """Whether every target is known to be met, and no blocking notice is open."""
        return not (self.missed or self.undecided or self.blocking)

    def __bool__(self) -> bool:
        return self.ok

    @property
    def verdict(self) -> str:
        """The outcome in words, with the open blocking notices and gaps."""
        counts = {"missed": len(self.missed), "unknown": len(self.undecided)}
        if failures := [f"{how} for {counted(n, 'goal')}" for how, n in counts.items() if n]:
            doubts = f"; {self.doubts} open" if self.doubts else ""
            failing = [
                name for name, each in self.variants.items() if each.missed or each.undecided
            ]
            where = f", in {abridged(failing)}" if failing else ""
            return f"targets are {' and '.join(failures)}{where}{doubts}"
        if not any(goal.is_bound for goal in self.goals):
            return self.with_doubts("no goal has a target")
        if self.blocking:
            return f"targets are met only for what was analysed; {self.doubts} open"
        return self.with_doubts("every target is met")


def metrics(document: Document, *, limits: Limits | None = None) -> HardwareMetrics:
    """Compute the hardware metrics of ISO 26262-5 for each safety goal, at the goal's own level.

    No stored levels are needed, and the model is not changed. A missing rate makes a goal's figures
    None. The result is true only if every target is met and no blocking notice is open.
    """
    expect_document(document)
    if document.is_product_line:
        results = each_variant(document, lambda _, each: metrics(each, limits=limits))
        goals = [goal for each in results.values() for goal in each.goals]
        credits = dict.fromkeys(credit for each in results.values() for credit in each.of_model)
        notices = joint_notices(document, results, Stage.ANALYSIS)
        return HardwareMetrics(goals, notices, list(credits), results)
    analysis = analyse_as_needed(document, limits, CutSetNeed.OPTIONAL)
    result = metrics_of(document, analysis)
    if analysis.without_cut_sets and any(map(_would_gain_from_cut_sets, result.goals)):
        return metrics_of(document, analyse_as_needed(document, limits, CutSetNeed.WANTED))
    return result


def metrics_of(document: Document, analysis: Analysis) -> HardwareMetrics:
    """Compute the hardware metrics from an existing analysis."""
    log = NoticeLog()
    settings = document.settings
    inventory = FaultInventory(analysis, settings.mission_time)
    absorbed: list[Credit] = []
    goals = [_goal(goal, inventory, settings, log, absorbed) for goal in goals_of(analysis)]
    levels = sorted({goal.asil for goal in goals if goal.asil is not None})
    modes = list(analysis.architecture.failure_modes.values())
    of_providers = (
        modes[at] for each in mechanisms_of(analysis) if each.duties for at in each.events
    )
    of_model = [
        *(inventory.left_out[event] for event in sorted(inventory.left_out)),
        *dict.fromkeys(absorbed),
        *further_instances(analysis.architecture, inventory.in_cut_sets),
        *missing_hosts(analysis.architecture, [*inventory.in_cut_sets, *of_providers]),
        *(each for level in levels for each in _loose_targets(level, settings.hardware)),
        *_marked_but_not_alone(document, analysis, goals),
    ]
    note_doubts(of_model, log)
    notices = reviewed([*analysis.notices, *log.notices()], document.settings.accept)
    return HardwareMetrics(goals, notices, of_model)


def metrics_if_meant(document: Document, analysis: Analysis) -> HardwareMetrics | None:
    """The hardware metrics, or None unless the model has a coverage or its settings mention them.

    Rates alone are no sign: most models have them for probabilities, and list no harmless mode.
    """
    settings = document.settings
    is_meant = (
        settings.check.hardware_metrics
        or settings.hardware.location is not None
        or any(each.coverages for each in document.model.mechanisms)
        or any(
            mode.coverage is not None or mode.latent_coverage is not None or mode.goal_coverages
            for mode in analysis.architecture.failure_modes.values()
        )
    )
    return metrics_of(document, analysis) if is_meant and analysis.hazards else None


def _would_gain_from_cut_sets(goal: GoalMetrics) -> bool:
    """Whether a goal's metrics are worth computing again with cut sets.

    Without them, the bound for long cut sets is loose, and may be what misses the target.
    """
    is_in_doubt = goal.long_sets_fit > 0 and not goal.figure(Metric.PMHF).met
    return goal.why_unknown == _NEEDS_CUT_SETS or (is_in_doubt and goal.is_bound)


def _loose_targets(level: Asil, settings: HardwareSettings) -> Iterator[Credit]:
    doubt = Doubt(Code.TARGET_LOOSENED, "targets are looser than the standard's, with no reason")
    for key in settings.loosened_at(level):
        own, subjects = settings.targets[level], (f"{level} {key.upper()}",)
        reason = own.reason.strip() or None
        yield Credit(CreditKind.LIMIT_MET, "looser-target", subjects, reason, own.location, doubt)


def _marked_but_not_alone(
    document: Document, analysis: Analysis, goals: list[GoalMetrics]
) -> Iterator[Credit]:
    """The faults that a supplier says violate a goal alone, and that count as safe or as fully covered."""
    if not (marked := document.said_to_act_alone):
        return
    rows = (row for goal in goals for row in goal.rows)
    agreed = {row.event for row in rows if row.order == 1 or (row.order and not row.fault.assumed)}
    agreed.update(*(hazard.single_points for hazard in analysis.hazards))
    lead = "a supplier's table says that these faults violate a goal alone, and no fault tree does"
    doubt = Doubt(Code.TABLE_CONTRADICTS_TREE, lead)
    for event, (name, mode) in enumerate(analysis.architecture.failure_modes.items()):
        if mode in marked and event not in agreed:
            yield Credit(CreditKind.COVERED, "against-table", (name,), None, marked[mode], doubt)


def _goal(
    whole: GoalAnalysis,
    inventory: FaultInventory,
    settings: Settings,
    log: NoticeLog,
    absorbed: list[Credit],
) -> GoalMetrics:
    latent_order, hazards = settings.hardware.latent_order or 2, whole.hazards
    goal = GoalMetrics(
        hazard=whole.name,
        hazards=tuple(each.name for each in hazards),
        asil=whole.asil,
        location=whole.location,
        targets=settings.hardware.targets_at(whole.asil),
        rows=[],
    )
    if any(each.without_failure.root == EMPTY_SET for each in hazards):
        return replace(goal, why_unknown="the hazard occurs when nothing has failed")
    classes = [found for each in hazards if (found := classify(each, latent_order))]
    if len(classes) < len(hazards):
        return replace(goal, why_unknown=_NEEDS_CUT_SETS)
    faults, worst = inventory.of_goal(whole, classes), together(classes)
    absorbed += absorbed_partners(whole, worst, faults)
    worst.orders.update(dict.fromkeys(inventory.misspelt.intersection(faults), 1))
    # A part with a shorter time at risk can still hide a fault for as long as the system lives.
    own = hazards[0].architecture.model.mission_time
    times = [settings.mission_time if own is None else own]
    times += (fault.lifetime for fault in faults.values())
    lifetime = max(filter(None, times), default=None)
    can_wait = (at for at in faults if worst.partners.get(at) or worst.orders.get(at, 0) > 2)
    if any(faults[at].lifetime is None for at in can_wait):
        lifetime = None
    span = lifetime or _ANY_LIFETIME
    rows = fmeda_rows(faults, worst, span, latent_order)
    long_sets, rests = long_cut_sets(
        map(possible_cut_sets, hazards, classes), {row.event: row.final_presence for row in rows}
    )
    goal = replace(
        goal,
        rows=[
            replace(row, rest_of_long_sets=rests[row.event]) if row.event in rests else row
            for row in rows
        ],
        lifetime=lifetime,
        long_sets_fit=long_sets.rate(span) / FIT,
    )
    if unrated := [row.fault for row in goal.rows if row.fault.fit is None]:
        lead = "the hardware metrics are unknown, since these random failure modes have no constant rate"
        names = [fault for fault in unrated if not fault.is_joint] or unrated
        for fault in names:
            log.add(Code.RATE_MISSING, lead, fault.name, fault.location)
        listed = abridged([fault.name for fault in names])
        return replace(goal, why_unknown=f"there is no constant rate for {listed}")
    if not goal.total_fit:
        reason = "no hardware with a rate above zero is in its cut sets"
        return replace(goal, why_unknown=reason)
    return goal
