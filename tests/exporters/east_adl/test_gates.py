"""Named gates become outputs, which must not come back as outputs that lead nowhere."""

import pytest

import asilkit
from tests.support import east_adl
from tests.support.east_adl import Constraint, Type, cut_sets, sets

MODEL = """\
asilkit: 1
hazards:
  H: {asil: D, cause: Top}
gates:
  Top: Omission-unit.out
components:
  unit:
    failure-modes: {a: , b: , c: }
    gates:
      Both: a AND b
      Any: Both OR c
    outputs:
      Omission-out: Any
"""


def unconnected(document):
    gaps = asilkit.analyse(document).gaps
    return [each.name for gap in gaps for each in gap.subjects if gap.code == "unconnected-output"]


@pytest.mark.parametrize("suffix", [".eaxml", ".uml"])
def test_gates_give_no_gap_after_a_conversion(write, suffix):
    path = write(MODEL, "model.yaml")
    assert unconnected(asilkit.load(path)) == []
    again = asilkit.load(asilkit.save(asilkit.load(path), path.with_suffix(suffix)).path)
    assert unconnected(again) == []
    assert cut_sets(again) == {"H": sets("unit.a unit.b", "unit.c")}


def test_an_engineers_output_that_only_its_own_type_uses_is_still_a_gap(write):
    items = [
        Type("T", "O-spare = a; O-out = O-spare", outputs=["spare", "out"], faults=["a"]),
        Constraint("H", "T|out", "ASIL_D"),
    ]
    assert len(unconnected(asilkit.load(write(east_adl.text("eaxml", items), "m.eaxml")))) == 1
