"""The ReqIF export, as the `reqif` library reads it and as the schema that it ships judges it."""

import re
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
    assert "is no time" in cli("report", model, "-o", model.with_suffix(".reqif")).err


def test_levels_that_fail_their_check_say_so_in_every_requirement(reported, cli, write):
    assert (
        cli("allocate", write(one_component("a AND b", ["a", "b"], level=2)), "--write").code == 0
    )
    objects, _ = read(reported(write(one_component("a AND b", ["a", "b"])), form="reqif", code=1))
    assert "CHECK FAILED" in objects["Verdict"]["ReqIF.Text"]
    assert {objects[name]["Status"][:9] for name in ("C.a", "C.b")} == {"NOT VALID"}
