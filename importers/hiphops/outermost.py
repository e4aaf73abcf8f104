"""Read back a system with ports or failure data, which a HiP-HOPS perspective cannot have.

asilkit writes it as the perspective's only component, of a type that says so.
"""

from dataclasses import replace

from ...files.xml import XmlFile, children, text
from ...metamodel.expressions import Deviation, Event, Expression, substitute
from ...metamodel.safety import SafetyModel
from .vocabulary import OUTERMOST


def unwrap_outermost(file: XmlFile, model: SafetyModel) -> None:
    """Make a wrapped outermost component the system again, so that its name is in no path."""
    parts = children(file.root, "Perspectives", "Perspective", "System", "Components", "Component")
    perspective = model.system.implementations[0]
    if [text(each, "Type") for each in parts] != [OUTERMOST] or perspective.connections:
        return

    def from_within(operand: Expression) -> Expression:
        if isinstance(operand, Event | Deviation):
            return replace(operand, path=operand.path[1:])
        return operand

    if len(perspective.components) == 1:
        model.system = perspective.components.pop()
        for hazard in model.hazards:
            hazard.logic = substitute(hazard.logic, from_within)
