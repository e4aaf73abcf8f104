"""Describe the files of a SysML or UML model."""

import contextlib
from collections.abc import Iterator

from ...documents.description import Description
from ...files.uml import string
from ...files.xml import XmlFile, attributes
from ...metamodel.asil import parse_hazard_asil
from ...metamodel.diagnostics import InputError
from ...metamodel.notices import NoticeLog
from ...metamodel.safety import SafetyGoal
from .elements import UmlElements
from .inventory import take_inventory
from .relations import Relations
from .structure import UmlStructure
from .vocabulary import levels_in, own_comments, versions_in


def describe_uml(named: list[XmlFile], log: NoticeLog) -> Description:
    elements = UmlElements(named, log)
    structure = UmlStructure(elements)
    relations = Relations(elements, structure)
    description = Description(
        [file.source for file in elements.files],
        list(structure.types.values()),
        hostings=relations.hostings,
        hardware=relations.wholes,
        goals=list(_goals(elements)),
        native=elements.files,
    )
    description.inventory = take_inventory(elements, structure, description)
    for comment in own_comments(elements.files[0]):
        description.annotations |= levels_in(string(comment, "body"))
        description.annotated_versions |= versions_in(string(comment, "body"))
    return description


def _goals(elements: UmlElements) -> Iterator[SafetyGoal]:
    """Yield the elements with a `SafetyGoal` stereotype, which SysML lacks but projects often add."""
    for element, stereotypes in elements.stereotypes.items():
        if (application := stereotypes.get("SafetyGoal")) is not None:
            identity = elements.identity(element)
            goal = SafetyGoal(name=identity["name"] or "unnamed", source=identity["location"])
            for key, value in attributes(application).items():
                if key.lower() == "text":
                    goal.description = value.strip()
                elif "asil" in key.lower():
                    with contextlib.suppress(InputError):  # Such as "tbd".
                        goal.asil = parse_hazard_asil(value)
            yield goal
