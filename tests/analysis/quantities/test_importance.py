"""Importance, the likeliest cut sets and the probabilities of gates, against truth tables."""

import dataclasses
import math

import lxml.html
import openpyxl
import pytest

import asilkit
from asilkit.analysis.gate_probabilities import gate_probabilities
from asilkit.analysis.quantities.probability import TopEventDiagram
from tests.support import pages
from tests.support.open_psa import event, events, formula, gate, group, model
from tests.support.random_trees import EVENTS, RandomTree

BACKED_UP = model(
    gate("Top", formula("and", "Pair", "x"), asil="B"),
    gate("Pair", formula("and", "a", "b")),
    group("G", "beta-factor", "ab", [0.1]),
    event("x", 0.5),
)


def text_of(tree):
    def name(node):
        return f"e{node:02}" if node < EVENTS else f"g{node}"

    gates = [
        gate(name(node), formula(kind.lower(), *map(name, operands), min=threshold))
        for node, (kind, operands, threshold) in enumerate(tree.gates, EVENTS)
    ]
    top = gate("Top", formula("or", name(EVENTS + len(gates) - 1)))
    data = (event(name(at), each) for at, each in enumerate(tree.probabilities))
    return model(top, *gates, *data)


def given(tree, at, state):
    changed = dataclasses.replace(tree, probabilities=list(tree.probabilities))
    changed.probabilities[at], changed.failing_states = state, tree.failing_states
    return changed.probability()


@pytest.mark.parametrize("seed", range(24))
def test_importance_and_the_likeliest_cut_sets_agree_with_the_truth_table(load, seed):
    tree = RandomTree.draw(seed, negation=seed % 2)
    hazard = asilkit.analyse(load(text_of(tree))).hazards[0]
    total, importance = tree.probability(), hazard.importance()
    for at in range(EVENTS):
        certain, impossible = given(tree, at, 1), given(tree, at, 0)
        if (ours := importance.get(f"e{at:02}")) is None:
            assert certain == pytest.approx(impossible, rel=1e-9, abs=0)
            continue
        assert ours.birnbaum == pytest.approx(
            certain - impossible, abs=max(certain, impossible) * 1e-12
        )
        assert ours.criticality == pytest.approx(1 - impossible / total, abs=1e-12)
        assert ours.raw == pytest.approx(certain / total, rel=1e-8, abs=0)
        assert ours.rrw == pytest.approx(total / impossible if impossible else math.inf, rel=1e-8)
    chances = [math.prod(tree.probabilities[at] for at in each) for each in tree.cut_sets()]
    found = hazard.likeliest_cut_sets()
    assert sorted(each.events for each in found) == sorted(hazard.cut_sets())
    assert [each.probability for each in found] == pytest.approx(
        sorted(chances)[::-1], rel=1e-12, abs=0
    )
    cut_off = sorted(chances)[len(chances) // 2] if chances else 0
    expected = sum(each >= cut_off * (1 - 1e-13) for each in chances)
    assert len(hazard.likeliest_cut_sets(cut_off=cut_off)) == expected


@pytest.mark.parametrize("seed", range(6))
def test_each_gate_has_the_probability_of_its_truth_table(load, seed):
    tree = RandomTree.draw(seed, negation=seed % 2)
    analysis = asilkit.analyse(load(text_of(tree)))
    found = gate_probabilities(analysis, analysis.hazards)
    assert found.keys() >= analysis.trees.labels.keys()
    for node, label in analysis.trees.labels.items():
        last = len(tree.gates) if label == "Top" else int(label[1:]) - EVENTS + 1
        expected = RandomTree(tree.gates[:last], tree.probabilities).probability()
        assert found[node] == pytest.approx(expected, rel=1e-9, abs=0)


def test_the_negation_of_an_almost_certain_module_does_not_cancel(load):
    logic = formula("and", "x", formula("not", formula("or", *"abc")))
    text = model(gate("Top", logic), event("x", 0.5), events("abc", 0.999999))
    (hazard,) = asilkit.analyse(load(text)).hazards
    assert hazard.probability == pytest.approx(5e-19, rel=1e-9, abs=0)
    assert hazard.importance()["a"].birnbaum == pytest.approx(-5e-13, rel=1e-9, abs=0)


def test_events_that_every_failure_needs_take_no_pass_of_their_own(load, monkeypatch):
    names = [f"e{at}" for at in range(300)]
    (hazard,) = asilkit.analyse(
        load(model(gate("Top", formula("and", *names)), events(names, 0.9)))
    ).hazards
    passes, probability = [], TopEventDiagram.probability
    monkeypatch.setattr(
        TopEventDiagram, "probability", lambda *given: passes.append(1) or probability(*given)
    )
    assert {each.rrw for each in hazard.importance().values()} == {math.inf}
    assert len(passes) == 1


def test_an_event_that_almost_every_failure_needs_keeps_its_digits(load):
    text = model(gate("Top", formula("or", "a", "b")), event("a", 0.1), event("b", 1e-20))
    assert asilkit.analyse(load(text)).hazards[0].importance()["a"].rrw == pytest.approx(1e19)


def test_the_likeliest_of_very_many_equal_cut_sets_come_at_once(cli, write):
    pairs = [formula("or", f"a{at}", f"b{at}") for at in range(60)]
    data = events([f"{side}{at}" for side in "ab" for at in range(60)])
    path = write(model(gate("Top", formula("and", *pairs)), data))
    (hazard,) = cli("analyse", path, "--likeliest", "--cut-sets", "50", "--json").json["hazards"]
    assert len({tuple(each) for each in hazard["cut_sets"]}) == 50
    assert hazard["likeliest_cut_sets"][0]["share"] == pytest.approx(2**-60, abs=0)
    assert cli("analyse", path, "--likeliest", "--cut-sets", "all").code > 1


def test_the_command_cuts_off_by_probability_and_gives_null_for_infinity(cli, write):
    path = write(BACKED_UP)
    (hazard,) = cli("analyse", path, "--importance", "--cut-off", "1e-4", "--json").json["hazards"]
    assert hazard["likeliest_cut_sets"] == [
        {"events": ["x", "G[all]"], "probability": 5e-4, "share": pytest.approx(1 / 1.081)}
    ]
    assert hazard["importance"]["x"] == pytest.approx(
        {"birnbaum": 0.001080919, "criticality": 1, "raw": 2, "rrw": None}
    )
    shown = cli("analyse", path, "--importance", "--cut-off", "1e-4").out
    assert "the likeliest 1 of 2 minimal cut sets (cut off at 0.0001), with 92.51%" in shown
    assert "infinite" in shown
    assert "takes a probability" in cli("analyse", path, "--cut-off", "2").err


def test_without_failure_data_both_are_unknown_and_no_cut_set_is_hidden(cli, write):
    path = write(model(gate("Top", formula("or", "a", "b")), event("a", 0.1), event("b")))
    (hazard,) = cli("analyse", path, "--importance", "--cut-off", "0.5", "--json").json["hazards"]
    assert (hazard["importance"], hazard["likeliest_cut_sets"]) == (None, None)
    assert hazard["cut_sets"] == [["a"], ["b"]]


def test_a_hazard_of_probability_zero_has_no_ratios(cli, write, tmp_path):
    path = write(model(gate("Top", formula("and", "a", "b")), event("a", 0), event("b", 0.5)))
    (hazard,) = cli("analyse", path, "--importance", "--json").json["hazards"]
    assert hazard["importance"]["a"] == {
        "birnbaum": 0.5,
        "criticality": None,
        "raw": None,
        "rrw": None,
    }
    assert cli("report", path, "-o", tmp_path / "report.html").code == 0


def test_the_report_shows_groups_importance_and_gates(load, tmp_path):
    report = asilkit.report(load(BACKED_UP, 'conditions = ["x"]'))
    for name in ("report.html", "report.xlsx", "tree.svg", "tree.dot"):
        asilkit.save_report(report, tmp_path / name)
    page = lxml.html.parse(tmp_path / "report.html").getroot()
    assert pages.rows(page.get_element_by_id("common-causes"))[1] == [
        "G[all]",
        "1.00e-03",
        "Top",
        "\N{EN DASH}",
    ]
    assert [row[:2] for row in pages.rows(page.get_element_by_id("importance"))][:3] == [
        ["x", "100.0%"],
        ["G[all]", "92.5%"],
        ["a", "7.5%"],
    ]
    assert "No failure mode causes a hazard alone" not in pages.text(page)
    assert not pages.of_class(page, "short-of")
    for name in ("report.html", "tree.svg", "tree.dot"):
        drawn = (tmp_path / name).read_text()
        assert all(
            each in drawn for each in ("1.08e-03", "9.99e-03", "G[all]", "unavailability at")
        )
    book = openpyxl.load_workbook(tmp_path / "report.xlsx")
    assert pages.records(book["Importance"])[0]["RRW"] == "infinite"
    assert pages.records(book["Likeliest cut sets"])[0]["Events"] == "G[all], x"
    first = pages.records(book["Cut sets"])[0]
    assert [first[key] for key in ("Order", "Failure modes", "Met", "Conditions")] == [
        1,
        "G[all]",
        "yes",
        "x",
    ]
