"""The functions and components of one layer, and what each of them runs on."""

from collections import defaultdict
from collections.abc import Collection

from ...documents.description import (
    Described,
    DescribedPart,
    DescribedPort,
    DescribedType,
    Hosting,
    Root,
)
from ...files.xml import XmlElement, child, children
from ...metamodel.codes import Code
from ...metamodel.safety import ComponentKind, Direction
from .vocabulary.project import LINKING_ROLES, Project, id_of, kind

LAYERS = {
    "SystemAnalysis": "system",
    "LogicalArchitecture": "logical",
    "PhysicalArchitecture": "physical",
}
FUNCTIONS = ("SystemFunction", "LogicalFunction", "PhysicalFunction")
COMPONENTS = ("SystemComponent", "LogicalComponent", "PhysicalComponent")

_DIRECTIONS = {"FunctionInputPort": Direction.IN, "FunctionOutputPort": Direction.OUT}
DEPLOYMENTS = ("PartDeploymentLink", "TypeDeploymentLink", "InstanceDeploymentLink")
_LINKS = (
    *("FunctionalExchange", "ComponentExchange", "PhysicalLink", "ComponentFunctionalAllocation"),
    *("ComponentExchangeEnd", "PhysicalLinkEnd", "Part", *DEPLOYMENTS),
)


class Layer:
    """One Capella layer as a root: functions are the root's parts, and components stand beside them."""

    def __init__(self, project: Project, architecture: XmlElement) -> None:
        self.project = project
        self._elements: dict[str, list[XmlElement]] = defaultdict(list)
        whole = DescribedType(**project.identity(architecture))
        self.root = Root(whole.id, LAYERS[kind(architecture)], whole.location, type=whole)
        self.types: dict[XmlElement, DescribedType] = {}
        """The types of the layer's functions and components, by XML element."""
        self.parts: dict[XmlElement, DescribedPart] = {}
        self.ports: dict[XmlElement, DescribedPort] = {}
        self.hostings: list[Hosting] = []
        for element in self._collect(architecture):
            self.types[element] = DescribedType(
                **project.identity(element),
                kind=_kind_of(element),
                is_abstract=element.get("abstract") == "true",
            )
        self._add_functions()
        self._add_components()
        self._add_hostings()

    def all(self, *kinds: str) -> list[XmlElement]:
        return [element for each in kinds for element in self._elements[each]]

    def owner(self, element: XmlElement, kinds: Collection[str]) -> XmlElement | None:
        """The nearest function or component around an element."""
        around = self.project.around(element)
        return next((each for each in around if each in self.types and kind(each) in kinds), None)

    def described(self, element: XmlElement | None) -> Described | None:
        """The description of a part, function or component, if the layer has one."""
        return None if element is None else self.parts.get(element) or self.types.get(element)

    def pass_over(self, element: XmlElement, code: Code, lead: str, name: str = "") -> None:
        """Record a notice about an unused element, to be raised if this layer is chosen."""
        unused = Described(**self.project.identity(element), caveats=[(code, lead)])
        unused.name = name or unused.name
        self.root.unused.append(unused)

    def _collect(self, architecture: XmlElement) -> list[XmlElement]:
        """Index the layer's elements, and return its functions and components.

        A layer that it links to, as in a library, is included whole, since failures pass through it.
        """
        layers, linked, wrappers = [architecture], set(), set()
        for layer in layers:
            elements = list(self.project.within(layer))
            wrappers.update([each for each in elements if kind(each) in FUNCTIONS][:1])
            for element in elements:
                self._elements[kind(element)].append(element)
                for target in self._linked_by(element):
                    around = list(self.project.around(target))
                    linked.update(
                        [target, *around[:1]] if kind(target) in _DIRECTIONS else [target]
                    )
                    layers += (one for one in around if kind(one) in LAYERS and one not in layers)
        wrappers -= linked  # Capella's root function would only lengthen every path.
        return [each for each in self.all(*FUNCTIONS, *COMPONENTS) if each not in wrappers]

    def _linked_by(self, element: XmlElement) -> list[XmlElement]:
        is_inheritance = (
            kind(element) == "Generalization"
            and kind(next(self.project.around(element))) in COMPONENTS
        )
        roles = LINKING_ROLES if is_inheritance or kind(element) in _LINKS else ()
        found = (each for role in roles for each in self.project.find(element, role))
        return [each for each in found if each is not None]

    def _add_functions(self) -> None:
        for element, function in self.types.items():
            if kind(element) in FUNCTIONS:
                self._add_part(element, _only_part(function), FUNCTIONS)
        for element in self.all(*_DIRECTIONS):
            if (owner := element.getparent()) in self.types:
                direction = _DIRECTIONS[kind(element)]
                port = DescribedPort(**self.project.identity(element), direction=direction)
                self.ports[element] = port
                self.types[owner].ports.append(port)

    def _add_components(self) -> None:
        """Add the components as parts. A component's only part takes its name, as it does in Capella."""
        uses: dict[XmlElement | None, list[XmlElement]] = defaultdict(list)
        for element in self.all("Part"):
            component = self.project.one(element, "abstractType")
            uses[component if component in self.types else None].append(element)
        for component in (*self.all(*COMPONENTS), None):
            own = None if component is None else self.types[component]
            for element in uses[component] or [each for each in [component] if each is not None]:
                if own and len(uses[component]) <= 1:
                    part = _only_part(own)
                else:
                    part = DescribedPart(**self.project.identity(element), type=own)
                if own is None:
                    part.caveats.append(
                        (Code.TYPE_UNRESOLVED, "a part's component cannot be found")
                    )
                most = child(element, "ownedMaxCard")
                part.is_multiple = most is not None and most.get("value") not in ("0", "1")
                bounds = (*children(element, "ownedMinCard"), *children(element, "ownedMaxCard"))
                part.is_optional = any(each.get("value") == "0" for each in bounds)
                part.native = element
                self._add_part(element, part, COMPONENTS)
        for element in self.all("Generalization"):
            if heir := self.types.get(next(self.project.around(element))):
                if (base := self.project.one(element, "super")) in self.types:
                    heir.bases.append(self.types[base])
                else:
                    lead = "a component inherits from one that cannot be found"
                    heir.caveats.append((Code.TYPE_UNRESOLVED, lead))

    def _add_part(self, element: XmlElement, part: DescribedPart, kinds: Collection[str]) -> None:
        outermost = self.root.type.parts if kinds is FUNCTIONS else self.root.beside
        owner = self.owner(element, kinds)
        (outermost if owner is None else self.types[owner].parts).append(part)
        if element not in self.types:
            self.parts[element] = part

    def _add_hostings(self) -> None:
        for links, roles in (
            (self.all("ComponentFunctionalAllocation"), ("targetElement", "sourceElement")),
            (self.all(*DEPLOYMENTS), ("deployedElement", "location")),
        ):
            for link in links:
                guest, host = (self.described(self.project.one(link, role)) for role in roles)
                if guest and host:
                    location = self.project.file_of(link).at(link)
                    self.hostings.append(Hosting((guest.id,), (host.id,), location, link))
                else:
                    lead = "an allocation or a deployment has an end that cannot be found"
                    known = guest or host
                    self.pass_over(
                        link, Code.END_UNRESOLVED, lead, known.name if known else id_of(link)
                    )


def _only_part(own: DescribedType) -> DescribedPart:
    return DescribedPart(own.id, own.name, own.location, native=own.native, type=own)


def _kind_of(element: XmlElement) -> ComponentKind:
    stated = element.get("kind", "")
    if element.get("nature") == "NODE" or stated.startswith("HARDWARE"):
        return ComponentKind.HARDWARE
    if kind(element) in FUNCTIONS or stated.startswith(("SOFTWARE", "FIRMWARE")):
        return ComponentKind.SOFTWARE
    return ComponentKind.UNSPECIFIED
