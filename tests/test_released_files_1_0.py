"""What users stored with release 1.0 opens whole in every later one. Never edit tests/released/."""

import shutil
from pathlib import Path

import pytest

import asilkit

FIRST = Path(__file__).parent / "released/1.0"
VOTED = {"Controller.ada.Bug", "Controller.c.Bug", "Controller.rust.Bug"}


@pytest.fixture
def released(tmp_path):
    return Path(shutil.copytree(FIRST, tmp_path / "released"))


@pytest.mark.parametrize(
    ("file", "cut_sets"),
    [
        ("plain/brake-system.xmi", 11573),
        ("plain/five-failure-modes.xml", 3),
        ("plain/five-failure-modes-asilkit-results.xml", 3),
        ("plain/cooling-pumps.xml", 5),
        ("constrained/brake-system.xmi", 11573),
        ("steering/steering-column-lock.eaxml", 23),
        ("steering/steering-column-lock.uml", 23),
    ],
)
def test_a_stored_allocation_is_still_the_optimum_and_needs_no_change(released, file, cut_sets):
    document = asilkit.load(released / file)
    result = asilkit.check(document, require_optimal=True)
    assert result.ok
    assert result.cost == document.model.asil_allocation.cost
    assert sum(hazard.cut_set_count for hazard in result.analysis.hazards) == cut_sets
    assert asilkit.allocate(document).changes == {}


def test_every_rule_of_the_settings_is_still_read(released):
    settings = asilkit.load(released / "constrained/brake-system.xmi").settings
    rules = settings.allocation
    assert [len(each) for each in (rules.level, rules.equal, rules.dependent, rules.price)] == [
        2,
        1,
        1,
        1,
    ]
    assert (rules.dependent_by, rules.no_decomposition) == (("same-component",), ("NoBrakingRear",))
    assert settings.check.max_probability == {"NoBraking*": 1e-3}


@pytest.mark.parametrize("extension", ["xmi", "eaxml", "uml"])
def test_chosen_versions_keep_their_levels(released, extension):
    result = asilkit.check(asilkit.load(released / f"plain/voted.{extension}"))
    assert result.ok
    assert {result.notation(name) for name in VOTED} == {"B(D)"}


def test_stored_modules_give_the_front_of_their_table(released):
    folder = released / "selection"
    from_table = asilkit.select(asilkit.load(folder / "build-or-buy.csv")).front
    (folder / "asilkit.toml").unlink()
    from_model = asilkit.select(asilkit.load(folder / "build-or-buy.xmi")).front
    assert [each.versions for each in from_model] == [each.versions for each in from_table]
    assert len(from_model) > 1


def test_alternative_implementations_are_still_on_offer(released):
    assert len(asilkit.select(asilkit.load(released / "plain/second-channel.xmi")).front) > 1


def test_a_version_1_file_stays_so_until_it_needs_something_new(released):
    path = released / "plain/brake-system.xmi"
    before, document = path.read_bytes(), asilkit.load(path)
    asilkit.allocate(document)
    assert asilkit.save(document).data == before
    asilkit.allocate(document, cost="linear")
    assert (b"safety:1" in asilkit.save(document).data, b"digest" in path.read_bytes()) == (
        True,
        False,
    )
    document.model.hazards[0].identifier = "SG-1"
    assert b"safety:1" not in asilkit.save(document).data
    assert asilkit.load(path).model.hazards[0].identifier == "SG-1"


@pytest.mark.parametrize(
    "file",
    [
        "plain/cooling-pumps.xml",
        "steering/steering-column-lock.eaxml",
        "steering/steering-column-lock.uml",
    ],
)
def test_the_same_answer_changes_no_byte_of_a_write_back(released, file):
    document = asilkit.load(released / file)
    asilkit.allocate(document)
    assert asilkit.save(document).data == (FIRST / file).read_bytes()
