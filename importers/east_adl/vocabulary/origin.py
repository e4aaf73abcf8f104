"""Where the elements of a model stand in the EAST-ADL files that it was read from."""

from dataclasses import dataclass

from ....files.xml import XmlFile
from ....metamodel.safety import Asil, FailureMode, Hazard
from .concepts import Concept, Reference


@dataclass(frozen=True)
class Anchor:
    """What a FaultFailure for a failure mode points at, and its value."""

    anomaly: Reference
    failure_class: str = ""


@dataclass(frozen=True)
class LevelHolder:
    """The goal or constraint that states a top event's level, and the least that it could state."""

    concept: Concept
    lowest: Asil = Asil.QM


@dataclass(frozen=True)
class EastAdlSource:
    """What a write-back needs to know of the files."""

    files: list[XmlFile]
    concepts: list[Concept]
    """The engineer's own concepts, as opposed to those in asilkit's packages."""
    anchors: dict[FailureMode, Anchor]
    own_packages: list[Concept]
    misplaced: list[Concept]
    """The elements and demands that the engineer has put into asilkit's packages."""
    level_holders: dict[Hazard, LevelHolder]
    """The goal or constraint that states each hazard's level, for those that have one in the file."""
