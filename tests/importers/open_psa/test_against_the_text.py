"""What the Model Exchange Format's own text demands: scopes, inheritance, histograms and `iff`."""

import functools
import itertools
import math
import shutil

import pytest
from pytest import approx  # noqa: PT013

import asilkit
from tests.support.open_psa import (
    attributes,
    event,
    events,
    formula,
    gate,
    model,
    number,
    parameter,
    scram,
    use,
)

INCLUDE = '<xi:include xmlns:xi="http://www.w3.org/2001/XInclude" href="train.xml" xpointer="xpointer(/opsa-mef/*)"/>'


def component(name, *content, role="private"):
    return f'<define-component name="{name}" role="{role}">{"".join(content)}</define-component>'


def levels(document):
    return {name: str(level) for name, level in asilkit.allocate(document).levels.items()}


@pytest.mark.parametrize("way", [[], ["xmi"], ["xmi", "open-psa"], ["yaml"]])
def test_an_undefined_event_stays_a_gap_wherever_it_is_written(cli, write, way):
    path = write(model(gate("Top", formula("and", "Power", "Powr"), asil="D"), event("Power")))
    assert cli("allocate", path, "--write").code == 0
    for to in way:
        path = asilkit.save(asilkit.load(path), path.with_name(f"{to}.xml"), to=to).path
    result = asilkit.check(asilkit.load(path))
    (gap,) = result.gaps
    assert (result.ok, gap.code, gap.subjects[0].name) == (True, "taken-as-basic-event", "Powr")


def test_a_format_that_cannot_mark_an_undefined_event_says_so(load, tmp_path):
    document = load(model(gate("Top", formula("and", "Power", "Powr"), asil="D"), event("Power")))
    (gap,) = asilkit.save(document, tmp_path / "new.eaxml").gaps
    assert gap.code == "safety-data-lost"


def test_a_file_in_two_private_scopes_is_two_trains_with_their_own_parameters(write):
    train = event("pump", use("q")) + gate("lost", formula("basic-event", name="pump"))
    write(f"<opsa-mef>{train}</opsa-mef>", "train.xml")
    parts = (
        component(name, parameter("q", number(q)), INCLUDE) for name, q in [("A", 0.1), ("B", 0.2)]
    )
    path = write(model(*parts))
    found = {each.name: each.probability for each in asilkit.analyse(asilkit.load(path)).hazards}
    assert found == {"T.A.lost": 0.1, "T.B.lost": 0.2}
    if shutil.which("scram"):
        assert {name: each[-1] for name, each in scram(path).items()} == approx(found)


def test_a_file_in_two_public_scopes_counts_once(load, write):
    write(f"<opsa-mef>{events('ab')}{gate('lost', formula('or', *'ab'))}</opsa-mef>", "train.xml")
    document = load(model(*(component(name, INCLUDE, role="public") for name in "AB")))
    assert [each.name for each in document.model.hazards] == ["lost"]


@pytest.mark.parametrize(
    ("outer", "own", "expected"),
    [
        ({"nature": "condition"}, {}, {"Brake": "D"}),
        ({"nature": "condition"}, {"nature": "random"}, {"Brake": "B", "Hill": "B"}),
        ({"required_asil": "D"}, {}, {"Brake": "QM", "Hill": "D"}),
    ],
)
def test_events_inherit_the_attributes_of_their_containers(load, outer, own, expected):
    inner = component("Inner", event("Hill", **own), role="public")
    around = component("Outer", attributes(**outer), inner, role="public")
    document = load(
        model(gate("Top", formula("and", "Brake", "Hill"), asil="D"), event("Brake"), around)
    )
    assert levels(document) == expected
    assert not document.warnings


def test_a_private_event_is_seen_inside_its_container_and_nowhere_else(load):
    right = component("B", gate("right", formula("basic-event", name="power")))
    left = event("power"), gate("left", formula("basic-event", name="power"))
    top = gate("Top", formula("and", "A.left", "A.B.right"), asil="D")
    assert levels(load(model(top, component("A", *left, right)))) == {"T.A.power": "D"}
    with pytest.raises(asilkit.InputError, match=r"uses 'power', which is private to 'T\.A'"):
        load(model(component("A", *left), right))


def histogram(*bins):
    return formula("histogram", number(0), *(formula("bin", *map(number, each)) for each in bins))


@pytest.mark.parametrize(
    ("expression", "probability", "is_said"),
    [
        (histogram((0.001, 0.5), (0.002, 0.1)), 0.3, True),
        (histogram((0.5, 0.001), (1, 0.003)), 0.625, True),
        (histogram((0.2, 30), (0.4, 10)), 0.15, False),  # As values, these are no probability.
        (formula("exponential", histogram((1e-3, 0.01)), number(10)), 1 - math.exp(-0.1), True),
        (formula("sub", number(1), histogram((0.2, 0.5))), 0.9, True),
    ],
)
def test_a_histogram_gives_the_higher_of_its_two_readings(load, expression, probability, is_said):
    document = load(model(gate("Top", formula("basic-event", name="a")), event("a", expression)))
    assert asilkit.analyse(document).hazards[0].probability == approx(probability)
    assert any("different means" in each.message for each in document.warnings) == is_said


@pytest.mark.parametrize("count", range(1, 6))
def test_iff_is_associative(load, count):
    document = load(model(gate("Top", formula("iff", *"abcde"[:count])), events("abcde")))
    expected = sum(
        math.prod(0.1 if each else 0.9 for each in state)
        for state in itertools.product([False, True], repeat=count)
        if functools.reduce(lambda left, right: left == right, state)
    )
    assert asilkit.analyse(document).hazards[0].probability == approx(expected)


@pytest.mark.parametrize("kind", ["initiating-event-group", "consequence", "consequence-group"])
def test_the_rest_of_the_event_tree_layer_is_passed_over_with_a_notice(load, kind):
    outside = f'<define-{kind} name="G"><initiating-event name="I"/></define-{kind}>'
    document = load(model(gate("Top", formula("or", *"ab")), events("ab"), outside=outside))
    assert [each.code for each in document.warnings] == ["element-ignored"]
