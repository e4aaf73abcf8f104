import pytest

import asilkit
from benchmarks import shapes


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        (lambda: shapes.many_ports(1000, 500), "500,000 elements"),
        (lambda: shapes.long_logic(300), "500,000 elements"),
        (lambda: shapes.many_failure_modes(200, 1000), "500,000 elements"),
        (
            lambda: shapes.inheriting_types(101),
            "inherit from each other deeper than the limit of 100",
        ),
    ],
)
def test_a_small_file_that_stands_for_too_much_is_refused(write, text, limit):
    with pytest.raises(asilkit.InputError, match=rf"m.yaml:\d+: .*{limit}"):
        asilkit.load(write(text(), "m.yaml"))


def test_types_inherit_up_to_the_limit(write):
    (part,) = (
        asilkit.load(write(shapes.inheriting_types(100), "m.yaml"))
        .model.system.implementations[0]
        .components
    )
    assert (part.design, len(part.implementations[0].failure_modes)) == ("T0", 100)


def test_each_of_two_chains_gets_half_of_the_level_or_one_gets_all(write):
    document = asilkit.load(write(shapes.two_chains(50), "m.yaml"))
    assert asilkit.allocate(document).cost == 50 * min(20 + 20, 10 + 40, 0 + 50)
