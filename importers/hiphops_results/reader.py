"""Read HiP-HOPS results as ready-made fault trees, with the allocation stored beside them."""

import functools
from collections import Counter

from ...documents.document import Document
from ...files.pending import is_file
from ...files.xml import XmlElement, XmlFile, child, children, read_xml, tag, text
from ...metamodel.asil import parse_hazard_asil
from ...metamodel.codes import Code
from ...metamodel.diagnostics import InputError, located
from ...metamodel.expressions import (
    Constant,
    Event,
    Expression,
    Operation,
    Operator,
    all_of,
    any_of,
)
from ...metamodel.naming import UniqueNames
from ...metamodel.notices import NoticeLog
from ...metamodel.safety import (
    Component,
    FailureMode,
    FixedProbability,
    Gate,
    Hazard,
    Implementation,
    Nature,
    SafetyModel,
)
from ..component_tree import ComponentTree
from .stored_allocation import read_stored_allocation
from .vocabulary import CONDITION, CONSTANT, GATE_TAGS, ResultsOrigin
from .warning_list import read_warning_list

_PASSING_ON = ("NullOp", "PCCF", "InputDeviation", "OutputDeviation", "Goto")
_OPERATORS = {name: each for each, name in GATE_TAGS.items()} | dict.fromkeys(
    _PASSING_ON, Operator.OR
)
_NEVER_OCCURRING = {
    "Circle",
    "PCCFNode",
    "InputDeviationNode",
    "OutputDeviationNode",
    "ExportedDeviationNode",
}
"""The tags of leaves where a chain of causes breaks off, which are taken never to occur."""


class ResultsReader:
    def __init__(self, file: XmlFile) -> None:
        self._file = file
        name = file.root.get("model") or file.source.path.stem
        self._top = Implementation(name=name)
        self._components = ComponentTree(self._top)
        model = SafetyModel(
            name=name,
            source=file.at(file.root),
            system=Component(name=name, implementations=[self._top]),
        )
        self._document = Document(model, sources=[file.source])
        self._log = NoticeLog()
        self._events: dict[str, Expression] = {}
        self._modes: dict[str, FailureMode] = {}
        self._gates: dict[tuple[Operator, tuple[Expression, ...], int], Event] = {}
        self._operands: dict[XmlElement, Expression] = {}
        self._gate_names = UniqueNames()

    def read(self) -> Document:
        root, document = self._file.root, self._document
        for component in children(root, "FaultTrees", "FMEA", "Component"):
            for event in children(component, "Events", "*"):
                self._add_event(event, text(component, "Name"))
        self._gate_names = UniqueNames(*(mode.name for mode in self._top.failure_modes))
        trees = list(children(root, "FaultTrees", "FaultTree"))
        if not trees:
            raise InputError("the results hold no <FaultTree>", self._file.at(root))
        uses = Counter(text(tree, "Name") for tree in trees)
        document.model.hazards = [
            self._hazard(tree, uses[text(tree, "Name")] > 1) for tree in trees
        ]
        read_stored_allocation(self._file, self._modes, document, self._log)
        ids = {mode: identifier for identifier, mode in self._modes.items()}
        document.native = ResultsOrigin(
            self._file, ids, dict(zip(document.model.hazards, trees, strict=True))
        )
        read_warning_list(self._file, self._log)
        document.warnings += self._log.notices()
        return document

    def _add_event(self, element: XmlElement, component: str) -> None:
        file, identifier = self._file, element.get("ID", "").strip()
        full_name = file.required_text(element, "Name")
        if identifier in self._events:
            raise InputError(f"the event ID '{identifier}' is used twice", file.at(element))
        if tag(element) in _NEVER_OCCURRING:
            lead = f"a <{tag(element)}> is taken never to occur"
            self._log.add(Code.TAKEN_NEVER_TO_OCCUR, lead, full_name, file.at(element))
            self._events[identifier] = Constant(False)
            return
        if tag(element) not in ("BasicEvent", CONDITION):
            lead = f"a <{tag(element)}> is read as a basic event"
            self._log.add(Code.TAKEN_AS_BASIC_EVENT, lead, full_name, file.at(element))
        path = _path(component) if component and full_name.startswith(f"{component}.") else ()
        mode = FailureMode(
            name=full_name.removeprefix(f"{component}.") if path else full_name,
            description=text(element, "Description"),
            source=file.at(element),
            nature=Nature.CONDITION if tag(element) == CONDITION else Nature.RANDOM,
        )
        # Results give 0 for an event with no failure data.
        if probability := file.number(element, "Unavailability"):
            mode.unavailability = FixedProbability(probability=probability, source=mode.source)
        with located(mode.source):
            self._components.at(path).failure_modes.append(mode)
        self._modes[identifier], self._events[identifier] = mode, Event(mode.name, path)

    def _hazard(self, tree: XmlElement, name_repeats: bool) -> Hazard:
        name = self._file.required_text(tree, "Name")
        if name_repeats:
            name = f"{name} ({tree.get('ID')})"
        tops = [
            *children(tree, "OutputDeviation", "Children", "*"),
            *children(tree, "TopNode", "*"),
        ]
        with located(self._file.at(tree), f"fault tree '{name}'"):
            return Hazard(
                name=name,
                description=text(tree, "Description"),
                source=self._file.at(tree),
                asil=parse_hazard_asil(text(tree, "SIL")) if text(tree, "SIL") else None,
                severity=self._file.number(tree, "Severity"),
                logic=self._tree_logic(tops) if tops else self._listed_cut_sets(tree),
            )

    def _tree_logic(self, tops: list[XmlElement]) -> Expression:
        """The logic of a fault tree, with a gate for each gate element. Repeated gates are made once."""
        pending, entered = list(tops), set()
        while pending:
            element = pending[-1]
            inputs = self._inputs(element)
            if missing := [each for each in inputs if each not in self._operands]:
                if element in entered:
                    raise InputError("a <Transfer> leads back to itself", self._file.at(element))
                entered.add(element)
                pending += missing
                continue
            operands = tuple(self._operands[each] for each in inputs)
            if tag(pending.pop()) in _OPERATORS:
                self._operands[element] = self._gate(element, operands)
            else:
                self._operands[element] = (
                    operands[0] if inputs else self._event(element, self._file)
                )
        return any_of(self._operands[top] for top in tops)

    def _inputs(self, node: XmlElement) -> list[XmlElement]:
        """The children of a gate, or the node that a transfer points to."""
        identifier = node.get("ID", "").strip()
        if tag(node) in _OPERATORS:
            return list(children(node, "Children", "*"))
        if tag(node) == "Transfer" and identifier in self._gates_by_id:
            return [self._gates_by_id[identifier]]
        if tag(node) == "Event" or (tag(node) == "Transfer" and identifier in self._events):
            return []
        problem = f"points to the ID '{identifier}', which no node has"
        raise InputError(
            f"the tree node <{tag(node)}> {problem if tag(node) == 'Transfer' else 'is not understood'}",
            self._file.at(node),
        )

    @functools.cached_property
    def _gates_by_id(self) -> dict[str, XmlElement]:
        gates = self._file.root.iter(*(f"{{*}}{name}" for name in _OPERATORS))
        return {each.get("ID", "").strip(): each for each in gates if each.get("ID")}

    def _gate(self, element: XmlElement, inputs: tuple[Expression, ...]) -> Expression:
        operator, threshold = _OPERATORS[tag(element)], element.get("min", "0").strip()
        if operator is Operator.NOT and len(inputs) != 1:
            raise InputError("a <Not> must have one child", self._file.at(element))
        if operator is Operator.ATLEAST and not (
            threshold.isdecimal() and 0 < int(threshold) <= len(inputs)
        ):
            raise InputError(
                "an <AtLeast> needs a min from 1 to the number of its children",
                self._file.at(element),
            )
        if not inputs:
            if (name := text(element, "Name")) != CONSTANT:
                how = "always" if operator is Operator.AND else "never"
                self._log.add(
                    Code.WIDER_READING if operator is Operator.AND else Code.TAKEN_NEVER_TO_OCCUR,
                    f"an <{tag(element)}> with no children is taken {how} to occur",
                    name or element.get("ID", ""),
                    self._file.at(element),
                )
            return Constant(operator is Operator.AND)
        key = (operator, inputs, int(threshold) if operator is Operator.ATLEAST else 0)
        if key not in self._gates:
            name = self._gate_names.take(f"G{len(self._gates) + 1}")
            logic = Operation(*key) if len(inputs) > 1 or operator is Operator.NOT else inputs[0]
            self._top.gates.append(
                Gate(
                    name=name,
                    description=text(element, "Name"),
                    source=self._file.at(element),
                    logic=logic,
                )
            )
            self._gates[key] = Event(name)
        return self._gates[key]

    def _listed_cut_sets(self, tree: XmlElement) -> Expression:
        """The logic of a tree that is given only by its cut sets, here or in the file that has its ID."""
        file = self._file
        if child(tree, "AllCutSets") is None:
            identifier = tree.get("ID", "").strip()
            path = file.source.path.with_name(
                f"CutSets({identifier if identifier.isdecimal() else ''}).xml"
            )
            if not is_file(path):
                raise InputError(f"it has no gates, and there is no {path.name} with its cut sets")
            file = read_xml(path, self._log)
            self._document.sources.append(file.source)
            tree = next(children(file.root, "FaultTrees", "FaultTree"), file.root)
        if file.source.path.name.startswith("CutSets(") and file is self._file:
            self._log.add(
                Code.OTHER_HAZARDS_LEFT_OUT,
                "FaultTrees.xml beside this file has every hazard, where this has only one",
                text(tree, "Name"),
                file.at(tree),
            )
        cut_sets = [
            all_of(self._event(event, file) for event in children(cut_set, "Events", "Event"))
            for cut_set in children(tree, "AllCutSets", "CutSets", "CutSet")
        ]
        counts = [text(each) for each in children(tree, "CutSetsSummary", "CutSets")]
        if (counted := sum(int(each) for each in counts if each.isdecimal())) > len(cut_sets):
            raise InputError(
                f"it has no gates, and lists only {len(cut_sets):,} of its {counted:,} cut sets"
            )
        return any_of(cut_sets)

    def _event(self, element: XmlElement, file: XmlFile) -> Expression:
        identifier = element.get("ID", "").strip()
        if identifier not in self._events:
            raise InputError(f"the FMEA has no event with the ID '{identifier}'", file.at(element))
        return self._events[identifier]


def _path(component: str) -> tuple[str, ...]:
    parts = tuple(component.split("."))
    return parts if all(parts) else (component,)
