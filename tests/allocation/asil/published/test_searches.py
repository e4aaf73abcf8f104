"""What holds for all four searches."""

import random

import pytest

import asilkit
from asilkit.allocation.asil.published.genetic import GeneticParameters
from asilkit.allocation.asil.published.tabu import TabuParameters
from asilkit.allocation.solving.parameters import read_parameters
from asilkit.metamodel.notices import NoticeLog
from tests.allocation.asil.test_against_brute_force import draw
from tests.support import hiphops
from tests.support.searches import BRIEFLY, SEARCHES, model_of

each_search = pytest.mark.parametrize("solver", SEARCHES)


@each_search
def test_five_failure_modes_cost_90_and_are_not_called_optimal(cli, example, solver):
    result = cli("allocate", example("five-failure-modes"), "--solver", solver, "--json").json
    assert (result["cost"], result["status"], result["lower_bound"]) == (90, "feasible", None)
    assert result["warnings"] == []


@each_search
def test_the_brake_system_reaches_its_published_optimum(example, solver):
    assert asilkit.allocate(asilkit.load(example("brake-system")), solver=solver).cost == 830


@pytest.mark.parametrize("seed", range(25))
def test_random_constraints_are_honoured(load, seed):
    model, settings, brute = draw(seed)
    valid = set(zip(*brute.valid().values(), strict=True))
    for solver in SEARCHES:
        parameters = BRIEFLY | {"merge": str(seed % 2)}
        found = asilkit.allocate(load(model.text(), settings), solver=solver, parameters=parameters)
        assert tuple(found.levels.values()) in valid if valid else found.status == "infeasible"


@each_search
def test_a_seed_decides_the_whole_run_and_leaves_the_global_generator_alone(example, solver):
    def trace(seed):
        lines, document = [], asilkit.load(path)
        random.seed()
        state = random.getstate()
        result = asilkit.allocate(
            document, solver=solver, seed=seed, parameters=BRIEFLY, trace=lines.append
        )
        assert random.getstate() == state
        return lines, result.levels

    path = example("brake-system")
    assert trace(1) == trace(1) != trace(2)


@each_search
def test_with_no_time_there_is_still_a_valid_answer_and_a_warning(example, solver):
    document = asilkit.load(example("five-failure-modes"))
    lines, limits = [], asilkit.Limits(seconds=0)
    result = asilkit.allocate(
        document,
        solver=solver,
        limits=limits,
        trace=lines.append,
        analysis=asilkit.analyse(document),
    )
    assert result.status == "feasible"
    assert "reached its time limit" in result.warnings[-1].message
    assert all(line.startswith("0: ") for line in lines)


@pytest.mark.parametrize("solver", [*SEARCHES, "linear-equations"])
def test_too_many_cut_sets_are_refused_without_listing_them(cli, write, solver):
    events = [f"e{index}" for index in range(60)]
    path = write(hiphops.one_component(f"ATLEAST(12, {', '.join(events)})", events))
    outcome = cli("allocate", path, "--solver", solver)
    assert outcome.code == 3
    assert "1,399,358,844,975 cut sets" in outcome.err
    assert "--solver exact" in outcome.err


def test_merging_brings_a_billion_cut_sets_within_reach(load):
    groups = [[f"e{group}{index}" for index in range(10)] for group in range(9)]
    logic = " AND ".join(f"({' OR '.join(each)})" for each in groups)
    document = load(hiphops.one_component(logic, [name for each in groups for name in each]))
    assert asilkit.allocate(document, solver="tabu").cost == 4 * 10 * 10
    with pytest.raises(asilkit.LimitError, match="1,000,000,000 cut sets, where"):
        asilkit.allocate(document, solver="tabu", parameters={"merge": "no"})


@pytest.mark.parametrize("solver", [*SEARCHES, "linear-equations"])
@pytest.mark.parametrize(
    ("events", "hazard", "cost", "least"),
    [
        ("", (4, "FALSE"), None, 0),
        ("a", (0, "a"), None, 0),
        ("ab", (4, "a"), "0,0,0,0,0", 0),
        ("a", (4, "a"), "0,1e-300,1,2,1e300", 10**300),
    ],
    ids=["no failure mode", "no requirement", "no cost", "extreme costs"],
)
def test_degenerate_problems_are_solved(load, solver, events, hazard, cost, least):
    parameters = {"starts": "1", "iterations": "10"} if solver in SEARCHES else {}
    document = load(model_of(events, H=hazard))
    assert asilkit.allocate(document, solver=solver, cost=cost, parameters=parameters).cost == least


def test_an_answer_is_written_back_and_what_a_search_cannot_do_is_said(cli, example):
    path = example("five-failure-modes")
    assert cli("allocate", path, "--solver", "tabu", "--write").code == 0
    assert cli("check", path).code == 0
    again = cli("allocate", path, "--solver", "tabu", "--alternatives", "all", "--json")
    assert not again.json["alternatives_complete"]
    assert "lists no alternatives" in again.err
    assert "does not try to keep the stored allocation" in again.err


def test_the_published_settings_lie_under_those_that_are_given():
    tabu = read_parameters(TabuParameters, "tabu", {"settings": "published"}, NoticeLog())
    assert (tabu.patience, tabu.p_limit, tabu.q_limit, tabu.starts, tabu.merge) == (
        5000,
        2,
        1,
        1,
        False,
    )
    genetic = read_parameters(
        GeneticParameters, "genetic", {"Merge": "Yes", "settings": "published"}, []
    )
    assert (genetic.population, genetic.crossover, genetic.mutation) == (500, 0.9, 0.05)
    assert (genetic.iterations, genetic.patience, genetic.merge) == (10_000, 10_000, True)


@pytest.mark.parametrize(
    ("solver", "parameter", "code", "message"),
    [
        ("tabu", "p-limt=3", 2, "Did you mean 'p-limit'?"),
        ("tabu", "p-period=0", 2, "a whole number from 1 to"),
        ("tabu", "patience=1.5", 2, "a whole number"),
        ("tabu", "settings=paper", 2, "'default' or 'published'"),
        ("genetic", "mutation=nan", 2, "a number from 0 to 1,"),
        ("linear-equations", "merge=maybe", 2, "'yes' or 'no'"),
        ("penguin", "settings=published", 0, "no published numbers are known"),
    ],
)
def test_a_parameter_that_cannot_be_used_is_named(cli, example, solver, parameter, code, message):
    outcome = cli(
        "allocate", example("five-failure-modes"), "--solver", solver, "--parameter", parameter
    )
    assert outcome.code == code
    assert message in outcome.err
