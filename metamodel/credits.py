"""Credits: the ways in which a result is better than the worst case, each with its reason.

In the worst case every failure mode causes the highest hazard alone, with no coverage. Whatever grants
more says so with a `Credit`. One that lacks its reason has a `Doubt`, and becomes a notice.
"""

import enum
from collections.abc import Iterable
from dataclasses import dataclass

from .codes import Code
from .diagnostics import Location
from .notices import NoticeLog


class CreditKind(enum.StrEnum):
    """In which way a result is better than the worst case."""

    NO_HAZARD = "reaches-no-hazard"
    SHARED_LEVEL = "shares-level"
    COVERED = "covered"
    RATE_LEFT_OUT = "rate-left-out"
    LIMIT_MET = "limit-met"
    NARROWING = "narrows-model"


@dataclass(frozen=True, slots=True)
class Doubt:
    """Why a credit does not stand by itself, in the words of the notice that says so."""

    code: Code
    lead: str
    detail: str = ""


@dataclass(frozen=True, slots=True)
class Credit:
    """One way in which a result is better than the worst case."""

    kind: CreditKind
    topic: str
    """A fixed word for the sort of credit within its kind, such as "residual" or "design"."""
    subjects: tuple[str, ...]
    """The names of what gets the credit. A notice, and so an acceptance, goes by the first."""
    reason: str | None = None
    """Why it stands. None if nobody has said why."""
    location: Location | None = None
    doubt: Doubt | None = None
    variants: tuple[str, ...] = ()
    """The variants of a product line that get it, unless all do."""

    @property
    def identity(self) -> str:
        """A text that stays the same while the credit does, whatever its place, figures and reason."""
        return f"{self.kind}/{self.topic}: {', '.join(self.subjects)}"


def in_order(credits: Iterable[Credit]) -> list[Credit]:
    """The credits by kind, and within a kind those with no reason first."""
    kinds = {kind: at for at, kind in enumerate(CreditKind)}
    return sorted(
        credits, key=lambda each: (kinds[each.kind], each.reason is not None, each.identity)
    )


def note_doubts(credits: Iterable[Credit], log: NoticeLog) -> None:
    """Raise the notice of each credit that is in doubt and has no reason."""
    for credit in credits:
        if (doubt := credit.doubt) and credit.reason is None:
            log.add(doubt.code, doubt.lead, credit.subjects[0], credit.location, doubt.detail)
