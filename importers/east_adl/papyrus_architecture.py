"""The architecture of a Papyrus model, of which UML holds more than the stereotypes do."""

from ...documents.description import Description
from ...files.uml import xmi_attribute
from ...files.xml import XmlElement, attributes, children, tag
from ...metamodel.notices import NoticeLog
from .architecture import CONNECTORS, FUNCTIONS, HARDWARE, LEVEL_ARCHITECTURES, describe_concepts
from .inventory import papyrus_inventory
from .papyrus import DEFAULTS, PapyrusReader
from .vocabulary.concepts import MISSING, Concept, Reference


class PapyrusArchitecture(PapyrusReader):
    """Reads the architecture, with parts, ports and connectors even if they lack a stereotype."""

    def describe(self, log: NoticeLog) -> Description:
        concepts = self._read_concepts()
        for concept in concepts:
            application = self._applications.get(concept)
            assert concept.element is not None
            if concept.kind in CONNECTORS:
                self._read_ends(concept, concept.element, application)
            elif application is None:
                concept.refer("type", *self._targets(concept.element, "type"))
            elif concept.kind == "FunctionFlowPort":
                concept.values.setdefault("direction", "in")
            elif concept.kind.endswith("Level"):
                for role in LEVEL_ARCHITECTURES:
                    concept.refer(role, *self._targets(application, role))
            concept.values["isAbstract"] = concept.element.get("isAbstract", "")
            for each in children(concept.element, "generalization"):
                concept.refer("general", *self._targets(each, "general"))
        description = describe_concepts(self._files, concepts, DEFAULTS, self._log)
        description.inventory = papyrus_inventory(self._resources, concepts, description)
        log.repeat(self._log.notices())
        return description

    def _kind_with_no_stereotype(self, element: XmlElement, owner: Concept | None) -> str:
        if owner is None or element.getparent() is not owner.element:
            return super()._kind_with_no_stereotype(element, owner)
        is_hardware = owner.kind in HARDWARE
        if is_hardware or owner.kind in FUNCTIONS:
            if tag(element) == "ownedConnector":
                return "HardwareConnector" if is_hardware else "FunctionConnector"
            if xmi_attribute(element, "type").endswith(":Port"):
                return "HardwarePin" if is_hardware else "FunctionFlowPort"
            if tag(element) == "ownedAttribute" and element.get("aggregation") == "composite":
                return "HardwareComponentPrototype" if is_hardware else "DesignFunctionPrototype"
        return super()._kind_with_no_stereotype(element, owner)

    def _read_ends(
        self, connector: Concept, element: XmlElement, application: XmlElement | None
    ) -> None:
        """Read a connector's ends from both UML and its stereotype, which Papyrus lets drift apart."""
        stated = []
        for nested in children(application, "port") if application is not None else ():
            roles = dict.fromkeys([*attributes(nested), *map(tag, nested)])
            named = (role for role in roles if role[0] != "{" and role != "href")
            found = [each for role in named for each in self._targets(nested, role)]
            parts = tuple(each for each in found if each.kind.endswith("Prototype"))
            stated += [Reference(each, parts) for each in found if each not in parts]
        for end in children(element, "end"):
            parts = tuple(self._targets(end, "partWithPort"))
            for role in self._targets(end, "role") or [Concept(MISSING, "")]:
                if not any(each.target is role and {*parts} <= {*each.context} for each in stated):
                    connector.refer("port", Reference(role, parts))
        connector.refer("port", *stated)
