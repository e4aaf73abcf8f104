# Generated from safety.ecore by tools/generate_metamodel.py. Do not edit.
# fmt: off
"""The classes of safety.ecore."""

from __future__ import annotations

from .diagnostics import Location
from .ecore import Enumeration, ModelObject, attribute, finish_package, reference
from .expressions import Expression

NAMESPACE = "urn:asilkit:safety:3"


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


class Nature(Enumeration):
    """Whether a basic event is a random fault, a systematic fault, or a condition, which is no fault."""

    RANDOM = 0
    SYSTEMATIC = 1
    CONDITION = 2


class NarrowingKind(Enumeration):
    """How a statement makes a model more favourable than the worst case."""

    DESIGN = 0
    IGNORES = 1
    REDUNDANT = 2
    OPEN = 3
    DIRECTION = 4
    MULTIPLICITY = 5
    SCOPE = 6
    OPTIONAL = 7


class CommonCauseModel(Enumeration):
    """How a common cause group divides the failures of its members into single and joint ones."""

    BETA_FACTOR = 0
    MULTIPLE_GREEK_LETTER = 1
    ALPHA_FACTOR = 2
    PHI_FACTOR = 3


class SchemeKind(Enumeration):
    """How the versions of a module tolerate each other's faults."""

    N_VERSION = 0
    RECOVERY_BLOCK = 1
    CONSENSUS_RECOVERY_BLOCK = 2
    DUAL = 3
    MODIFIED_DUAL = 4


class Voting(Enumeration):
    """How many versions must be right: more than half, or at least half."""

    MAJORITY = 0
    HALF = 1


class Formula(Enumeration):
    """Which reliability of a consensus recovery block is optimised."""

    PUBLISHED = 0
    CONDITIONAL = 1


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
    modules: list[Module] = reference("Module", many=True, containment=True)
    functions: list[Function] = reference("Function", many=True, containment=True)
    """With none, the system has one function, which needs every module."""
    compatibility_rules: list[CompatibilityRule] = reference("CompatibilityRule", many=True, containment=True)
    deadline: float | None = attribute(float)
    """The time within which each chosen version must be delivered or built."""
    common_cause_groups: list[CommonCauseGroup] = reference("CommonCauseGroup", many=True, containment=True)
    goals: list[SafetyGoal] = reference("SafetyGoal", many=True, containment=True)
    mechanisms: list[SafetyMechanism] = reference("SafetyMechanism", many=True, containment=True)
    variants: list[Variant] = reference("Variant", many=True, containment=True)
    """With none, the model is one product."""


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
    design: str = attribute(str, default="")
    """The name of the type that it is an instance of. Instances of one type share its systematic faults."""
    assumed_asil: Asil | None = attribute(Asil)
    """A level that somebody outside the item guarantees."""
    narrowings: list[Narrowing] = reference("Narrowing", many=True, containment=True)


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
    """A basic event: one way in which a component fails, or a condition."""

    kind: FailureModeKind = attribute(FailureModeKind, default="INTERNAL")
    required_asil: Asil | None = attribute(Asil)
    """The lowest level that the engineer allows."""
    asil: Asil | None = attribute(Asil)
    """The allocated level."""
    asil_origin: Asil | None = attribute(Asil)
    """The level that the allocated one was decomposed from: the D of B(D)."""
    unavailability: Unavailability | None = reference("Unavailability", containment=True)
    """Absent where the probability is unknown."""
    nature: Nature = attribute(Nature, default="RANDOM")
    """A condition has a probability, takes no level, and adds nothing to a cut set's order or sum."""
    coverage: float | None = attribute(float)
    """The share of its rate that safety mechanisms keep from violating a goal."""
    goal_coverages: list[GoalCoverage] = reference("GoalCoverage", many=True, containment=True)
    """In place of the coverage, for single goals."""
    latent_coverage: float | None = attribute(float)
    """The share of its covered faults that is found before a second fault joins it."""
    mechanism: str = attribute(str, default="")
    """The name of the safety mechanism that gives the coverage."""
    time_to_repair: float | None = attribute(float)
    """How long a detected fault stays present, in hours."""
    is_assumed: bool = attribute(bool, default="false")
    """Whether asilkit supplied it, for a part with no stated failure modes."""
    assumed_asil: Asil | None = attribute(Asil)
    """A level that somebody outside the item guarantees."""
    requirement: str = attribute(str, default="")
    """The engineer's identifier of its safety requirement, such as TSR-7."""
    requirement_text: str = attribute(str, default="")


class GoalCoverage(Element):
    """The diagnostic coverage of a failure mode with respect to one safety goal."""

    hazard: Hazard = reference("Hazard", required=True)
    coverage: float = attribute(float, required=True)


class CommonCauseGroup(NamedElement):
    """Failure modes that can also occur together, for one cause."""

    model: CommonCauseModel = attribute(CommonCauseModel, default="BETA_FACTOR")
    members: list[FailureMode] = reference("FailureMode", required=True, many=True)
    """Each has the failure data of its single and joint failures together."""
    factors: list[float] = attribute(float, required=True, many=True)
    """The parameters of the model, from the lowest number of joint failures up."""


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


class Weibull(Unavailability):
    """Failure with no repair, at a rate that changes with age."""

    scale: float = attribute(float, required=True)
    shape: float = attribute(float, required=True)
    shift: float = attribute(float, default="0.0")
    """The age before which it cannot fail."""


class PeriodicTest(Unavailability):
    """Exponential failure that is found by a test at fixed times."""

    failure_rate: float = attribute(float, required=True)
    test_interval: float = attribute(float, required=True)
    first_test: float = attribute(float, required=True)
    """The time until the first test."""
    repair_rate: float | None = attribute(float)
    """Absent where repair takes no time."""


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
    is_assumed: bool = attribute(bool, default="false")
    """Whether its logic is the worst case that asilkit supplied. Stated causes stand in a deviation of their own."""


class Hazard(NamedElement):
    """A top event. Its logic is read from within the outermost component."""

    asil: Asil | None = attribute(Asil)
    severity: float | None = attribute(float)
    """A figure for the weight of its consequences, which no analysis uses."""
    logic: Expression = attribute(Expression, required=True)
    identifier: str = attribute(str, default="")
    """That of its safety goal in the engineer's requirements, such as SG-1."""
    severity_class: int | None = attribute(int)
    """The 3 of S3 (ISO 26262-3)."""
    exposure_class: int | None = attribute(int)
    """The 4 of E4."""
    controllability_class: int | None = attribute(int)
    """The 3 of C3."""


class AsilAllocation(Element):
    """How the allocated levels of the failure modes were found."""

    solver: str = attribute(str, default="")
    proven_optimal: bool = attribute(bool, default="false")
    cost: float | None = attribute(float)
    cost_table: str = attribute(str, default="")
    """A name, or five costs from QM to D."""
    per_component: bool = attribute(bool, default="false")
    rules: str = attribute(str, default="")
    """The keys of the settings that bound the levels, with blanks between them."""
    digest: str = attribute(str, default="")
    """A checksum of the levels as the solver left them, by which a later edit shows."""


class Module(NamedElement):
    """Software that can be made of several independently developed versions."""

    component: Component | None = reference("Component")
    failure_mode: FailureMode | None = reference("FailureMode")
    """The failure mode of the component that the chosen versions replace."""
    scheme: Scheme = reference("Scheme", required=True, containment=True)
    alternatives: list[Alternative] = reference("Alternative", many=True, containment=True)
    """In the order in which a recovery block tries them."""
    choice: Choice | None = reference("Choice", containment=True)


class Scheme(Element):
    """A fault tolerance scheme, with its parameters."""

    kind: SchemeKind = attribute(SchemeKind, default="N_VERSION")
    voting: Voting = attribute(Voting, default="MAJORITY")
    formula: Formula = attribute(Formula, default="PUBLISHED")
    recovery_failure: float | None = attribute(float)
    """The chance that recovery fails to start the next alternative."""
    false_rejection: float | None = attribute(float)
    """The chance that the acceptance test rejects a right result."""
    false_acceptance: float | None = attribute(float)
    """The chance that the acceptance test accepts a wrong result."""
    criterion: float | None = attribute(float)
    """The chance that a dual pair that disagrees delivers its right result."""


class Alternative(NamedElement):
    """A place in a module, which at most one of its versions fills."""

    versions: list[Version] = reference("Version", required=True, many=True, containment=True)


class Version(NamedElement, abstract=True):
    """A candidate. Its name is unique in its module."""

    kloc: float | None = attribute(float)
    """Thousands of lines of code, from which COCOMO estimates the development time."""
    effort_factor: float = attribute(float, default="1.0")
    error: float | None = attribute(float)
    """The error of a right result, for modified dual programming."""


class BoughtVersion(Version):
    """A version whose figures are given, by its vendor or by an estimate."""

    reliability: float | None = attribute(float)
    failure_probability: float | None = attribute(float)
    """In place of a reliability that is too near 1 to write."""
    cost: float = attribute(float, required=True)
    delivery_time: float | None = attribute(float)


class BuiltVersion(Version):
    """A version whose figures follow from how much it is tested."""

    development_time: float = attribute(float, required=True)
    unit_cost: float = attribute(float, required=True)
    """The cost of one unit of time."""
    test_failure_probability: float = attribute(float, required=True)
    test_duration: float = attribute(float, default="0.0")
    tests: list[int] = attribute(int, many=True)
    """The numbers of tests to choose from. With none, it is not tested."""


class Function(NamedElement):
    """A use of the system, which succeeds if all of its modules do."""

    frequency: float = attribute(float, required=True)
    modules: list[Module] = reference("Module", required=True, many=True)


class CompatibilityRule(Element):
    """What using an alternative means for those of other modules."""

    alternative: Alternative = reference("Alternative", required=True)
    requires: list[Alternative] = reference("Alternative", many=True)
    """At least one of these must be used with it."""
    excludes: list[Alternative] = reference("Alternative", many=True)


class Choice(Element):
    """The versions that were chosen for a module, with the figures that they were chosen on."""

    scheme: Scheme = reference("Scheme", required=True, containment=True)
    versions: list[ChosenVersion] = reference("ChosenVersion", required=True, many=True, containment=True)
    cost: float | None = attribute(float)
    reliability: float | None = attribute(float)
    parts: list[Component] = reference("Component", many=True, containment=True)
    """The versions, and what decides between them, as subcomponents with a failure mode each."""
    logic: Expression | None = attribute(Expression)
    """When the module fails, in terms of its parts."""


class ChosenVersion(NamedElement):
    """A version as it is to be bought or built."""

    cost: float = attribute(float, required=True)
    reliability: float = attribute(float, required=True)
    failure_probability: float = attribute(float, required=True)
    tests: int | None = attribute(int)
    error: float | None = attribute(float)


class Narrowing(Element):
    """A record of an engineer's statement that took a path or a dependence away. The logic already has its effect."""

    kind: NarrowingKind = attribute(NarrowingKind, required=True)
    subjects: list[str] = attribute(str, many=True)
    """The ports, deviations or types that it names, as the component spells them."""
    reason: str = attribute(str, default="")


class SafetyGoal(NamedElement):
    """A safety goal, named by its identifier. Its hazards are those that have this identifier."""

    asil: Asil | None = attribute(Asil)
    """As stated. The goal has the highest of this and the levels of its events."""
    safe_state: str = attribute(str, default="")
    ftti: float | None = attribute(float)
    """The fault tolerant time interval, in seconds."""
    emergency_operation: float | None = attribute(float)
    """How long the item may run degraded before it is in the safe state, in seconds."""
    events: list[HazardousEvent] = reference("HazardousEvent", many=True, containment=True)


class HazardousEvent(NamedElement):
    """A hazard in one operating situation, as the hazard analysis classifies it (ISO 26262-3)."""

    situation: str = attribute(str, default="")
    severity_class: int | None = attribute(int)
    exposure_class: int | None = attribute(int)
    controllability_class: int | None = attribute(int)
    asil: Asil | None = attribute(Asil)
    """As stated. The event has the higher of this and what its classes give."""


class SafetyMechanism(NamedElement):
    """A measure that detects or controls faults."""

    provider: Component | None = reference("Component")
    """The component that is developed to provide it."""
    coverages: list[MechanismCoverage] = reference("MechanismCoverage", many=True, containment=True)
    detection_time: float | None = attribute(float)
    """In seconds."""
    reaction_time: float | None = attribute(float)
    """In seconds."""
    requirement: str = attribute(str, default="")
    """The engineer's identifier of its safety requirement, such as TSR-7."""
    requirement_text: str = attribute(str, default="")


class MechanismCoverage(Element):
    """What a safety mechanism does for one failure mode."""

    failure_mode: FailureMode = reference("FailureMode", required=True)
    coverage: float | None = attribute(float)
    latent_coverage: float | None = attribute(float)


class Variant(NamedElement):
    """One product of a product line, as its differences from the whole model."""

    absent_components: list[Component] = reference("Component", many=True)
    absent_hazards: list[Hazard] = reference("Hazard", many=True)
    implementations: list[Implementation] = reference("Implementation", many=True)
    """Those that it uses in place of the current ones."""
    hazard_levels: list[HazardLevel] = reference("HazardLevel", many=True, containment=True)


class HazardLevel(Element):
    """The level of a hazard in one variant."""

    hazard: Hazard = reference("Hazard", required=True)
    asil: Asil = attribute(Asil, required=True)


CLASSES = finish_package(__name__, "safety", NAMESPACE)
