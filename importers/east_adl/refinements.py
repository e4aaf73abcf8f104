"""The way from a safety goal to failures: over its requirements, and those derived from them."""

import itertools
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from ...metamodel.safety import Asil
from .hazard_analysis import stated_level
from .unread import note_unread
from .vocabulary.concepts import (
    DEPENDENCY_ENDS,
    FAULTS,
    INPUT,
    OUTPUT,
    Concept,
    ConceptLog,
    Reference,
)

_FAILURE_KINDS = {
    "FaultFailure",
    "SafetyConstraint",
    "QuantitativeSafetyConstraint",
    INPUT,
    OUTPUT,
    *FAULTS,
}


@dataclass(frozen=True)
class RefinedRequirement:
    """A safety goal or a requirement derived from one, with its level and what refines it."""

    concept: Concept
    level: Asil | None
    refinements: list[Reference]
    lower_goals: tuple[Concept, ...] = ()
    """The goals that a derived requirement belongs to, besides the one that it derives from."""

    @property
    def is_constrained_in_full(self) -> bool:
        """Whether only safety constraints at its level refine it, so that they can stand for it."""
        return self.level is not None and all(
            each.target.kind == "SafetyConstraint" and stated_level(each.target) is self.level
            for each in self.refinements
        )


class Refinements:
    """The Refine and DeriveRequirement relationships of a model."""

    def __init__(self, concepts: list[Concept], levels: Mapping[Concept, Asil | None]) -> None:
        self._concepts, self._levels = dict.fromkeys(concepts), levels
        self._refined_by: dict[Concept, list[Reference]] = defaultdict(list)
        self._derived: dict[Concept, list[Concept]] = defaultdict(list)
        self._goals: dict[Concept, list[Concept]] = defaultdict(list)
        for concept in concepts:
            if concept.kind == "SafetyGoal":
                for each in _with_requirements(concept):
                    self._goals[each].append(concept)
            elif concept.kind == "Refine":
                self._add_refine(concept)
            elif concept.kind == "DeriveRequirement":
                for parent in concept.targets("derivedFrom"):
                    self._derived[parent] += concept.targets("derived")

    def of_goal(self, goal: Concept) -> Iterator[RefinedRequirement]:
        """The goal, and then each requirement that derives from it, however indirectly.

        A derived requirement inherits the level, unless safety constraints give it one of its own.
        """
        own, level = _with_requirements(goal), self._levels[goal]
        yield RefinedRequirement(goal, level, self._refinements(own))
        pending = [(child, level) for each in own for child in self._derived[each]]
        seen = set()
        for requirement, inherited in pending:
            if (requirement, inherited) in seen or requirement in own:
                continue
            seen.add((requirement, inherited))
            goals = self._goals[requirement]
            if any((self._levels[each] or 0) >= (inherited or 0) for each in goals):
                continue  # It is followed from that goal, at no lower a level.
            # A goal and its requirement say the same, so what refines the goal refines this too.
            alike = list(dict.fromkeys([*_with_requirements(requirement), *goals]))
            refinements = self._refinements(alike)
            constraints = [
                each.target
                for each in refinements
                # A stored level is an answer, and cannot take the place of the inherited one.
                if each.target.kind == "SafetyConstraint" and each.target in self._concepts
            ]
            stated = [each for each in map(stated_level, constraints) if each is not None]
            own_level = max(stated, default=inherited)
            yield RefinedRequirement(requirement, own_level, refinements, tuple(goals))
            pending += ((child, own_level) for each in alike for child in self._derived[each])

    def note_unfollowed(self, log: ConceptLog) -> None:
        """Report what joins a failure to something that no goal leads to, or only a lower one."""
        levels = {each: level or Asil.QM for each, level in self._levels.items()}
        goals = {each: level for each, level in levels.items() if each.kind == "SafetyGoal"}
        followed, demanded = self._handed_down(goals), self._handed_down(levels)
        for concept in self._concepts:
            if concept.kind not in ("Refine", "DeriveRequirement"):
                continue
            first, second = map(concept.targets, DEPENDENCY_ENDS[concept.kind])
            pairs = (*itertools.product(first, second), *itertools.product(second, first))
            for other in (other for each, other in pairs if each.kind in _FAILURE_KINDS):
                own = stated_level(other) if other.kind == "SafetyConstraint" else None
                level = own or demanded.get(other, Asil.QM)
                is_read = concept.kind == "Refine" and other.kind not in _FAILURE_KINDS
                if not is_read or followed.get(other, -1) < level:
                    lead = "a relationship with a failure is ignored, since only a Refine of a safety goal or its requirements gives a failure a level"
                    subject = replace(concept, name=f"{concept} to {other}".strip(), owner=None)
                    note_unread(lead, subject, log, has_level=bool(level))

    def _handed_down(self, levels: Mapping[Concept, Asil]) -> dict[Concept, Asil]:
        """The highest of these levels that reaches each element over any relationships."""
        found: dict[Concept, Asil] = {}
        for start in sorted(levels, key=levels.__getitem__, reverse=True):
            pending = [start]
            for each in pending:
                if each not in found and each.kind not in _FAILURE_KINDS:
                    found[each] = levels[start]
                    pending += (*each.targets("requirement"), *self._derived[each])
                    pending += (one.target for one in self._refined_by[each])
        return found

    def _refinements(self, requirements: list[Concept]) -> list[Reference]:
        return [one for each in requirements for one in self._refined_by[each]]

    def _add_refine(self, refine: Concept) -> None:
        """Record a Refine relationship.

        Real files draw it either way, and a requirement that refines another derives from it.
        """
        for refined in refine.referred("refinedRequirement"):
            for refinement in refine.referred("refinedBy"):
                if refined.target.kind in _FAILURE_KINDS:
                    self._refined_by[refinement.target].append(refined)
                elif refinement.target.kind.endswith("Requirement"):
                    self._derived[refined.target].append(refinement.target)
                else:
                    self._refined_by[refined.target].append(refinement)


def _with_requirements(concept: Concept) -> list[Concept]:
    """A goal with its requirements, or a requirement alone."""
    return [concept, *concept.targets("requirement")]
