"""Join the diagrams of independent modules into one diagram for a whole tree."""

from array import array

from ..trees.cut_sets import EMPTY_SET, FIRST_NODE, NO_SET
from .decision_diagrams import Diagram


class Assembly:
    """One diagram for a whole tree, in which a solved module is a variable of those around it.

    With `skips_never` it is a family of cut sets, and otherwise a BDD.
    """

    def __init__(self, *, skips_never: bool) -> None:
        self.table = array("i")
        self.roots: dict[int, int] = {}
        self._skips_never = skips_never

    def add(self, gate: int, diagram: Diagram, variables: list[int]) -> None:
        numbers = [NO_SET, EMPTY_SET] + [NO_SET] * diagram.size
        factors = [self.roots.get(each, ~each) for each in variables]
        free = FIRST_NODE + len(self.table) // 3
        for node, variable, high, low in diagram.nodes():
            factor, high, low = factors[variable], numbers[high], numbers[low]
            if factor == NO_SET or high == (NO_SET if self._skips_never else low):
                numbers[node] = low
            else:
                self.table.extend((factor, high, low))
                numbers[node] = free
                free += 1
        self.roots[gate] = numbers[diagram.root]
