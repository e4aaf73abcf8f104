"""Read what a safety concept is: its files, goals, architecture, levels and figures."""

import os
from collections import defaultdict
from pathlib import Path

from ....analysis.goals import all_goals_of
from ....analysis.hardware.coverage import stated_coverage
from ....analysis.hardware.goals import Metric
from ....analysis.hardware.single_points import single_points_of
from ....metamodel.asil import notation
from ....metamodel.concept import classes_of, latent_coverage_of, level_of_event, protections
from ....metamodel.instances import is_systematic
from ....metamodel.safety import FailureMode, FailureModeKind, SafetyMechanism
from ....metamodel.wiring import PortSide
from ....reliability.units import FIT
from .source import Facts, FinishedConcept

UNKNOWN = "unknown"


def seen_from(folder: Path, file: Path) -> str:
    """A path that is the same wherever the project is checked out, unless it is on another drive."""
    folder, file = folder.absolute(), file.absolute()
    return Path(os.path.relpath(file, folder) if file.drive == folder.drive else file).as_posix()


def inputs(concept: FinishedConcept) -> Facts:
    """The model's input files. The settings file is left out, since each setting is a fact itself."""
    document = concept.document
    for each in document.sources:
        if each.path != document.settings_file:
            yield seen_from(document.sources[0].path.parent, each.path), ""


def variants(concept: FinishedConcept) -> Facts:
    return ((each.name, "") for each in concept.document.model.variants)


def hazards(concept: FinishedConcept) -> Facts:
    return ((each.name, str(each.asil)) for each in concept.analysis.hazards)


def goals(concept: FinishedConcept) -> Facts:
    """The hazards of each goal that has an identifier."""
    for goal in all_goals_of(concept.analysis):
        if goal.identifier:
            yield goal.identifier, frozenset(each.name for each in goal.hazards)


def hazardous_events(concept: FinishedConcept) -> Facts:
    for goal in concept.document.model.goals:
        yield from (((each.name, goal.name), str(level_of_event(each))) for each in goal.events)


def goal_times(concept: FinishedConcept) -> Facts:
    for goal in concept.document.model.goals:
        times = {"ftti": goal.ftti, "emergency-operation": goal.emergency_operation}
        yield from (
            ((goal.name, key), _milliseconds(each))
            for key, each in times.items()
            if each is not None
        )


def safe_states(concept: FinishedConcept) -> Facts:
    goals = concept.document.model.goals
    return ((each.name, each.safe_state) for each in goals if each.safe_state)


def wordings(concept: FinishedConcept) -> Facts:
    """What the report quotes of goals, events and requirements, and no figure shows."""
    model, texts = concept.document.model, {}
    for goal in model.goals:
        texts[goal.name, "text"] = goal.description
        for event in goal.events:
            name, classes = (
                f"{event.name} of {goal.name}",
                zip("SEC", classes_of(event), strict=True),
            )
            texts[name, "situation"] = event.situation
            texts[name, "classification"] = " ".join(
                f"{letter}{each}" for letter, each in classes if each is not None
            )
    holders: dict[str, FailureMode | SafetyMechanism] = {
        each.name: each for each in model.mechanisms
    }
    for name, holder in (holders | concept.architecture.failure_modes).items():
        texts[name, "requirement"] = f"{holder.requirement} {holder.requirement_text}"
    return ((names, " ".join(text.split())) for names, text in texts.items() if text.strip())


def mechanisms(concept: FinishedConcept) -> Facts:
    """The provider of each safety mechanism, and the failure modes that it covers."""
    architecture = concept.architecture
    names = {mode: name for name, mode in architecture.basic_events.items()}
    for each in concept.document.model.mechanisms:
        members = {names[own.failure_mode] for own in each.coverages if own.failure_mode in names}
        if each.provider and architecture.has(each.provider):
            members.add(f"by: {architecture.instances[each.provider].name}")
        yield each.name, frozenset(members)


def mechanism_times(concept: FinishedConcept) -> Facts:
    for each in concept.document.model.mechanisms:
        is_self_test = bool(each.coverages) and not any(own.coverage for own in each.coverages)
        if each.detection_time is not None and (each.reaction_time is not None or is_self_test):
            yield each.name, _milliseconds(each.detection_time + (each.reaction_time or 0.0))


def assumed_levels(concept: FinishedConcept) -> Facts:
    return ((name, str(each)) for name, each in concept.analysis.assumed_levels.items())


def mission_time(concept: FinishedConcept) -> Facts:
    own = concept.document.model.mission_time
    if (time := concept.document.settings.mission_time if own is None else own) is not None:
        yield (), f"{time:.6g} h"


def parts(concept: FinishedConcept) -> Facts:
    """With their designs. One that only repeats the part's name would hide a renaming."""
    for each in concept.parts:
        design = each.component.design
        yield each.name, "" if design == each.component.name else design


def alternatives(concept: FinishedConcept) -> Facts:
    for each in concept.parts:
        if len(each.component.implementations) > 1:
            yield each.name, each.implementation.name


def connections(concept: FinishedConcept) -> Facts:
    architecture = concept.architecture
    for sender, receiver in architecture.wiring.graph.edges:
        if isinstance(sender, PortSide) and all(
            architecture.has(each.component) for each in (sender, receiver)
        ):
            yield (architecture.name_of(sender), architecture.name_of(receiver)), ""


def hosts(concept: FinishedConcept) -> Facts:
    instances = concept.architecture.instances
    for part in concept.parts:
        if own := [instances[each].name for each in part.hosts() if concept.architecture.has(each)]:
            yield part.name, frozenset(own)


def failure_modes(concept: FinishedConcept) -> Facts:
    for name, mode in concept.architecture.failure_modes.items():
        nature = "systematic" if is_systematic(mode) else "random"
        yield name, "environment" if mode.kind is FailureModeKind.ENVIRONMENT else nature


def rates(concept: FinishedConcept) -> Facts:
    for name, mode in concept.architecture.basic_events.items():
        if (rate := getattr(mode.unavailability, "failure_rate", None)) is not None:
            yield name, f"{rate / FIT:.6g} FIT"


def event_probabilities(concept: FinishedConcept) -> Facts:
    """The probabilities of the basic events that have no failure rate."""
    events = concept.architecture.basic_events.items()
    for (name, mode), chance in zip(events, concept.analysis.event_probabilities, strict=False):
        if chance is not None and not hasattr(mode.unavailability, "failure_rate"):
            yield name, f"{chance:.6g}"


def coverages(concept: FinishedConcept) -> Facts:
    """The diagnostic coverages in effect, from any source. A fault has its lowest under any hazard."""
    given = protections(concept.architecture)
    for name, mode in concept.architecture.failure_modes.items():
        if (share := latent_coverage_of(mode, given.get(mode, ()))) is not None:
            yield (name, "when latent"), _percent(share)
    least: dict[str, float] = {}
    for hazard in concept.analysis.hazards:
        for event in hazard.failure_modes:
            if (share := stated_coverage(hazard, event)) is not None:
                name = hazard.event_names[event]
                least[name] = min(share, least.get(name, share))
    yield from ((name, _percent(share)) for name, share in least.items())


def common_causes(concept: FinishedConcept) -> Facts:
    names = concept.analysis.event_names
    for group in concept.analysis.trees.common_causes.groups:
        yield group.definition.name, frozenset(names[each] for each in group.failure_modes)


def effects(concept: FinishedConcept) -> Facts:
    """The hazards in whose cut sets each failure mode is."""
    found = defaultdict(set)
    for hazard in concept.analysis.hazards:
        for event in hazard.failure_modes:
            found[hazard.event_names[event]].add(hazard.name)
    return ((name, frozenset(own)) for name, own in found.items())


def single_points(concept: FinishedConcept) -> Facts:
    for hazard in concept.analysis.hazards:
        if hazard.asil:
            yield from (
                ((each.name, hazard.name), each.nature) for each in single_points_of(hazard)
            )


def cut_sets(concept: FinishedConcept) -> Facts:
    for hazard in concept.analysis.hazards:
        counts = sorted((hazard.cut_sets_by_order or {}).items())
        text = ", ".join(f"{count} of order {order}" for order, count in counts) or "none"
        yield hazard.name, text if hazard.family is not None and hazard.complete else UNKNOWN


def probabilities(concept: FinishedConcept) -> Facts:
    """The probability of each hazard.

    It is the upper bound where the exact figure is out of reach, and that of the hardware alone where
    the whole is unknown.
    """
    for hazard in concept.analysis.hazards:
        bounds = hazard.probability_bounds
        if (chance := bounds.highest if bounds else hazard.probability) is not None:
            yield hazard.name, f"{chance:.6g}"
        elif hazard.hardware_probability is not None:
            yield hazard.name, f"{hazard.hardware_probability:.6g} (hardware only)"


def hardware_figures(metric: Metric, concept: FinishedConcept) -> Facts:
    for goal in concept.metrics.goals:
        if (value := goal.figure(metric).value) is not None:
            yield goal.hazard, f"{value:.6g} FIT" if metric is Metric.PMHF else _percent(value)


def targets(concept: FinishedConcept) -> Facts:
    for goal in concept.metrics.goals:
        for metric in Metric:
            if (target := getattr(goal.targets, metric.lower())) is not None:
                text = f"{target / FIT:.6g} FIT" if metric is Metric.PMHF else _percent(target)
                yield (goal.hazard, str(metric)), text


def cost_table(concept: FinishedConcept) -> Facts:
    yield (), concept.result.cost_table.name


def cost(concept: FinishedConcept) -> Facts:
    if concept.result.cost is not None:
        yield (), str(concept.result.cost)


def levels(concept: FinishedConcept) -> Facts:
    origins = concept.result.origins
    return ((name, notation(each, origins[name])) for name, each in concept.result.levels.items())


def findings(concept: FinishedConcept) -> Facts:
    return iter(concept.findings.items())


def _percent(share: float) -> str:
    return f"{share * 100:.8g} %"


def _milliseconds(seconds: float) -> str:
    return f"{seconds * 1000:.12g} ms"
