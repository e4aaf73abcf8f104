"""Check the ASILs that a model holds against today's architecture and constraints."""

import enum
import itertools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from ...analysis.hazards import analyse
from ...analysis.limits import Limits
from ...analysis.results import Analysis
from ...metamodel.asil import notation, parse_asil, plain_number
from ...metamodel.diagnostics import InputError, Location, Notice, abridged
from ...metamodel.document import Document
from ...metamodel.safety import Asil
from ...metamodel.settings.allocation import Granularity
from .allocate import pricing, verified
from .conflict import find_conflict
from .exact.solver import solve
from .formulation import formulate
from .patterns import matching
from .problem import AllocationProblem, DependentGroup
from .results import Levels
from .solver import SolverOptions
from .verification import Violation, broken_constraints, cut_sets_below

MOST_VIOLATIONS = 1000
"""How many are listed for each hazard. All are counted."""
_SECONDS_FOR_OPTIMUM = 10


class Rule(enum.StrEnum):
    CUT_SET = "cut-set"
    CONSTRAINT = "constraint"
    MISSING_LEVEL = "missing-level"
    OPTIMAL_COST = "optimal-cost"
    SINGLE_POINT = "single-point"
    PROBABILITY = "probability"


@dataclass(frozen=True)
class Finding:
    """One way in which the check failed."""

    rule: Rule
    subject: str
    """The hazard or constraint, as in `CheckResult.checked`."""
    message: str
    location: Location | None = None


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
        if self.optimum is None or self.cost is None or self.violations:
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

    checks = _Checks(analysis, problem)
    checks.levels_are_present()
    checks.cut_sets_add_up()
    checks.constraints_hold()
    checks.no_single_points({*settings.check.no_single_point, *map(parse_asil, no_single_point)})
    checks.probabilities_are_low(settings.check.max_probability, settings.check.location)
    checks.probabilities_are_low(max_probability or {}, None)
    must_be_optimal = require_optimal or settings.check.require_optimal
    optimum = (
        _optimum(problem, limits, must_be_optimal)
        if must_be_optimal or not checks.findings
        else None
    )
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


class _Checks:
    def __init__(self, analysis: Analysis, problem: AllocationProblem) -> None:
        self._analysis, self._problem = analysis, problem
        self._modes = list(analysis.architecture.failure_modes.values())
        self.levels = [level or Asil.QM for level in problem.previous]
        self.checked: dict[tuple[Rule, str], None] = {}
        self.findings: list[Finding] = []
        self.violations: list[Violation] = []
        self.violation_count = 0

    def levels_are_present(self) -> None:
        problem, subject = self._problem, "every failure mode in a cut set has a level"
        self.checked[Rule.MISSING_LEVEL, subject] = None
        self.findings += [
            Finding(
                Rule.MISSING_LEVEL,
                subject,
                f"{name} is in a cut set, but has no level",
                mode.location,
            )
            for name, mode, origin in zip(problem.names, self._modes, problem.origins, strict=True)
            if mode.asil is None and origin is not None
        ]

    def cut_sets_add_up(self) -> None:
        problem = self._problem
        for requirement, hazard in zip(problem.requirements, self._analysis.hazards, strict=True):
            self.checked[Rule.CUT_SET, hazard.name] = None
            short = cut_sets_below(
                requirement.level, requirement.cut_sets, self.levels, problem.group_of
            )
            self.violation_count += short.count
            for cut_set in sorted(
                itertools.islice(short, MOST_VIOLATIONS), key=lambda each: (len(each), each)
            ):
                achieved = Asil(problem.achieved(cut_set, self.levels))
                self.violations.append(
                    Violation(
                        hazard.name,
                        tuple(problem.names[each] for each in cut_set),
                        requirement.level,
                        achieved,
                    )
                )
                members = " + ".join(self._with_levels(cut_set)) or "the empty cut set"
                location = (self._modes[cut_set[0]] if cut_set else hazard.hazard).location
                message = f"{hazard.name} needs {requirement.level}, but {members} gives {achieved}"
                self.findings.append(Finding(Rule.CUT_SET, hazard.name, message, location))

    def constraints_hold(self) -> None:
        problem = self._problem
        self.checked |= {
            (Rule.CONSTRAINT, each.description): None
            for each in problem.constraints
            if not isinstance(each, DependentGroup)
        }
        for constraint, events in broken_constraints(problem, self.levels):
            self._broken(constraint.description, events, constraint.location)
        for item in problem.items:
            if len({self.levels[event] for event in item.events}) > 1:
                self._broken(f"{item.name} has one level", item.events, None)

    def no_single_points(self, levels: set[Asil]) -> None:
        for hazard in self._analysis.hazards:
            if hazard.asil in levels:
                self.checked[Rule.SINGLE_POINT, hazard.name] = None
                self.findings += [
                    Finding(
                        Rule.SINGLE_POINT,
                        hazard.name,
                        f"{self._problem.names[event]} alone causes {hazard.name} ({hazard.asil})",
                        self._modes[event].location,
                    )
                    for event in sorted(hazard.family.single_points)
                ]

    def probabilities_are_low(self, bounds: Mapping[str, float], location: Location | None) -> None:
        hazards = {hazard.name: hazard for hazard in self._analysis.hazards}
        for pattern, highest in bounds.items():
            if not 0 <= highest <= 1:
                raise InputError(
                    f"the highest probability of '{pattern}' is {highest:g}, but must be between 0 and 1",
                    location,
                )
            for name in matching(pattern, hazards, "hazard", location):
                self.checked[Rule.PROBABILITY, name] = None
                probability = hazards[name].probability
                if probability is None or probability > highest:
                    found = "unknown" if probability is None else f"{probability:.6g}"
                    message = (
                        f"the probability of {name} must be at most {highest:g}, but is {found}"
                    )
                    self.findings.append(
                        Finding(Rule.PROBABILITY, name, message, hazards[name].hazard.location)
                    )

    def cost_is(self, optimum: float | None) -> None:
        subject, cost = "the cost is optimal", plain_number(self._problem.cost(self.levels))
        self.checked[Rule.OPTIMAL_COST, subject] = None
        if optimum is None:
            self.findings.append(
                Finding(
                    Rule.OPTIMAL_COST,
                    subject,
                    f"the cost is {cost}, and no optimum could be proven",
                )
            )
        elif cost > optimum:
            self.findings.append(
                Finding(
                    Rule.OPTIMAL_COST, subject, f"the cost is {cost}, where {optimum} is possible"
                )
            )

    def outdated_origins(self) -> Iterator[Notice]:
        """The origin decides the confirmation measures, so an old one matters where the sums still hold."""
        outdated = [
            f"{name} is {notation(level, origin)}, not {notation(level, mode.asil_origin)}"
            for name, mode, level, origin in zip(
                self._problem.names, self._modes, self.levels, self._problem.origins, strict=True
            )
            if mode.asil_origin is not None
            and notation(level, origin) != notation(level, mode.asil_origin)
        ]
        if outdated:
            yield Notice(f"the stored origin of a level is out of date: {abridged(outdated)}")

    def _broken(self, description: str, events: Sequence[int], location: Location | None) -> None:
        self.checked[Rule.CONSTRAINT, description] = None
        message = (
            f"the constraint that {description} is broken by {abridged(self._with_levels(events))}"
        )
        self.findings.append(
            Finding(
                Rule.CONSTRAINT, description, message, location or self._modes[events[0]].location
            )
        )

    def _with_levels(self, events: Sequence[int]) -> list[str]:
        previous = self._problem.previous
        return [
            f"{self._problem.names[event]} ({'no level' if previous[event] is None else previous[event]})"
            for event in events
        ]
