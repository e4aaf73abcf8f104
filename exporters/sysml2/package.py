"""The levels as a SysML v2 package in a file of its own.

It specialises the root and redefines each part. `metadata about` would name a feature of the
definition, and so give two instances one level.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import cast

from ...documents.description import Annotation, DescribedPart, Description, Root
from ...importers.sysml2.vocabulary import (
    COMPONENT,
    LEVEL,
    METADATA,
    ORIGIN,
    PACKAGE,
    VERSIONS,
    Declaration,
    levels_file,
)
from ...metamodel.asil import parse_decomposed
from ...metamodel.notices import NoticeLog
from ..architecture.annotator import Annotator

_HEAD = f"""\
// Written by asilkit, which replaces this file. To change a level, change the overlay.
package {PACKAGE} {{
    enum def Level {{ QM; A; B; C; D; }}
    metadata def {METADATA} {{
        attribute {COMPONENT} : ScalarValues::String;
        attribute {LEVEL} : Level[0..1];
        attribute {ORIGIN} : Level[0..1];
        attribute {VERSIONS} : ScalarValues::String[0..1];
    }}
"""


@dataclass
class _Usage:
    """A part as the package declares it again."""

    head: str
    annotations: list[Annotation] = field(default_factory=list)
    parts: dict[DescribedPart, "_Usage"] = field(default_factory=dict)

    def lines(self, indent: str) -> Iterator[str]:
        yield f"{indent}{self.head} {{"
        yield from (f"{indent}    {_metadata(each)}" for each in self.annotations)
        for each in self.parts.values():
            yield from each.lines(indent + "    ")
        yield f"{indent}}}"


class _NameSpelling:
    """Spells names, with quotes where the model has them, which takes care of keywords too."""

    def __init__(self, description: Description) -> None:
        text = "\n".join(each.text for each in description.sources)
        self._quoted = set(re.findall(r"'(\w+)(?=')", text))

    def qualified(self, names: tuple[str, ...]) -> str:
        return "::".join(
            each
            if re.fullmatch(r"[A-Za-z_]\w*", each, re.ASCII) and each not in self._quoted
            else _quoted(each, "'")
            for each in names
        )

    def head(self, start: str, names: tuple[str, ...], declaration: Declaration) -> str:
        variants = "".join(f" :> {self.qualified(each)}" for each in declaration.variants)
        return f"{start} {self.qualified(names)}{variants}"


def _annotate(
    description: Description, root: Root, annotations: list[Annotation], _: NoticeLog
) -> dict[Path, bytes]:
    """The content of the file of levels, by its path.

    A part with no name, or a private one, cannot be redefined. Its level then goes on its owner.
    """
    spelling, whole = _NameSpelling(description), cast(Declaration, root.native)
    start = {"PartUsage": "part allocated :>", "PartDefinition": "part allocated :"}.get(whole.kind)
    top = _Usage(spelling.head(start, whole.names, whole) if start else "part allocated")
    for annotation in annotations:
        usage = top
        for part in annotation.parts:
            own = cast(Declaration, part.native)
            if own.is_private or not own.names[-1]:
                break
            if usage is top and (part in root.beside or not start):
                head = spelling.head("ref part :>", own.names, own)
            else:
                head = spelling.head("part :>>", own.names[-1:], own)
            usage = usage.parts.setdefault(part, _Usage(head))
        usage.annotations.append(annotation)
    path = levels_file(description.sources[0].path)
    earlier = next((each for each in description.sources if each.path == path), None)
    text = _HEAD + "\n".join([*top.lines("    "), "}\n"])
    # Git may have changed the line ends, which is no reason to write the file again.
    return {
        path: text.replace("\n", "\r\n" if earlier and "\r\n" in earlier.text else "\n").encode()
    }


def _metadata(annotation: Annotation) -> str:
    values = {COMPONENT: _quoted(annotation.path, '"')}
    if annotation.level:
        for key, level in zip((LEVEL, ORIGIN), parse_decomposed(annotation.level), strict=True):
            if level is not None:
                values[key] = f"{PACKAGE}::Level::{level}"
    if annotation.versions:
        values[VERSIONS] = _quoted(annotation.versions, '"')
    body = " ".join(f"{key} = {value};" for key, value in values.items())
    return f"@{PACKAGE}::{METADATA} {{ {body} }}"


def _quoted(text: str, mark: str) -> str:
    escaped = text.replace("\\", "\\\\").replace(mark, "\\" + mark).replace("\n", "\\n")
    return mark + escaped + mark


ANNOTATOR = Annotator(_annotate)
