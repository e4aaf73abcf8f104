"""A name is text in every form, whatever it looks like."""

import shutil
import subprocess
import zipfile

import openpyxl
import pytest
from lxml import etree

import asilkit
from asilkit.allocation.report import report
from asilkit.exporters.report.saving import save_report
from asilkit.metamodel.expressions import Event
from tests.support import hiphops
from tests.support.pages import rows

NAMES = [
    "<b>x</b>",
    'a"b',
    "=1+1",
    "</script>",
    "{{7*7}}",
    "&lt;",
    "\\N\\",
    "#N/A",
    "_x0041_",
    "<r>x</r>",
    "é制",
]


@pytest.fixture
def model(load, tmp_path):
    """Each name is that of a hazard, and of a failure mode that causes it."""
    events = [f"e{at}" for at in range(len(NAMES))]
    document = load(hiphops.one_component("TRUE", events))
    system = document.model.system.implementations[0]
    system.failure_modes.extend(list(system.components[0].implementations[0].failure_modes))
    hazard = document.model.hazards.pop()
    for mode, name in zip(system.failure_modes, NAMES, strict=True):
        mode.name = mode.description = name
        document.model.hazards.append(
            type(hazard)(name=name, description=name, asil=hazard.asil, logic=Event(name=name))
        )
    document.model.name = NAMES[0]
    return asilkit.save(document, tmp_path / "a&b.xmi").path


def test_names_stay_text_in_html(reported, model):
    page = reported(model)
    assert page.findtext(".//h1") == NAMES[0]
    assert [row[0] for row in rows(page.get_element_by_id("hazard-table"))] == NAMES
    assert [row[0] for row in rows(page.get_element_by_id("fmea-table"))] == sorted(NAMES)
    assert page.xpath("//@data-search") == [f"{name} D {name}" for name in sorted(NAMES)]
    assert set(NAMES) <= set(page.xpath("//details//text/text()"))
    assert (len(page.xpath("//script")), page.xpath("//b[.='x']")) == (1, [])


def test_names_stay_text_in_the_architecture_and_the_title_block(write, tmp_path):
    parts = "".join(f"  p{at}: {{failure-modes: {{F: }}}}\n" for at in range(len(NAMES)))
    document = asilkit.load(
        write(
            f"asilkit: 1\nfailure-modes: {{F: }}\nhazards: {{H: {{asil: A, cause: F}}}}\ncomponents:\n{parts}",
            "model.yaml",
        )
    )
    for part, name in zip(document.model.system.implementations[0].components, NAMES, strict=True):
        part.name = name
    document.model.name = '"</style>&P'
    found = report(document)
    save_report(found, tmp_path / "parts.svg", architecture=True)
    assert set(NAMES) <= {each.text for each in etree.parse(tmp_path / "parts.svg").iter("{*}text")}
    save_report(found, tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    assert (page.count("</style>"), page.count("</script>")) == (1, 1)


@pytest.mark.parametrize("name", NAMES)
def test_names_stay_text_in_svg(reported, model, name):
    picture = reported(model, "--hazard", name, form="svg")
    assert [each.text for each in picture.iter("{*}text")].count(name) == 2


@pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")
@pytest.mark.parametrize("name", NAMES)
def test_names_stay_text_in_dot(reported, model, name):
    command = ["dot", "-Tsvg", reported(model, "--hazard", name, form="dot")]
    picture = etree.fromstring(subprocess.run(command, capture_output=True, check=True).stdout)
    assert [each.text for each in picture.iterfind(".//*[@class='node']/{*}text")].count(name) == 2


def test_names_stay_text_in_excel(reported, model, tmp_path):
    book = reported(model, form="xlsx")
    assert [cell.value for cell in book["Hazards"]["A"][1:]] == NAMES
    with zipfile.ZipFile(next(tmp_path.glob("*.xlsx"))) as archive:
        assert b">_x005F_x0041_<" in archive.read("xl/sharedStrings.xml")  # Or Excel shows an A.
    cells = [cell for sheet in book for row in sheet for cell in row]
    assert {cell.data_type for cell in cells} == {"s", "n"}
    assert {cell.quotePrefix for cell in cells if cell.value == "=1+1"} == {True}


@pytest.mark.parametrize("form", ["html", "xlsx", "svg"])
def test_a_control_character_is_shown_as_its_code(load, tmp_path, form):
    document = load(hiphops.one_component("a", ["a"]))
    document.model.name = "bell\x07"
    path = tmp_path / f"report.{form}"
    save_report(report(document), path)
    if form == "xlsx":
        assert openpyxl.load_workbook(path)["Summary"]["B2"].value == "bell\\x07"
    else:
        assert b"bell\\x07" in path.read_bytes()
