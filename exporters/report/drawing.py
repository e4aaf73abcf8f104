"""A sheet of a fault tree in pixels, ready for the template that draws it."""

from collections.abc import Container
from dataclasses import dataclass

from ...allocation.asil.argument.points import DecompositionPoint, RequiredLevel
from ...metamodel.expressions import Operator
from ..lettering import wrapped
from .layout import Node, NodeKind
from .sheets import Sheet, Sheets
from .tables import FailureModeRow, Tables

BOX_WIDTH, LINE_HEIGHT, SYMBOL_HEIGHT = 130, 14, 48
_COLUMN_WIDTH, _GAP_BELOW, _MARGIN = 150, 22, 3
_TEXT_EMS, _MOST_LINES = 10.2, 6


@dataclass(frozen=True)
class Figure:
    """A node as it is drawn. `x` and `y` are the middle of its top edge."""

    node: Node
    x: int
    y: int
    lines: list[str]
    box_height: int
    symbol: str
    """The name of an operator, or else the node's kind."""
    caption: str
    """The text inside the symbol."""
    mark: str
    """The label of the transfers that lead to this node, if there are any."""
    leads_somewhere: bool
    """Whether it is a transfer to a sheet that is drawn."""
    failure_mode: FailureModeRow | None
    required: RequiredLevel | None
    point: DecompositionPoint | None


@dataclass(frozen=True)
class Drawing:
    sheet: Sheet
    width: int
    height: int
    figures: list[Figure]
    wires: str
    """The lines between the figures, as an SVG path."""

    @property
    def title(self) -> str:
        top = self.sheet.top
        return top.label or f"{self.figures[0].caption} gate without a name"


def draw(
    sheet: Sheet,
    sheets: Sheets,
    drawn: Container[Sheet],
    tables: Tables,
) -> Drawing:
    """Lay out a sheet in pixels. The boxes of a row are as high as its longest name needs."""
    placed = list(sheet.top.placed())
    lines = {
        node: wrapped(node.label, _TEXT_EMS, _MOST_LINES) for node, _, _ in placed if node.label
    }
    heights = [0] * len(sheet.top.outline)
    for node, _, row in placed:
        if node in lines:
            heights[row] = max(heights[row], len(lines[node]) * LINE_HEIGHT + 10)
    tops = [_MARGIN]
    for row, height in enumerate(heights):
        has_symbol = row or sheet.top.gate
        tops.append(tops[-1] + height + (SYMBOL_HEIGHT if has_symbol else 0) + _GAP_BELOW)

    figures = {
        node: Figure(
            node=node,
            x=round((column + 0.5) * _COLUMN_WIDTH) + _MARGIN,
            y=tops[row],
            lines=lines.get(node, []),
            box_height=heights[row],
            symbol=node.gate.operator if node.gate else node.kind,
            caption=_caption(node, sheets),
            mark=sheets.marks.get(node, ""),
            leads_somewhere=node.target is not None and sheets.sheet_of[node.target] in drawn,
            failure_mode=tables.failure_modes[node.label] if node.kind is NodeKind.EVENT else None,
            required=tables.required(node.number),
            point=tables.point_at(node.number),
        )
        for node, column, row in placed
    }
    return Drawing(
        sheet,
        round(sheet.top.width * _COLUMN_WIDTH) + 2 * _MARGIN,
        tops[-1] - _GAP_BELOW + _MARGIN,
        list(figures.values()),
        "".join(_wires(figures[node], [figures[each] for each in node.inputs]) for node in figures),
    )


def _caption(node: Node, sheets: Sheets) -> str:
    if node.target:
        return sheets.marks[node.target]
    if node.kind is NodeKind.JOINT_EVENT:
        return "CCF"
    if node.gate and node.gate.operator is Operator.ATLEAST:
        return f"{node.gate.threshold}/{len(node.gate.operands)}"
    return node.gate.operator if node.gate else ""


def _wires(figure: Figure, inputs: list[Figure]) -> str:
    """A node's stem, which its box and symbol partly cover, and the lines to its inputs."""
    start = figure.y + (figure.box_height if figure.lines else 0)
    if not inputs:
        return f"M{figure.x} {start}V{figure.y + figure.box_height + SYMBOL_HEIGHT // 2}"
    bus = inputs[0].y - _GAP_BELOW // 2
    path, ends = f"M{figure.x} {start}V{bus}", [figure.x]
    for each in inputs:
        ends.append(each.x - _COLUMN_WIDTH // 2 if each.node.stacked else each.x)
        if not each.node.stacked:
            path += f"M{each.x} {bus}V{each.y}"
        elif each.lines:
            path += f"M{ends[-1]} {bus}V{each.y + each.box_height // 2}H{each.x}"
        else:
            path += f"M{ends[-1]} {bus}V{each.y}H{each.x}"
    return f"{path}M{min(ends)} {bus}H{max(ends)}"
