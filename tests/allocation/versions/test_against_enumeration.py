from random import Random

import pytest

import asilkit
from asilkit.allocation.versions.software import merging
from tests.support.redundancy import (
    SCHEMES,
    System,
    all_designs,
    key_of,
    pareto,
    random_scheme,
    random_system,
)


def assert_front_is_that_of_enumeration(system, selection):
    designs = all_designs(system)
    found = [designs[key_of(design)] for design in selection.front]
    assert sorted(found) == pareto(designs.values())
    for design, (failure, cost, months, error) in zip(selection.front, found, strict=True):
        figures = (
            design.failure_probability,
            design.reliability,
            design.cost,
            design.mean_error or 0,
        )
        assert figures == pytest.approx((failure, 1 - failure, cost, error), rel=1e-9, abs=1e-15)
        assert not months or design.time == pytest.approx(months)
    assert (selection.chosen is None) == (not designs)


@pytest.mark.parametrize(
    "schemes", [*([each] for each in SCHEMES), SCHEMES], ids=[*SCHEMES, "mixed"]
)
def test_the_exact_front_is_that_of_enumeration(table, schemes):
    for seed in range(25):
        random = Random(f"{schemes} {seed}")
        system = random_system(
            random, schemes, module_count=random.randint(1, 4 if len(schemes) > 1 else 3)
        )
        selection = asilkit.select(table(system.table(), system.settings()))
        assert selection.exact
        assert_front_is_that_of_enumeration(system, selection)


def test_merging_in_batches_changes_nothing(table, monkeypatch):
    monkeypatch.setattr(merging, "_BATCH", 7)
    for seed in range(10):
        system = random_system(Random(seed), SCHEMES, module_count=3)
        assert_front_is_that_of_enumeration(
            system, asilkit.select(table(system.table(), system.settings()))
        )


def test_nsga2_finds_the_whole_front_of_a_small_system_and_breaks_no_rule(table):
    settings = asilkit.Nsga2Settings(population=20, generations=15)
    for seed in range(15):
        system = random_system(Random(seed), SCHEMES, module_count=2)
        document = table(system.table(), system.settings())
        assert_front_is_that_of_enumeration(
            system, asilkit.select(document, solver="nsga2", nsga2=settings)
        )


def test_a_rough_front_breaks_no_rule_and_has_true_figures(table, monkeypatch):
    for name, value in (("MOST_COMBINATIONS", 0), ("_CELLS", 4), ("_CELLS_OF_MODULE", 2)):
        monkeypatch.setattr(merging, name, value)
    settings, compared = asilkit.Nsga2Settings(population=4, generations=0), 0
    for seed in range(15):
        system = random_system(Random(seed), SCHEMES, module_count=3)
        designs = all_designs(system)
        for design in asilkit.select(
            table(system.table(), system.settings()), nsga2=settings
        ).front:
            figures = design.failure_probability, design.cost
            assert figures == pytest.approx(designs[key_of(design)][:2])
            compared += 1
    assert compared > 15


def test_the_front_is_exact_where_many_functions_share_modules(table):
    for seed in range(12):
        random = Random(seed)
        system = System(
            [], {f"m{each}": random_scheme(random, "recovery-block") for each in range(5)}
        )
        system.rows = [
            {"module": module, "alternative": name, "version": name, "error": 0, "delivery_time": 1}
            | {"reliability": random.randint(30, 99) / 100, "cost": random.randint(1, 9)}
            for module in system.modules
            for name in "ab"
        ]
        system.functions = [
            {
                "name": f"f{each}",
                "frequency": each / 10,
                "modules": random.sample(list(system.modules), 2 + each % 2),
            }
            for each in (1, 2, 3, 4)
        ]
        assert_front_is_that_of_enumeration(
            system, asilkit.select(table(system.table(), system.settings()))
        )
