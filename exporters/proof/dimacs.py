"""A DIMACS file, for any SAT solver, that asks whether a hazard's levels fall short."""

from collections.abc import Iterator

from ...allocation.asil.check import CheckResult
from ...allocation.asil.problem.definition import Requirement
from ...allocation.asil.verification.formulas import ShortfallFormula
from .text import one_line


def dimacs(
    result: CheckResult, requirement: Requirement, formula: ShortfallFormula
) -> Iterator[str]:
    problem = result.problem
    yield f"c Can hazard {one_line(requirement.hazard)} occur through failure modes whose levels add up to less than {requirement.level}?"
    yield "c UNSATISFIABLE means no: the levels meet it. The first variables say what has occurred:"
    first_of_group: dict[int, int] = {}
    for variable, event in enumerate(formula.events, 1):
        name, role = (result.joint or result.analysis).event_names[event], "a condition"
        if event < len(problem.names):
            first = first_of_group.setdefault(problem.group_of[event], variable)
            role = f"at {result.levels[name]}"
            role += f", dependent on {first}" if first != variable else ""
        yield f"c {variable} {one_line(name)}, {role}"
    yield f"p cnf {formula.variable_count} {len(formula.clauses)}"
    for clause in formula.clauses:
        yield " ".join(map(str, (*clause, 0)))
