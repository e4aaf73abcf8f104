"""Recognise the package that asilkit writes into a model, and its members."""

import contextlib
import json
import re
from collections.abc import Iterator

from ....metamodel.asil import parse_decomposed
from ....metamodel.diagnostics import InputError
from ....metamodel.safety import Asil
from .concepts import Concept

MARK = "Written by asilkit"
HEADING = f"{MARK} (format 1). Its next run replaces this package, so keep nothing else here."
LEVEL_SUFFIX = " ASIL"
"""How the name of a constraint with an allocated level ends."""

_WRITTEN_KINDS = {
    *("EAPackage", "Dependability", "FaultFailure", "GenericConstraintSet", "GenericConstraint"),
    *("EAString", "EAStringValue", "EANumerical", "EANumericalValue"),
}
_LEVEL_NOTE = re.compile(r'ASIL (\S+) for ("(?:[^"\\]|\\.)*")')
_NOTES = re.compile(rf"{_LEVEL_NOTE.pattern}(;\s+{_LEVEL_NOTE.pattern})*")
_LEVEL = re.compile(r"\bASIL[ _-]?([A-D])\b")
_SHORT_NAME = re.compile(r".*_ASIL(_\d+)?")


def is_own_package(concept: Concept) -> bool:
    return concept.kind == "EAPackage" and any(
        line.startswith(MARK) for line in concept.comment.splitlines()
    )


def strays(package: Concept) -> list[Concept]:
    """What someone else has put into the package, without what that contains."""
    return [
        each
        for each in package.with_contents()
        if not is_asilkits(each) and each.owner and is_asilkits(each.owner)
    ]


def is_asilkits(concept: Concept) -> bool:
    """Whether a member of the package is one that asilkit writes."""
    if concept.kind == "SafetyConstraint":
        # A tool may drop the exact name. A note under any other name is in the engineer's copy.
        is_shortened = _SHORT_NAME.fullmatch(concept.name) and any(level_notes(concept))
        return concept.name.endswith(LEVEL_SUFFIX) or bool(is_shortened)
    return concept.kind in _WRITTEN_KINDS


def level_notes(constraint: Concept) -> Iterator[tuple[str, tuple[Asil, Asil | None]]]:
    """The failure modes that a constraint's text names, each with its level and origin."""
    for levels, name in _LEVEL_NOTE.findall(constraint.values.get("text", "")):
        with contextlib.suppress(InputError, ValueError):  # Someone has rewritten the note.
            yield json.loads(name), parse_decomposed(levels)


def is_only_notes(constraint: Concept) -> bool:
    """Whether a constraint's text has the form that asilkit writes, and nothing more."""
    text = constraint.values.get("text", "")
    is_legible = len(list(level_notes(constraint))) == len(_LEVEL_NOTE.findall(text))
    return is_legible and _NOTES.fullmatch(text) is not None


def highest_in_text(constraint: Concept) -> Asil:
    """The highest level that a constraint's text states, in a note or in other words."""
    words = _LEVEL.findall(_LEVEL_NOTE.sub("", constraint.values.get("text", "")))
    noted = (level for _, (level, _) in level_notes(constraint))
    return max((*noted, *(Asil[each] for each in words)), default=Asil.QM)


def without_levels(text: str) -> str:
    """A text with the levels taken out of its notes, so that only their names remain."""
    return _LEVEL_NOTE.sub(r"ASIL for \2", text)
