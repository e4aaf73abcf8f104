"""Failure logic as immutable trees."""

import enum
from collections.abc import Callable, Container, Iterable, Iterator
from dataclasses import dataclass
from typing import TypeVar

T = TypeVar("T")


class Operator(enum.StrEnum):
    AND = "AND"
    OR = "OR"
    NOT = "NOT"
    XOR = "XOR"
    """True if an odd number of the operands are."""
    ATLEAST = "ATLEAST"


class Expression:
    """Boolean logic over failure modes and deviations."""

    __slots__ = ()


@dataclass(frozen=True, slots=True)
class Constant(Expression):
    value: bool


@dataclass(frozen=True, slots=True)
class Event(Expression):
    """A failure mode or gate, of the component that `path` leads to from the logic's own."""

    name: str
    path: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Deviation(Expression):
    """A class of failure at a port.

    With no `path`, it is what arrives at a port of the logic's own component. With one, it is what
    leaves that subcomponent, or what arrives if the port is an input.
    """

    failure_class: str
    port: str
    path: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class FromAllocation(Expression):
    """An event or output deviation of the hardware that the component is allocated to."""

    operand: Event | Deviation


@dataclass(frozen=True, slots=True)
class AnyFailure(Expression):
    """Any failure at the port, or of the part, that `path` leads to.

    It is a shorthand, which a reader writes out before the model is finished.
    """

    path: tuple[str, ...]


# Compared by identity, since a generated comparison would recurse as deep as the input nests.
@dataclass(frozen=True, slots=True, eq=False)
class Operation(Expression):
    operator: Operator
    operands: tuple[Expression, ...]
    threshold: int = 0
    """The k of a k-of-n vote."""


def any_of(operands: Iterable[Expression]) -> Expression:
    return _junction(Operator.OR, tuple(operands))


def all_of(operands: Iterable[Expression]) -> Expression:
    return _junction(Operator.AND, tuple(operands))


def disjuncts(expression: Expression) -> tuple[Expression, ...]:
    """The operands of an OR, or else the expression itself. Each suffices to make it true."""
    if isinstance(expression, Operation) and expression.operator is Operator.OR:
        return expression.operands
    return (expression,)


def _junction(operator: Operator, operands: tuple[Expression, ...]) -> Expression:
    if not operands:
        return Constant(operator is Operator.AND)
    return operands[0] if len(operands) == 1 else Operation(operator, operands)


def fold(
    expression: Expression,
    leaf: Callable[[Expression], T],
    combine: Callable[[Operation, list[T]], T],
) -> T:
    """Evaluate an expression from its leaves up, at any depth."""
    if not isinstance(expression, Operation):
        return leaf(expression)
    # Each open operation has its operands still to come, and the values of the others.
    pending: list[tuple[Operation, Iterator[Expression], list[T]]] = [
        (expression, iter(expression.operands), [])
    ]
    while True:
        operation, operands, values = pending[-1]
        for operand in operands:
            if isinstance(operand, Operation):
                pending.append((operand, iter(operand.operands), []))
                break
            values.append(leaf(operand))
        else:
            pending.pop()
            if not pending:
                return combine(operation, values)
            pending[-1][2].append(combine(operation, values))


def leaves(expression: Expression) -> Iterator[Expression]:
    """The operands that are not operations, from left to right."""
    pending = [expression]
    while pending:
        current = pending.pop()
        if isinstance(current, Operation):
            pending += reversed(current.operands)
        else:
            yield current


def has_negation(expression: Expression) -> bool:
    """Whether it has a NOT or an XOR, so that a further failure could make it false."""
    return uses_any(expression, (Operator.NOT, Operator.XOR))


def uses_any(expression: Expression, operators: Container[Operator]) -> bool:
    return fold(
        expression, lambda _: False, lambda gate, below: gate.operator in operators or any(below)
    )


def substitute(expression: Expression, replace: Callable[[Expression], Expression]) -> Expression:
    """The expression with every leaf replaced."""
    return fold(
        expression,
        replace,
        lambda old, operands: Operation(old.operator, tuple(operands), old.threshold),
    )
