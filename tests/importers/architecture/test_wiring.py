"""The shared reading of a description, with no file in between."""

import pytest

import asilkit
from asilkit.documents.description import (
    DescribedConnector,
    DescribedPart,
    DescribedPort,
    DescribedType,
    Description,
    End,
    Hosting,
)
from asilkit.importers.yaml import architecture
from asilkit.metamodel.safety import Direction

IN, OUT = (
    DescribedPort("i", "i", direction=Direction.IN),
    DescribedPort("o", "o", direction=Direction.OUT),
)
LEAF = DescribedType("Leaf", "Leaf", ports=[IN, OUT])


def composite(name, parts, *connectors, **more):
    members = [DescribedPart(key, key, type=each) for key, each in parts.items()]
    return DescribedType(name, name, parts=members, connectors=list(connectors), **more)


def link(*ends, **options):
    return DescribedConnector(repr(ends), ends=list(ends), **options)


@pytest.fixture
def load_types(monkeypatch):
    def load(root, cause, *others, hostings=(), components=None):
        description = Description([], [root, *others], hostings=list(hostings))
        monkeypatch.setattr(architecture, "describe", lambda *_: description)
        return asilkit.from_dict(
            {
                "architecture": {"file": __file__, "root": root.name},
                "hazards": {"H": {"asil": "D", "cause": cause}},
                "components": components or {},
            }
        )

    return load


def needed(document):
    levels = asilkit.allocate(document).levels
    return {name.removesuffix(".Fault") for name, each in levels.items() if each}


def codes(document):
    return {each.code for each in document.warnings}


def test_an_end_deep_within_a_part_reaches_that_part_alone(load_types):
    box = composite("Box", {"x": LEAF, "y": LEAF})
    root = composite("Root", {"a": box, "b": box}, link(End(("b", "y"), IN), End(("a", "x"), OUT)))
    assert needed(load_types(root, "ANY(b.y.o)")) == {"a.x", "b.y"}


def test_an_end_on_a_composite_reaches_all_its_parts(load_types):
    box = composite("Box", {"x": LEAF, "y": LEAF})
    root = composite("Root", {"a": box, "b": LEAF, "c": LEAF}, link(End(("a",)), End(("b",))))
    assert needed(load_types(root, "ANY(b)")) == {"a.x", "a.y", "b"}


def test_a_flow_goes_one_way_unless_a_port_contradicts_it(load_types):
    parts = dict.fromkeys("abcd", LEAF)
    flows = (
        link(End(("a",)), End(("b",)), is_directed=True),
        link(End(("c",), IN), End(("d",), OUT), is_directed=True),
    )
    root = composite("Root", parts, *flows)
    assert needed(load_types(root, "ANY(a) OR ANY(c)")) == {"a", "c", "d"}
    assert needed(load_types(root, "ANY(b) OR ANY(d)")) == {"a", "b", "c", "d"}


def test_a_chain_of_inputs_shares_its_signal_past_a_part_that_ignores_it(load_types):
    chain = link(End(("s",), OUT), End(("a",), IN)), link(End(("a",), IN), End(("b",), IN))
    root = composite("Root", dict.fromkeys("sab", LEAF), *chain)
    assert "s" in needed(
        load_types(root, "ANY(b.o)", components={"a": {"ignores": {"i": "unused"}}})
    )


def test_an_inherited_connector_follows_a_part_that_is_redefined(load_types):
    base = composite("Base", {"a": LEAF, "b": LEAF}, link(End(("a",), OUT), End(("b",), IN)))
    root = DescribedType(
        "Root", "Root", parts=[DescribedPart("new", "better", redefines=("a",))], bases=[base]
    )
    assert needed(load_types(root, "ANY(b.o)")) == {"better", "b"}


def test_namesakes_keep_their_names_in_any_order_and_their_bare_name_is_refused(load_types):
    twins = [DescribedPart(each, "twin", type=LEAF) for each in ("first", "second")]
    found = [
        needed(load_types(DescribedType("Root", "Root", parts=each), "ANY(first)"))
        for each in (twins, twins[::-1])
    ]
    assert found[0] == found[1]
    with pytest.raises(asilkit.InputError, match=f"Several have that name.*{min(found[0])}"):
        load_types(DescribedType("Root", "Root", parts=twins), "ANY(twin)")


@pytest.mark.parametrize("end", [None, End(("gone",), IN)])
def test_an_end_that_does_not_resolve_is_blocking(load_types, end):
    document = load_types(composite("Root", {"a": LEAF}, link(End(("a",), OUT), end)), "ANY(a)")
    assert [each.code for each in asilkit.analyse(document).blocking] == ["end-unresolved"]


def test_a_host_from_outside_the_root_is_added_and_one_that_is_nowhere_is_blocking(load_types):
    root, rack = composite("Root", {"a": LEAF}), composite("Rack", {"cpu": LEAF, "fan": LEAF})
    hostings = [Hosting(("a",), ("cpu",)), Hosting(("Leaf",), ("nowhere",))]
    document = load_types(root, "ANY(a)", rack, hostings=hostings)
    assert needed(document) == {"a", "cpu"}
    assert "end-unresolved" in codes(document)


def test_a_type_that_contains_itself_ends_there(load_types):
    root = composite("Root", {"a": LEAF})
    root.parts.append(DescribedPart("again", "again", type=root))
    assert needed(load_types(root, "ANY(again)")) == {"again"}


def test_an_expansion_past_the_limit_is_refused_before_it_is_made(load_types):
    root = LEAF
    for depth in range(40):
        root = composite(f"Level{depth}", {"a": root, "b": root})
    with pytest.raises(asilkit.InputError, match="limit of 1,000,000"):
        load_types(root, "ANY(a)")
