"""The level that each gate delivers: the least that the levels in any of its cut sets add up to."""

from collections.abc import Iterator, Sequence

from ....analysis.resources.limits import Limits
from ....analysis.trees.failure_logic import FailureLogic
from ....analysis.trees.fault_graph import FaultGraph
from ....analysis.trees.masks import in_at_least, overlap, set_bits, union
from ....analysis.trees.preprocessing import use_counts
from ....metamodel.expressions import Operator
from ....metamodel.safety import Asil
from ..problem.decomposition import combined

_MOST_SEARCHED_GATES = 200_000
"""The gates that all searches together may visit. Beyond that, overlapping inputs are not added up."""


class Branching:
    """The failure modes below each node, and the branches of each gate. Neither depends on levels."""

    def __init__(self, graph: FaultGraph, tops: list[int], failure_mode_count: int) -> None:
        self._graph, self._count = graph, failure_mode_count
        self._failure_modes: dict[int, int] = {}
        for gate in graph.gates_below(tops):
            self._failure_modes[gate] = union(map(self.failure_modes, self.inputs(gate)[0]))

    def failure_modes(self, node: int) -> int:
        """A bit for each failure mode below a node."""
        return 1 << node if 0 <= node < self._count else self._failure_modes.get(node, 0)

    def inputs(self, gate: int) -> tuple[list[int], int]:
        """A gate's inputs that hold a failure mode, and how many of those it needs to fail."""
        kind, operands, threshold = self._graph.gates[gate]
        if kind is Operator.NOT:
            return [], 0
        inputs = [each for each in operands if self.failure_modes(each)]
        needed = {Operator.AND: len(operands), Operator.ATLEAST: threshold}.get(kind, 1)
        return inputs, max(needed - (len(operands) - len(inputs)), 0)


class Delivery(Branching):
    """The level that each node delivers, up to D, and never more than is true.

    Independent inputs add up. Only where inputs overlap, in a failure mode or a dependent group, are
    their cut sets searched. Conditions and negated events deliver nothing.
    """

    def __init__(
        self, graph: FaultGraph, tops: list[int], levels: Sequence[int], group_of: Sequence[int]
    ) -> None:
        super().__init__(graph, tops, len(levels))
        self._levels, self._group_of = levels, group_of
        self._budget = _MOST_SEARCHED_GATES
        self._delivered = dict(enumerate(levels))
        self._shareable: dict[int, int] = {}
        self._reused = [node for node, uses in use_counts(graph, tops).items() if uses > 1]
        self._causes = {node: 1 << at for at, node in enumerate(self._reused)}
        """For each node, a bit for each reused one that alone makes it fail."""
        for gate in graph.gates_below(tops):
            inputs, needed = self.inputs(gate)
            causes = in_at_least(needed, (self._causes.get(each, 0) for each in inputs))
            self._causes[gate] = self._causes.get(gate, 0) | causes
            self._shareable[gate] = union(map(self._groups_between_qm_and_d, inputs))
            self._delivered[gate] = self.together(inputs, needed)

    def of(self, node: int) -> int:
        return self._delivered.get(node, 0)

    def common_causes(self, inputs: Sequence[int]) -> Iterator[tuple[int, list[int]]]:
        """Each node that alone makes several of these inputs fail, with their positions."""
        masks = [self._causes.get(each, 0) for each in inputs]
        for bit in set_bits(overlap(masks)):
            yield self._reused[bit], [at for at, mask in enumerate(masks) if mask >> bit & 1]

    def together(self, inputs: Sequence[int], needed: int) -> int:
        """What is delivered by a gate that fails with any `needed` of these inputs."""
        weakest = sorted(map(self.of, inputs))[:needed]
        least, most = max(weakest, default=0), min(combined(weakest), Asil.D)
        if least == most or not overlap(map(self._groups_between_qm_and_d, inputs)):
            return most
        if self._budget <= 0:
            return least
        graph = FaultGraph(self._graph.event_count)
        top = graph.add(Operator.ATLEAST, self._graph.copy_to(graph, list(inputs), int), needed)
        logic = FailureLogic(graph, top, len(self._levels), Limits())
        for level in range(most, least, -1):
            self._budget -= len(graph.gates)
            short = logic.cut_sets_below(
                level, self._levels.__getitem__, self._group_of.__getitem__
            )
            if next(short, None) is None:
                return level
        return least

    def _groups_between_qm_and_d(self, node: int) -> int:
        """A bit for each group below a node that could wrongly be counted twice."""
        if 0 <= node < len(self._levels):
            return 1 << self._group_of[node] if Asil.QM < self._levels[node] < Asil.D else 0
        return self._shareable.get(node, 0)
