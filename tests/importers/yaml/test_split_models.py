"""A model gives the same results whole and split over files."""

import json
from collections import Counter

import pytest
from ruamel.yaml import YAML

import asilkit
from asilkit.documents.snapshot import differences
from asilkit.metamodel.ecore import listed
from tests.support import safety_concepts
from tests.support.architectures import brake, overlay_on
from tests.support.split_models import write_split
from tests.support.yaml_models import EVERYTHING

STATEMENTS = """\
hazards:
  NoBraking: {asil: D, cause: ANY(motor)}
  NoLog: {asil: A, cause: ANY(control.log)}
  Later: {asil: QM}
types:
  Sensor: {failure-modes: {Dead: 5 FIT}, outputs: {Omission-value: Dead}}
components:
  control: {redundant: [[a, b]]}
  left: {failure-modes: {Dead: 9 FIT}}
  spare: {new: true}
connections: [spare.out -> motor.force]
common-causes:
  Batch: {members: [left.Dead, right.Dead], factors: [0.1]}
"""


def seeds(ordinary, sweep):
    more = (pytest.param(each, marks=pytest.mark.sweep) for each in range(ordinary, sweep))
    return [*range(ordinary), *more]


def whole_and_split(model, folder, seed, **options):
    (folder / "whole.yaml").write_text(json.dumps(model | {"asilkit": 1}, indent=1))
    included = write_split(model, folder / "split.yaml", seed)
    whole, split = (asilkit.load(folder / each, **options) for each in ("whole.yaml", "split.yaml"))
    assert sorted(split.included) == sorted(included)
    if not numbered_gates(whole):
        for change in differences(whole.model, split.model):  # Only an order may differ.
            assert Counter(listed(change.old)) == Counter(listed(change.new)), change
    return whole, split


def numbered_gates(document):
    """The gates that an overlay makes for one host, whose numbers follow the order of reading."""
    names = (getattr(each, "name", None) or "" for each in document.model.eAllContents())
    return [name for name in names if name.endswith("_fails_2")]


def results(document):
    allocation = asilkit.allocate(document)
    return (
        allocation.cost,
        allocation.proven_optimal,
        dict(allocation.levels),
        Counter(each.code for each in allocation.notices),
    )


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "project").mkdir()
    return tmp_path / "project"


@pytest.mark.parametrize("seed", seeds(15, 120))
def test_a_random_safety_concept_gives_the_same_results_when_it_is_split_into_files(folder, seed):
    concept = safety_concepts.draw(seed)
    model = concept.whole_model(folder) | {"name": "Concept"}
    whole, split = whole_and_split(model, folder, seed, config=concept.config(folder))
    assert results(split) == results(whole)


@pytest.mark.parametrize("seed", seeds(3, 10))
def test_an_overlay_whose_architecture_is_named_in_any_file(folder, seed):
    model = YAML(typ="safe").load(overlay_on(brake(), folder, STATEMENTS)) | {"name": "Brake"}
    whole, split = whole_and_split(model, folder, seed)
    assert results(split) == results(whole)
    asilkit.save(split)
    assert asilkit.check(asilkit.load(folder / "split.yaml")).cost == results(whole)[0]


@pytest.mark.parametrize("seed", seeds(3, 10))
def test_a_model_with_every_key_whose_elements_know_their_file_and_line(folder, seed):
    _, split = whole_and_split(YAML(typ="safe").load(EVERYTHING), folder, seed)
    lines = {str(each.path): each.text.splitlines() for each in split.sources}
    model = split.model
    named = [*model.hazards, *model.modules, *model.system.implementations[0].components]
    for each in named:
        assert f'"{each.name}":' in lines[each.location.file][each.location.line - 1]
