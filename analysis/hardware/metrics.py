"""The hardware metrics of every safety goal of a model."""

from dataclasses import dataclass, replace

from ...documents.document import Document, expect_document
from ...documents.settings import Settings
from ...documents.settings.acceptance import reviewed
from ...metamodel.codes import Code
from ...metamodel.diagnostics import abridged, counted
from ...metamodel.notices import Notice, NoticeLog, WithNotices
from ..hazards import CutSetNeed, analyse_as_needed
from ..resources.limits import Limits
from ..results import Analysis, HazardAnalysis
from ..trees.cut_sets import EMPTY_SET
from .classification import classify
from .faults import hardware_faults
from .fmeda import fmeda_rows
from .goals import GoalMetrics

_NEEDS_CUT_SETS = "its cut sets are out of reach, and this tree cannot be classified without them"


@dataclass(frozen=True, eq=False)
class HardwareMetrics(WithNotices):
    """SPFM, LFM and PMHF for each safety goal, in the order of the model's hazards."""

    goals: list[GoalMetrics]
    notices: list[Notice]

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
            return f"targets are {' and '.join(failures)}{doubts}"
        if not any(goal.is_bound for goal in self.goals):
            return self.with_doubts("no goal has a target")
        if self.blocking:
            return f"targets are met only for what was analysed; {self.doubts} open"
        return self.with_doubts("every target is met")


def metrics(document: Document, *, limits: Limits | None = None) -> HardwareMetrics:
    """Compute the hardware metrics of ISO 26262-5 for each hazard, at the hazard's own level.

    No stored levels are needed, and the model is not changed. A missing rate makes a goal's figures
    None. The result is true only if every target is met and no blocking notice is open.
    """
    expect_document(document)
    result = metrics_of(document, analyse_as_needed(document, limits, CutSetNeed.OPTIONAL))
    if any(goal.why_unknown == _NEEDS_CUT_SETS for goal in result.goals):
        return metrics_of(document, analyse_as_needed(document, limits, CutSetNeed.WANTED))
    return result


def metrics_of(document: Document, analysis: Analysis) -> HardwareMetrics:
    """The same from an analysis that is at hand."""
    log = NoticeLog()
    goals = [_goal(hazard, document.settings, log) for hazard in analysis.hazards]
    notices = reviewed([*analysis.notices, *log.notices()], document.settings.accept)
    return HardwareMetrics(goals, notices)


def metrics_if_meant(document: Document, analysis: Analysis) -> HardwareMetrics | None:
    """The same, if the model has a coverage or its settings speak of hardware metrics.

    Rates alone are no sign: most models have them for probabilities, and list no harmless mode.
    """
    settings = document.settings
    is_meant = (
        settings.check.hardware_metrics
        or settings.hardware.location is not None
        or any(
            mode.coverage is not None or mode.latent_coverage is not None or mode.goal_coverages
            for mode in analysis.architecture.failure_modes.values()
        )
    )
    return metrics_of(document, analysis) if is_meant and analysis.hazards else None


def _goal(hazard: HazardAnalysis, settings: Settings, log: NoticeLog) -> GoalMetrics:
    latent_order = settings.hardware.latent_order or 2
    goal = GoalMetrics(
        hazard=hazard.name,
        asil=hazard.asil,
        location=hazard.hazard.location,
        targets=settings.hardware.targets_at(hazard.asil),
        rows=[],
    )
    if hazard.without_failure.root == EMPTY_SET:
        return replace(goal, why_unknown="the hazard occurs when nothing has failed")
    if (classes := classify(hazard, latent_order)) is None:
        return replace(goal, why_unknown=_NEEDS_CUT_SETS)
    faults = hardware_faults(hazard, classes.orders, settings.mission_time, log)
    # A part with a shorter time at risk can still hide a fault for as long as the system lives.
    own = hazard.architecture.model.mission_time
    times = [settings.mission_time if own is None else own]
    times += (fault.lifetime for fault in faults.values())
    lifetime = max(filter(None, times), default=None)
    if any(classes.partners.get(at) and each.lifetime is None for at, each in faults.items()):
        lifetime = None
    goal = replace(
        goal,
        rows=fmeda_rows(faults, classes, lifetime or 0.0, latent_order),
        lifetime=lifetime,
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
