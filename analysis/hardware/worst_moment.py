"""An upper bound on a goal's probability over the whole mission, which is what a limit must hold for.

Over a stretch of time, each event's probability has a lowest and a highest value, and the diagram
turns those into a bound. Events peak at different times, so a stretch whose bound is above the limit
is halved, until the limit is met, or is missed at one moment, or the halvings are used up.
"""

import functools
import heapq
import math
from collections.abc import Mapping
from dataclasses import dataclass

from ...metamodel.diagnostics import LimitError
from ...metamodel.expressions import Operator
from ...metamodel.safety import FailureMode
from ...reliability.unavailability import extremes, mission_time_of
from ..engine import Engine
from ..goals import GoalAnalysis
from ..quantities.bounds import BoundedTree, Interval
from ..quantities.probability import TopEventDiagram
from ..trees.fault_graph import ALWAYS, FaultGraph
from .coverage import residual_shares

_MOST_HALVINGS = 200
_MOST_NODES = 2_000_000
"""The diagram nodes that all halvings together may visit, so that a large diagram gets fewer."""


@dataclass(frozen=True)
class WorstMoment:
    """The highest probability that a goal can have during the mission."""

    highest: float
    residual: float
    """The part of that probability from residual faults, which the fault trees do not show."""


def worst_moment(
    goal: GoalAnalysis, mission_time: float | None, limit: float
) -> WorstMoment | None:
    """An upper bound on a goal's probability at any time of the mission; None if it is unknown.

    The bound is refined only while it is above `limit`.
    """
    course = _Course(goal, mission_time)
    if (whole := course.bound(0.0, course.length)) is None:
        return None
    stretches = [(-whole.highest, 0.0, course.length, whole.residual)]
    for _ in range(min(_MOST_HALVINGS, _MOST_NODES // course.size)):
        negated, start, end, _ = stretches[0]
        if -negated <= limit or course.highest(end, end) >= -negated * (1 - 1e-6):
            break
        heapq.heappop(stretches)
        middle = (start + end) / 2
        for half in ((start, middle), (middle, end)):
            found = course.bound(*half) or whole
            heapq.heappush(stretches, (-found.highest, *half, found.residual))
    return WorstMoment(-stretches[0][0], stretches[0][3])


class _Course:
    """How a goal's probability can move during the mission."""

    def __init__(self, goal: GoalAnalysis, mission_time: float | None) -> None:
        self._hazard = first = goal.hazards[0]
        self._graph = graph = first.trees.graph
        self._tops = [each.expanded_top for each in goal.hazards]
        self._is_coherent = all(map(graph.is_coherent, self._tops))
        self._diagrams = [each.diagram for each in goal.hazards]
        if len(self._tops) > 1 and (together := self._diagram_of(self._tops)):
            self._diagrams = [together]
        self._residual_shares: dict[int, float] = {}
        for hazard in goal.hazards:
            for event, share in residual_shares(hazard).items():
                self._residual_shares[event] = max(share, self._residual_shares.get(event, 0.0))
        self._events = graph.events_below(self._tops)
        self._times = {
            mode: mission_time_of(first.architecture, mode, mission_time)
            for event in self._events
            for mode in first.modes_of(event)
        }
        self.length = max(filter(None, self._times.values()), default=0.0)
        modules = (module for each in self._diagrams for module in each.modules)
        self.size = 1 + 20 * len(self._events) + sum(each.diagram.size for each in modules)
        """The work of one bound, in nodes."""

    def highest(self, start: float, end: float) -> float:
        found = self.bound(start, end)
        return 1.0 if found is None else found.highest

    def bound(self, start: float, end: float) -> WorstMoment | None:
        chances = {event: self._chance(event, start, end) for event in self._events}
        in_trees = [self._highest(each, chances) for each in self._diagrams]
        alone = [(share, chances[event]) for event, share in self._residual_shares.items()]
        if None in in_trees or any(chance is None for _, chance in alone):
            return None
        residual = math.fsum(share * chance.highest for share, chance in alone if chance)
        if residual and self._situations:
            possible = self._highest(self._situations, chances)
            residual *= 1.0 if possible is None else possible
        return WorstMoment(min(math.fsum(filter(None, in_trees)) + residual, 1.0), residual)

    @functools.cached_property
    def _situations(self) -> TopEventDiagram | None:
        """The conditions under which the goal can be violated at all, which a residual fault needs too."""
        failures = {each for each in self._events if each not in self._hazard.condition_events}
        if not self._is_coherent or len(failures) == len(self._events):
            return None
        return self._diagram_of(self._tops, failed=failures)

    def _diagram_of(
        self, tops: list[int], failed: set[int] | None = None
    ) -> TopEventDiagram | None:
        """The diagram of the OR of some trees, given the `failed` events; None if it is out of reach."""
        graph = FaultGraph(self._graph.event_count)
        copies = self._graph.copy_to(
            graph, tops, lambda event: ALWAYS if failed and event in failed else event
        )
        try:
            engine = Engine(self._hazard.logic.limits)
            solved = engine.solve_hazard(graph, graph.add(Operator.OR, copies), self._hazard.name)
        except LimitError:
            return None
        return solved.diagram if solved.diagram.modules else None

    def _highest(
        self, diagram: TopEventDiagram, chances: Mapping[int, Interval | None]
    ) -> float | None:
        is_steady = all(each.lowest == each.highest for each in chances.values() if each)
        if diagram.is_exact and (self._is_coherent or is_steady):
            return diagram.probability({at: each and each.highest for at, each in chances.items()})
        found = BoundedTree(diagram.modules).between(chances) if diagram.modules else None
        return found and found.highest

    def _chance(self, event: int, start: float, end: float) -> Interval | None:
        ranges = [self._extremes(mode, start, end) for mode in self._hazard.modes_of(event)]
        if None in ranges:
            return None
        share = self._hazard.trees.common_causes.share_of(event)
        return Interval(*(share * max(ends) for ends in zip(*filter(None, ranges), strict=True)))

    def _extremes(self, mode: FailureMode, start: float, end: float) -> tuple[float, float] | None:
        # Nothing says when in the mission a shorter time at risk lies.
        time = self._times[mode]
        span = (start, end) if time == self.length else (0.0, time)
        return extremes(mode.unavailability, *span)
