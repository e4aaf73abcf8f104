"""Lists as other tools write them: their cross-checks, their constants, and where they stop."""

import re
import shutil
import subprocess

import pytest

import asilkit
from asilkit import InputError
from tests.conftest import EXAMPLES
from tests.support.workbooks import edited, workbook

SETS = {frozenset("a"), frozenset("bc")}
SAPHIRE = """, Fault Tree/CS#, Prob./Freq., Total %, Cut Sets
BRAKE, 3.0E-4, 100%, Displaying 2 of 2 cut sets
1, 3.0E-4, 99.99%, a, <TRUE>
2, 2.0E-8, < 0.01%, b,  /d,  c
, , , ,
"""
REPORT = """<report><information><software name="SCRAM" version="0.16.2"/>
<calculated-quantity name="Minimal Cut Sets"><calculation-method name="Binary Decision Diagram">
<limits><product-order>20</product-order></limits></calculation-method></calculated-quantity>
<model-features><basic-events>30</basic-events></model-features></information>
<results><sum-of-products name="Top" products="2">
<product order="1"><basic-event name="a"/></product>
<product order="3"><basic-event name="b"/><not><basic-event name="d"/></not><basic-event name="c"/></product>
</sum-of-products></results></report>"""


@pytest.fixture
def read(write):
    """The sets of a list that the settings declare complete, and the codes of its doubts."""

    def sets_and_doubts(content):
        write("asil = 'D'\ncut-sets.complete = true", "asilkit.toml")
        document = asilkit.load(write(content, "list.csv"))
        return sets_of(document), {each.code for each in document.warnings if each.kind != "remark"}

    return sets_and_doubts


def sets_of(document):
    hazards = asilkit.analyse(document).hazards
    return {frozenset(names) for each in hazards for names in each.cut_sets()}


WHOLE = {
    "blanks, by the order": "cut set,order\na,1\nb c,2",
    "successes in the order": "cut set,order\na * /d,1\nb * c * /d,3",
    "continued, by the order": "No,order,cut set\n1,1,a\n2,2,b\n,,c",
    "continued under a head": "#,Prob,Cut set\n1,1e-3,\n,1e-3,a\n2,1e-4,\n,1e-2,b\n,1e-2,c",
    "continued after a separator": "No,cut set\n1,a\n2,b *\n,c",
    "merged numbers": workbook(
        merged=["A3:A4", "B3:B4"],
        A=[["No", "order", "cut set"], [1, 1, "a"], [2, 2, "b"], [None, None, "c"]],
    ),
    "a merged member": workbook(
        merged=["A3:A4"], A=[["event 1", "event 2"], ["a"], ["b", "c"], [None, "a"]]
    ),
    "a count below": "cut set,P\na,1\nb*c,1\nNumber of cut sets:,2",
    "no cut-off": "Fuel cut-off 2, not truncated\nCut-off: 0\ncut set\na\nb*c",
    "a hazard like a statement": "hazard,cut set\nTruncated frame,a\nCut-off 2,b*c",
    "SAPHIRE": SAPHIRE,
    "SAPHIRE, saved by Excel": workbook(A=[line.split(",") for line in SAPHIRE.splitlines()]),
    "SCRAM": REPORT,
}


@pytest.mark.parametrize("kind", WHOLE)
def test_a_list_is_read_as_it_comes(read, kind):
    assert read(WHOLE[kind]) == (SETS, set())


CUT_SHORT = {
    "a cut-off": "Cut-off: 1E-12\ncut set\na\nb*c",
    "an order": "Brake (max. order 2)\ncut set\na\nb*c",
    "the first": "Top 2 cut sets\ncut set\na\nb*c",
    "more": "cut set\na\nb*c\n... and 12 more",
    "truncated": "cut set\na\nb*c\nList truncated",
    "a summary": "#,P,Cut set\nTotal,1,Displaying 2 Cut Sets. (9 Original)\n1,1,a\n2,1,b*c",
    "a count": "Number of cut sets: 3\ncut set\na\nb*c",
    "SAPHIRE": SAPHIRE.replace("of 2", "of 29"),
    "SAPHIRE, with rows lost": SAPHIRE.replace("2 of 2", "3 of 3"),
    "SCRAM, by order": REPORT.replace(">20<", ">4<"),
    "SCRAM, by probability": REPORT.replace("</limits>", "<cut-off>1e-8</cut-off></limits>"),
}


@pytest.mark.parametrize("kind", CUT_SHORT)
def test_a_list_that_says_it_is_cut_short_is_never_complete(read, kind):
    assert read(CUT_SHORT[kind]) == (SETS, {"listed-sets-only"})


@pytest.mark.parametrize(
    ("content", "code"),
    [
        ("cut set,order\na,1\nb*c,3", "statements-disagree"),
        ("cut set,order\na*d,1\nb*c,2\ne,3", "table-doubtful"),
        ("Number of cut sets: 1\ncut set\na\nb", "table-doubtful"),
        ("No,cut set\n1,a\n2,b\n,c", "members-assumed"),
        ("cut set,member\nCS1,a\nCS2,b", "element-ignored"),
        ("cut set,partner\na,b", "element-ignored"),
        ("cut set,comment\na,pump.Stuck", "element-ignored"),
        (
            REPORT.replace("</information>", "<warning>Unused: z</warning></information>"),
            "tool-warnings",
        ),
        (
            REPORT.replace("</model-f", "<ccf-groups>1</ccf-groups></model-f"),
            "common-cause-unresolved",
        ),
    ],
    ids=range(9),
)
def test_a_list_that_contradicts_itself_gets_a_notice(read, content, code):
    assert read(content)[1] == {code}


NO_NAMES = """#NV #N/B #\u041d/\u0414 #¡REF! #ÜBERLAUF! ##### Err:502 FALSCH VRAI k.A. n.v. 2026-05-01 1/5/26 01.05.2026
    3-Mar Mar-01 12:30 1.5e-3 1,5% 2x10^-5 p=0.01 1/1000 =A1 <UNKNOWN> b+c b|c b\u2228c b||c pump&valve b&&c
    OR(b,c) and(b,c) 2oo3(b,c,d) (b,c) /b+c"""


@pytest.mark.parametrize(
    "text", [*NO_NAMES.split(), "b or c", "b XOR c", "b ODER c", "not b", "b +c", "b * c"]
)
def test_what_cannot_be_a_name_is_refused_unless_it_is_in_quotes(read, text):
    with pytest.raises(
        InputError, match=f"list.csv:2: .*'/?{re.escape(text.lstrip('/'))}' (is|looks)"
    ):
        read(f"event 1;event 2\na;{text}")
    assert read(f"event 1;event 2\na;'{text}'")[0] == {frozenset({"a", text})}


@pytest.mark.parametrize(
    "name",
    [
        "Supply +12V",
        "KL30+",
        "V+.Short",
        "R&D",
        "Valve not open",
        "DEC-1",
        "#12a",
        "Total",
        "Pump (A*)",
    ],
)
def test_an_odd_name_is_still_a_name(read, name):
    assert read(f"cut set\n{name}") == ({frozenset({name})}, set())


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (
            SAPHIRE.replace("BRAKE, 3.0E-4, 100%, Displaying 2 of 2 cut sets\n", ""),
            "lacks its summary",
        ),
        (SAPHIRE.replace(",  c", "\nc"), "row 5: this is neither a summary nor a cut set"),
        (
            REPORT.replace('products="2"', 'products="3"'),
            "has 2 elements, where its 'products' is '3'",
        ),
        (REPORT.replace('<basic-event name="c"/>', ""), "has 2 elements, where its 'order' is '3'"),
        (REPORT.replace('basic-event name="a"', 'gate name="a"'), "<gate> names no basic event"),
        (REPORT.replace("sum-of-products", "importance"), "has no cut sets"),
        ("hazard,cut set\nH,Showing 1 of 9 cut sets\nH,a", "a remark about the list"),
        ("hazard,cut set\nH,a\nH,... and 9 more", "a remark about the list"),
        ("cut set,order\na,1\nb,two", "'two' is not a number of members"),
        ("cut set\n" + "name" * 30_000, "longer than the limit of 1,000 characters"),
    ],
    ids=range(10),
)
def test_a_damaged_export_is_refused(read, content, words):
    with pytest.raises(InputError, match=words):
        read(content)


@pytest.mark.parametrize("extension", ["xlsx", "csv"])
def test_names_that_look_like_something_else_survive_writing(write, tmp_path, extension):
    names = [
        "a_x000D_b",
        "a_x005F_b",
        "FALSCH",
        "k.A.",
        "Err:502",
        "Mar-01",
        "a xor b",
        "Truncated",
    ]
    rows = "".join(f"'{name}',D,'{name}'\n" for name in names)
    document = asilkit.load(write(f"hazard,asil,cut set\n{rows}", "list.tsv"))
    asilkit.save(document, path := tmp_path / f"copy.{extension}", to="cut-sets")
    assert sets_of(asilkit.load(path)) == {frozenset({name}) for name in names}


def test_an_escaped_line_break_parts_members(read):
    book = edited(workbook(A=[["cut set"], ["a"], ["b,@c"]]), b"b,@c", b"b,_x000D_\nc")
    assert read(book) == (SETS, set())


@pytest.mark.parametrize(
    ("name", "content"), [("sets.txt", SAPHIRE), ("sets.xml", REPORT)], ids=["SAPHIRE", "SCRAM"]
)
def test_levels_go_beside_an_export(cli, write, name, content):
    write("asil = 'D'\ncut-sets.complete = true", "asilkit.toml")
    path = write(content, name)
    assert cli("allocate", path, "--write").code == 0
    assert (path.read_text(), cli("check", path).code) == (content, 0)
    assert cli("convert", path, "-o", copy := path.with_name("copy.csv")).code == 0
    assert sets_of(asilkit.load(copy)) == SETS


GROUP = """<opsa-mef><define-fault-tree name="T"><define-gate name="Top"><and>
<basic-event name="p"/><basic-event name="q"/><basic-event name="r"/></and></define-gate></define-fault-tree>
<define-CCF-group name="G" model="beta-factor"><members><basic-event name="p"/><basic-event name="q"/></members>
<distribution><float value="0.1"/></distribution><factor><float value="0.1"/></factor></define-CCF-group>
<model-data><define-basic-event name="r"><float value="0.1"/></define-basic-event></model-data></opsa-mef>"""


@pytest.mark.skipif(not shutil.which("scram"), reason="SCRAM is not installed")
def test_real_reports_give_the_sets_of_their_models(write, tmp_path):
    def report(model, *options):
        subprocess.run(["scram", model, *options, "-o", tmp_path / "report.xml"], check=True)
        return asilkit.load(tmp_path / "report.xml")

    write("cut-sets.complete = true", "asilkit.toml")
    example = asilkit.load(EXAMPLES / "second-channel/second-channel.xml")
    asilkit.save(example, model := tmp_path / "model.xml", to="open-psa")
    assert (
        asilkit.allocate(asilkit.load(model)).cost
        == asilkit.allocate(rated(report(model), example)).cost
    )
    assert "listed-sets-only" in [each.code for each in report(model, "-l", "1").warnings]
    assert sets_of(report(write(GROUP), "--ccf", "true")) == {frozenset("pr"), frozenset("qr")}
    assert [each.kind for each in report(write(GROUP)).warnings] == ["blocking"]


def rated(document, model):
    levels = {each.name: each.asil for each in model.model.hazards}
    for hazard in document.model.hazards:
        hazard.asil = levels[hazard.name]
    return document
