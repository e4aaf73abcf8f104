"""A file of levels keeps the doubts about the model that it was made from."""

import pytest

import asilkit
from tests.support.hiphops import component, element, model, one_component, value

LINK = element(
    "PotentialCCFs", element("PotentialCCF", value("Name", "Fire"), value("ActualCCF", "Blaze"))
)
ACCEPT = '[[accept]]\ncode = "common-cause-unresolved"\nmatch = {}\nreason = "Fire wall"'


def two_channels(logic="F OR Fire", link=LINK):
    """With the link lost, {a.F, b.F} is the only cut set of H: B + B, for 20 + 20."""
    parts = [
        component(name, events=["F"], outputs={"O-Out": logic}, failure_data=link) for name in "ab"
    ]
    return model(parts, {"H": (4, "O-a.Out AND O-b.Out")})


def notices(outcome):
    keys = ("code", "message", "subjects", "accepted")
    return [[each[key] for key in keys] for each in outcome.json["notices"]]


def codes(outcome):
    return [each["code"] for each in outcome.json["notices"]]


@pytest.mark.parametrize("is_side_file", [True, False])
def test_results_alone_fail_as_their_model_does(cli, write, tmp_path, is_side_file):
    path = write(two_channels())
    results = tmp_path / ("model-asilkit-results.xml" if is_side_file else "other.xml")
    written = cli("allocate", path, "--json", *(["--write"] if is_side_file else ["-o", results]))
    assert (written.json["cost"], codes(written)) == (40, ["common-cause-unresolved"])
    assert "<ProvenOptimal>false<" in results.read_text()
    checked = cli("check", results, "--json")
    assert (checked.code, notices(checked)) == (1, notices(written))
    assert checked.json["notices"][0]["subjects"] == ["a.Fire", "b.Fire"]
    report = cli("report", results, "-o", tmp_path / "report.html", "--json")
    assert (report.code, report.json["verdicts"][0]["tone"]) == (1, "bad")


def test_allocating_in_the_results_does_not_clear_them(cli, write, tmp_path):
    results = tmp_path / "results.xml"
    cli("allocate", write(two_channels()), "-o", results)
    before = results.read_bytes()
    assert cli("allocate", results, "--write").code == 0
    assert results.read_bytes() == before
    assert "will not repeat" in cli("convert", results, "-o", tmp_path / "trees.yaml").err


def test_a_corrected_model_does_not_inherit_old_notices_from_its_side_file(cli, write, tmp_path):
    cli("allocate", write(two_channels()), "--write")
    mended, results = write(two_channels("F", link="")), tmp_path / "model-asilkit-results.xml"
    assert cli("check", mended, "--strict").code == 0
    assert cli("check", mended, "--strict", "--levels-from", results).code == 0
    cli("allocate", mended, "--write")
    assert cli("check", results, "--strict").code == 0
    assert "<ProvenOptimal>true<" in results.read_text()


def test_an_acceptance_holds_for_the_results_as_long_as_for_the_model(cli, write, tmp_path):
    results = tmp_path / "model-asilkit-results.xml"
    write(ACCEPT.format('["a.Fire (Blaze)", "b.*"]'), "asilkit.toml")
    assert cli("allocate", write(two_channels()), "--write", "--strict").code == 0
    assert cli("check", results, "--strict").code == 0
    write(ACCEPT.format('"a.Fire"'), "asilkit.toml")
    checked = cli("check", results, "--json")
    assert checked.code == 1
    assert sorted(each[2:] for each in notices(checked)) == [
        [["a.Fire"], "Fire wall"],
        [["b.Fire"], None],
    ]


def test_a_gap_of_the_synthesis_is_kept(cli, write, tmp_path):
    part = component("C", inputs=["In"], events=["a"], outputs={"O-Out": "a OR O-In"})
    path = write(model([part], {"H": (4, "O-C.Out")}))
    written = cli("allocate", path, "--write", "--json")
    results = tmp_path / "model-asilkit-results.xml"
    assert cli("check", results).code == 0
    checked = cli("check", results, "--strict", "--json")
    assert (checked.code, codes(checked)) == (1, ["dangling-deviation"])
    assert notices(checked) == notices(written)


def test_results_say_that_they_lack_a_demand_of_the_model(cli, write, tmp_path):
    document = asilkit.load(write(one_component("a AND On", ["a", "On"])))
    modes = asilkit.analyse(document).architecture.failure_modes
    modes["C.On"].nature = type(modes["C.On"].nature).CONDITION
    modes["C.On"].required_asil = asilkit.Asil.B
    asilkit.save(document, tmp_path / "results.xml")
    assert [each.code for each in asilkit.load(tmp_path / "results.xml").warnings] == [
        *("level-on-condition", "safety-data-lost")
    ]


def test_what_a_run_finds_for_itself_is_not_taken_from_the_file(cli, write, tmp_path):
    results = tmp_path / "results.xml"
    cli("allocate", write(two_channels("F", link="")), "--max-order", 1, "-o", results)
    assert 'code="incomplete-cut-sets"' in results.read_text()
    checked = cli("check", results, "--json")
    assert (checked.json["violation_count"], codes(checked)) == (1, [])


def test_a_warning_with_an_unknown_code_is_a_gap(cli, write, tmp_path):
    results = tmp_path / "results.xml"
    cli("allocate", write(two_channels()), "-o", results)
    write(results.read_text().replace("common-cause-unresolved", "of-the-future"), results.name)
    assert codes(cli("check", results, "--json")) == ["tool-warnings"]


def test_the_results_do_not_depend_on_the_working_folder(cli, write, tmp_path, monkeypatch):
    path, elsewhere = write(two_channels()), tmp_path / "elsewhere"
    cli("allocate", path, "-o", tmp_path / "first.xml")
    elsewhere.mkdir()
    write('asil = "D"', "elsewhere/asilkit.toml")
    monkeypatch.chdir(elsewhere)
    assert "unused-settings" in cli("allocate", path, "-o", tmp_path / "second.xml").err
    assert (tmp_path / "first.xml").read_bytes() == (tmp_path / "second.xml").read_bytes()


def test_the_table_beside_a_list_names_the_open_notices(cli, write, tmp_path):
    listed = write("hazard,asil,cut set\nH,D,pump.Stuck * Pump_stuck\n", "sets.csv")
    cli("allocate", listed, "--write")
    table = tmp_path / "sets.levels.csv"
    assert {
        "# proven optimal: no,",
        "# open notice: listed-sets-only (gap),",
        "# open notice: name-spelt-twice (blocking),",
    } <= set(table.read_text().splitlines())
    assert cli("check", table).code == 2

    cli("allocate", listed, "-o", tmp_path / "results.xml")
    checked = cli("check", tmp_path / "results.xml", "--json")
    assert (checked.code, set(codes(checked))) == (1, {"listed-sets-only", "name-spelt-twice"})

    write(
        ACCEPT.format('"*"').replace("common-cause-unresolved", "name-spelt-twice"), "asilkit.toml"
    )
    assert cli("check", listed).code == 0


def test_a_gap_that_the_trees_show_is_given_once(cli, write, tmp_path):
    written = cli("allocate", write(one_component("a", ["a", "b"])), "--write", "--json")
    checked = cli("check", tmp_path / "model-asilkit-results.xml", "--json")
    assert (codes(checked), notices(checked)) == (["unused-failure-mode"], notices(written))


@pytest.mark.parametrize(("link", "is_proven"), [(LINK, False), ("", True)])
def test_the_model_records_no_proof_while_a_blocking_notice_is_open(load, link, is_proven):
    document = load(two_channels("F OR Fire" if link else "F", link))
    assert asilkit.allocate(document).cost == 40
    assert document.model.asil_allocation.proven_optimal is is_proven
