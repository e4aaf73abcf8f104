"""A limit on probability holds for the whole goal, at the worst moment of the mission."""

import itertools
import math
import random

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

import asilkit
from asilkit.analysis.goals import goals_of
from asilkit.analysis.hardware.worst_moment import worst_moment
from tests.support.hardware import data


def checked(model, limit, pattern="*"):
    document = asilkit.from_dict(model)
    asilkit.allocate(document)
    return asilkit.check(document, max_probability={pattern: limit})


def highest(model):
    (goal,) = goals_of(asilkit.analyse(asilkit.from_dict(model)))
    return worst_moment(goal, None, 0).highest


def course(mode, hours):
    """The unavailability at the end of each hour, from a chain of working, hidden and under repair."""
    rate, repair = float(mode["rate"][:-3]), float(mode["repair-rate"][:-3])
    interval = int(mode.get("test-interval", "0 h")[:-2])
    first = int(mode.get("first-test", "0 h")[:-2])
    flow = np.array([[-rate, 0, 0], [0, 0, 0], [repair, 0, -repair]])
    flow[0, 1 if interval else 2] = rate
    hour = np.linalg.matrix_power(np.eye(3) + flow / 2**24, 2**24)
    down = mode.get("initial-probability", 0)
    state, values = np.array([1 - down, 0, down]), []
    for time in range(hours + 1):
        values.append(1 - state[0])
        if interval and time >= first and (time - first) % interval == 0:
            state = np.array([state[0], 0, state[1] + state[2]])
        state = state @ hour
    return np.array(values)


LOGIC = {
    "a.F": lambda a, b, c: a,
    "a.F AND b.F OR c.F": lambda a, b, c: (a and b) or c,
    "a.F AND NOT b.F": lambda a, b, c: a and not b,
    "(a.F XOR b.F) AND c.F": lambda a, b, c: a != b and c,
}


@pytest.mark.parametrize("cause", LOGIC)
@pytest.mark.parametrize("seed", range(6))
def test_the_bound_is_never_below_any_moment_of_a_markov_chain(cause, seed):
    rng = random.Random(f"{seed} {cause}")

    def mode():
        rates = {key: f"{10 ** rng.uniform(-3, -1)} /h" for key in ("rate", "repair-rate")}
        tested = {key: f"{rng.randint(20, 90)} h" for key in ("test-interval", "first-test")}
        return rates | rng.choice([{}, {"initial-probability": rng.random()}, tested, tested])

    modes = {name: mode() for name in ("a.F", "b.F", "c.F")}
    courses = [course(each, 300) for each in modes.values()]
    exact = sum(
        math.prod(q if is_down else 1 - q for q, is_down in zip(courses, state, strict=True))
        for state in itertools.product([False, True], repeat=3)
        if LOGIC[cause](*state)
    ).max()
    bound = highest(data(cause, modes, lifetime="300 h"))
    assert exact * (1 - 1e-6) <= bound <= exact * (3 if "NOT" in cause or "XOR" in cause else 1.02)


def test_the_message_names_a_peak_before_the_end():
    mode = {"rate": "10 FIT", "repair-rate": "0.01 /h", "initial-probability": 0.5}
    (finding,) = checked(data("a.F", {"a.F": mode}), 1e-5).findings
    assert "can reach 0.5 at the worst moment" in finding.message


def test_a_dormant_failure_counts_at_its_peak():
    mode = {"rate": "1e-6 /h", "inspection-interval": "1000 h"}
    assert highest(data("a.F", {"a.F": mode})) == approx(1 - math.exp(-1e-3))


def test_staggered_tests_get_their_credit():
    modes = {
        name: {"rate": "1e-6 /h", "test-interval": "1000 h", "first-test": first}
        for name, first in (("a.F", "500 h"), ("b.F", "1000 h"))
    }
    assert checked(data("a.F AND b.F", modes), 0.51e-6)
    assert not checked(data("a.F AND b.F", modes), 0.49e-6)


@pytest.mark.parametrize("has_cut_sets", [True, False])
def test_a_residual_fault_counts(request, has_cut_sets):
    modes = {"a.F": {"rate": "900 FIT", "coverage": "99%"}, "b.F": "1 FIT"}
    if not has_cut_sets:
        request.getfixturevalue("without_cut_sets")
    (finding,) = checked(data("a.F AND b.F", modes), 1e-6).findings
    assert ("from residual faults" if has_cut_sets else "unknown") in finding.message


@pytest.mark.parametrize(
    ("cause", "exact"),
    [
        ("a.F AND b.F", 0.01 * (0.1 + 0.9 * 0.001)),
        ("a.F OR b.F", 1 - 0.99 * 0.999),
        ("a.F AND b.F AND Rain", 0.2 * 0.01 * (0.1 + 0.9 * 0.001)),
        ("a.F AND Rain", 0.2 * 0.01),
    ],
)
def test_the_uncovered_share_needs_no_partner_but_still_its_conditions(cause, exact):
    modes = {"a.F": {"probability": 0.01, "coverage": 0.9}, "b.F": {"probability": 0.001}}
    bound = highest(data(cause, modes, conditions={"Rain": {"probability": 0.2}}))
    assert exact * (1 - 1e-12) <= bound <= exact * 1.002


def test_a_hosts_fault_counts_without_a_failure_of_what_runs_on_it():
    modes = {
        "cpu.F": {"probability": 0.01},
        "app.Bug": {"nature": "systematic", "probability": 1e-4},
    }
    model = data("cpu.F AND app.Bug", modes, parts={"app": {"runs-on": "cpu"}})
    assert highest(model) == approx(0.01, rel=1e-3)


@pytest.mark.parametrize("pattern", ["*", "SG-1", "One"])
def test_a_limit_holds_for_the_hazards_of_a_goal_together(pattern):
    model = data("", {name: {"probability": 0.1} for name in ("a.F", "b.F", "c.F")})
    causes = {"One": "a.F OR c.F", "Two": "b.F OR c.F"}
    model["hazards"] = {name: {"id": "SG-1", "asil": "D", "cause": causes[name]} for name in causes}
    assert checked(model, 0.2711, pattern)
    (finding,) = checked(model, 0.2709, pattern).findings
    assert "SG-1 must be at most 0.2709, but can reach 0.271, for One, Two together" in str(finding)


@pytest.mark.parametrize(
    "more", [{"lifetime": "0 h"}, {"parts": {"a": {"mission-time": "0 h"}}}], ids=["model", "part"]
)
def test_a_limit_over_no_time_is_a_gap(more):
    result = checked(data("a.F", {"a.F": "900 FIT"}, **more), 1e-5)
    assert [each.code for each in result.gaps] == ["bound-on-zero-time"]
