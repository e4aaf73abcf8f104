"""Check the ASILs that a model holds against today's architecture and constraints."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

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
from ...metamodel.notices import NoticeLog
from ...metamodel.safety import Asil
from ..solving.options import SolverOptions
from .allocate import analysed, costs_alone, need_of_levels, pricing, verified
from .baseline_check import (
    NOTHING_WORSE,
    baseline_findings,
    note_not_approved,
    reopened,
    since_approval,
)
from .blanket_evidence import note_blanket_evidence
from .check_result import CheckResult as CheckResult
from .credits.sharing import note_doubtful_claims
from .exact.solver import solve
from .findings import Checks, Finding, Rule
from .hardware_check import check_hardware_metrics
from .joint_check import joint_check
from .probability_check import check_probabilities
from .problem.definition import AllocationProblem
from .problem.products import Product, problem_of, products_of
from .problem.record import is_solvers_own, note_rules_dropped
from .proof import prove
from .single_points import check_single_points
from .verification.conflict import is_feasible

_SECONDS_FOR_OPTIMUM = 10
_SECONDS_FOR_PROOF = 60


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
    are those that the levels were allocated with. The model is not changed. Each variant of a product
    line is checked, and only the cost is that of all together.
    """
    expect_document(document)
    settings, record = document.settings, document.model.asil_allocation
    if record and cost is None and settings.allocation.cost is None:
        cost = record.cost_table or None
    if record and record.per_component and not settings.allocation.per:
        per = per or "component"
    cost_table, per_component = pricing(document, cost, per)
    limits = limits or Limits()
    demands = [each.settings.check for each in document.models]
    needs_figures = any(each.max_probability or each.hardware_metrics for each in demands)
    is_wanted = max_probability or hardware_metrics or needs_figures
    need = CutSetNeed.WANTED if is_wanted else need_of_levels(document)
    analysis = analysed(document, limits, need, analysis)
    listed = [no_single_point] if isinstance(no_single_point, Asil | str) else no_single_point
    asked = _Asked(
        {level for each in listed for level in levels_from_text(each)},
        max_probability or {},
        hardware_metrics,
        require_evidence,
        baseline,
    )
    products = products_of(document, analysis, cost_table, per_component, fix or {})
    products = {name: _with_stored_levels(each) for name, each in products.items()}
    common: dict[str, Any] = {
        "cost_table": cost_table,
        "per_component": per_component,
        "strict": strict,
    }
    results = {name: _check_product(each, asked, **common) for name, each in products.items()}
    problem, joint = problem_of(analysis, products)
    result = joint_check(document, analysis, joint, results) if joint else results[""]

    must_be_optimal = require_optimal or any(each.require_optimal for each in demands)
    # Where the optimum is only for information, a pipeline should not wait long for it.
    if not must_be_optimal and limits.seconds is None:
        limits = replace(limits, seconds=_SECONDS_FOR_PROOF if proof else _SECONDS_FOR_OPTIMUM)
    is_sought = analysis.complete and (
        must_be_optimal or proof or (optimum and not result.findings)
    )
    least = _optimum(problem, limits) if is_sought else None
    result = replace(result, optimum=None if least is None else plain_number(least))
    if must_be_optimal:
        result = _with_optimal_cost(result)
    if proof:
        result = _with_proof(result, least, limits, document)
    if joint:
        alone = costs_alone(results, limits) if is_sought else {}
        variants = {
            name: replace(each, optimum=alone.get(name), cost_alone=alone.get(name))
            for name, each in results.items()
        }
        result = replace(result, variants=variants)
    record = document.model.asil_allocation
    is_own = record and not document.members and is_solvers_own(record, result.levels, result.cost)
    return replace(result, solver=record.solver or None) if record and is_own else result


class _Asked(NamedTuple):
    """What the arguments demand of each product, on top of its settings."""

    no_single_point: set[Asil]
    max_probability: Mapping[str, float]
    hardware_metrics: bool
    evidence: bool
    baseline: bool


def _with_stored_levels(product: Product) -> Product:
    """Where nothing was allocated, the level that the engineer has put on a failure mode stands."""
    architecture, problem = product.analysis.architecture, product.problem
    assumed = assumed_levels(architecture)
    stored = [
        assumed.get(mode, mode.required_asil) if level is None else level
        for mode, level in zip(architecture.failure_modes.values(), problem.previous, strict=True)
    ]
    return product._replace(problem=replace(problem, previous=stored))


def _check_product(product: Product, asked: _Asked, **facts: Any) -> CheckResult:
    """Check all of one product but its cost."""
    document, analysis, problem, log = product
    settings = document.settings
    time, demands = settings.mission_time, settings.check
    checks = Checks(analysis, problem, log)
    checks.levels_are_present()
    checks.cut_sets_add_up()
    checks.constraints_hold()
    checks.mechanisms_are_in_time()
    levels = {*demands.no_single_point, *asked.no_single_point}
    check_single_points(checks, analysis, levels, settings.accept)
    check_probabilities(checks, analysis, time, demands.max_probability, demands.location)
    check_probabilities(checks, analysis, time, asked.max_probability, None)
    if asked.hardware_metrics or demands.hardware_metrics:
        check_hardware_metrics(checks, metrics_of(document, analysis), analysis, time)
    if asked.evidence or demands.require_evidence:
        checks.claims_have_evidence(settings.evidence)
    checks.origins_are_current()
    note_differing_annotations(document, log)
    note_rules_dropped(document, log)
    doubtful = note_doubtful_claims(analysis, problem, checks.levels, settings.evidence, log)
    note_blanket_evidence(settings.evidence, analysis, log)
    if asked.baseline:
        note_not_approved(document, log)
    modes = analysis.architecture.failure_modes if document.variant else {}
    result = CheckResult(
        levels=dict(zip(problem.names, checks.levels, strict=True)),
        notices=document.reviewed(log.notices(), Stage.CHECK),
        analysis=analysis,
        problem=problem,
        evidence=settings.evidence,
        granted=checks.credits,
        doubtful=doubtful,
        shared_origins={name: mode.asil_origin for name, mode in modes.items()},
        checked=list(checks.checked),
        findings=checks.findings,
        violations=checks.violations,
        violation_count=checks.violation_count,
        optimum=None,
        solver=None,
        **facts,
    )
    return _against_baseline(result, document) if asked.baseline else result


def _against_baseline(result: CheckResult, document: Document) -> CheckResult:
    since = since_approval(document, result)
    if (findings := baseline_findings(document, since)) is None:
        return result
    # Stale evidence closes nothing, so the claims and the doubts that it answered are open again.
    stale = {reference for each in (since.worse if since else ()) for reference in each.stale}
    margin = f"{document.settings.check.margin * 100:.6g} %"
    reason = f"{NOTHING_WORSE}, though a figure may lose {margin} of itself"
    met = [] if findings else [Credit(CreditKind.LIMIT_MET, "baseline", ("the baseline",), reason)]
    return replace(
        _with_findings(result, [(Rule.BASELINE, NOTHING_WORSE)], findings),
        since_approval=since,
        granted=[*result.granted, *met],
        evidence=tuple(each for each in result.evidence if each.reference not in stale),
        notices=reviewed(reopened(result.notices, stale), document.settings.accept),
    )


def _with_findings(
    result: CheckResult, checked: list[tuple[Rule, str]], findings: list[Finding]
) -> CheckResult:
    subjects = dict.fromkeys([*checked, *((each.rule, each.subject) for each in findings)])
    return replace(
        result, checked=[*result.checked, *subjects], findings=[*result.findings, *findings]
    )


def _with_optimal_cost(result: CheckResult) -> CheckResult:
    """The result with a finding, unless its cost is known to be the least."""
    cost, optimum, checked = (
        result.cost or 0,
        result.optimum,
        (Rule.OPTIMAL_COST, "the cost is optimal"),
    )
    if optimum is None or cost > optimum:
        verdict = (
            "and no optimum could be proven" if optimum is None else f"where {optimum} is possible"
        )
        return _with_findings(result, [], [Finding(*checked, f"the cost is {cost}, {verdict}")])
    reason = f"no valid levels cost less than {cost}, at the prices that were set"
    met = Credit(CreditKind.LIMIT_MET, "optimum", ("the cost",), reason)
    return replace(_with_findings(result, [checked], []), granted=[*result.granted, met])


def _with_proof(
    result: CheckResult, optimum: Fraction | None, limits: Limits, document: Document
) -> CheckResult:
    proof, log = prove(result, optimum, limits), NoticeLog(result.notices)
    if proof.forcing is None and not limits.seconds_left:
        message = "the proof covers the levels but not the optimum, whose search ran out of time"
        log.say(Code.NOT_PROVEN, message)
    return replace(result, proof=proof, notices=document.reviewed(log.notices()))


def _optimum(problem: AllocationProblem, limits: Limits) -> Fraction | None:
    """The cost of the optimum. None if there is none, or it was not proven within the limits."""
    if not is_feasible(problem):
        return None
    solution = solve(
        replace(problem, previous=[None] * len(problem.names)), SolverOptions(limits=limits)
    )
    if not solution.proven_optimal or solution.levels is None:
        return None
    verified(problem, solution.levels, "exact")
    return problem.cost(problem.per_failure_mode(solution.levels))
