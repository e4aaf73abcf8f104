"""What an engineer must know of an analysis: hazards that make no sense, and what was left out."""

from collections.abc import Iterator

from ..documents.settings import Settings
from ..metamodel.codes import Code
from ..metamodel.diagnostics import counted
from ..metamodel.notices import Notice, Subject
from ..metamodel.safety import Asil
from .cut_sets import EMPTY_SET
from .limits import Limits
from .results import Analysis, HazardAnalysis


def caveats(analysis: Analysis, settings: Settings, limits: Limits) -> Iterator[Notice]:
    hazards = analysis.hazards
    yield from filter(None, map(_implausible, hazards))
    if negating := [hazard.name for hazard in hazards if hazard.conservative]:
        lead = "cut sets are conservative (negated events are dropped) for logic with NOT or XOR"
        yield Notice.about(Code.CONSERVATIVE_CUT_SETS, lead, negating)
    yield from _cut_short(hazards, limits.max_order)
    if settings.asil is not None and all(each.hazard.asil is not None for each in hazards):
        message = f"the default level {settings.asil} is not used: every hazard has its own"
        yield Notice(message, code=Code.UNUSED_OPTION)
    if rated := [
        Subject(name, event.location, f"at least {event.required_asil}")
        for name, event in analysis.architecture.conditions.items()
        if event.required_asil
    ]:
        lead = "a condition takes no level, though the model demands one of it"
        yield Notice.about(Code.LEVEL_ON_CONDITION, lead, rated)
    yield from _missing_failure_data(analysis)


def _implausible(hazard: HazardAnalysis) -> Notice | None:
    """A hazard that has no level yet may get any, so only QM makes this a mere remark."""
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
        return None
    location = hazard.hazard.location
    return Notice(
        f"hazard '{hazard.name}' {fault}",
        location,
        Code.QM_HAZARD_IMPLAUSIBLE if hazard.asil is Asil.QM else code,
        subjects=(Subject(hazard.name, location),),
    )


def _cut_short(hazards: list[HazardAnalysis], max_order: int | None) -> Iterator[Notice]:
    if names := [hazard.name for hazard in hazards if not hazard.complete]:
        lead = f"the result is incomplete, since cut sets of more than {counted(max_order or 0, 'failure mode')} are left out"
        yield Notice.about(Code.INCOMPLETE_CUT_SETS, lead, names)
    if names := [hazard.name for hazard in hazards if hazard.probability_bounds]:
        lead = "the exact probability is out of reach, so it has bounds, and limits and choices go by the upper one"
        yield Notice.about(Code.PROBABILITY_BOUNDED, lead, names)
    if names := [hazard.name for hazard in hazards if hazard.family and not hazard.diagram.modules]:
        lead = "the probability is unknown, since only the short cut sets were computed"
        yield Notice.about(Code.PROBABILITY_UNKNOWN, lead, names)


def _missing_failure_data(analysis: Analysis) -> Iterator[Notice]:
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
            yield Notice.about(
                Code.PROBABILITY_UNKNOWN,
                f"a probability is unknown because of {counted(len(names), 'failure mode')} with {lack}",
                names,
            )
