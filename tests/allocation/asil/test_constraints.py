"""What the property tests against brute force do not draw."""

import signal

import pytest

import asilkit
from asilkit.allocation.asil import allocate as allocating
from asilkit.allocation.asil.problem.solver import Solution
from tests.support.hiphops import component, element, model, one_component, value

PAIR = one_component("a AND b", ["a", "b"])


def notations(allocation):
    return [allocation.notation(name) for name in allocation.levels]


def channels(*hosts):
    tasks = [
        component(
            f"Task{index}",
            events=["f"],
            outputs={"O-Out": "f"},
            extra=element("Allocations", value("Current", host)),
        )
        for index, host in enumerate(hosts)
    ]
    return model(
        [*tasks, component("Ecu1"), component("Ecu2")], {"H": (4, "O-Task0.Out AND O-Task1.Out")}
    )


@pytest.mark.parametrize(("hosts", "cost"), [(("Ecu1", "Ecu2"), 40), (("Ecu1", "Ecu1"), 50)])
def test_functions_on_the_same_hardware_are_not_decomposed_across(load, hosts, cost):
    assert (
        asilkit.allocate(
            load(channels(*hosts), '[allocation]\ndependent-by = ["same-hardware"]')
        ).cost
        == cost
    )


def test_a_hardware_rule_with_no_hardware_is_warned_of(load):
    allocation = asilkit.allocate(load(PAIR, '[allocation]\ndependent-by = ["same-hardware"]'))
    assert "joins no functions" in allocation.warnings[0].message


def test_decomposition_within_a_component_is_warned_of_until_a_rule_forbids_it(load):
    free = asilkit.allocate(load(PAIR))
    assert notations(free) == ["B(D)", "B(D)"]
    assert free.warnings[0].message.endswith(": C")
    assert free.independence_claims()[0].same_component
    ruled = asilkit.allocate(load(PAIR, '[allocation]\ndependent-by = ["same-component"]'))
    assert sorted(notations(ruled)) == ["D(D)", "QM(D)"]
    assert [each.code for each in ruled.warnings] == ["below-dependent-group"]


def test_a_hazard_that_may_not_be_decomposed_hands_its_level_to_every_cause(load):
    allocation = asilkit.allocate(load(PAIR, '[allocation]\nno-decomposition = ["*"]'))
    assert notations(allocation) == ["D", "D"]
    assert "hazard H may not be decomposed" in str(allocation.why("C.a")[0])


def test_a_safety_constraint_in_the_model_is_a_lowest_level(load):
    document = load(PAIR)
    asilkit.analyse(document).architecture.failure_modes["C.b"].required_asil = asilkit.Asil.C
    allocation = asilkit.allocate(document, cost="logarithmic")
    assert notations(allocation) == ["A(D)", "C(D)"]
    assert "by a safety constraint in the model" in str(allocation.why("C.b")[0])


@pytest.mark.parametrize(
    ("pattern", "raised"), [("C.Cell[1]", 1), ("C.Cell*", 2), ("?.Cell1", 1), ("C", 3)]
)
def test_patterns_take_wildcards_and_components_but_no_character_classes(load, pattern, raised):
    document = load(one_component("x", ["x", "Cell[1]", "Cell1"], level=1))
    assert (
        list(asilkit.allocate(document, fix={pattern: "C"}).levels.values()).count(asilkit.Asil.C)
        == raised
    )


def test_a_hazard_that_needs_no_failure_is_infeasible(load):
    allocation = asilkit.allocate(load(one_component("NOT a", ["a"])))
    assert (allocation.status, allocation.conflict.cut_sets[0].cut_set) == ("infeasible", ())
    assert "occurs when nothing has failed" in allocation.warnings[0].message


def test_a_hazard_with_no_level_must_be_given_one(load):
    with pytest.raises(asilkit.InputError, match=r"no ASIL for 1 hazard: H\n.*--asil"):
        asilkit.allocate(load(one_component("a", ["a"], level=None)))


def test_a_time_limit_gives_a_valid_allocation_that_is_marked_unproven(example):
    document = asilkit.load(example("brake-system"))
    allocation = asilkit.allocate(document, limits=asilkit.Limits(seconds=0))
    assert allocation.status == "feasible"
    assert allocation.lower_bound <= 830 < allocation.cost
    assert any("reached its time limit" in warning.message for warning in allocation.warnings)
    assert asilkit.check(document).ok


def test_ctrl_c_ends_the_search_with_the_best_so_far(example):
    def press_ctrl_c(progress):
        if progress.best is not None and not limits.interrupted.is_set():
            signal.raise_signal(signal.SIGINT)

    limits = asilkit.Limits(on_progress=press_ctrl_c)
    allocation = asilkit.allocate(
        asilkit.load(example("brake-system")), cost="experimental-2", limits=limits
    )
    assert allocation.status == "feasible"
    assert any("was interrupted" in warning.message for warning in allocation.warnings)


def test_all_alternatives_stop_at_a_stated_cap(load):
    names = [f"e{index}" for index in range(14)]
    allocation = asilkit.allocate(
        load(one_component(" AND ".join(names), names)), cost="linear", alternatives="all"
    )
    assert (len(allocation.alternatives), allocation.alternatives_complete) == (1000, False)
    assert any("cap of 1,000" in warning.message for warning in allocation.warnings)


@pytest.mark.parametrize(
    "solution",
    [
        Solution(levels=[2, 1]),
        Solution(levels=[4]),
        Solution(levels=[9, 0]),
        Solution(levels=[2, 2], alternatives=[[0, 0]]),
        Solution(levels=[4, 4], proven_optimal=True, lower_bound=40),
    ],
)
def test_a_wrong_answer_from_a_solver_is_never_shown_or_stored(load, monkeypatch, solution):
    monkeypatch.setattr(allocating, "load_plugin", lambda *_: lambda *_: solution)
    document = load(PAIR)
    with pytest.raises(asilkit.SolverError):
        asilkit.allocate(document)
    assert document.model.asil_allocation is None


@pytest.mark.parametrize(("second", "ok"), [(asilkit.Asil.B, True), (asilkit.Asil.A, False)])
def test_levels_that_the_engineer_put_in_the_model_are_checked_like_allocated_ones(
    load, second, ok
):
    document = load(PAIR)
    modes = asilkit.analyse(document).architecture.failure_modes
    modes["C.a"].required_asil, modes["C.b"].required_asil = asilkit.Asil.B, second
    assert asilkit.check(document).ok == ok


def test_an_allocation_on_incomplete_cut_sets_is_not_stored_as_proven(load):
    document = load(one_component("a OR b AND c", list("abc")))
    assert not asilkit.allocate(document, limits=asilkit.Limits(max_order=1)).complete
    assert not document.model.asil_allocation.proven_optimal
    assert asilkit.check(document).violations[0].cut_set == ("C.b", "C.c")


def test_the_undecomposed_cost_keeps_equal_levels_equal(load):
    document = load(one_component("a", ["a", "b"]), '[[allocation.equal]]\nmatch = "C"')
    allocation = asilkit.allocate(document)
    assert (allocation.cost, allocation.undecomposed_cost) == (100, 100)
