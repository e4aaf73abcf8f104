"""Why a probability may be too low for a limit on it to mean what the engineer expects."""

from collections.abc import Iterable, Iterator

from ..metamodel.codes import Code
from ..metamodel.notices import Notice, Subject
from ..metamodel.safety import PeriodicTest
from .results import HazardAnalysis


def doubts_of_bound(hazard: HazardAnalysis, notices: Iterable[Notice]) -> Iterator[Notice]:
    """For a hazard whose probability a check bounds. `notices` are those of its analysis."""
    graph, subject = hazard.trees.graph, [Subject(hazard.name, hazard.hazard.location)]
    below = (graph.gates[gate].operands for gate in graph.gates_below([hazard.top]))
    nodes = {hazard.top}.union(*below)
    modes = [
        mode
        for event, mode in enumerate(hazard.architecture.basic_events.values())
        if event in nodes
    ]
    on_assumed_time = {
        each.name
        for notice in notices
        if notice.code is Code.MISSION_TIME_ASSUMED and notice.accepted is None
        for each in notice.subjects
    }
    if any(mode.name in on_assumed_time for mode in modes):
        lead = "a limit on probability proves nothing while the mission time is only assumed; set mission-time in asilkit.toml"
        yield Notice.about(Code.BOUND_ON_ASSUMED_TIME, lead, subject)
    if any(isinstance(mode.unavailability, PeriodicTest) for mode in modes):
        lead = "a limit holds for the probability at the mission time, which can be higher before a periodic test"
        yield Notice.about(Code.BOUND_BETWEEN_TESTS, lead, subject)
