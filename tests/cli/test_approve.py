"""`asilkit approve`, and what `check` and `report` then make of a change."""

import json
import shutil
import subprocess
from pathlib import Path

import openpyxl
import pytest

import asilkit

MODEL = """\
asilkit: 1
mission-time: 1000 h
hazards:
  H: {asil: D, cause: control.Wrong AND monitor.Misses OR rack.Jam}
  G: {asil: A, cause: lamp.Dark}
components:
  mcu1: {kind: hardware}
  mcu2: {kind: hardware}
  control: {runs-on: mcu1, failure-modes: {Wrong: 100 FIT}}
  monitor: {runs-on: mcu2, failure-modes: {Misses: 50 FIT}}
  rack: {failure-modes: {Jam: 1 FIT}}
  lamp: {failure-modes: {Dark: 10 FIT}}
"""
EVIDENCE = """\
[check]
require-evidence = true
[[evidence]]
between = ["control", "monitor"]
shows = "independence"
reference = "DFA-1"
"""
NO_DEMANDS = "[check]\nrequire-evidence = false\n"
BASELINE = Path("m.yaml.approved.toml")


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def approved(cli, write):
    def approve(model=MODEL, settings=EVIDENCE):
        write(model, "m.yaml")
        write(settings, "asilkit.toml")
        assert cli("allocate", "m.yaml", "--write").code == 0
        outcome = cli("approve", "m.yaml", "--by", "Ann", "--strict")
        assert outcome.code == 0, outcome
        return outcome

    return approve


def edit(old, new, file="m.yaml"):
    text = Path(file).read_text()
    assert old in text
    Path(file).write_text(text.replace(old, new))


def worse(cli, *models):
    outcome = cli("check", *models or ["m.yaml"], "--json")
    found = [each["message"] for each in outcome.json["changes"] if each["worse"]]
    assert outcome.code == bool(found), outcome
    return found


def test_approve_says_what_it_approves_and_writes_the_same_again(cli, approved):
    assert "Single points: lamp.Dark, rack.Jam" in approved().out
    files = {each: each.read_bytes() for each in Path().iterdir()}
    assert files[Path("asilkit.toml")].startswith(EVIDENCE.encode())
    assert "approved by Ann; no change" in cli("check", "m.yaml", "--strict").out
    assert cli("approve", "m.yaml", "--by", "Ann").code == 0
    assert {each: each.read_bytes() for each in Path().iterdir()} == files


@pytest.mark.parametrize(
    "options", [["--cost", "linear"], ["--per", "component"], ["--fix", "control=B"]]
)
def test_a_baseline_that_is_approved_with_the_options_of_the_check_shows_no_change(
    cli, write, options
):
    write(MODEL, "m.yaml")
    assert cli("allocate", "m.yaml", "--write").code == 0
    assert cli("approve", "m.yaml", *options).code == 0
    assert cli("check", "m.yaml", "--json", *options).json["changes"] == []
    assert cli("check", "m.yaml", "--json").json["changes"]


@pytest.mark.parametrize("levels", ["", "allocation: {rack.Jam: B}"])
def test_a_model_that_fails_is_not_approved(cli, write, levels):
    outcome = cli("approve", write(MODEL + levels, "m.yaml"))
    assert (outcome.code, "Not approved" in outcome.out) == (1, True)
    assert [each.name for each in Path().iterdir()] == ["m.yaml"]


@pytest.mark.parametrize(
    ("file", "old", "new", "said"),
    [
        (
            "m.yaml",
            "cause: lamp.Dark",
            "cause: lamp.Dark OR control.Wrong",
            "control.Wrong is now a single point of G",
        ),
        ("m.yaml", "Wrong: 100 FIT", "Wrong: 300 FIT", "from 100 FIT to 300 FIT"),
        ("m.yaml", "{asil: D,", "{asil: C,", "the hazard H goes from D to C"),
        ("m.yaml", "  G: {asil: A, cause: lamp.Dark}\n", "", "the hazard G is gone"),
        ("m.yaml", "1000 h", "10 h", "the mission time goes"),
        ("m.yaml", "Jam: 1 FIT", "Jam: systematic", "the rate of rack.Jam is gone"),
        ("asilkit.toml", "require-evidence = true", "", "require-evidence is gone"),
        ("asilkit.toml", "[check]", '[check]\nmargin = "90 %"', "margin goes from 5 % to 90 %"),
    ],
)
def test_what_is_worse_fails_until_it_is_approved(cli, approved, file, old, new, said):
    approved()
    edit(old, new, file)
    assert said in "\n".join(worse(cli))
    assert said in cli("approve", "m.yaml").out
    assert not worse(cli)


def test_what_is_better_or_within_the_margin_or_renamed_passes(cli, approved):
    approved()
    edit("Wrong: 100 FIT", "Wrong: 104 FIT")
    edit("Jam: 1 FIT", "Jam: 0.5 FIT")
    edit("monitor", "watcher")
    edit("monitor", "watcher", "asilkit.toml")
    edit("cause: lamp.Dark", "cause: lamp.Dark AND rack.Jam")
    edit(
        '["control", "watcher"]',
        '["control", "watcher"]\nshows = "independence"\nreference = "DFA-2"\n[[evidence]]\nbetween = ["lamp", "rack"]',
        "asilkit.toml",
    )
    edit('"DFA-1"', '"DFA-3"', "asilkit.toml")
    cli("allocate", "m.yaml", "--write")
    assert not worse(cli)


@pytest.mark.parametrize(
    ("edits", "said"),
    [
        (
            {"OR rack.Jam": "OR rack.Jam AND lamp.Dark"},
            "now rest on a claim between lamp and rack, which is open",
        ),
        (
            {" OR rack.Jam": "", "cause: lamp": "cause: rack.Jam OR lamp"},
            "rack.Jam can cause has lost H",
        ),
        ({" OR rack.Jam": "", "{Jam: 1 FIT}": "{}"}, "rack.Jam can no longer cause H"),
        ({"runs-on: mcu2, ": ""}, "monitor no longer runs on mcu2"),
    ],
)
def test_a_model_that_only_says_less_or_claims_more_is_worse(cli, approved, edits, said):
    approved(settings=NO_DEMANDS)
    for old, new in edits.items():
        edit(old, new)
    assert cli("allocate", "m.yaml", "--write").code == 0
    assert said in "\n".join(worse(cli))


def test_a_level_may_not_fall_on_a_claim_that_was_open_already(cli, approved):
    model = MODEL.replace("{Wrong: 100 FIT}", "{Wrong: 100 FIT, Late: 1 FIT}")
    approved(model.replace("OR rack", "OR control.Late OR rack"), settings=NO_DEMANDS)
    edit("OR control.Late", "OR control.Late AND monitor.Misses")
    cli("allocate", "m.yaml", "--write")
    assert "the level of control.Late goes from D to" in "\n".join(worse(cli))


def test_an_approved_model_that_has_lost_its_levels_gets_no_valid_report(cli, approved):
    approved(settings=NO_DEMANDS)
    Path("m.yaml").write_text(MODEL.replace("asil: D", "asil: B"))
    for name, said in {"r.html": "the hazard H goes from D to B", "r.reqif": "NOT VALID"}.items():
        assert cli("report", "m.yaml", "-o", name).code == 1
        assert said in Path(name).read_text()


def test_small_losses_add_up_to_more_than_the_margin(cli, approved):
    approved()
    edit("Wrong: 100 FIT", "Wrong: 104 FIT")
    assert not worse(cli)
    edit("Wrong: 104 FIT", "Wrong: 108 FIT")
    assert worse(cli)


def test_evidence_goes_stale_and_only_its_name_or_a_new_reference_renews_it(cli, approved):
    approved(settings=EVIDENCE.replace("DFA-1", "DFA-1: separate MCUs"))
    edit("runs-on: mcu2", "runs-on: mcu1")
    reopened = asilkit.check(asilkit.load("m.yaml"))
    assert [str(each) for each in reopened.worksheet.open] == ["between control and monitor"]
    assert [each.code for each in reopened.gaps] == ["decomposed-on-one-host"]
    stale = "DFA-1 no longer holds: control and monitor now share mcu1"
    assert worse(cli) == [stale]
    cli("check", "m.yaml", "--junit", "j.xml", "--sarif", "s.json")
    assert stale in Path("j.xml").read_text()
    results = json.loads(Path("s.json").read_text())["runs"][0]["results"]
    (result,) = (each for each in results if each["ruleId"] == "stale-evidence")
    assert result["locations"][0]["physicalLocation"]["region"]["startLine"] == 9
    assert cli("report", "m.yaml", "-o", "r.html").code == 1
    assert stale in Path("r.html").read_text().partition('<section id="changes">')[2]
    assert cli("report", "m.yaml", "-o", "r.xlsx").code == 1
    assert stale in [row[2] for row in openpyxl.load_workbook("r.xlsx")["Changes"].values]

    before = BASELINE.read_bytes()
    assert (cli("approve", "m.yaml").code, BASELINE.read_bytes()) == (1, before)
    assert "Did you mean 'DFA-1'" in cli("approve", "m.yaml", "--renew", "DFA1").err
    assert cli("approve", "m.yaml", "--renew", "DFA-1").code == 0
    BASELINE.write_bytes(before)
    edit("DFA-1", "DFA-1 rev B", "asilkit.toml")
    assert "not yet approved" in worse(cli)[0]
    assert cli("approve", "m.yaml").code == 0
    assert not worse(cli)


@pytest.mark.parametrize(
    "settings",
    [
        EVIDENCE,
        EVIDENCE.replace(
            'between = ["control", "monitor"]', 'point = ["control.Wrong", "monitor.Misses"]'
        ),
    ],
)
def test_evidence_is_stale_under_another_alternative(cli, approved, settings):
    choices = "alternatives: {Old: {cost: 1}, New: {cost: 2}}, current: Old, runs-on: mcu2"
    approved(MODEL.replace("runs-on: mcu2", choices), settings)
    edit("current: Old", "current: New")
    assert "now use the alternative monitor.New" in worse(cli)[0]


def test_evidence_is_stale_once_a_new_failure_mode_is_in_its_claim(cli, approved):
    approved()
    edit("{Wrong: 100 FIT}", "{Wrong: 100 FIT, Late: 1 FIT}")
    edit("control.Wrong AND", "(control.Wrong OR control.Late) AND")
    cli("allocate", "m.yaml", "--write")
    assert "now also make a claim about control.Late" in worse(cli)[0]


def test_an_acceptance_does_not_outlive_what_it_was_for(cli, approved):
    model = """\
asilkit: 1
hazards:
  Wipers: {asil: B, cause: w1.Bug AND w2.Bug}
types:
  Ecu: {failure-modes: {Bug: systematic}}
components: {w1: Ecu, w2: Ecu}
"""
    approved(
        model, '[[accept]]\ncode = "decomposed-between-copies"\nmatch = "Ecu"\nreason = "Diverse"'
    )
    edit("types:", "  Steering: {asil: D, cause: s1.Bug AND s2.Bug}\ntypes:")
    edit("w2: Ecu", "w2: Ecu, s1: Ecu, s2: Ecu")
    cli("allocate", "m.yaml", "--write")
    assert "the notice decomposed-between-copies is now accepted for Ecu, s1.Bug" in worse(cli)


def test_a_rename_out_of_a_rule_fails_until_the_rule_has_the_new_name(cli, approved):
    model = """\
asilkit: 1
hazards:
  H: {asil: D, cause: bus1.Loss AND bus2.Loss}
  G: {asil: A, cause: bus1.Late}
components:
  bus1: {failure-modes: {Loss: systematic, Late: systematic}}
  bus2: {failure-modes: {Loss: systematic}}
"""
    approved(model, '[[allocation.interfering]]\nmatch = "bus*"\n')
    edit("bus2", "can2")
    cli("allocate", "m.yaml", "--write")
    assert worse(cli)[0] == "the rule interfering, 'bus*' has lost can2.Loss"
    edit('"bus*"', '["bus*", "can*"]', "asilkit.toml")
    cli("allocate", "m.yaml", "--write")
    assert not worse(cli)


@pytest.mark.parametrize(
    ("kept", "forgotten"), [("first.csv", "second.csv"), ("second.csv", "first.csv")]
)
def test_a_cut_set_list_that_is_left_out_after_approval_is_worse(cli, write, kept, forgotten):
    write("hazard,asil,cut set\nH,D,a.F * b.G\n", "first.csv")
    write("hazard,asil,cut set\nH,D,b.G\n", "second.csv")
    write("[cut-sets]\ncomplete = true\n", "asilkit.toml")
    cli("allocate", "first.csv", "second.csv", "--write")
    assert cli("approve", "first.csv", "second.csv").code == 0
    cli("allocate", kept, "--write")
    assert worse(cli, kept)[0] == f"the input file {forgotten} is gone"


def test_goals_times_mechanisms_and_assumptions_are_held(cli, example):
    model = example("steer-by-wire", "steer-by-wire.yaml")
    assert cli("approve", model, "--strict").code == 0
    edit("ftti: 200 ms", "ftti: 900 ms", model)
    edit("assumed-asil: B", "assumed-asil: C", model)
    edit("reaction-time: ", "reaction-time: 1", model)
    edit("operation: 2 min", "operation: 200 min", model)
    edit("loss of lateral control", "loss of control", model)
    edit("the median of three", "any of three", model)
    edit("S3, exposure: E2", "S2, exposure: E3", model)
    edit("S2, exposure: E4", "S3, exposure: E4", model)
    changes = cli("check", model, "--json").json["changes"]
    assert {
        "the emergency-operation of SG-2 goes from 120000 ms to 12000000 ms",
        "the classification of DrivingOn of SG-4 goes from S3 E2 C2 to S2 E3 C2",
        "the SPFM target of LossOfFeedback goes from 90 % to 97 %",
    } <= {each["message"] for each in changes}
    assert {"SG-2, text", "hwVoter.WrongVote, requirement"} <= {each["subject"] for each in changes}
    assert {"goal-time", "assumed-level", "mechanism-time"} <= {
        each["kind"] for each in changes if each["worse"]
    }


def test_the_baseline_is_not_lost_by_deleting_it_or_renaming_the_model(cli, approved):
    approved()
    shutil.copy("m.yaml", "copy.yaml")
    assert "not-approved" in cli("check", "copy.yaml").err
    Path("m.yaml").unlink()
    assert worse(cli, "copy.yaml") == ["the input file m.yaml is gone"]
    assert cli("approve", "copy.yaml").code == 0
    assert not worse(cli, "copy.yaml")
    BASELINE.unlink()
    outcome = cli("check", "copy.yaml")
    assert (outcome.code, "approved.toml is missing" in outcome.out) == (1, True)


def test_a_damaged_baseline_is_refused_with_its_line(cli, approved):
    approved()
    text = BASELINE.read_text()
    for damaged, said in {
        "": "cut off",
        text[: text.index("[level]")]: "cut off",
        text.replace("[rate]", "<<<<<<< HEAD\n[rate]"): "conflict markers",
        text.replace("[rate]", "[rat]"): "no kind of fact 'rat'",
        text.replace('"100 FIT"', '"nan FIT"'): "'control.Wrong' under [rate] is not valid",
        text.replace('"H" = "D"', '"H" = ["D"]'): "toml:8: the baseline is damaged",
        text.replace('"rack.Jam, H"', '"rack.Jam"'): "is not valid",
        text.replace('"H" = "D"', '"H" = "D'): "toml:8: the baseline is damaged",
        text.replace("version = 1", "version = 9"): "Install a later asilkit",
    }.items():
        BASELINE.write_text(damaged)
        outcome = cli("check", "m.yaml")
        assert (outcome.code, said in outcome.err) == (2, True), outcome.err


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
def test_two_approvals_of_separate_changes_merge(cli, approved):
    approved()
    shutil.copy(BASELINE, "base")
    for name, old, new in (
        ("one", "Dark: 10", "Dark: 30"),
        ("other", "[check]", '[check]\nmargin = "1 %"'),
    ):
        file = "m.yaml" if name == "one" else "asilkit.toml"
        edit(old, new, file)
        cli("approve", "m.yaml", "--by", "Ann")
        shutil.copy(BASELINE, name)
        edit(new, old, file)
    subprocess.run(["git", "merge-file", "one", "base", "other"], check=True)
    shutil.copy("one", BASELINE)
    edit("Dark: 10", "Dark: 30")
    edit("[check]", '[check]\nmargin = "1 %"', "asilkit.toml")
    assert cli("check", "m.yaml", "--json").json["changes"] == []
