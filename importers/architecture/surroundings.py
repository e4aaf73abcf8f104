"""What a larger architecture says of a root that is only one of its parts."""

from collections import defaultdict

from ...documents.description import DescribedType, Description, Root
from ...metamodel.codes import Code
from ...metamodel.graphs import closure
from ...metamodel.notices import NoticeLog


def ids_around(root: Root, description: Description) -> set[str]:
    """The ids of the parts and types that are the root or hold it. What hosts them hosts the root."""
    users: dict[DescribedType | None, list[DescribedType]] = defaultdict(list)
    for owner in description.types:
        for each in (*owner.bases, *(part.type for part in owner.parts)):
            users[each].append(owner)
    wholes = set(closure([root.type], users.__getitem__))
    parts = (part for owner in wholes for part in owner.parts if part.type in wholes)
    uses = (
        part for each in (root, *description.roots) if each.type in wholes for part in each.uses
    )
    return {each.id for each in (*wholes, *parts, *uses)}


def note_connectors_from_around(root: Root, description: Description, log: NoticeLog) -> None:
    """Warn of each connector that reaches a part of the root from outside, past the root's ports."""
    parts = (part for owner in description.types for part in owner.parts)
    uses = {each.id for each in parts if each.type and root.type in each.type.lineage}
    for owner in description.types if uses else ():
        for each in owner.connectors:
            if any(end and not uses.isdisjoint(end.parts[:-1]) for end in each.ends):
                lead = "a connector around the root leads to one of its parts, and is not followed"
                name = f"{each.name or 'unnamed'} in {owner.name}"
                log.add(Code.ELEMENT_IGNORED, lead, name, each.location)
