"""Write a HiP-HOPS results file: FMEA, fault trees, cut sets, warnings and the allocation."""

import functools
import math
from collections import defaultdict
from collections.abc import Iterator

from ...analysis.results import FmeaRow, HazardAnalysis
from ...analysis.trees.cut_sets import NO_SET, CutSets
from ...analysis.trees.fault_graph import ALWAYS
from ...analysis.trees.preprocessing import simplify
from ...files.xml import child, text
from ...files.xml_editor import XmlEditor
from ...files.xml_tags import Tag, values
from ...importers.hiphops_results.vocabulary import CONDITION, CONSTANT, GATE_TAGS, ResultsOrigin
from ...metamodel.asil import plain_number
from ...metamodel.codes import Code
from ...metamodel.expressions import Operator
from ...metamodel.features import LEVELS, feature_keys
from ...metamodel.safety import Hazard
from ..exporter import Export, Exporter
from ..holdings import COMPONENTS, FAILURE_LOGIC, FIXED_PROBABILITIES
from ..losses import safety_losses
from .allocation import number_text, safety_allocations
from .warning_list import warning_list

MOST_LISTED_CUT_SETS = 100_000
_MOST_TREE_NODES = 100_000
_MOST_TREE_DEPTH = 100


def _render(export: Export) -> bytes:
    document = export.document
    export.log.repeat(export.analysis.trees.notices)
    ids = {
        mode: str(event + 1)
        for event, mode in enumerate(export.analysis.architecture.failure_modes.values())
    }
    content = [
        _Results(export).fault_trees(),
        warning_list([*export.doubts, *safety_losses(export, EXPORTER)]),
        *safety_allocations(export, export.analysis.architecture, ids),
    ]
    attributes = {
        "model": document.model.name,
        "build": "asilkit",
        "majorVersion": "2",
        "minorVersion": "5",
    }
    return Tag("HiP-HOPS_Results", content, attributes).as_file(step=" ")


def _write_back(export: Export) -> bytes:
    """The input, with asilkit's allocation before any that HiP-HOPS stored."""
    origin = export.origin(ResultsOrigin)
    editor, root = XmlEditor(origin.file), origin.file.root
    for change in export.changed({"Hazard.asil"}):
        assert isinstance(change.owner, Hazard)
        tree = origin.trees[change.owner]
        level = "" if change.new is None else str(int(change.new))
        editor.set_child(tree, "SIL", level, before=child(tree, "Unavailability"))
    if export.changed(LEVELS):
        tags = safety_allocations(export, export.architecture, origin.ids)
        first = child(root, "SafetyAllocations")
        if first is None:
            editor.append(root, tags)
        else:
            # With no levels, an empty record must still keep HiP-HOPS's own from being read.
            tags = tags or [Tag("SafetyAllocations", values(Solver="none"))]
            (editor.replace if text(first, "Solver") else editor.insert_before)(first, tags)
    return editor.result()


class _Results:
    """Builds the `FaultTrees` element. IDs count from 1: basic events, then gates, then trees."""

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
                GATE_TAGS[operator],
                content,
                {"ID": str(gate + 1), "min": str(threshold) if threshold else None},
            )
            if not in_full:
                transfers.append(self._gates[gate])
                self._gates[gate] = Tag("Transfer", attributes={"ID": str(gate + 1)})
        if transfers:
            self._export.warn(
                "the trees are too large to write out in full, so their gates stand in <TransferGates>, which only asilkit reads",
                Code.WRITTEN_DIFFERENTLY,
            )
        if any(graph.gates[gate].operator in (Operator.XOR, Operator.ATLEAST) for gate in gates):
            self._export.warn(
                "HiP-HOPS has no XOR or voting gate; they are written as <Xor> and <AtLeast>, which only asilkit reads",
                Code.WRITTEN_DIFFERENTLY,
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
        analysis, events = self._analysis, defaultdict[str, list[Tag]](list)
        rows = {row.failure_mode: row for row in analysis.fmea()}
        for event, (name, mode) in enumerate(analysis.architecture.basic_events.items()):
            content = values(
                Name=name,
                ShortName=mode.name,
                Description=mode.description,
                Unavailability=number_text(analysis.event_probabilities[event]),
            )
            content.append(Tag("Effects", self._effects(rows[name]) if name in rows else ()))
            element = Tag(
                "BasicEvent" if name in rows else CONDITION, content, {"ID": str(event + 1)}
            )
            events[analysis.architecture.owners[mode].name].append(element)
        return (
            Tag("Component", [Tag("Name", name), Tag("Events", tags)])
            for name, tags in events.items()
        )

    def _effects(self, row: FmeaRow) -> Iterator[Tag]:
        for hazard in (*row.alone, *row.in_combination):
            content = values(Name=hazard, SinglePointFailure=hazard in row.alone)
            yield Tag("Effect", content, {"ID": self._tree_ids[hazard]})

    def _tree(self, hazard: HazardAnalysis) -> Tag:
        identifier = {"ID": self._tree_ids[hazard.name]}
        top = Tag(
            "Or",
            [Tag("Name", hazard.name), Tag("Children", [self._node(self._tops[hazard])])],
            identifier,
        )
        summary, listed, so_far = [], [], 0
        if (family := hazard.family) is None:
            family = CutSets([], NO_SET)
            self._export.warn(
                f"the cut sets of '{hazard.name}' are beyond the limits, so its tree is written without them",
                Code.WRITTEN_DIFFERENTLY,
            )
        for order, count in family.count_by_order.items():
            so_far += count
            pruned = so_far > MOST_LISTED_CUT_SETS
            summary.append(
                Tag("CutSets", str(count), {"order": str(order), "pruned": str(pruned).lower()})
            )
            if not pruned:
                listed.append(
                    Tag(
                        "CutSets",
                        map(self._cut_set, sorted(family.of_order(order))),
                        {"order": str(order)},
                    )
                )
        if so_far > MOST_LISTED_CUT_SETS:
            self._export.warn(
                f"the {so_far:,} cut sets of '{hazard.name}' are all counted, but only the orders within the first {MOST_LISTED_CUT_SETS:,} are listed",
                Code.WRITTEN_DIFFERENTLY,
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
    """The unavailability elements of a cut set, cached since those of similar parts share them."""
    text = number_text(probability)
    return values(Unavailability=text, UnavailabilitySort=text)


_HELD_AS_PROBABILITIES = feature_keys(
    SafetyModel="mission_time",
    Component="mission_time",
    ConstantRate="*",
    DormantFailure="*",
    Weibull="*",
    PeriodicTest="*",
)
EXPORTER = Exporter(
    _render,
    shared_extensions={".xml": "levels"},
    holds_conditions=True,
    holds_notices=True,
    holds=FAILURE_LOGIC
    | COMPONENTS
    | LEVELS
    | FIXED_PROBABILITIES
    | _HELD_AS_PROBABILITIES
    | feature_keys(Hazard="severity"),
    write_back=_write_back,
    edits=LEVELS | feature_keys(Hazard="asil"),
    title="a HiP-HOPS results file",
)
