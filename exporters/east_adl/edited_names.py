"""Tell an engineer's edit of a stored level's names or failure value from a renamed fault.

A failure mode's name is written three times: in the constraint's name, in its text, and as the name of
its FaultFailure. Renaming the fault leaves the three alike, so one that stands alone has been edited.
"""

import re
from collections.abc import Container, Iterator

from ...importers.east_adl.vocabulary.concepts import DEFAULT_CLASS, FAULTS, INPUT, Concept
from ...importers.east_adl.vocabulary.own_package import level_notes
from .eaxml_tags import is_short_name_of

_SUFFIX = re.compile(r"[ _]ASIL(_\d+)?$")


def edited_parts(constraint: Concept, modes: Container[str]) -> Iterator[tuple[str, Concept]]:
    """What has been edited, and in which element. `modes` are the names of today's failure modes."""
    copies = [("the name", constraint, _SUFFIX.sub("", constraint.name))]
    # Several notes are for the instances of one fault, and the names are then the fault's.
    if len(notes := dict(level_notes(constraint))) == 1:
        copies.append(("the text", constraint, next(iter(notes))))
    subjects = constraint.targets("constrainedFaultFailure")
    # The literals of an enumeration go into names and values, and may have changed since.
    if len(subjects) == 1 and subjects[0].kind == "FaultFailure" and not _has_literals(subjects[0]):
        copies.append(("the name", subjects[0], subjects[0].name))
        if _has_edited_value(subjects[0]):
            yield "the value", subjects[0]
    for index, (what, concept, name) in enumerate(copies):
        others = [each for _, _, each in (*copies[:index], *copies[index + 1 :])]
        if others and name not in modes and not any(_are_alike(name, each) for each in others):
            yield what, concept


def _are_alike(one: str, other: str) -> bool:
    """A tool may have dropped an exact name, and left the short one."""
    is_short = is_short_name_of(one, other) or is_short_name_of(other, one)
    return is_short or one.split() == other.split()


def _has_literals(fault_failure: Concept) -> bool:
    types = (
        each for anomaly in fault_failure.targets("anomaly") for each in anomaly.targets("type")
    )
    return any(each.members_of_kind("EnumerationLiteral") for each in types)


def _has_edited_value(fault_failure: Concept) -> bool:
    """A fault's value is the default one, and an input's is the class in its name."""
    strings = (each.name for each in fault_failure.targets("value") if not each.kind)
    values = {fault_failure.values.get("value", ""), *strings} - {DEFAULT_CLASS}
    is_known = any(each.kind in (INPUT, *FAULTS) for each in fault_failure.targets("anomaly"))
    return is_known and any(each not in fault_failure.name for each in values)
