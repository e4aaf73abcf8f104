"""The classes of coupling factor between the branches of a point, filled in where the model knows them."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable
from typing import TypeVar

from ....analysis.results import Analysis
from ....analysis.trees.masks import mask_of, overlap, set_bits
from ....metamodel.diagnostics import abridged
from ....metamodel.instances import Instance
from ....metamodel.safety import FailureModeKind
from ..problem.structural_rules import hardware_of
from .points import DecompositionPoint
from .sharing import CouplingClass, Sharing

H = TypeVar("H", bound=Hashable)


class BranchCoupling:
    """Finds what the model says that the branches of a point have in common."""

    def __init__(self, analysis: Analysis) -> None:
        self._architecture = architecture = analysis.architecture
        self._names, self._modes = analysis.event_names, list(architecture.failure_modes.values())
        self._owners = [architecture.owners[mode] for mode in self._modes]
        self._sharing = Sharing(architecture)
        groups = {each.group for each in analysis.trees.common_causes.joint_events.values()}
        self._common_causes = [(g.definition.name, mask_of(g.failure_modes)) for g in groups]

    def parts(self, point: DecompositionPoint) -> list[list[str]]:
        """For each branch, the components of the failure modes that no other branch has."""
        return [sorted(set(map(self._part_name, each))) for each in _own_events(point)]

    def of(self, point: DecompositionPoint) -> dict[CouplingClass, list[str]]:
        """The coupling factors between a point's branches, for every class.

        An empty class means that the model knows of none, not that there are none.
        """
        owners = self._owners
        own = [{owners[e] for e in each if owners[e].parent} for each in _own_events(point)]
        inside, around = set[Instance]().union(*own), [_with_wholes(each) for each in own]
        shared = list(set_bits(overlap(each.events for each in point.branches)))
        outer = [each for each in shared if self._modes[each].kind is FailureModeKind.ENVIRONMENT]
        resources = {each.name for each in _in_several(map(self._with_hosts, own))}
        feeders = _in_several(
            {feeder for part in each for feeder in self._sharing.feeders(part)} for each in own
        )
        inputs = {self._part_name(each) for each in shared if each not in outer}
        inputs |= {each.name for each in feeders if each not in inside}
        wholes = _in_several(around)
        found: dict[CouplingClass, Iterable[str]] = {
            CouplingClass.RESOURCE: resources,
            CouplingClass.INPUT: inputs - resources,
            CouplingClass.ENVIRONMENT: (self._names[each] for each in outer),
            CouplingClass.SYSTEMATIC: self._declared(point),
            CouplingClass.TYPE: _copied_designs(around),
            CouplingClass.COMMUNICATION: {
                f"{feeder.name} feeds {part.name}"
                for parts in own
                for part in parts
                for feeder in self._sharing.feeders(part)
                if feeder in inside and feeder not in parts
            },
            CouplingClass.INTERFACE: (
                f"within {each.name}" for each in wholes - inside - {e.parent for e in wholes}
            ),
        }
        return {kind: sorted(names) for kind, names in found.items()}

    def _declared(self, point: DecompositionPoint) -> set[str]:
        """The dependent groups of the rules, and the common cause groups, that reach across branches."""
        by_rule = (
            {f"dependent by a rule: {abridged(point.dependent, 8)}"} if point.dependent else set()
        )
        return by_rule | {
            f"common cause group {name}"
            for name, members in self._common_causes
            if sum(bool(members & each.events) for each in point.branches) > 1
        }

    def _with_hosts(self, parts: set[Instance]) -> set[Instance]:
        return parts.union(*(hardware_of(each, self._architecture) for each in parts))

    def _part_name(self, event: int) -> str:
        """The name of a failure mode's component, or its own if it belongs to the whole system."""
        owner = self._owners[event]
        return owner.name if owner.parent else self._names[event]


def _own_events(point: DecompositionPoint) -> list[list[int]]:
    shared = overlap(each.events for each in point.branches)
    return [list(set_bits(each.events & ~shared)) for each in point.branches]


def _with_wholes(parts: set[Instance]) -> set[Instance]:
    return {each for part in parts for each in part.with_ancestors() if each.parent}


def _in_several(sets: Iterable[set[H]]) -> set[H]:
    counts = Counter(member for each in sets for member in each)
    return {member for member, count in counts.items() if count > 1}


def _copied_designs(branches: list[set[Instance]]) -> list[str]:
    """The designs of which different branches have different instances."""
    uses: dict[str, list[tuple[int, Instance]]] = defaultdict(list)
    for at, parts in enumerate(branches):
        for each in parts:
            uses[each.component.design].append((at, each))
    return [
        design
        for design, own in uses.items()
        if design and all(len(set(column)) > 1 for column in zip(*own, strict=True))
    ]
