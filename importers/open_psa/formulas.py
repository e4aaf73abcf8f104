"""The Boolean formulas of Open-PSA gates."""

from collections.abc import Callable

from ...files.xml import XmlElement, XmlFile, tag
from ...metamodel.diagnostics import InputError, suggestion
from ...metamodel.expressions import Constant, Expression, Operation, Operator, all_of, any_of
from .vocabulary.definitions import DefinitionKind

_REFERENCES = {"event", DefinitionKind.GATE, DefinitionKind.BASIC_EVENT, DefinitionKind.HOUSE_EVENT}
_CONNECTIVES = {
    **dict.fromkeys(("and", "or", "nand", "nor", "xor", "iff", "atleast", "cardinality")),
    "not": 1,
    "null": 1,
    "imply": 2,
}
"""The Boolean connectives, each with its number of arguments if that is fixed."""
_DYNAMIC_GATES = "pand por sand seq spare csp wsp hsp fdep pdep priority-and priority-or"
_HINTS = {
    **dict.fromkeys(
        _DYNAMIC_GATES.split(),
        "It depends on the order of failures, which a static tree cannot hold. Decide which static logic covers all of its causes, and write that.",
    ),
    "include": "Only whole definitions can be included.",
}
_TRUTH_VALUES = {"true": True, "1": True, "false": False, "0": False}


def read_formula(
    file: XmlFile, formula: XmlElement, event: Callable[[XmlElement], Expression]
) -> Expression:
    """The logic of a formula, at any depth. `event` gives the meaning of a reference."""
    values: list[Expression] = []
    pending = [(formula, False)]
    while pending:
        element, arguments_done = pending.pop()
        name = tag(element)
        if arguments_done:
            first = len(values) - len(element)
            values[first:] = [_connect(file, element, values[first:])]
        elif name in _CONNECTIVES:
            pending += [(element, True), *((each, False) for each in reversed(element))]
        elif name not in _REFERENCES and name not in ("constant", "true", "false"):
            raise InputError(
                f"<{name}> is not a static gate or event, and asilkit analyses no other kind",
                file.at(element),
                hint=_HINTS.get(name.lower()) or suggestion(name, [*_CONNECTIVES, *_REFERENCES]),
            )
        elif len(element):
            raise InputError(f"<{name}> cannot have elements in it", file.at(element))
        else:
            values.append(
                event(element) if name in _REFERENCES else Constant(truth_value(file, element))
            )
    return values[0]


def truth_value(file: XmlFile, element: XmlElement) -> bool:
    """The value of a `<constant>` or `<bool>`, or of XFTA's `<true>` and `<false>`."""
    value = tag(element) if tag(element) in _TRUTH_VALUES else element.get("value", "").strip()
    if value.lower() not in _TRUTH_VALUES:
        raise InputError(f"the value is '{value}', but must be true or false", file.at(element))
    return _TRUTH_VALUES[value.lower()]


def _connect(file: XmlFile, element: XmlElement, arguments: list[Expression]) -> Expression:
    name = tag(element)
    if not arguments or _CONNECTIVES[name] not in (None, len(arguments)):
        raise InputError(
            f"<{name}> takes {_CONNECTIVES[name] or 'one or more'} arguments, but has {len(arguments)}",
            file.at(element),
        )

    def bound(attribute: str, least: int = 0) -> int:
        value = element.get(attribute, "").strip()
        if not (value.isdecimal() and len(value) < 10 and least <= int(value) <= len(arguments)):
            raise InputError(
                f"'{attribute}' of <{name}> is '{value}', but must be a whole number from {least} to {len(arguments)}",
                file.at(element),
            )
        return int(value)

    def at_least(count: int) -> Expression:
        if 0 < count <= len(arguments):
            return Operation(Operator.ATLEAST, tuple(arguments), count)
        return Constant(count == 0)

    match name:
        case "and" | "null":
            return all_of(arguments)
        case "or":
            return any_of(arguments)
        case "not" | "nand":
            return _not(all_of(arguments))
        case "nor":
            return _not(any_of(arguments))
        case "xor" | "iff":
            odd = Operation(Operator.XOR, tuple(arguments)) if arguments[1:] else arguments[0]
            # Both are associative, and each `iff` in a chain is a negated `xor`.
            return _not(odd) if name == "iff" and len(arguments) % 2 == 0 else odd
        case "imply":
            return any_of([_not(arguments[0]), arguments[1]])
        case "atleast":
            return at_least(bound("min"))
        case _:
            least = bound("min")
            return all_of([at_least(least), _not(at_least(bound("max", least) + 1))])


def _not(operand: Expression) -> Expression:
    return Operation(Operator.NOT, (operand,))
