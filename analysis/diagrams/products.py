"""Multiply a module out into a sum of products, from the bottom up and with no BDD.

A BDD has to tell every state of the events from every other, and can explode where the cut sets are
few. Here each gate is only the family of its minimal products. Negated events stay in them until the
end, so the sum equals the module, and products that contradict themselves never become cut sets.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

from ...metamodel.expressions import Operator
from ..trees.cut_sets import EMPTY_SET, NO_SET
from ..trees.fault_graph import GateNode, open_counts
from ..trees.modules import IndependentModule
from .budget import Budget
from .decision_diagrams import Diagram
from .families import Families, families_over
from .variable_orders import Order

_Signed = tuple[int, bool]
"""A node of a module, and whether it is to be true."""


class SumOfProducts(NamedTuple):
    products: Diagram
    """The minimal products, over literals as in `Families`."""
    cut_sets: Diagram


def is_list_of_products(module: IndependentModule) -> bool:
    """Whether multiplying out cannot make a module larger, as with a list of cut sets."""
    terms, most = [1] * module.variable_count, module.edge_count
    for operator, operands, _ in module.gates:
        if operator is Operator.OR:
            terms.append(sum(terms[each] for each in operands))
        elif operator is Operator.AND or (
            operator is Operator.NOT and operands[0] < module.variable_count
        ):
            terms.append(math.prod(terms[each] for each in operands))
        else:
            return False
        if terms[-1] > most:
            return False
    return True


def sum_of_products(
    module: IndependentModule, order: Order, budget: Budget, most_steps: float = math.inf
) -> SumOfProducts:
    with families_over(module.variable_count, budget, most_steps) as families:
        products = families.diagram(_Expansion(families, order).top_of(module))
        return SumOfProducts(products, families.without_negations(products))


class _Expansion:
    """The families of a module's nodes, with negations pushed down to the variables."""

    def __init__(self, families: Families, order: Order) -> None:
        self._families = families
        self._of: dict[_Signed, int] = {
            (variable, is_true): families.node(2 * level + (not is_true), EMPTY_SET, NO_SET)
            for level, variable in enumerate(order)
            for is_true in (True, False)
        }

    def top_of(self, module: IndependentModule) -> int:
        gates = list(enumerate(module.gates, module.variable_count))
        needed = {(module.top, True)}
        for node, gate in reversed(gates):
            for is_true in (True, False):
                if (node, is_true) in needed:
                    needed.update(_inputs(gate, is_true))
        for node, gate in gates:
            for is_true in (True, False):
                if (node, is_true) in needed:
                    self._of[node, is_true] = self._gate(gate, is_true)
        return self._of[module.top, True]

    def _gate(self, gate: GateNode, is_true: bool) -> int:
        if gate.operator is Operator.XOR:
            return self._parity(gate.operands, is_odd=is_true)
        # From the bottom of the order up, so that each step adds to the top of what is there.
        operands = [self._of[each] for each in _inputs(gate, is_true)]
        operands.sort(key=self._families.first_literal, reverse=True)
        if gate.operator is Operator.ATLEAST:
            needed = gate.threshold if is_true else len(operands) - gate.threshold + 1
            return self._at_least(needed, operands)
        needs_all = (gate.operator is Operator.AND) == is_true
        return _in_pairs(self._families.product if needs_all else self._families.union, operands)

    def _at_least(self, threshold: int, operands: list[int]) -> int:
        union, product = self._families.union, self._families.product
        at_least = [EMPTY_SET] + [NO_SET] * threshold
        for done, operand in enumerate(operands, 1):
            for count in open_counts(threshold, done, len(operands)):
                at_least[count] = union(at_least[count], product(operand, at_least[count - 1]))
        return at_least[threshold]

    def _parity(self, operands: tuple[int, ...], *, is_odd: bool) -> int:
        union, product = self._families.union, self._families.product
        even, odd = EMPTY_SET, NO_SET
        for operand in operands:
            true, false = self._of[operand, True], self._of[operand, False]
            even, odd = (
                union(product(even, false), product(odd, true)),
                union(product(odd, false), product(even, true)),
            )
        return odd if is_odd else even


def _inputs(gate: GateNode, is_true: bool) -> list[_Signed]:
    """What must be known of a gate's operands to say when it is true, or when it is false."""
    if gate.operator is Operator.XOR:
        return [(each, sign) for each in gate.operands for sign in (True, False)]
    return [(each, is_true != (gate.operator is Operator.NOT)) for each in gate.operands]


def _in_pairs(join: Callable[[int, int], int], operands: list[int]) -> int:
    """Join operands pairwise, as in a tournament, since each step may copy all that is there."""
    while len(operands) > 1:
        joined = list(map(join, operands[::2], operands[1::2]))
        operands = joined + operands[2 * len(joined) :]
    return operands[0]
