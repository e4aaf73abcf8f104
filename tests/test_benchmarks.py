import sys

import pytest

import asilkit
from benchmarks import release
from benchmarks.commands import OURS, Finished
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


def test_the_peer_is_named_by_its_own_version():
    assert release.version_of([sys.executable, "-c", "print('asilkit 0.9')"]) == "asilkit 0.9"


def replay(monkeypatch, ours, theirs):
    """Let the two programs give these runs in turn, each as its seconds, peak and cost."""

    def run(program, *arguments):
        seconds, peak_mb, cost = (ours if program == OURS else theirs).pop(0)
        return Finished(seconds, peak_mb, 0, {"status": "optimal", "cost": cost})

    monkeypatch.setattr(release, "run", run)


def test_time_and_memory_are_ratios_of_the_medians(monkeypatch, capsys, tmp_path):
    ours = [(9.0, 60, 830), (3.0, 99, 830), (1.0, 50, 830)]
    replay(monkeypatch, ours, [(2.0, 80, 830)] * 3)
    release.compare("Brake", [tmp_path], ["peer"], runs=3)
    assert capsys.readouterr().out == "| Brake | 3.00 | 2.00 | 1.50 | 60 | 80 | 0.75 |\n"


def test_a_peer_with_another_optimum_gets_no_ratio(monkeypatch, tmp_path):
    replay(monkeypatch, [(1.0, 60, 830)], [(1.0, 60, 820)])
    with pytest.raises(RuntimeError, match="do not all prove one optimum"):
        release.compare("Brake", [tmp_path], ["peer"], runs=1)
