"""Shrink an allocation problem to an equal one over blocks, with fewer cut sets."""

import functools
import math
from collections import Counter
from fractions import Fraction
from typing import NamedTuple

from ....analysis.engine import Engine
from ....analysis.resources.limits import Limits
from ....analysis.trees.cut_sets import EMPTY_SET, NO_SET, CutSets
from ....analysis.trees.failure_logic import FailureLogic
from ....analysis.trees.fault_graph import ALWAYS, JUNCTIONS, NEVER, FaultGraph
from ....analysis.trees.preprocessing import simplify, use_counts
from ....metamodel.diagnostics import InputError
from ....metamodel.expressions import Operator
from ..problem.definition import AllocationProblem
from .blocks import LEVELS, Block

_MOST_COST_STEPS = 10**9
"""The largest ratio of the dearest level to the smallest cost step. Beyond it, doubles prove nothing."""


class Demand(NamedTuple):
    """Cut sets that must each add up to a level."""

    level: int
    cut_sets: CutSets


class TreeDemand(NamedTuple):
    """A fault tree whose cut sets were not computed, and must each add up to a level."""

    level: int
    logic: FailureLogic


class Reduced(NamedTuple):
    """The reduced problem: choose a level for each block so that the demands are met."""

    blocks: list[Block]
    demands: list[Demand]
    trees: list[TreeDemand]
    block_of: dict[int, int]
    """The block that an event in the demands stands for."""
    group_of: dict[int, int]
    """The dependent group of each event that shares one."""
    cost_unit: Fraction
    price_of_cost_unit: int
    """The price of one cost unit. A price modulo this is the preference among equal costs."""


def reduce_problem(problem: AllocationProblem, limits: Limits, *, merge: bool = True) -> Reduced:
    """Reduce a problem to blocks. Without `merge`, each event stands only for its own failure mode."""
    stand_in = _stand_ins(problem) if merge else list(range(len(problem.names)))
    counted = sorted(set(stand_in))
    graph, tops, demands = _demands(problem, stand_in, limits)
    trees = _tree_demands(problem, stand_in, graph, limits)
    graph, tops = simplify(graph, [*tops, *(tree.logic.top for tree in trees)])
    leaves, cost_unit, price_of_cost_unit = _priced_variables(problem)

    variable_sizes = Counter(problem.variable_of[event] for event in counted)
    group_sizes = Counter(problem.group_of[event] for event in counted)
    tied = {
        event
        for event in counted
        if variable_sizes[problem.variable_of[event]] > 1
        or group_sizes[problem.group_of[event]] > 1
    }
    # Each block is known in the cut sets by one of its own: the first event stands for the block.
    merged = {
        event: (leaves[problem.variable_of[event]], [event])
        for event in counted
        if event not in tied
    }
    uses = use_counts(graph, tops)
    for gate in graph.gates_below(tops) if merge else ():
        operator, operands, _ = graph.gates[gate]
        if operator in JUNCTIONS and all(uses[each] == 1 and each in merged for each in operands):
            parts, cut_sets = zip(*(merged.pop(each) for each in operands), strict=True)
            block = functools.reduce(lambda first, second: first.joined(operator, second), parts)
            together = cut_sets if operator is Operator.AND else cut_sets[:1]
            merged[gate] = (block, [event for cut_set in together for event in cut_set])

    standing_for = {cut_set[0]: block for block, cut_set in merged.values()}
    standing_for |= {event: leaves[problem.variable_of[event]] for event in sorted(tied)}
    numbers = {block: number for number, block in enumerate(dict.fromkeys(standing_for.values()))}
    remains = {event: EMPTY_SET for _, cut_set in merged.values() for event in cut_set}
    remains |= {event: ~event for event in standing_for}
    in_tree = {
        event: ALWAYS if kept == EMPTY_SET else event for event, kept in remains.items() if trees
    }
    return Reduced(
        blocks=list(numbers),
        demands=[
            Demand(
                demand.level, demand.cut_sets.substituted(lambda event: remains.get(event, NO_SET))
            )
            for demand in demands
        ],
        trees=[
            TreeDemand(tree.level, tree.logic.substituted(lambda event: in_tree.get(event, NEVER)))
            for tree in trees
        ],
        block_of={event: numbers[block] for event, block in standing_for.items()},
        group_of={
            event: problem.group_of[event]
            for event in tied
            if group_sizes[problem.group_of[event]] > 1
        },
        cost_unit=cost_unit,
        price_of_cost_unit=price_of_cost_unit,
    )


def _stand_ins(problem: AllocationProblem) -> list[int]:
    """Each event's representative, shared by all failure modes that have one level and count once.

    Those in a tree with negation stand for themselves, since `a AND NOT b` must not become false.
    """
    negating = [
        each.logic.top
        for each in problem.requirements
        if each.cut_sets is None and each.logic and not problem.graph.is_coherent(each.logic.top)
    ]
    kept = set(problem.graph.events_below(negating))
    firsts: dict[tuple[int, int], int] = {}
    keys = zip(problem.variable_of, problem.group_of, strict=True)
    return [
        event if event in kept else firsts.setdefault(key, event) for event, key in enumerate(keys)
    ]


def _demands(
    problem: AllocationProblem, stand_in: list[int], limits: Limits
) -> tuple[FaultGraph, list[int], list[Demand]]:
    """The demands of the hazards with cut sets, and their coherent trees, over the stand-ins.

    The trees are in a new graph.
    """
    requirements = [
        each for each in problem.requirements if each.level and each.cut_sets and each.family.nodes
    ]
    event, is_as_before = stand_in.__getitem__, len(set(stand_in)) == len(stand_in)
    known = [each.top for each in requirements if each.top is not None]
    graph = problem.graph.copy() if is_as_before else FaultGraph(problem.graph.event_count)
    copies = iter(known if is_as_before else problem.graph.copy_to(graph, known, event))
    tops = [
        each.family.as_gates(graph, event) if each.top is None else next(copies)
        for each in requirements
    ]
    engine = Engine(limits)
    demands = [
        Demand(each.level, each.family if is_as_before else engine.solve(graph, top)[0])
        for each, top in zip(requirements, tops, strict=True)
    ]
    return graph, tops, demands


def _tree_demands(
    problem: AllocationProblem, stand_in: list[int], graph: FaultGraph, limits: Limits
) -> list[TreeDemand]:
    """The demands of the hazards without cut sets: their trees over the stand-ins, added to `graph`."""

    def copied(logic: FailureLogic) -> FailureLogic:
        is_coherent = logic.graph.is_coherent(logic.top)

        def event(number: int) -> int:
            if number < len(stand_in):
                return stand_in[number]
            return ALWAYS if is_coherent else number  # With no negation, a condition can only help.

        (top,) = logic.graph.copy_to(graph, [logic.top], event)
        return FailureLogic(graph, top, logic.failure_count, limits)

    return [
        TreeDemand(each.level, copied(each.logic))
        for each in problem.requirements
        if each.level and each.cut_sets is None and each.logic
    ]


def _priced_variables(problem: AllocationProblem) -> tuple[list[Block], Fraction, int]:
    """A block for each variable. Equal costs are told apart by changed levels, then by lower ones."""
    # Tables are shared between variables, and fractions are slow.
    tables = {id(variable.costs): variable.costs for variable in problem.variables}
    costs = {cost for table in tables.values() for cost in table}
    denominator = math.lcm(*(cost.denominator for cost in costs))
    cost_unit = Fraction(math.gcd(*(int(cost * denominator) for cost in costs)) or 1, denominator)
    if max(costs, default=0) > cost_unit * _MOST_COST_STEPS:
        raise InputError(
            "the costs and weights span more than nine digits, which is too fine to prove an optimum",
            hint="Round them.",
        )
    steps = {key: [int(cost / cost_unit) for cost in table] for key, table in tables.items()}

    has_free_levels = any(len(set(table)) < len(table) for table in steps.values())
    price_of_level = 1 if has_free_levels else 0
    price_of_change = price_of_level * LEVELS[-1] * len(problem.variables) + 1
    price_of_cost_unit = price_of_change * (len(problem.names) + 1)
    blocks = []
    for number, variable in enumerate(problem.variables):
        previous = [
            int(level)
            for event in variable.events
            if (level := problem.previous[event]) is not None
        ]
        prices = [
            cost * price_of_cost_unit
            + (len(previous) - previous.count(level)) * price_of_change
            + level * price_of_level
            if variable.lowest <= level <= variable.highest
            else math.inf
            for level, cost in enumerate(steps[id(variable.costs)])
        ]
        blocks.append(Block(prices, number))
    return blocks, cost_unit, price_of_cost_unit
