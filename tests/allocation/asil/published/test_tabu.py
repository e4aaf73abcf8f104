import itertools
import re

import pytest

import asilkit
from asilkit.allocation.asil.published.tabu import DOWN, UP, TabuParameters, TabuSearch
from tests.support.searches import candidate, model_of, started

COSTS = (0, 10, 20, 40, 50)


def cost(levels):
    return sum(COSTS[level] for level in levels)


def is_valid(levels):
    """For the example with five failure modes."""
    f1, f2, f3, f4, f5 = levels
    return 0 <= min(levels) <= max(levels) == f1 == 4 and f2 + f3 + f4 >= 4 and f3 + f4 + f5 >= 3


def stepped(levels, position, step):
    return (*levels[:position], levels[position] + step, *levels[position + 1 :])


def test_every_move_is_one_that_the_published_rules_allow(example):
    document = asilkit.load(example("five-failure-modes"))
    parameters = TabuParameters(p_limit=5, q_limit=3, p_period=2, q_period=7)
    happened = set()
    for seed in range(20):
        search = started(TabuSearch, parameters, document, seed)
        seen, forbidden = [tuple(search.current.levels.tolist())], set()
        for iteration in range(1, 100):
            now, best = seen[-1], min(map(cost, seen))
            for step in (-1, 1):
                allowed = {
                    levels: position
                    for position in range(5)
                    if is_valid(levels := stepped(now, position, step))
                    and (
                        (iteration, position, step) not in forbidden
                        or (cost(levels) <= best and levels not in seen)
                    )
                }
                if allowed:
                    break
            search.advance()
            seen.append(after := tuple(search.current.levels.tolist()))
            if not allowed:
                assert after == now
                continue
            assert after in allowed
            assert cost(after) == min(map(cost, allowed))
            position = allowed[after]
            if (iteration, position, step) in forbidden:
                happened.add("beats the best" if cost(after) < best else "equals the best")
            tenure = iteration // 2 % 6 if step == 1 else iteration // 7 % 4
            forbidden = {each for each in forbidden if each[1:] != (position, -step)}
            forbidden |= {(iteration + wait + 1, position, -step) for wait in range(tenure)}
    assert happened == {"beats the best", "equals the best"}


def test_the_tenures_grow_at_their_own_periods_and_return_to_zero(load):
    parameters = TabuParameters(p_limit=2, q_limit=1, p_period=2, q_period=3)
    search = started(TabuSearch, parameters, load(model_of("ab", H=(4, "a AND b"))))
    tenures = []
    for _ in range(9):
        tenures.append((search.p, search.q))
        search.advance()
    assert [p for p, _ in tenures] == [0, 0, 1, 1, 2, 2, 0, 0, 1]
    assert [q for _, q in tenures] == [0, 0, 0, 1, 1, 1, 0, 0, 0]


@pytest.mark.parametrize(
    ("best", "was_seen", "level"),
    [(30, False, 2), (20, False, 2), (20, True, 3), (10, False, 3)],
    ids=["beats the best", "equals it, and is new", "equals it, but was seen", "is dearer"],
)
def test_a_forbidden_descent_needs_aspiration(load, best, was_seen, level):
    search = started(TabuSearch, TabuParameters(), load(model_of("a", H=(2, "a"))))
    search.current, search.best_price = candidate(search, 3), best
    search.seen = {bytes([2])} if was_seen else set()
    search.forbidden_until[DOWN][0] = search.forbidden_until[UP][0] = 9
    search.advance()
    assert search.current.levels.tolist() == [level]


def test_ties_are_broken_at_random(load):
    document, results = load(model_of("abc", H=(2, "a AND b AND c"))), set()
    for seed in range(20):
        search = started(TabuSearch, TabuParameters(), document, seed)
        search.current = candidate(search, 1, 1, 1)
        search.advance()
        results.add(tuple(search.current.levels))
    assert results == set(itertools.permutations((0, 1, 1)))


def test_the_trace_shows_each_move_until_patience_runs_out(cli, example):
    outcome = cli(
        *("allocate", example("five-failure-modes"), "--solver", "tabu", "--trace"),
        *("--parameter", "settings=published", "--parameter", "patience=25"),
    )
    start, *moves = lines = outcome.err.splitlines()
    assert start.startswith("0: start from random levels")
    move = r"(raise|lower) C\d\.F\d from \w+ to \w+( by aspiration)?, cost \d+, p [012], q [01]"
    assert all(
        re.fullmatch(rf"{number}: {move}; best \d+", line) for number, line in enumerate(moves, 1)
    )
    bests = [line.split()[-1] for line in lines]
    assert bests.count(bests[-1]) == 1 + 25
