"""Ask a SAT solver for the minimal models of some clauses, within the limit on time."""

from collections.abc import Iterable, Iterator

from ...metamodel.diagnostics import LimitError
from ..resources.limits import Limits

Clause = list[int]
"""Variables are numbered from 1, and a minus sign negates one, as in DIMACS."""

_CONFLICTS_PER_SLICE = 5000
_SLICES_PAST_THE_LIMIT = 10
"""The slices of search that a question may still take once the time is up.

Levels must be verified even then, and few questions take as much as one slice.
"""


class UnsettledError(LimitError):
    """Time ran out in the middle of a hard question."""


class Satisfier:
    """One incremental solver. Its first `size` variables are those that models are reported by."""

    def __init__(self, size: int, clauses: Iterable[Clause], limits: Limits) -> None:
        from pysat.solvers import MinisatGH  # Most small models never need it.

        self._variables, self._limits = range(1, size + 1), limits
        self._solver = MinisatGH(bootstrap_with=clauses)

    def require(self, clause: Clause) -> None:
        self._solver.add_clause(clause)

    def any_model(self, assumed: Iterable[int] = ()) -> list[int] | None:
        """The reported variables that are true in some model; None if there is no model."""
        assumed, slices_left = list(assumed), _SLICES_PAST_THE_LIMIT
        while slices_left:
            self._solver.conf_budget(_CONFLICTS_PER_SLICE)
            # With `expect_interrupt`, the library leaves Ctrl-C to us.
            found = self._solver.solve_limited(assumed, expect_interrupt=True)
            if found:
                model = self._solver.get_model() or []
                return [each for each in model[: len(self._variables)] if each > 0]
            if found is not None:
                return None
            slices_left -= not self._limits.seconds_left
        raise UnsettledError(
            "the run was stopped before a question about a fault tree was settled",
            hint="Allow more time.",
        )

    def minimal_models(self) -> Iterator[list[int]]:
        """Each set of reported variables that is true in a model, while no subset is.

        A set that was found is ruled out with its supersets, so the next model within it is smaller.
        """
        all_false = [-each for each in self._variables]
        while True:
            self._solver.set_phases(all_false)
            if (smaller := self.any_model()) is None:
                return
            while smaller is not None:
                model, outside = smaller, all_false.copy()
                for each in reversed(model):
                    del outside[each - 1]
                self.require([-each for each in model])
                smaller = self.any_model(outside) if model else None
            yield model
            if not model:
                return
