"""Papyrus models in which UML and a stereotype say different things."""

import re

import pytest
from lxml import etree

import asilkit
from asilkit.metamodel.instances import Architecture
from tests.support import east_adl
from tests.support.east_adl import Constraint, Type, cut_sets, sets, two_channels


def disagreeing(document):
    notices = (each for each in document.warnings if each.code == "statements-disagree")
    return [each.name for notice in notices for each in notice.subjects]


@pytest.fixture
def edited(write):
    def load(old, new, items=None, dialect="papyrus-b"):
        text, count = re.subn(old, new, east_adl.text(dialect, items or two_channels()))
        assert count == 1
        return asilkit.load(write(text, "model.uml"))

    return load


def test_a_moved_end_blocks_and_both_links_count(edited):
    """The voter's b then hears left or right, and a AND b is left alone."""
    document = edited('partWithPort="_Top.right"', 'partWithPort="_Top.left"')
    assert disagreeing(document) == ["Top.link1"]
    assert cut_sets(document) == {"Goal": sets("left.stuck", "voter.wrong")}
    assert asilkit.analyse(document).blocking


def test_an_end_that_is_moved_to_another_port_blocks(edited):
    """The voter's a then hears left or right, and a AND b is right alone."""
    document = edited('role="_Voter.b"', 'role="_Voter.a"')
    assert disagreeing(document) == ["Top.link1"]
    assert cut_sets(document) == {"Goal": sets("right.stuck", "voter.wrong")}


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (r'(<end [^>]*"_Top.right"></end>\n)(<end .*\n)', r"\2\1"),
        (r'(<end [^>]*"_Top.right"></end>\n)(<end .*\n)', ""),
        (' partWithPort="_Top.right"', ""),
        (r'<fromPort [^>]*"_Top.right.app"></fromPort>', ""),
    ],
    ids=["drawn backwards", "not drawn", "drawn with no part", "stated in part"],
)
def test_the_uml_element_or_its_stereotype_may_leave_something_out(edited, old, new):
    document = edited(old, new)
    assert document.warnings == []
    assert cut_sets(document) == {"Goal": sets("left.stuck right.stuck", "voter.wrong")}


@pytest.mark.parametrize(("part", "expected"), [("right", []), ("left", ["Top.link1"])])
def test_the_older_profiles_path_is_compared_too(edited, part, expected):
    base = 'base_Connector="_Top.link1"'
    document = edited(base, f'{base} fromPort_path="_Top.{part}.app"', dialect="papyrus-a")
    assert disagreeing(document) == expected


def test_a_part_may_not_have_two_types(edited):
    base = 'base_Property="_Top.right"'
    assert disagreeing(edited(base, f'{base} type="_Channel.app"')) == []
    assert disagreeing(edited(base, f'{base} type="_Voter.app"')) == ["Top.right"]


def test_both_values_of_a_failure_count(edited):
    items = [
        Type("T", "O-out = lost; V-out = wrong", faults=["lost", "wrong"]),
        Constraint("H", "T|out", "ASIL_D", value="O"),
    ]
    base = 'base_Class="_HFailure"'
    assert cut_sets(edited(base, f'{base} faultFailureValue="O"', items)) == {"H": sets("lost")}
    document = edited(base, f'{base} faultFailureValue="V"', items)
    assert disagreeing(document) == ["HFailure"]
    assert cut_sets(document) == {"H": sets("lost", "wrong")}


def test_the_subject_of_a_uml_constraint_counts_beside_that_of_its_stereotype(edited):
    items = [
        Type("T", "O-x = a; O-y = b", outputs=["x", "y"], faults=["a", "b"]),
        Constraint("High", "T|x", "ASIL_D"),
        Constraint("Low", "T|y", "ASIL_A"),
    ]
    name = 'name="High"'
    assert disagreeing(edited(name, f'{name} constrainedElement="_HighFailure"', items)) == []
    document = edited(name, f'{name} constrainedElement="_LowFailure"', items)
    assert disagreeing(document) == ["High"]
    assert cut_sets(document)["High"] == sets("a", "b")


@pytest.fixture
def redrawn(example):
    """The lock, with an end of one dependency moved to where another has it."""
    path = example("steering-column-lock", "steering-column-lock.uml")

    def load(name, end, like):
        tree = etree.parse(path)
        moved, other = (tree.find(f".//*[@name='{each}']") for each in (name, like))
        moved.set(end, other.get(end))
        tree.write(path)
        return asilkit.load(path)

    return load


def test_a_moved_allocation_blocks_and_gives_both_hosts(redrawn):
    document = redrawn("control_on_lockEcu", "supplier", "key_on_bodyEcu")
    assert disagreeing(document) == ["control_on_lockEcu"]
    hosts = Architecture(document.model).root.children["control"].hosts()
    assert [each.name for each in hosts] == ["lockEcu", "bodyEcu"]


def test_a_moved_refinement_blocks_and_the_goal_has_both_failures(redrawn):
    document = redrawn("NoLockingWhileDrivingRefinement", "client", "NoDriveWhileLockedRefinement")
    assert disagreeing(document) == ["NoLockingWhileDrivingRefinement"]
    expected = sets("actuator.retainerBreaks", "actuator.boltJams startInhibit.positionMisread")
    assert expected <= cut_sets(document)["NoLockingWhileDriving"]


def test_the_real_model_has_no_disagreement(samples):
    document = asilkit.load(samples / "east-adl/parking-brake/simple_new.uml")
    assert [each.code for each in document.warnings] == ["top-events-assumed"]
