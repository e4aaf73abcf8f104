from pathlib import Path

import pytest

import asilkit
from tests.support.uml import chain


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_an_empty_folder_gets_a_model_that_passes_a_strict_check(cli):
    outcome = cli("init", "--json").json
    assert outcome["written"] == ["model.yaml", "asilkit.toml"]
    assert cli(*outcome["try"].split()[1:], "--write", "--strict").code == 0
    assert cli("check", "model.yaml", "--strict").code == 0


def test_the_rules_are_the_cautious_ones(cli, example):
    path = example("brake-system")
    assert cli("init", path, "--json").json["written"] == [str(path.with_name("asilkit.toml"))]
    rules = asilkit.load(path).settings.allocation
    assert (rules.interfering_by, rules.same_design_by) == (
        ("same-component", "same-hardware"),
        ("same-type",),
    )


def test_each_gap_that_the_rules_raise_has_an_entry_to_fill_in(cli, example):
    path, settings = example("brake-system"), Path("asilkit.toml")
    assert len(cli("init", path, "--json").json["caveats"]) == 2
    assert [
        each["kind"]
        for each in cli("allocate", path, "--json").json["notices"]
        if "rule" in each["code"]
    ] == ["gap"] * 2
    filled = settings.read_text().replace("# [[accept]]\n# code", "[[accept]]\ncode")
    settings.write_text(filled.replace('# reason = ""', 'reason = "Reviewed"'))
    assert "rule-without" not in cli("allocate", path).err


def test_a_model_with_no_components_is_told_so_and_not_blocked(cli, example):
    path = example("cooling-pumps")
    assert "counts as independent" in cli("init", path).out
    assert cli("allocate", path, "--write").code == cli("check", path).code == 0


def test_nothing_is_replaced(cli, write):
    model = write("asilkit: 1\nname: Mine\n", "model.yaml")
    assert cli("init").code == 0
    assert model.read_text() == "asilkit: 1\nname: Mine\n"
    model.unlink()
    settings = write("# Mine", "asilkit.toml")
    assert cli("init").code == 2
    assert (settings.read_text(), model.exists()) == ("# Mine", False)


def test_a_model_that_is_not_there_gets_no_settings(cli):
    assert cli("init", "missing.yaml").code == 2
    assert list(Path().iterdir()) == []


def test_the_other_roots_are_named(cli, write):
    model = chain()
    model.block("Bench", parts={"probe": "Control"})
    path = write(model.text(), "model.uml")
    assert "Bench (1 part)" in cli("init", path, "--root", "Top", "--json").json["caveats"][0]
    assert "Bench (1 part)" in path.with_suffix(".safety.yaml").read_text()


@pytest.mark.parametrize("has_hardware", [False, True])
def test_an_architecture_gets_the_hardware_rule_if_it_has_hardware(cli, write, has_hardware):
    model = chain()
    model.connect("Top", "Top.control Control.demand", f"Top.lamp {model.port('Lamp', 'on', 'in')}")
    if has_hardware:
        model.allocate("Control", model.block("Ecu"))
    overlay = Path(cli("init", write(model.text(), "model.uml"), "--json").json["written"][0])
    hazard = "\nhazards:\n  H: {asil: D, cause: ANY(motor)}"
    overlay.write_text(overlay.read_text().replace("\nhazards:", hazard))
    assert cli("allocate", overlay, "--strict").code == 0
    rules = asilkit.load(overlay).settings.allocation.interfering_by
    assert ("same-hardware" in rules) == has_hardware


def test_the_settings_of_each_overlay_get_an_identity_of_their_own(cli, example, tmp_path):
    architecture, lines = example("power-steering", "power-steering.uml"), set()
    for name in ("one", "other"):
        (folder := tmp_path / name).mkdir()
        (copy := folder / architecture.name).write_bytes(architecture.read_bytes())
        assert cli("init", copy).code == 0
        text = (folder / "asilkit.toml").read_text()
        lines |= {each for each in text.splitlines() if each.startswith("identity")}
    assert len(lines) == 2
