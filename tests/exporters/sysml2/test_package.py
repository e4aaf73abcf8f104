import shutil

import pytest

import asilkit
from tests.conftest import EXAMPLES
from tests.support.sysml2 import needs_sysml, overlay, reference_implementation

AWKWARD = """package 'My Car' {
    part def Sensor { port o : Out; attribute ASIL; }
    part def Channel { part s : Sensor; private part hidden; }
    part def top {
        part left : Channel; part right : Channel; part 'part'; part 'it\\'s "odd"'; part : Sensor;
        part z { port i : ~Out; }
        connect left.s.o to z.i;
    }
    part car : top;
    part hardware { part ecu; }
    allocate car.z to hardware.ecu;
}"""
WIRED = "package top { part a { part s; } part z; connect a to z; }"


@pytest.fixture
def light(tmp_path):
    needs_sysml()
    shutil.copytree(EXAMPLES / "brake-light", tmp_path / "light")
    return tmp_path / "light/brake-light.safety.yaml"


def test_only_a_file_of_its_own_is_written_and_a_second_write_changes_nothing(light, cli):
    model, levels = light.with_name("car.sysml"), light.with_name("car.asilkit.sysml")
    before = model.read_bytes()
    assert cli("allocate", light, "--write").code == 0
    levels.write_bytes(written := levels.read_bytes().replace(b"\n", b"\r\n"))
    assert cli("allocate", light, "--write").code == 0
    assert (model.read_bytes(), levels.read_bytes()) == (before, written)
    assert cli("check", light).code == 0


def test_a_check_fails_until_an_edited_or_lost_package_is_written_again(light, cli):
    levels = light.with_name("car.asilkit.sysml")
    cli("allocate", light, "--write")
    written = levels.read_text()
    edited = written.replace('"ecu"; level = asilkit::Level::B', '"ecu"; level = asilkit::Level::A')
    levels.write_text(edited)
    result = cli("check", light)
    assert result.code == 1
    assert "ecu (A there, B here) [blocking: annotations-differ]" in result.err
    assert cli("allocate", light, "--write").code == 0
    assert levels.read_text() == written
    levels.unlink()
    assert cli("check", light).code == 1


def test_somebody_elses_file_of_that_name_is_not_replaced(light, cli):
    (levels := light.with_name("car.asilkit.sysml")).write_text("package Mine;")
    assert cli("allocate", light, "--write").code == 2
    assert levels.read_text() == "package Mine;"


def test_two_instances_of_one_definition_keep_their_levels(tmp_path, cli):
    path = overlay(tmp_path, AWKWARD)
    assert cli("allocate", path, "--write").code == 0
    path.write_text(path.read_text().replace("model.sysml", "[model.sysml, model.asilkit.sysml]"))
    description = asilkit.load(path).overlaid.description
    assert [description.annotations[each] for each in ("left.s", "right.s")] == ["D", "QM"]
    assert "allocated" not in {each.name for each in description.roots}
    assert cli("check", path).code == 0


def test_the_reference_implementation_accepts_the_package(light, tmp_path, cli):
    reference_errors = reference_implementation()
    cases = [(light, light.with_name("car.sysml"))]
    for name, text in (("awkward", AWKWARD), ("wired", WIRED)):
        (folder := tmp_path / name).mkdir()
        cases.append((overlay(folder, text), folder / "model.sysml"))
    for path, _ in cases:
        assert cli("allocate", path, "--write").code == 0
    files = [(model, model.with_suffix(".asilkit.sysml")) for _, model in cases]
    (wrong := tmp_path / "wrong.sysml").write_text(
        files[0][1].read_text().replace(">> ecu", ">> x")
    )
    *accepted, refused = reference_errors([*files, (files[0][0], wrong)])
    assert accepted == ["", "", ""]
    assert "ERROR" in refused
