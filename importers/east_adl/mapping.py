"""From EAST-ADL concepts to the metamodel, for both serialisations."""

from collections import Counter
from dataclasses import dataclass

from ...metamodel.diagnostics import InputError, Location, Notice, counted
from ...metamodel.document import Document
from ...metamodel.safety import FailureMode, SafetyModel
from ...metamodel.settings import Settings
from ..xml import XmlFile
from .concepts import ANALYSED, ERROR_MODEL_MEMBERS, Concept, Remarks
from .constraints import apply_lowest_levels
from .environment import add_environment
from .error_models import read_error_models
from .flow import Flow
from .hardware import allocate_to_hardware
from .hazard_analysis import hazard_levels
from .nesting import types_in_use
from .occurrences import Anchor, Occurrences
from .own_package import answers, is_own_package, read_own_package
from .rates import apply_rates
from .top_events import TopEvents

_NOT_IN_METAMODEL = {
    "Hazard": "hazard",
    "HazardousEvent": "hazardous event",
    "SafetyGoal": "safety goal",
    "Requirement": "requirement",
}
_NO_FAULTS = "the error model has no internal faults; to give each component one, use --supply-faults, or supply-faults = true under [east-adl] in asilkit.toml"


@dataclass(frozen=True)
class EastAdlSource:
    """What a write-back needs to know of the files."""

    files: list[XmlFile]
    concepts: list[Concept]
    """The engineer's."""
    model: SafetyModel
    anchors: dict[FailureMode, Anchor]
    own_packages: list[Concept]
    answers: object
    """As they were read."""


def to_document(
    files: list[XmlFile],
    concepts: list[Concept],
    settings: Settings,
    remarks: Remarks,
    warnings: list[Notice],
    *,
    default_controllability: str,
) -> Document:
    own_packages = [each for each in concepts if is_own_package(each)]
    own = {each for package in own_packages for each in package.with_contents()}
    concepts = [each for each in concepts if each not in own]
    _remark_on_damage(concepts, remarks)

    types = [each for each in concepts if each.kind == "ErrorModelType"]
    outermost, in_use = types_in_use(types, settings.east_adl, remarks)
    error_models = read_error_models(in_use, settings.east_adl.supply_faults, remarks)
    occurrences = Occurrences(files[0].source.path.stem, outermost, error_models, remarks)
    allocate_to_hardware(occurrences, concepts, remarks)
    system = occurrences.system
    model = SafetyModel(
        name=system.name,
        description=system.description,
        source=files[0].at(files[0].root),
        system=system,
    )
    has_faults = bool(occurrences.anchors)

    flow = Flow(model)
    levels = hazard_levels(concepts, default_controllability, remarks)
    top_events = TopEvents(concepts, levels, occurrences, flow, remarks)
    model.hazards = top_events.find(settings.east_adl.top_event)
    for hazard in model.hazards:
        flow.note(hazard.logic, flow.architecture.root)
    add_environment(occurrences, flow, remarks)
    apply_lowest_levels(concepts, occurrences, remarks)
    apply_rates(concepts, occurrences, remarks)

    for package in own_packages[1:]:
        remarks.add("an earlier package of asilkit's is ignored, and can be deleted", package)
    for package in own_packages[:1]:
        read_own_package(package, model, occurrences, remarks)
    location = Location(files[0].name)
    if model.hazards and not has_faults:
        warnings = [*warnings, Notice(_NO_FAULTS, location)]
    return Document(
        model,
        sources=[file.source for file in files],
        warnings=[*remarks.notices(), *warnings],
        left_behind=_left_behind(concepts),
        why_no_hazards=None if model.hazards else _what_is_missing(types, location),
        native=EastAdlSource(
            files, concepts, model, occurrences.anchors, own_packages, answers(model)
        ),
    )


def _remark_on_damage(concepts: list[Concept], remarks: Remarks) -> None:
    for concept in concepts:
        if concept.kind in ANALYSED:
            for text in concept.dangling():
                remarks.add("a reference leads nowhere", concept, text)
        if concept.kind in ERROR_MODEL_MEMBERS and (
            not concept.owner or concept.owner.kind != "ErrorModelType"
        ):
            remarks.add("an element outside any error model type is ignored", concept)


def _what_is_missing(types: list[Concept], location: Location) -> InputError:
    if not any(each.members for each in types):
        return InputError(
            "the model has no error model, so there is nothing to analyse",
            location,
            hint="Add an ErrorModelType with failure outputs, internal faults and failure logic. If another file has it, name that file too.",
        )
    return InputError(
        "the error model has no top event: no failure output has a safety constraint, or logic that nothing consumes",
        location,
        hint="Give a failure output an error behaviour and a safety constraint. If the model has no internal faults, --supply-faults gives each component one.",
    )


def _left_behind(concepts: list[Concept]) -> list[str]:
    """The metamodel has top events and instances, but not the engineering that led to them."""
    carried = {*ANALYSED, "EAPackage", "Dependability", "EAString", "EAStringValue"}
    nouns = Counter(
        _NOT_IN_METAMODEL.get(each.kind, "other element")
        for each in concepts
        if each.kind in _NOT_IN_METAMODEL or each.kind not in carried
    )
    order = [*_NOT_IN_METAMODEL.values(), "other element"]
    return [counted(nouns[each], each) for each in order if nouns[each]]
