"""Every route through the engine, against truth tables."""

import itertools
from collections import Counter

import pytest

import asilkit
from asilkit.analysis import engine
from asilkit.analysis.diagrams import bdd_construction, managers, routes
from asilkit.analysis.diagrams.variable_orders import candidate_orders
from asilkit.analysis.trees.fault_graph import FaultGraph
from asilkit.analysis.trees.modules import extract, independent_modules
from asilkit.analysis.trees.preprocessing import simplify
from asilkit.metamodel.expressions import Operator
from benchmarks.models import aralia_trees
from tests.support.engine_cases import assert_well_formed, case

SEEDS = range(100)
with_and_without_negation = pytest.mark.parametrize("negation", [False, True])


@pytest.fixture(params=["own order", "trials", "last attempt"])
def route(request, monkeypatch):
    """Send small modules the way that large ones go to a BDD."""
    if request.param != "own order":
        monkeypatch.setattr(routes, "quick_bdd", lambda *_: None)
        monkeypatch.setattr(routes._Routes, "_multiplied_out", lambda *_: None)
        monkeypatch.setattr(bdd_construction, "_SMALL_ENOUGH", 5)
        capacities = (8, 16, 256) if request.param == "trials" else (1, 1, 1)
        for name, capacity in zip(("LIST", "SMALL", "LARGE"), capacities, strict=True):
            monkeypatch.setattr(routes, f"_{name}_TRIAL", capacity)
        monkeypatch.setattr(bdd_construction, "_WORTH_CUTTING", 0)
    return request.param


@with_and_without_negation
def test_cut_sets_and_probability_equal_the_truth_table(route, negation):
    solver = engine.Engine(asilkit.Limits(memory_mb=16))
    for seed in SEEDS:
        graph, top, cut_sets, probabilities, probability = case(seed, negation)
        family, diagram = solver.solve(graph, top)
        assert sorted(family) == cut_sets, seed
        assert family.count_by_order == Counter(map(len, cut_sets))
        assert family.events == {event for each in cut_sets for event in each}
        assert diagram.probability(probabilities) == pytest.approx(probability, rel=1e-9, abs=0)
        assert_well_formed(family)


def test_small_modules_share_two_managers_and_do_not_disturb_each_other(monkeypatch):
    made, make = [], managers.new_manager
    monkeypatch.setattr(managers, "new_manager", lambda *given: made.append(1) or make(*given))
    monkeypatch.setattr(engine, "_MOST_MODULES_REMEMBERED", 0)
    monkeypatch.setattr(routes._Routes, "first_that_fits", None)
    solver = engine.Engine(asilkit.Limits())
    for size in [*range(5, 13), *range(12, 4, -1)]:
        for needed in range(2, size - 1):
            graph = FaultGraph(size)
            top = graph.add(Operator.ATLEAST, range(size), needed)
            family, *_ = solver.solve_hazard(graph, top, "H")
            assert sorted(family) == list(itertools.combinations(range(size), needed))
    assert len(made) == 2


@with_and_without_negation
def test_a_limit_on_order_leaves_exactly_the_short_cut_sets(route, negation):
    outcomes = Counter()
    for seed in SEEDS:
        graph, top, cut_sets, probabilities, probability = case(seed, negation)
        most = 1 + seed % 4
        solver = engine.Engine(asilkit.Limits(memory_mb=16, max_order=most))
        family, diagram, complete = solver.solve_hazard(graph, top, "H")
        short = [each for each in cut_sets if len(each) <= most]
        assert sorted(family) == short, seed
        assert_well_formed(family)
        if (found := diagram.probability(probabilities)) is None:
            assert not complete
        else:
            assert found == pytest.approx(probability, rel=1e-9, abs=0)
            assert complete == (short == cut_sets)
        outcomes[complete, found is not None] += 1
    assert outcomes[True, True]
    assert outcomes[False, route == "own order"]


def test_a_limit_on_order_does_not_cut_what_solvers_ask_for(route):
    solver = engine.Engine(asilkit.Limits(memory_mb=16, max_order=1))
    for seed in SEEDS[:20]:
        graph, top, cut_sets, *_ = case(seed, False)
        solver.solve_hazard(graph, top, "H")
        assert sorted(solver.solve(graph, top)[0]) == cut_sets


@with_and_without_negation
def test_the_random_trees_exercise_the_rewrites_and_every_order_is_a_permutation(negation):
    seen = Counter()
    for seed in SEEDS:
        original, original_top, cut_sets, *_ = case(seed, negation)
        graph, (top,) = simplify(original, [original_top])
        if top not in graph.gates:
            continue
        before, after = len(original.gates_below([original_top])), len(graph.gates_below([top]))
        seen.update(merged=after < before, grouped=after > before, many=len(cut_sets) > 5)
        inner = []
        for gate in independent_modules(graph, top):
            module, _ = extract(graph, gate, inner)
            inner.append(gate)
            orders = list(candidate_orders(module))
            assert all(sorted(each) == list(range(module.variable_count)) for each in orders)
            seen.update(
                inner_diagram=gate != top and len(module.gates) > 1,
                wide=any(len(each.operands) > 8 for each in module.gates),
                different_orders=len(set(map(tuple, orders))) > 2,
            )
    assert min(seen.values()) >= 3, seen


def test_a_hard_module_gets_the_order_that_keeps_its_diagram_small():
    # In the order of the first gate, the pairs under the second need 2 ** 24 nodes.
    graph = FaultGraph(48)
    pairs = [graph.add(Operator.AND, (each, each + 24)) for each in range(24)]
    vote = graph.add(Operator.ATLEAST, range(48), 2)
    top = graph.add(Operator.AND, (vote, graph.add(Operator.OR, pairs)))
    solver = engine.Engine(asilkit.Limits(memory_mb=16))
    family, diagram, _ = solver.solve_hazard(graph, top, "H")
    assert sorted(family) == [(each, each + 24) for each in range(24)]
    assert diagram.probability([0.1] * 48) == pytest.approx(1 - 0.99**24)


@pytest.mark.parametrize("name", ["baobab1", "das9207", "das9601", "edf9202", "isp9605", "jbd9601"])
def test_aralia_trees_give_their_reference_figures(samples, name):
    (tree,) = (each for each in aralia_trees(hard=False) if each.name == name)
    (hazard,) = asilkit.analyse(asilkit.load(tree.path)).hazards
    assert hazard.cut_set_count == tree.cut_sets
    assert hazard.probability == pytest.approx(tree.probability, rel=1e-5, abs=0)
