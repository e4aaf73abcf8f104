import itertools
import zipfile

import pytest

import asilkit
from asilkit import Asil
from asilkit.metamodel.instances import Architecture
from tests.support import east_adl, hiphops
from tests.support.east_adl import cut_sets, failure_modes, levels, sets, warned
from tests.support.random_models import RandomModel

SUFFIXES = [".xmi", ".eaxml", ".uml", ".xml"]
FORMATS = dict(zip(SUFFIXES, ["xmi", "eaxml", "papyrus", "hiphops"], strict=True))


@pytest.fixture
def through(tmp_path):
    """Convert a document to each format in turn, reading it back each time."""
    numbers = itertools.count()

    def convert(document, *suffixes):
        for suffix in suffixes:
            path = tmp_path / f"converted{next(numbers)}{suffix}"
            document = asilkit.load(asilkit.save(document, path, to=FORMATS[suffix]).path)
        return document

    return convert


@pytest.mark.parametrize("suffixes", list(itertools.permutations(SUFFIXES, 2)), ids="".join)
def test_every_direction_keeps_cut_sets_levels_rates_and_hardware(example, through, suffixes):
    def facts(document):
        architecture = Architecture(document.model)
        return (
            cut_sets(document),
            [(each.name, each.asil) for each in document.model.hazards],
            {
                name: mode.unavailability.failure_rate
                for name, mode in architecture.failure_modes.items()
            },
            {
                name: [host.name for host in each.hosts()]
                for name, each in architecture.root.children.items()
            },
        )

    source = ".uml" if suffixes[0] == ".eaxml" else ".eaxml"
    document = asilkit.load(example("steering-column-lock", f"steering-column-lock{source}"))
    assert facts(through(document, *suffixes)) == facts(document)


@pytest.mark.parametrize("seed", range(12))
def test_random_models_keep_the_cut_sets_that_brute_force_finds(load, through, seed):
    model = RandomModel.draw(seed, negation=seed % 3 == 0, most_events=6)
    document = load(model.text())
    for suffix in (".eaxml", ".uml", ".xml", ".uml")[seed % 2 :]:
        document = through(document, suffix)
        assert cut_sets(document) == {name: model.cut_sets(name) for name in model.hazards}


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_odd_names_survive_and_never_merge(load, through, suffix):
    """Case 13."""
    names = [
        "a b",
        "a_b",
        "a.b",
        "a/b",
        "Bremse ü",
        "Bremse u",
        "制动",
        "转向",
        "AND",
        "O-Out",
        'x"; y=1',
        "n" * 200,
    ]

    def quoted(name):
        return '"' + name.replace('"', '""') + '"'

    logic = " OR ".join(map(quoted, names))
    parts = [hiphops.component(each, events=names, outputs={'"O"-Out': logic}) for each in names]
    hazards = {each: (2, f"O-{quoted(each)}.Out") for each in names}
    document = through(load(hiphops.model(parts, hazards)), ".xmi")
    expected = {part: {frozenset([f"{part}.{each}"]) for each in names} for part in names}
    assert cut_sets(through(document, suffix)) == expected


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_own_logic_beside_a_subsystem_two_way_ports_and_deep_operands_convert(
    load, through, suffix
):
    leaf = hiphops.component(
        "Leaf", both=["Bus"], outs=[], events=["f", "g"], outputs={"O-Bus": "f AND O-Bus"}
    )
    box = hiphops.component(
        "Box",
        inputs=["In"],
        outputs={"O-Out": "V-In"},
        parts=[leaf],
        lines=[("In", "Leaf.Bus"), ("Leaf.Bus", "Out")],
    )
    source = hiphops.component("S", events=["o", "v"], outputs={"O-Out": "o", "V-Out": "v"})
    hazards = {
        "Out": (4, "O-Box.Out"),
        "Deep": (None, "Box.Leaf.g AND O-Box.Leaf.Bus"),
        "Input": (1, "V-Box.In"),
    }
    document = through(
        load(hiphops.model([box, source], hazards, [("S.Out", "Box.In")])), ".xmi", suffix
    )
    assert cut_sets(document) == {
        "Out": sets("S.v", "S.o Box.Leaf.f"),
        "Deep": sets("S.o Box.Leaf.f Box.Leaf.g"),
        "Input": sets("S.v"),
    }
    assert {each.name: each.asil for each in document.model.hazards} == {
        "Out": Asil.D,
        "Deep": None,
        "Input": Asil.A,
    }


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_ready_made_trees_convert(example, load, through, suffix, tmp_path):
    results = asilkit.save(
        asilkit.load(example("five-failure-modes")), tmp_path / "results.xml"
    ).path
    assert cut_sets(through(asilkit.load(results), suffix)) == {
        "H1": sets("C1.F1", "C2.F2 C3.F3 C4.F4"),
        "H2": sets("C3.F3 C4.F4 C5.F5"),
    }
    events = "".join(f'<basic-event name="{each}"/>' for each in "abc")
    tree = f"""<opsa-mef><define-fault-tree name="T">
        <define-gate name="top"><or><gate name="vote"/><basic-event name="d"/></or></define-gate>
        <define-gate name="vote"><atleast min="2">{events}</atleast></define-gate>
        {"".join(f'<define-basic-event name="{each}"/>' for each in "abcd")}
        </define-fault-tree></opsa-mef>"""
    assert cut_sets(through(load(tree), suffix)) == {"top": sets("a b", "a c", "b c", "d")}


@pytest.mark.parametrize("suffix", [".eaxml", ".uml"])
def test_an_allocation_and_lowest_levels_are_converted_too(load, through, suffix):
    floor = east_adl.Constraint("Floor", "Top|left|stuck", "ASIL_C")
    document = load(east_adl.text("eaxml", [*east_adl.two_channels(), floor]))
    expected = asilkit.allocate(document).levels
    converted = through(document, ".xmi", suffix)
    assert levels(converted) == expected
    assert [each.required_asil for each in failure_modes(converted).values()] == [
        Asil.C,
        None,
        None,
    ]
    assert asilkit.check(converted).ok


def test_what_a_format_cannot_hold_is_said(load, example, tmp_path):
    document = load(hiphops.one_component("a XOR b", {"a": hiphops.fixed(0.1), "b": "<None/>"}))
    output = asilkit.save(document, tmp_path / "out.eaxml")
    assert warned(output, "failure data of the kind 'fixed probability': C.a")
    assert warned(output, "no place for the mission time")
    assert warned(output, "only asilkit reads")
    document = asilkit.load(example("steering-column-lock", "steering-column-lock.uml"))
    asilkit.allocate(document)
    output = asilkit.save(document, tmp_path / "out.hipx")
    assert warned(output, "no place for allocated ASILs")
    assert warned(output, "no place for safety goals: NoLockingWhileDriving")
    assert warned(output, "2 hazards, 2 requirements")


def test_the_command_takes_xml_for_a_model_and_zips_a_hipx(example, cli, tmp_path):
    source = example("five-failure-modes")
    assert cli("convert", source, "-o", tmp_path / "a.hipx", "--json").json["to"] == "hiphops"
    assert zipfile.ZipFile(tmp_path / "a.hipx").read("a.xml") == source.read_bytes()
    for name, expected in (("b.xml", source), ("b.hipx", tmp_path / "a.hipx")):
        assert cli("convert", tmp_path / "a.hipx", "-o", tmp_path / name).code == 0
        assert (tmp_path / name).read_bytes() == expected.read_bytes()
    assert cli("convert", source, "-o", tmp_path / "c.txt").code == 2
    assert cli("convert", source, "-o", tmp_path / "c.txt", "--to", "papyrus").code == 0
    assert asilkit.load(tmp_path / "c.txt").format == "papyrus"


@pytest.mark.parametrize("suffix", [".eaxml", ".uml"])
def test_a_models_own_format_gives_the_same_bytes_whatever_has_saved_it(example, cli, suffix):
    path = example("steering-column-lock", f"steering-column-lock{suffix}")
    cli("allocate", path, "--write")
    path.write_bytes(path.read_bytes().replace(b'">', b'" >'))
    assert cli("convert", path, "-o", path.with_stem("copy")).code == 0
    assert path.with_stem("copy").read_bytes() == path.read_bytes()


@pytest.mark.parametrize(
    "suffixes", [(".eaxml",), (".uml",), (".uml", ".eaxml", ".xml")], ids="".join
)
def test_the_real_brake_system_keeps_its_cut_sets_and_its_cost(
    real_brake_system, through, suffixes
):
    document = asilkit.load(real_brake_system)
    converted = through(document, *suffixes)
    allocation = asilkit.allocate(converted)
    assert sum(each.cut_set_count for each in allocation.analysis.hazards) == 11_573
    assert allocation.cost == 830
    assert cut_sets(converted) == cut_sets(document)


@pytest.mark.parametrize("suffix", [".eaxml", ".uml", ".xmi", ".yaml"])
@pytest.mark.parametrize("has_type", [True, False])
def test_the_rule_on_copies_acts_or_warns_as_before_a_conversion(write, suffix, has_type):
    config = write('allocation.same-design-by = ["same-type"]', "asilkit.toml")
    sensor = {"failure-modes": {"Dead": None}, "outputs": {"Omission-out": "Dead"}}
    model = {
        "hazards": {"H": {"asil": "D", "cause": "Omission-a.out AND Omission-b.out"}},
        "types": {"Sensor": sensor} if has_type else {},
        "components": dict.fromkeys("ab", {"type": "Sensor"} if has_type else sensor),
    }
    path = asilkit.save(asilkit.from_dict(model), config.with_suffix(suffix)).path
    allocation = asilkit.allocate(asilkit.load(path))
    is_warned = "rule-without-types" in [each.code for each in allocation.warnings]
    assert (allocation.cost, is_warned) == ((100, False) if has_type else (40, True))
