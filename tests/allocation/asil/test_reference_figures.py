"""Published optima (Gheraibia et al. 2015), and figures from a plain integer programme."""

import pytest

import asilkit

TABLES = ["linear", "logarithmic", "experimental-1", "experimental-2"]
PUBLISHED = [770, 51150, 830, 620]
PER_COMPONENT = [430, 40670, 470, 415]
BATTERY_AT_QM = [770, 61670, 840, 730]


def optima(path, **options):
    allocations = [asilkit.allocate(asilkit.load(path), cost=table, **options) for table in TABLES]
    assert all(each.status == "optimal" and each.lower_bound == each.cost for each in allocations)
    return [each.cost for each in allocations]


def test_the_example_brake_system_has_the_published_cut_sets(example):
    analysis = asilkit.analyse(asilkit.load(example("brake-system")))
    assert len(analysis.fmea()) == 60
    assert {hazard.name: hazard.cut_sets_by_order for hazard in analysis.hazards} == {
        "NoBrakingAllWheels": {1: 1, 2: 3, 5: 162, 8: 6561},
        "NoBrakingThreeWheels": {1: 1, 2: 3, 4: 216, 6: 2916},
        "NoBrakingFront": {1: 1, 2: 3, 3: 18, 4: 81},
        "NoBrakingRear": {1: 1, 2: 3, 3: 18, 4: 81},
        "NoBrakingDiagonal": {1: 1, 2: 3, 3: 36, 4: 162},
        "WrongBraking": {1: 4, 2: 2, 4: 1296},
    }


@pytest.mark.parametrize(
    ("options", "costs"),
    [
        ({}, PUBLISHED),
        ({"per": "component"}, PER_COMPONENT),
        ({"fix": {"AuxiliaryBattery.Loss": "QM"}}, BATTERY_AT_QM),
    ],
)
def test_the_example_brake_system_has_the_published_optima(example, options, costs):
    assert optima(example("brake-system"), **options) == costs


@pytest.mark.parametrize(
    ("path", "options", "costs"),
    [
        ("hbs/4wheel/model_v14Big_Haz.xml", {}, PUBLISHED),
        ("hbs/4wheel/model_v14Big_Haz.hipx", {}, PUBLISHED),
        ("hbs/4wheel/model_v14Big_Haz-FMEAOutput", {}, PUBLISHED),
        ("hbs/4wheel/model_v14Big_Haz.xml", {"per": "component"}, PER_COMPONENT),
        ("hbs/4wheel/model_v14Big_Haz-FMEAOutput", {"per": "component"}, PER_COMPONENT),
        (
            "hbs/4wheel/model_v14Big_Haz.xml",
            {"fix": {"Auxiliary_Battery.OFailure1": "QM"}},
            BATTERY_AT_QM,
        ),
        ("hbs/front/model_v15Big_two_Whells_.xml", {}, [680, 52020, 740, 695]),
        ("tiriba/ALL/TiribaFlightControl.xml", {}, [300, 840, 340, 300]),
    ],
)
def test_the_real_models_have_their_known_optima(samples, path, options, costs):
    assert optima(samples / "hiphops" / path, **options) == costs


def test_five_failure_modes_have_exactly_three_optima(example):
    allocation = asilkit.allocate(asilkit.load(example("five-failure-modes")), alternatives="all")
    assert (allocation.cost, allocation.alternatives_complete) == (90, True)
    assert sorted(" ".join(map(str, each.values())) for each in allocation.alternatives) == [
        "D A A B QM",
        "D A B A QM",
        "D QM B B QM",
    ]
    assert allocation.common_levels == {"C1.F1": asilkit.Asil.D, "C5.F5": asilkit.Asil.QM}


def test_the_real_brake_system_decomposes_within_the_electronic_pedal(real_brake_system):
    warning = asilkit.allocate(asilkit.load(real_brake_system)).warnings[-1].message
    assert "decomposed within one component" in warning
    assert "Electronic_Pedal" in warning
