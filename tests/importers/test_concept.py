"""Goals and mechanisms from the settings, from tables and from EAST-ADL, and through every format."""

import json

import pytest

import asilkit
from asilkit import Asil
from asilkit.documents.snapshot import differences
from asilkit.metamodel.concept import level_of_goal
from tests.support.lockstep import SETTINGS, codes, model

WITH_COMPONENTS = ["yaml", "xmi", "eaxml", "papyrus", "hiphops"]
OTHERS = ["eaxml", "papyrus", "hiphops", "hiphops-results", "open-psa", "cut-sets"]
BARE = """asilkit: 1
hazards:
  SelfSteer: {asil: D, cause: Omission-mcu.out}
components:
  mcu: {failure-modes: {Wrong: 60 FIT}, outputs: {Omission-out: Wrong OR Omission-ok}}
  checker: {outputs: {Omission-ok: Omission-in}, open: [in]}
connections: [checker.ok -> mcu.ok]
"""
TAILGATE = "asilkit: 1\nhazards:\n  Opens: {id: HZ-1, cause: a}\n  HZ-2: {cause: b}\nfailure-modes: {a: , b: }\n"
TABLE = """Hazard ID,Hazardous event,Exposure,Severity,Controllability,ASIL,Safety goal
HZ-1,Tailgate opens on the motorway,E4 - High,S2 - Severe,C2 - Normal,B,Keep the tailgate shut while driving
HZ-2,Tailgate closes on a hand,E3 - Medium,S1 - Light,C2 - Normal,QM,Limit the closing force
"""


@pytest.fixture
def with_table(write):
    def load(table, text=TAILGATE):
        write(table, "hara.csv")
        write('[hazard-analysis]\ntable = "hara.csv"\n', "asilkit.toml")
        return asilkit.load(write(text, "model.yaml"))

    return load


@pytest.mark.parametrize("to", WITH_COMPONENTS)
def test_what_the_settings_supply_outlasts_a_write_and_stays_out_of_the_model(to, write, tmp_path):
    path = tmp_path / "own"
    asilkit.save(asilkit.load(write(BARE, "bare.yaml")), path, to=to)
    write(SETTINGS, "asilkit.toml")
    for _ in range(2):
        document = asilkit.load(path)
        allocation = asilkit.allocate(document)
        assert allocation.changes == {}
        assert codes(asilkit.save(document).warnings) <= {"dangling-deviation"}
        result = asilkit.check(asilkit.load(path))
        assert (result.ok, result.solver, result.mechanisms[0].asil) == (True, "exact", Asil.D)
        assert result.cost == allocation.cost
        assert "stored-answer-ignored" not in codes(result.notices)
    assert not {"Lockstep", "Motorway"} & set(path.read_text().replace('"', " ").split())
    (tmp_path / "asilkit.toml").unlink()
    assert "settings-left-behind" in codes(asilkit.check(asilkit.load(path)).blocking)


@pytest.mark.parametrize("to", ["yaml", "xmi"])
def test_goals_and_mechanisms_survive_a_conversion(to, tmp_path):
    data = model(requirement_text="Compare both cores", detection_time="250 us")
    data["components"]["mcu"]["assumed-asil"] = "D"
    document = asilkit.from_dict(data)
    assert not asilkit.save(document, tmp_path / "new", to=to).warnings
    assert not list(differences(document.model, asilkit.load(tmp_path / "new").model))


def test_a_converted_model_takes_the_same_settings_again(write, tmp_path):
    write(SETTINGS, "asilkit.toml")
    document = asilkit.load(write(BARE, "bare.yaml"))
    asilkit.allocate(document)
    asilkit.save(document, tmp_path / "new.xmi")
    again = asilkit.load(tmp_path / "new.xmi")
    assert not list(differences(document.model, again.model))


@pytest.mark.parametrize("to", OTHERS)
def test_a_format_with_no_goals_keeps_their_levels_and_blocks_on_a_lost_finding(to, tmp_path):
    path, unreached = tmp_path / ("new.csv" if to == "cut-sets" else "new"), model()
    output = asilkit.save(asilkit.from_dict(model()), path, to=to)
    assert "safety-data-lost" in codes(output.gaps)
    assert "finding-lost" not in codes(output.notices)
    assert [each.asil for each in asilkit.analyse(asilkit.load(path)).hazards] == [Asil.D]
    unreached["goals"]["SG-2"] = {"asil": "A"}
    for data in (model(detection_time="16 ms"), unreached):
        output = asilkit.save(asilkit.from_dict(data), path, to=to, dry_run=True)
        assert "finding-lost" in codes(output.blocking)


def test_the_settings_give_assumed_levels_and_requirements(load):
    settings = (
        '[assumed-asil]\nmcu = "D"\n[requirements.TSR-7]\nmatch = "mcu.*"\ntext = "Compute right"'
    )
    result = asilkit.allocate(load(BARE, settings))
    mode = result.analysis.architecture.failure_modes["mcu.Wrong"]
    assert (result.cost, mode.requirement, mode.requirement_text) == (0, "TSR-7", "Compute right")


def test_a_dash_in_a_suppliers_table_takes_away_what_a_mechanism_claims(load, write):
    write("part,failure mode,coverage\nmcu,Wrong,-\n", "parts.csv")
    document = load(BARE, SETTINGS + '[hardware]\ntable = "parts.csv"')
    assert asilkit.metrics(document).goals[0].residual_fit == 60


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"20 ms"', "20", "has no unit"),
        ('"S3"', '"S4"', "not one class from S0 to S3"),
        ('"checker"', '"chequer"', "no component 'chequer'"),
        ("mcu.*", "cpu.*", "no failure mode matches"),
        ("Self*", "Steer*", "no hazard matches"),
        ("reaction-time", "reaction", "reaction-time"),
        ("[mechanisms", '[goals.SG-2]\nhazards = "*"\n[mechanisms', "belongs to the goal 'SG-1'"),
    ],
)
def test_a_mistake_in_the_settings_is_named_with_its_line(load, old, new, words):
    with pytest.raises(asilkit.InputError) as error:
        load(BARE, SETTINGS.replace(old, new))
    assert words in f"{error.value} {error.value.hint}"
    assert error.value.location.line


def test_a_table_gives_hazards_their_levels(with_table):
    result = asilkit.allocate(document := with_table(TABLE))
    assert (result.levels, result.warnings) == ({"a": Asil.B, "b": Asil.QM}, [])
    assert document.model.goals[0].description == "Keep the tailgate shut while driving"


def test_rows_of_one_goal_join_and_a_row_with_no_hazard_blocks(with_table):
    rows = [
        "ID;S;E;C;Safety goal;FTTI (ms)",
        "HZ-2;1;4;1;SG-1: Stay shut;100",
        "HZ-3;3;4;2;SG-1;50",
        "HZ-4;3;4;3;;",
    ]
    document = with_table("\n".join(rows), TAILGATE.replace("HZ-1", "SG-1"))
    goal, _ = document.model.goals
    assert (goal.name, goal.description, goal.ftti, level_of_goal(goal)) == (
        "SG-1",
        "Stay shut",
        0.05,
        Asil.C,
    )
    result = asilkit.allocate(document)
    assert result.levels == {"a": Asil.C, "b": Asil.C}
    assert [str(each) for each in result.blocking[0].subjects] == ["HZ-4"]


@pytest.mark.parametrize(
    "cell", ["S2/S3", "S2 or S3", "S2-3", "S2 - 3", "S2 or 3", "Severe", "E2", "S23", "2.5"]
)
def test_a_class_that_is_unclear_is_refused(with_table, cell):
    with pytest.raises(asilkit.InputError, match="row 2, column 'Severity'"):
        with_table(TABLE.replace("S2 - Severe", cell))


def test_a_workbook_is_read_like_a_text(write, tmp_path):
    import openpyxl

    book = openpyxl.Workbook()
    for row in (
        ["HARA"],
        ["ID", "S", "E", "C", "FTTI [s]"],
        ["HZ-1", 3, 4, 2, 0.5],
        ["HZ-2", 0, 4, 2],
    ):
        book.active.append(row)
    book.save(tmp_path / "hara.xlsx")
    write('[hazard-analysis]\ntable = "hara.xlsx"\n', "asilkit.toml")
    goals = asilkit.load(write(TAILGATE, "model.yaml")).model.goals
    assert [(level_of_goal(each), each.ftti) for each in goals] == [(Asil.C, 0.5), (Asil.QM, None)]


@pytest.mark.parametrize("extension", ["eaxml", "uml"])
def test_east_adl_gives_its_goals_with_their_events(example, extension):
    path = example("steering-column-lock", f"steering-column-lock.{extension}")
    goals = [
        each for each in asilkit.report(asilkit.load(path), what_if=False).goals if each.events
    ]
    assert goals
    for goal in goals:
        assert goal.asil is max(goal.events.values())
        assert all(each.severity_class is not None for each in goal.events)


def test_an_overlay_names_a_provider_by_the_tail_of_its_path(example):
    path = example("power-steering", "power-steering.safety.yaml")
    modes = asilkit.analyse(asilkit.load(path)).architecture.failure_modes
    *outer, part, mode = max(modes, key=lambda name: name.count(".")).split(".")
    keys = {"Check": {"by": part, "covers": {f"{part}.{mode}": "90%"}}}
    path.write_text(f"{path.read_text()}\nmechanisms: {json.dumps(keys)}\n")
    assert outer
    assert asilkit.allocate(asilkit.load(path)).mechanisms[0].by == ".".join([*outer, part])


@pytest.mark.parametrize(
    ("other", "is_slip"),
    [
        ("sg1.1", True),
        ("SG1.1 ", True),
        ("SG-1_1", True),
        ("SG1.1", False),
        ("SG11", False),
        ("SG1.2", False),
    ],
)
def test_identifiers_that_differ_by_a_typo_are_a_gap(other, is_slip):
    hazards = {
        name: {"asil": "D", "id": each, "cause": "a"}
        for name, each in (("H", "SG1.1"), ("K", other))
    }
    document = asilkit.from_dict({"hazards": hazards, "failure-modes": {"a": None}})
    assert [each.code for each in asilkit.allocate(document).gaps] == ["similar-names"] * is_slip


@pytest.mark.parametrize(
    ("cells", "doubted"),
    [(",SG-2 Stay shut; SG-1 Stop", ["SG-1"]), ("SG-2,SG-1 Stop", ["SG-1"]), ("2,SG-02 Stop", [])],
)
def test_a_row_that_names_a_further_goal_is_a_gap(with_table, cells, doubted):
    document = with_table(f"ID,S,E,C,Goal ID,Safety goal\nHZ-1,3,4,3,{cells}\n")
    gaps = (each for each in document.notices if each.code == "table-doubtful")
    assert [subject.name for each in gaps for subject in each.subjects] == doubted


@pytest.mark.parametrize("to", OTHERS)
@pytest.mark.parametrize("level", ["B", "D"])
def test_a_lost_assumed_level_blocks_if_it_is_below_a_hazard(to, level, tmp_path):
    data = model()
    data["components"]["mcu"]["assumed-asil"] = level
    output = asilkit.save(asilkit.from_dict(data), tmp_path / "new.csv", to=to, dry_run=True)
    assert ("finding-lost" in codes(output.blocking)) == (level == "B")


@pytest.mark.parametrize(
    "settings", ['asil = "B(D)"', '[goals.G]\nasil = "B(D)"', '[goals.G.events.E]\nasil = "B(D)"']
)
def test_a_decomposed_level_in_the_settings_gives_a_hazard_its_origin(load, settings):
    document = load(BARE.replace("asil: D, ", ""), settings.replace(".G", ".SelfSteer"))
    assert [each.asil for each in asilkit.analyse(document).hazards] == [asilkit.Asil.D]


def test_a_decomposed_default_level_counts_as_its_origin(write):
    document = asilkit.load(write(TAILGATE, "model.yaml"), asil="B(D)")
    assert document.settings.asil is asilkit.Asil.D


@pytest.mark.parametrize(
    ("to", "old", "new"),
    [
        ("hiphops", ">4</SafetyRequirement", ">B(D)</SafetyRequirement"),
        ("hiphops-results", ">4</SIL", ">B(D)</SIL"),
        ("open-psa", 'value="D"', 'value="B(D)"'),
    ],
)
def test_a_decomposed_level_in_a_file_gives_a_hazard_its_origin(to, old, new, write, tmp_path):
    asilkit.save(asilkit.load(write(BARE, "bare.yaml")), path := tmp_path / "new.xml", to=to)
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))
    assert [each.asil for each in asilkit.load(path).model.hazards] == [asilkit.Asil.D]
