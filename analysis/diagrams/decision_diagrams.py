"""Decision diagrams as plain arrays, and the steps from one kind to another that oxidd can do."""

import contextlib
from array import array
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from oxidd.bdd import BDDFunction, BDDManager
from oxidd.util import DDMemoryError
from oxidd.zbdd import ZBDDFunction, ZBDDManager

from ..trees.cut_sets import FIRST_NODE
from .budget import Budget, OutgrownError
from .managers import new_manager

_NODES_BETWEEN_CHECKS = 256


class Diagram(NamedTuple):
    """A BDD or ZBDD. Nodes are numbered below `size`, the terminals first."""

    table: Sequence[int]
    """Each node's number, variable, high child and low child in turn, from the last variable up."""
    root: int

    @property
    def size(self) -> int:
        return FIRST_NODE + len(self.table) // 4

    @property
    def depth(self) -> int:
        return self.table[1] + 1 if self.table else 0

    @property
    def variables(self) -> set[int]:
        return set(self.table[1::4])

    def nodes(self) -> Iterator[tuple[int, int, int, int]]:
        """The rows of its table, so each node after its children."""
        numbers = iter(self.table)
        return zip(numbers, numbers, numbers, numbers, strict=True)


def read_bdd(function: BDDFunction, budget: Budget) -> Diagram:
    return _read(function, (function.manager.false(), function.manager.true()), budget)


def bdd_of_products(products: Diagram, budget: Budget, most_nodes: int) -> Diagram | None:
    """The BDD of a sum of products over literals, unless it takes more nodes to build."""
    capacity = max(min(most_nodes, budget.manager_capacity), 1)
    bdds = new_manager(BDDManager, capacity, (products.depth + 1) // 2)
    functions = [bdds.false(), bdds.true(), *[bdds.false()] * products.size]
    with contextlib.suppress(DDMemoryError, OutgrownError):
        for node, literal, high, low in products.nodes():
            budget.check_time()
            variable, is_negated = divmod(literal, 2)
            condition = bdds.not_var(variable) if is_negated else bdds.var(variable)
            functions[node] = condition.ite(functions[high] | functions[low], functions[low])
        return read_bdd(functions[products.root], budget)
    return None


def minimal_sets(monotone: Diagram, budget: Budget) -> Diagram:
    """The ZBDD of the minimal cut sets of a monotone BDD.

    A set needs the top variable only if it is not a minimal set without it.
    """
    most = budget.manager_capacity
    likely_enough = (1 << 12) + 32 * (monotone.size + monotone.depth)
    for capacity in sorted({min(likely_enough, most), most}):
        # A ZBDD manager makes a node for each variable, and aborts the process if it cannot.
        if capacity > 2 * monotone.depth:
            with contextlib.suppress(DDMemoryError):
                family = _minimal_sets(monotone, capacity, budget)
                return _read(family, (family.manager.empty(), family.manager.base()), budget)
    raise budget.out_of_memory()


def _minimal_sets(monotone: Diagram, capacity: int, budget: Budget) -> ZBDDFunction:
    zbdds = budget.brief_manager(ZBDDManager, capacity, monotone.depth)
    sets = [zbdds.empty(), zbdds.base(), *[zbdds.empty()] * monotone.size]
    singletons = list(map(zbdds.singleton, range(monotone.depth)))
    for node, variable, high, low in monotone.nodes():
        if not node % _NODES_BETWEEN_CHECKS:
            budget.check_time()
        sets[node] = singletons[variable].make_node(sets[high] - sets[low], sets[low])
    return sets[monotone.root]


def _read(root: BDDFunction | ZBDDFunction, terminals: tuple[Any, Any], budget: Budget) -> Diagram:
    """Copy a diagram from oxidd into a table.

    It goes level by level from the top, so that only the nodes still to come are Python objects.
    """
    if root in terminals:
        return Diagram([], terminals.index(root))
    if root.node_count() > budget.readable_nodes:
        raise budget.out_of_memory()
    waiting: dict[int | None, dict[Any, int]] = defaultdict(dict)
    waiting[None] = {terminal: number for number, terminal in enumerate(terminals)}
    waiting[root.node_var()][root] = FIRST_NODE
    table, size = array("i"), FIRST_NODE + 1
    for variable in range(root.manager.num_vars()):
        for function, node in waiting.pop(variable, {}).items():
            if not node % _NODES_BETWEEN_CHECKS:
                budget.check_time()
            if_true, if_false = function.cofactors()
            if (high := waiting[if_true.node_var()].setdefault(if_true, size)) == size:
                size += 1
            if (low := waiting[if_false.node_var()].setdefault(if_false, size)) == size:
                size += 1
            table.extend((low, high, variable, node))
    table.reverse()
    return Diagram(table, FIRST_NODE)
