"""Run several solvers on one model, and measure each against the proven optimum."""

import statistics
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from ...analysis.hazards import CutSetNeed
from ...analysis.resources.limits import Limits
from ...analysis.results import Analysis
from ...documents.document import Document, expect_document
from ...documents.plugins import load_plugin, plugin_names
from ...documents.settings.acceptance import reviewed
from ...documents.settings.allocation import Granularity
from ...metamodel.asil import CostTable, plain_number
from ...metamodel.codes import Code
from ...metamodel.diagnostics import InputError, LimitError, SolverError
from ...metamodel.notices import Notice, NoticeLog, WithNotices
from ...metamodel.safety import Asil
from ..solving.options import SolverOptions
from .allocate import analysed, pricing, verified
from .problem.definition import AllocationProblem
from .problem.products import problem_of, products_of
from .problem.solver import Improvement, Solver, UnsupportedProblemError
from .verification.conflict import Conflict, find_conflict

REFERENCE = "exact"


@dataclass(frozen=True)
class SolverRun:
    """One run, whose allocation has been verified."""

    seed: int
    cost: float
    proven_optimal: bool
    seconds: float
    cpu_seconds: float
    improvements: list[Improvement]
    """Each improvement of the best cost during the run; empty if the solver reports none."""

    @property
    def iteration_of_best(self) -> int | None:
        return self.improvements[-1].iteration if self.improvements else None

    @property
    def seconds_to_best(self) -> float:
        return self.improvements[-1].seconds if self.improvements else self.seconds


@dataclass
class SolverRecord:
    """How one solver did, with one choice of parameters."""

    solver: str
    """The solver's name as it was asked for, with its parameters."""
    runs: list[SolverRun] = field(default_factory=list)
    failure: str | None = None
    """Why its last run gave no allocation. It is not run again after that."""
    optimum: float | None = None

    @property
    def best_run(self) -> SolverRun | None:
        """The cheapest run; the first, if several tie."""
        return min(self.runs, key=lambda run: run.cost, default=None)

    @property
    def optimal_runs(self) -> int | None:
        """How many runs reached the optimum; None if no optimum was proven."""
        return None if self.optimum is None else sum(run.cost == self.optimum for run in self.runs)

    @property
    def mean_deviation(self) -> float | None:
        """How far above the optimum a run ends on average, as a share of it, where that is defined."""
        if self.optimum is None or not self.runs:
            return None
        excess = statistics.fmean(run.cost - self.optimum for run in self.runs)
        if not self.optimum:
            return None if excess else 0.0
        return excess / self.optimum

    @property
    def total_seconds(self) -> float:
        return sum(run.seconds for run in self.runs)


@dataclass(frozen=True, kw_only=True)
class Comparison(WithNotices):
    """How several solvers did on one model."""

    records: list[SolverRecord]
    """A record for each solver, the exact one first. Empty if there is a conflict."""
    optimum: float | None
    """The least cost; None if it was not proven."""
    conflict: Conflict | None
    """Why there is no valid allocation, if there is none."""
    cost_table: CostTable
    per_component: bool
    notices: list[Notice]


def compare(
    document: Document,
    *,
    solvers: Sequence[str] | None = None,
    runs: int = 10,
    seed: int = 0,
    cost: str | Sequence[float] | None = None,
    per: Granularity | None = None,
    fix: Mapping[str, Asil | str] | None = None,
    limits: Limits | None = None,
    analysis: Analysis | None = None,
) -> Comparison:
    """Run the exact solver once, and each of the others `runs` times, with seeds from `seed` up.

    `solvers` are by default all that are installed. A name may carry parameters, as in
    `tabu:settings=published,patience=500`. The time limit is that of each run. The other arguments
    are those of `allocate`, but the model is not changed, and its stored levels play no part.
    """
    expect_document(document)
    if runs < 1:
        raise InputError(f"a comparison needs at least one run, not {runs}")
    limits = limits or Limits()
    labels = dict.fromkeys([REFERENCE, *(plugin_names("solver") if solvers is None else solvers)])
    entrants = [_Entrant(label) for label in labels]
    cost_table, per_component = pricing(document, cost, per)
    analysis = analysed(document, limits, CutSetNeed.REQUIRED, analysis)
    products = products_of(document, analysis, cost_table, per_component, fix or {})
    problem, _ = problem_of(analysis, products)
    log = NoticeLog(analysis.notices if analysis.variants else products[""].log.notices())
    problem = replace(problem, previous=[None] * len(problem.names))
    conflict = find_conflict(problem)
    records, optimum = [], None
    if conflict is None:
        _take_turns(entrants, problem, range(seed, seed + runs), limits, log)
        optimum = _proven_optimum([each.record for each in entrants], log)
        records = [replace(each.record, optimum=optimum) for each in entrants]
    return Comparison(
        records=records,
        optimum=optimum,
        conflict=conflict,
        cost_table=cost_table,
        per_component=per_component,
        notices=reviewed(log.notices(), document.settings.accept),
    )


class _Entrant:
    def __init__(self, label: str) -> None:
        name, _, listed = label.partition(":")
        pairs = [each.partition("=") for each in listed.split(",")] if listed else []
        self._parameters = {key.strip(): value.strip() for key, _, value in pairs}
        if len(self._parameters) < len(pairs) or not all(self._parameters.values()):
            raise InputError(
                f"the parameters in '{label}' are not distinct NAME=VALUE pairs",
                hint="Write them as in tabu:settings=published,patience=500.",
            )
        self._solve: Solver = load_plugin("solver", name.strip())
        self.record = SolverRecord(label)

    def run(self, problem: AllocationProblem, seed: int, limits: Limits, log: NoticeLog) -> None:
        """Add a run to the record, unless it is interrupted."""
        record, started, cpu_started = self.record, time.perf_counter(), time.process_time()
        options = SolverOptions(seed=seed, limits=limits, parameters=self._parameters)
        try:
            with limits.stopping_on_ctrl_c():
                solution = self._solve(problem, options)
        except (LimitError, UnsupportedProblemError) as error:
            record.failure = error.message
            return
        seconds = time.perf_counter() - started, time.process_time() - cpu_started
        if limits.interrupted.is_set():
            return
        if solution.levels is None:
            record.failure = "; ".join(map(str, solution.warnings)) or "it found no solution"
            return
        cut_short = not (limits.seconds_left or solution.proven_optimal)
        verified(problem, solution.levels, record.solver)
        cost = plain_number(problem.cost(problem.per_failure_mode(solution.levels)))
        record.runs.append(
            SolverRun(seed, cost, solution.proven_optimal, *seconds, solution.improvements)
        )
        for each in solution.warnings:
            log.say(each.code, f"{record.solver}: {each.message}")
        if cut_short:
            log.say(Code.NOT_PROVEN, f"{record.solver}: the time limit cut runs short")


def _take_turns(
    entrants: list[_Entrant],
    problem: AllocationProblem,
    seeds: range,
    limits: Limits,
    log: NoticeLog,
) -> None:
    """Run the solvers in turn, seed by seed.

    That way a bad parameter shows early, and the machine's load falls on all alike.
    """
    for number, seed in enumerate(seeds, 1):
        for entrant in entrants if number == 1 else entrants[1:]:
            if entrant.record.failure:
                continue
            limits.report(f"{entrant.record.solver}, run {number} of {len(seeds)}")
            own_limits = replace(limits, on_progress=None)
            entrant.run(problem, seed, own_limits, log)
            if own_limits.interrupted.is_set() or limits.interrupted.is_set():
                log.say(
                    Code.NOT_PROVEN,
                    "the comparison was interrupted, and has only the runs that had finished",
                )
                return


def _proven_optimum(records: list[SolverRecord], log: NoticeLog) -> float | None:
    optimum = next((run.cost for run in records[0].runs if run.proven_optimal), None)
    if optimum is None:
        log.say(
            Code.NOT_PROVEN, "the exact solver proved no optimum, so no run is measured against one"
        )
        return None
    for record in records:
        for run in record.runs:
            if run.cost < optimum or (run.proven_optimal and run.cost != optimum):
                raise SolverError(
                    f"the solver '{record.solver}' gave a cost of {run.cost} that contradicts the proven optimum of {optimum}"
                )
    return optimum
