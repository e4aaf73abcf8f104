import pytest

from tests.support.architectures import Block, brake, eaxml, papyrus


@pytest.fixture
def architecture(write):
    system = brake()
    system.goals = {"NoBraking": "C"}
    return write(eaxml(system), "brake.eaxml")


def test_init_writes_an_overlay_that_only_lacks_its_causes(architecture, cli):
    overlay = architecture.with_name("brake.safety.yaml")
    assert cli("init", architecture, "--json").json["written"][0] == str(overlay)
    text = overlay.read_text()
    for words in ("root: Brake", "#   cause: ANY(motor)", "asil: C", "# inputs: a, b, yaw"):
        assert words in text
    waiting = cli("allocate", overlay)
    assert waiting.code == 2
    assert "`cause: ANY(part.port)`" in waiting.err
    overlay.write_text(text.replace("# cause: ANY(part.port)", "cause: ANY(motor)"))
    assert cli("allocate", overlay, "--json").json["allocation"]["left.Fault"] == "C"
    assert "logic of 7 components is assumed" in report_of(overlay, cli)
    assert "an overlay already" in cli("init", architecture).err


def report_of(overlay, cli):
    page = overlay.with_name("report.html")
    cli("report", overlay, "-o", page)
    return page.read_text(encoding="utf-8")


def test_several_possible_roots_are_listed_with_their_sizes(write, cli):
    system = brake()
    system.hosts, system.hardware = [], Block("Rack", {}, {"x": Block("Slot")})
    path = write(papyrus(system), "brake.uml")
    assert "Brake (5 parts), Rack (1 part)" in cli("init", path).err
    assert "Did you mean 'Brake'" in cli("init", path, "--root", "Brak").err
    assert list(path.parent.iterdir()) == [path]
    assert cli("init", path, "--root", "Brake").code == 0


@pytest.mark.parametrize(
    "command",
    [
        "analyse",
        "allocate",
        "check",
        "metrics",
        "compare",
        "select",
        "report -o out.html",
        "convert -o out.yaml",
    ],
)
def test_any_other_command_on_a_bare_architecture_points_to_init(
    architecture, cli, command, monkeypatch
):
    monkeypatch.chdir(architecture.parent)
    result = cli(*command.split(), architecture.name)
    assert result.code == 2
    assert "asilkit init brake.eaxml" in result.err
    assert list(architecture.parent.iterdir()) == [architecture]
