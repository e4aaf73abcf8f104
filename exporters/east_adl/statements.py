"""What some XML says, as a set of statements that does not depend on its layout or its prefixes.

Levels and references are left out. Both are read as stored answers, whoever has changed them, and
tools rewrite references when they rename what those point to.
"""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...files.xml import XmlElement, attributes, tag, text
from ...files.xml_tags import Tag
from ...importers.east_adl.vocabulary.own_package import without_levels

IDENTIFIER = "id"
"""The feature of each statement that gives an element's UUID or xmi:id."""

_IDENTIFIERS = re.compile(r"UUID|.*[:}]id")
_LEFT_OUT = re.compile(
    r"ASIL-VALUE|asilValue|.*-T?REF|href|base_.*|(.*[:}])?type|target|hwTarget|functionTarget|functionPrototype.*|hardwareComponentProtype.*|internalFault|externalFailure|anomaly|errorModelPrototype|constrainedFaultFailure|faultFailure|safetyConstraint|genericConstraint|annotatedElement|clientDependency"
)


class XmlStatement(NamedTuple):
    """The value of one feature in some kind of element."""

    kind: str
    feature: str
    value: str


def statements_read(outermost: Iterable[XmlElement]) -> dict[XmlStatement, XmlElement]:
    """The statements of elements in a file, each with the first element that makes it."""
    found: dict[XmlStatement, XmlElement] = {}
    pending = [(each, "") for each in outermost]
    for element, owner in pending:
        for each in _statements(owner, tag(element), attributes(element), text(element)):
            found.setdefault(each, element)
        pending += ((inner, tag(element)) for inner in element)
    return found


def statements_written(outermost: Iterable[Tag]) -> set[XmlStatement]:
    found: set[XmlStatement] = set()
    pending = [(each, "") for each in outermost]
    for element, owner in pending:
        name = element.name.rpartition(":")[2]
        found.update(_statements(owner, name, element.attributes, element.text))
        pending += ((inner, name) for inner in element.children)
    return found


def _statements(
    owner: str, name: str, values: dict[str, str], content: str
) -> Iterator[XmlStatement]:
    if _LEFT_OUT.fullmatch(name) and content.strip():
        return
    if not owner:
        yield XmlStatement(name, "element", name)
    if content.strip():
        yield XmlStatement(owner, name, _normal(content))
    for key, value in values.items():
        if _IDENTIFIERS.fullmatch(key):
            yield XmlStatement(name, IDENTIFIER, value.strip())
            yield XmlStatement(name, "element", name)
        elif not _LEFT_OUT.fullmatch(key) and (key, value) != ("visibility", "public"):
            yield XmlStatement(name, key, _normal(value))


def _normal(words: str) -> str:
    return " ".join(without_levels(words).split())
