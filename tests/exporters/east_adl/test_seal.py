"""What an engineer puts into asilkit's package is never deleted, and no demand in it goes unseen.

With the left channel fixed at A, the stored levels are A and C for the channels, and D for the voter.
"""

import copy
import re
import shutil
from pathlib import Path

import pytest
from lxml import etree

import asilkit
from asilkit import Asil
from tests.importers.east_adl.test_derivations import goal, refine
from tests.support import east_adl
from tests.support.east_adl import Constraint, levels, two_channels

RELEASED = Path(__file__).parents[2] / "released"
NOTE = r"ASIL D for (\"|&quot;)voter.wrong(\"|&quot;)"
COMMENT = "<COMMENT><BODY>Mine</BODY></COMMENT>"
UML_COMMENT = "<ownedComment><body>Mine</body></ownedComment>"


def rewritten(path, **fix):
    document = asilkit.load(path)
    asilkit.allocate(document, fix=fix or {"*": "D"})
    return asilkit.save(document)


def blocking(path):
    return [each.code for each in asilkit.check(asilkit.load(path)).blocking]


def assert_kept(path):
    before = path.read_bytes()
    with pytest.raises(asilkit.OutputError, match="would delete"):
        rewritten(path)
    assert path.read_bytes() == before


@pytest.fixture
def stored(write):
    def with_edit(dialect, old="$^", new=""):
        items = [*two_channels(), Constraint("Floor", "Channel|stuck", "QM")]
        path = write(east_adl.text(dialect, items), f"model{east_adl.suffix(dialect)}")
        rewritten(path, **{"left.stuck": "A"})
        text, count = re.subn(old, new, path.read_text(), count=1, flags=re.DOTALL)
        assert count or not new
        path.write_text(text)
        return path

    return with_edit


@pytest.mark.parametrize("dialect", east_adl.DIALECTS)
@pytest.mark.parametrize(
    ("old", "new"),
    [
        (NOTE, r"\g<0> Agreed with the supplier"),
        (NOTE, "Agreed with the supplier"),
        ("nothing else here.", r"\g<0> Mine"),
        (r"digest: \w+", r"\g<0> Mine"),
        (r"End of seal.</\w+>", r"\g<0><!-- Mine -->"),
        (r"End of seal.</\w+>", r"\g<0><?mine?>"),
        (r'(?<=[>"])Allocation(?=[<"])', "Mine"),
        ("voter.wrong ASIL", r"Mine \g<0>"),
        (r'(?<=[>"])voter\.wrong(?=<|">|"/)', r"\g<0> Mine"),
        (r"(for (\"|&quot;)voter.wrong)", r"\1, mine"),
    ],
)
def test_comments_in_asilkits_package_are_kept_and_block_nothing(stored, dialect, old, new):
    path = stored(dialect, old, new)
    assert blocking(path) == []
    assert_kept(path)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("<TEXT>ASIL D", rf"<OWNED-COMMENTS>{COMMENT}</OWNED-COMMENTS>\g<0>"),
        (r"of seal.</BODY>\s*</COMMENT>", rf"\g<0>{COMMENT}"),
        ("<NAME>voter.wrong</NAME>", r"\g<0><TEXT>Mine</TEXT>"),
        ("<NAME>voter.wrong</NAME>", r"\g<0>Mine"),
        ("<SHORT-NAME>Allocation</SHORT-NAME>", r"\g<0><CATEGORY>Mine</CATEGORY>"),
        ("<SHORT-NAME>Allocation</SHORT-NAME>", r"\g<0><NAME>Mine</NAME>"),
        ("<EA-DATATYPES>", r"\g<0><EA-STRING><SHORT-NAME>Mine</SHORT-NAME></EA-STRING>"),
        ("<EA-DATATYPES>", r"\g<0><FAULT-FAILURE><SHORT-NAME>Mine</SHORT-NAME></FAULT-FAILURE>"),
        ("<EA-DATATYPES>", r"\g<0><NOTE>Mine</NOTE>"),
        ("<EA-DATATYPES>", '<EA-DATATYPES uri="Mine">'),
        (">voter_wrong_ASIL<", ">Mine<"),
        (">asilkit<", ">Mine<"),
        ("<VALUE>Failure", "<VALUE>Mine"),
        ("solver: exact", r"\g<0> (mine)"),
        ("experimental-1", r"\g<0> mine"),
    ],
)
def test_any_other_addition_to_the_eaxml_package_is_kept(stored, old, new):
    assert_kept(stored("eaxml", old, new))


@pytest.mark.parametrize("dialect", east_adl.DIALECTS[1:])
@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('(name="voter.wrong ASIL")/>', rf"\1>{UML_COMMENT}</packagedElement>"),
        ('(name="voter.wrong ASIL")/>', r'\1><ownedAttribute name="Mine"/></packagedElement>'),
        ('name="asilkit">', rf"\g<0>{UML_COMMENT}"),
        ('name="asilkit">', r'\g<0><ownedRule name="Mine"/>'),
        (
            r'(xmi:id="([^"]*)" name="voter.wrong ASIL".*)(</xmi:XMI>)',
            r'\1<X:Reviewed xmlns:X="x" base_Class="\2"/>\3',
        ),
        (r"(.*:FaultFailure )", r'\1note="Mine" '),
        ('name="asilkit"', r'\g<0> URI="Mine"'),
        ('name="asilkit">', r"\g<0>Mine"),
        ('alue="Failure"', 'alue="Mine"'),
        (r"/>(\s*</xmi:XMI>)", r"><!-- Mine --></S:SafetyConstraint>\1"),
    ],
)
def test_any_other_addition_to_the_papyrus_package_is_kept(stored, dialect, old, new):
    assert_kept(stored(dialect, old, new))


@pytest.mark.parametrize(
    ("dialect", "old", "new"),
    [
        ("eaxml", "<SHORT-NAME>Allocation</SHORT-NAME>", r"\g<0><CATEGORY/><NAME></NAME>"),
        ("eaxml", r"<CATEGORY>ExactName</CATEGORY>\s*<NAME>voter.wrong ASIL</NAME>", " "),
        ("eaxml", "<EA-PACKAGE UUID", r"<!-- Outside -->\g<0>"),
        ("eaxml", r"(.*)<SAFETY-CONSTRAINT .*</SAFETY-CONSTRAINT>", r"\1"),
        ("papyrus-b", "</xmi:XMI>", r"<!-- Outside -->\g<0>"),
        ("papyrus-a", 'name="voter.wrong ASIL"', r'\g<0> visibility="public"'),
    ],
)
def test_an_edit_that_a_write_would_not_lose_does_not_stop_it(stored, dialect, old, new):
    path = stored(dialect, old, new)
    rewritten(path)
    assert set(levels(asilkit.load(path)).values()) == {Asil.D}


@pytest.mark.parametrize("dialect", east_adl.DIALECTS)
@pytest.mark.parametrize(
    ("old", "new"),
    [
        (
            r"voter\.wrong",
            "voter.mine",
        ),  # In every place at once, as if the fault had been renamed.
        ("solver: exact", "solver: mine"),
        (r"cost: \d+", "cost: 1"),
    ],
)
def test_an_edit_that_looks_like_asilkits_own_output_is_kept(stored, dialect, old, new):
    path = stored(dialect)
    path.write_text(re.sub(old, new, path.read_text()))
    assert_kept(path)


@pytest.mark.parametrize(
    ("dialect", "old"),
    [
        ("eaxml", r'(?<=<FAULT-FAILURE UUID=")[^"]+'),
        ("papyrus-b", r'(?<=<ownedComment xmi:id=")[^"]+(?=">\s*<body>solver)'),
    ],
)
def test_a_changed_id_is_replaced_with_a_notice(stored, dialect, old):
    (notice,) = rewritten(stored(dialect, old, "mine")).warnings
    assert [each.name for each in notice.subjects] == ["the id 'mine'"]


@pytest.mark.parametrize("dialect", ["eaxml", "papyrus-b"])
def test_an_untouched_package_is_replaced_with_no_notice(stored, dialect):
    assert rewritten(with_fault_renamed(stored(dialect))).warnings == []


UNSEALED = r" Seal: [^<]*"


@pytest.mark.parametrize("dialect", east_adl.DIALECTS)
def test_old_results_in_a_package_with_no_seal_are_replaced_with_a_notice(stored, dialect):
    path = with_fault_renamed(stored(dialect, UNSEALED))
    gone = [each.name for notice in rewritten(path).warnings for each in notice.subjects]
    assert "the name 'voter.wrong ASIL'" in gone


@pytest.mark.parametrize("dialect", east_adl.DIALECTS)
@pytest.mark.parametrize("old", [NOTE, "nothing else here.", "voter.wrong ASIL"])
def test_comments_are_kept_in_a_package_that_has_no_seal(stored, dialect, old):
    path = stored(dialect, UNSEALED)
    path.write_text(re.sub(old, r"\g<0> Mine", path.read_text(), count=1))
    assert_kept(path)


def with_fault_renamed(path):
    path.write_text(re.sub(r"(?<![\w.])wrong|(?<=Voter/)wrong", "faulty", path.read_text()))
    return path


@pytest.mark.parametrize("dialect", east_adl.DIALECTS)
def test_a_reference_into_the_package_is_never_left_dangling(stored, dialect):
    if dialect == "eaxml":
        path = stored(dialect, "/P/Dep/FloorFailure", "/asilkit/Allocation/voter_wrong")
    else:
        path = stored(dialect, r'(?<=Failure=")_FloorFailure.app(.*Failure=")([^"]*)', r"\2\1\2")
    rewritten(path)
    before = with_fault_renamed(path).read_bytes()
    with pytest.raises(asilkit.OutputError, match=r"refers to 'voter\.wrong'"):
        rewritten(path, **{"left.stuck": "A"})
    assert path.read_bytes() == before


@pytest.mark.parametrize("dialect", east_adl.DIALECTS)
@pytest.mark.parametrize("is_everywhere", [False, True])
def test_a_renamed_fault_is_no_edit_of_the_package(stored, dialect, is_everywhere):
    path = with_fault_renamed(stored(dialect))
    if is_everywhere:
        path.write_text(re.sub(r"\bwrong\b", "faulty", path.read_text()))
    rewritten(path)
    assert levels(asilkit.load(path))["voter.faulty"] is Asil.D


def with_copy(path, name, level):
    """Of the constraint on the left channel."""
    tree = etree.parse(path)
    if path.suffix == ".eaxml":
        (original,) = tree.xpath("//*[*[.='left.stuck ASIL']]")
        original.addnext(twin := copy.deepcopy(original))
        twin.find("{*}SHORT-NAME").text = "mine"
        twin.find("{*}NAME").text, twin.find("{*}ASIL-VALUE").text = name, level
    else:
        (original,) = tree.xpath("//*[contains(@note, 'left.stuck')]")
        key = next(each for each in original.attrib if each.endswith("}id"))
        (base,) = (each for each in tree.iter() if each.get(key) == original.get("base_Class"))
        base.addnext(etree.Element(base.tag, dict(base.attrib) | {key: "mine", "name": name}))
        bases = {each: "mine" for each in original.attrib if each.startswith("base_")}
        own = dict(original.attrib) | bases | {key: "mine.app", "asilValue": level}
        original.addnext(etree.Element(original.tag, own))
    tree.write(path)
    return path


@pytest.mark.parametrize("dialect", east_adl.DIALECTS)
@pytest.mark.parametrize("name", ["mine", "mine ASIL", "left.stuck ASIL"])
def test_a_raised_copy_blocks_under_any_name(stored, dialect, name):
    path = with_copy(stored(dialect), name, "ASIL_D")
    assert levels(asilkit.load(path))["left.stuck"] is Asil.A
    assert blocking(path) == ["constraint-ignored"]
    assert_kept(path)


def test_a_copy_at_the_same_level_is_only_kept(stored):
    path = with_copy(stored("eaxml"), "mine ASIL", "ASIL_A")
    assert blocking(path) == []
    assert_kept(path)


LAST_REFERENCE = r"(.*)(</CONSTRAINED-FAULT-FAILURE-REFS>)"
FURTHER = r"\1<CONSTRAINED-FAULT-FAILURE-REF>{}</CONSTRAINED-FAULT-FAILURE-REF>\2"


@pytest.mark.parametrize(
    ("dialect", "old", "new"),
    [
        ("eaxml", LAST_REFERENCE, FURTHER.format("/P/Dep/FloorFailure")),
        ("eaxml", LAST_REFERENCE, FURTHER.format("/P/Dep/GoalFailure")),
        ("eaxml", LAST_REFERENCE, FURTHER.format("/asilkit/Allocation/left_stuck")),
        ("eaxml", r"(.*)<ERROR-MODEL-PROTOTYPE-REF[^>]*>/P/Dep/Top/right</[^>]*>", r"\1"),
        ("eaxml", r"(.*/P/Dep/Voter/)wrong", r"\1out"),
        ("papyrus-a", r'(.*constrainedFaultFailure=")', r"\1_FloorFailure.app "),
        ("papyrus-b", r'(.*constrainedFaultFailure=")', r"\1_FloorFailure.app "),
        ("papyrus-b", r'(.*) errorModelPrototype="_Top.right.app"', r"\1"),
    ],
)
def test_a_stored_level_that_is_put_on_something_else_blocks(stored, dialect, old, new):
    path = stored(dialect, old, new)
    assert blocking(path) == ["constraint-ignored"]
    assert_kept(path)


@pytest.mark.parametrize("dialect", east_adl.DIALECTS)
def test_a_text_above_its_value_blocks_and_yields_only_to_as_high_a_level(stored, dialect):
    path = stored(dialect, r"ASIL C\(D\)", "ASIL D")
    assert blocking(path) == ["statements-disagree"]
    with pytest.raises(asilkit.OutputError, match="would delete: the text"):
        rewritten(path, **{"*.stuck": "C"})
    rewritten(path)
    assert blocking(path) == []


def test_a_higher_level_in_a_differently_worded_text_blocks(stored):
    path = stored("eaxml", 'for "left.stuck"', r"\g<0>, but the customer wants ASIL B")
    assert blocking(path) == ["statements-disagree"]
    assert_kept(path)


@pytest.mark.parametrize(
    "file",
    sorted(
        each.relative_to(RELEASED)
        for each in RELEASED.rglob("*")
        if each.suffix in (".eaxml", ".uml") and not any(each.parent.glob("*.safety.yaml"))
    ),
    ids=str,
)
def test_the_packages_of_earlier_releases_are_replaced(tmp_path, file):
    path = shutil.copytree((RELEASED / file).parent, tmp_path / "released") / file.name
    rewritten(path)
    assert set(levels(asilkit.load(path)).values()) == {Asil.D}


def test_a_goal_that_a_stored_level_refines_claims_no_level_for_it(stored):
    mine = goal("High", "D") + refine("HighReq", "stored")
    mine = mine.replace("/P/stored", "/asilkit/Allocation/left_stuck_ASIL")
    notices = asilkit.load(stored("eaxml", "</ELEMENTS>", mine + r"\g<0>")).warnings
    codes = [each.code for each in notices]
    assert "refinement-not-followed" in codes
    assert "wider-reading" not in codes
