import math
from collections import Counter

import pytest

import asilkit
from asilkit.allocation.asil.published.genetic import GeneticParameters, GeneticSearch
from tests.support.searches import model_of, started


def test_the_growing_penalty_turns_the_ranking_from_cheap_to_valid(load):
    parameters = GeneticParameters(population=25, children=200, mutation=1, penalty_growth=0.1)
    search = started(
        GeneticSearch, parameters, load(model_of("ab", H=(4, "a AND b"))), cost="linear"
    )
    penalties, leaders = [], []
    for _ in range(12):
        search.advance()
        penalties.append(search.penalty)
        leaders.append(sum(search.population[0].levels))
    # A level costs 10, so going without one pays until the penalty has passed that.
    assert penalties == pytest.approx(range(1, 13))
    assert (leaders[:9], leaders[10:]) == ([0] * 9, [4, 4])
    assert search.best_price == 40


def test_patience_does_not_run_out_while_the_fittest_is_invalid(load):
    parameters = GeneticParameters(patience=3, mutation=1, penalty_growth=0.1)
    search = started(
        GeneticSearch, parameters, load(model_of("ab", H=(4, "a AND b"))), cost="linear"
    )
    while not search.is_finished():
        search.advance()
    assert search.iteration >= 9 + 3


def test_parents_are_picked_by_a_squared_draw_of_their_rank(example):
    document = asilkit.load(example("brake-system"))
    search = started(GeneticSearch, GeneticParameters(population=16), document)
    picks = Counter(search.pick_parent().levels for _ in range(20_000))
    shares = [picks[each.levels] / 20_000 for each in search.population]
    expected = [(math.sqrt(rank + 1) - math.sqrt(rank)) / 3 for rank in range(1, 16)]
    assert shares == pytest.approx([*expected, 0], abs=0.01)


def test_children_join_and_the_worst_are_dropped(load):
    search = started(
        GeneticSearch, GeneticParameters(population=3), load(model_of("ab", H=(1, "a")))
    )
    search.population = []
    search.admit([[4, 4], [2, 0], [3, 0]])
    search.admit([[1, 0], [4, 0], [2, 0]])
    assert [each.levels for each in search.population] == [(1, 0), (2, 0), (3, 0)]


@pytest.mark.parametrize(("crossover", "mutation"), [(0, 0), (1, 0), (0, 0.5)])
def test_only_crossover_and_mutation_make_something_new(load, crossover, mutation):
    parameters = GeneticParameters(crossover=crossover, mutation=mutation)
    search = started(GeneticSearch, parameters, load(model_of("ab", H=(1, "a AND b"))))
    search.population = []
    search.admit([[1, 1], [2, 2], [3, 3]])
    search.advance()
    found = {each.levels for each in search.population}
    assert any(a != b for a, b in found) == bool(crossover or mutation)
    assert any(0 in levels or 4 in levels for levels in found) == bool(mutation)
