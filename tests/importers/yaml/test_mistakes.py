"""Every mistake is refused, with its line and the nearest name."""

import random
import re

import pytest

import asilkit
from asilkit import InputError
from tests.support.yaml_models import EVERYTHING, SHUT_OFF, one_component

IN_SHUT_OFF = [
    ("mission-time", "mision-time", 3, "no key 'mision-time'", "'mission-time'"),
    ("10000 h", "10000", 3, "no unit", "10000 h or 10000 years"),
    ("asil: D", "asil: E", 8, "not an ASIL", "QM, A"),
    ("asil: D", "asil: B(D)", 8, "decomposed", "QM, A"),
    ("asil: D", "asil:", 8, "'asil' is empty", ""),
    ("asil: D", "severity: S4", 8, "S0 to S3", ""),
    ("    cause: Omission-mcu.trip AND Overpressure\n", "", 6, "has no 'cause'", ""),
    ("-mcu.trip", "-mcv.trip", 9, "no component 'mcv'", "'mcu'"),
    ("-mcu.trip", "-mcu.trap", 9, "no port 'trap'", "'trip'"),
    ("Omission-mcu.trip", "Omision-mcu.trip", 9, "no failure class 'Omision'", "'Omission'"),
    (
        "AND Overpressure",
        "AND Overpresure",
        9,
        "no failure mode, condition or gate",
        "'Overpressure'",
    ),
    ("AND Overpressure", "AND", 9, "operand is missing", ""),
    ("Overpressure: 0.1", "Overpressure: 10", 12, "more than 100 %", ""),
    ("Drift: 10 FIT", "Drift: 1e-8", 18, "a rate or a probability", "`1e-8 /h`"),
    ("Drift: 10 FIT", "Drift: 1e-8", 18, "a rate or a probability", "{probability: 1e-8}"),
    ("Drift: 10 FIT", "Drift: 10 FTI", 18, "not a rate", "40 FIT"),
    ("Noise: 50 FIT", "Drift: 50 FIT", 19, "twice (the first is on line 18)", ""),
    ("rate: 40 FIT", "rate: 40", 17, "no unit", "40 FIT"),
    ("rate: 40 FIT", "rate: 40 FIT, probability: 0.1", 17, "does not go together", ""),
    ("rate: 40 FIT", "repair-rate: 1 /h", 17, "needs 'rate'", ""),
    ("coverage: 99%", "coverage: 99", 17, "more than 100 %", "99 %"),
    ("coverage: 99%", "goal-coverages: {NoShutof: 9%}", 17, "no hazard", "'NoShutOff'"),
    ("Stuck OR Drift", "Stuck OR Drfit", 21, "no failure mode", "'Drift'"),
    ("Stuck OR Drift", "Stuck Drift", 21, "no failure mode", "operator missing"),
    ("Low-value:", "Low:", 21, "not a class of failure", "Class-port"),
    ("{type: Sensor}", "{type: Sensr}", 24, "no type 'Sensr'", "'Sensor'"),
    ("{type: Sensor}", "{type: Sensor, runs-on: mcv}", 24, "no component 'mcv'", "'mcu'"),
    ("{type: Sensor}", "[Sensor]", 24, "has a list", ""),
    (
        "    outputs:\n      Omission-reset",
        "    output:\n      Omission-reset",
        28,
        "no key 'output'",
        "'outputs'",
    ),
    ("Bug: systematic", "Bug: sytematic", 33, "not failure data", "'systematic'"),
    ("Low-pressure", "Lo-pressure", 35, "no failure class 'Lo'", "'Low'"),
    ("Low-pressure", "Low-presure", 35, "no connection leads to the input 'presure'", "'pressure'"),
    ("  - watchdog.reset -> mcu.reset\n", "", 35, "no connection leads", "open: [Omission-reset]"),
    ("mcu.pressure", "mcu.presure", 35, "no connection leads", "m.yaml:41 connects 'presure'"),
    ("sensor.value ->", "sensor.valu ->", 41, "no output 'valu'", "'value'"),
    ("sensor.value ->", "sensr.value ->", 41, "no component 'sensr'", "'sensor'"),
    ("sensor.value ->", "sensor ->", 41, "is a component", "sensor.out"),
    ("sensor.value -> mcu.pressure", "mcu.pressure -> sensor.value", 41, "no output", "swap"),
    ("sensor.value ->", "sensor.value =>", 41, "not a connection", "->"),
    ("sensor.value ->", "sensor.a.b ->", 41, "reaches into a part", ""),
    ("asilkit: 1", "asilkit: 2", 1, "format version '2'", "Upgrade"),
    ("asilkit: 1", "version: 1", 1, "no key 'asilkit'", "asilkit: 1"),
    ("name: Shut-off", "name: !!python/object/apply:os.getcwd x", 2, "YAML tag", ""),
    ("name: Shut-off", "name: a: b", 2, "YAML is broken", "single quotes"),
    ("asilkit: 1", "```yaml\nasilkit: 1", 1, "YAML is broken", "Remove the ```"),
    ("name: Shut-off", "<<<<<<< HEAD\nname: a\n=======\nname: b\n>>>>>>> main", 2, "conflict", ""),
    ("name: Shut-off", "name: *gone", 2, "no anchor", ""),
    ("name: Shut-off", "name: &self [*self]", 2, "no anchor", ""),
    ("name: Shut-off", "name: \x07", 2, "U+0007", ""),
    ("latent-coverage: 100%}", "latent-coverage: 100%", 17, "YAML is broken", "bracket"),
    ("      Drift", "\tDrift", 18, "indented with a tab", "spaces"),
    ("      Noise", "    \tNoise", 19, "indented with a tab", "spaces"),
    ("      Drift", "\u00a0\u00a0Drift", 18, "no-break space", "spaces"),
    ("connections:", "---\nconnections:", 40, "one YAML document", ""),
]
IN_EVERYTHING = [
    ("current: Dual", "current: Duel", "no alternative 'Duel'", "'Dual'"),
    ("open: [supply]", "open: [supply, suply]", "no port 'suply'", "'supply'"),
    ("drive.b.Worn]", "drive.b.Warn]", "no failure mode", "'drive.b.Worn'"),
    ("drive.b.Worn]", "drive.a.Worn]", "twice", ""),
    ("FromAllocation(Halt)", "FromAllocation(Halts)", "no failure mode 'Halts'", "'Halt'"),
    ("deadline: 12", "selection: {alternatives: {drive: Gone}}", "no alternative", "select again"),
    ("runs-on: ecu", "runs-on: control", "on itself", ""),
    ("  Moving: 90%", "  Moving: 90%\ngates: {Moving: TRUE}", "under both", ""),
    ("mode: control.Hang", "mode: Moving", "is a condition", ""),
    ("x: {reliability: 0.9, ", "x: {", "has no 'reliability'", ""),
    ("kloc: 12", "cost: 12", "cannot have both", ""),
    ("requires: Watch.x", "requires: Wach.x", "no alternative", "'Watch.x'"),
    ("[Logic, Watch]", "[Logic, Wach]", "no module", "'Watch'"),
    ("  Sensor:\n", "  Sensor:\n    type: Sensor\n", "its own type", ""),
    ("  Sensor:\n", "  Sensor:\n    components: {inner: Sensor}\n", "nest deeper", "own type"),
]


@pytest.fixture
def refusal(write):
    def error_of(text):
        with pytest.raises(InputError) as caught:
            asilkit.load(write(text, "m.yaml"))
        return caught.value

    return error_of


@pytest.mark.parametrize(("old", "new", "line", "cause", "hint"), IN_SHUT_OFF)
def test_one_mistake_gives_one_error_with_its_line_and_remedy(refusal, old, new, line, cause, hint):
    error = refusal(SHUT_OFF.replace(old, new, 1))
    assert (type(error), error.location.line) == (InputError, line), error
    assert cause in error.message
    assert hint in error.hint


@pytest.mark.parametrize(("old", "new", "cause", "hint"), IN_EVERYTHING)
def test_references_and_versions_are_checked(refusal, old, new, cause, hint):
    error = refusal(EVERYTHING.replace(old, new, 1))
    assert type(error) is InputError, error
    assert cause in error.message
    assert hint in error.hint


def test_one_run_reports_mistakes_of_every_kind_in_the_order_of_their_lines(cli, write):
    slips = {
        "0 h": "0",
        "id:": "idd:",
        "10 FIT": "10",
        "Stuck OR": "Stuk OR",
        "Low-pressure": "Low-presure",
    }
    text = re.sub("|".join(slips), lambda each: slips[each[0]], SHUT_OFF)
    outcome = cli("analyse", write(text, "m.yaml"))
    assert (outcome.code, re.findall(r"m\.yaml:(\d+):", outcome.err)) == (
        2,
        ["3", "7", "18", "21", "35"],
    )


def test_a_mistake_in_a_type_is_told_once(refusal):
    assert type(refusal(EVERYTHING.replace("value: Dead", "value: Deed"))) is InputError


def test_a_member_that_two_alternatives_have_must_say_which(refusal):
    keys = "alternatives:\n  A: {failure-modes: {F: , G: }}\n  B: {failure-modes: {F: }}"
    more = "common-causes:\n  Both: {members: [unit.F, unit.G], factors: 0.1}"
    assert "unit[A].F, unit[B].F" in refusal(one_component(keys, "unit.F", more)).hint


def test_aliases_expand_only_so_far(refusal):
    lines = [f"k{at + 1}: &a{at + 1} [{', '.join([f'*a{at}'] * 10)}]" for at in range(9)]
    assert "aliases expand" in refusal("\n".join(["asilkit: 1", "k0: &a0 x", *lines])).message


def test_types_expand_only_so_far(refusal):
    lines = [f"  T{at + 1}: {{components: {{a: T{at}, b: T{at}}}}}" for at in range(40)]
    text = one_component("type: T40", more="\n".join(["types:", "  T0:", *lines]))
    assert "types expand" in refusal(text).message


def test_components_nest_as_deep_as_in_any_format(load, refusal, tmp_path):
    def nested(depth):
        return "asilkit: 1\ncomponents: " + "{a: {components: " * depth + "}}" * depth

    asilkit.load(
        asilkit.save(
            asilkit.load(asilkit.save(load(nested(100)), tmp_path / "m.xmi").path),
            tmp_path / "deep.yaml",
        ).path
    )
    assert "deeper" in refusal(nested(101)).message
    assert "deeper" in refusal(nested(5000)).message


@pytest.mark.parametrize(
    "first", [0, *(pytest.param(each, marks=pytest.mark.sweep) for each in range(40, 1000, 40))]
)
def test_a_garbled_model_gives_a_result_or_a_clean_error(cli, write, first):
    path = write(EVERYTHING, "m.yaml")
    assert cli("select", path, "--write").code == cli("allocate", path, "--write").code == 0
    whole = re.findall(r"[\w.%-]+| +|.|\n", path.read_text())
    noise = [
        "",
        "~",
        "[]",
        "{}",
        "[a]",
        "{a: b}",
        "-1",
        "1e999",
        "''",
        '"',
        "*motor",
        "<<",
        "?",
        "|",
        "²",
        ".",
    ]
    words = [at for at, each in enumerate(whole) if each[0].isalnum()]
    for seed in range(first, first + 40):
        draw, tokens = random.Random(seed), list(whole)
        for at in draw.sample(words if seed % 4 else range(len(whole)), draw.randint(1, 2)):
            tokens[at] = draw.choice([*noise, *(whole[each] for each in draw.sample(words, 8))])
        outcome = cli("allocate", write("".join(tokens), "m.yaml"), "--write")
        assert outcome.code in (0, 1) or "m.yaml" in outcome.err, outcome.err


def test_a_model_full_of_mistakes_is_not_read_to_its_end(refusal):
    error = refusal(
        one_component("failure-modes:\n" + "".join(f"  F{at}: 1\n" for at in range(99)))
    )
    assert str(error).startswith("the model has 50 mistakes or more\n")
