"""The statements of a model and its settings that make a result better. Each is its own reason."""

from collections.abc import Iterator

from ....analysis.mechanisms import mechanisms_of
from ....analysis.results import Analysis
from ....analysis.variant_caveats import credits_of_variant
from ....metamodel.concept import duration_text, hazard_levels
from ....metamodel.credits import Credit, CreditKind
from ....metamodel.diagnostics import Location
from ....metamodel.expressions import Constant, leaves
from ....metamodel.instances import is_systematic
from ....metamodel.safety import (
    Asil,
    ConstantRate,
    DormantFailure,
    FixedProbability,
    Gate,
    Hazard,
    NarrowingKind,
    OutputDeviation,
    PeriodicTest,
    Unavailability,
    Weibull,
)

_NARROWINGS = {
    NarrowingKind.DESIGN: "The model states that it is not the design of its type.",
    NarrowingKind.IGNORES: "The model states that this has no effect.",
    NarrowingKind.REDUNDANT: "The model states that any failure of one of these inputs is tolerated, a wrong value too.",
    NarrowingKind.OPEN: "The model states that this has no source.",
    NarrowingKind.DIRECTION: "The model states that failures pass this port one way only.",
    NarrowingKind.MULTIPLICITY: "The model has one instance in place of several.",
    NarrowingKind.OPTIONAL: "Its multiplicity may be zero, and the model takes it to be there.",
    NarrowingKind.SCOPE: "The overlay makes this choice, and the rest of the architecture is not analysed.",
}


def statements(analysis: Analysis) -> Iterator[Credit]:
    """A credit for each statement that takes something away from the worst case."""
    finders = (_of_hazards, _of_components, _of_constants, _of_times, _of_events, _of_levels)
    for find in (*finders, _of_mechanisms):
        yield from find(analysis)
    yield from credits_of_variant(analysis.architecture)
    for key, reason, location in analysis.settings.narrowings():
        yield _stated("setting", [key], reason, location)


def _of_hazards(analysis: Analysis) -> Iterator[Credit]:
    own = hazard_levels(analysis.model)
    for each in analysis.hazards:
        if each.asil is not None and each.asil < Asil.D and own[each.hazard] in (None, each.asil):
            by = "The default level" if own[each.hazard] is None else "The hazard analysis"
            reason = f"{by} gives it {each.asil}, so its causes need no more."
            yield _stated("hazard-level", [each.name], reason, each.hazard.location)


def _of_components(analysis: Analysis) -> Iterator[Credit]:
    for component, instance in analysis.architecture.instances.items():
        for each in component.narrowings:
            reason, location = each.reason or _NARROWINGS[each.kind], each.location
            subjects = [instance.name, *each.subjects]
            yield _stated(each.kind.name.lower(), subjects, reason, location or component.location)
        if len(component.implementations) > 1:
            reason = "This alternative is in use, and the others are not analysed."
            subjects = [instance.name, instance.implementation.name]
            yield _stated("alternative", subjects, reason, component.location)
    for name in analysis.architecture.replaced:
        reason = "The chosen versions stand in for this failure mode."
        yield _stated("versions", [name], reason, None)


def _of_constants(analysis: Analysis) -> Iterator[Credit]:
    """A credit for each piece of logic that holds FALSE, such as a house event that is switched off."""
    named: list[tuple[str, Hazard | Gate | OutputDeviation]]
    named = [(each.name, each) for each in analysis.model.hazards]
    for instance in analysis.architecture.instances.values():
        own, path = instance.implementation, instance.path
        named += ((".".join((*path, each.name)), each) for each in own.gates)
        named += (
            (f"{each.failure_class}-{'.'.join((*path, each.port.name))}", each)
            for each in own.output_deviations
            if not each.is_assumed
        )
    for name, each in named:
        if each.logic is not None and Constant(False) in leaves(each.logic):
            reason = "Its logic holds FALSE, so whatever needs that never occurs."
            yield _stated("constant", [name], reason, each.location)


def _of_times(analysis: Analysis) -> Iterator[Credit]:
    """A credit for each mission time that is not the longest one stated around it."""
    model, default = analysis.architecture.model, analysis.settings.mission_time
    timed = [(model.name, model.location, model.mission_time, [default])]
    for component, instance in analysis.architecture.instances.items():
        if component.mission_time is not None:
            around = [each.component.mission_time for each in instance.with_ancestors()]
            others = [*around[1:], model.mission_time, default]
            timed.append((instance.name, component.location, component.mission_time, others))
    for name, location, time, others in timed:
        if time is not None and time < (longest := max(filter(None, others), default=0)):
            reason = f"The model states that it is at risk for {time:g} h of {longest:g} h."
            yield _stated("mission-time", [name], reason, location)


def _of_events(analysis: Analysis) -> Iterator[Credit]:
    architecture = analysis.architecture
    for name, event in architecture.conditions.items():
        reason = event.description or "The model marks it as a condition, which takes no level."
        yield _stated("condition", [name], reason, event.location)
    for group in (each.definition for each in analysis.trees.common_causes.groups):
        reason = "The model's factors say how much of the members' failure data is joint."
        yield _stated("common-cause", [group.name], reason, group.location)
    given = frozenset[int]().union(*(each.given for each in analysis.hazards))
    for number, (name, mode) in enumerate(architecture.failure_modes.items()):
        if number not in analysis.trees.traced_events:
            continue
        chance = analysis.event_probabilities[number]
        if number in given:
            reason = "It has probability 1, so its partners take the whole level."
            yield _stated("certain-event", [name], reason, mode.location)
        elif chance is not None and chance > 0.5 and is_systematic(mode):
            reason = "It is marked as systematic, so it may share a level though it is likelier than not."
            yield _stated("systematic", [name], reason, mode.location)
        if words := _relief(mode.unavailability):
            yield _stated(
                "failure-data", [name], f"Its failure data says that {words}.", mode.location
            )
        elif mode.time_to_repair is not None:
            reason = "The model states how soon it is repaired, once it is found."
            yield _stated("failure-data", [name], reason, mode.location)


def _relief(data: Unavailability | None) -> str:
    """How failure data makes a fault rarer than one that can occur at any time, and then stays."""
    match data:
        case None:
            return ""
        case FixedProbability(probability=0) | ConstantRate(failure_rate=0, initial_probability=0):
            return "it never occurs"
        case DormantFailure() | PeriodicTest():
            return "regular tests find it"
        case ConstantRate() if data.repair_rate:
            return "it is repaired during the mission"
        case Weibull() if data.shift:
            return "it cannot occur before a certain age"
    return ""


def _of_levels(analysis: Analysis) -> Iterator[Credit]:
    for name, level in analysis.assumed_levels.items():
        reason = f"The model states that somebody outside the item guarantees {level}."
        location = analysis.architecture.failure_modes[name].location
        yield _stated("assumed-asil", [name], reason, location)


def _of_mechanisms(analysis: Analysis) -> Iterator[Credit]:
    """A credit for each goal that a mechanism is quick enough for, and each self-test that is no gap."""
    for mechanism in mechanisms_of(analysis):
        name, location = mechanism.name, mechanism.definition.location
        for each in mechanism.duties:
            if each.event in mechanism.events and not each.is_sole_defence:
                reason = (
                    "The model states that the mechanism's provider finds this fault in itself."
                )
                yield _stated("self-test", [name, each.fault], reason, location)
            if each.protection.controls and each.goal.ftti is None:
                reason = "The goal has no fault tolerant time interval, so the mechanism may take any time."
                yield _stated("timing", [name, each.goal.name], reason, location)
            elif each.in_time and each.goal.ftti is not None:
                reason = f"The stated times fit in the interval of {duration_text(each.goal.ftti)}."
                yield _stated("timing", [name, each.goal.name], reason, location)


def _stated(topic: str, subjects: list[str], reason: str, location: Location | None) -> Credit:
    return Credit(CreditKind.NARROWING, topic, tuple(subjects), reason, location)
