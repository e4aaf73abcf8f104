"""Goals, mechanisms and assumed levels. The expected levels are those of ISO 26262-3 and -4."""

import json

import pytest

import asilkit
from asilkit import Asil
from tests.conftest import EXAMPLES
from tests.support.lockstep import codes, model


def checked(data, **options):
    document = asilkit.from_dict(data)
    asilkit.allocate(document)
    return asilkit.check(document, **options)


def figures(data):
    (goal,) = asilkit.metrics(asilkit.from_dict(data)).goals
    return goal.residual_fit, goal.latent_fit


def test_a_provider_gets_a_failure_mode_that_holds_the_level_of_the_goal(cli, write):
    path = write(json.dumps({"asilkit": 1} | model()), "model.yaml")
    answer = json.loads(cli("allocate", path, "--write", "--json").out)
    assert (answer["allocation"], answer["cost"]) == ({"checker.Fault": "D", "mcu.Wrong": "D"}, 100)
    outcome = cli("check", path, "--strict", "--hardware-metrics", "--json")
    (mechanism,) = json.loads(outcome.out)["mechanisms"]
    assert (
        mechanism.items()
        >= {"name": "Lockstep", "by": "checker", "asil": "D", "in_time": True}.items()
    )
    assert json.loads(outcome.out)["ok"]
    assert figures(model()) == pytest.approx((0.6, 5.94))


def test_the_example_of_the_manual_gives_its_levels(write):
    page = (EXAMPLES.parent / "docs/tasks/safety-concept.md").read_text(encoding="utf-8")
    document = asilkit.load(write(page.split("```")[1].removeprefix("yaml"), "model.yaml"))
    assert asilkit.allocate(document).levels == {"checker.Fault": Asil.D, "mcu.Wrong": Asil.D}


def test_a_provider_below_its_level_or_with_none_fails():
    document = asilkit.from_dict(model())
    fault = asilkit.allocate(document).analysis.architecture.failure_modes["checker.Fault"]
    for fault.asil in (Asil.C, None):
        assert "checker is at least D" in asilkit.check(document).findings[0].message


@pytest.mark.parametrize(
    ("detection", "reaction", "in_time", "residual"),
    [
        ("15 ms", "5 ms", True, 0.6),
        ("16 ms", "5 ms", False, 60),
        ("21 ms", None, False, 60),
        ("1 ms", None, None, 0.6),
    ],
)
def test_detection_and_reaction_must_fit_in_the_interval(detection, reaction, in_time, residual):
    data = model(detection_time=detection, reaction_time=reaction)
    result = checked(data)
    assert result.mechanisms[0].in_time is in_time
    assert [each.rule for each in result.findings] == ["mechanism-time"] * (in_time is False)
    assert ("mechanism-time-missing" in codes(result.gaps)) == (in_time is None)
    assert figures(data)[0] == pytest.approx(residual)


def test_a_late_mechanism_still_earns_its_coverage_for_a_goal_with_more_time():
    data = model(detection_time="16 ms")
    data["goals"]["SG-2"] = {"asil": "B", "ftti": "1 s"}
    data["hazards"]["Jerk"] = {"id": "SG-2", "cause": "mcu.Wrong"}
    goals = asilkit.metrics(asilkit.from_dict(data)).goals
    assert [each.residual_fit for each in goals] == pytest.approx([60, 0.6])


@pytest.mark.parametrize(("goal", "level"), [("D", "B"), ("C", "A"), ("B", "A"), ("A", "QM")])
def test_a_mechanism_against_latent_faults_needs_less_and_no_times(goal, level):
    data = model(covers=None, detection_time="1 h")
    data["goals"]["SG-1"] = {"asil": goal, "ftti": "20 ms"}
    result = checked(data, strict=True)
    assert (result.ok, str(result.levels["checker.Fault"])) == (True, level)


def test_the_allocation_decides_where_the_provider_fails_together_with_the_fault():
    data = model()
    data["components"]["checker"]["failure-modes"] = {"Miss": "1 FIT"}
    data["hazards"]["SelfSteer"]["cause"] = "mcu.Wrong AND checker.Miss"
    result = checked(data)
    assert (result.cost, result.mechanisms[0].asil) == (40, Asil.B)
    data["hazards"]["Alone"] = {"asil": "C", "cause": "mcu.Wrong"}
    assert checked(data).levels["checker.Miss"] is Asil.C


def test_free_text_means_the_mechanism_of_that_name():
    data = model(covers=None, covers_latent=None, detection_time="16 ms")
    mode = data["components"]["mcu"]["failure-modes"]["Wrong"]
    mode |= {"coverage": "99%", "mechanism": "Lockstep"}
    result = checked(data)
    assert (result.ok, result.levels["checker.Fault"], figures(data)[0]) == (False, Asil.D, 60)
    mode["mechanism"] = "Lock step"
    assert codes(checked(data).gaps) == {"mechanism-time-missing", "similar-names"}
    del data["goals"]["SG-1"]["ftti"]
    assert codes(checked(data).gaps) == {"similar-names"}


def test_the_lower_of_two_statements_counts_and_two_mechanisms_do_not_add_up():
    data = model()
    data["mechanisms"]["Second"] = data["mechanisms"]["Lockstep"] | {"covers": {"mcu.Wrong": "90%"}}
    assert figures(data)[0] == pytest.approx(0.6)
    data["components"]["mcu"]["failure-modes"]["Wrong"]["coverage"] = "60%"
    assert figures(data)[0] == pytest.approx(24)


def test_a_mechanism_earns_nothing_while_its_provider_is_not_in_use():
    data = model(by="unit.checker")
    data["components"]["unit"] = {
        "alternatives": {"Plain": {}, "Safe": {"components": {"checker": {}}}}
    }
    assert figures(data)[0] == 60
    data["components"]["unit"]["current"] = "Safe"
    assert figures(data)[0] == pytest.approx(0.6)


def test_a_mechanism_that_nobody_provides_is_a_gap():
    assert codes(checked(model(by=None)).gaps) == {"mechanism-without-provider"}


def test_a_goal_above_qm_with_no_hazard_blocks():
    data = model()
    data["goals"] |= {"SG-2": {"asil": "QM"}}
    assert checked(data, strict=True)
    data["goals"] |= {"SG-3": {"asil": "A"}}
    assert [str(each) for each in checked(data).blocking[0].subjects] == ["SG-3"]
    assert [each.identifier for each in asilkit.report(asilkit.from_dict(data)).goals] == [
        "SG-1",
        "SG-2",
        "SG-3",
    ]


@pytest.mark.parametrize(
    "path", [("hazards", "SelfSteer"), ("goals", "SG-1"), ("goals", "SG-1", "events", "Motorway")]
)
def test_a_stated_level_never_lowers_what_the_classes_give(path):
    owner = data = model()
    for key in path:
        owner = owner[key]
    owner["asil"] = "B"
    result = checked(data)
    assert result.levels["mcu.Wrong"] is Asil.D
    assert codes(result.blocking) == {"level-below-classification"}


@pytest.mark.parametrize("per", ["failure-mode", "component"])
@pytest.mark.parametrize("on_component", [True, False])
def test_an_assumed_level_is_fixed_free_and_a_credit(per, on_component):
    esc = {"failure-modes": {"Speed": {"origin": "environment"}, "Other": {}}}
    (esc if on_component else esc["failure-modes"]["Speed"])["assumed-asil"] = "A"
    document = asilkit.from_dict(
        {
            "hazards": {"H": {"asil": "D", "cause": "esc.Speed AND own.Limit"}},
            "components": {"esc": esc, "own": {"failure-modes": {"Limit": {}}}},
        }
    )
    result = asilkit.allocate(document, per=per)
    assert (result.levels["esc.Speed"], result.levels["own.Limit"], result.cost) == (
        Asil.A,
        Asil.C,
        40,
    )
    assert "decomposed-with-environment" not in codes(result.notices)
    assert ("assumed-asil", ("esc.Speed",)) in {
        (each.topic, each.subjects) for each in result.credits
    }
    assert asilkit.allocate(document, fix={"own": "B"}).status == "infeasible"


def test_the_hardware_alone_has_a_probability_and_importance():
    parts = {
        "mcu": {
            "failure-modes": {"Wrong": {"probability": "0.1"}, "Bug": "systematic", "Old": None}
        }
    }
    hazards = {"H": {"cause": "mcu.Wrong OR mcu.Bug"}, "K": {"cause": "mcu.Wrong OR mcu.Old"}}
    first, second = asilkit.analyse(
        asilkit.from_dict({"hazards": hazards, "components": parts})
    ).hazards
    assert (first.probability, first.hardware_probability) == (None, pytest.approx(0.1))
    assert {name: each.criticality for name, each in first.hardware_importance().items()} == {
        "mcu.Wrong": pytest.approx(1)
    }
    assert second.hardware_probability is None


def test_the_steer_by_wire_example_passes_a_strict_check(cli, example):
    outcome = cli("check", "--strict", "--json", example("steer-by-wire", "steer-by-wire.yaml"))
    answer = json.loads(outcome.out)
    assert answer["ok"]
    assert {each["in_time"] for each in answer["mechanisms"]} == {True}
    assert answer["assumed_levels"] == {"esc.WrongSpeed": "B"}
