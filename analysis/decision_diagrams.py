"""Decision diagrams as plain arrays, and the steps from one kind to another that oxidd can do."""

import contextlib
from array import array
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from oxidd.bdd import BDDFunction, BDDManager
from oxidd.util import DDMemoryError
from oxidd.zbdd import ZBDDFunction, ZBDDManager

from .budget import Budget, OutgrownError
from .cut_sets import FIRST_NODE
from .managers import new_manager


class DiagramLevel(NamedTuple):
    """The nodes of one variable."""

    variable: int
    nodes: Sequence[int]
    children: Sequence[int]
    """The high and the low child of each in turn."""

    def triples(self) -> Iterator[tuple[int, int, int]]:
        children = iter(self.children)
        return zip(self.nodes, children, children, strict=True)


class Diagram(NamedTuple):
    """A BDD or ZBDD from the bottom up. Nodes are numbered below `size`, the terminals first."""

    levels: list[DiagramLevel]
    root: int
    size: int

    @property
    def depth(self) -> int:
        return self.levels[0].variable + 1 if self.levels else 0


def read_bdd(function: BDDFunction, budget: Budget) -> Diagram:
    return _read(function, (function.manager.false(), function.manager.true()), budget)


def bdd_of_products(products: Diagram, budget: Budget, most_nodes: int) -> Diagram | None:
    """The BDD of a sum of products over literals, unless it takes more nodes to build."""
    bdds = new_manager(BDDManager, max(min(most_nodes, budget.manager_capacity), 1))
    bdds.add_vars((products.depth + 1) // 2)
    functions = [bdds.false(), bdds.true(), *[bdds.false()] * products.size]
    with contextlib.suppress(DDMemoryError, OutgrownError):
        for level in products.levels:
            budget.check_time()
            variable, is_negated = divmod(level.variable, 2)
            literal = bdds.not_var(variable) if is_negated else bdds.var(variable)
            for node, high, low in level.triples():
                functions[node] = literal.ite(functions[high] | functions[low], functions[low])
        return read_bdd(functions[products.root], budget)
    return None


def minimal_sets(monotone: Diagram, budget: Budget) -> Diagram:
    """A set needs the top variable only if it is not a minimal set without it."""
    most = budget.manager_capacity
    likely_enough = (1 << 12) + 32 * (monotone.size + monotone.depth)
    for capacity in sorted({min(likely_enough, most), most}):
        # A ZBDD manager makes a node for each variable, and aborts the process if it cannot.
        if capacity > 2 * monotone.depth:
            with contextlib.suppress(DDMemoryError):
                family = _minimal_sets(monotone, new_manager(ZBDDManager, capacity), budget)
                return _read(family, (family.manager.empty(), family.manager.base()), budget)
    raise budget.out_of_memory()


def _minimal_sets(monotone: Diagram, zbdds: ZBDDManager, budget: Budget) -> ZBDDFunction:
    zbdds.add_vars(monotone.depth)
    sets = [zbdds.empty(), zbdds.base(), *[zbdds.empty()] * monotone.size]
    for level in monotone.levels:
        budget.check_time()
        branch = zbdds.singleton(level.variable).make_node
        for node, high, low in level.triples():
            sets[node] = branch(sets[high] - sets[low], sets[low])
    return sets[monotone.root]


def _read(root: BDDFunction | ZBDDFunction, terminals: tuple[Any, Any], budget: Budget) -> Diagram:
    """Level by level from the top, so that only the nodes still to come are Python objects."""
    if root in terminals:
        return Diagram([], terminals.index(root), FIRST_NODE)
    if root.node_count() > budget.readable_nodes:
        raise budget.out_of_memory()
    waiting: dict[int | None, dict[Any, int]] = defaultdict(dict)
    waiting[None] = {terminal: number for number, terminal in enumerate(terminals)}
    waiting[root.node_var()][root] = FIRST_NODE
    levels, size = [], FIRST_NODE + 1
    for variable in range(root.manager.num_vars()):
        if nodes := waiting.pop(variable, None):
            budget.check_time()
            children = array("i")
            for function in nodes:
                for child in function.cofactors():
                    number = waiting[child.node_var()].setdefault(child, size)
                    if number == size:
                        size += 1
                    children.append(number)
            levels.append(DiagramLevel(variable, array("i", nodes.values()), children))
    return Diagram(levels[::-1], FIRST_NODE, size)
