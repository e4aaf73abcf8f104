"""What every solver is told besides its problem, whether it allocates levels or selects designs."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from ...analysis.resources.limits import Limits


@dataclass(frozen=True, kw_only=True)
class SolverOptions:
    """The seed, limits and parameters of one run of a solver."""

    seed: int = 0
    limits: Limits = field(default_factory=Limits)
    """The run's limits. A solver returns its best so far once `limits.seconds_left` is zero."""
    alternatives: int = 0
    """How many allocations to list, the chosen one included."""
    parameters: Mapping[str, str] = field(default_factory=dict)
    """The solver's own settings, as the user typed them."""
    trace: Callable[[str], None] | None = None
    """A callback that takes a line for each step, from solvers that have steps to show."""
