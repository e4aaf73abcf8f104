"""Whatever is changed in a loaded model is saved, or reported as lost, or the save is refused."""

import random
import re
import shutil
from dataclasses import dataclass, replace

import pytest

import asilkit
from asilkit import Asil
from asilkit.analysis.hazards import event_probabilities
from asilkit.metamodel.expressions import any_of
from asilkit.metamodel.instances import Architecture
from asilkit.metamodel.safety import ConstantRate, FailureMode, Hazard, Nature
from tests.conftest import EXAMPLES

FORMATS = ["xmi", "eaxml", "papyrus", "hiphops", "hiphops-results", "open-psa", "yaml"]
LISTS = ["cut-sets", "cecilia"]


@pytest.fixture
def model_file(tmp_path):
    """The example with five failure modes in any format, alone in its folder."""

    def convert(name):
        source = asilkit.load(EXAMPLES / "five-failure-modes/five-failure-modes.xml")
        return asilkit.save(source, tmp_path / "model.xml", to=name).path

    return convert


@dataclass
class Edit:
    """A change that has been made, how to see it in a document, and words for its loss."""

    observe: object
    words: str


def event(document, name):
    return Architecture(document.model).basic_events.get(name)


def cut_sets(document):
    return {each.name: sorted(each.cut_sets()) for each in asilkit.analyse(document).hazards}


def of_event(feature, value, words):
    def edit(document, draw):
        name = draw.choice(list(Architecture(document.model).failure_modes))
        setattr(event(document, name), feature, value)
        return Edit(lambda each: getattr(event(each, name), feature), words)

    return edit


def of_hazard(feature, value, words):
    def edit(document, draw):
        at = draw.randrange(len(document.model.hazards))
        setattr(document.model.hazards[at], feature, value)
        return Edit(lambda each: getattr(each.model.hazards[at], feature), words)

    return edit


def widen_logic(document, _):
    first, *_, last = document.model.hazards
    last.logic = any_of([last.logic, first.logic])
    return Edit(cut_sets, "logic")


def add_hazard(document, _):
    document.model.hazards.append(
        Hazard(name="New", asil=Asil.B, logic=document.model.hazards[0].logic)
    )
    return Edit(cut_sets, "hazards")


def add_failure_mode(document, _):
    next(
        iter(Architecture(document.model).failure_modes.values())
    ).eContainer().failure_modes.append(FailureMode(name="new"))
    return Edit(
        lambda each: list(Architecture(each.model).basic_events), "failure_modes|in no cut set"
    )


def set_rate(document, draw):
    name = draw.choice(list(Architecture(document.model).failure_modes))
    event(document, name).unavailability = ConstantRate(failure_rate=2e-6)
    document.model.mission_time = 500.0
    document.settings = replace(document.settings, mission_time=500.0)

    def probability(each):
        found = event_probabilities(architecture := Architecture(each.model), 500.0)
        return f"{found[list(architecture.basic_events).index(name)] or 0:.9g}"

    return Edit(probability, "failure data")


def allocate(document, _):
    asilkit.allocate(document, cost="linear")
    return Edit(
        lambda each: {
            name: mode.asil for name, mode in Architecture(each.model).failure_modes.items()
        },
        "allocated ASILs",
    )


EDITS = [
    of_hazard("asil", Asil.A, "the levels of hazards"),
    of_hazard("description", "Reworded", "description"),
    of_hazard("identifier", "SG-7", "identifier"),
    of_hazard("severity", 3.0, "severity"),
    of_event("asil", Asil.C, "allocated ASILs"),
    of_event("required_asil", Asil.B, "lowest levels"),
    of_event("description", "Reworded", "description"),
    of_event("coverage", 0.9, "coverage"),
    of_event("nature", Nature.SYSTEMATIC, "systematic"),
    widen_logic,
    add_hazard,
    add_failure_mode,
    set_rate,
    allocate,
]


@pytest.mark.parametrize("name", FORMATS + LISTS)
@pytest.mark.parametrize("in_place", [True, False])
@pytest.mark.parametrize("seed", range(2 * len(EDITS)))
def test_each_edit_is_read_back_or_reported_or_refused(model_file, name, in_place, seed):
    draw, path = random.Random(seed), model_file(name)
    document, before = asilkit.load(path, asil="D"), path.read_bytes()
    chosen = [EDITS[seed]] if seed < len(EDITS) else draw.sample(EDITS, 3)
    edits = [edit(document, draw) for edit in chosen]
    try:
        output = (
            asilkit.save(document)
            if in_place
            else asilkit.save(document, path.with_name("copy.xml"), to=name)
        )
    except asilkit.OutputError:
        assert (in_place, name != "xmi", path.read_bytes()) == (True, True, before)
        return
    reloaded = asilkit.load(path if in_place else output.path)
    for edit in edits:
        is_reported = any(re.search(edit.words, each.message) for each in output.warnings)
        assert is_reported or edit.observe(reloaded) == edit.observe(document)


@pytest.mark.parametrize("name", FORMATS)
def test_a_hazards_level_is_changed_in_place(model_file, name):
    path = model_file(name)
    document, before = asilkit.load(path), path.read_text().splitlines()
    document.model.hazards[0].asil = Asil.A
    asilkit.save(document)
    assert asilkit.load(path).model.hazards[0].asil is Asil.A
    assert (
        sum(old != new for old, new in zip(before, path.read_text().splitlines(), strict=True)) == 1
    )


@pytest.mark.parametrize("extension", ["eaxml", "uml"])
def test_a_safety_goal_can_be_raised_but_not_lowered_below_its_event(example, extension):
    path = example("steering-column-lock", f"steering-column-lock.{extension}")
    document = asilkit.load(path)
    document.model.hazards[1].asil = Asil.D
    asilkit.save(document)
    assert [each.asil for each in asilkit.load(path).model.hazards] == [Asil.D, Asil.D]
    document.model.hazards[1].asil = Asil.A
    with pytest.raises(asilkit.OutputError, match="its hazardous event demands B"):
        asilkit.save(document)


@pytest.mark.parametrize("name", [each for each in FORMATS if each != "hiphops"])
def test_levels_from_another_file_are_written(model_file, cli, tmp_path, name):
    old = model_file(name)
    new = shutil.copy(old, tmp_path / "new.xml")
    cli("allocate", old, "--write")
    cli("allocate", new, "--write", "--fix", "*=D")
    assert (
        cli("convert", old, "--levels-from", new, "-o", tmp_path / "out.xml", "--to", name).code
        == 0
    )
    assert set(asilkit.check(asilkit.load(tmp_path / "out.xml")).levels.values()) == {Asil.D}
