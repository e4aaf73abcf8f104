"""How the answers of an overlay stand in asilkit's package, on an error model that is made for them."""

import contextlib
import json
import re

from ....documents.description import Description
from ....metamodel.asil import notation, parse_asil
from ....metamodel.diagnostics import InputError
from .concepts import Concept
from .own_package import is_own_package, level_notes

ANNOTATIONS = "OverlayAnswers"
"""The name of the one member of such a package."""

_VERSIONS = re.compile(r'Versions of ("(?:[^"\\]|\\.)*"): (.*)', re.DOTALL)


def is_annotations(concept: Concept) -> bool:
    return is_own_package(concept) and any(each.name == ANNOTATIONS for each in concept.members)


def versions_note(path: str, versions: str) -> str:
    return f"Versions of {json.dumps(path, ensure_ascii=False)}: {versions}"


def read_annotations(package: Concept, description: Description) -> None:
    """Read the levels and versions of an overlay's package into the description.

    Tools show a constraint's value, so that counts wherever it differs from the note in its text.
    """
    for each in package.with_contents():
        for name, (level, origin) in level_notes(each):
            shown = each.values.get("asilValue", "ASIL_A")  # Papyrus leaves out its default.
            with contextlib.suppress(InputError):
                shown = (
                    notation(level, origin)
                    if parse_asil(shown) is level
                    else str(parse_asil(shown))
                )
            description.annotations[name] = shown
        if found := _VERSIONS.fullmatch(each.comment):
            with contextlib.suppress(ValueError):
                description.annotated_versions[json.loads(found[1])] = " ".join(found[2].split())
