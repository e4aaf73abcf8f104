"""The worksheet for the dependent failure analysis: the claims, by pair of components.

A claim between two failure modes belongs to the outermost components that hold one and not the
other. So two wheel units make one pair, however many parts each has. A failure mode of the system
as a whole stands for itself.
"""

import functools
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ....analysis.results import Analysis
from ....analysis.trees.masks import mask_of, set_bits, union
from ....documents.settings.evidence import Claimed, EvidenceEntry
from ....metamodel.diagnostics import Location, counted
from ....metamodel.instances import Architecture, Instance
from ..problem.definition import AllocationProblem
from .evidence import Evidence
from .independence import Partners
from .interference import Interference
from .sharing import CouplingFactors, Sharing

MOST_PAIRS = 50_000
_MOST_FINDINGS = 1000


@dataclass(eq=False)
class ComponentPair:
    """The claims between two components, or within one, which is then both `first` and `second`."""

    first: str
    second: str
    claims: dict[Claimed, int] = field(default_factory=dict)
    """How many claims between failure modes there are of each kind."""
    open_claims: dict[Claimed, int] = field(default_factory=dict)
    """How many claims of each kind have no evidence."""
    hazards: set[str] = field(default_factory=set)
    """The hazards that need the claims: independence in a cut set, or protection of a higher level."""
    references: set[str] = field(default_factory=set)
    sides: tuple["_Side", ...] = field(default=(), repr=False)

    @property
    def needs(self) -> Claimed:
        """What must be shown. Independence includes freedom from interference."""
        return min(self.open_claims or self.claims, key=lambda each: each != "independence")

    @property
    def needs_in_words(self) -> str:
        return self.needs.replace("-", " ")

    @property
    def evidence(self) -> str:
        """The evidence in words: its references, or "open"."""
        references = ", ".join(sorted(self.references))
        if not self.open_claims:
            return references
        return f"open; in part {references}" if references else "open"

    @property
    def events(self) -> tuple[int, ...]:
        """All failure modes of the two."""
        return tuple(set_bits(union(each.events for each in self.sides)))

    @property
    def is_within(self) -> bool:
        return self.first == self.second

    def __str__(self) -> str:
        return (
            f"within {self.first}" if self.is_within else f"between {self.first} and {self.second}"
        )


class _Side(NamedTuple):
    name: str
    instance: Instance
    events: int


class _Claims(NamedTuple):
    """One failure mode's claims of one kind. Sets of failure modes are bit masks."""

    claimed: Claimed
    event: int
    others_by_hazard: dict[str, int]
    others: int


class ClaimSheet:
    """The pairs of components with a claim, the open ones first."""

    def __init__(
        self,
        problem: AllocationProblem,
        levels: Sequence[int],
        architecture: Architecture,
        evidence: Evidence,
        most: int = MOST_PAIRS,
        only: Callable[[int], int] = lambda _: -1,
    ) -> None:
        self._problem, self._levels, self._architecture = problem, levels, architecture
        self._evidence, self._most, self._only = evidence, most, only
        self._owners = [architecture.owners[mode] for mode in architecture.failure_modes.values()]
        self._pairs: dict[tuple[str, ...], ComponentPair] = {}
        claims = [*self._independence(), *self._interference()]
        # The open claims go first, so that a sheet that is cut short never looks closed.
        self.is_full = not all(
            self._add(each, is_open) for is_open in (True, False) for each in claims
        )
        """Whether there are more pairs than it holds."""
        self.lacks_cut_sets = any(each.logic is None for each in problem.requirements)
        """Whether a limit on their order has left out cut sets, whose claims are unknown."""
        self.complete = not self.is_full and not self.lacks_cut_sets
        """Whether the sheet holds every claim. If not, its counts may be too low."""
        self.pairs = sorted(
            self._pairs.values(), key=lambda each: (not each.open_claims, each.first, each.second)
        )
        self.open = [each for each in self.pairs if each.open_claims]

    def __str__(self) -> str:
        if not self.lacks_cut_sets:
            return self._known_claims() if self.pairs else "no claim"
        unknown = "whatever claims the longer cut sets need, which are unknown"
        return f"{self._known_claims()}, and on {unknown}" if self.pairs else unknown

    def _known_claims(self) -> str:
        pairs = f"{'over ' if self.is_full else ''}{counted(len(self.pairs), 'pair')}"
        if not self.open:
            return f"claims for {pairs} of components, all with evidence"
        share = (
            "none has"
            if not any(each.references for each in self.pairs)
            else f"{len(self.open):,} still lack{'s' * (len(self.open) == 1)}"
        )
        return f"claims for {pairs} of components, of which {share} evidence"

    def narrowed(self, only: Callable[[int], int]) -> "ClaimSheet":
        """A sheet that keeps only the claims of independence in the mask that `only` gives an event."""
        return ClaimSheet(
            self._problem, self._levels, self._architecture, self._evidence, self._most, only
        )

    def shared_by(self, pair: ComponentPair) -> CouplingFactors:
        """What the two have in common in the model."""
        return self._sharing.between(*(each.instance for each in pair.sides))

    def pairs_with(self, event: int, others: int) -> Iterator[ComponentPair]:
        """The pairs to which the claims between a failure mode and some others belong."""
        for sides, _ in self._by_sides(event, others):
            if pair := self._pairs.get((sides[0].name, sides[1].name)):
                yield pair

    def _independence(self) -> Iterator[_Claims]:
        partners = Partners(self._problem, self._levels, range(len(self._levels)))
        later: dict[int, dict[str, int]] = defaultdict(dict)
        for requirement in self._problem.requirements:
            for event, others in partners.of(requirement):
                if others := others >> event << event:
                    later[event][requirement.hazard] = others
        for event, by_hazard in sorted(later.items()):
            others = union(by_hazard.values()) & self._only(event)
            yield _Claims("independence", event, by_hazard, others)

    def _interference(self) -> Iterator[_Claims]:
        higher = Interference(self._problem, self._levels, self._architecture).higher
        requirements = self._problem.requirements if higher else ()
        members = {each.hazard: mask_of(each.events) for each in requirements if each.level}
        for event, others in higher.items():
            yield _Claims("freedom-from-interference", event, members, others)

    def _add(self, claims: _Claims, is_open: bool) -> bool:
        """Enter the open claims, or the closed ones. False if the sheet is full."""
        evidence = list(self._evidence.about(claims.event, claims.claimed))
        if evidence:
            closed = union(covered for _, covered in evidence)
            left = claims.others & (~closed if is_open else closed)
        elif is_open:
            left = claims.others
        else:
            return True
        for sides, others in self._by_sides(claims.event, left):
            names = sides[0].name, sides[1].name
            if names not in self._pairs:
                if len(self._pairs) == self._most:
                    return False
                self._pairs[names] = ComponentPair(*names, sides=sides)
            pair = self._pairs[names]
            for counts in (pair.claims, pair.open_claims)[: 1 + is_open]:
                counts[claims.claimed] = counts.get(claims.claimed, 0) + others.bit_count()
            pair.hazards |= {name for name, own in claims.others_by_hazard.items() if own & others}
            pair.references |= {reference for reference, covered in evidence if covered & others}
        return True

    def _by_sides(self, event: int, others: int) -> Iterator[tuple[tuple[_Side, ...], int]]:
        """Divide a failure mode's partners by the two sides that their claims lie between."""
        while others:
            other = others.bit_length() - 1
            near, far = self._side(event, other), self._side(other, event)
            own = others & far.events
            yield (far, near) if far.name < near.name else (near, far), own
            others ^= own

    def _side(self, event: int, other: int) -> _Side:
        """The outermost component with one failure mode and not the other, or else its owner."""
        around_other = self._around[other]
        for each in self._around[event]:
            if each not in around_other:
                return _Side(each.name, each, self._events[each, True])
        if (owner := self._owners[event]).parent:
            return _Side(owner.name, owner, self._events[owner, False])
        return _Side(self._problem.names[event], owner, 1 << event)

    @functools.cached_property
    def _around(self) -> list[list[Instance]]:
        """For each failure mode, the components that hold it, from the outside in."""
        around = {owner: list(owner.with_ancestors())[::-1] for owner in set(self._owners)}
        return [around[owner] for owner in self._owners]

    @functools.cached_property
    def _events(self) -> dict[tuple[Instance, bool], int]:
        """The failure modes of each component, without and with those of its parts."""
        events: dict[tuple[Instance, bool], int] = defaultdict(int)
        for event, owner in enumerate(self._owners):
            events[owner, False] |= (bit := 1 << event)
            for each in self._around[event]:
                events[each, True] |= bit
        return events

    @functools.cached_property
    def _sharing(self) -> Sharing:
        return Sharing(self._architecture)


def lacking_evidence(
    analysis: Analysis,
    problem: AllocationProblem,
    levels: Sequence[int],
    entries: Sequence[EvidenceEntry],
) -> Iterator[tuple[str, Location | None]]:
    """Words and a place for each pair with an open claim, and for claims that cannot be known."""
    for hazard in analysis.hazards:
        if not hazard.complete:
            message = (
                f"the claims of {hazard.name} are unknown, since longer cut sets were left out"
            )
            yield message, hazard.hazard.location
    evidence = Evidence(entries, analysis, problem, levels)
    sheet = ClaimSheet(problem, levels, analysis.architecture, evidence, _MOST_FINDINGS)
    for pair in sheet.open:
        message = f"there is no evidence of {pair.needs_in_words} {pair}"
        yield message, pair.sides[0].instance.component.location
