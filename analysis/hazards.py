"""Analyse every hazard of a model."""

from collections.abc import Iterator, Mapping

from ..metamodel.diagnostics import InputError, Location, Notice, abridged, counted, located
from ..metamodel.document import Document
from ..metamodel.instances import Architecture, by_name
from ..metamodel.safety import Component, FailureMode, Implementation
from ..metamodel.unavailability import probability
from .engine import Engine
from .limits import Limits
from .results import Analysis, HazardAnalysis
from .synthesis import synthesise


def analyse(
    document: Document,
    *,
    limits: Limits | None = None,
    implementations: Mapping[Component, Implementation] | None = None,
) -> Analysis:
    """Synthesise each hazard's fault tree, and find its minimal cut sets and exact probability.

    `implementations` puts alternatives in place of current implementations. The model is not
    changed. The result's warnings include the document's.
    """
    model, limits = document.model, limits or Limits()
    if not by_name(model.hazards, "hazard"):
        raise document.why_no_hazards or InputError(
            "the model has no hazard and no top event, so there is nothing to analyse",
            Location(str(document.sources[0].path)) if document.sources else None,
            hint="Add a hazard that names an output deviation, or mark one as a system output.",
        )
    architecture = Architecture(model, implementations)
    trees = synthesise(architecture)
    names = list(architecture.failure_modes)
    probabilities = event_probabilities(architecture, document.settings.mission_time)
    engine = Engine(limits)
    hazards = []
    for hazard, top in zip(model.hazards, trees.tops, strict=True):
        with located(hazard.location, f"hazard '{hazard.name}'"):
            family, diagram, complete = engine.solve_hazard(trees.graph, top, hazard.name)
        hazards.append(
            HazardAnalysis(
                name=hazard.name,
                asil=document.settings.asil if hazard.asil is None else hazard.asil,
                probability=diagram.probability(probabilities),
                conservative=not trees.graph.is_coherent(top),
                hazard=hazard,
                top=top,
                family=family,
                diagram=diagram,
                event_names=names,
                complete=complete,
            )
        )
    warnings = [*document.warnings, *trees.warnings, *_modelling_problems(hazards)]
    warnings += _cut_short(hazards, limits.max_order)
    if document.settings.asil is not None and all(each.asil is not None for each in model.hazards):
        warnings.append(
            Notice(
                f"the default level {document.settings.asil} is not used: every hazard has its own"
            )
        )
    analysis = Analysis(hazards, warnings, architecture, trees, names, probabilities)
    warnings += _missing_failure_data(analysis)
    return analysis


def event_probabilities(
    architecture: Architecture, mission_time: float | None
) -> list[float | None]:
    """The probability of each failure mode. `mission_time` is for a model that gives none."""
    return [
        probability(mode.unavailability, mission_time_of(architecture, mode, mission_time))
        for mode in architecture.failure_modes.values()
    ]


def mission_time_of(
    architecture: Architecture, mode: FailureMode, default: float | None
) -> float | None:
    """The time at risk of a failure mode: its component's, or the model's, or the default."""
    component = architecture.owners[mode].component
    for time in (component.mission_time, architecture.model.mission_time, default):
        if time is not None and time < 0:
            raise InputError(
                f"the mission time is {time:g}, but must be zero or more", component.location
            )
        if time is not None:
            return time
    return None


def _modelling_problems(hazards: list[HazardAnalysis]) -> Iterator[Notice]:
    for hazard in hazards:
        location = hazard.hazard.location
        if hazard.needs_no_failure:
            always = hazard.diagram.root == hazard.family.root
            how = "always occurs" if always else "occurs when nothing has failed"
            yield Notice(f"hazard '{hazard.name}' {how}: its only cut set is empty", location)
        elif hazard.complete and not hazard.family.nodes:
            yield Notice(
                f"hazard '{hazard.name}' never occurs: it has no cut set; check its logic and connections",
                location,
            )
    if negating := [hazard.name for hazard in hazards if hazard.conservative]:
        yield Notice(
            f"cut sets are conservative (negated events are dropped) for logic with NOT or XOR: {abridged(negating)}"
        )


def _cut_short(hazards: list[HazardAnalysis], max_order: int | None) -> Iterator[Notice]:
    if names := [hazard.name for hazard in hazards if not hazard.complete]:
        yield Notice(
            f"the result is incomplete: cut sets of more than {counted(max_order or 0, 'failure mode')} are left out for {abridged(names)}"
        )
    if names := [hazard.name for hazard in hazards if hazard.diagram.root is None]:
        yield Notice(
            f"the probability is unknown, since only the short cut sets were computed, for {abridged(names)}"
        )


def _missing_failure_data(analysis: Analysis) -> Iterator[Notice]:
    """Name what keeps a probability unknown, unless the model has no failure data at all."""
    modes = list(analysis.architecture.failure_modes.values())
    if all(mode.unavailability is None for mode in modes):
        return
    needed = {
        ~condition
        for hazard in analysis.hazards
        if hazard.probability is None and hazard.diagram.root is not None
        for condition, _, _ in hazard.diagram.nodes
        if condition < 0 and analysis.event_probabilities[~condition] is None
    }
    for has_rate, lack in ((False, "no failure data"), (True, "a rate but no mission time")):
        if names := [
            analysis.event_names[event]
            for event in sorted(needed)
            if (modes[event].unavailability is not None) == has_rate
        ]:
            yield Notice(
                f"a probability is unknown because of {counted(len(names), 'failure mode')} with {lack}: {abridged(names)}"
            )
