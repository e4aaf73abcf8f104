"""Divide fault trees into sheets that transfer symbols join. Each gate is drawn once."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from ...analysis.gate_probabilities import gate_probabilities
from ...analysis.results import Analysis, HazardAnalysis
from ...analysis.trees.fault_graph import ALWAYS
from ...analysis.trees.preprocessing import use_counts
from .layout import Node, NodeKind, arrange


@dataclass(frozen=True)
class Paper:
    columns: int
    rows: int
    own_sheet_from: int | None = None
    """The size at which a shared subtree gets a sheet of its own, even if it would fit."""


@dataclass(eq=False)
class Sheet:
    number: int
    top: Node
    hazard: HazardAnalysis
    """The first hazard that leads here."""
    depth: int
    """How many sheets lie between the hazard and this one."""
    used_on: list[int] = field(default_factory=list)


class Sheets:
    """The sheets of some hazards, each hazard's top first."""

    def __init__(self, analysis: Analysis, hazards: Sequence[HazardAnalysis], paper: Paper) -> None:
        self._analysis, self._paper = analysis, paper
        self._uses = use_counts(analysis.trees.graph, [hazard.expanded_top for hazard in hazards])
        self._probabilities = gate_probabilities(analysis, hazards)
        self._gates: dict[int, Node] = {}
        self._shared: set[Node] = set()
        self._cut_off: dict[Node, Node] = {}
        """The top of each further sheet, by the transfer that took its place."""
        self.sheets: list[Sheet] = []
        self.sheet_of: dict[Node, Sheet] = {}
        self.marks: dict[Node, str] = {}
        """The label of the transfers to each node: `3` for the top of sheet 3, `3.1` for a gate on it."""
        for hazard in hazards:
            nodes = self._grow(hazard)
            for node in reversed(nodes):
                if node.gate:
                    self._fit(node)
                else:  # A hazard's box alone would make a poor sheet, so its one input stays.
                    arrange(node, paper.columns)
            self._number(nodes[0], hazard)
        self._mark()

    def _grow(self, hazard: HazardAnalysis) -> list[Node]:
        """The nodes with inputs that a hazard adds, each before those below it."""
        trees, root = self._analysis.trees, hazard.expanded_top
        top = Node(NodeKind.HAZARD, hazard.name, probability=hazard.probability)
        if self._uses[root] == 1 and trees.labels.get(root, hazard.name) == hazard.name:
            top.gate = trees.graph.gates.get(root)
            top.number = root if top.gate else None
        pending = [top]
        grown: list[Node] = []
        for node in pending:
            operands = node.gate.operands if node.gate else (root,)
            inputs = [self._input(operand) for operand in operands]
            pending += (each for each in inputs if each.kind is NodeKind.GATE)
            grown += self._with_inputs(node, inputs)
        return grown

    def _input(self, operand: int) -> Node:
        trees = self._analysis.trees
        if operand < 0:
            return Node(NodeKind.CONSTANT, "always" if operand == ALWAYS else "never")
        if operand < trees.graph.event_count:
            return self._event(operand)
        if gate := self._gates.get(operand):
            return Node(NodeKind.TRANSFER, gate.label, target=gate)
        gate = Node(NodeKind.GATE, trees.labels.get(operand, ""), trees.graph.gates[operand])
        gate.number, gate.probability = operand, self._probabilities.get(operand)
        self._gates[operand] = gate
        if self._uses[operand] > 1:
            self._shared.add(gate)
        return gate

    def _event(self, event: int) -> Node:
        analysis, kind = self._analysis, NodeKind.EVENT
        if event in analysis.trees.common_causes.joint_events:
            kind = NodeKind.JOINT_EVENT
        elif event >= len(analysis.architecture.failure_modes):
            kind = NodeKind.CONDITION
        probability = analysis.event_probabilities[event]
        return Node(kind, analysis.event_names[event], probability=probability)

    def _with_inputs(self, node: Node, inputs: list[Node]) -> Iterator[Node]:
        """A gate, and its continuations if one sheet cannot hold all its inputs."""
        room, name, start = self._paper.columns * (self._paper.rows - 1), node.label, 0
        while len(inputs) - start > room:
            node.inputs = inputs[start : start + room - 1]
            start += room - 1
            label = f"{name or 'The gate'}, from input {start + 1:,} of {len(inputs):,}"
            rest = Node(NodeKind.GATE, label, node.gate)
            left = f"{len(inputs) - start:,} more inputs of this gate"
            node.inputs.append(self._transfer(rest, left))
            yield node
            node = rest
        node.inputs = inputs[start:]
        yield node

    def _fit(self, node: Node) -> None:
        """Arrange a node's inputs, and move the largest to sheets of their own until it fits."""
        paper = self._paper
        for at, each in enumerate(node.inputs):
            is_large = paper.own_sheet_from is not None and each.size >= paper.own_sheet_from
            if len(each.outline) == paper.rows or (is_large and each in self._shared):
                node.inputs[at] = self._transfer(each, each.label)
        arrange(node, paper.columns)
        while node.width > paper.columns or len(node.outline) > paper.rows:
            largest = max(node.inputs, key=lambda each: each.size)
            node.inputs[node.inputs.index(largest)] = self._transfer(largest, largest.label)
            arrange(node, paper.columns)

    def _transfer(self, top: Node, label: str) -> Node:
        transfer = Node(NodeKind.TRANSFER, label, target=top)
        self._cut_off[transfer] = top
        return transfer

    def _number(self, top: Node, hazard: HazardAnalysis) -> None:
        pending = [(top, 0)]
        for top, depth in pending:
            sheet = Sheet(len(self.sheets) + 1, top, hazard, depth)
            self.sheets.append(sheet)
            for node, _, _ in top.placed():
                self.sheet_of[node] = sheet
                if node in self._cut_off:
                    pending.append((self._cut_off[node], depth + 1))

    def _mark(self) -> None:
        for sheet in self.sheets:
            if sheet.depth:
                self.marks[sheet.top] = str(sheet.number)
            nodes = [node for node, _, _ in sheet.top.placed()]
            inner = (node for node in nodes[1:] if node in self._shared)
            self.marks |= {node: f"{sheet.number}.{at}" for at, node in enumerate(inner, 1)}
            for other in {self.sheet_of[node.target] for node in nodes if node.target} - {sheet}:
                other.used_on.append(sheet.number)
