"""Hazard analysis and allocation to hardware, on the steering column lock and on changes to it."""

import itertools
import math
import re

import pytest

import asilkit
from asilkit import Asil, InputError
from asilkit.metamodel.instances import Architecture
from asilkit.metamodel.safety import ComponentKind
from tests.support.east_adl import cut_sets, failure_modes, warned


@pytest.fixture(params=[".eaxml", ".uml"])
def lock(request, example):
    path = example("steering-column-lock", f"steering-column-lock{request.param}")

    def load(eaxml=None, uml=None, settings=""):
        """Each change is a pattern and its replacement."""
        if change := (eaxml if request.param == ".eaxml" else uml):
            text, count = re.subn(*change, path.read_text(), flags=re.DOTALL)
            assert count
            path.write_text(text)
        with path.with_name("asilkit.toml").open("a") as file:
            file.write(settings)
        return asilkit.load(path)

    return load


def minimal(*factors):
    """The minimal sets among all ways to take one alternative from each factor."""
    found = {frozenset(" ".join(choice).split()) for choice in itertools.product(*factors)}
    return {each for each in found if not any(other < each for other in found)}


def test_the_example_gives_the_cut_sets_that_its_logic_spells(lock):
    body, brake, gearbox, unit = (
        f"{each}Ecu.processorFault" for each in ("body", "brake", "gearbox", "lock")
    )
    wrongly_asked = itertools.product(
        ["key.keyMisread", body], ["wheelSpeed.speedStuckAtZero", brake]
    )
    command = [*map(" ".join, wrongly_asked), "control.wrongState", unit]
    power = ["gearboxSpeed.speedStuckAtZero", gearbox, "interlock.switchStuckClosed", body]
    document = lock()
    assert cut_sets(document) == {
        "NoLockingWhileDriving": minimal(command, power) | {frozenset(["actuator.retainerBreaks"])},
        "NoDriveWhileLocked": minimal(
            ["control.wrongState", unit, "actuator.boltJams"],
            ["startInhibit.positionMisread", body],
        ),
    }
    assert [each.asil for each in document.model.hazards] == [Asil.D, Asil.B]
    gaps = [each.code for each in asilkit.allocate(document).warnings]
    assert gaps == ["decomposed-between-copies", "decomposed-on-one-host", "beside-higher-level"]


def test_the_examples_rates_give_its_probability(lock):
    def either(*rates):
        return -math.expm1(-sum(rates) * 8000)

    probability = asilkit.analyse(lock()).hazards[1].probability
    assert probability == pytest.approx(either(1e-8, 5e-9, 2e-7) * either(8e-8, 2e-8), rel=1e-9)


def test_instances_know_their_kind_and_their_hardware(lock):
    parts = Architecture(lock().model).root.children
    assert [each.name for each in parts["gearboxSpeed"].hosts()] == ["gearboxEcu"]
    assert parts["gearboxSpeed"].component.kind is ComponentKind.SOFTWARE
    assert parts["gearboxEcu"].component.kind is ComponentKind.HARDWARE
    assert parts["actuator"].hosts() == []


def test_functions_on_one_control_unit_are_dependent_on_request(lock):
    eaxml = ("LockHardware/lockEcu</ALLOCATION-TARGET", "LockHardware/bodyEcu</ALLOCATION-TARGET")
    uml = (
        r'(allocationTarget="[^"]*")((?:.*?allocationTarget=){2}.*?)allocationTarget="[^"]*"(.*)',
        r"\1\2\1\3",
    )
    document = lock(eaxml, uml, '[allocation]\ndependent-by = ["same-hardware"]')
    levels = asilkit.allocate(document).levels
    assert Asil.D in (levels["control.wrongState"], levels["interlock.switchStuckClosed"])


def test_the_target_serves_where_there_is_no_function_or_hardware_target(lock):
    expected = cut_sets(lock())
    eaxml, uml = (
        (r"<((?:FUNCTION|HW)-TARGET-IREFS)>.*?</\1>", ""),
        ("<(function|hw)Target [^>]*>", ""),
    )
    assert cut_sets(lock(eaxml, uml)) == expected


def test_an_event_whose_level_contradicts_its_classes_is_reported(lock):
    document = lock((">S2<", ">S3<"), ('"S2"', '"S3"'))
    assert warned(document, "PullingAwayLocked (is B, and S3 E4 C2 gives C)")
    assert [each.asil for each in document.model.hazards] == [Asil.D, Asil.C]
    assert {each.code for each in asilkit.analyse(document).blocking} == {
        "level-below-classification"
    }


def test_defaults_are_named_as_such(lock):
    document = lock(("<CONTROLLABILITY>C2</CONTROLLABILITY>", ""), (' controllability="C2"', ""))
    assert warned(
        document,
        "C1 is only the format's default" if document.format == "papyrus" else "cannot be checked",
        "PullingAwayLocked",
    )


def test_a_class_that_does_not_exist_is_refused(lock):
    with pytest.raises(InputError, match="the severity of 'PullingAwayLocked' is 'S7'"):
        lock((">S2<", ">S7<"), ('"S2"', '"S7"'))


def test_neither_a_goal_nor_its_constraint_lowers_the_level_of_the_event(lock):
    eaxml = (r"ASIL_D(</ASIL-VALUE>|</HAZARD-CLASSIFICATION>\s*<DERIVED)", r"ASIL_B\1")
    document = lock(eaxml, ('ASIL_D(" (?:derivedFrom|constrained))', r"ASIL_B\1"))
    assert [each.asil for each in document.model.hazards] == [Asil.D, Asil.B]
    assert warned(document, "NoLockingWhileDriving (B, not D)")
    assert warned(document, "boltIntegrity (B, not D)")


def test_a_constraint_above_its_goal_stays_a_top_event(lock):
    document = lock(
        ("<ASIL-VALUE>ASIL_B", "<ASIL-VALUE>ASIL_C"), ('asilValue="ASIL_B', 'asilValue="ASIL_C')
    )
    assert {each.name: each.asil for each in document.model.hazards}[
        "driveReleaseIntegrity"
    ] is Asil.C


def test_a_hazard_that_reaches_no_output_is_reported_until_the_settings_join_it(lock):
    document = lock(
        ("<REFINE>.*?</REFINE>", ""), ("<Requirements:Refine .*?</Requirements:Refine>", "")
    )
    assert [each.name for each in document.model.hazards] == [
        "boltIntegrity",
        "driveReleaseIntegrity",
    ]
    assert warned(document, "covered by no safety goal", "(D)", "PullingAwayLocked (B)")
    document = lock(
        settings='[[east-adl.top-event]]\nname = "SteeringBlocked"\noutput = "Commission-bolt"'
    )
    assert (document.model.hazards[0].name, document.model.hazards[0].asil) == (
        "SteeringBlocked",
        Asil.D,
    )
    assert warned(document, "covered by no safety goal", "toml): PullingAwayLocked (B)")


def test_a_rate_for_one_instance_takes_the_place_of_its_types(lock):
    modes = failure_modes(lock())
    assert [
        modes[f"{each}Ecu.processorFault"].unavailability.failure_rate for each in ("body", "lock")
    ] == [2e-8, 5e-9]
