"""Read Open-PSA fault trees. Their events and gates become those of the outermost component."""

import functools
import graphlib

from ...documents.document import Document
from ...documents.settings import Settings
from ...files.xml import XmlElement, XmlFile, child, parse_number, tag, text
from ...metamodel.codes import Code
from ...metamodel.diagnostics import InputError, Location, located
from ...metamodel.expressions import Constant, Event, Expression
from ...metamodel.literals import parse_literal
from ...metamodel.notices import NoticeLog
from ...metamodel.safety import (
    AsilAllocation,
    Component,
    FailureMode,
    Gate,
    Hazard,
    Implementation,
    Nature,
    SafetyModel,
)
from ..importer import Importer
from .failure_data import FailureData
from .formulas import read_formula, truth_value
from .vocabulary.attributes import EventAttributes, Key, own_values, remark_on_misplaced_levels
from .vocabulary.definitions import Definition, DefinitionKind, Definitions
from .vocabulary.origin import Origins


class _OpenPsaReader:
    def __init__(self, files: list[XmlFile], settings: Settings) -> None:
        self._files, self._settings = files, settings
        self._log = NoticeLog()
        self._definitions = Definitions(files, self._log)
        self._attributes = EventAttributes(files)
        self._failure_data = FailureData(self._definitions, self._log, settings.mission_time)
        self._origins = Origins(files)
        self._operands: dict[Definition, Event] = {}
        self._inputs: dict[Definition, list[Definition]] = {}

    def read(self) -> Document:
        definitions, first = self._definitions, self._files[0]
        gates = [self._gate(each) for each in definitions.of_kind(DefinitionKind.GATE)]
        gates += [
            self._house_event(each) for each in definitions.of_kind(DefinitionKind.HOUSE_EVENT)
        ]
        self._refuse_cycles()
        modes = [
            self._failure_mode(each) for each in definitions.of_kind(DefinitionKind.BASIC_EVENT)
        ]
        hazards = [
            self._hazard(gate)
            for gate in definitions.of_kind(DefinitionKind.GATE)
            if gate not in self._operands or Key.ASIL in self._attributes.of(gate)
        ]
        for file in self._files:
            remark_on_misplaced_levels(file, definitions.events, self._log)
        name = self._model_name()
        implementation = Implementation(name=name, failure_modes=modes, gates=gates)
        model = SafetyModel(
            name=name,
            description=text(first.root, "label"),
            source=first.at(first.root),
            mission_time=self._failure_data.mission_time,
            system=Component(name=name, implementations=[implementation]),
            hazards=hazards,
            asil_allocation=next(filter(None, map(_allocation_record, self._files)), None),
        )
        return Document(
            model,
            sources=[file.source for file in self._files],
            warnings=self._log.notices(),
            why_no_hazards=None if hazards else _no_gate(first),
            native=self._origins,
        )

    def _model_name(self) -> str:
        file = self._files[0]
        if given := own_values(file, file.root).get(Key.NAME):
            return given[0]
        named = (file.root, child(file.root, "define-fault-tree"))
        names = (each.get("name", "").strip() for each in named if each is not None)
        return next(filter(None, names), file.source.path.stem)

    def _gate(self, gate: Definition) -> Gate:
        if (formula := gate.body()) is None:
            raise InputError(f"{gate} has no formula", gate.location)
        self._inputs[gate] = []
        logic = read_formula(gate.file, formula, functools.partial(self._operand, gate))
        label = text(gate.element, "label")
        return Gate(name=gate.name, description=label, source=gate.location, logic=logic)

    def _operand(self, gate: Definition, reference: XmlElement) -> Expression:
        used = self._definitions.resolve(reference, gate)
        if used.kind is DefinitionKind.GATE:
            self._inputs[gate].append(used)
        if used not in self._operands:
            is_renamed = used.kind is DefinitionKind.BASIC_EVENT
            self._operands[used] = Event(self._name(used) if is_renamed else used.name)
        return self._operands[used]

    def _house_event(self, event: Definition) -> Gate:
        constant = event.body()
        if constant is None:
            self._log.add(
                Code.TAKEN_NEVER_TO_OCCUR,
                "a house event with no value is taken as false",
                event.name,
                event.location,
            )
        elif tag(constant) != "constant":
            raise InputError(f"{event} must be a <constant>", event.file.at(constant))
        return Gate(
            name=event.name,
            description=text(event.element, "label"),
            source=event.location,
            logic=Constant(constant is not None and truth_value(event.file, constant)),
        )

    def _refuse_cycles(self) -> None:
        try:
            graphlib.TopologicalSorter(self._inputs).prepare()
        except graphlib.CycleError as error:
            cycle: list[Definition] = error.args[1][::-1]
            names = [gate.name for gate in cycle]
            shown = names if len(names) <= 12 else [*names[:10], "...", names[-1]]
            raise InputError(
                f"{cycle[0]} is an input of itself: {' -> '.join(shown)}",
                cycle[0].location,
                hint="Open-PSA fault trees have no loops.",
            ) from None

    def _failure_mode(self, event: Definition) -> FailureMode:
        levels = self._attributes.levels(event)
        mode = FailureMode(
            name=self._name(event),
            description=text(event.element, "label"),
            source=event.location,
            required_asil=levels.get(Key.REQUIRED_ASIL),
            asil=levels.get(Key.ASIL),
            asil_origin=levels.get(Key.ASIL_ORIGIN),
            unavailability=self._failure_data.of(event),
            nature=self._nature(event),
        )
        self._origins.failure_modes[mode] = event
        return mode

    def _nature(self, event: Definition) -> Nature:
        name, location = self._attributes.of(event).get(Key.NATURE, ("random", None))
        with located(location, str(event)):
            return parse_literal(Nature, name)

    def _hazard(self, gate: Definition) -> Hazard:
        levels = self._attributes.levels(gate)
        hazard = Hazard(
            name=self._name(gate),
            description=text(gate.element, "label"),
            source=gate.location,
            asil=levels.get(Key.ASIL),
            logic=Event(gate.name),
        )
        assumed = levels.get(Key.ASSUMED_ASIL)
        if hazard.asil is None and self._settings.asil is None and assumed is not None:
            hazard.asil = assumed
        self._origins.hazards[hazard] = gate
        return hazard

    def _name(self, event: Definition) -> str:
        given = self._attributes.of(event).get(Key.NAME)
        return given[0] if given and given[0] else event.name


def _no_gate(file: XmlFile) -> InputError:
    return InputError(
        "the model has no gate, so there is nothing to analyse",
        Location(file.name),
        hint="If another file has the fault trees, give that file too.",
    )


def _allocation_record(file: XmlFile) -> AsilAllocation | None:
    values = own_values(file, file.root)
    if Key.SOLVER not in values:
        return None
    texts = {key: value for key, (value, _) in values.items()}
    cost, location = values.get(Key.COST, ("", None))
    return AsilAllocation(
        source=values[Key.SOLVER][1],
        solver=texts[Key.SOLVER],
        proven_optimal=texts.get(Key.PROVEN_OPTIMAL, "").lower() == "true",
        cost=parse_number(cost, Key.COST, location) if cost else None,
        cost_table=texts.get(Key.COST_TABLE, ""),
        per_component=texts.get(Key.PER_COMPONENT, "").lower() == "true",
        rules=texts.get(Key.RULES, ""),
        digest=texts.get(Key.DIGEST, ""),
    )


IMPORTER = Importer(
    recognises=lambda root: tag(root) == "opsa-mef",
    read=lambda files, settings: _OpenPsaReader(files, settings).read(),
    reads_several_files=True,
)
