import json
import os
import subprocess
from pathlib import Path

import jsonschema
import pytest
from ruamel.yaml import YAML

import asilkit
from asilkit.importers.yaml import includes, parsing
from asilkit.importers.yaml.schema import schema_text
from asilkit.metamodel.safety import Asil
from tests.support.architectures import brake, overlay_on

FILES = {
    "model.yaml": """\
asilkit: 1
include: [hara.yaml, ../shared/library.yaml]
components:
  a: Sensor
  b: {type: Sensor, design: Other}  # Diverse
""",
    "hara.yaml": """\
# Owned by the safety manager
hazards:
  Loss: {asil: D, cause: Omission-a.out AND Omission-b.out}
""",
    "../shared/library.yaml": """\
types:
  Sensor:
    failure-modes: {Dead: 50 FIT}
    outputs: {Omission-out: Dead}
""",
}
MODULE = """\
modules:
  Logic:
    failure-mode: a.Dead
    scheme: n-version
    versions: {x: {reliability: 0.9, cost: 1}, y: {reliability: 0.95, cost: 2}}
"""


def append(name, text):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    with Path(name).open("a") as file:
        file.write(text)


def replace(name, old, new):
    Path(name).write_text(Path(name).read_text().replace(old, new))


def contents():
    return {name: Path(name).read_text() for name in FILES}


def error():
    with pytest.raises(asilkit.InputError) as caught:
        asilkit.load("model.yaml")
    return str(caught.value).replace("\\", "/")


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    (tmp_path / "project").mkdir()
    monkeypatch.chdir(tmp_path / "project")
    for name, text in FILES.items():
        append(name, text)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("gone.yaml", "the included file gone.yaml is missing"),
        ("../shared", "is not a regular file"),
        ('"a\\0b"', "is missing"),
        ("/shared/library.yaml", "only paths relative"),
        ("'\\\\server\\library.yaml'", "only paths relative"),
        ("C:library.yaml", "only paths relative"),
        ("file:///library.yaml", "only paths relative"),
        ("model.yaml", "in a loop: model.yaml -> hara.yaml -> model.yaml"),
        ("./hara.yaml", "in a loop: model.yaml -> hara.yaml -> hara.yaml"),
        ("{a: b}", "'include' takes a list"),
    ],
)
def test_an_include_that_cannot_be_followed_is_an_error_at_its_line(line, message):
    append("hara.yaml", f"include: {line}\n")
    assert error().startswith("hara.yaml:4: ")
    assert message in error()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("<model/>", "hara.yaml:4: other.yaml cannot be included"),
        ("- a", "hara.yaml:4: other.yaml cannot be included"),
        ("# Nothing", "other.yaml:1: the file holds no model"),
        ("asilkit: 2", "other.yaml:1: the file has format version '2'"),
        ("\ntypes: [", "other.yaml:2: the YAML is broken"),
        ("\nhazard: {}", "other.yaml:2: the model has no key 'hazard'"),
        ("\nconnections: [a.out -> c.in]", "other.yaml:2: there is no component 'c'"),
        ("selection: {alternatives: {a: X}}", "other.yaml:1: an included file cannot hold"),
    ],
)
def test_a_mistake_in_an_included_file_is_shown_there(text, message):
    append("hara.yaml", "include: other.yaml\n")
    append("other.yaml", text)
    assert error().startswith(message)


@pytest.mark.parametrize(
    ("first", "second", "name"),
    [
        ("goals: {G: {asil: D}}", "goals: {G: {asil: A}}", "G"),
        ("mission-time: 1 h", "mission-time: 1 h", "mission-time"),
        ("system: {ports: {p: in}}", "system: {ports: {p: out}}", "p"),
        ("system: {kind: software}", "system: {kind: hardware}", "kind"),
        ("failure-modes: {F: 9 FIT}", "system: {failure-modes: {F: 1 FIT}}", "F"),
    ],
)
def test_what_two_files_define_is_an_error_with_both_places(first, second, name):
    append("hara.yaml", first)
    append("model.yaml", second)
    message = f"model.yaml:6: '{name}' is defined in two files: here, and at hara.yaml:4"
    assert error().startswith(message)


def test_two_files_of_an_overlay_cannot_describe_one_part_by_different_names():
    system = brake()
    system.root.parts["unit"] = type(system.root)("Unit", {}, {"core": system.root.parts["gyro"]})
    statements = "include: more.yaml\ncomponents: {unit.core: {failure-modes: {Dead: 1 FIT}}}\n"
    overlay_on(system, Path(), statements).replace("model.yaml")
    inner = "{components: {core: {failure-modes: {Dead: 9 FIT}}}}"
    append("more.yaml", f"components: {{unit: {inner}}}")
    assert "more.yaml:1: 'unit.core' is defined in two files: here, and at model.yaml:4" in error()
    Path("more.yaml").write_text(f"types: {{Unit: {inner}}}")
    assert asilkit.load("model.yaml").included == [Path("more.yaml")]


@pytest.mark.skipif(os.name == "nt", reason="It needs pipes and symbolic links.")
def test_links_lead_to_one_file_and_a_pipe_is_not_opened():
    Path("link.yaml").symlink_to("../shared/library.yaml")
    append("hara.yaml", "include: link.yaml\n")
    assert len(asilkit.load("model.yaml").included) == 2
    append("../shared/library.yaml", "include: pipe.yaml\n")
    append("pipe.yaml", "name: Beside the link")
    os.mkfifo("../shared/pipe.yaml")
    assert "../shared/pipe.yaml is missing, or is not a regular file" in error()


def test_the_limits_hold_for_all_files_together(monkeypatch):
    for module, limit, value, message in [
        (includes, "MOST_INCLUDES", 1, "more included files than the limit of 1"),
        (includes, "MOST_BYTES", 150, "the included files are larger than the limit"),
        (includes, "MOST_NESTING", 0, "includes nest deeper than the limit of 0"),
    ]:
        with monkeypatch.context() as patch:
            patch.setattr(module, limit, value)
            assert message in error()
    monkeypatch.setattr(parsing, "MOST_REPEATED", 1)
    append("hara.yaml", "conditions: {P: &p 0.1, Q: *p}")
    asilkit.load("model.yaml")
    append("../shared/library.yaml", "conditions: {R: &p 0.1, S: *p}")
    assert "the aliases expand to more than the limit" in error()


def test_answers_go_into_the_outermost_file_alone(cli):
    append("hara.yaml", MODULE)
    before = contents()
    assert cli("select", "model.yaml", "--write").code == 0
    assert cli("allocate", "model.yaml", "--write").code == cli("check", "model.yaml").code == 0
    after = contents()
    assert after.pop("model.yaml").startswith(before.pop("model.yaml"))
    assert after == before
    stored = YAML(typ="safe").load(Path("model.yaml"))
    assert list(stored) == ["asilkit", "include", "components", "selection", "allocation"]


def test_a_change_to_what_an_included_file_owns_is_refused_and_fits_in_a_new_file(cli):
    append("hara.yaml", MODULE)
    before, document = contents(), asilkit.load("model.yaml")
    document.model.hazards[0].asil = Asil.B
    with pytest.raises(asilkit.OutputError, match=r"hara.yaml:3: .* belongs to an included file"):
        asilkit.save(document)
    asilkit.save(document, "new.yaml")
    assert asilkit.load("new.yaml").model.hazards[0].asil is Asil.B
    document = asilkit.load("model.yaml")
    document.model.hazards[0].description = "No value"
    with pytest.raises(asilkit.OutputError, match="cannot take these changes in place"):
        asilkit.save(document)
    refused = cli("select", "model.yaml", "--scheme", "recovery-block", "--write")
    assert "the scheme of 'Logic' has changed, and belongs to an included file" in refused.err
    assert "this is an input file" in cli("allocate", "model.yaml", "-o", "hara.yaml").err
    assert contents() == before


def test_levels_in_an_included_file_are_ignored_with_a_notice(cli):
    append("hara.yaml", "allocation: {a.Dead: D, b.Dead: D}")
    outcome = cli("check", "model.yaml")
    assert outcome.code == 1
    assert "hara.yaml:4: levels count only in the outermost file" in outcome.err


@pytest.mark.parametrize("command", ["allocate", "convert"])
def test_a_new_file_in_another_folder_is_the_whole_model(cli, tmp_path, command):
    assert cli(command, "model.yaml", "-o", tmp_path / "whole.yaml").code == 0
    document = asilkit.load(tmp_path / "whole.yaml")
    assert (len(document.sources), asilkit.allocate(document).cost) == (1, 40)


def test_a_pattern_names_a_model_with_its_files_and_the_settings_are_the_models(cli):
    names = ["../shared/library.yaml", "hara.yaml", "model.yaml"]
    assert cli("init", *names).code == cli("allocate", *names, "--write").code == 0
    assert asilkit.load(*names).settings_file == Path("asilkit.toml")
    assert cli("check", *names).code == 0
    assert "If a model includes this file, name that model" in cli("check", "hara.yaml").err
    append("forgotten.yaml", "hazards: {Other: {asil: D, cause: a.Dead}}")
    assert "neither includes the other" in cli("check", "forgotten.yaml", *names).err


def test_settings_beside_an_included_file_are_a_gap():
    append("asilkit.toml", 'asil = "D"')
    assert asilkit.load("model.yaml").warnings == []
    append("../shared/asilkit.toml", 'asil = "D"')
    (notice,) = asilkit.load("model.yaml").warnings
    assert notice.code.value == "unused-settings"
    assert "../shared/asilkit.toml" in str(notice)


def test_included_files_are_inputs_of_the_report_the_baseline_and_a_revision(cli, monkeypatch):
    assert cli("allocate", "model.yaml", "--write").code == cli("approve", "model.yaml").code == 0
    assert "../shared/library.yaml" in Path("model.yaml.approved.toml").read_text()
    cli("report", "model.yaml", "-o", "report.html")
    for each in asilkit.load("model.yaml").sources:
        assert each.sha256 in Path("report.html").read_text(encoding="utf-8")
    monkeypatch.chdir("..")
    assert cli("check", "project/model.yaml", "--json").json["changes"] == []
    author = ["-c", "user.name=Safety manager", "-c", "user.email=safety@example.org"]
    for arguments in (["init"], ["add", "."], [*author, "commit", "-m", "Approve"]):
        subprocess.run(["git", *arguments], check=True, capture_output=True)
    replace("project/hara.yaml", "asil: D", "asil: B")
    assert cli("check", "project/model.yaml").code == 1
    Path("shared/library.yaml").rename("shared/types.yaml")
    replace("project/model.yaml", "library", "types")
    assert asilkit.load("project/model.yaml", revision="HEAD").model.hazards[0].asil is Asil.D
    assert "Loss" in cli("diff", "project/model.yaml", "--against", "HEAD").out


def test_a_model_that_another_includes_has_a_baseline_of_its_own(cli):
    append("outer.yaml", "asilkit: 1\ninclude: model.yaml\n")
    for name in ("outer.yaml", "model.yaml"):
        assert cli("allocate", name, "--write").code == cli("approve", name).code == 0
        assert Path(f"{name}.approved.toml").is_file()


def test_python_data_includes_from_the_working_folder():
    data = YAML(typ="safe").load(FILES["model.yaml"])
    assert asilkit.allocate(asilkit.from_dict(data)).cost == 40


def test_the_schema_accepts_each_file():
    for text in FILES.values():
        jsonschema.validate(YAML(typ="safe").load(text), json.loads(schema_text()))
