"""No fault earns a credit that the goal as a whole does not bear out."""

import itertools
import random

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

import asilkit
from asilkit.analysis.hardware.goals import Metric
from tests.support.hardware import data, figures, goal

FOUND = {"latent-coverage": 1}
BUG = {"nature": "systematic"}


def codes(result):
    return {each.code for each in result.warnings}


def test_the_hazards_of_a_goal_count_together_at_its_highest_level():
    covered = {"rate": "900 FIT", "coverage": "99%", **FOUND}
    model = data("", {"a.F": covered, "b.F": covered, "c.F": "5 FIT"})
    model["hazards"] = {
        "High": {"id": "SG-1", "asil": "B", "cause": "a.F"},
        "Other": {"id": "SG-2", "asil": "D", "cause": "c.F"},
        "Low": {"id": "SG-1", "asil": "D", "cause": "b.F OR a.F"},
    }
    both, other = asilkit.metrics(asilkit.from_dict(model)).goals
    assert (both.hazard, both.hazards, str(both.asil)) == ("SG-1", ("High", "Low"), "D")
    assert (figures(both), both.met) == (approx((1800, 0.99, 1, 18)), False)
    assert other.hazard == "Other"


def test_a_fault_has_its_lowest_coverage_under_any_hazard_of_the_goal():
    model = data("", {"a.F": {"rate": "10 FIT", "goal-coverages": {"One": 0.9}}})
    model["hazards"] = {name: {"id": "G", "asil": "D", "cause": "a.F"} for name in ("One", "Two")}
    assert asilkit.metrics(asilkit.from_dict(model)).goals[0].spfm == 0


def violations_per_hour(faults, cut_sets, lifetime):
    """From the whole Markov chain. Each fault is absent (0), latent (1), or under repair (2)."""
    states = list(itertools.product(range(3), repeat=len(faults)))
    numbers = {state: at for at, state in enumerate(states)}
    flow = np.zeros((len(states) + 1,) * 2)
    for state, (at, (rate, found, repair)) in itertools.product(states, enumerate(faults)):
        here, present = numbers[state], {at} | {each for each, now in enumerate(state) if now}
        absent, latent, known = (numbers[(*state[:at], k, *state[at + 1 :])] for k in range(3))
        if state[at] == 2:
            flow[here, absent] += 1 / repair
        elif state[at] == 0 and any(present.issuperset(each) for each in cut_sets):
            flow[here, -1] += rate
        elif state[at] == 0:
            flow[here, latent] += rate * (1 - found)
            flow[here, known] += rate * found
    flow -= np.diag(flow.sum(axis=1))
    step = np.eye(len(flow)) + flow * lifetime / 2**20
    return np.linalg.matrix_power(step, 2**20)[0, -1] / lifetime


def random_long_sets(seed):
    rng = random.Random(seed)
    found = [lambda: 0, lambda: 1, rng.random][seed % 3]
    faults = [(rng.uniform(5, 50) * 1e-9, found(), 10) for _ in range(4)]
    triples = list(itertools.combinations(range(4), 3))
    cut_sets = [range(4)] if seed % 4 == 0 else rng.sample(triples, rng.randint(1, 3))
    keys = ("rate", "latent-coverage", "time-to-repair")
    modes = {f"c{at}.f": dict(zip(keys, each, strict=True)) for at, each in enumerate(faults)}
    for mode in modes.values():
        mode |= {"rate": f"{mode['rate']} /h", "time-to-repair": "10 h"}
    cause = " OR ".join(" AND ".join(f"c{at}.f" for at in each) for each in cut_sets)
    return goal(cause, modes), violations_per_hour(faults, cut_sets, 1e4) * 1e9


@pytest.mark.parametrize("seed", range(12))
def test_long_cut_sets_add_a_close_bound_on_the_rate_of_a_markov_chain(seed):
    found, exact = random_long_sets(seed)
    is_mixed = seed % 3 == 2
    assert exact <= found.pmhf_fit <= exact * (4 if is_mixed else 1.01)


@pytest.mark.parametrize("seed", range(4))
def test_the_bound_holds_without_cut_sets_too(without_cut_sets, seed):
    found, exact = random_long_sets(seed)
    assert exact <= found.pmhf_fit


def test_the_bound_holds_for_faults_that_are_almost_certain():
    modes = {"a.F": "5000 FIT", "b.F": "1e-3 /h", "c.F": "1e-3 /h"}
    exact = violations_per_hour([(5e-6, 0, 1), (1e-3, 0, 1), (1e-3, 0, 1)], [range(3)], 1e4)
    assert goal("a.F AND b.F AND c.F", modes).pmhf_fit >= exact * 1e9 > 4800
    assert goal("a.F AND b.F AND c.F", modes, lifetime=None).pmhf_fit is None


def test_a_remedy_takes_long_cut_sets_into_account():
    modes = {name: {"rate": "20000 FIT"} for name in ("a.F", "b.F", "c.F")}
    modes["a.F"] |= FOUND
    before = goal("a.F AND b.F AND c.F", modes)
    remedy = before.remedies(Metric.PMHF)[0]
    for value, is_met in ((remedy.value, True), (remedy.value - 1e-4, False)):
        changed = {remedy.failure_mode: modes[remedy.failure_mode] | {remedy.setting: value}}
        assert (goal("a.F AND b.F AND c.F", modes | changed).pmhf_fit < 10) == is_met


@pytest.mark.parametrize("has_cut_sets", [True, False])
@pytest.mark.parametrize(
    ("cause", "host", "role", "residual"),
    [
        ("cpu.F AND app.Bug", "cpu", "single-point", 100),
        ("cpu.F AND app.Bug", "vm", "single-point", 100),
        ("cpu.F AND app.Bug AND vm.Bug", "cpu", "single-point", 100),
        ("cpu.F AND app.Bug AND other.F", "cpu", "dual-point", 0),
        ("cpu.F AND app.Bug", "other", "dual-point", 0),
    ],
)
def test_a_host_gets_no_coverage_from_the_components_that_run_on_it(
    request, has_cut_sets, cause, host, role, residual
):
    if not has_cut_sets:
        request.getfixturevalue("without_cut_sets")
    modes = {"cpu.F": "100 FIT", "other.F": "10 FIT", "app.Bug": BUG, "vm.Bug": BUG}
    found = goal(cause, modes, parts={"app": {"runs-on": host}, "vm": {"runs-on": "cpu"}})
    assert (found.rows[0].role, found.residual_fit) == (role, residual)
    assert found.dual_point_fit == approx(100e-9 * 10 * 1e4 if "other.F" in cause else 0)


def test_a_common_cause_with_an_unrelated_part_does_not_pad_the_total():
    small = {"rate": "5 FIT", **FOUND}
    modes = {"a.Alone": "5 FIT", "a.F": small, "b.F": small, "lamp.Dead": "10000 FIT"}
    group = {"Heat": {"members": ["a.F", "lamp.Dead"], "model": "beta-factor", "factors": [0.1]}}
    found = goal("a.Alone OR a.F AND b.F", modes, **{"common-causes": group})
    assert (found.total_fit, found.spfm) == approx((15, 2 / 3))


@pytest.mark.parametrize("tests", [{}, {"test-interval": "10 h"}])
def test_a_slower_repair_never_helps_and_no_repair_is_like_no_detection(tests):
    def pmhf(**more):
        return goal(
            "a.F AND b.F", {name: {"rate": "5000 FIT", **more} for name in ("a.F", "b.F")}
        ).pmhf_fit

    rates = [pmhf(**{"repair-rate": f"{each} /h"}, **tests, **FOUND) for each in (1, 1e-3, 1e-6, 0)]
    assert rates == sorted(rates)
    assert rates[-1] == approx(pmhf()) == approx(5e-6**2 * 1e4 * 1e9)


@pytest.mark.parametrize(
    "stated",
    [
        {"rate": "9 FIT", "test-interval": "10 h"},
        {"rate": "9 FIT", "inspection-interval": "10 h"},
        {"rate": "9 FIT", "initial-probability": 0.1},
        {"weibull": {"scale": "1e5 h", "shape": 2}},
    ],
)
def test_no_kind_of_rate_is_left_out_in_silence(stated):
    model = data("a.F OR b.F", {"a.F": "1 FIT", "b.F": stated | BUG})
    assert "not-counted-as-hardware" in codes(asilkit.metrics(asilkit.from_dict(model)))
    modes = {"a.F": "1 FIT", "b.F": stated}
    assert goal("a.F OR b.F", modes, parts={"b": {"kind": "software"}}).pmhf_fit in (None, 10)


ENTRY = '[[hardware.failure-modes]]\nmatch = "*"\n'


@pytest.mark.parametrize(
    ("settings", "spfm"),
    [
        ('[hardware]\ntable = "dash.csv"', 0),
        (f"{ENTRY}coverage = 0.6", 0.6),
        (f'{ENTRY}coverage = 0.999\ngoal = "H"\n{ENTRY}coverage = 0.6', 0.6),
        (f'{ENTRY}coverage = 0.6\n{ENTRY}coverage = 0.9\ngoal = "H"', 0.9),
    ],
)
def test_a_goals_coverage_does_not_outlive_its_replacement(write, settings, spfm):
    write("part,failure mode,rate (FIT),coverage\na,F,500,n/a\n", "dash.csv")
    modes = {"a.F": {"rate": "500 FIT", "goal-coverages": {"H": "99.5%"}}}
    assert goal("a.F", modes, write(settings, "asilkit.toml")).spfm == approx(spfm)


@pytest.mark.parametrize(
    ("targets", "is_gap"),
    [
        ('D]\nspfm = "0 %"', True),
        ('D]\nlfm = "89 %"', True),
        ('D]\npmhf = "11 FIT"\nreason = " "', True),
        ('D]\npmhf = "11 FIT"\nreason = "Agreed with the OEM"', False),
        ('D]\npmhf = "10 FIT"\nspfm = "99.5 %"', False),
        ('B]\nspfm = "0 %"', False),
    ],
)
def test_a_looser_target_needs_a_reason(write, targets, is_gap):
    config = write(f"[hardware.targets.{targets}", "asilkit.toml")
    result = asilkit.metrics(asilkit.from_dict(data("a.F", {"a.F": "1 FIT"}), config=config))
    assert ("target-loosened" in codes(result)) == is_gap


def test_a_fault_behind_a_misspelt_class_is_not_safe(write):
    modes = {"valve.Dead": {"rate": "100 FIT", "coverage": "99.5%"}, "valve.Stuck": "900 FIT"}
    parts = {"valve": {"outputs": {"Omission-out": "Dead", "Omision-out": "Stuck"}}}
    assert goal("Omission-valve.out", modes, parts=parts).spfm == approx(0.0995)
    config = write('[[accept]]\ncode = "unconnected-output"\nreason = "Harmless"', "asilkit.toml")
    assert goal("Omission-valve.out", modes, config, parts=parts).spfm == approx(0.9995)


def test_a_suppliers_mark_must_agree_with_the_trees():
    modes = dict.fromkeys(["shunt.Open", "cpu.Wrong", "cpu.Noise", "guard.Dead"], "10 FIT")
    modes["cpu.Late"] = {"rate": "10 FIT", "coverage": 0.9}
    document = asilkit.from_dict(
        data("shunt.Open OR (cpu.Wrong OR cpu.Late) AND guard.Dead", modes)
    )
    in_model = asilkit.analyse(document).architecture.failure_modes
    document.said_to_act_alone = {in_model[name]: None for name in modes if name != "guard.Dead"}
    (gap,) = (
        each for each in asilkit.metrics(document).gaps if each.code == "table-contradicts-tree"
    )
    assert [each.name for each in gap.subjects] == ["cpu.Noise", "cpu.Wrong"]


def test_the_fmeda_says_which_coverages_are_assumed(cli, tmp_path):
    modes = dict.fromkeys(["a.F", "b.F", "d.F"], "200 FIT") | {
        "c.F": {"rate": "200 FIT", "coverage": 0.9}
    }
    document = asilkit.from_dict(data("a.F AND b.F AND c.F OR d.F", modes))
    path = asilkit.save(document, tmp_path / "model.yaml").path
    rows = cli("metrics", path, "--json").json["goals"][0]["failure_modes"]
    assumed = [(row["coverage"], bool(row["coverage_assumed"])) for row in rows]
    assert assumed == [(1, True), (1, True), (0.9, False), (0, True)]
    cli("report", path, "-o", page := tmp_path / "report.html")
    for text in (cli("metrics", path).out, page.read_text(encoding="utf-8")):
        assert "100 % is assumed, since the fault violates the goal only with another" in text
    topics = [each.topic for each in asilkit.metrics(document).credits]
    assert topics == ["multiple-point", "multiple-point", "coverage"]


@pytest.mark.parametrize("to", ["eaxml", "hiphops", "open-psa", "xmi"])
@pytest.mark.parametrize("coverage", [{"coverage": 0.6}, {"goal-coverages": {"H": 0.6}}])
def test_no_conversion_turns_a_coverage_into_the_full_one(write, tmp_path, to, coverage):
    config = write(f'mission-time = 10000\n{ENTRY}latent-coverage = "95 %"', "asilkit.toml")
    modes = {"mcu.Wrong": {"rate": "500 FIT", **coverage}, "watchdog.Dead": "20 FIT"}
    document = asilkit.from_dict(data("mcu.Wrong AND watchdog.Dead", modes), config=config)
    output = asilkit.save(document, tmp_path / "new.xml", to=to)
    (found,) = asilkit.metrics(asilkit.load(output.path)).goals
    assert found.residual_fit == (None if output.blocking else 200)


def test_a_conversion_that_forgets_never_repaired_is_blocking(tmp_path):
    mode = {"rate": "5000 FIT", "repair-rate": 0, **FOUND}
    document = asilkit.from_dict(data("a.F AND b.F", {"a.F": mode, "b.F": "1 FIT"}))
    (notice,) = asilkit.save(document, tmp_path / "new.xmi").blocking
    assert [each.name for each in notice.subjects] == ["a.F"]


def test_an_accepted_loss_keeps_the_rate(write, tmp_path):
    config = write('[[accept]]\ncode = "figure-data-lost"\nreason = "For cut sets"', "asilkit.toml")
    modes = {"a.F": {"rate": "500 FIT", "coverage": 0.6}, "b.F": "20 FIT"}
    document = asilkit.from_dict(data("a.F AND b.F", modes), config=config)
    output = asilkit.save(document, tmp_path / "new.eaxml")
    assert asilkit.metrics(asilkit.load(output.path)).goals[0].total_fit == 520
