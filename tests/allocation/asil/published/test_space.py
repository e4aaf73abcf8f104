import itertools
import random
from collections import Counter

import numpy as np
import pytest

import asilkit
from asilkit.allocation.asil.published.narrowing import possible_levels
from asilkit.allocation.asil.published.search_point import SearchPoint
from asilkit.allocation.asil.published.space import SearchSpace
from tests.allocation.asil.test_against_brute_force import draw
from tests.support import hiphops
from tests.support.brute_force import BruteForce
from tests.support.searches import model_of, problem_of


def by_name(space, levels):
    return tuple(space.problem.per_failure_mode(space.per_variable(np.array(levels))))


def valid_allocations(brute):
    return set(zip(*(column.tolist() for column in brute.valid().values()), strict=True))


def least_cost(space, possible):
    stack = np.array(list(itertools.product(*possible)))
    valid = stack[(space.slack(stack) >= 0).all(axis=1)]
    return space.cost(int(space.prices[space.positions, valid].sum(axis=1).min()))


def within_bounds(space):
    return map(range, space.lowest, space.highest + 1)


@pytest.mark.parametrize("seed", range(80))
def test_moves_and_reductions_agree_with_brute_force(load, seed):
    model, settings, brute = draw(seed, constrained=seed >= 15)
    if not (valid := valid_allocations(brute)):
        return
    problem, rng = problem_of(load(model.text(), settings)), random.Random(seed)
    for merge in (False, True):
        space = SearchSpace(problem, merge=merge)
        assert least_cost(space, within_bounds(space)) == brute.optima()[0]
        assert least_cost(space, possible_levels(space)) == brute.optima()[0]
        candidate = SearchPoint.draw(space, rng)
        for position in rng.choices(range(space.size), k=12):
            levels = candidate.levels.tolist()
            allowed = [
                level
                for level in range(5)
                if by_name(space, [*levels[:position], level, *levels[position + 1 :]]) in valid
            ]
            assert levels[position] in allowed
            assert candidate.lowest_valid(position) == allowed[0]
            assert candidate.may_fall()[position] == (levels[position] - 1 in allowed)
            assert candidate.may_rise()[position] == (levels[position] + 1 in allowed)
            candidate.move(position, rng.choice(allowed))
            assert space.cost(candidate.price) == problem.cost(by_name(space, candidate.levels))


def test_the_brake_system_merges_to_21_positions_and_39_cut_sets(example):
    space = SearchSpace(problem_of(asilkit.load(example("brake-system"))), merge=True)
    assert space.matrix.shape == (39, 21)
    assert Counter(map(len, space.members))[3] == 8  # The three parts of each path to a wheel.


@pytest.mark.parametrize(
    ("second_hazard", "settings", "classes"),
    [
        ("d", "", [[0, 1], [2], [3]]),
        ("a AND d", "", [[0], [1], [2], [3]]),
        ("d", '[[allocation.price]]\nmatch = "C.a"\nweight = 3', [[0, 1], [2], [3]]),
        ("d", '[[allocation.level]]\nmatch = "C.a"\nlowest = "A"', [[0], [1], [2], [3]]),
        ("d", '[[allocation.dependent]]\nmatch = ["C.a", "C.c"]', [[0], [1], [2], [3]]),
    ],
)
def test_only_what_is_interchangeable_in_every_respect_is_merged(
    load, second_hazard, settings, classes
):
    text = model_of("abcd", H=(4, "(a OR b) AND c"), G=(2, second_hazard))
    assert SearchSpace(problem_of(load(text, settings)), merge=True).members == classes


def test_whole_components_merge_if_their_failure_modes_correspond(load):
    parts = [
        hiphops.component(name, events=["o", "v"], outputs={"O-Out": "o", "V-Out": "v"})
        for name in "XYZ"
    ]
    logic = "(O-X.Out OR O-Y.Out) AND (V-X.Out OR V-Y.Out) AND O-Z.Out"
    document = load(hiphops.model(parts, {"H": (4, logic)}), '[allocation]\nper = "component"')
    space = SearchSpace(problem_of(document), merge=True)
    names = [f"{part}.{mode}" for part in "XYZ" for mode in "ov"]
    cut_sets = [("H", 4, {f"{a}.o", f"{b}.v", "Z.o"}) for a in "XY" for b in "XY"]
    brute = BruteForce(
        names, cut_sets, dict.fromkeys(names, (0, 10, 20, 40, 50)), per_component=True
    )
    assert space.members == [[0, 1], [2]]
    assert least_cost(space, within_bounds(space)) == brute.optima()[0]
