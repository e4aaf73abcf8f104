"""An actuator or a watchdog with no output still depends on its inputs and its hosts."""

import pytest

import asilkit
from asilkit import Asil
from tests.support.lockstep import codes
from tests.support.sysml2 import overlay

PARTS = (
    "part z { in port i; } part s { out port o; } part bat { out port o; } part ecu { in port p; }"
)
WATCHED = f"{PARTS} part dog {{ in port p; }} connect s.o to z.i;"


def allocated(folder, body, more="", cause="ANY(z)"):
    path = overlay(folder, f"part top {{ {body} }}")
    path.write_text(path.read_text().replace("ANY(z)", cause) + more)
    return asilkit.allocate(asilkit.load(path))


def doubted(result, code):
    return [each for each in result.credits if each.topic == code and each.reason is None]


@pytest.mark.parametrize(
    ("cause", "more", "missed"),
    [
        ("z.Fault", "", {"z.i", "ecu"}),
        ("z.Dead", "components: {z: {failure-modes: {Dead: systematic}}}", {"z.i", "ecu"}),
        ("z.Fault", "components: {z: {ignores: {i: Is only logged}}}", {"ecu"}),
        ("ANY(z)", "", set()),
    ],
)
def test_a_hazard_on_a_failure_mode_must_account_for_inputs_and_hosts(
    tmp_path, cause, more, missed
):
    result = allocated(tmp_path, f"{PARTS} connect s.o to z.i; allocate z to ecu;", more, cause)
    assert {each.subjects[0] for each in doubted(result, "part-named-by-fault")} == missed
    assert ("part-named-by-fault" in codes(result.gaps)) == bool(missed)


@pytest.mark.parametrize(
    ("wiring", "more", "level"),
    [
        ("connect bat.o to dog.p;", "", Asil.D),
        ("connect bat.o to ecu.p; allocate dog to ecu;", "", Asil.D),
        ("connect bat.o to dog.p;", "components: {dog: {ignores: {p: Has a cell}}}", Asil.QM),
    ],
)
def test_the_supply_of_a_watchdog_needs_its_level(tmp_path, wiring, more, level):
    more += "\nmechanisms: {M: {by: dog, covers: {z.Fault: 99%}}}"
    assert allocated(tmp_path, WATCHED + wiring, more).levels["bat.Fault"] is level


def test_a_watchdog_may_die_with_the_supply_that_it_covers(tmp_path):
    more = "mechanisms: {M: {by: dog, covers: {s.Fault: 99%}}}"
    result = allocated(tmp_path, f"{WATCHED} connect s.o to dog.p;", more)
    assert "mechanism-dependent" in codes(result.gaps)


@pytest.mark.parametrize(
    ("by", "fault", "guests"), [("ecu", "s", ["dog", "z"]), ("dog", "s", []), ("ecu", "ecu", [])]
)
def test_a_host_that_provides_a_mechanism_may_leave_the_work_to_what_runs_on_it(
    tmp_path, by, fault, guests
):
    more = f"mechanisms: {{M: {{by: {by}, covers: {{{fault}.Fault: 99%}}}}}}"
    result = allocated(tmp_path, f"{WATCHED} allocate dog to ecu; allocate z to ecu;", more)
    gaps = (each for each in result.gaps if each.code == "mechanism-by-host")
    assert [subject.detail for each in gaps for subject in each.subjects] == guests
