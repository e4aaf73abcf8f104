"""Open-PSA files as other tools write them: dialects, includes and substitutions."""

from pathlib import Path

import pytest

import asilkit
from tests.support.open_psa import event, events, formula, gate, model, scram

FAULTS = Path(__file__).parents[2] / "faults/open-psa"
XINCLUDE = 'xmlns:xi="http://www.w3.org/2001/XInclude"'
TOP = gate("Top", formula("or", "a", "b"), asil="B")
NEVER = '<constant value="false"/>'


def xinclude(href, more=""):
    return f'<xi:include {XINCLUDE} href="{href}" {more}/>'


def substitution(name, hypothesis, target, source=""):
    parts = formula("hypothesis", hypothesis) + source + formula("target", target)
    return formula("define-substitution", parts, name=name)


def basic(name):
    return formula("basic-event", name=name)


@pytest.mark.parametrize(
    ("name", "count", "probability"),
    [
        ("years", 1, 0.123133),
        ("lognormal", 2, 0.01198),
        ("beta-factor", 2, 0.00108092),
        ("include", 2, 0.28),
        ("xfta-root", 1, 0.00838727),
    ],
)
def test_files_that_release_1_refused_or_misread(name, count, probability):
    (hazard,) = asilkit.analyse(asilkit.load(FAULTS / f"{name}.xml")).hazards
    assert (hazard.cut_set_count, hazard.probability) == (
        count,
        pytest.approx(probability, rel=1e-5),
    )


def test_fifteen_years_do_not_pass_a_limit_as_fifteen_hours(cli):
    assert cli("check", FAULTS / "years.xml", "--max-probability", "Stuck=1e-3").code == 1


def test_xftas_constants_and_dotted_names_are_read_and_written_back(cli, write):
    logic = formula("or", "A.failure", "<false/>", formula("and", "b", "<true/>"))
    text = f"<!DOCTYPE open-psa><open-psa>{gate('Top', logic, asil='B')}{events(['A.failure', 'b'])}</open-psa>"
    path = write(text)
    assert cli("analyse", path, "--json").json["hazards"][0]["cut_sets"] == [["A.failure"], ["b"]]
    assert (cli("allocate", path, "--write").code, cli("check", path).code) == (0, 0)


@pytest.mark.parametrize(
    "include",
    [
        '<include file="the data/more.xml"/>',
        '<include file="the data\\more.xml"/>' * 2,
        xinclude("the%20data/more.xml"),
        xinclude("the data/more.xml", 'xpointer="xpointer(/opsa-mef/*)"'),
    ],
)
def test_includes_nest_from_their_own_folder_and_stay_unchanged(cli, write, tmp_path, include):
    (tmp_path / "the data").mkdir()
    data = formula("model-data", event("a", 0.1), xinclude("../b.xml"))
    more, part = (
        write(formula("opsa-mef", data), "the data/more.xml"),
        write(event("b", 0.2), "b.xml"),
    )
    path, before = write(model(TOP, outside=include)), (more.read_text(), part.read_text())
    for named in ([path], [path, more]):
        document = asilkit.load(*named)
        assert asilkit.analyse(document).hazards[0].probability == pytest.approx(0.28)
        assert [each.path.name for each in document.sources] == ["model.xml", "more.xml", "b.xml"]
    assert (cli("allocate", path, "--write").code, cli("check", path).code) == (0, 0)
    assert (more.read_text(), part.read_text()) == before


@pytest.mark.parametrize(
    ("include", "error"),
    [
        (xinclude("model.xml"), "in a loop: model.xml -> model.xml"),
        (xinclude("back.xml"), "in a loop: model.xml -> back.xml -> model.xml"),
        (xinclude("{folder}/part.xml"), "only paths relative"),
        (xinclude("file://{folder}/part.xml"), "only paths relative"),
        (xinclude("part.xml", 'xml:base="other/"'), "only paths relative"),
        (xinclude("."), "is not a regular file"),
        (xinclude("gone.xml"), "gone.xml is missing"),
        (xinclude("part.xml", 'parse="text"'), "only XML"),
        (xinclude("part.xml", 'xpointer="element(/1/2)"'), "xpointer .* is not supported"),
        (xinclude("part.xml") * 2, "'b' is defined twice"),
        (event("c", xinclude("part.xml")), "only whole definitions"),
        ("<include/>", "has no 'file'"),
    ],
    ids=lambda each: "" if each.startswith("<") else each,
)
def test_an_include_that_cannot_be_followed_is_refused(load, write, tmp_path, include, error):
    write(event("b", 0.2), "part.xml")
    write(formula("opsa-mef", xinclude("model.xml")), "back.xml")
    with pytest.raises(asilkit.InputError, match=rf"\.xml:\d+: .*{error}"):
        load(model(TOP, include.replace("{folder}", tmp_path.as_posix())))


def test_delete_terms_and_recovery_rules_agree_with_scram(write):
    rules = (
        substitution("Exclusive", formula("and", basic("a"), basic("c")), NEVER),
        substitution("Recovery", formula("and", basic("b"), basic("d")), basic("r")),
    )
    trains = gate("One", formula("or", "a", "b")), gate("Two", formula("or", "c", "d"))
    top = gate("Top", formula("and", "One", "Two"))
    path = write(model(top, *trains, events("abcdr", 0.3), outside="".join(rules)))
    (hazard,) = asilkit.analyse(asilkit.load(path)).hazards
    assert hazard.cut_sets() == [("a", "d"), ("b", "c"), ("b", "d", "r")]
    assert hazard.probability == pytest.approx(scram(path)["Top"][1], rel=1e-5)


@pytest.mark.parametrize(
    ("rule", "error"),
    [
        (substitution("S", "a", basic("b"), formula("source", basic("a"))), "no logic can do"),
        (substitution("S", "Top", NEVER), "can use only basic events"),
        (substitution("S", formula("not", "a"), NEVER), "without negation"),
    ],
    ids=["source", "gate", "negation"],
)
def test_a_substitution_that_is_no_logic_is_refused(load, rule, error):
    with pytest.raises(asilkit.InputError, match=rf"model\.xml:\d+: .*{error}"):
        load(model(TOP, events("ab"), outside=rule))


def test_a_model_of_event_trees_is_told_that_they_stay_outside(cli, write):
    outcome = cli("analyse", write('<opsa-mef><define-event-tree name="E"/></opsa-mef>'))
    assert "has only event trees" in outcome.err
    assert "no gate" not in outcome.err
