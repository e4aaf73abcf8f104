"""The rule of ASIL decomposition (ISO 26262-9): the levels of independent failures add up.

Members of a cut set that are not independent of each other count once, as their highest. Conditions
count for nothing, and the analysis has already taken them out of the cut sets that solvers see.

Whatever works out a level for given members calls `combined`. Methods that search rely on more: that
`combined` is addition. Those are the integer programme, the shortest paths in `CutSets`, the SAT
formulas of `FailureLogic`, the matrices of the published methods, and the shares of decomposition
points. So another rule takes more than a change here, and `require_addition` refuses one. The
verifier adds up with code of its own, on purpose.
"""

import itertools
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence

from ....metamodel.diagnostics import SolverError
from ....metamodel.safety import Asil


def combined(levels: Iterable[int]) -> int:
    """The level that independent failures achieve together. It can exceed D."""
    return sum(levels)


def require_addition() -> None:
    """Refuse a rule that the searches would not follow, rather than call their answer optimal."""
    if any(combined(pair) != sum(pair) for pair in itertools.product(range(len(Asil)), repeat=2)):
        raise SolverError("the solvers assume that levels add up, and the rule in use does not")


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
    return combined(max(map(level_of, term)) for term in independent_terms(cut_set, group_of))
