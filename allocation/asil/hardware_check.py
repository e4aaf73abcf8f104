"""The check of the hardware metrics against their targets."""

from ...analysis.goals import goals_of
from ...analysis.hardware.goals import GoalMetrics, Metric, MetricValue
from ...analysis.hardware.metrics import HardwareMetrics
from ...analysis.limit_doubts import LimitDoubts
from ...analysis.results import Analysis
from ...metamodel.credits import Credit, CreditKind
from .findings import Checks, Finding, Rule


def check_hardware_metrics(
    checks: Checks, result: HardwareMetrics, analysis: Analysis, mission_time: float | None
) -> None:
    """Check each hardware metric separately. It fails if it is unknown or misses its target."""
    checks.log.repeat(result.notices)
    checks.credits += result.credits
    doubts = LimitDoubts(analysis, mission_time)
    for goal, analysed in zip(result.goals, goals_of(analysis), strict=True):
        for figure in (each for each in goal.figures if each.target is not None):
            subject = f"{goal.hazard} {figure.metric}"
            checks.checked[Rule.HARDWARE_METRIC, subject] = None
            if not figure.met:
                message = _shortfall(goal, figure)
            elif figure.metric is Metric.PMHF and doubts.rests_on_assumed_time(analysed):
                message = f"the PMHF of {goal.hazard} rests on a lifetime that is only assumed; set mission-time in asilkit.toml"
            else:
                topic, reason = (
                    figure.metric.lower(),
                    f"{figure.value_text} is {figure.target_text}",
                )
                checks.credits.append(
                    Credit(CreditKind.LIMIT_MET, topic, (goal.hazard,), reason, goal.location)
                )
                continue
            checks.findings.append(Finding(Rule.HARDWARE_METRIC, subject, message, goal.location))


def _shortfall(goal: GoalMetrics, figure: MetricValue) -> str:
    message = f"the {figure.metric} of {goal.hazard} ({goal.asil}) must be {figure.target_text}, but is {figure.value_text}"
    reason = goal.obstacle if figure.value is None else next(iter(goal.remedies(figure.metric)), "")
    return f"{message}: {reason}" if reason else message
