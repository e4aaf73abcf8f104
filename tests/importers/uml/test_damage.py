"""A reference that is broken may raise levels or give a notice, but never lowers a level quietly."""

import re

import pytest

import asilkit
from tests.support.uml import chain, overlay


@pytest.mark.parametrize("damage", ['"lost"', '"Top.lamp"', '"model"'])
def test_no_broken_reference_takes_a_cause_away_quietly(write, damage):
    model = chain()
    model.allocate("Top.control", model.part("Top", "ecu", model.block("Ecu")))
    model.port(model.block("Cell"), "p", type=model.interface("Power", volts="out"))
    model.part("Top", "pack", model.block("Pack", parts={"cell": "Cell"}))
    model.connect("Top", "Top.pack Pack.cell Cell.p", "Top.sensor")
    model.flow(model.part("Top", "key"), "Top.motor")
    text, path = model.text(), write(overlay(), "model.yaml")

    def read(content):
        write(content, "model.uml")
        analysis = asilkit.analyse(asilkit.load(path))
        notices = {each.message for each in analysis.warnings if each.kind != "remark"}
        return set(analysis.hazards[0].cut_sets()), notices

    causes, notices = read(text)
    assert len(causes) == 6
    roles = r"base_\w+|type|role|partWithPort|propertyPath|client|supplier|information\w+"
    for reference in re.finditer(rf' (?:{roles})=("[^"]*")', text):
        try:
            found, said = read(text[: reference.start(1)] + damage + text[reference.end(1) :])
        except asilkit.InputError:
            continue
        # A reference to another element can be a sound model, and must only be read without a fault.
        assert damage != '"lost"' or found >= causes or said - notices, reference[0]
