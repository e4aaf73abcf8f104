"""Warnings that a limit on probability proves nothing, as where the mission time is assumed or zero."""

from ..metamodel.codes import Code
from ..metamodel.credits import note_doubts
from ..metamodel.notices import NoticeLog
from ..metamodel.safety import FailureMode
from ..reliability.unavailability import depends_on_time, mission_time_of
from .goals import GoalAnalysis
from .results import Analysis
from .uncounted import further_instances


class LimitDoubts:
    """The doubts about the mission time and the failure data that the figures of a model's goals rest on."""

    def __init__(self, analysis: Analysis, mission_time: float | None) -> None:
        self._architecture, self._mission_time = analysis.architecture, mission_time
        self._on_assumed_time = {
            each.name
            for notice in analysis.notices
            if notice.code is Code.MISSION_TIME_ASSUMED and notice.accepted is None
            for each in notice.subjects
        }

    def note(self, goal: GoalAnalysis, log: NoticeLog) -> None:
        """Report these doubts for a goal whose probability a check limits."""
        note_doubts(further_instances(self._architecture, _modes(goal)), log)
        if self.rests_on_assumed_time(goal):
            lead = "a limit proves nothing while the mission time is only assumed; set mission-time in asilkit.toml"
            log.add(Code.BOUND_ON_ASSUMED_TIME, lead, goal.name, goal.location)
        if any(
            depends_on_time(mode.unavailability)
            and mission_time_of(self._architecture, mode, self._mission_time) == 0
            for mode in _modes(goal)
        ):
            lead = (
                "a limit proves nothing where a mission time of 0 h gives a fault no time to occur"
            )
            log.add(Code.BOUND_ON_ZERO_TIME, lead, goal.name, goal.location)

    def rests_on_assumed_time(self, goal: GoalAnalysis) -> bool:
        """Whether the failure data of one of its events depends on a mission time that nobody gave."""
        names = self._on_assumed_time
        return bool(names) and any(mode.name in names for mode in _modes(goal))


def _modes(goal: GoalAnalysis) -> list[FailureMode]:
    first = goal.hazards[0]
    events = first.trees.graph.events_below([each.expanded_top for each in goal.hazards])
    return [mode for event in events for mode in first.modes_of(event)]
