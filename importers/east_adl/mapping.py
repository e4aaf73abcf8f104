"""From EAST-ADL concepts to the metamodel, for both serialisations."""

from collections import Counter
from collections.abc import Mapping

from ...documents.document import Document
from ...documents.settings import Settings
from ...files.xml import XmlFile
from ...metamodel.codes import Code
from ...metamodel.diagnostics import InputError, Location, counted
from ...metamodel.safety import SafetyModel
from .constraints import apply_lowest_levels
from .environment import add_environment
from .error_models import read_error_models
from .flow import Flow
from .goals import read_goals
from .hardware import allocate_to_hardware
from .hazard_analysis import fill_in_defaults, hazard_levels
from .implied_logic import complete_outputs
from .internal_failures import keep_inside
from .nesting import types_in_use
from .occurrences import Occurrences
from .own_package import note_strays, read_own_package
from .rates import apply_rates
from .settings import EastAdlSettings
from .top_events import TopEvents
from .unread import note_missing_ends
from .vocabulary.annotations import is_annotations
from .vocabulary.concepts import ANALYSED, ERROR_MODEL_MEMBERS, Concept, ConceptLog
from .vocabulary.origin import EastAdlSource
from .vocabulary.own_package import is_own_package

_NOT_IN_METAMODEL = {
    "Hazard": "hazard",
    "HazardousEvent": "hazardous event",
    "SafetyGoal": "safety goal",
    "Requirement": "requirement",
}
_NO_FAULTS = "the error model has no internal faults; to give each component one, use --supply-faults, or supply-faults = true under [east-adl] in asilkit.toml"


def to_document(
    files: list[XmlFile],
    concepts: list[Concept],
    settings: Settings,
    log: ConceptLog,
    *,
    defaults: Mapping[str, str],
) -> Document:
    own_settings = settings.of(EastAdlSettings)
    own = {each for one in filter(is_own_package, concepts) for each in one.with_contents()}
    own_packages = [each for each in concepts if is_own_package(each) and not is_annotations(each)]
    for concept in concepts:
        fill_in_defaults(concept, defaults, ConceptLog() if concept in own else log)
    concepts = [each for each in concepts if each not in own]
    _remark_on_damage(concepts, log)

    types = [each for each in concepts if each.kind == "ErrorModelType"]
    outermost, in_use = types_in_use(types, own_settings, log)
    error_models = read_error_models(in_use, own_settings.supply_faults, log)
    occurrences = Occurrences(files[0].source.path.stem, outermost, error_models, log)
    allocate_to_hardware(occurrences, concepts, log)
    system = occurrences.system
    model = SafetyModel(
        name=system.name,
        description=system.description,
        source=files[0].at(files[0].root),
        system=system,
    )
    has_faults = bool(occurrences.anchors)

    flow = Flow(model)
    levels = hazard_levels(concepts, log)
    top_events = TopEvents(concepts, levels, occurrences, flow, log)
    model.hazards = top_events.find(own_settings.top_event)
    goals = dict(read_goals(levels, model.hazards))
    model.goals = list(goals.values())
    taken = {each for goal in goals for each in (goal, *goal.targets("derivedFrom"))}
    for hazard in model.hazards:
        flow.note(hazard.logic, flow.architecture.root)
    complete_outputs(occurrences, flow)
    add_environment(occurrences, model.hazards, flow, log)
    keep_inside(occurrences, flow)
    apply_lowest_levels(concepts, occurrences, log)
    apply_rates(concepts, occurrences, log)

    for package in own_packages[1:]:
        log.about(
            Code.STORED_ANSWER_IGNORED,
            "an earlier package of asilkit's is ignored, and can be deleted",
            package,
        )
    misplaced = [each for package in own_packages for each in note_strays(package, log)]
    for package in own_packages[:1]:
        misplaced += read_own_package(package, model, occurrences, log)
    location = Location(files[0].name)
    if model.hazards and not has_faults:
        log.say(Code.NO_FAILURE_MODES, _NO_FAULTS, location)
    return Document(
        model,
        sources=[file.source for file in files],
        warnings=log.notices(),
        left_behind=_left_behind([each for each in concepts if each not in taken]),
        why_no_hazards=None if model.hazards else _what_is_missing(types, location),
        native=EastAdlSource(
            files, concepts, occurrences.anchors, own_packages, misplaced, top_events.level_holders
        ),
    )


def _remark_on_damage(concepts: list[Concept], log: ConceptLog) -> None:
    for concept in concepts:
        if concept.kind in ANALYSED:
            for text in concept.dangling():
                log.about(Code.BROKEN_REFERENCE, "a reference leads nowhere", concept, text)
            note_missing_ends(concept, log)
        if concept.kind in ERROR_MODEL_MEMBERS and (
            not concept.owner or concept.owner.kind != "ErrorModelType"
        ):
            log.about(
                Code.ELEMENT_IGNORED, "an element outside any error model type is ignored", concept
            )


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
    """Counts, in words, of the elements that the model does not keep.

    The metamodel has goals, top events and instances, but not all the engineering that led to them.
    """
    carried = {*ANALYSED, "EAPackage", "Dependability", "EAString", "EAStringValue"}
    nouns = Counter(
        _NOT_IN_METAMODEL.get(each.kind, "other element")
        for each in concepts
        if each.kind in _NOT_IN_METAMODEL or each.kind not in carried
    )
    order = [*_NOT_IN_METAMODEL.values(), "other element"]
    return [counted(nouns[each], each) for each in order if nouns[each]]
