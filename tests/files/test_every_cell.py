"""The rule for all tables: a cell is read, or is a cross-check, or is prose, or is named in a gap."""

import tracemalloc

import pytest

import asilkit
from asilkit import InputError
from asilkit.files import sheets
from tests.support.hardware import data
from tests.support.workbooks import edited, workbook

HEADER = "part,failure mode,rate (FIT),coverage"
ROWS = "a,Open,30,90%\na,Total loss,70,50%"
GRID = [HEADER.split(","), ["a", "Open", 30, 0.9], ["a", "Total loss", 70, 0.5]]
PMHF = 3 + 35


@pytest.fixture
def tabled(write):
    """The PMHF of two single points of failure, and the gaps."""

    def of_table(table):
        write(table, "rates.dat")
        config = write('hardware.table = "rates.dat"', "asilkit.toml")
        model = data('a.Open OR a."Total loss"', {"a.Open": {}, "a.Total loss": {}})
        document = asilkit.from_dict(model, config=config)
        gaps = {each.code for each in document.warnings if each.kind != "remark"}
        return pytest.approx(asilkit.metrics(document).goals[0].pmhf_fit), gaps

    return of_table


def calculated(book, stored):
    return edited(
        edited(book, rb"</f><v ?/>|</f><v></v>", b"</f><v>%s</v>" % stored),
        rb' fullCalcOnLoad="1"',
        b"",
    )


UNDERSTOOD = {
    "a mode called like a total": f"{HEADER}\n{ROWS}".replace("a,Total", ",Total"),
    "results on top": f"{HEADER}\nTotal,,100,\nSPFM,62 %\n{ROWS}\nPMHF (FIT),38,not met",
    "a total that starts with its figure": "FIT,DC,mode\n30,90%,a.Open\n70,50%,a.Total loss\n100,,Sum",
    "subtotals": f"{HEADER}\na,Open,30,90%\nSum,,30,\na,Total loss,70,50%\nSum,,70,\nTotal,,100,",
    "a caption": f"{HEADER},comment\nPower supply\n" + ROWS.replace("%", "%,see page 3"),
    "a heading in two words": f"{HEADER}\n{ROWS}".replace("coverage", "Diagnostic coverage (DC)"),
    "formulas with values": calculated(
        workbook(A=[*GRID[:2], ["a", "Total loss", "=7*10", 0.5]]), b"70"
    ),
    "a formula in a total": workbook(A=[*GRID, ["Total", None, "=SUM(C2:C3)"]]),
    "a merged title": workbook(merged=["A1:D1"], A=[["Failure mode"], *GRID]),
    "headings merged with units": workbook(
        merged=["A1:A2", "B1:B2", "D1:D2"],
        A=[["part", "mode", "rate", "DC"], [None, None, "FIT"], *GRID[1:]],
    ),
    "a column twice as wide": workbook(merged=["D1:E1", "D2:E2", "D3:E3"], A=GRID),
    "a sheet of notes": workbook(Notes=[["Issue", 3]], A=GRID),
}


@pytest.mark.parametrize("kind", UNDERSTOOD)
def test_an_ordinary_table_raises_no_notice(tabled, kind):
    assert tabled(UNDERSTOOD[kind]) == (PMHF, set())


DOUBTED = {
    "another coverage": (f"{HEADER} (transient)\n{ROWS}", "column-ignored"),
    "a figure among comments": (
        f"{HEADER},comment\na,Open,30,,90%\na,Total loss,70,50%,",
        "column-ignored",
    ),
    "a heading in two rows": (f"{HEADER}\n,,,(transient)\n{ROWS}", "column-ignored"),
    "a wrong total": (f"{HEADER}\n{ROWS}\nTotal,,140,", "table-doubtful"),
    "a short row": (f"{HEADER}\n{ROWS}".replace(",50%", ""), "table-doubtful"),
    "a wrapped row": (f"{HEADER}\n{ROWS}".replace(",50%", ",\n50%"), "table-doubtful"),
    "a row above the header": (f"a,Short,5,0\n{HEADER}\n{ROWS}", "element-ignored"),
    "a second sheet": (workbook(A=GRID, B=[["Bauteil", "Fehler"]]), "element-ignored"),
    "merged coverages": (
        workbook(merged=["D2:E2"], A=[[*GRID[0], "latent DC"], *GRID[1:]]),
        "table-doubtful",
    ),
}


@pytest.mark.parametrize("kind", DOUBTED)
def test_what_is_not_read_for_sure_is_a_gap(tabled, kind):
    table, code = DOUBTED[kind]
    assert tabled(table)[1] == {code}


@pytest.mark.parametrize("heading", ["DC (MPF)", "Coverage [latent, %]", "LF coverage"])
def test_a_latent_coverage_is_no_coverage(tabled, heading):
    table = f"{HEADER}\n{ROWS}".replace("coverage", f'"{heading}"')
    assert tabled(table) == (100, set())


FORMULA = workbook(A=[*GRID[:2], ["a", "Total loss", "=7*10", 0.5]])
REFUSED = {
    "a zero in place of a value": (
        edited(FORMULA, rb"</f><v ?/>|</f><v></v>", b"</f><v>0</v>"),
        "has no stored value",
    ),
    "a value under a merged cell": (
        edited(
            workbook(A=GRID),
            b"</sheetData>",
            b'</sheetData><mergeCells><mergeCell ref="D2:D3"/></mergeCells>',
        ),
        "row 3 of sheet 'A', column 'coverage': the merged cell hides another value",
    ),
    "a date": (workbook({"C2": "d-mmm"}, A=GRID), "'1900-01-30 00:00:00' is not a number"),
    "an error": (f"{HEADER}\n{ROWS}".replace("\na,T", "\n#BEZUG!,T"), "formula's error value"),
    "an unclear mark": (f"{HEADER},violates goal\na,Open,1,0,perhaps", "neither yes nor no"),
}


@pytest.mark.parametrize("kind", REFUSED)
def test_a_cell_with_no_usable_value_is_refused(tabled, kind):
    table, words = REFUSED[kind]
    with pytest.raises(InputError, match=words):
        tabled(table)


def test_an_unknown_column_of_versions_is_a_gap_unless_it_is_prose(write):
    table = "module,version,reliability,cost (person-days),supplier,lead time\nm,a,0.9,1,Acme,4"
    (gap,) = asilkit.load(write(table, "t.csv")).warnings
    assert (gap.code, [each.name for each in gap.subjects]) == ("column-ignored", ["lead time"])


def test_empty_cells_in_the_last_column_take_no_memory(write):
    book = workbook(A=[["cut set"], *([["a"]] * 1000)])
    padded = edited(book, rb'(<row r="(\d+)".*?)</row>', rb'\1<c r="XFD\2" s="0"/></row>')
    path = write(padded, "list.xlsx")
    asilkit.load(write(book, "first.xlsx"))  # Imports take memory too.
    tracemalloc.start()
    try:
        asilkit.load(path)
        assert tracemalloc.get_traced_memory()[1] < 10e6  # Padded rows would take 130 MB.
    finally:
        tracemalloc.stop()


def test_a_sheet_past_the_limit_of_cells_is_refused(tabled, monkeypatch):
    monkeypatch.setattr(sheets, "MOST_CELLS", 8)
    with pytest.raises(InputError, match="more than the limit of 8 cells"):
        tabled(workbook(A=GRID))


@pytest.mark.parametrize("table", ["hardware", "selection"])
def test_a_nul_in_a_path_is_bad_input(cli, write, table):
    write(f'[{table}]\ntable = "a\\u0000b.csv"', "asilkit.toml")
    outcome = cli("analyse", write("cut set\na", "list.csv"))
    assert (outcome.code, "asilkit.toml:2" in outcome.err) == (2, True)
    with pytest.raises(InputError, match="cannot be the name of a file"):
        asilkit.load("a\0b.csv")
