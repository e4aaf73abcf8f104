"""What a solver is."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from ...analysis.limits import Limits
from ...metamodel.diagnostics import InputError, Notice
from .problem import AllocationProblem


@dataclass(frozen=True, kw_only=True)
class SolverOptions:
    seed: int = 0
    limits: Limits = field(default_factory=Limits)
    """Return the best so far once `limits.seconds_left` is zero."""
    alternatives: int = 0
    """How many allocations to list, the chosen one included."""
    parameters: Mapping[str, str] = field(default_factory=dict)
    """The solver's own settings, as the user typed them."""
    trace: Callable[[str], None] | None = None
    """Takes a line for each step, from solvers that have steps to show."""


@dataclass(frozen=True)
class Improvement:
    """The moment at which a search found something cheaper than it had."""

    iteration: int
    seconds: float
    """Since the solver was called."""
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
"""Registered under `asilkit.solvers`. It is called only for a problem that has a valid allocation."""
