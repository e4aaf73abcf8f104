import shutil

import pytest

import asilkit

HEMB, BBW = "eatop/HEMB_Model.eaxml", "eatxt/FMU_BBW_4Wheel_2.2EM.eaxml"
RIGHT_BRAKE = "pRHR_BrakeActuatorFunc.pBrakeRequest"


@pytest.fixture
def overlay(samples, write, tmp_path):
    def write_overlay(file, root, output, statements=""):
        shutil.copyfile(samples / "east-adl" / file, tmp_path / "real.eaxml")
        head = f"asilkit: 1\narchitecture: {{file: real.eaxml, root: {root}}}\n"
        hazard = f"hazards: {{H: {{asil: D, cause: ANY({output})}}}}\n"
        return write(head + hazard + statements, "real.yaml")

    return write_overlay


def by_kind(path):
    """For functions and for hardware: the level of each part, as people write it."""
    allocation = asilkit.allocate(asilkit.load(path))
    found = {"SOFTWARE": {}, "HARDWARE": {}, "UNSPECIFIED": {}}
    for name, mode in allocation.analysis.architecture.failure_modes.items():
        owner = allocation.analysis.architecture.owners[mode]
        found[owner.component.kind.name][owner.name] = allocation.notation(name)
    return found["SOFTWARE"], found["HARDWARE"]


def at(level, levels):
    return {name for name, each in levels.items() if each == level}


def test_the_parking_brakes_right_actuator_depends_on_all_but_four_functions(overlay):
    functions, hardware = by_kind(overlay(HEMB, "EPB_FDA", RIGHT_BRAKE))
    assert (len(at("D", functions)), len(at("D", hardware))) == (25, 32)
    assert at("QM", functions) == {
        *("pLHR_BrakeActuatorFunc", "pThrottleActuatorFunc"),
        *("pBuzzerInterfaceFunc", "pLedInterfaceFunc"),
    }


def test_the_parking_brakes_missing_connector_is_a_gap(overlay, cli):
    left = "pLHR_BrakeActuatorFunc.pBrakeRequest"
    result = cli("allocate", overlay(HEMB, "EPB_FDA", left), "--json")
    (gap,) = (each for each in result.json["notices"] if each["code"] == "input-not-fed")
    assert gap["kind"] == "gap"
    assert left in gap["subjects"]
    assert [name for name, each in result.json["allocation"].items() if each != "QM"] == [
        "pLHR_BrakeActuatorFunc.Fault"
    ]
    assert len(result.err.splitlines()) <= 12


def test_two_statements_relieve_the_parking_brakes_sensors(overlay):
    statements = "components: {pVCSFunction: {redundant: [[pBrakeCommand1, pBrakeCommand2]], ignores: {pYawRate: Is only logged}}}"
    path = overlay(HEMB, "EPB_FDA", RIGHT_BRAKE, statements)
    functions, _ = by_kind(path)
    assert at("B(D)", functions) == {"pBrakePedalSensor1", "pBrakePedalSensor2"}
    assert functions["pNYL_SensorFunc"] == "QM"
    assert "decomposed-between-copies" in {
        e.code for e in asilkit.allocate(asilkit.load(path)).gaps
    }


def test_one_wheels_brake_by_wire_depends_on_sixteen_functions(overlay, cli):
    path = overlay(BBW, "BBW_FDA_T", "pHW_Brake_FL.BrakeTorqueOut")
    functions, _ = by_kind(path)
    wheels = ("FL", "FR", "RL", "RR")
    assert len(functions) == 25
    assert at("D", functions) == {
        *("pHW_Brake_FL", "pLDM_Brake_FL", "pABS_FL", "pGlobalBrakeController"),
        *("pVehicleSpeedEstimator", "pBrakeTorqueMap", "pBrakePedalLDM", "pBrakePedalSensor"),
        *(f"{part}_{wheel}" for part in ("pLDM_Sensor", "pHW_Encoder") for wheel in wheels),
    }
    assert len(cli("allocate", path).err.splitlines()) <= 12


def test_annotations_add_no_schema_error(overlay, samples, cli, tmp_path):
    from lxml import etree

    schema = etree.XMLSchema(etree.parse(samples / "east-adl/eatop/eastadl_2-1-12.xsd"))

    def errors():
        schema.validate(etree.parse(tmp_path / "real.eaxml"))
        return [each.message for each in schema.error_log]

    path = overlay(HEMB, "EPB_FDA", RIGHT_BRAKE)
    before = errors()
    cli("allocate", path, "--write")
    assert 'ASIL D for "pVCSFunction"' in (tmp_path / "real.eaxml").read_text(encoding="utf-8")
    assert errors() == before
    tree = etree.parse(tmp_path / "real.eaxml")
    packages = tree.getroot().find("{*}TOP-LEVEL-PACKAGES")
    del packages[:-1]
    schema.assertValid(tree)
