"""Which designs no other design beats."""

import moocore
import numpy as np
from numpy.typing import NDArray

from ....reliability.schemes import Floats

TOLERANCE = 1e-12
"""The relative difference below which figures are equal, as one sum is in two orders."""
_MOST_COLUMNS_OF_MOOCORE = 255


def undominated(scores: Floats) -> NDArray[np.intp]:
    """The rows that no other row beats, where less is better. Of equal rows, the first."""
    if not len(scores):
        return np.zeros(0, np.intp)
    ranks = np.column_stack([_ranks(column) for column in scores.T])
    first = np.sort(np.unique(ranks, axis=0, return_index=True)[1])
    return first[strictly_undominated(ranks[first])]


def strictly_undominated(scores: Floats) -> NDArray[np.intp]:
    """The rows that no other beats, compared with no tolerance. It is quicker, and keeps a few more."""
    varying = scores[:, (scores != scores[:1]).any(axis=0)]
    if varying.shape[1] < 2:
        return np.argsort(varying.sum(axis=1), kind="stable")[:1]
    if varying.shape[1] > _MOST_COLUMNS_OF_MOOCORE:
        return _swept(varying)
    return np.flatnonzero(moocore.is_nondominated(varying))


def rounded(values: Floats) -> Floats:
    """The values cut to the digits that the tolerance leaves, so that equal figures sort as equal."""
    return np.array([float(f"{each:.12g}") for each in values])


def odds(failure: Floats, success: Floats) -> Floats:
    """The odds of failing, which tell designs apart both near a reliability of 1 and near 0."""
    return failure / np.maximum(success, 1e-300)


def _swept(scores: Floats) -> NDArray[np.intp]:
    """The undominated rows, for any number of columns. In sorted order, no row beats an earlier one."""
    remaining, kept = np.lexsort(scores.T[::-1]), []
    while len(remaining):
        kept.append(best := remaining[0])
        remaining = remaining[1:][(scores[remaining[1:]] < scores[best]).any(axis=1)]
    return np.sort(kept)


def _ranks(values: Floats) -> Floats:
    distinct, positions = np.unique(values, return_inverse=True)
    steps = np.diff(distinct, prepend=distinct[0]) > TOLERANCE * distinct
    return np.cumsum(steps, dtype=np.float64)[positions]
