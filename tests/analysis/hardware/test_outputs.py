import json
import shutil
import subprocess

import openpyxl
import pytest
from lxml import etree, html
from pytest import approx  # noqa: PT013

import asilkit

LENIENT = '[hardware.targets.D]\nspfm = "90 %"\npmhf = "21 FIT"\nreason = "Agreed"\n'


@pytest.fixture
def model(example):
    path = example("shut-off", "shut-off.yaml")
    levels = "sensor.Stuck: D, sensor.Drift: D, watchdog.Dead: D, mcu.Wrong: QM, mcu.Bug: QM"
    path.write_text(f"{path.read_text()}allocation: {{{levels}}}\n")
    return path


def test_the_command_gives_the_figures_and_the_costliest_modes(cli, model):
    (goal,) = cli("metrics", model, "--json").json["goals"]
    keys = ("hazard", "asil", "total_fit", "spfm", "lfm", "pmhf_fit", "met")
    expected = ["NoShutOff", "D", 220, 0.907273, 0.914830, 20.4045, False]
    assert [goal[key] for key in keys] == approx(expected, abs=1e-6)
    outcome = cli("metrics", model, "--failure-modes", 2)
    assert outcome.code == 0
    assert all(each in outcome.out for each in ("90.73 %", "sensor.Drift", "first-order"))
    assert "sensor.Stuck" not in outcome.out


def test_open_notices_qualify_the_verdict(cli, model, write):
    write(LENIENT, "asilkit.toml")
    assert "every target is met, but with 1 gap open" in cli("metrics", model).out
    result = cli("metrics", model, "--max-order", 1, "--json").json
    assert not result["ok"]
    assert "only for what was analysed; 1 blocking notice" in result["verdict"]


def test_the_check_fails_on_each_missed_target(cli, model, tmp_path):
    junit, sarif = tmp_path / "junit.xml", tmp_path / "out.sarif"
    assert cli("check", model).code == 0
    assert cli("check", model, "--hardware-metrics", "--junit", junit, "--sarif", sarif).code == 1
    cases = etree.parse(junit).xpath("//testcase[@classname='asilkit.hardware-metric']")
    assert {each.get("name"): len(each) for each in cases} == {
        "NoShutOff SPFM": 1,
        "NoShutOff LFM": 0,
        "NoShutOff PMHF": 1,
    }
    results = json.loads(sarif.read_text())["runs"][0]["results"]
    assert [each["ruleId"] for each in results if each["level"] == "error"] == [
        "hardware-metric"
    ] * 2


def test_the_settings_change_the_targets_and_an_unknown_figure_fails(cli, model, write):
    write(f"{LENIENT}[check]\nhardware-metrics = true", "asilkit.toml")
    assert cli("check", model).code == 0
    model.write_text(model.read_text().replace("Noise: 50 FIT", "Noise: {}"))
    outcome = cli("check", model)
    assert outcome.code == 1
    assert "is unknown: there is no constant rate for sensor.Noise" in outcome.out


def test_the_page_has_the_fmeda(cli, model, tmp_path):
    assert cli("report", model, "-o", tmp_path / "report.html").code == 0
    section = html.parse(tmp_path / "report.html").getroot().get_element_by_id("hardware")
    assert section.xpath(".//a/b/text()") == ["90.73 %", "91.48 %", "20.4045 FIT"]
    assert len(section.xpath(".//tbody/tr")) == 5
    totals = [each.strip() for each in section.xpath(".//tfoot//td/text()")]
    assert totals == ["Total", "220", "20.4", "17", "0.0045"]


def values(path):
    """The cells of both sheets, without the two columns that are "as of this report"."""
    book = openpyxl.load_workbook(path, data_only=True)
    rows = [*(row[:-2] for row in book["Hardware metrics"].values), *book["FMEDA"].values]
    return [cell.strip() if isinstance(cell, str) else cell for row in rows for cell in row]


@pytest.mark.sweep
@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not on the PATH")
def test_libreoffice_calculates_the_stored_values_and_follows_a_change(cli, model, write, tmp_path):
    other = "hazards:\n  Dark: {asil: B, cause: lamp.Dark AND (sensor.Noise OR mcu.Wrong)}\n"
    model.write_text(model.read_text().replace("hazards:\n", other))
    entry = '[[hardware.failure-modes]]\nmatch = "*"\ntime-to-repair = "200 h"\n'
    for name, more in (("before", ""), ("after", "latent-coverage = 0.95")):
        write(entry + more, "asilkit.toml")
        cli("report", model, "-o", tmp_path / f"{name}.xlsx")
    # openpyxl drops the stored values when it saves, so LibreOffice has to calculate them.
    book = openpyxl.load_workbook(tmp_path / "before.xlsx")
    assert all(book["Hardware metrics"][each].data_type == "f" for each in ("E2", "H3", "K3"))
    book.save(tmp_path / "same.xlsx")
    for cell in book["FMEDA"]["H"]:
        if cell.data_type == "n" and cell.value is not None:
            cell.value = 0.95
    book.save(tmp_path / "edited.xlsx")
    command = ["soffice", f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}", "--headless"]
    command += ["--convert-to", "xlsx", "--outdir", "out", "same.xlsx", "edited.xlsx"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, timeout=300)
    for calculated, stored in (("same", "before"), ("edited", "after")):
        expected = values(tmp_path / f"{stored}.xlsx")
        assert values(tmp_path / f"out/{calculated}.xlsx") == approx(expected)


def test_rates_alone_bring_no_fmeda_until_the_settings_ask(example, write):
    path = example("brake-system")
    assert asilkit.report(asilkit.load(path), front=False).hardware is None
    write("[hardware]", "asilkit.toml")
    assert asilkit.report(asilkit.load(path), front=False).hardware.goals[0].total_fit > 0
