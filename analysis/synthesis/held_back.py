"""The failures that the logic of an absent part still keeps from a hazard.

An absent part keeps its logic, so that failures pass through it. But that logic may also vote, ignore
an input or turn one class into another, and nothing says what does so in the variant.
"""

from collections.abc import Collection, Iterable, Iterator

import networkx as nx

from ...metamodel.codes import Code
from ...metamodel.concept import hazard_levels
from ...metamodel.credits import Credit, CreditKind, Doubt
from ...metamodel.expressions import Operator
from ...metamodel.instances import Instance
from ...metamodel.safety import Asil
from ...metamodel.wiring import PortSide
from .propagation import Propagation, Signal

_LEAD = "a part is absent, and its logic still stops or changes a failure on the way to a hazard"


def held_back(propagation: Propagation) -> Iterator[Credit]:
    """A credit for each deviation that an absent part does not pass on as it is.

    Only the outputs count that cause a hazard alone. For any other, the partners take the whole level.
    A deviation may change its class if it still causes all that they do, and no hazard is graver.
    """
    if not (parts := [each for each in propagation.absent if isinstance(each, Instance)]):
        return
    architecture, spreading = propagation.architecture, _Spreading(propagation)
    levels = hazard_levels(architecture.model, Asil.D, architecture.variant)
    tops = dict(zip(architecture.model.hazards, propagation.tops, strict=True))
    present = {tops[each] for each in architecture.hazards}
    highest = max((levels[each] or Asil.QM for each in architecture.hazards), default=None)
    gravest = {tops[each] for each in architecture.hazards if levels[each] == highest}
    for part in parts:
        if not (arrivals := spreading.arrivals(part)):
            continue
        exits = spreading.exits(part, present)
        hazards = set[int]().union(*exits.values())
        for signal, nodes in arrivals.items() if exits else ():
            alike = {at for each, at in exits if each == signal.failure_class}
            if not all(
                (alike and alike <= reached) or (hazards & gravest and hazards <= reached)
                for reached in map(spreading.passed_on, nodes)
            ):
                name = signal.name_in(architecture)
                doubt = Doubt(Code.RELIES_ON_ABSENT_PART, _LEAD, name)
                subjects, location = (part.name, name), part.component.location
                yield Credit(CreditKind.NO_HAZARD, "absent-logic", subjects, None, location, doubt)


class _Spreading:
    """Finds what one node of the propagation graph causes with no failure of a part that is there."""

    def __init__(self, propagation: Propagation) -> None:
        self._propagation, architecture = propagation, propagation.architecture
        self._signals: dict[PortSide, dict[str, int]] = {}
        for signal, node in propagation.nodes.items():
            if isinstance(signal, Signal):
                self._signals.setdefault(signal.side, {})[signal.failure_class] = node
        modes = range(len(architecture.failure_modes))
        self._caused = {at for layer in nx.bfs_layers(propagation.graph, modes) for at in layer}
        given = [
            *range(len(modes), len(architecture.basic_events)),
            *(at for each, at in propagation.absent.items() if not isinstance(each, Instance)),
            *(
                at
                for at, each in propagation.effects.items()
                if each.operator is Operator.NOT
                or (each.operator is Operator.AND and not each.causes)
            ),
        ]
        self._given = self._spread(given, ())
        """What conditions, negations and the failure modes of absent parts cause."""
        self._given_or_absent = self._spread([*given, *propagation.absent.values()], ())

    def arrivals(self, part: Instance) -> dict[Signal, list[int]]:
        """The deviations that parts which are there can cause at its inputs, with their senders' nodes."""
        architecture, own = self._propagation.architecture, set(part.with_parts())
        found: dict[Signal, list[int]] = {}
        for side in (PortSide(each, outgoing=False) for each in part.component.ports):
            for sender in architecture.wiring.upstream(side):
                if sender.outgoing and architecture.owner_of(sender) not in own:
                    for name, node in self._signals.get(sender, {}).items():
                        if node in self._caused:
                            found.setdefault(Signal(side, name), []).append(node)
        return found

    def exits(self, part: Instance, tops: Collection[int]) -> dict[tuple[str, int], set[int]]:
        """The tops that each deviation at its outputs causes alone, by that one's class and node."""
        return {
            (name, node): reached
            for port in part.component.ports
            for name, node in self._signals.get(PortSide(port, outgoing=True), {}).items()
            if (reached := self._spread([node], self._given_or_absent).intersection(tops))
        }

    def passed_on(self, node: int) -> set[int]:
        return self._spread([node], self._given)

    def _spread(self, starts: Iterable[int], given: Collection[int]) -> set[int]:
        """These nodes and all that they cause, with the help of the given ones."""
        pending = list(starts)
        reached = set(pending)
        for cause in pending:
            for node in (at for at in self._propagation.graph[cause] if at not in reached):
                effect = self._propagation.effects[node]
                needed = len(effect.causes) if effect.operator is Operator.AND else effect.threshold
                if effect.operator is not Operator.NOT and (
                    needed <= 1
                    or sum(at in reached or at in given for at in effect.causes) >= needed
                ):
                    reached.add(node)
                    pending.append(node)
        return reached
