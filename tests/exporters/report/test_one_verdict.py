"""Every file that a run writes gives the verdict of that run."""

import json
import re

import pytest

import asilkit
from tests.support.pages import text, verdicts

# The cut set {a, b} gets B + B. The NOT is a remark, and the only notice.
MODEL = """\
asilkit: 1
hazards:
  H: {asil: D, cause: a.F AND b.F AND NOT c.F}
components:
  a: {failure-modes: {F: }}
  b: {failure-modes: {F: }}
  c: {failure-modes: {F: }}
"""
LEVELS = "allocation: {a.F: B(D), b.F: B(D), c.F: QM}\n"
NEVER = MODEL.replace("hazards:\n", "hazards:\n  G: {asil: A, cause: a.F AND NOT a.F}\n")
FAILED = "FAILED under --strict: 1 remark open"
ACCEPT = '[[accept]]\ncode = "{}"\nreason = "Reviewed"'


def statuses(path):
    return set(re.findall(r'THE-VALUE="((?:NOT VALID|valid)[^"]*)"', path.read_text()))


@pytest.mark.parametrize("form", ["html", "xlsx", "reqif", "svg", "dot"])
def test_no_form_of_report_says_passed_when_strict_fails_it(reported, write, form):
    def words(*options, code):
        written = reported(write(MODEL + LEVELS, "model.yaml"), *options, form=form, code=code)
        if form == "xlsx":
            return str(list(written["Summary"].values))
        return text(written) if form in ("html", "svg") else written.read_text()

    assert "Check passed" in words(code=0)
    strict = words("--strict", code=1)
    assert (f"CHECK {FAILED}" in strict, "Check passed" in strict) == (True, False)


@pytest.mark.parametrize("levels", [LEVELS, ""])
def test_a_page_that_strict_fails_is_red(reported, write, levels):
    found = verdicts(reported(write(MODEL + levels, "model.yaml"), "--strict", code=1))
    assert [tone for tone, _ in found][:2] == ["bad", "caution"]
    assert FAILED in found[0][1]


def test_strict_passes_once_the_notice_is_accepted(reported, write):
    write(ACCEPT.format("conservative-cut-sets"), "asilkit.toml")
    path = write(MODEL + LEVELS, "model.yaml")
    assert [tone for tone, _ in verdicts(reported(path, "--strict"))] == ["good"]
    assert statuses(reported(path, "--strict", form="reqif")) == {"valid"}


@pytest.mark.parametrize(
    ("model", "options", "code"),
    [
        (NEVER, [], 0),
        (NEVER + LEVELS, [], 1),
        (MODEL, ["--max-order", 1], 0),
        (MODEL, ["--strict"], 1),
        (MODEL + LEVELS, ["--strict"], 1),
    ],
)
def test_requirements_under_a_red_banner_are_not_valid(reported, write, model, options, code):
    path = reported(write(model, "model.yaml"), *options, form="reqif", code=code)
    assert statuses(path) == {"NOT VALID: see the verdict"}


def test_accepting_that_cut_sets_are_left_out_makes_no_requirement_valid(reported, write):
    write(ACCEPT.format("incomplete-cut-sets"), "asilkit.toml")
    path = reported(write(MODEL, "model.yaml"), "--max-order", 1, form="reqif")
    assert statuses(path) == {"NOT VALID: see the verdict"}


@pytest.mark.parametrize(
    ("options", "code", "verdict", "level"),
    [([], 0, "passed: the allocation is valid", "note"), (["--strict"], 1, FAILED, "error")],
)
def test_the_files_of_a_check_agree_with_it(cli, write, tmp_path, options, code, verdict, level):
    files = ("--proof", tmp_path / "proof", "--sarif", tmp_path / "s", "--junit", tmp_path / "j")
    outcome = cli("check", write(MODEL + LEVELS, "model.yaml"), *files, *options)
    assert (outcome.code, verdict in outcome.out) == (code, True)
    assert f"The check {verdict}." in (tmp_path / "proof/README.txt").read_text()
    assert f'failures="{code}"' in (tmp_path / "j").read_text()
    (result,) = json.loads((tmp_path / "s").read_text())["runs"][0]["results"]
    assert result["level"] == level


def test_python_can_be_strict_too(write):
    document = asilkit.load(write(MODEL + LEVELS, "model.yaml"))
    assert (asilkit.check(document).ok, asilkit.check(document, strict=True).ok) == (True, False)
    assert (asilkit.report(document).ok, asilkit.report(document, strict=True).ok) == (True, False)
