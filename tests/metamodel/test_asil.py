import pytest

from asilkit import Asil, InputError
from asilkit.metamodel.asil import CostTable, classify, notation, parse_asil, parse_decomposed


@pytest.mark.parametrize("text", ["D", "d", "ASIL D", "ASIL_D", "asil-d", "4", 4, " D ", "D(D)"])
def test_a_level_is_read_as_people_write_it(text):
    assert parse_asil(text) is Asil.D


def test_a_decomposed_level_keeps_its_origin():
    assert parse_decomposed("ASIL B (D)") == (Asil.B, Asil.D)
    assert parse_decomposed("QM(C)") == (Asil.QM, Asil.C)
    assert [notation(Asil.B, origin) for origin in (Asil.D, Asil.B, None)] == ["B(D)", "B", "B"]


@pytest.mark.parametrize("text", ["", "E", "5", "-1", "SIL 3", "D(B)", "DAL A", True])
def test_anything_else_is_no_level(text):
    with pytest.raises(InputError, match="is not an ASIL"):
        parse_asil(text)


@pytest.mark.parametrize(
    ("classes", "level"),
    [
        ((3, 4, 3), "D"),
        ((3, 4, 2), "C"),
        ((2, 3, 3), "B"),
        ((1, 4, 2), "A"),
        ((2, 2, 2), "QM"),
        ((3, 4, 0), "QM"),
        ((0, 4, 3), "QM"),
    ],
)
def test_severity_exposure_and_controllability_give_the_level(classes, level):
    assert classify(*classes) is Asil[level]


@pytest.mark.parametrize(
    "table",
    ["0,1,2,3", "0,1,2,3,x", "-1,1,2,3,4", "0,1,2,3,inf", "0,1,2,3,nan", "4,3,2,1,0", "linaer"],
)
def test_a_bad_cost_table_is_refused(table):
    with pytest.raises(InputError, match="cost table"):
        CostTable.parse(table)
