"""libxml2 counts an element's line only up to 65,535."""

import re

import pytest

import asilkit
from asilkit.metamodel.ecore import all_contents
from tests.conftest import EXAMPLES

PADDING = 70_000
DECOYS = "<!-- <a>\n--><?decoy <b>\n?>"


@pytest.mark.parametrize(
    "to", ["xmi", "eaxml", "papyrus", "hiphops", "hiphops-results", "open-psa"]
)
def test_every_element_far_down_keeps_its_line(tmp_path, to):
    def lines():
        elements = all_contents(asilkit.load(path).model)
        return [each.location.line for each in elements if each.location]

    document = asilkit.load(EXAMPLES / "five-failure-modes/five-failure-modes.xml")
    path = asilkit.save(document, tmp_path / "model.xml", to=to).path
    path.write_text(re.sub(r'"\n\s*(?=[\w:]+=")', '" ', path.read_text()))  # A tag to a line.
    before = lines()
    path.write_text(path.read_text().replace("?>", "?>" + DECOYS + "\n" * (PADDING - 2), 1))
    assert len(set(before)) > 5
    assert lines() == [line + PADDING for line in before]
