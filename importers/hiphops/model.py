"""Read a HiP-HOPS input model, in any of its dialects."""

from collections import defaultdict
from collections.abc import Iterator

from ...metamodel.asil import parse_asil
from ...metamodel.diagnostics import InputError, Location, Notice, abridged, located, suggestion
from ...metamodel.document import Document
from ...metamodel.expression_syntax import format_expression
from ...metamodel.expressions import Constant, Deviation, Expression, any_of
from ...metamodel.instances import Architecture
from ...metamodel.safety import (
    Component,
    ConstantRate,
    Direction,
    FailureMode,
    Gate,
    Hazard,
    Implementation,
    OutputDeviation,
    Port,
    Refinement,
    SafetyModel,
)
from ..importer import Importer
from ..xml import MOST_NESTING, XmlElement, XmlFile, child, children, tag, text
from .formulas import KNOWN_FORMULAS, read_formula
from .lines import read_lines
from .operands import Names
from .outermost import unwrap_outermost
from .vocabulary import unknown_elements

_DIRECTIONS = {"inport": Direction.IN, "outport": Direction.OUT}
_REFINEMENTS = {
    "notrefined": Refinement.OWN_LOGIC,
    "refined": Refinement.SUBSYSTEM,
    "both": Refinement.BOTH,
    "": Refinement.BOTH,
}


class _Reader:
    def __init__(self, file: XmlFile) -> None:
        self._file = file
        self._names = Names()
        self._remarks: dict[str, list[tuple[str, Location]]] = defaultdict(list)
        self._failure_modes: list[FailureMode] = []
        self._system_outputs: dict[OutputDeviation, float | None] = {}
        self._components: dict[str, Component] = {}
        self._allocations: list[tuple[Component, XmlElement]] = []
        self._perspective = ""
        self._only_perspective = ""

    def read(self) -> Document:
        file, root = self._file, self._file.root
        warnings = list(unknown_elements(file))
        name = text(root, "Name") or file.source.path.stem
        model = SafetyModel(
            name=name,
            description=text(root, "Description"),
            source=file.at(root),
            mission_time=self._risk_time(root),
            system=self._system(name),
        )
        self._allocate_components()
        self._forget_placeholder_rates()
        model.hazards = [
            self._hazard(each, model.system) for each in children(root, "Hazards", "Hazard")
        ]
        if not model.hazards:
            model.hazards = list(self._top_events(model))
        unwrap_outermost(file, model)
        warnings += [
            Notice(f"{remark}: {abridged([name for name, _ in places])}", places[0][1])
            for remark, places in self._remarks.items()
        ]
        return Document(model, sources=[file.source], warnings=warnings)

    def _system(self, name: str) -> Component:
        """The outermost component. Where there are several perspectives, each is a part of it."""
        perspectives = list(children(self._file.root, "Perspectives", "Perspective"))
        if not perspectives:
            raise InputError(
                "the model has no <Perspective>, so it has no components",
                self._file.at(self._file.root),
            )
        systems = []
        for element in perspectives:
            self._perspective = text(element, "Name") or "Default"
            implementation = Implementation(name=self._perspective)
            system = Component(
                name=self._perspective,
                source=self._file.at(element),
                implementations=[implementation],
            )
            self._read_subsystem(element, system, implementation, ())
            systems.append(system)
        if len(systems) > 1:
            return Component(
                name=name, implementations=[Implementation(name=name, components=systems)]
            )
        self._only_perspective, systems[0].name = self._perspective, name
        return systems[0]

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
            read_lines(self._file, system, component, implementation, self._names, self._remark)

    def _component(self, element: XmlElement, parent_path: tuple[str, ...]) -> Component:
        file = self._file
        component = Component(
            name=file.required_text(element, "Name"),
            description=text(element, "Description"),
            source=file.at(element),
            mission_time=self._risk_time(element),
            included_in_optimisation=file.flag(element, "IncludeInOptimisation"),
            ports=[self._port(each) for each in children(element, "Ports", "Port")],
        )
        path = (*parent_path, component.name)
        self._components.setdefault(f"{self._perspective}::{'.'.join(path)}", component)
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
        for each in common_causes:
            self._remark(
                "the link from a <PotentialCCF> to its common cause is not understood, so it is taken never to occur",
                ".".join((*path, gates[each].name)),
                each,
            )
        for each in exported:
            gates[each].logic = self._logic(
                each, _logic_elements(each), component, implementation
            ) or Constant(False)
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
        formula, *others = [*children(element, "UnavailabilityFormula", "*"), None]
        if len(others) > 1:
            raise InputError(f"basic event '{mode.name}' has more than one formula", mode.source)
        if formula is not None:
            mode.unavailability = read_formula(self._file, formula)
            if tag(formula) not in KNOWN_FORMULAS:
                self._remark(
                    f"the unavailability formula <{tag(formula)}> has no known definition, so the probability is unknown",
                    ".".join((*path, mode.name)),
                    formula,
                )
        self._failure_modes.append(mode)
        return mode

    def _output_deviation(
        self, element: XmlElement, component: Component, implementation: Implementation
    ) -> OutputDeviation:
        name = self._file.required_text(element, "Name")
        ports = {port.name: port for port in component.ports}
        with located(self._file.at(element), f"output deviation '{name}' of '{component.name}'"):
            deviation = self._names.operand(name, component, implementation)
            if not isinstance(deviation, Deviation):
                raise InputError("the name must be a failure class and a port, as in Omission-Out1")
            if deviation.path or deviation.port not in ports:
                port = ".".join((*deviation.path, deviation.port))
                raise InputError(
                    f"the component has no port '{port}'", hint=suggestion(port, ports)
                )
        places = _logic_elements(element)
        result = OutputDeviation(
            failure_class=deviation.failure_class,
            port=ports[deviation.port],
            description=text(element, "Description"),
            source=self._file.at(places[0] if places else element),
            logic=self._logic(element, places, component, implementation),
        )
        if self._file.flag(element, "SystemOutport"):
            self._system_outputs[result] = self._file.number(element, "Severity")
        return result

    def _hazard(self, element: XmlElement, system: Component) -> Hazard:
        name, level = self._file.required_text(element, "Name"), text(element, "SafetyRequirement")
        places = _logic_elements(element)
        with located(self._file.at(element), f"hazard '{name}'"):
            return Hazard(
                name=name,
                description=text(element, "Description"),
                source=self._file.at(places[0] if places else element),
                asil=parse_asil(level) if level else None,
                severity=self._file.number(element, "Severity"),
                logic=self._logic(element, places, system, system.implementations[0])
                or Constant(False),
            )

    def _top_events(self, model: SafetyModel) -> Iterator[Hazard]:
        """Before it had hazards, HiP-HOPS took the deviations at system outports."""
        for instance in Architecture(model).instances.values():
            for deviation in instance.implementation.output_deviations:
                if deviation in self._system_outputs:
                    name = f"{deviation.failure_class}-{instance.name}.{deviation.port.name}"
                    self._remark(
                        "the model has no hazards, so its system outports are the top events",
                        name,
                        self._file.root,
                    )
                    yield Hazard(
                        name=name,
                        source=deviation.source,
                        severity=self._system_outputs[deviation],
                        logic=Deviation(
                            deviation.failure_class, deviation.port.name, instance.path
                        ),
                    )

    def _logic(
        self,
        element: XmlElement,
        places: list[XmlElement],
        component: Component,
        implementation: Implementation,
    ) -> Expression | None:
        """The OR of the causes. Some dialects keep a copy beside them, which should agree."""
        parsed = {}
        for each in places:
            try:
                parsed[each] = self._names.logic(
                    text(each), component, implementation, self._only_perspective
                )
            except InputError:
                with located(self._file.at(each), f"logic of '{text(element, 'Name')}'"):
                    raise
        if len(parsed) < 2:
            return next(iter(parsed.values()), None)
        causes: dict[str, Expression] = {}
        copies: dict[str, Expression] = {}
        for each, logic in parsed.items():
            (causes if tag(each) == "FailureLogic" else copies)[format_expression(logic)] = logic
        if causes and copies.keys() - {*causes, format_expression(any_of(causes.values()))}:
            self._remark(
                "the logic differs from its <Causes>, so either is taken as a cause",
                text(element, "Name"),
                element,
            )
            causes |= copies
        return any_of((causes or copies).values())

    def _risk_time(self, element: XmlElement) -> float | None:
        time = self._file.number(element, "RiskTime")
        if time is not None and time < 0:
            raise InputError(
                f"<RiskTime> is {time:g}, but must be zero or more", self._file.at(element)
            )
        return time or None

    def _allocate_components(self) -> None:
        for component, element in self._allocations:
            name = text(element)
            host = self._components.get(name) or self._components.get(
                f"{self._only_perspective}::{name}"
            )
            if host is None:
                raise InputError(
                    f"component '{component.name}' is allocated to '{name}', which does not exist",
                    self._file.at(element),
                    hint=suggestion(name, self._components),
                )
            component.allocated_to.append(host)

    def _forget_placeholder_rates(self) -> None:
        """HiP-HOPS writes a rate of 0 where none was entered. With no other data, that is all it means."""
        given = [mode.unavailability for mode in self._failure_modes if mode.unavailability]
        if all(isinstance(data, ConstantRate) and not data.failure_rate for data in given):
            for mode in self._failure_modes:
                mode.unavailability = None

    def _remark(self, remark: str, name: str, element: XmlElement) -> None:
        self._remarks[remark].append((name, self._file.at(element)))


def _logic_elements(owner: XmlElement) -> list[XmlElement]:
    found: dict[str, list[XmlElement]] = {"Causes": [], "FailureExpression": [], "Logic": []}
    for each in owner:
        if (name := tag(each)) in found:
            found[name] += children(each, "Cause", "FailureLogic") if name == "Causes" else [each]
    return [each for elements in found.values() for each in elements if text(each)]


IMPORTER = Importer(
    recognises=lambda root: (
        tag(root) == "Model" and not root.tag.startswith("{http://www.eclipse.org/uml2")
    ),
    read=lambda files, _: _Reader(files[0]).read(),
)
