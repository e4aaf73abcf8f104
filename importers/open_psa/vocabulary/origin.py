"""Where the elements of a model stand in the Open-PSA files that it was read from."""

from dataclasses import dataclass, field

from ....files.xml import XmlFile
from ....metamodel.safety import FailureMode, Hazard
from .definitions import Definition


@dataclass
class Origins:
    """Where the model's elements stand in the files, for write-back."""

    files: list[XmlFile]
    """The model's files. Additions are written to the first."""
    failure_modes: dict[FailureMode, Definition] = field(default_factory=dict)
    hazards: dict[Hazard, Definition] = field(default_factory=dict)
