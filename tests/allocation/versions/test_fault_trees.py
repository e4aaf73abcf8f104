"""Chosen versions in place of the failure mode that their module stands for."""

from random import Random

import pytest

import asilkit
from asilkit import Asil, InputError
from tests.support import hiphops
from tests.support.redundancy import SCHEMES, random_system

THREE = "module,version,reliability,cost\nC,a,0.9,1\nC,b,0.9,1\nC,c,0.9,1\n"


@pytest.fixture
def with_versions(write):
    def load(table=THREE, settings=None, logic="Bug", events=("Bug",)):
        if settings is not None:
            write(settings, "asilkit.toml")
        model = write(hiphops.one_component(logic, dict.fromkeys(events, hiphops.fixed(0.5))))
        return asilkit.load(model, write(table, "versions.csv"))

    return load


def choose_all(document, **options):
    count = len(asilkit.select(document, store=False, **options).front)
    return asilkit.select(document, design=count, **options)


def cut_sets(document):
    (hazard,) = asilkit.analyse(document).hazards
    return {" ".join(name.split(".")[1] for name in each) for each in hazard.cut_sets()}


def test_three_voted_versions_give_three_pairs_and_b_of_d_each(with_versions):
    document = with_versions()
    assert cut_sets(document) == {"Bug"}
    choose_all(document)
    assert cut_sets(document) == {"a b", "a c", "b c"}
    for per in ("failure-mode", "component"):
        allocation = asilkit.allocate(document, per=per)
        assert {name: allocation.notation(name) for name in allocation.levels} == {
            f"C.{version}.Bug": "B(D)" for version in "abc"
        }
        assert allocation.warnings == []
    assert asilkit.check(document).ok


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"voting": "half"}, {"a b"}),
        ({"scheme": "recovery-block"}, {"a b c", "acceptance_test"}),
        (
            {"scheme": "consensus-recovery-block"},
            {"a b c", "a acceptance_test b", "a acceptance_test c", "acceptance_test b c"},
        ),
        ({"scheme": "dual"}, {"a b", "a criterion", "b criterion"}),
        ({"scheme": "modified-dual", "ignore_time": True}, {"b"}),
    ],
)
def test_each_scheme_has_its_own_logic(with_versions, options, expected):
    table = "module,version,reliability,cost,error\nC,a,0.9,1,0.01\nC,b,0.9,1,0.1\nC,c,0.8,2,0.2\n"
    document = with_versions(table)
    choose_all(document, **options)
    assert cut_sets(document) == expected


@pytest.mark.parametrize("scheme", SCHEMES)
def test_the_fault_tree_has_the_probability_of_the_closed_form(with_versions, scheme):
    for seed in range(8):
        system = random_system(Random(seed), [scheme], module_count=1, tied=False)
        system.modules["m0"]["component"] = "C"
        document = with_versions(system.table(), system.settings())
        for number in range(1, len(asilkit.select(document).front) + 1):
            design = asilkit.select(document, design=number).chosen
            success = design.conditional_reliability or design.reliability
            assert asilkit.analyse(document).hazards[0].probability == pytest.approx(
                1 - success, abs=1e-12
            )


def test_choosing_again_undoes_the_earlier_choice_and_says_that_the_levels_are_old(with_versions):
    document = with_versions()
    choose_all(document)
    asilkit.allocate(document)
    assert choose_all(document).warnings == []
    assert asilkit.check(document).ok
    (warning,) = asilkit.select(document, design=1).warnings
    assert "allocated for another design" in warning.message
    assert cut_sets(document) == {"a"}
    assert asilkit.check(document).levels == {"C.a.Bug": Asil.D}
    assert not document.model.asil_allocation.proven_optimal


@pytest.mark.parametrize("level", ["A", "B", "C", "D"])
def test_a_valid_allocation_stays_valid_through_any_series_of_choices(with_versions, level):
    document, random = with_versions(), Random(level)
    document.model.hazards[0].asil = Asil[level]
    for _ in range(8):
        asilkit.allocate(document)
        options = {
            "scheme": random.choice(SCHEMES[:4]),
            "voting": random.choice(["half", "majority"]),
        }
        count = len(asilkit.select(document, store=False, **options).front)
        asilkit.select(document, design=random.randint(1, count), **options)
        assert asilkit.check(document).ok


def test_a_safety_constraint_on_the_replaced_failure_mode_holds_for_each_version(with_versions):
    document = with_versions()
    document.model.modules[0].failure_mode.required_asil = Asil.C
    choose_all(document)
    assert list(asilkit.allocate(document).levels.values()) == [Asil.C] * 3


@pytest.mark.parametrize("pattern", ["C.Bug", "C.B*", "*.Bug"])
def test_a_rule_on_the_replaced_failure_mode_holds_for_each_version(with_versions, pattern):
    settings = f"[selection.module.C]\nfailure-mode = 'Bug'\n[[allocation.level]]\nmatch = '{pattern}'\nlowest = 'C'"
    document = with_versions(settings=settings, logic="Bug OR Brownout", events=["Bug", "Brownout"])
    choose_all(document)
    levels = asilkit.allocate(document).levels
    assert levels == {"C.Brownout": Asil.D} | {f"C.{each}.Bug": Asil.C for each in "abc"}


def test_versions_stay_out_with_a_warning_until_one_of_several_failure_modes_is_named(
    with_versions,
):
    document = with_versions(logic="Bug OR Wear", events=["Bug", "Wear"])
    assert "stay out of the fault trees" in choose_all(document).warnings[0].message
    assert cut_sets(document) == {"Bug", "Wear"}


def test_two_modules_of_one_component_keep_their_versions_apart(with_versions):
    table = "module,version,reliability,cost,component,failure_mode\nm,a,0.9,1,C,Bug\nn,a,0.8,1,C,Wear\n"
    document = with_versions(table, logic="Bug AND Wear", events=["Bug", "Wear"])
    asilkit.select(document)
    assert cut_sets(document) == {"m_a n_a"}
    with pytest.raises(InputError, match="both stand for the failure mode 'Bug'"):
        with_versions(table.replace("Wear", "Bug"))


def test_a_choice_and_its_levels_survive_xmi_and_each_others_rewriting(with_versions, tmp_path):
    document, path = with_versions(), tmp_path / "model.xmi"
    choose_all(document)
    asilkit.save(document, path)
    asilkit.allocate(document := asilkit.load(path))
    asilkit.save(document)
    written = path.read_bytes()
    choose_all(document := asilkit.load(path))
    asilkit.save(document)
    assert path.read_bytes() == written
    assert cut_sets(document) == {"a b", "a c", "b c"}
    assert asilkit.check(asilkit.load(path)).ok


def test_a_stored_choice_is_kept_with_a_warning_when_the_table_changes(
    with_versions, write, tmp_path
):
    choose_all(document := with_versions())
    asilkit.save(document, tmp_path / "model.xmi")
    changed = write(THREE.replace("C,c,0.9", "C,c,0.7"), "versions.csv")
    document = asilkit.load(tmp_path / "model.xmi", changed)
    assert "figures that have changed" in document.warnings[0].message
    assert asilkit.analyse(document).hazards[0].probability == pytest.approx(0.028)


def test_hiphops_results_hold_the_versions_failure_modes(with_versions, tmp_path):
    choose_all(document := with_versions())
    asilkit.allocate(document)
    output = asilkit.save(document, tmp_path / "results.xml")
    assert any("no place for chosen versions" in each.message for each in output.warnings)
    assert cut_sets(again := asilkit.load(output.path)) == {"a b", "a c", "b c"}
    assert asilkit.check(again).ok


def test_a_choice_is_stale_once_the_settings_change_its_acceptance_test(with_versions, write):
    settings = "[selection]\nscheme = 'recovery-block'\nfalse-acceptance = 0.01"
    choose_all(document := with_versions(settings=settings))
    path = asilkit.save(document, write("", "chosen.xmi")).path
    assert asilkit.load(path).warnings == []
    write(settings.replace("0.01", "0.1"), "asilkit.toml")
    (notice,) = asilkit.load(path).warnings
    assert "figures that have changed since" in notice.message
