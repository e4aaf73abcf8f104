"""How likely a module is to succeed under each fault tolerance scheme.

Every function takes many designs at once. Success and failure are each a sum of products, and
never one minus the other, so that both keep their digits however small they are.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from ..metamodel.safety import Formula, Scheme, SchemeKind, Voting
from .versions import complement

Floats = NDArray[np.float64]
Count = TypeVar("Count", int, NDArray[np.int64])

PAIRS = (SchemeKind.DUAL, SchemeKind.MODIFIED_DUAL)
DEFAULT_CRITERION = 0.5


@dataclass(frozen=True)
class Lineups:
    """The versions of one module: a row for each place in its order, a column for each design.

    A place that is not used is never right.
    """

    used: NDArray[np.bool_]
    right: Floats
    wrong: Floats
    error: Floats

    def places(self) -> Iterator[tuple[NDArray[np.bool_], Floats, Floats]]:
        return zip(self.used, self.right, self.wrong, strict=True)

    def constant(self, value: float) -> Floats:
        return np.full(self.used.shape[1], value)


class Chances(NamedTuple):
    success: Floats
    failure: Floats


def chances(scheme: Scheme, lineups: Lineups, formula: Formula | None = None) -> Chances:
    """The probabilities that a module succeeds and fails. `formula` replaces the scheme's own."""
    match scheme.kind:
        case SchemeKind.N_VERSION:
            return _vote(scheme.voting, lineups)
        case SchemeKind.RECOVERY_BLOCK:
            return _recovery_block(scheme, lineups)
        case SchemeKind.CONSENSUS_RECOVERY_BLOCK:
            if (scheme.formula if formula is None else formula) is Formula.CONDITIONAL:
                return _conditional_consensus(scheme, lineups)
            none, one, several = agreement(lineups)
            block = _recovery_block(scheme, lineups)
            return Chances(several + (none + one) * block.success, (none + one) * block.failure)
        case SchemeKind.DUAL:
            none, one, both = agreement(lineups)
            picks = DEFAULT_CRITERION if scheme.criterion is None else scheme.criterion
            return Chances(both + one * picks, none + one * complement(picks))
        case SchemeKind.MODIFIED_DUAL:
            _, rough = precise_and_rough(lineups)
            return Chances(_at(lineups.right, rough), _at(lineups.wrong, rough))


def votes_needed(voting: Voting, versions: Count) -> Count:
    return versions // 2 + 1 if voting is Voting.MAJORITY else (versions + 1) // 2


def agreement(lineups: Lineups) -> tuple[Floats, Floats, Floats]:
    """The chances that no version is right, that exactly one is, and that several are."""
    none, one, several = map(lineups.constant, (1.0, 0.0, 0.0))
    for _, right, wrong in lineups.places():
        none, one, several = none * wrong, one * wrong + none * right, several + one * right
    return none, one, several


def precise_and_rough(lineups: Lineups) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The places of the used versions with the least and the greatest error."""
    return (
        np.where(lineups.used, lineups.error, np.inf).argmin(axis=0),
        np.where(lineups.used, lineups.error, -np.inf).argmax(axis=0),
    )


def mean_error(lineups: Lineups) -> Floats:
    """The mean error of a modified dual pair, given that it does not fail."""
    precise, rough = precise_and_rough(lineups)
    as_planned = _at(lineups.right * lineups.error, precise)
    return as_planned + _at(lineups.wrong, precise) * _at(lineups.error, rough)


def _vote(voting: Voting, lineups: Lineups) -> Chances:
    places, designs = lineups.used.shape
    exactly = np.zeros((places + 1, designs))
    exactly[0] = 1.0
    for seen, (_, right, wrong) in enumerate(lineups.places(), 1):
        one_more = exactly[:seen] * right
        exactly[:seen] *= wrong
        exactly[1 : seen + 1] += one_more
    enough = np.arange(places + 1)[:, None] >= votes_needed(voting, lineups.used.sum(axis=0))
    return Chances(exactly.sum(axis=0, where=enough), exactly.sum(axis=0, where=~enough))


def _recovery_block(scheme: Scheme, lineups: Lineups) -> Chances:
    stalls, rejects, accepts = _faults_of_the_test(scheme)
    reached, success, failure = map(lineups.constant, (1.0, 0.0, 0.0))
    for used, right, wrong in lineups.places():
        rejected = wrong * (1 - accepts) + right * rejects
        success = success + reached * right * (1 - rejects)
        failure = failure + used * reached * (wrong * accepts + rejected * stalls)
        reached = np.where(used, reached * rejected * (1 - stalls), reached)
    return Chances(success, failure + reached)


def _conditional_consensus(scheme: Scheme, lineups: Lineups) -> Chances:
    """The chances of a consensus recovery block whose test sees the results that found no consensus."""
    stalls, rejects, accepts = _faults_of_the_test(scheme)
    gives_up = stalls + accepts - stalls * accepts
    # With no right result so far, the block is still trying or has ended. With one, that is
    # delivered or lost.
    trying, ended, delivered, lost = map(lineups.constant, (1.0, 0.0, 0.0, 0.0))
    for used, right, wrong in lineups.places():
        delivered = delivered * wrong + right * trying * (1 - rejects)
        lost = lost * wrong + right * (ended + trying * rejects)
        ended = wrong * (ended + used * trying * gives_up)
        trying = wrong * trying * (1 - used * gives_up)
    none, _, several = agreement(lineups)
    return Chances(several + delivered, none + lost)


def _faults_of_the_test(scheme: Scheme) -> tuple[float, float, float]:
    return (
        scheme.recovery_failure or 0.0,
        scheme.false_rejection or 0.0,
        scheme.false_acceptance or 0.0,
    )


def _at(values: Floats, places: NDArray[np.intp]) -> Floats:
    return values[places, np.arange(len(places))]
