"""What a supplier is told, and how its failure data come back."""

import itertools

import openpyxl
import pytest

import asilkit
from asilkit.exporters.report.supplier_forms import FORMS
from asilkit.exporters.report.supplier_gathering import supplier_part
from asilkit.exporters.report.verdicts import Tone, verdicts
from tests.conftest import EXAMPLE_MODELS
from tests.exporters.report.test_reqif import read
from tests.support import safety_concepts
from tests.support.product_lines import ProductLine

MODEL = """
asilkit: 1
name: Item
mission-time: 1000 h
hazards:
  Loss: {asil: D, cause: Omission-ecu.out AND Omission-spare.out}
  Wrong: {asil: D, cause: Value-ecu.out}
components:
  sensor:
    assumed-asil: D
    failure-modes: {Open: 1 FIT, Drift: 1 FIT, Noise: 1 FIT}
    outputs: {Omission-out: Open, Value-out: Drift, Noise-out: Noise}
  ecu:
    components:
      main:
        ignores: {Noise-in: Is filtered}
        failure-modes: {Halt: 7 FIT, Slip: null, Bug: systematic}
        outputs: {Omission-out: Halt OR Omission-in, Value-out: Slip OR Bug OR Value-in}
      guard:
        failure-modes: {Blind: null}
        outputs: {Omission-out: Omission-in, Value-out: Value-in AND Blind}
    connections: [in -> main.in, main.out -> guard.in, guard.out -> out]
  spare:
    failure-modes: {Dead: 1 FIT}
    outputs: {Omission-out: Dead}
connections: [sensor.out -> ecu.in]
"""
LEVELS = """
allocation:
  {sensor.Open: D, sensor.Drift: D, sensor.Noise: D, spare.Dead: A, ecu.main.Halt: C,
   ecu.main.Slip: B, ecu.main.Bug: C, ecu.guard.Blind: B}
"""
FORM = "Failure data to fill in"


@pytest.fixture
def told(cli, write, tmp_path):
    def run(text=MODEL + LEVELS, *options, component="ecu", form="html", code=0):
        arguments = ["--component", component, "-o", tmp_path / f"part.{form}", "--json", *options]
        outcome = cli("report", write(text, "item.yaml"), *arguments)
        assert outcome.code == code, outcome.err
        return outcome.json

    return run


def columns(rows, *keys):
    return [tuple(each[key] for key in keys) for each in rows]


def test_it_has_the_levels_of_the_component_s_parts_with_their_origins(told):
    assert columns(told()["levels"], "component", "failure_mode", "asil", "origin", "notation") == [
        ("ecu.guard", "Blind", "B", "D", "B(D)"),
        ("ecu.main", "Bug", "C", "D", "C(D)"),
        ("ecu.main", "Halt", "C", "D", "C(D)"),
        ("ecu.main", "Slip", "B", "D", "B(D)"),
    ]


def test_an_output_has_the_level_that_a_decomposition_within_adds_up_to(told):
    assert columns(told()["outputs"], "subject", "kind", "notation") == [
        ("Omission-ecu.out", "must not emit", "C(D)"),
        ("Value-ecu.out", "must not emit", "D"),
    ]


def test_an_input_may_be_passed_on_only_if_the_logic_lets_it_through_alone(told):
    result = told()
    assert columns(result["inputs"], "subject", "kind") == [
        ("Noise-ecu.in", "must withstand"),
        ("Omission-ecu.in", "may pass on"),
        ("Value-ecu.in", "must withstand"),
    ]
    noise, omission, value = (each["text"] for each in result["inputs"])
    assert noise == "It must have no effect. No cause of it is developed to less than ASIL D."
    assert omission.startswith("It may lead to Omission-ecu.out. It must have no other effect.")
    assert value.startswith(
        "Only with another failure or a condition may it lead to Value-ecu.out."
    )
    assert columns(result["assumptions"], "subject", "kind") == [("ecu.main", "ignores")]
    assert result["assumptions"][0]["text"].endswith("Is filtered")


def test_a_guarantor_is_told_what_it_guarantees_and_that_unused_outputs_exist(told):
    result = told(component="sensor")
    assert ("sensor.Open", "is guaranteed", "D") in columns(
        result["assumptions"], "subject", "kind", "asil"
    )
    assert ("Noise-sensor.out",) in columns(result["outputs"], "subject")


def test_a_duty_names_a_partner_only_if_that_is_the_supplier_s_own(told, write):
    write(
        '[[evidence]]\nbetween = ["ecu", "spare"]\nshows = "independence"\nreference = "R"',
        "asilkit.toml",
    )
    keys = ("component", "failure_modes", "partner", "goals", "is_open")
    assert columns(told()["duties"], *keys) == [
        ("ecu.guard", ["Blind"], None, ["Wrong"], True),
        ("ecu.main", ["Halt"], None, ["Loss"], False),
        ("ecu.guard", [], "ecu.main", ["Wrong"], True),
    ]


def test_guests_of_one_host_are_told_of_interference_each_from_its_side(told):
    text = """
asilkit: 1
hazards: {H: {asil: D, cause: high.Bug OR cpu.Halt}, K: {asil: A, cause: low.Bug}}
components:
  cpu: {failure-modes: {Halt: 1 FIT}}
  high: {runs-on: cpu, failure-modes: {Bug: systematic}}
  low: {runs-on: cpu, failure-modes: {Bug: systematic}}
"""
    low, high, cpu = (told(text, component=each) for each in ("low", "high", "cpu"))
    assert columns(low["duties"], "kind") == [("must not disturb",)]
    assert columns(high["duties"], "kind") == [("must not be disturbed by",)]
    assert low["assumptions"][0]["text"].endswith("None of its failure modes is below ASIL D.")
    assert cpu["assumptions"][0]["text"].endswith("Their highest level is ASIL D.")


@pytest.mark.parametrize(
    ("text", "options", "code", "headline"),
    [
        (MODEL + LEVELS.replace("spare.Dead: A", "spare.Dead: QM"), [], 1, "NOT VALID: the whole"),
        (MODEL + LEVELS.replace("spare.Dead: A,", ""), [], 1, "NOT VALID: levels are missing"),
        (MODEL.replace("asil: D, cause: V", "cause: V"), [], 0, "NO LEVELS"),
        (MODEL, ["--max-order", "1"], 0, "INCOMPLETE"),
        (
            MODEL.replace(
                "asil: D, cause: V",
                "asil: A, severity: S3, exposure: E4, controllability: C3, cause: V",
            ),
            [],
            0,
            "BLOCKED",
        ),
    ],
)
def test_trouble_elsewhere_in_the_item_is_said_first(told, text, options, code, headline):
    result = told(text, *options, code=code)
    assert result["status"].startswith("NOT VALID")
    assert any(
        each["headline"].startswith(headline)
        for each in result["verdicts"]
        if each["tone"] == "bad"
    )


def test_levels_that_are_not_stored_are_provisional(told):
    assert any(each["headline"].startswith("Provisional") for each in told(MODEL)["verdicts"])


def test_a_product_line_s_part_has_what_any_variant_asks(told):
    text = """
asilkit: 1
hazards: {Loss: {asil: D, cause: Omission-ecu.out}}
types: {Core: {failure-modes: {Halt: 1 FIT}, outputs: {Omission-out: Halt}}}
components:
  ecu:
    components: {a: Core, b: {type: Core, design: Other}}
    outputs: {Omission-out: Omission-a.out AND Omission-b.out}
variants:
  Base: {without: [ecu.b], hazards: {Loss: {asil: C}}}
  Premium: {}
allocation: {ecu.a.Halt: C, ecu.b.Halt: A}
"""
    result = told(text)
    assert columns(result["levels"], "component", "notation") == [
        ("ecu.a", "C(D)"),
        ("ecu.b", "A(D)"),
    ]
    assert result["title"]["item"] == "item"
    assert columns(result["goals"], "id", "asil") == [("Loss", "D")]
    assert columns(result["outputs"], "subject", "asil") == [
        ("Omission-ecu.out (in Base)", "C"),
        ("Omission-ecu.out (in Premium)", "D"),
    ]
    assert columns(result["duties"], "component", "partner") == [("ecu.a", "ecu.b")]
    # The variant that fails does not even have this part.
    failing = text.replace("a.Halt: C, ecu.b.Halt: A", "a.Halt: B, ecu.b.Halt: B")
    assert told(failing, component="ecu.b", form="reqif", code=1)["status"].startswith("NOT VALID")


def test_reqif_objects_have_the_identifiers_of_the_whole_report(example, tmp_path):
    report = asilkit.report(
        asilkit.load(example("steer-by-wire", "steer-by-wire.yaml")), what_if=False
    )
    asilkit.save_report(report, tmp_path / "whole.reqif")
    asilkit.save_report(report, tmp_path / "part.reqif", component="chA")
    (whole, all_links), (part, links) = (
        read(tmp_path / f"{each}.reqif") for each in ("whole", "part")
    )
    own = {name for name, values in whole.items() if values.get("Component", "").startswith("chA.")}
    assert len(own) == 24
    for name, key in itertools.product(own, ("id", "ReqIF.ForeignID", "ASIL")):
        assert part[name][key] == whole[name][key]
    assert part["SG-1"]["id"] == whole["SelfSteer"]["id"]
    assert part["chA.monitor.Misses"]["ReqIF.ForeignID"] == "TSR-2/chA.monitor.Misses"
    assert {(name, part[goal]["id"]) for name, goal in links if name in own} == {
        (name, whole[goal]["id"]) for name, goal in all_links if name in own
    }
    assert part["Verdict: chA"]["id"] != whole["Verdict"]["id"]
    assert part["Omission-chA.torque: must not emit"]["ASIL"] == "B"


def filled_in(told, tmp_path, cells, new_sheet=None):
    told(form="xlsx")
    book = openpyxl.load_workbook(tmp_path / "part.xlsx")
    for cell, value in cells.items():
        book[FORM][cell] = value
    if new_sheet:
        book.create_sheet(new_sheet).append(["ecu.main", "Slip", 900])
    book.save(tmp_path / "back.xlsx")
    (tmp_path / "asilkit.toml").write_text('[hardware]\ntable = "back.xlsx"')
    return book[FORM], asilkit.load(tmp_path / "item.yaml")


def test_the_filled_in_workbook_comes_back_with_no_further_setting(told, tmp_path, cli):
    sheet, document = filled_in(told, tmp_path, {"C3": 120, "D3": 97, "C4": 33.5, "C2": 4})
    assert [row[:2] for row in sheet.values][1:] == [
        *(("ecu.guard", "Blind"), ("ecu.main", "Halt"), ("ecu.main", "Slip"))
    ]
    assert document.warnings[0].code == "failure-data-replaced" == document.warnings[-1].code
    goal = cli("metrics", tmp_path / "item.yaml", "--json").json["goals"][0]
    rows = {each["name"]: (each["fit"], each["coverage"]) for each in goal["failure_modes"]}
    assert (rows["ecu.main.Halt"], rows["ecu.main.Slip"]) == ((120, 0.97), (33.5, None))
    assert goal["total_fit"] == 120 + 33.5 + 4


def test_an_empty_cell_is_neither_a_zero_nor_a_coverage(told, tmp_path):
    sheet, document = filled_in(told, tmp_path, {})
    assert {cell for row in list(sheet.values)[1:] for cell in row[2:]} == {None}
    modes = asilkit.analyse(document).architecture.failure_modes
    assert modes["ecu.main.Slip"].unavailability is None
    assert modes["ecu.main.Halt"].unavailability.failure_rate == pytest.approx(7e-9)
    assert {(each.coverage, each.latent_coverage) for each in modes.values()} == {(None, None)}
    assert any("have no rate" in each.message for each in document.warnings)


def test_a_sheet_that_the_supplier_added_is_a_gap(told, tmp_path):
    _, document = filled_in(told, tmp_path, {}, "More")
    assert [each.message.split(": ")[-1] for each in document.warnings if each.kind == "gap"] == [
        "More"
    ]


@pytest.mark.parametrize(
    ("component", "form", "options", "words"),
    [
        ("ecv", "html", [], "Did you mean 'ecu'?"),
        ("guard", "html", [], "Give its whole path: ecu.guard."),
        ("Item", "html", [], "there is no component 'Item'"),
        ("ecu", "svg", ["--architecture"], "no drawing"),
        ("ecu", "dot", ["--hazard", "Loss"], "no drawing"),
        ("ecu", "xlsx", ["--cut-sets", "5"], "no cut sets"),
    ],
)
def test_what_makes_no_sense_is_refused(told, tmp_path, component, form, options, words):
    assert words in told(MODEL, *options, component=component, form=form, code=2)["error"]
    assert not list(tmp_path.glob("part.*"))


def check_every_part(report):
    """Each part has the claims that touch it, and asks and warns no less than the whole report."""
    products = list(report.products.values()) or [report]
    architectures = [each.analysis.architecture for each in products]
    parts = (part for each in architectures for part in each.root.with_parts()[1:])
    rated = [each.rated for each in products if each.has_levels]
    pairs = [{claim.first, claim.second} for each in rated for claim in each.independence_claims()]
    for name in dict.fromkeys(each.name for each in parts if not each.is_absent):
        part = supplier_part(report, name)
        own = {
            mode
            for each in architectures
            for mode in each.failure_modes
            if mode.startswith(f"{name}.")
        }
        assert {f"{each.component}.{each.failure_mode}": each.asil for each in part.levels} == {
            mode: report.rated.levels[mode] if rated and mode not in report.missing else None
            for mode in own
        }
        assert {mode for pair in pairs if len(pair & own) == 1 for mode in pair & own} == {
            f"{duty.component}.{mode}"
            for duty in part.duties
            if duty.kind == "must be independent of"
            for mode in duty.failure_modes
        }
        assert list(Tone).index(part.verdicts[0].tone) <= list(Tone).index(verdicts(report)[0].tone)
        for output in part.outputs if report.is_valid and not report.products else ():
            node = report.analysis.trees.named.get(output.subject)
            asked = report.rated.decomposition.required.get(node)
            if asked and output.kind == "must not emit" and "only their share" not in output.text:
                assert output.asil >= asked.level
        assert FORMS["ReqIF"](part)


@pytest.mark.sweep
@pytest.mark.parametrize("seed", range(25))
def test_every_part_of_a_random_product_line_has_its_duties(seed):
    check_every_part(asilkit.report(asilkit.from_dict(ProductLine.draw(seed).model()), front=False))


@pytest.mark.sweep
@pytest.mark.parametrize("seed", range(80))
def test_every_part_of_a_random_concept_has_its_duties(seed, tmp_path):
    check_every_part(
        asilkit.report(safety_concepts.draw(seed).load(tmp_path), front=False, what_if=False)
    )


@pytest.mark.sweep
@pytest.mark.parametrize("path", EXAMPLE_MODELS, ids=lambda path: path.name)
def test_every_part_of_an_example_has_its_duties(path):
    check_every_part(asilkit.report(asilkit.load(path), front=False, what_if=False))


def test_it_is_told_what_makes_its_own_faults_count_for_less(told):
    text = MODEL.replace("Halt: 7 FIT", "Halt: {rate: 7 FIT, repair-rate: 1 /h}")
    text = text.replace("Dead: 1 FIT", "Dead: {rate: 1 FIT, repair-rate: 1 /h}")
    text = text.replace(
        "      guard:\n",
        "      guard:\n        mission-time: 10 h\n        conditions: {Bypassed: 0.1}\n",
    ).replace("Value-in AND Blind", "Value-in AND Blind AND Bypassed")
    assert set(columns(told(text + LEVELS)["assumptions"], "subject", "kind")) == {
        ("ecu.main", "ignores"),
        ("ecu.main.Halt", "is taken to be rarer"),
        ("ecu.guard", "is at risk for a shorter time"),
        ("ecu.guard.Bypassed", "is a condition"),
    }


def test_a_part_that_only_serves_a_mechanism_is_told_the_goal(told):
    text = """
asilkit: 1
hazards: {Wrong: {asil: D, cause: mcu.Wrong}}
components:
  mcu: {failure-modes: {Wrong: null}}
  clock: {failure-modes: {Slow: null}, outputs: {Late-tick: Slow}}
  watchdog: {failure-modes: {Dead: null}, outputs: {Omission-off: Dead OR Late-tick}}
connections: [clock.tick -> watchdog.tick]
mechanisms: {Watch: {by: watchdog, covers: {mcu.Wrong: 99%}}}
"""
    part = told(text, component="clock")
    assert columns(part["goals"], "id") == [("Wrong",)]
    assert columns(part["requirements"], "asil", "goals") == [("D", ["Wrong"])]
