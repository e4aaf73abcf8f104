"""Inputs on which other fault tree tools have gone wrong."""

import itertools
import math

import pytest

import asilkit
from tests.support.hiphops import component, fixed, model, one_component


def only_hazard(document):
    (hazard,) = asilkit.analyse(document).hazards
    return hazard


def test_an_and_inside_one_component_is_one_cut_set(load):
    assert only_hazard(load(one_component("ev1 AND ev2", ["ev1", "ev2"]))).cut_sets() == [
        ("C.ev1", "C.ev2")
    ]


@pytest.mark.parametrize(
    ("k", "probability"), [(2, 5.9999200003e-10), (3, 3.99997e-15), (4, 1e-20)]
)
def test_a_vote_over_rare_events_keeps_its_digits(load, k, probability):
    hazard = only_hazard(
        load(one_component(f"ATLEAST({k}, a, b, c, d)", dict.fromkeys("abcd", fixed(1e-5))))
    )
    assert hazard.probability == pytest.approx(probability, rel=1e-9, abs=0)
    assert hazard.cut_sets_by_order == {k: math.comb(4, k)}


def node(name, logic, **ports):
    return component(
        name, inputs=["In", "Other"], events=["f", "g"], outputs={"O-Out": logic}, **ports
    )


LOOPS = {
    "feedback": (
        [node("A", "f OR O-In"), node("B", "f AND O-In OR g")],
        [("A.Out", "B.In"), ("B.Out", "A.In")],
        {"A": [("A.f",), ("B.g",)], "B": [("B.g",), ("A.f", "B.f")]},
    ),
    "self loop": (
        [node("A", "f OR g AND O-In")],
        [("A.Out", "A.In")],
        {"A": [("A.f",)]},
    ),
    "overlapping": (
        [node("A", "f OR O-In"), node("B", "f OR O-In AND O-Other"), node("C", "f OR g AND O-In")],
        [("A.Out", "B.In"), ("B.Out", "A.In"), ("B.Out", "C.In"), ("C.Out", "B.Other")],
        {
            "A": [("A.f",), ("B.f",)],
            "B": [("B.f",), ("A.f", "C.f")],
            "C": [("C.f",), ("B.f", "C.g")],
        },
    ),
}


@pytest.mark.parametrize("order", [sorted, lambda names: sorted(names, reverse=True)])
@pytest.mark.parametrize("loop", LOOPS)
def test_a_loop_is_its_least_fixed_point_whichever_port_is_asked_first(load, loop, order):
    parts, lines, expected = LOOPS[loop]
    hazards = {name: (4, f"O-{name}.Out") for name in order(expected)}
    analysis = asilkit.analyse(load(model(parts, hazards, lines)))
    assert {hazard.name: hazard.cut_sets() for hazard in analysis.hazards} == expected


def test_a_two_way_bus_carries_each_failure_to_every_node(load):
    names = [f"N{index:03}" for index in range(300)]
    logic = {"O-Left": "f OR O-Right OR O-Left", "O-Right": "f OR O-Left OR O-Right"}
    parts = [
        component(name, outs=(), both=["Left", "Right"], events=["f"], outputs=logic)
        for name in names
    ]
    links = [(f"{a}.Right", f"{b}.Left") for a, b in itertools.pairwise(names)]
    hazard = only_hazard(
        load(model(parts, {"H": (4, "O-N150.Left")}, links + [(b, a) for a, b in links]))
    )
    assert hazard.cut_sets() == [(f"{name}.f",) for name in names]


def test_a_loop_through_a_negation_is_refused(load):
    document = load(model([node("A", "f OR NOT O-In")], {"H": (4, "O-A.Out")}, [("A.Out", "A.In")]))
    with pytest.raises(
        asilkit.InputError, match=r"model.xml:\d+: .*O-A.Out.* no least fixed point"
    ):
        asilkit.analyse(document)


@pytest.mark.sweep
def test_a_chain_of_5000_components_needs_no_recursion(load):
    parts = [
        component(f"C{index}", inputs=["In"], events=["f"], outputs={"O-Out": "f OR O-In"})
        for index in range(5000)
    ]
    lines = [(f"C{index}.Out", f"C{index + 1}.In") for index in range(4999)]
    allocation = asilkit.allocate(load(model(parts, {"H": (4, "O-C4999.Out")}, lines)))
    assert allocation.analysis.hazards[0].cut_sets_by_order == {1: 5000}
    assert allocation.cost == 5000 * 50


EVENTS = [f"e{index}" for index in range(5000)]


@pytest.mark.sweep
@pytest.mark.parametrize(
    ("logic", "by_order"),
    [
        (" OR ".join(EVENTS), {1: 5000}),
        (" AND ".join(EVENTS), {5000: 1}),
        (
            "".join(
                f"{event} {'AND' if index % 2 else 'OR'} ("
                for index, event in enumerate(EVENTS[:-1])
            )
            + EVENTS[-1]
            + ")" * 4999,
            dict.fromkeys(range(1, 2500), 1) | {2500: 2},
        ),
    ],
    ids=["or", "and", "nested"],
)
def test_an_expression_of_5000_operands_needs_no_recursion(load, tmp_path, logic, by_order):
    asilkit.save(load(one_component(logic, EVENTS)), tmp_path / "copy.xmi")
    allocation = asilkit.allocate(asilkit.load(tmp_path / "copy.xmi"))
    assert allocation.analysis.hazards[0].cut_sets_by_order == by_order
    assert allocation.status == "optimal"


def test_a_shared_supply_is_a_single_point_and_counts_once(load):
    supply = component("Supply", events={"f": fixed(0.1)}, outputs={"O-Out": "f"})
    channels = [
        component(name, inputs=["In"], events={"f": fixed(0.2)}, outputs={"O-Out": "f OR O-In"})
        for name in "AB"
    ]
    lines = [("Supply.Out", "A.In"), ("Supply.Out", "B.In")]
    allocation = asilkit.allocate(
        load(model([supply, *channels], {"H": (4, "O-A.Out AND O-B.Out")}, lines))
    )
    (hazard,) = allocation.analysis.hazards
    assert hazard.cut_sets() == [("Supply.f",), ("A.f", "B.f")]
    assert hazard.probability == pytest.approx(0.1 + 0.9 * 0.2 * 0.2)
    assert [allocation.notation(name) for name in ("Supply.f", "A.f", "B.f")] == [
        "D",
        "B(D)",
        "B(D)",
    ]


def test_a_contradiction_has_no_cut_set_and_is_reported(load):
    analysis = asilkit.analyse(load(one_component("a AND NOT a", ["a"])))
    assert analysis.hazards[0].cut_sets() == []
    assert "hazard 'H' never occurs" in analysis.warnings[0].message


def test_xor_gives_conservative_cut_sets_and_the_exact_probability(load):
    analysis = asilkit.analyse(load(one_component("a XOR b", {"a": fixed(0.5), "b": fixed(0.1)})))
    (hazard,) = analysis.hazards
    assert (hazard.cut_sets(), hazard.conservative) == ([("C.a",), ("C.b",)], True)
    assert hazard.probability == pytest.approx(0.5)
    assert "conservative" in analysis.warnings[0].message


def test_absorbed_cut_sets_are_dropped(load):
    hazard = only_hazard(load(one_component("(A OR B OR C) AND (C OR (A AND B))", list("ABC"))))
    assert hazard.cut_sets() == [("C.C",), ("C.A", "C.B")]


@pytest.mark.parametrize("events", [["a", "b"], {"a": fixed(0.1), "b": "<None/>"}])
def test_missing_failure_data_leaves_the_probability_unknown(load, events):
    allocation = asilkit.allocate(load(one_component("a AND b", events)))
    assert allocation.analysis.hazards[0].probability is None
    assert allocation.cost == 40


def test_missing_data_that_does_not_matter_leaves_the_probability_known(load):
    assert (
        only_hazard(
            load(one_component("a OR a AND b", {"a": fixed(0.1), "b": "<None/>"}))
        ).probability
        == 0.1
    )


def test_names_with_dots_never_merge(load):
    inner = component("b", events=["c"], outputs={"O-Out": "c"})
    nested = component("a", parts=[inner], lines=[("b.Out", "Out")])
    dotted = component("a.b", outs=["Port"], events=["c"], outputs={"O-Port": "c"})
    hazard = only_hazard(load(model([nested, dotted], {"H": (4, "O-a.Out AND O-a.b.Port")})))
    assert hazard.cut_sets() == [('"a.b".c', "a.b.c")]


def test_a_long_row_of_cross_coupled_channels_on_two_supplies_fits_in_little_memory(load):
    stages = 200
    parts = [component(f"Supply{side}", events=["f"], outputs={"O-Out": "f"}) for side in "AB"]
    lines = []
    for stage, side in itertools.product(range(stages), "AB"):
        logic = {"O-Out": "f OR O-Power OR O-A AND O-B"}
        parts.append(
            component(f"{side}{stage}", inputs=["A", "B", "Power"], events=["f"], outputs=logic)
        )
        lines.append((f"Supply{side}.Out", f"{side}{stage}.Power"))
        lines += [(f"{other}{stage - 1}.Out", f"{side}{stage}.{other}") for other in "AB" if stage]
    document = load(model(parts, {"H": (4, f"O-A{stages - 1}.Out AND O-B{stages - 1}.Out")}, lines))
    (hazard,) = asilkit.analyse(document, limits=asilkit.Limits(memory_mb=32)).hazards
    assert hazard.cut_sets_by_order == {2: 3 * stages + 1}
