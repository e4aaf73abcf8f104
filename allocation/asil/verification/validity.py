"""Check levels against the unreduced cut sets, and again on the tree. No solver shares this code."""

import itertools
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ....analysis.trees.cut_sets import EMPTY_SET, FIRST_NODE, NO_SET, CutSets, Events, Node
from ....metamodel.diagnostics import SolverError
from ....metamodel.safety import Asil
from ..problem.definition import AllocationProblem, Constraint, EqualLevels, LevelBound, Requirement
from .formulas import ShortfallFormula
from .screening import undecided

_Tally = tuple[int, tuple[tuple[int, int], ...]]
"""What part of a cut set adds up to: a sum, and the highest level of each group still open."""


@dataclass(frozen=True)
class Violation:
    """A cut set whose levels fall short of its hazard's."""

    hazard: str
    cut_set: tuple[str, ...]
    required: Asil
    achieved: Asil
    variants: tuple[str, ...] = ()
    """The variants of a product line in which it was found."""


def is_valid(problem: AllocationProblem, levels: Sequence[int]) -> bool:
    """Whether a level for each failure mode meets every constraint and every hazard."""
    return (
        all(0 <= level <= 4 for level in levels)
        and all(len({levels[event] for event in item.events}) == 1 for item in problem.items)
        and not broken_constraints(problem, levels)
        and not any(shortfalls(problem, levels, most=1))
    )


@dataclass(frozen=True)
class Shortfall:
    """The cut sets of one hazard that fall short of its level."""

    requirement: Requirement
    cut_sets: list[Events]
    """Some of the violated cut sets, shortest first; the shortest of all if `count` is known."""
    count: int | None


def shortfalls(problem: AllocationProblem, levels: Sequence[int], most: int) -> Iterator[Shortfall]:
    """Each hazard that these levels do not meet, with up to `most` of the cut sets to blame.

    Where the cut sets find nothing wrong, the tree must agree, so that a fault in the cut set engine
    cannot pass unseen.
    """
    tops = defaultdict(list)
    for each in problem.requirements:
        if each.logic and each.level:
            tops[each.level].append(each.logic.top)
    in_doubt = {
        (level, top)
        for level, own in tops.items()
        for top in undecided(problem.graph, own, level, levels, problem.group_of)
    }
    for each in problem.requirements:
        if each.cut_sets and (found := shortfall(each, levels, problem.group_of, most)):
            yield found
        elif each.logic and (each.level, each.logic.top) in in_doubt:
            found = shortfall(replace(each, cut_sets=None), levels, problem.group_of, most)
            if found and each.cut_sets:
                names = ", ".join(problem.names[event] for event in found.cut_sets[0])
                raise SolverError(
                    f"the cut sets of hazard '{each.hazard}' disagree with its fault tree, in which {{{names}}} falls short, so there is no result"
                )
            if found:
                yield found


def shortfall(
    requirement: Requirement, levels: Sequence[int], group_of: Sequence[int], most: int
) -> Shortfall | None:
    """The shortfall of one hazard, if any: from its cut sets if it has them, else from its tree."""
    count: int | None
    if requirement.cut_sets is None and requirement.logic:
        formula = ShortfallFormula(requirement.logic, requirement.level, levels, group_of)
        found = list(itertools.islice(formula.cut_sets(), most + 1))
        count = len(found) if len(found) <= most else None
    else:
        short = cut_sets_below(requirement.level, requirement.family, levels, group_of)
        if short.root == NO_SET:
            return None
        found, count = list(itertools.islice(short, most)), short.count
    found.sort(key=lambda each: (len(each), each))
    return Shortfall(requirement, found[:most], count) if found else None


def broken_constraints(
    problem: AllocationProblem, levels: Sequence[int]
) -> list[tuple[Constraint, list[int]]]:
    """Each constraint that does not hold, with the failure modes that break it."""
    broken: list[tuple[Constraint, list[int]]] = []
    for each in problem.constraints:
        if isinstance(each, LevelBound):
            if outside := [
                event for event in each.events if not each.lowest <= levels[event] <= each.highest
            ]:
                broken.append((each, outside))
        elif isinstance(each, EqualLevels) and len({levels[event] for event in each.events}) > 1:
            broken.append((each, list(each.events)))
    return broken


def cut_sets_below(
    required: int, cut_sets: CutSets, levels: Sequence[int], group_of: Sequence[int]
) -> CutSets:
    """The cut sets whose levels add up to less than `required`, where a group counts as its highest.

    Every node's sets are sorted by their tally, and those that reach `required` are dropped. A group
    stays open in a tally only while more of its members can still join the set.
    """
    members = Counter(group_of[event] for event in cut_sets.events if 0 < levels[event] < required)
    bits = {
        group: 1 << at for at, group in enumerate(each for each in members if members[each] > 1)
    }
    may_join = cut_sets.companions(lambda event: bits.get(group_of[event], 0))[0] if bits else None
    nodes: list[Node] = []

    def of_event(event: int) -> dict[_Tally, int]:
        level, bit = levels[event], bits.get(group_of[event])
        if level >= required:
            return {}
        return {(0, ((bit, level),)) if bit and level else (level, ()): ~event}

    def add(sets: dict[_Tally, int], tally: _Tally, factor: int, high: int) -> None:
        nodes.append((factor, high, sets.get(tally, NO_SET)))
        sets[tally] = FIRST_NODE + len(nodes) - 1

    tallies: list[dict[_Tally, int]] = [{}, {(0, ()): EMPTY_SET} if required else {}]
    for node, (factor, high, low) in enumerate(cut_sets.nodes, FIRST_NODE):
        if not may_join and (
            not tallies[high]
            or (levels[~factor] >= required if factor < 0 else not tallies[factor])
        ):
            tallies.append(tallies[low])
            continue
        still_open = may_join[node] if may_join else 0
        sets: dict[_Tally, int] = {}
        for tally, part in tallies[low].items():
            if (tally := _closed(tally, still_open)) in sets:
                add(sets, tally, part, EMPTY_SET)
            else:
                sets[tally] = part
        for first, first_part in (of_event(~factor) if factor < 0 else tallies[factor]).items():
            for second, second_part in tallies[high].items():
                tally = _joined(first, second)
                if _closed(tally, 0)[0] < required:
                    add(sets, _closed(tally, still_open), first_part, second_part)
        tallies.append(sets)

    if cut_sets.root < FIRST_NODE:
        return CutSets([], cut_sets.root if tallies[cut_sets.root] else NO_SET)
    everything: dict[_Tally, int] = {}
    for part in tallies[cut_sets.root].values():
        add(everything, (0, ()), part, EMPTY_SET)
    return CutSets.reachable(nodes, everything.get((0, ()), NO_SET))


def _joined(first: _Tally, second: _Tally) -> _Tally:
    # In ascending order, so that the highest level of a group is the one that the dict keeps.
    groups = first[1] + second[1]
    return first[0] + second[0], tuple(dict(sorted(groups)).items()) if groups else ()


def _closed(tally: _Tally, still_open: int) -> _Tally:
    total, groups = tally
    if not groups:
        return tally
    total += sum(level for bit, level in groups if not bit & still_open)
    return total, tuple((bit, level) for bit, level in groups if bit & still_open)
