import difflib
import re

import pytest
from lxml import etree

import asilkit
from benchmarks.generator import vehicle
from tests.support import hiphops
from tests.support.open_psa import event, events, formula, gate, model, scram
from tests.support.random_models import RandomModel

BY_HAND = """<?xml version="1.0" encoding="ISO-8859-1"?>
<!-- Prüfstand -->
<opsa-mef name='Rig'>
\t<label>A rig</label>
\t<define-fault-tree name="T">
\t\t<define-gate name="Top">
\t\t\t<or><basic-event name="a"/><gate name="Both"/></or>
\t\t</define-gate>
\t\t<define-gate name="Both">
\t\t\t<and><event name="b"/><event name="undefined"/></and>
\t\t</define-gate>
\t\t<define-basic-event name="a">
\t\t\t<label>First</label>
\t\t\t<float value="0.1"/> <!-- measured -->
\t\t</define-basic-event>
\t\t<define-basic-event name="b">
\t\t\t<attributes>
\t\t\t\t<attribute name="owner" value="Jörg"/>
\t\t\t</attributes>
\t\t</define-basic-event>
\t</define-fault-tree>
</opsa-mef>
""".replace("\n", "\r\n").encode("latin-1")
LEVELS = {"a": "D", "b": "B", "undefined": "B"}


def exported(document, tmp_path):
    return asilkit.save(document, tmp_path / "exported.xml", to="open-psa").path


def stored(*paths):
    document = asilkit.load(*paths)
    modes = document.model.system.implementations[0].failure_modes
    return {mode.name: str(mode.asil) for mode in modes}


def figures(document):
    return {
        hazard.name: (
            hazard.asil,
            set(map(frozenset, hazard.cut_sets())),
            pytest.approx(hazard.probability, rel=1e-12, abs=0),
        )
        for hazard in asilkit.analyse(document).hazards
    }


def assert_scram_agrees(document, tmp_path):
    theirs = scram(exported(document, tmp_path))
    hazards = asilkit.analyse(document).hazards
    assert theirs.keys() == {hazard.name for hazard in hazards}
    for hazard in hazards:
        assert theirs[hazard.name][0] == hazard.cut_sets_by_order
        assert theirs[hazard.name][1] == pytest.approx(hazard.probability, rel=1e-5, abs=0)


def every_feature():
    rates = {
        "a": hiphops.formula("Constant", FailureRate=1e-4),
        "b": hiphops.formula("Constant", FailureRate=1e-3, RepairRate=0.1),
        "c": hiphops.formula("Dormant", FailureRate=1e-4, MTTR=8, T=700),
        "d": hiphops.fixed(0.2),
    }
    own_time = hiphops.value("RiskTime", 20)
    parts = [
        hiphops.component("X", events=rates, outputs={"O-Out": "ATLEAST(3, a, a, b, c, d)"}),
        hiphops.component(
            "Y", events=rates, outputs={"O-Out": "a XOR b XOR (c AND NOT d)"}, extra=own_time
        ),
    ]
    hazards = {
        "Vote": (3, "O-X.Out"),
        "Odd": (None, "O-Y.Out"),
        "Same": (1, "O-X.Out"),
        "Alone": (2, "X.a"),
        "Never": (1, "FALSE"),
    }
    return hiphops.model(parts, hazards)


def odd_names():
    names = [
        "a b",
        "a-b",
        "a.b",
        "a_b",
        "Ölstand",
        "Olstand",
        "车轮",
        "电机",
        "1/2",
        'x<"&',
        "H",
        "Gate",
    ]
    logic = " OR ".join('"{}"'.format(name.replace('"', '""')) for name in names)
    part = hiphops.component(
        "C", events=dict.fromkeys(names, hiphops.fixed(0.1)), outputs={"O-Out": logic}
    )
    return hiphops.model(
        [part], {"C.a b": (4, "O-C.Out"), "C-a-b": (2, "O-C.Out"), "no brake": (1, "O-C.Out")}
    )


def test_scram_finds_the_same_cut_sets_in_the_brake_system(example, tmp_path):
    document = asilkit.load(example("brake-system"))
    asilkit.allocate(document)
    assert_scram_agrees(document, tmp_path)


@pytest.mark.parametrize(
    "text", [every_feature, lambda: vehicle(120, seed=3)], ids=["features", "generated"]
)
def test_scram_finds_the_same_cut_sets_and_probabilities(load, tmp_path, text):
    assert_scram_agrees(load(text()), tmp_path)


def test_scram_accepts_any_name_and_a_write_back(cli, load, write, tmp_path):
    assert [counts for counts, _ in scram(exported(load(odd_names()), tmp_path)).values()] == [
        {1: 12}
    ] * 3
    tree = write(model(gate("Top", formula("and", "a", "b")), events("a")), "tree.xml")
    data = write(f"<opsa-mef><model-data>{events('b')}</model-data></opsa-mef>", "data.xml")
    assert cli("allocate", tree, data, "--asil", "D", "--write").code == 0
    assert scram(tree, data) == {"Top": ({2: 1}, 0.01)}


def test_what_is_written_is_valid_against_the_schema(cli, load, write, tmp_path, samples):
    schema = etree.RelaxNG(file=str(samples / "open-psa/input.rng"))
    for text in (every_feature(), odd_names(), vehicle(30)):
        document = load(text, asil="B")
        asilkit.allocate(document)
        schema.assertValid(etree.parse(exported(document, tmp_path)))
    path = write(BY_HAND)
    assert cli("allocate", path, "--asil", "D", "--write").code == 0
    schema.assertValid(etree.parse(path))


@pytest.mark.parametrize(
    "text",
    [
        every_feature(),
        odd_names(),
        *(RandomModel.draw(seed, negation=seed % 2).text() for seed in range(12)),
    ],
    ids=lambda _: "",
)
def test_names_levels_cut_sets_and_probabilities_survive_a_round_trip(load, tmp_path, text):
    document = load(text)
    copy = asilkit.load(exported(document, tmp_path))
    assert figures(copy) == figures(document)
    assert not copy.warnings


@pytest.mark.parametrize("per", ["failure-mode", "component"])
def test_an_exported_allocation_passes_the_check(cli, example, tmp_path, per):
    target = tmp_path / "trees.xml"
    found = cli(
        "allocate",
        example("brake-system"),
        "--per",
        per,
        "-o",
        target,
        "--to",
        "open-psa",
        "--json",
    )
    assert stored(target) == found.json["allocation"]
    assert cli("check", target).code == 0


def test_write_back_only_adds_lines_and_a_second_changes_nothing(cli, write):
    path = write(BY_HAND)
    assert cli("allocate", path, "--asil", "D", "--cost", "experimental-1", "--write").code == 0
    written = path.read_bytes()
    lines = difflib.SequenceMatcher(None, BY_HAND.splitlines(True), written.splitlines(True))
    assert {kind for kind, *_ in lines.get_opcodes()} == {"equal", "insert"}
    assert stored(path) == LEVELS
    assert cli("allocate", path, "--write").code == 0
    assert path.read_bytes() == written


def test_the_record_the_origins_and_the_default_level_are_read_back(cli, write):
    cli("allocate", path := write(BY_HAND), "--asil", "D", "--cost", "logarithmic", "--write")
    read = asilkit.load(path).model
    record = read.asil_allocation
    assert (record.solver, record.proven_optimal, record.cost, record.cost_table) == (
        "exact",
        True,
        10_000 + 2 * 100,
        "logarithmic",
    )
    assert {mode.asil_origin for mode in read.system.implementations[0].failure_modes} == {
        asilkit.Asil.D
    }
    assert cli("check", path).code == 0
    assert "default level" not in cli("check", path, "--asil", "D").err


def test_a_later_default_level_replaces_the_stored_one(cli, write):
    cli("allocate", path := write(BY_HAND), "--asil", "A", "--write")
    assert cli("check", path, "--asil", "D").code == 1
    cli("allocate", path, "--asil", "D", "--write")
    assert stored(path) == LEVELS
    assert asilkit.load(path).model.hazards[0].asil is asilkit.Asil.D
    assert path.read_bytes().count(b'name="asil"') == 2  # The undefined event's is the model's.


def test_a_lowered_level_fails_the_check(cli, write):
    cli("allocate", path := write(BY_HAND), "--asil", "D", "--write")
    path.write_bytes(
        path.read_bytes().replace(b'name="asil" value="D"', b'name="asil" value="C(D)"')
    )
    (violation,) = cli("check", path, "--json").json["violations"]
    assert (violation["cut_set"], violation["achieved"]) == (["a"], "C")


def test_a_required_level_is_kept_and_obeyed(cli, write):
    text = model(
        gate("Top", formula("and", "a", "b"), asil="B"), event("a", required_asil="c"), event("b")
    )
    cli("allocate", path := write(text), "--write")
    assert stored(path) == {"a": "C", "b": "QM"}
    assert asilkit.load(path).model.system.implementations[0].failure_modes[0].required_asil == 3


def test_the_additions_for_several_files_all_go_into_the_first(cli, write):
    data = write(
        model(
            gate("Other", formula("or", "c")), events("ac"), event("b", asil="A", asil_origin="A")
        ),
        "data.xml",
    )
    tree = write(model(gate("Top", formula("and", "a", "b"))), "tree.xml")
    before = data.read_bytes()
    assert cli("allocate", tree, data, "--asil", "D", "--write").code == 0
    assert data.read_bytes() == before
    assert stored(tree, data) == {"a": "B", "b": "B", "c": "D"}
    assert cli("check", tree, data).code == 0
    assert (
        "still needs data.xml"
        in cli("convert", tree, data, "-o", tree.with_name("o.xml"), "--to", "open-psa").err
    )


def test_write_back_keeps_a_namespace_prefix(cli, write):
    prefixed = re.sub(rb"<(/?)(?=[a-z])", rb"<\1m:", BY_HAND).replace(
        b"name='Rig'", b"xmlns:m='urn:mef'"
    )
    cli("allocate", path := write(prefixed), "--asil", "D", "--write")
    assert stored(path) == LEVELS
    assert all(element.prefix == "m" for element in etree.parse(path).iter(etree.Element))


def test_scram_reads_the_example_as_asilkit_does(example):
    path = example("cooling-pumps")
    (hazard,) = asilkit.analyse(asilkit.load(path)).hazards
    probability = pytest.approx(hazard.probability, rel=1e-5, abs=0)
    assert scram(path) == {hazard.name: (hazard.cut_sets_by_order, probability)}


def test_chosen_versions_reach_a_new_file_and_never_replace_the_engineers(cli, example, write):
    before = (path := example("cooling-pumps")).read_bytes()
    rows = "".join(f"CoolingPumps,{each},0.9,1,MainPump\n" for each in "abc")
    table = write(f"module,version,reliability,cost,failure_mode\n{rows}", "t.csv")
    choose = ("select", path, table, "--min-reliability", 0.95)
    assert (cli(*choose, "--write").code, path.read_bytes()) == (2, before)
    assert cli(*choose, "-o", path.with_stem("new"), "--to", "open-psa").code == 0
    (hazard,) = asilkit.analyse(asilkit.load(path.with_stem("new"))).hazards
    assert ("SparePump", "a.MainPump", "b.MainPump") in hazard.cut_sets()
