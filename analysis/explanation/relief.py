"""Rank the parts by how many others a statement about their logic could relieve.

A part can be relieved at a component if every way from it to the hazards that set its level passes
through that component's logic: the component dominates it. A component is many nodes of the graph, so
a dominator tree would not show that. The sets are found as in the classic data-flow method for
dominators, with a bit for each component and each input.
"""

from collections import Counter, defaultdict, deque
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ...metamodel.instances import Instance
from ...metamodel.safety import Asil, Gate, Hazard, Port
from .causation import Causation
from .scenarios import Scenarios

_Place = Instance | Port
"""Where a statement can stop failures: in the logic of a component, or at one of its inputs."""


@dataclass(frozen=True)
class Relief:
    """A part at which a statement could lower the levels of others."""

    component: str
    parts: int
    """How many other parts reach the hazards that set their level only through this one."""
    inputs: dict[str, int]
    """For each input on such a way, how many of those parts come by it alone. The most come first."""
    is_assumed: bool
    """Whether any of its logic is assumed."""


def rank(causation: Causation, levels: Mapping[Hazard, Asil | None]) -> list[Relief]:
    """The parts that could relieve any other, the most first. A hazard with no level counts as D."""
    tops: dict[Asil, list[int]] = defaultdict(list)
    for hazard, level in levels.items():
        tops[Asil.D if level is None else level].append(causation.tops[hazard])
    scenarios = Scenarios(causation, [])
    counts: Counter[_Place] = Counter()
    inputs: dict[Instance, dict[Port, None]] = defaultdict(dict)
    unsettled = [each for each in causation.architecture.instances.values() if each.parent]
    for level in sorted(tops.keys() - {Asil.QM}, reverse=True):
        dominators = _Dominators(causation, scenarios, tops[level])
        masks = {part: dominators.of_part(part) for part in unsettled}
        unsettled = [part for part, mask in masks.items() if mask is None]
        counts.update(dominators.count([mask for mask in masks.values() if mask]))
        for place in dominators.bits:
            if isinstance(place, Port):
                inputs[causation.architecture.instances[place.eContainer()]][place] = None
    ranking = [
        Relief(
            part.name,
            count,
            {
                port.name: counts[port]
                for port in sorted(inputs[part], key=lambda port: (-counts[port], port.name))
            },
            any(
                each.is_assumed
                for each in part.implementation.output_deviations or part.failure_modes
            ),
        )
        for part, count in counts.items()
        if count and isinstance(part, Instance)
    ]
    return sorted(ranking, key=lambda each: (-each.parts, each.component))


class _Dominators:
    """For each node that leads to one of some hazards, the places that all its ways there pass."""

    def __init__(self, causation: Causation, scenarios: Scenarios, tops: list[int]) -> None:
        self._causation = causation
        self.bits: dict[_Place, int] = {}
        """The number of each place's bit. Those near a hazard come first, to keep the masks short."""
        self._masks: dict[int, int] = {}
        pending = deque(top for top in dict.fromkeys(tops) if scenarios.can_change(top))
        self._masks.update(dict.fromkeys(pending, 0))
        is_pending = set(pending)
        while pending:
            is_pending.remove(node := pending.popleft())
            if node not in causation.effects or node in causation.absent:
                continue
            passed = self._masks[node]
            if (place := self._place(node)) is not None:
                passed |= 1 << self.bits.setdefault(place, len(self.bits))
            for cause in filter(scenarios.can_change, causation.effects[node].causes):
                old = self._masks.get(cause)
                if (new := passed if old is None else old & passed) != old:
                    self._masks[cause] = new
                    if cause not in is_pending:
                        is_pending.add(cause)
                        pending.append(cause)

    def of_part(self, part: Instance) -> int | None:
        """A mask of the other parts' places that dominate all of a part's failure modes.

        None if the part leads to none of the hazards.
        """
        nodes = map(self._causation.nodes.__getitem__, part.failure_modes)
        masks = [self._masks[each] for each in nodes if each in self._masks]
        if not masks:
            return None
        common = masks[0]
        for mask in masks:
            common &= mask
        for own in (part, *part.ports.values()):
            if own in self.bits:
                common &= ~(1 << self.bits[own])
        return common

    def count(self, masks: list[int]) -> dict[_Place, int]:
        """In how many of the masks each place is."""
        size = len(self.bits) // 8 + 1
        totals = np.zeros(size * 8, dtype=np.int32)
        for mask in masks:
            packed = np.frombuffer(mask.to_bytes(size, "little"), dtype=np.uint8)
            totals += np.unpackbits(packed, bitorder="little")
        return dict(zip(self.bits, totals.tolist(), strict=False))

    def _place(self, node: int) -> _Place | None:
        causation = self._causation
        if (signal := causation.signal(node)) and not signal.side.outgoing:
            return signal.side.port
        is_logic = causation.equations(node) or isinstance(causation.named.get(node), Gate)
        return owner if is_logic and (owner := causation.owner(node)).parent else None
