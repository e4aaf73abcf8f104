"""How the four models of common cause failure divide a member's probability."""

import math

from ..metamodel.diagnostics import InputError, counted
from ..metamodel.safety import CommonCauseGroup, CommonCauseModel

MOST_JOINT_EVENTS = 5000
"""The most joint events of one group. Twelve members that fail in every combination stay below it."""
_ROUNDING = 1e-4


def shares(group: CommonCauseGroup, size: int) -> dict[int, float]:
    """For each number k, the share of a member's probability that one event of k members gets.

    The share for 1 is the member's own part. `size` is the number of members. The alpha factors are
    those of non-staggered testing, as in the Open-PSA format.
    """
    check_group(group, size)
    factors = list(group.factors)
    match group.model:
        case CommonCauseModel.BETA_FACTOR:
            return {1: 1 - factors[0], size: factors[0]}
        case CommonCauseModel.PHI_FACTOR:
            return dict(enumerate(factors, 1))
        case CommonCauseModel.ALPHA_FACTOR:
            weights = [count * alpha for count, alpha in enumerate(factors, 1)]
            parts = [weight / math.fsum(weights) for weight in weights]
        case CommonCauseModel.MULTIPLE_GREEK_LETTER:
            parts = [math.prod(factors[:at]) * (1 - more) for at, more in enumerate([*factors, 0])]
    return {count: part / math.comb(size - 1, count - 1) for count, part in enumerate(parts, 1)}


def first_level(model: CommonCauseModel, size: int) -> int:
    """How many members the first factor is about. Each further one is about one more."""
    levels = {CommonCauseModel.BETA_FACTOR: size, CommonCauseModel.MULTIPLE_GREEK_LETTER: 2}
    return levels.get(model, 1)


def check_group(group: CommonCauseGroup, size: int) -> None:
    """Refuse factors that do not fit the model, or this number of members."""

    def error(fault: str, hint: str = "") -> InputError:
        return InputError(f"common cause group '{group.name}' {fault}", group.location, hint=hint)

    factors, first = list(group.factors), first_level(group.model, size)
    if size < 2:
        raise error(f"has {counted(size, 'member')}, and needs two")
    fewest, most = 2 if first == 1 else 1, size - first + 1
    if not fewest <= len(factors) <= most:
        allowed = str(most) if fewest == most else f"from {fewest} to {most}"
        raise error(
            f"has {counted(len(factors), 'factor')}, but its model takes {allowed} for {size} members"
        )
    for factor in factors:
        if not 0 <= factor <= 1:
            raise error(f"has the factor {factor:g}, which must be between 0 and 1")
    total = math.fsum(factors)
    if group.model is CommonCauseModel.PHI_FACTOR and abs(total - 1) > _ROUNDING:
        raise error(f"has factors that add up to {total:g}, but phi factors must add up to 1")
    if group.model is CommonCauseModel.ALPHA_FACTOR and not total:
        raise error("has only factors of 0")
    events = sum(math.comb(size, count) for count in range(max(first, 2), first + len(factors)))
    if events > MOST_JOINT_EVENTS:
        raise error(
            f"has more than the limit of {MOST_JOINT_EVENTS:,} joint events",
            "Give fewer factors, or use the beta factor model, which has one joint event.",
        )
