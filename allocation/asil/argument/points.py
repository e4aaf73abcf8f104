"""Decomposition points: the gates at which a level is split.

From the top, a hazard's level is required of every input of an OR. At an AND or a vote it is split
among the inputs, each of which must then deliver its share. A gate that several others use must meet
the highest of their demands, and one that alone makes several branches of a point fail must carry
their shares together. The cut sets stay the test of validity, and the points explain it.
"""

import functools
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from ....analysis.results import Analysis
from ....analysis.trees.fault_graph import NEVER
from ....analysis.trees.masks import mask_of, overlap, set_bits, union
from ....metamodel.asil import notation
from ....metamodel.expressions import Operator
from ....metamodel.naming import UniqueNames
from ....metamodel.safety import Asil
from ..problem.definition import AllocationProblem
from .delivery import Delivery

_MOST_NAMED_INPUTS = 3


@dataclass(frozen=True)
class RequiredLevel:
    """What is required of a gate or a failure mode, and the level of the hazard that requires it."""

    level: Asil
    origin: Asil
    is_whole: bool = True
    """False if it is a share of a decomposition, as the D of D(D) + QM(D) is too."""

    def share(self, level: int) -> "RequiredLevel":
        return RequiredLevel(Asil(level), self.origin, is_whole=False)

    def joined(self, other: "RequiredLevel") -> "RequiredLevel":
        """The least requirement that meets both this one and the other."""
        higher = max(self, other, key=lambda each: (each.level, each.is_whole))
        return replace(higher, origin=max(self.origin, other.origin))

    def __str__(self) -> str:
        return notation(self.level, self.origin, is_share=not self.is_whole)


@dataclass(frozen=True)
class Branch:
    """An input of a decomposition point, with its share."""

    name: str
    required: RequiredLevel
    events: int = field(repr=False)
    """A bit for each of its failure modes, with those that other branches have too."""
    node: int = field(default=NEVER, repr=False)


@dataclass(frozen=True)
class DecompositionPoint:
    """A gate at which a level is split."""

    number: int
    gate: str
    required: RequiredLevel
    branches: tuple[Branch, ...]
    needed: int
    """How many of the branches must fail. The shares of any so many add up to what is required."""
    shared: dict[str, Asil]
    """The failure modes that are in several branches, with the level that each carries by itself."""
    dependent: tuple[str, ...]
    """The other failure modes that are in one dependent group with some of another branch."""
    hazards: tuple[str, ...]
    node: int = field(default=NEVER, repr=False)

    @functools.cached_property
    def events(self) -> int:
        """A bit for each failure mode of any branch."""
        return union(each.events for each in self.branches)

    def across(self, event: int) -> int:
        """A mask of the failure modes in other branches than this one's, unless both shares are QM."""
        own = [each for each in self.branches if each.events >> event & 1]
        return union(
            other.events
            for other in self.branches
            if any(one is not other and (one.required.level or other.required.level) for one in own)
        )

    @property
    def steps(self) -> list[str]:
        """The split in the standard's schemes, each of which has two shares."""
        shares = sorted(each.required.level for each in self.branches)[: self.needed]
        return list(dict.fromkeys(_steps(self.required, shares[::-1])))

    @property
    def vote(self) -> str:
        """Words such as "any 2 of 3" for a voting gate; empty if all branches must fail."""
        count = len(self.branches)
        return f"any {self.needed} of {count}" if self.needed < count else ""


def _steps(whole: RequiredLevel, shares: Sequence[int]) -> Iterator[str]:
    """Split shares, the highest first, in two as evenly as can be. Those at QM part last."""
    if len(shares) < 2 or not whole.level:
        return
    cuts = range(1, min(len(shares), Asil.D))
    cut = min(cuts, key=lambda at: max(sum(shares[:at]), sum(shares[at:])))
    halves = sorted((shares[:cut], shares[cut:]), key=sum, reverse=True)
    yield f"{whole} = {' + '.join(str(whole.share(sum(each))) for each in halves)}"
    for half in halves:
        yield from _steps(whole.share(sum(half)), half)


class Decomposition:
    """How the levels of the hazards come down the fault trees to the failure modes."""

    def __init__(
        self, analysis: Analysis, problem: AllocationProblem, levels: Sequence[int]
    ) -> None:
        self._trees, self._event_names = analysis.trees, analysis.event_names
        self._problem, self._levels = problem, levels
        graph, tops = self._trees.graph, [each.top for each in analysis.hazards]
        self._delivery = Delivery(graph, tops, levels, problem.group_of)
        self._labels = {each.top: each.name for each in analysis.hazards} | self._trees.labels
        self._places: dict[int, str] = {}
        """The nearest name above each node."""
        self._names: dict[int, str] = {}
        self._free_names = UniqueNames(*self._event_names, separator=" #")
        self._hazard_names = [each.name for each in analysis.hazards]
        self._hazards: dict[int, int] = defaultdict(int)

        self.required: dict[int, RequiredLevel] = {}
        """The level that is required of each node of the fault trees."""
        self.points: list[DecompositionPoint] = []
        """The decomposition points, each before those below it."""
        self.point_at: dict[int, DecompositionPoint] = {}
        self.unexplained_nodes: list[int] = []
        self.unexplained: list[str] = []
        """The gates whose inputs do not add up one by one: the levels fail, or the logic has negation."""
        for at, hazard in enumerate(analysis.hazards):
            if hazard.asil and hazard.top >= 0:
                self._require(hazard.top, RequiredLevel(hazard.asil, hazard.asil), 1 << at)
        for gate in reversed(graph.gates_below(tops)):
            place = self._labels.get(gate) or self._places[gate]
            self._places |= dict.fromkeys(graph.gates[gate].operands, place)
            if gate in self.required:
                self._pass_down(gate)
        self._cover_expanded_trees(analysis)

    def _cover_expanded_trees(self, analysis: Analysis) -> None:
        """Copy requirements and points to the trees that have the joint events of common causes.

        Those are the trees that are drawn, and their gates are different nodes.
        """
        graph, joint = self._trees.graph, self._trees.common_causes.joint_events
        gates = graph.gates_below(each.expanded_top for each in analysis.hazards) if joint else []
        plain = graph.copy_to(graph, gates, lambda event: NEVER if event in joint else event)
        for gate, twin in zip(gates, plain, strict=True):
            if twin in self.required:
                self.required[gate] = self.required[twin]
            if twin in self.point_at:
                self.point_at[gate] = self.point_at[twin]

    def _require(self, node: int, required: RequiredLevel, hazards: int) -> None:
        self.required[node] = required.joined(self.required.get(node, required))
        self._hazards[node] |= hazards if required.level else 0

    def _pass_down(self, gate: int) -> None:
        required, delivery = self.required[gate], self._delivery
        inputs, needed = delivery.inputs(gate)
        if not inputs:
            return
        if needed == 1 or all(delivery.of(each) >= required.level for each in inputs):
            demands = [required] * len(inputs)
        elif delivery.of(gate) < required.level or not (shares := self._shares(gate)):
            self.unexplained_nodes.append(gate)
            self.unexplained.append(self._name(gate))
            return
        else:
            demands = [required.share(each) for each in shares]
            self.point_at[gate] = self._point(gate, demands)
            self.points.append(self.point_at[gate])
            for cause, positions in delivery.common_causes(inputs):
                level = min(sum(shares[at] for at in positions), required.level, delivery.of(cause))
                demand = required if level == required.level else required.share(level)
                self._require(cause, demand, self._hazards[gate])
        for node, demand in zip(inputs, demands, strict=True):
            self._require(node, demand, self._hazards[gate])

    def _shares(self, gate: int) -> list[int] | None:
        """Split a gate's required level among its inputs, or give None if they do not reach it.

        The strongest inputs take what they can, so that the level rests on as few as possible.
        """
        delivery, level = self._delivery, self.required[gate].level
        inputs, needed = delivery.inputs(gate)
        order = sorted(range(len(inputs)), key=lambda at: -delivery.of(inputs[at]))
        spare, weakest = order[: len(inputs) - needed], order[len(inputs) - needed :]
        shares, reached, taken = [0] * len(inputs), 0, []
        for at in weakest:
            if reached < level and delivery.of(inputs[at]):
                taken.append(inputs[at])
                # An input that depends on earlier ones adds less than it delivers. In a vote any
                # input can take another's place, so there the shares must not depend on the order.
                total = (
                    sum(map(delivery.of, taken)) if spare else delivery.together(taken, len(taken))
                )
                shares[at] = max(min(total, level) - reached, 0)
                reached += shares[at]
        for at in spare:
            shares[at] = shares[weakest[0]]
        return shares if reached == level else None

    def _point(self, gate: int, demands: list[RequiredLevel]) -> DecompositionPoint:
        inputs, needed = self._delivery.inputs(gate)
        masks = [self._delivery.failure_modes(each) for each in inputs]
        names, shared = self._problem.names, overlap(masks)
        branches = (
            Branch(self._name(node), demand, mask, node)
            for node, demand, mask in zip(inputs, demands, masks, strict=True)
        )
        return DecompositionPoint(
            number=len(self.points) + 1,
            gate=self._name(gate),
            required=self.required[gate],
            branches=tuple(branches),
            needed=needed,
            shared={names[each]: Asil(self._levels[each]) for each in set_bits(shared)},
            dependent=tuple(
                names[each] for each in self._dependent(masks) if not shared >> each & 1
            ),
            hazards=tuple(self._hazard_names[at] for at in set_bits(self._hazards[gate])),
            node=gate,
        )

    def _dependent(self, masks: list[int]) -> list[int]:
        group_of = self._problem.group_of
        if group_of[-1] == len(group_of) - 1:  # Groups are numbered as they turn up.
            return []
        events = [list(set_bits(each)) for each in masks]
        across = overlap(mask_of(group_of[each] for each in own) for own in events)
        return sorted({each for own in events for each in own if across >> group_of[each] & 1})

    def _name(self, node: int) -> str:
        if node < len(self._event_names):
            return self._event_names[node]
        if node not in self._names:
            self._names[node] = self._free_names.take(
                self._labels.get(node) or self._describe(node)
            )
        return self._names[node]

    def _describe(self, gate: int) -> str:
        """A name for an unnamed gate inside an expression, made from its place or its first inputs."""
        kind, operands, _ = self._trees.graph.gates[gate]
        if kind in (Operator.AND, Operator.ATLEAST):
            return f"{kind} in {self._places[gate]}"
        inputs = [
            self._event_names[each]
            if each < len(self._event_names)
            else self._labels.get(each, "(...)")
            for each in operands[:_MOST_NAMED_INPUTS]
        ]
        inputs += ["..."] * (len(operands) > _MOST_NAMED_INPUTS)
        return f" {kind} ".join(inputs)
