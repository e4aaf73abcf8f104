"""Unknown and incomplete elements: a gap if they might matter, and blocking if they hold a level."""

import pytest
from lxml import etree

import asilkit
from asilkit.importers.east_adl.unread import REFERENCES_OF, VALUES_OF, looks_analysed
from asilkit.importers.east_adl.vocabulary.concepts import ANALYSED
from tests.support import east_adl
from tests.support.east_adl import two_channels

GAP, BLOCKING = ["element-ignored"], ["element-ignored", "constraint-ignored"]
NAME = "<SHORT-NAME>mine</SHORT-NAME>"
END, BEHAVIOUR = "</DEPENDABILITY>", "</ERROR-BEHAVIOR>"
CONTEXT = "<ALLOCATION-TARGET-CONTEXT-REF>/P/Dep/Top/left</ALLOCATION-TARGET-CONTEXT-REF>"


def wrapped(tags, content):
    for each in reversed(tags.split()):
        content = f"<{each}>{content}</{each}>"
    return content


@pytest.fixture
def codes(write):
    def after_insertion(dialect, before, addition):
        text = east_adl.text(dialect, two_channels())
        assert before in text
        text = text.replace(before, addition + before, 1)
        document = asilkit.load(write(text, f"model{east_adl.suffix(dialect)}"))
        return [each.code for each in document.warnings]

    return after_insertion


@pytest.mark.parametrize(
    ("before", "addition", "expected"),
    [
        (BEHAVIOUR, wrapped("FAILURELOGIC", "O-out = stuck"), GAP),
        (BEHAVIOUR, wrapped("FAILURE-LOGIC LINE", "O-out = stuck"), GAP),
        (BEHAVIOUR, "<FAILURELOGIC/>", []),
        (BEHAVIOUR, "O-out = stuck", GAP),
        (BEHAVIOUR, '<TEXT xml:lang="en">It is <b class="x">so</b></TEXT>', []),
        ("</SAFETY-CONSTRAINTS>", "must be ASIL D", BLOCKING),
        (END, '<SAFETY-CONSTRAINT ASIL-VALUE="D"/>', BLOCKING),
        (END, f'<ITEM TYPE="x">{NAME}</ITEM>', GAP),
        (END, wrapped("SAFETY-CONSTRANT", NAME + wrapped("ASIL-VALUE", "ASIL_D")), BLOCKING),
        (END, wrapped("DEMAND", NAME + wrapped("ASIL-VALUE", "QM")), GAP),
        (END, wrapped("DEMAND", wrapped("ASIL-VALUE", "ASIL_D")), BLOCKING),
        (END, wrapped("HAZARD-EVENT", NAME + wrapped("SEVERITY", "S3")), BLOCKING),
        (END, wrapped("FAILURE-LOGIC", "O-out = stuck"), GAP),
        (END, wrapped("ASIL-VALUE", "ASIL_D"), BLOCKING),
        (END, wrapped("HAZRD", NAME), GAP),
        (END, wrapped("HAZARDS DANGER", NAME), GAP),
        (END, wrapped("ITEMS ITEM", NAME), []),
        (END, wrapped("REFINE", NAME + wrapped("REFINED-REQUIREMENT-REF", "/P/Dep/Top")), GAP),
        (END, wrapped("FUNCTION-ALLOCATION", NAME + wrapped("TARGET-IREF", CONTEXT)), GAP),
        ("</SAFETY-CONSTRAINT>", wrapped("ASIL", "ASIL_D"), BLOCKING),
        ("</SAFETY-CONSTRAINT>", wrapped("CONSTRAINED-FAULT-FAILURE", "/P/Dep/Top"), GAP),
        ("</SAFETY-CONSTRAINT>", wrapped("CONSTRAINED-FAULT-FAILURE-REFS", "/P/Dep/Top"), GAP),
        ("</FAULT-FAILURE-VALUE>", wrapped("EA-STRING-VALUE VALUE", "V"), GAP),
        ("</PARTS>", wrapped("DEMAND", NAME + wrapped("ASIL-VALUE", "ASIL_D")), BLOCKING + GAP),
        ("</ASIL-VALUE>", wrapped("REMARK", "agreed"), GAP),
        ("</PARTS>", wrapped("PART", wrapped("TYPE-TREF", "/P/Dep/Voter")), GAP),
        ("</PARTS>", wrapped("ERROR-BEHAVIOUR", NAME + wrapped("FAILURE-LOGIC", "x")), GAP),
    ],
)
def test_unread_content_of_eaxml_gets_a_notice(codes, before, addition, expected):
    assert codes("eaxml", before, addition) == expected


LAST, VOTER = "</xmi:XMI>", '<ownedAttribute xmi:id="_Voter.a"'


@pytest.mark.parametrize("dialect", east_adl.DIALECTS[1:])
@pytest.mark.parametrize(
    ("before", "addition", "expected"),
    [
        (LAST, '<S:SafetyConstraint asilValue="ASIL_C"/>', BLOCKING),
        (LAST, "<S:SafetyConstraint/>", BLOCKING),
        (LAST, '<S:SafetyConstraint asilValue="QM"/>', GAP),
        (LAST, '<S:SafetyConstraint base_Class="gone"/>', ["broken-reference", *BLOCKING]),
        (LAST, '<S:FaultFailure base_Class="gone"/>', ["broken-reference"]),
        (LAST, '<S:Demand base_Class="_Goal" asilValue="ASIL_D"/>', BLOCKING),
        (LAST, '<X:SafetyConstraint xmlns:X="x" base_Class="_Goal" asilValue="ASIL_D"/>', BLOCKING),
        (LAST, '<X:Block xmlns:X="x" base_Class="_Goal"/>', []),
        (LAST, '<E:ErrorBehavior failureLogic="O-out = stuck"/>', GAP),
        ("</uml:Model>", '<S:SafetyConstraint base_Class="_Goal" asilValue="ASIL_D"/>', BLOCKING),
        (
            "</uml:Model>",
            '<S:Hazard xmi:id="h"/></uml:Model><S:Other base_Class="h"/><uml:Model>',
            GAP,
        ),
        (' asilValue="', ' ASILValue="ASIL_D"', BLOCKING),
        ("</E:ErrorBehavior>", "O-out = stuck", GAP),
        ("</S:SafetyConstraint>", "<asilValue>ASIL_B</asilValue>", BLOCKING),
        (' name="Goal"', ' asilValue="ASIL_D"', BLOCKING),
        (' failureLogic="', ' logic="O-out = stuck"', GAP),
        ("</nestedClassifier>", "<body>O-out = stuck</body>", GAP),
        (VOTER, '<nestedClassifier xmi:type="uml:OpaqueBehavior" name="more"/>', GAP),
        (
            "</uml:Model>",
            '<packagedElement xmi:type="uml:Dependency" client="_Top.left" supplier="_Top.right"/>',
            GAP,
        ),
    ],
)
def test_unread_content_of_papyrus_gets_a_notice(codes, dialect, before, addition, expected):
    assert codes(dialect, before, addition) == expected


def test_a_body_may_repeat_the_logic(write):
    start = '"_Channel.logic" name="logic">'
    text = east_adl.text("papyrus-b", two_channels())
    assert start in text
    text = text.replace(start, f"{start}<body>O-out =\n stuck</body>")
    assert asilkit.load(write(text, "model.uml")).warnings == []


def test_every_analysed_kind_has_its_features():
    assert REFERENCES_OF.keys() == VALUES_OF.keys() == ANALYSED


@pytest.mark.parametrize(
    "name",
    [
        "eatop/eastadl-2.1.11.ecore",
        "eatop/eastadl2112.ecore",
        "eatxt/eastadl22.ecore",
        "papyrus-profile-a/eastadl.ecore",
        "papyrus-profile-b/eastadl.ecore",
    ],
)
def test_no_kind_of_the_language_is_taken_for_a_typo(samples, name):
    kinds = etree.parse(samples / "east-adl" / name).xpath("//eClassifiers/@name")
    assert set(filter(looks_analysed, kinds)) <= ANALYSED
