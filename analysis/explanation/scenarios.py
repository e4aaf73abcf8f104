"""Evaluate the propagation graph in many scenarios at once, each of which is one bit of an integer."""

import functools
from collections import deque
from collections.abc import Sequence
from typing import NamedTuple

from ...metamodel.expressions import Operator
from ...metamodel.instances import is_condition
from ...metamodel.safety import FailureMode
from ..synthesis.propagation import Effect
from ..trees.masks import at_least, union
from .causation import Causation

_NOTHING_FAILS, _ANYTHING_MAY_FAIL = 1, 2


class Truth(NamedTuple):
    """The scenarios in which a node occurs. The two differ where that depends on a condition."""

    surely: int
    possibly: int


class Scenarios:
    """What occurs when nothing fails, when anything may, and when each of some modes fails alone."""

    def __init__(self, causation: Causation, modes: Sequence[FailureMode]) -> None:
        self.bits = {mode: 4 << number for number, mode in enumerate(modes)}
        """The scenario in which each of these fails alone."""
        self._all = (4 << len(modes)) - 1
        self._truths: dict[int, Truth] = {}
        for stage in causation.stages:
            if stage[0] in causation.absent:
                self._truths[stage[0]] = Truth(0, _ANYTHING_MAY_FAIL)
            elif isinstance(event := causation.named.get(stage[0]), FailureMode):
                own = self.bits.get(event, 0)
                possibly = self._all if is_condition(event) else own | _ANYTHING_MAY_FAIL
                self._truths[stage[0]] = Truth(own, possibly)
            else:
                self._settle(stage, causation)

    def can_change(self, node: int) -> bool:
        """Whether failures can change a node: false if it never occurs, or always does."""
        surely, possibly = self._truths[node]
        return bool((surely ^ possibly) & _ANYTHING_MAY_FAIL)

    def changing(self, node: int) -> int:
        """The scenarios of single failures in which a node is not as it is when nothing fails."""
        differing = (~each if each & _NOTHING_FAILS else each for each in self._truths[node])
        return union(differing) & self._all & ~_ANYTHING_MAY_FAIL

    def causing(self, node: int) -> int:
        """The scenarios of single failures that bring a node about, if the conditions allow."""
        return self.changing(node) & self._truths[node].possibly

    def _settle(self, stage: list[int], causation: Causation) -> None:
        """Find the least fixed point of a loop, or evaluate a node that is in none."""
        self._truths.update(dict.fromkeys(stage, Truth(0, 0)))
        members, pending, is_pending = set(stage), deque(stage), set(stage)
        while pending:
            is_pending.remove(node := pending.popleft())
            if (truth := self._evaluate(causation.effects[node])) != self._truths[node]:
                self._truths[node] = truth
                for each in causation.consequences[node]:
                    if each in members and each not in is_pending:
                        is_pending.add(each)
                        pending.append(each)

    def _evaluate(self, effect: Effect) -> Truth:
        causes = [self._truths[each] for each in effect.causes]
        match effect.operator:
            case Operator.NOT:
                return self._negated(*causes)
            case Operator.XOR:
                return functools.reduce(self._either, causes)
            case Operator.OR:
                return causes[0] if len(causes) == 1 else self._at_least(1, causes)
            case Operator.AND:
                return self._negated(self._at_least(1, list(map(self._negated, causes))))
        return self._at_least(effect.threshold, causes)

    def _negated(self, truth: Truth) -> Truth:
        return Truth(self._all ^ truth.possibly, self._all ^ truth.surely)

    def _either(self, first: Truth, second: Truth) -> Truth:
        not_both = self._negated(self._at_least(2, [first, second]))
        return self._at_least(2, [self._at_least(1, [first, second]), not_both])

    def _at_least(self, threshold: int, causes: list[Truth]) -> Truth:
        return Truth(
            at_least(threshold, [each.surely for each in causes]) & self._all,
            at_least(threshold, [each.possibly for each in causes]) & self._all,
        )
