import base64
import dataclasses
import hashlib
import itertools
import re

import pytest

import asilkit
from asilkit.allocation.asil.results import Status
from asilkit.exporters.report import page, saving
from asilkit.exporters.report import verdicts as judging
from tests.support import hiphops
from tests.support.channels import channels
from tests.support.pages import of_class, rows, text, verdicts

PAIR = hiphops.one_component("a AND b OR c", ["a", "b", "c", "unused"])


@pytest.fixture(autouse=True)
def _accept_the_gaps_of_these_models(write):
    codes = ["unused-failure-mode", "decomposed-within-component"]
    write(
        "".join(f'[[accept]]\ncode = "{each}"\nreason = "On purpose"\n' for each in codes),
        "asilkit.toml",
    )


@pytest.fixture
def stored(load, tmp_path):
    """The model PAIR in a file that holds these levels."""

    def store(**levels):
        document = load(PAIR)
        for name, mode in asilkit.analyse(document).architecture.failure_modes.items():
            level = levels.get(name.removeprefix("C."))
            mode.asil = level and asilkit.Asil[level]
        return asilkit.save(document, tmp_path / "stored.xmi").path

    return store


def test_the_summary_has_the_published_figures_and_the_checksum(reported, example):
    model = example("brake-system")
    report = reported(model)
    safety, costs = of_class(report, "figures")
    (_, single_points, _), (cost, saving, cautious, _) = map(text, safety), map(text, costs)
    assert "1,140" in cautious
    assert re.search(r"830 ?proven optimal", cost)
    assert "2,170" in saving  # All 60 failure modes at D would cost 3,000.
    assert "of 60 failure modes" in single_points
    assert rows(report.get_element_by_id("hazard-table"))[0][:3] == ["NoBrakingFront", "D", "103"]
    assert hashlib.sha256(model.read_bytes()).hexdigest() in text(report)
    assert [tone for tone, _ in verdicts(report)] == ["good", "note"]
    assert "computed for this report" in verdicts(report)[1][1]


def test_safety_and_the_limits_come_before_cost(reported, write):
    summary = text(reported(write(PAIR)).find(".//main"))
    parts = [
        "is valid",
        "not a qualified tool",
        "Warnings",
        "Alone causes",
        "independence within C",
    ]
    places = [
        summary.index(each)
        for each in (*parts, "cheapest", "Total cost", "Saving", "cautious rules")
    ]
    assert places == sorted(places)


def test_the_points_are_listed_and_the_gates_carry_their_levels(reported, write):
    report = reported(write(PAIR))
    assert rows(report.get_element_by_id("point-table")) == [
        [
            "1",
            "AND in Omission-C.Outfor H",
            "D = B(D) + B(D)",
            " ".join(f"C.{each} develop to B(D) (share here: B(D))" for each in "ab"),
            "nothing",
        ]
    ]
    drawn = [each.text for each in report.get_element_by_id("sheet-1").iter("text")]
    assert (drawn.count("D"), drawn.count("point 1")) == (3, 1)  # The OR, the AND, and C.c.


def test_the_worksheet_has_evidence_and_on_request_prices(reported, write):
    entry = 'between = ["Left", "Right"]\nshows = "independence"\nreference = "DFA-12"'
    write(f"[[evidence]]\n{entry}", "asilkit.toml")
    report = reported(write(channels()), "--price-claims")
    assert rows(report.get_element_by_id("worksheet-table")) == [
        [
            "Left Right",
            "independence 1 claim",
            "DFA-12",
            "nothing in the model",
            "point 1 H",
            "+10",
            "+60",
        ]
    ]
    assert "all with evidence" in verdicts(report)[0][1]


def test_levels_that_a_tie_break_decided_are_marked(reported, example):
    report = reported(example("five-failure-modes"))
    # The three published optima are D A A B QM, D A B A QM and D QM B B QM.
    possible = [
        {row[2].partition("(")[0], *row[-1].split()}
        for row in rows(report.get_element_by_id("allocation-table"))
    ]
    assert possible == [{"D"}, {"QM", "A"}, {"A", "B"}, {"A", "B"}, {"QM"}]


def test_a_large_model_is_solved_again_only_within_a_given_time_limit(reported, write, monkeypatch):
    monkeypatch.setattr("asilkit.allocation.report._MOST_TO_SOLVE_AGAIN", 1)
    model = write(PAIR)
    assert "not marked may be tied too" in text(reported(model))
    assert "No other allocation has the same cost" in text(reported(model, "--time-limit", 600))


def test_stored_levels_are_shown_as_they_are_with_their_reasons(reported, stored):
    report = reported(stored(a="C", b="A", c="D"))
    ((tone, words),) = verdicts(report)
    assert (tone, words[:12]) == ("good", "Check passed")
    assert "10 more than the optimum of 90" in text(report.get_element_by_id("cost"))
    assert [row[1:] for row in rows(report.get_element_by_id("allocation-table"))] == [
        ["a", "C(D)", "40", "H needs D from C.a (C) + C.b (A)"],
        ["b", "A(D)", "10", "H needs D from C.a (C) + C.b (A)"],
        ["c", "D", "50", "single point of failure of H (D)"],
        ["unused", "QM", "0", "in no cut set"],
    ]
    assert rows(report.get_element_by_id("fmea-table"))[1:3] == [
        ["C.b", "A(D)", "unknown", "–", "H"],  # noqa: RUF001
        ["C.c", "D", "unknown", "H", "–"],  # noqa: RUF001
    ]
    assert rows(report.get_element_by_id("claims-table")) == [
        ["C.a C(D)within one component", "C.b A(D)", "H"]
    ]


def test_an_optimal_stored_allocation_is_said_to_be_so(reported, stored):
    report = reported(stored(a="B", b="B", c="D"))
    ((tone, words),) = verdicts(report)
    assert (tone, words.split(".")[0]) == ("good", "Check passed: the stored allocation is valid")
    assert "cost 90, and are proven to be the cheapest" in text(report.get_element_by_id("cost"))


@pytest.mark.parametrize(("names", "is_stored"), [("abc", True), ("ab", False)])
def test_the_engineers_own_levels_count_as_stored_if_none_is_lacking(load, names, is_stored):
    document = load(PAIR)
    modes = asilkit.analyse(document).architecture.failure_modes
    for name in names:
        modes[f"C.{name}"].required_asil = asilkit.Asil.D
    report = asilkit.report(document)
    assert (report.ok, isinstance(report.result, asilkit.CheckResult)) == (True, is_stored)


def test_demands_that_go_unchecked_are_a_warning(load):
    report = asilkit.report(load(PAIR, '[check]\nno-single-point = ["D"]\n'))
    assert any("[check] are not checked" in each.message for each in report.warnings)


def test_a_failed_check_is_reported_and_fails_the_run(reported, stored):
    report = reported(stored(a="B", c="D"), code=1)
    assert [(tone, words.split(".")[0]) for tone, words in verdicts(report)] == [
        ("bad", "CHECK FAILED: 1 violated cut set, 1 missing level"),
        ("bad", "No level is stored for 1 failure mode"),
    ]
    assert "fails the check" in rows(report.get_element_by_id("hazard-table"))[0][-1]
    assert rows(report.get_element_by_id("allocation-table"))[1][1:3] == ["b", "none"]
    assert "H needs D, but C.a (B) + C.b (no level) gives B" in text(report)
    assert "Saving" not in text(report)
    assert len(of_class(report.get_element_by_id("hazards"), "short-of")) == 1


@pytest.mark.parametrize("holds_levels", [False, True])
def test_an_infeasible_problem_shows_its_conflict(reported, stored, holds_levels):
    model = stored(a="B", b="B", c="D") if holds_levels else stored()
    report = reported(model, "--fix", "C.c=B", code=1)
    tone, words = verdicts(report)[-1]
    assert (tone, words[:10]) == ("bad", "INFEASIBLE")
    assert "{C.c} of H needs D, and can reach only B" in words
    assert bool(report.xpath("//*[@id='allocation']")) == holds_levels


def test_hazards_without_a_level_still_get_their_trees_and_cut_sets(reported, write):
    report = reported(write(hiphops.one_component("a AND b", ["a", "b"], level=None)))
    (_, gap), (tone, words) = verdicts(report)
    assert (tone, "demands-not-checked" in gap) == ("caution", True)
    assert "no ASIL for 1 hazard" in words
    assert rows(of_class(report, "cut-sets")[0][1]) == [["2", "C.a, C.b"]]
    assert of_class(report.get_element_by_id("sheet-1"), "ft-gate")
    assert not report.xpath("//*[@id='allocation' or @id='independence']")


def test_an_unproven_cost_is_said_to_be_so(load):
    report = asilkit.report(load(PAIR))
    result = dataclasses.replace(report.result, status=Status.FEASIBLE, lower_bound=70)
    words = judging.cost_verdict(dataclasses.replace(report, result=result))
    assert ("NOT PROVEN" in words, "less than 70" in words) == (True, True)


def test_an_incomplete_result_is_never_green(reported, write):
    report = reported(write(PAIR), "--max-order", 1)
    assert [tone for tone, _ in verdicts(report)] == ["bad", "bad", "caution", "note"]
    assert verdicts(report)[0][1].startswith("INCOMPLETE")
    assert not re.search("proven optimal|All minimal cut sets|✓ met", text(report.find(".//main")))


def test_a_report_leaves_the_model_as_it_was(load, tmp_path):
    document = load(PAIR)
    before = asilkit.save(document, tmp_path / "model.xmi", dry_run=True).data
    saving.save_report(asilkit.report(document), tmp_path / "report.html")
    assert asilkit.save(document, tmp_path / "model.xmi", dry_run=True).data == before


def test_a_component_that_is_paid_for_once_has_one_cost(reported, write):
    report = reported(write(PAIR), "--per", "component", "--cost", "linear")
    costs = [row[3] for row in rows(report.get_element_by_id("allocation-table"))]
    assert costs == ["40", "", "", ""]


def test_billions_of_cut_sets_are_counted_and_the_page_stays_small(reported, write, tmp_path):
    groups = [[f"e{group}_{each}" for each in range(10)] for group in range(11)]
    logic = " AND ".join(f"({' OR '.join(group)})" for group in groups)
    report = reported(write(hiphops.one_component(logic, list(itertools.chain(*groups)))))
    assert "The shortest 20 of 100,000,000,000; 99,999,999,980 not shown" in text(report)
    assert rows(of_class(report, "orders")[0])[0][:2] == ["11", "100,000,000,000"]
    assert (tmp_path / "report.html").stat().st_size < 500_000


def test_the_report_of_das9209_is_under_5_mb(reported, samples, tmp_path):
    report = reported(samples / "open-psa/aralia/das9209.xml", "--asil", "D")
    assert "82,000,000,000" in text(report)
    assert (tmp_path / "report.html").stat().st_size < 5_000_000


def test_whatever_is_left_out_is_said_to_be(reported, example, monkeypatch):
    for limit, most in {"MOST_ROWS": 6, "MOST_CLAIMS": 5, "MOST_SYMBOLS": 60}.items():
        monkeypatch.setattr(page, limit, most)
    report = reported(example("brake-system"))
    notes = " ".join(map(text, of_class(report, "left-out")))
    assert notes.count("6 of 60 failure modes are listed; 54 are not shown") == 2
    assert re.search(r"5 of \d+ claims are listed", notes)
    assert "not drawn" in notes
    assert {row[2] for row in rows(report.get_element_by_id("allocation-table"))} == {"D", "D(D)"}
    assert len(report.xpath("//article[.//details]")) == 6
    assert {link[1:] for link in report.xpath("//a/@href")} <= set(report.xpath("//@id"))


def plot_of(report):
    return base64.b64decode(of_class(report, "plot")[0].get("src").partition(",")[2]).decode()


def test_a_table_of_versions_gets_its_front(reported, example):
    report = reported(example("n-version", "n-version.csv"))
    assert len(rows(report.get_element_by_id("design-table"))) == 59  # The published data's front.
    assert "Proposed: design" in plot_of(report)


def test_the_design_in_the_model_is_marked_on_the_front(reported, cli, example, tmp_path):
    chosen = tmp_path / "chosen.xmi"
    assert cli("select", example("voted-controller"), "--design", 2, "-o", chosen).code == 0
    report = reported(chosen)
    assert "In the model: design 2" in plot_of(report)
    assert rows(report.get_element_by_id("design-table"))[1][0] == "2in the model"
    assert "Chosen in the model" in text(report)


def test_designs_can_be_compared_by_asil_cost(reported, example):
    model = example("second-channel")
    assert "ASIL cost" not in plot_of(reported(model))
    assert "ASIL cost" in plot_of(reported(model, "--compare-by", "asil-cost"))


def test_a_front_that_cannot_be_found_is_a_warning(reported, write):
    report = reported(write(PAIR), "--compare-by", "weight")
    assert "there is no Pareto front" in text(of_class(report, "warnings")[0])
