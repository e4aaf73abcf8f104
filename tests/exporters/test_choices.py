"""Chosen versions and implementations, written into each format and read again."""

import zipfile

import pytest

import asilkit
from asilkit import Asil, InputError
from asilkit.metamodel.instances import Architecture
from tests.support import east_adl, hiphops

ROWS = "module,version,reliability,cost,error\n{0},a,0.9,1,0.01\n{0},b=é,0.999999999999,2.5,0.1\n{0},c,0.9,1e-7,0.2\n"
TIES = "[[selection.rule]]\nusing = '{0}.b=é'\nrequires = '{0}.a'\n[[selection.rule]]\nusing = '{0}.a'\nrequires = '{0}.c'\n"


def state(path):
    document = asilkit.load(path)
    analysis = asilkit.analyse(document)
    choices = {
        module.name: [
            (each.name, each.cost, each.reliability, each.failure_probability)
            for each in module.choice.versions
        ]
        for module in document.model.modules
    }
    levels = {
        name: (mode.asil, mode.asil_origin)
        for name, mode in analysis.architecture.failure_modes.items()
    }
    return choices, [sorted(hazard.cut_sets()) for hazard in analysis.hazards], levels


@pytest.fixture
def voted(cli, example, tmp_path_factory):
    """The example with its three versions chosen, as a file in a folder of its own."""

    def write_as(name, *options):
        path = tmp_path_factory.mktemp("alone") / name
        outcome = cli(
            "select", example("voted-controller"), "--min-reliability", 0.9999, "-o", path, *options
        )
        assert outcome.code == 0, outcome.err
        return path, outcome.err

    return write_as


@pytest.mark.parametrize("name", ["m.xmi", "m.eaxml", "m.uml", "m.xml", "m.hipx", "m.yaml"])
def test_the_versions_are_decomposed_and_checked_in_each_format(cli, voted, name):
    path, warnings = voted(name)
    assert ("has no place for modules" in warnings) == (path.suffix in (".xml", ".hipx"))
    assert cli("allocate", path, "--write").code == cli("check", path).code == 0
    _, (cut_sets,), levels = state(path)
    versions = [f"Controller.{each}.Bug" for each in ("ada", "c", "rust")]
    assert [each for each in cut_sets if set(each) < set(versions)] == [
        (versions[0], versions[1]),
        (versions[0], versions[2]),
        (versions[1], versions[2]),
    ]
    assert [levels[each] for each in versions] == [(Asil.B, Asil.D)] * 3


@pytest.mark.parametrize("name", ["m.eaxml", "m.uml"])
@pytest.mark.parametrize(
    "scheme", ["n-version", "recovery-block", "consensus-recovery-block", "dual", "modified-dual"]
)
def test_a_choice_keeps_every_figure_through_east_adl(write, tmp_path_factory, name, scheme):
    write(
        f"[selection]\nscheme = '{scheme}'\nvoting = 'half'\nfalse-rejection = 1e-9\ncriterion = 0.7",
        "asilkit.toml",
    )
    model = write(hiphops.one_component("Bug", {"Bug": hiphops.fixed(0.5)}))
    document = asilkit.load(model, write(ROWS.format("C"), "t.csv"))
    asilkit.select(document, design=len(asilkit.select(document).front))
    asilkit.allocate(document)
    folder = tmp_path_factory.mktemp("alone")
    paths = [asilkit.save(document, folder / each).path for each in ("m.xmi", name)]
    assert state(paths[0]) == state(paths[1])
    first, second = (asilkit.analyse(asilkit.load(path)).hazards[0].probability for path in paths)
    assert first == second > 0


@pytest.mark.parametrize("dialect", east_adl.DIALECTS)
def test_versions_and_levels_share_a_file_and_rewriting_one_keeps_the_other(cli, write, dialect):
    original = east_adl.text(dialect, east_adl.two_channels())
    path = write(original, f"model{east_adl.suffix(dialect)}")
    name = next(iter(Architecture(asilkit.load(path).model).failure_modes))
    component = name.rpartition(".")[0]
    table = write(ROWS.format(component), "t.csv")
    choose = (
        "select",
        path,
        table,
        "--min-reliability",
        0.95,
        "--write",
        "--config",
        write(TIES.format(component), "rules.toml"),
    )

    assert cli("allocate", path, "--write").code == 0
    others = {each: level for each, level in state(path)[2].items() if each != name}
    assert cli(*choose).code == cli("check", path).code == 0
    choices, cut_sets, levels = state(path)
    assert [each[:3] for each in choices[component]] == [
        ("a", 1, 0.9),
        ("b=é", 2.5, 0.999999999999),
        ("c", 1e-7, 0.9),
    ]
    assert sorted(map(len, cut_sets[0])) == [1, 3, 3, 3]
    assert others.items() < levels.items()

    assert cli("allocate", path, "--write").code == cli("check", path).code == 0
    assert state(path)[:2] == (choices, cut_sets)
    written = path.read_bytes()
    assert cli(*choose).code == cli("allocate", path, "--write").code == 0
    assert path.read_bytes() == written
    assert "holds only the versions that were chosen" in cli("select", path).err


@pytest.mark.parametrize("name", ["m.eaxml", "m.uml"])
def test_a_table_alone_can_be_written_with_its_tests(cli, example, tmp_path_factory, name):
    path = tmp_path_factory.mktemp("alone") / name
    chosen = cli("select", example("build-or-buy", "build-or-buy.csv"), "-o", path, "--json").json[
        "chosen"
    ]
    choices = {module.name: module.choice for module in asilkit.load(path).model.modules}
    assert {name: [each.name for each in own.versions] for name, own in choices.items()} == chosen[
        "versions"
    ]
    assert sum(each.cost for each in choices.values()) == chosen["cost"]
    assert choices["planner"].versions[-1].tests == chosen["tests"]["planner"]["lattice-own"]


def test_a_value_that_was_edited_in_the_tool_decides(voted):
    path, _ = voted("m.eaxml")
    path.write_bytes(path.read_bytes().replace(b"<VALUE>0.998<", b"<VALUE>0.5<"))
    assert state(path)[0]["Controller"][1] == ("c", 25, 0.5, 0.5)


@pytest.mark.parametrize(
    ("old", "new", "error"),
    [
        (b'"figure": "cost"', b"cost", "has been rewritten"),
        (
            b'"figure": "scheme", "module": "C',
            b'"figure": "scheme", "module": "X',
            "has been rewritten",
        ),
        (b"<VALUE>0.998<", b"<VALUE>1.5<", "between 0 and 1"),
        (b"<VALUE>n-version<", b"<VALUE>dual<", "is no dual pair"),
    ],
)
def test_a_damaged_record_is_an_error_and_never_a_smaller_tree(voted, old, new, error):
    path, _ = voted("m.eaxml")
    assert old in path.read_bytes()
    path.write_bytes(path.read_bytes().replace(old, new))
    with pytest.raises(InputError, match=error):
        asilkit.load(path)


def test_versions_are_not_written_into_a_hiphops_model_in_place(cli, example):
    before = (path := example("voted-controller")).read_bytes()
    outcome = cli("select", path, "--write")
    assert (outcome.code, path.read_bytes()) == (2, before)
    assert "cannot take these changes in place: chosen versions" in outcome.err


def current(path):
    instances = Architecture(asilkit.load(path).model).instances.values()
    return {
        each.name: each.implementation.name
        for each in instances
        if len(each.component.implementations) > 1
    }


@pytest.mark.parametrize("name", ["m.xml", "m.hipx"])
def test_chosen_implementations_become_current_and_nothing_else_changes(
    cli, example, tmp_path, name
):
    text = (
        example("second-channel").read_text().replace("<Name>Brushed", "<!-- café --><Name>Brushed")
    )
    original = text.replace("UTF-8", "iso-8859-1").replace("\n", "\r\n").encode("latin-1")
    path = tmp_path / name
    if name.endswith(".hipx"):
        with zipfile.ZipFile(path, "w") as archive:
            archive.writestr("m.xml", original)
    else:
        path.write_bytes(original)

    def content():
        return (
            zipfile.Path(path, "m.xml").read_bytes()
            if name.endswith(".hipx")
            else path.read_bytes()
        )

    assert cli("select", path, "--design", 5, "--write").code == 0
    assert current(path) == {"Sensor": "Sealed", "Controller": "DualChannel", "Motor": "Brushless"}
    assert sorted(content().split()) == sorted(original.split())
    assert cli("select", path, "--design", 1, "--write").code == 0
    assert content() == original


def test_a_choice_within_a_chosen_alternative_moves_with_it(cli, write):
    def with_options(name, *options):
        first, second = (
            hiphops.value("Name", each) + body for each, body in zip("12", options, strict=True)
        )
        alternatives = hiphops.element("Alternatives", hiphops.element("Alternative", second))
        return hiphops.component(name, extra=hiphops.value("IncludeInOptimisation", True)).replace(
            hiphops.element("Current", hiphops.implementation()),
            alternatives + hiphops.element("Current", first),
        )

    def failing(probability):
        return hiphops.implementation(
            events={"F": hiphops.fixed(probability)}, outputs={"Omission-Out": "F"}
        )

    inner = with_options("Inner", failing(0.2), failing(0.1))
    outer = with_options(
        "C", failing(0.3), hiphops.implementation(parts=[inner], lines=[("Inner.Out", "Out")])
    )
    path = write(hiphops.model([outer], {"H": (4, "Omission-C.Out")}))
    assert cli("select", path, "--write").code == 0
    assert current(path) == {"C": "2", "C.Inner": "2"}


def test_a_chosen_implementation_is_the_current_one_in_xmi(cli, example, tmp_path):
    path = tmp_path / "m.xmi"
    cli("convert", example("second-channel"), "-o", path)
    assert cli("select", path, "--design", 5, "--write").code == 0
    assert current(path) == {"Sensor": "Sealed", "Controller": "DualChannel", "Motor": "Brushless"}
