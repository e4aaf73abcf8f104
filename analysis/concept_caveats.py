"""What is missing or contradictory in a model's goals, hazardous events and mechanisms."""

from ..metamodel.asil import classify
from ..metamodel.codes import Code
from ..metamodel.concept import classes_of, coverage_for, goals_by_hazard, level_of_goal
from ..metamodel.notices import NoticeLog
from ..metamodel.safety import Asil, HazardousEvent, SafetyGoal, SafetyModel
from .goals import goals_of
from .mechanisms import mechanisms_of
from .results import Analysis


def note_goals(model: SafetyModel, log: NoticeLog) -> None:
    """Goals that demand nothing, and levels that are assumed or below their classes."""
    if not model.goals:
        return
    goals = goals_by_hazard(model)
    reached = set(goals.values())
    said = {(each.code, subject.name) for each in log.notices() for subject in each.subjects}
    for goal in model.goals:
        for event in goal.events:
            if (Code.LEVEL_ASSUMED, event.name) not in said:  # Its reader may have said so.
                _note_event(event, log)
        level = level_of_goal(goal)
        if goal.asil not in (None, level):
            lead = "a safety goal is below its hazardous event, whose level is used"
            detail = f"{goal.asil}, not {level}"
            log.add(Code.LEVEL_BELOW_CLASSIFICATION, lead, goal.name, goal.location, detail)
        if goal not in reached and level is not Asil.QM:
            _note_unreached(goal, level, log)
    for hazard in model.hazards:
        if (own := goals.get(hazard)) is None:
            if hazard.identifier:
                lead = "a hazard names a goal that is not among the model's goals"
                log.add(
                    Code.BROKEN_REFERENCE, lead, hazard.name, hazard.location, hazard.identifier
                )
        elif (
            hazard.asil is not None
            and hazard.asil < (level := level_of_goal(own) or Asil.QM)
            and (Code.LEVEL_BELOW_CLASSIFICATION, hazard.name) not in said
        ):
            lead = "a hazard states a lower level than its goal has, whose level is used"
            detail = f"{hazard.asil}, not {level}"
            log.add(Code.LEVEL_BELOW_CLASSIFICATION, lead, hazard.name, hazard.location, detail)


def _note_unreached(goal: SafetyGoal, level: Asil | None, log: NoticeLog) -> None:
    code = Code.GOAL_NOT_ANALYSED if level else Code.HAZARD_NOT_ANALYSED
    lead = "a safety goal has no hazard, so it demands nothing (give a hazard its name as `id`, or list `hazards` under [goals.NAME] in asilkit.toml)"
    log.add(code, lead, goal.name, goal.location)


def _note_event(event: HazardousEvent, log: NoticeLog) -> None:
    classes = [each for each in classes_of(event) if each is not None]
    if len(classes) < 3:
        outcome = "the worst is taken" if event.asil is None else "its level cannot be checked"
        lead = f"a hazardous event lacks its severity, exposure or controllability, so {outcome}"
        log.add(Code.LEVEL_ASSUMED, lead, event.name, event.location)
    elif event.asil is not None and event.asil < (expected := classify(*classes)):
        lead = "a hazardous event states a lower level than its classes give, and theirs is used"
        detail = "is {}, and S{} E{} C{} gives {}".format(event.asil, *classes, expected)
        log.add(Code.LEVEL_BELOW_CLASSIFICATION, lead, event.name, event.location, detail)


def note_mechanisms(analysis: Analysis, log: NoticeLog) -> None:
    """Coverages for which nobody is asked to be quick, or to meet a level."""
    for mechanism in mechanisms_of(analysis):
        name, location = mechanism.name, mechanism.definition.location
        if any(each.is_timed and each.in_time is None for each in mechanism.duties):
            lead = "a mechanism lacks its detection or reaction time, and protects a goal that has a fault tolerant time interval"
            log.add(Code.MECHANISM_TIME_MISSING, lead, name, location)
        if any(each.in_time is False for each in mechanism.duties):
            lead = "a mechanism is too slow for a goal, so its coverage earns nothing there, and a check fails"
            log.add(Code.MECHANISM_TOO_SLOW, lead, name, location)
        if mechanism.required_asil and not mechanism.events:
            lead = "a mechanism needs a level, and no component provides it"
            log.add(Code.MECHANISM_WITHOUT_PROVIDER, lead, name, location)
    for goal in (each for each in goals_of(analysis) if each.ftti is not None):
        for hazard in goal.hazards:
            for event in sorted(hazard.failure_modes):
                (mode,) = hazard.modes_of(event)
                given = hazard.protections.get(mode, ())
                is_covered = coverage_for(hazard.hazard, hazard.goal, mode, given)
                if is_covered and not any(each.controls for each in given):
                    lead = "a coverage counts for a goal that has a fault tolerant time interval, and no mechanism gives its times"
                    name = hazard.event_names[event]
                    log.add(Code.MECHANISM_TIME_MISSING, lead, name, mode.location)
