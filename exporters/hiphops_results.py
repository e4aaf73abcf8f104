"""Write a HiP-HOPS results file: FMEA, fault trees, cut sets and the allocation."""

import functools
import math
from collections import defaultdict
from collections.abc import Iterator

from ..analysis.fault_graph import ALWAYS
from ..analysis.preprocessing import simplify
from ..analysis.results import HazardAnalysis
from ..importers.hiphops.results import CONSTANT
from ..importers.xml import child, parse_xml, text
from ..metamodel.asil import plain_number
from ..metamodel.diagnostics import abridged
from ..metamodel.document import Document
from ..metamodel.expressions import Operator
from ..metamodel.instances import Architecture
from .exporter import Export, Exporter
from .hiphops_allocation import number_text, safety_allocations
from .xml_editor import XmlEditor
from .xml_tags import Tag, values

MOST_LISTED_CUT_SETS = 100_000
_MOST_TREE_NODES = 100_000
_MOST_TREE_DEPTH = 100
_GATE_TAGS = {
    Operator.OR: "Or",
    Operator.AND: "And",
    Operator.NOT: "Not",
    Operator.XOR: "Xor",
    Operator.ATLEAST: "AtLeast",
}


def _render(export: Export) -> bytes:
    document = export.document
    if document.format == "hiphops-results":
        return _with_allocation(document)
    ids = {
        mode: str(event + 1)
        for event, mode in enumerate(export.analysis.architecture.failure_modes.values())
    }
    content = [
        _Results(export).fault_trees(),
        *safety_allocations(document, export.analysis.architecture, ids),
    ]
    attributes = {
        "model": document.model.name,
        "build": "asilkit",
        "majorVersion": "2",
        "minorVersion": "5",
    }
    return Tag("HiP-HOPS_Results", content, attributes).as_file(step=" ")


def _with_allocation(document: Document) -> bytes:
    """The input, with asilkit's allocation before any that HiP-HOPS stored."""
    file = parse_xml(document.sources[0])
    editor, record = XmlEditor(file), document.model.asil_allocation
    if record is not None and record.source is None:
        assert isinstance(document.native, dict)
        tags = safety_allocations(document, Architecture(document.model), document.native)
        first = child(file.root, "SafetyAllocations")
        if first is None:
            editor.append(file.root, tags)
        elif text(first, "Solver"):
            editor.replace(first, tags)
        else:
            editor.insert_before(first, tags)
    return editor.result()


class _Results:
    """IDs count from 1: first the basic events, then the gates, then the trees."""

    def __init__(self, export: Export) -> None:
        self._export, self._analysis = export, export.analysis
        self._graph, tops = simplify(self._analysis.trees.graph, self._analysis.trees.tops)
        self._tops = dict(zip(self._analysis.hazards, tops, strict=True))
        first_id = self._graph.event_count + len(self._graph.gates) + 1
        self._tree_ids = {
            each.name: str(number) for number, each in enumerate(self._tops, first_id)
        }
        self._gates: dict[int, Tag] = {}
        self._events = [
            Tag("Event", attributes={"ID": str(event + 1)})
            for event in range(self._graph.event_count)
        ]

    def fault_trees(self) -> Tag:
        graph = self._graph
        gates = graph.gates_below(list(self._tops.values()))
        in_full = self._fit_in_full(gates)
        transfers = []
        for gate in gates:
            operator, operands, threshold = graph.gates[gate]
            content = [Tag("Name", operator), Tag("Children", map(self._node, operands))]
            self._gates[gate] = Tag(
                _GATE_TAGS[operator],
                content,
                {"ID": str(gate + 1), "min": str(threshold) if threshold else None},
            )
            if not in_full:
                transfers.append(self._gates[gate])
                self._gates[gate] = Tag("Transfer", attributes={"ID": str(gate + 1)})
        if transfers:
            self._export.warn(
                "the trees are too large to write out in full, so their gates stand in <TransferGates>, which only asilkit reads"
            )
        if any(graph.gates[gate].operator in (Operator.XOR, Operator.ATLEAST) for gate in gates):
            self._export.warn(
                "HiP-HOPS has no XOR or voting gate; they are written as <Xor> and <AtLeast>, which only asilkit reads"
            )
        shared = Tag("TransferGates", transfers) if transfers else None
        return Tag("FaultTrees", [Tag("FMEA", self._fmea()), shared, *map(self._tree, self._tops)])

    def _fit_in_full(self, gates: list[int]) -> bool:
        """Whether each shared gate can be written out wherever it is used, as HiP-HOPS does."""
        sizes: dict[int, int] = {}
        depths: dict[int, int] = {}
        for gate in gates:
            operands = self._graph.gates[gate].operands
            sizes[gate] = 1 + sum(sizes.get(each, 1) for each in operands)
            depths[gate] = 1 + max(depths.get(each, 0) for each in operands)
        return (
            sum(sizes.get(top, 1) for top in self._tops.values()) <= _MOST_TREE_NODES
            and max(depths.values(), default=0) <= _MOST_TREE_DEPTH
        )

    def _node(self, node: int) -> Tag:
        if node < 0:
            return Tag("And" if node == ALWAYS else "Or", [Tag("Name", CONSTANT), Tag("Children")])
        return self._gates.get(node) or self._events[node]

    def _fmea(self) -> Iterator[Tag]:
        events: dict[str, list[Tag]] = defaultdict(list)
        modes = self._analysis.architecture.failure_modes
        for event, row in enumerate(self._analysis.fmea()):
            effects = [
                Tag(
                    "Effect",
                    values(Name=hazard, SinglePointFailure=hazard in row.alone),
                    {"ID": self._tree_ids[hazard]},
                )
                for hazard in (*row.alone, *row.in_combination)
            ]
            mode = modes[row.failure_mode]
            content = values(
                Name=row.failure_mode,
                ShortName=mode.name,
                Description=mode.description,
                Unavailability=number_text(row.probability),
            )
            events[row.component].append(
                Tag("BasicEvent", [*content, Tag("Effects", effects)], {"ID": str(event + 1)})
            )
        if floors := [name for name, mode in modes.items() if mode.required_asil is not None]:
            self._export.warn(
                f"HiP-HOPS results cannot hold the lowest levels of: {abridged(floors)}"
            )
        return (
            Tag("Component", [Tag("Name", name), Tag("Events", tags)])
            for name, tags in events.items()
        )

    def _tree(self, hazard: HazardAnalysis) -> Tag:
        identifier = {"ID": self._tree_ids[hazard.name]}
        top = Tag(
            "Or",
            [Tag("Name", hazard.name), Tag("Children", [self._node(self._tops[hazard])])],
            identifier,
        )
        summary, listed, so_far = [], [], 0
        for order, count in hazard.cut_sets_by_order.items():
            so_far += count
            pruned = so_far > MOST_LISTED_CUT_SETS
            summary.append(
                Tag("CutSets", str(count), {"order": str(order), "pruned": str(pruned).lower()})
            )
            if not pruned:
                listed.append(
                    Tag(
                        "CutSets",
                        map(self._cut_set, sorted(hazard.family.of_order(order))),
                        {"order": str(order)},
                    )
                )
        if so_far > MOST_LISTED_CUT_SETS:
            self._export.warn(
                f"the {so_far:,} cut sets of '{hazard.name}' are all counted, but only the orders within the first {MOST_LISTED_CUT_SETS:,} are listed"
            )
        content = values(
            Name=hazard.name,
            Description=hazard.hazard.description,
            SIL="" if hazard.asil is None else int(hazard.asil),
            Unavailability=number_text(hazard.probability),
            UnavailabilitySort=number_text(hazard.probability),
            Severity=plain_number(hazard.hazard.severity or 0),
        )
        tree = Tag("OutputDeviation", [Tag("Name", hazard.name), Tag("Children", [top])])
        return Tag(
            "FaultTree",
            [*content, tree, Tag("CutSetsSummary", summary), Tag("AllCutSets", listed)],
            identifier,
        )

    def _cut_set(self, events: tuple[int, ...]) -> Tag:
        known = [
            each
            for event in events
            if (each := self._analysis.event_probabilities[event]) is not None
        ]
        probability = math.prod(known) if len(known) == len(events) else None
        members = Tag("Events", map(self._events.__getitem__, events))
        return Tag("CutSet", [*_unavailability(probability), members])


@functools.lru_cache(maxsize=1 << 10)
def _unavailability(probability: float | None) -> list[Tag]:
    """Cut sets of alike parts share these."""
    text = number_text(probability)
    return values(Unavailability=text, UnavailabilitySort=text)


EXPORTER = Exporter(_render)
