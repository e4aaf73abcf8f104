"""The interface of an allocation solver: its signature, its answer and its error."""

from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction

from ....metamodel.diagnostics import InputError
from ....metamodel.notices import Notice
from ...solving.options import SolverOptions
from .definition import AllocationProblem


@dataclass(frozen=True)
class Improvement:
    """The moment at which a search found something cheaper than it had."""

    iteration: int
    seconds: float
    """The time since the solver was called."""
    cost: float


@dataclass(frozen=True, kw_only=True)
class Solution:
    """A solver's answer, which is verified before anyone sees it."""

    levels: list[int] | None
    """A level for each of the problem's variables. None if the method has no solution."""
    proven_optimal: bool = False
    lower_bound: Fraction | None = None
    alternatives: list[list[int]] = field(default_factory=list)
    alternatives_complete: bool = False
    warnings: list[Notice] = field(default_factory=list)
    improvements: list[Improvement] = field(default_factory=list)
    """How a search got to `levels`, for comparing it with others."""


class UnsupportedProblemError(InputError):
    """The problem has a constraint that this solver cannot honour, though others can."""


Solver = Callable[[AllocationProblem, SolverOptions], Solution]
"""A solver, as registered under `asilkit.solvers`. It is called only for a feasible problem."""
