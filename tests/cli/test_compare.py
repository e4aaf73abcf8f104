import pytest
from lxml import etree

from tests.support.searches import SEARCHES, model_of

QUICK = "tabu:starts=2,patience=20"


def test_every_solver_is_compared_by_default(cli, example):
    result = cli("compare", example("five-failure-modes"), "--runs", 1, "--json").json
    outcomes = {
        each["solver"]: (each["best_cost"], each["optimal_runs"]) for each in result["solvers"]
    }
    assert outcomes == dict.fromkeys(["exact", *SEARCHES, "linear-equations"], (90, 1))
    assert result["optimum"] == 90


def test_a_run_is_the_one_that_allocate_makes_with_its_seed(cli, example):
    path, solver = example("brake-system"), "tabu:starts=1,iterations=40"
    runs = cli("compare", path, "--solver", solver, "--runs", 2, "--seed", 7, "--json").json[
        "solvers"
    ][1]["runs"]
    parameters = ("--parameter", "starts=1", "--parameter", "iterations=40")
    alone = cli("allocate", path, "--solver", "tabu", "--seed", 8, *parameters, "--json").json
    costs = [each["cost"] for each in runs[1]["improvements"]]
    assert runs[0]["cost"] != runs[1]["cost"] == costs[-1] == alone["cost"]
    assert costs == sorted(set(costs), reverse=True)


def test_the_table_has_a_row_for_each_solver_and_says_why_one_has_no_result(cli, write):
    write('[[allocation.dependent]]\nmatch = "C.*"', "asilkit.toml")
    path = write(model_of("ab", H=(4, "a AND b")))
    outcome = cli("compare", path, "--solver", QUICK, "--solver", "linear-equations", "--runs", 3)
    rows = [line.split() for line in outcome.out.split("\n\n")[1].splitlines()]
    assert outcome.code == 0
    assert rows[3][:6] == [QUICK, "50", "3", "of", "3", "0.00%"]
    assert rows[4] == ["linear-equations", *"------"]
    assert "linear-equations: linear equations cannot express" in outcome.out


def test_the_plot_names_the_solvers_and_the_optimum(cli, example, tmp_path):
    plot = tmp_path / "runs.svg"
    outcome = cli(
        "compare", example("five-failure-modes"), "--solver", QUICK, "--runs", 2, "--plot", plot
    )
    assert f"Wrote {plot}" in outcome.out
    assert {"exact", QUICK, "proven optimum, 90"} <= set(etree.parse(plot).getroot().itertext())


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        (("--solver", "taboo"), 2, "Did you mean 'tabu'?"),
        (("--solver", "tabu:patience"), 2, "NAME=VALUE"),
        (("--solver", "tabu:patiense=3"), 2, "Did you mean 'patience'?"),
        (("--plot", "runs.gif"), 2, ".svg, .png or .pdf"),
        (("--fix", "C1.F1=B"), 1, "nothing to compare"),
    ],
)
def test_what_cannot_be_compared_is_explained(cli, example, arguments, code, message):
    outcome = cli("compare", example("five-failure-modes"), *arguments)
    assert outcome.code == code
    assert message in outcome.out + outcome.err
