import math
import zipfile

import pytest

import asilkit
from tests.support.hiphops import (
    causes,
    component,
    element,
    fixed,
    formula,
    model,
    one_component,
    system,
    value,
)


def cut_sets(document):
    return {hazard.name: hazard.cut_sets() for hazard in asilkit.analyse(document).hazards}


def warnings(document):
    return "\n".join(map(str, asilkit.analyse(document).warnings))


@pytest.mark.parametrize(
    "dialect",
    [
        value("FailureExpression", "a OR b"),
        value("Logic", "a OR b") + causes("a OR b"),
        causes("a", "b"),
        value("Logic", "a OR b"),
    ],
)
def test_logic_is_found_wherever_a_dialect_keeps_it(load, dialect):
    document = load(one_component("HERE", ["a", "b"]).replace(causes("HERE"), dialect))
    assert cut_sets(document) == {"H": [("C.a",), ("C.b",)]}
    assert warnings(document) == ""


def test_logic_that_differs_from_its_copy_loses_neither(load):
    document = load(
        one_component("a", ["a", "b"]).replace(causes("a"), value("Logic", "b") + causes("a"))
    )
    assert cut_sets(document) == {"H": [("C.a",), ("C.b",)]}
    assert "differs from its <Causes>" in warnings(document)


def test_a_hipx_is_read_like_the_xml_in_it(tmp_path):
    with zipfile.ZipFile(tmp_path / "model.hipx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("model.xml", one_component("a AND b", ["a", "b"]))
    assert cut_sets(asilkit.load(tmp_path / "model.hipx")) == {"H": [("C.a", "C.b")]}


@pytest.mark.parametrize(
    ("block", "expected", "warning"),
    [
        ("NotRefined", [("S.own",)], "the subsystem is ignored"),
        ("Refined", [("S.Inner.f",), ("Source.f",)], "a component's own logic is ignored"),
        ("Both", [("S.Inner.f",), ("S.own",), ("Source.f",)], ""),
    ],
)
def test_the_block_type_decides_between_own_logic_and_subsystem(load, block, expected, warning):
    inner = component("Inner", inputs=["In"], events=["f"], outputs={"O-Out": "f OR O-In"})
    lines = [("In", "Inner.In"), ("Inner.Out", "Out")]
    outer = component(
        "S",
        inputs=["In"],
        events=["own"],
        outputs={"O-Out": "own"},
        parts=[inner],
        lines=lines,
        block=block,
    )
    source = component("Source", events=["f"], outputs={"O-Out": "f"})
    document = load(model([source, outer], {"H": (4, "O-S.Out")}, [("Source.Out", "S.In")]))
    assert cut_sets(document) == {"H": expected}
    notices = asilkit.analyse(document).warnings
    switched_off = [each.message for each in notices if each.code == "logic-switched-off"]
    assert "".join(switched_off).split(",")[0] == warning


def test_dangling_deviations_never_occur_and_are_reported_in_groups(load):
    ports = [f"In{index}" for index in range(40)]
    logic = "a OR b AND (" + " OR ".join(f"O-{port}" for port in ports) + ")"
    parts = [
        component("C", inputs=ports, events=["a", "b"], outputs={"O-Out": logic}),
        component("Mute"),
    ]
    document = load(model(parts, {"H": (4, "O-C.Out")}, [("Mute.Out", "C.In0")]))
    assert cut_sets(document) == {"H": [("C.a",)]}
    unconnected, undefined = warnings(document).splitlines()
    assert unconnected.endswith("and 34 more")
    assert undefined.endswith("no logic for it: O-Mute.Out")


def test_names_may_hold_blanks_hyphens_and_the_components_own_name(load):
    source = component(
        "Redundant Voter", outs=["Out-1"], events=["stuck-at 0"], outputs={"O-Out-1": "stuck-at 0"}
    )
    sink = component("Süd/Ost", inputs=["In"], outputs={"O-Out": "O-Süd/Ost.In"})
    document = load(
        model(
            [source, sink], {"H": (4, "O-Süd/Ost.Out")}, [("Redundant Voter.Out-1", "Süd/Ost.In")]
        )
    )
    assert cut_sets(document) == {"H": [("Redundant Voter.stuck-at 0",)]}


def test_without_hazards_the_system_outports_are_the_top_events(load):
    text = model([component("C", events=["a"], outputs={"O-Out": "a"})], {})
    document = load(
        text.replace(causes("a"), causes("a") + value("SystemOutport", "true")), asil="B"
    )
    assert asilkit.allocate(document).levels == {"C.a": asilkit.Asil.B}
    assert "system outports are the top events: O-C.Out" in warnings(document)


def test_a_failure_passes_from_hardware_in_another_perspective(load):
    exported = element(
        "ExportedPropagation", value("Name", "down"), value("FailureExpression", "crash")
    )
    ecu = component("Ecu", events=["crash"], failure_data=element("ExportedPropagations", exported))
    allocation = element("Allocations", value("Current", "Hardware::Ecu"))
    task = component(
        "Task", events=["bug"], outputs={"O-Out": "bug OR FromAllocation(down)"}, extra=allocation
    )
    hardware = element("Perspective", value("Name", "Hardware"), system([ecu], []))
    text = model([task], {"H": (4, "O-Default::Task.Out")}).replace(
        "</Perspectives>", hardware + "</Perspectives>"
    )
    assert cut_sets(load(text)) == {"H": [("Default.Task.bug",), ("Hardware.Ecu.crash",)]}


REPAIRABLE = 0.002 / 0.007 * (1 - math.exp(-7))
MISSED = 1 - math.exp(-0.2)


@pytest.mark.parametrize(
    ("data", "probability"),
    [
        (formula("Constant", FailureRate="2e-3", RepairRate=0), 1 - math.exp(-2)),
        (formula("Constant", FailureRate=1e-20), 1e-17),
        (formula("Constant", FailureRate=0.002, RepairRate=0.005), REPAIRABLE),
        (formula("MTTR", FailureRate=0.002, MTTR=200), REPAIRABLE),
        (formula("MTTF", MTTF=500, RepairRate=0.005), REPAIRABLE),
        (formula("MTTFMTTR", MTTF=500, MTTR=200), REPAIRABLE),
        (fixed(0.25), 0.25),
        (
            formula("Dormant", FailureRate=0.002, MTTR=10, T=100),
            (0.2 - MISSED + 0.02 * MISSED) / (0.2 + 0.02 * MISSED),
        ),
        (formula("Dormant", FailureRate=1e-15, MTTR=0, T=100), 5e-14),
    ],
)
def test_each_known_formula_gives_its_unavailability(load, data, probability):
    (hazard,) = asilkit.analyse(load(one_component("a", {"a": data}))).hazards
    assert hazard.probability == pytest.approx(probability, rel=1e-9, abs=0)


def test_a_components_risk_time_overrides_the_models(load):
    part = component(
        "C",
        events={"a": formula("Constant", FailureRate=0.01)},
        outputs={"O-Out": "a"},
        extra=value("RiskTime", 10),
    )
    (hazard,) = asilkit.analyse(load(model([part], {"H": (4, "O-C.Out")}))).hazards
    assert hazard.probability == pytest.approx(1 - math.exp(-0.1))


@pytest.mark.parametrize(
    ("other", "probability"), [(formula("Constant", FailureRate=0), None), (fixed(0.5), 0.5)]
)
def test_a_rate_of_zero_is_a_placeholder_only_if_there_is_no_other_data(load, other, probability):
    document = load(one_component("a OR b", {"a": formula("Constant", FailureRate=0), "b": other}))
    assert asilkit.analyse(document).hazards[0].probability == probability
    assert ("none was entered: C.a" in warnings(document)) == (probability is not None)


@pytest.mark.parametrize("kind", ["Binomial", "Poisson", "Variable"])
def test_another_formula_gives_a_warning_and_no_probability(load, kind):
    document = load(one_component("a", {"a": formula(kind, FailureRate=0.1, N=2)}))
    assert asilkit.analyse(document).hazards[0].probability is None
    assert f"<{kind}> has no known definition" in warnings(document)


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        (
            "<FailureData>",
            "<FailureData><DiagnosticCoverages><Coverage>0.9</Coverage></DiagnosticCoverages>",
            "<DiagnosticCoverages> in <FailureData>",
        ),
        (
            "<FailureData>",
            "<FailureData><ComponentFailureRate>1e-5</ComponentFailureRate>",
            "<ComponentFailureRate>",
        ),
        (
            "<FailureData>",
            "<FailureData><PotentialCCFs><PotentialCCF><Name>heat</Name></PotentialCCF></PotentialCCFs>",
            "never to occur: C.heat",
        ),
        (
            "<Perspective>",
            "<Perspective><CommonCauses><Cause/></CommonCauses>",
            "<CommonCauses> in <Perspective>",
        ),
        ("<Line>", "<Line><Default>AND</Default>", "<Default> 'AND'"),
        ("<Line>", "<Line><Type>Undirected</Type>", "<Type> 'Undirected'"),
        (
            ">C.Out</PortExpression>",
            ">C.Out AND C.Out</PortExpression>",
            "AND in a <PortExpression>",
        ),
    ],
)
def test_what_is_not_understood_is_named(load, old, new, named):
    part = component("C", inputs=["In"], events=["a"], outputs={"O-Out": "a"})
    assert named in warnings(
        load(model([part], {"H": (4, "O-C.Out")}, [("C.Out", "C.In")]).replace(old, new))
    )


def test_logic_goes_on_after_a_stray_element(load):
    text = one_component("a OR b", ["a", "b"]).replace("a OR b", "a<br/>OR b")
    assert cut_sets(load(text)) == {"H": [("C.a",), ("C.b",)]}


def test_an_output_deviation_at_an_input_port_gets_a_warning(load):
    part = component("C", inputs=["In"], events=["a"], outputs={"O-In": "a", "O-Out": "O-In"})
    document = load(model([part], {"H": (4, "O-C.Out")}))
    assert "at an input port is not part of what arrives there: O-In of C" in warnings(document)


@pytest.mark.parametrize(
    ("stray", "words"),
    [
        ("<Cause>b</Cause>", "text that stands directly in <Cause>"),
        (
            "<Cause><FailureLogic>a</FailureLogic> OR b</Cause>",
            "text that stands directly in <Cause>",
        ),
        ("<Cause/> OR b", "text that stands directly in <Causes>"),
        ('<Cause FailureLogic="b"/>', "the attribute 'FailureLogic' in <Cause>"),
        ('<Cause><FailureLogic of="b"/></Cause>', "the attribute 'of' in <FailureLogic>"),
    ],
)
def test_a_cause_outside_its_element_is_a_gap(load, stray, words):
    logic = causes("a AND b")
    text = one_component("a AND b", ["a", "b"]).replace(
        logic, logic.replace("</Causes>", f"{stray}</Causes>")
    )
    (notice,) = load(text).warnings
    assert (notice.code, words in notice.message) == ("element-ignored", True)


def test_a_host_outside_its_element_is_a_gap(load):
    def allocated(*hosts):
        guest = component(
            "C", events=["f"], outputs={"O-Out": "f"}, extra=element("Allocations", *hosts)
        )
        return load(model([guest, component("E1"), component("E2")], {"H": (4, "O-C.Out")}))

    assert not allocated(value("Current", "E1"), value("Current", "E2")).warnings
    (notice,) = allocated(value("Current", "E1"), "E2").warnings
    assert "text that stands directly in <Allocations>" in notice.message


@pytest.mark.parametrize(
    ("backwards", "expected"),
    [
        (("V.Second", "A.Out"), [("S.A.f",)]),
        (("Out", "A.Out"), [("S.A.f",)]),
        (("V.Second", "In"), [("S.A.f", "S.B.f"), ("S.A.f", "Source.f")]),
    ],
)
def test_a_line_with_swapped_ends_is_turned_round(load, tmp_path, backwards, expected):
    channels = [
        component(name, events=["f"], outputs={"O-Out": "f"}) for name in ("A", "B", "Source")
    ]
    voter = component("V", inputs=["First", "Second"], outputs={"O-Out": "O-First AND O-Second"})
    lines = [("A.Out", "V.First"), ("B.Out", "V.Second"), ("V.Out", "Out"), backwards]
    outer = component("S", inputs=["In"], parts=[*channels[:2], voter], lines=lines)
    document = load(model([outer, channels[2]], {"H": (4, "O-S.Out")}, [("Source.Out", "S.In")]))
    assert cut_sets(document) == {"H": expected}
    assert "link-turned" in [each.code for each in asilkit.analyse(document).notices]
    for to in ("xmi", "yaml", "hiphops", "eaxml", "papyrus", "open-psa"):
        converted = asilkit.load(asilkit.save(document, tmp_path / to, to=to).path)
        assert cut_sets(converted) == {"H": expected}, to
