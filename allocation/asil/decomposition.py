"""The rule of ASIL decomposition (ISO 26262-9), from which every solver derives its sums.

The levels of a cut set's independent members add up. Members that are not independent of each other
count once, as their highest. Conditions count for nothing, and the analysis has already taken them
out of the cut sets that solvers see. The verifier has a version of its own, on purpose.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence


def independent_terms(cut_set: Iterable[int], group_of: Sequence[int]) -> list[list[int]]:
    """The terms of a cut set's sum. Each is a list of members, of which the highest counts."""
    terms = defaultdict(list)
    for event in cut_set:
        terms[group_of[event]].append(event)
    return list(terms.values())


def achieved(
    cut_set: Iterable[int], group_of: Sequence[int], level_of: Callable[[int], int]
) -> int:
    """What the levels in a cut set add up to."""
    return sum(max(map(level_of, term)) for term in independent_terms(cut_set, group_of))
