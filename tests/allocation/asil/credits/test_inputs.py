"""No input can make a result better without a credit: `support.inputs` decides on each, and shows it."""

import dataclasses
import json
import re
import tomllib
import typing
from collections import Counter

import pytest
import typer
from ruamel.yaml import YAML

import asilkit
from asilkit.cli.app import _app
from asilkit.importers.settings import _section_in, _settings_class
from asilkit.importers.yaml.vocabulary.keys import OVERLAY
from asilkit.importers.yaml.vocabulary.shapes import FixedKeys, Scalar
from asilkit.metamodel.ecore import all_contents, features, values_of
from asilkit.metamodel.safety import CLASSES
from tests.conftest import EXAMPLES
from tests.support.inputs import BASE, LENIENT, NOT_LENIENT, Lenient
from tests.support.sysml2 import needs_sysml


def expanded(text):
    for each in text.split():
        if braces := re.search(r"\{(.*?)\}", each):
            for word in braces[1].split(","):
                yield from expanded(each.replace(braces[0], word, 1))
        else:
            yield each


def feature_name(model_class, name):
    """A feature by the class that declares it."""
    return f"{features(model_class)[name].eContainingClass.name}.{name}"


def keys_of_settings(section, prefix="toml:"):
    hints = typing.get_type_hints(section)
    for field in (each for each in dataclasses.fields(section) if each.name != "location"):
        key, inner = prefix + field.name.replace("_", "-"), _section_in(hints[field.name])
        yield from keys_of_settings(inner, f"{key}.") if inner else [key]


def keys_of_yaml():
    shapes = [OVERLAY]
    for shape in shapes:
        if isinstance(shape, FixedKeys):
            yield from (f"yaml:{key}" for key, each in shape.keys.items() if not each.feature)
            inner = [each.shape for each in shape.keys.values()]
        else:
            inner = [] if isinstance(shape, Scalar) else vars(shape).values()
        shapes += (each for each in inner if not any(each is known for known in shapes))


def test_every_input_has_one_decision():
    command = typer.main.get_command(_app("check")).commands["check"]
    inputs = {
        *(feature_name(each, name) for each in CLASSES.values() for name in features(each)),
        *keys_of_settings(_settings_class()),
        *keys_of_yaml(),
        *(flag for each in command.params for flag in each.opts if flag.startswith("--")),
    }
    rows = [*(each.inputs for each in LENIENT), *NOT_LENIENT.values()]
    decided = Counter(expanded(" ".join(rows)))
    assert inputs - decided.keys() == set(), (
        "Decide in tests/support/inputs.py whether these need a credit."
    )
    assert [each for each, count in decided.items() if count > 1 or each not in inputs] == []


def merged(base, more):
    if not (isinstance(base, dict) and isinstance(more, dict)):
        return more
    joined = base | {key: merged(base.get(key), value) for key, value in more.items()}
    return {key: value for key, value in joined.items() if value is not None}


def key_paths(data, path=()):
    for key, value in data.items() if isinstance(data, dict) else ():
        yield (*path, key)
        for each in value if isinstance(value, list) else [value]:
            yield from key_paths(each, (*path, key))


def checked(example, cli, write):
    """The model of an example, with its levels stored, and what its check gives as JSON."""
    data = merged(*map(YAML(typ="safe").load, (BASE, example.model)))
    path = write(json.dumps(data), "m.yaml")
    write(example.settings + "\nidentity = 'example'" * (not example.settings), "asilkit.toml")
    for name, content in example.files:
        lock = EXAMPLES / "steering-column-lock/steering-column-lock.eaxml"
        written = write(content or lock.read_bytes(), name)
        path = written if written.stem == "m" else path
    shared = re.findall(r"(--(?:asil|cost|per)) (\S+)", example.options)
    stored = path.with_name("levels.xmi")
    allocated = cli("allocate", path, "-o", stored, *(word for each in shared for word in each))
    assert allocated.code == 0, allocated.err
    options = "--levels-from", stored, *example.options.split()
    if example.credit.endswith("baseline"):
        cli("approve", path, *options)
    used = {
        *example.options.split(),
        *(f"yaml:{each[-1]}" for each in key_paths(data)),
        *(
            feature_name(type(each), name)
            for each in all_contents(asilkit.load(stored).model)
            for name, value in values_of(each).items()
            if value
        ),
    }
    for keys in key_paths(tomllib.loads(example.settings)):
        # The names of goals, mechanisms, events and levels start with a capital, and are no keys.
        used.add("toml:" + ".".join(each for each in keys if not each[0].isupper()))
    return used, cli("check", path, *options, "--credits", "--json").json


def test_the_base_of_the_examples_takes_no_credit(cli, write):
    assert checked(Lenient("", ""), cli, write)[1]["credits"] == []


@pytest.mark.parametrize("example", LENIENT, ids=lambda each: next(expanded(each.inputs)))
def test_a_lenient_input_is_listed(example, cli, write):
    if "architecture" in example.model:
        needs_sysml()
    used, result = checked(example, cli, write)
    assert set(expanded(example.inputs)) - used == set()
    listed = [each for each in result["credits"] if each["identity"].startswith(example.credit)]
    assert listed, result["credits"]
    if example.gap in {each["code"] for each in listed}:
        assert any(each["reason"] is None for each in listed)
    else:
        assert all(each["reason"] for each in listed)
    if example.gap:
        assert example.gap in {each["code"] for each in result["notices"] if not each["accepted"]}
