import pytest

import asilkit
from asilkit.importers.yaml import templates
from asilkit.importers.yaml.components import ComponentBuilder
from benchmarks import shapes


def copies(key, value, count, power):
    """A model with 10 ** `power` instances of a type that has `count` entries under a key."""
    lines = [f"T0: {{{key}: {{{', '.join(f'x{at}: {value}' for at in range(count))}}}}}"]
    for level in range(power):
        parts = ", ".join(f"c{at}: T{level}" for at in range(10))
        lines.append(f"T{level + 1}: {{components: {{{parts}}}}}")
    return f"asilkit: 1\ntypes: {{{', '.join(lines)}}}\ncomponents: {{top: T{power}}}"


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        (lambda: copies("ports", "in", 2100, 4), "20,000,000 ports, links and terms"),
        (lambda: copies("gates", " OR ".join("F" * 4000), 1, 5), "20,000,000 ports"),
        (lambda: copies("failure-modes", "", 100, 4), "1,000,000 elements"),
    ],
)
def test_a_small_file_that_stands_for_too_much_is_refused(write, text, limit):
    with pytest.raises(asilkit.InputError, match=rf"m.yaml:\d+: .*{limit}"):
        asilkit.load(write(text(), "m.yaml"))


@pytest.mark.parametrize(
    "shape",
    [
        ("failure-modes", "", 94, 4),
        ("failure-modes", "", 4, 5),
        ("ports", "in", 1000, 4),
        ("gates", " OR ".join("F" * 2000), 1, 4),
    ],
)
def test_what_was_within_the_limit_of_release_1_1_gets_as_far_as_being_built(
    write, monkeypatch, shape
):
    def build(*_):
        raise StopIteration

    monkeypatch.setattr(ComponentBuilder, "component", build)
    with pytest.raises(StopIteration):
        asilkit.load(write(copies(*shape), "m.yaml"))


def test_types_inherit_up_to_the_limit(write, monkeypatch):
    (part,) = (
        asilkit.load(write(shapes.inheriting_types(300), "m.yaml"))
        .model.system.implementations[0]
        .components
    )
    assert (part.design, len(part.implementations[0].failure_modes)) == ("T0", 300)
    monkeypatch.setattr(templates, "MOST_INHERITED", 299)
    with pytest.raises(
        asilkit.InputError, match=r"m.yaml:\d+: types inherit from each other deeper"
    ):
        asilkit.load(write(shapes.inheriting_types(300), "m.yaml"))


def test_each_of_two_chains_gets_half_of_the_level_or_one_gets_all(write):
    document = asilkit.load(write(shapes.two_chains(50), "m.yaml"))
    assert asilkit.allocate(document).cost == 50 * min(20 + 20, 10 + 40, 0 + 50)
