"""How the package that asilkit writes into a model, and its members, are known again."""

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
        return concept.name.endswith(LEVEL_SUFFIX) or any(level_notes(concept))
    return concept.kind in _WRITTEN_KINDS


def level_notes(constraint: Concept) -> Iterator[tuple[str, tuple[Asil, Asil | None]]]:
    """The failure modes that a constraint's text names, each with its level and origin."""
    for levels, name in _LEVEL_NOTE.findall(constraint.values.get("text", "")):
        with contextlib.suppress(InputError, ValueError):  # Someone has rewritten the note.
            yield json.loads(name), parse_decomposed(levels)
