import json
import re
from xml.etree import ElementTree

import pytest

from tests.support.hiphops import causes, component, fixed, model, one_component

PAIR = one_component("a AND b", {"a": fixed(0.1), "b": fixed(0.1)})


@pytest.fixture
def allocated(cli, write):
    path = write(PAIR)
    assert cli("allocate", path, "--write").code == 0
    return path


@pytest.mark.parametrize(
    ("to", "conjunction", "disjunction"),
    [
        ("hiphops", " AND ", " OR "),
        ("hiphops-results", "And", "Or"),
        ("xmi", " AND ", " OR "),
        ("eaxml", " AND ", " OR "),
        ("papyrus", " AND ", " OR "),
        ("open-psa", "and>", "or>"),
    ],
)
def test_check_passes_after_a_write_and_fails_once_an_and_becomes_an_or(
    cli, write, tmp_path, to, conjunction, disjunction
):
    path = tmp_path / "converted"
    assert cli("convert", write(PAIR), "-o", path, "--to", to).code == 0
    assert cli("check", path).code == 1
    assert cli("allocate", path, "--write").code == 0
    assert cli("check", path, "--json").json.items() >= {"ok": True, "violations": []}.items()

    path.write_bytes(path.read_bytes().replace(conjunction.encode(), disjunction.encode()))
    before = path.read_bytes()
    outcome = cli("check", path, "--json")
    assert (outcome.code, outcome.json["ok"]) == (1, False)
    assert outcome.json["violations"] == [
        {"hazard": "H", "cut_set": [name], "required": "D", "achieved": "B"}
        for name in ("C.a", "C.b")
    ]
    assert path.read_bytes() == before


def test_the_allocation_that_hiphops_stored_is_valid_and_10_above_the_optimum(
    cli, real_brake_system
):
    outcome = cli("check", real_brake_system)
    assert (outcome.code, "840, 10 above the optimum of 830" in outcome.out) == (0, True)
    assert cli("check", real_brake_system, "--require-optimal").code == 1


def test_a_new_failure_mode_with_no_level_fails_even_where_the_sum_holds(cli, allocated):
    allocated.write_text(one_component("a AND b AND c", list("abc")))
    result = cli("check", allocated, "--json").json
    assert (result["ok"], result["violations"]) == (False, [])
    assert [each["message"] for each in result["findings"]] == [
        "C.c is in a cut set, but has no level"
    ]


@pytest.mark.parametrize(
    ("settings", "options", "rules"),
    [
        ("", [], []),
        ('[[allocation.level]]\nmatch = "C.a"\nlowest = "C"', [], ["constraint"]),
        ("", ["--fix", "C.a=A"], ["constraint"]),
        ('[allocation]\ndependent-by = ["same-component"]', [], ["cut-set"]),
        ("", ["--per", "component"], ["cut-set"]),
        ("", ["--require-optimal"], []),
        ("[check]\nrequire-optimal = true", ["--cost", "experimental-2"], ["optimal-cost"]),
        ("", ["--no-single-point", "C,D"], []),
        ('[check.max-probability]\n"*" = 0.02', [], []),
        ("[check.max-probability]\nH = 0.005", [], ["probability"]),
        ("", ["--max-probability", "H=5e-3"], ["probability"]),
        ("", ["--max-probability", "5e-3"], ["probability"]),
        ("", ["--max-probability", "0.02"], []),
    ],
)
def test_each_demand_is_checked(cli, allocated, write, settings, options, rules):
    write(settings, "asilkit.toml")
    outcome = cli("check", allocated, "--json", *options)
    assert (outcome.code, [each["rule"] for each in outcome.json["findings"]]) == (
        bool(rules),
        rules,
    )


@pytest.mark.parametrize(
    ("option", "message"),
    [
        (["--no-single-point", "D"], "C.a alone causes H (D)"),
        (["--max-probability", "H=1"], "at most 1, but is unknown"),
    ],
)
def test_a_single_point_or_an_unknown_probability_fails_on_request(cli, write, option, message):
    path = write(one_component("a", ["a"]))
    cli("allocate", path, "--write")
    outcome = cli("check", path, *option)
    assert (outcome.code, message in outcome.out) == (1, True)


def test_levels_are_checked_as_they_were_allocated(cli, write):
    path = write(PAIR)
    cli("allocate", path, "--write", "--per", "component", "--cost", "logarithmic")
    assert (
        cli("check", path, "--require-optimal", "--json").json.items()
        >= {"ok": True, "cost": 10000}.items()
    )


def test_levels_that_break_a_constraint_are_not_measured_against_the_optimum(cli, allocated):
    result = cli("check", allocated, "--fix", "C.a=D", "--require-optimal", "--json").json
    assert (result["cost"], result["optimum"], result["excess_cost"]) == (40, 50, None)


def test_a_check_that_left_cut_sets_out_does_not_call_the_levels_valid(cli, allocated):
    text = cli("check", allocated, "--max-order", 1).out
    assert ("INCOMPLETE" in text, "is valid" in text) == (True, False)


def test_broken_results_beside_a_model_say_why_they_were_read(cli, allocated, write):
    write("<<<<<<< HEAD", "model-asilkit-results.xml")
    outcome = cli("check", allocated)
    assert (outcome.code, "read for the stored ASILs of model.xml" in outcome.err) == (2, True)


def test_an_origin_that_is_out_of_date_is_warned_of(cli, allocated):
    allocated.write_text(PAIR.replace("<SafetyRequirement>4", "<SafetyRequirement>3"))
    assert "C.a (is B(C), not B(D))" in cli("check", allocated).err


def test_junit_and_sarif_name_the_failure_and_its_line(cli, write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    hazards = {'<b>x</b> a"b': (4, "O-C.Out"), "=1+1": (1, "O-C.Out")}
    text = model([component("C", events=["a", "b"], outputs={"O-Out": "a AND b"})], hazards)
    cli("allocate", write(text, "my model.xml"), "--write")
    path = write(text.replace(causes("a AND b"), causes("b")), "my model.xml")
    assert cli("check", path, "--junit", "junit.xml", "--sarif", "log.sarif").code == 1

    suite = ElementTree.parse("junit.xml").find("testsuite")
    failed = {case.get("name"): case.find("failure") is not None for case in suite.iter("testcase")}
    assert failed == {
        '<b>x</b> a"b': True,
        "=1+1": False,
        "every failure mode in a cut set has a level": False,
        "no logic names a failure mode, so it causes nothing: C.a": False,
        "a stored level was decomposed from another ASIL than its hazards now have: C.a (is B, not B(D))": False,
    }
    assert (suite.get("tests"), suite.get("failures")) == ("5", "1")

    result, *_ = json.loads((tmp_path / "log.sarif").read_text())["runs"][0]["results"]
    line = text[: text.index("<BasicEvent><Name>b")].count("\n") + 1
    assert (result["ruleId"], result["level"]) == ("cut-set", "error")
    assert result["locations"] == [
        {
            "physicalLocation": {
                "artifactLocation": {"uri": "my%20model.xml"},
                "region": {"startLine": line},
            }
        }
    ]


def test_a_report_never_replaces_the_model(cli, allocated):
    assert cli("check", allocated, "--junit", allocated).code == 2
    assert allocated.read_text() == PAIR


def test_one_report_never_replaces_the_other(cli, allocated):
    report = allocated.with_name("report")
    assert cli("check", allocated, "--junit", report, "--sarif", report).code == 2


def test_levels_that_are_not_there_are_not_explained(cli, write):
    assert cli("check", write(PAIR), "--why", "*").out.startswith(
        "Failed: the model holds no ASILs"
    )


@pytest.mark.sweep
def test_sarif_escapes_braces_and_stays_within_what_github_takes(cli, write, tmp_path):
    events = [f"{side}{number}" for side in "ab" for number in range(32)]
    logic = f"({' OR '.join(events[:32])}) AND ({' OR '.join(events[32:])})"  # 1,024 cut sets.

    def vehicle(level):
        hazards = {f"H{number} {{0}}": (level, "O-C.Out") for number in range(26)}
        return write(model([component("C", events=events, outputs={"O-Out": logic})], hazards))

    cli("allocate", vehicle(1), "--write")
    assert cli("check", vehicle(4), "--sarif", tmp_path / "log.sarif").code == 1
    results = json.loads((tmp_path / "log.sarif").read_text())["runs"][0]["results"]
    texts = [each["message"]["text"] for each in results if each["ruleId"] == "cut-set"]
    assert len(results) == 5000
    assert int(texts[-1].split()[0].replace(",", "")) == 26 * 1000 - len(texts[:-1])
    assert {re.search(r"H\d+", each)[0] for each in texts[:26]} == {f"H{n}" for n in range(26)}
    assert texts[0].format().startswith("H0 {0} needs D")  # Python reads braces as SARIF does.
    assert "origin-outdated" in {each["ruleId"] for each in results}
