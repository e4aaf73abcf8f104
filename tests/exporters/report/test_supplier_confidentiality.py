"""Nothing of another component is in a supplier's files. All that is theirs is marked zq or 7391."""

import json
import re
import zipfile

import pytest

import asilkit
from tests.support import hiphops

FORMS = ("html", "xlsx", "reqif")
MARKED = re.compile(r"zq[a-z]*|(?<![\w-])7[.,]?391", re.IGNORECASE)

MODEL = """
asilkit: 1
name: Item
mission-time: 1000 h
goals:
  SG-1: {text: Keep braking, asil: D, ftti: 50 ms}
hazards:
  Loss: {id: SG-1, cause: Omission-ours.out AND Omission-zqspare.zqout, description: By zqhazard}
  Other: {asil: B, cause: Omission-zqguest.zqlamp OR zqalone}
failure-modes: {zqalone: 7391 FIT}
types:
  zqtype:
    failure-modes: {zqdead: 7391 FIT}
    outputs: {Omission-zqout: zqdead}
components:
  ours:
    components:
      chip:
        failure-modes:
          Halt: {rate: 5 FIT, requirement: TSR-1, requirement-text: Outlast zqsender.zqinner.zqstuck}
      code:
        runs-on: zqhost
        failure-modes: {Bug: systematic}
        outputs: {Omission-out: Bug OR Omission-in OR FromAllocation(zqdown)}
    connections: [in -> code.in, code.out -> out]
    outputs: {Omission-out: chip.Halt}
  zqhost:
    failure-modes: {zqhalt: 7391 FIT}
    gates: {zqdown: zqhalt}
  zqguest:
    runs-on: ours.chip
    failure-modes: {zqbug: systematic}
    outputs: {Omission-zqlamp: zqbug OR FromAllocation(Halt)}
  zqsender:
    components:
      zqinner:
        failure-modes:
          zqstuck:
            rate: 7391 FIT
            description: zqdescribed
            requirement: zqrequirement
            requirement-text: zqtext
        outputs: {Omission-zqport: zqstuck, zqclass-zqunshared: zqstuck}
    connections: [zqinner.zqport -> zqsent]
  zqspare: zqtype
connections: [zqsender.zqsent -> ours.in]
mechanisms:
  Watch: {by: ours.chip, covers: {zqspare.zqdead: 90%}, detection-time: 1 ms, reaction-time: 1 ms}
  zqmechanism: {by: zqhost, covers: {ours.chip.Halt: 73.91%}, detection-time: 7391 ms}
"""
SETTINGS = """
identity = "zqidentity"
[report]
author = "zqauthor"
[[allocation.price]]
match = "zqs*"
cost = [0, 7391, 17391, 27391, 37391]
[[allocation.level]]
match = "zqspare"
lowest = "A"
reason = "zqreason"
[[evidence]]
between = ["ours", "zqspare"]
shows = "independence"
reference = "zqevidence"
"""
ARCHITECTURE = """
package P {
    port def Signal { out item value; }
    part def zqtype { port zqport : Signal; port zqunshared : Signal; }
    part def Ours { port reading : ~Signal; port command : Signal; }
    part car {
        part zqsender { port zqsent : Signal; part zqinner : zqtype; bind zqsent = zqinner.zqport; }
        part zqspare : zqtype;
        part ours : Ours;
        part zqhost;
        connect zqsender.zqsent to ours.reading;
        allocate ours to zqhost;
    }
}
"""
OVERLAY = """
asilkit: 1
mission-time: 1000 h
architecture: {file: zqfile.sysml, root: car}
hazards:
  Loss: {asil: D, cause: ANY(ours.command) AND ANY(zqspare.zqport)}
components:
  zqspare:
    failure-modes: {zqdead: {rate: 7391 FIT, description: zqdescribed}}
"""
IN_ALL = {"zqspare", "zqsender", "zqinner", "zqdead", "zqevidence", "zqreason", "zqauthor"}


def from_yaml(write):
    more = "zqhost zqguest zqstuck zqdescribed zqrequirement zqtext zqmechanism zqunshared zqalone"
    return write(MODEL, "zqfile.yaml"), more


def from_product_line(write):
    variants = "variants: {Full: {}, Small: {without: [zqguest, zqspare, Other]}}"
    return write(MODEL + variants, "zqfile.yaml"), "zqhost zqguest zqstuck zqmechanism"


def from_overlay(write):
    write(ARCHITECTURE, "zqfile.sysml")
    return write(OVERLAY, "item.yaml"), "zqhost zqdescribed zqfile zqport"


def from_hiphops(write):
    def theirs(name, mode):
        events = {mode: hiphops.fixed(0.7391)}
        return hiphops.component(
            name, outs=["zqport"], events=events, outputs={"Omission-zqport": mode}
        )

    sender = hiphops.component(
        "zqsender",
        outs=["zqsent"],
        parts=[theirs("zqinner", "zqstuck")],
        lines=[("zqinner.zqport", "zqsent")],
    )
    ours = hiphops.component(
        "ours", inputs=["In"], events=["Halt"], outputs={"Omission-Out": "Halt OR Omission-In"}
    )
    hazards = {"Loss": (4, "Omission-ours.Out AND Omission-zqspare.zqport")}
    parts = [sender, ours, theirs("zqspare", "zqdead")]
    text = hiphops.model(parts, hazards, [("zqsender.zqsent", "ours.In")])
    return write(text, "zqfile.xml"), "zqstuck zqport zqfile"


def text_of(path):
    if path.suffix != ".xlsx":
        return path.read_text()
    with zipfile.ZipFile(path) as book:
        return "\n".join(f"{name}\n{book.read(name).decode()}" for name in book.namelist())


def marks_in(text):
    return {each.lower() for each in MARKED.findall(text)}


@pytest.mark.parametrize("make", [from_yaml, from_product_line, from_overlay, from_hiphops])
def test_no_file_and_no_output_has_a_mark_that_the_whole_report_has(make, cli, write, tmp_path):
    model, more = make(write)
    write(SETTINGS, "asilkit.toml")
    report, in_whole = asilkit.report(asilkit.load(model), what_if=False), set()
    for form in FORMS:
        asilkit.save_report(report, tmp_path / f"whole.{form}")
        in_whole.update(*(marks_in(text_of(each)) for each in tmp_path.glob(f"whole*.{form}")))
        part = tmp_path / f"part.{form}"
        outcome = cli(
            "report", model, "--component", "ours", "-o", part, *["--json"] * (form == "xlsx")
        )
        assert outcome.code == 0
        assert "ours." in text_of(part)
        assert marks_in(text_of(part) + outcome.out + outcome.err) == set()
    assert in_whole >= {*IN_ALL, *more.split(), "7391"}


def test_a_failed_check_gives_none_of_its_findings_away(cli, write, tmp_path):
    model = write(MODEL + "allocation: {ours.chip.Halt: A, zqspare.zqdead: A}", "item.yaml")
    whole = cli("report", model, "-o", tmp_path / "whole.html", "--strict")
    assert "zqstuck" in whole.out
    for form in FORMS:
        path = tmp_path / f"part.{form}"
        outcome = cli("report", model, "--component", "ours", "-o", path, "--strict")
        assert outcome.code == 1
        assert "NOT VALID: the whole item fails its check" in text_of(path)
        assert marks_in(text_of(path) + outcome.out + outcome.err) == set()


def test_a_supplier_s_own_text_loses_only_the_names_of_others(cli, write, tmp_path):
    text = "On pump.Seized, core.Hot or OverRev, but not Seized or AxisStop, stop the pump in 10 ms"
    ours = {"failure-modes": {"AxisStop": {"requirement-text": text}}}
    pump = {
        "failure-modes": dict.fromkeys(("Seized", "OverRev", "AxisStop", "10"), "1 FIT"),
        "components": {"core": {"failure-modes": {"Hot": "1 FIT"}}},
    }
    hazards = {"H": {"asil": "B", "cause": "ours.AxisStop"}}
    model = {"asilkit": 1, "hazards": hazards, "components": {"ours": ours, "pump": pump}}
    path = write(json.dumps(model), "item.yaml")
    result = cli("report", path, "--component", "ours", "-o", tmp_path / "p.html", "--json").json
    assert result["requirements"][0]["text"].startswith(
        "On [withheld], [withheld] or [withheld], but not Seized or AxisStop, stop the pump in 10 ms"
    )
    assert "[withheld]" in result["caveats"][0]
