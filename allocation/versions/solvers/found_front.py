"""A solver's answer: the front among the designs that it has found."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from ....metamodel.notices import Notice
from ...solving.options import SolverOptions
from ..front import measures
from ..front.dominance import rounded
from ..front.problem import Genes, Problem
from ..front.results import Front


@dataclass(frozen=True)
class FoundFront:
    """A front, with the solver that found it and whether it is known to be all of it."""

    front: Front
    solver: str
    is_complete: bool
    warnings: list[Notice] = field(default_factory=list)


SelectionSolver = Callable[[Problem, SolverOptions], FoundFront]


def front_of(problem: Problem, designs: Genes) -> Front:
    """The designs that no other beats, cheapest first.

    Their figures are worked out afresh from the genes, whatever a solver took them to be.
    """
    evaluation = problem.evaluate(designs)
    rows = evaluation.front()
    cost = rounded(evaluation.values[measures.COST][rows])
    rows = rows[np.lexsort((*evaluation.scores[rows].T[::-1], cost))]
    values = {measure: column[rows] for measure, column in evaluation.values.items()}
    return Front(problem, designs[rows], values)
