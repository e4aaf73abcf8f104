"""The YAML model as a format to write."""

from ...metamodel.features import LEVELS, feature_keys, features_of_version
from ..exporter import Exporter
from .model import model_text
from .write_back import edited

EXPORTER = Exporter(
    render=lambda export: model_text(export.document.model).encode(),
    extensions=(".yaml", ".yml"),
    holds_versions=True,
    holds_conditions=True,
    holds=features_of_version(2)
    | feature_keys(
        SafetyModel="goals mechanisms variants",
        Variant="*",
        HazardLevel="*",
        SafetyGoal="*",
        HazardousEvent="*",
        SafetyMechanism="*",
        MechanismCoverage="*",
        Component="narrowings assumed_asil",
        Narrowing="*",
        FailureMode="is_assumed assumed_asil requirement requirement_text",
        OutputDeviation="is_assumed",
    ),
    write_back=edited,
    edits=LEVELS | feature_keys(Hazard="asil", Component="current", Module="scheme choice"),
    regroups=True,
    title="YAML",
)
