import pytest
from hypothesis import given
from hypothesis import strategies as st

from asilkit import InputError
from asilkit.metamodel.expression_syntax import format_expression, parse_expression
from asilkit.metamodel.expressions import Deviation, Event, FromAllocation


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("a OR b AND c", "a OR (b AND c)"),
        ("a and b or c", "(a AND b) OR c"),
        ("a*b+~c", "(a AND b) OR NOT c"),
        ("!(a + b) XOR c OR d", "(NOT (a OR b) XOR c) OR d"),
        ("NOT NOT a", "a"),
        ("atleast (2, a, b OR c, d)", "ATLEAST(2, a, b OR c, d)"),
        ("O-Redundant Voter.Out\n OR TRUE", 'O-"Redundant Voter".Out OR TRUE'),
        ("FromAllocation(O-p) OR order", "FromAllocation(O-p) OR order"),
    ],
)
def test_operators_have_their_precedence_in_each_spelling(text, meaning):
    assert format_expression(parse_expression(text)) == meaning


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a AND", "operand is missing at the end"),
        ("a OR OR b", "operand is missing before 'OR'"),
        ("(a OR b", "never closed"),
        ("a OR b)", "closes nothing"),
        ("(a) (b)", "operator is missing"),
        ("ATLEAST(3, a, b)", "k from 1 to n"),
        ("ATLEAST(a, b)", "k from 1 to n"),
        ("a PAND b", "'PAND' is a temporal gate"),
        ("a<b", "'<' is a temporal gate"),
        ("", "operand is missing"),
    ],
)
def test_broken_logic_is_refused_with_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_expression(text)


names = st.text(min_size=1, max_size=6) | st.sampled_from(["AND", "true", 'a"b', "a.b", "a-b", "2"])


@given(names, names, st.lists(names, max_size=2).map(tuple))
def test_any_name_survives_being_written_and_read(failure_class, name, path):
    for operand in (Event(name, path), FromAllocation(Deviation(failure_class, name, path))):
        assert parse_expression(format_expression(operand)) == operand
