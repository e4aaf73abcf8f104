"""Say which elements of a SysML or UML model are read, and which of the others are harmless."""

from collections import defaultdict

from ...documents.description import Description, FileElement, Harmless, Inventory
from ...files.xml import XmlElement, tag
from ..architecture.uml_inventory import HARMLESS_IN_UML, STRUCTURAL_IN_UML, UmlTree
from .elements import UmlElements
from .structure import UmlStructure

HARMLESS = (
    *HARMLESS_IN_UML,
    Harmless(
        "Requirements, tests and views, and the traces to them, are about the system and not in it.",
        """Requirement SafetyGoal TestCase Stakeholder View Viewpoint
        Satisfy Verify DeriveReqt Refine Trace Copy Expose Conform""",
    ),
    Harmless(
        "A value or an equation that no connector binds stays in its part.", "Value ConstraintBlock"
    ),
)
_PATHS = "sourcePropertyPath targetPropertyPath"
_FOLLOWED = {
    **dict.fromkeys(("Part", "Property"), "type redefinedProperty"),
    "Port": "type redefinedProperty redefinedPort",
    "Connector": "type redefinedConnector",
    "ConnectorEnd": "role partWithPort propertyPath definingEnd",
    "Generalization": "general specific",
    "InformationFlow": "informationSource informationTarget realizingConnector",
    "Allocate": f"client supplier {_PATHS}",
    "Deployment": "client supplier location deployedArtifact",
    "Manifestation": "client supplier utilizedElement",
}
_NAMING = {kind for each in HARMLESS[len(HARMLESS_IN_UML) :] for kind in each.kinds.split()}
"""The stereotypes that say what kind of element theirs is."""
_BEHAVIOURS = ("Activity", "StateMachine", "OpaqueBehavior", "FunctionBehavior")
_KNOWN = ("NestedConnectorEnd", "Allocate", "ItemFlow")


def take_inventory(
    elements: UmlElements, structure: UmlStructure, description: Description
) -> Inventory:
    tree = UmlTree(elements.resources, description.readings(), lambda each: tag(each) in _KNOWN)
    entries = tree.elements
    parts = (part for each in description.types for part in each.parts)
    used = {base.native for each in parts if each.type for base in each.type.lineage}
    for element, entry in entries.items():
        stereotypes = [
            "Requirement" if each.endswith("Requirement") else each
            for each in elements.stereotypes.get(element, ())
        ]
        kind = next((each for each in stereotypes if each in _NAMING), entry.kind)
        is_bare = element in structure.types and not structure.types[element].parts
        if (is_bare and element not in used) or entry.read_as is None:
            if kind in _NAMING or kind in _BEHAVIOURS:
                entry.kind, entry.read_as = kind, None
            elif kind in ("Part", "Property") and structure.is_passive(element):
                entry.kind = "Value"
        if {"FlowPort", "ProxyPort"}.intersection(stereotypes) or structure.is_value(element):
            references = entry.references  # Its type is then that of what flows.
            entry.references = [("conveyed" if r == "type" else r, each) for r, each in references]
        if "Allocate" in stereotypes:
            entry.kind = "Allocate"
    for entry in entries.values():
        _settle_relationship(entry)
    _settle_associations(elements, entries)
    _add_providers(elements, entries)
    structural = f"{STRUCTURAL_IN_UML} Allocate Deployment"
    return Inventory(list(entries.values()), HARMLESS, _FOLLOWED, structural)


def _settle_relationship(entry: FileElement) -> None:
    """Count a relationship as read only if its ends are."""
    if entry.kind == "Manifestation" or (
        entry.kind == "InformationFlow"
        and any(e.read_as for e in _ends(entry, "realizingConnector"))
    ):
        entry.read_as = entry.read_as or []
    elif entry.kind == "Allocate":
        guests, hosts = _ends(entry, "client"), _ends(entry, "supplier")
        if guests and not any(each.read_as for each in guests):
            # Behaviour that is spread over parts joins them, so it refers to what it is allocated to.
            entry.kind, entry.read_as = "Abstraction", None
            for guest in guests:
                guest.references += (("supplier", each) for each in hosts)
        elif not all(each.read_as and each.kind != "Connector" for each in (*guests, *hosts)):
            entry.read_as = None


def _settle_associations(elements: UmlElements, entries: dict[XmlElement, FileElement]) -> None:
    """Count an association as read, with its ends, if it is that of a part or of a connector."""
    links = elements.of_kind("Connector")
    drawn = {each for link in links for each in elements.resolved(link, "type")}
    for association in elements.of_kind("Association", "AssociationClass", "CommunicationPath"):
        ends = [entries[e] for e in elements.resolved(association, "memberEnd") if e in entries]
        if association in drawn or any(each.read_as for each in ends):
            for each in (end for end in ends if end.read_as is None):
                each.read_as, each.references = [], [e for e in each.references if e[0] != "type"]


def _add_providers(elements: UmlElements, entries: dict[XmlElement, FileElement]) -> None:
    """Let whatever depends on an interface refer to the types that provide it."""
    providers: dict[FileElement, list[FileElement]] = defaultdict(list)
    for realisation in filter(None, map(entries.get, elements.of_kind("InterfaceRealization"))):
        for interface in _ends(realisation, "supplier"):
            providers[interface] += _ends(realisation, "client")
    for entry in (each for each in entries.values() if each.kind in ("Usage", "Dependency")):
        found = [each for one in _ends(entry, "supplier") for each in providers[one]]
        entry.references += (("supplier", each) for each in found)


def _ends(entry: FileElement, role: str) -> list[FileElement]:
    return [each for name, each in entry.references if name == role]
