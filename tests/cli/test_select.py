import csv

import pytest
from lxml import etree

from asilkit.cli import selection_view


@pytest.fixture
def published(example):
    return example("n-version", "n-version.csv")


def test_the_json_of_versions_keeps_its_contract(cli, published):
    result = cli("select", published, "--budget", 18, "--json").json
    assert (result["exact"], len(result["front"]), result["warnings"]) == (True, 59, [])
    assert result["chosen"] == result["front"][0]
    assert result["chosen"] == {
        "number": 1,
        "reliability": 0.315,
        "failure_probability": 0.685,
        "cost": 18,
        "time": pytest.approx(52.1391, abs=5e-5),
        "versions": {"task1": ["v4"], "task2": ["v3"], "task3": ["v5"]},
    }


def test_the_json_of_architectures_keeps_its_contract(cli, example):
    result = cli("select", example("second-channel"), "--max-probability", "1.3e-4", "--json").json
    assert result["chosen"] == {
        "number": 1,
        "cost": 160,
        "weight": 2.8,
        "hazard_probability": {"LossOfAssistance": pytest.approx(1.2e-4, rel=1e-3)},
        "versions": {"Sensor": ["Standard"], "Controller": ["SingleChannel"], "Motor": ["Brushed"]},
    }


def test_bounds_that_nothing_meets_exit_1_show_the_nearest_and_write_no_model(cli, published):
    output = published.with_name("out.xmi")
    outcome = cli("select", published, "--budget", 17, "-o", output)
    assert (outcome.code, output.exists()) == (1, False)
    assert "no design has cost at most 17.\nThe nearest is design 1:" in outcome.out
    result = cli("select", published, "--budget", 17, "--json").json
    assert (result["chosen"], result["nearest"]["cost"]) == (None, 18)


def test_the_terminal_marks_the_choice_and_says_what_is_assumed(cli, published):
    out = cli("select", published, "--design", 59).out
    assert "* 59     0.907669   108  188.24  v1, v2, v5  v1, v2, v4  v1, v2, v3, v4, v6" in out
    assert "Versions fail independently. Voters and comparators are perfect and free." in out


def test_a_long_front_is_abridged_around_its_choice(cli, published, monkeypatch):
    monkeypatch.setattr(selection_view, "MOST_ROWS", 10)
    monkeypatch.setattr(selection_view, "SAMPLE_ROWS", 3)
    out = cli("select", published, "--design", 7).out
    rows = out.split("\n\n")[1].splitlines()[2:]
    assert [line[:6].strip() for line in rows] == ["1", "* 7", "30", "59"]
    assert "The table is abridged" in out


@pytest.mark.parametrize("option", ["--csv", "-o"])
def test_names_stay_text_in_the_csv(cli, write, tmp_path, option):
    table = write('module,version,reliability,cost\n=1+1,@é,0.9,2\n"a""b",-x,1,0.5\n', "t.csv")
    assert cli("select", table, option, tmp_path / "front.csv").code == 0
    with (tmp_path / "front.csv").open(encoding="utf-8-sig", newline="") as file:
        assert list(csv.reader(file)) == [
            ["design", "chosen", "reliability", "failure_probability", "cost", "'=1+1", 'a"b'],
            ["1", "yes", "0.9", "0.1", "2.5", "'@é", "'-x"],
        ]


def test_the_plot_shows_the_objectives_and_the_choice(cli, example, tmp_path):
    cli(
        "select",
        example("second-channel"),
        "--asil-cost",
        "--weight",
        "--design",
        2,
        "--plot",
        tmp_path / "f.svg",
    )
    texts = set(etree.parse(tmp_path / "f.svg").getroot().itertext())
    assert {"P(LossOfAssistance)", "Cost", "ASIL cost", "Weight", "Chosen: design 2"} <= texts


def test_functions_rules_and_schemes_survive_xmi(cli, example, tmp_path_factory):
    output = tmp_path_factory.mktemp("elsewhere") / "system.xmi"
    first = cli("select", example("build-or-buy", "build-or-buy.csv"), "-o", output, "--json").json
    again = cli("select", output, "--json").json
    assert (again["front"], again["stored"]) == (first["front"], first["chosen"])


def test_a_table_is_never_overwritten(cli, published):
    before = published.read_bytes()
    assert "a table has no place for the choice" in cli("select", published, "--write").err
    assert "this is an input file" in cli("select", published, "--csv", published).err
    assert published.read_bytes() == before


def test_a_model_with_nothing_to_choose_says_how_to_give_versions(cli, example):
    outcome = cli("select", example("five-failure-modes"))
    assert outcome.code == 2
    assert "Give a table of versions" in outcome.err


def test_modified_dual_needs_no_costs_and_is_compared_with_the_precise_version(cli, write):
    table = "module,version,failure_probability,error\npath,rough,0.001,0.1\npath,fine,0.05,0.01\n"
    arguments = "select", write(table, "pair.csv"), "--scheme", "modified-dual"
    chosen = cli(*arguments, "--json").json["chosen"]
    assert (chosen["mean_error"], chosen["failure_probability"]) == pytest.approx((0.0145, 0.001))
    assert chosen["precise_alone"] == {"path": {"failure_probability": 0.05, "error": 0.01}}
    outcome = cli(*arguments)
    assert "path has the reliability 0.95 and the error 0.01" in outcome.out
    assert "no column 'cost'" in outcome.err
