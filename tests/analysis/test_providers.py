"""A mechanism is no better than the hosts and the supplies of its provider."""

import pytest

import asilkit
from asilkit import Asil
from asilkit.analysis.synthesis.propagation import Propagation
from tests.support.lockstep import codes, model


def supplied(**of_mechanism):
    """The checker runs on a virtual machine and has a supply, which only a QM hazard names."""
    data = model(**of_mechanism)
    data["hazards"]["Lamp"] = {"asil": "QM", "cause": "Omission-checker.ok OR cpu.Halt OR vm.Bug"}
    data["components"] |= {
        "checker": {"runs-on": "vm", "outputs": {"Omission-ok": "Omission-vdd"}},
        "vm": {"runs-on": "cpu", "failure-modes": {"Bug": "systematic"}},
        "cpu": {"failure-modes": {"Halt": "5 FIT"}},
        "psu": {"failure-modes": {"Off": "5 FIT"}, "outputs": {"Omission-vdd": "Off"}},
    }
    data["connections"] = ["psu.vdd -> checker.vdd"]
    return data


@pytest.mark.parametrize(("keys", "level"), [({}, Asil.D), ({"covers": None}, Asil.B)])
def test_hosts_and_supplies_need_the_level_of_the_provider(keys, level, tmp_path):
    document = asilkit.from_dict(supplied(**keys))
    asilkit.save(document, tmp_path / "new.eaxml")
    for each in (document, asilkit.load(tmp_path / "new.eaxml")):
        levels = asilkit.allocate(each).levels
        assert {levels[name] for name in ("vm.Bug", "cpu.Halt", "psu.Off")} == {level}


def test_a_supply_in_the_cut_sets_of_the_goal_may_still_share_its_level():
    data = supplied()
    data["components"]["spare"] = {"failure-modes": {"Off": "5 FIT"}}
    data["hazards"]["SelfSteer"]["cause"] += " OR psu.Off AND spare.Off"
    assert asilkit.allocate(asilkit.from_dict(data)).levels["psu.Off"] is Asil.B


@pytest.mark.parametrize("fault", ["cpu.Halt", "psu.Off"])
def test_covering_a_fault_that_fails_the_provider_is_a_credit_with_no_reason(fault):
    data = supplied(covers={fault: "99%"})
    data["hazards"]["SelfSteer"]["cause"] += f" OR {fault}"
    result = asilkit.allocate(asilkit.from_dict(data))
    (credit,) = (each for each in result.credits if each.topic == "mechanism-dependent")
    assert (credit.kind, credit.reason, credit.doubt.detail) == ("covered", None, fault)
    assert "mechanism-dependent" in codes(result.gaps)


def test_a_fault_that_needs_the_provider_to_fail_too_is_only_detected_by_it():
    data = supplied(covers={"psu.Off": "99%"})
    data["components"]["checker"]["failure-modes"] = {"Miss": "1 FIT"}
    data["hazards"]["SelfSteer"]["cause"] += " OR psu.Off AND checker.Miss"
    assert "mechanism-dependent" not in codes(asilkit.allocate(asilkit.from_dict(data)).gaps)


def gaps(data, code, config=None):
    """The details of the open notices of one code."""
    result = asilkit.allocate(asilkit.from_dict(data, config=config))
    return [each.detail for gap in result.gaps if gap.code == code for each in gap.subjects]


def test_a_provider_that_covers_its_own_fault_needs_a_reason(write):
    data, code = model(by="mcu"), "mechanism-covers-itself"
    assert gaps(data, code) == ["mcu.Wrong"]
    config = write(f"[[accept]]\ncode = '{code}'\nreason = 'Two cores'", "asilkit.toml")
    credits = asilkit.allocate(asilkit.from_dict(data, config=config)).credits
    listed = {each.subjects: each.reason for each in credits if each.topic == code}
    assert listed == {("Lockstep", "mcu.Wrong"): "Two cores"}


def test_a_self_test_for_latent_faults_is_only_listed():
    result = asilkit.allocate(asilkit.from_dict(model(by="mcu", covers=None)))
    assert not result.gaps
    assert "narrows-model/self-test: Lockstep, mcu.Wrong" in {c.identity for c in result.credits}


def test_a_provider_may_have_a_failure_mode_of_its_own_for_the_checker():
    data = model(by="mcu")
    data["components"]["mcu"]["failure-modes"]["Miss"] = "1 FIT"
    data["hazards"]["SelfSteer"]["cause"] += " AND mcu.Miss"
    assert gaps(data, "mechanism-covers-itself") == []


def test_a_fault_of_the_whole_may_defeat_a_provider_within_it():
    data = model(by="mcu.checker")
    data["components"]["mcu"]["components"] = {"checker": data["components"].pop("checker")}
    data["components"]["mcu"]["failure-modes"]["Hot"] = "1 FIT"
    assert gaps(data, "mechanism-dependent") == ["mcu.Wrong"]
    assert asilkit.allocate(asilkit.from_dict(data)).levels["mcu.Hot"] is Asil.D


def with_relay():
    """The checker opens a relay through a driver. Only a QM hazard names the two."""
    data = model()
    data["hazards"]["Lamp"] = {"asil": "QM", "cause": "relay.Welded OR driver.Short"}
    data["components"] |= {
        "checker": {"ports": {"off": "out"}},
        "driver": {"ports": {"coil": "out"}, "failure-modes": {"Short": {"rate": "1 FIT"}}},
        "relay": {"failure-modes": {"Welded": {"rate": "1 FIT"}}},
    }
    data["connections"] = ["checker.off -> driver.off", "driver.coil -> relay.coil"]
    return data


@pytest.mark.parametrize(
    ("driver", "cause", "weak"),
    [
        ({}, "", ["driver", "relay"]),
        ({"assumed-asil": "C"}, "", ["driver", "relay"]),
        ({"assumed-asil": "D"}, "", ["relay"]),
        ({"ignores": {"off": "Only shows it"}}, "", []),
        ({}, " OR relay.Welded AND checker.Fault", ["driver"]),
    ],
)
def test_what_a_provider_acts_on_needs_its_level_or_a_reason(driver, cause, weak):
    data = with_relay()
    data["components"]["driver"] |= driver
    data["components"]["checker"]["failure-modes"] = {"Fault": "systematic"}
    data["hazards"]["SelfSteer"]["cause"] += cause
    assert gaps(data, "mechanism-receiver-lower") == weak


def test_the_propagation_graph_is_built_once(monkeypatch):
    built, build = [], Propagation.__init__
    monkeypatch.setattr(Propagation, "__init__", lambda *own: built.append(build(*own)))
    asilkit.allocate(asilkit.from_dict(supplied()))
    assert len(built) == 1
