"""The result of checking stored levels."""

from dataclasses import dataclass, field

from ...metamodel.asil import plain_number
from ...metamodel.diagnostics import abridged, counted
from ...metamodel.notices import WithNotices
from .baseline_check import (
    SinceApproval,
)
from .findings import Finding, Rule
from .proof import Proof
from .results import Levels
from .verification.validity import Violation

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
            return failure_under_strict(self, self._where)
        failures = []
        if self.violation_count is None:
            failures.append(f"over {len(self.violations):,} violated cut sets")
        elif self.violation_count:
            failures.append(counted(self.violation_count, "violated cut set"))
        if others := sum(finding.rule is not Rule.CUT_SET for finding in self.findings):
            failures.append(counted(others, "other finding" if failures else "finding"))
        verdicts = [" and ".join(failures), self.doubts and f"{self.doubts} open"]
        return f"FAILED{self._where}: {'; '.join(filter(None, verdicts))}"

    @property
    def _where(self) -> str:
        failing = [name for name, each in self.variants.items() if not each.ok]
        return f" in {abridged(failing)}" if failing else ""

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


def failure_under_strict(result: WithNotices, where: str = "") -> str:
    return f"FAILED{where} under --strict: {result.doubts or counted(len(result.warnings), 'remark')} open"
