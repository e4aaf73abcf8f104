"""The variants of a product line in words, for the terminal and the report."""

from ..allocation.asil.check_result import CheckResult
from ..allocation.asil.results import Allocation, Levels
from ..metamodel.diagnostics import abridged

VARIANT_HEADINGS = ("Variant", "Cost", "Alone", "Result")
ON_ABSENCE = "These levels make up for a partner that a variant lacks, which errs high for a part that only monitors that partner"
_MOST_NAMED = 3


def variant_rows(result: Levels) -> list[list[str]]:
    """A row for each variant: its cost with the shared levels, its least cost alone, and how it fares."""
    return [
        [name, _figure(each.cost), _figure(each.cost_alone), variant_verdict(each)]
        for name, each in result.variants.items()
    ]


def variant_verdict(variant: Levels) -> str:
    if isinstance(variant, CheckResult):
        return variant.verdict
    assert isinstance(variant, Allocation)
    if variant.conflict:
        return "NO VALID ALLOCATION"
    return variant.with_doubts(
        "valid" if variant.cost is not None else "has a valid allocation alone"
    )


def forced_by(result: Levels, failure_modes: list[str]) -> str:
    """The variants that keep the level of these failure modes from being lower."""
    found = {name for each in failure_modes for name in result.forced_by.get(each, ())}
    if len(found) == len(result.variants):
        return "all"
    return abridged([each for each in result.variants if each in found], _MOST_NAMED)


def _figure(cost: float | None) -> str:
    return "" if cost is None else str(cost)
