"""Failure logic as text, for formats in which a name may hold a hyphen without quotes."""

from collections.abc import Container

from ..metamodel.expression_syntax import format_expression, format_operand
from ..metamodel.expressions import Deviation, Expression


def unmistakable(logic: Expression, events: Container[str]) -> str:
    """Quote the class of a deviation that would read like the name of one of these events."""

    def spell(operand: Expression) -> str:
        text = format_operand(operand)
        if isinstance(operand, Deviation) and text in events and not text.startswith('"'):
            return f'"{operand.failure_class}"{text.removeprefix(operand.failure_class)}'
        return text

    return format_expression(logic, spell)
