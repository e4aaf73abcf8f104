"""The check of the hardware metrics against their targets."""

from ...analysis.hardware.goals import GoalMetrics, MetricValue
from ...analysis.hardware.metrics import HardwareMetrics
from .findings import Checks, Finding, Rule


def check_hardware_metrics(checks: Checks, result: HardwareMetrics) -> None:
    """A target fails if it is missed, or if its figure is unknown. Each is a subject of its own."""
    checks.notices += result.notices
    for goal in result.goals:
        for figure in goal.figures:
            if figure.target is None:
                continue
            subject = f"{goal.hazard} {figure.metric}"
            checks.checked[Rule.HARDWARE_METRIC, subject] = None
            if not figure.met:
                message = _shortfall(goal, figure)
                checks.findings.append(
                    Finding(Rule.HARDWARE_METRIC, subject, message, goal.location)
                )


def _shortfall(goal: GoalMetrics, figure: MetricValue) -> str:
    message = f"the {figure.metric} of {goal.hazard} ({goal.asil}) must be {figure.target_text}, but is {figure.value_text}"
    reason = goal.obstacle if figure.value is None else next(iter(goal.remedies(figure.metric)), "")
    return f"{message}: {reason}" if reason else message
