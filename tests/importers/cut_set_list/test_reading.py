"""Lists of cut sets, as tables and as Cecilia files, with their levels in a table beside them."""

import re
import shutil
import unicodedata
from random import Random

import pytest

import asilkit
from asilkit import Asil, InputError
from tests.conftest import EXAMPLES
from tests.support.brute_force import BruteForce
from tests.support.workbooks import workbook

COMPLETE = "[cut-sets]\ncomplete = true\n"
HEADER = "hazard,asil,cut set\n"
CLEAN = f'{HEADER}Loss,D,ecu.Bug\nLoss,D,"pump.Stuck, Süd.Open"\nDrag,B,"Süd.Open, ecu.cpu.Hot"\n'
SETS = {
    ("Loss", Asil.D): {frozenset({"ecu.Bug"}), frozenset({"pump.Stuck", "Süd.Open"})},
    ("Drag", Asil.B): {frozenset({"Süd.Open", "ecu.cpu.Hot"})},
}
WIDE = [
    ["Hazard", "ASIL", "Event 1", "Event2", "event_3"],
    ["Loss", "D", "ecu.Bug", "-", "n/a"],
    ["Loss", "D", "pump.Stuck", None, "Süd.Open"],
    ["Drag", 2, "Süd.Open", "ecu.cpu.Hot"],
]
SEQ = """/*
orders(MSS('Loss')) =
orders\tproduct-number
1\t1
2\t3
total\t4
end
*/
products(MCS('Loss')) =
{'ecu.Bug'}
{'pump.Stuck', 'Süd.Open'}
{'Süd.Open', 'pump.Stuck'}
{'ecu.Bug', 'pump.Stuck'}
end"""


@pytest.fixture
def listed(write):
    """Load a list, which the settings declare complete."""

    def load(content, settings="", name="list.csv", **options):
        write(COMPLETE + settings, "asilkit.toml")
        return asilkit.load(write(content, name), **options)

    return load


def sets_of(document):
    return {
        (each.name, each.asil): set(map(frozenset, each.cut_sets()))
        for each in asilkit.analyse(document).hazards
    }


def doubts(document):
    return {each.code for each in asilkit.analyse(document).warnings if each.kind != "remark"}


ORDINARY = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16 with tabs": re.sub(",(?! )", "\t", CLEAN).replace('"', "").encode("utf-16"),
    "Windows": CLEAN.replace("\n", "\r\n").encode("cp1252"),
    "semicolons": "sep=;\n" + re.sub(",(?! )", ";", CLEAN).replace('"', ""),
    "accents apart": CLEAN.replace("Süd", unicodedata.normalize("NFD", "Süd"), 1),
    "titles and gaps": f"Cut sets of the brake\nDraft, 2026\n\n{CLEAN}\n,,\n{HEADER}",
    "letter case": CLEAN.replace(HEADER, "HAZARD,Asil,CutSet\n").replace(",D,", ",asil d,"),
    "a hazard in capitals": CLEAN.replace('Loss,D,"', 'LOSS.,D,"'),
    "full-width commas": CLEAN.replace(", ", "\uff0c"),
    "stars": CLEAN.replace(", ", "*"),
    "AND": CLEAN.replace(", ", " AND "),
    "members with semicolons": CLEAN.replace(", ", "; "),
    "braces and quotes": re.sub(r'"(.*), (.*)"', "\"{'\\1',\n'\\2'}\"", CLEAN),
    "merged cells": CLEAN.replace('Loss,D,"', ',,"'),
    "other columns": "No,"
    + CLEAN.replace("set\n", "set,Cut set probability\n-,-,-,-,[1/h]\n")
    .replace("\nLoss", "\n1,Loss")
    .replace("\nDrag", "\n3,Drag")
    .replace('"\n', '",1e-5\n')
    + "Total,,,,2e-5",
    "sets that are not minimal": CLEAN + 'Loss,D,"Süd.Open, pump.Stuck, ecu.Bug, ecu.Bug"',
    "a success": CLEAN.replace("ecu.Bug", '"ecu.Bug, /pump.Stuck, ~valve"'),
    "a column for each event": workbook(Data=[["Title"], [], *WIDE]),
    "numbered sets": workbook(Data=[[at or "Cut set", *row] for at, row in enumerate(WIDE)]),
    "a sheet for each hazard": workbook(
        Loss=[row[1:] for row in WIDE[:3]], Drag=[row[1:] for row in WIDE[::3]]
    ),
}


@pytest.mark.parametrize("kind", ORDINARY)
def test_an_ordinary_list_reads_as_a_clean_one_whatever_its_name(listed, kind):
    document = listed(ORDINARY[kind], name="export.dat")
    assert (sets_of(document), doubts(document)) == (SETS, set())


@pytest.mark.parametrize(
    ("content", "settings"),
    [
        (
            "Top,Level,Rank,Members\nLoss,D,1,ecu.Bug\nLoss,D,2,pump.Stuck Süd.Open\nDrag,B,1,Süd.Open  ecu.cpu.Hot",
            "separator = ' '\ncolumns = {hazard = 'top', asil = 'Level', cut-set = 'Members'}",
        ),
        (
            "hazard;P;故障 (1);故障 (2)\nLoss;0,1;ecu.Bug\nLoss;0,1;pump.Stuck;Süd.Open\nDrag;0,1;Süd.Open;ecu.cpu.Hot",
            "columns.events = '故障'\nasil = {Loss = 'D', '*' = 'B'}",
        ),
        (
            "hazard,asil,No,Event\nLoss,D,1,ecu.Bug\nLoss,D,2,pump.Stuck\nLoss,D,2,Süd.Open\nDrag,B,2,Süd.Open\nDrag,B,2,ecu.cpu.Hot",
            "columns = {events = 'Event', group-by = 'No'}",
        ),
        (
            "hazard,asil,No,Event\nLoss,D,1,\n,,,ecu.Bug\n,,2,\n,,,pump.Stuck\n,,,Süd.Open\nDrag,B,1,Süd.Open\n,,,ecu.cpu.Hot",
            "columns = {events = 'Event', group-by = 'No'}",
        ),
    ],
    ids=["other headings", "other language", "an event a row", "merged numbers"],
)
def test_the_settings_name_the_columns_of_other_layouts(listed, content, settings):
    document = listed(content, settings)
    assert (sets_of(document), doubts(document)) == (SETS, set())
    asilkit.allocate(document)
    asilkit.save(document)
    assert asilkit.check(listed(content, settings)).ok


def test_files_are_joined_and_name_their_hazards(write):
    write(f"{COMPLETE}asil = {{Loss = 'D', Drag = 'B'}}", "asilkit.toml")
    loss = write("cut set\necu.Bug\npump.Stuck * Süd.Open", "Loss.csv")
    drag = write(workbook(Sheet1=[row[2:] for row in WIDE[::3]]), "Drag.xlsx")
    assert sets_of(asilkit.load(loss, drag)) == SETS
    assert doubts(asilkit.load(loss)) == {"goal-not-analysed"}


@pytest.mark.parametrize(("stated", "level"), [("A", Asil.B), ("C", Asil.C)])
def test_of_two_levels_for_a_hazard_the_higher_holds(listed, stated, level):
    document = listed(CLEAN, f"asil.Drag = '{stated}'")
    assert (document.model.hazards[1].asil, document.warnings[0].code) == (level, "wider-reading")


def test_a_result_holds_for_the_listed_sets_only_unless_they_are_declared_complete(cli, write):
    path = write(CLEAN, "list.csv")
    for command in (["analyse"], ["allocate", "--write"], ["check"]):
        (notice,) = cli(*command, path, "--json").json["notices"]
        assert (notice["code"], notice["kind"]) == ("listed-sets-only", "gap")
    cli("report", path, "-o", page := path.with_name("report.html"))
    assert "listed cut sets only" in page.read_text(encoding="utf-8")
    assert "safety-data-lost" in cli("convert", path, "-o", path.with_suffix(".xmi")).err
    write(COMPLETE, "asilkit.toml")
    assert cli("check", path, "--strict").code == 0


@pytest.mark.parametrize(
    ("content", "error"),
    [
        (f"{HEADER}H,D,a\nH,C,b", "list.csv:3: row 3: hazard 'H' has the level C here, and D"),
        (f"{HEADER}H,E,a", "list.csv:2: row 2: 'E' is not an ASIL"),
        (f"{HEADER}H,D,a\nH,D,", "list.csv:3: row 3: the cut set is empty"),
        (f"{HEADER},D,a", "row 2: the cell 'hazard' is empty"),
        (f"{HEADER}H,D,a,b", "row 2 has 4 cells, and the header has 3"),
        (f"{HEADER}H,D,a; 1.5E-04", "'1.5E-04' is a number"),
        ("hazard,asil,cut set,event\nH,D,1,a\nH,D,1,b", "'1' is a number"),
        (f"{HEADER}H,D,a * b + c", "'b + c' is a logic expression"),
        (f"{HEADER}H,D,a AND NOT b", "'NOT b' is a logic expression"),
        (f"{HEADER}H,D,a * not(b)", "'not(b)' is a logic expression"),
        (f"{HEADER}H,D,a * -b", "'-b' is a logic expression"),
        (f"{HEADER}H,D,a * \\b", "'\\b' is a logic expression"),
        (HEADER + "H,D,{a}; {b}", "'{a}' looks like a cut set of its own"),
        (f"{HEADER}H,D,a; 3 FIT", "'3 FIT' is a rate"),
        (f"{HEADER}H,D,a; 1.2E-05 /h", "'1.2E-05 /h' is a rate"),
        (f"{HEADER}H,D,a; #REF!", "formula's error value"),
        ("hazard,asil,ASIL,cut set\nH,A,D,a", "the column 'asil' is there twice"),
        ("cut set,conditions\na,b\nb,", "both as a condition and as a failure"),
        ("Cut set\nhazard;asil;cut set\nH;D;a", "row 2: this looks like the header"),
        ("hazard,asil,members\nH,D,a", "unless [cut-sets.columns]"),
        (f"{HEADER}H,D,\x1b[32ma", "has a hidden character"),
        ("", "the file is empty"),
        (HEADER, "no rows below its header"),
        (f"{HEADER}<<<<<<< HEAD\nH,D,a\n=======\n>>>>>>> x", "list.csv:2: the file has git conf"),
        (SEQ.replace("{'ecu.Bug'}\n", ""), "0 products of order 1, where its comment counts 1"),
        (SEQ.replace("total\t4", "total\t5"), "4 products in all"),
        (SEQ.removesuffix("end"), "list.csv:9: the list of 'Loss' has no 'end'"),
        (SEQ.replace("', 'Süd", "' 'Süd"), "list.csv:11: this is not part of a list"),
        (SEQ + "\n{'late'}", "list.csv:15: {'late'} stands outside a list"),
    ],
)
def test_a_list_that_cannot_be_used_is_refused_for_its_cause(listed, content, error):
    with pytest.raises(InputError, match=re.escape(error)):
        listed(content)


@pytest.mark.parametrize(
    ("rows", "error"),
    [
        ("No,Event\n1,a\n2,b\n1,c", "the set '1' of hazard 'list' has rows here and at row 2"),
        ("Nr,Event\n1,a", "the table has no column 'No'"),
        ("No,Event\n1,7\n1,0.5", "'0.5' is a number"),
    ],
)
def test_sets_that_span_rows_are_never_joined_by_a_guess(listed, rows, error):
    with pytest.raises(InputError, match=error):
        listed(rows, "columns = {events = 'Event', group-by = 'No'}")


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (f"{HEADER}H,D,pump.Stuck * Pump.stuck", "name-spelt-twice"),
        (f"{HEADER}H,D,a * \uff41", "name-spelt-twice"),
        (f"{HEADER}H,D,ecu.Bug * ECU.Hot", "name-spelt-twice"),
        (f"{HEADER}H,D,pump.Stuck * pump.Stukc", "similar-names"),
        (f"{HEADER}H,D,a b\nH,D,a * c", "similar-names"),
        (f"{HEADER}Braking,D,a\nBrakng,,b", "similar-names"),
        (f"{HEADER}H,D,Open and short", "members-assumed"),
        (f'{HEADER}H,D,"Stuck, open"\nH,D,a * b', "members-assumed"),
        (f"{HEADER}G,A,a\nG,A,b\n,,c\nH,D,d", "members-assumed"),
        ("hazard,asil,event 1,evnt 2\nH,D,a,b", "element-ignored"),
        ("hazard,level,cut set\nH,D,a", "element-ignored"),
        (f"G,D,z\n{HEADER}H,D,a", "element-ignored"),
        (f"{HEADER}H,D,a\nTotal,,1", "element-ignored"),
        (workbook(A=[*WIDE, ["Drag", "B", "a", "b", "c", "d"]]), "element-ignored"),
        (workbook(A=WIDE, B=[["Cut sett"], ["a"]]), "element-ignored"),
        (f"{HEADER}H,D,/a", "hazard-without-failure"),
        (f"{HEADER}H,D,FALSE", "hazard-without-cut-set"),
    ],
    ids=lambda each: each if isinstance(each, str) else "workbook",
)
def test_what_could_lower_a_level_is_a_gap_or_blocks(listed, content, code):
    assert doubts(listed(content)) == {code}


def test_names_that_differ_on_purpose_raise_no_doubt(listed):
    names = "WheelFL.Lock WheelFR.Lock Valve_L Valve_R p1.err p2.err p12.err U1.12 U11.2 a b"
    assert doubts(listed(f"{HEADER}H,D,{'*'.join(names.split())}")) == set()


def test_a_cell_is_not_taken_for_the_header(listed):
    document = listed("hazard;asil;cut set\nH;D;a, Event 1, b")
    assert sets_of(document) == {("H", Asil.D): {frozenset({"a", "Event 1", "b"})}}


def test_a_model_with_an_event_named_like_a_heading_is_no_list(example):
    path = example("shut-off", "shut-off.yaml")
    path.write_text(
        path.read_text()
        .replace("Overpressure: 0.1", "Event1:\n    0.1")
        .replace("Overpressure", "Event1")
    )
    assert "  Event1:\n" in path.read_text()
    assert asilkit.load(path).format == "yaml"


def test_a_stated_separator_leaves_other_marks_in_the_names(listed):
    document = listed(f'{HEADER}H,D,"Stuck, open * Short and hot"', "separator = '*'")
    assert sets_of(document) == {("H", Asil.D): {frozenset({"Stuck, open", "Short and hot"})}}
    assert doubts(document) == set()


def test_dots_name_the_components_on_which_rules_act(listed):
    rule = "[allocation]\ndependent-by = ['same-component']"
    assert asilkit.allocate(listed(f"{HEADER}H,D,a.b.x * a.c.y", rule)).cost == 40
    assert asilkit.allocate(listed(f"{HEADER}H,D,a.b.x * a.b.y", rule)).cost == 50


@pytest.mark.parametrize(
    "content",
    [
        SEQ,
        SEQ.encode("utf-16"),
        SEQ.replace("\n", "\r\n").encode("cp1252"),
        SEQ.replace("\n", " \r").encode("utf-8-sig"),
        SEQ.partition("*/")[2].replace("'", '"').replace("end", "END\n\n"),
        SEQ.replace("'ecu.Bug', '", "'ecu.Bug',\n  '/"),
    ],
    ids=range(6),
)
def test_a_cecilia_file_of_sequences_gives_its_minimal_sets(listed, content):
    document = listed(content, name="export.txt", asil="D")
    assert sets_of(document) == {("Loss", Asil.D): SETS["Loss", Asil.D]}


@pytest.mark.parametrize("seed", range(10))
def test_a_list_costs_what_brute_force_finds(listed, seed):
    draw, names = Random(seed), list("abcde")
    levels = {"G": draw.randint(1, 4), "H": draw.randint(1, 4)}
    sets = [(each, levels[each], draw.sample(names, draw.randint(1, 3))) for each in "GGHHH"]
    rows = "".join(f"{hazard},{level},{'*'.join(members)}\n" for hazard, level, members in sets)
    least, _ = BruteForce(names, sets, dict.fromkeys(names, (0, 10, 20, 40, 50))).optima()
    assert asilkit.allocate(listed(HEADER + rows)).cost == least


@pytest.mark.parametrize(
    ("name", "content"),
    [("list.csv", CLEAN.encode()), ("list.xlsx", workbook(A=WIDE)), ("list.seq", SEQ.encode())],
    ids=["csv", "xlsx", "seq"],
)
def test_levels_go_beside_the_list_where_check_reads_them(cli, write, name, content):
    write(f"{COMPLETE}asil.Loss = 'D'", "asilkit.toml")
    path = write(content, name)
    side = path.with_name("list.levels.csv")
    assert cli("check", path).code == 1
    assert cli("allocate", path, "--write", "--strict").code == 0
    assert (path.read_bytes(), "ecu.Bug,D\n" in side.read_text("utf-8")) == (content, True)
    assert asilkit.check(asilkit.load(path), require_optimal=True).solver == "exact"
    as_excel_saves_it = side.read_text("utf-8-sig").replace(",", ";").encode("cp1252")
    side.write_bytes(as_excel_saves_it)
    assert cli("check", path).code == 0
    side.write_bytes(as_excel_saves_it.replace(b"Bug;D", b"Bug;C"))
    assert cli("check", path).code == 1
    side.write_bytes(as_excel_saves_it + b"ecu.Bug;A")
    assert "'ecu.Bug' is there twice" in cli("check", path).err
    side.write_bytes(as_excel_saves_it)
    assert "a table of levels, and has no cut sets" in cli("analyse", side).err


def test_a_table_of_levels_may_have_its_columns_in_any_order(listed, write):
    write("Allocated ASIL;Failure mode\n;# solver: tabu\nb(d);a\n2;b", "list.levels.csv")
    document = listed(f"{HEADER}H,D,a * b")
    assert (asilkit.check(document).ok, document.model.asil_allocation.solver) == (True, "tabu")


def test_levels_are_not_checked_without_the_settings_that_rated_the_hazards(cli, write):
    settings, path = write("cut-sets.asil.Loss = 'D'", "asilkit.toml"), write(SEQ, "list.seq")
    cli("allocate", path, "--write")
    settings.unlink()
    outcome = cli("check", path, "--asil", "A")
    assert (outcome.code, "settings-left-behind" in outcome.err) == (1, True)


@pytest.mark.sweep
def test_a_damaged_list_gives_a_result_or_a_clean_error(cli, write):
    junk, codes = ["", "'", '"', ",", "{", ")", "/", ".", "\0", "1", "\n", "TRUE", "/*"], set()
    for seed in range(60):
        draw = Random(seed)
        name, text = draw.choice([("list.csv", CLEAN), ("list.seq", SEQ)])
        tokens = re.findall(r"\w+|\W", text)
        tokens[draw.randrange(len(tokens))] = draw.choice(junk)
        path = write("".join(tokens), name)
        path.with_name("list.levels.csv").unlink(missing_ok=True)
        codes.add(code := cli("allocate", path, "--asil", "D", "--write").code)
        if code == 0:
            assert not asilkit.check(asilkit.load(path, asil="D")).findings
    assert codes == {0, 2}


def test_the_pages_examples_are_read_as_it_says(listed):
    page = (EXAMPLES.parent / "docs/formats/cut-set-lists.md").read_text(encoding="utf-8")
    first, long = re.findall(r"```csv\n(.*?)```", page, re.DOTALL)[:2]
    levels, columns = re.findall(r"```toml\n(.*?)```", page, re.DOTALL)
    assert asilkit.allocate(listed(first)).cost == 100
    settings = levels.partition("complete = true")[2] + columns
    assert sets_of(listed(long, settings)) == sets_of(listed(first))


@pytest.mark.parametrize(
    ("levels", "counts", "cost"),
    [
        ({"ARP_Loss_3": "C", "ARP_Untimely_3": "D"}, [120, 64], 600),
        ({"MAT_VBCL_ERR.O": "D"}, [286], 230),
        ({"MAT_VBCL_U.O": "QM"}, [0], 0),
        ({"MCS_nozones": "D"}, [7764], 500),
    ],
)
def test_real_cecilia_files_give_the_optima_of_a_separate_programme(
    samples, tmp_path, levels, counts, cost
):
    paths = [shutil.copy(samples / f"cut-sets/{name}.seq", tmp_path) for name in levels]
    document = asilkit.load(*paths)
    for hazard, level in zip(document.model.hazards, levels.values(), strict=True):
        hazard.asil = Asil[level]
    allocation = asilkit.allocate(document)
    assert [each.cut_set_count for each in allocation.analysis.hazards] == counts
    assert (allocation.cost, allocation.status) == (cost, "optimal")
    assert [each.code for each in document.warnings] == ["listed-sets-only"]


@pytest.mark.parametrize("placeholder", ["N.A.", "?", "(empty)", "--", "<none>", "TBD", "..."])
def test_a_placeholder_is_no_partner(write, placeholder):
    path = write(f"hazard,asil,event 1,event 2\nH,D,pump.Stuck,{placeholder}", "list.csv")
    assert asilkit.allocate(asilkit.load(path)).levels == {"pump.Stuck": asilkit.Asil.D}
