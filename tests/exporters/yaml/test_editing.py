"""A write-back changes what asilkit stores, and leaves every other byte."""

import json

import pytest
from ruamel.yaml import YAML

import asilkit
from asilkit import Asil, OutputError
from asilkit.metamodel.instances import Architecture
from tests.support.yaml_models import EVERYTHING, SHUT_OFF, described


@pytest.fixture
def rewritten(write):
    """The text of a model after a change to it has been saved."""

    def save(text, change=asilkit.allocate):
        document = asilkit.load(path := write(text, "m.yaml"))
        change(document)
        asilkit.save(document)
        assert described(asilkit.load(path).model) == described(document.model)
        return path.read_bytes().decode()

    return save


def set_level(level, at=0):
    return lambda document: setattr(document.model.hazards[at], "asil", level)


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
@pytest.mark.parametrize("ending", ["", "# The end", "\n\n# The end\n", "description: |\n  Last\n"])
def test_levels_are_one_block_at_the_end(rewritten, newline, ending):
    text = (SHUT_OFF + ending).replace("\n", newline)
    result = rewritten(text)
    assert result.startswith(text)
    assert list(YAML(typ="safe").load(result[len(text) :])) == ["allocation"]
    assert f"{newline}  mcu.Bug: QM(D){newline}" in result
    assert "\n" not in result.replace(newline, "")
    assert rewritten(result) == result


def test_a_block_stays_where_it_is_and_keeps_its_comments(rewritten):
    block = "allocation:  # Reviewed\n    gone.Mode: A\n    # Agreed in May\n    mcu.Bug: D  # for now\n    sensor.Drift: 'D'\n\n# Next\n"
    result = rewritten(SHUT_OFF.replace("types:\n", block + "types:\n"))
    assert result.startswith(
        SHUT_OFF.partition("types:\n")[0] + "allocation:  # Reviewed\n    # Agreed in May\n"
    )
    assert (
        "\n    mcu.Bug: QM(D)  # for now\n    mcu.Wrong: QM(D)\n    sensor.Drift: 'D'\n" in result
    )
    assert result.endswith("\n\n# Next\ntypes:\n" + SHUT_OFF.partition("types:\n")[2])


@pytest.mark.parametrize(
    "block",
    [
        "allocation:",
        "allocation: # Soon",
        "allocation: {}",
        "allocation: ~",
        "allocation: {mcu.Bug: A}",
    ],
)
def test_an_empty_or_short_block_is_filled(rewritten, block):
    result = rewritten(f"{block}\n{SHUT_OFF}")
    assert result.endswith(SHUT_OFF)
    assert result.count("# Soon") == block.count("# Soon")


def test_json_stays_json(rewritten):
    data = YAML(typ="safe").load(SHUT_OFF)
    result = rewritten(
        rewritten(json.dumps(data, indent=2)), lambda each: asilkit.allocate(each, cost="linear")
    )
    assert json.loads(result).keys() - data.keys() == {"allocation"}


def test_levels_that_are_taken_away_take_their_block_with_them(rewritten):
    def clear(document):
        document.model.asil_allocation = None
        for mode in Architecture(document.model).failure_modes.values():
            mode.asil = mode.asil_origin = None

    assert rewritten(rewritten(SHUT_OFF), clear) == SHUT_OFF + "\n"


@pytest.mark.parametrize(
    ("old", "level", "new"),
    [
        ("\n    asil: D # why\n    cause: F\n", Asil.B, "\n    asil: B # why\n    cause: F\n"),
        ("\n    asil: D\n    cause: F\n", None, "\n    cause: F\n"),
        ("\n    cause: >\n      F\n\n", Asil.B, "\n    cause: >\n      F\n    asil: B\n\n"),
        (" {asil: ASIL D, cause: F}\n", Asil.QM, " {asil: QM, cause: F}\n"),
        (" {asil: D, cause: F}\n", None, " {cause: F}\n"),
        (" {cause: F}\n", Asil.A, " {cause: F, asil: A}\n"),
        (" {asil: *level, cause: F}\n", Asil.A, " {asil: A, cause: F}\n"),
        ("\n    <<: *first\n", Asil.A, "\n    <<: *first\n    asil: A\n"),
    ],
)
def test_a_hazards_level_is_changed_however_it_is_written(rewritten, old, level, new):
    text = "asilkit: 1\nhazards:\n  G: &first {{asil: &level C, cause: F}}\n  H:{}failure-modes:\n  F:\n".format
    assert rewritten(text(old), set_level(level, 1)) == text(new)


@pytest.mark.parametrize("other", ["*first", "{<<: *first}", "{asil: *level, cause: F}"])
def test_a_level_that_an_anchor_shares_is_not_changed(rewritten, other):
    with pytest.raises(OutputError, match="shared with another place"):
        rewritten(
            f"asilkit: 1\nhazards:\n  G: &first {{asil: &level C, cause: F}}\n  H: {other}\nfailure-modes: {{F: }}",
            set_level(Asil.A),
        )


def test_a_classified_hazard_can_be_raised_but_not_lowered(rewritten):
    assert "    asil: D\n  Drift:" in rewritten(EVERYTHING, set_level(Asil.D))
    with pytest.raises(OutputError, match="cannot go below"):
        rewritten(EVERYTHING, set_level(Asil.B))


def test_chosen_versions_and_their_levels_are_two_blocks(rewritten):
    text = EVERYTHING
    result = rewritten(rewritten(rewritten(text), asilkit.select))
    assert result.startswith(text)
    assert list(YAML(typ="safe").load(result[len(text) :])) == ["selection", "allocation"]


def test_a_chosen_alternative_keeps_no_level_of_the_one_before(cli, example, tmp_path):
    path = tmp_path / "m.yaml"
    cli("convert", example("second-channel"), "-o", path)
    text = path.read_text()
    assert cli("allocate", path, "--write").code == 0
    assert cli("select", path, "--write").code == 0
    assert path.read_text().startswith(text)
    assert "Sensor[Standard].Open: D" in path.read_text()
    assert cli("check", path).code == 1
    assert cli("allocate", path, "--write").code == cli("check", path).code == 0


def test_versions_from_a_table_are_stored_and_need_the_table_no_more(cli, example, tmp_path):
    settings = example("voted-controller", "asilkit.toml")
    path, empty = tmp_path / "m.yaml", tmp_path / "none.toml"
    empty.write_text("[allocation]")
    cli("convert", tmp_path / "voted-controller.xml", "--config", empty, "-o", path)
    assert "modules" not in path.read_text()
    assert cli("select", path, "--min-reliability", 0.9999, "--write").code == 0
    assert cli("allocate", path, "--write").code == 0
    settings.unlink()
    assert asilkit.check(asilkit.load(path)).levels["Controller.rust.Bug"] is Asil.B


def test_another_scheme_is_written_to_its_module(cli, example, tmp_path):
    path = tmp_path / "alone" / "m.yaml"
    path.parent.mkdir()
    cli("convert", example("voted-controller"), "-o", path)
    assert cli("select", path, "--voting", "half", "--write").code == 0
    assert path.read_text().count("scheme: {kind: n-version, voting: half}\n") == 2
