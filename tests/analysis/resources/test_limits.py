import _thread
import math
import random
import threading

import pytest

import asilkit
from asilkit.analysis import engine
from asilkit.analysis.diagrams import budget, routes
from asilkit.analysis.trees.fault_graph import FaultGraph
from asilkit.metamodel.expressions import Operator
from tests.support.open_psa import events, formula, gate, model

ABSORBING = formula("or", "a", formula("and", "b", "c"), formula("and", "b", "d", "e"))
SMALL = model(gate("Top", ABSORBING, asil="D"), events("abcde"))


def tangle(negation=False):
    """Five pairs, or three sums of random products at once, which are vast by any route."""
    rng, names = random.Random(1), [f"e{each}" for each in range(150)]
    negated = [formula("not", "other")] * negation

    def products(count, size):
        drawn = [sorted(rng.sample(names, size)) for _ in range(count)]
        return formula("or", *(formula("and", *each, *negated) for each in drawn)), drawn

    short, pairs = products(5, 2)
    logic = formula("or", short, formula("and", *(products(200, 4)[0] for _ in range(3))))
    return model(gate("Top", logic, asil="D"), events([*names, "other"])), pairs


@pytest.fixture
def no_grace(monkeypatch):
    monkeypatch.setattr(budget, "LEAST_SECONDS", 0)


def assert_work_ends():
    for thread in threading.enumerate():
        if thread.name == "asilkit-diagrams":
            thread.join(60)
            assert not thread.is_alive()


def test_a_limit_on_order_marks_the_result_incomplete_and_keeps_the_probability(cli, write):
    outcome = cli("analyse", write(SMALL), "--max-order", 2, "--json", "--cut-sets", "all")
    (hazard,) = outcome.json["hazards"]
    assert (hazard["cut_sets"], hazard["complete"]) == ([["a"], ["b", "c"]], False)
    assert hazard["probability"] == pytest.approx(1 - 0.9 * (1 - 0.1 * (1 - 0.9 * 0.99)))
    assert "cut sets of more than 2 failure modes are left out: Top" in outcome.err


def test_a_limit_on_order_that_leaves_nothing_out_is_no_warning(load):
    analysis = asilkit.analyse(load(SMALL), limits=asilkit.Limits(max_order=3))
    assert analysis.hazards[0].complete
    assert not analysis.warnings


def test_a_hazard_whose_cut_sets_are_all_left_out_is_not_said_never_to_occur(load):
    document = load(model(gate("Top", formula("and", "a", "b")), events("ab")))
    (warning,) = asilkit.analyse(document, limits=asilkit.Limits(max_order=1)).warnings
    assert "incomplete" in warning.message


def test_an_allocation_under_a_limit_on_order_covers_the_short_cut_sets_and_says_so(load):
    allocation = asilkit.allocate(load(SMALL), limits=asilkit.Limits(max_order=2))
    assert allocation.cost == 50 + 20 + 20
    assert any("incomplete" in each.message for each in allocation.warnings)


def test_a_tree_that_outgrows_the_budget_gets_exit_3_and_advice(cli, write):
    outcome = cli("analyse", write(tangle()[0]), "--memory", 16)
    assert outcome.code == 3
    assert (
        "model.xml:3: hazard 'Top': its decision diagrams outgrew the memory budget of 16 MB"
        in outcome.err
    )
    assert "--memory" in outcome.err
    assert "--max-order" in outcome.err


@pytest.mark.parametrize("negation", [False, True])
def test_the_advised_limit_on_order_gives_the_short_cut_sets_of_such_a_tree(load, negation):
    text, pairs = tangle(negation)
    analysis = asilkit.analyse(load(text), limits=asilkit.Limits(memory_mb=16, max_order=2))
    (hazard,) = analysis.hazards
    assert hazard.cut_sets() == sorted(map(tuple, pairs))
    assert (hazard.complete, hazard.probability) == (False, None)
    assert any("only the short cut sets" in each.message for each in analysis.warnings)


def test_the_results_of_all_hazards_share_the_budget(load):
    names = [f"e{each}" for each in range(60)]
    votes = [gate(f"H{k}", formula("atleast", *names, min=k)) for k in range(20, 30)]
    limits = asilkit.Limits(memory_mb=3)
    assert asilkit.analyse(load(model(votes[-1], events(names))), limits=limits).hazards
    with pytest.raises(asilkit.LimitError, match="memory budget"):
        asilkit.analyse(load(model(*votes, events(names))), limits=limits)


def test_asked_for_a_cheap_answer_the_engine_gives_none_beyond_its_nodes_and_keeps_no_memory():
    graph = FaultGraph(60)
    vote = graph.add(Operator.ATLEAST, range(30), 15)
    too_large = graph.add(Operator.AND, (vote, graph.add(Operator.ATLEAST, range(30, 60), 15)))
    solver = engine.Engine(asilkit.Limits(memory_mb=1))
    solver._budget.keep(750_000)
    for _ in range(3):
        assert solver.solve_hazard_if_cheap(graph, too_large, "H") is None
    assert solver.solve_hazard_if_cheap(graph, vote, "H").cut_sets.count == math.comb(30, 15)


def test_a_quick_analysis_finishes_under_any_time_limit(load):
    analysis = asilkit.analyse(load(SMALL), limits=asilkit.Limits(seconds=0))
    assert analysis.hazards[0].cut_set_count == 3


def test_a_long_analysis_ends_at_the_time_limit(cli, write, no_grace):
    outcome = cli("analyse", write(tangle()[0]), "--time-limit", 0.2)
    assert outcome.code == 3
    assert "reached the time limit before the cut sets were found" in outcome.err
    assert_work_ends()


def test_ctrl_c_ends_a_long_analysis_that_has_shown_progress(load):
    stages = []

    def press_on_second_report(progress):
        stages.append(progress.stage)
        if len(stages) == 2:
            _thread.interrupt_main()

    with pytest.raises(KeyboardInterrupt):
        asilkit.analyse(
            load(tangle()[0]), limits=asilkit.Limits(on_progress=press_on_second_report)
        )
    assert stages == ["cut sets of Top"] * 2
    assert_work_ends()


def test_a_solver_is_not_stopped_by_the_clock(no_grace):
    graph = FaultGraph(3)
    top = graph.add(Operator.ATLEAST, range(3), 2)
    assert engine.Engine(asilkit.Limits(seconds=0)).solve(graph, top)[0].count == 3


def two_long_chains(size):
    """Each event is under two gates of different kinds, so that none can be merged away."""
    graph = FaultGraph(size + 1)
    every = graph.add(Operator.AND, range(size))
    some = graph.add(Operator.AND, (graph.add(Operator.OR, range(size)), size))
    return graph, graph.add(Operator.OR, (every, some))


def test_a_diagram_deeper_than_the_stack_of_its_caller_is_solved():
    found = []

    def solve():
        found.append(engine.Engine(asilkit.Limits()).solve(*two_long_chains(20_000))[0])

    usual = threading.stack_size(256 << 10)
    try:
        (caller := threading.Thread(target=solve)).start()
        caller.join()
    finally:
        threading.stack_size(usual)
    assert found[0].count_by_order == {2: 20_000, 20_000: 1}


def test_a_diagram_too_deep_for_any_stack_is_refused(monkeypatch):
    monkeypatch.setattr(routes, "MOST_VARIABLES", 10)
    with pytest.raises(asilkit.LimitError, match="11 of its events depend on each other"):
        engine.Engine(asilkit.Limits()).solve(*two_long_chains(10))
