"""Check the ASILs that a model holds against today's architecture and constraints."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

from ...analysis.hardware.metrics import metrics_of
from ...analysis.hazards import CutSetNeed
from ...analysis.resources.limits import Limits
from ...analysis.results import Analysis
from ...documents.annotations import note_differing_annotations
from ...documents.document import Document, expect_document
from ...documents.settings.acceptance import reviewed
from ...documents.settings.allocation import Granularity
from ...documents.settings.check import levels_from_text
from ...metamodel.asil import plain_number
from ...metamodel.codes import Code, Stage
from ...metamodel.concept import assumed_levels
from ...metamodel.credits import Credit, CreditKind
from ...metamodel.diagnostics import counted
from ...metamodel.notices import NoticeLog, WithNotices
from ...metamodel.safety import Asil
from ..solving.options import SolverOptions
from .allocate import analysed, need_of_levels, pricing, verified
from .baseline_check import (
    NOTHING_WORSE,
    SinceApproval,
    baseline_findings,
    note_not_approved,
    reopened,
    since_approval,
)
from .blanket_evidence import note_blanket_evidence
from .credits.sharing import note_doubtful_claims
from .exact.solver import solve
from .findings import Checks, Finding, Rule
from .hardware_check import check_hardware_metrics
from .probability_check import check_probabilities
from .problem.definition import AllocationProblem
from .problem.formulation import formulate
from .problem.record import is_solvers_own, note_rules_dropped
from .proof import Proof, prove
from .results import Levels
from .single_points import check_single_points
from .verification.conflict import find_conflict
from .verification.validity import Violation

_SECONDS_FOR_OPTIMUM = 10
_SECONDS_FOR_PROOF = 60
_RULES_OF_VALIDITY = (Rule.CUT_SET, Rule.CONSTRAINT, Rule.MISSING_LEVEL)


@dataclass(frozen=True, eq=False, kw_only=True)
class CheckResult(Levels):
    """The stored levels, in which a missing one counts as QM, and what is wrong with them."""

    checked: list[tuple[Rule, str]]
    findings: list[Finding]
    violations: list[Violation]
    violation_count: int | None
    """How many cut sets are violated; None if a hazard without cut sets has more than are listed."""
    optimum: float | None
    """The least cost of any valid allocation, if that was proven, which takes every cut set."""
    solver: str | None
    """The solver that found these very levels; None if they were set or changed in another way."""
    proof: Proof | None = field(default=None, repr=False)
    """What `save_proof` writes, if it was asked for."""
    strict: bool = False
    """Whether an open notice of any kind fails the check."""
    since_approval: SinceApproval | None = field(default=None, repr=False)
    """The changes since the baseline was approved. None if there is no baseline."""

    @property
    def ok(self) -> bool:
        """Whether the check passed: nothing was found, and no notice is open that fails it."""
        return not self.findings and not (self.warnings if self.strict else self.blocking)

    @property
    def verdict(self) -> str:
        """The outcome in words, which start with "passed" or "FAILED"."""
        if self.ok:
            words = (
                "passed: the allocation is valid" if self.complete else "passed, as far as it went"
            )
            assumed = len(self.analysis.assumed_logic)
            on_assumptions = f", on logic that is assumed for {counted(assumed, 'component')}"
            return self.with_doubts(words + on_assumptions if assumed else words)
        if not self.findings and not self.blocking:
            return failure_under_strict(self)
        failures = []
        if self.violation_count is None:
            failures.append(f"over {len(self.violations):,} violated cut sets")
        elif self.violation_count:
            failures.append(counted(self.violation_count, "violated cut set"))
        if others := sum(finding.rule is not Rule.CUT_SET for finding in self.findings):
            failures.append(counted(others, "other finding" if failures else "finding"))
        verdicts = [" and ".join(failures), self.doubts and f"{self.doubts} open"]
        return f"FAILED: {'; '.join(filter(None, verdicts))}"

    def __bool__(self) -> bool:
        return self.ok

    @property
    def excess_cost(self) -> float | None:
        """How far valid levels are above the optimum."""
        is_invalid = any(each.rule in _RULES_OF_VALIDITY for each in self.findings)
        if self.optimum is None or self.cost is None or is_invalid:
            return None
        return plain_number(round(self.cost - self.optimum, 9))

    @property
    def _is_least(self) -> bool:
        return self.excess_cost == 0

    @property
    def _shortfall(self) -> str:
        if self.excess_cost:
            return f"{self.excess_cost} above the optimum of {self.optimum}"
        return "not proven optimal"


def failure_under_strict(result: WithNotices) -> str:
    return f"FAILED under --strict: {result.doubts or counted(len(result.warnings), 'remark')} open"


def check(
    document: Document,
    *,
    cost: str | Sequence[float] | None = None,
    per: Granularity | None = None,
    fix: Mapping[str, Asil | str] | None = None,
    require_optimal: bool = False,
    require_evidence: bool = False,
    no_single_point: Sequence[Asil | str] | Asil | str = (),
    max_probability: Mapping[str, float] | None = None,
    hardware_metrics: bool = False,
    proof: bool = False,
    strict: bool = False,
    limits: Limits | None = None,
    analysis: Analysis | None = None,
    baseline: bool = True,
    optimum: bool = True,
) -> CheckResult:
    """Verify the levels in a model, whoever put them there. The result is true only if they pass.

    Hazards of the levels in `no_single_point` may have no cut set of one failure mode; "C+" is C and
    above. `max_probability` bounds goals by name or wildcard. `hardware_metrics` demands that SPFM,
    LFM and PMHF meet their targets, and `require_evidence` that `[[evidence]]` closes every claim.
    With `proof`, the result has what `save_proof` writes. With `strict`, any open notice fails it.
    Unless `baseline` is false, so does whatever is worse than was approved. If `optimum` is false, the
    least cost is sought only where it is demanded.

    All options come on top of the document's settings. With no `cost` or `per` there either, they
    are those that the levels were allocated with. The model is not changed.
    """
    expect_document(document)
    settings, record = document.settings, document.model.asil_allocation
    if record and cost is None and settings.allocation.cost is None:
        cost = record.cost_table or None
    if record and record.per_component and not settings.allocation.per:
        per = per or "component"
    cost_table, per_component = pricing(document, cost, per)
    limits = limits or Limits()
    bounds_probability = max_probability or settings.check.max_probability
    hardware_metrics = hardware_metrics or settings.check.hardware_metrics
    need = CutSetNeed.WANTED if bounds_probability or hardware_metrics else need_of_levels(document)
    analysis = analysed(document, limits, need, analysis)
    log = NoticeLog(analysis.notices)
    problem = formulate(analysis, document, cost_table, per_component, fix or {}, log)

    # Where nothing was allocated, the level that the engineer has put on a failure mode stands.
    modes = analysis.architecture.failure_modes.values()
    assumed = assumed_levels(analysis.architecture)
    stored = [
        assumed.get(mode, mode.required_asil) if level is None else level
        for mode, level in zip(modes, problem.previous, strict=True)
    ]
    problem = replace(problem, previous=stored)

    is_complete = analysis.complete
    checks = Checks(analysis, problem, log)
    checks.levels_are_present()
    checks.cut_sets_add_up()
    checks.constraints_hold()
    checks.mechanisms_are_in_time()
    listed = [no_single_point] if isinstance(no_single_point, Asil | str) else no_single_point
    asked = (level for each in listed for level in levels_from_text(each))
    check_single_points(
        checks, analysis, {*settings.check.no_single_point, *asked}, settings.accept
    )
    time, demands = settings.mission_time, settings.check
    check_probabilities(checks, analysis, time, demands.max_probability, demands.location)
    check_probabilities(checks, analysis, time, max_probability or {}, None)
    if hardware_metrics:
        check_hardware_metrics(checks, metrics_of(document, analysis), analysis, time)
    must_be_optimal = require_optimal or settings.check.require_optimal
    # Where the optimum is only for information, a pipeline should not wait long for it.
    if not must_be_optimal and limits.seconds is None:
        limits = replace(limits, seconds=_SECONDS_FOR_PROOF if proof else _SECONDS_FOR_OPTIMUM)
    is_sought = is_complete and (must_be_optimal or proof or (optimum and not checks.findings))
    least = _optimum(problem, limits) if is_sought else None
    least_cost = None if least is None else plain_number(least)
    evidence = prove(analysis, problem, checks.levels, least, limits) if proof else None
    if evidence and evidence.forcing is None and not limits.seconds_left:
        message = "the proof covers the levels but not the optimum, whose search ran out of time"
        log.say(Code.NOT_PROVEN, message)
    if must_be_optimal:
        checks.cost_is(least_cost)
    if require_evidence or settings.check.require_evidence:
        checks.claims_have_evidence(settings.evidence)
    checks.origins_are_current()
    note_differing_annotations(document, analysis.architecture, log)
    levels = dict(zip(problem.names, checks.levels, strict=True))
    note_rules_dropped(document, log)
    doubtful = note_doubtful_claims(analysis, problem, checks.levels, settings.evidence, log)
    note_blanket_evidence(settings.evidence, analysis, log)
    if baseline:
        note_not_approved(document, log)
    result = CheckResult(
        levels=levels,
        cost_table=cost_table,
        per_component=per_component,
        notices=reviewed(log.notices(), settings.accept, Stage.CHECK),
        analysis=analysis,
        problem=problem,
        evidence=settings.evidence,
        granted=checks.credits,
        doubtful=doubtful,
        checked=list(checks.checked),
        findings=checks.findings,
        violations=checks.violations,
        violation_count=checks.violation_count,
        optimum=least_cost,
        solver=_solver(document, problem, levels),
        proof=evidence,
        strict=strict,
    )
    return _against_baseline(result, document) if baseline else result


def _against_baseline(result: CheckResult, document: Document) -> CheckResult:
    since = since_approval(document, result)
    if (findings := baseline_findings(document, since)) is None:
        return result
    checked = [(Rule.BASELINE, NOTHING_WORSE), *((each.rule, each.subject) for each in findings)]
    # Stale evidence closes nothing, so the claims and the doubts that it answered are open again.
    stale = {reference for each in (since.worse if since else ()) for reference in each.stale}
    margin = f"{document.settings.check.margin * 100:.6g} %"
    reason = f"{NOTHING_WORSE}, though a figure may lose {margin} of itself"
    met = [] if findings else [Credit(CreditKind.LIMIT_MET, "baseline", ("the baseline",), reason)]
    return replace(
        result,
        since_approval=since,
        granted=[*result.granted, *met],
        evidence=tuple(each for each in result.evidence if each.reference not in stale),
        notices=reviewed(reopened(result.notices, stale), document.settings.accept),
        checked=[*result.checked, *dict.fromkeys(checked)],
        findings=[*result.findings, *findings],
    )


def _optimum(problem: AllocationProblem, limits: Limits) -> Fraction | None:
    if find_conflict(problem):
        return None
    solution = solve(
        replace(problem, previous=[None] * len(problem.names)), SolverOptions(limits=limits)
    )
    if not solution.proven_optimal or solution.levels is None:
        return None
    return problem.cost(list(verified(problem, solution.levels, "exact").values()))


def _solver(document: Document, problem: AllocationProblem, levels: dict[str, Asil]) -> str | None:
    record, cost = document.model.asil_allocation, plain_number(problem.cost(list(levels.values())))
    return (record.solver or None) if record and is_solvers_own(record, levels, cost) else None
