"""Track which failure classes can reach each port, and which the logic downstream refers to."""

from collections import defaultdict
from collections.abc import Callable, Iterable

from ...metamodel.expressions import Deviation, Event, Expression
from ...metamodel.safety import Port
from ...metamodel.wiring import PortSide, Wiring

DEFAULT_CLASS = "Failure"
"""The class of a failure that no logic has a name for."""
SUPPLIED_FAULT = "Fault"
"""The failure mode of a part for which nobody has stated any."""


class ClassFlow:
    """Spreads failure classes along connections: those sent downstream, those awaited upstream."""

    def __init__(self, wiring: Wiring) -> None:
        self.wiring = wiring
        self._arising: dict[PortSide, set[str]] = defaultdict(set)
        self._awaited: dict[PortSide, set[str]] = defaultdict(set)

    def send(self, side: PortSide, failure_class: str) -> None:
        _spread(failure_class, side, self._arising, self.wiring.receivers)

    def wait_for(self, side: PortSide, failure_class: str) -> None:
        _spread(failure_class, side, self._awaited, self.wiring.senders)

    def arising(self, side: PortSide) -> list[str]:
        return sorted(self._arising.get(side, ()))

    def awaited(self, side: PortSide) -> list[str]:
        return sorted(self._awaited.get(side, ()))

    def worst_case(
        self, suspects: Iterable[str | Port], if_silent: Iterable[str] = ()
    ) -> list[Expression]:
        """Every possible cause of failure from some events, given by name, and some input ports.

        An input contributes each class that can arrive, or those of `if_silent` if none can.
        """
        causes: list[Expression] = []
        for each in suspects:
            if isinstance(each, Port):
                classes = self.arising(PortSide(each, outgoing=False)) or if_silent
                causes += (Deviation(failure_class, each.name) for failure_class in classes)
            else:
                causes.append(Event(each))
        return list(dict.fromkeys(causes))


def _spread(
    failure_class: str,
    start: PortSide,
    reached: dict[PortSide, set[str]],
    step: Callable[[PortSide], list[PortSide]],
) -> None:
    pending = [start]
    for side in pending:
        if failure_class not in reached[side]:
            reached[side].add(failure_class)
            pending += step(side)
