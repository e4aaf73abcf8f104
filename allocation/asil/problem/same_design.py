"""Copies of one design, whose corresponding failure modes have the same systematic faults.

Failure modes correspond if they have the same path within their copies. The versions that were
chosen for one module have paths of their own, and so are different designs.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from ....metamodel.codes import Code
from ....metamodel.diagnostics import Location, abridged
from ....metamodel.instances import Architecture, Instance
from ....metamodel.notices import NoticeLog
from .structural_rules import note_idle_rule

SAME_TYPE = "same-type"


def has_types(architecture: Architecture) -> bool:
    """Whether the model gives any component a type. Some formats cannot."""
    return any(component.design for component in architecture.instances)


def instances_by_type(architecture: Architecture) -> dict[str, list[Instance]]:
    """The instances of each type that has several."""
    instances = defaultdict(list)
    for instance in architecture.instances.values():
        if instance.component.design:
            instances[instance.component.design].append(instance)
    return {design: copies for design, copies in instances.items() if len(copies) > 1}


class Counterparts:
    """Finds the failure modes that correspond to each other in copies of one design."""

    def __init__(self, architecture: Architecture) -> None:
        self._architecture = architecture
        self._names = list(architecture.failure_modes)
        self._events = {mode: at for at, mode in enumerate(architecture.failure_modes.values())}

    def among(
        self, copies: Sequence[Instance], location: Location | None, log: NoticeLog
    ) -> dict[str, tuple[int, ...]]:
        """The corresponding failure modes, by their path in a copy. One with no match adds a notice."""
        by_path = defaultdict(list)
        for copy in copies:
            for path, event in self.within(copy):
                by_path[path].append(event)
        groups = {
            ".".join(path): tuple(sorted(events))
            for path, events in sorted(by_path.items())
            if len(events) > 1
        }
        if alone := sorted(self._names[each[0]] for each in by_path.values() if len(each) == 1):
            whose = abridged(sorted(each.name for each in copies))
            lead = f"{whose} are one design, but these failure modes have no counterpart of the same name in another of them, so they count as independent"
            code = Code.NO_COUNTERPART if groups else Code.RULE_CANNOT_ACT
            log.add_all(code, lead, alone, location)
        return groups

    def by_type(self, location: Location | None, log: NoticeLog) -> dict[str, tuple[int, ...]]:
        """The corresponding failure modes of each type with several instances, by type name and path."""
        architecture = self._architecture
        if len(architecture.instances) == 1:
            note_idle_rule(SAME_TYPE, location, log)
        elif not has_types(architecture):
            message = f"the model gives no component a type, so the rule '{SAME_TYPE}' cannot see copies of one design; name any under [[allocation.same-design]]"
            log.say(Code.RULE_WITHOUT_TYPES, message, location, subject=SAME_TYPE)
        return {
            f"{design}.{path}": events
            for design, copies in instances_by_type(architecture).items()
            for path, events in self.among(copies, location, log).items()
        }

    def within(self, copy: Instance) -> Iterator[tuple[tuple[str, ...], int]]:
        """The failure modes of a copy, each with its path in that."""
        for part in copy.with_parts():
            for mode in part.failure_modes:
                yield (*part.path[len(copy.path) :], mode.name), self._events[mode]
