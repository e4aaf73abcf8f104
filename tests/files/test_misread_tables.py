"""Ordinary tables that release 1.1 misread in silence, or refused without saying what they are."""

from pathlib import Path

import pytest

import asilkit
from asilkit import InputError
from tests.support.workbooks import workbook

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
        ("names/plus.csv", ["'Valve+PumpB' is a logic expression"]),
        ("names/nv.csv", ["'#NV' is a spreadsheet formula's error value"]),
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
        InputError, match=r"row 2 .*column 'rate \(FIT\)': the formula has no stored value"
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


def gaps_of(path):
    gaps = (each for each in asilkit.load(path).warnings if each.kind != "remark")
    return [each for each in gaps if each.code != "listed-sets-only"]


@pytest.mark.parametrize("delimiter", [",", ", ", ";", "\t"])
@pytest.mark.parametrize(
    "text",
    [
        'hazard,asil,cut set,comment\nH,D,a.X,"\nH,D,b.Y,"\n',
        'hazard,asil,cut set,comment\nH,D,a.X,"5 pipe\nH,D,c.Z\nH,D,b.Y,is 3"\n',
        'comment,hazard,asil,cut set\n"new,H,D,a.X\nis 3",H,D,b.Y\n',
        'cut set,comment\na.X,"\nb.Y,"\n',
    ],
)
def test_rows_between_stray_quotes_are_a_gap(write, text, delimiter):
    (gap,) = gaps_of(write(text.replace(",", delimiter), "sets.csv"))
    assert "stray quote" in gap.message


def test_rows_that_a_workbook_has_in_one_cell_are_a_gap(write):
    rows = [["hazard", "asil", "cut set", "comment"], ["H", "D", "a.X", "\nH,D,b.Y,"]]
    (gap,) = gaps_of(write(workbook(sets=rows), "sets.xlsx"))
    assert "stray quote" in gap.message


@pytest.mark.parametrize(
    "cells", ['a.X,"Seen by Ann, Bo, and Cy\nin May, at last"', '"a.X, b.Y,\nc.Z, d.W",wrapped']
)
def test_a_cell_may_span_lines(write, cells):
    assert not gaps_of(write(f"hazard,asil,cut set,comment\nH,D,{cells}\n", "sets.csv"))


@pytest.mark.parametrize(
    ("rows", "odd"),
    [
        (["pump.Stuck,none required", "valve.Leak,Single"], ["none required", "Single"]),
        (["PUMP-FTS,Single point", "VALVE-LEAK,FAN-DEAD"], ["Single point"]),
        (["Sensor stuck,high", "Pump seized,"], ["high"]),
        (["Sensor stuck,Pump seized", "Fire,Valve leaks"], []),
        (["pump.Stuck,valve.Leak", "Loss of power,"], []),
    ],
)
def test_a_partner_unlike_the_other_names_is_a_gap(write, rows, odd):
    gaps = gaps_of(write("\n".join(["event 1,event 2", *rows]), "sets.csv"))
    assert [each.name for gap in gaps for each in gap.subjects] == odd


def test_a_decomposed_level_of_a_hazard_counts_as_its_origin(write):
    document = asilkit.load(write("hazard,asil,cut set\nH,B(D),a.X\nK,A(C),b.Y\n", "sets.csv"))
    assert [each.asil.name for each in document.model.hazards] == ["D", "C"]


@pytest.mark.parametrize(
    ("cells", "coverage", "is_doubtful"),
    [
        (",none", 0, False),
        (",No mechanism", 0, False),
        (",-", 0, False),
        (",", 0.999, False),
        (",No-load test", 0.999, False),
        ("90%,none", 0.9, True),
    ],
)
def test_no_mechanism_covers_nothing(write, cells, coverage, is_doubtful):
    write(f"part,failure mode,rate (FIT),coverage,mechanism\ns,Stuck,500,{cells}\n", "table.csv")
    model = {
        "hazards": {"H": {"asil": "D", "cause": "s.Stuck"}},
        "components": {"s": {"failure-modes": {"Stuck": {"rate": "1 FIT", "coverage": "99.9%"}}}},
    }
    document = asilkit.from_dict(
        model, config=write('[hardware]\ntable = "table.csv"', "asilkit.toml")
    )
    mode = asilkit.analyse(document).architecture.failure_modes["s.Stuck"]
    assert mode.coverage == pytest.approx(coverage)
    assert ("table-doubtful" in [each.code for each in document.notices]) == is_doubtful
