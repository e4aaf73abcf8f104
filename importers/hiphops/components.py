"""The components of a HiP-HOPS model, with their failure data and subsystems."""

from ...files.xml import MOST_NESTING, XmlElement, XmlFile, child, children, tag, text
from ...metamodel.codes import Code
from ...metamodel.diagnostics import InputError, located, suggestion
from ...metamodel.expressions import Constant
from ...metamodel.notices import NoticeLog
from ...metamodel.safety import (
    Component,
    Direction,
    FailureMode,
    Gate,
    Implementation,
    OutputDeviation,
    Port,
    Refinement,
)
from .common_causes import Placeholder, actual_causes, link_common_causes
from .formulas import KNOWN_FORMULAS, read_formula
from .lines import read_lines
from .logic import LogicReader
from .operands import Names
from .vocabulary import BLOCK_TYPES, PORT_TYPES

_DIRECTIONS = {name.lower(): direction for direction, name in PORT_TYPES.items()}
_REFINEMENTS = {name.lower(): each for each, name in BLOCK_TYPES.items()} | {"": Refinement.BOTH}


class ComponentReader:
    """Reads perspectives, and notes what can be settled only once all of them are read."""

    def __init__(self, file: XmlFile, log: NoticeLog) -> None:
        self._file, self._log = file, log
        self._names = Names()
        self._perspective = ""
        self._by_path: dict[str, Component] = {}
        self._allocations: list[tuple[Component, XmlElement]] = []
        self.logic = LogicReader(file, self._names, log)
        self.failure_modes: list[tuple[str, FailureMode]] = []
        """All failure modes read, with their dotted paths, which alternative implementations may share."""
        self.placeholders: list[Placeholder] = []
        self.system_outputs: dict[OutputDeviation, float | None] = {}
        """The output deviations that are marked as system outports, each with its severity."""

    def perspective(self, element: XmlElement) -> Component:
        self._perspective = name = perspective_name(element)
        implementation = Implementation(name=name)
        system = Component(
            name=name, source=self._file.at(element), implementations=[implementation]
        )
        self._read_subsystem(element, system, implementation, ())
        causes = [self._failure_mode(each, ()) for each in actual_causes(element)]
        placeholders = [each for each in self.placeholders if each.perspective == name]
        link_common_causes(self._file, system, causes, placeholders, self._log)
        return system

    def allocate(self, only_perspective: str) -> None:
        """Give each component the hosts that it names."""
        for component, element in self._allocations:
            name = text(element)
            host = self._by_path.get(name) or self._by_path.get(f"{only_perspective}::{name}")
            if host is None:
                raise InputError(
                    f"component '{component.name}' is allocated to '{name}', which does not exist",
                    self._file.at(element),
                    hint=suggestion(name, self._by_path),
                )
            component.allocated_to.append(host)

    def _read_subsystem(
        self,
        element: XmlElement,
        component: Component,
        implementation: Implementation,
        path: tuple[str, ...],
    ) -> None:
        if len(path) > MOST_NESTING:
            raise InputError(
                f"components nest deeper than the limit of {MOST_NESTING}", self._file.at(element)
            )
        for system in children(element, "System"):
            implementation.components = [
                self._component(each, path) for each in children(system, "Components", "Component")
            ]
            read_lines(self._file, system, component, implementation, self._names, self._log)

    def _component(self, element: XmlElement, parent_path: tuple[str, ...]) -> Component:
        file = self._file
        component = Component(
            name=file.required_text(element, "Name"),
            description=text(element, "Description"),
            source=file.at(element),
            mission_time=risk_time(file, element),
            included_in_optimisation=file.flag(element, "IncludeInOptimisation"),
            ports=[self._port(each) for each in children(element, "Ports", "Port")],
        )
        path = (*parent_path, component.name)
        self._by_path.setdefault(f"{self._perspective}::{'.'.join(path)}", component)
        self._allocations += [
            (component, each) for each in children(element, "Allocations", "Current") if text(each)
        ]
        current = list(children(element, "Implementations", "Current"))
        alternatives = list(children(element, "Implementations", "Alternatives", "Alternative"))
        if alternatives and not current:
            raise InputError(
                f"component '{component.name}' has alternatives but no <Current> implementation",
                file.at(element),
            )
        component.implementations = [
            self._implementation(each, component, path) for each in (*current, *alternatives)
        ] or [Implementation(name="Implementation1")]
        return component

    def _port(self, element: XmlElement) -> Port:
        return Port(
            name=self._file.required_text(element, "Name"),
            source=self._file.at(element),
            direction=_DIRECTIONS.get(text(element, "Type").lower(), Direction.INOUT),
        )

    def _implementation(
        self, element: XmlElement, component: Component, path: tuple[str, ...]
    ) -> Implementation:
        file = self._file
        block_type = text(element, "HBlockType")
        if block_type.lower() not in _REFINEMENTS:
            raise InputError(
                f"<HBlockType> is '{block_type}', but must be NotRefined, Refined or Both",
                file.at(element),
            )
        implementation = Implementation(
            name=text(element, "Name") or "Implementation1",
            description=text(element, "Description"),
            source=file.at(element),
            cost=file.number(element, "Cost") or 0.0,
            weight=file.number(element, "Weight") or 0.0,
            excluded_from_optimisation=file.flag(element, "ExcludeFromOptimisation"),
            refinement=_REFINEMENTS[block_type.lower()],
        )
        if (data := child(element, "FailureData")) is None:
            self._read_subsystem(element, component, implementation, path)
            return implementation

        implementation.failure_modes = [
            self._failure_mode(each, path) for each in children(data, "BasicEvents", "BasicEvent")
        ]
        common_causes = list(children(data, "PotentialCCFs", "PotentialCCF"))
        exported = list(children(data, "ExportedPropagations", "ExportedPropagation"))
        gates = {each: self._gate(each) for each in (*common_causes, *exported)}
        implementation.gates = list(gates.values())
        self._read_subsystem(element, component, implementation, path)
        self.placeholders += (
            Placeholder(self._perspective, path, each, gates[each]) for each in common_causes
        )
        for each in exported:
            logic, _ = self.logic.read(each, component, implementation)
            gates[each].logic = logic or Constant(False)
            if logic is None:
                lead = "an exported propagation with no logic is taken never to occur"
                name = ".".join((*path, gates[each].name))
                self._log.add(Code.TAKEN_NEVER_TO_OCCUR, lead, name, file.at(each))
        implementation.output_deviations = [
            self._output_deviation(each, component, implementation)
            for each in children(data, "OutputDeviations", "OutputDeviation")
        ]
        return implementation

    def _gate(self, element: XmlElement) -> Gate:
        return Gate(
            name=self._file.required_text(element, "Name"),
            source=self._file.at(element),
            logic=Constant(False),
        )

    def _failure_mode(self, element: XmlElement, path: tuple[str, ...]) -> FailureMode:
        mode = FailureMode(
            name=self._file.required_text(element, "Name"),
            description=text(element, "Description"),
            source=self._file.at(element),
        )
        name = ".".join((*path, mode.name))
        formulas = list(children(element, "UnavailabilityFormula", "*"))
        if len(formulas) > 1:
            raise InputError(f"basic event '{mode.name}' has more than one formula", mode.source)
        for formula in formulas:
            mode.unavailability = read_formula(self._file, formula)
            if tag(formula) not in KNOWN_FORMULAS:
                self._log.add(
                    Code.FAILURE_DATA_ASSUMED,
                    f"the unavailability formula <{tag(formula)}> has no known definition, so the probability is unknown",
                    name,
                    self._file.at(formula),
                )
        self.failure_modes.append((name, mode))
        return mode

    def _output_deviation(
        self, element: XmlElement, component: Component, implementation: Implementation
    ) -> OutputDeviation:
        name = self._file.required_text(element, "Name")
        try:
            failure_class, port = self._names.output(name, component, implementation)
        except InputError:
            with located(
                self._file.at(element), f"output deviation '{name}' of '{component.name}'"
            ):
                raise
        logic, location = self.logic.read(element, component, implementation)
        result = OutputDeviation(
            failure_class=failure_class,
            port=port,
            description=text(element, "Description"),
            source=location,
            logic=logic,
        )
        if port.direction is Direction.IN:
            self._log.add(
                Code.ELEMENT_IGNORED,
                "an output deviation at an input port is not part of what arrives there",
                f"{name} of {component.name}",
                self._file.at(element),
            )
        if self._file.flag(element, "SystemOutport"):
            self.system_outputs[result] = self._file.number(element, "Severity")
        return result


def perspective_name(element: XmlElement) -> str:
    return text(element, "Name") or "Default"


def risk_time(file: XmlFile, owner: XmlElement) -> float | None:
    time = file.number(owner, "RiskTime")
    if time is not None and time < 0:
        raise InputError(f"<RiskTime> is {time:g}, but must be zero or more", file.at(owner))
    return time or None
