"""The check of the hardware metrics against their targets."""

from ...analysis.hardware.goals import GoalMetrics, Metric, MetricValue
from ...analysis.hardware.metrics import HardwareMetrics
from ...analysis.limit_doubts import rests_on_assumed_time
from ...analysis.results import Analysis
from .findings import Checks, Finding, Rule


def check_hardware_metrics(checks: Checks, result: HardwareMetrics, analysis: Analysis) -> None:
    """A target fails if it is missed, or if its figure is unknown. Each is a subject of its own."""
    checks.log.repeat(result.notices)
    hazards = {each.name: each for each in analysis.hazards}
    for goal in result.goals:
        for figure in (each for each in goal.figures if each.target is not None):
            subject = f"{goal.hazard} {figure.metric}"
            checks.checked[Rule.HARDWARE_METRIC, subject] = None
            if not figure.met:
                message = _shortfall(goal, figure)
            elif figure.metric is Metric.PMHF and rests_on_assumed_time(
                hazards[goal.hazard], analysis.notices
            ):
                message = f"the PMHF of {goal.hazard} rests on a lifetime that is only assumed; set mission-time in asilkit.toml"
            else:
                continue
            checks.findings.append(Finding(Rule.HARDWARE_METRIC, subject, message, goal.location))


def _shortfall(goal: GoalMetrics, figure: MetricValue) -> str:
    message = f"the {figure.metric} of {goal.hazard} ({goal.asil}) must be {figure.target_text}, but is {figure.value_text}"
    reason = goal.obstacle if figure.value is None else next(iter(goal.remedies(figure.metric)), "")
    return f"{message}: {reason}" if reason else message
