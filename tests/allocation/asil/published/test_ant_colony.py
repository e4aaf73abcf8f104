from collections import Counter

import numpy as np
import pytest

from asilkit.allocation.asil.published.ant_colony import (
    LEAST_PHEROMONE,
    AntColony,
    AntColonyParameters,
)
from tests.support.searches import candidate, model_of, started


def colony(document, cost=None, **parameters):
    return started(AntColony, AntColonyParameters(**parameters), document, cost=cost)


def test_the_cut_sets_narrow_the_levels(load):
    text = model_of("abcde", H=(3, "a"), G=(2, "b AND c"), F=(1, "b AND d"))
    search = colony(load(text, '[[allocation.level]]\nmatch = "C.c"\nhighest = "A"'))
    assert search.possible == [[3], [1, 2], [0, 1], [0, 1], [0]]


@pytest.mark.parametrize(
    ("cost", "levels"),
    [("linear", [0, 1, 2, 3, 4]), ("logarithmic", [0, 1, 2]), ("experimental-2", [0, 1, 2, 3])],
)
def test_the_cost_table_drops_decompositions_that_another_always_beats(load, cost, levels):
    assert colony(load(model_of("ab", H=(4, "a AND b"))), cost).possible == [levels] * 2


def test_pheromone_evaporates_to_a_floor_except_where_the_leader_lays_it(load):
    search = colony(load(model_of("ab", H=(4, "a AND b"))), evaporation=0.5)
    search.lay_pheromone(candidate(search, 3, 1))
    search.lay_pheromone(candidate(search, 3, 2))
    assert search.pheromone.tolist() == [[0.25, 0.25, 0.25, 1, 0.25], [0.25, 0.5, 0.75, 0.25, 0.25]]
    for _ in range(20):
        search.lay_pheromone(candidate(search, 3, 2))
    assert search.pheromone[0, 0] == LEAST_PHEROMONE


def test_ants_choose_by_pheromone_and_cheapness(load):
    settings = '[[allocation.level]]\nmatch = "C.b"\nfixed = "B"'
    document = load(model_of("abc", H=(2, "a AND b"), G=(2, "b AND c")), settings)
    search = colony(document, "linear", alpha=2, beta=1)
    search.pheromone[0, :3] = 1, 0.5, 1
    appeal = search.appeal()
    chosen = Counter(search.walk(appeal).levels[0] for _ in range(3000))
    weights = np.array([1 / 1, 0.5**2 / 2, 1 / 3])
    assert [chosen[level] / 3000 for level in range(3)] == pytest.approx(
        weights / weights.sum(), abs=0.03
    )
