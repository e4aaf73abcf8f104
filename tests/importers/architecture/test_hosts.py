"""No allocation is lost: of the root itself, of a signal, to a bus, or behind a hazard at hardware."""

import pytest

import asilkit
from tests.support.architectures import WRITERS, Block, System, brake, levels_of, overlay_on

HAZARD = "hazards: {H: {asil: D, cause: ANY(motor)}}\n"


def gaps(overlay, run=asilkit.analyse):
    notices = run(asilkit.load(overlay)).notices
    return {
        (str(each.code), one.name)
        for each in notices
        if str(each.kind).lower() != "remark"
        for one in each.subjects
    }


def edited(overlay, *changes):
    (file,) = (each for each in overlay.parent.glob("system.*") if each != overlay)
    text = file.read_text()
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    file.write_text(text)
    return overlay


def rooted_at_the_brake(whole, folder, dialect):
    overlay = overlay_on(whole, folder, HAZARD, dialect)
    overlay.write_text(overlay.read_text().replace("root: Car", "root: Brake"))
    return overlay


@pytest.mark.parametrize("dialect", ["eaxml", "papyrus", "uml", "sysml2"])
@pytest.mark.parametrize("is_nested", [False, True])
def test_the_host_of_a_whole_around_the_root_is_not_lost(tmp_path, dialect, is_nested):
    system = brake()
    guest = Block("Chassis", {}, {"brake": system.root}) if is_nested else system.root
    car = System(Block("Car", {}, {"guest": guest}), system.hardware, [("guest", "ecu")])
    overlay = rooted_at_the_brake(car, tmp_path, dialect)
    if dialect == "sysml2":
        assert "element-ignored" in dict(gaps(overlay))
    else:
        levels = {name.rpartition(".")[2]: each for name, each in levels_of(overlay).items()}
        assert (levels["ecu"], levels["battery"]) == ("D", "D")


def test_the_part_by_which_a_level_names_the_root_can_be_allocated(tmp_path):
    overlay = overlay_on(brake(), tmp_path, HAZARD)
    edited(
        overlay, ("control</ALLOCATEABLE", "X"), ("/Model/Brake/X", "/Model/Design/F</ALLOCATEABLE")
    )
    assert levels_of(overlay)["ecu"] == "D"


@pytest.mark.parametrize("dialect", ["eaxml", "sysml2"])
def test_a_connector_that_bypasses_the_ports_of_the_root_is_a_gap(tmp_path, dialect):
    parts = {"brake": brake().root, "tester": Block("Tester", {"force": "out"})}
    car = Block("Car", {}, parts)
    if dialect == "eaxml":
        car.connectors.append(("tester.force", "tester.force"))
        overlay = rooted_at_the_brake(System(car), tmp_path, dialect)
        part = '<FUNCTION-PROTOTYPE-REF TYPE="DESIGN-FUNCTION-PROTOTYPE">/Model/{}</FUNCTION-PROTOTYPE-REF>'
        port = '<FUNCTION-PORT-REF TYPE="FUNCTION-FLOW-PORT">/Model/{}/force</FUNCTION-PORT-REF>'
        old = part.format("Car/tester") + port.format("Tester")
        new = part.format("Car/brake") + part.format("Brake/motor") + port.format("Motor")
        change = (f"{old}</PORT-IREF></PORT-IREFS>", f"{new}</PORT-IREF></PORT-IREFS>")
    else:
        overlay = rooted_at_the_brake(System(car), tmp_path, dialect)
        change = (
            "part def CarBase {",
            "part def CarBase { connect tester.force to brake.motor.force;",
        )
    assert not gaps(overlay)
    assert "element-ignored" in dict(gaps(edited(overlay, change)))


def with_bus():
    system = brake()
    system.hardware.parts["can"] = Block("Can", is_hardware=True)
    return system


@pytest.mark.parametrize("dialect", ["eaxml", "papyrus"])
def test_a_bus_does_not_pass_for_the_hardware_of_a_function(tmp_path, dialect):
    system = with_bus()
    system.hosts.append(("c3", "can"))
    overlay = overlay_on(system, tmp_path, HAZARD, dialect)
    if dialect == "papyrus":
        edited(overlay, ('client="Brake_c3"', 'client="Brake-3"'))
    assert gaps(overlay) == {("runs-on-no-hardware", "motor")}
    overlay.write_text(overlay.read_text() + "components: {motor: {runs-on: ecu}}\n")
    assert not gaps(overlay)


def test_nor_does_a_bus_that_a_function_inherits(tmp_path):
    system = with_bus()
    system.root.parts["motor"].parts["coil"] = Block("Coil")
    system.hosts.append(("c3", "can"))
    assert gaps(overlay_on(system, tmp_path, HAZARD)) == {("runs-on-no-hardware", "motor.coil")}


def test_a_bus_does_not_replace_the_host_that_a_function_inherits(tmp_path):
    system = with_bus()
    system.root = Block("Car", {}, {"brake": system.root})
    system.hosts = [("brake", "ecu"), ("c3", "can")]
    overlay = edited(overlay_on(system, tmp_path, HAZARD), ("/Model/Car/c3", "/Model/Brake/c3"))
    whole = tmp_path / "whole.yaml"
    asilkit.save(asilkit.load(overlay), whole)
    assert not gaps(overlay)
    (around,) = (
        e
        for e in asilkit.load(whole).model.system.implementations[0].components
        if e.name == "brake"
    )
    hosts = {
        e.name: {one.name for one in e.allocated_to} for e in around.implementations[0].components
    }
    assert hosts["motor"] == hosts["control"] == {"ecu", "can"}


def test_an_allocation_to_a_bus_means_its_nodes(tmp_path):
    system = brake()
    system.hosts = [("control", "c0")]
    overlay = overlay_on(system, tmp_path, HAZARD)
    edited(overlay, ("HARDWARE-CONNECTOR>", "HARDWARE-PORT-CONNECTOR>"))
    assert not gaps(overlay)
    assert levels_of(overlay)["ecu"] == "D"


@pytest.mark.parametrize("dialect", WRITERS)
def test_a_hazard_at_hardware_must_name_what_drives_it(tmp_path, dialect):
    at_hardware = "hazards: {H: {asil: D, cause: ANY(battery)}}\n"
    assert ("guest-not-followed", "control") in gaps(
        overlay_on(brake(), tmp_path, at_hardware, dialect)
    )
    both = at_hardware.replace("ANY", "ANY(motor) OR ANY")
    assert "guest-not-followed" not in dict(gaps(overlay_on(brake(), tmp_path, both, dialect)))


@pytest.mark.parametrize(
    ("kind", "expected"), [("client", {("input-not-fed", "gyro.call")}), ("server", set())]
)
@pytest.mark.parametrize("dialect", ["eaxml", "papyrus"])
def test_a_client_needs_a_server(tmp_path, dialect, kind, expected):
    system = brake()
    system.root.parts["gyro"].ports["call"] = "inout"
    changes = {
        "eaxml": (
            "<FUNCTION-FLOW-PORT><SHORT-NAME>call</SHORT-NAME><DIRECTION>INOUT</DIRECTION></FUNCTION-FLOW-PORT>",
            f"<FUNCTION-CLIENT-SERVER-PORT><SHORT-NAME>call</SHORT-NAME><KIND>{kind.upper()}</KIND></FUNCTION-CLIENT-SERVER-PORT>",
        ),
        "papyrus": (
            'FunctionFlowPort xmi:id="s_Gyro_call" base_Port="Gyro_call" direction="inout"',
            f'FunctionClientServerPort xmi:id="s_Gyro_call" base_Port="Gyro_call" clientServerKind="{kind}"',
        ),
    }
    assert gaps(edited(overlay_on(system, tmp_path, HAZARD, dialect), changes[dialect])) == expected


@pytest.mark.parametrize("is_hosted", [False, True])
def test_the_provider_of_a_mechanism_needs_hardware_for_the_metrics(tmp_path, is_hosted):
    system = brake()
    system.hosts += [("gyro", "battery")] * is_hosted
    statements = """\
components:
  control: {ignores: {yaw: Only logged}}
  ecu: {failure-modes: {Dead: 10 FIT}}
mechanisms: {Watch: {by: gyro, covers: {ecu.Dead: 99%}}}
"""
    found = gaps(overlay_on(system, tmp_path, HAZARD + statements), asilkit.metrics)
    assert (("runs-on-no-hardware", "gyro") in found) is not is_hosted


def test_a_forgotten_allocation_is_a_gap_where_other_functions_have_a_host():
    def codes(cause="ecu.Dead AND a.Fault OR b.Fault", **hosts):
        parts = {
            name: {"kind": "software", "failure-modes": {"Fault": {"assumed": True}}}
            for name in "ab"
        }
        parts = {
            name: each | ({"runs-on": hosts[name]} if name in hosts else {})
            for name, each in parts.items()
        }
        model = {
            "components": parts | {"ecu": {"kind": "hardware", "failure-modes": {"Dead": "1 FIT"}}},
            "hazards": {"H": {"asil": "D", "cause": cause}},
        }
        gaps = asilkit.analyse(asilkit.from_dict(model)).gaps
        return [(each.code, subject.name) for each in gaps for subject in each.subjects]

    assert codes() == codes(a="ecu", b="ecu") == []
    assert codes(a="ecu") == [("runs-on-no-hardware", "b")]
    assert codes("ecu.Dead OR a.Fault OR b.Fault", a="ecu") == []
