"""Solve one module of a fault tree on oxidd: its BDD, and from that its minimal cut sets."""

import functools
import operator as operators
from typing import NamedTuple

from oxidd.bdd import BDDFunction, BDDManager
from oxidd.util import DDMemoryError
from oxidd.zbdd import ZBDDFunction, ZBDDManager

from ..metamodel.diagnostics import LimitError
from ..metamodel.expressions import Operator
from .cut_sets import FIRST_NODE, Node
from .fault_graph import FaultGraph
from .limits import Limits

_FIRST_CAPACITY = 1 << 16
_BYTES_PER_NODE = 128


class Diagram(NamedTuple):
    """Nodes `(variable, high, low)`, numbered from FIRST_NODE, each after its children."""

    nodes: list[Node]
    root: int


class ModuleSolver:
    """Holds oxidd's managers, whose capacity is fixed: a module that outgrows it gets larger ones."""

    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self._capacity = _FIRST_CAPACITY
        self._managers: tuple[BDDManager, ZBDDManager] | None = None

    def solve(
        self, graph: FaultGraph, gates: list[int], variables: list[int]
    ) -> tuple[Diagram, Diagram]:
        """The BDD and the cut set ZBDD of the last of `gates`, over `variables` in that order."""
        most = self._limits.memory_mb * (1 << 20) // _BYTES_PER_NODE
        while True:
            try:
                return self._solve(graph, gates, variables)
            except DDMemoryError:
                self._managers = None
                if self._capacity >= most:
                    raise LimitError(
                        f"its decision diagram outgrew the memory budget of {self._limits.memory_mb} MB"
                    ) from None
                self._capacity = min(self._capacity * 16, most)

    def _solve(
        self, graph: FaultGraph, gates: list[int], variables: list[int]
    ) -> tuple[Diagram, Diagram]:
        if self._managers is None:
            sizes = (self._capacity, self._capacity // 4, 1)
            self._managers = BDDManager(*sizes), ZBDDManager(*sizes)
        bdds, zbdds = self._managers
        if (missing := len(variables) - bdds.num_vars()) > 0:
            bdds.add_vars(missing)
            zbdds.add_vars(missing)

        functions = {node: bdds.var(index) for index, node in enumerate(variables)}
        for gate in gates:
            operator, operands, threshold = graph.gates[gate]
            functions[gate] = _apply(
                bdds, operator, [functions[each] for each in operands], threshold
            )
        exact = monotone = _flatten(functions[gates[-1]], bdds.false(), bdds.true())
        if any(graph.gates[gate].operator in (Operator.NOT, Operator.XOR) for gate in gates):
            monotone = _flatten(_monotone_hull(exact, bdds), bdds.false(), bdds.true())
        return exact, _flatten(_minimal_sets(monotone, zbdds), zbdds.empty(), zbdds.base())


def _apply(
    bdds: BDDManager, operator: Operator, operands: list[BDDFunction], threshold: int
) -> BDDFunction:
    # From the bottom of the order up, so that each step adds to the top of what is there.
    operands.sort(key=lambda function: -(function.node_level() or 0))
    match operator:
        case Operator.AND:
            return functools.reduce(operators.and_, operands)
        case Operator.OR:
            return functools.reduce(operators.or_, operands)
        case Operator.XOR:
            return functools.reduce(operators.xor, operands)
        case Operator.NOT:
            return ~operands[0]
        case Operator.ATLEAST:
            at_least = [bdds.true()] + [bdds.false()] * threshold
            for operand in operands:
                for count in range(threshold, 0, -1):
                    at_least[count] = operand.ite(at_least[count - 1], at_least[count])
            return at_least[threshold]


def _monotone_hull(function: Diagram, bdds: BDDManager) -> BDDFunction:
    """The function with its negated events dropped: true wherever a subset makes it true."""
    hulls = [bdds.false(), bdds.true()]
    for variable, high, low in function.nodes:
        hulls.append(bdds.var(variable).ite(hulls[high] | hulls[low], hulls[low]))
    return hulls[function.root]


def _minimal_sets(monotone: Diagram, zbdds: ZBDDManager) -> ZBDDFunction:
    """A set needs the top variable only if it is not a minimal set without it."""
    sets = [zbdds.empty(), zbdds.base()]
    for variable, high, low in monotone.nodes:
        sets.append(zbdds.singleton(variable).make_node(sets[high] - sets[low], sets[low]))
    return sets[monotone.root]


def _flatten(root: BDDFunction | ZBDDFunction, *terminals: BDDFunction | ZBDDFunction) -> Diagram:
    numbers = {terminal: number for number, terminal in enumerate(terminals)}
    nodes: list[Node] = []
    path = [] if root in numbers else [root]
    while path:
        function = path[-1]
        high, low = function.cofactors()  # type: ignore[misc]
        if (high_number := numbers.get(high)) is None:
            path.append(high)
        elif (low_number := numbers.get(low)) is None:
            path.append(low)
        else:
            numbers[path.pop()] = FIRST_NODE + len(nodes)
            nodes.append((function.node_var() or 0, high_number, low_number))
    return Diagram(nodes, numbers[root])
