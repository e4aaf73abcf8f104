"""Write back into YAML of every style. ruamel.yaml's own loader says what the result holds."""

import random
import shutil
from pathlib import Path

import pytest
from ruamel.yaml import YAML

import asilkit
from asilkit import Asil
from asilkit.metamodel.instances import Architecture
from asilkit.metamodel.safety import AsilAllocation
from tests.support.yaml_styles import Styler

FAULTS = Path(__file__).parent.parent.parent / "faults/writing"
NAMES = ["a", "b", "c", "z"]


def plain(text):
    """With nothing for each way to spell nothing, among them `{a:}`, which this loader misreads."""

    def cleared(value):
        if isinstance(value, dict):
            return {key.removesuffix(":"): cleared(each) for key, each in value.items()}
        return None if value in ("", "~", "null") else value

    return cleared(YAML(typ="base", pure=True).load(text))


def random_model(draw):
    hazard = {"cause": "a AND b OR c AND z", "description": "No. #1 ?"}
    model = {
        "asilkit": "1",
        "hazards": {"H": hazard | draw.choice([{}, {"asil": "D"}]), "G": {"cause": "a"}},
        "failure-modes": {name: draw.choice([None, "1 FIT"]) for name in NAMES},
    }
    stored = dict.fromkeys(draw.sample([*NAMES, "gone"], draw.randrange(6)), "B")
    record = {"found-by": draw.choice([None, {"solver": "by hand", "cost": "1"}])}
    return model | draw.choice(
        [{}, {"allocation": None}, *[{"allocation": stored | e} for e in ({}, record, record)]]
    )


def check_write_back(write, seed):
    draw = random.Random(seed)
    styler, wanted = Styler(draw), random_model(draw)
    path = write(styler.text(wanted), "m.yaml")
    assert plain(path.read_text()) == plain(repr(wanted).replace("None", "null"))
    document = asilkit.load(path)

    levels = {name: draw.choice([Asil.B, Asil.C]) for name in draw.sample(NAMES, draw.randrange(5))}
    for name, mode in Architecture(document.model).failure_modes.items():
        mode.asil = levels.get(name)
    record = draw.choice([None, AsilAllocation(solver="exact")])
    document.model.asil_allocation = record
    for hazard in document.model.hazards:
        hazard.asil = draw.choice([None, Asil.A, Asil.D])
        wanted["hazards"][hazard.name].pop("asil", None)
        wanted["hazards"][hazard.name] |= {"asil": str(hazard.asil)} if hazard.asil else {}
    asilkit.save(document)

    found = plain(text := path.read_text())
    stored = found.pop("allocation", None) or {}
    assert (stored.pop("found-by", None) or {}).get("solver") == (record and "exact")
    stored.pop("gone", None)  # It stays if no level has changed.
    assert stored == {name: str(level) for name, level in levels.items()}
    assert found == {key: each for key, each in wanted.items() if key != "allocation"}
    assert [each for each in styler.comments if text.count(each) != 1] == []


@pytest.mark.parametrize("seed", range(60))
def test_no_style_is_corrupted_or_loses_a_comment(write, seed):
    check_write_back(write, seed)


@pytest.mark.sweep
def test_no_style_is_corrupted_in_many_more_random_files(write):
    for seed in range(60, 600):
        check_write_back(write, seed)


@pytest.mark.parametrize("name", ["found-by-first.yaml", "flow-comments.yaml"])
def test_files_that_an_earlier_release_corrupted_are_written_correctly(cli, tmp_path, name):
    path = Path(shutil.copy(FAULTS / name, tmp_path))
    assert cli("allocate", path, "--write", "--fix", "a=C").code == 0
    assert cli("check", path).code == 0
    assert ("  a: C(D),  # agreed with supplier\n" in path.read_text()) == ("flow" in name)


def test_null_is_not_read_as_text(write):
    (hazard,) = asilkit.load(FAULTS / "null-text.yaml").model.hazards
    assert not hazard.identifier
    assert not hazard.description
    text = "asilkit: 1\nhazards: {H: {cause: a AND b, id: 'null'}}\nfailure-modes: {a:, b:}"
    model = asilkit.load(write(text, "m.yaml")).model
    assert model.hazards[0].identifier == "null"
    assert list(Architecture(model).failure_modes) == ["a", "b"]


def test_a_pair_of_surrogates_is_one_character(write):
    path = FAULTS / "surrogate.json"
    assert asilkit.load(path).model.hazards[0].description == "rate \U0001d706"
    with pytest.raises(asilkit.InputError, match=":7: the text has an escape for only half"):
        asilkit.load(write(path.read_text().replace("\\udf06", ""), "m.json"))
