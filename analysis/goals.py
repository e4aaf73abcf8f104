"""Safety goals: the hazards that count together, in the hardware metrics and under a limit."""

from collections import defaultdict
from dataclasses import dataclass

from ..metamodel.concept import highest, level_of_event, level_of_goal
from ..metamodel.diagnostics import Location
from ..metamodel.safety import Asil, HazardousEvent, SafetyGoal
from .results import Analysis, HazardAnalysis


@dataclass(frozen=True, eq=False)
class GoalAnalysis:
    """A safety goal with the analyses of its hazards.

    It is a goal of the model, the hazards that share an identifier, or one hazard that has none.
    """

    hazards: list[HazardAnalysis]
    definition: SafetyGoal | None = None
    """What the model states of the goal, if it has more than an identifier."""

    @property
    def identifier(self) -> str:
        return self.definition.name if self.definition else self.hazards[0].hazard.identifier

    @property
    def name(self) -> str:
        """The name of its only hazard, or its identifier if it has several hazards or none."""
        return self.hazards[0].name if len(self.hazards) == 1 else self.identifier

    @property
    def asil(self) -> Asil | None:
        """The highest level of its hazards and its events."""
        stated = level_of_goal(self.definition) if self.definition else None
        return highest(stated, *(each.asil for each in self.hazards))

    @property
    def text(self) -> str:
        """Its own wording, or else the first description among its hazards."""
        owners = filter(None, (self.definition, *(each.hazard for each in self.hazards)))
        return next(filter(None, (each.description for each in owners)), "")

    @property
    def safe_state(self) -> str:
        return self.definition.safe_state if self.definition else ""

    @property
    def ftti(self) -> float | None:
        """The fault tolerant time interval, in seconds."""
        return self.definition.ftti if self.definition else None

    @property
    def emergency_operation(self) -> float | None:
        """How long the item may run degraded before it is in the safe state, in seconds."""
        return self.definition.emergency_operation if self.definition else None

    @property
    def events(self) -> dict[HazardousEvent, Asil]:
        """Its hazardous events, each with its level."""
        events = self.definition.events if self.definition else ()
        return {each: level_of_event(each) for each in events}

    @property
    def location(self) -> Location | None:
        if self.hazards:
            return self.hazards[0].hazard.location
        return self.definition.location if self.definition else None


def goals_of(analysis: Analysis) -> list[GoalAnalysis]:
    """The goals that have hazards, in the order of their first ones."""
    grouped: dict[object, list[HazardAnalysis]] = defaultdict(list)
    for hazard in analysis.hazards:
        grouped[hazard.goal or hazard.hazard.identifier or hazard].append(hazard)
    return [GoalAnalysis(hazards, hazards[0].goal) for hazards in grouped.values()]


def all_goals_of(analysis: Analysis) -> list[GoalAnalysis]:
    """The goals that have hazards, and then those that have none."""
    reached = {each.goal for each in analysis.hazards}
    others = (each for each in analysis.architecture.model.goals if each not in reached)
    return [*goals_of(analysis), *(GoalAnalysis([], each) for each in others)]
