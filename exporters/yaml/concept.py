"""Safety goals, mechanisms and variants as plain data."""

from typing import Any

from ...importers.yaml.vocabulary.keys import (
    COVERAGES,
    GOAL,
    HAZARD_IN_VARIANT,
    HAZARDOUS_EVENT,
    MECHANISM,
    VARIANT,
)
from ...importers.yaml.vocabulary.scalars import SHARE
from ...metamodel.paths import ModelPaths
from ...metamodel.safety import SafetyGoal, SafetyMechanism, SafetyModel, Variant
from .records import each_named, record, short_record


def goals(model: SafetyModel) -> dict[str, Any]:
    return {name: _goal(each) for name, each in each_named(model.goals, "goal")}


def mechanisms(model: SafetyModel, paths: ModelPaths) -> dict[str, Any]:
    named = each_named(model.mechanisms, "mechanism")
    return {name: _mechanism(each, paths) for name, each in named}


def variants(model: SafetyModel, paths: ModelPaths) -> dict[str, Any]:
    return {name: _variant(each, paths) for name, each in each_named(model.variants, "variant")}


def _variant(variant: Variant, paths: ModelPaths) -> dict[str, Any] | None:
    spell = paths.components.spell
    hazards = [each.name for each in variant.absent_hazards]
    keys = {
        "without": [*map(spell, variant.absent_components), *hazards],
        "choose": {spell(each.eContainer()): each.name for each in variant.implementations},
        "hazards": {
            each.hazard.name: short_record(HAZARD_IN_VARIANT, each)
            for each in variant.hazard_levels
        },
    }
    return record(VARIANT, variant, keys) or None


def _goal(goal: SafetyGoal) -> dict[str, Any] | None:
    named = each_named(goal.events, "hazardous event")
    events = {name: short_record(HAZARDOUS_EVENT, each) for name, each in named}
    return record(GOAL, goal, {"events": events}) or None


def _mechanism(mechanism: SafetyMechanism, paths: ModelPaths) -> dict[str, Any] | None:
    keys: dict[str, Any] = {
        key: {
            paths.events.spell(each.failure_mode): SHARE.write(share)
            for each in mechanism.coverages
            if (share := getattr(each, feature)) is not None
        }
        for key, feature in COVERAGES.items()
    }
    keys["by"] = mechanism.provider and paths.components.spell(mechanism.provider)
    return record(MECHANISM, mechanism, keys) or None
