"""Divide an architecture into sheets that each fit a page.

A sheet shows the parts of one component, with their own parts in frames. Where those are too many,
the largest composites are folded into one box each, and get sheets of their own. Parts that are
still too many are divided so that those that are connected stay together.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field

import networkx as nx

from ....metamodel.instances import Architecture, Instance
from ....metamodel.safety import ComponentKind
from .structure import has_box

MOST_BOXES = 44
_DEEPEST_FRAME = 4


@dataclass(eq=False)
class PartsSheet:
    number: int
    whole: Instance
    parts: list[Instance]
    """Some or all of the whole's own parts, and the whole itself if its own box is here."""
    folded: set[Instance]
    """The parts that are drawn as one box, with their insides on other sheets."""
    boxes: list[Instance] = field(default_factory=list)


class Division:
    """An architecture divided into sheets, from the outside in."""

    def __init__(self, architecture: Architecture) -> None:
        self.sheets: list[PartsSheet] = []
        self.sheet_of: dict[Instance, PartsSheet] = {}
        """The sheet that has each part's own box."""
        self.inside: dict[Instance, PartsSheet] = {}
        """The first sheet of the root, and of each folded composite."""
        self._sizes: dict[Instance, int] = {}
        self._depths: dict[Instance, int] = {}
        for part in reversed(architecture.root.with_parts()):
            inner = part.children.values()
            self._sizes[part] = has_box(part) + sum(self._sizes[each] for each in inner)
            self._depths[part] = max((self._depths[each] + 1 for each in inner), default=0)
        wholes = [architecture.root] if architecture.root.children else []
        for whole in wholes:
            folded = self._to_fold(whole)
            wholes += (each for each in whole.children.values() if each in folded)
            for parts in self._groups(whole, folded):
                self._add(whole, parts, folded.intersection(parts))

    def _add(self, whole: Instance, parts: list[Instance], folded: set[Instance]) -> None:
        sheet = PartsSheet(len(self.sheets) + 1, whole, parts, folded)
        self.sheets.append(sheet)
        self.inside.setdefault(whole, sheet)
        for part in parts:
            if part in folded:
                sheet.boxes.append(part)
                continue
            boxes = [whole] if part is whole else list(filter(has_box, part.with_parts()))
            sheet.boxes += boxes
            self.sheet_of |= dict.fromkeys(boxes, sheet)

    def _to_fold(self, whole: Instance) -> set[Instance]:
        """The composites to fold into one box each, so that the sheet fits.

        Those of one size fold together, so that twins look alike.
        """
        composites = [each for each in whole.children.values() if each.children]
        folded = {each for each in composites if self._depths[each] > _DEEPEST_FRAME}
        for size in sorted({self._sizes[each] for each in composites}, reverse=True):
            if self._sizes[whole] - sum(self._sizes[each] - 1 for each in folded) <= MOST_BOXES:
                break
            folded.update(each for each in composites if self._sizes[each] == size > 1)
        return folded

    def _groups(self, whole: Instance, folded: set[Instance]) -> list[list[Instance]]:
        parts = [whole] * has_box(whole) + list(whole.children.values())
        sizes = [1 if each in folded or each is whole else self._sizes[each] for each in parts]
        if sum(sizes) <= MOST_BOXES:
            return [parts]
        groups: list[list[int]] = []
        for cluster in _clusters(self._neighbours(whole, parts), parts):
            if groups and len(groups[-1]) + len(cluster) <= MOST_BOXES:
                groups[-1] += cluster
            else:
                groups.append(cluster)
        return [[parts[at] for at in sorted(group)] for group in groups]

    def _neighbours(self, whole: Instance, parts: list[Instance]) -> "nx.Graph[int]":
        """The graph of connections between parts.

        Its nodes are positions in `parts`, since numbers have the same order on every run.
        """
        places = {part.component: at for at, part in enumerate(parts) if part is not whole}
        graph: nx.Graph[int] = nx.empty_graph(len(parts))
        for connection in whole.implementation.connections:
            ends = connection.sender.eContainer(), connection.receiver.eContainer()
            if all(each in places for each in ends):
                graph.add_edge(places[ends[0]], places[ends[1]])
        return graph


def _clusters(graph: "nx.Graph[int]", parts: list[Instance]) -> Iterator[list[int]]:
    """Sets of at most MOST_BOXES parts with few connections between them, hardware last."""

    def order(nodes: set[int]) -> tuple[bool, int]:
        return all(parts[at].component.kind is ComponentKind.HARDWARE for at in nodes), min(nodes)

    for connected in sorted(nx.connected_components(graph), key=order):
        if len(connected) <= MOST_BOXES:
            yield sorted(connected)
            continue
        within: nx.Graph[int] = nx.Graph(list(graph.edges(sorted(connected))))
        steps = {node: at for at, node in enumerate(nx.dfs_preorder_nodes(within))}
        communities = nx.community.louvain_communities(within, seed=0)
        walks = [sorted(each, key=steps.__getitem__) for each in communities]
        for walk in sorted(walks, key=lambda each: steps[each[0]]):
            yield from (walk[at : at + MOST_BOXES] for at in range(0, len(walk), MOST_BOXES))
