"""How EAXML spells the kinds and features of concepts."""

import functools
import re

from ....files.xml import XSI, XmlElement, attributes, tag

EXACT_NAME = "ExactName"
"""The category of an element whose name is no legal short name, and stands in NAME."""

REFERENCE_TAG = re.compile(r"(.+)-(T?REF|IREF)(S?)")
_OF_XML = (f"{{{XSI}}}", "{http://www.w3.org/XML/1998/namespace}")
_KINDS_OF_ROLES = {
    "FUNCTIONAL-ANALYSIS-ARCHITECTURE": "AnalysisFunctionPrototype",
    "FUNCTIONAL-DESIGN-ARCHITECTURE": "DesignFunctionPrototype",
    "HARDWARE-DESIGN-ARCHITECTURE": "HardwareComponentPrototype",
}


@functools.cache
def kind_of(tag_name: str) -> str:
    """The kind of concept that a tag names, such as `ErrorModelType` for ERROR-MODEL-TYPE."""
    words = (word if word == "EA" else word.capitalize() for word in tag_name.split("-"))
    return _KINDS_OF_ROLES.get(tag_name) or "".join(words)


@functools.cache
def role_of(tag_name: str) -> str:
    """The feature that a tag names, such as `hwTarget` for HW-TARGET-IREFS."""
    match = REFERENCE_TAG.fullmatch(tag_name)
    first, *others = (match[1] if match else tag_name).lower().split("-")
    return first + "".join(map(str.capitalize, others))


@functools.lru_cache(maxsize=1 << 16)
def normal_path(path: str) -> str:
    return "/".join(each.strip() for each in path.strip().removeprefix("/").split("/"))


def is_context(end: XmlElement, instance_reference: XmlElement) -> bool:
    """Whether an end leads to the target of an instance reference, and is not that target."""
    name = tag(end)
    if name.endswith("-CONTEXT-REF") or name == "ERROR-MODEL-PROTOTYPE-REF":
        return True
    ends_at_port = any(tag(each).endswith(("PORT-REF", "PIN-REF")) for each in instance_reference)
    return ends_at_port and name.endswith("PROTOTYPE-REF")


def unknown_attributes(element: XmlElement) -> dict[str, str]:
    """The attributes outside the schema, by local name. It has only UUID, and a reference's TYPE."""
    known = ("UUID", "TYPE") if tag(element).endswith("REF") else ("UUID",)
    return {
        name.rpartition("}")[2]: value
        for name, value in attributes(element).items()
        if name not in known and not name.startswith(_OF_XML) and value.strip()
    }
