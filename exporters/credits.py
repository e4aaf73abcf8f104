"""Credits in words, grouped by kind and reason, for the terminal and the report."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ..metamodel.credits import Credit, CreditKind
from ..metamodel.diagnostics import abridged, counted

TITLES = {
    CreditKind.NO_HAZARD: "A failure does not reach a hazard",
    CreditKind.SHARED_LEVEL: "A level is shared",
    CreditKind.COVERED: "A fault is multiple-point, or covered",
    CreditKind.RATE_LEFT_OUT: "A rate is left out of the metrics, or only adds to their total",
    CreditKind.LIMIT_MET: "A limit or target is met",
    CreditKind.NARROWING: "A statement narrows the model",
}


class CreditGroup(NamedTuple):
    """Credits of one kind that share a reason, or that lack one for the same cause."""

    words: str
    credits: list[Credit]

    @property
    def stands(self) -> bool:
        return self.credits[0].reason is not None


def credit_groups(credits: Sequence[Credit]) -> dict[str, list[CreditGroup]]:
    """The groups under the title of their kind, in the order of the credits."""
    members = defaultdict(list)
    for each in credits:
        members[each.kind, reason_words(each)].append(each)
    groups = defaultdict(list)
    for (kind, words), own in members.items():
        groups[TITLES[kind]].append(CreditGroup(words, own))
    return groups


def headline(credits: Sequence[Credit]) -> str:
    if not credits:
        return "The result takes no credit"
    lacking = sum(each.reason is None for each in credits)
    return f"{counted(len(credits), 'credit')}, {f'{lacking:,} with no' if lacking else 'each with a'} reason"


def reason_words(credit: Credit) -> str:
    if credit.reason is not None:
        return credit.reason
    return f"NO REASON: {credit.doubt.lead} [{credit.doubt.code}]" if credit.doubt else "NO REASON"


def subjects_text(credit: Credit) -> str:
    text = _subjects(credit)
    return f"{text}, in {abridged(credit.variants)}" if credit.variants else text


def _subjects(credit: Credit) -> str:
    first, *others = credit.subjects
    if credit.kind is CreditKind.SHARED_LEVEL and others:
        text = f"within {first}" if others == [first] else " and ".join(credit.subjects)
    else:
        text = f"{first}: {', '.join(others)}" if others else first
    if credit.kind is CreditKind.NARROWING:
        return f"{text} ({credit.topic.replace('-', ' ')})"
    detail = credit.doubt.detail if credit.doubt else ""
    return f"{text} ({detail})" if detail and detail not in others else text
