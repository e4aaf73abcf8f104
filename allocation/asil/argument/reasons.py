"""Why each failure mode cannot be one level lower."""

import enum
import functools
import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ....analysis.trees.cut_sets import CutSets
from ....analysis.trees.lightest import LightestCutSets
from ....metamodel.safety import Asil
from ..problem.definition import AllocationProblem, Constraint, LevelBound, Requirement
from ..verification.validity import cut_sets_below

_MOST_PASSED_OVER = 20


class Cause(enum.StrEnum):
    CUT_SET = "cut set"
    CONSTRAINT = "constraint"
    LOWEST = "lowest"
    """It is QM already."""
    NOTHING = "nothing"
    """It could be lower: the allocation is not optimal, or the lower level costs the same."""


@dataclass(frozen=True)
class Reason:
    failure_mode: str
    level: Asil
    cause: Cause
    hazard: str | None = None
    required: Asil | None = None
    cut_set: tuple[tuple[str, Asil], ...] = ()
    """The members of the cut set that would fall short, with their levels."""
    constraint: Constraint | None = None
    tied_to: str | None = None
    """The failure mode that the cause is about, if it is another that must have the same level."""
    has_dependent_members: bool = False

    def __str__(self) -> str:
        tie = f"it must have the same level as {self.tied_to}; " if self.tied_to else ""
        if self.cause is Cause.CONSTRAINT:
            return f"{tie}{self.constraint}"
        if self.cause is Cause.CUT_SET and len(self.cut_set) == 1:
            return f"{tie}single point of failure of {self.hazard} ({self.required})"
        if self.cause is Cause.CUT_SET:
            members = " + ".join(f"{name} ({level})" for name, level in self.cut_set)
            once = ", where dependent members count once" if self.has_dependent_members else ""
            return f"{tie}{self.hazard} needs {self.required} from {members}{once}"
        return (
            "no level is lower"
            if self.cause is Cause.LOWEST
            else "nothing keeps it from being lower"
        )


class Reasons:
    """Explains the levels of one allocation."""

    def __init__(self, problem: AllocationProblem, levels: Sequence[int]) -> None:
        self._problem, self._levels = problem, levels
        self._has_groups = len(set(problem.group_of)) < len(levels)
        self._lightest = functools.cache(self._find_lightest)

    def of(self, event: int) -> Reason:
        problem, levels = self._problem, self._levels
        name, level = problem.names[event], Asil(levels[event])
        if level is Asil.QM:
            return Reason(name, level, Cause.LOWEST)
        tied = sorted(
            problem.variables[problem.variable_of[event]].events, key=lambda each: each != event
        )
        for member in tied:
            tied_to = None if problem.names[member] == name else problem.names[member]
            if (bound := self._highest_floor.get(member)) and bound.lowest >= level:
                return Reason(name, level, Cause.CONSTRAINT, constraint=bound, tied_to=tied_to)
        for requirement, cut_set in self._cut_sets_that_need(tied, problem.requirements):
            members = tuple((problem.names[each], Asil(levels[each])) for each in cut_set)
            tied_to = (
                None
                if name in dict(members)
                else problem.names[next(each for each in tied if each in cut_set)]
            )
            return Reason(
                name,
                level,
                Cause.CUT_SET,
                requirement.hazard,
                requirement.level,
                members,
                tied_to=tied_to,
                has_dependent_members=len({problem.group_of[each] for each in cut_set})
                < len(cut_set),
            )
        return Reason(name, level, Cause.NOTHING)

    def needs(self, requirement: Requirement, variable: int) -> bool:
        """Whether one requirement would fail with a variable one level lower."""
        tied = list(self._problem.variables[variable].events)
        if requirement.cut_sets and len(tied) == 1 and not self._has_groups:
            return (
                self._lightest(requirement.cut_sets).weight_through[tied[0]] < requirement.level + 1
            )
        return any(self._cut_sets_that_need(tied, [requirement]))

    def _cut_sets_that_need(
        self, tied: list[int], requirements: Sequence[Requirement]
    ) -> Iterator[tuple[Requirement, tuple[int, ...]]]:
        """Cut sets that fall short with these one level lower: the lightest, then the whole search."""
        problem = self._problem
        lowered = list(self._levels)
        for event in tied:
            lowered[event] = max(lowered[event] - 1, 0)
        touched = [each for each in requirements if not each.members.isdisjoint(tied)]
        involved = [(each, self._lightest(each.cut_sets)) for each in touched if each.cut_sets]
        candidates = [
            (requirement, lightest.through(event))
            for requirement, lightest in involved
            for event in tied
            if event in lightest.weight_through
        ]
        for requirement, cut_set in sorted(
            candidates, key=lambda each: (tied[0] not in each[1], len(each[1]), -each[0].level)
        ):
            if problem.achieved(cut_set, lowered) < requirement.level:
                yield requirement, cut_set
        yield from self._from_trees(tied, lowered, touched)
        if not self._has_groups and len(tied) == 1:
            return
        for requirement, _ in involved:
            short = cut_sets_below(requirement.level, requirement.family, lowered, problem.group_of)
            for event in short.events.intersection(tied):
                yield requirement, LightestCutSets(short, lambda _: 1).through(event)

    def _from_trees(
        self, tied: list[int], lowered: list[int], requirements: list[Requirement]
    ) -> Iterator[tuple[Requirement, tuple[int, ...]]]:
        """Cut sets that fall short with `tied` one level lower, for hazards that have only a tree.

        If the levels are valid, whatever falls short holds one of `tied`. If not, some others are
        passed over, but not without end.
        """
        for each in requirements:
            if each.cut_sets is None and each.logic:
                short = each.logic.cut_sets_below(
                    each.level, lowered.__getitem__, self._problem.group_of.__getitem__
                )
                for cut_set in itertools.islice(short, _MOST_PASSED_OVER):
                    if not set(tied).isdisjoint(cut_set):
                        yield each, cut_set

    def _find_lightest(self, cut_sets: CutSets) -> LightestCutSets:
        # A little weight on every member makes the shortest of equally light cut sets win.
        little = 1 / (len(self._levels) + 1)
        return LightestCutSets(cut_sets, lambda event: self._levels[event] + little)

    @functools.cached_property
    def _highest_floor(self) -> dict[int, LevelBound]:
        bounds = [each for each in self._problem.constraints if isinstance(each, LevelBound)]
        return {
            event: bound
            for bound in sorted(bounds, key=lambda each: each.lowest)
            for event in bound.events
        }
