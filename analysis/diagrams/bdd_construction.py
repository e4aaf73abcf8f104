"""Build a module's BDD on oxidd, in the best variable order that a few bounded attempts find.

A diagram's size depends on the order by factors of thousands, and reading one into Python takes
ten times as long as building it, so it pays to build several. Attempts are bounded by nodes and
never by time, so that the same tree always gets the same order.
"""

import functools
import math
import operator as operators
from collections.abc import Callable, Iterable
from typing import NamedTuple

from oxidd.bdd import BDDFunction, BDDManager
from oxidd.util import DDMemoryError

from ...metamodel.expressions import Operator
from ..trees.fault_graph import GateNode, open_counts
from ..trees.modules import IndependentModule
from .budget import Budget
from .managers import new_manager
from .variable_orders import Order, candidate_orders

_SMALL_ENOUGH = 4000
"""Reading this many nodes is quicker than looking for a better order."""
_COST_OF_READING = 10
"""How many times as long it takes to read a node into Python as to build it."""
_WORTH_CUTTING = 64
"""How many times the size of the order limit's own BDD a result may reach before it is truncated.

Truncating adds nodes too, so it pays only where there are many more to save.
"""
_BATCH = 8
_CONNECTIVES = {
    Operator.AND: operators.and_,
    Operator.OR: operators.or_,
    Operator.XOR: operators.xor,
}


class Bdd(NamedTuple):
    function: BDDFunction
    order: Order
    is_exact: bool = True
    """Whether it equals the module. If not, it is also true in all states beyond the order limit."""


def quick_bdd(module: IndependentModule, budget: Budget, most_nodes: int) -> Bdd | None:
    """The BDD in the tree's own order, unless it takes more nodes to build."""
    order = list(range(module.variable_count))
    return _Attempt(module, order, most_nodes, budget, is_brief=True).build()


class OrderSearch:
    """Attempts at the BDD of a hard module, each starting with the order that got furthest before."""

    def __init__(self, module: IndependentModule, budget: Budget) -> None:
        self._module, self._budget = module, budget
        self._orders: list[Order] = []
        self._tried = 0

    def trial(self, capacity: int, most_nodes: int) -> Bdd | None:
        """The smallest BDD that any order gives in a manager of this size, if it is small enough."""
        # The best so far is still in its manager, so there are two at a time.
        capacity = min(capacity, self._budget.manager_capacity // 2)
        if capacity <= self._tried:
            return None
        self._tried = capacity
        best: Bdd | None = None
        ranked = []
        for order in self._orders or candidate_orders(self._module):
            attempt = _Attempt(self._module, order, capacity, self._budget)
            bdd = attempt.build()
            ranked.append((-attempt.steps, attempt.nodes_in_use(), order))
            if bdd and (best is None or bdd.function.node_count() < best.function.node_count()):
                best, capacity = bdd, attempt.nodes_in_use()
                if bdd.function.node_count() <= max(_SMALL_ENOUGH, capacity // _COST_OF_READING):
                    break
        self._orders = [order for _, _, order in sorted(ranked)]
        return best if best and best.function.node_count() <= most_nodes else None

    def last_attempt(self, max_order: int | None) -> Bdd | None:
        """Build the BDD in the most promising order with all the memory; None if it does not fit.

        With `max_order`, the result may be right only up to that order.
        """
        order = next(iter(self._orders or candidate_orders(self._module)))
        return _LastAttempt(self._module, order, self._budget, max_order).build()


class _Attempt:
    """One attempt to build a module's BDD, in one variable order and a fixed number of nodes.

    It keeps every intermediate result, so that oxidd's collector cannot affect whether it fits.
    """

    def __init__(
        self,
        module: IndependentModule,
        order: Order,
        capacity: int,
        budget: Budget,
        *,
        is_brief: bool = False,
    ) -> None:
        self._module, self._order, self._budget = module, order, budget
        self._capacity = max(min(capacity, budget.manager_capacity), 1)
        make = budget.brief_manager if is_brief else new_manager
        self._manager = make(BDDManager, self._capacity, module.variable_count)
        self._functions: dict[int, BDDFunction] = {}
        self._results: list[BDDFunction] = []

    @property
    def steps(self) -> int:
        return len(self._results)

    def nodes_in_use(self) -> int:
        self._manager.gc()
        return self._manager.num_inner_nodes()

    def build(self) -> Bdd | None:
        """The BDD, or None if the manager is too small."""
        try:
            for level, variable in enumerate(self._order):
                self._functions[variable] = self._manager.var(level)
            return self._build()
        except DDMemoryError:
            return None

    def _build(self) -> Bdd:
        for node, gate in enumerate(self._module.gates, self._module.variable_count):
            self._functions[node] = self._gate(gate)
        return Bdd(self._functions[self._module.top], self._order)

    def _gate(self, gate: GateNode) -> BDDFunction:
        # From the bottom of the order up, so that each step adds to the top of what is there.
        operands = [self._functions[each] for each in gate.operands]
        operands.sort(key=lambda function: -(function.node_level() or 0))
        if gate.operator is Operator.ATLEAST:
            return self._at_least(gate.threshold, operands)
        if gate.operator is Operator.NOT:
            return self._step(operators.invert, *operands)
        # Each step may copy all that is there, so a wide gate is built in batches.
        join = functools.partial(self._step, _CONNECTIVES[gate.operator])
        while len(operands) > _BATCH:
            batches = (operands[at : at + _BATCH] for at in range(0, len(operands), _BATCH))
            operands = [functools.reduce(join, batch) for batch in batches]
        return functools.reduce(join, operands)

    def _at_least(self, threshold: int, operands: list[BDDFunction]) -> BDDFunction:
        at_least = [self._manager.true()] + [self._manager.false()] * threshold
        for done, operand in enumerate(operands, 1):
            for count in open_counts(threshold, done, len(operands)):
                at_least[count] = self._step(
                    BDDFunction.ite, operand, at_least[count - 1], at_least[count]
                )
        return at_least[threshold]

    def _step(self, apply: Callable[..., BDDFunction], *operands: BDDFunction) -> BDDFunction:
        self._budget.check_time()
        self._results.append(apply(*operands))
        return self._results[-1]


class _LastAttempt(_Attempt):
    """An attempt that has the whole budget, and frees each function after its last use.

    With `max_order`, a function need only be right where at most that many variables are true.
    Making it true everywhere else keeps it monotone, and keeps it from growing without bound.
    """

    def __init__(
        self, module: IndependentModule, order: Order, budget: Budget, max_order: int | None
    ) -> None:
        super().__init__(module, order, budget.manager_capacity, budget)
        self._max_order = max_order
        self._too_many: BDDFunction | None = None
        self._worth_cutting = 0

    def _build(self) -> Bdd:
        module, functions = self._module, self._functions
        if self._max_order is not None and self._max_order < module.variable_count:
            variables = [functions[each] for each in reversed(self._order)]
            self._too_many = self._at_least(self._max_order + 1, variables)
            self._worth_cutting = _WORTH_CUTTING * self._too_many.node_count()
        gates = list(enumerate(module.gates, module.variable_count))
        last_user = {operand: node for node, gate in gates for operand in gate.operands}
        stage = self._budget.stage
        for done, (node, gate) in enumerate(gates):
            self._budget.stage = f"{stage}, gate {done + 1:,} of {len(gates):,}"
            functions[node] = self._gate(gate)
            for operand in gate.operands:
                if last_user[operand] == node:
                    functions.pop(operand, None)
        self._budget.stage = stage
        if self._too_many is None:
            return Bdd(functions[module.top], self._order)
        top = self._apply(operators.or_, (functions[module.top], self._too_many))
        return Bdd(top, self._order, is_exact=False)

    def _step(self, apply: Callable[..., BDDFunction], *operands: BDDFunction) -> BDDFunction:
        too_many = self._too_many
        # A result can be as large as the product of its operands.
        if (
            too_many is not None
            and math.prod(each.node_count() for each in operands) > self._worth_cutting
        ):
            operands = tuple(self._apply(operators.or_, (each, too_many)) for each in operands)
        return self._apply(apply, operands)

    def _apply(
        self, apply: Callable[..., BDDFunction], operands: Iterable[BDDFunction]
    ) -> BDDFunction:
        self._budget.check_time()
        is_filling = self._manager.approx_num_inner_nodes() > self._capacity * 0.7
        if is_filling and self.nodes_in_use() > self._capacity * 0.6:
            raise DDMemoryError
        return apply(*operands)
