"""Find doubtful decompositions: a partner cannot be developed to its level, or the two are coupled."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field

from ....analysis.concept_caveats import note_weak_receivers
from ....analysis.results import Analysis
from ....analysis.trees.masks import set_bits
from ....documents.settings.evidence import Claimed, EvidenceEntry
from ....metamodel.codes import Code
from ....metamodel.concept import assumed_levels
from ....metamodel.credits import Doubt
from ....metamodel.instances import Architecture
from ....metamodel.notices import NoticeLog, Subject
from ....metamodel.safety import Asil, FailureModeKind
from ..argument.evidence import Evidence
from ..argument.independence import Partners
from ..argument.interference import Interference
from ..problem.definition import AllocationProblem
from .ties import StructuralTies

_WITH_ENVIRONMENT = Doubt(
    Code.DECOMPOSED_WITH_ENVIRONMENT,
    "a level is decomposed onto a failure of the environment, which nobody in the project can develop to that level",
)
_WITH_CERTAIN_EVENT = Doubt(
    Code.DECOMPOSED_WITH_CERTAIN_EVENT,
    "a level is decomposed onto an event whose probability is above 50 %",
)
_BELOW_GROUP = Doubt(
    Code.BELOW_DEPENDENT_GROUP,
    "a failure mode has a lower level than others of its dependent group, and must be shown not to disturb them (or declare the group as interfering)",
)
_BESIDE_HIGHER = Doubt(
    Code.BESIDE_HIGHER_LEVEL,
    'a component runs on hardware beside a higher level, and must be shown not to disturb that (or set interfering-by = ["same-hardware"])',
)
CLOSED_BY: dict[Code, Claimed] = {
    Code.DECOMPOSED_WITHIN_COMPONENT: "independence",
    Code.DECOMPOSED_WITH_PART: "independence",
    Code.DECOMPOSED_ON_ONE_HOST: "independence",
    Code.BELOW_DEPENDENT_GROUP: "freedom-from-interference",
    Code.BESIDE_HIGHER_LEVEL: "freedom-from-interference",
}
"""What evidence must show to close a doubt. The other doubts can only be accepted."""
OF_CLAIMS = {
    *CLOSED_BY,
    Code.DECOMPOSED_BETWEEN_COPIES,
    Code.DECOMPOSED_WITH_ENVIRONMENT,
    Code.DECOMPOSED_WITH_CERTAIN_EVENT,
}
"""The codes of all doubts about claims."""


@dataclass
class DoubtfulClaims:
    """The claims that one doubt raises about one subject, such as a component or a host."""

    doubt: Doubt
    subject: str
    claims: list[tuple[int, int, Sequence[int]]] = field(default_factory=list)
    """A failure mode, a bit for each of its partners, and the event that each bit stands for."""

    def pairs(self) -> Iterator[tuple[int, int]]:
        for event, partners, events in self.claims:
            yield from ((event, events[each]) for each in set_bits(partners))


_Found = Iterator[tuple[Doubt, str, int, int, Sequence[int]]]


def doubtful_claims(
    analysis: Analysis, problem: AllocationProblem, levels: Sequence[int]
) -> list[DoubtfulClaims]:
    """The claims of these levels that the model gives cause to doubt, in the order of their subjects."""
    found: dict[tuple[Doubt, str], DoubtfulClaims] = {}
    for doubt, subject, event, partners, events in (
        *_between_tied(analysis.architecture, problem, levels),
        *_with_unfit_partners(analysis, problem, levels),
        *_beside_higher_levels(analysis.architecture, problem, levels),
    ):
        if (doubt, subject) not in found:
            found[doubt, subject] = DoubtfulClaims(doubt, subject)
        found[doubt, subject].claims.append((event, partners, events))
    order = {code: at for at, code in enumerate(Code)}
    return sorted(found.values(), key=lambda each: (order[each.doubt.code], each.subject))


def note_doubtful_claims(
    analysis: Analysis,
    problem: AllocationProblem,
    levels: Sequence[int],
    entries: Sequence[EvidenceEntry],
    log: NoticeLog,
) -> list[DoubtfulClaims]:
    """Raise a notice for each doubt, as accepted where evidence closes its claims, and return them.

    The other question about finished levels is whether they suffice for what a mechanism acts on.
    """
    evidence, subjects = Evidence(entries, analysis, problem, levels), defaultdict(list)
    modes = list(analysis.architecture.failure_modes.values())
    for each in (doubtful := doubtful_claims(analysis, problem, levels)):
        claimed = CLOSED_BY.get(each.doubt.code)
        references = evidence.closing(each.pairs(), claimed) if claimed else []
        location = modes[each.claims[0][0]].location
        subjects[each.doubt, ", ".join(references)].append(Subject(each.subject, location))
    for (doubt, listed), names in subjects.items():
        log.add_all(
            doubt.code, doubt.lead, names, accepted=f"Evidence: {listed}" if listed else None
        )
    note_weak_receivers(analysis, levels, log)
    return doubtful


def _between_tied(
    architecture: Architecture, problem: AllocationProblem, levels: Sequence[int]
) -> _Found:
    ties = StructuralTies(problem, architecture)
    for requirement in problem.requirements:
        events = sorted(requirement.members)
        members: dict[Hashable, int] = defaultdict(int)
        for position, event in enumerate(events):
            for circle in ties.circles.get(event, ()):
                members[circle] |= 1 << position
        for event, partners in Partners(problem, levels, events).of(requirement):
            for tie in ties.of.get(event, ()):
                if tied := partners & members[tie.circle] & ~members[tie.apart_from]:
                    yield tie.doubt, tie.subject, event, tied, events


def _with_unfit_partners(
    analysis: Analysis, problem: AllocationProblem, levels: Sequence[int]
) -> _Found:
    """The failure modes below their hazard's level whose partner has a level nobody can develop to."""
    architecture, group_of = analysis.architecture, problem.group_of
    assumed = assumed_levels(architecture)
    unfit = {
        event: _WITH_ENVIRONMENT
        for event, mode in enumerate(architecture.failure_modes.values())
        if mode.kind is FailureModeKind.ENVIRONMENT and levels[event] > assumed.get(mode, Asil.QM)
    }
    unfit |= {event: _WITH_CERTAIN_EVENT for event in analysis.certain_events if levels[event]}
    for requirement in problem.requirements:
        if not (own := sorted(unfit.keys() & requirement.members)):
            continue
        events = sorted(requirement.members)
        bits = {each: (levels[each] < requirement.level) << at for at, each in enumerate(events)}
        companions = requirement.companions(bits.__getitem__)
        for event in own:
            # Within a group only the highest level counts, so an equal one relieves nobody.
            idle = (each for each in events if group_of[each] == group_of[event])
            relieved = companions[event] & ~sum(
                bits[each] for each in idle if levels[each] >= levels[event]
            )
            if relieved:
                yield unfit[event], problem.names[event], event, relieved, events


def _beside_higher_levels(
    architecture: Architecture, problem: AllocationProblem, levels: Sequence[int]
) -> _Found:
    interference, events = Interference(problem, levels, architecture), range(len(levels))
    modes = list(architecture.failure_modes.values())
    for event, higher in interference.in_groups.items():
        yield _BELOW_GROUP, problem.names[event], event, higher, events
    for event, higher in interference.on_hardware.items():
        yield _BESIDE_HIGHER, architecture.owners[modes[event]].name, event, higher, events
