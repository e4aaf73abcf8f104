import io
import zipfile
from random import Random

import pytest

import asilkit
from asilkit import InputError
from asilkit.files import sheets
from asilkit.files import table_parsing as tables
from asilkit.files.table_numbers import Numbers
from tests.conftest import EXAMPLES
from tests.support import hiphops
from tests.support.workbooks import workbook

HEADER = "module,version,reliability,cost\n"
CLEAN = f"{HEADER}Bremsé,a,0.9,1250.5\nBremsé,b,0.95,2000\n"
EXPECTED = [("Bremsé", "a", 0.9, 1250.5), ("Bremsé", "b", 0.95, 2000)]
ROWS = [HEADER.strip().split(","), *EXPECTED]


def versions_in(path):
    return [
        (module.name, version.name, version.reliability, version.cost)
        for module in asilkit.load(path).model.modules
        for alternative in module.alternatives
        for version in alternative.versions
    ]


ORDINARY = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16 with tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "Windows": CLEAN.replace("\n", "\r\n").encode("cp1252"),
    "old Mac": CLEAN.replace("\n", "\r"),
    "decimal commas": "sep=;\n" + CLEAN.replace(",", ";").replace(".", ","),
    "quoted commas": f'{HEADER}Bremsé,a,"0,9","1.250,5"\nBremsé,b,"0,95","2.000"\n',
    "points for thousands": "module;version;reliability;cost\nBremsé;a;90%;1.250,5 €\nBremsé;b;95%;2.000 €",
    "thousands": f'{HEADER}Bremsé,a,.9,"$1,250.50"\nBremsé,b,9.5E-1,"2,000"\n',
    "blanks in numbers": f"{HEADER}Bremsé,a,90%,1\u202f250.5\nBremsé,b,95 %,2'000 €\n",
    "percent heading": "Cost [EUR],VERSION,Reliability (%), Module \n1250.5,a,90,Bremsé\n2000,b,95,Bremsé",
    "titles and gaps": f"Versions by module\nDraft, 2026\n\n{CLEAN}\n,,,\n{HEADER}",
    "extra columns": "n,module,version,reliability,cost,,\n1,Bremsé,a,0.9,1250.5,x,\n2,Bremsé,b,0.95,2000,,",
    "merged cells": CLEAN.replace("Bremsé,b", ",b"),
    "workbook": workbook(
        Notes=[["nothing"]], Data=[["Title"], [], *([None, *row] for row in ROWS)]
    ),
    "workbook of percentages": workbook(
        {"C2": "0%"},
        Data=[
            ["Module", "Version", "Reliability (%)", "Cost"],
            EXPECTED[0],
            ["Bremsé", "b", 95, "2000"],
        ],
    ),
}


@pytest.mark.parametrize("kind", ORDINARY)
def test_an_ordinary_table_reads_as_a_clean_one_whatever_its_name(write, kind):
    assert versions_in(write(ORDINARY[kind], "table.dat")) == EXPECTED


def test_a_column_that_is_ignored_is_named(write):
    document = asilkit.load(write(CLEAN.replace("cost", "cost,delivry time"), "t.csv"))
    assert "delivry time (is it delivery_time?)" in document.warnings[0].message


@pytest.mark.parametrize(
    ("rows", "error"),
    [
        (
            "m,a,1.2,1",
            "t.csv:2: row 2, column 'reliability': the reliability is 1.2, but must be between 0 and 1",
        ),
        ("m,a,-0.1,1", "row 2, column 'reliability'"),
        ("m,a,0.9,1\n\nm,b,0.9,-1", "t.csv:4: row 4, column 'cost': the cost is -1"),
        (
            "m,a,0.9,1\nm,a,0.8,1",
            "row 3, column 'version': module 'm' has the version 'a' twice (the first is in row 2)",
        ),
        ("m,a,0.9,1\nM,b,0.8,1", "row 3, column 'module': 'M' is spelt 'm' in row 2"),
        ("m,a,,1", "row 2, column 'reliability': the cell is empty"),
        (",a,0.9,1", "row 2, column 'module': the cell is empty"),
        ("m,a,nan,1", "'nan' is not a number"),
        ("m,a,0.9,1e999", "above the limit"),
        ("m,a,0.9,1.2.3", "'1.2.3' is not a number"),
        ('m,a,1,"1,250"', "column 'cost': '1,250' is ambiguous"),
        ("m,a,0,9,1", "row 2 has 5 cells, and the header has 4"),
        ('m,a,0.9,"1\nm,b,0.9,1\n', "row 2 opens a quote that is never closed"),
        ("", "no rows below its header"),
    ],
)
def test_a_bad_cell_exits_2_naming_its_row_and_column(cli, write, rows, error):
    outcome = cli("select", write(HEADER + rows, "t.csv"))
    assert outcome.code == 2
    assert error in outcome.err


@pytest.mark.parametrize(
    ("content", "error"),
    [
        ("task,version,cost\nm,a,1", "no header row with the columns 'module' and 'version'"),
        ("module,version,cost\nm,a,1", "column 'reliability': there is no such column"),
        ("module,version,cost,Cost\nm,a,1,1", "the column 'cost' is there twice"),
        ("module,version,cost,unit_cost\nm,a,1,1", "column 'cost': it must be empty"),
        (
            f"scheme,{HEADER}dual,m,a,1,1\nn-version,m,b,1,1",
            "row 3, column 'scheme': 'n-version' contradicts 'dual'",
        ),
        ("module;version;reliability;cost\nm;a;95%;1.250 €", "'1.250 €' is ambiguous"),
        (workbook(A=[ROWS[0], ["m", "a", 0.9, "1.250"]]), "'1.250' is ambiguous"),
        ("module,version,reliability (%),cost\nm,a,0.95,1", "'0.95' is ambiguous"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "an .xls workbook"),
        (workbook(A=ROWS, B=ROWS), "several sheets hold a table of versions: A, B"),
        (workbook(A=ROWS)[:-30], "damaged or cut off"),
        (workbook(A=[ROWS[0], ["m", "a", "=1-0.1", 1]]), "the formula has no stored value"),
    ],
    ids=lambda each: each if isinstance(each, str) else "binary",
)
def test_a_table_that_cannot_be_used_is_refused_for_its_cause(write, content, error):
    with pytest.raises(InputError, match=error):
        asilkit.load(write(content, "t.csv"))


def test_a_setting_names_one_of_several_sheets(write):
    write("[selection]\nsheet = 'B'", "asilkit.toml")
    assert versions_in(write(workbook(A=ROWS[:2], B=ROWS), "t.xlsx")) == EXPECTED


@pytest.mark.parametrize("content", [CLEAN, workbook(A=ROWS)], ids=["csv", "xlsx"])
@pytest.mark.parametrize("limit", ["MOST_ROWS", "MOST_COLUMNS", "MOST_TABLE_BYTES"])
def test_a_table_past_a_limit_is_refused(write, monkeypatch, content, limit):
    monkeypatch.setattr(tables if limit == "MOST_ROWS" else sheets, limit, 1)
    with pytest.raises(InputError, match="more than the limit"):
        asilkit.load(write(content, "t.csv"))


def test_a_workbook_that_declares_an_entity_is_refused(write):
    data = io.BytesIO(workbook(A=ROWS))
    with zipfile.ZipFile(data, "a") as archive:
        archive.writestr("xl/more.xml", '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>')
    with pytest.raises(InputError, match="does not expand entities"):
        asilkit.load(write(data.getvalue(), "t.xlsx"))


@pytest.mark.parametrize(
    "text", ["0|100|300", "0; 100; 300", "0 100 300", "0,100,300", "0, 100, 300"]
)
def test_a_list_of_tests_has_many_spellings(text):
    assert Numbers([], is_comma_separated=True).read_counts(text) == [0, 100, 300]


@pytest.mark.parametrize("text", ["100 300", "100,300", "1.5", "many"])
def test_a_doubtful_number_of_tests_is_refused(text):
    with pytest.raises(InputError, match=r"as in 0\|100\|300"):
        Numbers([], is_comma_separated=True).read_counts(text)


@pytest.mark.parametrize(
    ("table", "error"),
    [
        (
            f"{HEADER}C,a,0.9,1\nD,a,0.9,1",
            "row 3, column 'module': the module is unknown: the model has no component 'D'",
        ),
        (
            f"failure_mode,{HEADER}Bugs,C,a,0.9,1",
            "row 2, column 'failure_mode': there is no failure mode",
        ),
    ],
)
def test_a_table_must_name_what_the_model_has(cli, write, table, error):
    outcome = cli("select", write(table, "t.csv"), write(hiphops.one_component("Bug", ["Bug"])))
    assert outcome.code == 2
    assert error in outcome.err


@pytest.mark.parametrize(
    ("settings", "error"),
    [
        ("[selection.module.x]\nscheme = 'dual'", "asilkit.toml:1: there is no module 'x'"),
        (
            "[[selection.function]]\nname = 'f'\nfrequency = 1\nmodules = ['x']",
            "there is no module 'x'",
        ),
        (
            "[[selection.function]]\nname = 'f'\nfrequency = -1\nmodules = ['m']",
            "the frequency is -1",
        ),
        ("[[selection.rule]]\nusing = 'm.x'\nexcludes = 'm.a'", "there is no alternative 'm.x'"),
        ("[[selection.rule]]\nusing = 'm.a'", "a rule needs 'requires' or 'excludes'"),
        ("[selection]\nfalse-rejection = 2", "the false rejection is 2"),
        ("[selection]\nvoting = 'most'", "asilkit.toml:2: .* there is no voting 'most'"),
        ("[selection]\nscheme = 'dual'", "needs two alternatives"),
    ],
)
def test_settings_that_cannot_be_used_are_refused(write, settings, error):
    write(settings, "asilkit.toml")
    with pytest.raises(InputError, match=error):
        asilkit.select(asilkit.load(write(f"{HEADER}m,a,0.9,1", "t.csv")))


def test_a_modules_own_settings_beat_its_column_which_beats_the_common_ones(write):
    write("[selection]\nscheme = 'dual'\nmodule.c.scheme = 'Recovery Block'", "asilkit.toml")
    rows = ",a,v,1,1\nn-version,b,v,1,1\nn-version,c,v,1,1"
    modules = asilkit.load(write(f"scheme,{HEADER}{rows}", "t.csv")).model.modules
    assert [each.scheme.kind.name for each in modules] == ["DUAL", "N_VERSION", "RECOVERY_BLOCK"]


@pytest.mark.parametrize("name", ["build-or-buy", "modified-dual", "n-version"])
def test_a_damaged_table_gives_a_result_or_a_clean_error(cli, example, name):
    path, random, codes = example(name, f"{name}.csv"), Random(name), set()
    lines = (EXAMPLES / name / f"{name}.csv").read_text().splitlines()
    junk = [
        "",
        "0",
        "1",
        "-1",
        "1e308",
        "1e17",
        "1e-320",
        "x",
        '"',
        "50%",
        "1|2",
        "\0",
        "a;b",
        ",",
        ".",
    ]
    for _ in range(25):
        rows = [
            line.split(",") for line in random.sample(lines[1:], len(lines) - random.randint(1, 2))
        ]
        rows.insert(0, lines[0].split(","))
        random.choice(rows)[random.randrange(len(rows[0]))] = random.choice(junk)
        path.write_text("\n".join(map(",".join, rows)))
        codes.add(cli("select", path, *["--json"] * random.randint(0, 1)).code)
    assert {0, 2} <= codes <= {0, 1, 2}


@pytest.mark.parametrize(
    ("name", "saved_as", "module"),
    [
        ("shift_jis", "cp932", "制動①表"),
        ("GB2312", "gbk", "制动镕"),
        ("big5", "cp950", "煞車功"),
        ("euc-kr", "cp949", "제동똠"),
    ],
)
def test_the_encoding_of_a_table_can_be_named(cli, write, name, saved_as, module):
    path = write(CLEAN.replace("Bremsé", module).encode(saved_as), "t.csv")
    assert "--encoding" in cli("select", path).err
    outcome = cli("select", path, "--encoding", name, "--strict")
    assert (outcome.code, module in outcome.out) == (0, True)
    write(f"encoding = '{name}'", "asilkit.toml")
    assert versions_in(path) == [(module, *row[1:]) for row in EXPECTED]


def test_the_settings_of_the_model_name_the_encoding_of_its_table(write, tmp_path):
    model = write(hiphops.one_component("故障", ["故障"]))
    (tmp_path / "supplier").mkdir()
    table = write(f"{HEADER}C,版,0.9,1".encode("cp932"), "supplier/t.csv")
    write("encoding = 'shift_jis'\nselection.table = 'supplier/t.csv'", "asilkit.toml")
    for document in (asilkit.load(table, model), asilkit.load(model)):
        (module,) = document.model.modules
        assert (module.failure_mode.name, module.alternatives[0].name) == ("故障", "版")


@pytest.mark.parametrize("name", ["klingon", "zlib"])
def test_an_unknown_encoding_is_refused(write, name):
    with pytest.raises(InputError, match=f"the encoding '{name}' is unknown"):
        asilkit.load(write(CLEAN, "t.csv"), encoding=name)


@pytest.mark.parametrize("units", [",,%,EUR", "-,-,[%],(k€)", "Unit,,in %,€"])
@pytest.mark.parametrize("total", ["Total,,,3250.5", ",Sum:,185,3250.5 €", "合計,-,-,3.2505e3"])
def test_units_apply_to_their_columns_and_totals_are_skipped_with_a_remark(write, units, total):
    path = write(f"{HEADER}{units}\nBremsé,a,90,1250.5\nBremsé,b,95,2000\n\n{total}", "t.csv")
    assert versions_in(path) == EXPECTED
    assert [(each.kind, each.message) for each in asilkit.load(path).warnings] == [
        ("remark", "row 2 is read as the units of the columns"),
        ("remark", "row 6 is skipped as a total"),
    ]


def test_a_module_can_be_called_total(write):
    assert versions_in(write(f"{HEADER}Total,1,0.9,5", "t.csv")) == [("Total", "1", 0.9, 5)]
