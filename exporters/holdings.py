"""Sets of features that several formats hold."""

from ..metamodel.features import feature_keys

FAILURE_LOGIC = feature_keys(
    SafetyModel="name system hazards",
    Hazard="name description asil logic",
    Component="name ports implementations current",
    Port="name direction",
    Implementation="refinement failure_modes gates output_deviations connections",
    Connection="sender receiver",
    FailureMode="name description unavailability",
    Gate="name logic",
    OutputDeviation="failure_class port logic",
    Module="choice",
)
"""What every format with fault trees holds, be it only by its effect on them."""

COMPONENTS = feature_keys(Implementation="components")
CONSTANT_RATES = feature_keys(ConstantRate="failure_rate repair_rate")
FIXED_PROBABILITIES = feature_keys(FixedProbability="probability")
