"""Check the ASILs that a model holds against today's architecture and constraints."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from ...analysis.hazards import analyse
from ...analysis.limits import Limits
from ...analysis.results import Analysis
from ...metamodel.asil import parse_asil, plain_number
from ...metamodel.document import Document
from ...metamodel.safety import Asil
from ...metamodel.settings.allocation import Granularity
from .allocate import pricing, verified
from .conflict import find_conflict
from .exact.solver import solve
from .findings import Checks, Finding, Rule
from .formulation import formulate
from .problem import AllocationProblem
from .results import Levels
from .solver import SolverOptions
from .verification import Violation

_SECONDS_FOR_OPTIMUM = 10
_RULES_OF_VALIDITY = (Rule.CUT_SET, Rule.CONSTRAINT, Rule.MISSING_LEVEL)


@dataclass(frozen=True, eq=False, kw_only=True)
class CheckResult(Levels):
    """The stored levels, in which a missing one counts as QM, and what is wrong with them."""

    checked: list[tuple[Rule, str]]
    findings: list[Finding]
    violations: list[Violation]
    violation_count: int
    optimum: float | None
    """The least cost of any valid allocation, if that was proven."""

    @property
    def ok(self) -> bool:
        return not self.findings

    @property
    def excess_cost(self) -> float | None:
        """How far valid levels are above the optimum."""
        is_invalid = any(each.rule in _RULES_OF_VALIDITY for each in self.findings)
        if self.optimum is None or self.cost is None or is_invalid:
            return None
        return plain_number(round(self.cost - self.optimum, 9))


def check(
    document: Document,
    *,
    cost: str | Sequence[float] | None = None,
    per: Granularity | None = None,
    fix: Mapping[str, Asil | str] | None = None,
    require_optimal: bool = False,
    no_single_point: Sequence[Asil | str] = (),
    max_probability: Mapping[str, float] | None = None,
    limits: Limits | None = None,
    analysis: Analysis | None = None,
) -> CheckResult:
    """Verify the levels in a model, whoever put them there. The model is not changed.

    Hazards of the levels in `no_single_point` may have no cut set of one failure mode, and
    `max_probability` bounds hazards by name or wildcard. All options come on top of the document's
    settings. With no `cost` or `per` there either, they are those that the levels were allocated with.
    """
    settings, record = document.settings, document.model.asil_allocation
    if record and cost is None and settings.allocation.cost is None:
        cost = record.cost_table or None
    if record and record.per_component and not settings.allocation.per:
        per = per or "component"
    cost_table, per_component = pricing(document, cost, per)
    limits = limits or Limits()
    analysis = analysis or analyse(document, limits=limits)
    warnings = list(analysis.warnings)
    problem = formulate(
        analysis, settings.allocation, cost_table, per_component, fix or {}, warnings
    )

    # Where nothing was allocated, the level that the engineer has put on a failure mode stands.
    modes = analysis.architecture.failure_modes.values()
    problem = replace(
        problem, previous=[mode.required_asil if mode.asil is None else mode.asil for mode in modes]
    )

    checks = Checks(analysis, problem)
    checks.levels_are_present()
    checks.cut_sets_add_up()
    checks.constraints_hold()
    checks.no_single_points({*settings.check.no_single_point, *map(parse_asil, no_single_point)})
    checks.probabilities_are_low(settings.check.max_probability, settings.check.location)
    checks.probabilities_are_low(max_probability or {}, None)
    must_be_optimal = require_optimal or settings.check.require_optimal
    optimum = None
    if must_be_optimal or not checks.findings:
        optimum = _optimum(problem, limits, must_be_optimal)
    if must_be_optimal:
        checks.cost_is(optimum)
    warnings += checks.outdated_origins()
    return CheckResult(
        levels=dict(zip(problem.names, checks.levels, strict=True)),
        cost_table=cost_table,
        per_component=per_component,
        warnings=warnings,
        analysis=analysis,
        problem=problem,
        checked=list(checks.checked),
        findings=checks.findings,
        violations=checks.violations,
        violation_count=checks.violation_count,
        optimum=optimum,
    )


def _optimum(problem: AllocationProblem, limits: Limits, is_required: bool) -> float | None:
    """Where the optimum is only for information, a pipeline should not wait long for it."""
    if find_conflict(problem):
        return None
    if not is_required and limits.seconds is None:
        limits = replace(limits, seconds=_SECONDS_FOR_OPTIMUM)
    solution = solve(
        replace(problem, previous=[None] * len(problem.names)), SolverOptions(limits=limits)
    )
    if not solution.proven_optimal or solution.levels is None:
        return None
    return plain_number(problem.cost(list(verified(problem, solution.levels, "exact").values())))
