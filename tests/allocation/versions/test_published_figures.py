import pytest

import asilkit
from asilkit.reliability.versions import cocomo_months

ACCEPTANCE_TEST = "recovery-failure = 0.01\nfalse-rejection = 0.05\nfalse-acceptance = 0.01\n"


def test_cocomo_gives_the_time_of_50_kloc():
    assert cocomo_months(50, 1.3) == pytest.approx(16.978, abs=5e-4)
    assert cocomo_months(50, 1.3) == pytest.approx(2.5 * 397.98**0.32, rel=1e-5)


@pytest.mark.parametrize(
    ("voting", "count", "reliability", "cost", "time"),
    [("majority", 59, 0.90766923367575, 108, 188.2397), ("half", 105, 0.9825998125, 64, 100.2457)],
)
def test_the_fronts_of_the_published_data(published, voting, count, reliability, cost, time):
    selection = asilkit.select(published, voting=voting)
    front = list(selection.front)
    assert (selection.exact, len(front)) == (True, count)
    best = max(front, key=lambda design: design.reliability)
    assert best.reliability == pytest.approx(reliability, rel=1e-13)
    assert (best.cost, best.time) == (cost, pytest.approx(time, abs=5e-5))
    assert (front[0].cost, front[0].reliability) == (18, 0.315)
    assert front[0].time == pytest.approx(52.1391, abs=5e-5)
    quickest = min(front, key=lambda design: design.time)
    assert (quickest.cost, quickest.time) == (28, pytest.approx(45.9731, abs=5e-5))


def test_the_published_data_has_29295_designs(published):
    first, second, third = (2 ** len(each.alternatives) - 1 for each in published.model.modules)
    assert first * second * third == 29_295


@pytest.mark.parametrize("seed", range(10))
def test_nsga2_finds_at_least_56_of_the_59_designs(published, seed):
    exact = [design.versions for design in asilkit.select(published).front]
    selection = asilkit.select(published, solver="nsga2", seed=seed)
    assert not selection.exact
    assert sum(design.versions in exact for design in selection.front) >= 56


def test_testing_makes_a_built_version_more_reliable(table):
    document = table(
        "module,version,development_time,tests,test_duration,unit_cost,test_failure_probability\n"
        "m,own,10,0|100|300,0.05,2,0.02\n"
    )
    front = asilkit.select(document).front
    assert [each.reliability for each in front] == pytest.approx(
        [0.98, 0.9971898, 0.9999463], abs=5e-8
    )
    assert [(each.time, each.cost, each.tests["m"]["own"]) for each in front] == [
        (10, 20, 0),
        (15, 30, 100),
        (25, 50, 300),
    ]


@pytest.mark.parametrize(
    ("versions", "block", "published", "conditional", "any_right"),
    [
        ([0.9], 0.855, 0.855, 0.855, 0.9),
        ([0.9, 0.8], 0.9633456, 0.989736768, 0.9654876, 0.98),
        ([0.9, 0.8, 0.85], 0.990469514664, 0.999437701365, 0.993336765562, 0.997),
    ],
)
def test_recovery_blocks_give_the_published_figures(
    table, versions, block, published, conditional, any_right
):
    rows = "".join(f"m,v{index},{right},1\n" for index, right in enumerate(versions))

    def with_all(settings=ACCEPTANCE_TEST, **options):
        document = table(f"module,version,reliability,cost\n{rows}", f"[selection]\n{settings}")
        design = asilkit.select(document, **options).front[-1]
        assert design.cost == len(versions)
        return design

    assert with_all(scheme="recovery-block").reliability == pytest.approx(block, abs=1e-12)
    consensus = with_all(scheme="consensus-recovery-block")
    assert consensus.reliability == pytest.approx(published, abs=1e-12)
    assert consensus.conditional_reliability == pytest.approx(conditional, abs=1e-12)
    chosen = with_all(scheme="consensus-recovery-block", formula="conditional")
    assert chosen.reliability == pytest.approx(conditional, abs=1e-12)
    assert with_all("", scheme="recovery-block").reliability == pytest.approx(any_right, abs=1e-12)


def test_the_modified_dual_pair_gives_the_published_figures(example):
    design = asilkit.select(asilkit.load(example("modified-dual", "modified-dual.csv"))).chosen
    assert (design.mean_error, design.failure_probability) == (0.0145, 0.001)


def test_no_digits_are_lost_near_a_reliability_of_1(table):
    rows = "".join(f"m,v{index},0.999999999999,1\n" for index in range(5))
    front = asilkit.select(table(f"module,version,reliability,cost\n{rows}")).front
    assert [each.cost for each in front] == [1, 3, 5]
    assert [each.failure_probability for each in front] == pytest.approx(
        [1e-12, 3e-24, 1e-35], rel=1e-9, abs=0
    )


def test_no_digits_are_lost_near_a_reliability_of_0(table):
    rows = "".join(f"m{index},cheap,0.01,1\nm{index},dear,0.02,2\n" for index in range(20))
    front = asilkit.select(table(f"module,version,reliability,cost\n{rows}")).front
    assert [each.reliability for each in front] == pytest.approx(
        [2**k * 1e-40 for k in range(21)], rel=1e-9, abs=0
    )
