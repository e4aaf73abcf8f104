"""What users stored with release 1.2 opens whole in every later one. Never edit tests/released/."""

import shutil
from pathlib import Path

import pytest

import asilkit
from asilkit import Asil
from tests.support.sysml2 import needs_sysml

RELEASE = Path(__file__).parent / "released/1.2"
APPROVED = [
    "capella/parking-brake.safety.yaml",
    "concept/steer-by-wire.yaml",
    "line/line.yaml",
    "sysml/power-steering.safety.yaml",
    "sysml2/brake-light.safety.yaml",
]
OTHERS = [
    "concept/steer-by-wire.xmi",
    "converted/whole.xmi",
    "converted/whole.yaml",
    "east-adl/system.safety.yaml",
    "tables/pump.yaml",
]


@pytest.fixture
def released(tmp_path):
    return Path(shutil.copytree(RELEASE, tmp_path / "released"))


@pytest.mark.parametrize("file", [*APPROVED, *OTHERS])
def test_stored_levels_annotations_and_baselines_still_hold_and_need_no_change(released, file):
    if file.startswith("sysml2"):
        needs_sysml()
    document = asilkit.load(released / file)
    result = asilkit.check(document, require_optimal=True)
    assert result.ok
    assert "annotations-differ" not in [each.code for each in result.notices]
    assert (result.since_approval is not None) == (file in APPROVED)
    assert asilkit.allocate(document).changes == {}
    for output in asilkit.save(document).files:
        assert output.data == (RELEASE / output.path.relative_to(released)).read_bytes()


@pytest.mark.parametrize("file", ["line/line.yaml", "converted/line.xmi"])
def test_variants_are_kept_with_their_levels(released, file):
    result = asilkit.check(asilkit.load(released / file))
    assert (result.findings, result.cost) == ([], 200)
    assert [each.cost_alone for each in result.variants.values()] == [150, 130, 120]
    assert result.levels["pedal.Lost"] is Asil.C


def test_the_baseline_of_a_product_line_still_guards_each_variant(released):
    path = released / "line/line.yaml"
    path.write_text(path.read_text().replace("{asil: C}", "{asil: B}"))
    worse = asilkit.check(asilkit.load(path)).since_approval.worse
    assert {(each.kind, each.variants) for each in worse} == {
        ("hazard", ("Base",)),
        ("target", ("Base",)),
    }


def test_a_suppliers_workbook_is_still_read(released):
    modes = asilkit.load(released / "line/line.yaml").architecture().failure_modes
    stops = modes["primary.Stops"]
    assert (stops.unavailability.failure_rate, stops.coverage) == pytest.approx((150e-9, 0.9))


@pytest.mark.parametrize("file", ["whole.yaml", "whole.xmi"])
def test_assumed_logic_and_statements_are_kept(released, file):
    result = asilkit.check(asilkit.load(released / "converted" / file))
    assert len(result.analysis.assumed_logic) == 9
    assert {"ignores", "redundant"} <= {each.topic for each in result.credits}


def test_goals_mechanisms_and_guarantees_are_kept(released):
    result = asilkit.check(asilkit.load(released / "tables/pump.yaml"))
    (mechanism,) = result.mechanisms
    assert (mechanism.by, mechanism.asil, mechanism.in_time) == ("watchdog", Asil.C, True)
    assert result.analysis.assumed_levels == {"grid.Off": Asil.B}
    yaml, xmi = (
        asilkit.load(released / f"concept/steer-by-wire.{each}") for each in ("yaml", "xmi")
    )
    assert yaml.model.goals
    assert asilkit.diff(yaml, xmi).changes == []
