"""The JSON Schema accepts what the reader accepts, and refuses its mistakes of keys and values."""

import copy
import json
import re

import jsonschema
import pytest
from ruamel.yaml import YAML

import asilkit
from asilkit.importers.yaml.schema import schema_text
from tests.conftest import EXAMPLES
from tests.support import lockstep
from tests.support.architectures import brake, overlay_on
from tests.support.yaml_models import EVERYTHING, SHUT_OFF
from tests.test_docs import ROOT, blocks

VALIDATOR = jsonschema.Draft7Validator(json.loads(schema_text()))
FORMS = [each for entry in VALIDATOR.schema["definitions"].values() for each in entry["anyOf"]]
KEYS = {key for form in (VALIDATOR.schema, *FORMS) for key in form.get("properties", ())}
OF_OVERLAYS = {
    *("architecture", "file", "root", "annotate", "new", "redundant", "inputs", "needs", "classes"),
    *("follow-all-exchanges", "level-property", "variations"),
    *("ignores", "reason", "assumed", "assumed-cause", "narrowed", "subjects"),
}
VALUES = [
    *("40 FIT", "40fit", "1e-6 /h", "2 per year", "1 h", "15 years", "3 Days", "99%", "99 %"),
    *("D", "asil_b", "B(D)", "S3", "e4", "systematic", "Own Logic", "yes", "in", "1e-6"),
    *("furlong", 0.5, 3, 99, -1, True, None, ["a"], {"a": "b"}),
]


def data_of(text):
    return YAML(typ="safe").load(text)


def is_read(data):
    try:
        asilkit.from_dict(data)
    except asilkit.InputError:
        return False
    return True


def test_the_command_prints_the_schema_of_todays_keys(cli):
    jsonschema.Draft7Validator.check_schema(VALIDATOR.schema)
    assert cli("schema").out == schema_text(), "Run tools/generate_yaml_schema.py."
    assert cli("schema", "--json").json["schema"] == VALIDATOR.schema


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*/*.yaml")), ids=lambda path: path.name)
def test_the_examples_are_valid(path):
    VALIDATOR.validate(data_of(path.read_text()))


def test_every_key_is_in_a_model_that_both_accept(cli, write):
    path = write(
        EVERYTHING.replace("current: Dual", "current: Dual\n    design: D1"),
        "m.yaml",
    )
    assert cli("select", path, "--write").code == cli("allocate", path, "--write").code == 0
    VALIDATOR.validate(data_of(path.read_text()))
    concept = lockstep.model(requirement_text="Compare both cores") | {"asilkit": 1}
    concept["components"]["mcu"]["assumed-asil"] = "D"
    concept["include"] = []
    concept["variants"] = {"Base": {"without": [], "choose": {}}}
    assert VALIDATOR.is_valid(concept)
    assert is_read(concept)
    text = path.read_text() + json.dumps(concept).replace('"', "")
    assert {key for key in KEYS if f"{key}:" not in text} <= {
        "per-component",
        "component",
        "rules",
        *OF_OVERLAYS,
    }


def test_the_keys_of_an_overlay_and_of_its_conversion_are_in_models_that_both_accept(cli, tmp_path):
    statements = """hazards: {H: {asil: D, cause: ANY(motor)}}
components:
  spare: {new: true}
  control:
    redundant: [[a, b], {inputs: [a, b], needs: 1, classes: [Omission]}]
    ignores: {Late-yaw: harmless, yaw: {reason: logged, outputs: [force]}}
"""
    overlay = overlay_on(brake(), tmp_path, statements, more=", annotate: false")
    assert cli("convert", overlay, "-o", tmp_path / "whole.yaml").code == 0
    texts = [overlay.read_text(), (tmp_path / "whole.yaml").read_text()]
    options = ", follow-all-exchanges: true, level-property: Level"
    asilkit.load(overlay_on(brake(), tmp_path, statements, "capella", options))
    texts += [overlay.read_text(), texts[0].replace("annotate: false", "variations: {a: b}")]
    for text in texts:
        VALIDATOR.validate(data_of(text))
    assert {key for key in OF_OVERLAYS if f"{key}:" not in "".join(texts)} == set()


@pytest.mark.parametrize(
    "keys",
    [
        "mission-time",
        "hazards NoShutOff asil",
        "hazards NoShutOff severity",
        "conditions Overpressure",
        "components mcu decided-by",
        "components mcu optimise",
        "components mcu cost",
        "components mcu failure-modes Bug",
        "components mcu failure-modes Wrong rate",
        "components mcu failure-modes Wrong coverage",
        "components mcu failure-modes Wrong nature",
        "components mcu failure-modes Wrong unknown",
    ],
)
def test_both_judge_a_value_alike(keys):
    *outer, last = keys.split()
    model, disputed = data_of(SHUT_OFF), []
    for value in VALUES:
        owner = data = copy.deepcopy(model)
        for key in outer:
            owner = owner[key]
        owner[last] = value
        if VALIDATOR.is_valid(data) != is_read(data):
            disputed.append(value)
    assert disputed == []


def test_the_manual_names_every_key_and_its_examples_are_valid():
    page = ROOT / "docs/formats/yaml.md"
    texts = (
        each.read_text(encoding="utf-8") for each in (page, ROOT / "docs/tasks/safety-concept.md")
    )
    words = set(re.findall(r"[\w-]+", " ".join(texts)))
    assert KEYS - words == set()
    first, *parts = (data_of(text) or {} for _, text in blocks(page, "yaml"))
    assert is_read(first)
    for part in parts:
        VALIDATOR.validate({"asilkit": 1} | part)
