"""The title block and the safety goals, on the page and in the workbook."""

import pytest

from tests.support.pages import of_class, records, rows, text

MODEL = """\
asilkit: 1
name: Steering
mission-time: 1000 h
goals:
  SG-1:
    text: Avoid self-steering
    safe-state: The channel is off
    ftti: 20 ms
    events:
      Motorway: {situation: Over 100 km/h, severity: S3, exposure: E4, controllability: C3}
      Parking: {severity: S1, exposure: E4, controllability: C1}
  SG-2: {text: Avoid a stiff wheel, ftti: 5 ms, asil: B}
hazards:
  SelfSteer: {id: SG-1, cause: mcu.Wrong OR esc.Speed AND limiter.Bug}
  Stiff: {id: SG-2, cause: mcu.Wrong}
components:
  mcu: {kind: hardware, failure-modes: {Wrong: {rate: 60 FIT, requirement: TSR-7}}}
  esc: {assumed-asil: B, failure-modes: {Speed: 10 FIT}}
  limiter: {kind: software, failure-modes: {Bug: systematic}}
  checker: {kind: hardware}
mechanisms:
  Lockstep:
    by: checker
    covers: {mcu.Wrong: 99%}
    detection-time: 1 ms
    reaction-time: 5 ms
    requirement: TSR-12
"""
TITLE = '[report]\nitem = "Front axle"\ndocument = "FSC-7"\nrevision = 3\nauthor = "Ada"\n'


def facts(element):
    return {text(term): text(term.getnext()) for term in element.iter("dt")}


def test_a_goal_has_its_events_mechanisms_assumptions_and_credits(reported, write):
    first, second = of_class(reported(write(MODEL, "model.yaml")), "goal")
    assert text(first.find("h3")) == "SG-1 ASIL D Avoid self-steering"
    assert {
        "Safe state": "The channel is off",
        "FTTI": "20 ms",
        "Guaranteed outside": "esc.Speed B",
    }.items() <= facts(first).items()
    assert rows(first) == [
        ["Motorway", "Over 100 km/h", "S3", "E4", "C3", "D"],
        ["Parking", "", "S1", "E4", "C1", "QM"],
        ["Lockstep TSR-12", "checker", "D", "mcu.Wrong: 99 %", "1 ms", "5 ms", "in time"],
    ]
    assert rows(second)[0][-1] == "TOO SLOW"
    assert "A level is shared: 1" in facts(first)["Credits"]
    assert ("Guaranteed outside" in facts(second), "is shared" in text(second)) == (False, False)


def test_the_workbook_has_the_same(reported, write):
    book = reported(write(MODEL, "model.yaml"), form="xlsx")
    assert [
        (row["Goal"], row["ASIL"], row["FTTI"], row["Hazards"]) for row in records(book["Goals"])
    ] == [
        ("SG-1", "D", "20 ms", "SelfSteer"),
        ("SG-2", "B", "5 ms", "Stiff"),
    ]
    assert [row["ASIL"] for row in records(book["Hazardous events"])] == ["D", "QM"]
    assert [row["Timing"] for row in records(book["Mechanisms"])] == ["in time", "TOO SLOW"]
    assert [(row["Goal"], row["For"], row["ASIL"]) for row in records(book["Assumptions"])] == [
        ("SG-1", "esc.Speed", "B")
    ]
    assert {row["For"]: row["Goals"] for row in records(book["Credits"])}[
        "esc and limiter"
    ] == "SG-1"


def test_the_engineers_identifier_stands_beside_its_level(reported, write):
    model = write(MODEL, "model.yaml")
    assert rows(reported(model).get_element_by_id("allocation-table"))[-1][1] == "WrongTSR-7"
    assert records(reported(model, form="xlsx")["Allocation"])[-1]["Requirement"] == "TSR-7"


def test_a_goal_with_no_hazard_is_said_not_to_be_analysed(reported, write):
    report = reported(
        write(MODEL.replace("  Stiff: {id: SG-2, cause: mcu.Wrong}\n", ""), "model.yaml")
    )
    assert (
        facts(report.get_element_by_id("goal-2"))["Hazards"] == "none, so this goal is not analysed"
    )


def test_a_figure_of_the_hardware_alone_says_so(reported, write):
    report = reported(write(MODEL, "model.yaml"))
    # 60 FIT over 1,000 hours. The other cut set needs the software fault.
    figures = [row[5] for row in rows(report.get_element_by_id("hazard-table"))]
    assert figures == ["unknownhardware alone: 6.00e-05", "6.00e-05"]
    headings = report.xpath("//*[@id='importance']/h3/text()")
    assert [each.strip() for each in headings] == ["SelfSteer (hardware alone)", "Stiff"]


def test_the_title_block_comes_from_the_settings(reported, write):
    write(TITLE, "asilkit.toml")
    model = write(MODEL, "model.yaml")
    header = reported(model).find(".//header")
    assert (header.findtext(".//h1"), facts(header)["Document"], facts(header)["Revision"]) == (
        "Front axle",
        "FSC-7",
        "3",
    )
    assert rows(header) == [
        ["Author", "Ada", "", ""],
        ["Reviewer", "", "", ""],
        ["Approver", "", "", ""],
    ]
    summary = reported(model, form="xlsx")["Summary"]
    assert [summary[f"B{row}"].value for row in (2, 3, 4)] == ["Front axle", "FSC-7", "3"]
    assert summary.oddFooter.left.text == "Front axle · FSC-7 · revision 3"


@pytest.mark.parametrize("revision", ["1.10", "true"])
def test_a_revision_that_would_not_print_as_written_is_refused(cli, write, tmp_path, revision):
    write(f"[report]\nrevision = {revision}", "asilkit.toml")
    outcome = cli("report", write(MODEL, "model.yaml"), "-o", tmp_path / "report.html")
    assert (outcome.code, "asilkit.toml:2" in outcome.err, "quotes" in outcome.err) == (
        2,
        True,
        True,
    )


def test_only_the_workbook_lists_every_setting(reported, write):
    write('[allocation]\ndependent-by = ["same-component"]', "asilkit.toml")
    model, setting = write(MODEL, "model.yaml"), "allocation.dependent-by = same-component"
    assert setting not in text(reported(model))
    assert setting in [row["Value"] for row in records(reported(model, form="xlsx")["Made from"])]
