"""Find places for the boxes, frames and arrows of a sheet, with the layered layout of Graphviz."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import networkx as nx

from ....metamodel.diagnostics import InputError
from ...lettering import width, wrapped
from .contents import NAME_SIZE, Arrow, PartBox, PartFrame, SheetContents

_PAGE_WIDTH, _PAGE_HEIGHT = 1060, 1250
_POINTS_PER_INCH, _MARGIN, _FRAME_MARGIN = 72, 8, 20
_HEAD_HALF_WIDTH, _ROW = 3.2, 5
_STYLES = (
    "rankdir=LR nodesep=0.25 ranksep=1",
    "rankdir=TB nodesep=0.22 ranksep=0.45",
    "rankdir=LR nodesep=0.2 ranksep=0.5",
)
"""The Graphviz layout settings to try, the most readable first."""
_GOOD_SCALE = 0.88


class Area(NamedTuple):
    x: int
    y: int
    width: int
    height: int


class Route(NamedTuple):
    """An arrow as two SVG paths."""

    line: str
    heads: str


@dataclass(frozen=True)
class Placement:
    width: int
    height: int
    frames: list[tuple[PartFrame, Area, str]]
    """The frames from the outside in, each with as much of its caption as fits."""
    boxes: list[tuple[PartBox, Area]]
    arrows: list[tuple[Arrow, Route]]


class NoGraphvizError(InputError):
    """Graphviz is installed, but this machine cannot load it."""


def place(contents: SheetContents) -> Placement:
    """Lay out a sheet from left to right or from the top down, whichever fits a page."""
    boxes: dict[PartBox, str] = {}
    frames: dict[PartFrame, str] = {}
    statements = [_statement(each, boxes, frames) for each in contents.members]
    ends = [(boxes[start], boxes[finish]) for start, finish in _layered(contents.arrows)]
    for at, (arrow, (start, finish)) in enumerate(zip(contents.arrows, ends, strict=True)):
        statements.append(
            f"{start} -> {finish} [key={at} dir={'both' if arrow.is_two_way else 'forward'}]"
        )
    # Parts with no arrow would all stand in the first layer, so unseen arrows put them in rows.
    joined = {name for pair in ends for name in pair}
    lone = [
        boxes[each]
        for each in contents.members
        if isinstance(each, PartBox) and boxes[each] not in joined
    ]
    statements += (
        f"{' -> '.join(lone[at : at + _ROW])} [style=invis]" for at in range(0, len(lone), _ROW)
    )
    graph = _best_fitting("\n".join(statements))
    canvas = _Canvas(graph)
    areas = {name: canvas.area(_numbers(each.graph_attr["bb"])) for name, each in _clusters(graph)}
    return Placement(
        canvas.width,
        canvas.height,
        [(each, areas[name], _caption(each, areas[name])) for each, name in frames.items()],
        [(each, canvas.around(graph.get_node(name), each.size)) for each, name in boxes.items()],
        [
            (each, canvas.route(graph.get_edge(*ends[at], str(at))))
            for at, each in enumerate(contents.arrows)
        ],
    )


def _layered(arrows: list[Arrow]) -> list[tuple[PartBox, PartBox]]:
    """The ends of each arrow, the earlier first. A net of two-way ones spreads out from its hub."""
    ends = [(each.start, each.finish) for each in arrows]
    graph: nx.Graph[PartBox] = nx.Graph(ends)
    if 2 * sum(each.is_two_way for each in arrows) <= len(arrows):
        return ends
    hub = max(graph, key=lambda box: len(graph[box]))
    distances = nx.shortest_path_length(graph, hub)

    def layer(box: PartBox) -> tuple[float, int]:
        """A sort key for the order of the layers.

        A box that is joined only to the hub stands on its other side, and a shared supply last.
        """
        is_leaf = list(graph[box]) == [hub]
        return -1 if is_leaf else distances.get(box, 0), len(graph[box])

    return [
        (finish, start) if arrow.is_two_way and layer(finish) < layer(start) else (start, finish)
        for arrow, (start, finish) in zip(arrows, ends, strict=True)
    ]


def _statement(
    member: PartBox | PartFrame, boxes: dict[PartBox, str], frames: dict[PartFrame, str]
) -> str:
    """A box or a frame in the DOT language. It notes the name that each gets there."""
    if isinstance(member, PartBox):
        boxes[member] = f"n{len(boxes)}"
        across, down = (each / _POINTS_PER_INCH for each in member.size)
        return f"{boxes[member]} [width={across:.3f} height={down:.3f}]"
    frames[member] = f"cluster{len(frames)}"
    inner = "\n".join(_statement(each, boxes, frames) for each in member.members)
    return f"subgraph {frames[member]} {{ margin={_FRAME_MARGIN}\n{inner} }}"


def _best_fitting(statements: str) -> Any:
    graphs = []
    for style in _STYLES:
        graphs.append(_laid_out(statements, style))
        if _scale(graphs[-1]) >= _GOOD_SCALE:
            break
    return max(graphs, key=_scale)


def _laid_out(statements: str, style: str) -> Any:
    try:
        import pygraphviz
    except ImportError as error:
        raise NoGraphvizError(
            f"Graphviz, which places the parts, does not load ({error})",
            hint="A minimal Linux needs the libraries that Debian calls libexpat1, libglib2.0-0, libxext6 and libxrender1.",
        ) from error
    graph = pygraphviz.AGraph(
        string=f"""digraph {{
            {style} newrank=true
            node [shape=box fixedsize=true label=""] edge [arrowsize=0.75]
            {statements}
        }}"""
    )
    graph.layout("dot")
    return graph


def _scale(graph: Any) -> float:
    canvas = _Canvas(graph)
    return min(_PAGE_WIDTH / canvas.width, _PAGE_HEIGHT / canvas.height)


def _clusters(graph: Any) -> list[tuple[str, Any]]:
    found = list(graph.subgraphs())
    for each in found:
        found += each.subgraphs()
    return [(each.name, each) for each in found]


def _caption(frame: PartFrame, area: Area) -> str:
    ems = (area.width - 2 * _MARGIN) / NAME_SIZE / 1.1
    if width(frame.caption) <= ems:
        return frame.caption
    return wrapped(frame.caption, ems - 1, 3)[0] + "…"


def _numbers(text: str) -> list[float]:
    return [float(each) for each in text.split(",")]


class _Canvas:
    """Turns the points of Graphviz, whose y runs upwards, into pixels."""

    def __init__(self, graph: Any) -> None:
        self._left, bottom, right, self._top = _numbers(graph.graph_attr["bb"])
        self.width = round(right - self._left) + 2 * _MARGIN
        self.height = round(self._top - bottom) + 2 * _MARGIN

    def area(self, corners: list[float]) -> Area:
        left, bottom, right, top = corners
        return Area(*self._point(left, top), round(right - left), round(top - bottom))

    def around(self, node: Any, size: tuple[int, int]) -> Area:
        x, y = self._point(*_numbers(node.attr["pos"]))
        return Area(x - size[0] // 2, y - size[1] // 2, *size)

    def route(self, edge: Any) -> Route:
        """An edge's line and arrowheads as SVG paths.

        Graphviz gives the tips as "s,x,y" and "e,x,y", and then the points of a Bézier curve.
        """
        tips, points = {}, []
        for word in edge.attr["pos"].split():
            if word[0] in "se":
                tips[word[0]] = self._point(*_numbers(word[2:]))
            else:
                points.append(self._point(*_numbers(word)))
        first, *others = (f"{x} {y}" for x, y in points)
        heads = (_head(points[0 if end == "s" else -1], tip) for end, tip in tips.items())
        return Route(f"M{first}C{' '.join(others)}", "".join(heads))

    def _point(self, x: float, y: float) -> tuple[int, int]:
        return round(x - self._left) + _MARGIN, round(self._top - y) + _MARGIN


def _head(base: tuple[int, int], tip: tuple[int, int]) -> str:
    (x, y), scale = base, _HEAD_HALF_WIDTH / (math.dist(base, tip) or 1)
    across, down = (tip[1] - y) * scale, (x - tip[0]) * scale
    return f"M{tip[0]} {tip[1]}L{x + across:.1f} {y + down:.1f} {x - across:.1f} {y - down:.1f}Z"
