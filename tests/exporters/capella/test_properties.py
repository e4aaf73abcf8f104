import re
import shutil
from pathlib import Path

import pytest

import asilkit.examples
from tests.support.capella import CapellaProject, overlay_for, second_reading

STATEMENTS = "components: {vote: {redundant: [[a, b]]}}"


@pytest.fixture
def project():
    """`left` is in a fragment, and `clock` in a library. Both parts of `unit` show on one element."""
    project, library = CapellaProject(), CapellaProject(name="shared")
    project.use(library)
    vote, left, right, _ = map(project.function, ("vote", "left", "right", "idle"))
    project.flow(left, vote, "a")
    project.flow(right, vote, "b")
    project.exchange(library.function("clock"), vote)
    project.fragment(left)
    unit, task = project.component("unit", parts=["spare", "used"]), project.component("task")
    project.allocate(vote, task)
    ends = {"deployedElement": task, "location": project.parts_of(unit)[1]}
    project.add(
        ends["location"], "ownedDeploymentLinks", "pa.deployment:PartDeploymentLink", **ends
    )
    return project


def contents(folder):
    return {each: each.read_bytes() for each in folder.rglob("*.capella*")}


def shown(path, name="ASIL"):
    pytest.importorskip("capellambse")
    values = second_reading(path).search("EnumerationPropertyValue")
    assert all(each in each.parent.applied_property_values for each in values)
    return {each.parent.name: each.value.name for each in values if each.name == name}


def test_capellambse_reads_each_level_back(project, tmp_path, cli):
    path = project.write(tmp_path)
    library = contents(tmp_path / "shared")
    assert cli("allocate", overlay := overlay_for(path, "vote", STATEMENTS), "--write").code == 0
    assert shown(path) == {
        "vote": "D",
        "left": "B(D)",
        "right": "B(D)",
        "idle": "QM",
        "task": "D",
        "unit": "D",
    }
    assert contents(tmp_path / "shared") == library
    assert cli("check", overlay).code == 0
    overlay_for(path, "left", options="level-property: Integrity")
    assert cli("allocate", overlay, "--write").code == 0
    assert not shown(path)
    assert [name for name, each in shown(path, "Integrity").items() if each != "QM"] == ["left"]
    assert cli("check", overlay).code == 0


@pytest.mark.parametrize("line_end", [b"\n", b"\r\n"])
def test_every_other_byte_stays_and_a_second_write_changes_nothing(
    project, tmp_path, cli, line_end
):
    overlay = overlay_for(project.write(tmp_path), "vote", STATEMENTS)
    for path, data in contents(tmp_path).items():
        path.write_bytes(data.replace(b"\n", line_end))
    before = contents(tmp_path)
    cli("allocate", overlay, "--write")
    written = contents(tmp_path)
    added = rb'(?s)\s*<ownedPropertyValuePkgs.*</ownedPropertyValuePkgs>|\s*<ownedPropertyValues [^>]*>| appliedPropertyValues="[^"]*"'
    for path, data in written.items():
        assert data.count(line_end) == data.count(b"\n")
        data = re.sub(rb'">\s*</owned\w+>', b'"/>', re.sub(added, b"", data))
        if "fragment" in path.suffix:
            data = re.sub(rb' xmlns:\S*capellacore="[^"]*"', b"", data)
        assert data == before[path]
    cli("allocate", overlay, "--write")
    assert contents(tmp_path) == written != before


@pytest.mark.parametrize("file", ["system.capella", "fragments/left part.capellafragment"])
def test_a_check_fails_until_a_lowered_value_is_written_again(project, tmp_path, cli, file):
    overlay = overlay_for(path := project.write(tmp_path), "vote", STATEMENTS)
    cli("allocate", overlay, "--write")
    written, edited = contents(tmp_path), path.parent / file
    literals = {
        name: each for each, name in re.findall(r'id="([^"]*)" name="([^"]*)"', path.read_text())
    }
    edited.write_text(edited.read_text().replace(f"#{literals['B(D)']}", f"#{literals['A']}"))
    result = cli("check", overlay)
    assert (result.code, "(A there, B(D) here)" in result.err) == (1, True)
    cli("allocate", overlay, "--write")
    assert contents(tmp_path) == written
    path.write_text(path.read_text().replace('name="D"', 'name="QM"'))
    assert "(QM there, D here)" in cli("check", overlay).err
    cli("allocate", overlay, "--write")
    assert contents(tmp_path) == written


def test_a_property_of_that_name_by_someone_else_is_never_overwritten(project, tmp_path, cli):
    project.add(
        project.functions[0],
        "ownedPropertyValues",
        "capellacore:StringPropertyValue",
        "ASIL",
        value="A",
    )
    overlay = overlay_for(path := project.write(tmp_path), "vote")
    before = contents(tmp_path)
    result = cli("allocate", overlay, "--write")
    assert "'vote' has a property 'ASIL' that asilkit did not write" in result.err
    assert contents(tmp_path) == before
    overlay_for(path, "vote", options="level-property: Allocated")
    assert cli("allocate", overlay, "--write").code == 0
    assert 'name="ASIL" value="A"' in path.read_text()


def test_each_layer_can_have_its_own_overlay(project, tmp_path, cli):
    project.add_layer("logical")
    project.function("think")
    path = project.write(tmp_path)
    overlays = overlay_for(path, "vote"), overlay_for(path, "think", root="logical")
    assert [cli("allocate", each, "--write").code for each in overlays] == [0, 0]
    assert [cli("check", each).code for each in overlays] == [0, 0]


def test_chosen_versions_are_shown_too(project, tmp_path, cli):
    versions = "{Alpha: {reliability: 0.9, cost: 1}, Beta: {reliability: 0.99, cost: 5}}"
    module = f"modules: {{law: {{failure-mode: left.Fault, versions: {versions}}}}}"
    overlay = overlay_for(path := project.write(tmp_path), "vote", module)
    for budget, chosen in (("5", "Beta"), ("1", "Alpha")):
        assert cli("select", overlay, "--budget", budget, "--write").code == 0
        assert cli("allocate", overlay, "--write").code == 0
        (fragment,) = path.parent.glob("fragments/*")
        assert re.findall(r'name="asilkit versions" value="law: (\w+)', fragment.read_text()) == [
            chosen
        ]
        assert cli("check", overlay).code == 0


def test_the_example_passes_a_strict_check(tmp_path, cli):
    source = Path(asilkit.examples.__file__).with_name("parking-brake")
    overlay = shutil.copytree(source, tmp_path / "copy") / "parking-brake.safety.yaml"
    assert cli("allocate", overlay, "--write").code == 0
    assert cli("check", overlay, "--strict").code == 0
    levels = shown(overlay.with_name("parking-brake.capella"))
    assert {name: each for name, each in levels.items() if each != "D"} == {
        **dict.fromkeys(
            ["Measure wheel speed", "Estimate speed", "Wheel Sensor", "Inverter"], "B(D)"
        ),
        **dict.fromkeys(["Show brake state", "Tell the time", "Dashboard"], "QM"),
    }
