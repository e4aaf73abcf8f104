"""Each question that a credit must answer, on the models that release 1.1 passed wrongly."""

import itertools
import random
import shutil
from pathlib import Path

import pytest

import asilkit
from asilkit.metamodel.safety import Asil

FAULTS = Path(__file__).parents[3] / "faults/credit"
GAPS = {
    "misspelt-at-last-port": ("unconnected-output", "Omision-valve.out"),
    "environment-takes-level": ("decomposed-with-environment", "road.Ice"),
    "split-with-own-host": ("decomposed-on-one-host", "cpu"),
    "part-and-whole": ("decomposed-with-part", "ecu"),
    "anchors": ("decomposed-between-copies", "a"),
    "ccf-alternative": ("common-cause-lapsed", "spare.Seized"),
}
FORMATS = ["yaml", "xmi", "eaxml", "papyrus", "hiphops", "hiphops-results", "open-psa", "cut-sets"]
BUG = {"failure-modes": {"Bug": "systematic"}}


@pytest.fixture(params=["cut sets", "tree"])
def route(request):
    if request.param == "tree":
        request.getfixturevalue("without_cut_sets")


@pytest.fixture
def fault(tmp_path):
    def copy(name, file="model.yaml"):
        shutil.copytree(FAULTS / name, tmp_path, dirs_exist_ok=True)
        return tmp_path / file

    return copy


@pytest.fixture
def model(write):
    """A model with one hazard at D, from its cause, its components and its settings."""

    def build(cause, components, settings="", **keys):
        data = {"hazards": {"H": {"asil": "D", "cause": cause}}, "components": components, **keys}
        return asilkit.from_dict(data, config=write(settings, "rules.toml") if settings else None)

    return build


def gaps(result):
    return [(each.code, subject.name) for each in result.gaps for subject in each.subjects]


def unfounded(result):
    return [each.doubt.code for each in result.credits if each.reason is None]


@pytest.mark.parametrize("name", GAPS)
def test_a_credit_with_no_reason_fails_a_strict_check_until_it_is_accepted(cli, fault, name, route):
    path, (code, subject) = fault(name), GAPS[name]
    accepted = ["host-not-followed"] * (name == "split-with-own-host")
    for each in accepted:  # That monitor also takes no failure from its host.
        with path.with_name("asilkit.toml").open("a") as settings:
            settings.write(f'[[accept]]\ncode = "{each}"\nreason = "Review 6"\n')
    assert cli("allocate", path, "--write").code == 0
    outcome = cli("check", path, "--strict", "--credits", "--json")
    codes = [each["code"] for each in outcome.json["notices"]]
    assert (outcome.code, codes) == (1, [*accepted, code])
    (credit,) = (each for each in outcome.json["credits"] if each["reason"] is None)
    assert (credit["code"], Path(credit["file"]).name) == (code, "model.yaml")
    assert credit["line"] > 3

    with path.with_name("asilkit.toml").open("a") as settings:
        settings.write(f'[[accept]]\ncode = "{code}"\nmatch = "{subject}"\nreason = "Review 7"\n')
    result = asilkit.check(asilkit.load(path), strict=True)
    assert result.ok
    assert {each.identity: each.reason for each in result.credits}[credit["identity"]] == "Review 7"


@pytest.mark.parametrize("to", FORMATS)
@pytest.mark.parametrize("name", GAPS)
def test_a_conversion_keeps_the_gap_or_says_what_it_has_lost(fault, tmp_path, name, to):
    document = asilkit.load(fault(name))
    asilkit.allocate(document)
    output = asilkit.save(document, tmp_path / ("out.csv" if to == "cut-sets" else "out"), to=to)
    if not output.gaps and not output.blocking:
        allocation = asilkit.allocate(asilkit.load(output.path, asil="D"))
        assert GAPS[name][0] in {each.code for each in allocation.gaps}


@pytest.mark.parametrize(
    ("keys", "subject"),
    [
        ({"gates": {"Lost": "b.F"}}, "Lost"),
        ({"connections": ["b.out -> c.in", "c.out -> b.in"]}, "Omission-b.out"),
    ],
    ids=["gate of the system", "loop"],
)
def test_every_place_where_a_failure_ends_needs_a_reason(model, keys, subject):
    parts = {"a": BUG, "b": {"failure-modes": {"F": "1 FIT"}}}
    if "connections" in keys:
        parts["b"]["outputs"] = {"Omission-out": "F OR Omission-in"}
        parts["c"] = {"outputs": {"Omission-out": "Omission-in"}}
    assert gaps(asilkit.analyse(model("a.Bug", parts, **keys))) == [("unconnected-output", subject)]


@pytest.mark.parametrize(("cause", "count"), [("Dead", 0), ("Dead OR Drift", 1)])
def test_a_class_is_no_credit_if_its_causes_are_single_points_anyway(model, cause, count):
    outputs = {"Omission-out": "Dead OR Drift AND Hot", "Value-out": cause}
    valve = {"failure-modes": dict.fromkeys(("Dead", "Drift", "Hot"), "1 FIT"), "outputs": outputs}
    assert len(asilkit.analyse(model("Omission-valve.out", {"valve": valve})).gaps) == count


@pytest.mark.parametrize(
    ("cause", "code"),
    [
        ("app.Bug AND monitor.Bug", "decomposed-on-one-host"),
        ("app.Bug AND chip.core.Bug", "decomposed-on-one-host"),
        ("app.Bug AND nested.Bug", "decomposed-on-one-host"),
        ("chip.Bug AND chip.core.alu.Bug", "decomposed-with-part"),
        ("app.Bug AND apart.Bug", None),
    ],
    ids=["guests", "part of the host", "guest of a guest", "part of a part", "apart"],
)
def test_evidence_closes_what_the_architecture_ties(model, cause, code, route):
    def codes(settings=""):
        parts = {
            "chip": BUG | {"components": {"core": BUG | {"components": {"alu": BUG}}}},
            "app": BUG | {"runs-on": "chip"},
            "monitor": BUG | {"runs-on": "chip"},
            "nested": BUG | {"runs-on": "monitor"},
            "apart": BUG,
        }
        found = unfounded(asilkit.allocate(model(cause, parts, settings)))
        return {each for each in found if each.startswith("decomposed")}

    assert codes() == {code} - {None}
    between = str(cause.split(" AND "))
    assert not codes(f'[[evidence]]\nbetween = {between}\nshows = "independence"\nreference = "D"')


def test_the_environment_lowers_no_level_beyond_what_is_guaranteed(fault, route):
    document = asilkit.load(fault("environment-takes-level"))
    assert not asilkit.allocate(document, fix={"road.Ice": "QM"}).gaps
    road = document.model.system.implementations[0].components[1]
    road.assumed_asil = Asil.B
    assert not asilkit.allocate(document, fix={"road.Ice": "B"}).gaps
    assert asilkit.allocate(document, fix={"road.Ice": "C"}).status == "infeasible"
    road.implementations[0].failure_modes[0].asil = Asil.C
    assert gaps(asilkit.check(document)) == [GAPS["environment-takes-level"]]


def test_a_dependent_group_does_not_hide_the_environment(model, route):
    parts = {"ecu": BUG, "road": {"failure-modes": {"Ice": {"origin": "environment"}}}}
    document = model("ecu.Bug AND road.Ice", parts, '[[allocation.dependent]]\nmatch = "*"')
    assert GAPS["environment-takes-level"] in gaps(asilkit.allocate(document, fix={"ecu": "QM"}))


@pytest.mark.parametrize(
    ("second", "is_copy"),
    [
        ("{<<: *one, description: Spare}", True),
        ("{components: *parts}", True),
        ("{<<: *one, design: SecondSource}", False),
        ("{components: {mcu: {failure-modes: {Bug: systematic}}}}", False),
    ],
)
def test_any_alias_makes_a_copy_unless_a_design_is_stated(write, second, is_copy):
    text = f"""asilkit: 1
hazards: {{H: {{asil: D, cause: a.mcu.Bug AND b.mcu.Bug}}}}
components:
  a: &one
    components: &parts
      mcu: {{failure-modes: {{Bug: systematic}}}}
  b: {second}
"""
    allocation = asilkit.allocate(asilkit.load(write(text, "model.yaml")))
    assert gaps(allocation) == [GAPS["anchors"]] * is_copy


def test_a_short_copy_is_still_one_after_a_round_trip(fault, tmp_path):
    path = fault("anchors")
    for name in ("between.xmi", "back.yaml"):
        path = asilkit.save(asilkit.load(path), tmp_path / name).path
    assert GAPS["anchors"] in gaps(asilkit.allocate(asilkit.load(path)))


def test_a_stated_design_that_makes_a_copy_diverse_is_listed(cli, fault, tmp_path):
    path = fault("design-word")
    cli("allocate", path, "--write")
    *_, credit = cli("check", path, "--strict", "--credits", "--json").json["credits"]
    assert (credit["identity"], credit["line"]) == ("narrows-model/design: b, Other, Channel", 8)
    cli("report", path, "-o", tmp_path / "r.html")
    assert "b: Other, Channel (design)" in (tmp_path / "r.html").read_text()


def test_a_certain_event_lowers_no_level_in_its_cut_sets(cli, fault, route):
    path = fault("certain-event", "tree.xml")
    found = cli("allocate", path, "--asil", "D", "--write", "--json").json
    assert (found["allocation"], found["cost"]) == (
        {"DriverStageShort": "D", "FlagAssistOn": "QM"},
        50,
    )
    assert cli("check", path, "--asil", "D", "--strict").code == 0
    assert (
        "DriverStageShort alone causes"
        in cli("check", path, "--asil", "D", "--no-single-point", "D").out
    )


@pytest.mark.parametrize(
    ("cause", "data", "cost", "codes"),
    [
        ("a.Bug AND b.F", {"probability": "1", "nature": "systematic"}, 40, []),
        ("a.Bug OR b.F", {"probability": "1"}, 100, []),
        ("a.Bug AND NOT b.F", {"probability": "1"}, 50, []),
        ("a.Bug AND b.F", {"rate": "1 /h"}, 40, ["decomposed-with-certain-event"]),
        ("a.Bug AND b.F", {"probability": "0.51"}, 40, ["decomposed-with-certain-event"]),
        ("a.Bug AND b.F", {"probability": "0.5"}, 40, []),
    ],
    ids=["systematic", "alone", "negated", "by its rate", "likely", "even odds"],
)
def test_a_random_event_that_is_likelier_than_not_shares_a_level_only_with_a_gap(
    model, cause, data, cost, codes, route
):
    parts = {"a": BUG, "b": {"failure-modes": {"F": data}}}
    allocation = asilkit.allocate(model(cause, parts, 'mission-time = "1000 h"'))
    assert (allocation.cost, [each.code for each in allocation.gaps]) == (cost, codes)


def test_a_certain_event_is_no_partner_in_a_tree_with_negation(model, route):
    parts = {"a": BUG, "b": BUG, "c": BUG, "d": {"failure-modes": {"F": {"probability": "1"}}}}
    allocation = asilkit.allocate(model("a.Bug AND b.Bug AND d.F AND NOT c.Bug", parts))
    assert allocation.cost == 40
    assert [(each.first, each.second) for each in allocation.worksheet.pairs] == [("a", "b")]


def test_a_certain_event_is_shown_as_given(cli, fault):
    out = cli("allocate", fault("certain-event", "tree.xml"), "--asil", "D").out
    assert "FlagAssistOn (probability 1, so no level)" in out
    assert "In no cut set" not in out


@pytest.mark.parametrize("seed", range(15))
def test_levels_beside_certain_events_agree_with_brute_force(model, seed, route):
    rng, names = random.Random(seed), "abcd"
    sets = [rng.sample(names, rng.randint(1, 2)) for _ in range(3)]
    extra = (rng.sample(["One", "Two", "Moving"], rng.randint(0, 2)) for _ in sets)
    cause = " OR ".join(" AND ".join(own + more) for own, more in zip(sets, extra, strict=True))
    modes = dict.fromkeys(names, "1 FIT") | {each: {"probability": "1"} for each in ("One", "Two")}
    document = model(cause, {}, **{"failure-modes": modes, "conditions": {"Moving": "0.5"}})
    least = min(
        sum((0, 10, 20, 40, 50)[each] for each in levels)
        for levels in itertools.product(range(5), repeat=len(names))
        if all(sum(levels[names.index(each)] for each in own) >= 4 for own in sets)
    )
    assert asilkit.allocate(document).cost == least
    assert not asilkit.check(document).findings


def test_a_component_is_shown_with_the_level_of_its_part(cli, fault, tmp_path):
    path = fault("per-component-whole")
    assert "QM(D), with a part at D" in cli("allocate", path).out
    assert cli("allocate", path, "--json").json["higher_parts"] == {"ecu": "D"}
    for name, words in (("r.html", "with a part at D"), ("r.reqif", "holds a part at ASIL D")):
        cli("report", path, "-o", tmp_path / name)
        assert words in (tmp_path / name).read_text()


COVERED_AND_MONITOR = {
    "a": {"failure-modes": {"F": {"rate": "1000 FIT", "coverage": "99.5%"}}},
    "w": {"failure-modes": {"Dead": "2000 FIT"}},
    "x": {"failure-modes": {"F": "1 FIT"}},
}


@pytest.mark.parametrize(
    ("cause", "is_hidden"),
    [
        ("a.F OR a.F AND w.Dead", True),
        ("a.F OR (a.F OR x.F) AND w.Dead", False),
        ("Moving AND (a.F OR a.F AND w.Dead)", True),
        ("a.F OR a.F AND (Moving OR w.Dead)", True),
        ("a.F OR ATLEAST(2, a.F, w.Dead, Moving)", False),
        ("a.F AND (Moving OR w.Dead)", False),
        ("(a.F OR w.Dead) AND (a.F OR x.F)", False),
        ("a.F OR a.F AND w.Dead AND x.F", False),
        ("x.F OR x.F AND w.Dead OR a.F", False),
    ],
)
def test_the_partner_of_a_covered_single_point_is_not_lost(model, cause, is_hidden, route):
    document = model(cause, COVERED_AND_MONITOR, conditions={"Moving": "0.5"})
    absorbed = [each for each in gaps(asilkit.metrics(document)) if "absorbed" in each[0]]
    assert absorbed == [("dual-point-absorbed", "w.Dead")] * is_hidden


@pytest.mark.parametrize(("provider", "is_hidden"), [("w", True), ("x", False)])
def test_a_partner_in_another_pair_matters_only_as_the_mechanism(model, provider, is_hidden):
    mechanisms = {"M": {"by": provider, "covers": {"a.F": "99.5%"}}}
    cause = "a.F OR w.Dead AND (a.F OR x.F)"
    result = asilkit.metrics(model(cause, COVERED_AND_MONITOR, mechanisms=mechanisms))
    assert (("dual-point-absorbed", "w.Dead") in gaps(result)) == is_hidden


@pytest.mark.parametrize(
    ("logic", "cause", "is_deaf"),
    [
        ("Bug", "Omission-app.out", True),
        ("Bug", "app.Bug", True),
        ("Bug OR FromAllocation(Halt)", "Omission-app.out", False),
        ("Bug", "Omission-app.out OR cpu.Halt", False),
        ("Bug", "Omission-app.out OR Omission-app.out AND cpu.Halt", True),
    ],
)
def test_a_guest_that_forgets_its_host_is_a_gap(model, logic, cause, is_deaf):
    components = {
        "app": {**BUG, "runs-on": "cpu", "outputs": {"Omission-out": logic}},
        "cpu": {"failure-modes": {"Halt": "500 FIT"}},
    }
    hazards = {"H": {"asil": "D", "cause": cause}, "Dark": {"asil": "QM", "cause": "cpu.Halt"}}
    result = asilkit.allocate(model(cause, components, hazards=hazards))
    assert (("host-not-followed", "app") in gaps(result)) == is_deaf
    assert ("host-not-followed" in unfounded(result)) == is_deaf


CPU = {"failure-modes": {"Halt": "500 FIT"}}
DEAF_APP = {**BUG, "outputs": {"Omission-out": "Bug"}}
HOSTED = {
    "on an empty virtual machine": {
        "app": {**DEAF_APP, "runs-on": "vm"},
        "vm": {"runs-on": "cpu"},
        "cpu": CPU,
    },
    "that uses the host at another output": {
        "app": {
            **BUG,
            "runs-on": "cpu",
            "outputs": {"Omission-out": "Bug", "Omission-log": "FromAllocation(Halt)"},
        },
        "cpu": CPU,
    },
    "that only passes a failure on": {
        "app": {"runs-on": "cpu", "outputs": {"Omission-out": "Omission-in"}},
        "source": DEAF_APP,
        "cpu": CPU,
    },
    "on a core of a chip that can fail": {
        "app": {
            **BUG,
            "runs-on": "cpu.core",
            "outputs": {"Omission-out": "Bug OR FromAllocation(Stuck)"},
        },
        "cpu": {**CPU, "components": {"core": {"failure-modes": {"Stuck": "1 FIT"}}}},
    },
}


@pytest.mark.parametrize("case", HOSTED)
def test_hardware_that_stays_at_qm_under_a_guest_at_d_is_a_gap(model, case):
    hazards = {
        "H": {"asil": "D", "cause": "Omission-app.out"},
        "Dark": {"asil": "QM", "cause": "cpu.Halt"},
    }
    wires = ["source.out -> app.in"] if "source" in HOSTED[case] else []
    result = asilkit.allocate(model("", HOSTED[case], hazards=hazards, connections=wires))
    assert ("host-not-followed", "app") in gaps(result)


@pytest.mark.parametrize("cause", ["a.F OR a.F AND x.F", "a.F OR w.Dead OR a.F AND w.Dead"])
def test_a_hidden_partner_matters_beside_the_provider_and_as_a_covered_single_point(model, cause):
    covered = {"rate": "4000 FIT", "coverage": "99.9%"}
    components = {
        "a": {"failure-modes": {"F": covered}},
        "w": {"failure-modes": {"Dead": covered}},
        "x": {"failure-modes": {"F": "400 FIT"}},
    }
    mechanisms = {"M": {"by": "w", "covers": {"a.F": "99.9%"}}}
    found = gaps(asilkit.metrics(model(cause, components, mechanisms=mechanisms)))
    assert ("dual-point-absorbed", "x.F" if "x.F" in cause else "w.Dead") in found


def pair_metrics(model, dead, **keys):
    components = {
        "a": {"failure-modes": {"F": {"rate": "2000 FIT", "latent-coverage": "100%"}}},
        "w": {"failure-modes": {"Dead": {"rate": "2000 FIT", **dead}}},
    }
    document = model("a.F AND w.Dead", components, **{"mission-time": "10000 h"}, **keys)
    return asilkit.metrics(document).goals[0]


@pytest.mark.parametrize(("hours", "stay", "lfm"), [(4000, 4000, 1), (20000, 5000, 0.5)])
def test_a_latent_fault_stays_until_its_self_test_finds_it(model, hours, stay, lfm):
    test = {"covers-latent": {"w.Dead": "100%"}, "detection-time": f"{hours} h"}
    goal = pair_metrics(model, {}, mechanisms={"SelfTest": test})
    assert (goal.pmhf_fit, goal.lfm) == pytest.approx((2000e-9 * stay * 2000, lfm))


def test_a_short_time_to_repair_does_not_shorten_the_wait_for_an_inspection(model):
    dead = {"latent-coverage": "100%", "inspection-interval": "9000 h", "time-to-repair": "1 h"}
    assert pair_metrics(model, dead).pmhf_fit == pytest.approx(2000e-9 * 4500 * 2000)


def test_a_switch_that_is_off_is_listed(model):
    hazards = {
        "H": {"asil": "D", "cause": "a.Bug OR b.Bug AND Towing"},
        "Low": {"asil": "A", "cause": "a.Bug OR b.Bug"},
    }
    document = model("", {"a": BUG, "b": BUG}, hazards=hazards, gates={"Towing": "FALSE"})
    credits = asilkit.allocate(document).credits
    assert [each.subjects for each in credits if each.topic == "constant"] == [("Towing",)]


@pytest.mark.parametrize(("order", "is_worse"), [(2, True), (3, True), (5, False)])
def test_a_lower_latent_order_is_worse(model, order, is_worse):
    before, after = (
        model("a.F OR w.Dead OR x.F", COVERED_AND_MONITOR, f"[hardware]\nlatent-order = {each}")
        for each in (4, order)
    )
    assert any(each.worse for each in asilkit.diff(before, after).changes) == is_worse
