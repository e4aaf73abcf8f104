"""Add the goals, mechanisms, assumed levels and requirements of the settings to a model of any format."""

from collections import defaultdict

from ..documents.document import Document
from ..documents.settings.concept import EventSettings, GoalSettings, MechanismSettings
from ..metamodel.concept import classes_of, faults_to_supply, highest, lowest
from ..metamodel.diagnostics import InputError, Location, located
from ..metamodel.ecore import ModelObject
from ..metamodel.instances import is_condition
from ..metamodel.naming import UniqueNames
from ..metamodel.notices import NoticeLog
from ..metamodel.paths import ModelPaths, all_components
from ..metamodel.patterns import as_tuple, matching
from ..metamodel.safety import (
    Component,
    FailureMode,
    HazardousEvent,
    MechanismCoverage,
    SafetyGoal,
    SafetyMechanism,
)
from .natures import basic_events_by_name, matched


def add_concept(document: Document) -> None:
    settings, log = document.settings, NoticeLog()
    if name := settings.hazard_analysis.table:
        from ..files.text_or_workbook import read_any
        from .goal_table import read_goal_table

        document.sources.append(
            source := read_any(document.settings_folder / name, log, settings.encoding)
        )
        _add_goals(document, list(read_goal_table(source, settings.hazard_analysis, log)))
        document.warnings += log.notices()
    if settings.goals:
        _add_goals(document, list(settings.goals.items()))
    if settings.mechanisms:
        _add_mechanisms(document)
    if settings.assumed_asil:
        _add_assumed_levels(document)
    if settings.requirements:
        _add_requirements(document)


def _set(
    document: Document, owner: ModelObject, values: dict[str, object], location: Location | None
) -> None:
    for feature, value in values.items():
        if value not in (None, "", getattr(owner, feature)):
            document.impose(owner, feature, value, location)


def join_goals(document: Document, goals: list[SafetyGoal]) -> None:
    """Add the goals of an architecture. Of namesakes, the higher ASIL and the model's own words hold."""
    model = document.model
    known = {each.name: each for each in model.goals}
    for goal in goals:
        if (own := known.setdefault(goal.name, goal)) is goal:
            document.impose(model, "goals", (*model.goals, goal), goal.location)
            continue
        values: dict[str, object] = {
            "description": own.description or goal.description,
            "safe_state": own.safe_state or goal.safe_state,
            "asil": highest(own.asil, goal.asil),
        }
        _set(document, own, values, goal.location)
        for event in list(goal.events):
            _add_event(document, own, event)


def _add_goals(document: Document, entries: list[tuple[str, GoalSettings]]) -> None:
    """Add or update safety goals. If one is given twice, the higher ASIL and shorter times hold."""
    model = document.model
    known = {each.name for each in model.goals}
    new = {name: each.location for name, each in reversed(entries) if name not in known}
    if new:
        names = dict.fromkeys(name for name, _ in entries if name in new)
        added = (SafetyGoal(name=name, source=new[name]) for name in names)
        document.impose(model, "goals", (*model.goals, *added), entries[0][1].location)
    goals, hazards = (
        {each.name: each for each in model.goals},
        {each.name: each for each in model.hazards},
    )
    for name, entry in entries:
        goal = goals[name]
        values: dict[str, object] = {
            "description": entry.text,
            "safe_state": entry.safe_state,
            "asil": highest(goal.asil, entry.asil),
            "ftti": lowest([goal.ftti, entry.ftti]),
            "emergency_operation": lowest([goal.emergency_operation, entry.emergency_operation]),
        }
        _set(document, goal, values, entry.location)
        for key, each in entry.events.items():
            _add_event(document, goal, _event(key, each))
            if key in hazards and not hazards[key].identifier:
                document.impose(hazards[key], "identifier", name, entry.location)
        for pattern in as_tuple(entry.hazards):
            for hazard in map(
                hazards.__getitem__, matching(pattern, hazards, "hazard", entry.location)
            ):
                if (own := hazard.identifier or hazard.name) != name and (
                    hazard.identifier or own in goals
                ):
                    raise InputError(
                        f"the hazard '{hazard.name}' belongs to the goal '{own}' already",
                        entry.location,
                        hint="A hazard has one goal. Give the other goal a hazard of its own.",
                    )
                _set(document, hazard, {"identifier": name}, entry.location)


def _event(name: str, entry: EventSettings) -> HazardousEvent:
    return HazardousEvent(
        name=name,
        source=entry.location,
        description=entry.description,
        situation=entry.situation,
        severity_class=entry.severity,
        exposure_class=entry.exposure,
        controllability_class=entry.controllability,
        asil=entry.asil,
    )


def _add_event(document: Document, goal: SafetyGoal, event: HazardousEvent) -> None:
    """Add a hazardous event to a goal, unless the goal already has it, as after a conversion."""
    name = event.name
    event.name = UniqueNames(*(each.name for each in goal.events)).take(name)
    alike = (each for each in goal.events if each.name.startswith(name))
    if event.name == name or _content(event) not in map(_content, alike):
        document.impose(goal, "events", (*goal.events, event), event.location)


def _content(event: HazardousEvent) -> object:
    return event.description, event.situation, classes_of(event), event.asil


def _add_mechanisms(document: Document) -> None:
    """Add the settings' safety mechanisms, replacing any of the same name in the model."""
    model, paths, modes = document.model, ModelPaths(document.model), _failure_modes(document)
    mechanisms = {each.name: each for each in model.mechanisms}
    for name, entry in document.settings.mechanisms.items():
        with located(entry.location, f"mechanism '{name}'"):
            mechanisms[name] = _mechanism(name, entry, paths, modes)
            if mechanisms[name].provider is model.system:
                raise InputError("the whole system cannot provide a mechanism")
    document.impose(model, "mechanisms", tuple(mechanisms.values()))
    for implementation, fault in faults_to_supply(model).items():
        document.impose(implementation, "failure_modes", (*implementation.failure_modes, fault))


def _mechanism(
    name: str, entry: MechanismSettings, paths: ModelPaths, modes: dict[str, list[FailureMode]]
) -> SafetyMechanism:
    """Build a safety mechanism. If several patterns match one failure mode, the last holds."""
    shares: dict[FailureMode, dict[str, float]] = defaultdict(dict)
    for feature, given in (("coverage", entry.covers), ("latent_coverage", entry.covers_latent)):
        for pattern, share in given.items():
            for mode in matched((pattern,), modes, "failure mode", entry.location):
                shares[mode][feature] = share
    return SafetyMechanism(
        name=name,
        source=entry.location,
        description=entry.description,
        provider=None if entry.by is None else paths.components.find(entry.by),
        coverages=[
            MechanismCoverage(
                failure_mode=mode,
                source=entry.location,
                coverage=own.get("coverage"),
                latent_coverage=own.get("latent_coverage"),
            )
            for mode, own in shares.items()
        ],
        detection_time=entry.detection_time,
        reaction_time=entry.reaction_time,
        requirement=entry.requirement,
        requirement_text=entry.requirement_text,
    )


def _add_assumed_levels(document: Document) -> None:
    settings = document.settings
    holders: dict[str, list[Component | FailureMode]] = defaultdict(list)
    for path, component in all_components(document.model):
        holders[".".join(path)] += [component] if path else []
    for name, modes in _failure_modes(document).items():
        holders[name] += modes
    for pattern, level in settings.assumed_asil.items():
        for name in matching(pattern, holders, "failure mode or component", settings.location):
            for holder in holders[name]:
                _set(document, holder, {"assumed_asil": level}, None)


def _add_requirements(document: Document) -> None:
    modes = _failure_modes(document)
    for name, entry in document.settings.requirements.items():
        for mode in matched(as_tuple(entry.match), modes, "failure mode", entry.location):
            values: dict[str, object] = {"requirement": name, "requirement_text": entry.text}
            _set(document, mode, values, entry.location)


def _failure_modes(document: Document) -> dict[str, list[FailureMode]]:
    """The failure modes of all alternative implementations by dotted path, without conditions."""
    events, _ = basic_events_by_name(document.model)
    modes = {name: [each for each in own if not is_condition(each)] for name, own in events.items()}
    return {name: own for name, own in modes.items() if own}
