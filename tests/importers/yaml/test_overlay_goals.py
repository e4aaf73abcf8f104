"""An overlay has the safety goals of its architecture."""

import pytest

import asilkit
from tests.support import uml
from tests.support.architectures import brake, overlay_on

HAZARD = "hazards:\n  NoBraking: {cause: ANY(motor)}\n"
EVENT = """<HAZARDOUS-EVENTS><HAZARDOUS-EVENT><SHORT-NAME>Downhill</SHORT-NAME>
<CONTROLLABILITY>C3</CONTROLLABILITY><EXPOSURE>E3</EXPOSURE><SEVERITY>S3</SEVERITY>
<OPERATIONAL-SITUATION-USE-CASE-REFS><OPERATIONAL-SITUATION-USE-CASE-REF TYPE="USE-CASE">/Model/Uses/Pass</OPERATIONAL-SITUATION-USE-CASE-REF></OPERATIONAL-SITUATION-USE-CASE-REFS>
</HAZARDOUS-EVENT></HAZARDOUS-EVENTS>"""
USES = """<REQUIREMENTS-MODEL><SHORT-NAME>Uses</SHORT-NAME>
<USE-CASES><USE-CASE><SHORT-NAME>Pass</SHORT-NAME><TEXT>On a mountain pass</TEXT></USE-CASE></USE-CASES>
</REQUIREMENTS-MODEL>"""
GOAL = """<TEXT>Keep braking</TEXT><SAFE-STATES>Standing</SAFE-STATES><DERIVED-FROM-REFS>
<DERIVED-FROM-REF TYPE="HAZARDOUS-EVENT">/Model/Safety/Downhill</DERIVED-FROM-REF></DERIVED-FROM-REFS>"""
WHOLE = (
    "NoBraking",
    "C",
    "Keep braking",
    "Standing",
    [("Downhill", "On a mountain pass", 3, 3, 3)],
)


def edit(path, old, new):
    text = path.read_text()
    assert old in text
    path.write_text(text.replace(old, new, 1))


@pytest.fixture
def overlay(tmp_path):
    def with_goals(statements=HAZARD, **more):
        system = brake()
        system.goals = {"NoBraking": "C"} | more
        path = overlay_on(system, tmp_path, statements)
        file = tmp_path / "system.eaxml"
        edit(file, "<HAZARD-CLASSIFICATION>", f"{GOAL}<HAZARD-CLASSIFICATION>")
        edit(file, "<SAFETY-GOALS>", f"{EVENT}<SAFETY-GOALS>")
        edit(file, "</DEPENDABILITY>", f"</DEPENDABILITY>{USES}")
        return path

    return with_goals


def content(goal):
    events = [
        (e.name, e.situation, e.severity_class, e.exposure_class, e.controllability_class)
        for e in goal.events
    ]
    return goal.name, str(goal.asil), goal.description, goal.safe_state, events


def blocking(path):
    notices = asilkit.analyse(asilkit.load(path)).blocking
    return [(each.code, subject.name) for each in notices for subject in each.subjects]


@pytest.mark.parametrize("suffix", [".yaml", ".xmi"])
def test_a_conversion_keeps_the_goals(overlay, cli, tmp_path, suffix):
    whole = tmp_path / f"whole{suffix}"
    assert cli("convert", overlay(), "-o", whole).code == 0
    assert list(map(content, asilkit.load(whole).model.goals)) == [WHOLE]


@pytest.mark.parametrize("suffix", [".html", ".reqif"])
def test_the_report_has_the_goals(overlay, cli, tmp_path, suffix):
    report = tmp_path / f"report{suffix}"
    assert cli("report", overlay(), "-o", report).code == 0
    text = report.read_text(encoding="utf-8")
    assert all(each in text for each in ("Keep braking", "Standing", "On a mountain pass"))


@pytest.mark.parametrize(("stated", "level"), [("A", "C"), ("D", "D")])
def test_the_overlay_adds_to_a_goal_and_cannot_lower_it(overlay, stated, level):
    own = (
        f"goals: {{NoBraking: {{asil: {stated}, ftti: 20 ms, events: {{Downhill: {{asil: A}}}}}}}}"
    )
    (goal,) = asilkit.report(asilkit.load(overlay(HAZARD + own))).goals
    assert (str(goal.asil), goal.ftti, goal.text) == (level, 0.02, "Keep braking")
    assert sorted(map(str, goal.events.values())) == ["A", "C"]


def test_a_goal_goes_by_the_id_of_the_hazard_that_is_named_after_it(overlay):
    path = overlay(HAZARD.replace("{", "{id: SG-1, "))
    assert list(map(content, asilkit.load(path).model.goals)) == [("SG-1", *WHOLE[1:])]
    assert not blocking(path)


def test_a_write_back_leaves_the_goals_in_the_architecture(overlay, cli):
    path = overlay()
    assert cli("allocate", path, "--write").code == 0
    assert "allocation:" in path.read_text()
    assert not any(each in path.read_text() for each in ("goals", "Keep braking", "Downhill"))
    assert cli("check", path).code == 0


@pytest.mark.parametrize(
    ("old", "new", "kind"),
    [("Standing", "Rolling", "safe-state"), (">E3<", ">E2<", "hazardous-event")],
)
def test_diff_sees_a_change_in_the_architecture(overlay, cli, tmp_path, old, new, kind):
    before = overlay()
    (folder := tmp_path / "new").mkdir()
    for each in tmp_path.glob("system.*"):
        (folder / each.name).write_text(each.read_text().replace(old, new))
    changes = cli("diff", before, folder / before.name, "--json").json["changes"]
    assert kind in [each["kind"] for each in changes if each["worse"]]


@pytest.mark.parametrize(
    ("more", "subject"),
    [
        ("", "NoLocking"),
        ("  NoLocking: {asil: B}", "NoLocking"),
        ("  Locked: {id: NoLocking}", "Locked"),
        ("goals: {NoLocking: {ftti: 1 s}}", "NoLocking"),
    ],
)
def test_a_goal_that_demands_nothing_blocks_once(overlay, write, more, subject):
    path = overlay(HAZARD + more, NoLocking="B", Comfort="QM")
    assert blocking(path) == [("goal-not-analysed", subject)]
    accept = f'[[accept]]\ncode = "goal-not-analysed"\nmatch = "{subject}"\nreason = "Elsewhere"'
    write(accept, "asilkit.toml")
    assert not blocking(path)


def test_the_settings_can_give_a_goal_its_hazard(overlay, write):
    path = overlay(HAZARD.replace("NoBraking: {", "Other: {"))
    write('[goals.NoBraking]\nhazards = ["Other"]', "asilkit.toml")
    assert [str(each.asil) for each in asilkit.analyse(asilkit.load(path)).hazards] == ["C"]
    assert not blocking(path)


def test_a_decomposed_goal_of_east_adl_counts_at_its_original_level(overlay, tmp_path):
    path = overlay()
    edit(tmp_path / "system.eaxml", "ASIL_C", "B(D)")
    model = asilkit.load(path).model
    assert [str(each.asil) for each in (*model.goals, *model.hazards)] == ["D", "D"]


def test_a_goal_of_sysml_comes_with_its_text_and_its_original_level(write):
    model = uml.chain()
    model.apply("SafetyGoal", model.packaged("Class", "H"), "Class", ASIL="B(D)", Text="Stop")
    write(model.text(), "model.uml")
    read = asilkit.load(write(uml.overlay().replace("    asil: D\n", ""), "model.safety.yaml"))
    assert list(map(content, read.model.goals)) == [("H", "D", "Stop", "", [])]
    assert str(read.model.hazards[0].asil) == "D"
