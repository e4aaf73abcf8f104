"""Analyse every hazard of a model."""

from collections.abc import Mapping
from dataclasses import replace

from ..documents.document import Document
from ..documents.settings.acceptance import reviewed
from ..metamodel.codes import Stage
from ..metamodel.diagnostics import InputError, Location, located
from ..metamodel.instances import Architecture, by_name
from ..metamodel.safety import Component, FailureMode, Implementation
from ..reliability.unavailability import probability
from .caveats import caveats
from .cut_sets import EMPTY_SET, CutSets
from .engine import Engine
from .fault_graph import ALWAYS, FaultGraph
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
    changed. The result's notices include the document's.
    """
    return analyse_architecture(document, Architecture(document.model, implementations), limits)


def analyse_architecture(
    document: Document, architecture: Architecture, limits: Limits | None
) -> Analysis:
    """The same for any design of the document's model."""
    model, settings, limits = document.model, document.settings, limits or Limits()
    if not by_name(model.hazards, "hazard"):
        raise document.why_no_hazards or InputError(
            "the model has no hazard and no top event, so there is nothing to analyse",
            Location(str(document.sources[0].path)) if document.sources else None,
            hint="Add a hazard that names an output deviation, or mark one as a system output.",
        )
    trees = synthesise(architecture)
    names = list(architecture.basic_events)
    conditions = frozenset(range(len(architecture.failure_modes), len(names)))
    probabilities = event_probabilities(architecture, settings.mission_time)
    engine = Engine(limits)
    hazards = []
    for hazard, top in zip(model.hazards, trees.tops, strict=True):
        is_coherent = trees.graph.is_coherent(top)
        with located(hazard.location, f"hazard '{hazard.name}'"):
            family, diagram, complete = engine.solve_hazard(
                trees.graph, top, hazard.name, conditions
            )
            exact_top = top if is_coherent and complete else None
            failure_sets, failure_top = _without_conditions(
                family, exact_top, conditions, trees.graph, engine
            )
        hazards.append(
            HazardAnalysis(
                name=hazard.name,
                asil=settings.asil if hazard.asil is None else hazard.asil,
                probability=diagram.probability(probabilities),
                conservative=not is_coherent,
                hazard=hazard,
                top=top,
                family=family,
                diagram=diagram,
                failure_sets=failure_sets,
                failure_top=failure_top,
                event_names=names,
                architecture=architecture,
                trees=trees,
                complete=complete,
            )
        )
    analysis = Analysis(hazards, [], architecture, trees, names, probabilities)
    notices = [*document.notices, *trees.notices, *caveats(analysis, settings, limits)]
    return replace(analysis, notices=reviewed(notices, settings.accept, Stage.ANALYSIS))


def _without_conditions(
    family: CutSets, top: int | None, conditions: frozenset[int], graph: FaultGraph, engine: Engine
) -> tuple[CutSets, int | None]:
    """The minimal sets of failures in a family, and a coherent tree with just those, if at hand.

    `top` is such a tree for the family itself. A set of conditions alone is left out, since no level
    can meet it and it would hide the sets that levels can meet.
    """
    if not conditions or family.root == EMPTY_SET:
        return family, top
    if top is None or family.has_order_zero:
        top = family.failures_as_gates(graph)
    else:
        (top,) = graph.copy_to(graph, [top], lambda event: ALWAYS if event in conditions else event)
    return (engine.solve(graph, top)[0] if family.conditions else family), top


def event_probabilities(
    architecture: Architecture, mission_time: float | None
) -> list[float | None]:
    """The probability of each basic event. `mission_time` is for a model that gives none."""
    return [
        probability(mode.unavailability, mission_time_of(architecture, mode, mission_time))
        for mode in architecture.basic_events.values()
    ]


def mission_time_of(
    architecture: Architecture, mode: FailureMode, default: float | None
) -> float | None:
    """The time at risk of a failure mode: that of the nearest component that has one, or the model's."""
    owner = architecture.owners[mode]
    of_components = [each.component.mission_time for each in owner.with_ancestors()]
    for time in (*of_components, architecture.model.mission_time, default):
        if time is not None and time < 0:
            raise InputError(
                f"the mission time is {time:g}, but must be zero or more", owner.component.location
            )
        if time is not None:
            return time
    return None
