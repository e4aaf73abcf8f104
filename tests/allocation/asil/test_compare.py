import pytest

import asilkit
from asilkit.allocation.asil import compare as comparing
from asilkit.allocation.asil.compare import compare
from asilkit.allocation.asil.problem.solver import Improvement, Solution

COSTS_90, COSTS_100, COSTS_250 = [4, 0, 2, 2, 0], [4, 1, 3, 0, 0], [4] * 5


@pytest.fixture
def compare_with(example, monkeypatch):
    """Compare a stand-in solver on the example with five failure modes."""
    real = comparing.load_plugin

    def run(solve, **options):
        monkeypatch.setattr(
            comparing,
            "load_plugin",
            lambda kind, name: solve if name == "own" else real(kind, name),
        )
        return compare(asilkit.load(example("five-failure-modes")), solvers=["own"], **options)

    return run


def test_the_figures_follow_from_the_runs(compare_with):
    def solve(problem, options):
        levels = {5: COSTS_100, 6: COSTS_90, 7: COSTS_250, 8: COSTS_90}[options.seed]
        return Solution(
            levels=levels, improvements=[Improvement(options.seed, options.seed / 10, 0)]
        )

    exact, own = compare_with(solve, runs=4, seed=5).records
    assert [run.cost for run in exact.runs] == [90]
    assert (own.best_run.cost, own.optimal_runs) == (90, 2)
    assert (own.best_run.iteration_of_best, own.best_run.seconds_to_best) == (6, 0.6)
    assert own.mean_deviation == pytest.approx((10 + 160) / 4 / 90)


@pytest.mark.parametrize(
    ("solution", "message"),
    [
        (Solution(levels=[4, 0, 0, 0, 0]), "not valid"),
        (Solution(levels=COSTS_100, proven_optimal=True), "contradicts the proven optimum of 90"),
    ],
)
def test_the_result_of_every_solver_is_verified(compare_with, solution, message):
    with pytest.raises(asilkit.SolverError, match=message):
        compare_with(lambda *_: solution)


def test_an_interruption_keeps_the_finished_runs(compare_with):
    def solve(problem, options):
        if options.seed == 2:
            options.limits.interrupted.set()
        return Solution(levels=COSTS_90)

    comparison = compare_with(solve)
    assert [run.seed for run in comparison.records[1].runs] == [0, 1]
    assert "interrupted" in comparison.warnings[-1].message


def test_without_a_proof_nothing_is_counted_as_optimal(example):
    document = asilkit.load(example("brake-system"))
    analysis, limits = asilkit.analyse(document), asilkit.Limits(seconds=0)
    comparison = compare(document, solvers=["tabu"], runs=2, limits=limits, analysis=analysis)
    tabu = comparison.records[1]
    assert (comparison.optimum, tabu.optimal_runs, tabu.mean_deviation) == (None, None, None)
    assert "tabu: the time limit cut runs short" in map(str, comparison.warnings)
    assert all(mode.asil is None for mode in analysis.architecture.failure_modes.values())
