"""The dual-point faults that minimal cut sets hide behind a covered single point.

In `Fault OR Fault AND Monitor`, the only minimal cut set is {Fault}. That is enough for levels. But
the covered share of `Fault` does need a partner, so the metrics would miss `Monitor`.
"""

import functools
import operator
from collections import defaultdict
from collections.abc import Iterator

from ...metamodel.codes import Code
from ...metamodel.credits import Credit, CreditKind, Doubt
from ...metamodel.expressions import Operator
from ...metamodel.instances import is_systematic
from ..goals import GoalAnalysis
from ..results import HazardAnalysis
from ..trees.masks import mask_of, set_bits
from ..trees.normal_form import negation_normal_form
from .classification import Classification
from .faults import HardwareFault

_ANY = -1
"""The single points of a node that occurs anyway."""


def absorbed_partners(
    goal: GoalAnalysis, classes: Classification, faults: dict[int, HardwareFault]
) -> Iterator[Credit]:
    """A credit for each random fault that the logic pairs with a covered single point, and no cut set does."""
    alone = mask_of(event for event, order in classes.orders.items() if order == 1)
    covered = alone & mask_of(event for event, each in faults.items() if each.coverage)
    lead = "the hardware metrics leave out a dual-point fault, since its partner is also a single point"
    for hazard in goal.hazards if covered else ():
        modes = list(hazard.architecture.failure_modes.items())
        for conditions in (_ANY, 0) if hazard.condition_events else (0,):
            for event, partners in sorted(_stated_pairs(hazard, covered, conditions).items()):
                for other in set_bits(partners & (covered | ~alone) & ~classes.partners[event]):
                    if other < len(modes) and _matters(hazard, classes, event, other):
                        (name, mode), partner = modes[other], faults[event].name
                        doubt = Doubt(Code.DUAL_POINT_ABSORBED, lead, f"with {partner}")
                        kind, subjects = CreditKind.RATE_LEFT_OUT, (name, partner)
                        yield Credit(kind, "absorbed", subjects, None, mode.location, doubt)


def _matters(hazard: HazardAnalysis, classes: Classification, covered: int, other: int) -> bool:
    """Whether a hidden partner is a random fault that may defeat the coverage.

    That is any that is neither a single point nor in another pair, and any of the mechanism's
    provider or its hosts. With no known provider, it is any that counts in no other pair.
    """
    if all(map(is_systematic, hazard.modes_of(other))):
        return False
    if (order := classes.orders.get(other)) not in (1, 2):
        return True
    architecture = hazard.architecture
    providers = {
        architecture.instances[each.mechanism.provider]
        for mode in hazard.modes_of(covered)
        for each in hazard.protections.get(mode, ())
        if each.controls and each.mechanism.provider in architecture.instances
    }
    if not providers:
        return order == 1
    needed = providers.union(*map(architecture.hosts_below, providers))
    return any(not needed.isdisjoint(each.with_ancestors()) for each in hazard.owners_of(other))


def _stated_pairs(hazard: HazardAnalysis, events: int, conditions: int) -> dict[int, int]:
    """For each of the `events`, a bit for every other that some AND on its way to the top needs with it.

    Negated events occur anyway, and each condition has the single points given as `conditions`.
    """
    graph, top = negation_normal_form(hazard.trees.graph, hazard.expanded_top)
    alone = {
        each: conditions if each in hazard.condition_events else 1 << each
        for each in graph.events_below([top])
    }
    pairs: dict[int, dict[int, int]] = defaultdict(dict)
    for gate in graph.gates_below([top]):
        kind, operands, _ = graph.gates[gate]
        inputs, own = [alone[each] for each in operands], pairs[gate]
        for each in operands:
            for event, partners in pairs[each].items():
                own[event] = own.get(event, 0) | partners
        if kind is not Operator.AND:
            alone[gate] = _ANY if kind is Operator.NOT else functools.reduce(operator.or_, inputs)
            continue
        alone[gate] = functools.reduce(operator.and_, inputs)
        firing = functools.reduce(operator.or_, (each for each in inputs if each != _ANY), 0)
        for event in set_bits((firing | mask_of(own)) & events & ~alone[gate]):
            waiting = (each for each in operands if not alone[each] >> event & 1)
            enough = (alone[each] | pairs[each].get(event, 0) for each in waiting)
            own[event] = functools.reduce(operator.and_, enough) & ~alone[gate]
    return pairs[top]
