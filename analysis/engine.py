"""From a fault tree to its decision diagrams, one independent module at a time."""

from ..metamodel.expressions import Operator
from .cut_sets import EMPTY_SET, FIRST_NODE, NO_SET, CutSets, Node
from .decision_diagrams import Diagram, ModuleSolver
from .fault_graph import ALWAYS, FaultGraph
from .limits import Limits
from .modules import independent_modules
from .preprocessing import simplify
from .probability import TopEventDiagram


class Engine:
    """Solves fault trees within one set of limits."""

    def __init__(self, limits: Limits) -> None:
        self._solver = ModuleSolver(limits)

    def solve(self, graph: FaultGraph, top: int) -> tuple[CutSets, TopEventDiagram]:
        """The minimal cut sets, with negated events dropped, and the exact diagram of a tree."""
        graph, (top,) = simplify(graph, [top])
        if top not in graph.gates:
            nodes = [] if top < 0 else [(~top, EMPTY_SET, NO_SET)]
            root = FIRST_NODE if nodes else EMPTY_SET if top == ALWAYS else NO_SET
            return CutSets(nodes, root), TopEventDiagram(nodes, root)

        decisions, families = _Assembly(), _Assembly()
        for module in independent_modules(graph, top):
            gates, variables = _walk(graph, module, families.roots)
            operator = graph.gates[module].operator
            if len(gates) == 1 and operator in (Operator.AND, Operator.OR):
                exact = minimal = _junction(operator, len(variables))
            else:
                exact, minimal = self._solver.solve(graph, gates, variables)
            decisions.add(module, exact, variables, skips_never=False)
            families.add(module, minimal, variables, skips_never=True)
        return (
            CutSets.reachable(families.nodes, families.roots[top]),
            TopEventDiagram(decisions.nodes, decisions.roots[top]),
        )


class _Assembly:
    """One diagram for a whole tree, in which a solved module is a variable of those around it."""

    def __init__(self) -> None:
        self.nodes: list[Node] = []
        self.roots: dict[int, int] = {}

    def add(self, module: int, diagram: Diagram, variables: list[int], skips_never: bool) -> None:
        factors = [self.roots.get(variable, ~variable) for variable in variables]
        numbers = [NO_SET, EMPTY_SET]
        for variable, high, low in diagram.nodes:
            factor = factors[variable]
            if factor == NO_SET or numbers[high] == (NO_SET if skips_never else numbers[low]):
                numbers.append(numbers[low])
            else:
                numbers.append(FIRST_NODE + len(self.nodes))
                self.nodes.append((factor, numbers[high], numbers[low]))
        self.roots[module] = numbers[diagram.root]


def _walk(graph: FaultGraph, module: int, solved: dict[int, int]) -> tuple[list[int], list[int]]:
    """A module's own gates, operands first, and its variables in depth-first order."""
    gates: list[int] = []
    variables: dict[int, None] = {}
    seen: set[int] = set()
    pending = [module]
    while pending:
        gate = pending.pop()
        if gate in seen:
            continue
        seen.add(gate)
        gates.append(gate)
        inner = []
        for operand in graph.gates[gate].operands:
            if operand in graph.gates and operand not in solved:
                inner.append(operand)
            else:
                variables[operand] = None
        pending += reversed(inner)
    return sorted(gates), list(variables)


def _junction(operator: Operator, size: int) -> Diagram:
    """The AND or OR of distinct variables, which is the same chain as a BDD and as a ZBDD."""
    nodes: list[Node] = []
    rest = EMPTY_SET if operator is Operator.AND else NO_SET
    for variable in reversed(range(size)):
        nodes.append(
            (variable, rest, NO_SET) if operator is Operator.AND else (variable, EMPTY_SET, rest)
        )
        rest = FIRST_NODE + len(nodes) - 1
    return Diagram(nodes, rest)
