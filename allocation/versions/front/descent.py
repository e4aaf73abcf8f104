"""Find the ends of a front by local search, since an evolving population is slow to reach them."""

from random import Random

import numpy as np

from ....analysis.resources.limits import Limits
from .problem import Genes, Problem


def extremes(problem: Problem, limits: Limits) -> Genes:
    """For each objective, a design that no change to one gene makes better in it."""
    random, ends = Random(0), []
    for objective in range(len(problem.objectives)):
        limits.report(f"the best design in objective {objective + 1} of {len(problem.objectives)}")
        best, earlier = [0] * len(problem.sizes), None
        problem.repair(best, random)
        while best != earlier:
            earlier = best
            for gene in range(len(best)):
                if limits.seconds_left:
                    best = _with_best_value(problem, best, gene, objective, random)
        ends.append(best)
    return np.array(ends, np.int32)


def _with_best_value(
    problem: Problem, design: list[int], gene: int, objective: int, random: Random
) -> list[int]:
    """The design with the best value for one gene. It stays as it is on a tie, so the descent ends."""
    rivals = [design]
    for value in range(problem.sizes[gene]):
        rivals.append([*design[:gene], value, *design[gene + 1 :]])
        problem.repair(rivals[-1], random)
    evaluation = problem.evaluate(np.array(rivals, np.int32))
    scores = evaluation.scores.T
    return rivals[np.lexsort((*scores, scores[objective], evaluation.violations))[0]]
