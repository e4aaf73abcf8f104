"""The ReqIF export, as the `reqif` library reads it and as the schema that it ships judges it."""

import os
import re
import shutil
import subprocess
import sys

import pytest

from tests.support.channels import channels
from tests.support.hiphops import one_component

parser = pytest.importorskip("reqif.parser", reason="the reqif library is not installed")


def read(path):
    """Each object's values by its name, with its identifier, and the links as pairs of names."""
    content = parser.ReqIFParser.parse(str(path)).core_content.req_if_content
    definitions = (
        getattr(kind, "attribute_definitions", None) or () for kind in content.spec_types
    )
    names = {each.identifier: each.long_name for some in definitions for each in some}
    levels = {value.identifier: value.long_name for value in content.data_types[-1].values}
    objects = {
        each.long_name: {"id": each.identifier}
        | {
            names[own.definition_ref]: (
                levels[own.value[0]] if isinstance(own.value, list) else own.value
            )
            for own in each.attributes
        }
        for each in content.spec_objects
    }
    by_id = {values["id"]: name for name, values in objects.items()}
    return objects, [(by_id[each.source], by_id[each.target]) for each in content.spec_relations]


def test_a_file_with_awkward_names_is_valid_by_the_schema(reported, write):
    path = reported(write(one_component('"a <&> ä" AND b', ["a <&> ä", "b"])), form="reqif")
    script = "from reqif.cli.main import main; main()"
    command = [sys.executable, "-c", script, "validate", "--use-reqif-schema", path]
    validation = subprocess.run(command, capture_output=True, text=True, check=False)
    assert "0 errors, 0 schema issues found, 0 semantic issues" in validation.stdout
    assert "C.a <&> ä" in read(path)[0]


def test_each_requirement_has_its_level_origin_and_reason_and_is_linked_to_its_goals(
    reported, write
):
    objects, links = read(reported(write(one_component("a AND b", list("abc"))), form="reqif"))
    assert objects["H"]["ASIL"] == "D"
    assert [objects["C.a"][key] for key in ("ASIL", "ASIL origin", "ASIL notation", "Reason")] == [
        *("B", "D", "B(D)", "H needs D from C.a (B) + C.b (B)")
    ]
    assert (objects["C.c"]["ASIL"], "ASIL origin" in objects["C.c"]) == ("QM", False)
    assert objects["C.a"]["Status"] == "valid, but with 2 gaps open"
    assert links == [("C.a", "H"), ("C.b", "H")]


def test_per_component_each_component_is_one_requirement(reported, write):
    objects, links = read(reported(write(channels(["f", "g"])), "--per", "component", form="reqif"))
    assert links == [("Left", "H"), ("Right", "H")]
    assert "failure modes f, g, to ASIL B(D)" in objects["Left"]["ReqIF.Text"]


def test_identifiers_outlast_other_levels_and_new_failure_modes(reported, write):
    before, _ = read(reported(write(channels()), form="reqif"))
    after, _ = read(reported(write(channels(["e", "f"])), "--fix", "Left=D", form="reqif"))
    assert before["Left.f"]["ASIL"] != after["Left.f"]["ASIL"]
    assert all(values["id"] == after[name]["id"] for name, values in before.items())


def test_the_time_stamps_come_from_source_date_epoch_alone(reported, cli, write, monkeypatch):
    def stamps():
        return set(
            re.findall(r"\d{4}-\d\d-\d\dT[^<\"]+", reported(model, form="reqif").read_text())
        )

    model = write(channels())
    monkeypatch.delenv("SOURCE_DATE_EPOCH", raising=False)
    assert stamps() == {"1970-01-01T00:00:00+00:00"}
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "86400")
    assert stamps() == {"1970-01-02T00:00:00+00:00"}
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "today")
    assert "is not a time" in cli("report", model, "-o", model.with_suffix(".reqif")).err


def test_levels_that_fail_their_check_say_so_in_every_requirement(reported, cli, write):
    assert (
        cli("allocate", write(one_component("a AND b", ["a", "b"], level=2)), "--write").code == 0
    )
    objects, _ = read(reported(write(one_component("a AND b", ["a", "b"])), form="reqif", code=1))
    assert "CHECK FAILED" in objects["Verdict"]["ReqIF.Text"]
    assert {objects[name]["Status"][:9] for name in ("C.a", "C.b")} == {"NOT VALID"}


SHARED_GOAL = """asilkit: 1
name: Lock
hazards:
  LockAtSpeed: {id: SG-1, asil: D, cause: a}
  LockInTurn: {id: SG-1, asil: C, cause: b, description: "First line\\n\\n- one\\n- two"}
failure-modes: {a: , b: }
"""
STRICTDOC = os.environ.get("ASILKIT_STRICTDOC") or shutil.which("strictdoc")


def test_the_hazards_of_one_goal_are_one_object_whose_text_keeps_its_lines(reported, write):
    objects, links = read(reported(write(SHARED_GOAL, "lock.yaml"), form="reqif"))
    goal = objects["SG-1"]
    assert (goal["ASIL"], goal["Hazards"]) == ("D", "LockAtSpeed, LockInTurn")
    assert re.findall(r"div>(- \w+)</", goal["ReqIF.Text"]) == ["- one", "- two"]
    assert links == [("a", "SG-1"), ("b", "SG-1")]


def test_identifiers_are_those_of_release_1_1(reported, write):
    text = SHARED_GOAL.replace("SG-1, asil: C", "SG-2, asil: C")
    written = reported(write(text, "lock.yaml"), form="reqif").read_text()
    of_goal_requirement_and_link = [
        "_41a9e308-991f-5740-acf1-18f1ec41981a",
        "_dac24b6e-b7c1-5506-9ac6-00859a892b11",
        "_d8301116-c4e5-58b3-8c95-234462a2b3c5",
    ]
    assert all(f'IDENTIFIER="{each}"' in written for each in of_goal_requirement_and_link)


def test_goals_and_mechanisms_have_their_times_and_the_engineers_identifiers(reported, example):
    objects, links = read(reported(example("steer-by-wire", "steer-by-wire.yaml"), form="reqif"))
    goal, lockstep, voter = map(objects.get, ("LossOfSteering", "LockstepA", "hwVoter.WrongVote"))
    assert [goal[key] for key in ("ReqIF.ForeignID", "FTTI", "Emergency operation")] == [
        *("SG-2", "50 ms", "2 min")
    ]
    assert "loss of lateral control" in goal["ReqIF.Text"]
    assert "one channel" in goal["Safe state"]
    assert [lockstep[key] for key in ("ReqIF.ForeignID", "ASIL", "Reaction time")] == [
        *("TSR-11", "D", "5 ms")
    ]
    assert "control chA.mcu.Wrong, with a coverage of 99 %" in lockstep["ReqIF.Text"]
    assert ("LockstepA", "SelfSteer") in links
    assert voter["ReqIF.ForeignID"] == "TSR-1"
    assert "the median" in voter["ReqIF.Text"]
    assert objects["chB.monitor.Misses"]["ReqIF.ForeignID"] == "TSR-2/chB.monitor.Misses"
    assert "This is an assumption" in objects["esc.WrongSpeed"]["ReqIF.Text"]


@pytest.mark.skipif(not STRICTDOC, reason="StrictDoc is not installed")
@pytest.mark.parametrize("name", ["steer-by-wire", None])
def test_strictdoc_imports_the_file_and_exports_it_again(reported, example, write, tmp_path, name):
    def content(path):
        objects, links = read(path)
        return [each["ReqIF.ForeignID"] for each in objects.values() if "ASIL" in each], len(links)

    ours = reported(
        example(name, f"{name}.yaml") if name else write(SHARED_GOAL, "lock.yaml"), form="reqif"
    )
    for arguments in (
        ["convert", ours, "imported", "--reqif-import-markup", "HTML"],
        ["export", "imported", "--formats", "reqif-sdoc", "--no-parallelization"],
    ):
        subprocess.run([STRICTDOC, *arguments], cwd=tmp_path, check=True, timeout=120)
    (theirs,) = (tmp_path / "output").rglob("*.reqif")
    identifiers, link_count = content(ours)
    exported = theirs.read_text(encoding="utf-8")
    assert all(exported.count(f'THE-VALUE="{each}"') for each in identifiers)
    assert exported.count("<SPEC-RELATION ") == link_count > 0
    assert ("Degraded to one channel" if name else "- two") in exported
