"""The credits of a goal's FMEDA: what it grants beyond the worst case.

In the worst case, every fault violates the goal with no coverage.
"""

from collections.abc import Iterator

from ...metamodel.credits import Credit, CreditKind
from .fmeda import FmedaRow
from .goals import GoalMetrics, percent


def credits_of(goal: GoalMetrics) -> Iterator[Credit]:
    for row in goal.rows:
        subjects = (row.fault.name, goal.hazard)
        for kind, topic, reason in _grants(row):
            yield Credit(kind, topic, subjects, reason, row.fault.location)


def _grants(row: FmedaRow) -> Iterator[tuple[CreditKind, str, str]]:
    fault = row.fault
    if row.order is None and fault.hardware_fit:
        reason = f"it is in no cut set, and its {fault.hardware_fit:.6g} FIT count in the total since its part is safety-related"
        yield CreditKind.RATE_LEFT_OUT, "safe-fault", reason
    if not row.coverage:
        return
    if fault.assumed:
        yield CreditKind.COVERED, "multiple-point", f"a coverage of {fault.assumed}"
    else:
        by = f", by {fault.mechanism}" if fault.mechanism else ""
        yield CreditKind.COVERED, "coverage", f"{percent(row.coverage)} is stated{by}"
    if fault.latent_coverage:
        yield CreditKind.COVERED, "latent-coverage", f"{percent(fault.latent_coverage)} is stated"
