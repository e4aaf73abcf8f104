"""Allocate ASILs: state the problem, run a solver, verify its answer, and put that in the model."""

import time
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal

from ...analysis.hazards import CutSetNeed, analyse_as_needed
from ...analysis.resources.limits import Limits
from ...analysis.results import Analysis
from ...documents.document import Document, expect_document
from ...documents.plugins import load_plugin
from ...documents.settings.acceptance import reviewed
from ...documents.settings.allocation import Granularity
from ...metamodel.asil import DEFAULT_COSTS, CostTable, plain_number
from ...metamodel.codes import Code, Stage
from ...metamodel.diagnostics import InputError, SolverError
from ...metamodel.notices import NoticeLog
from ...metamodel.safety import Asil, AsilAllocation
from ..solving.options import SolverOptions
from .credits.sharing import note_doubtful_claims
from .problem.definition import AllocationProblem
from .problem.formulation import formulate
from .problem.record import digest_of, is_solvers_own, note_per_component_dropped
from .problem.solver import Solution, Solver
from .results import Allocation, Status
from .verification.conflict import find_conflict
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
    the solver. With no valid allocation the status is INFEASIBLE, and the model stays as it is.
    """
    expect_document(document)
    limits = limits or Limits()
    solve: Solver = load_plugin("solver", solver)
    cost_table, per_component = pricing(document, cost, per)
    need = need_of_levels(document) if solver == "exact" else CutSetNeed.REQUIRED
    analysis = analysed(document, limits, need, analysis)
    log = NoticeLog(analysis.notices)
    if not per:
        note_per_component_dropped(document, log)
    wanted = MOST_ALTERNATIVES if alternatives == "all" else min(alternatives, MOST_ALTERNATIVES)

    started = time.perf_counter()
    problem = formulate(analysis, document, cost_table, per_component, fix or {}, log)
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
    of_event = [levels.get(name, Asil.QM) for name in problem.names]
    doubtful = note_doubtful_claims(analysis, problem, of_event, document.settings.evidence, log)
    allocation = Allocation(
        levels=levels,
        cost_table=cost_table,
        per_component=per_component,
        notices=reviewed(log.notices(), document.settings.accept, Stage.LEVELS),
        analysis=analysis,
        problem=problem,
        evidence=document.settings.evidence,
        doubtful=doubtful,
        status=status,
        solver=solver,
        solve_seconds=seconds,
        lower_bound=None if solution.lower_bound is None else plain_number(solution.lower_bound),
        alternatives=others,
        alternatives_complete=solution.alternatives_complete,
        conflict=conflict,
    )
    if store and status is not Status.INFEASIBLE:
        _store(allocation, document)
    return allocation


def need_of_levels(document: Document) -> CutSetNeed:
    """How much an allocation of this model needs the cut sets.

    A ban on decomposition binds the members of cut sets, and without those it binds too many. So does
    the level of a mechanism.
    """
    bans = document.settings.allocation.no_decomposition
    return CutSetNeed.WANTED if bans or document.model.mechanisms else CutSetNeed.OPTIONAL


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


def _store(allocation: Allocation, document: Document) -> None:
    architecture, old = allocation.analysis.architecture, document.model.asil_allocation
    for name, event in architecture.basic_events.items():
        event.asil, event.asil_origin = allocation.levels.get(name), allocation.origins.get(name)
    document.allocated_in_doubt = allocation.blocking
    facts: dict[str, Any] = {
        "solver": allocation.solver,
        "proven_optimal": allocation.proven_optimal,
        "cost": allocation.cost,
        "cost_table": allocation.cost_table.name,
        "per_component": allocation.per_component,
        "rules": " ".join(document.settings.rules()),
    }
    if old and document.settings_file is None and not facts["rules"]:
        facts["rules"] = old.rules  # Or allocating once without the settings would hide their loss.
    is_as_before = (
        old is not None
        and all(getattr(old, name) == value for name, value in facts.items())
        and is_solvers_own(old, allocation.levels, allocation.cost)
        and not allocation.changes
    )
    if not is_as_before:
        document.model.asil_allocation = AsilAllocation(
            **facts, digest=digest_of(allocation.levels)
        )
