import random

import pytest

import asilkit
from asilkit.analysis.hardware.classification import classify
from asilkit.analysis.hazards import CutSetNeed, analyse_as_needed
from asilkit.analysis.trees.masks import set_bits
from tests.support.random_models import RandomModel


def compare_with_brute_force(load, seed, negation, highest):
    """How many hazards were classified. Orders above `highest` count as that."""
    model, rng = RandomModel.draw(seed, negation=negation), random.Random(seed)
    conditions = rng.sample(sorted(model.events), rng.choice([0, 0, 1, 2]))
    document = load(model.text(), f"conditions = {conditions}")
    classified = 0
    for hazard in analyse_as_needed(document, None, CutSetNeed.OPTIONAL).hazards:
        if (found := classify(hazard)) is None:
            assert hazard.conservative
            assert hazard.family is None
            continue
        sets = [each.difference(conditions) for each in model.cut_sets(hazard.name)]
        names = hazard.event_names
        assert {names[event]: min(order, highest) for event, order in found.orders.items()} == {
            name: min(highest, *(len(each) for each in sets if name in each))
            for name in set().union(*sets)
        }
        pairs = [(names[a], names[b]) for a, mask in found.partners.items() for b in set_bits(mask)]
        assert set(pairs) == {
            (a, b) for each in sets if len(each) == 2 for a in each for b in each - {a}
        }
        classified += 1
    return classified


SEEDS = [range(25), pytest.param(range(25, 200), marks=pytest.mark.sweep)]


@pytest.mark.parametrize("seeds", SEEDS)
@pytest.mark.parametrize("negation", [False, True])
def test_the_diagram_gives_the_orders_and_pairs_of_brute_force(load, seeds, negation):
    assert all(compare_with_brute_force(load, seed, negation, 99) for seed in seeds)


@pytest.mark.parametrize("seeds", SEEDS)
@pytest.mark.parametrize("negation", [False, True])
def test_the_tree_alone_gives_them_too(load, without_cut_sets, seeds, negation):
    assert sum(compare_with_brute_force(load, seed, negation, 3) for seed in seeds) > 10


def test_billions_of_cut_sets_are_classified(samples, write):
    settings = write(
        'mission-time = 1e4\n[[hardware.failure-modes]]\nmatch = "*"\nrate = "1 FIT"',
        "asilkit.toml",
    )
    document = asilkit.load(samples / "open-psa/aralia/das9209.xml", config=settings, asil="D")
    (goal,) = asilkit.metrics(document).goals
    counts = asilkit.analyse(document).hazards[0].cut_sets_by_order
    assert min(counts) > 2
    expected = sum(count * 1e-5**order for order, count in counts.items()) / 1e4 * 1e9
    assert goal.pmhf_fit == pytest.approx(expected, rel=1e-9, abs=0)
    assert (goal.total_fit, goal.spfm, goal.lfm) == (109, 1, 1)
