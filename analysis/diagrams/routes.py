"""Solve one independent module, by the first of several routes that fits.

A BDD gives the cut sets and the exact probability. Multiplying out gives the cut sets of some modules
whose BDD explodes, but only bounds on the probability. Every attempt is bounded by nodes or steps and
never by time, so a module always takes the same route.

The attempts are a BDD in the tree's own order, BDDs in other orders, multiplying out, those two again
with larger bounds, and last a BDD in the order that got furthest, with all the memory. A module that
is a list of products is multiplied out early. `_Routes._attempts` has the exact sequence.
"""

import contextlib
import functools
import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

from ...metamodel.expressions import Operator
from ..trees.cut_sets import EMPTY_SET, FIRST_NODE, NO_SET
from ..trees.modules import IndependentModule
from .bdd_construction import Bdd, OrderSearch, quick_bdd
from .budget import BDD_NODE_BYTES, CUT_SET_NODE_BYTES, MOST_VARIABLES, Budget, OutgrownError
from .decision_diagrams import Diagram, bdd_of_products, minimal_sets, read_bdd
from .families import families_over
from .products import is_list_of_products, sum_of_products
from .variable_orders import Order, finishing_order

_MOST_VARIABLES_IN_PLACE = 1000
"""The most variables to solve on the caller's thread: oxidd's recursion over them fits any stack."""
_LIST_TRIAL = 1 << 16
_FRUGAL_TRIAL = 1 << 15
_SMALL_TRIAL = 1 << 19
_LARGE_TRIAL = 1 << 21
"""The nodes that a trial of one variable order may take.

A module that is a list of products gets fewer, since its cut sets are at hand.
"""
_FEW_NODES = 1 << 17
"""A number of nodes that takes too little time to build to be worth avoiding."""
_FEW_STEPS = 1 << 19
_MANY_STEPS = 1 << 21
"""Limits on the steps of multiplying out, which makes some 400,000 in a second."""


class SolvedModule(NamedTuple):
    """A module's cut sets, and the diagram for its probability.

    With neither `decisions` nor `products`, the family is right only up to the limit on order.
    """

    order: Order
    family: Diagram
    decisions: Diagram | None = None
    products: Diagram | None = None

    @property
    def bytes_kept(self) -> int:
        """The memory that its diagrams add to the results."""
        diagram = self.decisions or self.products
        for_probability = (diagram.size - FIRST_NODE) * BDD_NODE_BYTES if diagram else 0
        return (self.family.size - FIRST_NODE) * CUT_SET_NODE_BYTES + for_probability


def solve_module(
    module: IndependentModule, budget: Budget, max_order: int | None, *, for_probability: bool
) -> SolvedModule:
    """Find a module's minimal cut sets, and a diagram for its probability.

    Unless it is `for_probability`, no effort goes into a BDD where the cut sets come without one.
    """
    count = module.variable_count
    if count > MOST_VARIABLES:
        raise OutgrownError(
            f"{count:,} of its events depend on each other, and the limit is {MOST_VARIABLES:,}",
            hint="Split the hazard into several, or merge failure modes that have the same effect.",
        )
    routes = _Routes(module, budget, max_order, for_probability)
    if count > _MOST_VARIABLES_IN_PLACE:
        return budget.run_aside(lambda: routes.quick() or routes.first_that_fits(), count)
    return routes.quick() or budget.run_aside(routes.first_that_fits, count)


class _Routes:
    def __init__(
        self,
        module: IndependentModule,
        budget: Budget,
        max_order: int | None,
        for_probability: bool,
    ) -> None:
        self._module, self._budget = module, budget
        self._max_order, self._for_probability = max_order, for_probability

    def quick(self) -> SolvedModule | None:
        """Solve by a BDD in the tree's own order; None if that is much larger than the tree."""
        edges = self._module.edge_count
        most_nodes = (1 << 13) + 32 * edges
        if most_nodes > _FEW_NODES and is_list_of_products(self._module):
            most_nodes = _FEW_NODES + 8 * edges
        return self._from_bdd(quick_bdd(self._module, self._budget, most_nodes))

    def first_that_fits(self) -> SolvedModule:
        for attempt in self._attempts():
            with contextlib.suppress(OutgrownError):
                if solved := attempt():
                    return solved
        raise self._budget.out_of_memory()

    def _attempts(self) -> Iterator[Callable[[], SolvedModule | None]]:
        budget, max_order = self._budget, self._max_order
        search = OrderSearch(self._module, budget)
        most_nodes = budget.readable_nodes // (1 if max_order is None else 8)

        def trial(capacity: int) -> Callable[[], SolvedModule | None]:
            return lambda: self._from_bdd(search.trial(capacity, most_nodes))

        def last_attempt() -> SolvedModule | None:
            return self._from_bdd(search.last_attempt(max_order))

        def products(most_steps: float) -> Callable[[], SolvedModule]:
            return lambda: self._multiplied_out(most_steps)

        if self._for_probability and budget.is_generous and max_order is None:
            yield from (trial(_SMALL_TRIAL), trial(_LARGE_TRIAL), last_attempt, products(math.inf))
            return
        if is_list_of_products(self._module):
            if self._for_probability:
                yield trial(_LIST_TRIAL)
            yield products(math.inf)
        if budget.is_frugal:
            yield trial(_FRUGAL_TRIAL)
            return
        yield trial(_SMALL_TRIAL)
        yield products(_FEW_STEPS)
        if max_order is None:
            yield from (trial(_LARGE_TRIAL), products(_MANY_STEPS))
        yield last_attempt

    def _from_bdd(self, bdd: Bdd | None) -> SolvedModule | None:
        if bdd is None:
            return None
        budget = self._budget
        order, is_exact, decisions = bdd.order, bdd.is_exact, read_bdd(bdd.function, budget)
        del bdd  # Its manager has to go before the next one fills.
        if self._module.is_coherent:
            family = minimal_sets(decisions, budget)
        else:
            with families_over(len(order), budget) as families:
                family = families.minimal_models(decisions)
        return SolvedModule(order, family, decisions if is_exact else None)

    def _multiplied_out(self, most_steps: float) -> SolvedModule:
        order = finishing_order(self._module)
        products, family = sum_of_products(self._module, order, self._budget, most_steps)
        # A BDD that is small can still explode on the way, as when a list is in no order.
        most_nodes = _FEW_NODES + 8 * products.size
        if self._for_probability and (bdd := bdd_of_products(products, self._budget, most_nodes)):
            return SolvedModule(order, family, bdd)
        return SolvedModule(order, family, products=products)


@functools.lru_cache(maxsize=64)
def junction(operator: Operator, size: int) -> SolvedModule:
    """The AND or OR of distinct variables, which is the same chain as a BDD and as a ZBDD."""
    table: list[int] = []
    rest = EMPTY_SET if operator is Operator.AND else NO_SET
    for node, variable in enumerate(reversed(range(size)), FIRST_NODE):
        children = (rest, NO_SET) if operator is Operator.AND else (EMPTY_SET, rest)
        table += node, variable, *children
        rest = node
    chain = Diagram(table, rest)
    return SolvedModule(list(range(size)), chain, chain)
