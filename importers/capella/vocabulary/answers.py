"""The Capella property values that hold asilkit's results, for the reader and the annotator."""

import uuid
from dataclasses import dataclass

from ....files.xml import XmlElement, children
from .project import Project, id_of, ids_in, name_of

DEFAULT_LEVEL_PROPERTY = "ASIL"
VERSIONS_PROPERTY = "asilkit versions"


def derived_id(owner: XmlElement, role: str) -> str:
    """An id in Capella's form that is the same on every run."""
    return str(uuid.uuid5(uuid.NAMESPACE_URL, f"asilkit:{id_of(owner)}/{role}"))


@dataclass(frozen=True)
class AnswerProperties:
    """Finds the stored ASILs and versions on a project's functions and components."""

    project: Project
    level_name: str

    @property
    def enumeration_id(self) -> str:
        return derived_id(self.project.main.root, "levels")

    def is_own(self, value: XmlElement) -> bool:
        """Whether asilkit wrote a property value. Its id does not tell: a copy in Capella gets another."""
        return ids_in(value, "type") == [self.enumeration_id] or name_of(value) == VERSIONS_PROPERTY

    def shown(self, element: XmlElement, name: str) -> str:
        """The text of all an element's properties of this name, whoever wrote them, as people see it."""
        texts = []
        for value in children(element, "ownedPropertyValues"):
            if name_of(value) == name:
                literal = self.project.one(value, "value") if value.get("type") else None
                texts.append(value.get("value", "") if literal is None else name_of(literal))
        return " and ".join(dict.fromkeys(texts))
