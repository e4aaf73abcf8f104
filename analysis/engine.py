"""From a fault tree to its decision diagrams, one independent module at a time."""

from dataclasses import replace
from typing import NamedTuple

from ..metamodel.expressions import Operator
from .diagrams.assembly import Assembly
from .diagrams.budget import CUT_SET_NODE_BYTES, Budget
from .diagrams.decision_diagrams import Diagram
from .diagrams.routes import SolvedModule, junction, solve_module
from .quantities.bounds import ModuleDiagram
from .quantities.probability import TopEventDiagram
from .resources.limits import Limits
from .trees.cut_sets import EMPTY_SET, FIRST_NODE, NO_SET, CutSets
from .trees.fault_graph import ALWAYS, JUNCTIONS, FaultGraph
from .trees.modules import IndependentModule, extract, independent_modules
from .trees.preprocessing import simplify

_MOST_NODES_REMEMBERED = 100
_MOST_MODULES_REMEMBERED = 500


class SolvedTree(NamedTuple):
    cut_sets: CutSets
    diagram: TopEventDiagram
    complete: bool


class Engine:
    """Solves fault trees within one set of limits."""

    def __init__(self, limits: Limits, *, is_shared: bool = False) -> None:
        """One that `is_shared` by variants remembers every module, since most of them will recur."""
        self._is_shared = is_shared
        self._limits = limits
        self._budget = Budget(limits, timed=True)
        self._remembered: dict[IndependentModule, SolvedModule] = {}

    def solve(self, graph: FaultGraph, top: int) -> tuple[CutSets, TopEventDiagram]:
        """All minimal cut sets of a tree, with negated events dropped.

        The diagram is exact only if that costs nothing extra. Only the limit on memory applies, and
        to each call alone.
        """
        budget = Budget(self._limits, timed=False)
        return self._solve(graph, top, budget, None, for_probability=False)

    def solve_hazard(
        self, graph: FaultGraph, top: int, name: str, conditions: frozenset[int] = frozenset()
    ) -> SolvedTree:
        """Find a hazard's minimal cut sets within every limit, and an exact diagram if in reach.

        The results of all such calls share the memory.
        """
        budget, max_order = self._budget, self._limits.max_order
        budget.stage = f"cut sets of {name}"
        self._limits.report(budget.stage)
        most_events = None if max_order is None else max_order + len(conditions)
        cut_sets, diagram = self._solve(graph, top, budget, most_events, for_probability=True)
        if conditions:
            cut_sets = replace(cut_sets, conditions=conditions & cut_sets.events)
        is_whole = bool(diagram.modules)
        if max_order is None or (is_whole and cut_sets.highest_order <= max_order):
            return SolvedTree(cut_sets, diagram, complete=True)
        budget.keep(cut_sets.size_up_to_order(max_order) * CUT_SET_NODE_BYTES // 2)
        return SolvedTree(cut_sets.up_to_order(max_order), diagram, complete=False)

    def solve_hazard_if_cheap(
        self, graph: FaultGraph, top: int, name: str, conditions: frozenset[int] = frozenset()
    ) -> SolvedTree | None:
        """Like `solve_hazard`, but None if it needs more than a small number of nodes, or the memory.

        The answer never depends on the clock. The time limit and Ctrl-C still raise.
        """
        with self._budget.frugally():
            return self.solve_hazard(graph, top, name, conditions)
        return None

    def _solve(
        self,
        graph: FaultGraph,
        top: int,
        budget: Budget,
        max_order: int | None,
        *,
        for_probability: bool,
    ) -> tuple[CutSets, TopEventDiagram]:
        budget.check_time()
        graph, (top,) = simplify(graph, [top])
        if top not in graph.gates:
            return _without_gates(top)

        families = Assembly(skips_never=True)
        modules: list[ModuleDiagram | None] = []
        for gate in independent_modules(graph, top):
            operator, operands, _ = graph.gates[gate]
            if operator in JUNCTIONS and all(
                each < graph.event_count or each in families.roots for each in operands
            ):
                solved, variables = junction(operator, len(operands)), list(operands)
            else:
                module, variables = extract(graph, gate, families.roots)
                solved = self._remembered.get(module) or solve_module(
                    module, budget, max_order, for_probability=for_probability
                )
                self._remember(module, solved)
                variables = [variables[each] for each in solved.order]
            diagram = solved.decisions or solved.products
            budget.keep(solved.bytes_kept)
            families.add(gate, solved.family, variables)
            modules.append(diagram and ModuleDiagram(gate, variables, diagram, not solved.products))
        numbers = iter(families.table)
        nodes = list(zip(numbers, numbers, numbers, strict=True))
        # A module has no diagram if a limit on order has cut it short.
        whole = [] if None in modules else list(filter(None, modules))
        return CutSets.reachable(nodes, families.roots[top]), TopEventDiagram(whole)

    def _remember(self, module: IndependentModule, solved: SolvedModule) -> None:
        if solved.decisions is None:
            return
        size = solved.decisions.size + solved.family.size + module.top
        is_small = (
            size <= _MOST_NODES_REMEMBERED and len(self._remembered) < _MOST_MODULES_REMEMBERED
        )
        if is_small or self._is_shared:
            self._remembered[module] = solved


def _without_gates(top: int) -> tuple[CutSets, TopEventDiagram]:
    """The cut sets and diagram of a tree that is one event, or a constant."""
    if top < 0:
        root = EMPTY_SET if top == ALWAYS else NO_SET
        cut_sets, variables, diagram = CutSets([], root), [], Diagram([], root)
    else:
        cut_sets = CutSets([(~top, EMPTY_SET, NO_SET)], FIRST_NODE)
        variables, diagram = [top], junction(Operator.OR, 1).family
    return cut_sets, TopEventDiagram([ModuleDiagram(top, variables, diagram, is_bdd=True)])
