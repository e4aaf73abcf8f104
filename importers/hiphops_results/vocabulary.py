"""What reading and writing HiP-HOPS results share."""

from dataclasses import dataclass

from ...files.xml import XmlElement, XmlFile
from ...metamodel.expressions import Operator
from ...metamodel.safety import FailureMode, Hazard

CONSTANT = "Constant"
"""The name of a gate that asilkit writes with no children on purpose."""
CONDITION = "NormalEvent"
GATE_TAGS = {
    Operator.OR: "Or",
    Operator.AND: "And",
    Operator.NOT: "Not",
    Operator.XOR: "Xor",
    Operator.ATLEAST: "AtLeast",
}


@dataclass(frozen=True)
class ResultsOrigin:
    """Where the elements of a model stand in the results that it was read from."""

    file: XmlFile
    ids: dict[FailureMode, str]
    trees: dict[Hazard, XmlElement]
