"""Read Open-PSA fault trees. Their events and gates become those of the outermost component."""

import functools
import graphlib

from ...documents.document import Document
from ...documents.settings import Settings
from ...files.xml import XmlElement, XmlFile, child, parse_number, tag, text
from ...metamodel.codes import Code
from ...metamodel.concept import highest
from ...metamodel.diagnostics import InputError, Location, located
from ...metamodel.expressions import Constant, Event, Expression, all_of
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
from ...reliability.units import read_share
from .common_causes import read_group
from .failure_data import FailureData
from .formulas import read_formula, truth_value
from .includes import Includes
from .substitutions import read_substitution
from .vocabulary.attributes import EventAttributes, Key, own_values, remark_on_misplaced_levels
from .vocabulary.definitions import Definition, DefinitionKind, Definitions
from .vocabulary.origin import Origins


class OpenPsaReader:
    def __init__(self, files: list[XmlFile], settings: Settings) -> None:
        self._settings, self._log = settings, NoticeLog()
        self._includes = Includes(files, self._log)
        self._definitions = Definitions(files, self._log, self._includes.follow)
        self._files = self._includes.files
        self._attributes = EventAttributes(self._files)
        self._failure_data = FailureData(self._definitions, self._log, settings.mission_time)
        self._origins = Origins(self._files)
        self._operands: dict[Definition, Event] = {}
        self._inputs: dict[Definition, list[Definition]] = {}

    def read(self) -> Document:
        definitions, first = self._definitions, self._files[0]
        gates = [self._gate(each) for each in definitions.of_kind(DefinitionKind.GATE)]
        gates += [
            self._house_event(each) for each in definitions.of_kind(DefinitionKind.HOUSE_EVENT)
        ]
        self._refuse_cycles()
        constraints = [
            read_substitution(each, functools.partial(self._basic_event, each))
            for each in definitions.substitutions
        ]
        modes = {
            each: self._failure_mode(each)
            for each in definitions.of_kind(DefinitionKind.BASIC_EVENT)
        }
        groups = [
            read_group(
                group,
                self._group_name(group),
                [modes[each] for each in members],
                self._failure_data,
            )
            for group, members in definitions.groups.items()
        ]
        hazards = [
            self._hazard(gate, constraints)
            for gate in definitions.of_kind(DefinitionKind.GATE)
            if gate not in self._operands or Key.ASIL in self._attributes.of(gate)
        ]
        for file in self._files:
            remark_on_misplaced_levels(file, definitions.events, self._log)
        name = self._model_name()
        implementation = Implementation(name=name, failure_modes=list(modes.values()), gates=gates)
        model = SafetyModel(
            name=name,
            description=text(first.root, "label"),
            source=first.at(first.root),
            mission_time=self._failure_data.mission_time,
            system=Component(name=name, implementations=[implementation]),
            hazards=hazards,
            common_cause_groups=groups,
            asil_allocation=next(filter(None, map(_allocation_record, self._files)), None),
        )
        return Document(
            model,
            sources=[file.source for file in self._files],
            warnings=self._log.notices(),
            why_no_hazards=None if hazards else _no_gate(first, definitions),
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

    def _basic_event(self, substitution: Definition, reference: XmlElement) -> Expression:
        used = self._definitions.resolve(reference, substitution)
        if used.kind is not DefinitionKind.BASIC_EVENT:
            raise InputError(
                f"{substitution} uses the {used}, but can use only basic events",
                substitution.file.at(reference),
            )
        return Event(self._name(used))

    def _house_event(self, event: Definition) -> Gate:
        constant = event.body()
        if constant is None:
            self._log.add(
                Code.TAKEN_NEVER_TO_OCCUR,
                "a house event with no value is taken as false",
                event.name,
                event.location,
            )
        elif tag(constant) not in ("constant", "true", "false"):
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
        levels, name, body = self._attributes.levels(event), self._name(event), event.body()
        label, _ = self._attributes.of(event).get(Key.LABEL, ("", None))
        mode = FailureMode(
            name=name,
            description=text(event.element, "label") or label,
            source=event.location,
            required_asil=levels.get(Key.REQUIRED_ASIL),
            asil=levels.get(Key.ASIL),
            asil_origin=levels.get(Key.ASIL_ORIGIN),
            unavailability=None if body is None else self._failure_data.of(body, event, name),
            nature=self._nature(event),
            coverage=self._coverage(event),
            is_assumed=event.is_undefined or Key.UNDEFINED in self._attributes.of(event),
        )
        self._origins.failure_modes[mode] = event
        return mode

    def _nature(self, event: Definition) -> Nature:
        name, location = self._attributes.of(event).get(Key.NATURE, ("random", None))
        with located(location, str(event)):
            return parse_literal(Nature, name)

    def _coverage(self, event: Definition) -> float | None:
        share, location = self._attributes.of(event).get(Key.COVERAGE, ("", None))
        with located(location, str(event)):
            return read_share(share) if share else None

    def _hazard(self, gate: Definition, constraints: list[Expression]) -> Hazard:
        levels = self._attributes.levels(gate)
        hazard = Hazard(
            name=self._name(gate),
            description=text(gate.element, "label"),
            source=gate.location,
            asil=highest(levels.get(Key.ASIL), levels.get(Key.ASIL_ORIGIN)),
            logic=all_of([Event(gate.name), *constraints]),
        )
        assumed = levels.get(Key.ASSUMED_ASIL)
        if hazard.asil is None and self._settings.asil is None and assumed is not None:
            hazard.asil = assumed
        self._origins.hazards[hazard] = gate
        return hazard

    def _name(self, event: Definition) -> str:
        given = self._attributes.of(event).get(Key.NAME)
        return given[0] if given and given[0] else event.name

    def _group_name(self, group: Definition) -> str:
        given, _ = own_values(group.file, group.element).get(Key.NAME, ("", None))
        return given or group.name


def _no_gate(file: XmlFile, definitions: Definitions) -> InputError:
    if "event trees" in definitions.ignored:
        return InputError(
            "the model has only event trees, and asilkit analyses fault trees",
            Location(file.name),
            hint="Write a sequence as a gate: the AND of the failures along its path.",
        )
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
