"""The report of a product line: an overview, a report for each variant, and one ReqIF file."""

import openpyxl
import pytest
from lxml import etree, html

import asilkit
from tests.exporters.report.test_reqif import read
from tests.support.pages import records

LINE = """
asilkit: 1
name: Line
hazards:
  Extra: {asil: A, cause: lamp.Dark}
  Loss: {asil: D, cause: Omission-main.out AND Omission-backup.out}
components:
  main: {failure-modes: {Stops: 1 FIT}, outputs: {Omission-out: Stops}}
  backup: {failure-modes: {Dead: 1 FIT}, outputs: {Omission-out: Dead}}
  lamp: {failure-modes: {Dark: 1 FIT}}
variants:
  Premium: {}
  Base: {without: [backup, lamp, Extra], hazards: {Loss: {asil: C}}}
"""
VALID = LINE + "allocation: {main.Stops: C, backup.Dead: A, lamp.Dark: A}"
FAILS_IN_BASE = LINE + "allocation: {main.Stops: B, backup.Dead: B, lamp.Dark: A}"


@pytest.fixture
def run(cli, write, tmp_path):
    def report(text, name, *options, code=0):
        outcome = cli("report", write(text, "line.yaml"), "-o", tmp_path / name, "--json", *options)
        assert outcome.code == code, outcome.err
        return outcome.json

    return report


def banners(path):
    found = html.fromstring(path.read_bytes()).find_class("verdict")
    return [(each.get("class").split()[1], each.find("strong").text) for each in found]


def test_the_overview_has_each_level_with_the_variants_that_force_it(run, tmp_path):
    result = run(VALID, "r.xlsx")
    book = openpyxl.load_workbook(tmp_path / "r.xlsx")
    assert [
        (row["Failure mode"], row["ASIL"], row["In variants"]) for row in records(book["Levels"])
    ] == [
        *(
            ("backup.Dead", "A", "Premium"),
            ("lamp.Dark", "A", "Premium"),
            ("main.Stops", "C", "all"),
        )
    ]
    assert [row["Forced by"] for row in records(book["Levels"])] == ["Premium", "Premium", "all"]
    # C + A + A together, B + B + A for Premium alone, and C for Base.
    assert [(row["Cost"], row["Alone"], row["Report"]) for row in records(book["Variants"])] == [
        *((60, 50, "r.Premium.xlsx"), (40, 40, "r.Base.xlsx"))
    ]
    assert (result["cost"], len(result["written"])) == (60, 3)
    premium = openpyxl.load_workbook(tmp_path / "r.Premium.xlsx")
    assert [row["ASIL"] for row in records(premium["Allocation"])] == ["A", "A", "C"]


def test_every_page_names_the_variant_that_fails(run, tmp_path):
    result = run(FAILS_IN_BASE, "r.html", code=1)
    assert [(each["name"], each["ok"]) for each in result["variants"]] == [
        ("Premium", True),
        ("Base", False),
    ]
    links = html.fromstring((tmp_path / "r.html").read_bytes()).xpath("//td/a/@href")
    assert links == ["r.Premium.html", "r.Base.html"]
    for name in ("r.html", *links):
        assert banners(tmp_path / name)[0] == ("bad", "THE PRODUCT LINE FAILS in Base.")
        assert "good" not in dict(banners(tmp_path / name))
    assert not run(FAILS_IN_BASE, "p.html", "--variant", "Premium", code=1)["ok"]


def test_the_variant_with_no_valid_allocation_is_named(run, tmp_path):
    run(LINE, "r.html", "--fix", "main.Stops=B", code=1)
    for name in ("r.html", "r.Premium.html", "r.Base.html"):
        assert ("bad", "THE PRODUCT LINE FAILS in Base.") in banners(tmp_path / name)


def test_a_line_with_an_unrated_hazard_has_no_levels(run, tmp_path):
    for form in ("html", "xlsx", "reqif"):
        assert run(LINE.replace("asil: A, ", ""), f"r.{form}")["levels"] is None
    assert ("caution", "No allocation: there is no ASIL for 1 hazard.") in banners(
        tmp_path / "r.html"
    )


def test_one_variant_has_the_line_s_optimum_and_says_who_needs_a_level(run, tmp_path):
    text = LINE.replace("{Loss: {asil: C}}", "{Loss: {asil: D}}").replace(
        "Premium: {}", "Premium: {hazards: {Loss: {asil: B}}}"
    )
    run(text, "p.xlsx", "--variant", "Premium")
    rows = records(openpyxl.load_workbook(tmp_path / "p.xlsx")["Allocation"])
    assert (rows[-1]["ASIL"], rows[-1]["Reason"]) == ("D", "another variant needs this level: Base")
    assert [each.name for each in tmp_path.glob("*.xlsx")] == ["p.xlsx"]


def test_a_variant_that_was_loaded_alone_says_so(write, tmp_path):
    report = asilkit.report(asilkit.load(write(LINE, "line.yaml")).variants["Premium"])
    asilkit.save_report(report, tmp_path / "r.html")
    assert ("caution", "The levels hold for this variant only.") in banners(tmp_path / "r.html")


def test_a_variant_shows_nothing_that_it_lacks_as_present(run, tmp_path):
    run(VALID, "r.xlsx")
    cells = {
        str(cell)
        for sheet in openpyxl.load_workbook(tmp_path / "r.Base.xlsx")
        for row in sheet.values
        for cell in row
    }
    assert "main.Stops" in cells
    assert not cells & {"backup.Dead", "lamp.Dark", "Extra"}
    run(VALID, "a.svg", "--variant", "Base", "--architecture", "--hazard", "Loss")
    boxes = etree.parse(tmp_path / "a.svg").xpath(
        "//*[contains(@class, 'ar-box')][*[local-name()='title']]"
    )
    classes = {each[0].text.split()[0].strip(":"): each.get("class") for each in boxes}
    assert "ar-absent" in classes["backup"]
    assert "ar-apart" not in classes["main"]
    assert "--variant" in run(VALID, "a.svg", "--architecture", code=2)["error"]
    assert (
        "no hazard 'Extra'"
        in run(VALID, "t.svg", "--variant", "Base", "--hazard", "Extra", code=2)["error"]
    )


def test_reqif_has_each_requirement_once_with_the_identifier_that_it_has_without_variants(
    run, tmp_path
):
    run(VALID, "line.reqif")
    run(VALID.replace(LINE, LINE.partition("variants:")[0]), "plain.reqif")
    (line, links), (plain, plain_links) = (
        read(tmp_path / f"{each}.reqif") for each in ("line", "plain")
    )
    assert {name: each["id"] for name, each in line.items()} == {
        name: each["id"] for name, each in plain.items()
    }
    assert sorted(links) == sorted(plain_links)
    assert [
        (line[name]["ASIL"], line[name]["Variants"])
        for name in ("Loss", "main.Stops", "backup.Dead")
    ] == [*(("D", "Premium, Base"), ("C", "Premium, Base"), ("A", "Premium"))]
    run(FAILS_IN_BASE, "line.reqif", code=1)
    assert read(tmp_path / "line.reqif")[0]["backup.Dead"]["Status"].startswith("NOT VALID")


def test_the_files_of_variants_have_safe_and_distinct_names(run, tmp_path):
    run(LINE.replace("Premium: {}", '"../a b": {}\n  "../A B": {}\n  base: {}'), "r.xlsx")
    assert {each.name for each in tmp_path.glob("r.*")} == {
        *("r.xlsx", "r._a_b.xlsx", "r._A_B_2.xlsx", "r.base.xlsx", "r.Base_2.xlsx")
    }


def test_no_file_is_written_if_that_of_a_variant_is_an_input(run, write, tmp_path):
    write("part,failure mode,rate (FIT)\nmain,Stops,1", "r.Base.xlsx")
    write('[hardware]\ntable = "r.Base.xlsx"', "asilkit.toml")
    assert "input file" in run(LINE, "r.xlsx", code=2)["error"]
    assert [each.name for each in tmp_path.glob("r.*")] == ["r.Base.xlsx"]


@pytest.mark.parametrize("form", ["html", "xlsx", "reqif"])
def test_several_models_are_reported_as_one_line(cli, write, tmp_path, form):
    whole = LINE.partition("variants:")[0]
    small = (
        whole.replace(" AND Omission-backup.out", "")
        .replace("  lamp:", "  dial:")
        .replace("lamp.", "dial.")
    )
    models = write(whole, "big.yaml"), write(small, "small.yaml")
    options = ["--as-variants", "--json", "-o", tmp_path / f"r.{form}"]
    result = cli("report", *models, *options).json
    assert [each["name"] for each in result["variants"]] == ["big", "small"]
    part = cli("report", *models, *options, "--component", "main").json
    assert [each["notation"] for each in part["levels"]] == ["D"]
