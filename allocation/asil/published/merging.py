"""Find the variables that can stand in for each other in every cut set."""

import random
from collections import Counter, defaultdict
from collections.abc import Hashable

from ....analysis.trees.cut_sets import FIRST_NODE, CutSets
from ..problem.definition import AllocationProblem

_PRIME = 2**127 - 1


def interchangeable(problem: AllocationProblem, *, exact_sums: bool) -> list[list[int]]:
    """The variables in classes, such that some optimum gives each class one level.

    Whatever the lowest of a class achieves, the others may be lowered to. So the cut sets of its
    first variable speak for all. For `exact_sums` that holds only of single failure modes.
    """
    partners = _partner_fingerprints(problem)
    group_sizes = Counter(problem.group_of)
    classes: dict[Hashable, list[int]] = defaultdict(list)
    for number, variable in enumerate(problem.variables):
        groups: dict[int, list[int]] = defaultdict(list)
        for event in variable.events:
            groups[problem.group_of[event]].append(partners[event])
        depends_on_others = any(len(own) < group_sizes[group] for group, own in groups.items())
        if depends_on_others or (exact_sums and len(variable.events) > 1):
            classes[number].append(number)
        else:
            role = tuple(sorted(tuple(sorted(own)) for own in groups.values()))
            classes[role, variable.lowest, variable.highest].append(number)
    return list(classes.values())


def _partner_fingerprints(problem: AllocationProblem) -> list[int]:
    """A number for each failure mode, equal for those that have the same partners in every hazard.

    Read the cut sets as a polynomial, with a product for each. A failure mode's partners are then
    the derivative by it, and two derivatives that agree at a random point modulo a 127-bit prime are
    the same but for a negligible chance. No cut set is listed.
    """
    draw = random.Random(0).randrange
    point = [draw(_PRIME) for _ in problem.names]
    derivatives = [0] * len(point)
    for requirement in problem.requirements:
        if requirement.level:
            _add_derivatives(requirement.family, point, draw(_PRIME), derivatives)
    return [each % _PRIME for each in derivatives]


def _add_derivatives(
    cut_sets: CutSets, point: list[int], weight: int, derivatives: list[int]
) -> None:
    values = cut_sets.fold(
        0, 1, point.__getitem__, lambda factor, high, low: (factor * high + low) % _PRIME
    )
    by_node = [0] * len(values)
    by_node[cut_sets.root] = weight
    for node in range(cut_sets.root, FIRST_NODE - 1, -1):
        factor, high, low = cut_sets.nodes[node - FIRST_NODE]
        above = by_node[node] % _PRIME
        by_node[low] += above
        by_node[high] += above * (point[~factor] if factor < 0 else values[factor])
        if factor < 0:
            derivatives[~factor] += above * values[high]
        else:
            by_node[factor] += above * values[high]
