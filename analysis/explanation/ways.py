"""Trace the failure of a part to each hazard, and find the redundancy that it meets."""

import functools
import heapq
import itertools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import networkx as nx

from ...metamodel.expressions import Operator
from ...metamodel.instances import Instance
from ...metamodel.safety import Asil, FailureMode, Gate, Hazard, NarrowingKind
from .causation import Causation
from .scenarios import Scenarios, at_least

_State = tuple[int, bool]
"""A node, and whether the failure makes it occur. Behind a NOT, the failure prevents it."""


@dataclass(frozen=True)
class Step:
    """One thing that goes wrong on the way to a hazard."""

    component: str
    event: str
    """A failure mode, a deviation such as `Omission-out`, or a gate, as its component names it."""
    is_assumed: bool = False
    """Whether nobody has stated it, so that asilkit takes the worst case."""
    needs_more: bool = False
    """Whether it needs a further failure, as it does behind a redundancy that holds."""


@dataclass(frozen=True)
class DefeatedRedundancy:
    """Logic that waits for several failures, all of which one failure brings about."""

    component: str
    """Empty for the logic of the hazard itself."""
    inputs: tuple[str, ...]
    """The ports at which that failure arrives, or else the events that it causes."""
    is_stated: bool
    """Whether an overlay states it as `redundant`. Otherwise it is an AND or a vote in the logic."""


@dataclass(frozen=True)
class Way:
    """How the failure of a part reaches one hazard."""

    hazard: str
    asil: Asil | None
    failure_mode: str
    """The one that the steps start from."""
    is_alone: bool
    """Whether that failure mode causes the hazard with no other failure."""
    steps: list[Step]
    via: list[str]
    """The components on the way, from the part to the hazard."""
    defeats: list[DefeatedRedundancy]


class WayFinder:
    """The ways from some failure modes. Of several, it takes one with the fewest assumed steps."""

    def __init__(self, causation: Causation, part: Instance, modes: Sequence[FailureMode]) -> None:
        self._causation, self._part = causation, part
        self._modes = [each for each in modes if causation.nodes[each] in causation.consequences]
        self._scenarios = Scenarios(causation, self._modes)
        self._names = {mode: name for name, mode in causation.architecture.failure_modes.items()}
        self._search = functools.cache(self._search_from)
        self._junctions = [
            node
            for node in causation.consequences
            if node in causation.effects
            and causation.effects[node].operator in (Operator.AND, Operator.ATLEAST)
        ]
        self._defeated = [node for node in self._junctions if self._defeating(node)]

    def way_to(self, hazard: Hazard, asil: Asil | None) -> Way | None:
        causation, top = self._causation, self._causation.tops[hazard]
        enough = self._scenarios.causing(top)
        alone = next((each for each in self._modes if self._scenarios.bits[each] & enough), None)
        came_from = self._search(alone)
        if (top, True) not in came_from:
            return None
        states: list[_State] = [(top, True)]
        while earlier := came_from[states[-1]]:
            states.append(earlier)
        nodes = [node for node, _ in reversed(states)]
        mode = causation.named[nodes[0]]
        assert isinstance(mode, FailureMode)
        steps = list(self._steps(mode, nodes))
        via = [self._part.name, *(each.component for each in steps)]
        via = [name for name, before in zip(via, [None, *via], strict=False) if name != before]
        is_alone, defeats = alone is not None, self._defeats(top)
        return Way(hazard.name, asil, self._names[mode], is_alone, steps, via, defeats)

    def _search_from(self, alone: FailureMode | None) -> dict[_State, _State | None]:
        """Dijkstra's search: through what one mode causes alone, or else from all of the modes."""
        causation, scenarios = self._causation, self._scenarios
        is_open: Callable[[int], object] = scenarios.can_change
        if alone:
            bit = scenarios.bits[alone]
            is_open = lambda node: scenarios.changing(node) & bit  # noqa: E731
        pending: list[tuple[int, int, _State, _State | None]] = [
            (0, 0, (causation.nodes[each], True), None)
            for each in ([alone] if alone else self._modes)
        ]
        heapq.heapify(pending)
        came_from: dict[_State, _State | None] = {}
        while pending:
            assumed, length, state, earlier = heapq.heappop(pending)
            if state in came_from:
                continue
            came_from[state] = earlier
            node, occurs = state
            for effect in filter(is_open, causation.consequences[node]):
                costs = (
                    assumed + causation.is_assumed(node, effect),
                    length + bool(causation.equations(effect)),
                )
                senses = {Operator.NOT: [not occurs], Operator.XOR: [True, False]}
                for sense in senses.get(causation.effects[effect].operator, [occurs]):
                    if (effect, sense) not in came_from:
                        heapq.heappush(pending, (*costs, (effect, sense), state))
        return came_from

    def _steps(self, mode: FailureMode, nodes: list[int]) -> Iterator[Step]:
        """A step for each piece of logic, and for the port that the hazard names."""
        causation, scenarios = self._causation, self._scenarios
        step = Step(causation.owner(nodes[0]).name, mode.name, mode.is_assumed)
        yield step
        last_port = next(filter(causation.signal, reversed(nodes)), None)
        needs_more, bit = False, scenarios.bits[mode]
        for cause, node in itertools.pairwise(nodes):
            needs_more |= bool(
                scenarios.changing(cause) & bit and not scenarios.changing(node) & bit
            )
            is_gate, owner = isinstance(causation.named.get(node), Gate), causation.owner(node)
            if is_gate or causation.equations(node) or (node == last_port and owner.parent):
                step = Step(owner.name, self._event(node), causation.is_assumed(cause, node))
                yield replace(step, needs_more=needs_more)
                needs_more = False

    def _event(self, node: int) -> str:
        named = self._causation.named[node]
        if isinstance(named, (FailureMode, Gate)):
            return named.name
        return f"{named.failure_class}-{named.side.port.name}"

    def _defeating(self, junction: int) -> int:
        """The scenarios in which one failure brings about an AND or a vote by several operands."""
        operands = dict.fromkeys(self._causation.effects[junction].causes)
        several = at_least(2, list(map(self._scenarios.causing, operands)))
        return several & self._scenarios.causing(junction)

    def _defeats(self, top: int) -> list[DefeatedRedundancy]:
        if not self._defeated:
            return []
        before = nx.ancestors(self._graph, top) | {top}
        return list(
            dict.fromkeys(self._describe(each) for each in self._defeated if each in before)
        )

    @functools.cached_property
    def _graph(self) -> "nx.DiGraph[int]":
        return nx.DiGraph(self._causation.consequences)

    def _describe(self, junction: int) -> DefeatedRedundancy:
        causation, scenarios = self._causation, self._defeating(junction)
        owner = causation.owner(junction)
        inputs: dict[str, None] = {}
        operands = [junction]
        for node in operands:
            named, signal = causation.named.get(node), causation.signal(node)
            if signal:
                is_own = causation.owner(node) is owner
                architecture = causation.architecture
                inputs[signal.side.port.name if is_own else architecture.name_of(signal.side)] = (
                    None
                )
            elif isinstance(named, FailureMode):
                inputs[self._names[named]] = None
            else:
                causes = causation.effects[node].causes
                reached = (each for each in causes if self._scenarios.causing(each) & scenarios)
                operands += [each for each in dict.fromkeys(reached) if each not in operands]
        is_stated = any(
            each.kind is NarrowingKind.REDUNDANT and inputs.keys() <= set(each.subjects)
            for each in owner.component.narrowings
        )
        name = "" if causation.defined_by(junction) is None else owner.name
        return DefeatedRedundancy(name, tuple(sorted(inputs)), is_stated)
