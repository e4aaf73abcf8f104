"""Why a probability may be too low for a limit on it to mean what the engineer expects."""

from collections.abc import Iterable

from ..metamodel.codes import Code
from ..metamodel.notices import Notice, NoticeLog, Subject
from ..metamodel.safety import FailureMode, PeriodicTest
from .results import HazardAnalysis


def note_doubts_of_bound(hazard: HazardAnalysis, notices: Iterable[Notice], log: NoticeLog) -> None:
    """For a hazard whose probability a check bounds. `notices` are those of its analysis."""
    subject = Subject(hazard.name, hazard.hazard.location)
    if rests_on_assumed_time(hazard, notices):
        lead = "a limit proves nothing while the mission time is only assumed; set mission-time in asilkit.toml"
        log.add_all(Code.BOUND_ON_ASSUMED_TIME, lead, [subject])
    if any(isinstance(event.unavailability, PeriodicTest) for event in _events(hazard)):
        lead = "a limit holds for the probability at the mission time, which can be higher before a periodic test"
        log.add_all(Code.BOUND_BETWEEN_TESTS, lead, [subject])


def rests_on_assumed_time(hazard: HazardAnalysis, notices: Iterable[Notice]) -> bool:
    """Whether the failure data of one of its events depends on a mission time that nobody gave."""
    on_assumed_time = {
        each.name
        for notice in notices
        if notice.code is Code.MISSION_TIME_ASSUMED and notice.accepted is None
        for each in notice.subjects
    }
    return any(event.name in on_assumed_time for event in _events(hazard))


def _events(hazard: HazardAnalysis) -> list[FailureMode]:
    events = list(hazard.architecture.basic_events.values())
    return [events[each] for each in hazard.trees.graph.events_below([hazard.top])]
