"""The single checks on stored levels, and what each can find."""

import enum
import functools
from collections.abc import Sequence
from dataclasses import dataclass

from ...analysis.mechanisms import mechanisms_of
from ...analysis.results import Analysis
from ...documents.settings.evidence import EvidenceEntry
from ...metamodel.asil import notation
from ...metamodel.codes import Code
from ...metamodel.concept import duration_text
from ...metamodel.credits import Credit
from ...metamodel.diagnostics import Location, abridged
from ...metamodel.notices import NoticeLog, Subject
from ...metamodel.safety import Asil
from .argument.worksheet import lacking_evidence
from .problem.definition import AllocationProblem, DependentGroup
from .verification.validity import Violation, broken_constraints, shortfalls

MOST_VIOLATIONS = 1000
"""How many violated cut sets are listed for each hazard. All are counted, if the cut sets are known."""


class Rule(enum.StrEnum):
    CUT_SET = "cut-set"
    CONSTRAINT = "constraint"
    MISSING_LEVEL = "missing-level"
    OPTIMAL_COST = "optimal-cost"
    SINGLE_POINT = "single-point"
    PROBABILITY = "probability"
    HARDWARE_METRIC = "hardware-metric"
    EVIDENCE = "evidence"
    STALE_EVIDENCE = "stale-evidence"
    BASELINE = "baseline"
    MECHANISM_TIME = "mechanism-time"


@dataclass(frozen=True)
class Finding:
    """One way in which the check failed."""

    rule: Rule
    subject: str
    """The hazard or constraint, as in `CheckResult.checked`."""
    message: str
    location: Location | None = None
    variants: tuple[str, ...] = ()
    """The variants of a product line in which it was found."""

    def __str__(self) -> str:
        return f"{self.location}: {self.message}" if self.location else self.message


class Checks:
    """Collects what is checked and what is found. A missing level counts as QM."""

    def __init__(self, analysis: Analysis, problem: AllocationProblem, log: NoticeLog) -> None:
        self._analysis, self._problem = analysis, problem
        self._modes = list(analysis.architecture.failure_modes.values())
        self.levels = [level or Asil.QM for level in problem.previous]
        self.checked: dict[tuple[Rule, str], None] = {}
        self.findings: list[Finding] = []
        self.credits: list[Credit] = []
        self.violations: list[Violation] = []
        self.violation_count: int | None = 0
        self.log = log

    def levels_are_present(self) -> None:
        problem, subject = self._problem, "every failure mode in a cut set has a level"
        self.checked[Rule.MISSING_LEVEL, subject] = None
        has_all = all(each.family is not None and each.complete for each in self._analysis.hazards)
        place = "a cut set" if has_all else "a fault tree"
        self.findings += [
            Finding(
                Rule.MISSING_LEVEL,
                subject,
                f"{name} is in {place}, but has no level",
                mode.location,
            )
            for name, mode, level, origin in zip(
                problem.names, self._modes, problem.previous, problem.origins, strict=True
            )
            if level is None and origin is not None
        ]

    def cut_sets_add_up(self) -> None:
        problem = self._problem
        hazards = {hazard.name: hazard for hazard in self._analysis.hazards}
        self.checked |= {(Rule.CUT_SET, name): None for name in hazards}
        for short in shortfalls(problem, self.levels, MOST_VIOLATIONS):
            requirement, hazard = short.requirement, hazards[short.requirement.hazard]
            if short.count is None or self.violation_count is None:
                self.violation_count = None
            else:
                self.violation_count += short.count
            for cut_set in short.cut_sets:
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

    def mechanisms_are_in_time(self) -> None:
        for mechanism in mechanisms_of(self._analysis):
            own, rule = mechanism.definition, Rule.MECHANISM_TIME
            if mechanism.in_time is not None:
                self.checked[rule, own.name] = None
            taken = duration_text((own.detection_time or 0) + (own.reaction_time or 0))
            for goal in {each.goal: None for each in mechanism.duties if each.in_time is False}:
                message = f"{own.name} takes {taken} to detect and react, but {goal.identifier} tolerates a fault for {duration_text(goal.ftti or 0)}"
                self.findings.append(Finding(rule, own.name, message, own.location))

    def claims_have_evidence(self, entries: Sequence[EvidenceEntry]) -> None:
        subject = "every claim has evidence"
        self.checked[Rule.EVIDENCE, subject] = None
        lacking = lacking_evidence(self._analysis, self._problem, self.levels, entries)
        self.findings += [Finding(Rule.EVIDENCE, subject, *each) for each in lacking]

    def origins_are_current(self) -> None:
        """Raise a notice where a stored origin, the D of B(D), is out of date.

        The origin decides the confirmation measures, so it matters even where the sums still hold.
        """
        problem, hazards, outdated = self._problem, self._analysis.hazards, []
        found = functools.cache(lambda hazard: hazard.failure_modes)
        for event, mode in enumerate(self._modes):
            stored, origin, level = mode.asil_origin, problem.origins[event], self.levels[event]
            if stored is None or notation(level, stored) == notation(level, origin):
                continue
            # Without cut sets, `allocate` takes the origin from the trees, which can give a higher one.
            is_possible = any(event in each.logic.events for each in hazards if each.asil == stored)
            # Another variant may be what gives a failure mode its origin.
            is_possible |= self._analysis.architecture.variant is not None
            # Only the cut sets that were found show that it is too low.
            higher = (each for each in hazards if each.asil and each.asil > stored)
            if not is_possible or any(event in found(each) for each in higher):
                detail = f"is {notation(level, origin)}, not {notation(level, stored)}"
                outdated.append(Subject(problem.names[event], mode.location, detail))
        if outdated:
            lead = "a stored level was decomposed from another ASIL than its hazards now have"
            self.log.add_all(Code.ORIGIN_OUTDATED, lead, outdated)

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
