"""What is missing or contradictory in a model's goals, hazardous events and mechanisms."""

import re
import unicodedata
from collections.abc import Sequence

from ..metamodel.asil import classify
from ..metamodel.codes import Code
from ..metamodel.concept import classes_of, coverage_for, goals_by_hazard, level_of_goal
from ..metamodel.naming import differ_by_a_slip
from ..metamodel.notices import NoticeLog
from ..metamodel.safety import Asil, HazardousEvent, SafetyGoal, SafetyModel
from .goals import goals_of
from .mechanisms import mechanisms_of
from .providers import own_faults, supports_of, weak_receivers
from .results import Analysis


def note_goals(model: SafetyModel, log: NoticeLog) -> None:
    """Report goals that demand nothing, and levels that are assumed or below what S, E and C give."""
    _note_split_goals(model, log)
    if not model.goals:
        return
    goals = goals_by_hazard(model)
    reached = set(goals.values())
    said = {(each.code, subject.name) for each in log.notices() for subject in each.subjects}
    # An overlay's hazard with no cause has its notice, whose detail is the hazard's `id`.
    notices = (each for each in log.notices() if each.code is Code.GOAL_NOT_ANALYSED)
    waiting = {subject.detail or subject.name for each in notices for subject in each.subjects}
    for goal in model.goals:
        for event in goal.events:
            if (Code.LEVEL_ASSUMED, event.name) not in said:  # Its reader may have said so.
                _note_event(event, log)
        level = level_of_goal(goal)
        if goal.asil not in (None, level):
            lead = "a safety goal is below its hazardous event, whose level is used"
            detail = f"{goal.asil}, not {level}"
            log.add(Code.LEVEL_BELOW_CLASSIFICATION, lead, goal.name, goal.location, detail)
        if goal not in reached and goal.name not in waiting and level is not Asil.QM:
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


def _note_split_goals(model: SafetyModel, log: NoticeLog) -> None:
    """Report goal identifiers that differ only in case, blanks or punctuation.

    A goal that is split by a misspelling would have its whole targets for each half. `SG1.1` and
    `SG11` count as different.
    """
    places = {each.name: each.location for each in model.goals}
    for hazard in (each for each in model.hazards if each.identifier):
        places.setdefault(hazard.identifier, hazard.location)
    spellings: dict[tuple[str, ...], str] = {}
    for name, location in places.items():
        letters = re.findall(r"\d+|[^\W_]", unicodedata.normalize("NFKC", name).casefold())
        if (first := spellings.setdefault(tuple(letters), name)) != name:
            lead = "goals are treated as separate, though their identifiers differ only in case, blanks or punctuation"
            log.add(Code.SIMILAR_NAMES, lead, name, location, f"is it '{first}'?")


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
        lead = "a hazardous event states a lower level than its severity, exposure and controllability give, and the higher level is used"
        detail = "is {}, and S{} E{} C{} gives {}".format(event.asil, *classes, expected)
        log.add(Code.LEVEL_BELOW_CLASSIFICATION, lead, event.name, event.location, detail)


def note_mechanisms(analysis: Analysis, log: NoticeLog) -> None:
    """Report safety mechanisms that are too slow or lack times or a provider, and untimed coverages."""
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
        for fault in own_faults(mechanism):
            lead = "a mechanism covers a fault of its own provider, and nothing says why the mechanism still works under that fault"
            log.add(Code.MECHANISM_COVERS_ITSELF, lead, name, location, fault)
    for support in supports_of(analysis):
        definition = support.mechanism.definition
        for fault in support.defeating_faults():
            lead = "a mechanism covers a fault that can also fail its provider"
            log.add(Code.MECHANISM_DEPENDENT, lead, definition.name, definition.location, fault)
        for part in support.absent:
            lead = "a mechanism counts in full, though a part within, before or after its provider is absent"
            log.add(Code.RELIES_ON_ABSENT_PART, lead, definition.name, definition.location, part)
        for guest in support.possible_providers():
            lead = "a mechanism's provider is a host, and what runs on it gets no level from the mechanism"
            log.add(Code.MECHANISM_BY_HOST, lead, definition.name, definition.location, guest)
    _note_misspelt_mechanisms(analysis, log)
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


def note_weak_receivers(analysis: Analysis, levels: Sequence[int], log: NoticeLog) -> None:
    """Report the components that a mechanism may act through, and that are below its level."""
    lead = "a mechanism's provider sends to a component of a lower level, which may have to bring about the safe state"
    for each in mechanisms_of(analysis):
        for part in weak_receivers(each, analysis, levels):
            log.add(Code.MECHANISM_RECEIVER_LOWER, lead, each.name, each.definition.location, part)


def _note_misspelt_mechanisms(analysis: Analysis, log: NoticeLog) -> None:
    """Any other text keeps its coverage, and asks no level of the provider."""
    defined = [each.name for each in analysis.architecture.model.mechanisms]
    for name, mode in analysis.architecture.failure_modes.items():
        if mode.mechanism and mode.mechanism not in defined:
            for meant in (each for each in defined if differ_by_a_slip(mode.mechanism, each)):
                lead = "a failure mode names a mechanism that is not defined, but is spelt almost like a defined one"
                log.add(Code.SIMILAR_NAMES, lead, name, mode.location, f"is it '{meant}'?")
