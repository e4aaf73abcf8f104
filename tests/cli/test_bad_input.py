import re

import pytest

import asilkit
from tests.support.hiphops import component, fixed, formula, model, one_component

GOOD = one_component("a OR b", ["a", "b"])
WIRED = model(
    [component("C", inputs=["In"], events=["a"], outputs={"O-Out": "a OR O-In"})],
    {"H": (4, "O-C.Out")},
    [("C.Out", "C.In")],
)


@pytest.mark.parametrize(
    ("content", "on_line_with", "cause"),
    [
        ("", "", "the file is empty"),
        (GOOD[:300], GOOD[:300].rpartition("\n")[2], "broken or cut off"),
        ("name,rate\n", "", "not XML"),
        (b"\x89PNG\r\n\x1a\n\0\0\x81", "", "not valid utf-8 text"),
        ('<ModelInformation Version="0.9"/>', "", "Simulink export"),
        ("<html/>", "", "<html> is of no format"),
        (WIRED.replace("OR O-In", "OR O-Inn"), "O-Inn", "has no port 'Inn'.*\n.*Did you mean 'In'"),
        (WIRED.replace(">C.In<", ">C.Inn<"), "C.Inn", "no port 'C.Inn'"),
        (WIRED.replace("O-C.Out", "O-C.Gone"), "O-C.Gone", "hazard 'H': 'C' has no port 'Gone'"),
        (GOOD.replace("a OR b", "a OR c"), "a OR c", "no failure mode 'c'"),
        (GOOD.replace("a OR b", "a b"), "a b", "operator missing"),
        (GOOD.replace("a OR b", "a OR (b"), "a OR (b", "never closed"),
        (GOOD.replace("a OR b", "a PAND b"), "a PAND b", "temporal gate"),
        (GOOD.replace("<Name>b", "<Name>a"), "<BasicEvent><Name>a", "'a' is used twice"),
        (one_component("a", {"a": fixed(1.5)}), "1.5", "between 0 and 1"),
        (
            one_component("a", {"a": formula("Constant", FailureRate="1,5e-3")}),
            "1,5",
            "not a number",
        ),
        (one_component("a", ["a"], level=7), "<Hazard>", "'7' is not an ASIL"),
        (
            '<!DOCTYPE Model [\n<!ENTITY x "y">]><Model>&x;</Model>',
            "ENTITY",
            "does not expand entities",
        ),
    ],
)
def test_bad_input_exits_2_with_file_line_and_cause_and_writes_nothing(
    cli, write, content, on_line_with, cause
):
    path = write(content)
    outcome = cli("allocate", path, "-o", path.with_name("out.xmi"))
    line = content[: content.rindex(on_line_with)].count("\n") + 1 if on_line_with else 1
    assert (outcome.code, outcome.out) == (2, "")
    assert re.search(rf"(?s)^error: {re.escape(str(path))}:{line}: .*{cause}", outcome.err)
    assert list(path.parent.iterdir()) == [path]


def test_a_missing_file_exits_2(cli, tmp_path):
    outcome = cli("analyse", tmp_path / "gone.xml", "--json")
    assert outcome.code == 2
    assert outcome.json == {
        "error": f"{tmp_path / 'gone.xml'}: there is no such file",
        "warnings": [],
        "notices": [],
        "settings": None,
    }


def test_the_real_simulink_export_is_named_for_what_it_is(cli, real_brake_system):
    outcome = cli("allocate", real_brake_system.with_name("model_v14Big_Haz_xml.xml"))
    assert (outcome.code, "Simulink export" in outcome.err) == (2, True)


@pytest.mark.parametrize(
    "arguments",
    [
        ["--cost", "1,2"],
        ["--fix", "C.a"],
        ["--fix", "C.a=E"],
        ["--fix", "C.a=A", "--fix", "C.a=B"],
        ["--solver", "exakt"],
        ["--alternatives", "some"],
        ["--time-limit", "nan"],
        ["--why", "nothing"],
        ["--write", "-o", "x.xmi"],
        ["--to", "xmi"],
        ["--write", "--to", "xmi"],
        ["-o", "x.txt"],
        ["-o", "no/such/folder/x.xmi"],
    ],
    ids=" ".join,
)
def test_bad_usage_exits_2_and_writes_nothing(cli, write, tmp_path, monkeypatch, arguments):
    monkeypatch.chdir(tmp_path)
    path = write(GOOD)
    assert cli("allocate", path, *arguments).code == 2
    assert list(tmp_path.iterdir()) == [path]
    assert path.read_text() == GOOD


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["allocate"], "Missing argument"),
        (["allocate", "model.xml", "--per", "wheel"], "'wheel' is not one of"),
        (["check", "model.xml", "--nonsense"], "--nonsense"),
        (["allot"], "No such command"),
    ],
)
def test_bad_usage_still_gives_one_json_object(cli, arguments, cause):
    outcome = cli(*arguments, "--json")
    assert (outcome.code, cause in outcome.json["error"], outcome.json["warnings"]) == (2, True, [])


def test_only_debug_shows_a_traceback(cli, write):
    assert ["Traceback" in cli("analyse", write(""), *flag).err for flag in ([], ["--debug"])] == [
        False,
        True,
    ]


def test_xml_that_nests_too_deep_is_refused_without_the_parser_s_options(cli, write):
    outcome = cli("analyse", write("<Model>" + "<a>" * 3000 + "</a>" * 3000 + "</Model>"))
    assert (outcome.code, "depth" in outcome.err, "XML_PARSE" in outcome.err) == (2, True, False)


def test_the_help_lists_every_exit_code(cli):
    listed = cli("--help").out.partition("Exit codes")[2]
    assert re.findall(r"\b\d+\b", listed) == ["0", "1", "2", "3", "4", "130"]


@pytest.mark.parametrize(
    "function",
    ["analyse", "allocate", "check", "compare", "explain", "metrics", "report", "save", "select"],
)
def test_a_path_in_place_of_a_document_is_told_to_be_loaded(function):
    with pytest.raises(asilkit.InputError, match="a Document is needed, and not a str") as raised:
        getattr(asilkit, function)("model.xmi")
    assert "asilkit.load" in raised.value.hint
