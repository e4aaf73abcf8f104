"""List every credit of a finished result, and give each the reason that the engineer has for it."""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import replace

from ....analysis.results import Analysis
from ....analysis.trees.masks import mask_of
from ....documents.settings.acceptance import subjects_of
from ....metamodel.codes import Code
from ....metamodel.credits import Credit, CreditKind, Doubt, in_order
from ....metamodel.notices import Notice, Subject
from ..argument.worksheet import ClaimSheet, ComponentPair
from .sharing import CLOSED_BY, OF_CLAIMS, DoubtfulClaims
from .statements import statements

_GRANTED_BY_NOTICE = {
    **dict.fromkeys(
        (
            Code.ELEMENT_IGNORED,
            Code.BROKEN_REFERENCE,
            Code.LINK_IGNORED,
            Code.EXCHANGE_NOT_FOLLOWED,
            Code.PART_NOT_CONNECTED,
            Code.UNKNOWN_PORT,
            Code.SUMMARY_IGNORED,
            Code.TAKEN_NEVER_TO_OCCUR,
            Code.LISTED_SETS_ONLY,
            Code.INCOMPLETE_CUT_SETS,
        ),
        CreditKind.NO_HAZARD,
    ),
    **dict.fromkeys(
        (Code.TAKEN_AS_BASIC_EVENT, Code.NO_COUNTERPART, Code.COMMON_CAUSE_UNRESOLVED),
        CreditKind.SHARED_LEVEL,
    ),
    Code.PART_MAY_BE_ABSENT: CreditKind.SHARED_LEVEL,
    Code.MECHANISM_DEPENDENT: CreditKind.COVERED,
    Code.MECHANISM_BY_HOST: CreditKind.COVERED,
    Code.MECHANISM_COVERS_ITSELF: CreditKind.COVERED,
    Code.MECHANISM_RECEIVER_LOWER: CreditKind.COVERED,
}
"""The notices about what never got into the trees or the rules. The result cannot show these credits."""


class Ledger:
    """The credits of one result. Its notices say which doubts the engineer has answered."""

    def __init__(self, analysis: Analysis, notices: Sequence[Notice]) -> None:
        self._analysis, self._notices = analysis, notices
        self._answers: dict[tuple[Code, str, str], str | None] = {}
        for notice in notices:
            for subject in notice.subjects:
                self._answers[notice.code, notice.lead, str(subject)] = notice.accepted

    def credits(self, *granted: Iterable[Credit]) -> list[Credit]:
        """The analysis's credits and the `granted` ones, each once, by kind, those with no reason first."""
        listed: dict[str, Credit] = {}
        own = (
            self._analysis.trees.credits,
            self._unread(),
            self._masked(),
            statements(self._analysis),
        )
        for credit in (self._answered(each) for some in (*own, *granted) for each in some):
            if credit.reason is None or credit.identity not in listed:
                listed[credit.identity] = credit
        asked = {(each.doubt.code, each.doubt.lead) for each in listed.values() if each.doubt}
        listed |= {each.identity: each for each in self._accepted(asked)}
        return in_order(listed.values())

    def shared_levels(self, sheet: ClaimSheet, doubtful: list[DoubtfulClaims]) -> Iterator[Credit]:
        """A credit for each pair of components whose levels rest on a claim."""
        doubts: dict[ComponentPair, list[DoubtfulClaims]] = defaultdict(list)
        for each in doubtful:
            partners = defaultdict(list)
            for event, other in each.pairs():
                partners[event].append(other)
            pairs = (sheet.pairs_with(event, mask_of(own)) for event, own in partners.items())
            for pair in set().union(*pairs):
                doubts[pair].append(each)
        for pair in sheet.pairs:
            yield self._shared_level(pair, doubts[pair])
        if sheet.is_full:
            yield Credit(
                CreditKind.SHARED_LEVEL, "unlisted", ("more pairs than a worksheet holds",)
            )

    def _shared_level(self, pair: ComponentPair, doubtful: list[DoubtfulClaims]) -> Credit:
        location = pair.sides[0].instance.component.location
        credit = Credit(CreditKind.SHARED_LEVEL, "pair", (pair.first, pair.second), None, location)
        reasons = [] if pair.open_claims else [f"Evidence: {pair.evidence}"]
        for each in doubtful:
            if pair.open_claims or each.doubt.code not in CLOSED_BY:
                if (answer := self._answer(each.doubt, each.subject)) is None:
                    return replace(credit, doubt=each.doubt)
                reasons.append(answer)
        reason = "; ".join(dict.fromkeys(reasons))
        return replace(credit, reason=reason or "They share no component, host or design.")

    def _answered(self, credit: Credit) -> Credit:
        if credit.reason is not None or credit.doubt is None or credit.topic == "pair":
            return credit
        return replace(credit, reason=self._answer(credit.doubt, credit.subjects[0]))

    def _answer(self, doubt: Doubt, name: str) -> str | None:
        return self._answers.get((doubt.code, doubt.lead, str(Subject(name, None, doubt.detail))))

    def _unread(self) -> Iterator[Credit]:
        for notice in self._notices:
            if kind := _GRANTED_BY_NOTICE.get(notice.code):
                yield from _of_notice(kind, notice)

    def _accepted(self, asked: Container[tuple[Code, str]]) -> Iterator[Credit]:
        """A credit for each acceptance of a notice that no other credit has `asked` about."""
        for notice in self._notices:
            is_listed = notice.code in OF_CLAIMS or (notice.code, _lead_of(notice)) in asked
            if notice.accepted is not None and not is_listed:
                yield from _of_notice(CreditKind.NARROWING, notice)

    def _masked(self) -> Iterator[Credit]:
        """The failure modes from which a path leads to a hazard, and that are in no cut set."""
        analysis = self._analysis
        if not analysis.complete:
            return
        effective = frozenset[int]().union(*(each.failure_modes for each in analysis.hazards))
        reason = "By the logic, no hazard needs it to occur."
        for event, (name, mode) in enumerate(analysis.architecture.failure_modes.items()):
            if event in analysis.trees.traced_events and event not in effective:
                yield Credit(CreditKind.NO_HAZARD, "in-no-cut-set", (name,), reason, mode.location)


def _of_notice(kind: CreditKind, notice: Notice) -> Iterator[Credit]:
    """A credit for each subject of a notice. Its reason is the acceptance, if there is one."""
    for each in subjects_of(notice):
        doubt = Doubt(notice.code, _lead_of(notice), each.detail)
        # A mechanism has a credit for each fault or component that it is questioned about.
        subjects = (each.name, each.detail) if kind is CreditKind.COVERED else (each.name,)
        yield Credit(
            kind, notice.code, subjects, notice.accepted, each.location or notice.location, doubt
        )


def _lead_of(notice: Notice) -> str:
    return notice.lead or notice.code.meaning
