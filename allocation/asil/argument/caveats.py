"""The claims that the architecture gives cause to doubt, as notices."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence

import networkx as nx

from ....analysis.trees.cut_sets import set_bits
from ....documents.settings.evidence import Claimed, EvidenceEntry
from ....metamodel.codes import Code
from ....metamodel.instances import Architecture
from ....metamodel.notices import NoticeLog
from ....metamodel.safety import Asil
from ..problem.definition import AllocationProblem, SameDesign
from ..problem.same_design import Counterparts, instances_by_type
from .evidence import Evidence
from .independence import Partners, component_names, masks_by
from .interference import Interference

_Pairs = Iterable[tuple[int, int]]

_LEADS = {
    Code.DECOMPOSED_WITHIN_COMPONENT: 'a level is decomposed within one component, whose failure modes must be shown to be independent (or set interfering-by = ["same-component"])',
    Code.DECOMPOSED_BETWEEN_COPIES: 'a level is decomposed between instances of one type, which share its systematic faults (set same-design-by = ["same-type"])',
    Code.BELOW_DEPENDENT_GROUP: "a failure mode has a lower level than others of its dependent group, and must be shown not to disturb them (or declare the group as interfering)",
    Code.BESIDE_HIGHER_LEVEL: 'a component runs on hardware beside a higher level, and must be shown not to disturb that (or set interfering-by = ["same-hardware"])',
}


def note_caveats_of_levels(
    problem: AllocationProblem,
    levels: Mapping[str, Asil],
    architecture: Architecture,
    entries: Sequence[EvidenceEntry],
    log: NoticeLog,
) -> None:
    """Note the doubtful claims, as accepted where evidence closes them.

    No evidence can show that copies of one type are independent.
    """
    of_event = [int(levels.get(name, Asil.QM)) for name in problem.names]
    component_of = list(component_names(architecture).values())
    evidence = Evidence(entries, architecture)

    within = _within_components(problem, of_event, component_of)
    _note_claims(Code.DECOMPOSED_WITHIN_COMPONENT, within, "independence", evidence, log)
    if types := _types_with_split_levels(problem, of_event, architecture):
        code = Code.DECOMPOSED_BETWEEN_COPIES
        log.add_all(code, _LEADS[code], types)
    interference = Interference(problem, of_event, architecture)
    for code, higher, names in (
        (Code.BELOW_DEPENDENT_GROUP, interference.in_groups, problem.names),
        (Code.BESIDE_HIGHER_LEVEL, interference.on_hardware, component_of),
    ):
        claims = defaultdict(list)
        for event, mask in higher.items():
            claims[str(names[event])].append(_pairs(event, mask))
        _note_claims(code, claims, "freedom-from-interference", evidence, log)


def _note_claims(
    code: Code,
    claims: Mapping[str, list[_Pairs]],
    claimed: Claimed,
    evidence: Evidence,
    log: NoticeLog,
) -> None:
    subjects = defaultdict(list)
    for name in sorted(claims):
        pairs = (pair for some in claims[name] for pair in some)
        subjects[", ".join(evidence.closing(pairs, claimed))].append(name)
    for references, names in subjects.items():
        reason = f"Evidence: {references}" if references else None
        log.add_all(code, _LEADS[code], names, accepted=reason)


def _pairs(event: int, others: int, event_at: Callable[[int], int] = int) -> _Pairs:
    return ((event, event_at(each)) for each in set_bits(others))


def _within_components(
    problem: AllocationProblem, levels: Sequence[int], component_of: Sequence[str | None]
) -> dict[str, list[_Pairs]]:
    """The independence claims within one component, by its name. Copies of one design count as one."""
    copies: nx.utils.UnionFind[str | None] = nx.utils.UnionFind()
    for each in problem.constraints:
        if isinstance(each, SameDesign):
            copies.union(*(component_of[event] for event in each.events))
    design_of = [copies[component] for component in component_of]
    claims = defaultdict(list)
    for requirement in problem.requirements:
        events = sorted(requirement.members)
        members = masks_by(design_of[event] for event in events)
        if any(mask.bit_count() > 1 for component, mask in members.items() if component):
            for event, partners in Partners(problem, levels, events).of(requirement):
                component = component_of[event]
                if component and (own := partners & members[design_of[event]]):
                    claims[component].append(_pairs(event, own, events.__getitem__))
    return claims


def _types_with_split_levels(
    problem: AllocationProblem, levels: Sequence[int], architecture: Architecture
) -> list[str]:
    """The types between whose instances independence is claimed, and that no rule makes one design."""
    if not (types := instances_by_type(architecture)):
        return []
    counterparts = Counterparts(architecture)
    places = defaultdict(list)
    for design, copies in types.items():
        groups = counterparts.among(copies, None, NoticeLog()).values()
        if not groups or any(len({problem.group_of[each] for each in own}) > 1 for own in groups):
            for copy in copies:
                for _, event in counterparts.within(copy):
                    places[event].append((design, copy))
    found = set()
    for requirement in problem.requirements:
        events = sorted(requirement.members)
        inside: dict[object, int] = defaultdict(int)
        for position, event in enumerate(events):
            for design, copy in places.get(event, ()):
                inside[design] |= 1 << position
                inside[copy] |= 1 << position
        if inside:
            found |= {
                design
                for event, partners in Partners(problem, levels, events).of(requirement)
                for design, copy in places.get(event, ())
                if partners & inside[design] & ~inside[copy]
            }
    return sorted(found)
