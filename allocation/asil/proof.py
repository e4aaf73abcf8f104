"""The evidence with which outside solvers can confirm a check."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

from ...analysis.resources.limits import Limits
from ...analysis.trees.cut_sets import Events
from ...metamodel.diagnostics import SolverError
from .exact.solver import forcing_rows
from .problem.definition import AllocationProblem, Requirement
from .results import Levels
from .verification.formulas import ShortfallFormula


@dataclass(frozen=True, eq=False)
class Proof:
    formulas: dict[str, ShortfallFormula]
    """For each hazard, clauses that are satisfiable exactly if the levels do not meet it."""
    forcing: list[tuple[Requirement, Events]] | None
    """Cut sets that no levels below the optimum can meet. None if these were not found."""


def prove(result: Levels, optimum: Fraction | None, limits: Limits) -> Proof:
    """The evidence for some levels and, where it is known, for the optimum."""
    analysis, problem, joint = result.analysis, result.problem, result.joint
    levels = [int(result.levels[name]) for name in problem.names]
    trees = joint.logic.values() if joint else (each.logic for each in analysis.hazards)
    formulas = {
        requirement.hazard: ShortfallFormula(logic, requirement.level, levels, problem.group_of)
        for logic, requirement in zip(trees, problem.requirements, strict=True)
    }
    if optimum is None or not analysis.complete:
        return Proof(formulas, None)
    found = forcing_rows(replace(problem, previous=[None] * len(problem.names)), limits)
    if found is None:
        return Proof(formulas, None)
    cost, rows = found
    if cost != optimum:
        raise SolverError("the exact solver finds another optimum without its reductions")
    return Proof(formulas, list(_with_hazards(problem, rows)))


def _with_hazards(
    problem: AllocationProblem, rows: Iterable[tuple[int, Events]]
) -> Iterator[tuple[Requirement, Events]]:
    """Each row with a hazard of its level that it causes, on the evidence of the unreduced tree."""
    left, at_qm = sorted(set(rows), key=lambda row: (len(row[1]), row)), [0] * len(problem.names)
    for each in problem.requirements:
        candidates = [
            row for row in left if row[0] == each.level and each.events.issuperset(row[1])
        ]
        if candidates and each.logic:
            formula = ShortfallFormula(each.logic, each.level, at_qm, problem.group_of)
            confirmed = dict.fromkeys(row for row in candidates if formula.falls_short(row[1]))
            yield from ((each, cut_set) for _, cut_set in confirmed)
            left = [row for row in left if row not in confirmed]
    if left:
        names = ", ".join(problem.names[event] for event in left[0][1])
        raise SolverError(f"the optimum rests on {{{names}}}, which causes no hazard of its level")
