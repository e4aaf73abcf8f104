"""The check of each goal's probability against a limit."""

from collections import defaultdict
from collections.abc import Mapping

from ...analysis.goals import GoalAnalysis, goals_of
from ...analysis.hardware.worst_moment import WorstMoment, worst_moment
from ...analysis.limit_doubts import LimitDoubts
from ...analysis.results import Analysis
from ...metamodel.credits import Credit, CreditKind
from ...metamodel.diagnostics import InputError, Location, abridged
from ...metamodel.patterns import matching
from .findings import Checks, Finding, Rule


def check_probabilities(
    checks: Checks,
    analysis: Analysis,
    mission_time: float | None,
    limits: Mapping[str, float],
    location: Location | None,
) -> None:
    """Check the probability of each goal against its limit.

    A limit names goals or hazards. It holds for the whole goal, at the mission's worst moment.
    """
    if not limits:
        return
    named: dict[str, list[GoalAnalysis]] = defaultdict(list)
    for goal in goals_of(analysis):
        for name in filter(None, [*(each.name for each in goal.hazards), goal.identifier]):
            named[name].append(goal)
    doubts = LimitDoubts(analysis, mission_time)
    for pattern, limit in limits.items():
        if not 0 <= limit <= 1:
            raise InputError(
                f"the highest probability of '{pattern}' is {limit:g}, but must be between 0 and 1",
                location,
            )
        names = matching(pattern, named, "hazard", location, analysis.architecture.names_elsewhere)
        for goal in dict.fromkeys(each for name in names for each in named[name]):
            checks.checked[Rule.PROBABILITY, goal.name] = None
            doubts.note(goal, checks.log)
            worst = worst_moment(goal, mission_time, limit)
            if worst is None or worst.highest > limit:
                message = f"the probability of {goal.name} must be at most {limit:g}, but {_found(goal, worst)}"
                checks.findings.append(Finding(Rule.PROBABILITY, goal.name, message, goal.location))
            else:
                reason = f"it stays at or below {worst.highest:.6g} over the whole mission, and the limit is {limit:g}"
                checks.credits.append(
                    Credit(CreditKind.LIMIT_MET, "probability", (goal.name,), reason, goal.location)
                )


def _found(goal: GoalAnalysis, worst: WorstMoment | None) -> str:
    """Words for a goal's probability, with the reason if it is above the one that `analyse` gives."""
    if worst is None:
        return "is unknown"
    first, text = goal.hazards[0], f"{worst.highest:.6g}"
    reasons = []
    if len(goal.hazards) > 1:
        reasons.append(f"for {abridged([each.name for each in goal.hazards])} together")
    if worst.residual:
        reasons.append(f"with {worst.residual:.6g} from residual faults, which need no partner")
    if reasons:
        return f"can reach {text}, {' and '.join(reasons)}"
    if between := first.probability_bounds:
        if worst.highest <= between.highest:
            return f"is only known to be {between.text()}"
    elif text == f"{first.probability or 0:.6g}":
        return f"is {text}"
    return f"can reach {text} at the worst moment of the mission"
