import json

import jsonschema
import pytest
from ruamel.yaml import YAML

import asilkit
from asilkit.documents.snapshot import differences
from asilkit.importers.yaml.schema import schema_text
from asilkit.metamodel.paths import ModelPaths
from tests.support.architectures import brake, overlay_on
from tests.support.yaml_models import EVERYTHING, SHUT_OFF

VARIANTS = """\
variants:
  Premium: {}
  Plain:
  Base:
    description: For small cars
    without: [right, drive.b, Drift]
    choose: {drive: Single, ecu: Lockstep}
    hazards: {Loss: {asil: B}}
"""
WHOLE = ([], [], [], {})
EXPECTED = {
    "Premium": WHOLE,
    "Plain": WHOLE,
    "Base": (["right", "drive[Dual].b"], ["Drift"], ["drive[Single]", "ecu"], {"Loss": "B"}),
}


def variants_of(document):
    paths = ModelPaths(document.model)
    return {
        each.name: (
            [paths.of(one).exact for one in each.absent_components],
            [one.name for one in each.absent_hazards],
            [paths.of(one).exact for one in each.implementations],
            {one.hazard.name: str(one.asil) for one in each.hazard_levels},
        )
        for each in document.model.variants
    }


@pytest.fixture
def load(tmp_path):
    def loaded(text):
        (path := tmp_path / "model.yaml").write_text(text)
        return asilkit.load(path)

    return loaded


def test_variants_are_read_from_a_file_and_from_data_that_the_schema_accepts(load):
    assert variants_of(load(EVERYTHING + VARIANTS)) == EXPECTED
    data = YAML(typ="safe").load(EVERYTHING + VARIANTS)
    assert variants_of(asilkit.from_dict(data)) == EXPECTED
    jsonschema.validate({"asilkit": 1, "variants": data["variants"]}, json.loads(schema_text()))


def test_variants_survive_xmi_and_the_way_back(load, tmp_path):
    document = load(EVERYTHING + VARIANTS)
    for name in ("copy.xmi", "copy.yaml"):
        asilkit.save(document, tmp_path / name)
        document = asilkit.load(tmp_path / name)
        assert variants_of(document) == EXPECTED
        assert document.model.variants[2].description == "For small cars"


def test_a_changed_variant_is_a_difference(load):
    old, new = (load(EVERYTHING + each) for each in (VARIANTS, VARIANTS.replace("B}", "A}")))
    assert [each.key for each in differences(old.model, new.model)] == ["HazardLevel.asil"]


@pytest.mark.parametrize("format", ["hiphops", "open-psa", "papyrus", "eaxml"])
def test_a_format_without_variants_is_refused(load, tmp_path, format):
    document = load(SHUT_OFF + "variants: {Base: }\n")
    with pytest.raises(asilkit.InputError, match="has no place for variants"):
        asilkit.save(document, tmp_path / "copy.xml", to=format)


def test_an_overlay_names_its_parts_in_variants(tmp_path):
    text = "hazards: {H: {asil: D, cause: ANY(motor)}}\nvariants: {Base: {without: gyro}}\n"
    assert variants_of(asilkit.load(overlay_on(brake(), tmp_path, text))) == {
        "Base": (["gyro"], [], [], {})
    }


@pytest.mark.parametrize(
    ("keys", "message", "hint"),
    [
        ("without: rigth", "there is no component or hazard 'rigth'", "'right'"),
        ("without: Drfit", "there is no component or hazard 'Drfit'", "'Drift'"),
        ("without: left", "'left' is both a component and a hazard", "Rename"),
        ("without: .", "without the whole system", ""),
        ("choose: {driv: Dual}", "there is no component 'driv'", "'drive'"),
        ("choose: {drive: Duel}", "'drive' has no alternative 'Duel'", "'Dual'"),
        ("choose: {drive: Dual, '\"drive\"': Single}", "under 'choose' twice", ""),
        ("hazards: {Los: {asil: A}}", "there is no hazard 'Los'", "'Loss'"),
        ("hazards: {Loss: }", "'Loss' has no 'asil'", ""),
        ("without: Loss, hazards: {Loss: {asil: A}}", "and gives it a level too", ""),
    ],
)
def test_a_mistake_in_a_variant_has_its_line(load, keys, message, hint):
    text = EVERYTHING.replace("  Drift:\n", "  left: {asil: A, cause: Moving}\n  Drift:\n")
    with pytest.raises(asilkit.InputError, match=message) as caught:
        load(f"{text}variants:\n  Base: {{{keys}}}\n")
    assert caught.value.location.line == text.count("\n") + 2
    assert hint in caught.value.hint
