"""Decomposition points, against sums that the tests work out from the trees themselves."""

import functools
import itertools
import json
import random

import pytest

import asilkit
from asilkit.allocation.asil.argument import delivery
from asilkit.metamodel.expressions import Operator
from tests.support.brute_force import BruteForce
from tests.support.hiphops import fixed, one_component
from tests.support.random_models import RandomModel

TABLES = ["linear", "logarithmic", "experimental-1", "experimental-2"]
SCHEMES = {"DCA", "DBB", "DDQ", "CBA", "CCQ", "BAA", "BBQ", "AAQ"}


def tree_without_sharing(rng):
    names = []

    def grow(depth):
        if not depth or (depth < 3 and rng.random() < 0.25):
            names.append(f"e{len(names)}")
            return names[-1]
        kind = rng.choice(["AND", "AND", "OR", "ATLEAST"])
        inputs = [grow(depth - 1) for _ in range(rng.randint(2, 3) + (kind == "ATLEAST"))]
        if kind == "ATLEAST":
            return f"ATLEAST({rng.randint(2, len(inputs) - 1)}, {', '.join(inputs)})"
        return f"({f' {kind} '.join(inputs)})"

    return grow(3), names


@functools.cache
def cut_sets_of(graph, node):
    if node not in graph.gates:
        return {frozenset([node])}
    kind, operands, threshold = graph.gates[node]
    needed = {Operator.AND: len(operands), Operator.OR: 1}.get(kind, threshold)
    found = {
        frozenset().union(*parts)
        for chosen in itertools.combinations(
            [cut_sets_of(graph, each) for each in operands], needed
        )
        for parts in itertools.product(*chosen)
    }
    return {each for each in found if not any(other < each for other in found)}


@functools.cache
def events_below(graph, node):
    if node not in graph.gates:
        return {node}
    return set().union(*(events_below(graph, each) for each in graph.gates[node].operands))


def assert_shares_add_up(decomposition):
    assert decomposition.unexplained == []
    for point in decomposition.points:
        shares = sorted(each.required.level for each in point.branches)
        assert sum(shares[: point.needed]) == point.required.level
        for step in point.steps:
            assert "".join(word[0] for word in step.split()[::2]) in SCHEMES


def steps(allocation):
    return [point.steps for point in allocation.decomposition.points]


@pytest.mark.parametrize("seed", range(60))
def test_with_no_shared_events_the_required_levels_meet_the_hazard_and_are_allocated(load, seed):
    rng = random.Random(seed)
    logic, names = tree_without_sharing(rng)
    document = load(one_component(logic, names, level=rng.randint(1, 4)))
    fix = {f"C.{rng.choice(names)}": "D"} if seed % 2 else {}
    allocation = asilkit.allocate(document, cost=rng.choice(TABLES), fix=fix)
    decomposition = allocation.decomposition
    assert_shares_add_up(decomposition)
    assert not any(point.shared for point in decomposition.points)
    required = {
        name: decomposition.required[event].level for event, name in enumerate(allocation.levels)
    }
    assert all(required[name] <= level for name, level in allocation.levels.items())
    for name, mode in allocation.analysis.architecture.failure_modes.items():
        mode.asil = required[name]
    assert asilkit.check(document).violation_count == 0


@pytest.mark.parametrize("seed", range(100))
def test_with_shared_events_each_is_listed_and_every_gate_delivers_what_is_required(load, seed):
    rng, drawn = random.Random(seed), RandomModel.draw(seed)
    names = sorted(drawn.events)
    groups = [rng.sample(names, 2)] * (seed % 2)
    settings = "".join(f"[[allocation.dependent]]\nmatch = {json.dumps(each)}" for each in groups)
    allocation = asilkit.allocate(load(drawn.text(), settings), cost=rng.choice(TABLES))
    decomposition, graph = allocation.decomposition, allocation.analysis.trees.graph
    assert_shares_add_up(decomposition)
    brute = BruteForce(names, [], {}, dependent=groups)
    for node, required in decomposition.required.items():
        for cut_set in cut_sets_of(graph, node):
            assert (
                brute.achieved([names[at] for at in cut_set], allocation.levels) >= required.level
            )
    for gate, point in decomposition.point_at.items():
        below = [events_below(graph, each) for each in graph.gates[gate].operands]
        shared = {
            names[at] for one, other in itertools.combinations(below, 2) for at in one & other
        }
        assert point.shared == {name: allocation.levels[name] for name in shared}


def test_more_than_two_shares_are_steps_of_the_standards_schemes(load):
    document = load(one_component("a AND b AND c AND d", list("abcd")))
    assert steps(asilkit.allocate(document, fix={"C.a": "B", "C.b": "A", "C.c": "A"})) == [
        ["D = B(D) + B(D)", "B(D) = A(D) + A(D)", "A(D) = A(D) + QM(D)"]
    ]


def test_a_subtree_that_fails_both_branches_must_carry_both_shares(load):
    document = load(one_component("(a OR x AND y) AND (b OR x AND y)", list("abxy")))
    assert steps(asilkit.allocate(document)) == [["D = B(D) + B(D)"]] * 2


def test_dependent_inputs_do_not_both_get_a_share(load):
    document = load(
        one_component("a AND b AND c", list("abc")),
        '[[allocation.interfering]]\nmatch = ["C.a", "C.b"]',
    )
    (point,) = asilkit.allocate(document, fix={"C": "B"}).decomposition.points
    assert [str(each.required) for each in point.branches] == ["B(D)", "QM(D)", "B(D)"]
    assert point.dependent == ("C.a", "C.b")


@pytest.mark.parametrize(
    ("logic", "settings"),
    [
        ("a AND b", 'conditions = ["C.b"]'),
        ("a AND NOT b", ""),
        ("a AND b", '[allocation]\nno-decomposition = ["H"]'),
    ],
)
def test_a_gate_that_splits_nothing_is_no_point(load, logic, settings):
    allocation = asilkit.allocate(load(one_component(logic, ["a", "b"]), settings))
    assert (steps(allocation), allocation.decomposition.unexplained) == ([], [])
    assert allocation.notation("C.a") == str(allocation.decomposition.required[0]) == "D"


def test_the_drawn_gates_of_a_tree_with_common_causes_have_their_levels(load):
    events = dict.fromkeys("abc", fixed(0.01))
    group = '[[common-cause]]\nname = "G"\nmembers = ["C.a", "C.b"]\nfactors = "10 %"'
    allocation = asilkit.allocate(load(one_component("(a OR b) AND c", events), group))
    (hazard,) = allocation.analysis.hazards
    assert hazard.expanded_top != hazard.top
    assert allocation.decomposition.point_at[hazard.expanded_top].required.level == asilkit.Asil.D


def test_levels_that_fall_short_are_not_explained(load):
    document = load(one_component("a AND b", ["a", "b"]))
    for mode in asilkit.analyse(document).architecture.failure_modes.values():
        mode.asil = asilkit.Asil.A
    decomposition = asilkit.check(document).decomposition
    assert (decomposition.points, decomposition.unexplained) == ([], ["Omission-C.Out"])


def test_beyond_its_budget_the_search_leaves_overlapping_inputs_unexplained(load, monkeypatch):
    monkeypatch.setattr(delivery, "_MOST_SEARCHED_GATES", 0)
    document = load(one_component("(a OR x AND y) AND (b OR x AND y)", list("abxy")))
    assert asilkit.allocate(document).decomposition.unexplained == ["Omission-C.Out"]


@pytest.mark.parametrize(("logic", "written"), [("a AND b", "D(D)"), ("a", "D")])
def test_the_higher_share_of_a_decomposition_is_written_with_its_origin(load, logic, written):
    allocation = asilkit.allocate(load(one_component(logic, ["a", "b"])), fix={"C.b": "QM"})
    assert allocation.notation("C.a") == written


def test_the_command_line_gives_the_points(cli, write):
    model = write(one_component("(a OR x) AND (b OR x)", list("abx")))
    (point,) = cli("allocate", model, "--decompositions", "--json").json["decompositions"]
    assert (point["gate"], point["required"], point["shared"]) == ("Omission-C.Out", "D", ["C.x"])
    assert point["branches"] == [
        {
            "name": f"C.{each} OR C.x",
            "level": "B",
            "lowest_allocated": "B",
            "highest_allocated": "D",
        }
        for each in "ab"
    ]
    shown = cli("allocate", model, "--decompositions").out
    assert "1. Omission-C.Out: D = B(D) + B(D)" in shown
    assert "shared: C.x (D)" in shown


def test_the_real_brake_systems_points_fit_on_two_pages_of_sixty_lines(cli, real_brake_system):
    plain, with_points = (
        cli("allocate", real_brake_system, *flag).out.count("\n")
        for flag in ([], ["--decompositions"])
    )
    assert 20 < with_points - plain <= 120


def points_by_pair(hazards, names):
    components = {name: {"failure-modes": {"F": None}} for name in names}
    allocation = asilkit.allocate(asilkit.from_dict({"hazards": hazards, "components": components}))
    return {
        pair.first + pair.second: [each.hazards for each in allocation.points_needing(pair)]
        for pair in allocation.worksheet.pairs
    }


def test_a_failure_mode_in_both_branches_rests_on_the_point_too():
    """The cut sets are ae, af and df, and B + B in each is the cheapest. The inner AND is no point."""
    hazards = {"G": {"asil": "D", "cause": "(a.F OR d.F) AND (a.F AND e.F OR f.F)"}}
    assert points_by_pair(hazards, "adef") == {pair: [("G",)] for pair in ("ae", "af", "df")}


def test_a_shared_failure_mode_rests_on_no_point_whose_hazard_it_causes_alone():
    """G has the cut sets x and ab. So only H needs x to be independent of a."""
    hazards = {
        "G": {"asil": "B", "cause": "(a.F OR x.F) AND (b.F OR x.F)"},
        "H": {"asil": "C", "cause": "a.F AND x.F"},
    }
    assert points_by_pair(hazards, "abx") == {"ab": [("G",)], "ax": [("H",)]}
