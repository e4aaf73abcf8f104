"""The features of the metamodel by keys such as "Hazard.asil", in which formats say what they hold."""

import functools

from .ecore import ModelObject, features
from .safety import CLASSES


def feature_key(owner: ModelObject, name: str) -> str:
    return f"{type(owner).__name__}.{name}"


def feature_keys(**names_by_class: str) -> frozenset[str]:
    """`feature_keys(Hazard="name asil")` is {"Hazard.name", "Hazard.asil"}; "*" is all of a class's."""
    keys = set()
    for class_name, names in names_by_class.items():
        known = features(CLASSES[class_name])
        for name in known if names == "*" else names.split():
            if name not in known:
                raise TypeError(f"{class_name} has no feature {name!r}")
            keys.add(f"{class_name}.{name}")
    return frozenset(keys)


ALL_FEATURES = feature_keys(**dict.fromkeys(CLASSES, "*"))

LEVELS = feature_keys(
    SafetyModel="asil_allocation", AsilAllocation="*", FailureMode="asil asil_origin"
)
"""What `allocate` puts in a model."""

ADDED_IN_VERSION = {
    2: feature_keys(
        SafetyModel="common_cause_groups",
        Component="design",
        FailureMode="nature coverage goal_coverages latent_coverage mechanism time_to_repair",
        Hazard="identifier severity_class exposure_class controllability_class",
        AsilAllocation="rules digest",
        GoalCoverage="*",
        CommonCauseGroup="*",
        Weibull="*",
        PeriodicTest="*",
    ),
    3: feature_keys(
        SafetyModel="goals mechanisms variants",
        Component="assumed_asil narrowings",
        FailureMode="is_assumed assumed_asil requirement requirement_text",
        OutputDeviation="is_assumed",
        Narrowing="*",
        SafetyGoal="*",
        HazardousEvent="*",
        SafetyMechanism="*",
        MechanismCoverage="*",
        Variant="*",
        HazardLevel="*",
    ),
}


@functools.cache
def features_of_version(version: int) -> frozenset[str]:
    """The features that a format version has."""
    later = (keys for since, keys in ADDED_IN_VERSION.items() if since > version)
    return ALL_FEATURES.difference(*later)
