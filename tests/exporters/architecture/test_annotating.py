import difflib

import pytest

import asilkit
from tests.support.architectures import WRITERS, brake, overlay_on

STATEMENTS = """hazards: {NoBraking: {asil: D, cause: ANY(motor)}}
components: {control: {redundant: [[a, b]]}}
"""
EAST_ADL = ["eaxml", "papyrus"]


def files(folder, dialect="eaxml", more="", statements=STATEMENTS):
    overlay = overlay_on(brake(), folder, statements, dialect, more)
    return overlay, folder / f"system{WRITERS[dialect][1]}"


@pytest.mark.parametrize("dialect", EAST_ADL)
def test_a_write_only_adds_and_a_second_changes_nothing(tmp_path, cli, dialect):
    overlay, architecture = files(tmp_path, dialect)
    before = architecture.read_text().split()
    assert cli("allocate", overlay, "--write").code == 0
    written = overlay.read_bytes(), architecture.read_bytes()
    steps = difflib.SequenceMatcher(None, before[8:], architecture.read_text().split()[8:])
    assert (
        sum(j - i for step, i, j, *_ in steps.get_opcodes() if step != "equal") <= 1
    )  # The root's last attribute.
    assert asilkit.load(overlay).overlaid.description.annotations["left"] == "B(D)"
    assert cli("allocate", overlay, "--write").code == 0
    assert (overlay.read_bytes(), architecture.read_bytes()) == written
    result = cli("check", overlay)
    assert result.code == 0
    assert "assumed for 7 components" in result.out


@pytest.mark.parametrize("dialect", EAST_ADL)
def test_annotations_are_never_taken_for_an_error_model(tmp_path, cli, dialect):
    overlay, architecture = files(tmp_path, dialect)
    cli("allocate", overlay, "--write")
    result = cli("allocate", architecture)
    assert result.code == 2
    assert result.err.startswith("error")
    assert "Name its overlay instead" in result.err


@pytest.mark.parametrize("dialect", EAST_ADL)
def test_a_check_fails_until_an_edited_annotation_is_written_again(tmp_path, cli, dialect):
    overlay, architecture = files(tmp_path, dialect)
    cli("allocate", overlay, "--write")
    written = architecture.read_text()
    architecture.write_text(written.replace("ASIL_B", "ASIL_A", 1))
    result = cli("check", overlay)
    assert result.code == 1
    assert "left (A there, B(D) here) [blocking: annotations-differ]" in result.err
    assert cli("allocate", overlay, "--write").code == 0
    assert architecture.read_text() == written


def test_a_new_connector_fails_the_check(tmp_path, cli):
    overlay, architecture = files(tmp_path)
    cli("allocate", overlay, "--write")
    text = architecture.read_text()
    architecture.write_text(
        text.replace("Brake/gyro<", "Brake/left<", 1).replace("Gyro/value<", "Sensor/value<", 1)
    )
    assert "left.Fault" in cli("check", overlay).out


def test_assumed_logic_passes_a_strict_check(tmp_path, cli):
    statements = STATEMENTS.replace("redundant: [[a, b]]", "ignores: {yaw: Is only logged}")
    overlay, _ = files(tmp_path, statements=statements)
    cli("allocate", overlay, "--write")
    result = cli("check", overlay, "--strict")
    assert (result.code, result.err) == (0, "")


def test_annotate_false_leaves_the_architecture_alone(tmp_path, cli):
    overlay, architecture = files(tmp_path, more=", annotate: false")
    before = architecture.read_bytes()
    cli("allocate", overlay, "--write")
    assert architecture.read_bytes() == before
    assert cli("check", overlay).code == 0


def test_neither_file_is_written_if_one_cannot_be(tmp_path):
    overlay, architecture = files(tmp_path)
    before, document = overlay.read_bytes(), asilkit.load(overlay)
    asilkit.allocate(document)
    architecture.write_text(architecture.read_text() + "\n")
    with pytest.raises(asilkit.OutputError, match="changed"):
        asilkit.save(document)
    assert overlay.read_bytes() == before


@pytest.mark.parametrize("dialect", EAST_ADL)
def test_chosen_versions_are_annotated_too(tmp_path, cli, dialect):
    versions = "{Alpha: {reliability: 0.9, cost: 1}, Beta: {reliability: 0.99, cost: 5}}"
    module = f"modules: {{law: {{failure-mode: control.Fault, versions: {versions}}}}}\n"
    overlay, _ = files(tmp_path, dialect, statements=STATEMENTS + module)
    assert cli("select", overlay, "--budget", "5", "--write").code == 0
    assert cli("allocate", overlay, "--write").code == 0
    description = asilkit.load(overlay).overlaid.description
    assert "Beta" in description.annotated_versions["control"]
    assert description.annotations["control"] == "D"
    assert cli("check", overlay).code == 0
