"""Any model's cut sets as a list: all of them, with no condition as a partner, or nothing."""

import pytest

import asilkit
from asilkit import Asil, OutputError
from asilkit.exporters.cut_set_list import rows, sets
from asilkit.metamodel.expressions import Event, all_of
from asilkit.metamodel.safety import FailureMode
from tests.support.hiphops import one_component
from tests.support.random_models import RandomModel

FORMATS = {"csv": "cut-sets", "tsv": "cut-sets", "xlsx": "cut-sets", "seq": "cecilia"}
PAIRS = one_component("(a OR b) AND (c OR d) OR e", list("abcde"))


def read_back(document, folder, extension, **options):
    (folder := folder / extension).mkdir()
    output = asilkit.save(document, folder / f"list.{extension}", to=FORMATS[extension])
    return asilkit.load(output.path, **options)


@pytest.mark.parametrize("seed", range(20))
def test_a_list_has_the_cut_sets_that_brute_force_finds(load, tmp_path, seed):
    model = RandomModel.draw(seed, negation=seed % 3 == 0)
    document = load(model.text())
    for extension in FORMATS:
        hazards = asilkit.analyse(read_back(document, tmp_path, extension)).hazards
        assert {
            each.name: (each.asil, set(map(frozenset, each.cut_sets()))) for each in hazards
        } == {
            name: (None if extension == "seq" else level, model.cut_sets(name))
            for name, (level, _) in model.hazards.items()
        }


@pytest.mark.parametrize("extension", FORMATS)
def test_no_name_is_read_back_as_something_else(load, tmp_path, extension):
    names = ["a, b", "x AND y", "=1+1", "12", "TRUE", "none", "it's", 'say "ah"', "(z)", "~w"]
    names += ["NOT on", "Total", "two  blanks", "#REF!", "Ω;*", "-", "cut set"]
    document = load(one_component("a", ["a"]))
    document.model.system.implementations[0].failure_modes = [FailureMode(name=n) for n in names]
    (hazard,) = document.model.hazards
    hazard.name, hazard.logic = "=H, 'one'", all_of(map(Event, names))
    again = read_back(document, tmp_path, extension, asil="D")
    (found,) = (allocation := asilkit.allocate(again)).analysis.hazards
    assert (found.name, found.cut_sets()) == (hazard.name, [tuple(sorted(names))])
    asilkit.save(again)
    assert asilkit.check(asilkit.load(again.sources[0].path, asil="D")).levels == allocation.levels


@pytest.mark.parametrize("extension", FORMATS)
def test_a_condition_never_becomes_a_partner(load, tmp_path, extension):
    document = load(one_component("Fault AND Rain", ["Fault", "Rain"]), "conditions = ['C.Rain']")
    allocation = asilkit.allocate(read_back(document, tmp_path, extension, asil="D"))
    assert allocation.levels == {"C.Fault": Asil.D}


def test_joined_cecilia_files_leave_out_what_the_settings_mark_as_conditions(cli, write):
    write("conditions = ['Rain']", "asilkit.toml")
    lists = [
        write(f"products(MCS('{each}')) =\n{{'a', 'Rain'}}\nend", f"{each}.seq") for each in "GH"
    ]
    cli("convert", *lists, "-o", both := lists[0].with_stem("both"))
    assert both.read_text().count("{'a'}") == 2


@pytest.mark.parametrize("extension", ["tsv", "seq"])
def test_members_of_a_common_cause_group_never_become_partners(cli, write, tmp_path, extension):
    group = "[[common-cause]]\nname = 'G'\nmembers = ['a', 'b']\nfactors = [0.1]"
    write(f"cut-sets.complete = true\n{group}", "asilkit.toml")
    path = write("hazard,asil,cut set\nH,D,a * b", "list.csv")
    notices = cli("allocate", path, "--write", "--json").json["notices"]
    assert [each["code"] for each in notices] == ["below-dependent-group"]
    again = read_back(asilkit.load(path), tmp_path, extension, asil="D")
    assert asilkit.allocate(again).levels == {"a": Asil.D, "b": Asil.D}


def test_conditions_have_a_column_of_their_own(load, tmp_path):
    text = one_component("Fault AND Rain OR Ice", ["Fault", "Rain", "Ice"])
    again = read_back(load(text, "conditions = ['C.Rain', 'C.Ice']"), tmp_path, "csv")
    assert again.sources[0].text.splitlines() == [
        "hazard,asil,cut set,conditions",
        "H,D,TRUE,C.Ice",
        "H,D,C.Fault,C.Rain",
    ]
    assert [each.code for each in asilkit.analyse(again).blocking] == ["hazard-without-failure"]


@pytest.mark.parametrize("extension", FORMATS)
def test_a_list_is_never_cut_short(cli, write, monkeypatch, extension):
    model = write(PAIRS)
    arguments = [
        model,
        "-o",
        path := model.with_name(f"list.{extension}"),
        "--to",
        FORMATS[extension],
    ]
    assert "not all cut sets are known for: H" in cli("allocate", *arguments, "--max-order", 1).err
    monkeypatch.setattr(sets, "MOST_SETS", 4)
    outcome = cli("convert", *arguments)
    assert (outcome.code, "has 5 cut sets" in outcome.err, path.exists()) == (2, True, False)


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_no_table_is_written_that_is_too_large_to_read(load, tmp_path, monkeypatch, extension):
    monkeypatch.setattr(rows, "MOST_TABLE_BYTES", 50)
    with pytest.raises(OutputError, match="more than the limit"):
        read_back(load(PAIRS), tmp_path, extension)


@pytest.mark.parametrize(("name", "extension"), [("a\tb", "csv"), ("/a", "seq")])
def test_a_name_that_could_not_be_read_again_is_refused(load, tmp_path, name, extension):
    document = load(PAIRS)
    document.model.system.implementations[0].failure_modes = [FailureMode(name=name)]
    document.model.hazards[0].logic = Event(name)
    with pytest.raises(OutputError, match="cannot hold"):
        read_back(document, tmp_path, extension)


def test_what_a_list_loses_of_a_model_is_said(load, tmp_path):
    document = load(one_component('"a.b"', ["a.b", "idle"]))
    notices = asilkit.save(document, tmp_path / "list.seq").warnings
    assert {(each.code, subject.name) for each in notices for subject in each.subjects} >= {
        ("unused-failure-mode", "C.idle"),
        ("data-lost", "C.idle"),
        ("data-lost", "H"),
        ("safety-data-lost", "C.a.b"),
    }


def test_a_tools_list_is_copied_as_it_is_and_never_rewritten(cli, write):
    path = write(text := "Title\nHAZARD;ASIL;Cut set\nH;d;b*a\n", "list.csv")
    cli("convert", path, "-o", copy := path.with_name("copy.csv"))
    cli("convert", path, "-o", tabs := path.with_name("copy.tsv"))
    cli(
        "convert", path, write("hazard,cut set\nG,c", "more.csv"), "-o", both := path.with_stem("b")
    )
    assert (copy.read_text(), tabs.read_text()) == (text, "hazard\tasil\tcut set\nH\tD\ta, b\n")
    assert both.read_text().endswith("G,,c\n")
    document = asilkit.load(path)
    document.model.hazards[0].asil = Asil.A
    with pytest.raises(OutputError, match="cannot take these changes in place"):
        asilkit.save(document)
    assert path.read_text() == text


@pytest.mark.parametrize("extension", ["csv", "tsv", "xlsx"])
def test_the_levels_of_any_model_can_be_a_table(cli, write, extension):
    model = write(PAIRS)
    table = model.with_name(f"levels.{extension}")
    with pytest.raises(OutputError, match="no allocated levels"):
        asilkit.save(asilkit.load(model), table)
    assert cli("allocate", model, "-o", table, "--cost", "0,1,2,3,9").code == 0
    result = asilkit.check(asilkit.load(model, levels_from=table), require_optimal=True)
    assert (result.ok, result.cost, result.solver) == (True, 17, "exact")


def test_the_brake_system_costs_the_same_as_a_list(cli, example):
    model = example("brake-system")
    cli("convert", model, "-o", path := model.with_suffix(".csv"))
    allocation = asilkit.allocate(asilkit.load(path))
    count = sum(each.cut_set_count for each in allocation.analysis.hazards)
    original = asilkit.allocate(asilkit.load(model))
    assert count == sum(each.cut_set_count for each in original.analysis.hazards)
    assert allocation.cost == original.cost
