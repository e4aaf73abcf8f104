"""The comments in which asilkit keeps levels in a UML model, as they are written and read back."""

import re
from collections.abc import Iterator

from ...documents.description import Annotation
from ...files.uml import xmi_attribute
from ...files.xml import XmlElement, XmlFile

PACKAGE_NAME = "asilkit"
PACKAGE_ID = "_asilkit_levels"
COMMENT_ID = "_asilkit_level_"
"""The start of the id of each comment. It tells them from the engineer's, wherever they are moved."""

_LEVEL = re.compile(r'ASIL (\S+) for "((?:[^"]|"")*)"')
_VERSIONS = re.compile(r'Versions of "((?:[^"]|"")*)": (.*)')


def own_comments(file: XmlFile) -> Iterator[XmlElement]:
    comments = file.root.iter("ownedComment")
    return (each for each in comments if xmi_attribute(each, "id").startswith(COMMENT_ID))


def comment_text(annotation: Annotation) -> str:
    """The comment for a part: a line for its level and one for each failure mode, each with its path."""
    path = annotation.path
    lines = [f"ASIL {annotation.level} for {_quoted(path)}"] if annotation.level else []
    lines += [
        f"ASIL {level} for {_quoted(f'{path}.{name}')}"
        for name, level in annotation.failure_modes.items()
        if level
    ]
    if annotation.versions:
        lines.append(f"Versions of {_quoted(path)}: {annotation.versions}")
    return "\n".join(lines)


def notes_in(text: str) -> list[str]:
    """The lines that somebody has added to a comment, and what they have put after a level."""
    rest = re.sub(
        rf"^[ \t]*(?:{_LEVEL.pattern}|{_VERSIONS.pattern})[ \t]*", "", text, flags=re.MULTILINE
    )
    return [each for each in rest.splitlines() if each.strip()]


def levels_in(text: str) -> dict[str, str]:
    return {path.replace('""', '"'): level for level, path in _LEVEL.findall(text)}


def versions_in(text: str) -> dict[str, str]:
    return {path.replace('""', '"'): each.strip() for path, each in _VERSIONS.findall(text)}


def _quoted(path: str) -> str:
    return '"' + path.replace('"', '""') + '"'
