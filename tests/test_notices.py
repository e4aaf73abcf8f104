"""Codes, kinds and `[[accept]]`, and what an open notice does to verdicts and writes."""

import json
import re
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pytest
from lxml import html

import asilkit
from asilkit.metamodel.codes import Code
from asilkit.metamodel.naming import differ_by_a_slip
from tests.support.hiphops import component, model
from tests.support.pages import verdicts
from tools.generate_notices_page import PAGE, generate

ROOT = Path(__file__).parent.parent


def channels(hazard="Omission-A.Out AND Omission-B.Out", extra=()):
    """Two channels on one supply, which can also have further classes that nobody takes up."""
    supply = component(
        "S", events=["f"], outputs={f"{each}-Out": "f" for each in ("Omission", *extra)}
    )
    parts = [
        component(name, inputs=["In"], events=["f"], outputs={"Omission-Out": "f OR Omission-In"})
        for name in "AB"
    ]
    return model([supply, *parts], {"H": (4, hazard)}, [("S.Out", "A.In"), ("S.Out", "B.In")])


MISSPELT = channels("Omision-A.Out AND Omission-B.Out")


def accept(code, match="*"):
    return f'[[accept]]\ncode = "{code}"\nmatch = "{match}"\nreason = "Test report 12"\n'


def codes(result):
    return [each.code for each in result.warnings]


def test_the_manuals_page_lists_every_code():
    assert PAGE.read_text(encoding="utf-8") == generate()


def test_every_code_is_in_use():
    folders = (
        "allocation",
        "analysis",
        "documents",
        "exporters",
        "files",
        "importers",
        "metamodel",
    )
    source = "".join(
        each.read_text(encoding="utf-8") for name in folders for each in (ROOT / name).rglob("*.py")
    )
    retired = {"BOUND_BETWEEN_TESTS"}  # Settings of release 1.1 may still accept it.
    assert set(re.findall(r"\bCode\.([A-Z_]+)", source)) | retired == {each.name for each in Code}


@pytest.mark.parametrize(
    ("first", "second", "is_slip"),
    [
        ("Omission", "omission", True),
        ("Omission", "Omision", True),
        ("Omission", "Omisison", True),
        ("Value", "Valve", True),
        ("O", "o", True),
        ("O", "V", False),
        ("Omission", "Commission", False),
        ("Value1", "Value2", False),
        ("Low", "Low", False),
    ],
)
def test_typos_are_told_from_different_names(first, second, is_slip):
    assert differ_by_a_slip(first, second) == differ_by_a_slip(second, first) == is_slip


def test_an_entry_accepts_only_what_it_matches(load):
    document = load(channels(extra=["Low", "High"]), accept("unhandled-deviation", "Low-*"))
    analysis = asilkit.analyse(document)
    assert [(each.subjects[0].name, each.accepted) for each in analysis.notices] == [
        ("Low-S.Out", "Test report 12"),
        ("High-S.Out", None),
    ]
    assert "Low" not in analysis.warnings[0].message


@pytest.mark.parametrize("reason", ["", 'reason = " "'])
def test_an_entry_needs_a_reason(load, reason):
    with pytest.raises(asilkit.InputError, match=r"asilkit.toml:\d.*accept.reason"):
        load(channels(), f'[[accept]]\ncode = "link-ignored"\n{reason}')


def test_an_entry_that_matches_nothing_is_a_remark_once_that_is_known(load):
    document = load(channels(), accept("decomposed-within-component") + accept("dangling-deviaton"))
    (remark,) = asilkit.analyse(document).warnings
    assert (remark.kind, "Did you mean 'dangling-deviation'?" in remark.message) == ("remark", True)
    assert codes(asilkit.allocate(document)) == ["unused-acceptance"] * 2


def test_a_gap_is_counted_in_the_verdict_and_fails_only_under_strict(cli, write):
    path = write(channels(extra=["Low"]))
    assert "proven optimal, but with 1 gap open" in cli("allocate", path, "--write").out
    assert "passed: the allocation is valid, but with 1 gap open" in cli("check", path).out
    strict = cli("check", path, "--strict")
    assert (strict.code, "FAILED under --strict" in strict.out) == (1, True)
    settings = write(accept("unhandled-deviation"), "asilkit.toml")
    result = cli("check", path, "--strict", "--json")
    assert (result.code, result.json["warnings"], result.json["settings"]) == (0, [], str(settings))
    assert (
        result.json["notices"][0].items()
        >= {
            "code": "unhandled-deviation",
            "kind": "gap",
            "file": str(path),
            "accepted": "Test report 12",
        }.items()
    )


def test_a_blocking_notice_fails_the_check_everywhere(cli, write, tmp_path):
    path = write(MISSPELT)
    assert (
        "the least for what was analysed, but with 2 blocking notices"
        in cli("allocate", path, "--write").out
    )
    assert not asilkit.check(asilkit.load(path))
    junit, sarif, page = (tmp_path / name for name in ("junit.xml", "log.sarif", "report.html"))
    assert cli("check", path, "--junit", junit, "--sarif", sarif).code == 1
    failures = {each.get("type") for each in ElementTree.parse(junit).iter("failure")}
    results = json.loads(sarif.read_text())["runs"][0]["results"]
    errors = {each["ruleId"] for each in results if each["level"] == "error"}
    assert failures == errors == {"misspelt-class", "hazard-without-cut-set"}
    assert cli("report", path, "-o", page).code == 1
    tones = [tone for tone, _ in verdicts(html.parse(page).getroot())]
    assert (tones[0], "good" in tones) == ("bad", False)


def test_an_accepted_notice_moves_to_a_list_with_its_reason(cli, write, tmp_path):
    path = write(channels(extra=["Low"]))
    write(accept("unhandled-deviation"), "asilkit.toml")
    cli("allocate", path, "--write")
    cli("check", path, "--junit", tmp_path / "junit.xml", "--sarif", tmp_path / "log.sarif")
    cli("report", path, "-o", tmp_path / "report.html")
    for name in ("junit.xml", "log.sarif", "report.html"):
        assert "Test report 12" in (tmp_path / name).read_text(encoding="utf-8")
    assert verdicts(html.parse(tmp_path / "report.html").getroot())[0][0] == "good"


def test_a_write_does_not_lower_a_level_while_a_notice_blocks(cli, write):
    path = write(channels())
    stored = Path(cli("allocate", path, "--write", "--json").json["written"][0])
    before = stored.read_bytes()
    write(MISSPELT)
    outcome = cli("allocate", path, "--write")
    assert (outcome.code, stored.read_bytes()) == (1, before)
    assert "S.f (D to QM)" in outcome.err
    write(accept("misspelt-class") + accept("hazard-without-cut-set"), "asilkit.toml")
    assert cli("allocate", path, "--write").code == 0


DEPENDENT = '[[allocation.interfering]]\nmatch = ["A.f", "B.f"]\n'


@pytest.mark.parametrize("to", ["xmi", "eaxml", "papyrus", "hiphops-results", "open-psa", "yaml"])
def test_levels_that_were_made_under_rules_are_not_checked_without_settings(
    cli, write, tmp_path, to
):
    settings, moved = write(DEPENDENT, "asilkit.toml"), tmp_path / "elsewhere" / "out"
    (moved.parent / ".git").mkdir(parents=True)
    assert cli("allocate", write(channels()), "-o", moved, "--to", to).code == 0
    result = cli("check", moved, "--json")
    assert (result.code, [each["code"] for each in result.json["notices"]]) == (
        1,
        ["settings-left-behind"],
    )
    assert cli("allocate", moved, "--write").code == 1
    assert cli("check", moved, "--config", settings, "--strict").code == 0
    other = write("mission-time = 1", "other.toml")
    assert "rules-dropped" in codes(asilkit.check(asilkit.load(moved, config=other)))


@pytest.mark.parametrize("place", ["above", "working folder"])
def test_settings_that_are_passed_over_are_a_gap_and_do_not_apply(
    write, tmp_path, monkeypatch, place
):
    for folder in ("safety", "work"):
        (tmp_path / folder).mkdir()
    monkeypatch.chdir(tmp_path / "work")
    write(DEPENDENT, "asilkit.toml" if place == "above" else "work/asilkit.toml")
    allocation = asilkit.allocate(asilkit.load(write(channels(), "safety/model.xml")))
    assert (codes(allocation), allocation.levels["A.f"]) == (["unused-settings"], asilkit.Asil.B)


@pytest.mark.parametrize(
    "rule",
    ['dependent-by = ["same-component"]', 'dependent-by = ["same-hardware"]', 'per = "component"'],
)
def test_a_rule_about_components_blocks_where_there_are_none(load, tmp_path, rule):
    document = load(channels(), f"[allocation]\n{rule}")
    output = asilkit.save(document, tmp_path / "trees.xml", to="open-psa")
    assert "safety-data-lost" in codes(output)
    assert [each.code for each in asilkit.allocate(asilkit.load(output.path)).blocking] == [
        "rule-cannot-act"
    ]


def test_same_component_also_holds_for_chosen_versions(example):
    path = example("voted-controller")
    document = asilkit.load(path)
    asilkit.select(document, design=len(asilkit.select(document, store=False).front))
    apart = asilkit.allocate(document, store=False)
    rules = replace(document.settings.allocation, dependent_by=("same-component",))
    document.settings = replace(document.settings, allocation=rules)
    together = asilkit.allocate(document)
    versions = [name for name in together.levels if name.count(".") == 2]
    assert {str(apart.levels[name]) for name in versions} == {"B"}
    assert sorted(str(together.levels[name]) for name in versions) == ["D", "D", "QM"]


def test_single_points_of_higher_hazards_warn_or_with_a_plus_fail(load):
    document = load(channels())
    asilkit.allocate(document)
    exact = asilkit.check(document, no_single_point=["C"])
    assert (exact.ok, codes(exact)) == (True, ["higher-single-point"])
    assert not asilkit.check(document, no_single_point=["C+"])
    assert not asilkit.check(document, no_single_point=asilkit.Asil.D)
    document = load(channels(), '[check]\nno-single-point = ["B+"]')
    asilkit.allocate(document)
    assert not asilkit.check(document)


@pytest.mark.parametrize("name", ["m.xmi", "m.eaxml", "m.uml", "m.xml"])
def test_a_level_that_was_edited_is_not_credited_to_the_solver(load, tmp_path, name):
    document = load(channels())
    asilkit.allocate(document, cost="linear")
    document = asilkit.load(asilkit.save(document, tmp_path / name).path)
    result = asilkit.check(document)
    assert result.solver == "exact"
    modes = result.analysis.architecture.failure_modes
    modes["A.f"].asil, modes["B.f"].asil = modes["B.f"].asil, modes["A.f"].asil
    if modes["A.f"].asil is modes["B.f"].asil:  # Either way, the cost stays the same.
        modes["A.f"].asil, modes["B.f"].asil = asilkit.Asil.C, asilkit.Asil.A
    asilkit.save(document)
    asilkit.save_report(asilkit.report(asilkit.load(tmp_path / name)), tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert ("by the solver" in page, "changed since they were allocated" in page) == (False, True)
