import csv
import itertools
import random

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

import asilkit
from asilkit.analysis.hardware.goals import Metric
from tests.support.hardware import data, figures, goal

UNKNOWN = (None, None, None, None)


def test_the_worked_example_gives_the_figures_found_by_hand(example):
    result = asilkit.metrics(asilkit.load(example("shut-off", "shut-off.yaml")))
    (found,) = result.goals
    assert figures(found) == approx((220, 0.907273, 0.914830, 20.4045), abs=1e-6)
    assert (found.residual_fit, found.latent_fit) == approx((20.4, 17))
    assert [each.met for each in found.figures] == [False, True, False]
    assert not result


def test_a_published_fmeda_gives_its_own_figures(samples, write):
    """The model has only the logic. All figures come from the table, as it is."""
    rows = list(csv.DictReader((samples / "fmeda.csv").read_text().splitlines()))
    terms = {"alone": "{}", "with another": "{} AND software.Bug"}
    names = {f"{row['part']}.{row['row']}": row["violates_goal"] for row in rows}
    quoted = {'{}."{}"'.format(*name.split(".")): how for name, how in names.items()}
    cause = " OR ".join(terms[how].format(name) for name, how in quoted.items() if how in terms)
    settings = f"[hardware]\ntable = '{samples / 'fmeda.csv'}'\ncolumns.failure-mode = 'row'"
    modes = {name: {} for name in names} | {"software.Bug": "systematic"}
    found = goal(cause, modes, write(settings, "asilkit.toml"))
    assert (found.total_fit, found.residual_fit) == approx((255.4, 8.07), abs=0.005)
    assert (found.spfm, found.lfm) == approx((0.9684, 0.8894), abs=0.00005)


def markov_rate(faults, pairs, lifetime):
    """The mean rate at which pairs violate the goal, from the whole chain of states.

    Each fault is absent (0), latent (1), or found and under repair (2).
    """
    states = list(itertools.product(range(3), repeat=len(faults)))
    numbers = {state: at for at, state in enumerate(states)}
    flow = np.zeros((len(states) + 1,) * 2)
    for state, (at, (rate, covered, found, repair)) in itertools.product(states, enumerate(faults)):
        here = numbers[state]
        absent, latent, known = (numbers[(*state[:at], k, *state[at + 1 :])] for k in range(3))
        if state[at] == 2:
            flow[here, absent] += 1 / repair
        elif state[at] == 0 and any(now and {at, to} in pairs for to, now in enumerate(state)):
            flow[here, -1] += rate * covered
        elif state[at] == 0:
            flow[here, latent] += rate * covered * (1 - found)
            flow[here, known] += rate * covered * found
    flow -= np.diag(flow.sum(axis=1))
    step = np.eye(len(flow)) + flow * lifetime / 2**20
    return np.linalg.matrix_power(step, 2**20)[0, -1] / lifetime


@pytest.mark.parametrize("seed", range(12))
def test_the_dual_point_rate_is_that_of_a_markov_chain(seed):
    rng = random.Random(seed)
    faults = [
        (rng.uniform(5, 50) * 1e-9, rng.uniform(0.5, 1), 1 if seed % 3 == 0 else rng.random(), 10)
        for _ in range(4)
    ]
    pairs = [set(each) for each in rng.sample(list(itertools.combinations(range(4), 2)), 3)]
    keys = ("rate", "coverage", "latent-coverage", "time-to-repair")
    modes = {
        f"c{at}.f": dict(zip(keys, (f"{rate} /h", covered, found, f"{repair} h"), strict=True))
        for at, (rate, covered, found, repair) in enumerate(faults)
    }
    found = goal(" OR ".join(f"c{a}.f AND c{b}.f" for a, b in pairs), modes)
    assert found.dual_point_fit * 1e-9 == approx(markov_rate(faults, pairs, 1e4), rel=3e-3, abs=0)


@pytest.mark.parametrize("seed", range(25))
def test_a_remedy_meets_its_target_and_a_little_less_does_not(seed):
    rng = random.Random(seed)
    modes = {
        name: {
            "rate": f"{rng.choice([1, 30, 900, 20000])} FIT",
            "coverage": rng.choice([0.9, 1, 1]),
            "latent-coverage": rng.choice([0, 0.5, 1]),
        }
        for name in ("a.f", "b.f", "c.f")
    }
    cause = "a.f OR b.f AND c.f"

    def is_met(metric, name, setting, value):
        return goal(cause, modes | {name: modes[name] | {setting: value}}).figure(metric).met

    before = goal(cause, modes)
    for metric in (each.metric for each in before.figures if not each.met):
        remedies = {(each.failure_mode, each.setting): each for each in before.remedies(metric)}
        for change in itertools.product(modes, ("coverage", "latent-coverage")):
            if remedy := remedies.get(change):
                assert is_met(metric, *change, remedy.value)
                assert not is_met(metric, *change, round(remedy.value - 1e-4, 4))
            else:
                assert not is_met(metric, *change, 1)


def test_a_share_may_equal_its_target_but_the_rate_may_not():
    found = goal("a.f", {"a.f": {"rate": "1000 FIT", "coverage": "99%", "latent-coverage": "90%"}})
    assert [each.met for each in found.figures] == [True, True, False]


def test_a_figure_is_not_rounded_up_to_its_target():
    found = goal("a.f", {"a.f": {"rate": "1 FIT", "coverage": "98.9996%"}})
    assert found.figure(Metric.SPFM).value_text == "98.9996 %"


@pytest.mark.parametrize(("asil", "met"), [("QM", None), ("A", None), ("B", True), ("C", False)])
def test_targets_go_by_the_goals_level(asil, met):
    modes = {"a.f": {"rate": "100 FIT", "coverage": "95%", "latent-coverage": "70%"}}
    result = asilkit.metrics(asilkit.from_dict(data("a.f", modes, asil)))
    assert (result.goals[0].met, result.ok) == (met, met is not False)


def test_a_goal_with_no_level_has_figures_but_does_not_pass():
    result = asilkit.metrics(asilkit.from_dict(data("a.f", {"a.f": "1 FIT"}, None)))
    assert (result.goals[0].pmhf_fit, result.goals[0].met, result.ok) == (1, None, False)


@pytest.mark.parametrize("name", ["a.f", "a.harmless"])
@pytest.mark.parametrize(
    "values", [{}, {"probability": 1e-9}, {"weibull": {"scale": "1e9 h", "shape": 3}}]
)
def test_anything_but_a_constant_rate_makes_the_figures_unknown(name, values):
    found = goal("a.f", {"a.f": "1 FIT", "a.harmless": "999 FIT", name: values})
    assert (figures(found), found.met) == (UNKNOWN, None)
    assert name in found.obstacle


def test_unrelated_hardware_needs_no_rate_and_adds_none():
    modes = {"a.f": "1 FIT", "b.f": {}, "c.f": "50 FIT", "c.Bug": "systematic"}
    assert figures(goal("a.f OR c.Bug", modes)) == (1, 0, 1, 1)


def test_events_outside_all_components_do_not_dilute_each_other():
    own = {"failure-modes": {"f": "1 FIT", "other": "999 FIT"}}
    assert goal("f", {"a.f": {}}, **own).total_fit == 1


def test_a_periodic_test_earns_no_credit():
    tested = {"rate": "100 FIT", "test-interval": "1 h"}
    found = goal("a.f AND b.f", {"a.f": tested, "b.f": tested})
    assert figures(found) == approx((200, 1, 0, 0.1))


def test_the_pmhf_of_pairs_needs_a_lifetime():
    modes = {"a.f": "1 FIT", "b.f": "1 FIT"}
    assert figures(goal("a.f AND b.f", modes, lifetime=None)) == (2, 1, 0, None)
    assert goal("a.f OR b.f", modes, lifetime=None).pmhf_fit == 2


def test_a_goal_that_no_hardware_can_violate_is_not_taken_as_met():
    found = goal("a.Bug", {"a.Bug": "systematic", "a.f": "1 FIT"})
    assert (figures(found), found.met) == (UNKNOWN, None)


def test_software_with_no_rate_is_left_out_with_a_gap():
    modes = {"a.f": "1 FIT", "s.Wrong": {}, "a.Process": {"origin": "process"}}
    model = data("a.f OR s.Wrong OR a.Process", modes, parts={"s": {"kind": "software"}})
    result = asilkit.metrics(asilkit.from_dict(model))
    assert result.goals[0].total_fit == 1
    assert [(each.code, each.subjects[0].name) for each in result.gaps] == [
        ("not-counted-as-hardware", "s.Wrong")
    ]


def test_a_rate_from_the_environment_costs_but_never_helps():
    outside = {"rate": "1000 FIT", "origin": "environment", "latent-coverage": 1}
    modes = {"a.f": "1 FIT", "a.g": "9 FIT", "a.h": outside, "a.i": outside | {"coverage": 0.999}}
    assert figures(goal("a.f OR a.i", modes)) == approx((10, 0.8, 1, 2))


def test_higher_orders_count_only_with_a_coverage_or_a_setting(write):
    modes = {"a.f": "10 FIT", "b.f": "10 FIT", "c.f": {"rate": "20 FIT", "coverage": "90%"}}
    cause, settings = "a.f AND b.f AND c.f", write("hardware.latent-order = 3", "asilkit.toml")
    assert figures(goal(cause, modes)) == approx((40, 0.95, 1, 2))
    assert figures(goal(cause, modes, settings)) == approx((40, 0.95, 0, 2))


@pytest.mark.parametrize("route", ["diagram", "tree"])
def test_a_common_cause_is_a_single_point_that_no_coverage_lessens(request, route):
    if route == "tree":
        request.getfixturevalue("without_cut_sets")
    channel = {"rate": "100 FIT", "coverage": "100%", "latent-coverage": "100%"}
    groups = {"common-causes": {"g": {"members": ["a.f", "b.f"], "factors": [0.1]}}}
    found = goal("a.f AND b.f", {"a.f": channel, "b.f": channel}, **groups)
    assert figures(found) == approx((190, 1 - 10 / 190, 1, 10))
    assert found.remedies(Metric.PMHF) == []


def test_a_tree_with_negation_is_unknown_without_its_cut_sets(without_cut_sets):
    found = goal("a.f AND NOT b.f", {"a.f": "1 FIT", "b.f": "1 FIT"})
    assert figures(found) == UNKNOWN


def test_a_limit_on_the_order_hides_no_pair():
    document = asilkit.from_dict(data("a.f AND b.f", {"a.f": "1 FIT", "b.f": "1 FIT"}))
    assert asilkit.metrics(document, limits=asilkit.Limits(max_order=1)).goals[0].lfm == 0
