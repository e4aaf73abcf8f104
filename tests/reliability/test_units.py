import pytest

from asilkit.metamodel.diagnostics import InputError
from asilkit.reliability.units import read_rate, read_share, read_time, unit_of


@pytest.mark.parametrize(
    ("read", "text", "expected"),
    [
        (read_time, "10000 h", 10000),
        (read_time, "15 years", 131400),
        (read_time, "90min", 1.5),
        (read_time, " 1e4\u00a0Hours ", 10000),
        (read_time, 8760, 8760),
        (read_rate, "40 FIT", 4e-8),
        (read_rate, "1e-6 /h", 1e-6),
        (read_rate, "1E-6/h", 1e-6),
        (read_rate, "0.876 per year", 1e-4),
        (read_rate, "8.76 years-1", 1e-3),
        (read_rate, 1e-7, 1e-7),
        (read_share, "99 %", 0.99),
        (read_share, "99.9%", 0.999),
        (read_share, ".5", 0.5),
        (read_share, "0", 0),
    ],
)
def test_a_quantity_is_converted_with_no_rounding_on_the_way(read, text, expected):
    assert read(text) == expected


@pytest.mark.parametrize(
    ("read", "text", "cause"),
    [
        (read_time, "40 FIT", "is not a time"),
        (read_time, "5 m", "is not a time"),
        (read_time, "1,5 h", "a point for decimals"),
        (read_time, "10 000 h", "nothing between thousands"),
        (read_time, "-1 h", "negative"),
        (read_time, "1e999 h", "out of range"),
        (read_time, True, "is not a time"),
        (read_time, float("nan"), "is not a time"),
        (read_rate, "15 years", "is not a rate"),
        (read_rate, "1e-999 /h", "out of range"),
        (read_rate, "", "is not a rate"),
        (read_share, "99", "more than 100 %"),
        (read_share, "1 /h", "is not a share"),
    ],
)
def test_what_is_no_such_quantity_is_refused_with_its_cause(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_a_bare_number_is_told_from_one_with_a_unit_and_from_a_word():
    assert [unit_of(each) for each in ("1e-6", "40 FIT", "systematic")] == ["", "fit", None]
