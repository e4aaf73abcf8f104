"""The exact front, by merging in one module at a time and dropping what is dominated.

A partial design matters to the rest only by its sums, by how likely each unfinished function is to
have failed so far, and by the rules that it may still break. Of those that leave the same rules
open, one that is no better in any of these figures cannot lead to a better whole.

The system's reliability is linear in the reliabilities that the unfinished functions have still to
meet. So a partial design that is no worse at every corner of their ranges is no worse anywhere, which
drops far more where functions share modules.
"""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from ....analysis.resources.limits import Limits
from ....metamodel.diagnostics import LimitError
from ....reliability.schemes import Floats
from ..front.dominance import odds
from ..front.problem import Genes, TooLargeError
from .catalogue import Clause, Software
from .partials import Indices, Partials

MOST_MODULE_DESIGNS = 1 << 20
MOST_PARTIAL_DESIGNS = 300_000
MOST_COMBINATIONS = 50_000_000
"""The most combinations in a merge with three figures. Each further one slows it several times."""

_BATCH = 1 << 20
_MOST_CORNERS = 32
_CELLS, _CELLS_OF_MODULE = 16_384, 128
"""The number of cells in the grids that thin a rough front: for the system, and for a module."""

Functions = dict[frozenset[int], float]
"""The frequency with which each set of modules is needed."""


def merged_front(
    software: Software, functions: Functions, sums: list[str], limits: Limits, *, is_rough: bool
) -> Genes:
    """The Pareto-optimal designs. `sums` names the figures of a module that add up.

    A rough front carries only a spread of the partial designs on, so it is quick, and not exact.
    """
    owners = [position for position, span in enumerate(software.spans) for _ in span]
    rules = {
        clause: frozenset(owners[gene] for gene in clause.used | clause.unused)
        for clause in software.clauses
    }
    order = _order(len(software.spaces), [*functions, *rules.values()])
    clauses = {each: [rule for rule, modules in rules.items() if each in modules] for each in order}
    fronts = {each: _module_front(software, each, clauses[each], sums) for each in order}
    if is_rough:
        for position, (designs, own) in fronts.items():
            rows = own.thinned(_CELLS_OF_MODULE)
            fronts[position] = designs[rows], own[rows]
    options = {position: own for position, (_, own) in fronts.items()}
    if not all(options.values()):
        return np.zeros((0, len(software.sizes)), np.int32)
    merger, steps = _Merger(functions, rules, options, limits, is_rough), []
    for done, position in enumerate(order):
        limits.report(f"merging module {done + 1} of {len(order)}")
        parents, picks = merger.merge(position, clauses[position])
        steps.append((software.spans[position], fronts[position][0], parents, picks))

    rows = np.arange(len(merger.partials))
    front = np.zeros((len(rows), len(software.sizes)), np.int32)
    for span, designs, parents, picks in reversed(steps):
        front[:, span.start : span.stop] = designs[picks[rows]]
        rows = parents[rows]
    return front


def _order(count: int, groups: list[frozenset[int]]) -> list[int]:
    """Modules in an order that finishes functions and rules soon after it starts on them."""
    order: dict[int, None] = {}
    left = [set(group) for group in groups]
    while len(order) < count:
        started = [
            rest for rest, group in zip(left, groups, strict=True) if 0 < len(rest) < len(group)
        ]
        nearest = min(started or filter(None, left), key=len, default=None)
        position = min(nearest or set(range(count)) - order.keys())
        order[position] = None
        for rest in left:
            rest.discard(position)
    return list(order)


def _module_front(
    software: Software, position: int, clauses: list[Clause], sums: list[str]
) -> tuple[Genes, Partials]:
    space, span = software.spaces[position], software.spans[position]
    if space.count > MOST_MODULE_DESIGNS or space.count * len(span) > 32 * MOST_MODULE_DESIGNS:
        raise TooLargeError(f"module '{space.name}' has too many designs to list")
    designs = space.all_designs()
    kept, columns = [], []
    for batch in np.array_split(designs, designs.size // _BATCH + 1):
        figures = space.figures(batch)
        kept.append(figures.is_valid)
        columns.append(
            np.column_stack([*figures.chances, *(getattr(figures, key) for key in sums)])
        )
    table = np.concatenate(columns)
    at_risk = np.zeros((len(designs), len(clauses)), bool)
    for column, clause in enumerate(clauses):
        at_risk[:, column] = clause.is_broken(designs, span)
    options = Partials(table[:, 2:], table[:, :1], table[:, 1:2], at_risk)
    valid = np.flatnonzero(np.concatenate(kept))
    best = valid[options[valid].front(with_tolerance=False)]
    best = best[options[best].front(with_tolerance=True)]
    return designs[best], options[best]


class _Merger:
    """Extends partial designs by one module at a time, and keeps those that no other beats."""

    def __init__(
        self,
        functions: Functions,
        rules: dict[Clause, frozenset[int]],
        options: dict[int, Partials],
        limits: Limits,
        is_rough: bool,
    ) -> None:
        self._needs, self._options, self._limits = list(functions), options, limits
        self._is_rough = is_rough
        self._waiting = {clause: set(modules) for clause, modules in rules.items()}
        self._open: list[Clause] = []
        self.partials = Partials(
            sums=np.zeros((1, options[0].sums.shape[1])),
            success=np.array([list(functions.values())]),
            failure=np.zeros((1, len(functions))),
            at_risk=np.zeros((1, 0), bool),
        )

    def merge(self, position: int, clauses: list[Clause]) -> tuple[Indices, Indices]:
        """Add a module, and give the earlier partial design and the option behind each new one."""
        options = self._options[position]
        for clause in clauses:
            self._waiting[clause].remove(position)
        # Functions that go on to need the same modules are one from here on.
        needs = list(dict.fromkeys(need - {position} for need in self._needs))
        rules = list(dict.fromkeys([*self._open, *clauses]))
        stays_open = np.array([bool(self._waiting[clause]) for clause in rules], bool)

        def combined(pairs: Indices) -> tuple[Partials, NDArray[np.bool_]]:
            picks, parents = np.divmod(pairs, len(self.partials))
            old, new = self.partials[parents], options[picks]
            success, failure = np.zeros((2, len(pairs), len(needs)))
            for column, need in enumerate(self._needs):
                target, works = needs.index(need - {position}), old.success[:, column]
                failure[:, target] += old.failure[:, column]
                if position in need:
                    failure[:, target] += works * new.failure[:, 0]
                    works = works * new.success[:, 0]
                success[:, target] += works
            at_risk = np.ones((len(pairs), len(rules)), bool)
            at_risk[:, : len(self._open)] = old.at_risk
            at_risk[:, [rules.index(clause) for clause in clauses]] &= new.at_risk
            partials = Partials(old.sums + new.sums, success, failure, at_risk[:, stays_open])
            return partials, at_risk[:, ~stays_open].sum(axis=1) == 0

        count = len(self.partials) * len(options)
        figures = options.sums.shape[1] + len(needs)
        effort = count * min(4 ** max(figures - 3, 0), 256)
        if effort > MOST_COMBINATIONS and not self._is_rough:
            raise TooLargeError(f"a merge has {count:,} partial designs of {figures} figures each")
        best = np.zeros(0, np.intp)
        for start in range(0, count, _BATCH):
            if not self._limits.seconds_left:
                raise LimitError(
                    "the time limit was reached before the exact front was complete",
                    hint="Allow more time, or use --solver nsga2, which can stop at any time.",
                )
            pairs = np.concatenate([best, np.arange(start, min(start + _BATCH, count))])
            partials, is_valid = combined(pairs)
            if not is_valid.all():
                pairs, partials = pairs[is_valid], partials[np.flatnonzero(is_valid)]
            best = pairs[self._worth_keeping(partials)]
        partials = combined(best)[0]
        kept = self._sharpened(partials, needs).front(with_tolerance=True)
        picks, parents = np.divmod(best[kept], len(self.partials))
        self.partials, self._needs = partials[kept], needs
        self._open = [clause for clause in rules if self._waiting[clause]]
        return parents, picks

    def _worth_keeping(self, partials: Partials) -> Indices:
        if self._is_rough:
            return partials.thinned(_CELLS)
        rows = partials.front(with_tolerance=False)
        if len(rows) > MOST_PARTIAL_DESIGNS:
            raise TooLargeError(f"over {MOST_PARTIAL_DESIGNS:,} partial designs are undominated")
        return rows

    def _sharpened(self, partials: Partials, needs: list[frozenset[int]]) -> Partials:
        if len(needs) == 1:
            return partials
        ranges = [
            {self._extreme(need, np.argmin), self._extreme(need, np.argmax)} for need in needs
        ]
        is_small = math.prod(map(len, ranges)) <= _MOST_CORNERS
        return partials.at_corners(ranges) if is_small else partials

    def _extreme(
        self, need: frozenset[int], pick: Callable[[Floats], np.intp]
    ) -> tuple[float, float]:
        """The chances that some modules succeed and fail, all at their best or all at their worst."""
        success, failure = 1.0, 0.0
        for options in (self._options[position] for position in sorted(need)):
            row = pick(odds(options.failure, options.success))
            failure += success * options.failure[row, 0]
            success *= options.success[row, 0]
        return success, failure
