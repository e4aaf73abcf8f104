"""Real SysML v2 models. The sets come from a script that shares nothing with asilkit (model-labelled).

That script follows only wires, where asilkit also joins a port that is not wired inside to all the
parts of its owner. So each test sets those ports aside.
"""

import pytest

from tests.support.sysml2 import overlay, raised

INPUTS = ["materialIn", "productionOrderIn"]
MACHINES = ["Heating", "Bending", "Cutting", "Drilling", "Grinding", "Polishing"]


def text_of(samples, name):
    return (samples / "architectures/sysml2" / name).read_text(encoding="utf-8")


def test_the_production_line_of_a_factory_is_read(samples, tmp_path):
    text = text_of(samples, "Fischertechnik.sysml")
    last = "connect AngleProductionLine.productOut to productOut;"
    wires = (f"bind {each} = ProductionControl.{each};" for each in INPUTS)
    text = text.replace(last, last + "".join(wires))
    path = overlay(tmp_path, text, "Manufacturer.Production.productOut", root="factoryContext")
    statements = "".join(
        f"  {each}: {{ignores: {{productionOrderIn: not wired}}}}\n" for each in MACHINES
    )
    path.write_text(f"{path.read_text()}components:\n{statements}")
    line = {f"Manufacturer.Production.AngleProductionLine.{each}" for each in MACHINES}
    assert raised(path)[0] == line


@pytest.mark.sweep
def test_the_vehicle_of_the_specification_is_read(samples, tmp_path):
    text = text_of(samples, "SimpleVehicleModel.sysml")
    text = text.replace("port statusPort:", "out port statusPort:")
    parts, codes = raised(overlay(tmp_path, text, "transmission.clutchPort", root="vehicle_b"))
    inputs_of_the_root = {"fuelCmdPort", "ignitionCmdPort", "setSpeedPort"}
    assert parts - inputs_of_the_root == {
        *("engine.alternator", "engine.cylinders", "fuelTank", "starterMotor", "speedSensor"),
        "vehicleSoftware.vehicleController.cruiseController",
    }
    assert codes.isdisjoint({"end-unresolved", "type-unresolved"})
