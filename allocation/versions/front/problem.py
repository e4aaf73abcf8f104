"""What the solvers need to know of a choice of versions, or of implementations."""

from dataclasses import dataclass, field
from random import Random
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from ....analysis.resources.limits import Limits
from ....metamodel.notices import NoticeLog
from ....reliability.schemes import Floats
from .dominance import undominated
from .measures import Measure

Genes = NDArray[np.int32]
"""A design as a number for each decision, or a row of those for each of many designs."""


class TooLargeError(Exception):
    """The exact method would take too long. The message says by what measure."""


class OutOfTimeError(Exception):
    """The exact method has got through only some of the designs."""

    def __init__(self, designs: Genes, total: int) -> None:
        self.designs, self.total = designs, total


@dataclass(frozen=True)
class Evaluation:
    """The figures of many designs."""

    values: dict[Measure, Floats]
    scores: Floats
    """A column for each objective, in which less is better."""
    violations: NDArray[np.int64]
    """How many rules each design breaks."""

    def front(self) -> NDArray[np.intp]:
        valid = np.flatnonzero(self.violations == 0)
        return valid[undominated(self.scores[valid])]


@dataclass(frozen=True)
class Contents:
    """What a design is made of, by module or component."""

    versions: dict[str, tuple[str, ...]]
    tests: dict[str, dict[str, int]]
    precise_alone: dict[str, dict[str, float]] = field(default_factory=dict)


class Problem(Protocol):
    """A set of designs with their figures, as every selection solver sees it."""

    sizes: list[int]
    """How many values each gene has."""
    objectives: list[Measure]

    @property
    def is_proven(self) -> bool:
        """Whether every figure so far is exact."""

    def contenders(self, limits: Limits) -> Genes:
        """Designs that include the whole front. Raises TooLargeError if they are too many."""

    def head_start(self, limits: Limits) -> Genes:
        """Good designs for NSGA-II to start from, where there are too many contenders."""

    def repair(self, design: list[int], random: Random) -> None:
        """Turn any genes into the canonical form of a possible design. It may still break rules."""

    def evaluate(self, designs: Genes) -> Evaluation: ...

    def contents(self, design: Genes) -> Contents: ...

    def stored(self) -> Genes | None:
        """The design that the model holds, if that is one of this problem's."""

    def store(self, design: Genes) -> None: ...

    def assumptions(self) -> list[str]: ...

    def note_doubts(self, front: Genes, log: NoticeLog) -> None: ...
