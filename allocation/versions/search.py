"""Find a problem's front: exactly where that can be done, and else by NSGA-II."""

from dataclasses import dataclass, field

import numpy as np

from ...analysis.limits import Limits
from ...metamodel.diagnostics import InputError, Notice, suggestion
from ...metamodel.settings.selection import Nsga2Settings
from . import measures
from .dominance import rounded
from .problem import Genes, OutOfTimeError, Problem, TooLargeError
from .results import Front

SOLVERS = ("exact", "nsga2")


@dataclass(frozen=True)
class Finding:
    front: Front
    solver: str
    is_complete: bool
    warnings: list[Notice] = field(default_factory=list)


@dataclass(frozen=True)
class Search:
    solver: str
    nsga2: Nsga2Settings
    seed: int
    limits: Limits

    def __post_init__(self) -> None:
        if self.solver not in SOLVERS:
            raise InputError(
                f"there is no solver '{self.solver}'", hint=suggestion(self.solver, SOLVERS)
            )

    def run(self, problem: Problem) -> Finding:
        with self.limits.stopping_on_ctrl_c():
            if self.solver == "nsga2":
                return self._evolve(problem, None, [])
            try:
                return Finding(_front(problem, problem.contenders(self.limits)), "exact", True)
            except OutOfTimeError as stop:
                warning = Notice(
                    f"the search was stopped after {len(stop.designs):,} of {stop.total:,} designs, and the front is that of those alone"
                )
                return Finding(_front(problem, stop.designs), "exact", False, [warning])
            except TooLargeError as cause:
                warning = Notice(
                    f"the problem is too large for the exact method ({cause}), so the front is NSGA-II's, and better designs may exist"
                )
            return self._evolve(problem, problem.head_start(self.limits), [warning])

    def _evolve(
        self, problem: Problem, head_start: Genes | None, warnings: list[Notice]
    ) -> Finding:
        from .nsga2 import Parameters, nsga2

        parameters = Parameters.of(self.nsga2, len(problem.sizes))
        designs = nsga2(problem, parameters, self.seed, self.limits, head_start)
        if not self.limits.seconds_left:
            warnings.append(
                Notice(f"NSGA-II was stopped short of its {parameters.generations:,} generations")
            )
        return Finding(_front(problem, designs), "nsga2", False, warnings)


def _front(problem: Problem, designs: Genes) -> Front:
    """The figures are worked out afresh from the genes, whatever a solver took them to be."""
    evaluation = problem.evaluate(designs)
    rows = evaluation.front()
    cost = rounded(evaluation.values[measures.COST][rows])
    rows = rows[np.lexsort((*evaluation.scores[rows].T[::-1], cost))]
    values = {measure: column[rows] for measure, column in evaluation.values.items()}
    return Front(problem, designs[rows], values)
