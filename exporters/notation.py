"""Failure logic as text, for formats in which a name may hold a hyphen without quotes."""

from collections.abc import Collection

from ..metamodel.codes import Code
from ..metamodel.expression_syntax import format_expression, format_operand
from ..metamodel.expressions import Constant, Deviation, Expression, Operator, leaves, uses_any
from .exporter import Export


def unmistakable(logic: Expression, events: Collection[str]) -> str:
    """Logic as text, with quotes on the class of any deviation that reads like one of `events`."""

    def spell(operand: Expression) -> str:
        text = format_operand(operand)
        if isinstance(operand, Deviation) and text in events and not text.startswith('"'):
            return f'"{operand.failure_class}"{text.removeprefix(operand.failure_class)}'
        return text

    return format_expression(logic, spell, events)


def note_additions(logic: Expression, name: str, export: Export) -> None:
    """Add a notice if the logic uses XOR, ATLEAST, TRUE or FALSE, which only asilkit reads."""
    has_constant = any(isinstance(each, Constant) for each in leaves(logic))
    if has_constant or uses_any(logic, (Operator.XOR, Operator.ATLEAST)):
        lead = "XOR, ATLEAST, TRUE and FALSE are written in a notation that only asilkit reads"
        export.log.add(Code.WRITTEN_DIFFERENTLY, lead, name)
