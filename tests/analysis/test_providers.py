"""A mechanism is no better than the hosts and the supplies of its provider."""

import pytest

import asilkit
from asilkit import Asil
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
