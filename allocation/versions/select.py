"""Select a design: find the Pareto front, choose from it, and put the choice in the model."""

import bisect
import decimal
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from ...analysis.resources.limits import Limits
from ...documents.document import Document, expect_document
from ...documents.plugins import load_plugin
from ...documents.settings.acceptance import reviewed
from ...documents.settings.selection import Bounds, Nsga2Settings
from ...metamodel.codes import Code
from ...metamodel.diagnostics import abridged, located
from ...metamodel.expression_syntax import format_expression
from ...metamodel.instances import Architecture
from ...metamodel.literals import parse_literal
from ...metamodel.notices import NoticeLog
from ...metamodel.safety import Formula, SafetyModel, SchemeKind, Voting
from ...reliability.versions import PARAMETERS, checked
from ..solving.options import SolverOptions
from .formulation import Objectives, formulate
from .front.choosing import Pick, choose, read_bounds
from .front.problem import Problem
from .front.results import Design, Front, Selection
from .software.catalogue import Software
from .solvers.found_front import FoundFront, SelectionSolver

S = TypeVar("S", Bounds, Nsga2Settings)


def select(
    document: Document,
    *,
    scheme: str | None = None,
    voting: str | None = None,
    formula: str | None = None,
    deadline: float | None = None,
    bounds: Bounds | None = None,
    hardware_metrics: bool = False,
    design: int | None = None,
    ignore_time: bool = False,
    hazards: bool = False,
    weight: bool = False,
    asil_cost: bool = False,
    cost: str | Sequence[float] | None = None,
    solver: str = "exact",
    nsga2: Nsga2Settings | None = None,
    seed: int = 0,
    parameters: Mapping[str, str] | None = None,
    limits: Limits | None = None,
    store: bool = True,
) -> Selection:
    """Find the Pareto front of a model's versions and implementations, and choose a design.

    Versions alone are compared by reliability, cost and development time. With implementations to
    choose from, or with `hazards`, `weight` or `asil_cost`, designs are compared by cost and each
    hazard's probability, and by what those flags add; `cost` is the table of ASIL costs. With
    `hardware_metrics`, only designs that are known to meet the targets of SPFM, LFM and PMHF take part.

    The arguments come on top of the document's settings; `seed` and `parameters` go to the solver. The
    chosen design is number `design` of the front, or else the best within `bounds`, or else the knee.
    Unless `store` is false it goes into the model.
    If no design meets the bounds, none is chosen, and the model stays as it is.
    """
    expect_document(document)
    limits, settings, model = limits or Limits(), document.settings.selection, document.model
    solve: SelectionSolver = load_plugin("selector", solver)
    typed = _as_parameters(_on_top(settings.nsga2, nsga2 or Nsga2Settings())) | dict(
        parameters or {}
    )
    options = SolverOptions(seed=seed, limits=limits, parameters=typed)

    def search(problem: Problem) -> FoundFront:
        with limits.stopping_on_ctrl_c(), located(settings.nsga2.location):
            return solve(problem, options)

    bounds = _on_top(settings.bounds, bounds or Bounds())
    changes = {
        name: None if text is None else parse_literal(kind, text)
        for name, kind, text in (
            ("kind", SchemeKind, scheme),
            ("voting", Voting, voting),
            ("formula", Formula, formula),
        )
    }
    deadline = model.deadline if deadline is None else deadline
    software = Software(model, changes, None if deadline is None else checked("deadline", deadline))
    if bounds.max_time is not None and _is_deadline_too(bounds.max_time, software):
        latest = checked("max_time", bounds.max_time)
        software = Software(model, changes, latest if deadline is None else min(latest, deadline))
        if not software.is_developed:
            bounds = replace(bounds, max_time=None)
    objectives = Objectives(
        time=not ignore_time or bounds.max_time is not None,
        hazards=hazards or bool(bounds.max_probability and model.hazards),
        weight=weight or bounds.max_weight is not None,
        asil_cost=asil_cost or (cost, bounds.max_asil_cost, bounds.max_total_cost) != (None,) * 3,
        cost_table=cost,
        hardware_metrics=hardware_metrics or settings.hardware_metrics,
    )

    started = time.perf_counter()
    problem = formulate(document, software, objectives, limits)
    demands = read_bounds(bounds, problem.objectives)
    found = search(problem)
    front, seconds = found.front, time.perf_counter() - started
    is_exact = found.is_complete and problem.is_proven

    nearest = None
    if front:
        pick = choose(front, problem.objectives, demands, design, is_exact)
        nearest = None if pick.nearest is None else front[pick.nearest]
    else:

        def front_by(later: float) -> Front:
            relaxed = formulate(document, Software(model, changes, later), objectives, limits)
            return search(relaxed).front

        pick, nearest = _why_none(software, found.is_complete, front_by)
    log = NoticeLog(document.notices)
    problem.note_doubts(front.genes, log)
    log.repeat(found.warnings)
    _note_ignored(software, changes, log)
    stored = _stored_design(front)
    if pick.chosen is not None and store:
        before = _logic_in_force(model)
        problem.store(front.genes[pick.chosen])
        _mark_levels_outdated(model, before, log)
    return Selection(
        front=front,
        objectives=problem.objectives,
        exact=is_exact,
        solver=found.solver,
        solve_seconds=seconds,
        chosen=None if pick.chosen is None else front[pick.chosen],
        reason=pick.reason,
        nearest=nearest,
        stored=stored,
        assumptions=problem.assumptions(),
        notices=reviewed(log.notices(), document.settings.accept),
    )


def _is_deadline_too(max_time: float, software: Software) -> bool:
    """Whether the sum of COCOMO estimates alone would let a version take longer than `max_time`.

    No system is finished before its last version is delivered or built.
    """
    if not software.is_developed:
        return bool(software.spaces)
    return any(
        (each.lead_time or 0) > max(max_time, each.development_time or 0)
        for each in software.offered
    )


def _on_top(settings: S, given: S) -> S:
    """The settings, with the values of `given` that are not its defaults."""
    defaults = vars(type(given)())
    changes = {name: value for name, value in vars(given).items() if value is not defaults[name]}
    for name, value in changes.items():
        if isinstance(value, dict):
            changes[name] = getattr(settings, name) | value
    return replace(settings, **changes)


def _as_parameters(settings: Nsga2Settings) -> dict[str, str]:
    """The `[selection.nsga2]` table, as `--parameter` would spell it."""
    numbers = ("population", "generations", "crossover", "mutation")
    typed = {name: str(value) for name in numbers if (value := getattr(settings, name)) is not None}
    return typed | ({"settings": "published"} if settings.published else {})


def _note_ignored(software: Software, changes: Mapping[str, object], log: NoticeLog) -> None:
    given = [name for name, value in changes.items() if value is not None]
    if not software.spaces:
        if given or software.deadline is not None:
            log.say(
                Code.UNUSED_OPTION, "the scheme and the deadline are ignored: there are no versions"
            )
        return
    read = {name for space in software.spaces for name in PARAMETERS[space.scheme.kind]}
    for name in given:
        if name not in ("kind", *read):
            log.say(Code.UNUSED_OPTION, f"the {name} is ignored: no module's scheme has one")


def _why_none(
    software: Software, is_exact: bool, front_by: Callable[[float], Front]
) -> tuple[Pick, Design | None]:
    """Say why the front is empty.

    If the deadline is why, also give the cheapest of the designs that miss it by least.
    """
    none = "no design meets" if is_exact else "the search found no design that meets"
    if (deadline := software.deadline) is not None:
        times = {each.lead_time or 0 for each in software.offered}
        later = sorted(each for each in times if each > deadline)
        first = bisect.bisect_left(later, True, key=lambda each: bool(front_by(each)))
        if first < len(later):
            late = abridged([space.name for space in software.spaces if not space.count])
            cause = f"too few versions are in time for {late}" if late else "the rules allow none"
            # Rounded up, so that it can be given back as the deadline.
            enough = decimal.Context(6, decimal.ROUND_CEILING).create_decimal(repr(later[first]))
            reason = f"{none} the deadline of {deadline:g} ({cause}); one of {float(enough):g} can be met"
            return Pick(reason), replace(front_by(later[first])[0], number=None)
    obstacle = "compatibility rules" if software.clauses else "constraints"
    return Pick(f"{none} the {obstacle}"), None


def _stored_design(front: Front) -> Design | None:
    if (genes := front.problem.stored()) is None:
        return None
    if len(rows := np.flatnonzero((front.genes == genes).all(axis=1))):
        return front[int(rows[0])]
    evaluation = front.problem.evaluate(genes[np.newaxis])
    if evaluation.violations[0]:
        return None
    return replace(Front(front.problem, genes[np.newaxis], evaluation.values)[0], number=None)


def _logic_in_force(model: SafetyModel) -> object:
    """Something that is equal for two states of a model only if their fault trees are."""
    logic = [module.choice and module.choice.logic for module in model.modules]
    implementations = {each.implementation for each in Architecture(model).instances.values()}
    return implementations, [each and format_expression(each) for each in logic]


def _mark_levels_outdated(model: SafetyModel, before: object, log: NoticeLog) -> None:
    if model.asil_allocation is None or before == _logic_in_force(model):
        return
    model.asil_allocation.proven_optimal, model.asil_allocation.cost = False, None
    message = "the stored ASILs were allocated for another design; allocate again once this one is written"
    log.say(Code.STORED_ANSWER_OUTDATED, message)
