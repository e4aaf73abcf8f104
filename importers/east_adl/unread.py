"""Tell what a reader passes over that might hold a cause or a requirement, in either serialisation.

Most of a model has no bearing on a result, and is passed over without a word. A notice is for a
feature that an analysed kind does not have, for an element that looks like an analysed one, and for
a relationship that lacks an end.
"""

import functools
import re
from collections.abc import Container

from ...files.xml import XmlElement, XmlFile, attributes, tag, text
from ...metamodel.codes import Code
from ...metamodel.naming import differ_by_a_slip
from .vocabulary.concepts import (
    ANALYSED,
    DEPENDENCY_ENDS,
    FAULTS,
    INPUT,
    OUTPUT,
    PART,
    Concept,
    ConceptLog,
)

_TARGETS = "type functionTarget hwTarget"
_FEATURES = {
    # The references and the values of each kind, in any version of the language or the profile.
    "ErrorModelType": ("target hwTarget errorBehaviorDescription", ""),
    PART: (f"{_TARGETS} target", ""),
    **dict.fromkeys((INPUT, OUTPUT), (_TARGETS, "")),
    **dict.fromkeys(FAULTS, ("type", "")),
    "FaultFailurePropagationLink": ("fromPort toPort", "immediatePropagation"),
    "ErrorBehavior": (
        "internalFault processFault externalFault internalFailure externalFailure owner nameWasNotSet0",
        "failureLogic type",
    ),
    "FaultFailure": ("anomaly", "faultFailureValue"),
    "SafetyConstraint": ("constrainedFaultFailure", "asilValue"),
    "QuantitativeSafetyConstraint": ("constrainedFaultFailure", "failureRate repairRate"),
    "Hazard": ("malfunction item", ""),
    "HazardousEvent": (
        "hazard environment traffic externalMeasures operatingMode operationalSituationUseCase useCase",
        "hazardClassification severity exposure controllability classificationAssumptions",
    ),
    "SafetyGoal": (
        "derivedFrom requirement safeState safeModes",
        "hazardClassification safeStates",
    ),
    **{kind: (" ".join(ends), "") for kind, ends in DEPENDENCY_ENDS.items()},
}
REFERENCES_OF = {kind: {*each[0].split(), "eaPackageElement"} for kind, each in _FEATURES.items()}
_OF_ALL = "shortName name category text note uri genericDescription ownedComments ownedComment"
VALUES_OF = {kind: {*each[1].split(), *_OF_ALL.split()} for kind, each in _FEATURES.items()}

SAFETY_ROLES = frozenset(
    {
        *("asilValue", "hazardClassification", "severity", "exposure", "controllability"),
        *("failureLogic", "failureRate", "constrainedFaultFailure", "anomaly"),
        *("fromPort", "toPort", "allocatedElement", "refinedBy", "refinedRequirement"),
        *("derived", "derivedFrom"),
    }
)
"""The features that only analysed kinds have."""
SAFETY_VALUES = SAFETY_ROLES & set().union(*VALUES_OF.values())
"""The safety features that hold a value, and not a reference."""
_LEVEL = re.compile("(?i:ASIL[_ ]?[A-D])|S[1-3]")
_LEVEL_IN_WORDS = re.compile(r"(?i)(ASIL(.?VALUE)?|CLASSIFICATION)[\W_]*[A-D1-4]\b")


@functools.cache
def looks_analysed(kind: str) -> bool:
    return any(kind == each or differ_by_a_slip(kind, each) for each in ANALYSED)


def holds_level(element: XmlElement, apart: Container[XmlElement | None] = ()) -> bool:
    """Whether an element has a level above QM, or a severity that can give one.

    The inner elements in `apart` are not searched.
    """
    elements = [element]
    for each in elements:
        elements += (inner for inner in each if inner not in apart)
    values = (
        value
        for each in elements
        for name, value in {"": text(each), **attributes(each)}.items()
        if not name.startswith(("name", "base_", "{")) and not each.tag.endswith("NAME")
    )
    return any(map(is_level, values))


def is_level(value: str) -> bool:
    return _LEVEL.fullmatch(value.strip()) is not None


def note_unread(lead: str, subject: Concept, log: ConceptLog, *, has_level: bool) -> None:
    """Report an ignored element.

    Lost logic might hide a cause, and is a gap. A lost level is a lost demand, and blocks.
    """
    log.about(Code.ELEMENT_IGNORED, lead, subject)
    if has_level:
        log.about(
            Code.CONSTRAINT_IGNORED, "a level is stated in an element that is ignored", subject
        )


def note_stray(file: XmlFile, element: XmlElement, name: str, value: str, log: ConceptLog) -> None:
    """Report an attribute or feature that is not read, or with no `name`, text between elements."""
    label = f"{name or 'the text'} '{' '.join(value.split())[:60]}' in <{tag(element)}>"
    subject = Concept("", label, file=file, element=element)
    has_level = is_level(value) or bool(_LEVEL_IN_WORDS.search(f"{name} {value}"))
    lead = "a text or an attribute that has no place there is ignored"
    note_unread(lead, subject, log, has_level=has_level)


def note_missing_ends(concept: Concept, log: ConceptLog) -> None:
    ends = DEPENDENCY_ENDS.get(concept.kind, ())
    if len(missing := [each for each in ends if not concept.referred(each)]) == 1:
        lead = "a relationship is ignored, since it lacks an end"
        log.about(Code.ELEMENT_IGNORED, lead, concept, detail=missing[0])
