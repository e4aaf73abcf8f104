"""A report is finished before it is written, and every output gives the same verdict."""

import time

import pytest

import asilkit
from asilkit.allocation.asil.exact import solver
from asilkit.allocation.asil.problem import decomposition
from asilkit.analysis.resources.limits import NodeBudget
from tests.conftest import EXAMPLES

AIRBAG, BRAKES = EXAMPLES / "airbag/airbag.yaml", EXAMPLES / "brake-system/brake-system.xml"
MISSPELT = EXAMPLES.parent / "tests/faults/hiphops/misspelt-hazard.xml"


@pytest.mark.parametrize("form", ["html", "xlsx", "reqif", "svg", "dot"])
def test_saving_a_report_solves_nothing(monkeypatch, tmp_path, form):
    report = asilkit.report(asilkit.load(AIRBAG), price_claims=True)
    assert (report.cautious_cost.cost, report.ties.complete) == (90, True)
    monkeypatch.setattr(solver, "_Run", lambda *_, **__: pytest.fail("the solver ran"))
    asilkit.save_report(report, tmp_path / f"report.{form}")


def test_under_a_blocking_notice_nothing_is_proven_optimal():
    document = asilkit.load(MISSPELT)
    allocation = asilkit.allocate(document)
    assert (allocation.status, bool(allocation.blocking)) == (asilkit.Status.OPTIMAL, True)
    results = [
        allocation,
        document.model.asil_allocation,
        asilkit.check(document),
        asilkit.report(document),
    ]
    assert [each.proven_optimal for each in results] == [False] * 4


def test_further_solves_do_not_depend_on_the_clock(monkeypatch):
    allocation = asilkit.allocate(asilkit.load(BRAKES))
    whole, short = allocation.cautious_cost(), allocation.claim_prices(NodeBudget(nodes=300))
    assert whole.is_proven
    assert 0 < len(short) < len(allocation.worksheet.pairs)
    hours = iter(range(0, 10**12, 3600))
    monkeypatch.setattr(time, "monotonic", lambda: next(hours))
    assert allocation.cautious_cost() == whole
    assert allocation.claim_prices(NodeBudget(nodes=300)) == short


def test_a_rule_other_than_addition_is_refused_and_never_called_optimal(monkeypatch):
    monkeypatch.setattr(decomposition, "combined", max)
    with pytest.raises(asilkit.SolverError, match="assume that levels add up"):
        asilkit.allocate(asilkit.load(AIRBAG))
