"""What the levels would cost under stricter rules: the cautious ones, or with one claim lost."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TYPE_CHECKING

from ....analysis.resources.limits import Limits, NodeBudget
from ....analysis.results import Analysis
from ....metamodel.asil import plain_number
from ....metamodel.diagnostics import LimitError, SolverError
from ....metamodel.instances import Architecture
from ...solving.options import SolverOptions
from ..problem.definition import AllocationProblem, Constraint, DependentGroup
from ..problem.formulation import AS_ONE, cautious_constraints
from ..problem.joint import JointProblem
from ..problem.same_design import has_types, instances_by_type
from ..problem.solver import Solution
from ..verification.conflict import is_feasible
from ..verification.validity import is_valid

if TYPE_CHECKING:
    from .worksheet import ComponentPair

NODES_FOR_CAUTIOUS_COST = 10_000
NODES_FOR_PRICES = 60_000
_VARIABLES_PER_NODE = 10
"""To reduce a problem of so many variables takes about as long as one node of a search."""


@dataclass(frozen=True)
class Outcome:
    """The least cost under some rules, as far as it was found in the time."""

    cost: float | None = None
    """The cost of the best valid levels found. None if there are none, or none were found."""
    is_proven: bool = False

    def __str__(self) -> str:
        if self.cost is None:
            return "no allocation is valid" if self.is_proven else "not found within the limits"
        return str(self.cost) if self.is_proven else f"at most {self.cost}"


@dataclass(frozen=True)
class ClaimPrice:
    """How much more the levels would cost if a pair of components lost its claim."""

    if_dependent: Outcome = Outcome()
    """The extra cost with the two as a dependent group, which still needs freedom from interference."""
    if_interfering: Outcome = Outcome()

    def in_words(self) -> list[str]:
        both = (self.if_dependent, self.if_interfering)
        return [f"+{each}" if each.cost and each.is_proven else str(each) for each in both]


def cautious_cost(
    analysis: Analysis, problems: Mapping[str, AllocationProblem], limits: Limits
) -> Outcome | None:
    """The least cost with the cautious rules added to the problem of each variant, or to the only one.

    None if the model has no components.
    """
    architectures = {name: analysis.variants.get(name, analysis).architecture for name in problems}
    if all(len(each.instances) == 1 for each in architectures.values()):
        return None
    cautious = {
        name: replace(
            each, constraints=[*each.constraints, *cautious_constraints(architectures[name])]
        )
        for name, each in problems.items()
    }
    problem = JointProblem(analysis, cautious).problem if analysis.variants else cautious[""]
    return _least_cost(problem, [], limits)


def cautious_rules_in_words(architecture: Architecture) -> str:
    """What the cautious rules can do for this model, and what they cannot see in it."""
    rules = ["in each component"]
    if any(each.allocated_to for each in architecture.instances):
        rules.append("on each piece of hardware")
    if instances_by_type(architecture):
        rules.append("for the instances of each type")
    unseen = "" if has_types(architecture) else "; the model has no types, so no copy is recognised"
    return f"one level {', '.join(rules)}{unseen}"


def claim_prices(
    problem: AllocationProblem, pairs: Iterable[ComponentPair], limits: Limits
) -> dict[ComponentPair, ClaimPrice]:
    """The price of each pair, against the optimum. Those that the time does not reach are left out."""
    optimum, prices = _least_cost(problem, [], limits), {}
    if optimum.cost is None or not optimum.is_proven:
        return {}
    base = Fraction(str(optimum.cost))

    def extra(pair: ComponentPair, *kinds: type[Constraint]) -> Outcome:
        added = [kind(f"no claim {pair}", None, pair.events) for kind in kinds]
        found = _least_cost(problem, added, limits)
        if found.cost is None:
            return found
        return replace(found, cost=plain_number(Fraction(str(found.cost)) - base))

    for pair in pairs:
        if not limits.seconds_left:
            break
        prices[pair] = ClaimPrice(extra(pair, DependentGroup), extra(pair, *AS_ONE))
    return prices


def bounded(limits: Limits | None, nodes: int) -> Limits:
    """Limits for further solves: the run's own, or a budget of `nodes` if it has no time limit."""
    limits = limits or Limits()
    if isinstance(limits, NodeBudget):
        return limits
    if limits.seconds_left == math.inf:
        return NodeBudget.within(limits, nodes)
    return Limits(seconds=limits.seconds_left, memory_mb=limits.memory_mb)


def solved(problem: AllocationProblem, limits: Limits) -> Solution:
    """The exact solver's verified answer to a feasible problem, with no levels if a limit stops it."""
    from ..exact.solver import solve  # Whoever only shows levels need not load HiGHS.

    try:
        solution = solve(problem, SolverOptions(limits=limits)) if limits.seconds_left else None
        limits.spend(1 + len(problem.variables) // _VARIABLES_PER_NODE)
        if solution is None or solution.levels is None:
            return Solution(levels=None)
        if not is_valid(problem, problem.per_failure_mode(solution.levels)):
            raise SolverError("the exact solver gave an allocation that is not valid")
    except LimitError:
        return Solution(levels=None)
    return solution


def _least_cost(problem: AllocationProblem, added: Sequence[Constraint], limits: Limits) -> Outcome:
    stricter = replace(
        problem, constraints=[*problem.constraints, *added], previous=[None] * len(problem.names)
    )
    if not is_feasible(stricter):
        return Outcome(is_proven=True)
    solution = solved(stricter, limits)
    if solution.levels is None:
        return Outcome()
    cost = stricter.cost(stricter.per_failure_mode(solution.levels))
    return Outcome(plain_number(cost), solution.proven_optimal)
