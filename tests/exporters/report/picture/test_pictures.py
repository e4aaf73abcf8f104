"""The picture of an architecture, read back from its SVG file."""

import itertools
import os
import random
import re
import subprocess
import sys

import pytest

from asilkit.exporters.report import page
from asilkit.exporters.report.picture import contents, division
from tests.support.architectures import leaves_of, overlay_on, random_system, upstream_leaves
from tests.support.pages import of_class, text

# The controller takes up only the sensor's omissions, and the lamp reaches only `Dark`.
MODEL = """\
asilkit: 1
hazards:
  Stop: {asil: D, cause: Omission-motor.out}
  Dark: {asil: A, cause: Omission-lamp.out}
components:
  sensor: {failure-modes: {Dead: }, outputs: {Omission-out: Dead}}
  ecu:
    components:
      mcu: {kind: hardware, failure-modes: {Halt: }}
      control:
        kind: software
        runs-on: mcu
        failure-modes: {Bug: }
        outputs: {Omission-out: Bug OR Omission-in OR FromAllocation(Halt)}
    connections: [in -> control.in, control.out -> out]
  backup: {failure-modes: {Dead: }, outputs: {Omission-out: Dead}}
  motor: {failure-modes: {Jam: }, outputs: {Omission-out: Jam OR Omission-a AND Omission-b}}
  lamp: {failure-modes: {Dead: }, outputs: {Omission-out: Dead OR Omission-in}}
connections:
  - sensor.out -> ecu.in, lamp.in
  - ecu.out -> motor.a
  - backup.out -> motor.b
allocation: {sensor.Dead: A, ecu.mcu.Halt: A, ecu.control.Bug: B, backup.Dead: C, motor.Jam: D, lamp.Dead: A}
"""


@pytest.fixture
def drawn(reported, write):
    def draw(model, *options, code=0):
        path = write(model, "model.yaml") if isinstance(model, str) else model
        return reported(path, "--architecture", *options, form="svg", code=code)

    return draw


def titled(picture, kind):
    return {
        each.findtext("{*}title"): each
        for each in of_class(picture, kind)
        if each.findtext("{*}title")
    }


def own_boxes(picture):
    """The names and boxes of parts, without those that only stand for what is on another sheet."""
    stand_ins = {*of_class(picture, "ar-elsewhere"), *of_class(picture, "ar-folded")}
    boxes = (each for each in of_class(picture, "ar-box") if each not in stand_ins)
    return [(name, each) for each in boxes if (name := each.findtext("{*}title"))]


def corners(group):
    shape = group.findall("{*}rect")[-1]
    x, y = map(
        int, re.findall(r"-?\d+", group.get("transform", "")) or (shape.get("x"), shape.get("y"))
    )
    return x, y, x + int(shape.get("width")), y + int(shape.get("height"))


def overlap(one, other):
    return one[0] < other[2] and other[0] < one[2] and one[1] < other[3] and other[1] < one[3]


def notes(box):
    return [each.text for each in of_class(box, "ar-note")]


def test_parts_have_their_levels_frames_hosts_and_connections(drawn):
    picture = drawn(MODEL)
    boxes = titled(picture, "ar-box")
    assert {name: box.get("class").split()[2] for name, box in boxes.items()} == {
        "sensor": "ar-A",
        "ecu.mcu": "ar-A",
        "ecu.control": "ar-B",
        "backup": "ar-C",
        "motor": "ar-D",
        "lamp": "ar-A",
    }
    assert notes(boxes["ecu.control"]) == ["B(D)", "on mcu"]
    frame = corners(titled(picture, "ar-frame")["ecu"])
    assert {name for name, box in boxes.items() if overlap(corners(box), frame)} == {
        "ecu.mcu",
        "ecu.control",
    }
    assert set(titled(picture, "ar-arrow")) == {
        *("sensor.out → ecu.control.in", "sensor.out → lamp.in"),
        *("ecu.control.out → motor.a", "backup.out → motor.b", "ecu.control runs on ecu.mcu"),
    }
    assert not of_class(picture, "ar-mark")


def test_a_hazard_fades_all_that_does_not_reach_it(drawn):
    picture = drawn(MODEL, "--hazard", "Stop")
    assert set(titled(picture, "ar-apart")) == {"lamp", "sensor.out → lamp.in"}
    assert set(titled(picture, "ar-alone")) == {"motor"}


def test_a_connection_whose_failures_nobody_takes_up_reaches_nothing(drawn):
    picture = drawn(
        MODEL.replace("Bug OR Omission-in OR FromAllocation(Halt)", "Bug").replace(
            "runs-on: mcu", "runs-on: mcu\n        ports: {in: in}"
        ),
        "--hazard",
        "Stop",
    )
    assert set(titled(picture, "ar-arrow")) - set(titled(picture, "ar-apart")) == {
        *("ecu.control.out → motor.a", "backup.out → motor.b")
    }


def test_a_missing_level_shows_on_its_part_and_on_what_folds_it_away(drawn, monkeypatch):
    monkeypatch.setattr(division, "MOST_BOXES", 5)
    picture = drawn(MODEL.replace(" ecu.mcu.Halt: A,", ""), code=1)
    assert {name: notes(box) for name, box in titled(picture, "ar-None").items()} == {
        "ecu": ["no level", "2 parts on sheet A2"],
        "ecu.mcu": ["no level"],
    }
    assert "CHECK FAILED" in text(picture)


def test_a_composite_has_a_box_for_its_own_failures(drawn):
    model = MODEL.replace(
        "  ecu:\n", "  ecu:\n    failure-modes: {Fire: }\n    outputs: {Omission-out: Fire}\n"
    )
    picture = drawn(model.replace("{sensor.Dead", "{ecu.Fire: D, sensor.Dead"))
    assert "its own failures" in notes(titled(picture, "ar-D")["ecu"])
    assert "ecu.out → motor.a" in titled(picture, "ar-arrow")


@pytest.mark.parametrize("seeds", [range(4), pytest.param(range(4, 24), marks=pytest.mark.sweep)])
@pytest.mark.parametrize("most_boxes", [4, 44])
def test_every_part_is_drawn_once_and_exactly_those_upstream_reach_a_hazard(
    drawn, tmp_path, monkeypatch, seeds, most_boxes
):
    monkeypatch.setattr(division, "MOST_BOXES", most_boxes)
    for seed in seeds:
        system = random_system(seed)
        leaves = leaves_of(system)
        leaf = random.Random(seed).choice(leaves)
        picture = drawn(
            overlay_on(system, tmp_path, f"hazards: {{H: {{asil: C, cause: ANY({leaf})}}}}")
        )
        boxes = [(name, box) for name, box in own_boxes(picture) if name in leaves]
        assert sorted(name for name, _ in boxes) == sorted(leaves), seed
        assert {name for name, box in boxes if box.get("data-hazards") == "1"} == upstream_leaves(
            system, leaf
        ), seed
        assert all(of_class(box, "ar-mark") for _, box in boxes)
        assert {link[1:] for link in picture.xpath("//@href")} <= set(picture.xpath("//@id"))
        for sheet in picture.xpath("//*[@id]"):
            areas = map(corners, of_class(sheet, "ar-box"))
            assert not any(itertools.starmap(overlap, itertools.combinations(areas, 2))), seed


def chains(count, length):
    """Each chain of parts causes a hazard of its own."""
    names = [[f"c{chain}p{at}" for at in range(length)] for chain in range(count)]
    logic = "{{failure-modes: {{F: }}, outputs: {{Omission-out: F{}}}}}".format
    return "\n".join(
        [
            "asilkit: 1\nhazards:",
            *(
                f"  H{at}: {{asil: B, cause: Omission-{own[-1]}.out}}"
                for at, own in enumerate(names)
            ),
            "components:",
            *(
                f"  {name}: {logic(' OR Omission-in' * bool(at))}"
                for own in names
                for at, name in enumerate(own)
            ),
            "connections:",
            *(
                f"  - {one}.out -> {other}.in"
                for own in names
                for one, other in itertools.pairwise(own)
            ),
        ]
    )


def test_connected_parts_share_a_sheet_and_a_hazard_keeps_only_its_own(drawn):
    whole, part = drawn(chains(3, 25)), drawn(chains(3, 25), "--hazard", "H1")
    sheets = [{name[:2] for name, _ in own_boxes(each)} for each in whole.xpath("//*[@id]")]
    assert sheets == [{"c0"}, {"c1"}, {"c2"}]
    assert part.xpath("//@id") == ["architecture-2"]
    assert "Left out: 2 sheets" in text(part)


def test_a_connection_between_sheets_is_on_both_and_the_bytes_never_change(drawn, tmp_path):
    picture = drawn(chains(1, 60))
    arrows = [each.findtext("{*}title") for each in of_class(picture, "ar-arrow")]
    crossings = len(picture.xpath("//@id")) - 1
    assert (len(set(arrows)), len(arrows), bool(crossings)) == (59, 59 + crossings, True)
    command = "report", tmp_path / "model.yaml", "--architecture", "-o", tmp_path / "again.svg"
    environment = os.environ | {"PYTHONHASHSEED": "7"}
    subprocess.run([sys.executable, "-m", "asilkit", *command], env=environment, check=True)
    assert (tmp_path / "again.svg").read_bytes() == (tmp_path / "report.svg").read_bytes()


def test_the_page_says_what_it_does_not_draw(reported, write, monkeypatch):
    monkeypatch.setattr(page, "MOST_PARTS", 50)
    monkeypatch.setattr(contents, "_MOST_ARROWS", 20)
    words = text(reported(write(chains(3, 25), "model.yaml")).get_element_by_id("architecture"))
    assert "It leaves out 1 sheet" in words
    assert words.count("too crowded for 4 more arrows") == 2


def test_a_machine_that_cannot_load_graphviz_still_gets_its_page(
    cli, reported, write, tmp_path, monkeypatch
):
    monkeypatch.setitem(sys.modules, "pygraphviz", None)
    model = write(MODEL, "model.yaml")
    assert "There is no picture" in text(reported(model).get_element_by_id("architecture"))
    outcome = cli("report", model, "--architecture", "-o", tmp_path / "parts.svg")
    assert (outcome.code, "libxrender1" in outcome.err) == (2, True)


@pytest.mark.parametrize(
    ("model", "output", "words"),
    [
        (MODEL, "tree.dot", "--architecture is for an .svg file"),
        (
            "asilkit: 1\nhazards: {H: {asil: A, cause: F}}\nfailure-modes: {F: }",
            "parts.svg",
            "no components",
        ),
    ],
)
def test_what_cannot_be_drawn_is_refused(cli, write, tmp_path, model, output, words):
    outcome = cli("report", write(model, "model.yaml"), "--architecture", "-o", tmp_path / output)
    assert (outcome.code, words in outcome.err) == (2, True)
