"""Events that are certain, or likelier than not. No level makes one rare.

One that is stated as certain relieves no partner, and a share that any other takes is in doubt.
"""

from collections.abc import Sequence

from ..metamodel.expressions import Operator
from ..metamodel.instances import Architecture, is_systematic
from ..metamodel.safety import FailureMode, FailureModeKind
from ..reliability.unavailability import probability
from .trees.fault_graph import ALWAYS, NEVER, FaultGraph

_EVEN_ODDS = 0.5


def certain_events(
    architecture: Architecture, probabilities: Sequence[float | None]
) -> frozenset[int]:
    """The failure modes that are likelier than not.

    Systematic ones are left out, since software is often entered with such a probability.
    """
    modes = enumerate(architecture.failure_modes.values())
    return frozenset(
        event
        for event, mode in modes
        if _is_likely(mode, probabilities[event] or 0) and not is_systematic(mode)
    )


def _is_likely(mode: FailureMode, chance: float) -> bool:
    """Whether a failure mode's probability is above one half, or is 1 if it is of the environment.

    A failure of the environment that is short of certain is reported and answered separately.
    """
    return chance == 1 if mode.kind is FailureModeKind.ENVIRONMENT else chance > _EVEN_ODDS


def is_stated_as_certain(mode: FailureMode) -> bool:
    """Whether a random failure mode has probability 1 whatever the mission time.

    No level should depend on the mission time.
    """
    return not is_systematic(mode) and probability(mode.unavailability, None) == 1


def taken_as_given(
    graph: FaultGraph, top: int, certain: frozenset[int], failure_count: int
) -> frozenset[int]:
    """The certain events of a tree that cause it only with other failures.

    Those that cause it by themselves stay failures, since nothing else could take the level.
    """
    if not certain or not (own := certain.intersection(graph.events_below([top]))):
        return frozenset()
    rest = FaultGraph(graph.event_count)
    alone = graph.copy_to(
        rest, [top], lambda event: event if event in own or event >= failure_count else NEVER
    )
    return own.difference(rest.events_below(alone))


def with_events_given(graph: FaultGraph, top: int, given: frozenset[int]) -> int:
    """The tree once these events have occurred. What needs one not to occur still counts."""
    if not given:
        return top
    (after,) = graph.copy_to(graph, [top], lambda event: ALWAYS if event in given else event)
    return after if graph.is_coherent(top) else graph.add(Operator.OR, (top, after))
