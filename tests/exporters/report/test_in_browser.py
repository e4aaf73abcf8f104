import re
import shutil

import pytest

from tests.support import hiphops

CHROMIUM = shutil.which("chromium")
FLAGS = [
    *("--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update"),
]
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="Chromium is not on the PATH")


@pytest.fixture(scope="module")
def browser():
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=FLAGS)
        yield browser
        browser.close()


@pytest.fixture
def opened(browser, reported, tmp_path):
    """Open a model's report. The test fails on any console message, and on any other request."""
    page, complaints, requests = browser.new_page(), [], []
    page.on("console", lambda message: complaints.append(message.text))
    page.on("pageerror", lambda error: complaints.append(str(error)))
    page.on("request", lambda request: requests.append(request.url))
    address = (tmp_path / "report.html").as_uri()

    def open_report(model):
        reported(model)
        page.goto(address)
        return page

    yield open_report
    page.close()
    assert (complaints, requests) == ([], [address])


def test_the_brake_system_can_be_searched_unfolded_and_printed(opened, example):
    page = opened(example("brake-system"))
    rows = page.locator("#allocation-table tbody tr:visible")
    assert rows.count() == 60
    page.fill("#allocation input", "BATTERY")
    assert rows.count() == 4
    page.click("#allocation button[data-level='B']")
    assert [row.split()[:3] for row in rows.all_inner_texts()] == [
        ["D", "AuxiliaryBattery", "Loss"],
        ["D", "PowertrainBattery", "Loss"],
    ]
    assert page.inner_text("#allocation output") == "Rows: 2 of 60"

    buses = page.locator("#sheet-4 > svg")
    assert not buses.is_visible()
    page.locator("#sheet-2 a[href='#sheet-4']").first.click()
    assert buses.is_visible()
    assert "Bus1.Loss" in buses.text_content()
    page.click("#hazard-6 [data-unfold='all']")
    assert page.locator("#hazard-6 details:not([open])").count() == 0
    page.click("#hazard-6 [data-unfold='top']")
    assert page.locator("#hazard-6 details[open]").count() == 1

    page.emulate_media(media="print")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert (rows.count(), page.locator("details:not([open])").count()) == (60, 0)


def test_choosing_a_hazard_shows_what_reaches_it_and_the_picture_prints_on_one_page(
    opened, example
):
    page = opened(example("steer-by-wire", "steer-by-wire.yaml"))

    def parts(selector):
        return set(page.locator(f"#architecture details {selector} > title").all_text_contents())

    page.select_option(".chooser select", label="LossOfFeedback")
    assert parts(".ar-box:not(.ar-apart)") == {"battery", "dcdc", "feel", "hwMcu", "fbMotor"}
    assert parts(".ar-alone") == {"feel", "hwMcu", "fbMotor"}
    assert page.locator("details .ar-ring:visible").count() == 3
    page.select_option(".chooser select", "")
    assert parts(".ar-apart") == parts(".ar-alone") == set()
    spare = "(box) => box.querySelector('rect').getBBox().width - box.querySelector('text').getBBox().width"
    assert min(page.evaluate(f"[...document.querySelectorAll('details .ar-box')].map({spare})")) > 0
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")

    page.add_style_tag(content="main > :not(#summary, #architecture) { display: none }")
    assert len(re.findall(rb"/Type /Page\b", page.pdf(prefer_css_page_size=True))) == 2


def test_the_brake_systems_decomposition_prints_on_two_pages(opened, example):
    page = opened(example("brake-system"))
    page.add_style_tag(content="main > :not(#decomposition) { display: none }")
    assert page.locator("#point-table tbody tr:visible").count() > 10
    assert 1 <= len(re.findall(rb"/Type /Page\b", page.pdf(prefer_css_page_size=True))) <= 2


def test_long_names_stay_in_their_boxes_and_on_the_page(opened, write):
    names = ["W" * 90, "wide_mmm_" * 12, "ControllerOfTheFrontLeftWheel", "ÄÖÜ" * 9]
    page = opened(write(hiphops.one_component(" OR ".join(names), names)))
    widths = page.evaluate(
        "[...document.querySelectorAll('.ft-box ~ text')].map((line) => line.getBBox().width)"
    )
    assert 100 < max(widths) <= 130
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_the_plot_is_part_of_the_page(opened, example):
    page = opened(example("second-channel"))
    assert page.evaluate("document.querySelector('.plot').naturalWidth") > 0
