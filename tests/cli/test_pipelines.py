"""What other tools get from asilkit in a pipeline."""

import json
import os
import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest
from ruamel.yaml import YAML

from tests.test_docs import ROOT, blocks

HOOKS = Path(__file__).parent.parent.parent / ".pre-commit-hooks.yaml"
MODEL = """\
asilkit: 1
hazards: {H: {asil: D, cause: a AND b}}
failure-modes: {a: 1 FIT, b: 1 FIT, idle: 1 FIT}
allocation: {a: B, b: B, gone: A}
"""


@pytest.fixture(autouse=True)
def model(tmp_path, monkeypatch, write):
    monkeypatch.chdir(tmp_path)
    return write(MODEL, "m.yaml")


def test_sarif_has_what_github_demands_and_no_result_for_an_accepted_notice(cli, write):
    write('[[accept]]\ncode = "stored-answer-ignored"\nreason = "Renamed"', "asilkit.toml")
    cli("check", "m.yaml", "--sarif", "out.sarif")
    (run,) = json.loads(Path("out.sarif").read_text())["runs"]
    assert "stored-answer-ignored" not in [each["ruleId"] for each in run["results"]]
    assert [each["justification"] for each in run["properties"]["accepted"]] == ["Renamed"]
    for rule in run["tool"]["driver"]["rules"]:
        assert all(rule[key]["text"] for key in ("shortDescription", "fullDescription", "help"))


def test_a_new_proof_deletes_the_old_one_but_no_copy_of_its_files(cli, model):
    cli("check", "m.yaml", "--proof", "proof")
    for name, copy in (("README.txt", "README reviewed.txt"), ("H.cnf", "H-2025.cnf")):
        Path("proof", copy).write_text(Path("proof", name).read_text() + "Seen.")
    model.write_text(MODEL.replace("H:", "G:"))
    cli("check", "m.yaml", "--proof", "proof")
    names = {each.name for each in Path("proof").iterdir()}
    assert names == {"README.txt", "optimum.lp", "G.cnf", "README reviewed.txt", "H-2025.cnf"}


def test_junit_sarif_and_proof_are_written_all_or_none(cli, model, tmp_path):
    cli("check", "m.yaml", "--proof", "proof", "--junit", "junit.xml")
    model.write_text(MODEL.replace("H:", "G:"))
    before = {each: each.read_bytes() for each in tmp_path.rglob("*.*")}
    outcome = cli("check", "m.yaml", "--proof", "proof", "--junit", "junit.xml", "--sarif", "no/x")
    assert (outcome.code, "Nothing was changed" in outcome.err) == (2, True)
    assert {each: each.read_bytes() for each in tmp_path.rglob("*.*")} == before


def test_models_with_an_identity_share_no_reqif_identifier(cli, write):
    def export():
        said = cli("report", "m.yaml", "-o", "m.reqif").out
        found = set(re.findall(r'IDENTIFIER="(.*?)"', Path("m.reqif").read_text()))
        Path("asilkit.toml").unlink(missing_ok=True)
        return found, "set identity" in said

    without, is_told = export()
    assert is_told
    assert "_731d1da5-35a4-58f3-bef3-da2611fdd24c" in without  # As in release 1.1.
    cli("init", "m.yaml")
    first, is_told = export()
    cli("init", "m.yaml")
    assert not is_told
    assert first.isdisjoint(without | export()[0])
    write('identity = "x"', "asilkit.toml")
    before, _ = export()
    write('identity = "x"', "asilkit.toml")
    write(MODEL + "name: Renamed", "m.yaml")
    assert export()[0] == before


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
def test_pre_commit_stops_a_yaml_model_whose_levels_are_too_low(model, tmp_path):
    """The hook runs the installed asilkit, since to install another would take a minute."""
    pytest.importorskip("pre_commit")
    (hook,) = YAML(typ="safe").load(HOOKS)
    local = {"repo": "local", "hooks": [hook | {"language": "system", "args": ["m.yaml"]}]}
    Path("config").write_text(json.dumps({"repos": [local]}))
    environment = {key: each for key, each in os.environ.items() if not key.startswith("GIT_")} | {
        "PRE_COMMIT_HOME": str(tmp_path / "cache"),
        "PATH": os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]]),
    }

    def run(*command):
        return subprocess.run(command, env=environment, capture_output=True, text=True, check=False)

    def pre_commit():
        run("git", "add", "m.yaml")
        return run(sys.executable, "-m", "pre_commit", "run", "--config", "config")

    run("git", "init")
    passed = pre_commit()
    assert (passed.returncode, "Passed" in passed.stdout) == (0, True), passed.stdout
    model.write_text(MODEL.replace("b: B", "b: A"))
    failed = pre_commit()
    assert (failed.returncode, "FAILED" in failed.stdout) == (1, True), failed.stdout


def recipes(write, word):
    texts = [text for _, text in blocks(ROOT / "docs/tasks/pipelines.md", "yaml") if word in text]
    assert len(texts) == 2
    return [write(text, f"{at}.yml") for at, text in enumerate(texts)]


@pytest.mark.skipif(not shutil.which("actionlint"), reason="needs actionlint")
def test_the_workflows_of_the_manual_pass_actionlint(write):
    subprocess.run(["actionlint", *recipes(write, "runs-on:")], check=True)


@pytest.mark.sweep
def test_the_gitlab_jobs_of_the_manual_fit_its_schema(write):
    pytest.importorskip("check_jsonschema")
    command = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", "vendor.gitlab-ci"]
    subprocess.run([*command, *recipes(write, "script:")], check=True)
