"""Written files against EATOP's schema, and in the loader that Papyrus is built on."""

import re
from collections import Counter

import pytest
from lxml import etree

import asilkit
from tests.support import hiphops
from tests.support.architectures import brake, overlay_on
from tests.support.emf import run_java


@pytest.fixture
def schema_errors(samples):
    schema = etree.XMLSchema(etree.parse(samples / "east-adl/eatop/eastadl_2-1-12.xsd"))

    def errors(root):
        schema.validate(root)
        return [each.message for each in schema.error_log]

    return errors


def allocated(source, target, **options):
    document = asilkit.load(source, asil="D", **options)
    asilkit.allocate(document)
    asilkit.save(document, target)
    return target


def emf_load(samples, profile, *models):
    """The errors and the number of objects of each model."""
    folder = (samples / "east-adl").resolve()
    metamodels = (
        folder / "papyrus-profile-a/UML.ecore",
        folder / f"papyrus-profile-{profile}/eastadl.ecore",
    )
    results, errors = [], Counter()
    for line in run_java("PapyrusLoad.java", *metamodels, *(each.resolve() for each in models)):
        if line.startswith("objects"):
            results.append((errors, int(line.split()[1])))
            errors = Counter()
        else:
            errors[re.sub(r" \(file:.*", "", line)] += 1
    return results


@pytest.mark.sweep
@pytest.mark.parametrize("profile", ["a", "b"])
def test_an_overlays_annotations_add_no_error_in_the_loader(samples, tmp_path, profile):
    hazard = "hazards: {H: {asil: D, cause: ANY(motor)}}"
    overlay, model = overlay_on(brake(), tmp_path, hazard, "papyrus"), tmp_path / "system.uml"
    if profile == "a":
        model.write_text(model.read_text().replace("base_Abstraction", "base_Dependency"))
    (bare := tmp_path / "bare.uml").write_bytes(model.read_bytes())
    allocated(overlay, None)
    assert asilkit.check(asilkit.load(overlay))
    (before, few), (after, many) = emf_load(samples, profile, bare, model)
    assert after == before
    assert many > few


def test_a_valid_file_stays_valid(example, schema_errors, tmp_path):
    source = example("steering-column-lock", "steering-column-lock.eaxml")
    assert schema_errors(etree.parse(source)) == []
    assert schema_errors(etree.parse(allocated(source, tmp_path / "out.eaxml"))) == []


def test_a_real_file_gains_no_error(samples, schema_errors, tmp_path):
    source = samples / "east-adl/eatop/test.eaxml"
    root = etree.parse(allocated(source, tmp_path / "out.eaxml", supply_faults=True)).getroot()
    assert schema_errors(root) == schema_errors(etree.parse(source)) != []
    del root[0][:-1]  # A validator skips what follows a misplaced element.
    assert len(root.findall(".//{*}SAFETY-CONSTRAINT")) == 2
    assert schema_errors(root) == []


def test_converted_files_are_valid(
    samples, real_brake_system, example, write, schema_errors, tmp_path
):
    odd = ["a b", "a.b", "_", "1", "制动", "x" * 300, "x" * 301, "a__b"]
    sources = [
        real_brake_system,
        samples / "east-adl/parking-brake/simple_new.uml",
        samples / "open-psa/aralia/chinese.xml",
        example("steering-column-lock", "steering-column-lock.uml"),
        write(hiphops.one_component(" OR ".join(f'"{each}"' for each in odd), odd)),
    ]
    for source in sources:
        assert schema_errors(etree.parse(allocated(source, tmp_path / "out.eaxml"))) == [], source
    empty = asilkit.load(samples / "east-adl/papyrus-profile-a/initialmodel.uml")
    assert schema_errors(etree.fromstring(asilkit.save(empty, tmp_path / "out.eaxml").data)) == []


def test_emf_finds_no_new_error_in_the_parking_brake(samples, tmp_path, write):
    source = samples / "east-adl/parking-brake/simple_new.uml"
    result = allocated(source, tmp_path / "out.uml")
    spoilt = write(result.read_bytes().replace(b"asilValue=", b"level=", 1), "spoilt.uml")
    before, after, control = emf_load(samples, "a", source, result, spoilt)
    assert (before[0].total(), before[1]) == (10, 290)
    assert after[0] == before[0]
    assert after[1] > before[1] + 4 * 5
    assert control[0].total() == 11


def test_the_parking_brake_only_gains_text(samples, tmp_path):
    source = samples / "east-adl/parking-brake/simple_new.uml"
    result = allocated(source, tmp_path / "out.uml").read_bytes()
    additions = [
        rb'\r\n    <packagedElement [^>]*name="asilkit">.*?\r\n    </packagedElement>',
        rb"\r\n  <(Dependability|SafetyConstraints):[^>]*>",
        rb' xmlns:(Dependability|SafetyConstraints)="[^"]*"',
        rb' [^ ]*/Dependability(/SafetyConstraints)?/1 [^ "]*',
    ]
    assert re.sub(b"|".join(additions), b"", result, flags=re.DOTALL) == source.read_bytes()
    assert allocated(tmp_path / "out.uml", tmp_path / "again.uml").read_bytes() == result


def test_emf_loads_what_is_written_in_the_newer_profile(
    samples, real_brake_system, example, tmp_path
):
    source = example("steering-column-lock", "steering-column-lock.uml")
    sources = source, source.with_suffix(".eaxml"), real_brake_system
    results = [allocated(each, tmp_path / f"{index}.uml") for index, each in enumerate(sources)]
    before, *after = (errors for errors, _ in emf_load(samples, "b", source, *results))
    # These stereotypes inherit their base from SysML's profile, which is not among the samples.
    assert set(before) == {"error Feature 'base_Class' not found."}
    assert before.total() == source.read_text().count("<Requirements:Requirement ")
    assert after == [before, Counter(), Counter()]


def with_versions(source, target, write, component, failure_mode):
    rows = [f"m,{name},0.9,1e-7,{component},{failure_mode}" for name in ("a", "b c", "1")]
    table = "\n".join(["module,version,reliability,cost,component,failure_mode", *rows])
    document = asilkit.load(source, write(table, "t.csv"), asil="D")
    asilkit.select(document, scheme="consensus-recovery-block", design=3)
    asilkit.allocate(document)
    return asilkit.save(document, target).path


def test_chosen_versions_are_valid_eaxml(write, schema_errors, tmp_path):
    source = write(hiphops.one_component("Bug", ["Bug"]))
    root = etree.parse(with_versions(source, tmp_path / "out.eaxml", write, "C", "Bug"))
    assert len(root.findall(".//{*}GENERIC-CONSTRAINT")) == 1 + 3 * 3
    assert schema_errors(root) == []


def test_emf_finds_no_new_error_in_chosen_versions(samples, write, tmp_path):
    older = samples / "east-adl/parking-brake/simple_new.uml"
    name = asilkit.analyse(asilkit.load(older)).event_names[0]
    result = with_versions(older, tmp_path / "a.uml", write, *name.rsplit(".", 1))
    assert b'designConstraintType="pieceCost"' in result.read_bytes()
    before, after = emf_load(samples, "a", older, result)
    assert after[0] == before[0]
    source = write(hiphops.one_component("Bug", ["Bug"]))
    result = with_versions(source, tmp_path / "b.uml", write, "C", "Bug")
    assert b'kind="pieceCost"' in result.read_bytes()
    assert emf_load(samples, "b", result)[0][0] == Counter()
