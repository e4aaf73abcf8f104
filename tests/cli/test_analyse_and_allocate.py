import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.hiphops import one_component


@pytest.mark.parametrize("command", ["analyse", "analyze"])
def test_analyse_prints_the_json_of_the_contract(cli, example, command):
    result = cli(command, example("five-failure-modes"), "--json", "--cut-sets", "1").json
    expected = {
        "name": "H1",
        "asil": "D",
        "cut_set_count": 2,
        "cut_sets_by_order": {"1": 1, "3": 1},
        "probability": None,
        "cut_sets": [["C1.F1"]],
    }
    assert result["hazards"][0].items() >= expected.items()
    assert result["warnings"] == []


def test_analyse_says_how_many_cut_sets_it_does_not_show(cli, example):
    text = cli("analyse", example("brake-system"), "--fmea").out
    assert (
        "NoBrakingAllWheels: the shortest 10 of 6,727 minimal cut sets\n  {MechanicalPedal.Loss}\n"
        in text
    )
    assert re.search(
        r"^MechanicalPedal.Error +[-.e0-9]+ +WrongBraking$",
        text,
        re.M,
    )


def test_listing_more_cut_sets_than_fit_exits_3(cli, write):
    names = [f"e{index}" for index in range(40)]
    outcome = cli(
        "analyse",
        write(one_component(f"ATLEAST(20, {', '.join(names)})", names)),
        "--cut-sets",
        "all",
    )
    assert (outcome.code, "137,846,528,820 cut sets" in outcome.err) == (3, True)


def test_allocate_prints_a_table_with_cost_proof_and_saving(cli, example):
    outcome = cli("allocate", example("brake-system"))
    assert re.search(r"^MechanicalPedal +Loss +D +50$", outcome.out, re.M)
    assert re.search(r"^Bus1 +Loss +B\(D\) +20$", outcome.out, re.M)
    assert "830, proven optimal" in outcome.out
    assert "2170 (72%) against 3000" in outcome.out
    assert "warning" not in outcome.out


def test_allocate_prints_the_json_of_the_contract_and_writes_nothing(cli, example, tmp_path):
    path = example("five-failure-modes")
    result = cli(
        "allocate", path, "--json", "--alternatives", "all", "--why", "C1", "--claims"
    ).json
    assert (
        result.items()
        >= {
            "status": "optimal",
            "cost": 90,
            "lower_bound": 90,
            "solver": "exact",
            "warnings": [],
        }.items()
    )
    assert len(result["alternatives"]) == 3
    assert result["allocation"] in result["alternatives"]
    assert result["why"]["C1.F1"]["cut_set"] == ["C1.F1"]
    assert {
        "first": "C3.F3",
        "second": "C4.F4",
        "hazards": ["H1", "H2"],
        "same_component": False,
    } in result["independence_claims"]
    assert list(tmp_path.iterdir()) == [path]


def test_write_puts_results_beside_a_hiphops_model_and_a_rerun_shows_its_changes(cli, example):
    path = example("five-failure-modes")
    before = path.read_bytes()
    outcome = cli("allocate", path, "--write", "--fix", "C2.F2=QM")
    assert "no place for allocated ASILs" in outcome.err
    assert "five-failure-modes-asilkit-results.xml" in outcome.out
    assert path.read_bytes() == before
    assert cli("allocate", path, "--json").json["allocation"]["C2.F2"] == "QM"
    assert re.search(r"^C2.F2 +QM +A$", cli("allocate", path, "--fix", "C2.F2=A").out, re.M)


def test_an_infeasible_problem_exits_1_and_names_the_conflict(cli, example, tmp_path):
    arguments = [
        "allocate",
        example("brake-system"),
        "--fix",
        "MechanicalPedal.Loss=B",
        "--fix",
        "Bus1=A",
        "-o",
        tmp_path / "out.xmi",
    ]
    outcome = cli(*arguments, "--json")
    assert (outcome.code, outcome.json["status"], outcome.json["allocation"]) == (
        1,
        "infeasible",
        {},
    )
    assert outcome.json["conflict"]["constraints"] == ["MechanicalPedal.Loss is fixed at B [--fix]"]
    assert (
        "the cut set {MechanicalPedal.Loss} of NoBrakingFront needs D, and can reach only B"
        in cli(*arguments).out
    )
    assert not (tmp_path / "out.xmi").exists()


def test_the_real_pedal_cannot_be_fixed_at_b(cli, real_brake_system):
    outcome = cli("allocate", real_brake_system, "--fix", "Mechanical_Pedal.OFailure1=B")
    assert (outcome.code, "the cut set {Mechanical_Pedal.OFailure1}" in outcome.out) == (1, True)


def test_strict_fails_on_a_warning_and_writes_nothing(cli, example, tmp_path):
    assert cli("allocate", example("five-failure-modes"), "--strict").code == 0
    assert (
        cli("allocate", example("brake-system"), "--strict", "-o", tmp_path / "out.xmi").code == 1
    )
    assert not (tmp_path / "out.xmi").exists()


def test_the_summary_names_the_failure_modes_in_no_cut_set(cli, write):
    assert "In no cut set: C.b\n" in cli("allocate", write(one_component("a", ["a", "b"]))).out


def run_process(*arguments, **environment):
    command = [sys.executable, "-m", "asilkit", *arguments]
    return subprocess.run(
        command, capture_output=True, env=os.environ | environment, check=True
    ).stdout


def test_ties_break_the_same_way_in_every_process(example, tmp_path):
    path = example("brake-system")
    for seed in "12":
        run_process(
            "allocate",
            path,
            "--cost",
            "linear",
            "-o",
            tmp_path / f"{seed}.xmi",
            PYTHONHASHSEED=seed,
        )
    assert (tmp_path / "1.xmi").read_bytes() == (tmp_path / "2.xmi").read_bytes()


def run_into(output, *arguments):
    command = [sys.executable, "-m", "asilkit", *arguments]
    return subprocess.run(command, stdout=output, stderr=subprocess.PIPE, text=True, check=False)


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX pipes")
def test_a_closed_pipe_changes_neither_the_warnings_nor_the_exit_code(write):
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer) as pipe:
        outcome = run_into(pipe, "allocate", write(one_component("a AND b", ["a", "b"])))
    assert outcome.returncode == 0
    assert re.fullmatch(
        "warning: .*: a level is decomposed within one component.*\n", outcome.stderr
    )


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
@pytest.mark.parametrize("option", ["--json", "--help"])
def test_output_to_a_full_disk_is_an_error(write, option):
    with Path("/dev/full").open("wb") as full:
        outcome = run_into(full, "analyse", write(one_component("a", ["a"])), option)
    assert outcome.returncode == 2
    assert re.fullmatch("error: the output cannot be written: .*\n", outcome.stderr)


def test_a_closed_standard_output_does_not_keep_the_file_from_being_written(
    cli, write, tmp_path, monkeypatch
):
    monkeypatch.setattr(sys, "stdout", None)
    assert cli("allocate", write(one_component("a", ["a"])), "-o", tmp_path / "out.xmi").code == 0
    assert (tmp_path / "out.xmi").exists()


def test_output_works_on_a_console_that_is_not_utf8(write):
    assert rb"\u5236\u52d5" in run_process(
        "allocate", write(one_component("制動", ["制動"])), PYTHONIOENCODING="cp437"
    )


@pytest.mark.parametrize("is_terminal", [False, True])
def test_names_stay_text_in_the_terminal(cli, write, monkeypatch, is_terminal):
    names = ["<b>x</b>", 'a"b', "=1+1", "[red]y[/red]", "csi\x9b2J"]
    monkeypatch.setattr(sys.stdout, "isatty", lambda: is_terminal)
    text = cli("allocate", write(one_component("z", [*names, "z"]))).out
    assert all(name.replace("\x9b", r"\x9b") in text for name in names)
