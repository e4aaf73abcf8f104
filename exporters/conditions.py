"""Write a model with conditions in a format that has none.

As a failure mode, a condition would become a partner for decomposition. So it is taken to hold
always, which leaves every level as it is and can only raise a probability.
"""

from ..metamodel.codes import Code
from ..metamodel.diagnostics import OutputError, abridged
from ..metamodel.ecore import all_contents, deep_copy
from ..metamodel.expressions import Constant, has_negation
from ..metamodel.instances import is_condition
from ..metamodel.paths import ModelPaths
from ..metamodel.safety import FailureMode, Gate, SafetyModel
from .exporter import Export


def with_certain_conditions(export: Export, title: str) -> Export:
    """The export of a copy of the model in which each condition is a gate that is always true."""
    model = export.document.model
    if not (conditions := _conditions(model)):
        return export
    logic = (getattr(each, "logic", None) for each in all_contents(model))
    if any(map(has_negation, filter(None, logic))):
        raise OutputError(
            f"{title} has no conditions, and in logic with NOT or XOR they cannot be taken to hold always: {abridged(list(conditions.values()))}",
            hint="Write the model as .xmi, or state the opposite of each condition as one of its own.",
        )
    copies = deep_copy(model)
    for condition, name in conditions.items():
        copy, implementation = copies[condition], copies[condition.eContainer()]
        implementation.failure_modes.remove(copy)
        implementation.gates.append(Gate(name=copy.name, source=copy.source, logic=Constant(True)))
        lead = (
            f"{title} has no conditions, so they are written as always true, and probabilities rise"
        )
        export.log.add(Code.WRITTEN_DIFFERENTLY, lead, name)
    return export.of_copy(copies[model])


def _conditions(model: SafetyModel) -> dict[FailureMode, str]:
    events = ModelPaths(model).events.paths
    return {event: path.plain for event, path in events.items() if is_condition(event)}
