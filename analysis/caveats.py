"""What an engineer must know of an analysis: hazards that make no sense, and what was left out."""

from ..documents.settings import Settings
from ..metamodel.codes import Code
from ..metamodel.concept import hazard_levels
from ..metamodel.credits import note_doubts
from ..metamodel.diagnostics import counted
from ..metamodel.instances import Architecture, is_undefined
from ..metamodel.notices import NoticeLog, Subject
from ..metamodel.safety import Asil, ComponentKind
from .concept_caveats import note_goals, note_mechanisms
from .resources.limits import Limits
from .results import Analysis, HazardAnalysis
from .trees.cut_sets import EMPTY_SET
from .uncounted import missing_hosts
from .variant_caveats import note_optional_parts, note_variant


def note_caveats(analysis: Analysis, settings: Settings, limits: Limits, log: NoticeLog) -> None:
    hazards, model = analysis.hazards, analysis.architecture.model
    for hazard in hazards:
        _note_implausible(hazard, log)
    if negating := [hazard.name for hazard in hazards if hazard.conservative]:
        lead = "cut sets are conservative (negated events are dropped) for logic with NOT or XOR"
        log.add_all(Code.CONSERVATIVE_CUT_SETS, lead, negating)
    _note_cut_short(hazards, limits.max_order, log)
    if settings.asil is not None and None not in hazard_levels(model).values():
        message = f"the default level {settings.asil} is not used: every hazard has its own"
        log.say(Code.UNUSED_OPTION, message)
    if rated := [
        Subject(name, event.location, f"at least {event.required_asil}")
        for name, event in analysis.architecture.conditions.items()
        if event.required_asil
    ]:
        lead = "a condition takes no level, though the model requires an ASIL for it"
        log.add_all(Code.LEVEL_ON_CONDITION, lead, rated)
    _note_missing_failure_data(analysis, log)
    _note_undefined(analysis.architecture, log)
    note_goals(model, log)
    note_mechanisms(analysis, log)
    note_variant(analysis, log)
    note_optional_parts(analysis, log)
    _note_forgotten_hosts(analysis, log)


def _note_forgotten_hosts(analysis: Analysis, log: NoticeLog) -> None:
    """Where other software has a host, report any that has none and so may spare the hardware under it.

    That cannot be for a hazard of which all hardware is a single point anyway.
    """
    architecture = analysis.architecture
    if not any(each.allocated_to for each in architecture.instances):
        return
    modes = list(architecture.failure_modes.values())
    kinds = (architecture.owners[each].component.kind for each in modes)
    hardware = {event for event, kind in enumerate(kinds) if kind is ComponentKind.HARDWARE}
    sparing = (each for each in analysis.hazards if each.asil and hardware - each.single_points)
    events = sorted(frozenset[int]().union(*(each.failure_modes for each in sparing)))
    note_doubts(missing_hosts(architecture, map(modes.__getitem__, events)), log)


def _note_undefined(architecture: Architecture, log: NoticeLog) -> None:
    """Report the events that the original of a converted model used but never defined.

    An importer reports them itself. A converted model has only the mark, and must keep the gap.
    """
    code = Code.TAKEN_AS_BASIC_EVENT
    said = {
        each.name for notice in log.notices() if notice.code is code for each in notice.subjects
    }
    for name, event in architecture.basic_events.items():
        if is_undefined(event) and name not in said:
            lead = "the model that this was made from used these events, and never defined them"
            log.add(code, lead, name, event.location)


def _note_implausible(hazard: HazardAnalysis, log: NoticeLog) -> None:
    """Report a hazard that needs no failure, or that never occurs.

    A hazard that has no level yet may get any, so only QM makes this a mere remark.
    """
    code = Code.HAZARD_WITHOUT_FAILURE
    if hazard.without_failure.root == EMPTY_SET:
        how = (
            "always occurs"
            if hazard.diagram.root == EMPTY_SET
            else "occurs when nothing has failed"
        )
        fault = f"{how}: its only cut set is empty"
    elif hazard.needs_no_failure:
        names = (hazard.event_names[event] for event in next(iter(hazard.without_failure)))
        fault = f"is caused by conditions alone, which take no level: {', '.join(names)}"
    elif hazard.never_occurs:
        code = Code.HAZARD_WITHOUT_CUT_SET
        fault = "never occurs: it has no cut set; check its logic and connections"
    else:
        return
    code = Code.QM_HAZARD_IMPLAUSIBLE if hazard.asil is Asil.QM else code
    log.say(code, f"hazard '{hazard.name}' {fault}", hazard.hazard.location, subject=hazard.name)


def _note_cut_short(hazards: list[HazardAnalysis], max_order: int | None, log: NoticeLog) -> None:
    if names := [hazard.name for hazard in hazards if not hazard.complete]:
        lead = f"the result is incomplete, since cut sets of more than {counted(max_order or 0, 'failure mode')} are left out"
        log.add_all(Code.INCOMPLETE_CUT_SETS, lead, names)
    if names := [hazard.name for hazard in hazards if hazard.probability_bounds]:
        lead = "the exact probability is out of reach, so bounds are given, and limits and choices use the upper bound"
        log.add_all(Code.PROBABILITY_BOUNDED, lead, names)
    if names := [hazard.name for hazard in hazards if hazard.family and not hazard.diagram.modules]:
        lead = "the probability is unknown, since only the short cut sets were computed"
        log.add_all(Code.PROBABILITY_UNKNOWN, lead, names)


def _note_missing_failure_data(analysis: Analysis, log: NoticeLog) -> None:
    """Name what keeps a probability unknown, unless the model has no failure data at all."""
    modes = list(analysis.architecture.basic_events.values())
    is_all_known = None not in analysis.event_probabilities
    if is_all_known or all(mode.unavailability is None for mode in modes):
        return
    needed = {
        ~condition
        for hazard in analysis.hazards
        if hazard.probability is None
        for condition, _, _ in hazard.diagram.nodes
        if condition < 0 and analysis.event_probabilities[~condition] is None
    }
    for bounded in filter(None, (hazard.diagram.bounded for hazard in analysis.hazards)):
        needed.update(each for each in bounded.events if analysis.event_probabilities[each] is None)
    lacking = analysis.trees.common_causes.without_probability(needed, analysis.event_probabilities)
    for has_rate, lack in ((False, "no failure data"), (True, "a rate but no mission time")):
        if names := [
            name for name, mode in lacking.items() if (mode.unavailability is not None) == has_rate
        ]:
            log.add_all(
                Code.PROBABILITY_UNKNOWN,
                f"a probability is unknown because of {counted(len(names), 'failure mode')} with {lack}",
                names,
            )
