"""Ordinary tables that release 1.1 misread in silence, or refused without saying what they are."""

from pathlib import Path

import pytest

import asilkit
from asilkit import InputError

FAULTS = Path(__file__).parent / "faults"


def metrics(folder, model="model.yaml", config=None):
    return asilkit.metrics(
        asilkit.load(FAULTS / folder / model, config=config and FAULTS / folder / config)
    )


@pytest.mark.parametrize(
    ("file", "cost", "single_point"),
    [
        ("names/total.csv", 90, "Total pressure probe.Blocked"),
        ("dots-and-order/sets.tsv", 100, "LEAK"),
        ("comma-in-name/sets.csv", 90, "Pedal signal stuck, high"),
        ("members-spill/sets.csv", 130, "HOSE-BURST"),
        ("saphire-export/sets.txt", 130, "HOSE-BURST"),
        ("constant-in-list/sets.csv", 140, "ECU-HALT"),
    ],
)
def test_a_list_costs_what_its_sets_demand(file, cost, single_point):
    document = asilkit.load(FAULTS / file, asil="D")
    allocation = asilkit.allocate(document)
    assert (allocation.cost, allocation.levels[single_point]) == (cost, asilkit.Asil.D)
    assert [each for each in document.warnings if each.kind != "remark"] == []


@pytest.mark.parametrize(
    ("file", "words"),
    [
        ("names/plus.csv", ["'Valve+PumpB' is logic"]),
        ("names/nv.csv", ["'#NV' is the error of a formula"]),
        ("hara-table/hara.csv", ["a hazard analysis", "[hazard-analysis]"]),
        ("galileo/tree.dft", ["Galileo", "Open-PSA"]),
        ("fmeda-layout/fmeda.csv", ["an FMEDA", 'table = "fmeda.csv"']),
        ("failure-data/merged.xlsx", ["an FMEDA", "[hardware]"]),
    ],
)
def test_a_file_is_refused_for_what_it_is(cli, file, words):
    outcome = cli("allocate", FAULTS / file, "--asil", "D")
    assert outcome.code == 2
    assert all(each in " ".join(outcome.err.split()) for each in words), outcome.err


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("tree.txt", '// A tree\ntoplevel "T";\n"T" or "a" "b";', "Galileo"),
        ("tree.txt", "TOP + G1 A\nG1 * B C\nENDTREE\nPROCESS TOP", "CAFTA.*cut sets as CSV"),
        ("plant.caf", b"\0\1\0\0Standard Jet DB\0\x81\x8d", "CAFTA"),
        ("blocks.txt", "@startuml\n[a] --> [b] : torque\n@enduml", "PlantUML.*asilkit init"),
        ("risks.txt", "ID\tS\tE\tC\tASIL\nH1\t3\t4\t3\tD", "a hazard analysis"),
    ],
)
def test_another_tools_file_is_named_with_the_way_in(write, name, content, words):
    with pytest.raises(InputError, match=f"(?s){words}"):
        asilkit.load(write(content, name))


def test_formulas_with_no_value_are_refused():
    with pytest.raises(
        InputError, match=r"row 2 .*column 'rate \(FIT\)': the formula has no value"
    ):
        metrics("failure-data", "m.yaml", "formulas.toml")
    (goal,) = metrics("failure-data", "m.yaml", "formulas-as-values.toml").goals
    assert (round(goal.spfm, 4), round(goal.pmhf_fit)) == (0.6005, 320)


@pytest.mark.parametrize(
    ("model", "config", "spfm"),
    [("m.yaml", "merged.toml", 0.6), ("uncovered.yaml", "latent.toml", 0)],
)
def test_a_coverage_reaches_the_rows_and_the_column_that_it_is_for(model, config, spfm):
    result = metrics("failure-data", model, config)
    assert (result.goals[0].spfm, result.gaps) == (pytest.approx(spfm), [])


def test_an_fmeda_is_read_in_the_standards_layout():
    result = metrics("fmeda-layout")
    (goal,) = result.goals
    figures = [round(each, 4) for each in (goal.spfm, goal.lfm, goal.pmhf_fit)]
    assert (figures, result.gaps) == ([0.99, 0.8283, 1.0042], [])


def test_a_fault_that_the_table_marks_and_the_tree_does_not_is_a_gap():
    (gap,) = metrics("fmeda-contradicts").gaps
    assert ("cpu.Wrong" in gap.message, "shunt.Open" in gap.message) == (True, False)
