import numpy as np
import pytest

import asilkit
from asilkit.allocation.asil.published import linear_equations
from tests.allocation.asil.test_against_brute_force import as_sorted, draw
from tests.support.searches import model_of

SOLVER = ("--solver", "linear-equations")


def test_five_failure_modes_have_ten_solutions_cheapest_first(cli, example):
    result = cli(
        "allocate", example("five-failure-modes"), *SOLVER, "--alternatives", "all", "--json"
    ).json
    prices = {"QM": 0, "A": 10, "B": 20, "C": 40, "D": 50}
    costs = [sum(map(prices.get, each.values())) for each in result["alternatives"]]
    assert costs == [90, 90, 100, 100, 100, 100, 100, 120, 120, 140]
    assert (result["status"], result["alternatives_complete"], result["warnings"]) == (
        "feasible",
        True,
        [],
    )


def test_solutions_that_are_not_listed_are_counted(cli, example):
    outcome = cli("allocate", example("five-failure-modes"), *SOLVER)
    assert "10 solutions, at costs from 90 to 140" in outcome.err


@pytest.mark.parametrize("seed", range(80))
def test_the_solutions_are_those_of_brute_force(load, seed):
    model, settings, brute = draw(seed, constrained=seed >= 25)
    document, valid = load(model.text(), settings), brute.valid()
    try:
        result = asilkit.allocate(
            document,
            solver="linear-equations",
            alternatives="all",
            parameters={"merge": str(seed % 3 > 0)},
        )
    except asilkit.InputError:
        groups = brute.groups()
        assert brute.dependent
        assert any(
            len(group & cut_set) > 1 for *_, cut_set in brute.requirements for group in groups
        )
        return
    wanted = np.ones(len(valid[brute.names[0]]), bool)
    for _, level, cut_set in brute.requirements:
        wanted &= brute.achieved(cut_set, valid) == level
    used = {name for *_, cut_set in brute.requirements for name in cut_set}
    for variable in result.problem.variables:
        if used.isdisjoint(names := [brute.names[event] for event in variable.events]):
            wanted &= valid[names[0]] == variable.lowest
    assert as_sorted(result.alternatives) == sorted(
        zip(*(each[wanted] for each in valid.values()), strict=True)
    )


@pytest.mark.parametrize(
    ("hazards", "cause"),
    [
        ({"H": (4, "a"), "J": (3, "a")}, "the cut set {C.a} of J (C) contradicts"),
        ({"H": (4, "a"), "J": (3, "a AND b")}, "none is in whole levels"),
        ({"H": (3, "ATLEAST(2, a, b, c)")}, "none is in whole levels"),
    ],
    ids=["a contradiction", "a negative level", "half levels"],
)
def test_no_solution_is_told_from_no_valid_allocation(cli, write, hazards, cause):
    outcome = cli("allocate", write(model_of("abc", **hazards)), *SOLVER)
    assert outcome.code == 1
    assert cause in outcome.err
    assert "--solver exact" in outcome.out


def test_dependent_failure_modes_in_one_cut_set_are_refused(load):
    document = load(model_of("ab", H=(4, "a AND b")), '[[allocation.dependent]]\nmatch = "C.*"')
    with pytest.raises(asilkit.InputError, match=r"cannot express .* \{C.a, C.b\} of H"):
        asilkit.allocate(document, solver="linear-equations")


def test_too_many_solutions_are_refused(load, monkeypatch):
    monkeypatch.setattr(linear_equations, "MOST_LEVELS_HELD", 1000)
    document = load(model_of("abcdefgh", H=(4, "a AND b OR c AND d OR e AND f OR g AND h")))
    with pytest.raises(asilkit.LimitError, match="too many allocations to list"):
        asilkit.allocate(document, solver="linear-equations")


def test_no_exact_solution_is_told_apart_from_an_infeasible_model(cli, write):
    path = write(model_of("ab", Both=(2, "a AND b"), One=(4, "a")))
    arguments = "allocate", path, "--solver", "linear-equations"
    found = cli(*arguments, "--json").json
    assert (found["status"], found["model_feasible"]) == ("infeasible", True)
    assert "the model is feasible" in cli(*arguments).out
    assert cli(*arguments, "--fix", "C.a=A", "--json").json["model_feasible"] is False
