import os
import shutil
import subprocess
import sys

import pytest

from tests.support import hiphops

PAIR = hiphops.one_component("a AND b", ["a", "b"])
FORMS = ["html", "xlsx", "svg", "dot"]


def test_the_json_says_where_the_levels_are_from(cli, write, tmp_path):
    model, report = write(PAIR), tmp_path / "report.html"
    computed = cli("report", model, "-o", report, "--json").json
    assert (computed["levels"], computed["cost"], computed["proven_optimal"]) == (
        "computed",
        40,
        True,
    )
    assert (computed["ok"], computed["written"]) == (True, [str(report)])
    cli("allocate", model, "--fix", "C.a=D", "--write")
    stored = cli("report", model, "-o", report, "--json").json
    assert (stored["levels"], stored["cost"], stored["proven_optimal"]) == ("stored", 50, False)


def test_strict_fails_on_a_warning(cli, write, tmp_path):
    model = write(hiphops.one_component("a", ["a"], level=None))
    outcome = cli("report", model, "-o", tmp_path / "report.html", "--strict", "--json")
    assert (outcome.code, outcome.json["ok"], outcome.json["levels"]) == (1, False, None)


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("report.pdf", [], "names no report format"),
        ("tree.svg", [], "Choose with --hazard NAME: NoBrakingFront"),
        ("tree.dot", ["--hazard", "WrongBreaking"], "Did you mean 'WrongBraking'?"),
        ("report.html", ["--hazard", "WrongBraking"], "covers every hazard"),
        ("report.html", ["--cut-sets", "some"], "takes a number or 'all'"),
        ("report.html", ["--compare-by", "wieght"], "Did you mean 'weight'?"),
        ("absent/tree.dot", ["--hazard", "WrongBraking"], "cannot be written"),
    ],
)
def test_a_mistake_is_named_and_nothing_is_written(cli, example, tmp_path, name, options, message):
    outcome = cli("report", example("brake-system"), "-o", tmp_path / name, *options)
    assert (outcome.code, (tmp_path / name).exists()) == (2, False)
    assert message in outcome.err


def test_an_input_is_never_written_over(cli, write):
    model = write(PAIR, "model.html")
    assert cli("report", model, "-o", model).code == 2
    assert model.read_bytes() == PAIR.encode()


def test_too_many_cut_sets_are_refused(cli, write, tmp_path):
    events = [f"{side}{at}" for at in range(21) for side in "ab"]
    logic = " AND ".join(f"(a{at} OR b{at})" for at in range(21))
    model = write(hiphops.one_component(logic, events, level=None))
    assert cli("report", model, "-o", tmp_path / "report.xlsx", "--cut-sets", "all").code == 3


def test_the_files_do_not_depend_on_folder_time_or_process(cli, write, tmp_path):
    write('[[allocation.level]]\nmatch = "C.a"\nlowest = "C"\n', "asilkit.toml")
    model = write(hiphops.one_component("a AND b OR Omission-Out", ["a", "b"]))
    other = shutil.copytree(tmp_path, tmp_path / "other")
    (other / ".git").mkdir()
    script = f"import asilkit; report = asilkit.report(asilkit.load('model.xml')); [asilkit.save_report(report, 'report.' + form) for form in {FORMS}]"
    environment = os.environ | {"PYTHONHASHSEED": "1", "TZ": "XXX-9"}
    subprocess.run([sys.executable, "-c", script], cwd=other, env=environment, check=True)
    for name in (f"report.{form}" for form in FORMS):
        assert cli("report", model, "-o", tmp_path / name).code == 0
        assert (tmp_path / name).read_bytes() == (other / name).read_bytes()
    assert b"C.a is at least C (asilkit.toml:1)" in (other / "report.html").read_bytes()
