"""What reading and writing HiP-HOPS models share."""

from ...metamodel.safety import Direction, Refinement

OUTERMOST = "Outermost"
"""The type of the component in which asilkit writes a system that has ports or events of its own."""
PORT_TYPES = {Direction.IN: "Inport", Direction.OUT: "Outport", Direction.INOUT: "Both"}
BLOCK_TYPES = {
    Refinement.OWN_LOGIC: "NotRefined",
    Refinement.SUBSYSTEM: "Refined",
    Refinement.BOTH: "Both",
}
