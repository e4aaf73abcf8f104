import re
import socket
from importlib import resources

import pytest
from pyecore.resources import ResourceSet
from pyecore.resources.xmi import XMIOptions

import asilkit
from tests.support.emf import run_java

ECORE = str(resources.files("asilkit.metamodel") / "safety.ecore")


@pytest.fixture
def xmi(example, tmp_path):
    document = asilkit.load(example("brake-system"))
    asilkit.allocate(document)
    return asilkit.save(document, tmp_path / "brake.xmi").path


def edit(path, old, new):
    text = path.read_text()
    assert old in text
    path.write_text(text.replace(old, new, 1))
    return text[: text.index(old)].count("\n") + 1


def assert_is_the_allocated_brake_system(path):
    result = asilkit.check(asilkit.load(path))
    assert (result.ok, result.cost) == (True, 830)
    assert sum(hazard.cut_set_count for hazard in result.analysis.hazards) == 11573
    assert all(hazard.probability for hazard in result.analysis.hazards)


def test_eclipse_emf_loads_a_written_file_and_asilkit_loads_what_emf_saves(xmi):
    copy = xmi.with_name("from-emf.xmi")
    assert run_java("EmfLoad.java", ECORE, xmi, copy) == [
        f"objects {len(re.findall('<[a-z]', xmi.read_text()))}"
    ]
    assert_is_the_allocated_brake_system(copy)


def test_asilkit_loads_what_pyecore_saves_with_paths_for_references(xmi):
    loader = ResourceSet()
    package = loader.get_resource(ECORE).contents[0]
    loader.metamodel_registry[package.nsURI] = package
    resource = loader.get_resource(str(xmi))
    resource.use_uuid = False
    resource.save(
        output=str(xmi.with_name("from-pyecore.xmi")),
        options={XMIOptions.SERIALIZE_DEFAULT_VALUES: True},
    )
    assert 'port="//@system/' in xmi.with_name("from-pyecore.xmi").read_text()
    assert_is_the_allocated_brake_system(xmi.with_name("from-pyecore.xmi"))


def test_the_same_model_gives_the_same_bytes_wherever_it_is(xmi, tmp_path):
    (tmp_path / "elsewhere").mkdir()
    moved = (tmp_path / "brake-system.xml").rename(tmp_path / "elsewhere/brake-system.xml")
    document = asilkit.load(moved)
    asilkit.allocate(document)
    assert asilkit.save(document, tmp_path / "again.xmi").data == xmi.read_bytes()


def test_comments_and_extensions_load_and_survive_a_write_back(xmi):
    additions = (
        '<!-- reviewed -->\n  <xmi:Extension extender="tool"><layout x="1"/></xmi:Extension>\n  '
    )
    edit(xmi, "<hazards", additions + "<hazards")
    before = xmi.read_text()
    document = asilkit.load(xmi)
    asilkit.allocate(document, cost="logarithmic")
    asilkit.save(document)

    def without_answers(text):
        return re.sub(r' asil="\w+"|<asil_allocation.*/>', "", text)

    assert xmi.read_text() != before
    assert without_answers(xmi.read_text()) == without_answers(before)
    assert asilkit.check(asilkit.load(xmi)).cost == 51150


def test_a_second_write_back_changes_nothing(xmi):
    before = xmi.read_bytes()
    document = asilkit.load(xmi)
    assert asilkit.allocate(document).changes == {}
    assert asilkit.save(document).data == before


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (
            'xmi:id="_ElectronicPedal.Travel"',
            'xmi:id="_MechanicalPedal.Travel"',
            "the id '_MechanicalPedal.Travel' is used twice",
        ),
        ('port="_Bus1.Command"', 'port="_Bus9"', "'_Bus9' points to nothing"),
        ('port="_Bus1.Command"', 'port="//@system/@ports.3"', "points to nothing"),
        ('port="_Bus1.Command"', 'port="//@system"', "is a Component, not a Port"),
        ('port="_Bus1.Command"', 'port="http://localhost/m.xmi#_p"', "fetches nothing"),
        ('port="_Bus1.Command"', 'port="_Bus2.Command"', "of another component, 'Bus2'"),
        (' port="_Bus1.Command"', "", "OutputDeviation has no 'port'"),
        ('direction="OUT"', 'direction="UP"', "'UP' is not a valid Direction"),
        ('direction="OUT"', 'directoin="OUT"', "Did you mean 'direction'"),
        ('logic="Loss"', 'logic="Loss OR"', "operand is missing"),
        ('"safety:ConstantRate"', '"safety:Port"', "cannot be of the type 'Port'"),
        ("urn:asilkit:safety:3", "urn:asilkit:safety:4", "format version 4.*\n.*newer asilkit"),
    ],
)
def test_a_broken_file_is_refused_at_its_line_and_nothing_is_fetched(
    xmi, monkeypatch, old, new, cause
):
    monkeypatch.delattr(socket, "socket")
    line = edit(xmi, old, new)
    with pytest.raises(asilkit.InputError, match=f"(?s)brake.xmi:{line}: .*{cause}"):
        asilkit.load(xmi)


def pyecore_resource(path, ecore=ECORE):
    loader = ResourceSet()
    package = loader.get_resource(ecore).contents[0]
    loader.metamodel_registry[package.nsURI] = package
    return loader.get_resource(str(path))


def test_lists_of_numbers_open_as_pyecore_saves_them(example, tmp_path):
    document = asilkit.load(example("build-or-buy", "build-or-buy.csv"))
    path = asilkit.save(document, tmp_path / "model.xmi").path
    pyecore_resource(path).save()
    assert re.search(r'tests="\d+ \d+', path.read_text())
    (tmp_path / "asilkit.toml").unlink()
    reloaded = asilkit.load(path)
    assert list(asilkit.select(reloaded, store=False).front) == list(
        asilkit.select(document, store=False).front
    )
    assert asilkit.save(reloaded, dry_run=True).data == path.read_bytes()


def test_pyecore_keeps_qm_when_it_is_told_to_save_defaults(example, tmp_path):
    document = asilkit.load(example("second-channel"))
    levels = asilkit.allocate(document, fix={"*": "D"}, store=False).levels
    first = next(iter(asilkit.analyse(document).architecture.failure_modes.values()))
    first.asil = asilkit.Asil.QM
    path = asilkit.save(document, tmp_path / "model.xmi").path
    pyecore_resource(path).save(options={XMIOptions.SERIALIZE_DEFAULT_VALUES: True})
    modes = asilkit.analyse(asilkit.load(path)).architecture.failure_modes
    assert [each.asil for each in modes.values()] == [asilkit.Asil.QM] + [None] * (len(levels) - 1)


def test_a_decomposed_level_gets_a_hint(xmi):
    edit(xmi, 'asil="B"', 'asil="B(D)"')
    with pytest.raises(asilkit.InputError, match='asil_origin="D"'):
        asilkit.load(xmi)
