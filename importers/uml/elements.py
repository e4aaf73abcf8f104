"""The elements of a UML model: their metaclasses, stereotypes, references and places."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from ...files.uml import UmlResources, is_reference, metaclass_of, uml_roots, xmi_attribute
from ...files.xml import XmlElement, XmlFile, attributes, children, tag
from ...metamodel.codes import Code
from ...metamodel.notices import NoticeLog


class UmlElements:
    """The elements of all the files of a model."""

    def __init__(self, named: list[XmlFile], log: NoticeLog) -> None:
        self.resources = UmlResources(named, log)
        self.files, self.find = self.resources.files, self.resources.find
        self._file_of = {file.root: file for file in self.files}
        self._holders: dict[str, XmlElement] = {}
        self.metaclasses: dict[XmlElement, str] = {}
        """The metaclass, such as `Class`, of every element, in the order of the files."""
        self.stereotypes: dict[XmlElement, dict[str, XmlElement]] = defaultdict(dict)
        """Each element's stereotype applications, by local name, since namespaces vary with the version."""
        for file in self.files:
            roots = uml_roots(file.root)
            for root in roots:
                elements = (each for each in root.iter() if not is_reference(each))
                self.metaclasses |= {each: metaclass_of(each) for each in elements}
            for application in (each for each in file.root if file.root not in roots):
                if application not in roots:
                    self._apply(application, file, log)

    def of_kind(self, *metaclasses: str) -> list[XmlElement]:
        return [each for each, metaclass in self.metaclasses.items() if metaclass in metaclasses]

    def members(self, owner: XmlElement, metaclass: str) -> Iterator[XmlElement]:
        return (each for each in owner if self.metaclasses.get(each) == metaclass)

    def resolved(self, element: XmlElement, role: str) -> list[XmlElement]:
        """The elements that a feature refers to, without the references that dangle."""
        return [each for each in self.find(element, role) if not isinstance(each, str)]

    def type_of(self, element: XmlElement) -> XmlElement | str | None:
        """The type of a property or port, or the text of a reference to it that dangles."""
        return next(iter(self.find(element, "type")), None)

    def bases(self, classifier: XmlElement) -> list[XmlElement | str]:
        generalisations = children(classifier, "generalization")
        return [base for each in generalisations for base in self.find(each, "general")]

    def id_of(self, element: XmlElement) -> str:
        """A unique id for an element: its own, or one with its file's name if that is missing or taken."""
        own = xmi_attribute(element, "id")
        if own and self._holders.setdefault(own, element) is element:
            return own
        tree = element.getroottree()
        return f"{self._file_of[tree.getroot()].name}#{own or tree.getpath(element)}"

    def identity(self, element: XmlElement) -> dict[str, Any]:
        """The fields that every described element has."""
        return {
            "id": self.id_of(element),
            "name": element.get("name", "").strip(),
            "location": self._file_of[element.getroottree().getroot()].at(element),
            "native": element,
        }

    def _apply(self, application: XmlElement, file: XmlFile, log: NoticeLog) -> None:
        for role in (*attributes(application), *map(tag, application)):
            if role.startswith("base_"):
                for base in self.find(application, role):
                    if not isinstance(base, str):
                        self.stereotypes[base][tag(application)] = application
                    elif (
                        tag(application) == "Allocate"
                    ):  # Without any other, failures travel further.
                        lead = "an allocation is ignored, since its relationship cannot be found"
                        log.add(Code.BROKEN_REFERENCE, lead, base, file.at(application))


def is_set(element: XmlElement, flag: str) -> bool:
    return element.get(flag, "").strip().lower() in ("true", "1")
