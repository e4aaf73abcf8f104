import itertools
import json
import random
from dataclasses import replace

import pytest

import asilkit
from asilkit.allocation.asil.exact import exhaustion, search, separation
from asilkit.analysis.engine import Engine
from tests.support import hiphops
from tests.support.brute_force import BruteForce
from tests.support.random_problems import TABLES, random_problem, store_random_levels

FIRST_ON_TREES = 1000


def seeds(count):
    """So many with cut sets, a third as many with the trees alone, and more of those in a sweep."""
    on_trees = range(FIRST_ON_TREES, FIRST_ON_TREES + 4 * count)
    sweep = [pytest.param(seed, marks=pytest.mark.sweep) for seed in on_trees[count // 3 :]]
    return [*range(count), *on_trees[: count // 3], *sweep]


@pytest.fixture(autouse=True)
def _take_the_route_of_hard_trees(seed, request, monkeypatch):
    if seed >= FIRST_ON_TREES and seed % 7:
        request.getfixturevalue("without_cut_sets")
    elif seed >= FIRST_ON_TREES:  # Both routes in one problem.
        cheap = Engine.solve_hazard_if_cheap
        monkeypatch.setattr(
            Engine,
            "solve_hazard_if_cheap",
            lambda *arguments: None if {"H0", "H4"} & set(arguments) else cheap(*arguments),
        )


@pytest.fixture(autouse=True)
def _take_the_paths_of_large_problems(seed, monkeypatch):
    if seed % 3:
        monkeypatch.setattr(exhaustion, "_MOST_EVENTS", 0)
        monkeypatch.setattr(separation, "_FEW_CUT_SETS", 0)
        monkeypatch.setattr(separation, "_MOST_SHORT_CUT_SETS", 0)
    if seed % 3 == 2:
        monkeypatch.setattr(search, "_MOST_BLOCKS_TO_BRANCH_ON", 0)


def draw(seed, constrained=True):
    return random_problem(seed, constrained, awkward=seed >= FIRST_ON_TREES)


def as_sorted(allocations):
    return sorted(tuple(int(level) for _, level in sorted(each.items())) for each in allocations)


@pytest.mark.parametrize("seed", seeds(200))
def test_the_optimum_and_all_its_alternatives_are_those_of_brute_force(load, seed):
    model, settings, brute = draw(seed, constrained=seed >= 60)
    cost, optima = brute.optima()
    allocation = asilkit.allocate(load(model.text(), settings), alternatives=30)
    assert allocation.status == ("optimal" if optima else "infeasible")
    assert allocation.cost == allocation.lower_bound == cost
    assert allocation.alternatives_complete == (0 < len(optima) <= 30)
    assert len(set(as_sorted(allocation.alternatives))) == min(len(optima), 30)
    assert set(as_sorted(allocation.alternatives)) <= set(as_sorted(optima))
    assert allocation.alternatives[:1] == [allocation.levels] * bool(optima)


@pytest.mark.parametrize("seed", seeds(45))
def test_dense_problems_that_need_branching_have_the_optima_of_brute_force(load, seed):
    rng = random.Random(seed)
    events, table = list("abcdefgh"), TABLES[seed % 4]
    cut_sets = [
        (rng.randint(3, 4), rng.sample(events, rng.choice([2, 2, 3, 3, 4]))) for _ in range(12)
    ]
    parts = [hiphops.component(name, events=["f"], outputs={"O-Out": "f"}) for name in events]
    logic = {
        level: " OR ".join(
            " AND ".join(f"O-{name}.Out" for name in names)
            for own, names in cut_sets
            if own == level
        )
        for level in (3, 4)
    }
    dependent = [rng.sample(events, 3)] * (seed % 2)
    settings = "".join(
        f"[[allocation.dependent]]\nmatch = {json.dumps(each)}" for each in dependent
    )
    document = load(
        hiphops.model(
            parts, {f"H{level}": (level, text or "FALSE") for level, text in logic.items()}
        ),
        settings,
    )
    stored = list(store_random_levels(document, seed).values())

    requirements = [("H", level, names) for level, names in cut_sets]
    cost, optima = BruteForce(
        events, requirements, dict.fromkeys(events, table), dependent=dependent
    ).optima()
    allocation = asilkit.allocate(document, cost=table, alternatives="all")
    assert (allocation.status, allocation.cost) == ("optimal", cost)
    assert as_sorted(allocation.alternatives) == as_sorted(optima)
    assert len(allocation.changes) == min(
        sum(map(int.__ne__, each, stored)) for each in as_sorted(optima)
    )


@pytest.mark.parametrize("seed", seeds(100))
def test_a_rerun_changes_as_few_levels_as_any_optimum_does(load, seed):
    model, settings, brute = draw(seed, constrained=seed % 2)
    document = load(model.text(), settings)
    stored = store_random_levels(document, seed)
    _, optima = brute.optima()
    allocation = asilkit.allocate(document)
    assert len(allocation.changes) == min(
        (sum(each[name] != stored[name] for name in each) for each in optima), default=0
    )
    assert allocation.levels in optima or not optima


@pytest.mark.parametrize("seed", seeds(100))
def test_check_lists_exactly_the_cut_sets_that_fall_short(load, seed):
    model, settings, brute = draw(seed)
    document = load(model.text(), settings)
    stored = store_random_levels(document, seed)
    expected = {
        (hazard, tuple(sorted(cut_set)), level, brute.achieved(cut_set, stored))
        for hazard, level, cut_set in brute.requirements
        if brute.achieved(cut_set, stored) < level
    }
    result = asilkit.check(document)
    assert {
        (each.hazard, each.cut_set, each.required, each.achieved) for each in result.violations
    } == expected
    assert result.violation_count == len(expected)
    valid = brute.valid()
    assert (not result.findings) == (
        tuple(stored.values()) in set(zip(*(valid[name] for name in stored), strict=True))
    )


@pytest.mark.parametrize("seed", seeds(150))
def test_a_conflict_has_as_few_constraints_as_any(load, seed):
    model, settings, brute = draw(seed)
    conflict = asilkit.allocate(load(model.text(), settings)).conflict
    rules = [
        (kind, rule) for kind in ("bounds", "equal", "dependent") for rule in getattr(brute, kind)
    ]

    def is_infeasible(subset):
        kept = {
            kind: [rule for each, rule in subset if each == kind]
            for kind in ("bounds", "equal", "dependent")
        }
        return replace(brute, **kept).optima()[0] is None

    sizes = range(len(rules) + 1) if is_infeasible(rules) else ()
    smallest = next(
        (size for size in sizes if any(map(is_infeasible, itertools.combinations(rules, size)))),
        None,
    )
    assert (conflict and len(conflict.constraints)) == smallest


@pytest.mark.parametrize("seed", seeds(100))
def test_each_reason_holds_and_each_claim_is_a_pair_from_a_cut_set(load, seed):
    model, settings, brute = draw(seed)
    allocation = asilkit.allocate(load(model.text(), settings))
    if not (levels := allocation.levels):
        assert brute.optima()[0] is None
        return
    valid = brute.valid()
    valid = set(zip(*(valid[name] for name in levels), strict=True))
    ties = replace(brute, dependent=brute.equal).groups()
    for reason in allocation.why():
        tied = next(group for group in ties if reason.failure_mode in group)
        lowered = {name: level - (name in tied) for name, level in levels.items()}
        assert (tuple(lowered.values()) in valid) == (reason.cause == "nothing")
        if reason.cause == "cut set":
            cut_set = frozenset(name for name, _ in reason.cut_set)
            assert (reason.hazard, reason.required, cut_set) in brute.requirements
            assert brute.achieved(cut_set, lowered) < reason.required
    expected = {
        (*pair, hazard)
        for hazard, level, cut_set in brute.requirements
        for pair in itertools.combinations(sorted(cut_set), 2)
        if min(map(levels.get, pair)) < level
        and max(map(levels.get, pair)) > 0
        and not any(set(pair) <= group for group in brute.groups())
    }
    claims = {
        (each.first, each.second, hazard)
        for each in allocation.independence_claims()
        for hazard in each.hazards
    }
    assert claims >= expected
    assert {hazard for *_, hazard in claims - expected} <= set(allocation.analysis.without_cut_sets)
    for _, level, cut_set in brute.requirements:
        assert all(allocation.origins[name] >= level for name in cut_set)
