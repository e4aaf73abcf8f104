"""Write a model with common cause groups in a format that has none.

Such a format cannot say that members are dependent, so their levels would add up. Joint events as
plain failure modes would not prevent that, and would be partners for decomposition themselves. So
each member that can meet another in a cut set is written as a cause of that hazard on its own, and
needs the hazard's whole level.
"""

from collections.abc import Callable, Iterator

from ..analysis.resources.limits import Limits
from ..analysis.synthesis.common_causes import ActiveGroup
from ..analysis.trees.failure_logic import FailureLogic
from ..metamodel.codes import Code
from ..metamodel.ecore import deep_copy
from ..metamodel.expressions import Event, any_of
from .exporter import Export


def with_undecomposed_members(
    export: Export, title: str, can_hold: Callable[[ActiveGroup], bool] = lambda _: False
) -> Export:
    """The export of a copy of the model in which only the groups that `can_hold` accepts remain."""
    if not export.document.model.common_cause_groups:
        return export
    export = _without_versions_of_members(export, title)
    model, architecture, trees = export.document.model, export.architecture, export.trees
    if not (groups := [each for each in trees.common_causes.groups if not can_hold(each)]):
        return export
    copies, modes = deep_copy(model), list(architecture.failure_modes.items())
    for group in groups:
        copies[model].common_cause_groups.remove(copies[group.definition])
        lead = f"{title} cannot hold a common cause group, so the probabilities in it lack the joint events"
        export.log.add(Code.DATA_LOST, lead, group.definition.name)
    for hazard, top in zip(model.hazards, trees.tops, strict=True):
        logic, causes = FailureLogic(trees.graph, top, len(modes), Limits()), []
        for name, mode in (modes[event] for event in _meeting(groups, logic)):
            causes.append(Event(mode.name, architecture.owners[mode].path))
            lead = "so that no level falls, members of a group that can meet in a cut set are written as single points of failure"
            export.log.add(Code.WRITTEN_DIFFERENTLY, lead, name)
        copies[hazard].logic = any_of([hazard.logic, *causes]) if causes else hazard.logic
    return export.of_copy(copies[model])


def note_groups_left_behind(export: Export) -> None:
    """Report the settings' common cause groups as lost if a copy is saved in another folder.

    A copy in the model's own format lacks them, and the settings file stays where it is.
    """
    settings = export.document.settings_file
    if settings and settings.parent.resolve() != export.path.parent.resolve():
        for entry in export.document.settings.common_cause:
            lead = f"the copy lacks the common cause groups of {settings.name}, and needs that beside it"
            export.log.add(Code.SAFETY_DATA_LOST, lead, entry.name, entry.location)


def _without_versions_of_members(export: Export, title: str) -> Export:
    """The export of a copy in which no chosen versions replace a member of a group.

    Such versions are dependent too, so as one failure mode they need no lower level.
    """
    model, groups = export.document.model, export.trees.common_causes.groups
    members = {member.mode for group in groups for member in group.members if member.event is None}
    if not members:
        return export
    copies = deep_copy(model)
    for module in (each for each in model.modules if each.failure_mode in members):
        copies[module].choice = None
        lead = f"{title} cannot hold chosen versions in a common cause group, so the failure mode that they replace is written"
        export.log.add(Code.DATA_LOST, lead, module.name)
    return export.of_copy(copies[model])


def _meeting(groups: list[ActiveGroup], logic: FailureLogic) -> Iterator[int]:
    """The members that may share a cut set with another of their group."""
    members = [event for group in groups for event in group.failure_modes]
    bits = {event: 1 << position for position, event in enumerate(members)}
    companions = logic.companions(lambda event: bits.get(event, 0))
    for group in groups:
        whole = sum(bits[event] for event in group.failure_modes)
        for event in group.failure_modes:
            if companions.get(event, 0) & whole & ~bits[event]:
                yield event
