import pytest

import asilkit
from benchmarks.generator import vehicle
from benchmarks.hardware import covered_vehicle
from benchmarks.measuring import measure
from benchmarks.peers import has_scram, plain_model, scram_seconds


@pytest.mark.parametrize("components", [40, 97, 250])
def test_a_generated_model_has_its_size_and_no_dangling_cause(load, components):
    analysis = asilkit.analyse(load(vehicle(components)))
    assert len(analysis.architecture.instances) - 1 == components
    assert {each.code for each in analysis.warnings} <= {"unhandled-deviation"}  # Idle domains.


def test_a_generated_model_depends_on_its_seed_alone():
    assert vehicle(60, seed=1) == vehicle(60, seed=1) != vehicle(60, seed=2)


def test_the_measured_optimum_is_that_of_the_plain_model(write):
    path = write(vehicle(80))
    solve = measure(path, {"experimental-1": 60}).solves["experimental-1"]
    optimum, _ = plain_model(asilkit.analyse(asilkit.load(path)), "experimental-1")
    assert (solve.cost, solve.is_optimal) == (optimum, True)


@pytest.mark.skipif(not has_scram(), reason="needs SCRAM, Debian's package scram")
def test_scram_s_time_is_found_in_its_log(example, tmp_path):
    document = asilkit.load(example("brake-system"))
    path = asilkit.save(document, tmp_path / "trees.xml", to="open-psa").path
    assert scram_seconds(path, len(document.model.hazards), time_limit=120) > 0


def test_the_covered_vehicle_has_its_size_and_every_kind_of_fault(write):
    result = asilkit.metrics(document := asilkit.load(write(covered_vehicle(50), "v.yaml")))
    assert len(asilkit.analyse(document).architecture.instances) - 1 == 50
    assert not result.warnings
    assert all(
        each.residual_fit and each.dual_point_fit and each.higher_order_fit for each in result.goals
    )
