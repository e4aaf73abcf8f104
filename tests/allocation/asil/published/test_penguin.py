import numpy as np
import pytest

from asilkit.allocation.asil.published.penguin import PenguinParameters, PenguinSearch
from tests.support.searches import candidate, model_of, started


@pytest.fixture
def colony(load):
    """`a` is in three cut sets, `b` in two, and the others in one."""
    document = load(model_of("abcde", H=(4, "a AND (b OR c OR d) OR b AND e")))
    return lambda **parameters: started(PenguinSearch, PenguinParameters(**parameters), document)


def test_the_shares_divide_the_failure_modes_by_how_often_they_occur(colony):
    first, second = colony(groups=2).shares()
    assert (first ^ second).all()
    assert (first[0], second[1], first.sum()) == (True, True, 3)


def test_a_dive_changes_only_the_groups_share(colony):
    search = colony(oxygen=20)
    penguin = search.dive(candidate(search, 4, 4, 4, 4, 3), np.array([0, 0, 1, 1, 0], bool))
    assert penguin.levels.tolist() == [4, 4, 0, 0, 3]


def test_a_penguin_takes_its_cheapest_valid_neighbour(load):
    search = started(PenguinSearch, PenguinParameters(), load(model_of("ab", H=(4, "a AND b"))))
    penguin = candidate(search, 3, 1)
    assert search.cheapest_neighbour(penguin, np.array([True, True])).levels.tolist() == [2, 2]
    assert search.cheapest_neighbour(penguin, np.array([True, False])).levels.tolist() == [4, 1]


def test_gains_add_oxygen_and_failures_use_it(colony):
    search = colony(oxygen=2)
    # Oxygen after each: 3, 2, 3, 2, 1, 0. The last would be a gain, but comes too late.
    offers = iter([candidate(search, 4, 4, 4, 4, level) for level in (3, 4, 2, 2, 4, 3, 0)])
    search.cheapest_neighbour = lambda *_: next(offers)
    assert search.dive(candidate(search, 4, 4, 4, 4, 4), None).levels[-1] == 2
    assert len(list(offers)) == 1


def test_penguins_migrate_in_proportion_to_the_gains_and_an_empty_group_ends(colony):
    search = colony(penguins=1200, groups=3)
    assert list(map(len, search.groups)) == [400] * 3
    search.migrate([30, 0, 10])
    assert list(map(len, search.groups)) == pytest.approx([900, 300], abs=45)
    assert sum(map(len, search.groups)) == 1200
    assert np.logical_xor(*search.shares()).all()
