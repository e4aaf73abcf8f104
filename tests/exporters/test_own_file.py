"""What other files add to a model stays out of the model's own file."""

import pytest

import asilkit
from asilkit import Asil
from asilkit.importers import loading
from asilkit.metamodel.instances import Architecture
from asilkit.metamodel.safety import CommonCauseGroup, FailureMode, Port
from tests.conftest import EXAMPLES

FORMATS = ["xmi", "eaxml", "papyrus", "hiphops", "hiphops-results", "open-psa", "yaml"]
SETTINGS = """
systematic = ["{2}"]

[[common-cause]]
name = "Pair"
members = ["{0}", "{1}"]
factors = [0.1]

[hardware]
table = "supplier.csv"
"""


@pytest.fixture
def with_plug_in(monkeypatch):
    def join(document, _):
        document.model.system.implementations[0].failure_modes.append(FailureMode(name="Added"))

    plug_in = asilkit.Importer(lambda _: False, lambda *_: None, join=join)
    importers = loading.installed_importers() | {"plug-in": plug_in}
    monkeypatch.setattr(loading, "installed_importers", lambda: importers)


@pytest.fixture
def converted(tmp_path):
    def convert(name, example="five-failure-modes"):
        source = asilkit.load(EXAMPLES / example / f"{example}.xml")
        return asilkit.save(source, tmp_path / "model.xml", to=name).path

    return convert


def with_settings(path, write):
    names = list(Architecture(asilkit.load(path).model).failure_modes)
    write(SETTINGS.format(*names), "asilkit.toml")
    write(f"failure mode,FIT,coverage\n{names[3]},77,91%\n", "supplier.csv")
    return names


@pytest.mark.parametrize("name", FORMATS)
def test_a_model_with_additions_is_saved_byte_for_byte(converted, write, request, name):
    path = converted(name)
    names, before = with_settings(path, write), path.read_bytes()
    request.getfixturevalue("with_plug_in")
    document = asilkit.load(path)
    modes = Architecture(document.model).failure_modes
    assert ("Added" in modes, modes[names[3]].coverage) == (True, 0.91)
    assert asilkit.save(document, path, to=name).warnings == []
    assert path.read_bytes() == before


@pytest.mark.parametrize("name", ["xmi", "eaxml", "papyrus", "hiphops", "yaml"])
def test_a_model_with_a_table_of_versions_is_saved_byte_for_byte(example, tmp_path, name):
    bare = example("voted-controller")
    settings = (tmp_path / "asilkit.toml").rename(tmp_path / "later.toml")
    path = asilkit.save(asilkit.load(bare), tmp_path / "model.xml", to=name).path
    document, before = asilkit.load(path, config=settings), path.read_bytes()
    assert document.model.modules
    asilkit.save(document, path, to=name)
    assert path.read_bytes() == before


def test_levels_are_written_without_the_additions_and_the_loss_is_named(converted, write, request):
    path = converted("xmi")
    with_settings(path, write)
    request.getfixturevalue("with_plug_in")
    document = asilkit.load(path)
    asilkit.allocate(document)
    (lost,) = asilkit.save(document).warnings
    assert ("a plug-in" in lost.message, [each.name for each in lost.subjects]) == (True, ["Added"])
    text = path.read_text()
    assert 'asil="' in text
    assert not [each for each in ("Added", "Pair", "SYSTEMATIC", "0.91") if each in text]


def test_an_own_group_is_written_beside_one_of_the_settings_without_it(converted, write):
    path = converted("xmi")
    names = with_settings(path, write)
    document = asilkit.load(path)
    members = [Architecture(document.model).failure_modes[each] for each in names[3:]]
    document.model.common_cause_groups.append(
        CommonCauseGroup(name="Mine", members=members, factors=[0.2])
    )
    asilkit.save(document)
    assert "Pair" not in path.read_text()
    assert [each.name for each in asilkit.load(path).model.common_cause_groups] == ["Mine", "Pair"]


def test_a_change_that_a_table_will_replace_is_named_with_that_table(converted, write):
    path = converted("xmi")
    names = with_settings(path, write)
    document = asilkit.load(path)
    Architecture(document.model).failure_modes[names[3]].coverage = 0.5
    (notice,) = asilkit.save(document).warnings
    assert "takes the value from supplier.csv" in notice.message


def test_references_by_position_follow_their_targets(converted):
    path = converted("xmi")
    document = asilkit.load(path)
    part = document.model.system.implementations[0].components[0]
    part.ports.append(port := Port(name="new"))
    part.implementations[0].output_deviations[0].port = port
    asilkit.save(document)
    assert 'port="//@system' in path.read_text()

    document = asilkit.load(path)
    part = document.model.system.implementations[0].components[0]
    part.ports.insert(0, Port(name="first"))
    asilkit.save(document)
    part = asilkit.load(path).model.system.implementations[0].components[0]
    assert part.implementations[0].output_deviations[0].port.name == "new"


@pytest.mark.parametrize("old", [1, 2])
def test_a_file_keeps_its_format_version_until_it_needs_a_later_one(converted, old):
    path = converted("xmi")
    path.write_text(path.read_text().replace("safety:3", f"safety:{old}"))
    document = asilkit.load(path)
    asilkit.allocate(document)
    asilkit.save(document)
    assert f"urn:asilkit:safety:{old}" in path.read_text()
    next(iter(Architecture(document.model).failure_modes.values())).assumed_asil = Asil.B
    asilkit.save(document)
    assert "urn:asilkit:safety:3" in path.read_text()


def test_a_choice_is_written_with_the_versions_that_it_was_made_from(example, tmp_path, write):
    path = asilkit.save(asilkit.load(example("voted-controller")), tmp_path / "model.xmi").path
    write("module,version,reliability,cost\nController,go,0.9999,10\n", "versions.csv")
    document = asilkit.load(path)
    asilkit.select(document)
    asilkit.save(document)
    (tmp_path / "asilkit.toml").unlink()
    alone = asilkit.load(path)
    assert [each.name for each in alone.model.modules[0].alternatives] == ["go"]
    assert alone.warnings == []
