"""What reading and writing XMI share."""

from dataclasses import dataclass

from ...files.xml import XmlElement, XmlFile
from ...metamodel.ecore import ModelObject
from ...metamodel.safety import NAMESPACE

XMI = "http://www.omg.org/XMI"
XMI_ID = f"{{{XMI}}}id"
NAMESPACE_STEM, _, VERSION = NAMESPACE.rpartition(":")
NAMESPACES = [f"{NAMESPACE_STEM}:{version}" for version in range(1, int(VERSION) + 1)]
"""The namespace of every format version. Each version only adds, so one reader serves all."""


@dataclass(frozen=True)
class XmiSource:
    """The element that each object was read from, so that a write-back can leave the rest alone."""

    file: XmlFile
    elements: dict[ModelObject, XmlElement]
    targets: dict[tuple[ModelObject, str], tuple[ModelObject, ...]]
    """What each reference of each object leads to in the file, whatever has replaced that since."""
