"""What is drawn must be the model's logic, and must not overlap."""

import itertools
import json
import shutil
import subprocess

import pytest

import asilkit
from asilkit.exporters.lettering import width, wrapped
from asilkit.exporters.report.layout import NodeKind
from asilkit.exporters.report.sheets import Paper, Sheets
from tests.support import hiphops
from tests.support.pages import of_class, text
from tests.support.random_models import RandomModel

PAPERS = [Paper(2, 2), Paper(3, 3, own_sheet_from=3), Paper(7, 8, own_sheet_from=12)]
SVG = {"svg": "http://www.w3.org/2000/svg"}


def divided(document, paper):
    analysis = asilkit.analyse(document)
    return Sheets(analysis, analysis.hazards, paper)


def inputs_of(node):
    """With those on the sheets that continue it."""
    inputs = list(node.inputs)
    while inputs and inputs[-1].label.endswith("more inputs of this gate"):
        inputs += inputs.pop().target.inputs
    return inputs


def is_true(node, failed, known):
    if node not in known:
        votes = [is_true(each, failed, known) for each in inputs_of(node.target or node)]
        gate = (node.target or node).gate
        known[node] = {
            "event": node.label in failed,
            "constant": node.label == "always",
            "hazard": all(votes),
            "AND": all(votes),
            "OR": any(votes),
            "NOT": not any(votes),
            "XOR": sum(votes) % 2 == 1,
            "ATLEAST": sum(votes) >= 2,
        }[gate.operator if gate else node.kind]
    return known[node]


def assert_tidy(sheets, paper):
    for sheet in sheets.sheets:
        placed = sorted((row, column) for _, column, row in sheet.top.placed())
        assert all(0 <= column <= paper.columns - 1 for _, column in placed)
        assert placed[-1][0] < paper.rows + (sheet.top.gate is None)
        for (row, column), (next_row, next_column) in itertools.pairwise(placed):
            assert row != next_row or next_column - column >= 1
    assert len(set(sheets.marks.values())) == len(sheets.marks)


@pytest.mark.parametrize("seed", range(30))
def test_the_sheets_hold_the_logic_of_the_model_with_each_gate_once(load, seed):
    model = RandomModel.draw(seed, most_events=6, negation=seed % 2 == 1)
    document = load(model.text())
    for paper in PAPERS:
        sheets = divided(document, paper)
        assert_tidy(sheets, paper)
        gates = [
            node.gate for node in sheets.sheet_of if node.gate and "from input" not in node.label
        ]
        assert len(gates) == len(set(gates))
        for top in (sheet.top for sheet in sheets.sheets if sheet.top.kind is NodeKind.HAZARD):
            for size in range(len(model.events) + 1):
                for failed in itertools.combinations(model.events, size):
                    assert is_true(top, failed, {}) == model.occurs(top.label, failed)


def test_a_gate_with_hundreds_of_inputs_goes_on_over_several_sheets(load):
    events = [f"e{each}" for each in range(300)]
    sheets = divided(load(hiphops.one_component(" OR ".join(events), events)), PAPERS[-1])
    assert_tidy(sheets, PAPERS[-1])
    drawn = [each.label for each in inputs_of(sheets.sheets[0].top.inputs[0])]
    assert drawn == [f"C.{each}" for each in events]
    assert len(sheets.sheets) == 7


@pytest.mark.sweep
def test_a_chain_deeper_than_the_stack_is_drawn_whole(reported, write):
    parts = [
        hiphops.component(
            f"C{at}", inputs=["In"], events=["e"], outputs={"O-Out": "e OR O-In" if at else "e"}
        )
        for at in range(1100)
    ]
    lines = [(f"C{at - 1}.Out", f"C{at}.In") for at in range(1, 1100)]
    picture = reported(write(hiphops.model(parts, {"H": (None, "O-C1099.Out")}, lines)), form="svg")
    assert len(picture.xpath("//svg:circle", namespaces=SVG)) == 1100


def test_a_shared_subtree_is_drawn_once_and_transfers_lead_to_it(reported, example):
    picture = reported(example("brake-system"), "--hazard", "NoBrakingFront", form="svg")
    titles = picture.xpath("//svg:g/svg:title/text()", namespaces=SVG)
    assert titles.count("Bus1.Loss") == 1  # Though each of four actuators needs the bus.
    targets = picture.xpath("//svg:a/@href", namespaces=SVG)
    assert len(targets) == 3 + 1  # To the loss of both buses, and to that of both pedal channels.
    assert {each[1:] for each in targets} <= set(picture.xpath("//@id"))
    (bus,) = picture.xpath("//svg:g[svg:title='Bus1.Loss']", namespaces=SVG)
    assert text(of_class(bus, "ft-level")[0]) == "B(D)"


@pytest.mark.parametrize("name", ["a.b", "Brake_Unit1.EMB.OFailure1", "x" * 70, "制动系统" * 9])
def test_a_name_is_wrapped_without_loss(name):
    lines = wrapped(name, 10, 6)
    assert "".join(lines) == name
    assert max(map(width, lines)) <= 10


def test_too_long_a_name_keeps_both_ends():
    lines = wrapped("First." + "middle." * 50 + "Last", 5, 4)
    assert (lines[:2], lines[-1].endswith("Last"), len(lines)) == (["First.", "…"], True, 4)


@pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")
def test_graphviz_reads_the_tree(reported, write):
    model = write(hiphops.one_component("a OR ATLEAST(2, a, b, c)", ["a", "b", "c", "unused"]))
    output = subprocess.run(["dot", "-Tjson", reported(model, form="dot")], capture_output=True)
    assert (output.returncode, output.stderr) == (0, b"")
    graph = json.loads(output.stdout)
    names = [each["label"].replace("\\n", " ") for each in graph["objects"]]
    assert {(names[edge["tail"]], names[edge["head"]]) for edge in graph["edges"]} == {
        ("H ASIL D", "Omission-C.Out OR D"),
        ("Omission-C.Out OR D", "C.a D"),
        ("Omission-C.Out OR D", "at least 2 of 3 D"),
        *(("at least 2 of 3 D", each) for each in ("C.a D", "C.b B(D)", "C.c B(D)")),
    }
