"""Allocate ASILs: state the problem, run a solver, verify its answer, and put that in the model."""

import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, Literal

from ...analysis.hazards import CutSetNeed, analyse_as_needed
from ...analysis.resources.limits import Limits
from ...analysis.results import Analysis
from ...documents.document import Document, expect_document
from ...documents.plugins import load_plugin
from ...documents.settings.allocation import Granularity
from ...documents.variants import joint_notices
from ...metamodel.asil import DEFAULT_COSTS, CostTable, plain_number
from ...metamodel.codes import Code, Stage
from ...metamodel.diagnostics import InputError, SolverError
from ...metamodel.notices import NoticeLog
from ...metamodel.safety import Asil
from ..solving.options import SolverOptions
from .credits.sharing import note_doubtful_claims
from .exact.solver import least_costs
from .problem.definition import AllocationProblem
from .problem.products import Product, problem_of, products_of
from .problem.record import note_per_component_dropped
from .problem.solver import Solution, Solver
from .results import Allocation, Levels, Status
from .storing import store_levels
from .verification.conflict import find_conflict, is_feasible
from .verification.validity import is_valid

MOST_ALTERNATIVES = 1000


def allocate(
    document: Document,
    *,
    cost: str | Sequence[float] | None = None,
    per: Granularity | None = None,
    fix: Mapping[str, Asil | str] | None = None,
    alternatives: int | Literal["all"] = 0,
    solver: str = "exact",
    seed: int = 0,
    parameters: Mapping[str, str] | None = None,
    trace: Callable[[str], None] | None = None,
    limits: Limits | None = None,
    analysis: Analysis | None = None,
    store: bool = True,
) -> Allocation:
    """Find the cheapest valid ASILs, and unless `store` is false, put them in the document's model.

    `cost` is a table's name or five costs from QM to D, and `fix` maps names or wildcards to levels.
    These and `per` come on top of the document's settings. `seed`, `parameters` and `trace` go to
    the solver. With no valid allocation the status is INFEASIBLE, and the model stays as it is. The
    levels of a product line hold in all its variants. Those of one variant alone are never stored.
    """
    expect_document(document)
    limits = limits or Limits()
    solve: Solver = load_plugin("solver", solver)
    cost_table, per_component = pricing(document, cost, per)
    need = need_of_levels(document) if solver == "exact" else CutSetNeed.REQUIRED
    analysis = analysed(document, limits, need, analysis)
    wanted = MOST_ALTERNATIVES if alternatives == "all" else min(alternatives, MOST_ALTERNATIVES)

    started = time.perf_counter()
    products = products_of(document, analysis, cost_table, per_component, fix or {})
    problem, joint = problem_of(analysis, products)
    log = NoticeLog() if joint else products[""].log
    for each in products.values() if not per else ():
        note_per_component_dropped(each.document, each.log)
    solution = Solution(levels=None)
    if (conflict := find_conflict(problem)) is None:
        options = SolverOptions(
            seed=seed, limits=limits, alternatives=wanted, parameters=parameters or {}, trace=trace
        )
        with limits.stopping_on_ctrl_c():
            solution = solve(problem, options)
    levels = {} if solution.levels is None else verified(problem, solution.levels, solver)
    others = [verified(problem, each, solver) for each in solution.alternatives]
    seconds = time.perf_counter() - started

    log.repeat(solution.warnings)
    status = _status(problem, solution, solver)
    if status is Status.FEASIBLE and not limits.seconds_left:
        cause = "was interrupted" if limits.interrupted.is_set() else "reached its time limit"
        log.say(
            Code.NOT_PROVEN,
            f"the search {cause}: the allocation is valid, but not proven to be the cheapest",
        )
    is_capped = wanted != alternatives and len(others) == wanted
    if is_capped and not solution.alternatives_complete:
        log.say(
            Code.SOLVER_REMARK, f"there are more alternatives than the cap of {MOST_ALTERNATIVES:,}"
        )
    if wanted and not others and status is not Status.INFEASIBLE:
        others = [levels]
    common: dict[str, Any] = {
        "cost_table": cost_table,
        "per_component": per_component,
        "solver": solver,
    }
    results = {
        name: _result_of(each, levels, status, solve_seconds=seconds, **common)
        for name, each in products.items()
    }
    if joint:
        notices = document.reviewed(
            [*joint_notices(document, results, Stage.LEVELS), *log.notices()]
        )
        allocation = replace(
            next(iter(results.values())),
            levels=levels,
            notices=notices,
            analysis=analysis,
            problem=problem,
            joint=joint,
        )
        alone = costs_alone(results, limits)
        variants = {
            name: _in_line(each, allocation, alone.get(name)) for name, each in results.items()
        }
    else:
        allocation, variants = results[""], {}
    allocation = replace(
        allocation,
        variants=variants,
        lower_bound=None if solution.lower_bound is None else plain_number(solution.lower_bound),
        alternatives=others,
        alternatives_complete=solution.alternatives_complete,
        conflict=conflict,
    )
    if store and not document.variant and status is not Status.INFEASIBLE:
        store_levels(allocation, document)
    return allocation


def _result_of(
    product: Product, levels: Mapping[str, Asil], status: Status, **facts: Any
) -> Allocation:
    """The allocation as it is in one product, with the doubts about its claims."""
    document, analysis, problem, log = product
    of_event = [levels.get(name, Asil.QM) for name in problem.names]
    doubtful = note_doubtful_claims(analysis, problem, of_event, document.settings.evidence, log)
    return Allocation(
        levels={name: levels[name] for name in problem.names if levels},
        notices=document.reviewed(log.notices(), Stage.LEVELS),
        analysis=analysis,
        problem=problem,
        evidence=document.settings.evidence,
        doubtful=doubtful,
        status=status,
        **facts,
    )


def _in_line(variant: Allocation, line: Allocation, alone: float | None) -> Allocation:
    """A variant's result, with what it would cost alone or why it has no valid allocation."""
    conflict = None if line.levels else find_conflict(variant.problem)
    status = Status.OPTIMAL if variant.cost == alone else Status.FEASIBLE
    return replace(
        variant,
        status=Status.INFEASIBLE if line.status is Status.INFEASIBLE else status,
        conflict=conflict,
        cost_alone=alone,
        lower_bound=alone,
        shared_origins=line.origins,
    )


def costs_alone(variants: Mapping[str, Levels], limits: Limits) -> dict[str, float]:
    """The least cost of each variant without the others, where it has one that can be proven."""
    problems = {
        name: each.problem
        for name, each in variants.items()
        if each.complete and is_feasible(each.problem)
    }
    costs = zip(problems, least_costs(problems.values(), limits), strict=True)
    return {name: plain_number(cost) for name, cost in costs if cost is not None}


def need_of_levels(document: Document) -> CutSetNeed:
    """How much an allocation of this model needs the cut sets.

    A ban on decomposition binds the members of cut sets, and without those it binds too many. So does
    the level of a mechanism.
    """
    is_wanted = any(
        each.settings.allocation.no_decomposition or each.model.mechanisms
        for each in document.models
    )
    return CutSetNeed.WANTED if is_wanted else CutSetNeed.OPTIONAL


def analysed(
    document: Document, limits: Limits, need: CutSetNeed, given: Analysis | None
) -> Analysis:
    """The given analysis, or a new one if there is none or it lacks required cut sets."""
    if given is None or (need is CutSetNeed.REQUIRED and given.without_cut_sets):
        return analyse_as_needed(document, limits, need)
    return given


def pricing(
    document: Document, cost: str | Sequence[float] | None, per: Granularity | None
) -> tuple[CostTable, bool]:
    """The cost table, and whether levels go to whole components: as asked, or as the settings say."""
    for name, member in list(document.members.items())[1:]:
        if pricing(member, cost, per) != pricing(document.models[0], cost, per):
            raise InputError(
                f"the settings of the variant '{name}' have another cost table or `per` than those of the first",
                member.settings.allocation.location,
                hint="Say which holds for all, with --cost and --per.",
            )
    settings = document.settings.allocation
    if per not in (None, "failure-mode", "component"):
        raise InputError(f"levels are allocated per 'failure-mode' or 'component', not per '{per}'")
    table = (
        (settings.cost or CostTable.parse(DEFAULT_COSTS)) if cost is None else CostTable.parse(cost)
    )
    return table, (per or settings.per) == "component"


def verified(problem: AllocationProblem, of_variable: list[int], solver: str) -> dict[str, Asil]:
    """A solver's levels by name, once they have passed the check that no solver shares."""
    if len(of_variable) != len(problem.variables) or not is_valid(
        problem, problem.per_failure_mode(of_variable)
    ):
        raise SolverError(
            f"the solver '{solver}' gave an allocation that is not valid, so there is no result"
        )
    return dict(zip(problem.names, map(Asil, problem.per_failure_mode(of_variable)), strict=True))


def _status(problem: AllocationProblem, solution: Solution, solver: str) -> Status:
    if solution.levels is None:
        return Status.INFEASIBLE
    cost, bound = problem.cost(problem.per_failure_mode(solution.levels)), solution.lower_bound
    if bound is not None and (bound > cost or (solution.proven_optimal and bound != cost)):
        raise SolverError(
            f"the solver '{solver}' gave a cost of {plain_number(cost)} that contradicts its bound of {plain_number(bound)}"
        )
    return Status.OPTIMAL if solution.proven_optimal else Status.FEASIBLE
