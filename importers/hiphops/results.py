"""Read HiP-HOPS results as ready-made fault trees, with the allocation stored beside them."""

from collections import Counter

from ...metamodel.asil import parse_asil
from ...metamodel.diagnostics import InputError, Remarks, located
from ...metamodel.document import Document
from ...metamodel.expressions import (
    Constant,
    Event,
    Expression,
    Operation,
    Operator,
    all_of,
    any_of,
)
from ...metamodel.safety import (
    Component,
    FailureMode,
    FixedProbability,
    Gate,
    Hazard,
    Implementation,
    SafetyModel,
)
from ..importer import Importer
from ..xml import MOST_NESTING, XmlElement, XmlFile, child, children, read_xml, tag, text
from .stored_allocation import read_stored_allocation

CONSTANT = "Constant"
"""The name of a gate that asilkit writes with no children on purpose."""

_OPERATORS = {
    "Or": Operator.OR,
    "And": Operator.AND,
    "Not": Operator.NOT,
    "NullOp": Operator.OR,
    "Xor": Operator.XOR,
    "AtLeast": Operator.ATLEAST,
}
_NEVER_OCCURRING = {"Circle", "InputDeviationNode", "OutputDeviationNode", "ExportedDeviationNode"}


class _Reader:
    def __init__(self, file: XmlFile) -> None:
        self._file = file
        name = file.root.get("model") or file.source.path.stem
        self._top = Implementation(name=name)
        self._systems: dict[tuple[str, ...], Implementation] = {(): self._top}
        model = SafetyModel(
            name=name,
            source=file.at(file.root),
            system=Component(name=name, implementations=[self._top]),
        )
        self._document = Document(model, sources=[file.source])
        self._remarks = Remarks()
        self._events: dict[str, Expression] = {}
        self._modes: dict[str, FailureMode] = {}
        self._gates: dict[tuple[Operator, tuple[Expression, ...], int], Event] = {}
        self._transfers: dict[str, Expression] = {}
        self._taken_names: set[str] = set()

    def read(self) -> Document:
        root, document = self._file.root, self._document
        for component in children(root, "FaultTrees", "FMEA", "Component"):
            for event in children(component, "Events", "*"):
                self._add_event(event, text(component, "Name"))
        self._taken_names = {mode.name for mode in self._top.failure_modes}
        for gate in children(root, "FaultTrees", "TransferGates", "*"):
            self._transfers[gate.get("ID", "").strip()] = self._tree_logic([gate])
        trees = list(children(root, "FaultTrees", "FaultTree"))
        if not trees:
            raise InputError("the results hold no <FaultTree>", self._file.at(root))
        uses = Counter(text(tree, "Name") for tree in trees)
        document.model.hazards = [
            self._hazard(tree, uses[text(tree, "Name")] > 1) for tree in trees
        ]
        read_stored_allocation(self._file, self._modes, document)
        document.native = {mode: identifier for identifier, mode in self._modes.items()}
        document.warnings += self._remarks.notices()
        return document

    def _add_event(self, element: XmlElement, component: str) -> None:
        file, identifier = self._file, element.get("ID", "").strip()
        full_name = file.required_text(element, "Name")
        if identifier in self._events:
            raise InputError(f"the event ID '{identifier}' is used twice", file.at(element))
        if tag(element) in _NEVER_OCCURRING:
            self._remark(f"a <{tag(element)}> is taken never to occur", full_name, element)
            self._events[identifier] = Constant(False)
            return
        if tag(element) != "BasicEvent":
            self._remark(f"a <{tag(element)}> is read as a basic event", full_name, element)
        path = _path(component) if component and full_name.startswith(f"{component}.") else ()
        mode = FailureMode(
            name=full_name.removeprefix(f"{component}.") if path else full_name,
            description=text(element, "Description"),
            source=file.at(element),
        )
        # Results give 0 for an event with no failure data.
        if probability := file.number(element, "Unavailability"):
            mode.unavailability = FixedProbability(probability=probability, source=mode.source)
        with located(mode.source):
            self._system(path).failure_modes.append(mode)
        self._modes[identifier], self._events[identifier] = mode, Event(mode.name, path)

    def _system(self, path: tuple[str, ...]) -> Implementation:
        if len(path) > MOST_NESTING:
            raise InputError(f"components nest deeper than the limit of {MOST_NESTING}")
        if path not in self._systems:
            self._systems[path] = Implementation(name="Implementation1")
            component = Component(name=path[-1], implementations=[self._systems[path]])
            self._system(path[:-1]).components.append(component)
        return self._systems[path]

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
                asil=parse_asil(text(tree, "SIL")) if text(tree, "SIL") else None,
                severity=self._file.number(tree, "Severity"),
                logic=self._tree_logic(tops) if tops else self._listed_cut_sets(tree),
            )

    def _tree_logic(self, tops: list[XmlElement]) -> Expression:
        """Make a gate of each gate element. One that is written out again is made only once."""
        operands: dict[XmlElement, Expression] = {}
        for element in (each for top in tops for each in reversed(_descendants(top))):
            identifier = element.get("ID", "").strip()
            if tag(element) == "Event":
                operands[element] = self._event(element, self._file)
            elif tag(element) == "Transfer" and identifier in self._transfers:
                operands[element] = self._transfers[identifier]
            elif tag(element) in _OPERATORS:
                inputs = tuple(operands[each] for each in children(element, "Children", "*"))
                operands[element] = self._gate(element, inputs)
            else:
                raise InputError(
                    f"the tree node <{tag(element)}> is not understood", self._file.at(element)
                )
        return any_of(operands[top] for top in tops)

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
                self._remark(
                    f"an <{tag(element)}> with no children is taken {how} to occur",
                    name or element.get("ID", ""),
                    element,
                )
            return Constant(operator is Operator.AND)
        key = (operator, inputs, int(threshold) if operator is Operator.ATLEAST else 0)
        if key not in self._gates:
            name = f"G{len(self._gates) + 1}"
            while name in self._taken_names:
                name += "_"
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
        """For a tree that is given only by its cut sets, here or in the file that has its ID."""
        file = self._file
        if child(tree, "AllCutSets") is None:
            identifier = tree.get("ID", "").strip()
            path = file.source.path.with_name(
                f"CutSets({identifier if identifier.isdecimal() else ''}).xml"
            )
            if not path.is_file():
                raise InputError(f"it has no gates, and there is no {path.name} with its cut sets")
            file = read_xml(path, self._document.warnings)
            self._document.sources.append(file.source)
            tree = next(children(file.root, "FaultTrees", "FaultTree"), file.root)
        if file.source.path.name.startswith("CutSets(") and file is self._file:
            self._remark(
                "FaultTrees.xml beside this file has every hazard, where this has only one",
                text(tree, "Name"),
                tree,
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

    def _remark(self, remark: str, name: str, element: XmlElement) -> None:
        self._remarks.add(remark, name, self._file.at(element))


def _path(component: str) -> tuple[str, ...]:
    parts = tuple(component.split("."))
    return parts if all(parts) else (component,)


def _descendants(top: XmlElement) -> list[XmlElement]:
    """The nodes of a tree, each before its children."""
    nodes = [top]
    for node in nodes:
        nodes += children(node, "Children", "*")
    return nodes


IMPORTER = Importer(
    recognises=lambda root: tag(root) == "HiP-HOPS_Results",
    read=lambda files, _: _Reader(files[0]).read(),
)
