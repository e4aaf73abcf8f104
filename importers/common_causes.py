"""Add the common cause groups of the settings to a model of any format."""

from ..documents.document import Document
from ..metamodel.instances import by_name
from ..metamodel.patterns import as_tuple
from ..metamodel.safety import CommonCauseGroup
from .natures import basic_events_by_name, matched


def add_common_causes(document: Document) -> None:
    """Add the settings' groups, except any that the model already has, as after a conversion."""
    if not document.settings.common_cause:
        return
    events, _ = basic_events_by_name(document.model)
    own = list(document.model.common_cause_groups)
    added = []
    for entry in document.settings.common_cause:
        members = matched(as_tuple(entry.members), events, "failure mode", entry.location)
        group = CommonCauseGroup(
            name=entry.name,
            source=entry.location,
            model=entry.model,
            members=list(members),
            factors=list(entry.factors),
        )
        if not any(_content(each) == _content(group) for each in own):
            added.append(group)
    if added:
        groups = by_name([*own, *added], "common cause group")
        document.impose(document.model, "common_cause_groups", tuple(groups.values()))


def _content(group: CommonCauseGroup) -> object:
    return group.model, list(group.factors), set(group.members)
