"""Levels as comments in a SysML model."""

import re
import shutil

import pytest
from lxml import etree

from tests.conftest import EXAMPLES
from tests.importers.uml.test_real_models import MODELS
from tests.support.emf import run_java
from tests.support.uml import Uml, chain, overlay

PACKAGE = re.compile(rb'\s*<packagedElement[^>]*name="asilkit">.*?</packagedElement>', re.DOTALL)


def comments(path):
    """The element that each comment is on, by its text."""
    found = etree.parse(path).iter("ownedComment")
    return {each.findtext("body"): each.get("annotatedElement") for each in found}


@pytest.fixture
def annotate(cli, write):
    def write_back(text, **options):
        path = write(text, "model.uml")
        outcome = cli("allocate", write(overlay(**options), "model.safety.yaml"), "--write")
        assert outcome.code == 0, outcome.err
        return path

    return write_back


@pytest.mark.parametrize("newline", ["\n", "\r\n", ""])
def test_every_other_byte_stays_and_a_second_run_changes_nothing(cli, annotate, newline):
    before = chain().text().replace("\n", newline).encode()
    path = annotate(before)
    after = path.read_bytes()
    assert after != before
    assert PACKAGE.sub(b"", after).split() == before.split()
    assert not newline or PACKAGE.sub(b"", after) == before
    assert cli("allocate", path.with_suffix(".safety.yaml"), "--write").code == 0
    assert path.read_bytes() == after
    assert cli("check", path.with_suffix(".safety.yaml")).code == 0


def test_two_instances_of_one_type_stay_apart(annotate):
    model = chain()
    model.block("Pair", parts={"left": "Top", "right": "Top"})
    found = comments(annotate(model.text(), root="Pair", cause="left.control.demand"))
    assert found['ASIL D for "left.sensor"\nASIL D for "left.sensor.Fault"'] == "Top.sensor"
    assert found['ASIL QM for "right.sensor"\nASIL QM for "right.sensor.Fault"'] == "Top.sensor"
    assert found['ASIL D for "left"'] == "Pair.left"
    assert found['ASIL QM for "right"'] == "Pair.right"


def test_a_host_that_is_no_part_is_annotated_on_its_block(annotate):
    model = chain()
    model.allocate("Control", model.block("Ecu"))
    assert comments(annotate(model.text()))['ASIL D for "Ecu"\nASIL D for "Ecu.Fault"'] == "Ecu"


def test_a_name_with_quotes_and_markup_is_read_back(cli, annotate):
    path = annotate(chain().text().replace('name="lamp"', 'name="&quot;a&quot; &lt;&amp; é"'))
    assert cli("check", path.with_suffix(".safety.yaml")).code == 0


@pytest.mark.parametrize("subject", ['"motor"', '"motor.Fault"'])
def test_a_level_that_was_edited_in_the_model_fails_the_check(cli, annotate, subject):
    path = annotate(chain().text())
    path.write_text(path.read_text().replace(f"ASIL D for {subject}", f"ASIL A for {subject}"))
    assert cli("check", path.with_suffix(".safety.yaml")).code == 1


def test_a_later_run_updates_its_own_comments_and_keeps_the_engineers(annotate):
    text = annotate(chain().text()).read_text()
    theirs = '<ownedComment xmi:id="mine"><body>Agreed with the supplier</body></ownedComment>'
    text = text.replace('name="asilkit">', f'name="asilkit">{theirs}').replace(
        'name="lamp"', 'name="light"'
    )
    found = comments(annotate(text, cause="control.demand"))
    assert "Agreed with the supplier" in found
    levels = dict(reversed(each) for each in re.findall(r'ASIL (\w+) for "(\w+)"', " ".join(found)))
    assert levels.items() >= {"sensor": "D", "control": "D", "motor": "QM", "light": "QM"}.items()
    assert "lamp" not in levels


def test_comments_that_the_tool_has_saved_in_its_own_way_are_left_alone(annotate):
    text = annotate(chain().text()).read_text()
    resaved = text.replace('"\nASIL', '"&#xD;\nASIL').replace(' xmi:type="uml:Comment"', "")
    assert resaved != text
    assert annotate(resaved).read_text() == resaved


def test_a_part_in_another_file_is_annotated_from_the_first(annotate, write):
    library = write(chain().text(), "the library.uml")
    model = Uml()
    model.link(model.part(model.block("Car"), "drive"), "type", "the%20library.uml#Top")
    text = annotate(model.text(), root="Car").read_text()
    assert '<annotatedElement xmi:type="uml:Property" href="the%20library.uml#Top.motor"/>' in text
    assert library.read_text() == chain().text()
    assert annotate(text, root="Car").read_text() == text


@pytest.mark.sweep
def test_emf_finds_no_error_that_was_not_there_before(cli, samples, write, tmp_path):
    folder = (samples / "architectures/uml").resolve()
    cases = {folder / name: MODELS[name][:2] for name in MODELS if name.endswith(".uml")}
    cases[EXAMPLES / "power-steering/power-steering.uml"] = ("PowerSteering", "motor.torque")
    files = []
    for original, (root, cause) in cases.items():
        written = shutil.copyfile(original, tmp_path / original.name)
        path = write(overlay(written.name, root, cause), f"{original.stem}.yaml")
        assert cli("allocate", path, "--write").code == 0
        assert PACKAGE.sub(b"", written.read_bytes()) == original.read_bytes()
        files += [original, written]
    metamodels = [
        folder / f"ecore/{each}.ecore"
        for each in ("uml", "types", "standard", "sysml11", "sysml16")
    ]
    reports = re.findall(
        r"(.*?)objects (\d+)", "".join(run_java("PapyrusLoad.java", *metamodels, *files))
    )
    errors = [each.count("error ") for each, _ in reports]
    assert errors[::2] == errors[1::2]
    assert errors[-1] == 0
    objects = [int(count) for _, count in reports]
    assert all(old < new for old, new in zip(objects[::2], objects[1::2], strict=True))
