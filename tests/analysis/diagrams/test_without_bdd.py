"""Cut sets by multiplying out, and the bounds on their probability, against truth tables."""

import itertools
import random
import sys
from collections import Counter

import openpyxl
import pytest
from lxml import html

import asilkit
from asilkit.analysis.diagrams import routes
from asilkit.analysis.engine import Engine
from asilkit.analysis.quantities import bounds
from asilkit.analysis.quantities.bounds import Interval
from asilkit.analysis.trees.fault_graph import FaultGraph
from asilkit.metamodel.expressions import Operator
from tests.support.engine_cases import as_graph, assert_well_formed, case
from tests.support.open_psa import event, events, formula, gate, model
from tests.support.random_models import RandomModel
from tests.support.random_trees import EVENTS, RandomTree

SEEDS = range(100)
with_and_without_negation = pytest.mark.parametrize("negation", [False, True])


def refuse_bdds(monkeypatch, is_refused=lambda module: True):
    from_bdd = routes._Routes._from_bdd

    def unless_refused(self, bdd):
        return None if is_refused(self._module) else from_bdd(self, bdd)

    monkeypatch.setattr(routes._Routes, "_from_bdd", unless_refused)
    monkeypatch.setattr(routes, "bdd_of_products", lambda *_: None)


@pytest.fixture
def no_bdd(monkeypatch):
    refuse_bdds(monkeypatch)


@pytest.fixture(params=["every module", "some modules"])
def few_bdds(request, monkeypatch):
    every = request.param == "every module"
    refuse_bdds(monkeypatch, lambda module: every or module.edge_count % 2)


def solved(graph, top, conditions=frozenset(), **limits):
    return Engine(asilkit.Limits(memory_mb=16, **limits)).solve_hazard(graph, top, "H", conditions)


@with_and_without_negation
def test_the_cut_sets_equal_the_truth_table_and_a_whole_walk_is_exact(few_bdds, negation):
    bounded = 0
    for seed in SEEDS:
        graph, top, cut_sets, probabilities, probability = case(seed, negation)
        family, diagram, complete = solved(graph, top)
        assert (sorted(family), complete) == (cut_sets, True), seed
        assert_well_formed(family)
        if found := diagram.bounds(probabilities):
            assert diagram.probability(probabilities) is None
            assert found == pytest.approx((probability, probability), rel=1e-7, abs=0), seed
            bounded += 1
    assert bounded > len(SEEDS) / 3


@with_and_without_negation
def test_products_whose_own_bdd_is_small_give_the_exact_probability(monkeypatch, negation):
    monkeypatch.setattr(routes._Routes, "_from_bdd", lambda *_: None)
    for seed in SEEDS[:50]:
        graph, top, _, probabilities, probability = case(seed, negation)
        found = solved(graph, top).diagram.probability(probabilities)
        assert found == pytest.approx(probability, rel=1e-9, abs=0), seed


@with_and_without_negation
def test_the_bounds_hold_where_a_single_state_is_followed(few_bdds, monkeypatch, negation):
    monkeypatch.setattr(bounds, "_MOST_STATES", 0)
    for seed in SEEDS:
        graph, top, _, probabilities, probability = case(seed, negation)
        if found := solved(graph, top).diagram.bounds(probabilities):
            assert 0 <= found.lowest <= min(probability, 1) <= found.highest <= 1, seed


@with_and_without_negation
def test_the_bounds_hold_and_close_in_as_more_states_are_followed(no_bdd, monkeypatch, negation):
    gaps = Counter()
    for seed in range(20):
        rng = random.Random(seed)
        gates = [("NOT", [each], 0) for each in range(4 * negation)]
        literals = range(EVENTS + len(gates))
        gates += [("AND", rng.sample(literals, rng.randint(2, 4)), 0) for _ in range(20)]
        gates.append(("OR", list(range(len(literals), len(literals) + 20)), 0))
        tree = RandomTree(gates, [rng.random() ** 2 for _ in range(EVENTS)])
        diagram, probability = solved(*as_graph(tree)).diagram, tree.probability()
        for states in (0, 30, 1000):
            monkeypatch.setattr(bounds, "_MOST_STATES", states)
            lowest, highest = diagram.bounds(tree.probabilities)
            assert lowest <= min(probability, 1) <= highest, seed
            gaps[states] += highest - lowest
    assert gaps[0] > gaps[30] > 1e-3 > 1e-6 > gaps[1000]


@pytest.mark.parametrize("outer_has_bdd", [False, True])
def test_the_bounds_of_a_module_hold_under_a_negation_around_it(monkeypatch, outer_has_bdd):
    monkeypatch.setattr(bounds, "_MOST_STATES", 0)
    refuse_bdds(monkeypatch, lambda module: module.is_coherent or not outer_has_bdd)
    graph = FaultGraph(7)
    ring = [graph.add(Operator.AND, (each, (each + 1) % 6)) for each in range(6)]
    top = graph.add(Operator.XOR, (graph.add(Operator.OR, ring), 6))
    of_ring = 1 - 18 / 64  # A ring of six has 18 sets with no two neighbours.
    for last in (0.1, 0.9):
        lowest, highest = solved(graph, top).diagram.bounds([0.5] * 6 + [last])
        assert lowest + 1e-3 < of_ring * (1 - last) + (1 - of_ring) * last < highest - 1e-3


@with_and_without_negation
def test_conditions_and_a_limit_on_order_leave_the_short_cut_sets_and_the_bounds(no_bdd, negation):
    outcomes = Counter()
    for seed in SEEDS:
        graph, top, cut_sets, probabilities, probability = case(seed, negation)
        conditions, most = frozenset(range(seed % 3)), 1 + seed % 4
        family, diagram, complete = solved(graph, top, conditions, max_order=most)
        short = [each for each in cut_sets if len(set(each) - conditions) <= most]
        assert (sorted(family), complete) == (short, short == cut_sets), seed
        assert diagram.highest_probability(probabilities) == pytest.approx(probability, rel=1e-8)
        outcomes[complete] += 1
    assert min(outcomes[True], outcomes[False]) > 10


@with_and_without_negation
def test_whole_models_give_the_cut_sets_of_a_simulation(no_bdd, load, negation):
    for seed in range(10):
        drawn = RandomModel.draw(seed, negation=negation)
        for hazard in asilkit.analyse(load(drawn.text())).hazards:
            expected = sorted(tuple(sorted(each)) for each in drawn.cut_sets(hazard.name))
            assert sorted(hazard.cut_sets()) == expected, seed
            highest = hazard.probability_bounds[1] if hazard.diagram.bounded else hazard.probability
            assert highest == pytest.approx(drawn.probability(hazard.name), rel=1e-8, abs=0)


def test_a_family_deeper_than_pythons_limit_on_recursion_is_solved(no_bdd):
    size, usual = 3 * sys.getrecursionlimit(), sys.getrecursionlimit()
    graph = FaultGraph(size + 1)
    some = graph.add(Operator.AND, (graph.add(Operator.OR, range(size)), size))
    top = graph.add(Operator.OR, (graph.add(Operator.AND, range(size)), some))
    # The pair of the two ends keeps the others from being a module.
    top = graph.add(Operator.OR, (top, graph.add(Operator.AND, (0, size))))
    family, _ = Engine(asilkit.Limits()).solve(graph, top)
    assert family.count_by_order == {2: size, size: 1}
    assert sys.getrecursionlimit() == usual


def random_pairs(names, count):
    return sorted(random.Random(1).sample(list(itertools.combinations(names, 2)), count))


NAMES = [f"e{each:03}" for each in range(120)]
PAIRS = random_pairs(NAMES, 360)


def sum_of(products, data):
    logic = formula("or", *(formula("and", *each) for each in products))
    return model(gate("Top", logic, asil="D"), data)


def test_pairs_whose_bdd_explodes_get_close_bounds_that_agree_with_bonferronis(cli, write):
    chance = 1e-4
    outcome = cli(
        "analyse", write(sum_of(PAIRS, events(NAMES, chance))), "--json", "--cut-sets=all"
    )
    (hazard,) = outcome.json["hazards"]
    assert sorted(map(tuple, hazard["cut_sets"])) == PAIRS
    assert (hazard["probability"], hazard["complete"]) == (None, True)
    assert [each["code"] for each in outcome.json["notices"]] == ["probability-bounded"]
    first = len(PAIRS) * chance**2
    second = sum(chance ** len({*one, *other}) for one, other in itertools.combinations(PAIRS, 2))
    lowest, highest = hazard["probability_bounds"]
    assert first - second <= highest < first
    assert highest / lowest < 1.002


def test_a_list_of_cut_sets_is_cheap_and_a_solver_gets_it_without_a_search_for_a_bdd(monkeypatch):
    graph, pairs = FaultGraph(120), random_pairs(range(120), 360)
    top = graph.add(Operator.OR, [graph.add(Operator.AND, each) for each in pairs])
    solver = Engine(asilkit.Limits())
    assert sorted(solver.solve_hazard_if_cheap(graph, top, "H").cut_sets) == pairs
    monkeypatch.delattr(routes.OrderSearch, "trial")
    assert sorted(solver.solve(graph, top)[0]) == pairs


def test_more_memory_than_usual_buys_a_longer_search_for_the_exact_probability(monkeypatch):
    monkeypatch.setattr(routes, "quick_bdd", lambda *_: None)
    monkeypatch.setattr(routes, "bdd_of_products", lambda *_: None)
    monkeypatch.setattr(routes, "_LIST_TRIAL", 1)
    graph = FaultGraph(3)
    top = graph.add(Operator.OR, [graph.add(Operator.AND, (0, each)) for each in (1, 2)])
    usual, more = (Engine(asilkit.Limits(memory_mb=each)) for each in (2048, 2049))
    assert usual.solve_hazard(graph, top, "H").diagram.probability([0.5] * 3) is None
    assert more.solve_hazard(graph, top, "H").diagram.probability([0.5] * 3) == 0.375


@pytest.mark.parametrize(
    ("interval", "text"),
    [
        ((0.1234569, 0.1234571), "0.123456 to 0.123458"),
        ((0.0, 1.0), "0 to 1"),
        ((9.999999e-8, 9.999999e-8), "9.99999e-08 to 1e-07"),
    ],
)
def test_bounds_are_rounded_outwards(interval, text):
    assert Interval(*interval).text() == text


TRIANGLE = list(itertools.combinations("abc", 2))
"""With each event at 0.1, its probability is 3 * 0.01 - 2 * 0.001 = 0.028."""


def test_the_terminal_the_report_and_the_workbook_show_the_bounds(no_bdd, cli, write, tmp_path):
    path = write(sum_of(TRIANGLE, events("abc")))
    assert "0.0279999 to 0.0280001" in cli("analyse", path).out
    for name in ("r.html", "r.xlsx"):
        assert cli("report", path, "-o", tmp_path / name).code == 0
    table = html.parse(tmp_path / "r.html").getroot().get_element_by_id("hazard-table")
    assert "2.79e-02 to 2.81e-02" in table.text_content()
    cells = dict(zip(*openpyxl.load_workbook(tmp_path / "r.xlsx")["Hazards"].values, strict=True))
    assert cells["Probability"] is None
    assert cells["Probability at least"] < 0.028 < cells["Probability at most"] < 0.0281


def test_a_limit_on_the_probability_goes_by_the_upper_bound(no_bdd, cli, write, monkeypatch):
    monkeypatch.setattr(bounds.BoundedTree, "between", lambda *_: Interval(0.02, 0.03))
    path = write(sum_of(TRIANGLE, "".join(event(each, 0.1, asil="D") for each in "abc")))
    assert cli("check", path, "--max-probability", "Top=0.03").code == 0
    outcome = cli("check", path, "--max-probability", "Top=0.029")
    assert outcome.code == 1
    assert "must be at most 0.029, but is only known to be 0.02 to 0.03" in outcome.out


def test_missing_failure_data_leaves_no_bounds_and_is_named(no_bdd, load):
    analysis = asilkit.analyse(load(sum_of(TRIANGLE, events("ab") + event("c"))))
    assert analysis.hazards[0].probability_bounds is None
    (warning,) = analysis.warnings
    assert warning.message.endswith("1 failure mode with no failure data: c")


def test_select_goes_by_the_upper_bound_and_says_so(example, monkeypatch):
    path = example("second-channel")
    exact = asilkit.select(asilkit.load(path), store=False)
    refuse_bdds(monkeypatch)
    bounded = asilkit.select(asilkit.load(path), store=False)
    assert "probability-bounded" in {each.code for each in bounded.notices}
    for ours, theirs in zip(bounded.front, exact.front, strict=True):
        assert ours.versions == theirs.versions
        for name, probability in theirs.hazard_probability.items():
            assert probability <= ours.hazard_probability[name] <= probability * 1.000001


@pytest.mark.sweep
@pytest.mark.parametrize(
    ("name", "counts"),
    [
        ("FT166", [11, 271, 1701, 31283, 61756, 100518, 205348, 146640]),
        ("FT26", [3, 88, 2964, 71045, 142079, 202822, 449956, 378768]),
    ],
)
def test_reactor_trees_give_scrams_counts(samples, name, counts):
    _, hazard = asilkit.analyse(asilkit.load(samples / f"open-psa/pwr/{name}.xml")).hazards
    assert hazard.cut_sets_by_order == dict(enumerate(counts, 1))
    assert hazard.probability_bounds.highest / hazard.probability_bounds.lowest < 1.0001
