"""Write any model as Open-PSA fault trees, or add the allocation to the file that it came from."""

import re
import unicodedata
from collections.abc import Iterator

from ...analysis.synthesis.common_causes import ActiveGroup
from ...analysis.trees.fault_graph import ALWAYS
from ...files.xml_tags import Tag
from ...importers.open_psa.vocabulary.attributes import Key
from ...importers.open_psa.vocabulary.distributions import COMMON_CAUSE_MODELS, DISTRIBUTIONS
from ...metamodel.codes import Code
from ...metamodel.ecore import values_of
from ...metamodel.expressions import Operator
from ...metamodel.features import LEVELS, feature_keys
from ...metamodel.instances import is_undefined
from ...metamodel.literals import spelling
from ...metamodel.naming import UniqueNames
from ...metamodel.safety import (
    AsilAllocation,
    CommonCauseModel,
    DormantFailure,
    FailureMode,
    Hazard,
    Nature,
)
from ...reliability.common_causes import first_level
from ...reliability.unavailability import mission_time_of, probability
from ..common_causes import with_undecomposed_members
from ..exporter import Export, Exporter
from ..holdings import FAILURE_LOGIC, FIXED_PROBABILITIES
from .write_back import Texts, attributes_tag, of_allocation, of_failure_mode, write_back

_IDENTIFIER = re.compile(r"[A-Za-z_]\w*(-\w+)*", re.ASCII)
_MISSION_TIME = "mission-time"


class _TreeWriter:
    """Writes the synthesised trees, with no formula inside another, as SCRAM's schema asks."""

    def __init__(self, export: Export) -> None:
        self._export, self._document = export, export.document
        self._architecture, self._trees = export.architecture, export.trees
        events = list(self._architecture.basic_events)
        self._free = UniqueNames(separator="-")
        identifiers = self._identifiers(
            [*events, *(each.name for each in self._document.model.hazards)]
        )
        self._names, self._hazard_names = (
            dict(enumerate(identifiers[: len(events)])),
            identifiers[len(events) :],
        )
        self._definitions: list[Tag] = []
        self._of_members: dict[str, Texts] = {}
        """The attributes of the events that a common cause group defines, by identifier."""
        self._uses_mission_time = False
        self._mission_time = self._document.model.mission_time
        if self._mission_time is None:
            self._mission_time = self._document.settings.mission_time

    def model(self) -> Tag:
        model, trees = self._document.model, self._trees
        self._export.log.repeat(trees.notices)
        gates = trees.graph.gates_below(trees.tops)
        for gate in gates:
            self._names[gate] = self._free.take(_legal(trees.labels.get(gate, "Gate")))
        for hazard, name, top in zip(model.hazards, self._hazard_names, trees.tops, strict=True):
            self._top_gate(hazard, name, top)
        for gate in reversed(gates):
            self._define_gate(self._names[gate], self._formula(gate))

        record, name = model.asil_allocation, _legal(model.name)
        if record and record.per_component:
            self._export.warn(
                "Open-PSA trees have no components, so the levels are written as those of single failure modes",
                Code.WRITTEN_DIFFERENTLY,
            )
            record = AsilAllocation(solver=record.solver, rules=record.rules, digest=record.digest)
        groups = [self._group(each) for each in trees.common_causes.groups]
        own = _renamed(model.name, name) | of_allocation(record)
        content = [
            *_decorations(model.description, own, self._of_members),
            Tag("define-fault-tree", self._definitions, {"name": name}),
            *groups,
            Tag("model-data", self._model_data()),
        ]
        return Tag("opsa-mef", content, {"name": name})

    def _identifiers(self, names: list[str]) -> list[str]:
        """A legal, distinct identifier for each name. Names that are already legal stay as they are."""
        order = sorted(range(len(names)), key=lambda index: _legal(names[index]) != names[index])
        taken = self._free.take_all([_legal(names[index]) for index in order])
        return [identifier for _, identifier in sorted(zip(order, taken, strict=True))]

    def _top_gate(self, hazard: Hazard, name: str, top: int) -> None:
        texts = _renamed(hazard.name, name)
        if hazard.asil is not None:
            texts[Key.ASIL] = str(hazard.asil)
        elif self._document.settings.asil is not None:
            texts[Key.ASSUMED_ASIL] = str(self._document.settings.asil)
        if top >= 0:
            cause = self._reference(top)
        else:
            named = {"name": self._free.take("Always" if top == ALWAYS else "Never")}
            value = Tag("constant", attributes={"value": str(top == ALWAYS).lower()})
            self._definitions.append(Tag("define-house-event", [value], named))
            cause = Tag("house-event", attributes=named)
        content = [*_decorations(hazard.description, texts), cause]
        self._definitions.append(Tag("define-gate", content, {"name": name}))

    def _formula(self, gate: int) -> Tag:
        operator, operands, threshold = self._trees.graph.gates[gate]
        arguments, seen = [], set()
        for operand in operands:
            # A vote can count an input twice, but a formula may name it only once.
            reference = self._reference(operand)
            arguments.append(self._extra_gate(reference) if operand in seen else reference)
            seen.add(operand)
        while operator is Operator.XOR and len(arguments) > 2:
            arguments[-2:] = [self._extra_gate(Tag("xor", arguments[-2:]))]
        return Tag(operator.lower(), arguments, {"min": str(threshold) if threshold else None})

    def _extra_gate(self, formula: Tag) -> Tag:
        name = self._free.take("Gate")
        self._define_gate(name, formula)
        return Tag("gate", attributes={"name": name})

    def _define_gate(self, name: str, formula: Tag) -> None:
        self._definitions.append(Tag("define-gate", [formula], {"name": name}))

    def _reference(self, node: int) -> Tag:
        kind = "gate" if node in self._trees.graph.gates else "basic-event"
        return Tag(kind, attributes={"name": self._names[node]})

    def _group(self, group: ActiveGroup) -> Tag:
        """A `define-CCF-group` element. It also defines its members, unless their failure data differs."""
        definition, distribution = group.definition, None
        events = {each.event: each for each in group.members if each.event is not None}
        data = [self._data(each.mode) for each in group.members]
        if None not in data and data.count(data[0]) == len(data):
            for event, member in events.items():
                texts = self._attributes(event, member.name, member.mode)
                self._of_members[self._names[event]] = texts | {
                    Key.LABEL: member.mode.description.strip() or None
                }
                distribution = Tag("distribution", [self._expression(member.name, member.mode)])
        else:
            lead = "a common cause group whose members lack the same failure data is written with no distribution, which other tools may refuse"
            self._export.log.add(Code.WRITTEN_DIFFERENTLY, lead, definition.name)
        factors = (
            Tag("factor", [_float(factor)], {"level": str(level)})
            for level, factor in enumerate(
                definition.factors, first_level(definition.model, len(events))
            )
        )
        name = self._free.take(_legal(definition.name))
        content = [
            *_decorations(definition.description, _renamed(definition.name, name)),
            Tag("members", map(self._reference, events)),
            distribution,
            Tag("factors", factors),
        ]
        model = COMMON_CAUSE_MODELS[definition.model]
        return Tag("define-CCF-group", content, {"name": name, "model": model})

    def _model_data(self) -> Iterator[Tag]:
        for event, (name, mode) in enumerate(self._architecture.basic_events.items()):
            if self._names[event] not in self._of_members:
                decorations = _decorations(mode.description, self._attributes(event, name, mode))
                content = [*decorations, self._expression(name, mode)]
                yield Tag("define-basic-event", content, {"name": self._names[event]})
        if self._uses_mission_time and self._mission_time is not None:
            yield Tag("define-parameter", [_float(self._mission_time)], {"name": _MISSION_TIME})

    def _attributes(self, event: int, name: str, mode: FailureMode) -> Texts:
        nature = None if mode.nature is Nature.RANDOM else spelling(mode.nature)
        own: Texts = {
            Key.NATURE: nature,
            Key.COVERAGE: None if mode.coverage is None else repr(mode.coverage),
        }
        own[Key.UNDEFINED] = "true" if is_undefined(mode) else None
        return _renamed(name, self._names[event]) | of_failure_mode(mode) | own

    def _data(self, mode: FailureMode) -> object:
        """Something that is equal for failure modes with the same failure data; None with none."""
        if (data := mode.unavailability) is None:
            return None
        time = mission_time_of(self._architecture, mode, self._mission_time)
        return type(data), values_of(data) | {"source": None}, probability(data, time)

    def _expression(self, name: str, mode: FailureMode) -> Tag | None:
        if (data := mode.unavailability) is None:
            return None
        time = mission_time_of(self._architecture, mode, self._mission_time)
        if isinstance(data, DormantFailure):
            lead = "dormant failures are written as their mean unavailability"
            self._export.log.add(Code.WRITTEN_DIFFERENTLY, lead, name)
        value, given = probability(data, time), values_of(data).keys() - {"source"}
        forms = (each for each in DISTRIBUTIONS if isinstance(data, each.kind))
        if (form := next((each for each in forms if given <= set(each.parameters)), None)) is None:
            return None if value is None else _float(value)
        if time is None:
            until = Tag("system-mission-time")
        elif time == self._mission_time:
            until = Tag("parameter", attributes={"name": _MISSION_TIME})
            self._uses_mission_time = True
        else:
            until = _float(time)
        return Tag(form.tag, [*(_float(getattr(data, each)) for each in form.parameters), until])


def _can_hold(group: ActiveGroup) -> bool:
    """Whether Open-PSA can hold a common cause group.

    Members that are in no tree are left out, which changes every model but the beta factor.
    """
    is_beta = group.definition.model is CommonCauseModel.BETA_FACTOR
    return is_beta or len(group.members) == group.size


def _render(export: Export) -> bytes:
    export = with_undecomposed_members(export, "Open-PSA", _can_hold)
    return _TreeWriter(export).model().as_file()


def _legal(name: str) -> str:
    if _IDENTIFIER.fullmatch(name):
        return name
    letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    joined = "-".join(re.findall(r"\w+", letters))
    return joined if _IDENTIFIER.fullmatch(joined) else f"_{joined}"


def _renamed(name: str, identifier: str) -> Texts:
    return {} if name == identifier else {Key.NAME: name}


def _decorations(
    description: str, texts: Texts, of_events: dict[str, Texts] | None = None
) -> list[Tag | None]:
    return [
        Tag("label", description) if description.strip() else None,
        attributes_tag(texts, of_events=of_events),
    ]


def _float(number: float) -> Tag:
    return Tag("float", attributes={"value": repr(float(number))})


_EDITS = LEVELS | feature_keys(Hazard="asil", FailureMode="required_asil")
_HELD = feature_keys(
    SafetyModel="description mission_time common_cause_groups",
    CommonCauseGroup="*",
    Weibull="*",
    PeriodicTest="*",
    Component="mission_time",
    FailureMode="nature coverage is_assumed",
    ConstantRate="*",
    DormantFailure="*",
)
EXPORTER = Exporter(
    _render,
    holds_conditions=True,
    holds=FAILURE_LOGIC | FIXED_PROBABILITIES | _EDITS | _HELD,
    write_back=write_back,
    edits=_EDITS,
    title="Open-PSA",
)
