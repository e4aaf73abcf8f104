"""List the elements of UML files, for the readers of UML and of the profiles that build on it."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping

from ...documents.description import (
    DescribedConnector,
    DescribedType,
    FileElement,
    Harmless,
    Reading,
)
from ...files.uml import UmlResources, is_reference, metaclass_of, uml_roots
from ...files.xml import XmlElement, XmlFile, attributes, tag

HARMLESS_IN_UML = (
    Harmless(
        "Notes, diagrams and a tool's own data only describe the model.",
        "Comment ownedComment EAnnotation eAnnotations Documentation Extension Diagram",
    ),
    Harmless(
        "Imports and profiles only make names known.",
        "PackageImport packageImport ElementImport elementImport ProfileApplication profileApplication",
    ),
    Harmless(
        "Values and their types are what flows, and not where it flows.",
        """DataType PrimitiveType Enumeration Signal InformationItem LiteralInteger LiteralReal
        LiteralUnlimitedNatural LiteralString LiteralBoolean LiteralNull OpaqueExpression
        StringExpression InstanceValue""",
        roles="conveyed itemProperty",
    ),
    Harmless(
        "Use cases and constraints say what the system should do, and not how it is joined.",
        "UseCase Constraint ownedRule",
    ),
    Harmless(
        "An interface says what passes a port. Only a connector says where that goes.",
        "Interface InterfaceRealization interfaceRealization",
    ),
    Harmless(
        "These only mirror a reference in the other direction.",
        roles="clientDependency association memberEnd navigableOwnedEnd useCase",
    ),
    Harmless(
        "A part is assumed to fail in every way, whatever its behaviour is.",
        """Activity StateMachine Interaction OpaqueBehavior FunctionBehavior Operation ownedOperation
        Reception ownedReception CallEvent ChangeEvent SignalEvent TimeEvent AnyReceiveEvent""",
        unless_relating=True,
    ),
    Harmless(
        "A relationship or a reference that joins no two parts or types is no path.",
        """Dependency Abstraction Usage Realization Association CommunicationPath InformationFlow
        Property InstanceSpecification""",
        unless_relating=True,
    ),
)
STRUCTURAL_IN_UML = "Part Port Connector ConnectorEnd"
_DETAILS = {"ConnectorEnd": DescribedConnector, "Generalization": DescribedType}
"""The kinds that are read with their owner, if that is what they belong in."""
_TEXTS = ("name", "value", "body", "href")


class UmlTree:
    """The elements of a UML model, in which each has the references of its stereotypes too."""

    def __init__(
        self,
        resources: UmlResources,
        readings: Mapping[XmlElement, list[Reading]],
        is_known: Callable[[XmlElement], bool],
    ) -> None:
        """`is_known` tells the stereotype applications whose roles count as those of their element."""
        self._find, self._readings = resources.find, readings
        self.elements: dict[XmlElement, FileElement] = {}
        self._bases: dict[XmlElement, XmlElement] = {}
        """The element that each stereotype application extends."""
        for file in resources.files:
            for root in [file.root] if file.root in uml_roots(file.root) else file.root:
                roles = (each for each in _roles(root) if each.startswith("base_"))
                bases = (each for role in roles for each in self._find(root, role))
                if (base := next((e for e in bases if not isinstance(e, str)), None)) is not None:
                    self._bases[root] = base
                else:
                    self._add(root, file)
        for element, entry in self.elements.items():
            entry.references += self._references(element)
        self.stereotypes: dict[XmlElement, list[XmlElement]] = defaultdict(list)
        for application, base in self._bases.items():
            if base in self.elements:
                self.stereotypes[base].append(application)
                prefix = "" if is_known(application) else f"{tag(application)}."
                found = list(self._references(application))
                for feature in application:
                    inner = (each for one in feature.iter() for _, each in self._references(one))
                    found += ((tag(feature), each) for each in inner)
                self.elements[base].references += ((prefix + role, each) for role, each in found)

    def _add(self, root: XmlElement, file: XmlFile) -> None:
        pending: list[tuple[XmlElement, FileElement | None]] = [(root, None)]
        for element, owner in pending:
            kind, name = metaclass_of(element), element.get("name", "").strip()
            entry = FileElement(kind, name, file.at(element), owner, self._readings.get(element))
            around = owner.read_as or () if owner else ()
            if kind in ("Model", "Package") or any(
                isinstance(each, _DETAILS.get(kind, ())) for each in around
            ):
                entry.read_as = entry.read_as or []
            elif kind == "Property" and element.get("aggregation") == "composite":
                entry.kind = "Part"
            self.elements[element] = entry
            # A feature with only text, such as a body, is no element.
            inner = (each for each in element if len(each) or len(each.attrib))
            pending += ((each, entry) for each in inner if not is_reference(each))

    def _references(self, element: XmlElement) -> Iterator[tuple[str, FileElement]]:
        for role in _roles(element):
            if not role.startswith("base_"):
                for each in self._find(element, role):
                    if not isinstance(each, str) and (
                        target := self.elements.get(self._bases.get(each, each))
                    ):
                        yield role, target


def _roles(element: XmlElement) -> list[str]:
    """The features in which an element may refer to others."""
    named = (each for each in attributes(element) if each[0] != "{" and each not in _TEXTS)
    return list(dict.fromkeys([*named, *map(tag, filter(is_reference, element))]))
