"""Say which elements of an EAST-ADL model an overlay reads, and which of the others are harmless."""

from collections.abc import Iterator

from ...documents.description import Description, FileElement, Harmless, Inventory, Reading
from ...files.uml import UmlResources
from ...files.xml import XmlElement, attributes, elements_in, namespace, tag, text
from ..architecture.uml_inventory import HARMLESS_IN_UML, STRUCTURAL_IN_UML, UmlTree
from .architecture import CONNECTORS, LEVEL_ARCHITECTURES, PARTS, PORTS
from .eaxml_unread import is_instance_reference
from .vocabulary.concepts import ANALYSED, Concept
from .vocabulary.eaxml_names import REFERENCE_TAG, normal_path, role_of
from .vocabulary.uml import PROFILE

HARMLESS = (
    Harmless(
        "The goals are read apart from the architecture, and an error model has a notice of its own.",
        f"""{" ".join(ANALYSED - {"FunctionAllocation"})} Item FeatureFlaw SafetyCase
        FunctionalSafetyConcept TechnicalSafetyConcept""",
    ),
    Harmless(
        "Features, requirements and tests, and the traces to them, are about the system and not in it.",
        """FeatureModel Feature VehicleFeature RequirementsModel Requirement QualityRequirement
        UseCase OperationalSituation VerificationValidation Satisfy Verify Realization Rationale""",
    ),
    Harmless(
        "Constraints on time and on other figures demand something of a path, and add none.",
        "Timing GenericConstraintSet GenericConstraint",
    ),
    Harmless(
        "Data types and interfaces are what flows, and not where it flows.",
        """EABoolean EANumerical EAString Enumeration RangeableValueType CompositeDatatype
        ArrayDatatype Unit Quantity FunctionClientServerInterface""",
    ),
    Harmless("A group of ports only tidies a diagram.", "PortGroup", roles="portGroup"),
    Harmless(
        "A function is assumed to fail in every way, whatever its behaviour is.",
        "FunctionBehavior FunctionTrigger ModeGroup Mode",
        unless_relating=True,
    ),
)
_LEVELS = ("VehicleLevel", "AnalysisLevel", "DesignLevel", "ImplementationLevel")
_CONTAINERS = {
    *("EAPackage", "SystemModel", *_LEVELS, "Allocation", "Environment"),
    *("Dependability", "Behavior", "Variability"),
}
_FOLLOWED = {
    **dict.fromkeys((*PARTS, *PORTS), "type"),
    **dict.fromkeys(CONNECTORS, "port connector"),
    **dict.fromkeys(_LEVELS, " ".join(LEVEL_ARCHITECTURES)),
    "HardwarePort": "referencedPin",
    "FunctionAllocation": "allocatedElement target",
}
_STRUCTURAL = " ".join((*PARTS, *PORTS, *CONNECTORS, "FunctionAllocation"))
_HARMLESS_IN_PROFILE = Harmless(
    "A stereotype repeats what its UML element holds.",
    roles="part connector_ functionAllocation containedPin",
)


def _readings(concepts: list[Concept], description: Description) -> dict[Concept, list[Reading]]:
    """What each concept was read as. The parts by which a level names its roots only lead to those."""
    leading = [each for each in concepts if each.kind in _CONTAINERS]
    for level in [each for each in leading if each.kind in _LEVELS]:
        named = (each for role in LEVEL_ARCHITECTURES for each in level.targets(role))
        leading += (each for each in (*level.members, *named) if each.kind in PARTS)
    return {each: list[Reading]() for each in leading} | description.readings()


def eaxml_inventory(concepts: list[Concept], description: Description) -> Inventory:
    """The named elements. Any path in one is a reference, whatever tag or attribute it stands in."""
    readings, entries = _readings(concepts, description), dict[Concept | None, FileElement]()
    by_path: dict[str, FileElement] = {}
    for each in concepts:
        read_as = None if _has_two_targets(each) else readings.get(each)
        entry = FileElement(each.kind, each.name, each.location, entries.get(each.owner), read_as)
        entries[each] = entry
        by_path.setdefault(normal_path(each.key), entry)
    named = {each.element for each in concepts}
    for each in concepts:
        for role, path in _other_paths(each, named):
            if target := by_path.get(normal_path(path)):
                entries[each].references.append((role, target))
        for role, references in each.references.items():
            steps = (step for one in references for step in (*one.context, one.target))
            entries[each].references += ((role, entries[e]) for e in steps if e in entries)
    return Inventory(list(entries.values()), HARMLESS, _FOLLOWED, _STRUCTURAL)


def _has_two_targets(concept: Concept) -> bool:
    """Whether it is an allocation with an end that is not one target, of which only the last is read."""
    if concept.kind != "FunctionAllocation" or concept.element is None:
        return False
    ends = (each for each in concept.element if tag(each).endswith("-IREF"))
    return not all(map(is_instance_reference, ends))


def _other_paths(concept: Concept, named: set[XmlElement | None]) -> Iterator[tuple[str, str]]:
    """The paths in a concept's element that it has no reference for, each with its feature."""
    assert concept.element is not None
    pending = [("", concept.element)]
    for role, each in pending:
        for name, value in (("", text(each)), *attributes(each).items()):
            if value.startswith("/") or (value and not name and REFERENCE_TAG.fullmatch(tag(each))):
                yield role or name, value
        inner = ((role or role_of(tag(e)), e) for e in elements_in(each) if e not in named)
        pending += (one for one in inner if one[0] not in concept.references)


def papyrus_inventory(
    resources: UmlResources, concepts: list[Concept], description: Description
) -> Inventory:
    """The UML elements, each of the kind that its EAST-ADL stereotype gives it."""
    readings = _readings(concepts, description)
    read = [each for each in concepts if each in readings]
    tree = UmlTree(
        resources,
        {each.element: readings[each] for each in read if each.element is not None},
        lambda each: namespace(each).startswith(PROFILE),
    )
    for concept in (*reversed(concepts), *read):
        if concept.element is not None and (entry := tree.elements.get(concept.element)):
            entry.kind = concept.kind
    followed = _FOLLOWED | {
        "FunctionAllocation": "allocatedElement allocatedElement_path target target_path client supplier",
        "ConnectorEnd": "role partWithPort",
        "Generalization": "general",
    }
    harmless = (*HARMLESS_IN_UML, *HARMLESS, _HARMLESS_IN_PROFILE)
    structural = f"{_STRUCTURAL} {STRUCTURAL_IN_UML}"
    return Inventory(list(tree.elements.values()), harmless, followed, structural)
