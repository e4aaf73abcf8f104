"""Failure logic as text, with no more quotes than the reader needs."""

import re

from ...importers.yaml.vocabulary.sources import event_names
from ...metamodel.expression_syntax import format_expression, format_operand, quote
from ...metamodel.expressions import Deviation, Event, Expression, FromAllocation
from ...metamodel.safety import Implementation


class LogicScope:
    """The names that the logic of one implementation sees."""

    def __init__(self, implementation: Implementation) -> None:
        self._events = event_names(implementation)
        self._parts = {each.name for each in implementation.components}

    def text(self, logic: Expression) -> str:
        return format_expression(logic, self._operand, self._events)

    def _operand(self, operand: Expression) -> str:
        match operand:
            case FromAllocation(inner):
                return f"FromAllocation({self._operand(inner)})"
            case Event(name, path):
                text = _dotted((*path, name))
                if path and text in self._events:
                    return f"{format_operand(operand).removesuffix(quote(name))}{_in_quotes(name)}"
                is_known = path[0] in self._parts if path else name in self._events
                return text if is_known and '"' not in text else format_operand(operand)
            case Deviation(failure_class):
                text = spell_deviation(operand)
                if text in self._events or ("." in text and text.split(".")[0] in self._parts):
                    return _in_quotes(failure_class) + text.removeprefix(quote(failure_class))
                return text
        return format_operand(operand)


def spell_deviation(deviation: Deviation) -> str:
    return f"{quote(deviation.failure_class)}-{_dotted((*deviation.path, deviation.port))}"


def _dotted(names: tuple[str, ...]) -> str:
    return ".".join(name if re.fullmatch(r"\w+(-\w+)+", name) else quote(name) for name in names)


def _in_quotes(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'
