"""What users stored with release 1.1 opens whole in every later one. Never edit tests/released/."""

import math
import shutil
from pathlib import Path

import pytest

import asilkit
from asilkit.metamodel.safety import Nature

RELEASE = Path(__file__).parent / "released/1.1"
MODELS = [
    "battery/battery.xmi",
    "battery/battery.yaml",
    "hiphops/five-failure-modes.xml",
    "lists/products.seq",
    "lists/table.csv",
    "pumps/pumps.xmi",
    "pumps/pumps.xml",
    "pumps/pumps.yaml",
    "ruled/brake-system.xmi",
    "steering/steering-column-lock.eaxml",
    "steering/steering-column-lock.uml",
    "voted/voted.yaml",
]


@pytest.fixture
def released(tmp_path):
    return Path(shutil.copytree(RELEASE, tmp_path / "released"))


@pytest.mark.parametrize("file", MODELS)
def test_a_stored_allocation_is_still_the_solver_s_optimum_and_needs_no_change(released, file):
    document = asilkit.load(released / file)
    result = asilkit.check(document, require_optimal=True)
    assert (result.ok, result.solver) == (True, "exact")
    assert result.cost == document.model.asil_allocation.cost
    assert asilkit.allocate(document).changes == {}
    output = asilkit.save(document)
    assert output.data == (RELEASE / output.path.relative_to(released)).read_bytes()


@pytest.mark.parametrize("folder", ["battery", "hiphops", "ruled", "steering"])
def test_stored_levels_still_know_that_they_were_made_under_rules(released, folder):
    (released / folder / "asilkit.toml").unlink()
    for file in (each for each in MODELS if each.startswith(folder)):
        result = asilkit.check(asilkit.load(released / file))
        assert "settings-left-behind" in [each.code for each in result.blocking]


@pytest.mark.parametrize("file", ["pumps.yaml", "pumps.xmi", "pumps.xml"])
def test_conditions_and_common_causes_are_kept(released, file):
    pump, valve = (-math.expm1(-fit * 8760e-9) for fit in (200, 10))
    both_pumps = 1 - (1 - (0.9 * pump) ** 2) * (1 - 0.1 * pump)
    analysis = asilkit.analyse(asilkit.load(released / "pumps" / file))
    assert list(analysis.architecture.conditions) == ["Hot"]
    assert analysis.hazards[0].probability == pytest.approx(
        1 - (1 - 0.3 * both_pumps) * (1 - valve)
    )


@pytest.mark.parametrize("file", ["pumps.yaml", "pumps.xmi"])
def test_designs_coverages_and_identifiers_are_kept(released, file):
    document = asilkit.load(released / "pumps" / file)
    architecture = asilkit.analyse(document).architecture
    stuck = architecture.failure_modes["valve.Stuck"]
    assert (stuck.coverage, stuck.mechanism) == (0.99, "Flow check")
    assert architecture.root.children["spare"].component.design == "Pump"
    assert document.model.hazards[0].identifier == "SG-2"


def test_every_table_of_the_settings_is_still_read(released):
    document = asilkit.load(released / "ruled/brake-system.xmi")
    settings, modes = document.settings, asilkit.analyse(document).architecture.failure_modes
    rules = settings.allocation
    tables = rules.interfering, rules.same_design, settings.common_cause, settings.evidence
    assert list(map(len, tables)) == [1, 1, 1, 1]
    assert settings.mission_time == 15 * 8760
    assert modes["FrontLeft.Controller.BrakeLoss"].nature is Nature.SYSTEMATIC
    assert (modes["MechanicalPedal.Loss"].coverage, modes["Bus1.Loss"].latent_coverage) == (
        0.99,
        0.9,
    )


def test_results_still_carry_the_notices_of_their_model(released):
    result = asilkit.check(asilkit.load(released / "doubted/results.xml"))
    (notice,) = result.blocking
    assert (result.ok, result.cost, notice.code) == (False, 20 + 20, "common-cause-unresolved")
    assert [each.name for each in notice.subjects] == ["a.Fire", "b.Fire"]
