"""Say which elements of a Capella project are read, and which of the others are harmless."""

from ...documents.description import Description, FileElement, Harmless, Inventory
from ...files.xml import XmlElement, attributes, tag
from .layer import COMPONENTS, DEPLOYMENTS, FUNCTIONS, LAYERS
from .vocabulary.project import Project, kind, name_of

HARMLESS = (
    Harmless(
        "Properties, requirements and categories only describe the model.",
        """KeyValue Constraint EnumerationPropertyType PropertyValuePkg PropertyValueGroup
        BooleanPropertyValue EnumerationPropertyValue FloatPropertyValue IntegerPropertyValue
        StringPropertyValue ModelInformation RequirementsPkg CapellaModule CapellaTypesFolder
        CapellaIncomingRelation CapellaOutgoingRelation
        ExchangeCategory ComponentExchangeCategory PhysicalLinkCategory""",
        roles="appliedPropertyValues appliedPropertyValueGroups",
    ),
    Harmless(
        "Another layer is another view of the same system, and has an overlay of its own.",
        """OperationalAnalysis EPBSArchitecture TransfoLink GenericTrace MergeLink RefinementLink
        OperationalAnalysisRealization SystemAnalysisRealization LogicalArchitectureRealization
        FunctionRealization ComponentRealization PortRealization FunctionalExchangeRealization
        ComponentExchangeRealization PhysicalLinkRealization PhysicalPortRealization""",
    ),
    Harmless(
        "Data and interfaces are what flows, and not where it flows.",
        "DataPkg InterfacePkg Interface InterfaceImplementation LiteralNumericValue",
    ),
    Harmless(
        "Chains, paths and scenarios only select among the exchanges and links that are read.",
        "FunctionalChain PhysicalPath MissionPkg CapabilityPkg CapabilityRealizationPkg",
    ),
    Harmless("A part is assumed to fail in every way, in every mode.", "StateMachine"),
    Harmless("Records and replicas are read for their designs, and join nothing.", "RecCatalog"),
    Harmless(
        "A physical link carries failures whichever exchanges and ports are allocated to it.",
        "PortAllocation ComponentPortAllocation ComponentExchangeAllocation",
    ),
)
_ENDS = "sourceElement targetElement"
_FOLLOWED = {
    **dict.fromkeys(("FunctionalExchange", "ComponentExchange"), "source target"),
    **dict.fromkeys(("ComponentExchangeEnd", "PhysicalLinkEnd"), "port part"),
    **dict.fromkeys(DEPLOYMENTS, "deployedElement location"),
    "PhysicalLink": "linkEnds",
    "ComponentFunctionalAllocation": _ENDS,
    "ComponentExchangeFunctionalExchangeAllocation": _ENDS,
    "Part": "abstractType",
    "Generalization": "sub super",
}
_LINKS = ("FunctionalExchange", "ComponentExchange", "PhysicalLink")
_DETAILS = {
    *("Project", "Library", "SystemEngineering", *LAYERS, *FUNCTIONS),
    *(f"{each}Pkg" for each in (*FUNCTIONS, *COMPONENTS)),
    *("ComponentPort", "PhysicalPort", "ComponentExchange", "ComponentExchangeEnd"),
    *("PhysicalLinkEnd", "ComponentExchangeFunctionalExchangeAllocation", "Generalization"),
}
"""The kinds that are read within one that is, though nothing may be described for them."""
_OWNERS = {
    **dict.fromkeys(("FunctionInputPort", "FunctionOutputPort"), FUNCTIONS),
    **dict.fromkeys(FUNCTIONS, (*FUNCTIONS, *(f"{each}Pkg" for each in FUNCTIONS))),
    **dict.fromkeys(("ComponentPort", "PhysicalPort"), COMPONENTS),
    "Part": (*COMPONENTS, *(f"{each}Pkg" for each in COMPONENTS)),
}
"""The kinds that an element must lie in. Anywhere else, it is not known whose it is."""
_STRUCTURAL = " ".join((*_LINKS, *_OWNERS, *DEPLOYMENTS, "ComponentFunctionalAllocation"))


def take_inventory(project: Project, description: Description) -> Inventory:
    readings, entries = description.readings(), dict[XmlElement | None, FileElement]()
    layers: dict[FileElement | None, XmlElement | None] = {None: None}
    """The layer of the project itself, and not of a library, that each element lies in."""
    for root in (each.root for each in project.files if tag(each.root) in ("Project", "Library")):
        for element in (each for each in project.within(root) if len(each) or len(each.attrib)):
            owner, own = entries.get(next(project.around(element), None)), kind(element)
            is_detail = own in _DETAILS and (owner is None or owner.read_as is not None)
            read_as = readings.get(element, [] if is_detail else None)
            if owner and own in _OWNERS and owner.kind not in _OWNERS[own]:
                read_as = None
            location = project.file_of(element).at(element)
            entries[element] = entry = FileElement(own, name_of(element), location, owner, read_as)
            layers[entry] = (
                element if own in LAYERS and root is project.main.root else layers[owner]
            )
    for source, entry in entries.items():
        assert source is not None
        for role, value in attributes(source).items():
            if "#" in value and role not in ("name", "summary", "description", "review"):
                found = (entries.get(each) for each in project.find(source, role))
                entry.references += ((role, each) for each in found if each)
        ends = {
            layers[each]
            for role, each in entry.references
            if role in ("source", "target", "linkEnds")
        }
        if entry.kind in _LINKS and ends - {None, layers[entry]}:
            entry.read_as = (
                None  # It is read with the layer that it lies in, and not with its ends.
            )
    return Inventory(list(entries.values()), HARMLESS, _FOLLOWED, _STRUCTURAL)
