import itertools
import math
import re

import pytest

import asilkit
from tests.support.open_psa import (
    attributes,
    event,
    events,
    formula,
    gate,
    house,
    model,
    number,
    parameter,
    use,
)

TIME = "<system-mission-time/>"


def only_hazard(document):
    (hazard,) = asilkit.analyse(document).hazards
    return hazard


def messages(result):
    return "\n".join(map(str, result.warnings))


def single(expression, *definitions, **values):
    return model(gate("Top", '<event name="a"/>'), event("a", expression, **values), *definitions)


@pytest.mark.parametrize(
    ("logic", "holds"),
    [
        (formula("and", *"abc"), lambda a, b, c: a and b and c),
        (formula("or", *"abc"), lambda a, b, c: a or b or c),
        (formula("nand", *"abc"), lambda a, b, c: not (a and b and c)),
        (formula("nor", *"abc"), lambda a, b, c: not (a or b or c)),
        (formula("not", "a"), lambda a, b, c: not a),
        (formula("xor", *"ab"), lambda a, b, c: a != b),
        (formula("iff", *"ab"), lambda a, b, c: a == b),
        (formula("imply", *"ab"), lambda a, b, c: b or not a),
        (formula("atleast", *"abc", min=2), lambda *state: sum(state) >= 2),
        (formula("atleast", *"abc", min=0), lambda *state: True),
        (formula("cardinality", *"abc", min=1, max=2), lambda *state: 1 <= sum(state) <= 2),
        (formula("cardinality", *"abc", min=2, max=3), lambda *state: sum(state) >= 2),
        (
            formula("and", "a", formula("or", "b", formula("not", "c"))),
            lambda a, b, c: a and (b or not c),
        ),
        (formula("or", "a", '<constant value="false"/>'), lambda a, b, c: a),
        ('<basic-event name="b"/>', lambda a, b, c: b),
    ],
)
def test_each_static_gate_has_its_truth_table(load, logic, holds):
    chances = {"a": 0.13, "b": 0.29, "c": 0.71}
    document = load(model(gate("Top", logic), *itertools.starmap(event, chances.items())))
    expected = sum(
        math.prod(p if failed else 1 - p for p, failed in zip(chances.values(), state, strict=True))
        for state in itertools.product([False, True], repeat=3)
        if holds(*state)
    )
    assert only_hazard(document).probability == pytest.approx(expected)


@pytest.mark.parametrize(
    ("kind", "value", "cut_sets", "probability", "warning"),
    [
        ("and", "true", [("a",)], 0.1, ""),
        ("or", "false", [("a",)], 0.1, ""),
        ("or", "true", [()], 1, "hazard 'Top' always occurs"),
        ("and", "false", [], 0, "hazard 'Top' never occurs"),
    ],
)
def test_house_events_are_folded_and_always_and_never_are_reported(
    load, kind, value, cut_sets, probability, warning
):
    analysis = asilkit.analyse(
        load(model(gate("Top", formula(kind, "a", "h")), events("a"), house("h", value)))
    )
    (hazard,) = analysis.hazards
    assert (hazard.cut_sets(), hazard.probability) == (cut_sets, probability)
    assert analysis.event_names == ["a"]
    assert warning in messages(analysis) if warning else not analysis.warnings


def test_a_tree_with_1e11_cut_sets_is_counted_and_allocated_without_listing_them(cli, write):
    groups = [[f"e{group}-{member}" for member in range(10)] for group in range(11)]
    logic = formula("and", *(formula("or", *group) for group in groups))
    path = write(model(gate("Top", logic, asil="D"), *map(events, groups)))
    (hazard,) = cli("analyse", path, "--json").json["hazards"]
    assert hazard["cut_sets_by_order"] == {"11": 10**11}
    assert hazard["probability"] == pytest.approx((1 - 0.9**10) ** 11)
    allocation = cli("allocate", path, "--json").json
    assert (allocation["status"], allocation["cost"]) == ("optimal", 4 * 10 * 10)


def test_das9209_gives_its_reference_figures(samples):
    allocation = asilkit.allocate(asilkit.load(samples / "open-psa/aralia/das9209.xml", asil="D"))
    (hazard,) = allocation.analysis.hazards
    assert (hazard.cut_set_count, allocation.cost, allocation.status) == (
        82 * 10**9,
        320,
        "optimal",
    )
    assert hazard.probability == pytest.approx(1.058e-13, rel=1e-5, abs=0)


def test_hazards_are_the_unused_gates_and_those_with_a_level(load):
    document = load(
        model(
            gate("Top", formula("and", "Rated", "Plain")),
            gate("Rated", formula("or", "a", "b"), asil=" asil b "),
            gate("Plain", formula("or", "a", "c")),
            events("abc"),
        )
    )
    levels = {hazard.name: hazard.asil for hazard in document.model.hazards}
    assert levels == {"Top": None, "Rated": asilkit.Asil.B}


def test_a_model_may_span_files_in_any_order(write):
    tree = write(model(gate("Top", formula("and", "a", "Inner"))), "tree.xml")
    rest = write(model(gate("Inner", formula("or", "b", "c")), events("abc")), "rest.xml")
    for paths in ((tree, rest), (rest, tree)):
        assert only_hazard(asilkit.load(*paths)).cut_sets() == [("a", "b"), ("a", "c")]
    assert "not defined is taken as a basic event" in messages(asilkit.load(tree))


def test_private_events_of_different_components_never_merge(load):
    def train(name):
        inside = gate("Lost", formula("or", "pump", "supply")), event("pump", 0.1)
        return formula("define-component", *inside, name=name, role="private")

    top = gate("Top", formula("and", "A.Lost", "T.B.Lost"))
    hazard = only_hazard(load(model(top, train("A"), train("B"), events(["supply", "pump"]))))
    assert hazard.cut_sets() == [("supply",), ("T.A.pump", "T.B.pump")]


@pytest.mark.parametrize(
    ("expression", "probability"),
    [
        (number(" 2.5e-1 "), 0.25),
        ('<int value="1"/>', 1),
        (formula("exponential", number(1e-3), number(50)), 1 - math.exp(-0.05)),
        (formula("exponential", use("rate"), TIME), 1 - math.exp(-0.2)),
        (
            formula("GLM", number(0.1), use("rate"), number(0.02), TIME),
            (0.002 - (0.002 - 0.1 * 0.022) * math.exp(-2.2)) / 0.022,
        ),
        (formula("div", formula("sub", number(5), number(1), number(2)), number(8)), 0.25),
        (
            formula("mul", number(0.5), formula("exponential", use("rate"), TIME)),
            (1 - math.exp(-0.2)) / 2,
        ),
    ],
)
def test_probabilities_follow_from_expressions_and_parameters(load, expression, probability):
    rate = parameter("rate", formula("mul", use("a"), number(2))), parameter("a", number(1e-3))
    document = load(single(expression, *rate), "mission-time = 100")
    assert only_hazard(document).probability == pytest.approx(probability)
    assert not document.warnings


def test_each_rate_keeps_its_own_time(load):
    rates = [
        event(name, formula("exponential", number(1e-3), number(time)))
        for name, time in (("a", 10), ("b", 500))
    ]
    hazard = only_hazard(load(model(gate("Top", formula("or", "a", "b")), *rates)))
    assert hazard.probability == pytest.approx(1 - math.exp(-0.51))


def test_a_missing_mission_time_is_a_year_and_a_warning(load):
    document = load(single(formula("exponential", number(1e-5), TIME)))
    assert only_hazard(document).probability == pytest.approx(1 - math.exp(-0.0876))
    assert "taken as 8760 hours" in messages(document)


def test_long_chains_of_gates_and_parameters_need_no_recursion(load):
    gates = [gate(f"g{at}", formula("or", f"g{at + 1}", "a")) for at in range(1500)]
    parameters = [parameter(f"p{at}", use(f"p{at + 1}")) for at in range(1500)]
    ends = event("g1500", 0), parameter("p1500", number(0.25)), event("a", use("p0"))
    assert only_hazard(load(model(*gates, *parameters, *ends))).probability == 0.25


@pytest.mark.parametrize("kind", ["Weibull", "periodic-test", "extern-function"])
def test_another_distribution_is_named_and_leaves_the_probability_unknown(load, kind):
    unsupported = parameter("p", formula(kind, *[number(1)] * 3))
    document = load(single(formula("exponential", use("p"), number(1)), unsupported))
    assert (only_hazard(document).cut_sets(), only_hazard(document).probability) == ([("a",)], None)
    assert re.search(f"<{kind}>.* is not supported, so .* is unknown: a", messages(document))


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (
            model(
                gate("Top", formula("or", "a")),
                events("a"),
                outside='<define-event-tree name="E"/>',
            ),
            "event trees are not supported",
        ),
        (
            model(
                gate("Top", formula("or", "a", "h")), events("a"), '<define-house-event name="h"/>'
            ),
            "taken as false: h",
        ),
        (
            single(use("p"), parameter("p", number(0.1), unit="fit")),
            "a rate or time is no probability",
        ),
    ],
)
def test_what_is_ignored_or_assumed_is_a_warning(load, text, warning):
    document = load(text)
    assert only_hazard(document).cut_sets() == [("a",)]
    assert warning in messages(document)


def top(logic, *definitions):
    return model(gate("Top", logic), events("ab"), *definitions)


SETS_HOUSE_EVENT = '<define-alignment name="A"><define-phase name="P"><set-house-event name="h"/></define-phase></define-alignment>'


@pytest.mark.parametrize(
    ("text", "error"),
    [
        (single(0.1, '<define-CCF-group name="G"/>'), "has the model '', which is unknown"),
        (model(outside='<define-substitution name="S"/>'), "has no <hypothesis>"),
        (model(outside=SETS_HOUSE_EVENT), "sets a house event"),
        (model(outside='<include file="more.xml"/>'), "more.xml is missing"),
        (model('<define-gaet name="G"/>'), "Did you mean 'define-gate'"),
        (top(formula("pand", "a", "b")), "<pand> is not a static gate.*order of failures"),
        (top('<gate name="Gone"/>'), "gate 'Gone', which is not defined"),
        (top('<gate name="a"/>'), "uses the basic event 'a' .* as a gate"),
        (top(formula("or", "a", "G"), gate("G", formula("or", "b", "Top"))), "Top -> G -> Top"),
        (top(formula("or", "a"), events("a")), "'a' is defined twice"),
        (top(formula("or", "a") * 2), "more than one definition"),
        (top(""), "has no formula"),
        (top(formula("and")), "takes one or more arguments"),
        (top(formula("not", "a", "b")), "but has 2"),
        (top(formula("atleast", "a", "b", min=3)), "from 0 to 2"),
        (top(formula("or", "<gate/>")), "has no name"),
        (top(formula("or", "h"), house("h", "maybe")), "must be true or false"),
        (single(1.5), "must be between 0 and 1"),
        (single(number("0,5")), "Write a decimal point"),
        (single(formula("exponential", number(-1), number(1))), "failure rate is -1"),
        (single(formula("exponential", number(1))), "takes 2 arguments"),
        (single(formula("div", number(1), number(0))), "has no value for"),
        (single(use("p"), parameter("p", formula("neg", use("p")))), "in terms of itself"),
        (single(use("p")), "parameter 'p', which is not defined"),
        (single(0.1, asil="E"), "'E' is not an ASIL"),
    ],
    ids=lambda each: "" if each.startswith("<opsa") else each,
)
def test_what_would_give_a_wrong_answer_is_refused_with_its_line(load, text, error):
    with pytest.raises(asilkit.InputError, match=rf"(?s)model\.xml:\d+: .*{error}"):
        load(text)


def test_a_level_in_a_place_that_takes_none_is_reported(load):
    stale = formula("attribute", name="asil-of-gone", value="B", type="gone")
    top = gate("Top", formula("and", *"ab"), required_asil="D")
    text = model(attributes(asil="D"), top, events("ab"), outside=formula("attributes", stale))
    said = messages(load(text))
    assert "their containers 'required-asil': T, Top" in said
    assert "its event is not in the model: gone" in said


def test_a_file_with_no_gate_says_so(load):
    with pytest.raises(asilkit.InputError, match="has no gate"):
        asilkit.analyse(load(model(events("a"))))
