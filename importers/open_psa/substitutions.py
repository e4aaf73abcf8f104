"""Open-PSA substitutions, as far as they are logic: "the hypothesis implies the target"."""

from collections.abc import Callable

from ...files.xml import XmlElement
from ...metamodel.diagnostics import InputError
from ...metamodel.expressions import Expression, Operation, Operator, any_of, has_negation
from .formulas import read_formula
from .vocabulary.definitions import Definition, only_element


def read_substitution(
    substitution: Definition, basic_event: Callable[[XmlElement], Expression]
) -> Expression:
    """A substitution as logic that is ANDed with every top event. `basic_event` resolves references."""
    file, parts = substitution.file, substitution.parts("hypothesis", "source", "target")
    if "source" in parts:
        raise InputError(
            f"{substitution} takes events out of cut sets, which no logic can do, and leaving it out would change them",
            file.at(parts["source"]),
            hint="State the rule in the gates. Delete terms, and recovery rules with no <source>, are read.",
        )
    if missing := [name for name in ("hypothesis", "target") if name not in parts]:
        raise InputError(f"{substitution} has no <{missing[0]}>", substitution.location)
    hypothesis, target = (
        read_formula(file, only_element(parts[name], file), basic_event)
        for name in ("hypothesis", "target")
    )
    if has_negation(hypothesis) or isinstance(target, Operation):
        raise InputError(
            f"{substitution} must have a hypothesis without negation, and one event or a constant as its target",
            substitution.location,
        )
    return any_of([Operation(Operator.NOT, (hypothesis,)), target])
