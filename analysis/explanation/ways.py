"""Trace the failure of a part to each hazard, and find the redundancy that it meets."""

import functools
import heapq
import itertools
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import networkx as nx

from ...metamodel.expressions import Operator
from ...metamodel.instances import Instance
from ...metamodel.safety import Asil, FailureMode, Gate, Hazard, NarrowingKind
from ..trees.masks import at_least
from .causation import Causation
from .scenarios import Scenarios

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
    """The failure mode that the steps start from."""
    is_alone: bool
    """Whether that failure mode causes the hazard with no other failure."""
    is_absorbed: bool | None
    """Whether the part is in no minimal cut set, as `b` in `a OR a AND b`. None if that is unknown."""
    steps: list[Step]
    via: list[str]
    """The components on the way, from the part to the hazard."""
    defeats: list[DefeatedRedundancy]


class WayFinder:
    """Finds a path from some failure modes to each hazard, with the fewest assumed steps."""

    def __init__(self, causation: Causation, part: Instance, modes: Sequence[FailureMode]) -> None:
        self._causation, self._part = causation, part
        self._modes = tuple(
            each for each in modes if causation.nodes[each] in causation.consequences
        )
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

    def way_to(
        self,
        hazard: Hazard,
        asil: Asil | None,
        in_cut_sets: Callable[[Hazard], Mapping[str, bool] | None],
    ) -> Way | None:
        """The path from the part to a hazard, or None if there is none.

        `in_cut_sets` gives the failure modes in a hazard's minimal cut sets, if those are known, each
        with whether it is a single point because its partners are absent.
        """
        top, bits = self._causation.tops[hazard], self._scenarios.bits
        enough = self._scenarios.causing(top)
        alone = tuple(itertools.islice((each for each in self._modes if bits[each] & enough), 1))
        if not (nodes := self._nodes_to(top, alone or self._modes, bool(alone))):
            return None
        is_absorbed = False if alone else None
        bereft: tuple[FailureMode, ...] = ()
        if not alone and (names := in_cut_sets(hazard)) is not None:
            needed = tuple(each for each in self._modes if self._names[each] in names)
            bereft = tuple(each for each in needed if names[self._names[each]])
            nodes, is_absorbed = self._nodes_to(top, bereft or needed, False) or nodes, not needed
        mode = self._causation.named[nodes[0]]
        assert isinstance(mode, FailureMode)
        steps = self._steps(mode, nodes)
        if bereft:
            alone, steps = bereft, [replace(each, needs_more=False) for each in steps]
        components = [self._part.name, *(each.component for each in steps)]
        via = [name for name, _ in itertools.groupby(components)]
        name, defeats = self._names[mode], self._defeats(top)
        return Way(hazard.name, asil, name, bool(alone), is_absorbed, steps, via, defeats)

    def _nodes_to(self, top: int, modes: tuple[FailureMode, ...], is_alone: bool) -> list[int]:
        came_from, nodes = self._search(modes, is_alone), []
        state: _State | None = (top, True) if (top, True) in came_from else None
        while state:
            nodes.append(state[0])
            state = came_from[state]
        return nodes[::-1]

    def _search_from(
        self, modes: tuple[FailureMode, ...], is_alone: bool
    ) -> dict[_State, _State | None]:
        """Dijkstra's search, through what one mode causes alone or else through all that can occur."""
        causation, scenarios = self._causation, self._scenarios

        def is_open(node: int) -> bool:
            if is_alone:
                return bool(scenarios.changing(node) & scenarios.bits[modes[0]])
            return scenarios.can_change(node)

        pending: list[tuple[int, int, _State, _State | None]]
        pending = sorted((0, 0, (causation.nodes[each], True), None) for each in modes)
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

    def _steps(self, mode: FailureMode, nodes: list[int]) -> list[Step]:
        """A step for each piece of logic, and for the port that the hazard names."""
        causation, changing = self._causation, self._scenarios.changing
        last_port = next(filter(causation.signal, reversed(nodes)), None)
        bit, is_assumed = self._scenarios.bits[mode], False
        steps: list[Step] = []
        for node, cause in itertools.pairwise(reversed(nodes)):
            is_gate, owner = isinstance(causation.named.get(node), Gate), causation.owner(node)
            if is_gate or causation.equations(node) or (node == last_port and owner.parent):
                # Assumed logic names no gates but those that were supplied with it.
                is_assumed = is_assumed if is_gate else causation.is_assumed(cause, node)
                steps.append(Step(owner.name, self._event(node), is_assumed))
            if steps and changing(cause) & bit and not changing(node) & bit:
                steps[-1] = replace(steps[-1], needs_more=True)
        return [Step(causation.owner(nodes[0]).name, mode.name, mode.is_assumed), *reversed(steps)]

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
        return nx.DiGraph(dict[int, Iterable[int]](self._causation.consequences))

    def _describe(self, junction: int) -> DefeatedRedundancy:
        causation, scenarios = self._causation, self._defeating(junction)
        owner = causation.owner(junction)
        inputs: dict[str, None] = {}
        operands = [junction]
        for node in operands:
            if node in causation.named:
                signal, holder = causation.signal(node), causation.owner(node)
                name = signal.side.port.name if signal else self._event(node)
                inputs[name if holder is owner else f"{holder.name}.{name}"] = None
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
