"""Read what a safety concept relies on: its rules, credits, acceptances and evidence.

The settings bind these to patterns. A summary holds what the patterns cover today.
"""

import itertools
from collections import defaultdict
from collections.abc import Iterator

from ....analysis.trees.masks import set_bits
from ....documents.settings.acceptance import subjects_of
from ....metamodel.codes import Code, NoticeKind, Stage
from ....metamodel.credits import CreditKind
from ....metamodel.notices import Notice, Subject
from ....metamodel.patterns import as_tuple
from ....metamodel.safety import Asil
from ..argument.independence import Partners
from ..argument.interference import Interference
from ..argument.worksheet import ComponentPair
from ..credits.ledger import Ledger
from ..credits.sharing import doubtful_claims
from ..problem.definition import LevelBound
from ..problem.selector import Selector
from .source import Facts, FinishedConcept
from .summary import Names

_OF_THE_RUN = (Code.UNUSED_SETTINGS, Code.NOT_APPROVED)
"""The notices that depend on where the command ran, and not on the concept."""
_IN_OTHER_FACTS = (
    "in-no-cut-set",
    "assumed-asil",
    "hazard-level",
    "alternative",
    "versions",
    "common-cause",
    "timing",
)
"""The topics of the credits that other kinds of fact hold."""


def demands(concept: FinishedConcept) -> Facts:
    """The switches of the settings that make levels or the check stricter."""
    settings = concept.document.settings
    for section in (settings.allocation, settings.check):
        for name in section.binding:
            key, value = name.replace("_", "-"), getattr(section, name)
            if value is True:
                yield key, ""
            elif isinstance(value, tuple):
                yield from (
                    (f"{key} = {each}", "") for each in value if isinstance(each, str | Asil)
                )
    if settings.check.require_optimal:
        yield "require-optimal", ""
    if concept.result.per_component:
        yield "per = component", ""


def latent_order(concept: FinishedConcept) -> Facts:
    if (order := concept.document.settings.hardware.latent_order or 2) > 2:
        yield (), str(order)


def limits(concept: FinishedConcept) -> Facts:
    demands = concept.document.settings.check
    yield "margin", f"{demands.margin * 100:.6g} %"
    yield from (
        ((name, "probability"), f"{each:g}") for name, each in demands.max_probability.items()
    )


def rules(concept: FinishedConcept) -> Facts:
    """The failure modes of each group that the settings list."""
    settings, selector = concept.document.settings.allocation, Selector(concept.architecture)
    for key in ("equal", "dependent", "interfering", "same-design"):
        for rule in getattr(settings, key.replace("-", "_")):
            patterns = sorted(as_tuple(rule.match))
            if key == "same-design":
                members = [each.name for each in selector.components(rule.match)]
            else:
                members = [
                    concept.result.problem.names[each] for each in selector.events(rule.match)
                ]
            yield (key, *(f"'{each}'" for each in patterns)), frozenset(members)


def lowest_levels(concept: FinishedConcept) -> Facts:
    bounds = sorted(_bounds(concept), key=lambda each: each[1].lowest)
    return ((name, str(each.lowest)) for name, each in bounds if each.lowest > Asil.QM)


def highest_levels(concept: FinishedConcept) -> Facts:
    bounds = sorted(_bounds(concept), key=lambda each: -each[1].highest)
    return ((name, str(each.highest)) for name, each in bounds if each.highest < Asil.D)


def credits(concept: FinishedConcept) -> Facts:
    """The credits, except those that other kinds of fact hold, such as claims, coverages and limits."""
    for each in Ledger(concept.analysis, ()).credits(concept.metrics.of_model):
        if each.kind is not CreditKind.LIMIT_MET and each.topic not in _IN_OTHER_FACTS:
            yield (f"{each.kind}/{each.topic}", *each.subjects), ""


def claims(concept: FinishedConcept) -> Facts:
    """The pairs of components whose levels rest on a claim, and whether evidence closes it."""
    for pair in concept.result.worksheet.pairs:
        yield (pair.first, pair.second), "open" if pair.open_claims else "closed"


def gaps(concept: FinishedConcept) -> Facts:
    """The open notices that could hide a cause, unless an option of the run decides on them."""
    for notice in _notices(concept):
        is_grave = notice.kind is not NoticeKind.REMARK and notice.code.stage < Stage.CHECK
        if is_grave and notice.accepted is None:
            names: list[Names] = [(each.name,) for each in notice.subjects] or [()]
            yield from (((str(notice.code), *each), "") for each in names)


def acceptances(concept: FinishedConcept) -> Facts:
    """Each thing that an `[[accept]]` entry covers, with the level of the hazards at stake."""
    if not (entries := concept.document.settings.accept):
        return
    result, folder = concept.result, _folder(concept)
    members: dict[tuple[Code, str], set[int]] = defaultdict(set)
    for each in doubtful_claims(concept.analysis, result.problem, _by_event(concept)):
        for event, partners, events in each.claims:
            members[each.doubt.code, each.subject] |= {
                event,
                *(events[at] for at in set_bits(partners)),
            }
    for notice in _notices(concept):
        for subject in subjects_of(notice):
            if any(each.covers(notice.code, subject) for each in entries):
                names = (str(notice.code), *_names(subject, folder))
                modes = [result.problem.names[each] for each in members[notice.code, subject.name]]
                yield from (
                    ((*names, each), str(result.origins[each] or Asil.QM)) for each in modes
                )
                if not modes:
                    yield names, str(result.origins.get(subject.name) or "")


def references(concept: FinishedConcept) -> Facts:
    """The evidence that closes no claim today, and so was not given for any that it may come to close."""
    if entries := concept.document.settings.evidence:
        used = {each for pair in concept.result.worksheet.pairs for each in pair.references}
        yield from ((each.reference, "") for each in entries if each.reference not in used)


def evidence(concept: FinishedConcept) -> Facts:
    """For each pair that has evidence: its references, and all that they were given for."""
    if not concept.document.settings.evidence:
        return
    result, partners = concept.result, _partners(concept)
    for pair in (each for each in result.worksheet.pairs if each.references):
        names = [result.problem.names[each] for each in _in_claims(pair, partners)]
        within = (
            each
            for side in pair.sides
            if side.instance.parent
            for each in side.instance.with_parts()
        )
        members = {
            "reference": pair.references,
            "failure mode": names,
            "level": [max((result.origins[each] or Asil.QM for each in names), default=Asil.QM)],
            "alternative": [
                f"{each.name}.{each.implementation.name}"
                for each in within
                if len(each.component.implementations) > 1
            ],
            **result.worksheet.shared_by(pair).by_kind(),
        }
        labelled = (f"{label}: {each}" for label, own in members.items() for each in own)
        yield (pair.first, pair.second), frozenset(labelled)


def _bounds(concept: FinishedConcept) -> Iterator[tuple[str, LevelBound]]:
    problem = concept.result.problem
    for each in problem.constraints:
        if isinstance(each, LevelBound):
            yield from ((problem.names[event], each) for event in each.events)


def _notices(concept: FinishedConcept) -> Iterator[Notice]:
    notices = itertools.chain(concept.result.notices, concept.metrics.notices)
    return (each for each in notices if each.code not in _OF_THE_RUN)


def _folder(concept: FinishedConcept) -> str:
    """The start of the model's path, as messages have it."""
    sources = concept.document.sources
    return str(sources[0].path).removesuffix(sources[0].path.name) if sources else ""


def _names(subject: Subject, folder: str) -> Iterator[str]:
    return (each.replace(folder, "") for each in (subject.name, subject.detail) if each)


def _by_event(concept: FinishedConcept) -> list[int]:
    return [concept.result.levels.get(name, Asil.QM) for name in concept.result.problem.names]


def _partners(concept: FinishedConcept) -> dict[int, int]:
    """For each failure mode, a bit for every other about which it makes a claim."""
    problem, levels = concept.result.problem, _by_event(concept)
    found = defaultdict(int, Interference(problem, levels, concept.architecture).higher)
    partners = Partners(problem, levels, range(len(levels)))
    for requirement in problem.requirements:
        for event, others in partners.of(requirement):
            found[event] |= others
    return found


def _in_claims(pair: ComponentPair, partners: dict[int, int]) -> Iterator[int]:
    found = 0
    for near, far in itertools.permutations(pair.sides):
        for event in set_bits(near.events):
            if others := partners[event] & far.events:
                found |= others | 1 << event
    return set_bits(found)
