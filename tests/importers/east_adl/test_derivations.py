"""Requirements that derive from one goal and belong to another, and hazards that share an event.

Each model has the faults `a`, `b` and `c`, and each of them alone causes the output of its name. So a
fault needs exactly the highest level that is demanded of its output.
"""

import re

import pytest

import asilkit
from tests.support import east_adl
from tests.support.hiphops import element, value

CLASSES = {"D": "S3 E4 C3", "C": "S3 E4 C2", "B": "S2 E4 C2"}


def named(tag, name, *content):
    return element(tag, value("SHORT-NAME", name), *content)


def refs(role, *names):
    items = [value(f"{role}-REF", f"/P/{each}") for each in names]
    return element(f"{role}-REFS", *items) if items else ""


def event(name, level, *hazards):
    classes = map(value, ("SEVERITY", "EXPOSURE", "CONTROLLABILITY"), CLASSES[level].split())
    stated = value("HAZARD-CLASSIFICATION", f"ASIL_{level}")
    return named("HAZARDOUS-EVENT", name, *classes, stated, refs("HAZARD", *hazards))


def goal(name, level, *hazards):
    """With the event `NAMEEvent` and the requirement `NAMEReq`."""
    own = refs("DERIVED-FROM", f"{name}Event"), refs("REQUIREMENT", f"{name}Req")
    return (
        event(f"{name}Event", level, *hazards)
        + named("SAFETY-GOAL", name, value("HAZARD-CLASSIFICATION", f"ASIL_{level}"), *own)
        + named("REQUIREMENT", f"{name}Req")
    )


def refine(requirement, by):
    target = element("REFINED-BY-IREF", value("IDENTIFIABLE-TARGET-REF", f"/P/{by}"))
    ends = refs("REFINED-REQUIREMENT", requirement), element("REFINED-BY-IREFS", target)
    return named("REFINE", f"refine{requirement}", *ends)


def derive(child, parent):
    ends = refs("DERIVED", child), refs("DERIVED-FROM", parent)
    return named("DERIVE-REQUIREMENT", f"derive{child}", *ends)


def failure(name):
    anomaly = element("ANOMALY-IREF", value("ANOMALY-REF", f"/P/T/{name}Out"))
    return named("FAULT-FAILURE", f"{name}Fails", anomaly)


@pytest.fixture(params=["eaxml", "papyrus"])
def allocated(request, write):
    def allocate(*content, settings="", plain=""):
        logic = "; ".join(f"O-{each}Out = {each}" for each in "abc")
        errors = named(
            "ERROR-MODEL-TYPE",
            "T",
            named("ERROR-BEHAVIOR", "logic", value("FAILURE-LOGIC", logic)),
            *(named("INTERNAL-FAULT-PROTOTYPE", each) for each in "abc"),
            *(named("FAILURE-OUT-PORT", f"{each}Out") for each in "abc"),
        )
        package = named("EA-PACKAGE", "P", errors, *map(failure, "abc"), *content)
        path = write(element("EAXML", package), "model.eaxml")
        if request.param == "papyrus":
            stereotype = f'<E:Requirement xmi:id="_P.{plain}.app".*'
            path = write(re.sub(stereotype, "", east_adl.as_papyrus(path)), "model.uml")
        write(settings or "mission-time = 1", "asilkit.toml")
        result = asilkit.allocate(asilkit.load(path))
        subjects = {
            (notice.code, each.name)
            for notice in (*result.blocking, *result.gaps)
            for each in notice.subjects
            if notice.code != "unconnected-output"
        }
        return " ".join(str(result.levels[each]) for each in "abc"), subjects

    return allocate


HIGH = goal("High", "D") + refine("HighReq", "aFails")
LOW = goal("Low", "B")


@pytest.mark.parametrize("refined", ["LowReq", "Low"])
@pytest.mark.parametrize("derived", ["LowReq", "Low"])
def test_a_lower_goals_requirement_takes_the_level_that_it_derives(allocated, derived, refined):
    model = HIGH, LOW, refine(refined, "bFails")
    assert allocated(*model) == ("D B QM", set())
    assert allocated(*model, derive(derived, "HighReq")) == ("D D QM", set())


def test_a_level_passes_down_a_chain_of_derived_requirements(allocated):
    further = named("REQUIREMENT", "Sub"), derive("Sub", "LowReq"), refine("Sub", "cFails")
    model = HIGH, LOW, refine("LowReq", "bFails"), *further
    assert allocated(*model)[0] == "D B B"
    assert allocated(*model, derive("LowReq", "HighReq"))[0] == "D D D"


def test_a_requirement_takes_the_derived_level_where_the_settings_join_the_lower_goal(allocated):
    settings = '[[east-adl.top-event]]\nname = "Low"\noutput = "O-bOut"'
    assert allocated(HIGH, LOW, settings=settings)[0] == "D B QM"
    assert allocated(HIGH, LOW, derive("LowReq", "HighReq"), settings=settings)[0] == "D D QM"


def test_a_constraint_that_keeps_it_lower_is_a_gap(allocated):
    level = value("ASIL-VALUE", "ASIL_B"), refs("CONSTRAINED-FAULT-FAILURE", "bFails")
    model = HIGH, LOW, named("SAFETY-CONSTRAINT", "Own", *level), refine("LowReq", "Own")
    expected = "D B QM", {("requirement-below-goal", "LowReq")}
    assert allocated(*model, derive("LowReq", "HighReq")) == expected


def test_a_higher_goals_requirement_keeps_its_level_and_a_circle_ends(allocated):
    model = HIGH, LOW, refine("LowReq", "bFails"), derive("HighReq", "LowReq")
    assert allocated(*model) == ("D B QM", set())
    assert allocated(*model, derive("LowReq", "HighReq")) == ("D D QM", set())


HAZARDS = named("HAZARD", "One") + named("HAZARD", "Two")
SHARED = HAZARDS + goal("High", "D", "One", "Two") + refine("HighReq", "aFails")
BOTH = {("hazard-not-analysed", "One"), ("hazard-not-analysed", "Two")}


def test_hazards_that_share_an_event_are_gaps_until_the_settings_name_them(allocated):
    assert allocated(SHARED) == ("D QM QM", BOTH)
    settings = '[[east-adl.top-event]]\nname = "Two"\noutput = "O-bOut"'
    assert allocated(SHARED, settings=settings) == ("D D QM", {("hazard-not-analysed", "One")})


def test_an_event_of_its_own_stands_for_a_hazard_only_at_the_hazards_level(allocated):
    joined = refine("OtherReq", "bFails")
    assert allocated(SHARED, goal("Other", "B", "Two"), joined)[1] == BOTH
    assert allocated(SHARED, goal("Other", "D", "Two"), joined)[1] == {
        ("hazard-not-analysed", "One")
    }


def test_a_class_with_no_stereotype_passes_the_level_on(allocated):
    model = HIGH, named("REQUIREMENT", "Sub"), derive("Sub", "HighReq"), refine("Sub", "bFails")
    assert allocated(*model, plain="Sub") == ("D D QM", set())


@pytest.mark.parametrize(
    ("relationships", "blocks"),
    [
        (refine("One", "bFails"), True),
        (refine("bFails", "HighEvent"), True),
        (derive("bFails", "HighReq"), True),
        (derive("Sub", "One") + refine("Sub", "bFails"), True),
        (refine("Sub", "bFails"), False),
    ],
    ids=["hazard", "event", "derivation", "below a hazard", "no goal"],
)
def test_a_failure_that_is_joined_to_no_goal_is_reported(allocated, relationships, blocks):
    model = HAZARDS, goal("High", "D", "One"), refine("HighReq", "aFails")
    levels, subjects = allocated(*model, named("REQUIREMENT", "Sub"), relationships)
    codes = {code for code, _ in subjects}
    assert (levels, "element-ignored" in codes) == ("D QM QM", True)
    assert ("constraint-ignored" in codes) == blocks


def test_a_hazard_above_a_requirement_blocks_unless_its_goal_is_as_high(allocated):
    model = named("HAZARD", "One"), goal("High", "D", "One"), refine("HighReq", "aFails")
    model += LOW, refine("LowReq", "bFails")
    assert allocated(*model, derive("HighReq", "One")) == ("D B QM", set())
    blocked = "constraint-ignored", "refineLowReq to LowReq"
    assert blocked in allocated(*model, derive("LowReq", "One"))[1]
