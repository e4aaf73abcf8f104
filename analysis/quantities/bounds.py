"""True bounds on the probability of a top event that has no BDD.

The events of a sum of products are decided one after another, as a BDD would do it. But only the few
partial decisions that matter most are followed to their end. Each of the others is settled with a
cheap bound on either side, so the result holds for any logic, and is exact if none was left.
"""

import decimal
import functools
import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from ..diagrams.decision_diagrams import Diagram
from ..trees.cut_sets import EMPTY_SET, NO_SET

_MOST_STATES = 10_000
"""The most partial decisions that are followed in one module, shared evenly among its variables."""
_ROUNDING = 1e-9
"""Each module's bounds are widened by this share, which is far more than rounding can move them."""


class Interval(NamedTuple):
    """The lowest and the highest that a probability can be."""

    lowest: float
    highest: float

    def text(self, digits: int = 6, style: Literal["g", "e"] = "g") -> str:
        """Such as "0.25 to 0.26", rounded outwards so that it is still true."""
        form = f".{digits - 1}e" if style == "e" else f".{digits}g"
        ends = (
            decimal.Context(digits, rounding).create_decimal(repr(end))
            for end, rounding in zip(
                self, (decimal.ROUND_FLOOR, decimal.ROUND_CEILING), strict=True
            )
        )
        return " to ".join(format(float(end), form) for end in ends)


_NEVER, _ALWAYS, _UNKNOWN = Interval(0.0, 0.0), Interval(1.0, 1.0), Interval(0.0, 1.0)


class ModuleDiagram(NamedTuple):
    """An independent module as a BDD, or else as a sum of products over literals."""

    gate: int
    variables: list[int]
    """The event, or the gate of an inner module, at each level."""
    diagram: Diagram
    is_bdd: bool

    @property
    def inputs(self) -> set[int]:
        """Those of its variables that the diagram decides."""
        per_variable = 1 if self.is_bdd else 2
        return {self.variables[each // per_variable] for each in self.diagram.variables}


@dataclass(frozen=True, eq=False)
class BoundedTree:
    """What bounds a top event's probability: the diagrams of its modules, innermost first."""

    modules: list[ModuleDiagram]

    @property
    def events(self) -> set[int]:
        """The basic events whose probabilities it takes."""
        return self._needed - {module.gate for module in self.modules}

    def bounds(self, of_event: Sequence[float | None]) -> Interval | None:
        """Bounds on the probability, for independent events; None if one that it needs is unknown."""
        chances = ((event, of_event[event]) for event in self.events)
        return self.between(
            {at: None if each is None else Interval(each, each) for at, each in chances}
        )

    def between(self, of_event: Mapping[int, Interval | None]) -> Interval | None:
        """Bounds on the probability, where each event's is only known to lie in an interval."""
        known = {event: chance for event in self.events if (chance := of_event[event])}
        if len(known) < len(self.events):
            return None
        for gate, variables, diagram, is_bdd in self.modules:
            if gate in self._needed:
                chances = [known.get(each, _UNKNOWN) for each in variables]
                found = _of_bdd(diagram, chances) if is_bdd else _Walk(diagram, chances).bounds()
                known[gate] = Interval(
                    found.lowest * (1 - _ROUNDING), min(found.highest * (1 + _ROUNDING), 1.0)
                )
        return known[self.modules[-1].gate]

    @functools.cached_property
    def _needed(self) -> set[int]:
        needed = {self.modules[-1].gate}
        for module in reversed(self.modules):
            if module.gate in needed:
                needed |= module.inputs
        return needed


def _of_bdd(diagram: Diagram, chances: list[Interval]) -> Interval:
    values = [_NEVER, _ALWAYS, *[_NEVER] * diagram.size]
    for node, variable, high, low in diagram.nodes():
        values[node] = _decided(chances[variable], values[high], values[low])
    return values[diagram.root]


def _decided(chance: Interval, if_true: Interval, if_false: Interval) -> Interval:
    """Bounds on the probability of an if-then-else on one variable.

    The probability is linear in that of the variable, so it is least and greatest at the ends.
    """
    return Interval(
        min(each * if_true.lowest + (1 - each) * if_false.lowest for each in chance),
        max(each * if_true.highest + (1 - each) * if_false.highest for each in chance),
    )


_State = frozenset[int]
"""What is left to decide: the OR of these nodes."""


class _Walk:
    """One pass down a sum of products, with the probability of reaching each state."""

    def __init__(self, diagram: Diagram, chances: list[Interval]) -> None:
        self._chances = chances
        self._variable: dict[int, int] = {}
        self._nodes_of: dict[int, set[int]] = defaultdict(set)
        self._if_true: dict[int, _State] = {}
        self._if_false: dict[int, _State] = {}
        self._of_node = {EMPTY_SET: _ALWAYS}
        self._negating: set[int] = set()
        for node, literal, high, low in diagram.nodes():
            self._add(node, literal, high, low)
        self._waiting: dict[int, dict[_State, float]] = defaultdict(lambda: defaultdict(float))
        self._settled: list[tuple[float, Interval]] = []
        self._reach(_State({diagram.root} - {NO_SET}), 1.0)

    def bounds(self) -> Interval:
        allowance = _MOST_STATES
        for done, variable in enumerate(sorted(self._nodes_of)):
            states = self._waiting.pop(variable, {})
            self._settle_all_but(max(allowance // (len(self._nodes_of) - done), 1), states)
            allowance -= len(states)
            for state, share in states.items():
                self._decide(variable, state, share)
        return Interval(
            math.fsum(share * each.lowest for share, each in self._settled),
            math.fsum(share * each.highest for share, each in self._settled),
        )

    def _add(self, node: int, literal: int, high: int, low: int) -> None:
        variable, is_negated = divmod(literal, 2)
        if self._variable.get(low) == variable:  # The products with its negation follow.
            if_true, if_false = self._if_true[low], self._if_false[low]
        else:
            if_true = if_false = _State({low} - {NO_SET})
        if is_negated:
            if_false |= {high}
        else:
            if_true |= {high}
        self._variable[node] = variable
        self._nodes_of[variable].add(node)
        self._if_true[node], self._if_false[node] = if_true, if_false
        self._of_node[node] = _decided(
            self._chances[variable], self._rough(if_true), self._rough(if_false)
        )
        if is_negated or high in self._negating or low in self._negating:
            self._negating.add(node)

    def _reach(self, state: _State, share: float) -> None:
        if EMPTY_SET in state:
            self._settled.append((share, _ALWAYS))
        elif state and share:
            self._waiting[min(map(self._variable.__getitem__, state))][state] += share

    def _decide(self, variable: int, state: _State, share: float) -> None:
        deciding = state & self._nodes_of[variable]
        rest = state - deciding
        if_true = rest.union(*map(self._if_true.__getitem__, deciding))
        if_false = rest.union(*map(self._if_false.__getitem__, deciding))
        lowest, highest = self._chances[variable]
        self._reach(if_true, share * lowest)
        self._reach(if_false, share * (1 - highest))
        if (
            lowest < highest
        ):  # An inner module has bounds too, and what lies between goes either way.
            either = _decided(_UNKNOWN, self._rough(if_true), self._rough(if_false))
            self._settled.append((share * (highest - lowest), either))

    def _settle_all_but(self, most: int, states: dict[_State, float]) -> None:
        """Keep the states whose rough bounds would leave the widest gap."""
        if len(states) > most:
            rough = {state: self._rough(state) for state in states}
            gaps = {each: states[each] * (high - low) for each, (low, high) in rough.items()}
            for state in sorted(gaps, key=gaps.__getitem__)[:-most]:
                self._settled.append((states.pop(state), rough[state]))

    def _rough(self, state: _State) -> Interval:
        """Cheap bounds on an OR: at least its likeliest operand, and at most their sum.

        Operands with no negation tend to occur together, so they are at most as likely as if they
        were independent.
        """
        lowest = monotone = negating = 0.0
        for node in state:
            low, high = self._of_node[node]
            lowest = max(lowest, low)
            if node in self._negating:
                negating += high
            else:
                monotone += (1 - monotone) * high
        return Interval(lowest, min(monotone + negating, 1.0))
