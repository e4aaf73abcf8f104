"""What the keys of a hand-written model mean."""

import json
import math

import pytest
from ruamel.yaml import YAML

import asilkit
from asilkit import Asil
from asilkit.metamodel.instances import Architecture
from asilkit.metamodel.safety import Direction, Nature
from tests.support.yaml_models import EVERYTHING, SHUT_OFF, described, one_component


def cut_sets(document):
    return sorted(
        each for hazard in asilkit.analyse(document).hazards for each in hazard.cut_sets()
    )


def events(document):
    return Architecture(document.model).basic_events


def test_the_shut_off_has_the_cut_sets_and_the_optimum_worked_out_by_hand(load):
    allocation = asilkit.allocate(document := load(SHUT_OFF))
    assert {frozenset(each) - {"Overpressure"} for each in cut_sets(document)} == {
        frozenset(each.split())
        for each in (
            "sensor.Stuck",
            "sensor.Drift",
            "mcu.Wrong watchdog.Dead",
            "mcu.Bug watchdog.Dead",
        )
    }
    assert allocation.cost == 150
    assert [each.code for each in allocation.gaps] == ["unused-failure-mode"]
    stuck = events(document)["sensor.Stuck"]
    assert (stuck.unavailability.failure_rate, stuck.coverage, stuck.latent_coverage) == (
        4e-8,
        0.99,
        1,
    )
    assert stuck.eContainer().eContainer().design == "Sensor"
    assert events(document)["mcu.Bug"].nature is Nature.SYSTEMATIC


def test_scalars_are_text_until_their_key_says_otherwise(load):
    keys = "description: null\nfailure-modes:\n  No: {probability: 1e-6}\n  on:\n  010: ~\noutputs:\n  Omission-out: No OR on OR 010"
    document = load(one_component(keys))
    assert cut_sets(document) == [("unit.010",), ("unit.No",), ("unit.on",)]
    assert events(document)["unit.No"].unavailability.probability == 1e-6


@pytest.mark.parametrize(
    "rate", ["1000 FIT", "1e-6 /h", "1e-6/h", "0.00876 /year", "{rate: 1000 fit}"]
)
def test_a_rate_has_any_unit(load, rate):
    text = one_component(
        f"failure-modes:\n  F: {rate}\noutputs:\n  Omission-out: F", more="mission-time: 2 years"
    )
    assert asilkit.analyse(load(text)).hazards[0].probability == pytest.approx(
        1 - math.exp(-0.01752)
    )


def test_an_instance_adds_to_its_type_and_drops_nothing(load):
    found = events(load(EVERYTHING))
    assert [found[f"{side}.Dead"].unavailability.failure_rate for side in ("left", "right")] == [
        4e-8,
        8e-8,
    ]
    assert found["right.Dead"].required_asil is Asil.A


def test_a_type_of_a_type_is_the_same_design(load):
    types = "types:\n  Base:\n    failure-modes: {F: }\n    outputs: {Omission-out: F}\n  Sealed: {type: Base, cost: 2}"
    document = load(one_component("type: Sealed", more=types))
    assert events(document)["unit.F"].eContainer().eContainer().design == "Base"


def test_a_port_goes_the_ways_in_which_it_is_used(load):
    keys = "failure-modes: {F: }\noutputs: {Omission-out: F OR Omission-out AND Omission-in}"
    more = "  source:\n    failure-modes: {G: }\n    outputs: {Omission-x: G}\nconnections: source.x -> unit.out, unit.in"
    document = load(one_component(keys, more=more))
    unit = document.model.system.implementations[0].components[0]
    assert {each.name: each.direction for each in unit.ports} == {
        "out": Direction.INOUT,
        "in": Direction.IN,
    }
    assert cut_sets(document) == [("source.G",), ("unit.F",)]


def test_names_may_hold_hyphens_and_blanks(load):
    more = "  left-hand sensor:\n    failure-modes: {stuck-at-zero: }\n    outputs: {Too low-raw-value: stuck-at-zero}\nconnections: left-hand sensor.raw-value -> unit.my input"
    cause = "Omission-unit.out OR left-hand sensor.stuck-at-zero"
    document = load(one_component("outputs: {Omission-out: Too low-my input}", cause, more))
    assert cut_sets(document) == [("left-hand sensor.stuck-at-zero",)]


def test_hardware_is_the_nearest_component_of_its_name(load):
    node = "types:\n  Node:\n    components:\n      cpu: {failure-modes: {Halt: }}\n      task: {runs-on: [cpu, .cpu], gates: {Down: FromAllocation(Halt)}}"
    more = f"  cpu: {{failure-modes: {{Halt: }}}}\n{node}"
    assert cut_sets(load(one_component("type: Node", "unit.task.Down", more))) == [
        ("cpu.Halt",),
        ("unit.cpu.Halt",),
    ]


@pytest.mark.parametrize("entry", ["in", "Omission-in"])
def test_an_open_input_is_a_gap_and_no_error(load, entry):
    keys = f"failure-modes: {{F: }}\noutputs: {{Omission-out: F OR Omission-in}}\nopen: [{entry}]"
    assert [each.code for each in asilkit.analyse(load(one_component(keys))).gaps] == [
        "dangling-deviation"
    ]


def test_anchors_and_merge_keys_work(load):
    keys = "failure-modes:\n  F: &usual {rate: 10 FIT, coverage: 90%}\n  G: {<<: *usual, rate: 20 FIT}\n  H: *usual"
    found = events(load(one_component(keys, "unit.F")))
    assert [(each.unavailability.failure_rate, each.coverage) for each in found.values()] == [
        (1e-8, 0.9),
        (2e-8, 0.9),
        (1e-8, 0.9),
    ]


@pytest.mark.parametrize(
    ("keys", "level", "codes"),
    [
        ("severity: S3, exposure: E4, controllability: C2", Asil.C, []),
        ("asil: D, severity: S3, exposure: E4, controllability: C2", Asil.D, []),
        (
            "asil: B, severity: S3, exposure: E4, controllability: C2",
            Asil.C,
            ["level-below-classification"],
        ),
        ("severity: S2", Asil.C, ["level-assumed"]),
        ("severity: S0, exposure: 4, controllability: c3", Asil.QM, []),
    ],
)
def test_a_hazard_has_the_higher_of_its_level_and_its_classes(load, keys, level, codes):
    document = load(SHUT_OFF.replace("asil: D ", keys.replace(", ", "\n    ") + " "))
    assert (document.model.hazards[0].asil, [each.code for each in document.warnings]) == (
        level,
        codes,
    )


def test_a_stored_level_of_a_renamed_failure_mode_fails_the_check_until_it_is_replaced(cli, write):
    path = write(SHUT_OFF, "m.yaml")
    cli("allocate", path, "--write")
    write(path.read_text().replace("Drift", "Creep", 2), "m.yaml")
    outcome = cli("check", path)
    assert (outcome.code, "stored-answer-ignored" in outcome.err) == (1, True)
    assert cli("allocate", path, "--write").code == cli("check", path).code == 0
    assert "Drift" not in path.read_text()


SAVED = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "tabs that indent nothing": lambda text: (
        text.replace(": ", ":\t").replace("\n", "\t\n\t\n").encode()
    ),
    "no-break spaces": lambda text: text.replace(": ", ":\u00a0").replace("- ", "-\u00a0").encode(),
    "a decomposed accent": lambda text: text.replace("é", "e\u0301", 1).encode(),
    "an empty description": lambda text: f"{text}description:\n".encode(),
    "a folded text": lambda text: text.replace(
        "Stuck OR ", ">-\n        Stuck OR\n        "
    ).encode(),
    "a comment like a header": lambda text: f"# hazard, asil, cut set\n{text}".encode(),
    "document markers": lambda text: f"%YAML 1.2\n---\n{text}...\n".encode(),
    "all indented": lambda text: "".join(f"  {line}" for line in text.splitlines(True)).encode(),
    "JSON": lambda text: json.dumps(YAML(typ="safe").load(text), indent=2).encode(),
}


@pytest.mark.parametrize("how", SAVED)
def test_a_file_is_read_and_written_back_as_people_save_it(load, write, how):
    text = SHUT_OFF.replace("Drift", "Dérive")
    expected = load(text)
    document = asilkit.load(path := write(SAVED[how](text), "saved"))
    assert described(document.model) == described(expected.model)
    asilkit.allocate(document)
    asilkit.save(document)
    assert asilkit.check(asilkit.load(path)).levels == asilkit.allocate(expected).levels


def test_a_dict_gives_the_same_model_as_its_file(load):
    assert described(
        asilkit.from_dict(YAML(typ="safe").load(EVERYTHING.replace("TRUE", "'TRUE'"))).model
    ) == described(load(EVERYTHING).model)


def test_a_dict_takes_settings_and_is_saved_only_where_it_is_told(write, tmp_path):
    config = write('[allocation]\ninterfering-by = ["same-component"]', "rules.toml")
    unit = {"failure-modes": {"a": None, "b": {"probability": 0.1}}}
    model = {
        "hazards": {"H": {"asil": Asil.D, "cause": "unit.a AND unit.b"}},
        "components": {"unit": unit},
    }
    assert asilkit.allocate(asilkit.from_dict(model)).cost == 40
    document = asilkit.from_dict(model, config=config)
    assert asilkit.allocate(document).cost == 100
    with pytest.raises(asilkit.InputError, match="not read from a file"):
        asilkit.save(document)
    assert asilkit.check(
        asilkit.load(asilkit.save(document, tmp_path / "m.yml").path, config=config)
    )


def test_a_mistake_in_a_dict_is_placed_by_its_keys():
    with pytest.raises(
        asilkit.InputError, match=r"model\['hazards'\]\['H'\]\['asill'\]: a hazard has no key"
    ):
        asilkit.from_dict({"hazards": {"H": {"asill": "D", "cause": "TRUE"}}})
