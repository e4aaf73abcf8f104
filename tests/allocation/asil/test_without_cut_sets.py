"""Levels from the tree alone, and the tree as a second opinion. Brute force is in a file of its own."""

import itertools
import random

import openpyxl
import pytest

import asilkit
from asilkit import Asil
from asilkit.allocation.asil import findings
from asilkit.allocation.asil.verification.screening import undecided
from asilkit.analysis.engine import Engine
from asilkit.analysis.hazards import CutSetNeed, analyse_as_needed
from asilkit.analysis.trees import satisfiability
from asilkit.analysis.trees.cut_sets import NO_SET
from tests.support.hiphops import fixed, one_component
from tests.support.random_models import RandomModel
from tests.support.random_problems import random_problem, store_random_levels

on_the_tree = pytest.mark.usefixtures("without_cut_sets")

ABSORBED = one_component(
    "a OR (a AND b) OR (c AND d)", dict.fromkeys("abcd", fixed(0.1))
)  # b is in no minimal cut set.


def pigeons(holes):
    """A cause that cannot occur, which takes a SAT solver long to see, beside `x AND y`."""
    names = [[f"p{bird}h{hole}" for hole in range(holes)] for bird in range(holes + 1)]
    seated = [f"({' OR '.join(own)})" for own in names]
    alone = [f"(NOT ATLEAST(2, {', '.join(each)}))" for each in zip(*names, strict=True)]
    logic = f"(x AND y) OR ({' AND '.join(seated + alone)})"
    return one_component(logic, ["x", "y", *itertools.chain(*names)])


@on_the_tree
def test_the_result_is_complete_and_proven_with_no_counts(cli, write):
    path = write(ABSORBED)
    found = cli("allocate", path, "--write", "--json").json
    assert (found["status"], found["cost"], found["complete"]) == ("optimal", 90, True)
    assert (found["cut_set_count"], found["hazards_without_cut_sets"]) == (None, ["H"])
    assert found["allocation"] == {"C.a": "D", "C.b": "QM", "C.c": "B", "C.d": "B"}
    assert found["origins"]["C.b"] == "D"
    outcome = cli("check", path, "--require-optimal")
    assert outcome.code == 0
    assert "all cut sets of 1 hazard (not counted for H)" in outcome.out
    assert "C.a alone causes H" in cli("check", path, "--no-single-point", "D").out


@on_the_tree
def test_more_violations_than_are_listed_are_not_counted(cli, write, monkeypatch):
    path = write(ABSORBED)
    cli("allocate", path, "--write", "--fix", "C.c=D")
    write(ABSORBED.replace("(c AND d)", "b OR d"))
    assert cli("check", path, "--json").json["violation_count"] == 2
    monkeypatch.setattr(findings, "MOST_VIOLATIONS", 1)
    found = cli("check", path, "--json").json
    assert (found["ok"], found["violation_count"], len(found["violations"])) == (False, None, 1)
    assert "FAILED: over 1 violated" in cli("check", path).out


@on_the_tree
def test_a_probability_that_is_out_of_reach_fails_its_bound(load):
    document = load(ABSORBED)
    asilkit.allocate(document)
    (finding,) = asilkit.check(document, max_probability={"H": 1}).findings
    assert "unknown" in finding.message


def test_whatever_needs_cut_sets_gets_more_than_the_small_budget(load, monkeypatch, tmp_path):
    monkeypatch.setattr(Engine, "solve_hazard_if_cheap", lambda *_: None)
    document = load(ABSORBED)
    allocation = asilkit.allocate(document)
    assert allocation.analysis.without_cut_sets == ["H"]
    assert asilkit.analyse(document).hazards[0].cut_set_count == 2
    assert asilkit.check(document, max_probability={"H": 0.11}).ok
    assert asilkit.report(document).analysis.cut_set_count == 2
    assert asilkit.compare(document, solvers=["tabu"], runs=1).records[1].runs[0].cost == 90
    by_tabu = asilkit.allocate(document, solver="tabu", analysis=allocation.analysis)
    assert (by_tabu.cost, by_tabu.origins["C.b"]) == (90, None)
    saved = asilkit.save(
        document, tmp_path / "out.xml", to="hiphops-results", analysis=allocation.analysis
    )
    assert saved.path.read_text().count("<CutSet>") == 2
    undecomposed = asilkit.allocate(load(ABSORBED, '[allocation]\nno-decomposition = ["H"]'))
    assert undecomposed.cost == 150


@on_the_tree
def test_cut_sets_that_were_not_computed_are_not_taken_as_an_empty_list(load, tmp_path):
    document = load(ABSORBED)
    (hazard,) = asilkit.allocate(document).analysis.hazards
    assert hazard.cut_set_count is None
    assert hazard.cut_sets() == asilkit.analyse(document).hazards[0].cut_sets() != []
    saved = asilkit.save(document, tmp_path / "out.xml", to="hiphops-results")
    assert any("written without them" in each.message for each in saved.warnings)


@on_the_tree
def test_the_report_gives_what_is_known(cli, write, tmp_path):
    path, page, workbook = write(ABSORBED), tmp_path / "report.html", tmp_path / "report.xlsx"
    assert cli("report", path, "-o", page).code == cli("report", path, "-o", workbook).code == 0
    text = page.read_text()
    assert "The cut sets of H were not computed" in text
    assert "never occurs" not in text
    header, row = openpyxl.load_workbook(workbook)["Hazards"].values
    cells = dict(zip(header, row, strict=True))
    assert (cells["Minimal cut sets"], cells["Single points"]) == ("unknown", 1)


@on_the_tree
@pytest.mark.parametrize("seed", range(60))
def test_the_tree_knows_single_points_and_implausible_hazards_as_the_cut_sets_do(load, seed):
    model, settings, _ = random_problem(seed, constrained=False, awkward=True)
    document = load(model.text(), settings)
    full, bare = asilkit.analyse(document), analyse_as_needed(document, None, CutSetNeed.OPTIONAL)
    for known, hazard in zip(full.hazards, bare.hazards, strict=True):
        assert hazard.family is None
        assert hazard.single_points == known.single_points
        assert hazard.failure_modes >= known.failure_modes
        assert hazard.never_occurs == known.never_occurs
        assert hazard.needs_no_failure == known.needs_no_failure
    assert [each.code for each in bare.blocking] == [each.code for each in full.blocking]


@pytest.mark.parametrize(
    "seed", [*range(8), *(pytest.param(each, marks=pytest.mark.sweep) for each in range(8, 120))]
)
def test_both_routes_find_one_optimum_beyond_the_reach_of_brute_force(load, request, seed):
    draw, names = random.Random(seed), [f"e{index}" for index in range(24)]

    def term():
        a, b, c, d, e = draw.sample(names, 5)
        shapes = (f"({b} OR {c})", f"ATLEAST(2, {b}, {c}, {d}, {e})", f"{b} AND {c}")
        negating = (f"({b} XOR {c})", f"{b} AND (NOT ATLEAST(2, {c}, {d}, {e}))")
        return f"({a} AND {draw.choice(shapes + negating * (seed % 2))})"

    group = ", ".join(f'"C.{name}"' for name in draw.sample(names, 4))
    document = load(
        one_component(" OR ".join(term() for _ in range(16)), names),
        f"[[allocation.dependent]]\nmatch = [{group}]",
    )
    cost = draw.choice(["linear", "experimental-1", "experimental-2"])
    with_cut_sets = asilkit.allocate(document, cost=cost, store=False)
    request.getfixturevalue("without_cut_sets")
    without = asilkit.allocate(document, cost=cost)
    assert (without.status, without.cost) == ("optimal", with_cut_sets.cost)
    assert asilkit.check(document, analysis=with_cut_sets.analysis).ok


@on_the_tree
def test_with_no_time_the_levels_are_valid_but_not_proven(load):
    names = [f"e{index}" for index in range(9)]
    document = load(one_component(f"ATLEAST(3, {', '.join(names)})", names))
    allocation = asilkit.allocate(document, limits=asilkit.Limits(seconds=0))
    assert (allocation.status, set(allocation.levels.values())) == ("feasible", {Asil.D})


@on_the_tree
def test_a_sat_question_that_times_out_gives_no_result(load, monkeypatch):
    monkeypatch.setattr(satisfiability, "_CONFLICTS_PER_SLICE", 1)
    monkeypatch.setattr(satisfiability, "_SLICES_PAST_THE_LIMIT", 1)
    document = load(pigeons(3))
    for name, mode in asilkit.analyse(document).architecture.failure_modes.items():
        mode.asil = Asil.B if name in ("C.x", "C.y") else Asil.QM
    with pytest.raises(asilkit.LimitError, match="was settled"):
        asilkit.check(document, limits=asilkit.Limits(seconds=0))
    assert asilkit.check(document).excess_cost == 0


@pytest.mark.parametrize("command", ["allocate", "check"])
def test_a_cut_set_that_the_engine_loses_is_found_on_the_tree(cli, write, monkeypatch, command):
    path, solve = write(ABSORBED.replace("(c AND d)", "FALSE")), Engine.solve_hazard
    cli("allocate", path, "--write")
    write(ABSORBED)

    def lossy(*arguments):
        solved = solve(*arguments)
        kept = solved.cut_sets.substituted(lambda event: ~event if event == 0 else NO_SET)
        return solved._replace(cut_sets=kept)

    monkeypatch.setattr(Engine, "solve_hazard", lossy)
    outcome = cli(command, path)
    assert outcome.code == 4
    assert "disagree with its fault tree, in which {C.c, C.d} falls short" in outcome.err


@pytest.mark.parametrize("seed", range(150))
def test_the_screening_never_clears_a_hazard_that_falls_short(load, seed):
    model, draw = RandomModel.draw(seed, negation=seed % 4 == 0), random.Random(seed)
    document = load(model.text())
    levels = store_random_levels(document, seed)
    groups = {name: draw.randrange(len(levels)) for name in levels}
    analysis = asilkit.analyse(document)
    for hazard in analysis.hazards:
        sums = (
            sum(dict(sorted((groups[name], levels[name]) for name in cut_set)).values())
            for cut_set in model.cut_sets(hazard.name)
        )
        tree = analysis.trees.graph, [hazard.top]
        for required in range(min(sums, default=4) + 1, 5):
            assert undecided(*tree, required, list(levels.values()), list(groups.values()))


def test_a_plain_tree_needs_no_sat_solver(example, monkeypatch):
    monkeypatch.delattr(satisfiability.Satisfier, "any_model")
    assert asilkit.allocate(asilkit.load(example("brake-system"))).cost == 830


@pytest.mark.sweep
@pytest.mark.parametrize(
    ("tree", "cost"),
    [("aralia/nus9601", 140), ("aralia/das9701", 1880), ("pwr/FT166", 2580), ("pwr/FT44", 4330)],
)
def test_real_trees_that_outgrow_the_diagram_are_proven(samples, tree, cost):
    """FT44's cost is that of release 1.1, with its five events of probability 1 as conditions."""
    allocation = asilkit.allocate(asilkit.load(samples / f"open-psa/{tree}.xml", asil="D"))
    assert (allocation.status, allocation.cost) == ("optimal", cost)


@on_the_tree
def test_origins_from_the_tree_are_not_outdated_by_the_cut_sets(load):
    document = load(ABSORBED)
    from_tree = asilkit.allocate(document).origins
    result = asilkit.check(document, analysis=asilkit.analyse(document))
    assert result.origins != from_tree
    assert "origin-outdated" not in [each.code for each in result.warnings]
