"""A writer that goes wrong must never replace a file. Each test breaks one on purpose."""

import pytest

import asilkit
from asilkit.exporters.cut_set_list import levels
from asilkit.exporters.yaml import writer
from asilkit.exporters.yaml.editor import YamlEditor
from asilkit.files.xml_editor import XmlEditor

MODEL = """\
asilkit: 1
hazards: {H: {asil: D, cause: a AND b}}  # agreed
failure-modes: {a: 1 FIT, b: 1 FIT}
"""


def spoil(monkeypatch, owner, name, old, new):
    real = getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *each: real(*each).replace(old, new))


def assert_refused(path, message, target=None):
    document = asilkit.load(path)
    asilkit.allocate(document)
    before = {each: each.read_bytes() for each in path.parent.iterdir()}
    with pytest.raises(asilkit.OutputError, match=f"nothing was written, since .*{message}"):
        asilkit.save(document, target)
    assert {each: each.read_bytes() for each in path.parent.iterdir()} == before


@pytest.mark.parametrize("target", [None, "copy.yaml"])
@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b"hazards: {", b"hazards: [", "could not be read again"),
        (b"asil: D", b"asil: A", "differs in the levels of hazards"),
        (b"a AND b", b"a OR b", "differs in the feature 'logic'"),
        (b"b: 1 FIT", b"b: 2 FIT", "differs in failure data"),
        (b"  a: ", b"  # a: ", "differs in allocated ASILs"),
        (b"# agreed", b"", "would lack the comment '# agreed'"),
    ],
)
def test_a_corrupted_write_back_changes_nothing(write, monkeypatch, old, new, message, target):
    spoil(monkeypatch, YamlEditor, "result", old, new)
    path = write(MODEL, "m.yaml")
    assert_refused(path, message, target and path.with_name(target))


def test_xml_must_keep_its_comments(write, monkeypatch, tmp_path):
    path = asilkit.save(asilkit.load(write(MODEL, "m.yaml")), tmp_path / "m.xmi").path
    path.write_text(path.read_text() + "<!-- agreed -->")
    spoil(monkeypatch, XmlEditor, "result", b"<!-- agreed -->", b"")
    assert_refused(path, "would lack the comment")


def test_a_new_file_must_load(write, monkeypatch):
    spoil(monkeypatch, writer, "model_text", "asilkit: 1", "asilkit: [")
    path = write("hazard,asil,cut set\nH,D,a * b\n", "sets.csv")
    assert_refused(path, "could not be read again", write(MODEL, "m.yaml"))


def test_a_side_file_must_give_the_levels(write, monkeypatch):
    monkeypatch.setattr(levels, "notation", lambda *_: "QM")
    assert_refused(write("hazard,asil,cut set\nH,D,a * b\n", "sets.csv"), "allocated ASILs")


def test_the_other_files_are_taken_as_they_were_read(write):
    settings = write('systematic = ["a"]', "asilkit.toml")
    document = asilkit.load(path := write(MODEL, "m.yaml"))
    asilkit.allocate(document)
    settings.write_text('systematic = ["b"]')
    asilkit.save(document)
    assert asilkit.check(asilkit.load(path)).ok
