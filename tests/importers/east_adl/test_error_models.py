"""The one mapping, through each of the three ways in which a file can say it."""

import pytest

import asilkit
from asilkit import Asil, InputError
from asilkit.metamodel.safety import FailureModeKind
from tests.support import east_adl
from tests.support.east_adl import (
    Constraint,
    Type,
    cut_sets,
    failure_modes,
    sets,
    two_channels,
    warned,
)


@pytest.fixture(params=east_adl.DIALECTS)
def dialect(request):
    return request.param


@pytest.fixture
def read(load, dialect):
    return lambda *items, **options: load(east_adl.text(dialect, items), **options)


@pytest.fixture
def instances(dialect):
    if dialect == "papyrus-a":
        pytest.skip("the older profile cannot refer to one instance")


def test_a_type_used_twice_gives_two_sets_of_failure_modes(read):
    document = read(*two_channels())
    assert cut_sets(document) == {"Goal": sets("left.stuck right.stuck", "voter.wrong")}
    assert document.model.hazards[0].asil is Asil.D
    assert document.warnings == []


def test_links_are_oriented_by_the_roles_of_their_ports(read):
    top, *others = two_channels()
    top.links = [ends[::-1] for ends in top.links]
    document = read(top, *others)
    assert cut_sets(document) == {"Goal": sets("left.stuck right.stuck", "voter.wrong")}
    assert warned(document, "against the flow", "Top.link2")


def test_a_link_between_two_senders_is_reported(read):
    top, *others = two_channels()
    top.links.append(("left|out", "right|out"))
    assert warned(read(top, *others), "both ends send", "Top.link3")


@pytest.mark.usefixtures("instances")
def test_a_link_may_end_deep_inside_a_part(read):
    document = read(
        Type(
            "Top",
            parts={"a": "Box", "b": "Box"},
            links=[("a|in|leaf|out", "b|in|leaf|i"), ("b|in|leaf|out", "out")],
        ),
        Type("Box", parts={"in": "Inner"}, outputs=[]),
        Type("Inner", parts={"leaf": "Leaf"}, outputs=[]),
        Type("Leaf", "O-out = O-i OR f", ["i"], faults=["f"]),
    )
    assert cut_sets(document) == {"O-out": sets("a.in.leaf.f", "b.in.leaf.f")}


@pytest.mark.parametrize(
    "logic",
    [
        "O-out = a OR b AND c; V-out = c; ",
        "O-out=(a)or(b and c)\nV-out = c",
        "O-out = a OR\n  b AND V-out; V-out = c",
        "O-out = a; O-out = b AND c; V-out = c; Late-out = ;",
    ],
)
def test_each_spelling_of_logic_gives_the_same_cut_sets(read, logic):
    found = cut_sets(
        read(
            Type("T", logic, faults=["a", "b", "c"]),
            Constraint("H", "T|out", "ASIL_B", value="O"),
        )
    )
    assert found == {"H": sets("a", "b c")}


def test_names_with_hyphens_dots_and_blanks_need_no_quotes(read):
    document = read(
        Type(
            "T",
            "O-out-1.x = stuck-at 0 AND v1.2",
            outputs=["out-1.x"],
            faults=["stuck-at 0", "v1.2"],
        )
    )
    assert list(cut_sets(document).values()) == [{frozenset(["stuck-at 0", "v1.2"])}]


def test_process_faults_are_basic_events_of_their_own_kind(read):
    modes = failure_modes(read(Type("T", "O-out = a OR b", faults=["a"], process=["b"])))
    assert [mode.kind for mode in modes.values()] == [
        FailureModeKind.INTERNAL,
        FailureModeKind.PROCESS,
    ]


@pytest.mark.parametrize(
    ("logic", "notation", "cause"),
    [
        ("O-out = a PAND b", "HIP_HOPS", "'PAND' is a temporal gate"),
        ("O-out = a < b", "OTHER", "'<' is a temporal gate"),
        ("O-out = a AND b", "ALTARICA", "in AltaRica"),
        ("O-out = a AND b", "AADL", "in AADL"),
        ("logic/brake.txt", "HIP_HOPS", "not one equation"),
        ("out = a", "HIP_HOPS", "must be a failure class and a port"),
        ("O-out = a AND bb", "HIP_HOPS", "no internal or process fault 'bb'"),
        ("O-out = O-out a", "HIP_HOPS", "operator missing"),
        ("O-out = x-out", "HIP_HOPS", "both a fault and a deviation"),
    ],
)
def test_logic_that_cannot_be_analysed_is_refused_by_name(read, logic, notation, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        read(Type("T", logic, faults=["a", "b", "x-out"], notation=notation))
    assert "T.logic" in refusal.value.message
    assert refusal.value.location.line > 1


def test_logic_about_ports_that_do_not_exist_is_reported(read):
    document = read(Type("T", "O-out = a OR O-gone; O-lost = a", faults=["a"]))
    assert cut_sets(document) == {"O-out": sets("a")}
    assert warned(document, "never to occur", "O-gone")
    assert warned(document, "is ignored", "O-lost")


def test_the_parts_take_the_place_of_a_summary_but_not_of_the_types_own_faults(read):
    def box(logic):
        links = [("i", "p|i"), ("p|out", "out")]
        inner = Type("P", "O-out = O-i AND f", ["i"], faults=["f"])
        return read(Type("Box", logic, ["i"], faults=["own"], parts={"p": "P"}, links=links), inner)

    summary, more = box("O-out = O-i"), box("O-out = own")
    assert cut_sets(summary) == {"O-out": sets("i.O p.f")}
    assert warned(summary, "only sums up")
    assert cut_sets(more) == {"O-out": sets("i.O p.f", "own")}


def test_inputs_of_the_outermost_model_are_basic_events_from_the_environment(read):
    document = read(
        Type("T", "O-out = O-supply AND V-supply", ["supply", "idle"]),
        Constraint("Assumed", "T|supply", "ASIL_C", value="V"),
    )
    assert cut_sets(document) == {"O-out": sets("supply.O supply.V")}
    assert {
        name: (mode.kind, mode.required_asil) for name, mode in failure_modes(document).items()
    } == {
        "supply.O": (FailureModeKind.ENVIRONMENT, None),
        "supply.V": (FailureModeKind.ENVIRONMENT, Asil.C),
    }


def test_faults_are_supplied_on_request_and_the_message_says_how(read):
    items = [
        Type(
            "Top", parts={"a": "Source", "b": "Filter"}, links=[("a|out", "b|i"), ("b|out", "out")]
        ),
        Type("Source"),
        Type("Filter", "Failure-out = Failure-i; ", ["i"]),
    ]
    assert warned(read(*items), "--supply-faults", "supply-faults = true")
    supplied = read(*items, settings="[east-adl]\nsupply-faults = true")
    assert cut_sets(supplied) == {"Failure-out": sets("a.fault", "b.fault")}


def test_several_outermost_models_keep_their_names_unless_one_is_chosen(read):
    items = [Type(name, "O-out = f", faults=["f"]) for name in "AB"]
    assert list(failure_modes(read(*items))) == ["A.f", "B.f"]
    assert list(failure_modes(read(*items, settings='[east-adl]\noutermost = ["B"]'))) == ["f"]
    with pytest.raises(InputError, match="no error model type 'C'"):
        read(*items, settings='[east-adl]\noutermost = ["C"]')


@pytest.mark.usefixtures("instances")
def test_constraints_on_faults_give_lowest_levels_and_rates_by_instance(read):
    document = read(
        *two_channels(),
        Constraint("Floor", "Top|right|stuck", "ASIL_C"),
        Constraint("One", "Top|left|stuck", rate=1e-7),
        Constraint("All", "Channel|stuck", rate=2e-6),
    )
    left, right, _ = failure_modes(document).values()
    assert (left.required_asil, left.unavailability.failure_rate) == (None, 1e-7)
    assert (right.required_asil, right.unavailability.failure_rate) == (Asil.C, 2e-6)
    assert asilkit.allocate(document).levels["right.stuck"] >= Asil.C


def test_rates_for_different_values_of_a_fault_add_up(read):
    rates = [Constraint(each, "T|f", rate=1e-6, value=each) for each in ("high", "low")]
    again = Constraint("Again", "T|f", rate=1e-6, value="low")
    document = read(Type("T", "O-out = f", faults=["f"]), *rates, again)
    assert failure_modes(document)["f"].unavailability.failure_rate == 2e-6
    assert warned(document, "added up: high, low")


def test_an_instances_rate_for_one_value_leaves_its_types_other_values(load):
    rates = [
        Constraint("High", "Channel|stuck", rate=1.0, value="high"),
        Constraint("Low", "Channel|stuck", rate=2.0, value="low"),
        Constraint("Own", "Top|left|stuck", rate=0.5, value="low"),
    ]
    left, right, _ = failure_modes(load(east_adl.text("eaxml", two_channels() + rates))).values()
    assert [each.unavailability.failure_rate for each in (left, right)] == [1.5, 3.0]


def test_each_value_of_an_input_has_its_own_rate_and_an_unknown_one_is_reported(read):
    model = Type("T", "O-out = O-i AND V-i", ["i"])
    document = read(
        model, Constraint("A", "T|i", rate=1, value="O"), Constraint("B", "T|i", rate=2, value="V")
    )
    assert [each.unavailability.failure_rate for each in failure_modes(document).values()] == [1, 2]
    assert not warned(document, "not a failure class")
    assert warned(
        read(model, Constraint("R", "T|i", rate=1, value="C")), "not a failure class", "R (C)"
    )


@pytest.mark.parametrize("rate", [-1.0, "often", "1,5E-6"])
def test_a_rate_that_is_none_is_refused(read, rate):
    with pytest.raises(InputError, match="failure rate of 'R'"):
        read(*two_channels(), Constraint("R", "Channel|stuck", rate=rate))


def test_constraints_that_have_no_effect_are_reported(read):
    document = read(
        Type("Top", "O-out = a", inputs=["idle"], faults=["a"]),
        Constraint("In", "Top|idle", "ASIL_B"),
        Constraint("Target", "Top|out", rate=1e-8),
    )
    assert warned(document, "on an input", "In")
    assert warned(document, "not checked", "Target")


def test_a_value_picks_its_failure_class_and_any_other_picks_all(read):
    document = read(
        Type("T", "O-out = a; V-out = b", faults=["a", "b"]),
        Constraint("Omitted", "T|out", "ASIL_B", value="O"),
        Constraint("Any", "T|out", "ASIL_C"),
        Constraint("Odd", "T|out", None, value="Late"),
    )
    assert cut_sets(document) == {
        "Omitted": sets("a"),
        "Any": sets("a", "b"),
        "Odd": sets("a", "b"),
    }
    is_papyrus = document.format == "papyrus"  # In EAXML an absent level was never set.
    assert [each.asil for each in document.model.hazards] == [
        Asil.B,
        Asil.C,
        Asil.A if is_papyrus else None,
    ]
    assert warned(document, "Odd (Late)")
    assert warned(document, "ASIL A is only the format's default", "Odd") == is_papyrus


def test_with_no_constraint_the_outputs_that_nothing_consumes_are_the_top_events(read):
    document = read(*two_channels()[:3], asil="C")
    assert [(each.name, each.asil) for each in asilkit.analyse(document).hazards] == [
        ("O-out", Asil.C)
    ]
    assert warned(document, "nothing consumes", "--asil")


def test_the_settings_name_top_events(read):
    settings = (
        '[[east-adl.top-event]]\nname = "Both"\noutput = "O-left.out AND right.out"\nasil = "B"'
    )
    document = read(*two_channels()[:3], settings=settings)
    assert cut_sets(document) == {"Both": sets("left.stuck right.stuck")}
    assert document.model.hazards[0].asil is Asil.B
    for mistake, hint in (
        ("O-lefft", r"Did you mean 'left\.out'"),
        ("V-left", "no failure of the class 'V'"),
    ):
        with pytest.raises(InputError, match=hint):
            read(*two_channels()[:3], settings=settings.replace("O-left", mistake))


def test_a_type_that_contains_itself_is_refused_with_the_cycle(read):
    with pytest.raises(InputError, match="A -> B -> C -> A"):
        read(*(Type(outer, parts={"p": inner}) for outer, inner in ("AB", "BC", "CA")))


@pytest.mark.parametrize(
    ("depth", "parts", "limit"),
    [(60, "ab", "100,000 instances"), (101, "a", "deeper than the limit of 100")],
)
def test_expansion_past_the_limits_is_refused(read, depth, parts, limit):
    types = [Type(f"T{each}", parts=dict.fromkeys(parts, f"T{each + 1}")) for each in range(depth)]
    with pytest.raises(InputError, match=limit):
        read(*types, Type(f"T{depth}"))


@pytest.mark.parametrize("dialect", ["eaxml"])
def test_a_long_chain_and_a_long_expression_are_read(read):
    count = 1100
    parts = {f"p{each}": "Stage" for each in range(count)}
    links = [(f"p{each}|out", f"p{each + 1}|i") for each in range(count - 1)]
    stage = Type("Stage", "O-out = O-i OR f", ["i"], faults=["f"])
    faults = [f"g{each}" for each in range(count)]
    top = Type("Top", f"O-out = {' OR '.join(faults)}", faults=faults, parts=parts, links=links)
    assert [each.cut_set_count for each in asilkit.analyse(read(top, stage)).hazards] == [
        count,
        count,
    ]


def test_a_process_fault_reaches_every_output_even_those_that_parts_feed(read):
    top, *others = two_channels()
    top.process = ["wrongSpec"]
    assert cut_sets(read(top, *others)) == {
        "Goal": sets("wrongSpec", "voter.wrong", "left.stuck right.stuck")
    }


def test_a_type_with_no_logic_turns_any_class_into_any_other(read):
    links = [("source|out", "box|i"), ("box|out", "out")]
    document = read(
        Type("Top", parts={"source": "Source", "box": "Box"}, links=links),
        Type("Source", "V-out = drift", faults=["drift"]),
        Type("Box", inputs=["i"], faults=["bug"]),
        Constraint("Goal", "Top|out", "ASIL_D", value="O"),
    )
    assert cut_sets(document) == {"Goal": sets("source.drift", "box.bug")}


def test_a_fault_may_be_called_like_a_word_of_the_notation(read):
    document = read(
        Type("T", "O-out = FALSE OR (XOR AND POR)", faults=["FALSE", "XOR", "POR"]),
        Constraint("H", "T|out", "ASIL_B"),
    )
    assert cut_sets(document) == {"H": sets("FALSE", "XOR POR")}
