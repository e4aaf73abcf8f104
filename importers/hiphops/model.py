"""Read a HiP-HOPS input model, in any of its dialects."""

from collections.abc import Iterator

from ...documents.document import Document
from ...files.xml import XmlElement, XmlFile, children, text
from ...metamodel.asil import parse_hazard_asil
from ...metamodel.codes import Code
from ...metamodel.diagnostics import InputError, located
from ...metamodel.expressions import Constant, Deviation
from ...metamodel.instances import Architecture
from ...metamodel.notices import NoticeLog
from ...metamodel.safety import (
    Component,
    ConstantRate,
    Hazard,
    Implementation,
    SafetyModel,
)
from .components import ComponentReader, perspective_name, risk_time
from .known_elements import note_unknown_elements
from .outermost import unwrap_outermost


class ModelReader:
    def __init__(self, file: XmlFile) -> None:
        self._file = file
        self._log = NoticeLog()
        note_unknown_elements(file, self._log)
        self._perspectives = list(children(file.root, "Perspectives", "Perspective"))
        if not self._perspectives:
            raise InputError(
                "the model has no <Perspective>, so it has no components", file.at(file.root)
            )
        self._components = ComponentReader(file, self._log)

    def read(self) -> Document:
        file, root = self._file, self._file.root
        name = text(root, "Name") or file.source.path.stem
        model = SafetyModel(
            name=name,
            description=text(root, "Description"),
            source=file.at(root),
            mission_time=risk_time(file, root),
            system=self._system(name),
        )
        self._components.allocate(self._only_perspective)
        self._settle_rates_of_zero()
        hazards = [self._hazard(each, model.system) for each in children(root, "Hazards", "Hazard")]
        model.hazards = hazards or list(self._top_events(model))
        unwrap_outermost(file, model)
        return Document(model, sources=[file.source], warnings=self._log.notices())

    @property
    def _only_perspective(self) -> str:
        """The name of the only perspective, which paths may leave out. Empty if there are several."""
        return perspective_name(self._perspectives[0]) if len(self._perspectives) == 1 else ""

    def _system(self, name: str) -> Component:
        """The outermost component. Where there are several perspectives, each is a part of it."""
        systems = list(map(self._components.perspective, self._perspectives))
        if len(systems) > 1:
            whole = Implementation(name=name, components=systems)
            return Component(name=name, implementations=[whole])
        systems[0].name = name
        return systems[0]

    def _hazard(self, element: XmlElement, system: Component) -> Hazard:
        name, level = self._file.required_text(element, "Name"), text(element, "SafetyRequirement")
        logic, location = self._components.logic.read(
            element, system, system.implementations[0], self._only_perspective
        )
        with located(self._file.at(element), f"hazard '{name}'"):
            return Hazard(
                name=name,
                description=text(element, "Description"),
                source=location,
                asil=parse_hazard_asil(level) if level else None,
                severity=self._file.number(element, "Severity"),
                logic=logic or Constant(False),
            )

    def _top_events(self, model: SafetyModel) -> Iterator[Hazard]:
        """Hazards for a model with none: the deviations at system outports, as in older HiP-HOPS."""
        severities = self._components.system_outputs
        for instance in Architecture(model).instances.values():
            for deviation in filter(
                severities.__contains__, instance.implementation.output_deviations
            ):
                failure_class, port = deviation.failure_class, deviation.port.name
                name = f"{failure_class}-{instance.name}.{port}"
                self._log.add(
                    Code.TOP_EVENTS_ASSUMED,
                    "the model has no hazards, so its system outports are the top events",
                    name,
                    model.source,
                )
                yield Hazard(
                    name=name,
                    source=deviation.source,
                    severity=severities[deviation],
                    logic=Deviation(failure_class, port, instance.path),
                )

    def _settle_rates_of_zero(self) -> None:
        """Treat failure rates of 0 as missing if the model has no other data, and else warn of them.

        HiP-HOPS writes a rate of 0 where none was entered.
        """
        given = [
            (name, mode) for name, mode in self._components.failure_modes if mode.unavailability
        ]
        zeros = [
            (name, mode)
            for name, mode in given
            if isinstance(data := mode.unavailability, ConstantRate) and not data.failure_rate
        ]
        for name, mode in zeros:
            if len(zeros) == len(given):
                mode.unavailability = None
            else:
                self._log.add(
                    Code.FAILURE_DATA_ASSUMED,
                    "a failure rate of 0 adds nothing to a probability, though it may only mean that none was entered",
                    name,
                    mode.source,
                )
