"""What a writer must know of Papyrus's EAST-ADL profile."""

from dataclasses import dataclass, field

from ...files.xml import XmlFile
from ...importers.east_adl.vocabulary.uml import PROFILE

SUBPROFILES = {
    "Dependability": "_LJxzMEn1Ed-CwvH3DORXbA",
    "Dependability/ErrorModel": "_i-WMfzxIEdyqfK4bFJstMQ",
    "Dependability/SafetyConstraints": "_bEdtYErpEd-899EX5XYvlQ",
    "GenericConstraints": "_tZKz0ErpEd-899EX5XYvlQ",
    "Infrastructure/Datatypes": "_i-WNLTxIEdyqfK4bFJstMQ",
    "Infrastructure/Values": "_T7oRkNTwEeK4FuIWiWiyDg",
    "Structure/FunctionModeling": "_i-WP9DxIEdyqfK4bFJstMQ",
    "Structure/HardwareModeling": "_V5LXIHJVEdyx6oOkwavytg",
    "Structure/SystemModeling": "_i-f8CzxIEdyqfK4bFJstMQ",
}
"""The id of each subprofile in the profile's file."""

_ERRORS, _CONSTRAINTS = "Dependability/ErrorModel", "Dependability/SafetyConstraints"
_FUNCTIONS, _HARDWARE = "Structure/FunctionModeling", "Structure/HardwareModeling"
STEREOTYPES = {
    "Dependability": ("Dependability", "Package"),
    "EAString": ("Infrastructure/Datatypes", "DataType"),
    "EANumerical": ("Infrastructure/Datatypes", "DataType"),
    "GenericConstraintSet": ("GenericConstraints", "Package"),
    "GenericConstraint": ("GenericConstraints", "Class"),
    "FaultFailure": (_CONSTRAINTS, "Class"),
    "SafetyConstraint": (_CONSTRAINTS, "Class"),
    "QuantitativeSafetyConstraint": (_CONSTRAINTS, "Class"),
    "ErrorModelType": (_ERRORS, "Class"),
    "ErrorBehavior": (_ERRORS, "OpaqueBehavior"),
    "FaultFailurePropagationLink": (_ERRORS, "Connector"),
    "ErrorModelPrototype": (_ERRORS, "Property"),
    "FaultInPort": (_ERRORS, "Port"),
    "FailureOutPort": (_ERRORS, "Port"),
    "InternalFaultPrototype": (_ERRORS, "Property"),
    "ProcessFaultPrototype": (_ERRORS, "Property"),
    "DesignFunctionType": (_FUNCTIONS, "Class"),
    "DesignFunctionPrototype": (_FUNCTIONS, "Property"),
    "Allocation": (_FUNCTIONS, "Class"),
    "FunctionAllocation": (_FUNCTIONS, "Abstraction"),
    "HardwareComponentType": (_HARDWARE, "Class"),
    "HardwareComponentPrototype": (_HARDWARE, "Property"),
    "DesignLevel": ("Structure/SystemModeling", "Class"),
}
"""The subprofile of each kind, and the UML metaclass that it extends."""

CONTAINMENTS = {
    "Property": "ownedAttribute",
    "Port": "ownedAttribute",
    "Connector": "ownedConnector",
    "OpaqueBehavior": "nestedClassifier",
}
BASES = {"Port": ("Property", "Port"), "OpaqueBehavior": ("Behavior",)}
INSTANCE_REFERENCES = {
    "anomaly": ("anomaly", "errorModelPrototype"),
    "fromPort": ("faultFairelurePort", "errorModelPrototype"),  # So in the profile.
    "toPort": ("faultFairelurePort", "errorModelPrototype"),
    "functionTarget": ("functionPrototype", "functionPrototype_context"),
    "hwTarget": ("hardwareComponentProtype", "hardwareComponentProtype_context"),
    "allocatedElement": ("allocateableElement", "allocateableElement_context"),
    "target": ("allocationTarget", "allocationTarget_context"),
}
LISTED_IN_OLDER = {
    "Dependability": {"faultFailure": "FaultFailure", "safetyConstraint": "SafetyConstraint"},
    "GenericConstraintSet": {"genericConstraint": "GenericConstraint"},
}
"""The members that an application lists in the older profile, by its kind and their role."""
VALUES_IN_OLDER = {
    "FaultFailure": "faultFailureValue",
    "GenericConstraint": "genericConstraintValue",
}
"""The kinds that have a value, and the attribute that holds it in the older profile."""


def namespace_of(subprofile: str) -> str:
    return f"{PROFILE}/{subprofile}/1"


def location_of(subprofile: str) -> str:
    return f"{PROFILE}/1#//{subprofile.lower()}"


@dataclass
class Dialect:
    """How a file spells things. By default, as the newer profile's own template does."""

    file: XmlFile | None = None
    is_older_profile: bool = False
    repeats_bases: bool = True
    """Whether an application also names its element as a NamedElement."""
    profile_file: str = "platform:/plugin/org.eclipse.papyrus.eastadl/model/eastadl.profile.uml"
    prefixes: dict[str, str] = field(default_factory=dict)
    """The prefix of each XML namespace."""
    xmi: str = "xmi"
    uml: str = "uml"
    ids: set[str] = field(default_factory=set)
    """The `xmi:id` values that are already in use."""
