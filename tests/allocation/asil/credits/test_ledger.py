"""The list of credits: in Python, on the terminal, in JSON and in the report."""

import openpyxl
import pytest
from lxml import html

import asilkit
from asilkit.metamodel.safety import Narrowing, NarrowingKind

MODEL = """asilkit: 1
mission-time: 10000 h
hazards:
  H: {asil: D, cause: Omission-valve.out AND Moving}
conditions:
  Moving: {probability: 0.5, description: The car moves}
components:
  a:
    failure-modes: {Dead: {rate: 1 FIT, latent-coverage: 100%}, Slow: 1 FIT}
    outputs: {Omission-out: Dead, Late-out: Slow}
  b:
    failure-modes: {Dead: {rate: 1 FIT, latent-coverage: 100%}, Hot: 1 FIT}
    outputs: {Omission-out: Dead OR Dead AND Hot}
  valve:
    outputs: {Omission-out: Omission-a AND Omission-b}
connections: [a.out -> valve.a, b.out -> valve.b]
allocation: {a.Dead: B(D), b.Dead: B(D)}
"""
EVIDENCE = '[[evidence]]\nbetween = ["a", "b"]\nshows = "independence"\nreference = "DFA-3"\n'


@pytest.fixture
def path(write):
    return write(MODEL, "model.yaml")


def reasons(path):
    return {each.identity: each.reason for each in asilkit.check(asilkit.load(path)).credits}


def test_each_credit_has_its_reason_or_none(path, write):
    assert reasons(path) == {
        "reaches-no-hazard/unhandled-deviation: Late-a.out": None,
        "reaches-no-hazard/in-no-cut-set: b.Hot": "By the logic, no hazard needs it to occur.",
        "shares-level/pair: a, b": "They share no component, host or design.",
        "narrows-model/condition: Moving": "The car moves",
    }
    write(EVIDENCE, "asilkit.toml")
    assert reasons(path)["shares-level/pair: a, b"] == "Evidence: DFA-3"


def test_an_identity_outlasts_a_move_and_a_new_rate(path, write):
    moved = write("# A comment\n" + MODEL.replace("1 FIT", "2 FIT"), "moved.yaml")
    assert reasons(moved).keys() == reasons(path).keys()


def test_an_ignored_input_is_a_statement_in_place_of_a_gap(path):
    document = asilkit.load(path)
    valve = document.model.system.implementations[0].components[2]
    valve.narrowings.append(
        Narrowing(kind=NarrowingKind.IGNORES, subjects=["Late-a"], reason="Buffered")
    )
    result = asilkit.check(document, strict=True)
    assert result.ok
    assert result.credits[-1].identity == "narrows-model/ignores: valve, Late-a"
    assert result.credits[-1].reason == "Buffered"


def test_assumed_logic_that_leads_nowhere_is_listed_but_no_gap(path):
    document = asilkit.load(path)
    sender = document.model.system.implementations[0].components[0]
    sender.implementations[0].output_deviations[1].is_assumed = True
    result = asilkit.check(document, strict=True)
    assert result.ok
    assert any(
        "worst case" in each.reason for each in result.credits if "Late-a.out" in each.subjects
    )


def test_what_a_reader_took_for_granted_is_a_credit(write):
    listed = write("cut set\na * b\n", "sets.csv")
    allocation = asilkit.allocate(asilkit.load(listed, asil="D"))
    assert [each.topic for each in allocation.credits if each.reason is None] == [
        "listed-sets-only"
    ]


def test_a_check_of_everything_lists_all_six_kinds(cli, write):
    path = write(
        MODEL.replace("Hot: 1 FIT", "Hot: systematic").replace(
            "Dead OR Dead AND Hot", "Dead OR Hot"
        ),
        "model.yaml",
    )
    options = "--credits", "--hardware-metrics", "--max-probability", "1"
    credits = cli("check", path, *options, "--json").json["credits"]
    assert list(dict.fromkeys(each["kind"] for each in credits)) == list(asilkit.CreditKind)
    assert all(each.keys() >= {"kind", "subjects", "reason", "file", "line"} for each in credits)
    assert "credits" not in cli("check", path, "--json").json


def test_the_terminal_groups_them_by_kind_and_reason(cli, path):
    lines = cli("check", path, "--credits").out.partition("\n\n")[2].splitlines()
    assert lines[:3] == ["4 credits, 1 with no reason.", "", "A failure does not reach a hazard"]
    assert lines[3].startswith("  NO REASON: a deviation reaches an input")
    assert lines[4].startswith("      Late-a.out (at valve.a)")


def test_the_report_lists_them(cli, path, tmp_path):
    cli("report", path, "-o", tmp_path / "r.html")
    cli("report", path, "-o", tmp_path / "r.xlsx")
    page = html.parse(tmp_path / "r.html").getroot().get_element_by_id("credits").text_content()
    sheet = str(list(openpyxl.load_workbook(tmp_path / "r.xlsx")["Credits"].values))
    for words in (
        "NO REASON",
        "Late-a.out",
        "a and b",
        "The car moves",
        "A fault is multiple-point",
    ):
        assert words in page
        assert words in sheet


@pytest.mark.parametrize(
    ("own", "settings", "listed"),
    [
        ("100 h", "", {"a"}),
        ("20000 h", "", set()),
        ("20000 h", 'mission-time = "30000 h"', {"a", "model"}),
    ],
)
def test_a_shorter_mission_time_is_listed(own, settings, listed, write):
    write(settings, "asilkit.toml")
    path = write(MODEL.replace("  a:\n", f"  a:\n    mission-time: {own}\n"), "model.yaml")
    lead = "narrows-model/mission-time: "
    assert {each.removeprefix(lead) for each in reasons(path) if lead in each} == listed


def test_an_acceptance_is_listed_once(path, write):
    write("[[accept]]\ncode = 'unhandled-deviation'\nreason = 'Buffered'", "asilkit.toml")
    assert list(reasons(path).values()).count("Buffered") == 1


def test_stored_levels_remember_that_there_was_a_baseline(cli, path, tmp_path):
    cli("approve", path)
    cli("allocate", path, "--write")
    assert cli("check", path).code == 0
    (tmp_path / "model.yaml.approved.toml").unlink()
    (tmp_path / "asilkit.toml").write_text("identity = 'x'")
    assert "no longer have: baseline" in cli("check", path).err
