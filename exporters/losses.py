"""Say what a written file lacks, from what its format declares that it holds."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator

from ..allocation.asil.credits.copies import copies_of_one_text
from ..documents.ownership import Addition
from ..documents.snapshot import Change
from ..metamodel.codes import Code
from ..metamodel.concept import goals_by_hazard, hazard_levels, level_of_goal
from ..metamodel.ecore import ModelObject, all_contents, containments, members, values_of
from ..metamodel.features import feature_key, feature_keys, features_of_version
from ..metamodel.instances import is_undefined
from ..metamodel.notices import Notice
from ..metamodel.paths import all_components
from ..metamodel.safety import (
    Component,
    ComponentKind,
    FailureMode,
    FailureModeKind,
    Hazard,
    Implementation,
    Nature,
    SafetyModel,
    Unavailability,
)
from ..reliability.unavailability import states_rate
from .exporter import Export, Exporter

_BEARING_ON_LEVELS = {
    "Implementation.components": "components, on which rules such as 'same-component' act",
    "Component.allocated_to": "the hardware that components run on",
    "Component.design": "which components are instances of one design",
    "FailureMode.required_asil": "the lowest levels of failure modes",
    "SafetyModel.common_cause_groups": "common cause groups",
    "SafetyModel.goals": "safety goals",
    "SafetyModel.mechanisms": "safety mechanisms",
    "Component.assumed_asil": "the levels that others guarantee",
    "FailureMode.assumed_asil": "the levels that others guarantee",
}
_WORDS = _BEARING_ON_LEVELS | {
    "SafetyModel.modules": "modules and their candidate versions",
    "SafetyModel.mission_time": "the mission time (set mission-time in asilkit.toml)",
    "SafetyModel.asil_allocation": "the record of how the levels were allocated",
    "Component.kind": "whether a component is software or hardware",
    "Component.mission_time": "the mission times of components",
    "FailureMode.asil": "allocated ASILs",
    "FailureMode.unavailability": "failure data",
    "FailureMode.kind": "the origin of a failure in the process or the environment",
    "FailureMode.nature": "whether an event is random, systematic or a condition",
    "FailureMode.is_assumed": "the mark on events that the model itself does not define",
    "FailureMode.coverage": "coverages",
    "FailureMode.goal_coverages": "coverages for single goals",
    "FailureMode.latent_coverage": "latent coverages",
    "FailureMode.time_to_repair": "times to repair",
    "FailureMode.requirement": "the identifiers of requirements",
    "FailureMode.requirement_text": "the texts of requirements",
    "Module.choice": "chosen versions",
    "Module.alternatives": "the software versions that are on offer",
    "Hazard.asil": "the levels of hazards (give them in asilkit.toml)",
    "Hazard.identifier": "the identifiers of safety goals",
    **{
        f"Hazard.{each}_class": "the classes of severity, exposure and controllability"
        for each in ("severity", "exposure", "controllability")
    },
    "Hazard.severity": "the severity figures of hazards",
    "ConstantRate.initial_probability": "initial probabilities",
}
_INCIDENTAL = feature_keys(
    SafetyModel="description asil_allocation",
    Component="description included_in_optimisation narrowings",
    Implementation="name description excluded_from_optimisation",
    Port="description",
    Gate="description",
    OutputDeviation="description is_assumed",
    FailureMode="asil_origin is_assumed",
    AsilAllocation="*",
)
"""The features that a conversion drops with no notice, unless they changed since loading."""


def held_features(exporter: Exporter) -> Collection[str]:
    """The features that a format holds.

    An exporter that declares none gets those of the first format version, since it cannot know
    later ones.
    """
    return features_of_version(1) if exporter.holds is None else exporter.holds


def report_losses(export: Export, exporter: Exporter, title: str) -> None:
    """Note all that the model has, and that a new file of this format will not."""
    for owner, feature in _unheld(export.document.model, exporter):
        _note(export, f"{title} has no place for", owner, feature)
    if "FailureMode.source" not in held_features(exporter):
        for name in copies_of_one_text(export.architecture):
            lead = f"{title} has no place for which components are copied from one definition (give them one type)"
            export.log.add(Code.SAFETY_DATA_LOST, lead, name)


def safety_losses(export: Export, exporter: Exporter) -> list[Notice]:
    """Notices of the losses that affect levels, for a file that records them.

    Nothing is added to the export's own log.
    """
    apart = Export(export.document, export.path)
    report_losses(apart, exporter, exporter.title)
    return [each for each in apart.log.notices() if each.code is Code.SAFETY_DATA_LOST]


def report_lost_changes(export: Export, changes: Iterable[Change], lead: str) -> None:
    for change in changes:
        _note(export, lead, change.owner, change.feature)


def report_changes_of_others(export: Export, changes: list[tuple[Change, Addition]]) -> None:
    for change, addition in changes:
        owner = addition.file.name if addition.file else "a plug-in"
        lead = f"the next load takes the value from {owner}, and so loses a change of"
        _note(export, lead, change.owner, change.feature)


def describe_change(change: Change, export: Export) -> str:
    return f"{_words(change.owner, change.feature)} ({export.paths.name(change.owner)})"


def _unheld(model: SafetyModel, exporter: Exporter) -> Iterator[tuple[ModelObject, str]]:
    held = held_features(exporter)
    uses = Counter(component.design for _, component in all_components(model))
    pending: list[ModelObject] = [model]
    for owner in pending:
        for name, value in values_of(owner).items():
            key = feature_key(owner, name)
            is_void = (
                name == "source"
                or value is Nature.CONDITION
                or (key == "Hazard.severity" and not value)
                or (key == "Component.design" and uses[value] == 1)
            )
            is_incidental = key in _INCIDENTAL and not _marks_a_slip(owner, name)
            if key not in held and not is_incidental and not is_void:
                yield owner, name
        for feature in containments(type(owner)):
            # The events of lost components are still written, and a choice's parts derive from it.
            is_held = feature.name == "components" or feature_key(owner, feature.name) in held
            if is_held and feature.name != "parts":
                pending += members(owner, feature)


def _marks_a_slip(owner: ModelObject, feature: str) -> bool:
    """Whether a feature is all that shows that an event was used and never defined."""
    return feature == "is_assumed" and isinstance(owner, FailureMode) and is_undefined(owner)


def _note(export: Export, lead: str, owner: ModelObject, feature: str) -> None:
    code = Code.DATA_LOST
    hides_slip = _marks_a_slip(owner, feature)
    is_environment = getattr(owner, feature) is FailureModeKind.ENVIRONMENT
    if hides_slip or is_environment or _bears_on_levels(owner, feature):
        code = Code.SAFETY_DATA_LOST
    elif _flatters_figures(owner, feature):
        code = Code.FIGURE_DATA_LOST
    value = getattr(owner, feature)
    is_about_members = isinstance(value, list) and isinstance(owner, SafetyModel | Implementation)
    for each in (value if is_about_members else ()) or [owner]:
        export.log.add(code, f"{lead} {_words(owner, feature)}", export.paths.name(each))


def _bears_on_levels(owner: ModelObject, feature: str) -> bool:
    """Whether losing a feature can change the levels that the model needs.

    Losing goals cannot, if each hazard states its level itself, and no goal sets a time or joins
    two hazards.
    """
    if isinstance(owner, SafetyModel) and feature == "goals":
        goals = list(goals_by_hazard(owner).values())
        return (
            any(each.asil != level for each, level in hazard_levels(owner).items())
            or len(set(goals)) < len(goals)
            or any(
                each.ftti is not None or (level_of_goal(each) and each not in goals)
                for each in owner.goals
            )
        )
    return feature_key(owner, feature) in _BEARING_ON_LEVELS


def _flatters_figures(owner: ModelObject, feature: str) -> bool:
    """Whether losing a feature can make a probability or a hardware metric look better.

    The loss of coverages is handled in `coverages`.
    """
    match owner, feature:
        case Hazard(identifier=goal), "identifier" if goal:
            return sum(each.identifier == goal for each in owner.eContainer().hazards) > 1
        case FailureMode(unavailability=data), "nature" | "kind":
            return states_rate(data)
        case Component(kind=ComponentKind.SOFTWARE), "kind":
            return any(
                states_rate(getattr(each, "unavailability", None)) for each in all_contents(owner)
            )
    return feature in ("time_to_repair", "initial_probability")


def _words(owner: ModelObject, feature: str) -> str:
    noun = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", type(owner).__name__).lower()
    if isinstance(owner, Unavailability) and feature_key(owner, feature) not in _WORDS:
        return f"failure data of the kind '{noun}'"
    return _WORDS.get(feature_key(owner, feature), f"the feature '{feature}' of a {noun}")
