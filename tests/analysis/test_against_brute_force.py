from collections import Counter

import pytest

import asilkit
from tests.support.random_models import RandomModel


@pytest.mark.parametrize("negation", [False, True], ids=["loops", "negation"])
@pytest.mark.parametrize("seed", range(120))
def test_cut_sets_probability_and_fmea_equal_a_simulation_of_every_state(load, seed, negation):
    model = RandomModel.draw(seed, negation=negation)
    analysis = asilkit.analyse(load(model.text()))
    for hazard in analysis.hazards:
        expected = model.cut_sets(hazard.name)
        assert sorted(hazard.cut_sets()) == sorted(tuple(sorted(each)) for each in expected)
        assert hazard.cut_sets_by_order == Counter(map(len, expected))
        assert hazard.probability == pytest.approx(model.probability(hazard.name), rel=1e-9, abs=0)
        for row in analysis.fmea():
            orders = {len(each) for each in expected if row.failure_mode in each}
            assert (hazard.name in row.alone) == (1 in orders)
            assert (hazard.name in row.in_combination) == bool(orders - {1})
