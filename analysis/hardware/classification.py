"""Find the order of each event of a hazard, and the pairs that are cut sets, without listing any.

The diagram of the cut sets answers in two passes. Where there is none, a tree with no negation
answers by itself: it is evaluated for many states at once, with one bit for each.
"""

import functools
import itertools
import operator
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

from ...metamodel.expressions import Operator
from ..resources.limits import Limits
from ..results import HazardAnalysis
from ..trees.cut_sets import EMPTY_SET, FIRST_NODE, CutSets
from ..trees.fault_graph import ALWAYS, NEVER, FaultGraph
from ..trees.lightest import LightestCutSets
from ..trees.masks import set_bits
from ..trees.normal_form import negation_normal_form
from ..trees.satisfiability import Clause, Satisfier
from .hosts import hosted_partners

MOST_CONDITIONS = 6
"""The most conditions in a tree that is classified without cut sets, once for each of their states."""


@dataclass(frozen=True)
class Classification:
    """How the failures of one hazard act. Conditions are left out of every cut set."""

    orders: dict[int, int]
    """For each event in a cut set, the order of its shortest one."""
    partners: dict[int, int]
    """For each event, a bit for every other that makes a cut set of order 2 with it."""
    only_with_guests: frozenset[int] = frozenset()
    """The faults of hosts that have a cut set in which every partner runs on that host."""


def classify(hazard: HazardAnalysis, highest_order: int = 2) -> Classification | None:
    """Find the order of each event of a hazard, and its dual-point partners; None if out of reach.

    An order above `highest_order` may be given too low, but stays above it.

    A host's fault can defeat whatever runs on that host, so such partners add nothing to its order.
    """
    if (plain := _classified(hazard, highest_order, frozenset())) is None:
        return None
    orders, partners, alone = dict(plain.orders), dict(plain.partners), set[int]()
    for guests, faults in hosted_partners(hazard).items():
        if (hosted := _classified(hazard, highest_order, guests)) is None:
            return None
        for fault in (each for each in faults if each in hosted.orders and each in orders):
            if hosted.orders[fault] == 1 and (orders[fault] > 1 or plain.partners[fault]):
                alone.add(fault)
            orders[fault] = min(orders[fault], hosted.orders[fault])
            for other in set_bits(hosted.partners[fault] & ~partners[fault]):
                partners[fault] |= 1 << other
                partners[other] |= 1 << fault
                orders[other] = min(orders[other], 2)
    return Classification(orders, partners, frozenset(alone))


def together(classes: list[Classification]) -> Classification:
    """Merge the classifications of a goal's hazards, taking each fault at its worst."""
    orders: dict[int, int] = {}
    partners: dict[int, int] = defaultdict(int)
    for each in classes:
        for event, order in each.orders.items():
            orders[event] = min(order, orders.get(event, order))
            partners[event] |= each.partners[event]
    alone = frozenset().union(*(each.only_with_guests for each in classes))
    return Classification(orders, dict(partners), alone)


def possible_cut_sets(hazard: HazardAnalysis, classes: Classification) -> CutSets:
    """A hazard's cut sets. Where they are not all known, every set of faults that might be one."""
    if hazard.family is not None and hazard.complete:
        return hazard.family
    # Without conditions, a single point is in no other cut set.
    lowest = 1 if hazard.architecture.conditions or classes.only_with_guests else 2
    events = [event for event, order in classes.orders.items() if order >= lowest]
    nodes = [(~event, below, below) for below, event in enumerate(events, EMPTY_SET)]
    return CutSets(nodes, EMPTY_SET + len(nodes))


def _classified(
    hazard: HazardAnalysis, highest_order: int, given: frozenset[int]
) -> Classification | None:
    """Classify a hazard's events, with the `given` ones counted as conditions."""
    if (family := hazard.family) is not None and hazard.complete:
        return _from_diagram(
            replace(family, conditions=family.conditions | given) if given else family
        )
    graph, top = hazard.trees.graph, hazard.expanded_top
    if highest_order > 2 or not graph.is_coherent(top):
        return None
    events = _MonotoneTree(graph, top).events
    in_tree = [each for each in events if each in given or each in hazard.condition_events]
    if len(in_tree) > MOST_CONDITIONS:
        return None
    return _from_tree(graph, top, in_tree, hazard.logic.limits)


def _from_diagram(family: CutSets) -> Classification:
    # A mask sums up some sets: bit 0 says that one has no failure, and bit e + 1 that one has only e.
    def of_event(event: int) -> int:
        return 1 if event in family.conditions else 2 << event

    def joined(first: int, second: int) -> int:
        return (first if second & 1 else 0) | (second if first & 1 else 0)

    within = family.fold(0, 1, of_event, lambda factor, high, low: joined(factor, high) | low)
    around: dict[int, int] = defaultdict(int, {family.root: 1})
    for node in range(family.root, FIRST_NODE - 1, -1):
        factor, high, low = family.nodes[node - FIRST_NODE]
        here = around.pop(node, 0)
        around[low] |= here
        around[high] |= joined(here, of_event(~factor) if factor < 0 else within[factor])
        around[factor] |= joined(here, within[high])
    lightest = LightestCutSets(family, lambda event: event not in family.conditions)
    failures = family.events - family.conditions
    return Classification(
        {event: int(lightest.weight_through[event]) for event in failures},
        {event: around[~event] >> 1 for event in failures},
    )


def _from_tree(
    graph: FaultGraph, top: int, conditions: list[int], limits: Limits
) -> Classification:
    """Classify the events of a tree with no negation, without its cut sets.

    The failures of a cut set are a minimal set under some state of the conditions.
    """
    orders: dict[int, int] = {}
    partners: dict[int, int] = defaultdict(int)
    for states in itertools.product((ALWAYS, NEVER), repeat=len(conditions)):
        given, copy = dict(zip(conditions, states, strict=True)), FaultGraph(graph.event_count)
        tree = _MonotoneTree(copy, *graph.copy_to(copy, [top], functools.partial(_node_of, given)))
        for event in tree.events:
            if tree.single_points >> event & 1:
                orders[event] = 1
            elif others := tree.partners(event):
                orders.setdefault(event, 2)
                partners[event] |= others
    whole = _MonotoneTree(graph, top)
    longer = [event for event in whole.events if event not in orders and event not in conditions]
    orders |= dict.fromkeys(whole.in_cut_sets(longer, limits), 3)
    return Classification(orders, {event: partners[event] for event in orders})


def _node_of(given: dict[int, int], event: int) -> int:
    return given.get(event, event)


class _MonotoneTree:
    """A tree with no negation. Bit e of a node's value says whether it occurs when event e does."""

    def __init__(self, graph: FaultGraph, top: int) -> None:
        self._graph, self._top = negation_normal_form(graph, top) if top >= 0 else (graph, top)
        self._gates = {
            gate: self._graph.gates[gate] for gate in self._graph.gates_below([self._top])
        }
        self._parents: dict[int, list[int]] = defaultdict(list)
        for gate, node in self._gates.items():
            for operand in node.operands:
                self._parents[operand].append(gate)
        nodes = {self._top, *self._parents}
        self.events = sorted(node for node in nodes if 0 <= node < graph.event_count)
        self._values = {event: 1 << event for event in self.events}
        for gate in self._gates:
            self._values[gate] = self._value(gate, {})
        self.single_points = self._values.get(self._top, 0)

    def partners(self, event: int) -> int:
        """For an event that is no single point, a bit for each other that is enough with it."""
        changed = {event: -1}
        for gate in sorted(self._above(event)):
            changed[gate] = self._value(gate, changed)
        return changed[self._top] & ~self.single_points

    def in_cut_sets(self, events: list[int], limits: Limits) -> Iterator[int]:
        """Those of `events` that are in a minimal cut set.

        A SAT solver looks, in two copies of the tree, for a state in which the event decides the
        top.
        """
        if not events:
            return
        nodes = [*self.events, *self._gates]
        before, after, differs = (
            {node: 3 * at + offset for at, node in enumerate(nodes)} for offset in (1, 2, 3)
        )
        clauses: list[Clause] = [[after[self._top]], [-before[self._top]]]
        clauses += ([-after[node], before[node], differs[node]] for node in nodes)
        for gate, (kind, operands, _) in self._gates.items():
            if kind is Operator.OR:
                clauses.append([-after[gate], *(after[each] for each in operands)])
                clauses += ([before[gate], -before[each]] for each in operands)
            else:
                clauses += ([-after[gate], after[each]] for each in operands)
                clauses.append([before[gate], *(-before[each] for each in operands)])
        satisfier = Satisfier(0, clauses, limits)
        for event in events:
            affected = {event, *self._above(event)}
            alike = (-differs[node] for node in nodes if node not in affected)
            if satisfier.any_model(alike) is not None:
                yield event

    def _value(self, gate: int, changed: dict[int, int]) -> int:
        kind, operands, _ = self._gates[gate]
        inputs = (changed[each] if each in changed else self._values[each] for each in operands)
        return functools.reduce(operator.or_ if kind is Operator.OR else operator.and_, inputs)

    def _above(self, event: int) -> set[int]:
        found, pending = set[int](), [event]
        while pending:
            new = set(self._parents.get(pending.pop(), ())) - found
            found |= new
            pending += new
        return found
