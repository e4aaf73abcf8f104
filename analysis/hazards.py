"""Analyse every hazard of a model."""

import enum
from collections.abc import Mapping
from dataclasses import replace

from ..documents.document import Document, expect_document
from ..documents.variants import each_variant, joint_notices
from ..metamodel.codes import Stage
from ..metamodel.concept import goals_by_hazard, hazard_levels, protections
from ..metamodel.diagnostics import InputError, LimitError, Location, located
from ..metamodel.expressions import Operator
from ..metamodel.instances import Architecture, by_name
from ..metamodel.notices import NoticeLog
from ..metamodel.safety import Component, Hazard, Implementation
from ..metamodel.wiring import Wiring
from ..reliability.unavailability import mission_time_of, probability
from .absence import without_absent_parts
from .caveats import note_caveats
from .certain_events import certain_events, is_stated_as_certain, taken_as_given, with_events_given
from .engine import Engine, SolvedTree
from .joint import JointAnalysis
from .quantities.probability import TopEventDiagram
from .resources.limits import Limits
from .results import Analysis, HazardAnalysis
from .synthesis.fault_trees import synthesise
from .trees.cut_sets import EMPTY_SET, NO_SET, CutSets
from .trees.failure_logic import FailureLogic
from .trees.fault_graph import ALWAYS, NEVER, FaultGraph


class CutSetNeed(enum.Enum):
    """How much a caller needs the cut sets. Levels can be found and checked on the tree alone."""

    REQUIRED = enum.auto()
    """A hazard whose cut sets are beyond the limits is an error."""
    WANTED = enum.auto()
    """They get all that the limits allow, and are left out beyond that."""
    OPTIONAL = enum.auto()
    """They are left out unless they come within a small budget of nodes."""


def analyse(
    document: Document,
    *,
    limits: Limits | None = None,
    implementations: Mapping[Component, Implementation] | None = None,
) -> Analysis:
    """Synthesise each hazard's fault tree, and find its minimal cut sets and exact probability.

    `implementations` puts alternatives in place of current implementations. The model is not
    changed. The result's notices include the document's. That of a product line has the analysis of
    each variant in `variants`.
    """
    expect_document(document)
    return analyse_as_needed(document, limits, CutSetNeed.REQUIRED, implementations)


def analyse_as_needed(
    document: Document,
    limits: Limits | None,
    need: CutSetNeed,
    implementations: Mapping[Component, Implementation] | None = None,
) -> Analysis:
    """Like `analyse`, but `need` says whether the cut sets of a hard tree may be left out."""
    if not document.is_product_line:
        return analyse_architecture(document, document.architecture(implementations), limits, need)
    limits = limits or Limits()
    engine = Engine(limits, is_shared=True)
    wirings: dict[frozenset[Implementation], Wiring] = {}

    def analysed(_: str, variant: Document) -> Analysis:
        architecture = variant.architecture(implementations)
        # Absent parts keep their connections, so only other implementations change the wiring.
        key = frozenset(each.implementation for each in architecture.instances.values())
        architecture.wiring = wirings[key] = wirings.get(key) or architecture.wiring
        return analyse_architecture(variant, architecture, limits, need, engine)

    results = each_variant(document, analysed)
    return JointAnalysis(results, joint_notices(document, results, Stage.ANALYSIS))


def analyse_architecture(
    document: Document,
    architecture: Architecture,
    limits: Limits | None,
    need: CutSetNeed = CutSetNeed.REQUIRED,
    engine: Engine | None = None,
) -> Analysis:
    """Analyse the hazards of a document's model in the given architecture, which may be any design."""
    model, settings, limits = document.model, document.settings, limits or Limits()
    hazards_of(document)
    if document.is_product_line or architecture.variant is not document.variant:
        raise InputError(
            "designs cannot be compared by their hazards in a model that has variants",
            model.variants[0].location if model.variants else None,
            hint="Write one variant as a model of its own, with 'asilkit convert --variant NAME'.",
        )
    engine = engine or Engine(limits)
    conditions = frozenset(range(len(architecture.failure_modes), len(architecture.basic_events)))
    trees = without_absent_parts(synthesise(architecture), model.hazards, conditions, engine)
    causes = trees.common_causes
    names = [*architecture.basic_events, *(each.name for each in causes.joint_events.values())]
    totals = event_probabilities(architecture, settings.mission_time)
    probabilities = causes.divided(totals, settings.mission_time)
    modes, certain = list(architecture.failure_modes.values()), certain_events(architecture, totals)
    stated = frozenset(each for each in certain if is_stated_as_certain(modes[each]))
    if limits.max_order is not None:  # Whoever sets this limit asks for the short cut sets.
        need = CutSetNeed.REQUIRED
    levels, goals = (
        hazard_levels(model, settings.asil, architecture.variant),
        goals_by_hazard(model),
    )
    hazards, protected, present = [], protections(architecture), set(architecture.hazards)
    for hazard, top, expanded in zip(model.hazards, trees.tops, trees.expanded_tops, strict=True):
        if hazard not in present:
            continue
        is_coherent = trees.graph.is_coherent(top)
        with located(hazard.location, f"hazard '{hazard.name}'"):
            solved = _solved(engine, trees.graph, expanded, hazard.name, conditions, need)
            family, diagram, complete = solved or (None, TopEventDiagram([]), True)
            failure_sets = failure_top = None
            if family is not None:
                exact_top = top if is_coherent and complete else None
                failure_sets, failure_top = _without_conditions(
                    causes.left_out_of(family), exact_top, conditions, trees.graph, engine
                )
            without_failure = _without_failure(family, trees.graph, top, conditions, engine)
            by_failures = _by_failures(trees.graph, top, without_failure)
            given = taken_as_given(trees.graph, by_failures, stated, len(modes))
            if failure_sets is not None and not given.isdisjoint(failure_sets.events):
                if failure_top is None:
                    failure_top = failure_sets.as_gates(trees.graph, lambda event: event)
                failure_top = with_events_given(trees.graph, failure_top, given)
                failure_sets = engine.solve(trees.graph, failure_top)[0]
        by_failures = with_events_given(trees.graph, by_failures, given)
        logic = FailureLogic(trees.graph, by_failures, len(modes), limits)
        hazards.append(
            HazardAnalysis(
                name=hazard.name,
                asil=levels[hazard],
                conservative=not is_coherent,
                hazard=hazard,
                top=top,
                expanded_top=expanded,
                family=family,
                diagram=diagram,
                failure_sets=failure_sets,
                failure_top=failure_top,
                without_failure=without_failure,
                logic=logic,
                event_names=names,
                event_probabilities=probabilities,
                architecture=architecture,
                trees=trees,
                complete=complete,
                given=given,
                bereft=trees.bereft.get(hazard, frozenset()),
                goal=goals.get(hazard),
                protections=protected,
                probability_bounds=diagram.bounds(probabilities),
            )
        )
    analysis = Analysis(hazards, [], architecture, trees, names, probabilities, certain, settings)
    log = NoticeLog([*document.notices, *trees.notices])
    note_caveats(analysis, settings, limits, log)
    causes.note_unequal_members(totals, settings.mission_time, log)
    return replace(analysis, notices=document.reviewed(log.notices(), Stage.ANALYSIS))


def hazards_of(document: Document) -> dict[str, Hazard]:
    """The hazards by name. A model that has none is refused."""
    if not (hazards := by_name(document.model.hazards, "hazard")):
        raise document.why_no_hazards or InputError(
            "the model has no hazard and no top event, so there is nothing to analyse",
            Location(str(document.sources[0].path)) if document.sources else None,
            hint="Add a hazard that names an output deviation, or mark one as a system output.",
        )
    return hazards


def _solved(
    engine: Engine,
    graph: FaultGraph,
    top: int,
    name: str,
    conditions: frozenset[int],
    need: CutSetNeed,
) -> SolvedTree | None:
    """Solve a hazard's tree; None if that is beyond the limits and the cut sets are not required.

    This is the one place that chooses between a hazard's diagrams and its tree alone.
    """
    solve = engine.solve_hazard_if_cheap if need is CutSetNeed.OPTIONAL else engine.solve_hazard
    try:
        return solve(graph, top, name, conditions)
    except LimitError:
        if need is CutSetNeed.REQUIRED:
            raise
        return None


def _without_failure(
    family: CutSets | None, graph: FaultGraph, top: int, conditions: frozenset[int], engine: Engine
) -> CutSets:
    """The cut sets that hold no failure mode. There should be none."""
    if family is None:
        (rest,) = graph.copy_to(graph, [top], lambda event: event if event in conditions else NEVER)
        return engine.solve(graph, rest)[0]
    if not family.has_order_zero:
        return CutSets([], NO_SET)
    return family.substituted(lambda event: ~event if event in conditions else NO_SET)


def _by_failures(graph: FaultGraph, top: int, without_failure: CutSets) -> int:
    """The tree without the states in which conditions alone cause it, as in `_without_conditions`."""
    if not without_failure.nodes:
        return top
    anyway = without_failure.as_gates(graph, lambda event: event)
    return graph.add(Operator.AND, (top, graph.add(Operator.NOT, [anyway])))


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
