"""Check levels against the unreduced cut sets. No solver shares any of this code."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from ...analysis.cut_sets import EMPTY_SET, FIRST_NODE, NO_SET, CutSets, Node
from ...metamodel.safety import Asil
from .problem import AllocationProblem, Constraint, EqualLevels, LevelBound

_Tally = tuple[int, tuple[tuple[int, int], ...]]
"""What part of a cut set adds up to: a sum, and the highest level of each group still open."""


@dataclass(frozen=True)
class Violation:
    """A cut set whose levels fall short of its hazard's."""

    hazard: str
    cut_set: tuple[str, ...]
    required: Asil
    achieved: Asil


def is_valid(problem: AllocationProblem, levels: Sequence[int]) -> bool:
    """Whether a level for each failure mode meets every constraint and every hazard."""
    return (
        all(0 <= level <= 4 for level in levels)
        and all(len({levels[event] for event in item.events}) == 1 for item in problem.items)
        and not broken_constraints(problem, levels)
        and all(
            cut_sets_below(each.level, each.cut_sets, levels, problem.group_of).root == NO_SET
            for each in problem.requirements
        )
    )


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
