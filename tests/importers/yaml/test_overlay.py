import pytest

import asilkit
from asilkit.documents.snapshot import differences
from tests.support.architectures import WRITERS, Block, System, brake, levels_of, overlay_on

HAZARD = "hazards: {NoBraking: {asil: D, cause: ANY(motor)}}\n"
ALWAYS = dict.fromkeys(["control", "motor", "ecu", "battery"], "D")
SENSORS = dict.fromkeys(["left", "right", "gyro"], "D")


@pytest.fixture
def stating(tmp_path):
    def overlay(components="", more="", system=None, hazard=HAZARD):
        return overlay_on(
            system or brake(), tmp_path, f"{hazard}components: {{{components}}}\n{more}"
        )

    return overlay


def narrowings(document):
    return {
        (part.name, each.kind.name, *each.subjects)
        for part in document.model.system.implementations[0].components
        for each in part.narrowings
    }


@pytest.mark.parametrize("dialect", WRITERS)
def test_a_hazard_alone_raises_all_that_is_upstream_with_hosts_and_their_supply(tmp_path, dialect):
    assert levels_of(overlay_on(brake(), tmp_path, HAZARD, dialect)) == ALWAYS | SENSORS


@pytest.mark.parametrize(
    ("statement", "sensors"),
    [
        ("redundant: [[a, b]]", {"left": "B", "right": "B", "gyro": "D"}),
        ("redundant: [{inputs: [a, b, yaw], needs: 2}]", dict.fromkeys(SENSORS, "B")),
        ("redundant: [{inputs: [a, b], classes: [Omission]}]", SENSORS),
        ("ignores: {yaw: logged}", {"left": "D", "right": "D"}),
        ("ignores: {yaw: {reason: logged, outputs: [force]}}", {"left": "D", "right": "D"}),
        ("ignores: {yaw: {reason: unlogged, outputs: [log]}}", SENSORS),
        ("ignores: {Omission-yaw: logged}", SENSORS),
        ("outputs: {Omission-force: Omission-a AND Omission-b}", SENSORS),
        ("outputs: {Omission-force: ANY(a) AND ANY(b)}", {"left": "B", "right": "B", "gyro": "D"}),
        ("outputs: {Omission-log: ANY(a) AND ANY(b)}", SENSORS),
        ("gates: {Unused: ANY(yaw)}, outputs: {Omission-force: Fault}", SENSORS),
    ],
)
def test_a_statement_relieves_only_what_it_names(stating, statement, sensors):
    assert levels_of(stating(f"control: {{{statement}}}")) == ALWAYS | sensors


def test_a_type_with_the_name_of_the_architectures_applies_to_its_instances(stating):
    types = "types: {Sensor: {failure-modes: {Dead: }, outputs: {Omission-value: Dead}}}"
    path = stating("control: {redundant: [{inputs: [a, b], classes: [Omission]}]}", types)
    assert levels_of(path) == ALWAYS | {"left.Dead": "B", "right.Dead": "B", "gyro": "D"}


def test_a_failure_mode_of_the_host_that_no_logic_names_still_fails_the_guest(stating):
    path = stating(
        "battery: {ports: {power: out}}, ecu: {failure-modes: {Dead: , Hot: }}, control: {outputs: {Omission-force: Fault AND FromAllocation(Dead)}}"
    )
    levels = levels_of(path)
    assert [levels[each] for each in ("ecu.Dead", "ecu.Hot", "battery")] == ["B", "D", "D"]


def test_the_overlay_adds_components_ports_connections_and_hosts(stating):
    path = stating(
        "clock: {new: true}, rack: {new: true}, gyro: {runs-on: rack}, left: {ports: {tick: {direction: in, new: true}}}",
        "connections: [clock.tick -> left.tick]",
    )
    assert levels_of(path) == ALWAYS | SENSORS | {"clock": "D", "rack": "D"}


def test_a_stated_direction_is_not_widened_and_is_recorded(stating):
    path = stating("battery: {ports: {power: in}}")
    assert "battery" not in levels_of(path)
    assert narrowings(asilkit.load(path)) == {("battery", "DIRECTION", "power")}


def test_an_input_of_the_root_is_a_failure_from_outside_and_an_unfed_one_a_gap(stating):
    system = brake()
    system.root.ports["pedal"] = "in"
    system.root.connectors[0] = ("control.a", "pedal")
    del system.root.connectors[2], system.root.parts["left"], system.root.parts["gyro"]
    document = asilkit.load(stating(system=system))
    (gap,) = document.warnings
    assert (gap.code, [each.name for each in gap.subjects]) == ("input-not-fed", ["control.yaw"])
    assert (
        asilkit.analyse(document).architecture.failure_modes["pedal.Fault"].kind.name
        == "ENVIRONMENT"
    )
    assert not asilkit.load(stating("control: {open: yaw}", system=system)).warnings
    with pytest.raises(asilkit.InputError, match="no failure can arrive at the input 'yaw'"):
        asilkit.load(stating("control: {redundant: [[a, yaw]]}", system=system))


def test_the_parts_of_an_alternative_fail_an_output_that_they_are_not_wired_to(stating):
    path = stating("left: {alternatives: {Dual: {components: {x: , y: }}}}")
    assert {"left.x", "left.y"} <= levels_of(path).keys()


def nested():
    leaf = Block("Leaf", {"i": "in", "o": "out"})
    box = Block("Box", {"i": "in"}, {"x": leaf, "y": leaf}, [("i", "x.i"), ("x.o", "y.i")])
    return System(Block("Top", {}, {"a": box, "b": box, "c": Block("Pair", {}, {"z": leaf})}))


def test_a_unique_tail_names_a_part_and_any_other_is_refused(stating):
    hazard = "hazards: {H: {asil: A, cause: ANY(z.o)}}\n"
    path = stating("z: {failure-modes: {Worn: }}", system=nested(), hazard=hazard)
    assert levels_of(path) == {"c.z.Worn": "A"}
    with pytest.raises(asilkit.InputError, match=r"more than one(.|\n)*a\.x, b\.x"):
        asilkit.load(stating("x: {}", system=nested(), hazard=hazard))
    with pytest.raises(asilkit.InputError, match=r"passes the input 'i' on(.|\n)*x\.i"):
        asilkit.load(stating("a: {ignores: {i: unused}}", system=nested(), hazard=hazard))


@pytest.mark.parametrize(
    ("components", "more", "words"),
    [
        ("contrl: {}", "", "Did you mean 'control'"),
        ("control: {new: true}", "", "has it already"),
        ("control: {ignores: {yew: logged}}", "", "Did you mean 'yaw'"),
        ("control: {ignores: {yaw: }}", "", "has no 'reason'"),
        ("control: {ignores: {force: logged}}", "", "has no input 'force'"),
        ("control: {redundant: [[a, a]]}", "", "two or more different"),
        ("control: {redundant: [a, b]}", "", "a group of redundant inputs"),
        ("control: {redundant: [{inputs: [a, b], needs: 2}]}", "", "from 1 to 1"),
        ("control: {outputs: {Omission-forse: Fault}}", "", "Did you mean 'force'"),
        ("control: {outputs: {Omission-a: Fault}}", "", "is an input"),
        ("control: {outputs: {Omission-force: ANY(c)}}", "", "no .* 'c'"),
        ("control: {ports: {c: in}}", "", "no port 'c'"),
        ("control: {runs-on: ecuu}", "", "Did you mean 'ecu'"),
        ("", "connections: [left.value -> motor.forse]", "Did you mean 'force'"),
        ("", "types: {Sensors: {}}", "Did you mean 'Sensor'"),
    ],
)
def test_a_name_that_leads_nowhere_is_an_error_at_its_line(stating, components, more, words):
    with pytest.raises(asilkit.InputError, match=words) as error:
        asilkit.load(stating(components, more))
    assert error.value.location.file.endswith("system.safety.yaml")
    assert error.value.location.line == (5 if more else 4)


def test_a_goal_of_the_architecture_blocks_until_it_has_a_cause_and_keeps_its_level(stating):
    system = brake()
    system.goals = {"NoBraking": "C", "NoLocking": "B"}
    document = asilkit.load(
        stating(system=system, hazard="hazards: {NoBraking: {asil: A, cause: ANY(motor)}}\n")
    )
    assert [str(each.asil) for each in document.model.hazards] == ["C"]
    assert {each.code: each.subjects[0].name for each in asilkit.analyse(document).blocking} == {
        "level-below-classification": "NoBraking",
        "goal-not-analysed": "NoLocking",
    }


@pytest.mark.parametrize("suffix", [".yaml", ".xmi"])
def test_convert_keeps_the_whole_model_with_its_assumptions_and_statements(stating, cli, suffix):
    path = stating(
        "control: {redundant: [[a, b]], ignores: {yaw: logged}, open: a, outputs: {Omission-log: Fault}}, right: {design: Other}"
    )
    whole = path.with_name(f"whole{suffix}")
    assert cli("convert", path, "-o", whole).code == 0
    path.with_name("system.eaxml").rename(path.with_name("moved"))
    converted = asilkit.load(whole)
    path.with_name("moved").rename(path.with_name("system.eaxml"))
    assert narrowings(converted) == {
        ("control", "REDUNDANT", "a", "b"),
        ("control", "IGNORES", "yaw"),
        ("control", "OPEN", "a"),
        ("right", "DESIGN", "Other", "Sensor"),
    }
    changes = differences(asilkit.load(path).model, converted.model)
    assert {each.feature for each in changes} <= {"ports", "connections", "narrowings"}
    assert cli("analyse", whole, "--json").json["assumed_logic"] == sorted(ALWAYS | SENSORS)


@pytest.mark.parametrize("suffix", [".eaxml", ".uml"])
def test_convert_is_the_way_to_a_real_error_model(stating, cli, suffix):
    path = stating("control: {redundant: [[a, b]]}")
    assert cli("convert", path, "-o", path.with_name(f"whole{suffix}")).code == 0
    assert levels_of(path.with_name(f"whole{suffix}")) == levels_of(path)


PLAIN = """asilkit: 1
hazards: {H: {asil: D, cause: ANY(motor)}, G: {asil: A, cause: ANY(filter.out)}}
components:
  sensor: {failure-modes: {Dead: , Drift: }, outputs: {Omission-out: Dead, Value-out: Drift}}
  filter: {outputs: {Late-out: ANY(in)}}
  motor: {failure-modes: {Stuck: }, %s}
connections: [sensor.out -> filter.in, filter.out -> motor.in]
"""


def test_any_and_ignores_work_with_no_architecture_and_nothing_is_assumed(write):
    path = write(PLAIN % "", "plain.yaml")
    assert levels_of(path) == dict.fromkeys(["sensor.Dead", "sensor.Drift", "motor.Stuck"], "D")
    assert asilkit.analyse(asilkit.load(path)).assumed_logic == []
    write(PLAIN % "ignores: {in: unused}", "plain.yaml")
    assert levels_of(path) == {"sensor.Dead": "A", "sensor.Drift": "A", "motor.Stuck": "D"}
    with pytest.raises(asilkit.InputError, match="'new' is for an overlay"):
        asilkit.load(write(PLAIN % "new: true", "plain.yaml"))


def allocated(path):
    return asilkit.allocate(asilkit.load(path))


def cut_off(allocation):
    return {each.subjects for each in allocation.credits if each.topic == "cut-off"}


def line():
    """The failures of `filter` go on through `drive`, whose output leads nowhere."""
    stage = Block("Stage", {"a": "in", "out": "out"})
    parts = {"source": Block("Source", {"out": "out"}), "filter": stage, "drive": stage}
    return System(Block("Line", {}, parts, [("source.out", "filter.a"), ("filter.out", "drive.a")]))


WRONG = "Wrong: {asil: D, cause: Value-filter.out}"


@pytest.mark.parametrize(
    ("stated", "hazards", "drive", "gaps"),
    [
        ("Omission", WRONG, "", ["unconnected-output"]),
        ("Valeu", WRONG, "", ["similar-names", "unconnected-output"]),
        ("Valeu", WRONG + ", Any: {asil: A, cause: ANY(drive.out)}", "", ["similar-names"]),
        ("Omission", WRONG + ", Any: {asil: A, cause: ANY(drive.out)}", "", []),
        ("Omission", WRONG, "ignores: {Omission-a: It stops safely}", []),
    ],
)
def test_stated_logic_must_account_for_what_it_keeps_from_a_hazard(
    stating, stated, hazards, drive, gaps
):
    logic = f"filter: {{outputs: {{Value-out: Fault, {stated}-out: ANY(a)}}}}, drive: {{{drive}}}"
    allocation = allocated(stating(logic, system=line(), hazard=f"hazards: {{{hazards}}}\n"))
    assert sorted(each.code for each in allocation.gaps) == gaps
    assert cut_off(allocation) == {("source.Fault", "Wrong")}


def test_a_stated_deviation_that_relieves_nothing_is_no_gap(stating):
    logic = "filter: {outputs: {Value-out: Fault OR ANY(a), Omission-out: ANY(a)}}"
    allocation = allocated(stating(logic, system=line(), hazard=f"hazards: {{{WRONG}}}\n"))
    assert not allocation.gaps
    assert not cut_off(allocation)


@pytest.mark.parametrize(
    "statement",
    [
        "redundant: [[a, b]], ignores: {b: unused}",
        "redundant: [[a, b]], ignores: {Value-b: unused}",
        "redundant: [[a, b]], ignores: {b: {reason: unused, outputs: [force]}}",
        "redundant: [[a, b]], ignores: {Value-a: unused, Omission-b: unused}",
        "redundant: [{inputs: [a, b], classes: [Value]}], ignores: {Value-b: unused}",
        "redundant: [{inputs: [a, b, yaw], needs: 2}], ignores: {yaw: unused}",
    ],
)
def test_an_ignored_input_cannot_back_up_another(stating, statement):
    with pytest.raises(asilkit.InputError, match="both redundant and ignored"):
        asilkit.load(stating(f"control: {{{statement}}}"))


@pytest.mark.parametrize(
    ("statement", "level"),
    [
        ("redundant: [{inputs: [a, b], classes: [Value]}], ignores: {Late-b: unused}", "D"),
        ("redundant: [[a, b]], ignores: {Late-a: harmless, Late-b: harmless}", "B"),
    ],
)
def test_redundant_inputs_may_ignore_what_needs_no_cover(stating, statement, level):
    assert levels_of(stating(f"control: {{{statement}}}"))["left"] == level


@pytest.mark.parametrize(("direction", "raised"), [("out", {"one"}), ("in", {"one", "status"})])
def test_a_port_of_the_root_takes_a_direction_as_a_credit(stating, direction, raised):
    parts = dict.fromkeys(["one", "other"], Block("Part", {"status": "inout"}))
    wires = [("one.status", "status"), ("other.status", "status")]
    system = System(Block("Pair", {"status": "inout"}, parts, wires))
    hazard = "hazards: {H: {asil: D, cause: ANY(one)}}\n"
    assert set(levels_of(stating(system=system, hazard=hazard))) == {"one", "other", "status"}
    path = stating("", f"system: {{ports: {{status: {direction}}}}}", system, hazard)
    assert set(levels_of(path)) == raised
    assert [each.subjects[1:] for each in allocated(path).credits if each.topic == "direction"] == [
        ("status",)
    ]
