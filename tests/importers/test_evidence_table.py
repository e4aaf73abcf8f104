"""The sheet of the dependent failure analysis goes out with the workbook, and comes back as evidence."""

import openpyxl
import pytest

import asilkit
from tests.support.pages import records

SHEET = "Dependent failure analysis"
MODEL = """asilkit: 1
hazards: {H: {asil: D, cause: a.F AND b.F}, G: {asil: D, cause: b.F AND b.G OR b.p.F AND b.p.G}}
components:
  a: {failure-modes: {F: }}
  b: {failure-modes: {F: , G: }, components: {p: {failure-modes: {F: , G: }}}}
"""
HEADER = "Branches,Between,And,Must show,Result,Reference\n"


@pytest.fixture
def with_rows(write):
    def run(rows, header=HEADER):
        write('evidence-table = "dfa.csv"', "asilkit.toml")
        write(header + rows, "dfa.csv")
        return write(MODEL, "model.yaml")

    return run


def still_open(path):
    return list(map(str, asilkit.allocate(asilkit.load(path)).worksheet.open))


def test_a_filled_in_workbook_closes_the_example_and_goes_out_again_as_it_came(cli, example):
    model = example("steer-by-wire", "steer-by-wire.yaml")
    settings, sheet = model.with_name("asilkit.toml"), model.with_name("dfa.xlsx")
    text = settings.read_text()
    rules = text[: text.index("[[evidence]]")] + text[text.index("[[accept]]") :]
    settings.write_text(rules)
    assert cli("report", model, "-o", sheet).code == 1
    book = openpyxl.load_workbook(sheet)
    assert {each["Status"] for each in records(book[SHEET])} == {"open"}
    headers, *rows = book[SHEET].rows
    at = [each.value for each in headers].index("Result")
    for row in rows:
        row[at].value, row[at + 1].value = "shown", f"DFA-{row[0].row}"
    book.save(sheet)

    settings.write_text(f'evidence-table = "dfa.xlsx"\n{rules}')
    assert cli("check", model, "--strict").code == 0
    assert cli("report", model, "-o", sheet).code == 2
    again = model.with_name("again.xlsx")
    assert cli("report", model, "-o", again).code == 0
    assert [each["Reference"] for each in records(openpyxl.load_workbook(again)[SHEET])] == [
        row[at + 1].value for row in rows
    ]


def test_only_a_row_that_is_shown_closes_anything(with_rows):
    rows = '"a.F\nb.F",,,independence,Shown,DFA-1\n,b,b,independence,open,DFA-2\n,b.p,b.p,independence,,TBD'
    path = with_rows(rows)
    assert still_open(path) == ["within b", "within b.p"]
    (notice,) = asilkit.load(path).warnings
    assert "close nothing until" in notice.message


def test_the_row_of_a_component_leaves_the_claims_of_its_parts_open(with_rows):
    rows = ",b,b,independence,shown,DFA-1"
    assert still_open(with_rows(rows)) == ["between a and b", "within b.p"]


def test_a_refuted_claim_fails_the_check(cli, with_rows):
    model = with_rows(",a,b,independence,shown,DFA-1")
    assert (cli("allocate", model, "--write").code, cli("check", model).code) == (0, 0)
    model.with_name("dfa.csv").write_text(f"{HEADER},a,b,independence,refuted,DFA-1")
    outcome = cli("check", model)
    assert outcome.code != 0
    assert "claim-refuted" in outcome.err


def test_an_unknown_column_is_a_gap(with_rows):
    path = with_rows(",a,b,independence,shown,DFA-1,no", HEADER.replace("\n", ",Still valid\n"))
    assert [each.code for each in asilkit.load(path).warnings] == ["column-ignored"]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (",a,b,independence,shown,-", "no reference"),
        (",a,b,independence,not shown,DFA", "'not shown' is no result"),
        (",a,b,independence,?,DFA", "'\\?' is no result"),
        (",a,b,diversity,shown,DFA", "neither independence nor"),
        (",a,,independence,shown,DFA", "both Between and And"),
        (",a,c,independence,shown,DFA", "matches 'c'"),
        (",a,b,independence,shown,#REF!", "formula's error value"),
    ],
)
def test_a_bad_row_is_an_error_with_its_place(with_rows, row, cause):
    with pytest.raises(asilkit.InputError, match=rf"dfa.csv:2.*{cause}"):
        still_open(with_rows(row))
