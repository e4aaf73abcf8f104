"""From a fault tree to its decision diagrams, one independent module at a time."""

from array import array
from dataclasses import replace
from typing import NamedTuple

from ..metamodel.expressions import Operator
from .bdd_construction import Bdd, best_bdd, quick_bdd
from .budget import BDD_NODE_BYTES, CUT_SET_NODE_BYTES, MOST_VARIABLES, Budget, OutgrownError
from .cut_sets import EMPTY_SET, FIRST_NODE, NO_SET, CutSets
from .decision_diagrams import Diagram, DiagramLevel, minimal_sets, read_bdd
from .fault_graph import ALWAYS, FaultGraph
from .limits import Limits
from .modules import IndependentModule, extract, independent_modules
from .preprocessing import simplify
from .probability import TopEventDiagram
from .subsumption import minimal_models
from .variable_orders import Order

_MOST_VARIABLES_IN_PLACE = 1000
"""oxidd's recursion over this many fits in any thread's stack."""
_MOST_NODES_REMEMBERED = 100
_MOST_MODULES_REMEMBERED = 500


class SolvedTree(NamedTuple):
    cut_sets: CutSets
    diagram: TopEventDiagram
    complete: bool


class _SolvedModule(NamedTuple):
    order: Order
    decisions: Diagram | None
    family: Diagram
    """With no `decisions`, it is right only up to the limit on order."""


class Engine:
    """Solves fault trees within one set of limits."""

    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self._budget = Budget(limits, timed=True)
        self._remembered: dict[IndependentModule, _SolvedModule] = {}

    def solve(self, graph: FaultGraph, top: int) -> tuple[CutSets, TopEventDiagram]:
        """All minimal cut sets, with negated events dropped, and the exact diagram of a tree.

        Only the limit on memory applies, and to each call alone.
        """
        return self._solve(graph, top, Budget(self._limits, timed=False), None)

    def solve_hazard(
        self, graph: FaultGraph, top: int, name: str, conditions: frozenset[int] = frozenset()
    ) -> SolvedTree:
        """The same within every limit. The results of all such calls share the memory."""
        budget, max_order = self._budget, self._limits.max_order
        budget.stage = f"cut sets of {name}"
        self._limits.report(budget.stage)
        most_events = None if max_order is None else max_order + len(conditions)
        cut_sets, diagram = self._solve(graph, top, budget, most_events)
        if conditions:
            cut_sets = replace(cut_sets, conditions=conditions & cut_sets.events)
        if max_order is None or (diagram.root is not None and cut_sets.highest_order <= max_order):
            return SolvedTree(cut_sets, diagram, complete=True)
        budget.keep(cut_sets.size_up_to_order(max_order) * CUT_SET_NODE_BYTES // 2)
        return SolvedTree(cut_sets.up_to_order(max_order), diagram, complete=False)

    def solve_hazard_if_cheap(
        self, graph: FaultGraph, top: int, name: str, conditions: frozenset[int] = frozenset()
    ) -> SolvedTree | None:
        """The same, or None if it takes more than a small number of nodes, or than the memory.

        The answer never depends on the clock. The time limit and Ctrl-C still raise.
        """
        with self._budget.frugally():
            return self.solve_hazard(graph, top, name, conditions)
        return None

    def _solve(
        self, graph: FaultGraph, top: int, budget: Budget, max_order: int | None
    ) -> tuple[CutSets, TopEventDiagram]:
        budget.check_time()
        graph, (top,) = simplify(graph, [top])
        if top < 0:
            root = EMPTY_SET if top == ALWAYS else NO_SET
            return CutSets([], root), TopEventDiagram([], root)
        if top not in graph.gates:
            node = (~top, EMPTY_SET, NO_SET)
            return CutSets([node], FIRST_NODE), TopEventDiagram(node, FIRST_NODE)

        decisions, families = _Assembly(skips_never=False), _Assembly(skips_never=True)
        is_exact = True
        for gate in independent_modules(graph, top):
            module, variables = extract(graph, gate, families.roots)
            solved = self._module(module, budget, max_order)
            variables = [variables[each] for each in solved.order]
            budget.keep((solved.family.size - FIRST_NODE) * CUT_SET_NODE_BYTES)
            families.add(gate, solved.family, variables)
            if solved.decisions is None:
                is_exact = False
            elif is_exact:
                budget.keep((solved.decisions.size - FIRST_NODE) * BDD_NODE_BYTES)
                decisions.add(gate, solved.decisions, variables)
        numbers = iter(families.table)
        nodes = list(zip(numbers, numbers, numbers, strict=True))
        return (
            CutSets.reachable(nodes, families.roots[top]),
            TopEventDiagram(decisions.table, decisions.roots[top] if is_exact else None),
        )

    def _module(
        self, module: IndependentModule, budget: Budget, max_order: int | None
    ) -> _SolvedModule:
        if module in self._remembered:
            return self._remembered[module]
        solved = _solve_module(module, budget, max_order)
        if (
            solved.decisions is not None
            and solved.decisions.size + solved.family.size + module.top <= _MOST_NODES_REMEMBERED
            and len(self._remembered) < _MOST_MODULES_REMEMBERED
        ):
            self._remembered[module] = solved
        return solved


def _solve_module(
    module: IndependentModule, budget: Budget, max_order: int | None
) -> _SolvedModule:
    count, gates = module
    if len(gates) == 1 and gates[0].operator in (Operator.AND, Operator.OR):
        chain = _junction(gates[0].operator, count)
        return _SolvedModule(list(range(count)), chain, chain)
    if count > MOST_VARIABLES:
        raise OutgrownError(
            f"{count:,} of its events depend on each other, and the limit is {MOST_VARIABLES:,}",
            hint="Split the hazard into several, or merge failure modes that have the same effect.",
        )

    def diagrams(bdd: Bdd) -> _SolvedModule:
        order, is_exact, decisions = bdd.order, bdd.is_exact, read_bdd(bdd.function, budget)
        del bdd  # Its manager has to go before the next one fills.
        family = (minimal_sets if module.is_coherent else minimal_models)(decisions, budget)
        return _SolvedModule(order, decisions if is_exact else None, family)

    if count > _MOST_VARIABLES_IN_PLACE:
        return budget.run_aside(
            lambda: diagrams(quick_bdd(module, budget) or best_bdd(module, budget, max_order))
        )
    if bdd := quick_bdd(module, budget):
        return diagrams(bdd)
    return budget.run_aside(lambda: diagrams(best_bdd(module, budget, max_order)))


def _junction(operator: Operator, size: int) -> Diagram:
    """The AND or OR of distinct variables, which is the same chain as a BDD and as a ZBDD."""
    levels = []
    rest = EMPTY_SET if operator is Operator.AND else NO_SET
    for node, variable in enumerate(reversed(range(size)), FIRST_NODE):
        children = (rest, NO_SET) if operator is Operator.AND else (EMPTY_SET, rest)
        levels.append(DiagramLevel(variable, (node,), children))
        rest = node
    return Diagram(levels, rest, FIRST_NODE + size)


class _Assembly:
    """One diagram for a whole tree, in which a solved module is a variable of those around it."""

    def __init__(self, *, skips_never: bool) -> None:
        self.table = array("i")
        self.roots: dict[int, int] = {}
        self._skips_never = skips_never

    def add(self, gate: int, diagram: Diagram, variables: list[int]) -> None:
        numbers = [NO_SET, EMPTY_SET, *[NO_SET] * diagram.size]
        free = FIRST_NODE + len(self.table) // 3
        for level in diagram.levels:
            factor = self.roots.get(variables[level.variable], ~variables[level.variable])
            for node, high, low in level.triples():
                high, low = numbers[high], numbers[low]
                if factor == NO_SET or high == (NO_SET if self._skips_never else low):
                    numbers[node] = low
                else:
                    self.table.extend((factor, high, low))
                    numbers[node] = free
                    free += 1
        self.roots[gate] = numbers[diagram.root]
