"""The credits of stated logic in a model whose other logic is assumed.

Assumed logic takes up every class, a misspelt one too, and where it ends is in no doubt. Stated logic
takes the causes that it names out of the worst case, so it must answer for where they go instead.
"""

import functools
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator

from ...metamodel.codes import Code
from ...metamodel.credits import Credit, CreditKind, Doubt
from ...metamodel.expressions import Constant
from ...metamodel.instances import Instance
from ...metamodel.naming import differ_by_a_slip
from ...metamodel.wiring import PortSide
from .propagation import Propagation, Signal


class StatedChains:
    """The chains of one propagation graph that pass through stated logic."""

    def __init__(self, propagation: Propagation) -> None:
        self._propagation, self._architecture = propagation, propagation.architecture

    @functools.cached_property
    def _stated(self) -> dict[int, Signal]:
        """The deviations that have stated logic, by their nodes."""
        propagation = self._propagation
        return {
            propagation.nodes[signal]: signal
            for signal, equations in propagation.equations.items()
            if any(not each.is_assumed and each.logic != Constant(False) for each in equations)
        }

    def last_before(self, ends: set[int], traced: set[int]) -> list[Signal]:
        """The stated deviations that reach no hazard, and that assumed logic carries to these ends."""
        if not ends:
            return []
        behind = self._behind(ends, traced, stop_at=self._stated)
        return [signal for node, signal in self._stated.items() if node in behind]

    def credits(self) -> Iterator[Credit]:
        """For each hazard, what stated logic keeps from it."""
        propagation, architecture = self._propagation, self._architecture
        equations = (each for some in propagation.equations.values() for each in some)
        if not (any(each.is_assumed for each in equations) and self._stated):
            return
        for hazard, top in zip(architecture.model.hazards, propagation.tops, strict=True):
            traced = self._behind([top])
            reaching: dict[PortSide, list[str]] = defaultdict(list)
            for signal in propagation.equations:
                if propagation.nodes[signal] in traced:
                    reaching[signal.side].append(signal.failure_class)
            on_the_way = set(map(architecture.owner_of, reaching))
            aside: dict[Instance, list[int]] = defaultdict(list)
            for node, signal in self._stated.items():
                if node not in traced and architecture.owner_of(signal.side) in on_the_way:
                    aside[architecture.owner_of(signal.side)].append(node)
                    yield from self._misspelt(signal, reaching.get(signal.side, ()))
            yield from self._cut_off(aside, traced, hazard.name)

    def _misspelt(self, signal: Signal, reaching: Iterable[str]) -> Iterator[Credit]:
        architecture, code = self._architecture, Code.SIMILAR_NAMES
        for other in (each for each in reaching if differ_by_a_slip(signal.failure_class, each)):
            lead = "a stated failure class does not reach a hazard, though a class with almost the same spelling does"
            hint = f"did you mean '{Signal(signal.side, other).name_in(architecture)}'?"
            name, location = signal.name_in(architecture), self._propagation.location_of(signal)
            yield Credit(
                CreditKind.NO_HAZARD, code, (name,), None, location, Doubt(code, lead, hint)
            )

    def _cut_off(
        self, aside: dict[Instance, list[int]], traced: set[int], hazard: str
    ) -> Iterator[Credit]:
        """A credit for each failure mode that stated logic keeps from a hazard.

        It names the first component that turns the failure aside.
        """
        modes, passed = list(self._architecture.failure_modes.items()), set(traced)
        for owner, nodes in aside.items():
            passed |= (behind := self._behind(nodes, passed))
            reason = f"The stated logic of {owner.name} keeps it from the hazard."
            for name, mode in (modes[each] for each in sorted(behind) if each < len(modes)):
                yield Credit(CreditKind.NO_HAZARD, "cut-off", (name, hazard), reason, mode.location)

    def _behind(
        self, nodes: Iterable[int], left_out: Container[int] = (), stop_at: Container[int] = ()
    ) -> set[int]:
        """These nodes and their causes, however indirect."""
        found, pending = set[int](), list(nodes)
        while pending:
            if (node := pending.pop()) not in found and node not in left_out:
                found.add(node)
                if node not in stop_at:
                    pending += self._propagation.graph.predecessors(node)
        return found
