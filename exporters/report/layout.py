"""Place the nodes of a fault tree on a grid, from the bottom up, with subtrees packed closely."""

import enum
import math
from collections.abc import Iterator
from dataclasses import dataclass, field

from ...analysis.trees.fault_graph import GateNode

_MOST_SIDE_BY_SIDE = 3

Outline = list[tuple[float, float]]
"""For each row from a node's own down, the columns of the leftmost and rightmost node."""


class NodeKind(enum.StrEnum):
    HAZARD = "hazard"
    GATE = "gate"
    EVENT = "event"
    CONDITION = "condition"
    JOINT_EVENT = "joint"
    CONSTANT = "constant"
    TRANSFER = "transfer"


@dataclass(eq=False)
class Node:
    """One symbol, with its box. Columns and rows count from the gate that it is an input of."""

    kind: NodeKind
    label: str
    gate: GateNode | None = None
    inputs: list["Node"] = field(default_factory=list)
    target: "Node | None" = None
    """The node that a transfer leads to."""
    number: int | None = None
    """A gate's number in the fault trees."""
    probability: float | None = None
    column: float = 0
    row: int = 1
    stacked: bool = False
    """Whether it hangs from a line at its side, above or below others."""
    outline: Outline = field(default_factory=lambda: [(0, 0)])
    size: int = 1

    @property
    def span(self) -> tuple[float, float]:
        return min(left for left, _ in self.outline), max(right for _, right in self.outline)

    @property
    def width(self) -> float:
        left, right = self.span
        return right - left + 1

    def placed(self) -> Iterator[tuple["Node", float, int]]:
        """This node and those below it, row by row, with their columns from its left edge."""
        pending = [(self, -self.span[0], 0)]
        for node, column, row in pending:
            yield node, column, row
            pending += ((each, column + each.column, row + each.row) for each in node.inputs)


def arrange(node: Node, most_columns: int) -> None:
    """Place a node's inputs, whose own inputs are placed already."""
    stacks = _stacks(node.inputs, most_columns)
    outline: Outline = []
    columns = []
    for stack in stacks:
        own = stack[0].outline * len(stack)
        column = max(
            (right - left + 1 for (_, right), (left, _) in zip(outline, own, strict=False)),
            default=0.0,
        )
        columns.append(column)
        outline[: len(own)] = (
            (outline[row][0] if row < len(outline) else left + column, right + column)
            for row, (left, right) in enumerate(own)
        )
    middle = round(columns[-1]) / 2
    for stack, column in zip(stacks, columns, strict=True):
        for row, each in enumerate(stack, 1):
            each.column, each.row, each.stacked = column - middle, row, len(stack) > 1
    node.outline = [(0, 0), *((left - middle, right - middle) for left, right in outline)]
    node.size = 1 + sum(each.size for each in node.inputs)


def _stacks(inputs: list[Node], most_columns: int) -> list[list[Node]]:
    """A gate's inputs as vertical stacks, from left to right.

    Many leaves form a block about twice as wide as it is high.
    """
    leaves = [each for each in inputs if not each.inputs]
    room = _MOST_SIDE_BY_SIDE + 1 if len(leaves) == len(inputs) else _MOST_SIDE_BY_SIDE
    if len(leaves) <= min(room, most_columns):
        return [[each] for each in inputs]
    height = math.ceil(max(math.sqrt(len(leaves) / 2), len(leaves) / most_columns))
    blocks = [leaves[start : start + height] for start in range(0, len(leaves), height)]
    return [[each] for each in inputs if each.inputs] + blocks
