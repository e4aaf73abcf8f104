"""List every credit of a finished result, and give each the reason that the engineer has for it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from ....analysis.results import Analysis
from ....analysis.trees.masks import mask_of
from ....metamodel.codes import Code
from ....metamodel.credits import Credit, CreditKind, Doubt
from ....metamodel.notices import Notice, Subject
from ....metamodel.safety import NarrowingKind
from ..argument.worksheet import ClaimSheet, ComponentPair
from .sharing import CLOSED_BY, DoubtfulClaims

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
}
"""The notices about what never got into the trees or the rules. The result cannot show these credits."""

_STATEMENTS = {
    NarrowingKind.DESIGN: "The model states that it is not the design of its type.",
    NarrowingKind.IGNORES: "The model states that this has no effect.",
    NarrowingKind.REDUNDANT: "The model states that any failure of one of these inputs is tolerated, a wrong value too.",
    NarrowingKind.OPEN: "The model states that this has no source.",
    NarrowingKind.DIRECTION: "The model states that failures pass this port one way only.",
    NarrowingKind.MULTIPLICITY: "The model has one instance in place of several.",
}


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
        own = self._analysis.trees.credits, self._unread(), self._masked(), self._narrowings()
        for credit in (self._answered(each) for some in (*own, *granted) for each in some):
            if credit.reason is None or credit.identity not in listed:
                listed[credit.identity] = credit
        kinds = list(CreditKind)
        return sorted(
            listed.values(),
            key=lambda each: (kinds.index(each.kind), each.reason is not None, each.identity),
        )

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
                for each in notice.subjects or [Subject(notice.message)]:
                    doubt = Doubt(notice.code, notice.lead or notice.code.meaning, each.detail)
                    location = each.location or notice.location
                    yield Credit(kind, notice.code, (each.name,), notice.accepted, location, doubt)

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

    def _narrowings(self) -> Iterator[Credit]:
        architecture, kind = self._analysis.architecture, CreditKind.NARROWING
        for instance in architecture.instances.values():
            for each in instance.component.narrowings:
                yield Credit(
                    kind,
                    each.kind.name.lower(),
                    (instance.name, *each.subjects),
                    each.reason or _STATEMENTS[each.kind],
                    each.location or instance.component.location,
                )
        for name, level in self._analysis.assumed_levels.items():
            reason = f"The model states that somebody outside the item guarantees {level}."
            location = architecture.failure_modes[name].location
            yield Credit(kind, "assumed-asil", (name,), reason, location)
        for name, event in architecture.conditions.items():
            reason = event.description or "The model marks it as a condition, which takes no level."
            yield Credit(kind, "condition", (name,), reason, event.location)
        modes = list(architecture.failure_modes.items())
        for number in frozenset[int]().union(*(each.given for each in self._analysis.hazards)):
            name, mode = modes[number]
            reason = "It has probability 1, so its partners take the whole level."
            yield Credit(kind, "certain-event", (name,), reason, mode.location)
