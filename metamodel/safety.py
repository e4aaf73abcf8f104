# Generated from safety.ecore by tools/generate_metamodel.py. Do not edit.
# fmt: off
"""The classes of safety.ecore."""

from __future__ import annotations

from .diagnostics import Location
from .ecore import Enumeration, ModelObject, attribute, finish_package, reference
from .expressions import Expression

NAMESPACE = "urn:asilkit:safety:1"


class Asil(Enumeration):
    """An ISO 26262 integrity level. The values add up under decomposition."""

    QM = 0
    A = 1
    B = 2
    C = 3
    D = 4


class Direction(Enumeration):
    """Which way failures pass through a port."""

    IN = 0
    OUT = 1
    INOUT = 2


class Refinement(Enumeration):
    """What decides an implementation's outputs: its own logic, its subsystem, or either."""

    BOTH = 0
    OWN_LOGIC = 1
    SUBSYSTEM = 2


class ComponentKind(Enumeration):
    """Whether a component is a function or the hardware that hosts one."""

    UNSPECIFIED = 0
    SOFTWARE = 1
    HARDWARE = 2


class FailureModeKind(Enumeration):
    """Where a failure arises: in the component, in its development, or outside the system."""

    INTERNAL = 0
    PROCESS = 1
    ENVIRONMENT = 2


class Element(ModelObject, abstract=True):
    """Anything that was read from somewhere."""

    source: Location | None = attribute(Location)
    """Where the element stood in the file that it was imported from."""


class NamedElement(Element, abstract=True):
    """An element whose name is unique among its siblings."""

    name: str = attribute(str, required=True)
    description: str = attribute(str, default="")


class SafetyModel(NamedElement):
    """An architecture with failure logic, its hazards, and the answers found for them."""

    mission_time: float | None = attribute(float)
    """The time at risk, in the unit of the rates."""
    system: Component = reference("Component", required=True, containment=True)
    """The outermost component. Its name is not part of any path."""
    hazards: list[Hazard] = reference("Hazard", many=True, containment=True)
    asil_allocation: AsilAllocation | None = reference("AsilAllocation", containment=True)


class Component(NamedElement):
    """One instance in the architecture."""

    kind: ComponentKind = attribute(ComponentKind, default="UNSPECIFIED")
    mission_time: float | None = attribute(float)
    """Overrides the model's, for this component's own failure modes."""
    included_in_optimisation: bool = attribute(bool, default="false")
    """Whether an alternative may replace the current implementation."""
    ports: list[Port] = reference("Port", many=True, containment=True)
    implementations: list[Implementation] = reference("Implementation", required=True, many=True, containment=True)
    current: Implementation | None = reference("Implementation")
    """The implementation in use; the first one where this is not set."""
    allocated_to: list[Component] = reference("Component", many=True)
    """The hardware that hosts this component."""


class Port(NamedElement):
    """A point on a component's boundary."""

    direction: Direction = attribute(Direction, default="IN")


class Implementation(NamedElement):
    """One way to realise a component: its failure behaviour and its subsystem."""

    cost: float = attribute(float, default="0.0")
    weight: float = attribute(float, default="0.0")
    excluded_from_optimisation: bool = attribute(bool, default="false")
    refinement: Refinement = attribute(Refinement, default="BOTH")
    failure_modes: list[FailureMode] = reference("FailureMode", many=True, containment=True)
    gates: list[Gate] = reference("Gate", many=True, containment=True)
    output_deviations: list[OutputDeviation] = reference("OutputDeviation", many=True, containment=True)
    components: list[Component] = reference("Component", many=True, containment=True)
    connections: list[Connection] = reference("Connection", many=True, containment=True)


class Connection(Element):
    """Carries every failure class from one port to another. Several into one port are ORed."""

    sender: Port = reference("Port", required=True)
    receiver: Port = reference("Port", required=True)


class FailureMode(NamedElement):
    """A basic event."""

    kind: FailureModeKind = attribute(FailureModeKind, default="INTERNAL")
    required_asil: Asil | None = attribute(Asil)
    """The lowest level that the engineer allows."""
    asil: Asil | None = attribute(Asil)
    """The allocated level."""
    asil_origin: Asil | None = attribute(Asil)
    """The level that the allocated one was decomposed from: the D of B(D)."""
    unavailability: Unavailability | None = reference("Unavailability", containment=True)
    """Absent where the probability is unknown."""


class Unavailability(Element, abstract=True):
    """How likely a failure mode is."""


class FixedProbability(Unavailability):
    """A probability that does not depend on time."""

    probability: float = attribute(float, required=True)


class ConstantRate(Unavailability):
    """Exponential failure and repair."""

    failure_rate: float = attribute(float, required=True)
    repair_rate: float = attribute(float, default="0.0")
    initial_probability: float = attribute(float, default="0.0")
    """The chance of having failed at time zero."""


class DormantFailure(Unavailability):
    """A failure that stays hidden until the next periodic inspection."""

    failure_rate: float = attribute(float, required=True)
    repair_time: float = attribute(float, required=True)
    inspection_interval: float = attribute(float, required=True)


class Gate(NamedElement):
    """A named intermediate event, as in a ready-made fault tree. Logic names it like a failure mode."""

    logic: Expression = attribute(Expression, required=True)


class OutputDeviation(Element):
    """The causes of one class of failure at one port."""

    failure_class: str = attribute(str, required=True)
    port: Port = reference("Port", required=True)
    description: str = attribute(str, default="")
    logic: Expression | None = attribute(Expression)
    """Absent where the engineer has not given any."""


class Hazard(NamedElement):
    """A top event. Its logic is read from within the outermost component."""

    asil: Asil | None = attribute(Asil)
    severity: float | None = attribute(float)
    """The HiP-HOPS severity figure, which no analysis uses."""
    logic: Expression = attribute(Expression, required=True)


class AsilAllocation(Element):
    """How the allocated levels of the failure modes were found."""

    solver: str = attribute(str, default="")
    proven_optimal: bool = attribute(bool, default="false")
    cost: float | None = attribute(float)
    cost_table: str = attribute(str, default="")
    """A name, or five costs from QM to D."""
    per_component: bool = attribute(bool, default="false")


CLASSES = finish_package(__name__, "safety", NAMESPACE)
