"""Models in which release 1.0 lost a cause. The right answers follow from the formats' documents."""

import shutil
from pathlib import Path

import pytest
from lxml import etree

import asilkit
from tests.support.east_adl import as_papyrus, cut_sets
from tests.support.hiphops import one_component

FAULTS = Path(__file__).parent / "faults"
EAST_ADL = {
    "process-fault": ({"wrongSpec": "D", "a": "B", "b": "B"}, []),
    "no-logic": ({"sensor.dead": "D", "filter.bug": "D"}, ["no-failure-logic"]),
    "no-logic-no-faults": (
        {"sensor.dead": "D", "filter.fault": "D"},
        ["no-failure-logic", "failure-mode-added"],
    ),
    "event-without-goal": ({"dead": "A"}, ["event-without-goal"]),
    "goal-on-fault": ({"dead": "D", "drift": "D"}, []),
    "derived-requirement": ({"dead": "D", "drift": "D"}, []),
    "constraint-on-input": ({"sensor.dead": "D", "motor.dead": "A"}, []),
    "level-unset": ({"dead": "D"}, []),
    "summary-disagrees": ({"sensor.dead": "D"}, ["summary-disagrees"]),
    "fault-value": ({"chip": "D"}, []),
    "kind-other": ({"a": "B", "b": "B"}, ["unknown-notation"]),
    "several-classes": ({"x.y.dead": "C", "y.y.dead": "A"}, []),
}
HIPHOPS = {
    "misspelt-hazard": ({}, ["misspelt-class", "unconnected-output", "hazard-without-cut-set"]),
    "unhandled-class": ({"supply.f": "D"}, ["unhandled-deviation"]),
    "event-named-false": ({"A.FALSE": "D"}, []),
    "event-named-por": ({"A.POR": "D"}, []),
    "common-cause": ({"CommonCauses.brownout": "D", "A.dead": "B"}, []),
    "export-to-host": ({"Sw.Task.endlessLoop": "D"}, []),
    "export-named-as-deviation": ({"Hw.Ecu.dead": "D", "Sw.Task.bug": "D"}, ["top-events-assumed"]),
    "normal-event": ({"A.dead": "D"}, []),
    "results-pccf": ({"A.dead": "D", "A.brownout": "D"}, []),
    "results-transfer": ({"A.a": "D", "A.b": "D", "A.c": "QM"}, []),
    "results-unlinked-pccf": ({"A.dead": "QM"}, ["taken-never-to-occur", "hazard-without-cut-set"]),
    "stale-allocation": ({"A.dead": "D"}, ["stored-answer-ignored"]),
    "risk-time": ({"Unit.Chip.dead": "D"}, []),
}


def outcome(path, wanted, **options):
    allocation = asilkit.allocate(asilkit.load(path, **options))
    return {name: str(allocation.levels[name]) for name in wanted}, [
        each.code for each in allocation.warnings
    ]


@pytest.fixture
def fault(write):
    """A copy of one of the files, with some texts replaced."""

    def copy(name, *replacements):
        (source,) = FAULTS.glob(f"*/{name}.*")
        text = source.read_text()
        for old, new in replacements:
            assert old in text
            text = text.replace(old, new)
        return write(text, source.name)

    return copy


def test_every_faulty_sample_file_has_an_expected_result():
    assert {each.stem for each in (FAULTS / "east-adl").iterdir()} == set(EAST_ADL)
    assert {each.stem for each in (FAULTS / "hiphops").iterdir()} == set(HIPHOPS)


@pytest.mark.parametrize("name", EAST_ADL)
@pytest.mark.parametrize("dialect", ["eaxml", "papyrus"])
def test_east_adl_loses_no_cause(fault, write, name, dialect):
    (levels, codes), path = EAST_ADL[name], fault(name)
    if dialect == "papyrus":
        path = write(as_papyrus(path), "model.uml")
        if name == "level-unset":  # There an absent level is ASIL A, which is too low.
            codes = ["level-assumed", "level-below-classification", "level-below-classification"]
    assert outcome(path, levels, supply_faults="no-faults" in name) == (levels, codes)


@pytest.mark.parametrize("name", HIPHOPS)
def test_hiphops_loses_no_cause(fault, name):
    options = {"asil": "D"} if name == "export-named-as-deviation" else {}
    assert outcome(fault(name), HIPHOPS[name][0], **options) == HIPHOPS[name]


@pytest.mark.parametrize("name", [*EAST_ADL, *HIPHOPS])
@pytest.mark.parametrize(
    "to", ["xmi", "eaxml", "papyrus", "hiphops", "hiphops-results", "open-psa", "yaml"]
)
def test_a_conversion_neither_loses_nor_adds_a_cause(fault, tmp_path, name, to):
    document = asilkit.load(fault(name), asil="D", supply_faults="no-faults" in name)
    if to == document.format:
        return
    if name == "export-to-host" and to in ("eaxml", "papyrus"):
        with pytest.raises(asilkit.OutputError, match="comes from what runs on it"):
            asilkit.save(document, tmp_path / "out", to=to)
        return
    converted = asilkit.load(asilkit.save(document, tmp_path / "out", to=to).path, asil="D")
    before, after = (asilkit.allocate(each).levels for each in (document, converted))
    assert after == before


def test_a_misspelt_class_gets_its_correction(fault):
    first, *_ = asilkit.analyse(asilkit.load(fault("misspelt-hazard"))).blocking
    assert "o-left.out (did you mean 'O-left.out'?)" in first.message


def test_a_components_time_at_risk_is_that_of_the_nearest_one_around_it(fault):
    (hazard,) = asilkit.analyse(asilkit.load(fault("risk-time"))).hazards
    assert hazard.probability == pytest.approx(0.09516, rel=1e-4)


def test_a_common_cause_that_cannot_be_found_is_blocking(fault):
    path = fault("common-cause", ("<ActualCCF>brownout<", "<ActualCCF>blackout<"))
    assert outcome(path, {}) == ({}, ["common-cause-unresolved", "unconnected-output"])


def test_a_transfer_that_leads_in_a_circle_is_refused(fault):
    with pytest.raises(asilkit.InputError, match="leads back to itself"):
        asilkit.load(fault("results-transfer", ('<Transfer ID="51"', '<Transfer ID="90"')))


def test_each_fault_failure_has_one_literal_of_a_plain_enumeration(fault, cli):
    path = fault("several-classes")
    assert cli("allocate", path, "--write").code == cli("check", path, "--strict").code == 0
    values = etree.parse(path).getroot()[0][-1].findall(".//{*}VALUE-REFS")
    assert [len(each) for each in values] == [1] * 4 * 2


def test_a_refinement_that_leads_to_no_failure_is_blocking(fault):
    path = fault("goal-on-fault", (">/P/D/wrong<", ">/P/R/drive<"))
    assert outcome(path, {}) == ({}, ["refinement-not-followed", "unconnected-output"])


def test_a_narrow_process_fault_does_not_come_back_wider(fault, tmp_path):
    document = asilkit.load(fault("goal-on-fault"))
    dead, _ = document.model.system.implementations[0].failure_modes
    dead.kind = type(dead.kind).PROCESS
    output = asilkit.save(document, tmp_path / "out.uml")
    assert any("becomes an internal fault" in each.message for each in output.warnings)
    assert cut_sets(asilkit.load(output.path)) == cut_sets(document)


def test_the_real_brake_system_passes_its_check(real_brake_system, tmp_path, cli):
    path = shutil.copy(real_brake_system, tmp_path)
    assert cli("allocate", path, "--write", "--json").json["cost"] == 830
    assert cli("check", path).code == 0


def test_tiribas_dangling_deviations_are_accepted_in_three_lines(samples, write):
    config = write(
        '[[accept]]\ncode = "dangling-deviation"\nreason = "Constants do not fail"', "a.toml"
    )
    path = samples / "hiphops/tiriba/ALL/TiribaFlightControl.xml"
    analysis = asilkit.analyse(asilkit.load(path, config=config))
    assert (
        sum(len(each.subjects) for each in analysis.accepted) == len(analysis.trees.dangling) > 20
    )
    assert "dangling-deviation" not in {each.code for each in analysis.warnings}


@pytest.mark.parametrize("rule", ["dependent-by", "interfering-by"])
@pytest.mark.parametrize(
    ("hosts", "highest"),
    [
        (("soc.core", "soc"), "D"),
        (("vm1", "vm2"), "D"),
        (("vm1", "cpu"), "D"),
        (("vm1", "soc"), "B"),
    ],
)
def test_hardware_is_shared_through_other_hosts_too(write, rule, hosts, highest):
    functions = zip("fg", hosts, strict=True)
    model = {
        "hazards": {"H": {"asil": "D", "cause": "f.Bug AND g.Bug"}},
        "components": {
            **{name: {"runs-on": host, "failure-modes": {"Bug": None}} for name, host in functions},
            "vm1": {"runs-on": "cpu"},
            "vm2": {"runs-on": "cpu"},
            "cpu": {"kind": "hardware"},
            "soc": {"kind": "hardware", "components": {"core": {"kind": "hardware"}}},
        },
    }
    config = write(f'allocation.{rule} = ["same-hardware"]', "my.toml")
    levels = asilkit.allocate(asilkit.from_dict(model, config=config)).levels
    assert str(max(levels.values())) == highest


def test_a_rate_that_the_metrics_leave_out_as_systematic_is_a_gap():
    modes = {"Short": "500 FIT", "Crack": {"rate": "500 FIT", "nature": "systematic"}}
    model = {
        "hazards": {"H": {"asil": "D", "cause": "a.Short OR a.Crack"}},
        "components": {"a": {"failure-modes": modes}},
    }
    notices = asilkit.metrics(asilkit.from_dict(model)).warnings
    (gap,) = (each for each in notices if each.code == "not-counted-as-hardware")
    assert gap.message.endswith("a.Crack")


def test_a_reason_says_why_the_levels_of_a_group_do_not_add_up(load):
    document = load(
        one_component("a AND b", ["a", "b"]), 'allocation.interfering-by = ["same-component"]'
    )
    (reason,) = asilkit.allocate(document).why("C.a")
    assert str(reason) == "H needs D from C.a (D) + C.b (D), where dependent members count once"
