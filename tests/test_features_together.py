"""Small models in which two features meet, and a cause could get lost between them."""

import pytest

import asilkit

BY_TYPE = 'allocation.same-design-by = ["same-type"]\n'


@pytest.fixture
def model(write):
    """A document with one hazard of level D, from the keys of the model."""

    def build(cause, components, settings="", **keys):
        hazards = {"H": {"asil": "D", "cause": cause}}
        data = {"hazards": hazards, "components": components, **keys}
        return asilkit.from_dict(data, config=write(settings, "asilkit.toml") if settings else None)

    return build


def levels(allocation):
    return {name: str(level) for name, level in allocation.levels.items()}


def codes(result):
    return [each.code for each in result.warnings]


@pytest.mark.parametrize(
    ("own", "alternative", "key"),
    [
        ({"outputs": {"Omission-out": "F"}}, {"outputs": {"Omission-out": "G"}}, "cause"),
        ({"gates": {"Down": "F"}}, {"gates": {"Down": "G"}}, "gates.Down.cause"),
        ({"conditions": {"Wet": 0.5}}, {"conditions": {"Wet": 0.1}}, "conditions.Wet"),
        ({"decided-by": "both"}, {"decided-by": "subsystem"}, "decided-by"),
        (
            {"components": {"part": {"failure-modes": {"Open": "900 FIT"}}}},
            {"components": {"part": {"failure-modes": {"Open": "4 FIT"}}}},
            "components.part.failure-modes.Open.rate",
        ),
    ],
)
def test_an_alternative_replaces_nothing_of_its_component(model, own, alternative, key):
    def with_alternative(keys):
        modes = {"failure-modes": {"F": None, "G": None}}
        return model("m.F", {"m": {**modes, **own, "alternatives": {"Y": keys}}})

    with pytest.raises(asilkit.InputError, match=f"the alternative 'Y' has another '.*{key}"):
        with_alternative(alternative)
    assert asilkit.allocate(with_alternative(own)).levels["m.F"] is asilkit.Asil.D


def test_a_rate_of_an_instance_does_not_give_way_to_an_alternative_of_its_type(model):
    types = {"Sensor": {"alternatives": {"Standard": {"failure-modes": {"Open": "4 FIT"}}}}}
    instance = {"type": "Sensor", "failure-modes": {"Open": "900 FIT"}}
    with pytest.raises(asilkit.InputError, match=r"another 'failure-modes\.Open\.rate'"):
        model("s.Open", {"s": instance}, types=types)


def test_a_dotted_name_that_is_also_a_path_must_be_quoted(model):
    def with_cause(cause):
        parts = {"a": {"failure-modes": {"b": None}}}
        return model(cause, parts, **{"failure-modes": {"a.b": None}})

    with pytest.raises(asilkit.InputError, match=r"'a\.b' can be an event of that name"):
        with_cause("a.b")
    assert levels(asilkit.allocate(with_cause('"a".b'))) == {"a.b": "D", '"a.b"': "QM"}
    assert levels(asilkit.allocate(with_cause('"a.b"'))) == {"a.b": "QM", '"a.b"': "D"}


def test_a_chip_shares_hardware_with_what_runs_on_its_core(model):
    components = {
        "chip": {"failure-modes": {"Clock": None}, "components": {"core": {}}},
        "a": {"runs-on": "chip.core", "failure-modes": {"Bug": None}},
    }
    rule = 'allocation.interfering-by = ["same-hardware"]'
    allocation = asilkit.allocate(model("chip.Clock AND a.Bug", components, rule))
    assert levels(allocation) == {"chip.Clock": "D", "a.Bug": "D"}


@pytest.mark.parametrize(
    ("gates", "named", "cut_sets", "notices"),
    [
        ({}, "Halt", [("cpu.Halt", "vm.Halt")], ["hardware-not-passed-on"]),
        ({"Down": "Halt OR FromAllocation(Halt)"}, "Down", [("cpu.Halt",)], []),
    ],
)
def test_a_virtual_machine_must_pass_on_what_stops_its_processor(
    model, gates, named, cut_sets, notices
):
    components = {
        "cpu": {"failure-modes": {"Halt": None}},
        "vm": {"runs-on": "cpu", "failure-modes": {"Halt": None}, "gates": gates},
        "a": {"runs-on": "vm", "outputs": {"Omission-out": f"FromAllocation({named})"}},
        "b": {"runs-on": "cpu", "outputs": {"Omission-out": "FromAllocation(Halt)"}},
    }
    analysis = asilkit.analyse(model("Omission-a.out AND Omission-b.out", components))
    assert analysis.hazards[0].cut_sets() == cut_sets
    assert codes(analysis) == notices


def test_a_design_with_the_name_of_a_derived_type_is_that_of_its_instances(model):
    modes = {"failure-modes": {"Bug": None}}
    types = {"Base": modes, "Fast": {"type": "Base"}}
    components = {"a": "Fast", "b": {"design": "Fast", **modes}}
    allocation = asilkit.allocate(model("a.Bug AND b.Bug", components, BY_TYPE, types=types))
    assert levels(allocation) == {"a.Bug": "D", "b.Bug": "D"}


@pytest.mark.parametrize(
    ("settings", "level", "gaps"),
    [
        ("", "B", ["decomposed-between-copies"]),
        (BY_TYPE, "B", ["decomposed-within-component"]),
        ('[[allocation.same-design]]\nmatch = ["a", "b"]', "B", ["decomposed-within-component"]),
        (BY_TYPE + 'allocation.interfering-by = ["same-component"]', "D", []),
    ],
)
def test_a_split_between_two_faults_of_one_design_stays_a_gap(model, settings, level, gaps):
    types = {"T": {"failure-modes": {"X": None, "Y": None}}}
    document = model("a.X AND b.Y OR a.Y AND b.X", {"a": "T", "b": "T"}, settings, types=types)
    allocation = asilkit.allocate(document, cost="logarithmic")
    assert set(levels(allocation).values()) == {level}
    assert codes(allocation) == gaps


CHOSEN = """asilkit: 1
hazards: {H: {asil: D, cause: ctl.Bug}}
components: {ctl: {failure-modes: {Bug: systematic}}}
modules:
  C:
    failure-mode: ctl.Bug
    scheme: {kind: n-version, voting: half}
    versions:
      ada: {reliability: 0.999, cost: 40}
      c: {reliability: 0.998, cost: 25}
"""


@pytest.mark.parametrize(
    ("scheme", "settings"),
    [
        ("kind: n-version, voting: majority", ""),
        ("kind: recovery-block", ""),
        ("kind: n-version, voting: half", 'selection.voting = "majority"'),
    ],
)
def test_a_choice_is_outdated_by_another_scheme_or_vote(cli, write, scheme, settings):
    path = write(CHOSEN, "m.yaml")
    assert cli("select", path, "--min-reliability", 0.9999, "--write").code == 0
    assert cli("allocate", path, "--write").code == 0
    assert cli("check", path, "--strict").code == 0
    write(path.read_text().replace("kind: n-version, voting: half", scheme, 1), "m.yaml")
    if settings:
        write(settings, "asilkit.toml")
    outcome = cli("check", path, "--strict", "--json")
    assert outcome.code == 1
    assert [each["code"] for each in outcome.json["notices"]] == ["choice-outdated"]


@pytest.mark.parametrize(("receivers", "is_open"), [("m.in", False), ("m.in, n.in", True)])
def test_an_acceptance_in_full_does_not_cover_a_new_receiver(model, receivers, is_open):
    outputs = {"Omission-v": "F", "Late-v": "G"}
    components = {"s": {"failure-modes": {"F": None, "G": None}, "outputs": outputs}}
    for name in receivers.replace(".in", "").split(", "):
        components[name] = {"outputs": {"Omission-out": "Omission-in"}}
    settings = (
        '[[accept]]\ncode = "unhandled-deviation"\nmatch = "Late-s.v (at m.in)"\nreason = "x"'
    )
    document = model("Omission-m.out", components, settings, connections=[f"s.v -> {receivers}"])
    assert ("unhandled-deviation" in codes(asilkit.analyse(document))) == is_open


def test_levels_for_whole_components_are_not_given_up_in_silence(model):
    components = {name: {"failure-modes": {"F": None}} for name in "ab"}
    document = model("a.F AND b.F", components)
    asilkit.allocate(document, per="component")
    assert codes(asilkit.allocate(document, store=False)) == ["rules-dropped"]
    assert codes(asilkit.allocate(document, per="component")) == []
    assert codes(asilkit.allocate(document, per="failure-mode")) == []
    assert codes(asilkit.allocate(document)) == []
